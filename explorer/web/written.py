"""The screen of an exercise that is answered in writing, or by clicks that write."""

from dataclasses import replace
from typing import NamedTuple

from calculi import InputError
from calculi.files.deriv import write_deriv
from calculi.grading.grade import grade
from calculi.homework import Exercise, mark
from calculi.homework.exercise import DERIVATION
from calculi.interpreting.work import REMARK, SLIP, UNREAD
from explorer.web.downloads import submission
from explorer.web.forms import Form
from explorer.web.pages import fill, title_of
from explorer.web.request import Request, Screen, require_short
from explorer.web.session import Session
from explorer.web.work import Work
from render.html.notation import Html


class Line(NamedTuple):
    kind: str
    text: str


def switched(session: Session, request: Request) -> Work:
    """From clicking to typing, or back. Both are kept, and until it is edited the text follows the clicks."""
    work, exercise = session.work, session.problem.exercise
    if exercise is None or session.problem.is_written:
        raise InputError("there is only one way to answer this")
    lines = list(write_deriv(session.derivation, exercise.policy.states, is_shown=True))
    steps = "".join(line + "\n" for line in lines if not line.startswith(("calculus:", "formula:", "atoms:")))
    if work.is_typed:
        is_edited = request.answer.split() != steps.split()
        return replace(work, is_typed=False, answer=require_short(request.answer) * is_edited)
    return replace(work, is_typed=True, answer=work.answer if work.answer.strip() else steps)


def act(session: Session, exercise: Exercise, request: Request) -> Screen:
    if request.do in ("check", "read", "fill"):
        session.work = replace(session.work, answer=require_short(request.answer))
    if request.do == "fill":
        session.work = Form(exercise, session.work).clicked(request.value)
    work, lines = session.work, _lines(session, exercise)
    title = title_of(work, session.problem)
    if request.do == "read":
        return Screen(fill("lines", None, lines=lines), work.token(), title, target="lines")
    is_checked = request.do == "check" or (request.do == "show" and work.answer)
    html = fill(
        "written",
        session.problem,
        work=work,
        standing=session.standing,
        derivation=session.derivation,
        mark=mark(exercise, submission(session)) if is_checked else None,
        lines=lines,
        form=Form(exercise, work),
        say=Html(exercise.names if exercise.kind != DERIVATION else session.derivation.names),
    )
    return Screen(html, work.token(), title)


def _lines(session: Session, exercise: Exercise) -> list[Line]:
    """Our reading of each line of the field. That an answer to a question is wrong shows only on Check."""
    answer = session.work.answer
    if not answer.strip():
        return []
    found = grade(exercise, submission(session))
    faults = {each.line: each.message for each in reversed(found.shown)}
    lines = []
    for number, line in enumerate(answer.rstrip().split("\n"), 1 + bool(exercise.variant)):
        kind, text = found.readings.get(number, (REMARK, ""))
        if found.status == "unreadable" or exercise.feedback == "score":
            kind, text = UNREAD if number in faults else "", faults.get(number, "")
        elif kind == UNREAD or (kind == SLIP and exercise.kind == DERIVATION):
            text = faults.get(number, text)
        elif exercise.kind != DERIVATION and kind != REMARK:
            kind = "read"
        lines.append(Line(kind if line.strip() else "", text))
    return lines
