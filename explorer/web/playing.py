"""Does what a request asks on a work, on the screen that the work has."""

from dataclasses import replace

from calculi.logic.notations import current, using
from calculi.search.notation import read_notation
from explorer.web import board, written
from explorer.web.downloads import download
from explorer.web.problem import Problem
from explorer.web.request import Download, Request, Screen, require_short
from explorer.web.session import Session, Standing
from explorer.web.work import Work


def acted(work: Work, request: Request, standing: Standing | None = None) -> Screen | Download:
    if request.do == "look":
        work = board.with_look(work, request)
    exercise = Problem.read(work.problem).exercise
    notation = (exercise and exercise.notation) or current()
    with using(read_notation(work.notation, notation) if work.notation else notation):
        session = Session(work, standing)
        if request.do == "download":
            session.work = replace(work, answer=require_short(request.answer))
            return download(session, request.value)
        if request.do == "switch":
            session, request = Session(written.switched(session, request), standing), Request()
        return (
            written.act(session, exercise, request)
            if exercise and session.is_written
            else board.act(session, request)
        )


def shown(work: Work, standing: Standing | None = None) -> Screen:
    screen = acted(work, Request(step=work.step), standing)
    assert isinstance(screen, Screen)
    return screen


def departing(screen: Screen) -> Screen:
    return screen._replace(is_departure=True)
