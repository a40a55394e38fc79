"""How much work is left: by the state's own measure, or else by the steps that the model strategy needs."""

from contextlib import suppress
from functools import lru_cache

from calculi.homework.exercise import Exercise
from calculi.homework.solution import finished
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import Role
from calculi.kernel.step import CASE, Step
from calculi.logic.errors import CalculiError, WorkLimitError

_MOST_PLANS = 50_000

Plan = tuple[Step, ...]


@lru_cache(maxsize=2)
def _plans(exercise: Exercise) -> dict[object, Plan | None]:
    """The answers of a class begin alike."""
    return {}


class Progress:
    def __init__(self, exercise: Exercise) -> None:
        self._exercise, self._plans = exercise, _plans(exercise)
        self.whole = self.left(exercise.start()) or 1

    def plan(self, derivation: Derivation) -> Plan | None:
        """The steps still to take; None where a slip has led to a state from which there is no way on."""
        key = tuple(step for _, step, _ in derivation.lines()), tuple(derivation.branch.cases())
        if key not in self._plans:
            if len(self._plans) >= _MOST_PLANS:
                self._plans.clear()
            with suppress(WorkLimitError):
                self._plans[key] = _plan(self._exercise, derivation)
        return self._plans.get(key)

    def left(self, derivation: Derivation) -> float | None:
        if (own := derivation.state.work_left()) is not None:
            return own
        plan = () if derivation.complete else self.plan(derivation)
        return None if plan is None else len(plan)

    def least_left(self, followed: Derivation, faultless: int) -> float:
        """At the furthest point of the way, so that a further step never loses anything.

        `faultless` counts the steps before the first slip.
        """
        if followed.complete:
            return 0
        if followed.state.work_left() is not None:
            return min(visit.state.work_left() or 0 for visit in followed.walk())
        trial, plays = Derivation(followed.calculus, followed.formula), followed.calculus.plays
        trial.names = followed.names
        plan, least, scale, undecided = self.plan(trial), self.whole, 1.0, None
        for _, step, _ in followed.lines():
            is_idle = plays(step.rule, Role.CUTS, Role.RESTARTS) and trial.state.false_clause() is None
            trial.apply(step)
            if step.rule == CASE:
                continue
            is_planned = plan and plan[0][:2] == step[:2] and not trial.calculus.branching
            plan = plan[1:] if plan and is_planned else self.plan(trial)
            if plan is None:
                continue
            # A lucky step is worth no more than its share of the whole way.
            if len(trial) <= faultless:
                scale = max(1, self.whole / (len(trial) + len(plan)))
            if plays(step.rule, Role.DECIDES) and undecided is None:
                undecided = least
            # What going back without a conflict undoes was no progress.
            least = min(undecided if is_idle and undecided is not None else least, len(plan) * scale)
        return least


def _plan(exercise: Exercise, derivation: Derivation) -> Plan | None:
    try:
        trial = finished(exercise.policy, derivation)
    except WorkLimitError:
        raise
    except CalculiError:
        return None
    return tuple(trial.steps[len(derivation) :]) if trial.complete else None
