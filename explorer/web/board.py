"""The screen on which moves are made, and what its buttons do."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from typing import Any

import render
from calculi import CalculiError, InputError, homework
from calculi.kernel.kinds import LITERAL
from calculi.kernel.refusal import Refusal
from calculi.kernel.step import Step
from calculi.logic.notations import STYLES
from calculi.logic.sentence import phrase
from calculi.states.analysing import AnalysingState
from explorer.web import clicks, panels
from explorer.web.cutting import Cutting
from explorer.web.downloads import stem_of, submission
from explorer.web.figures import CUTS, Figures
from explorer.web.gestures import Gesture, gesture_of
from explorer.web.notice import ADVICE, Notice, of_error, sentence
from explorer.web.pages import fill, title_of
from explorer.web.request import Request, Screen, require_short
from explorer.web.session import Session, moved
from explorer.web.work import Work
from render import plain
from render.html.figures import own_views
from render.html.notation import Html
from render.options import CHOICES


class _Actions:
    """A method for each button. It changes the session's work, or has something to say."""

    def __init__(self, session: Session, request: Request) -> None:
        self._session = session
        self._request = request
        self._rule = session.derivation.calculus.rules.get(request.rule)
        self._attempt = request.step

    def __call__(self, name: str) -> Notice | None:
        if name.startswith("_") or not hasattr(self, name):
            raise InputError(f"there is no action '{name:.40}'")
        action: Callable[[], Notice | None] = getattr(self, name)
        try:
            return action()
        except CalculiError as error:
            return of_error(self._session, error, self._attempt)

    def show(self) -> None:
        """Changes nothing."""

    def type(self) -> None:
        self._attempt = require_short(self._request.value or self._request.step)
        self._session.type(self._attempt)

    def pick(self) -> Notice | None:
        session, rule, clause = self._session, self._rule, require_short(self._request.clause)
        if not (rule and clause and clicks.has_parents(rule)):
            self._take(clicks.step_of_click(session, rule, self._request.value, clause))
            return None
        first = session.work.parent
        self._change(parent="" if first else clause)
        if first and first != clause:
            self._take(clicks.step_of_parents(session.derivation, rule, first, clause))
        return None if first else Notice(ADVICE, "", "Now click the other parent.")

    def level(self) -> None:
        self._take(clicks.step_to_level(self._rule, self._request.number))

    def choose(self) -> None:
        if step := self._gesture().choose(self._request.value[:40]):
            self._take(step)

    def use(self) -> None:
        try:
            self._take(self._gesture().use(self._request.value))
        except Refusal:
            # The next clicks begin a new move.
            self._change(picked=())
            raise

    def _gesture(self) -> Gesture[Any]:
        gesture = gesture_of(self._session)
        if gesture is None:
            raise InputError("pick a rule first")
        return gesture

    def look(self) -> None:
        """The work has the new look already."""

    def _take(self, step: Step) -> None:
        self._attempt = self._session.derivation.text(step)
        self._session.take(step)

    def branch(self) -> None:
        self._session.open([Request(value=index).number for index in self._request.value.split()])

    def go(self) -> None:
        self._session.work = moved(self._session.work, self._request.number)

    def hint(self) -> Notice:
        session, exercise = self._session, self._session.problem.exercise
        level = min(max(self._request.number, 1), session.problem.hint_levels)
        _require(level > 0)
        text = homework.hint(session.derivation, level, exercise.policy if exercise else None)
        heading = f"Hint {level} of {session.problem.hint_levels}:"
        text = Html(session.derivation.names).sentence(text)
        return Notice(ADVICE, heading, text, hint_level=level)

    def step(self) -> Notice | None:
        _require(self._session.problem.gives_steps)
        at = self._session.work.at
        self._session.step()
        return None if self._session.work.at > at else Notice(ADVICE, "", "The strategy has no step left.")

    def run(self) -> Notice | None:
        _require(self._session.problem.exercise is None)
        if self._session.run(to_conflict=self._request.value == "conflict"):
            return Notice(ADVICE, "The run has paused", "at its limit for one click. Run again to go on.")
        return None

    def moves(self) -> None:
        self._change(lists_moves=not self._session.work.lists_moves)

    def view(self) -> None:
        view = self._request.value[:40]
        self._change(tab=view, view=self._session.work.view if view == CUTS else view)

    def false_clause(self) -> None:
        self._change(false_clause=self._request.number, cut=())

    def shift(self) -> None:
        cutting, names = Cutting.at_cursor(self._session), self._session.derivation.names
        if cutting is None:
            raise InputError("no clause is false here")
        self._change(cut=tuple(names.all_signed(cutting.shifted(LITERAL.read(self._request.value, names)))))

    def reset_cut(self) -> None:
        self._change(cut=())

    def uips(self) -> None:
        _require(self._session.problem.gives_steps)
        self._change(uips=not self._session.work.uips)

    def _change(self, **changes: Any) -> None:
        self._session.work = replace(self._session.work, **changes)


def _require(is_given: bool) -> None:
    if not is_given:
        raise InputError("this exercise does not give that help")


def with_look(work: Work, request: Request) -> Work:
    """As the panel beside the figure has it."""
    for name, known in ("notation", STYLES), ("theme", CHOICES["theme"]), ("cuts", CHOICES["cuts"]):
        if getattr(request, name) not in ("", *known):
            raise InputError(f"there is no such choice of {name}")
    view = CUTS if request.cuts != work.cuts else request.view[:40]
    return replace(
        work, view=view, tab=view, notation=request.notation, theme=request.theme, cuts=request.cuts
    )


def act(session: Session, request: Request) -> Screen:
    before = session.work
    if request.rule in session.derivation.calculus.rules:
        session.work = replace(before, rule=request.rule)
    notice = _Actions(session, request)(request.do)
    work = session.work
    # The work is replayed, so that what is shown is what the link restores.
    shown = session if request.do == "show" else Session(work, session.standing)
    screen = show(shown, notice, request.step if work.at == before.at else "")
    return screen._replace(is_departure=work.moves[: len(before.moves)] != before.moves)


@cache
def has_typst() -> bool:
    """A browser has none."""
    return find_spec("typst") is not None


def show(session: Session, notice: Notice | None = None, typed: str = "") -> Screen:
    work, derivation, problem = session.work, session.derivation, session.problem
    token, say, state = work.token(), Html(derivation.names, derivation.formula.labels), session.trail_state
    witness = (notice or Notice("", "")).witness
    figures, drawn, no_figure = Figures(session), None, ""
    try:
        drawn = figures.drawn()
    except CalculiError as error:
        no_figure = sentence(str(error))
    whole = session if work.at == len(work.moves) else Session(replace(work, at=len(work.moves)))
    exercise = problem.exercise if derivation.complete else None
    html = fill(
        "board",
        problem,
        work=work,
        standing=session.standing,
        derivation=derivation,
        say=say,
        notice=notice,
        witness=witness,
        typed=(notice and notice.step) or typed,
        why=session.why,
        summary=plain.summary(derivation),
        mark=exercise and homework.mark(exercise, submission(session)),
        advice=clicks.advice,
        applies_at_once=clicks.applies_at_once,
        state=state,
        chips=panels.trail_chips(state, witness) if state else [],
        levels=panels.levels(state) if state and state.shows_trail else {},
        cells=panels.cells(session, witness) if state is None or isinstance(state, AnalysingState) else [],
        branches=panels.other_branches(session),
        offer=panels.offers(session) if work.lists_moves and problem.gives_steps else None,
        given=panels.given(session, witness),
        history=panels.history(whole),
        say_history=Html(whole.derivation.names),
        figures=figures,
        cutting=figures.cutting if figures.is_cut_by_hand else None,
        drawn=drawn,
        no_figure=no_figure,
        formats=[name for name in render.FORMATS if has_typst() or name not in ("pdf", "png")],
        gesture=gesture_of(session),
        is_own_view=figures.view in own_views(derivation)[:1],
        command=figures.command(f"{stem_of(session)}.deriv"),
        styles=STYLES,
        phrase=phrase,
    )
    return Screen(html, token, title_of(work, problem))
