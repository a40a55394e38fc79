"""The scores and comments that the instructor sets. Each counts only for the work that it was made for."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from calculi.grading.absence import with_scored_partners
from calculi.grading.items import item
from calculi.grading.override_file import TOTAL, Override
from calculi.grading.record import Record, Score, row_key
from calculi.grading.result import Result
from calculi.grading.roster import Roster, Student
from calculi.grading.stamps import Stamp, Stamps, is_same_title
from calculi.grading.tables import number, read_number
from calculi.homework.sheet import Sheet
from calculi.homework.variants import student_key

HELD = "is held back"
_UNKNOWN = Stamp("unknown")
_NUMBER = re.compile(r"(?i)(?:ex(?:ercise)?\.? ?)?([0-9]{1,3})(?:\.0)?")

Target = tuple[int, int | None]
"""The index of a result, and an exercise's number or None for the whole sheet."""


class Placed(NamedTuple):
    override: Override
    stamp: Stamp
    targets: tuple[Target, ...]
    """Empty for a row from elsewhere that names nobody here."""
    doubt: str = ""
    """Why it does not count."""
    is_for_team: bool = False
    is_outdated: bool = False
    """An older review page has saved it over a newer decision."""


class Overridden(NamedTuple):
    results: list[Result]
    rows: list[Placed]
    """All that were read, but for those that others replace."""
    applied: list[Placed]
    held: list[Placed]
    record: Record


def with_overrides(
    sheet: Sheet, results: Sequence[Result], overrides: Sequence[Override], last: Record, is_named: bool
) -> Overridden:
    """`is_named` says that the instructor chose the files for this run, and that they did not just lie there.

    Raises InputError where a row for this sheet names nobody or several, or contradicts another.
    """
    placer = _Placer(sheet, results, last, is_named)
    rows = placer.all([each for each in overrides if not each.is_blank])
    record = placer.record(rows)
    before, pages = last.scores_for(record.exercises), last.oldest_pages(overrides)
    rows = [_against_newer(each, results, before, pages) for each in rows]
    by_target: dict[Target, list[Placed]] = {}
    for row in rows:
        for target in row.targets:
            by_target.setdefault(target, []).append(row)
    found, applied, held = list(results), dict[int, Placed](), dict[int, Placed]()
    standing: set[int] = set()
    for (index, place), own in by_target.items():
        own = _not_replaced(own)
        standing.update(map(id, own))
        good, stale = _in_force(own)
        if good:
            found[index] = _applied(found[index], place, good)
        if stale:
            found[index] = _held(found[index], place, stale[-1])
        applied |= {id(each): each for each in good}
        held |= {id(each): each for each in stale}
    unplaced = [each for each in rows if not each.targets]
    return Overridden(
        with_scored_partners(found),
        [each for each in rows if id(each) in standing or not each.targets],
        list(applied.values()),
        [*held.values(), *unplaced],
        record,
    )


class _Placer:
    """Finds the answer that each row was made for."""

    def __init__(self, sheet: Sheet, results: Sequence[Result], last: Record, is_named: bool) -> None:
        self._sheet, self._results, self._last, self._is_named = sheet, results, last, is_named
        self._stamps, self._meant = Stamps(sheet), _Meant(results)

    def all(self, overrides: Sequence[Override]) -> list[Placed]:
        rows = [self._placed(each, is_trusted=True) for each in overrides]
        # Nothing was graded here before, so a file that faults a sure answer may have come with the folder.
        is_foreign = self._last.sheet is None and not self._is_named and any(map(self._lowers, rows))
        return [self._placed(each, is_trusted=False) for each in overrides] if is_foreign else rows

    def record(self, rows: Sequence[Placed]) -> Record:
        stamps: dict[str, dict[str, str]] = {}
        for row in rows:
            stamps.setdefault(row.override.file, {})[row_key(row.override)] = str(row.stamp)
        senders = {each.listed.key for each in self._results if each.listed and each.files}
        return Record(
            sheet=self._stamps.title,
            exercises=list(map(str, self._stamps.all)),
            files={each.label: each.digest for each in self._results},
            senders=sorted(senders | self._last.senders_for(self._stamps)),
            rows=stamps,
        )

    def _lowers(self, row: Placed) -> bool:
        score = read_number(row.override.score)
        if row.override.seen or score is None:
            return False
        own = (item(self._results[index], place) for index, place in row.targets)
        return any(score < (each.score or 0) for each in own if not each.result.review)

    def _placed(self, override: Override, is_trusted: bool) -> Placed:
        stamp = Stamp.read(override.seen)
        if not stamp.content and stamp != _UNKNOWN:
            stamp = self._last.stamp_of(override) or self._first_stamp(override, is_trusted)
        place, doubt = self._place(override, stamp)
        is_foreign = stamp == _UNKNOWN or not is_same_title(stamp.sheet, self._stamps.title)
        if self._has_left(override, stamp):
            return Placed(override, stamp, (), f"{override.student:.60} is no longer in this class")
        indices, is_for_team = self._meant.by(override, may_be_nobody=is_foreign)
        if stamp == _UNKNOWN:
            doubt = "it does not say what it was made for, and may be for another sheet or other files"
        for digest in [self._results[index].digest for index in indices] or [stamp.files]:
            doubt = doubt or self._stamps.change(stamp, place, digest)
        if not doubt:
            self._require_score(override, place)
        return Placed(override, stamp, tuple((index, place) for index in indices), doubt, is_for_team)

    def _has_left(self, override: Override, stamp: Stamp) -> bool:
        """If the same work is here under another name, the student may only have been renamed."""
        was_known = self._last.stamp_of(override) or override.student in self._last.files
        if not was_known or self._meant.by(override, may_be_nobody=True)[0]:
            return False
        return all(each.digest != stamp.files for each in self._results)

    def _first_stamp(self, override: Override, is_trusted: bool) -> Stamp:
        """A new row was written after the last run. If things have changed since, it may mean either."""
        last, stamps = self._last, self._stamps
        is_same_sheet = last.sheet is not None and is_same_title(last.sheet, stamps.title)
        if not is_trusted or not (is_same_sheet or self._is_named or last.sheet is None):
            return _UNKNOWN
        place = self._named(override)
        result = self._results[self._meant.by(override)[0][0]]
        now = stamps.of(place, result.digest)
        if is_same_sheet and last.exercises:
            then = Stamp.read("".join(last.exercises[place or 0 :][:1]))
            files = last.files.get(result.label, result.digest)
            if not then.content or stamps.change(then._replace(files=files), place, result.digest):
                return _UNKNOWN
            if not override.seen:
                return now
        # Version 1 wrote the files and the points.
        points = number(read_number(override.points))
        return now._replace(files=override.seen or now.files, points=points or now.points)

    def _place(self, override: Override, stamp: Stamp) -> tuple[int | None, str]:
        """A row follows its exercise through the sheet. With the doubt, if that is gone."""
        written, count = _NUMBER.fullmatch(override.exercise), len(self._sheet.exercises)
        if count == 1 and not stamp.content:
            return 1, ""
        if not written:
            return self._named(override, may_be_gone=True), ""
        place = int(written[1]) if 0 < int(written[1]) <= count else None
        if stamp.place != str(int(written[1])):
            # The row was copied and given another number, or has no stamp.
            return (self._named(override) if stamp.content else place), ""
        if (moved := self._stamps.place_of(stamp)) or place:
            return moved or place, ""
        return (None if count > 1 else 1), f"it was made for an exercise {stamp.place} that this sheet lacks"

    def _named(self, override: Override, may_be_gone: bool = False) -> int | None:
        """The exercise that the cell gives by its number, id or title."""
        exercises, cell = self._sheet.exercises, override.exercise
        if cell.lower() in ("", TOTAL, "all"):
            return None if exercises[1:] else 1
        if written := _NUMBER.fullmatch(cell):
            places = [n for n in [int(written[1])] if 0 < n <= len(exercises)]
        else:
            ids = [n for n, each in enumerate(exercises, 1) if student_key(each.id) == student_key(cell)]
            places = ids or [
                n for n, x in enumerate(exercises, 1) if student_key(x.title) == student_key(cell)
            ]
        if len(places) == 1:
            return places[0]
        if may_be_gone:
            return None if exercises[1:] else 1
        raise override.error(f"'{cell:.40}' is no exercise; write 1 to {len(exercises)}, or {TOTAL}")

    def _require_score(self, override: Override, place: int | None) -> None:
        most = self._sheet.exercises[place - 1].points if place else self._sheet.points
        score = read_number(override.score)
        if override.score and (score is None or not 0 <= score <= most):
            raise override.error(f"the score must be a number from 0 to {most:g}, not '{override.score:.40}'")


class _Meant:
    def __init__(self, results: Sequence[Result]) -> None:
        self._results = results
        self._labels = {student_key(result.label): index for index, result in enumerate(results)}
        self._teams: dict[str, list[int]] = {}
        self._indices: dict[Student, list[int]] = {}
        for index, result in enumerate(results):
            aliases = (result.id, *(result.listed.aliases if result.listed else ()), *result.files)
            self._indices.setdefault(Student(result.student, result.id, "", aliases), []).append(index)
            if result.team:
                self._teams.setdefault(student_key(result.team), []).append(index)
        self._roster: Roster | None = None

    def by(self, override: Override, may_be_nobody: bool = False) -> tuple[list[int], bool]:
        """The results that a row names, and whether it does so by their team."""
        key = student_key(override.student)
        if key in self._labels:
            return [self._labels[key]], False
        if key in self._teams:
            return self._teams[key], True
        self._roster = self._roster or Roster(self._indices)
        called = self._roster.called(override.student) if key else []
        indices = [index for each in called for index in self._indices[each]]
        own = [self._results[index] for index in indices]
        if may_be_nobody or len({each.listed or (each.student, each.id) for each in own}) == 1:
            return indices, False
        if own:
            labels = " or ".join(repr(each.label) for each in own[:5])
            raise override.error(f"'{override.student:.60}' fits several students; write {labels}")
        cause = f"'{override.student:.60}' fits nobody in this class"
        if "?" in override.student:
            cause += (
                "; the spreadsheet has lost some letters, so save it as CSV UTF-8, or write the student's id"
            )
        raise override.error(cause)


def _against_newer(
    row: Placed,
    results: Sequence[Result],
    before: Mapping[tuple[str, int | None], Score],
    pages: Mapping[str, int],
) -> Placed:
    for index, place in () if row.doubt else row.targets:
        old = before.get((results[index].label, place))
        if old and old.outdates(row.override, pages):
            newer = str(old) if old.score else "a file in which it was taken back"
            return row._replace(doubt=f"an older review page has saved it over {newer}", is_outdated=True)
    return row


def _not_replaced(rows: Sequence[Placed]) -> list[Placed]:
    """A row that was changed on the review page replaces what it was, in whichever file that stands."""

    def is_replaced(row: Placed) -> bool:
        # Last week's row may have replaced one with the same score as this week's.
        later = (each for each in rows if row.doubt or not each.doubt)
        return any(each.override.supersedes(row.override) for each in later)

    return [row for row in rows if not is_replaced(row)]


def _in_force(rows: Sequence[Placed]) -> tuple[list[Placed], list[Placed]]:
    """Those that count, and those for which the answer waits. A member's own score goes before the team's."""
    filled = [row for row in rows if row.override.score or row.override.comment]
    good = [row for row in filled if not row.doubt]
    if any(row.override.score and not row.is_for_team for row in good):
        good = [row for row in good if not row.is_for_team]
    is_settled = any(row.override.score for row in good)
    return good, [row for row in filled if row.doubt and not is_settled]


def _score(rows: Sequence[Placed]) -> float | None:
    """Raises InputError if they clash."""
    first, *others = [row.override for row in rows if row.override.score] or [rows[0].override]
    for other in others:
        if read_number(other.score) != read_number(first.score):
            place = f"line {first.line}" if first.file == other.file else f"{first.file}, line {first.line}"
            raise other.error(
                f"{place} gives this answer another score: {first.score}, not {other.score}, "
                f"for {other.student:.60}, exercise {other.exercise or TOTAL:.40}; keep one of the two"
            )
    return read_number(first.score)


def _applied(result: Result, place: int | None, rows: Sequence[Placed]) -> Result:
    score, comment = _score(rows), " ".join(dict.fromkeys(filter(None, (x.override.comment for x in rows))))
    if place is None:
        result = replace(result, comment=comment)
        return result if score is None else replace(result, total=score, doubts=())
    grades = list(result.grades)
    grades[place - 1] = replace(grades[place - 1], comment=comment)
    if score is not None:
        grades[place - 1] = replace(grades[place - 1], score=score, review=(), is_overridden=True)
    is_settled = all(each.is_overridden for each in grades)
    return replace(result, grades=tuple(grades), doubts=() if is_settled else result.doubts)


def _held(result: Result, place: int | None, row: Placed) -> Result:
    override = row.override
    what = f"your score {override.score:.20}" if override.score else "your comment"
    remedy = "empty its cell 'seen'" if override.seen else "delete its row, and you get a new one"
    reason = f"{what} {HELD}, since {row.doubt}; set it anew on the review page, or {remedy}"
    return replace(result, held={**result.held, place: reason})
