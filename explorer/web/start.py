"""The first screen: it turns a formula, a derivation, an example or an exercise into a work."""

import base64
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from markupsafe import Markup

import calculi
import lecture_examples
from calculi import CalculiError, InputError
from calculi.files.check import Fault, read_script, replay
from calculi.files.kinds import is_deriv, is_log
from calculi.homework import Exercise, read_exercise, variant, write_exercise
from calculi.homework.goals import TOPICS
from calculi.logic.reading import decode
from calculi.search.catalog import DEFAULT_CALCULUS, all_calculi, find_calculus
from explorer.web import limits
from explorer.web.course import Offered
from explorer.web.notice import sentence
from explorer.web.pages import fill
from explorer.web.problem import Problem, is_exercise
from explorer.web.request import Request, Screen, require_short
from explorer.web.session import Session
from explorer.web.work import Work
from render.html.notation import Html

_FIRST_FORMULA = "<[-1,2], [-2,3], [-4,5], [-3,-5,6], [-5,-6], [1,4], [-2,4,5]>"
_EXCERPT = 30
"""Characters on each side of an error."""


class Reading(NamedTuple):
    work: Work
    is_formula: bool = False
    fault: Fault | None = None
    """The first wrong step of a derivation. Those before it are taken."""
    has_variants: bool = False
    warnings: tuple[str, ...] = ()


def read(request: Request) -> Reading:
    """Raises InputError."""
    text = require_short(request.source)
    if is_exercise(text):
        return _exercise(read_exercise(text), request.student)
    if is_log(text) or is_deriv(text):
        return derivation(text)
    calculus = find_calculus(request.calculus or DEFAULT_CALCULUS)
    if calculus.settings:
        calculus = find_calculus(f"{calculus.name}({require_short(request.settings)})")
    formula = calculus.read(decode(text.encode()))
    limits.require_small(formula)
    return Reading(_fresh(calculi.start(formula, calculus)), is_formula=True, warnings=formula.warnings)


def _fresh(start: calculi.Derivation) -> Work:
    return Work(calculi.to_deriv(start))


def _exercise(exercise: Exercise, student: str) -> Reading:
    limits.require_small(exercise.formula)
    has_variants = exercise.variants is not None
    own = variant(exercise, student[:200]) if has_variants and student.strip() else exercise
    work = replace(_fresh(own.start()), problem=write_exercise(own), title=exercise.title or "Exercise")
    return Reading(work, has_variants=has_variants, warnings=exercise.formula.warnings)


def derivation(text: str) -> Reading:
    script = read_script(text)
    limits.require_small(script.derivation.formula)
    if len(script.entries) > limits.MOVES:
        raise InputError(f"the explorer takes up to {limits.MOVES:,} steps; {limits.USE_COMMAND_LINE}")
    session = Session(_fresh(script.derivation))
    report = replay(script, go_on=False)
    for _, step, _ in script.derivation.lines():
        session.type(script.derivation.text(step))
    return Reading(
        session.work, fault=next(iter(report.errors), None), warnings=script.derivation.formula.warnings
    )


def begun(request: Request) -> Work:
    reading = read(request)
    if reading.has_variants and not request.student.strip():
        raise InputError("each student has a variant of this exercise; give your name first")
    return reading.work


def example(name: str) -> Work:
    """The lecture's steps lie ahead, to be redone one by one or replaced."""
    found = lecture_examples.find(name)
    return replace(derivation(found.text).work, title=found.title, at=0)


def uploaded(content: str) -> str:
    try:
        data = base64.b64decode(content, validate=True)
    except ValueError:
        raise InputError("the file did not arrive whole") from None
    if len(data) >= limits.FILE_BYTES:
        raise InputError(
            f"the explorer takes files of under {limits.FILE_BYTES:,} bytes; {limits.USE_COMMAND_LINE}"
        )
    return decode(data)


def with_problem(session: Session) -> Request:
    """The fields of the first screen, filled from a work."""
    if session.problem.exercise:
        return Request(source=session.work.problem)
    calculus = session.derivation.calculus
    settings = str(calculus).removeprefix(calculus.name)[1:-1]
    return Request(source=session.derivation.formula.with_labels(), calculus=calculus.name, settings=settings)


_examples = cache(lecture_examples.all_examples)


def show(
    request: Request | None, offered: Sequence[Offered], error: CalculiError | None = None, news: str = ""
) -> Screen:
    request = request or Request(source=_FIRST_FORMULA)
    html = fill(
        "start",
        None,
        request=request,
        calculus=request.calculus or DEFAULT_CALCULUS,
        calculi=all_calculi(),
        examples=_examples(),
        offered=offered,
        topics=TOPICS,
        error=error and sentence(str(error)),
        news=news,
        reading=Markup(preview(request).html),
    )
    return Screen(html)


def preview(request: Request) -> Screen:
    """How the input was read, or where that failed."""
    if not request.source.strip():
        return Screen("", target="reading")
    try:
        reading = read(request)
        problem = Problem.read(reading.work.problem)
    except CalculiError as error:
        html = fill(
            "unreadable",
            None,
            error=sentence(str(error)),
            place=_place(request.source, error),
            request=request,
            calculus=all_calculi().get(request.calculus),
        )
    else:
        html = fill("reading", problem, reading=reading, request=request, say=Html(problem.start.names))
    return Screen(html, target="reading")


def _place(text: str, error: CalculiError) -> tuple[str, str, str] | None:
    """The character at fault, with what stands before and after it."""
    lines = text.split("\n")
    if not (isinstance(error, InputError) and error.line and error.column and error.line <= len(lines)):
        return None
    line, index = lines[error.line - 1], error.column - 1
    return line[:index][-_EXCERPT:], line[index : index + 1] or " ", line[index + 1 :][:_EXCERPT]
