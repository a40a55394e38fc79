"""The strategy of the trail calculi. It uses whichever roles the calculus has a rule for."""

from collections.abc import Iterator
from typing import cast

from calculi.analysis.conflict import Conflict
from calculi.analysis.graph import ImplicationGraph
from calculi.analysis.learning import Scheme
from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.logic.clauses import Clause, Literal, by_atom, clashing_atom
from calculi.search.heuristics import HEURISTICS
from calculi.search.options import LEARNING_SECONDS, RUN_SECONDS
from calculi.search.strategy import Choice, Strategy
from calculi.states.linear_resolution import asserting_levels, first_asserting
from calculi.states.subsumption import redundant
from calculi.states.trail import TrailState


class DecidingStrategy(Strategy):
    @property
    def state(self) -> TrailState:
        return cast(TrailState, self.derivation.state)

    @property
    def most_seconds(self) -> float:
        return LEARNING_SECONDS if self.derivation.calculus.rule_for(Role.LEARNS) else RUN_SECONDS

    @property
    def wants_pure(self) -> bool:
        return self.options.pure and not self.listed

    def decision(self, rule: str, atoms: Iterator[Literal]) -> Choice:
        """The next listed decision, or else the heuristic's. A split opens that case first."""
        splits = self.derivation.calculus.branching

        def step_for(literal: Literal) -> Step:
            return Step(rule, abs(literal) if splits else literal)

        if self.listed:
            return self.listed_decision(step_for)
        heuristic = HEURISTICS[self.options.heuristic]
        (literal, *_), note = heuristic(self.state, atoms, -1 if self.options.negative_first else 1)
        return Choice(step_for(literal), note, literal)


class TrailStrategy(DecidingStrategy):
    """Simplify once. Then close or backtrack, else a unit, else a pure literal, else a decision."""

    def choices(self) -> Iterator[Choice]:
        state, rule_for = self.state, self.derivation.calculus.rule_for
        unit, pure, decide = map(rule_for, (Role.PROPAGATES, Role.PURE, Role.DECIDES))
        # A rule that infers anything safe is used for units alone, as a solver does.
        pure = "" if pure == unit else pure
        if self.options.simplify and not state.trail and rule_for(Role.DROPS_SUBSUMED, Role.FORGETS):
            for clause in (
                redundant(state) if self.options.subsume else filter(clashing_atom, state.formula())
            ):
                role = Role.DROPS_TAUTOLOGY if clashing_atom(clause) else Role.DROPS_SUBSUMED
                yield Choice(Step(rule_for(role, Role.FORGETS), clause))
        while True:
            reduct = state.reduct
            if not reduct:
                yield Choice(Step(rule_for(Role.SATISFIES)))
            elif state.false_clause() is not None:
                if not (steps := self._after_conflict()):
                    return
                yield from map(Choice, steps)
            elif unit and (literal := self._first(reduct.units())):
                yield Choice(Step(unit, literal))
            elif pure and self.wants_pure and (literal := self._first(reduct.pure())):
                yield Choice(Step(pure, literal))
            else:
                yield self.decision(decide, reduct.atoms())

    def _first(self, literals: Iterator[Literal]) -> Literal | None:
        if self.options.positive_units_first:
            return min(literals, key=lambda literal: literal < 0, default=None)
        return next(literals, None)

    def _after_conflict(self) -> list[Step]:
        state, calculus = self.state, self.derivation.calculus
        rule_for = calculus.rule_for
        if not state.level or rule_for(Role.CLOSES):
            return [Step(rule_for(Role.CLOSES, Role.REFUTES))]
        if rule_for(Role.BACKTRACKS):
            return [Step(rule_for(Role.BACKTRACKS))]
        last = self.derivation.branch.steps[-1]
        is_learned = (
            calculus.plays(last.rule, Role.LEARNS)
            and not calculus.plays(last.rule, Role.JUMPS)
            and last.argument in state.false_clauses()
        )
        is_learned = is_learned and bool(asserting_levels(state, last.argument))
        for clause in [last.argument] if is_learned else self._clauses_to_learn():
            if levels := asserting_levels(state, clause):
                if rule_for(Role.JUMPS):
                    return [Step(rule_for(Role.JUMPS), clause, levels[0])]
                asserted = max(clause, key=lambda literal: state.position[-literal])
                jump = [Step(rule_for(Role.CUTS), None, levels[0]), Step(rule_for(Role.PROPAGATES), asserted)]
                return jump if is_learned else [Step(rule_for(Role.LEARNS), clause), *jump]
        # Only steps taken by hand lead here: an INF without a reason, or a DEC in a conflict.
        return [Step(rule_for(Role.CUTS), None, 0)] if rule_for(Role.CUTS) else []

    def _clauses_to_learn(self) -> Iterator[Clause]:
        """The scheme's clause, then fallbacks for conflicts in which it asserts nothing."""
        state, scheme = self.state, self.options.scheme
        if scheme != Scheme():
            clause = scheme.clause(Conflict(ImplicationGraph(state, self.derivation.names)))
            if clause is not None:
                yield by_atom(clause)
        for false in state.false_clauses():
            yield first_asserting(state, false)
