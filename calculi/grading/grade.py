"""One answer's result as plain data, which can leave the process that marked it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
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
from calculi.grading.documents import Content, Picture
from calculi.homework.exercise import FORMULA, Exercise, in_its_notation
from calculi.homework.marking import Mark, mark
from calculi.interpreting.work import RESTATEMENT, SLIP, UNREAD
from calculi.kernel.refusal import Refusal
from calculi.kernel.step import Step
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.notations import Notation, current
from calculi.logic.phrase import said
from calculi.logic.reading import decode

MISSING = "missing"

_MOST_LINES, _LONGEST_LINE, _LONGEST_NAME = 1000, 1000, 100
_NOT_JUDGED = NOT_UNDERSTOOD, UNREADABLE, "work-limit"
_UNJUDGED = "follows from a slip"
_MEANINGS = {
    CORRECT: "The answer is right and complete.",
    INCOMPLETE: "Nothing is wrong, but the answer is not finished.",
    MISSING: "No answer to this exercise was found.",
    UNREADABLE: "The file could not be read as an answer.",
    UNDECIDED: "Not all of the answer could be judged by machine. Your instructor has to look at it.",
}


Reading = tuple[str, str]
"""How the checker took one line, and what it read there."""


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
    first_line: int = 1
    readings: Mapping[int, Reading] = field(default_factory=dict)
    """By line, as far as the level of feedback shows them. Any other line is a remark."""
    losses: tuple[Loss, ...] = ()
    comment: str = ""
    is_overridden: bool = False
    """The instructor has set the score."""
    has_unread: bool = False
    """Its file shows more than `lines` has, such as a bar or a picture."""

    def showing(self, text: str) -> "Grade":
        body = text.rstrip().lstrip("\n")
        lines = body.split("\n", _MOST_LINES) if body else []
        lines[_MOST_LINES:] = ["..."] * (len(lines) > _MOST_LINES)
        return replace(self, lines=tuple(map(cut, lines)), first_line=len(text) - len(text.lstrip("\n")) + 1)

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


@in_its_notation
def grade(exercise: Exercise, data: str | bytes, owners: Sequence[str] = ()) -> Grade:
    found = _of_mark(mark(exercise, data, owners))
    with suppress(InputError):
        return found.showing(data if isinstance(data, str) else decode(data))
    return found


def source_doubts(content: Content, status: str) -> list[str]:
    """What the file may have lost. A right answer is final only if we saw nothing that we did not read."""
    doubts = []
    if content.unread or (content.lossy and status != CORRECT):
        seen = f": it has {', and '.join(content.unread)}" if content.unread else ""
        doubts.append(f"it is read from a {content.lossy}, which can lose bars and subscripts{seen}")
    # A picture may be a bar, a part of a formula, or a correction.
    if content.has_pictures:
        doubts.append("its file has pictures, which we cannot read")
    return doubts


def with_source(found: Grade, content: Content) -> Grade:
    doubts = source_doubts(content, found.status)
    if not doubts:
        return found
    has_unread = bool(content.unread) or content.has_pictures
    return replace(found, review=(*doubts, *found.review), has_unread=has_unread)


def missing(exercise: Exercise) -> Grade:
    return Grade(status=MISSING, score=0, points=exercise.points)


def unreadable(exercise: Exercise, error: InputError) -> Grade:
    return _of_mark(Mark(exercise, Report.unreadable(error), None if isinstance(error, Picture) else 0))


def undecided(exercise: Exercise, reason: str) -> Grade:
    return _of_mark(Mark(exercise, Report(UNDECIDED, (Fault(None, "work-limit", reason),)), None))


def _of_mark(result: Mark) -> Grade:
    def brief(report: Report) -> tuple[Fault, ...]:
        return tuple(Fault(fault.line, fault.code, cut(fault.message)) for fault in report.errors)

    exercise, shown, faults = result.exercise, result.shown, brief(result.report)
    return Grade(
        status=result.status,
        score=result.score,
        points=exercise.points,
        faults=faults,
        shown=brief(shown),
        left_open=what_is_open(shown.derivation) if shown.derivation and shown.status == INCOMPLETE else "",
        # Without a variant, the formula of such an exercise is nobody's. A solution stays hidden.
        formula=str(exercise.formula) * (exercise.variants is None and exercise.kind != FORMULA),
        variant=cut(exercise.variant or "", _LONGEST_NAME),
        student=cut(result.name, _LONGEST_NAME),
        review=tuple(map(cut, result.review)),
        readings=_readings(result) if exercise.feedback != "score" else {},
        losses=tuple(_losses(result)) if exercise.feedback != "score" else (),
    )


@lru_cache(maxsize=64)
def _step_texts(calculus: str, formula: Cnf, notation: Notation) -> dict[Step, str]:
    """The answers of a class have most of their steps in common."""
    return {}


def _readings(result: Mark) -> dict[int, Reading]:
    exercise, followed = result.exercise, result.report.followed
    names = followed.names if followed else result.names or exercise.formula.names
    known = (
        _step_texts(exercise.calculus, exercise.formula, current())
        if len(names) == len(exercise.formula.atoms)
        else {}
    )
    found: dict[int, Reading] = {}
    for line, kind, what, _ in result.report.notes[: 10 * _MOST_LINES]:
        if isinstance(what, Step):
            if what not in known:
                known[what] = cut(followed.say(what)) if followed else ""
            text = known[what]
        else:
            text = "" if isinstance(what, Refusal) or kind == UNREAD else cut(said(what, names))
        if line in found:
            # Steps say more about a line than what it restates.
            other, before = found[line]
            kind, parts = (
                (other, [before])
                if kind == RESTATEMENT != other
                else (kind, [text])
                if other == RESTATEMENT != kind
                else (SLIP if other == SLIP else kind, [before, text])
            )
            text = cut("; ".join(dict.fromkeys(filter(None, parts))))
        found[line] = kind, text
    for line, (kind, text) in found.items() if result.report.errors else ():
        found[line] = _UNJUDGED if kind == SLIP else kind, text
    for fault in result.report.errors:
        if fault.line:
            found[fault.line] = (
                UNREAD if fault.code in _NOT_JUDGED else SLIP,
                found.get(fault.line, ("", ""))[1],
            )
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
