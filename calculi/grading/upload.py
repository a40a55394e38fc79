"""A platform's own export, filled in: Moodle's grading worksheet or Canvas's gradebook."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from calculi.grading.class_list import is_header, platform_of, students_in
from calculi.grading.lms import MOODLE
from calculi.grading.roster import Student, words_of
from calculi.grading.stamps import without_subtitle
from calculi.grading.tables import Row, Table, read_number
from calculi.logic.errors import InputError

_GRADES = ["grade", "bewertung", "note", "calificacion", "valutazione", "cijfer", "nota"]
_CHANGEABLE = ["gradecanbechanged", "bewertungkanngeandertwerden"]
_ASSIGNMENT = re.compile(r"(.*) \(([0-9]+)\)")


class Entry(NamedTuple):
    share: float
    is_absent: bool = False
    """Then a grade that stands in the export is kept: it may be for work on paper."""


class Changes(NamedTuple):
    """What an upload does, student by student."""

    cells: dict[int, str]
    """The new grades, by the lines of their rows."""
    zeros: list[Student]
    replaced: list[tuple[Student, str, str]]
    """Who had another grade, with the old and the new."""
    waiting: list[Student]
    kept: list[tuple[Student, str]]
    """Whose cell stays although they do not wait, and why."""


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
        chosen = _called(wanted, columns) if wanted else _titled(title, columns)
        if len(chosen) != 1:
            names = ", ".join(f"'{found[0]:.60}'" for found in columns.values())
            hint = f"name one with --column: {names}" if columns else "create the assignment in Canvas first"
            how_many = "several assignments fit" if chosen else "no assignment is called"
            cause = f"{how_many} '{wanted or title:.60}'" if wanted or title else "the sheet has no title"
            raise InputError(f"it is not clear which column is meant, since {cause}; {hint}", header.line)
        if read_number(possible.cell(chosen[0])) is None:
            raise InputError(f"'{header.cell(chosen[0]):.60}' has no number of points", possible.line)
        return chosen[0], possible.cell(chosen[0])

    def changes(self, entries: Mapping[str, Entry]) -> Changes:
        """`entries` are by id. A student who has none waits."""
        found = Changes({}, [], [], [], [])
        for row in (each for each in self._table.rows if each.line in self.students):
            student, old = self.students[row.line], row.cell(self._column).strip("-")
            entry = entries.get(student.id)
            if reason := self._why_kept(row, entry):
                found.kept.append((student, reason))
            elif entry is None:
                found.waiting.append(student)
            else:
                value = f"{entry.share * self.maximum:.2f}"
                found.cells[row.line] = value.replace(".", ",") if "," in self._maximum else value
                if not float(value):
                    found.zeros.append(student)
                if old and read_number(old) != float(value):
                    found.replaced.append((student, old, found.cells[row.line]))
        return found

    def _why_kept(self, row: Row, entry: Entry | None) -> str:
        old = row.cell(self._column).strip("-")
        if old and read_number(old) is None:
            return "excused" if old.upper() in ("EX", "EXCUSED") else f"marked '{old:.20}'"
        if row.cell(self._table.column(_CHANGEABLE)).lower() in ("no", "nein"):
            return "locked"
        return f"absent, and has {old}" if old and entry and entry.is_absent else ""

    def filled(self, entries: Mapping[str, Entry]) -> bytes:
        """All other cells stay as they are, byte for byte."""
        return self._table.with_cells(self._column, self.changes(entries).cells)


def _spelt(text: str) -> str:
    """Sheet 03 is Sheet 3, and Sheet 3.1 is not."""
    words = words_of(
        re.sub(r"(?<=[0-9])[.,-](?=[0-9])", "point", re.sub(r"(?<=[^\W\d])(?=[0-9])", " ", text))
    )
    return " ".join(word.lstrip("0") or word for word in words)


def _titled(title: str, columns: Mapping[int, re.Match[str]]) -> list[int]:
    """The assignments with the sheet's title. One of the two may go on with a subtitle."""
    own, head = _spelt(title), _spelt(without_subtitle(title))
    titles = {n: found[1] for n, found in columns.items() if own}
    same = [n for n, each in titles.items() if own == _spelt(each)]
    return same or [n for n, x in titles.items() if head == _spelt(x) or own == _spelt(without_subtitle(x))]


def _called(wanted: str, columns: Mapping[int, re.Match[str]]) -> list[int]:
    """The assignments with this heading, title or number, or else with these words in their title."""
    own = _spelt(wanted)
    same = [n for n, found in columns.items() if own in map(_spelt, found.group(0, 1, 2))]
    part = [n for n, found in columns.items() if own and f" {own} " in f" {_spelt(found[1])} "]
    return same or part or _titled(wanted, columns)
