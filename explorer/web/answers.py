"""Answers one request. It depends on nothing but its arguments, so any worker can do it."""

import sys
import traceback
from collections.abc import Sequence
from dataclasses import replace

from calculi import CalculiError, InputError
from explorer.web import practice, start
from explorer.web.course import Offered
from explorer.web.loading import AnswerFile
from explorer.web.playing import acted, departing, shown
from explorer.web.request import Download, Request, Screen, require_short
from explorer.web.session import Session
from explorer.web.sheets import on_sheet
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
            return _on_file(request, offered)
        case "exercise":
            if request.number >= len(offered):
                raise InputError("there is no such exercise")
            if name := offered[request.number].sheet:
                desk = on_sheet(Work(sheet=name), request, offered)
                assert isinstance(desk, Screen)
                return departing(desk)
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
            return departing(start.show(None, offered))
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
    if request.do == "another":
        return _entered(practice.like(work))
    if request.do == "new":
        return departing(start.show(start.with_problem(Session(work)), offered))
    if work.sheet or request.do in ("desk", "open", "hand_in"):
        return on_sheet(work, request, offered)
    return acted(work, request)


def _on_file(request: Request, offered: Sequence[Offered]) -> Screen | Download:
    """A sheet's download goes to its sheet, also from the first page."""
    text = start.uploaded(request.value)
    file, work = AnswerFile(text), Work.of(request.work) if request.work else Work()
    if not work.sheet and file.has_answers and (own := file.sheet_in(offered)):
        work = Work(sheet=own.sheet)
    if work.sheet:
        return on_sheet(work, request, offered, file)
    return start.show(replace(request, source=require_short(text)), offered)


def _entered(work: Work) -> Screen:
    return departing(shown(work))


def warm_up() -> None:
    """Loads the layout engine, the glyphs and the templates, so that nobody's first move waits for them."""
    answer(Request())
    first = _entered(start.begun(Request(source="<[-1,2], [-1,-2], [1,2]>")))
    answer(Request("run", "conflict", first.work))
