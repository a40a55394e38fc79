"""The strategy of the trail calculi. It uses whichever roles the calculus has a rule for."""

from collections.abc import Iterable, Iterator
from typing import cast

from calculi.analysis.conflict import Conflict
from calculi.analysis.graph import ImplicationGraph
from calculi.analysis.learning import Scheme
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.logic.clauses import Clause, Literal, by_atom, clashing_atom
from calculi.logic.errors import InputError
from calculi.logic.phrase import Phrase
from calculi.search.conventions import as_pair, due_restart, due_units, emptying
from calculi.search.heuristics import heuristic_named
from calculi.search.options import LEARNING_SECONDS, RUN_SECONDS, Options
from calculi.search.strategy import Choice, Strategy
from calculi.states.linear_resolution import asserting_levels, first_asserting
from calculi.states.store import LEFT, SCOPES
from calculi.states.subsumption import redundant
from calculi.states.trail import ATOMS, TrailState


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
        heuristic = heuristic_named(self.options.heuristic, self.options.halve_every)
        (literal, *_), note = heuristic(self.state, atoms, -1 if self.options.negative_first else 1)
        return Choice(step_for(literal), note, literal)


class TrailStrategy(DecidingStrategy):
    """Simplify once. Then close or backtrack, else a unit, else a pure literal, else a decision."""

    simplifies = True
    """Whether a run begins by removing redundant clauses."""
    scope = LEFT
    """The atoms among which it decides, unless the options ask for more."""

    def __init__(self, derivation: Derivation, options: Options) -> None:
        super().__init__(derivation, options)
        calculus, wanted = derivation.calculus, options.scope
        if options.with_pure and not calculus.rule_for(Role.PURE) and not options.preset:
            derivation.warnings.append(f"{calculus.name} has no rule for pure literals")
        self.scope = max(self.scope, wanted, key=SCOPES.index)
        if options.restart and not (emptying(calculus) and calculus.rule_for(Role.LEARNS)):
            raise InputError(
                f"{calculus.name} cannot empty its trail after learning; generic-cdcl and cdcl can"
            )
        if wanted != LEFT and calculus.branching:
            raise InputError(f"{calculus.name} splits only on atoms of the reduct; dpll-nb can decide others")
        if ATOMS in calculus.settings and SCOPES.index(self.state.scope) < SCOPES.index(wanted):
            raise InputError(f"to decide such atoms, the calculus must be {calculus.name}(atoms={wanted})")

    def choices(self) -> Iterator[Choice]:
        state, options, rule_for = self.state, self.options, self.derivation.calculus.rule_for
        unit, pure, decide = map(rule_for, (Role.PROPAGATES, Role.PURE, Role.DECIDES))
        # A rule that infers anything safe is used for units alone, as a solver does.
        pure = "" if pure == unit and not options.with_pure else pure
        is_leftmost = options.units == Options.units and not options.positive_units_first
        yield from self._simplification()
        while True:
            reduct = state.reduct
            if options.restart and (restart := due_restart(self.derivation)):
                yield Choice(restart)
            elif (false := reduct.first_empty()) is not None:
                length, note = len(self.derivation), self._pair(state.clauses[false])
                for step in self.after_conflict():
                    yield Choice(step, note)
                    note = None
                if len(self.derivation) == length:
                    return
            elif not reduct and not self._goes_on():
                yield Choice(Step(rule_for(Role.SATISFIES)))
            elif unit and (literal := reduct.first_unit() if is_leftmost else self._unit()):
                yield Choice(Step(unit, literal))
            elif pure and self.wants_pure and (literal := self._first(self.pure_literals())):
                yield Choice(Step(pure, literal))
            else:
                yield self.decision(decide, state.open_atoms(self.scope))

    def _simplification(self) -> Iterator[Choice]:
        state, rule_for = self.state, self.derivation.calculus.rule_for
        if (
            self.simplifies
            and self.options.simplify
            and not state.trail
            and rule_for(Role.DROPS_SUBSUMED, Role.FORGETS)
        ):
            for clause in (
                redundant(state) if self.options.subsume else filter(clashing_atom, state.formula())
            ):
                role = Role.DROPS_TAUTOLOGY if clashing_atom(clause) else Role.DROPS_SUBSUMED
                yield Choice(Step(rule_for(role, Role.FORGETS), clause))

    def _goes_on(self) -> bool:
        """Whether to decide although every clause is satisfied."""
        is_total = self.options.scope != LEFT or not self.derivation.calculus.rule_for(Role.SATISFIES)
        return is_total and any(self.state.open_atoms(self.scope))

    def _pair(self, false: Clause) -> Phrase | None:
        return (
            as_pair(self.state, false) if self.options.conflict_pair and self.state.analysed is None else None
        )

    def pure_literals(self) -> Iterator[Literal]:
        return self.state.reduct.pure()

    def _unit(self) -> Literal | None:
        if self.options.units == Options.units:
            return self._first(self.state.reduct.units())
        units = due_units(self.state, self.options.units)
        if self.options.units == "smallest":
            units.sort(reverse=not self.options.negative_first)
        return self._first(iter(units))

    def _first(self, literals: Iterator[Literal]) -> Literal | None:
        if self.options.positive_units_first:
            return min(literals, key=lambda literal: literal < 0, default=None)
        return next(literals, None)

    def after_conflict(self) -> Iterable[Step]:
        """The next steps where a clause is false. None if there is no way on."""
        state, calculus = self.state, self.derivation.calculus
        rule_for = calculus.rule_for
        if not state.level or rule_for(Role.CLOSES):
            return [Step(rule_for(Role.CLOSES, Role.REFUTES))]
        if rule_for(Role.BACKTRACKS) and not rule_for(Role.JUMPS):
            return [Step(rule_for(Role.BACKTRACKS))]
        last = self.derivation.branch.steps[-1]
        is_learned = (
            calculus.plays(last.rule, Role.LEARNS)
            and not calculus.plays(last.rule, Role.JUMPS)
            and last.argument in state.false_clauses()
        )
        is_learned = is_learned and bool(asserting_levels(state, last.argument))
        for clause in [last.argument] if is_learned else self.clauses_to_learn():
            if levels := asserting_levels(state, clause):
                if rule_for(Role.JUMPS):
                    return [Step(rule_for(Role.JUMPS), clause, levels[0])]
                if self.options.restart:
                    return [Step(rule_for(Role.LEARNS), clause)]
                asserted = max(clause, key=lambda literal: state.position[-literal])
                jump = [Step(rule_for(Role.CUTS), None, levels[0]), Step(rule_for(Role.PROPAGATES), asserted)]
                return jump if is_learned else [Step(rule_for(Role.LEARNS), clause), *jump]
        # Only steps taken by hand lead here: an INF without a reason, or a DEC in a conflict.
        if rule_for(Role.BACKTRACKS):
            return [Step(rule_for(Role.BACKTRACKS))]
        return [Step(rule_for(Role.CUTS), None, 0)] if rule_for(Role.CUTS) else []

    def clauses_to_learn(self) -> Iterator[Clause]:
        """The scheme's clause, then fallbacks for conflicts in which it asserts nothing."""
        state, scheme = self.state, self.options.scheme
        if scheme != Scheme():
            clause = scheme.clause(Conflict(ImplicationGraph(state, self.derivation.names)))
            if clause is not None:
                yield by_atom(clause)
        for false in state.false_clauses():
            yield first_asserting(state, false)
