"""One submission's result as plain data, which can leave the process that marked it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from calculi.files.check import (
    CORRECT,
    INCOMPLETE,
    NOT_UNDERSTOOD,
    UNDECIDED,
    UNREADABLE,
    Fault,
    Report,
    what_is_open,
)
from calculi.homework.exercise import Exercise
from calculi.homework.marking import Mark, mark, read_about
from calculi.homework.variants import student_key
from calculi.interpreting.work import RESTATEMENT, SLIP, STEP, UNREAD, Note
from calculi.kernel.refusal import Refusal
from calculi.kernel.step import Step
from calculi.logic.errors import InputError
from calculi.logic.phrase import as_text
from calculi.logic.reading import decode

_MOST_LINES, _LONGEST_LINE, _LONGEST_NAME = 1000, 1000, 100
_NOT_JUDGED = NOT_UNDERSTOOD, UNREADABLE, "work-limit"
_UNJUDGED = "follows from a slip"
_MEANINGS = {
    CORRECT: "The answer is right and complete.",
    INCOMPLETE: "Nothing is wrong, but the answer is not finished.",
    UNREADABLE: "The file could not be read as an answer.",
    UNDECIDED: "Not all of the answer could be judged by machine. Your instructor has to look at it.",
}


class Reading(NamedTuple):
    """What the checker made of one line."""

    kind: str
    """A step, a restatement, a remark, a slip, or not understood."""
    text: str = ""


class Loss(NamedTuple):
    line: int | None
    points: float
    cause: str


@dataclass(frozen=True, kw_only=True)
class Grade:
    status: str
    score: float | None
    """None when it is undecided."""
    points: float
    faults: tuple[Fault, ...] = ()
    shown: tuple[Fault, ...] = ()
    """The faults at the exercise's level of feedback."""
    left_open: str = ""
    formula: str = ""
    variant: str = ""
    file: str = ""
    student: str = ""
    id: str = ""
    review: tuple[str, ...] = ()
    """Why the instructor should look at it."""
    lines: tuple[str, ...] = ()
    """The submission, cut to what a page can show."""
    readings: Mapping[int, Reading] = field(default_factory=dict)
    """By line, as far as the level of feedback shows them. Any other line is a remark."""
    losses: tuple[Loss, ...] = ()

    @property
    def meaning(self) -> str:
        return _MEANINGS.get(self.status, "The answer has a mistake.")

    @property
    def result(self) -> str:
        if self.score is None:
            return "no score yet"
        return f"{self.score:g} of {self.points:g}" + " (provisional)" * bool(self.review)


def placed(fault: Fault) -> str:
    return f"line {fault.line}: {fault.message}" if fault.line else fault.message


def cut(text: str, most: int = _LONGEST_LINE) -> str:
    return text if len(text) <= most else text[: most - 4] + " ..."


def grade(exercise: Exercise, data: bytes, owners: Sequence[str] = ()) -> Grade:
    result = mark(exercise, data, owners)
    text = ""
    with suppress(InputError):
        text = decode(data)
    review = []
    if exercise.variants is not None and owners:
        claimed = read_about(exercise, text).get("variant", "")
        if claimed and student_key(claimed) not in map(student_key, owners):
            review.append(f"it names the variant {cut(claimed, _LONGEST_NAME)}, which is not its sender's")
    return _of_mark(result, text, review)


def unreadable(exercise: Exercise, error: InputError) -> Grade:
    return _of_mark(Mark(exercise, Report.unreadable(error), 0))


def undecided(exercise: Exercise, reason: str) -> Grade:
    return _of_mark(Mark(exercise, Report(UNDECIDED, (Fault(None, "work-limit", reason),)), None))


def _of_mark(result: Mark, text: str = "", review: Sequence[str] = ()) -> Grade:
    def brief(report: Report) -> tuple[Fault, ...]:
        return tuple(Fault(fault.line, fault.code, cut(fault.message)) for fault in report.errors)

    exercise, shown, faults = result.exercise, result.shown, brief(result.report)
    lines = text.rstrip().split("\n", _MOST_LINES) if text.strip() else []
    lines[_MOST_LINES:] = ["..."] * (len(lines) > _MOST_LINES)
    return Grade(
        status=result.status,
        score=result.score,
        points=exercise.points,
        faults=faults,
        shown=brief(shown),
        left_open=what_is_open(shown.derivation) if shown.derivation and shown.status == INCOMPLETE else "",
        # Without a variant, the formula of such an exercise is nobody's.
        formula=str(exercise.formula) * (exercise.variants is None),
        variant=cut(exercise.variant or "", _LONGEST_NAME),
        student=cut(result.name, _LONGEST_NAME),
        review=tuple(map(cut, (*result.review, *review))),
        lines=tuple(map(cut, lines)),
        readings=_readings(result) if exercise.feedback != "score" else {},
        losses=tuple(_losses(result)) if exercise.feedback != "score" else (),
    )


def _readings(result: Mark) -> dict[int, Reading]:
    followed, names = result.report.followed, result.names or result.exercise.formula.names
    notes: dict[int, list[Note]] = {}
    for note in result.report.notes:
        notes.setdefault(note.line, []).append(note)

    def text(note: Note) -> str:
        if isinstance(note.what, Refusal) or note.kind == UNREAD:
            return ""
        if isinstance(note.what, Step):
            return followed.text(note.what) if followed else ""
        return as_text(note.what, followed.names if followed else names)

    kinds = {fault.line: UNREAD if fault.code in _NOT_JUDGED else SLIP for fault in result.report.errors}
    found = {line: Reading(kind) for line, kind in kinds.items() if line}
    for line, own in islice(notes.items(), _MOST_LINES):
        steps = [note for note in own if note.kind in (STEP, SLIP)]
        kind = kinds.get(line) or (
            _UNJUDGED if any(note.kind == SLIP for note in own) else STEP if steps else RESTATEMENT
        )
        found[line] = Reading(kind, cut("; ".join(dict.fromkeys(filter(None, map(text, steps or own))))))
    return found


def _losses(result: Mark) -> Iterator[Loss]:
    """They add up to what is missing from full marks, rounding included."""
    if result.score is None:
        return
    points, rest = result.exercise.points, result.exercise.points - result.score
    for number, (line, share, cause) in enumerate(result.costs, 1):
        lost = round(rest if number == len(result.costs) else min(share * points, rest), 2)
        rest -= lost
        if lost > 0:
            yield Loss(line, lost, cause if result.exercise.feedback == "full" or not line else "A slip")
