"""A platform's own export, filled in: Moodle's grading worksheet or Canvas's gradebook."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from calculi.grading.class_list import is_header, platform_of, students_in
from calculi.grading.lms import MOODLE
from calculi.grading.roster import words_of
from calculi.grading.tables import Row, Table, read_number
from calculi.logic.errors import InputError

_GRADES = ["grade", "bewertung", "note", "calificacion", "valutazione", "cijfer", "nota"]
_ASSIGNMENT = re.compile(r"(.*) \(([0-9]+)\)")


class Entry(NamedTuple):
    share: float
    is_absent: bool = False
    """Then a grade that stands in the export is kept: it may be an excuse, or for work on paper."""


class Gradebook:
    def __init__(self, data: bytes, title: str = "", column: str | None = None) -> None:
        """`column` names Canvas's assignment, where the title does not tell. Raises InputError."""
        self._table = table = Table(data, is_header)
        self.platform = platform_of(table)
        if not self.platform:
            raise InputError(
                "this is neither Moodle's grading worksheet, whose first column has 'Participant 41', nor "
                "Canvas's gradebook, which begins with 'Student,ID'; give any other class list as --students"
            )
        self.students = students_in(table)
        self._column, self._maximum = (
            self._moodle() if self.platform == MOODLE else self._canvas(title, column)
        )
        self.heading = table.header.cell(self._column) if table.header else ""
        self.maximum = read_number(self._maximum) or 0

    def _moodle(self) -> tuple[int, str]:
        """In every language, the maximum follows the grade."""
        table = self._table
        named = table.column(_GRADES)
        for column in range(1, len(table.keys)) if named is None else [named]:
            values = {row.cell(column + 1) for row in table.rows}
            if len(values) == 1 and re.fullmatch(r"[0-9]+(?:[.,][0-9]+)?", top := values.pop()):
                return column, top
        raise InputError(
            "it has no column for the grade with a maximum beside it; set the assignment's grade to points"
        )

    def _canvas(self, title: str, wanted: str | None) -> tuple[int, str]:
        header = self._table.header or Row(1, [], "")
        possible = next((row for row in self._table.rows if row.cell(0).lower() == "points possible"), None)
        if possible is None:
            raise InputError(
                "it lacks Canvas's row 'Points Possible'; export the gradebook anew", header.line
            )
        columns = {
            n: found for n in range(len(header.cells)) if (found := _ASSIGNMENT.fullmatch(header.cell(n)))
        }
        words = f" {' '.join(words_of(wanted or title))} "

        def spelt(text: str) -> str:
            return f" {' '.join(words_of(text))} "

        same = [n for n, found in columns.items() if words in map(spelt, (found[0], found[1], found[2]))]
        like = [n for n, found in columns.items() if spelt(found[1]) in words or words in spelt(found[1])]
        chosen = same or like or ([] if wanted else list(columns))
        if len(chosen) != 1:
            names = ", ".join(f"'{found[0]:.60}'" for found in columns.values())
            hint = f"name one with --column: {names}" if columns else "create the assignment in Canvas first"
            raise InputError(f"it is not clear which assignment's column is meant; {hint}", header.line)
        if read_number(possible.cell(chosen[0])) is None:
            raise InputError(f"'{header.cell(chosen[0]):.60}' has no number of points", possible.line)
        return chosen[0], possible.cell(chosen[0])

    def filled(self, entries: Mapping[str, Entry]) -> bytes:
        """`entries` are by id. All other cells stay as they are, byte for byte."""
        cells = {}
        for row in self._table.rows:
            entry = entries.get(self.students[row.line].id) if row.line in self.students else None
            if entry and not (entry.is_absent and row.cell(self._column).strip("-")):
                value = f"{entry.share * self.maximum:.2f}"
                cells[row.line] = value.replace(".", ",") if "," in self._maximum else value
        return self._table.with_cells(self._column, cells)
