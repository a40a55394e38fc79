"""A work, replayed, and the moves that change it. The kernel judges every one."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from calculi import CalculiError, InputError
from calculi.homework.policy import PolicyReferee
from calculi.homework.solution import finish_within
from calculi.interpreting.answer import take_line
from calculi.kernel.calculus import Effect
from calculi.kernel.refusal import Refusal
from calculi.kernel.step import Claim, Step
from calculi.kernel.tree import Branch
from calculi.logic.errors import WorkLimitError
from calculi.logic.phrase import Phrase
from calculi.search.catalog import strategy_for
from calculi.search.options import Options
from calculi.search.strategy import follow
from calculi.states.trail import TrailState
from explorer.web import limits
from explorer.web.problem import Problem
from explorer.web.work import Move, Work


def way_to(branch: Branch) -> tuple[int, ...]:
    way = []
    while branch.parent:
        way.append(list(branch.parent.children).index(branch.case))
        branch = branch.parent
    return tuple(way[::-1])


class Standing(NamedTuple):
    """What a sheet's exercise says about the work that it shows."""

    text: str = ""
    buttons: tuple[tuple[str, str], ...] = ()
    """Each with its action and its label."""
    is_kept: bool = False


class Session:
    """It lasts for one request."""

    def __init__(self, work: Work, standing: Standing | None = None) -> None:
        self.work = work
        self.standing = standing or Standing()
        self.problem = Problem.read(work.problem)
        self.derivation = self.problem.start
        exercise = self.problem.exercise
        self._referee = exercise and PolicyReferee(exercise.policy)
        self.why: Phrase | None = None
        """Why the last move is legal, if it is a step and that may be told."""
        for number, move in enumerate(work.moves[: work.at], 1):
            try:
                self._repeat(move, explain=number == work.at and self.problem.explains)
            except CalculiError:
                raise InputError(f"move {number} of this link is not accepted") from None
        self._place = self._current_place()

    def _repeat(self, move: Move, explain: bool) -> None:
        if isinstance(move, tuple):
            self.derivation.move_to(self.branch_at(move))
            return

        def keep_reason(step: Step, effect: Effect, claims: Sequence[Claim]) -> None:
            self.why = effect.why

        take_line(self.derivation, move, review=keep_reason if explain else None)

    def branch_at(self, way: Sequence[int]) -> Branch:
        branch = self.derivation.root
        for index in way:
            if not 0 <= index < len(branch.children):
                raise InputError("there is no such branch")
            branch = list(branch.children.values())[index]
        return branch

    @property
    def trail_state(self) -> TrailState | None:
        state = self.derivation.state
        return state if isinstance(state, TrailState) else None

    @property
    def is_written(self) -> bool:
        return self.problem.is_written or (self.work.is_typed and self.problem.exercise is not None)

    def _current_place(self) -> tuple[Branch, tuple[int, ...]]:
        return self.derivation.branch, tuple(self.trail_state.trail if self.trail_state else ())

    def allows(self, step: Step) -> bool:
        try:
            if self._referee:
                return self._referee.wants(self.derivation, step)
            self.derivation.judge(step)
        except (Refusal, WorkLimitError):
            return False
        return True

    def type(self, text: str) -> None:
        """Takes the steps of a line, in any form that a derivation file allows."""
        if not text.partition("#")[0].strip():
            raise InputError("type a step first")
        take_line(self.derivation, text, review=self._review, each_step=self._note)

    def take(self, step: Step, claims: Sequence[Claim] = ()) -> None:
        """Raises a Refusal if the calculus or the exercise's policy is against it."""
        derivation, length = self.derivation, len(self.derivation)
        taken = derivation.apply(step, claims, review=self._review)
        self._note(taken if len(derivation) > length else None)

    def _review(self, step: Step, effect: Effect, claims: Sequence[Claim]) -> None:
        if self._referee and (objection := self._referee.protest(self.derivation, step, effect, claims)):
            raise objection

    def open(self, way: Sequence[int]) -> None:
        self.derivation.move_to(self.branch_at(way))
        self._note(None)

    def step(self) -> None:
        """One step of the strategy."""
        for step in islice(self._strategy_steps(), 1):
            self._note(step)

    def run(self, to_conflict: bool) -> bool:
        """Tells whether a limit stopped it."""
        start, deadline = self._place, time.monotonic() + limits.RUN_SECONDS
        room = limits.WORK_LENGTH // 2 - sum(map(len, self.work.moves[: self.work.at]))
        for count, step in enumerate(self._strategy_steps(), 1):
            self._note(step)
            at_conflict = self._place != start and self.derivation.state.false_clause() is not None
            if self.derivation.complete or (to_conflict and at_conflict):
                break
            room -= len(self.work.moves[self.work.at - 1])
            is_full = room < 0 or self.work.at >= limits.MOVES - 1
            if is_full or count >= limits.RUN_STEPS or time.monotonic() > deadline:
                return True
        return False

    def _strategy_steps(self) -> Iterator[Step]:
        if self.problem.exercise:
            return finish_within(self.problem.exercise.policy, self.derivation)
        # With one seed for all, step after step would make the same random choice.
        return follow(strategy_for(self.derivation, Options(seed=len(self.derivation))))

    def _note(self, step: Step | None) -> None:
        """Adds what has just happened to the work: a change of branch, a step, or both."""
        before, self._place = self._place, self._current_place()
        moves: list[Move] = [way_to(self._place[0])] if self._place[0] is not before[0] else []
        moves += [self.derivation.text(step)] if step else []
        for move in moves:
            work = self.work
            is_redo = work.moves[work.at : work.at + 1] == (move,)
            kept = work.moves if is_redo else (*work.moves[: work.at], move)
            self.work = replace(work, moves=kept, at=work.at + 1, picked=())
        if self._place != before:
            self.work = moved(self.work, self.work.at)


def moved(work: Work, at: int) -> Work:
    """The work at another move, without what belonged to the conflict that it leaves."""
    return replace(
        work,
        at=max(0, min(at, len(work.moves))),
        parent="",
        picked=(),
        tab="",
        false_clause=0,
        cut=(),
        uips=False,
    )
