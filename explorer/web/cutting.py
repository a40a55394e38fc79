"""A cut through the conflict at the cursor, shifted by hand."""

from contextlib import suppress
from dataclasses import replace

from calculi.analysis.conflict import Conflict
from calculi.analysis.locate import graph_of
from calculi.kernel.kinds import CLAUSE, LEVEL, LITERAL
from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.logic.clauses import Clause, Literal
from calculi.logic.errors import InputError
from calculi.states.linear_resolution import Resolution, asserting_levels
from explorer.web.clicks import goes_to_level
from explorer.web.session import Session

_MOST_LEVELS = 4


class Cutting:
    def __init__(self, session: Session, false_clause: Clause) -> None:
        self._session = session
        derivation = session.derivation
        self.conflict = Conflict(graph_of(derivation, derivation.state), false_clause)
        self.side = tuple(dict.fromkeys(LITERAL.read(name, derivation.names) for name in session.work.cut))
        if derivation.calculus.rule_for(Role.EXPLAINS) and not self.side:
            # There the cut follows the steps.
            with suppress(InputError):
                self.conflict.cut(self.conflict.state.pivots)
                self.side = self.conflict.state.pivots
        self.cut = self.conflict.cut(self.side)
        self.levels = asserting_levels(self.conflict.state, self.cut.clause)
        """The levels at which the cut's clause is unit."""
        self._learning = [
            rule for rule in derivation.calculus.rules.values() if rule.takes is CLAUSE and not rule.lists_all
        ]

    @classmethod
    def at_cursor(cls, session: Session) -> "Cutting | None":
        state = session.trail_state
        false = state.false_clauses() if state and state.shows_trail else []
        return cls(session, false[session.work.false_clause % len(false)]) if false else None

    @property
    def is_due(self) -> bool:
        """Whether there is a clause to learn here."""
        learns = self._learning or self.conflict.state.analysed is not None
        return bool(learns and self.conflict.decision and not self.conflict.state.outcome)

    def shifted(self, literal: Literal) -> tuple[Literal, ...]:
        """The conflict side once the literal has changed sides. Raises InputError if that is no cut."""
        side = tuple(x for x in self.side if x != literal) if literal in self.side else (*self.side, literal)
        self.conflict.cut(side)
        return side

    def resolutions(self) -> list[tuple[Resolution, Clause]]:
        """For each shift, in the user's order, its resolution step and the resolvent."""
        chain = self.conflict.chain(replace(self.cut, conflict_side=self.side))
        return list(zip(chain.steps, list(chain.resolvents())[1:], strict=True))

    def proposals(self) -> list[Step]:
        """Steps that would use the cut's clause. Whether they are legal shows when one is tried."""
        session, clause = self._session, self.cut.clause
        if session.derivation.calculus.rule_for(Role.EXPLAINS):
            return self._next_in_analysis()
        levels = self.levels[:_MOST_LEVELS] if session.problem.explains else range(0)
        is_known = self.conflict.state.find(clause) is not None
        steps: list[Step] = []
        for rule in self._learning if self.is_due else ():
            if rule.detail is LEVEL:
                steps += [Step(rule.name, clause, level) for level in levels] or [Step(rule.name, clause)]
            elif not is_known:
                steps.append(Step(rule.name, clause))
        for rule in filter(goes_to_level, session.derivation.calculus.rules.values()) if is_known else ():
            steps += [Step(rule.name, None, level) for level in levels]
        return steps

    def _next_in_analysis(self) -> list[Step]:
        """The step that brings the derivation nearer to the cut."""
        state, rule_for = self.conflict.state, self._session.derivation.calculus.rule_for
        if state.analysed is None:
            return [Step(rule_for(Role.CONFLICTS), self.conflict.clause)]
        ahead = (
            self.resolutions()[len(state.pivots) :] if self.side[: len(state.pivots)] == state.pivots else []
        )
        return [Step(rule_for(Role.EXPLAINS), resolvent, step.side) for step, resolvent in ahead[:1]]
