"""The model solution: the default strategy, kept within the policy."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from calculi.homework.exercise import Exercise, Policy
from calculi.homework.policy import PolicyReferee
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.logic.clauses import Literal
from calculi.search.catalog import strategy_for
from calculi.search.heuristics import heuristic_named
from calculi.search.options import Options
from calculi.search.strategy import Choice, Strategy, follow
from calculi.states.trail import TrailState

MOST_STEPS = 2000
"""Homework is done by hand."""
_RUNS = 30


class PolicyStrategy(Strategy):
    """Takes the calculus's own strategy, and another step wherever the referee objects to its choice."""

    def __init__(self, derivation: Derivation, policy: Policy, seed: int = 0) -> None:
        options = Options(
            seed=seed,
            pure=policy.pure,
            simplify=False,
            learn=policy.scheme.name,
            negative_first=policy.sign == "negative",
            drop_level_zero=policy.drop_level_zero and policy.restart,
            total=policy.total,
            unused_atoms=policy.unused_atoms and policy.total,
            restart=policy.restart,
            max_steps=MOST_STEPS,
        )
        super().__init__(derivation, options)
        # Going over the step limit is for the caller to judge.
        self.referee = PolicyReferee(replace(policy, max_steps=None))

    def choices(self) -> Iterator[Choice]:
        derivation = self.derivation
        own = strategy_for(derivation, self.options)
        choices = own.choices()
        while usual := next(choices, None):
            choice = self._in_order(usual)
            if not self.referee.wants(derivation, choice.step):
                others = chain(self._decisions(), map(Choice, derivation.applicable()))
                found = next((other for other in others if self.referee.wants(derivation, other.step)), None)
                if found is None:
                    return
                choice = found
            yield choice
            if choice.step != usual.step:
                choices = own.choices()

    def _in_order(self, choice: Choice) -> Choice:
        """The same rule on the atom that the policy puts first, so that variants have the same solution."""
        state, order = self.derivation.state, self.referee.policy.order
        roles = self.derivation.calculus.rules[choice.step.rule].roles
        if Role.DECIDES in roles:
            chosen = next(self._decisions(), choice)
            if isinstance(order, str) and isinstance(state, TrailState) and state.shows_trail:
                # The heuristic's figures belong in a worked solution.
                policy = self.referee.policy
                if atoms := list(state.open_atoms(policy.scope)):
                    return chosen._replace(
                        note=heuristic_named(order, policy.halve_every)(state, iter(atoms), 1)[1]
                    )
            return chosen
        if self.referee.policy.units and Role.PROPAGATES in roles and isinstance(state, TrailState):
            due = self.referee.due_units(self.derivation, state)
            return (
                choice
                if self.referee.wants(self.derivation, choice.step)
                else Choice(Step(choice.step.rule, due[0]))
            )
        if roles == {Role.PURE} and isinstance(order, tuple) and isinstance(state, TrailState):
            listed = map(self.derivation.names.literal, order)
            pure = set(state.reduct.pure())
            first = next((x for atom in listed for x in (atom, -atom) if x in pure), None)
            if first and (self.options.pure or state.unit_clause(choice.step.argument) is None):
                return Choice(Step(choice.step.rule, first))
        return choice

    def _decisions(self) -> Iterator[Choice]:
        derivation, referee, state = self.derivation, self.referee, self.derivation.state
        rule = derivation.calculus.rule_for(Role.DECIDES)
        if not rule or not isinstance(state, TrailState):
            return

        def choice(literal: Literal) -> Choice:
            return Choice(
                Step(rule, abs(literal) if derivation.calculus.branching else literal), first=literal
            )

        if referee.policy.unit_first:
            yield from map(choice, list(state.reduct.units()))
        if prescribed := referee.prescribed(derivation):
            yield choice(prescribed)
        atoms = state.open_atoms(referee.policy.scope) if state.shows_trail else state.reduct.mixed()
        wanted = referee.wanted(derivation, state) or [x for atom in atoms for x in (atom, -atom)]
        for literal in wanted:
            yield choice(
                (referee.signed(derivation, abs(literal)) if -literal in wanted else None) or literal
            )


def finish_within(policy: Policy, derivation: Derivation, seed: int = 0) -> Iterator[Step]:
    """Takes and yields steps until the derivation is complete or the policy allows none."""
    return follow(PolicyStrategy(derivation, policy, seed))


def finished(policy: Policy, derivation: Derivation, most: int | None = None) -> Derivation:
    """A copy, taken as far as the strategy can. Where chance has a part, the luckiest of some runs."""
    best = None
    for seed in range(_RUNS if strategy_for(derivation, Options()).is_random else 1):
        trial = derivation.copy()
        deque(
            islice(finish_within(policy, trial, seed), len(best) - len(derivation) if best else most),
            maxlen=0,
        )
        if best is None or (trial.complete and len(trial) < len(best)):
            best = trial
    return best or derivation


def solution(exercise: Exercise) -> Derivation:
    """It is unfinished if the policy leaves no way to go on."""
    return finished(exercise.policy, exercise.start())
