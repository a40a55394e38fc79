"""What a strategy is, and the loop that lets one finish a derivation."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from calculi.kernel.calculus import SAT
from calculi.kernel.derivation import Derivation
from calculi.kernel.kinds import TRAIL
from calculi.kernel.refusal import Refusal
from calculi.kernel.step import Step
from calculi.logic.clauses import Literal
from calculi.logic.effort import time_limit
from calculi.logic.errors import InputError
from calculi.logic.phrase import Phrase, counted, listed
from calculi.search.options import MAX_STEPS, RUN_SECONDS, Options


class Choice(NamedTuple):
    step: Step
    note: Phrase | None = None
    first: Literal = 0
    """For a split: the case to open first."""


class Strategy:
    """Picks the steps of one run. This one takes the first applicable step; subclasses know better."""

    most_steps = MAX_STEPS
    is_random = False

    def __init__(self, derivation: Derivation, options: Options) -> None:
        self.derivation = derivation
        self.options = options
        self.listed = deque(_listed_decisions(derivation, options))

    @property
    def most_seconds(self) -> float:
        return RUN_SECONDS

    def choices(self) -> Iterator[Choice]:
        """Steps for the branch at the cursor. Each is taken before the next is asked for."""
        while step := self._first_applicable():
            if self.listed and step.rule == self.derivation.calculus.decision:
                yield self.listed_decision(partial(Step, step.rule))
            else:
                yield Choice(step)

    def _first_applicable(self) -> Step | None:
        """Unlike the list of applicable steps, this lets a work limit be heard."""
        state = self.derivation.state
        for rule in self.derivation.calculus.rules.values():
            for step in rule.tries(state):
                with suppress(Refusal):
                    rule.effect(state, step)
                    return step
        return None

    def listed_decision(self, step_for: Callable[[Literal], Step]) -> Choice:
        """The user's next decision, which the rule must allow."""
        literal = self.listed.popleft()
        step = step_for(literal)
        try:
            self.derivation.judge(step)
        except Refusal as refusal:
            name, number = self.derivation.say(literal), len(self.derivation) + 1
            raise InputError(f"the listed decision {name} cannot be step {number}. {refusal}") from None
        return Choice(step, first=literal)


class SlowStrategy(Strategy):
    """For a calculus in which a step goes through the whole formula."""

    most_steps = 10_000


def _listed_decisions(derivation: Derivation, options: Options) -> list[Literal]:
    text = options.decide if isinstance(options.decide, str) else ", ".join(map(str, options.decide))
    if not text.strip():
        return []
    try:
        literals: tuple[Literal, ...] = TRAIL.read(text, derivation.names).literals
    except InputError as error:
        raise InputError(f"the listed decisions '{text:.60}' cannot be read: {error.cause}") from None
    for literal in literals:
        if abs(literal) not in derivation.formula.atoms:
            raise InputError(f"the listed decision {derivation.say(literal)} is no literal of the formula")
    return list(literals)


def run_to_end(strategy: Strategy, progress: Callable[[int], None] | None = None) -> None:
    """Follows the strategy under its time limit, and reports the count of steps. Raises WorkLimitError."""
    options = strategy.options
    seconds = strategy.most_seconds if options.max_steps is None else math.inf
    way_round = f"raise it with --time-limit{_faster_way(strategy)}"
    with time_limit(seconds if options.time_limit is None else options.time_limit, way_round):
        for count, _ in enumerate(follow(strategy), 1):
            if progress:
                progress(count)


def _faster_way(strategy: Strategy) -> str:
    is_for_solver = not (strategy.options.solver or strategy.derivation.calculus.on_formulas)
    return "; --solver is much faster on a large formula" * is_for_solver


def follow(strategy: Strategy) -> Iterator[Step]:
    """Takes the strategy's steps and yields each, until the derivation is complete or the limit is met.

    Branches go depth first.
    """
    derivation, options = strategy.derivation, strategy.options
    whole = options.whole_tree
    # The branch at the cursor first, then the others from the deepest up.
    pending = sorted(derivation.open_branches, key=lambda b: (b is derivation.branch, len(b.cases())))
    if derivation.complete and not whole:
        pending = []
    steps_left = most = strategy.most_steps if options.max_steps is None else options.max_steps
    while pending:
        branch = pending.pop()
        derivation.move_to(branch)
        for step, note, first in () if branch.outcome else strategy.choices():
            if steps_left <= 0:
                limit = counted(most, "step")
                faster = _faster_way(strategy) * (most >= SlowStrategy.most_steps)
                derivation.warnings.append(
                    f"the run stopped at its step limit of {limit}; raise it with --max-steps{faster}"
                )
                return
            steps_left -= 1
            yield derivation.apply(step, note=note)
            if branch.outcome or branch.children:
                pending += sorted(branch.children.values(), key=lambda child: child.case != first)[::-1]
                break
        if branch.outcome == SAT and not whole:
            break
    if strategy.listed:
        unused = derivation.say(listed(strategy.listed))
        derivation.warnings.append(f"the run ended before it needed these listed decisions: {unused}")
