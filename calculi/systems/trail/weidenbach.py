"""Weidenbach's CDCL, as Fleury's thesis states it. A state is (M; N; U; k; D)."""

from collections.abc import Iterator

from calculi.analysis.learning import Scheme
from calculi.kernel.calculus import UNSAT, Calculus, Effect, Task, Written, rule
from calculi.kernel.kinds import CLAUSE, LEVEL, LITERAL
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Claim, Step
from calculi.logic.clauses import Clause, Literal
from calculi.logic.phrase import Annotated, Phrase, Piece, Symbol
from calculi.search.analysing_strategy import AnalysingStrategy
from calculi.states.analysing import (
    AnalysingState,
    Analysis,
    braced,
    require_analysed,
    require_resolvent,
    require_search,
    resolvent_of,
    tupled,
    written_conflict,
)
from calculi.states.arguments import written_level
from calculi.states.claims import surplus
from calculi.states.learned import require_unit_at
from calculi.states.linear_resolution import Resolution
from calculi.systems.trail.cdcl import conflict, decide, propagate, require_learned, sat


class State(AnalysingState):
    letter = "D"

    @property
    def outcome(self) -> str | None:
        return UNSAT if self.analysed == () else self.ended

    def notation(self, most: int | None = None) -> Phrase:
        shown, learned = self.prefix(self.length, most), self.shown_learned(most)
        trail = Annotated(shown.literals, tuple(map(self._mark, shown.literals)), shown.omitted)
        clause: Piece = self.analysed or (Symbol("⊤", "top") if self.analysed is None else Symbol("⊥", "[]"))
        parts = (
            trail if self.length else Symbol("ε", "()"),
            Symbol("N"),
            braced(learned) if learned else Symbol("∅", "{}"),
        )
        return tupled([*parts, str(self.level), clause], "; ")

    def _mark(self, literal: Literal) -> str | Clause | None:
        if self.is_decision(literal):
            return str(self.level_of(literal))
        id = self.reason(literal)
        return None if id is None else self.clauses[id]

    def pop_to(self, literal: Literal) -> None:
        self.popped = len(self.trail) - self.position[literal]

    def as_written(self, written: Written) -> Effect | None:
        effect = super().as_written(written)
        if effect is None or written.legal or written.claim.trail or Role.EXPLAINS not in written.roles:
            return effect

        def resolve() -> None:
            effect.perform()
            for top in self.trail[self.length - 1 : self.length]:
                if self.analysed is not None and -top not in self.analysed and not self.is_decision(top):
                    self.pop_to(top)

        return effect._replace(perform=resolve)


def _require_top(state: State) -> Resolution:
    """D is a clause, and the top literal is propagated. Returns it with its reason."""
    require_analysed(state)
    top = state.trail[state.length - 1]
    if state.is_decision(top) or (id := state.reason(top)) is None:
        raise Refusal("top-is-decision", "the top literal {} is a decision.", top, literal=top)
    return Resolution(top, state.clauses[id])


def _level(state: State, clause: Clause) -> int:
    return max((state.level_of(-literal) for literal in clause), default=0)


@rule("Skip", LITERAL, role=Role.POPS, optional=True, candidates=lambda _: [None])
def skip(state: State, written: Literal | None) -> Effect:
    """(M L^C; N; U; k; D)  ⇝  (M; N; U; k; D)    iff  D is a clause, and ¬L is not in D"""
    clause, top = require_analysed(state), _require_top(state).pivot
    if written not in (None, top):
        raise Refusal("not-on-top", "the top literal is {}.", top, literal=top)
    if -top in clause:
        raise Refusal(
            "needed-literal", "the top literal is {}, and {} is in {}.", top, -top, clause, literal=top
        )
    return Effect(Phrase("{} is not in {}.", -top, clause), lambda: state.pop_to(top))


def _resolvents(state: State) -> Iterator[Clause]:
    if state.analysed and (id := state.reason(top := state.trail[state.length - 1])) is not None:
        yield resolvent_of(state.analysed, Resolution(top, state.clauses[id]))


@rule(
    "Resolve",
    CLAUSE,
    role=Role.EXPLAINS,
    by=CLAUSE,
    optional=True,
    candidates=_resolvents,
    infer=written_conflict,
)
def resolve(state: State, resolvent: Clause | None, by: Clause | None) -> Effect:
    """(M L^(C ∨ L); N; U; k; D ∨ ¬L)  ⇝  (M; N; U; k; D ∨ C)    iff  D has level k"""
    clause, step = require_analysed(state), _require_top(state)
    top, rest = step.pivot, tuple(literal for literal in clause if literal != -step.pivot)
    if rest == clause:
        reason = "the top literal is {}, and {} is not in {}, so Skip applies."
        raise Refusal("not-on-top", reason, top, -top, clause, literal=top)
    if _level(state, rest) != state.level:
        reason = "{} is the only literal of level {} in {}, so Backtrack applies."
        raise Refusal("past-the-uip", reason, -top, str(state.level), clause, clause=clause)
    if by is not None and set(by) != set(step.side):
        raise Refusal("wrong-reason", "the reason of {} is {}.", top, step.side, clause=step.side)
    if resolvent is None and by is None:
        raise Refusal("argument-missing", "it needs the resolvent, or the reason after 'by'.")
    result = require_resolvent(state, [step], resolvent)[1]

    def perform() -> None:
        state.resolve(step, result)
        state.pop_to(top)

    return Effect(Phrase("{} is the reason of the top literal {}.", step.side, top), perform, step.side)


@rule(
    "Backtrack",
    CLAUSE,
    role=(Role.LEARNS, Role.JUMPS),
    to=LEVEL,
    optional=True,
    candidates=lambda _: [None],
    infer=written_level,
)
def backtrack(state: State, written: Clause | None, level: int | None) -> Effect:
    """(M; N; U; k; D ∨ L)  ⇝  (M up to level i, then L^(D ∨ L); N; U ∪ {D ∨ L}; i; ⊤)
    iff  L has level k, and D has level i < k
    """
    clause = require_analysed(state, written)
    target = require_unit_at(state, clause, None)
    if _level(state, clause) != state.level:
        reason = "{} has no literal of the current level {}."
        raise Refusal("not-asserting", reason, clause, str(state.level), clause=clause)
    if level not in (None, target):
        reason = "it goes to the level of the rest of {}, which is {}."
        raise Refusal("wrong-level", reason, clause, str(target), clause=clause)

    def perform() -> None:
        is_new = set(clause) not in map(set, state.learned())
        state.jump(target, clause, state.add(clause) if is_new else state.lemma(clause))

    return Effect(Phrase("{} is unit at level {}.", clause, str(target)), perform, state.false_clause())


def _forgotten(state: State, step: Step, claim: Claim) -> Step:
    written = claim.own.learned if isinstance(claim.own, Analysis) else None
    lost = () if written is None or step.argument is not None else surplus(state.learned(), written)
    return step._replace(argument=lost[-1]) if lost else step


@rule("Forget", CLAUSE, role=Role.FORGETS, candidates=State.learned, infer=_forgotten)
def forget(state: State, clause: Clause) -> Effect:
    """(M; N; U ∪ {C}; k; ⊤)  ⇝  (M; N; U; k; ⊤)    iff  C is no reason on M"""
    id = require_learned(state, clause)
    for literal in (x for x in clause if x in state.position):
        if (reason := state.reason(literal)) is not None and set(state.clauses[reason]) == set(clause):
            raise Refusal("is-a-reason", "it is the reason of {} on the trail.", literal, literal=literal)
    return Effect(Phrase("It was learned, and is no reason."), lambda: state.remove(id), clause)


@rule("Restart", role=Role.RESTARTS)
def restart(state: State) -> Effect:
    """(M; N; U; k; ⊤)  ⇝  (ε; N; U; 0; ⊤)    iff  M is no model of N"""
    require_search(state)
    if not state.reduct:
        raise Refusal("is-a-model", "the trail is a model of N, so SAT applies.")
    return Effect(Phrase("The trail is no model yet."), lambda: state.keep(0))


class SkipAndResolve(AnalysingStrategy):
    def analysis(self, clause: Clause) -> Iterator[Step]:
        """The rules leave no choice, and stop at the first UIP."""
        if self.options.scheme != Scheme() and _STOPS not in self.derivation.warnings:
            self.derivation.warnings.append(_STOPS)
        return self.first_legal(Role.JUMPS, Role.EXPLAINS, Role.POPS)


_STOPS = "weidenbach-cdcl resolves up to the first UIP and no further, so the learning scheme has no effect"

WEIDENBACH_CDCL = Calculus(
    "weidenbach-cdcl",
    "Weidenbach's CDCL",
    State,
    [sat, conflict, backtrack.also_called("Backjump"), resolve, skip, propagate, decide, forget, restart],
    strategy=SkipAndResolve,
    task=Task(
        "Decide whether F is satisfiable by a run of Weidenbach's CDCL, with F as N.",
        (
            "Conflict takes a false clause. Skip and Resolve then pop the trail, one literal a step.",
            "Resolve names its resolvent. Once the clause has just one literal of the current level above 0, "
            "Backtrack learns it, jumps back and sets that literal.",
            "The run ends with SAT, or when Resolve gives the empty clause.",
        ),
        sample="<[-a,b], [-a,c], [-a,-b], [a,c]>",
    ),
)
