"""Answers one request. It depends on nothing but its arguments, so any worker can do it."""

import sys
import traceback
from collections.abc import Sequence
from dataclasses import replace

from calculi import CalculiError, InputError
from calculi.logic.notations import current, using
from calculi.search.notation import read_notation
from explorer.web import board, practice, start, written
from explorer.web.course import Offered
from explorer.web.downloads import download
from explorer.web.problem import Problem
from explorer.web.request import Download, Request, Screen, require_short
from explorer.web.session import Session
from explorer.web.sheets import Desk, key_of
from explorer.web.work import Work


class Unavailable(CalculiError):
    """No answer came, through no fault of the request's form."""


def outcome_of(request: Request, offered: Sequence[Offered]) -> Screen | Download | CalculiError:
    """Raises nothing, so that a worker lives on."""
    try:
        return answer(request, offered)
    except CalculiError as error:
        return CalculiError(str(error))
    except Exception as error:
        # The message is left out, since it may quote a student's work.
        print(*traceback.format_tb(error.__traceback__), type(error).__name__, sep="", file=sys.stderr)
        return Unavailable("the explorer has met a fault of its own; your work is as it was")


def answer(request: Request, offered: Sequence[Offered] = ()) -> Screen | Download:
    """Raises a CalculiError where the screen should stay as it is."""
    match request.do:
        case "preview":
            return start.preview(request)
        case "file":
            return start.show(replace(request, source=start.uploaded(request.value)), offered)
        case "exercise":
            if request.number >= len(offered):
                raise InputError("there is no such exercise")
            if name := offered[request.number].sheet:
                return _departing(Desk(name, request, offered).show())
            chosen = replace(request, source=offered[request.number].text)
            return (
                start.show(chosen, offered)
                if start.read(chosen).has_variants
                else _entered(start.begun(chosen))
            )
        case "begin":
            return _entered(start.begun(request))
        case "example":
            return _entered(start.example(request.value))
        case "practice":
            return _entered(practice.for_goal(request.value))
        case "home":
            return _departing(start.show(None, offered))
        case "show":
            try:
                return (
                    _on_work(Work.of(request.work), request, offered)
                    if request.work
                    else start.show(None, offered)
                )
            except CalculiError as error:
                return start.show(None, offered, error)
    return _on_work(Work.of(request.work), request, offered)


def _on_work(work: Work, request: Request, offered: Sequence[Offered]) -> Screen | Download:
    if request.do in ("desk", "open", "hand_in") or (work.sheet and not work.number):
        desk = Desk(work.sheet, replace(request, student=request.student or work.student), offered)
        if request.do == "open":
            return _entered(desk.work(request.number))._replace(keep={"name": desk.student})
        return (
            desk.download()
            if request.do == "hand_in"
            else desk.show()._replace(is_departure=bool(work.number))
        )
    if request.do == "another":
        return _entered(practice.like(work))
    if request.do == "new":
        return _departing(start.show(start.with_problem(Session(work)), offered))
    if request.do == "look":
        work = board.with_look(work, request)
    outcome = _acted(work, request)
    if isinstance(outcome, Screen) and work.sheet and request.do != "show":
        return outcome._replace(keep={key_of(work): outcome.work})
    return outcome


def _acted(work: Work, request: Request) -> Screen | Download:
    exercise = Problem.read(work.problem).exercise
    notation = (exercise and exercise.notation) or current()
    with using(read_notation(work.notation, notation) if work.notation else notation):
        session = Session(work)
        if request.do == "download":
            session.work = replace(work, answer=require_short(request.answer))
            return download(session, request.value)
        if request.do == "switch":
            session, request = Session(written.switched(session, request)), Request()
        return (
            written.act(session, exercise, request)
            if exercise and session.is_written
            else board.act(session, request)
        )


def _departing(screen: Screen) -> Screen:
    return screen._replace(is_departure=True)


def _entered(work: Work) -> Screen:
    screen = _acted(work, Request())
    assert isinstance(screen, Screen)
    return _departing(screen)


def warm_up() -> None:
    """Loads the layout engine, the glyphs and the templates, so that nobody's first move waits for them."""
    answer(Request())
    first = _entered(start.begun(Request(source="<[-1,2], [-1,-2], [1,2]>")))
    answer(Request("run", "conflict", first.work))
