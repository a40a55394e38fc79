"""The strategy of the calculi whose conflict analysis is made of steps."""

from collections.abc import Iterable, Iterator
from itertools import islice

from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.logic.clauses import Clause
from calculi.search.trail_strategy import TrailStrategy
from calculi.states.linear_resolution import asserting_levels, find_chain, first_asserting


class AnalysingStrategy(TrailStrategy):
    """Take the leftmost false clause, resolve down to the scheme's clause, learn it and jump."""

    simplifies = False

    def after_conflict(self) -> Iterable[Step]:
        state, rule_for = self.state, self.derivation.calculus.rule_for
        if state.analysed is None:
            # After a decision in a conflict, analysing an older false clause may be a dead end.
            start = state.starts[-1] if state.starts else 0
            recent = (
                c
                for c in state.false_clauses()
                if not state.level or any(state.position[-x] >= start for x in c)
            )
            false = next(recent, None)
            if false is None and rule_for(Role.RESTARTS):
                return [Step(rule_for(Role.RESTARTS))]
            return [Step(rule_for(Role.CONFLICTS), state.false_clause() if false is None else false)]
        if not state.level and rule_for(Role.REFUTES):
            return [Step(rule_for(Role.REFUTES))]
        return self.analysis(state.analysed)

    def analysis(self, clause: Clause) -> Iterator[Step]:
        """The next steps from the clause that has been reached."""
        state, rule_for = self.state, self.derivation.calculus.rule_for
        is_learned = bool(state.pivots) and state.find(clause) is not None and asserting_levels(state, clause)
        goals = (
            [clause] if is_learned else [*islice(self.clauses_to_learn(), 1), first_asserting(state, clause)]
        )
        for goal in goals:
            chain = find_chain(state, goal, [clause]) if asserting_levels(state, goal) else None
            if chain and all(state.find(step.side) is not None for step in chain.steps):
                for step, resolvent in zip(chain.steps, islice(chain.resolvents(), 1, None), strict=True):
                    yield Step(rule_for(Role.EXPLAINS), resolvent, step.side)
                if state.find(goal) is None and rule_for(Role.LEARNS) != rule_for(Role.JUMPS):
                    yield Step(rule_for(Role.LEARNS))
                yield Step(rule_for(Role.JUMPS), None, asserting_levels(state, goal)[0])
                return
        # Only steps taken by hand lead here, such as a jump that learned nothing.
        yield from self.first_legal(Role.JUMPS, Role.EXPLAINS)

    def first_legal(self, *roles: Role) -> Iterator[Step]:
        """One step, or none."""
        calculus = self.derivation.calculus
        rules = (calculus.rules[name] for name in map(calculus.rule_for, roles) if name)
        return islice((step for rule in rules for step, _ in rule.legal(self.state)), 1)
