"""Where the points of a derivation go. docs/exercises.md states the rule."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from calculi.files.check import VERDICTS, Fault, Report, Slip
from calculi.homework.exercise import Exercise
from calculi.homework.policy import PolicyReferee
from calculi.homework.progress import Progress
from calculi.homework.slips import slip_name
from calculi.interpreting.verdicts import true_verdict
from calculi.kernel.calculus import SAT
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import GOING_BACK, Role
from calculi.kernel.step import UNNAMED
from calculi.logic.effort import time_limit

_UNSOUND = 1.5
"""The least that an unsound step costs, in steps. Any other slip costs one."""
_LEAST = {"wrong-value": 1.0, "not-equivalent": 2.0}
"""A row with a wrong cell is lost, and no more. A wrong rewrite spoils the result."""
_FLAT = (
    "policy-learn",
    "policy-jump",
    "policy-units",
    "policy-restart",
    "conflict-not-taken",
    "last-uip-for-first",
    "policy-state-missing",
    "policy-step-limit",
    "wrong-rule",
    "sub-first",
)
"""These keep the progress that their step has made."""
_WRONG_END = 0.5
"""The least share of the points that a slip costs if the answer then comes to the wrong verdict."""
_NEARLY_ALL = 0.85
_HABITS = (
    "wrong-rule",
    "not-a-rule",
    "sub-first",
    "not-horn",
    "wrong-decision-mark",
    "wrong-literal-level",
    "conflict-not-taken",
    "policy-units",
)
"""These cost once, however often they come."""
_DODGES = "policy-decision", "policy-order", "policy-sign", "policy-pure", "policy-unit-first"
_CONCLUSIONS = "wrong-verdict", "wrong-model"
_SECONDS = 3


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
    with time_limit(_SECONDS, ""):
        found = list(_Bill(exercise, followed, report.slips).costs())
    capped, rest = [], 1.0
    for cost in found:
        capped += [cost._replace(share=min(cost.share, rest))] * (rest > 0)
        rest -= cost.share
    return capped


class _Bill:
    """All amounts are in steps of the calculus's measure."""

    def __init__(self, exercise: Exercise, followed: Derivation, slips: Sequence[Slip]) -> None:
        self.exercise, self.followed, self.slips = exercise, followed, slips
        self.progress = Progress(exercise)
        self.whole = self.progress.whole
        self.least = (
            None if exercise.slip_cost is None else exercise.slip_cost * self.whole / (exercise.points or 1)
        )
        self.left = self.progress.least_left(followed, len(slips[0].before) if slips else len(followed))

    def _cost(self, fault: Fault | None, steps: float, cause: str = "") -> Cost:
        return Cost(
            fault.line if fault else None, steps / self.whole, cause or slip_name(fault.code if fault else "")
        )

    def costs(self) -> Iterator[Cost]:
        verdict, seen, is_astray, paid = None, set[str](), False, 0.0
        for slip in self.slips:
            fault = slip.fault
            if fault is None:
                if (saved := self._saved(slip) - 1) > 0:
                    yield self._cost(None, saved, "A step that rests on an earlier slip")
            elif self._is_premature(slip, fault):
                verdict, is_astray = verdict or fault, True
            elif not (fault.code in _HABITS and fault.code in seen) and not (
                is_astray and fault.code in _CONCLUSIONS
            ):
                steps = self._price(slip, fault, is_first=not is_astray)
                yield self._cost(fault, steps)
                seen, is_astray, paid = {*seen, fault.code}, is_astray or not slip.is_sound, paid + steps
                if fault.code in _DODGES and self.followed.complete and self._dodges(slip):
                    yield self._cost(
                        fault,
                        max((self.progress.left(slip.before) or self.whole) - steps, self.left),
                        "The conflict that the exercise is about is left out",
                    )
                    return
        if self.left:
            yield self._cost(None, self.left, "Work that is still to do")
        if verdict:
            least = _UNSOUND if self.least is None else self.least
            least = max(least, _WRONG_END * self.whole - paid) if self._is_false(verdict) else least
            if least > self.left:
                yield self._cost(verdict, least - self.left)

    def _price(self, slip: Slip, fault: Fault, is_first: bool) -> float:
        least = 1 if slip.is_sound else _LEAST.get(fault.code, _UNSOUND)
        least = least if self.least is None else self.least
        verdict = self.followed.verdict
        if is_first and not slip.is_sound and verdict and verdict != true_verdict(self.exercise.formula):
            least = max(least, _WRONG_END * self.whole)
        if fault.code in _FLAT:
            return least
        saved = self._saved(slip)
        # A wrong rewrite has most of the formula right.
        is_partly_right = fault.code == "not-equivalent" and saved < _NEARLY_ALL * self.whole
        return max(saved / 2 if is_partly_right else saved, least)

    def _saved(self, slip: Slip) -> float:
        """The progress that a slip has made. One that was taken for a legal and wanted step has made none."""
        steps, referee = slip.after.branch.steps, PolicyReferee(self.exercise.policy)
        if len(slip.after) == len(slip.before) or (steps and referee.wants(slip.before, steps[-1])):
            return 0
        before, after = self.progress.left(slip.before), self.progress.left(slip.after)
        return 0 if after is None else (self.whole if before is None else before) - after

    def _is_premature(self, slip: Slip, fault: Fault) -> bool:
        """A verdict that stands for work that is missing."""
        if fault.code in VERDICTS:
            return not slip.is_sound or bool(self.left)
        is_verdict = fault.rule == UNNAMED or self.followed.calculus.plays(
            fault.rule or "", Role.SATISFIES, Role.REFUTES
        )
        return is_verdict and bool(self.left) and not slip.is_sound and len(slip.before) == len(self.followed)

    def _is_false(self, verdict: Fault) -> bool:
        wrong = Role.REFUTES if true_verdict(self.exercise.formula) == SAT else Role.SATISFIES
        return not self.followed.calculus.branching and self.followed.calculus.plays(
            verdict.rule or "", wrong
        )

    def _dodges(self, slip: Slip) -> bool:
        """Whether the policy leads into a conflict from here, and the answer meets none."""
        plays, roles = self.followed.calculus.plays, (*GOING_BACK, Role.LEARNS)
        if any(plays(step.rule, *roles) for step in self.followed.steps[max(len(slip.before) - 1, 0) :]):
            return False
        return any(plays(step.rule, *roles) for step in self.progress.plan(slip.before) or ())
