"""A file of overrides. It is the instructor's: we read it, and only add and remove our own blank rows."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from calculi.grading.stamps import short_digest
from calculi.grading.tables import Row, Table, as_written, read_number, write_rows
from calculi.logic.errors import InputError

COLUMNS = ("student", "exercise", "score", "comment", "provisional", "points", "review", "seen")
OF_THE_PAGE = ("replaces", "saved")
"""Columns that only the review page writes."""
TOTAL = "total"
_SAVED = re.compile(r"r([0-9]{1,9})-([0-9]{1,15})(?:-(\w+)-([0-9.]*)-([0-9]{1,9}))?")
_MARK = b"\xef\xbb\xbf"
"""With it, Excel reads the names rightly."""


class Save(NamedTuple):
    """How a review page has saved a row. In a file it is the cell `saved`: r3-1700000000-k3x9-4.5-1234."""

    run: int = 0
    """That wrote the page."""
    time: int = 0
    browser: str = ""
    score: float | None = None
    checksum: int = 0
    """Of the comment."""

    @classmethod
    def read(cls, cell: str) -> "Save":
        if found := _SAVED.fullmatch(cell):
            run, time, browser, score, checksum = found.groups("")
            return cls(int(run), int(time), browser, read_number(score), int(checksum or 0))
        return cls()


def _checksum(comment: str) -> int:
    """As in review.js."""
    return sum(place * ord(each) for place, each in enumerate(comment, 1)) % 1_000_000


class Override(NamedTuple):
    """A row as it is written."""

    student: str
    exercise: str
    score: str
    comment: str
    provisional: str
    points: str
    review: str
    seen: str
    replaces: str
    """The versions of this row that stood on the review page when it was changed there."""
    saved: str
    """What `Save` reads."""
    own: Mapping[str, str]
    """The instructor's further columns, by their headings."""
    file: str
    line: int

    @property
    def is_blank(self) -> bool:
        return not (self.score or self.comment or self.replaces or self.saved)

    @property
    def version(self) -> str:
        """It begins with a letter, so that no spreadsheet takes it for a number."""
        return "v" + short_digest(repr((read_number(self.score), self.comment, self.replaces)))

    def supersedes(self, other: "Override") -> bool:
        """Whether its writer had the other row before their eyes, for the same answer."""
        is_later = self.seen == other.seen and self.is_saved_after(other.saved, other.score, other.comment)
        return is_later or other.version in self.replaces.split()

    def is_saved_after(self, saved: str, score: str, comment: str) -> bool:
        """Whether the same browser had saved a row with these cells before, and nobody has edited that."""
        new, old = Save.read(self.saved), Save.read(saved)
        is_unedited = (old.score, old.checksum) == (read_number(score), _checksum(comment))
        return bool(new.browser) and new.browser == old.browser and new.time > old.time and is_unedited

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.line, file=self.file)


def _table(data: bytes) -> Table:
    return Table(data, lambda keys: "student" in keys)


def is_overrides(data: bytes) -> bool:
    """Raises InputError if it is no table."""
    keys = _table(data).keys
    return "score" in keys and ("exercise" in keys or "comment" in keys)


def read_overrides(data: bytes, file: str, has_exercises: bool) -> list[Override]:
    """The blank rows too. Raises InputError."""
    table = _table(data)
    if not any(row.source.strip() for row in table.all_rows):
        return []
    for name in ("student", "exercise", "score") if has_exercises else ("student", "score"):
        if name not in table.keys:
            raise InputError(f"it has no column '{name}'; its first line must be {','.join(COLUMNS[:4])}", 1)
    return [_override(table, row, file) for row in table.rows]


def _override(table: Table, row: Row, file: str) -> Override:
    known = {key: table.column([key]) for key in (*COLUMNS, *OF_THE_PAGE)}
    cells = {key: as_written(row.cell(column)) for key, column in known.items()}
    # What spills out of the comment lands in the next column.
    has_spilled = cells["comment"] and not cells["seen"] and any(map(str.isalpha, cells["provisional"]))
    if has_spilled or any(map(str.strip, row.cells[len(table.keys) :])):
        raise InputError(
            "this row has more cells than the header; put a cell with a comma in quotes", row.line
        )
    headings = table.header.cells if table.header else []
    own = {
        heading.strip() or f"column {column + 1}": as_written(cell)
        for column, (heading, cell) in enumerate(zip(headings, row.cells, strict=False))
        if cell.strip() and column not in known.values()
    }
    return Override(**cells, own=own, file=file, line=row.line)


def with_blank_rows(data: bytes, added: Sequence[Mapping[str, str]], dropped: Collection[int]) -> bytes:
    """`added` has the cells of each new row by column, and `dropped` the lines of rows that go."""
    if not data.removeprefix(_MARK).strip():
        return _MARK + write_rows([COLUMNS, *([row.get(key, "") for key in COLUMNS] for row in added)])
    table = _table(data)
    lacking = [key for key in COLUMNS if added and key not in table.keys]
    rows = [[row.get(key, "") for key in (*table.keys, *lacking)] for row in added]
    return table.edited(lacking, dropped, rows)
