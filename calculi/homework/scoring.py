"""Where the points of a derivation go. docs/exercises.md states the rule."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from calculi.files.check import VERDICTS, Fault, Report, Slip
from calculi.homework.exercise import Exercise
from calculi.homework.slips import slip_name
from calculi.homework.solution import finished
from calculi.interpreting.verdicts import true_verdict
from calculi.kernel.calculus import SAT
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import GOING_BACK, Role
from calculi.kernel.step import CASE, Step
from calculi.logic.effort import time_limit
from calculi.logic.errors import CalculiError

_UNSOUND = 1.5
"""The least that an unsound step costs, in steps. Any other slip costs one."""
_LEAST = {"wrong-value": 1.0}
"""A row with a wrong cell is lost, and no more."""
_EXTENT = {"not-equivalent": 0.5} | dict.fromkeys(
    (
        "policy-learn",
        "policy-jump",
        "last-uip-for-first",
        "policy-state-missing",
        "policy-step-limit",
        "wrong-rule",
        "sub-first",
    ),
    0.0,
)
"""The share of its progress that a slip forfeits, where that is not all."""
_WRONG_END = 0.5
"""The least share of the points that a slip costs if the answer then comes to the wrong verdict."""
_NEARLY_ALL = 0.85
_HABITS = "wrong-rule", "not-a-rule", "sub-first", "not-horn", "wrong-decision-mark"
"""These cost once, however often they come."""
_DODGES = "policy-decision", "policy-order", "policy-sign", "policy-pure", "policy-unit-first"
_CONCLUSIONS = "wrong-verdict", "wrong-model"
_SECONDS = 3
_MOST_PLANS = 50_000

_Plan = tuple[Step, ...]
"""The steps that the model strategy still takes, with its cases."""


class Cost(NamedTuple):
    line: int | None
    share: float
    """Of the points."""
    cause: str


def costs(exercise: Exercise, report: Report) -> list[Cost]:
    """They add up to at most 1."""
    followed = report.followed or exercise.start()
    if followed.state.looks_guessed:
        return [Cost(None, 1, "One value all the way down, with no working")]
    left = _Progress(
        exercise, followed, min((len(slip.before) for slip in report.slips), default=len(followed))
    ).left()
    whole = left[0] or 1
    least = None if exercise.slip_cost is None else exercise.slip_cost * whole / (exercise.points or 1)
    found: list[Cost] = []
    end, verdict, seen = len(left) - 1, None, set[str]()
    for slip in report.slips:
        before, after, fault = len(slip.before), len(slip.after), slip.fault
        gain = left[before] - left[after]
        if fault is None:
            found += [Cost(None, (gain - 1) / whole, "A step that rests on an earlier slip")] * (gain > 1)
        elif (fault.code in VERDICTS and (not slip.is_sound or left[-1])) or (
            before == after == end and left[-1] and _is_verdict(slip)
        ):
            verdict = verdict or fault
            seen.add("unsound")
        elif not (fault.code in seen and fault.code in _HABITS) and not (
            fault.code in _CONCLUSIONS and "unsound" in seen
        ):
            own = least if least is not None else 1 if slip.is_sound else _LEAST.get(fault.code, _UNSOUND)
            if (
                not slip.is_sound
                and "unsound" not in seen
                and followed.verdict
                not in (None, true_verdict(exercise.formula) if followed.verdict else None)
            ):
                own = max(own, _WRONG_END * whole)
            found.append(
                Cost(
                    fault.line,
                    max(
                        gain
                        * (_EXTENT.get(fault.code, 1) if gain < _NEARLY_ALL * whole or slip.is_sound else 1),
                        own,
                    )
                    / whole,
                    slip_name(fault.code),
                )
            )
            seen |= {fault.code, "sound" if slip.is_sound else "unsound"}
            if fault.code in _DODGES and _dodges(exercise, slip, followed):
                found.append(
                    Cost(
                        fault.line, left[after] / whole, "The conflict that the exercise is about is left out"
                    )
                )
                return _capped(found)
    found += [Cost(None, left[-1] / whole, "Work that is still to do")] * bool(left[-1])
    least = _UNSOUND if least is None else least
    if verdict and _is_false(verdict, followed):
        least = max(least, _WRONG_END * whole - sum(cost.share * whole for cost in found if cost.line))
    if verdict and (more := least - left[-1]) > 0:
        found.append(Cost(verdict.line, more / whole, slip_name(verdict.code)))
    return _capped(found)


def _is_verdict(slip: Slip) -> bool:
    rule = slip.fault.rule if slip.fault else None
    return (
        rule is not None
        and not slip.is_sound
        and (not rule or slip.before.calculus.plays(rule, Role.SATISFIES, Role.REFUTES))
    )


def _is_false(verdict: Fault, followed: Derivation) -> bool:
    wrong = Role.REFUTES if true_verdict(followed.formula) == SAT else Role.SATISFIES
    return not followed.calculus.branching and followed.calculus.plays(verdict.rule or "", wrong)


def _capped(found: list[Cost]) -> list[Cost]:
    capped, rest = [], 1.0
    for cost in found:
        capped += [cost._replace(share=min(cost.share, rest))] * (rest > 0)
        rest -= cost.share
    return capped


def _dodges(exercise: Exercise, slip: Slip, followed: Derivation) -> bool:
    """Whether the policy leads into a conflict from here, and the answer meets none."""
    plays, roles = followed.calculus.plays, (*GOING_BACK, Role.LEARNS)
    if any(plays(step.rule, *roles) for step in followed.steps[len(slip.before) :]):
        return False
    return any(plays(step.rule, *roles) for step in _plan(exercise, slip.before) or ())


@lru_cache(maxsize=2)
def _plans(exercise: Exercise) -> dict[object, _Plan | None]:
    """The answers of a class begin alike."""
    return {}


def _plan(exercise: Exercise, derivation: Derivation) -> _Plan | None:
    """None where a slip has led to a state from which the strategy cannot go on."""
    plans, lines = _plans(exercise), [step for _, step, _ in derivation.lines()]
    key = tuple(lines), tuple(derivation.branch.cases())
    if key not in plans:
        if len(plans) >= _MOST_PLANS:
            plans.clear()
        plan = None
        with suppress(CalculiError):
            trial = finished(exercise.policy, derivation)
            steps = [step for _, step, _ in trial.lines() if step.rule != CASE]
            plan = tuple(steps[len(derivation) :]) if trial.complete else None
        plans[key] = plan
    return plans[key]


class _Progress:
    """The least work that was left so far, at the start and after each step."""

    def __init__(self, exercise: Exercise, followed: Derivation, faultless: int) -> None:
        self.exercise, self.followed, self.faultless = exercise, followed, faultless

    def left(self) -> list[float]:
        least: list[float] = []
        # What going back without a conflict undoes was no progress.
        before_decisions: list[float] = []
        with time_limit(_SECONDS, ""):
            for distance, step, is_idle in self._distances():
                if step and self.followed.calculus.plays(step.rule, Role.DECIDES):
                    before_decisions.append(least[-1])
                if is_idle and before_decisions:
                    least[:] = [max(each, min(before_decisions[0], distance or 0)) for each in least]
                least.append(least[-1] if distance is None else min([distance, *least[-1:]]))
        return least

    def _distances(self) -> Iterator[tuple[float | None, Step | None, bool]]:
        followed = self.followed
        trial = Derivation(followed.calculus, followed.formula)
        trial.names = followed.names
        if (whole := trial.state.work_left()) is not None:
            yield whole, None, False
            yield from ((each.state.work_left(), each.step, False) for each in followed.walk() if each.number)
            return
        plan = _plan(self.exercise, trial)
        whole = len(plan or ()) or 1
        yield whole, None, False
        for _, step, _ in followed.lines():
            is_idle = (
                trial.calculus.plays(step.rule, Role.CUTS, Role.RESTARTS)
                and trial.state.false_clause() is None
            )
            trial.apply(step)
            if step.rule == CASE:
                continue
            is_planned = plan and plan[0][:2] == step[:2] and not trial.calculus.branching
            plan = () if trial.complete else plan[1:] if plan and is_planned else _plan(self.exercise, trial)
            # A lucky step is worth no more than its share of the whole way.
            scale = max(1, whole / (len(trial) + len(plan or ()))) if len(trial) <= self.faultless else 1
            yield None if plan is None else len(plan) * scale, step, is_idle
