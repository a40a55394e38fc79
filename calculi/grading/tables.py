"""CSV and xlsx files, as course platforms and spreadsheets save them."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from calculi.grading.roster import words_of
from calculi.logic.errors import InputError
from calculi.logic.reading import decode

_MARKS = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
_HEADER_WITHIN, _MOST_ROWS, _MOST_COLUMNS = 20, 100_000, 1000
# Where the list separator is a semicolon, a spreadsheet starts a new cell there.
_BEFORE_FORMULA = r"""(?:^|(?<=;))%s(?=[\s"]*[=+\-@＝＋－＠])"""


class Row(NamedTuple):
    line: int
    cells: list[str]
    source: str
    """As it stands in the file."""

    def cell(self, column: int | None) -> str:
        return " ".join(self.cells[column].split()) if column is not None and column < len(self.cells) else ""


def heading_key(cell: str) -> str:
    return "".join(words_of(cell))


class Table:
    """It can be written back with no change but to some cells."""

    def __init__(self, data: bytes, is_header: Callable[[list[str]], bool]) -> None:
        """`is_header` gets the keys of a row's cells. The header may stand below a title."""
        self.is_spreadsheet = data.startswith(b"PK\x03\x04")
        data = _from_xlsx(data, is_header) if self.is_spreadsheet else data
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("this is an old Excel file; save it as xlsx or CSV")
        self.plain = decode(data)
        self._encoding = _MARKS.get(data[:2]) or ("utf-8" if _is_utf8(data) else "cp1252")
        text = data.decode(self._encoding, "replace")
        if "\0" in text:
            self._encoding, text = "utf-8", self.plain
        self._mark = "\ufeff" * text.startswith("\ufeff")
        lines = io.StringIO(text.removeprefix("\ufeff"), newline="").readlines()

        def fit(delimiter: str) -> tuple[bool, int]:
            rows = list(islice(_rows(lines, delimiter), _HEADER_WITHIN))
            header = _header(rows, is_header)
            widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
            return header is not None, len(header.cells) if header else max(widths.values(), default=0)

        self.delimiter = max(";\t,|", key=fit)
        self.all_rows = list(_rows(lines, self.delimiter))
        self.header = _header(self.all_rows, is_header)
        self.keys = [heading_key(cell) for cell in self.header.cells] if self.header else []
        self.rows = [
            row
            for row in self.all_rows
            if row.line > (self.header.line if self.header else 0)
            and any(map(str.strip, row.cells))
            and not (self.header and row.cells == self.header.cells)
        ]
        if (
            torn := next((row for row in self.rows if row.source.count('"') % 2), None)
        ) and torn.source.count("\n") > 1:
            raise InputError("a quotation mark is never closed", torn.line)

    def column(self, keys: Iterable[str]) -> int | None:
        """The first of these that it has."""
        return next((self.keys.index(key) for key in keys if key in self.keys), None)

    def with_cells(self, column: int, cells: Mapping[int, str]) -> bytes:
        """`cells` are by the lines of their rows."""
        sources = (
            self._changed(row, column, cells[row.line]) if row.line in cells else row.source
            for row in self.all_rows
        )
        return (self._mark + "".join(sources)).encode(self._encoding, "replace")

    def edited(
        self, headings: Sequence[str], dropped: Collection[int], rows: Sequence[Sequence[str]]
    ) -> bytes:
        """With more columns, without the rows on the lines `dropped`, and with more rows at its end."""
        header = self.header.source if self.header else ""
        end = header[len(header.rstrip("\r\n")) :] or "\n"
        longer = self.delimiter.join([header.rstrip("\r\n"), *headings]) + end
        text = "".join(
            longer if x is self.header else x.source for x in self.all_rows if x.line not in dropped
        )
        added = write_rows(rows, self.delimiter, end).decode()
        text += added if text.endswith(("\n", "\r")) else end + added
        # Without a mark, a spreadsheet takes the file to be in its own code page.
        if added.isascii() or self._mark:
            return (self._mark + text).encode(self._encoding, "replace")
        return text.encode("utf-8-sig")

    def _changed(self, row: Row, column: int, value: str) -> str:
        body, mark = row.source.rstrip("\r\n"), re.escape(self.delimiter)
        cells = re.findall(
            rf'(?:^|(?<={mark}))(?: *"(?:[^"]|"")*")?[^{mark}]*(?:{mark}|$)', body + self.delimiter
        )
        cells = [cell.removesuffix(self.delimiter) for cell in cells[: len(row.cells)]]
        cells += [""] * (column + 1 - len(cells))
        cells[column] = f'"{value}"' if self.delimiter in value or cells[column].startswith('"') else value
        return self.delimiter.join(cells) + row.source[len(body) :]


def _is_utf8(data: bytes) -> bool:
    return data.decode(errors="ignore").encode() == data


def _header(rows: Sequence[Row], is_header: Callable[[list[str]], bool]) -> Row | None:
    found = [
        row
        for row in rows[:_HEADER_WITHIN]
        if is_header([heading_key(cell) for cell in row.cells[:_MOST_COLUMNS]])
    ]
    # A title such as "Students" has fewer cells than the header below it.
    return max(found, key=lambda row: min(2, sum(map(bool, row.cells))), default=None)


def _rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    # A cell may hold a pasted picture.
    csv.field_size_limit(max(csv.field_size_limit(), sum(map(len, lines))))
    reader, done = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 0
    try:
        for cells in reader:
            yield Row(done + 1, cells, "".join(lines[done : reader.line_num]))
            done = reader.line_num
    except csv.Error as error:
        raise InputError(f"this is not CSV: {error}", done + 1) from None


def _from_xlsx(data: bytes, is_header: Callable[[list[str]], bool]) -> bytes:
    """The first sheet that has a header, or else the first."""
    import openpyxl

    try:
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = []
        for sheet in book.worksheets:
            sheet.reset_dimensions()
            rows = islice(sheet.iter_rows(values_only=True, max_col=_MOST_COLUMNS), _MOST_ROWS)
            sheets.append([_trimmed(row) for row in rows])
    except Exception:
        # The library raises all kinds of errors on other archives.
        raise InputError("this is neither CSV nor a whole xlsx file; save it as one of them") from None
    headed = (
        rows for rows in sheets if any(is_header(list(map(heading_key, x))) for x in rows[:_HEADER_WITHIN])
    )
    out = io.StringIO()
    csv.writer(out).writerows(next(headed, next(filter(any, sheets), [])))
    return out.getvalue().encode()


def _trimmed(row: Sequence[object]) -> list[str]:
    last = max((n for n, cell in enumerate(row) if cell is not None), default=-1)
    return [
        "" if cell is None else number(cell) if isinstance(cell, float) else str(cell)
        for cell in row[: last + 1]
    ]


def number(value: float | None) -> str:
    return "" if value is None else f"{value:.12g}"


def read_number(cell: str) -> float | None:
    """With a point or a comma before the decimals."""
    return (
        float(cell.replace(",", "."))
        if re.fullmatch(r"[-+]?(?:[0-9]{1,9}(?:[.,][0-9]*)?|[.,][0-9]+)", cell)
        else None
    )


def as_written(cell: str) -> str:
    """Undoes what `write_rows` adds."""
    return re.sub(_BEFORE_FORMULA % "'", "", cell)


def write_rows(rows: Iterable[Iterable[str]], delimiter: str = ",", end: str = "\n") -> bytes:
    """An apostrophe keeps a spreadsheet from running a text as a formula."""
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator=end).writerows(
        [re.sub(_BEFORE_FORMULA % "", "'", re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", cell)) for cell in row]
        for row in rows
    )
    return out.getvalue().encode("utf-8", "backslashreplace")
