"""The scores and comments that the instructor sets. In a file of their own, they survive regrading."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from calculi.grading.result import Result
from calculi.grading.roster import Roster, Student
from calculi.grading.tables import Table, as_written, number, read_number, write_rows
from calculi.homework.variants import student_key
from calculi.logic.errors import InputError

COLUMNS = ("student", "exercise", "score", "comment", "provisional", "points", "review", "seen")
TOTAL = "total"
_ANEW = (
    "the files have changed since you set the score; confirm it on the review page, or empty its cell 'seen'"
)


class Override(NamedTuple):
    student: str
    exercise: int | None
    """None for the whole sheet."""
    score: float | None
    comment: str = ""
    seen: str = ""
    """The digest of the files that the instructor has looked at."""
    line: int | None = None


def read_overrides(data: bytes, points: Sequence[float]) -> list[Override]:
    """`points` are those of each exercise. Rows with neither score nor comment are passed over."""
    table = Table(data, lambda keys: "student" in keys)
    columns = [table.column([key]) for key in (*COLUMNS[:4], "seen")]
    for name, column in list(zip(COLUMNS, columns, strict=False))[:3]:
        if column is None and (name != "exercise" or points[1:]):
            raise InputError(f"it has no column '{name}'; its first line must be {','.join(COLUMNS[:4])}", 1)
    found = []
    for row in table.rows:
        student, exercise, written, comment, seen = (as_written(row.cell(each)) for each in columns)
        if any(map(str.strip, row.cells[len(table.keys) :])):
            raise InputError(
                "this row has more cells than the header; put a cell with a comma in quotes", row.line
            )
        if not (written or comment):
            continue
        named = re.fullmatch(r"(?i)(?:ex(?:ercise)?\.? ?)?([0-9]{1,3})(?:\.0)?", exercise)
        if not (0 < int(named[1]) <= len(points) if named else exercise.lower() in ("", TOTAL, "all")):
            raise InputError(
                f"'{exercise:.40}' is no exercise; write 1 to {len(points)}, or {TOTAL}", row.line
            )
        place = (int(named[1]) if named else None) if points[1:] else 1
        score, most = read_number(written), points[place - 1] if place else round(sum(points), 6)
        if written and (score is None or not 0 <= score <= most):
            raise InputError(f"the score must be a number from 0 to {most:g}, not '{written:.40}'", row.line)
        found.append(Override(student, place, score, comment, seen, row.line))
    return found


def with_overrides(results: Sequence[Result], overrides: Iterable[Override]) -> list[Result]:
    """Raises InputError where one names nobody or several, or contradicts another."""
    found, meant = list(results), _Meant(results)
    scores: dict[tuple[int, int | None], Override] = {}
    for override in overrides:
        for place in meant.by(override):
            earlier = (
                scores.setdefault((place, override.exercise), override)
                if override.score is not None
                else override
            )
            if earlier.score != override.score:
                raise InputError(f"line {earlier.line} gives this answer another score", override.line)
            found[place] = _applied(found[place], override)
    return found


class _Meant:
    def __init__(self, results: Sequence[Result]) -> None:
        self._results = results
        self._labels = {student_key(result.label): place for place, result in enumerate(results)}
        self._places: dict[Student, list[int]] = {}
        for place, result in enumerate(results):
            aliases = (result.id, *(result.listed.aliases if result.listed else ()), *result.files)
            self._places.setdefault(Student(result.student, result.id, "", aliases), []).append(place)
        self._roster = Roster(self._places)

    def by(self, override: Override) -> list[int]:
        if (key := student_key(override.student)) in self._labels:
            return [self._labels[key]]
        places = (
            [place for each in self._roster.called(override.student) for place in self._places[each]]
            if key
            else []
        )
        own = [self._results[place] for place in places]
        if len({each.listed or (each.student, each.id) for each in own}) == 1:
            return places
        hint = f"; write {' or '.join(repr(each.label) for each in own[:5])}" if own else ""
        if "?" in override.student and not own:
            hint = (
                "; the spreadsheet has lost some letters, so save it as CSV UTF-8, or write the student's id"
            )
        cause = f"'{override.student:.60}' fits {'several students' if own else 'nobody in this class'}{hint}"
        raise InputError(cause, override.line)


def _applied(result: Result, override: Override) -> Result:
    anew = (_ANEW,) * (override.seen not in ("", result.digest))
    if override.exercise is None:
        result = replace(result, comment=override.comment or result.comment)
        return result if override.score is None else replace(result, total=override.score, doubts=anew)
    grades, place = list(result.grades), override.exercise - 1
    grades[place] = replace(grades[place], comment=override.comment or grades[place].comment)
    if override.score is not None:
        grades[place] = replace(grades[place], score=override.score, review=anew, is_overridden=True)
    is_settled = all(each.is_overridden for each in grades) and _ANEW not in result.doubts
    return replace(result, grades=tuple(grades), doubts=() if is_settled else result.doubts)


class Item(NamedTuple):
    """One thing that can be given a score: an answer, or a student's whole work."""

    result: Result
    exercise: int | None
    score: float | None
    points: float
    review: tuple[str, ...]
    comment: str
    is_overridden: bool


def items(result: Result) -> Iterator[Item]:
    """The whole first, unless there is only one exercise."""
    is_set, is_single = result.total is not None, len(result.grades) == 1
    if not is_single:
        yield Item(result, None, result.score, result.points, result.doubts, result.comment, is_set)
    for place, grade in enumerate(result.grades, 1):
        review = result.review if is_single else () if is_set else grade.review
        yield Item(result, place, grade.score, grade.points, review, grade.comment, grade.is_overridden)


def blank_overrides(results: Iterable[Result]) -> bytes:
    """A row to fill in for all that waits."""
    rows = (
        [
            result.label,
            str(item.exercise or TOTAL),
            "",
            "",
            number(item.score),
            number(item.points),
            "; ".join(item.review),
            result.digest,
        ]
        for result in results
        for item in items(result)
        if item.review
    )
    # With the mark, Excel reads the names rightly.
    return b"\xef\xbb\xbf" + write_rows([COLUMNS, *rows])
