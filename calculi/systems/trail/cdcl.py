"""CDCL with conflict analysis as steps, in the style of Tinelli and Barrett. A state is (M, F, K)."""

from collections.abc import Iterator

from calculi.kernel.calculus import SAT, UNSAT, Calculus, Effect, Task, rule
from calculi.kernel.kinds import CLAUSE, LEVEL, LITERAL
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Claim, Step
from calculi.logic.clauses import Clause, Literal
from calculi.logic.phrase import Phrase
from calculi.search.analysing_strategy import AnalysingStrategy
from calculi.states.analysing import (
    AnalysingState,
    Analysis,
    require_analysed,
    require_resolvent,
    require_search,
    resolvent_of,
    written_conflict,
)
from calculi.states.arguments import lost_clause, new_literal, written_level
from calculi.states.conditions import open_literals, require_member, require_open, standing
from calculi.states.learned import require_unit_at
from calculi.states.linear_resolution import Resolution, asserting_levels
from calculi.states.store import ALL
from calculi.systems.trail import dpll_tree


@rule(
    "Decide",
    LITERAL,
    role=Role.DECIDES,
    candidates=lambda state: open_literals(state, ALL),
    infer=new_literal,
)
def decide(state: AnalysingState, literal: Literal) -> Effect:
    """M  ⇝  M L^d    iff  there is no conflict clause, and L is unassigned and over the input's atoms"""
    require_search(state)
    return Effect(Phrase("{}.", require_open(state, literal, ALL)), lambda: state.decide(literal))


def _written_propagation(state: AnalysingState, step: Step, claim: Claim) -> Step:
    step = new_literal(state, step, claim)
    reason = dict(claim.own.marks).get(step.argument) if isinstance(claim.own, Analysis) else None
    usual = state.unit_clause(step.argument) if isinstance(reason, tuple) else None
    is_other = isinstance(reason, tuple) and usual is not None and set(reason) != set(state.clauses[usual])
    return step._replace(detail=reason) if step.detail is None and is_other else step


@rule(
    "Propagate",
    LITERAL,
    role=Role.PROPAGATES,
    by=CLAUSE,
    candidates=dpll_tree.unit.candidates,
    infer=_written_propagation,
)
def propagate(state: AnalysingState, literal: Literal, by: Clause | None) -> Effect:
    """M  ⇝  M L    iff  there is no conflict clause, L is unassigned, and M ⊨ ¬C for a clause C ∨ L"""
    require_search(state)
    return dpll_tree.unit.condition(state, literal, by)


@rule(
    "Conflict",
    CLAUSE,
    role=Role.CONFLICTS,
    candidates=lambda state: dict.fromkeys(state.false_clauses()),
    infer=written_conflict,
)
def conflict(state: AnalysingState, clause: Clause) -> Effect:
    """C becomes the conflict clause    iff  there is none, C is one of the clauses, and M ⊨ ¬C"""
    require_search(state)
    false = state.clauses[require_member(state, clause)]
    if not all(-literal in state.position for literal in false):
        raise Refusal("not-false", "it is not false: {}.", standing(state, false), clause=false)
    return Effect(Phrase("{} is false.", false), lambda: state.begin(false), false)


@rule("SAT", role=Role.SATISFIES)
def sat(state: AnalysingState) -> Effect:
    """M  ⇝  SAT    iff  there is no conflict clause, and M satisfies every clause"""
    require_search(state)
    if (id := next(state.reduct.ids(), None)) is not None:
        false = state.false_clause()
        reason, clause = (
            ("{} is not yet satisfied.", state.clauses[id]) if false is None else ("{} is false.", false)
        )
        raise Refusal("not-satisfied", reason, clause, clause=clause)
    return Effect(Phrase("Every clause is satisfied."), lambda: state.end(SAT))


def _resolutions(state: AnalysingState) -> list[Resolution]:
    """The latest literal first."""
    pivots = sorted((-literal for literal in state.analysed or ()), key=state.position.__getitem__)
    return [
        Resolution(x, state.clauses[id]) for x in pivots[::-1] for id in state.reasons(x) if state.present[id]
    ]


def _explanations(state: AnalysingState) -> Iterator[Step]:
    return (
        Step("Explain", resolvent_of(state.analysed or (), each), each.side) for each in _resolutions(state)
    )


@rule(
    "Explain",
    CLAUSE,
    role=Role.EXPLAINS,
    by=CLAUSE,
    optional=True,
    candidates=_explanations,
    infer=written_conflict,
)
def explain(state: AnalysingState, resolvent: Clause | None, by: Clause | None) -> Effect:
    """(M, F, L ∨ D)  ⇝  (M, F, D ∨ E)    iff  ¬L ∨ E ∈ F, and E was false before ¬L was set"""
    clause, steps = require_analysed(state), _resolutions(state)
    if by is not None:
        require_member(state, by)
        steps = [step for step in steps if set(step.side) == set(by)]
        if not steps:
            reason = "{} is the reason of no literal whose complement is in {}."
            raise Refusal("wrong-reason", reason, by, clause, clause=by)
    elif resolvent is None:
        raise Refusal("argument-missing", "it needs the resolvent, or the reason after 'by'.")
    elif not steps:
        raise Refusal("no-reason", "no literal of {} was made false by a clause of F.", clause, clause=clause)
    step, result = require_resolvent(state, steps, resolvent)
    why = Phrase("{} is the reason of {}.", step.side, step.pivot)
    return Effect(why, lambda: state.resolve(step, result), step.side)


@rule("Learn", CLAUSE, role=Role.LEARNS, optional=True, candidates=lambda _: [None])
def learn(state: AnalysingState, written: Clause | None) -> Effect:
    """(M, F, K)  ⇝  (M, F ∪ {K}, K)    iff  K ∉ F"""
    clause = require_analysed(state, written)
    if state.find(clause) is not None:
        raise Refusal("already-known", "{} is in F already.", clause, clause=clause)
    return Effect(Phrase("{} is not yet in F.", clause), lambda: state.learn(clause), clause)


def _backjumps(state: AnalysingState) -> Iterator[Step]:
    return (Step("Backjump", None, level) for level in asserting_levels(state, state.analysed or ()))


@rule(
    "Backjump", CLAUSE, role=Role.JUMPS, to=LEVEL, optional=True, candidates=_backjumps, infer=written_level
)
def backjump(state: AnalysingState, written: Clause | None, level: int | None) -> Effect:
    """(M, F, L ∨ D)  ⇝  (M up to level N, then L, F, no)    iff  level(D) ≤ N < level(L)"""
    clause = require_analysed(state, written)
    target = require_unit_at(state, clause, level)
    why = Phrase("{} is unit at level {}.", clause, str(target))
    return Effect(why, lambda: state.jump(target, clause, state.lemma(clause)), state.false_clause())


@rule("Fail", role=Role.REFUTES)
def fail(state: AnalysingState) -> Effect:
    """(M, F, K)  ⇝  UNSAT    iff  K is a clause, and M has no decision"""
    clause = require_analysed(state)
    if state.level:
        decision = state.decisions()[-1]
        raise Refusal("decision-left", "the trail holds the decision {}.", decision, literal=decision)
    return Effect(Phrase("{} is false with no decision.", clause), lambda: state.end(UNSAT), clause)


def require_learned(state: AnalysingState, clause: Clause) -> int:
    """C is a learned clause, and there is no conflict clause. Returns the id of its last copy."""
    require_search(state)
    first = require_member(state, clause)
    id = max(id for id in state.ids() if set(state.clauses[id]) == set(state.clauses[first]))
    if id < len(state.input.clauses):
        raise Refusal("not-learned", "{} is a clause of the input.", clause, clause=clause)
    return id


@rule("Forget", CLAUSE, role=Role.FORGETS, candidates=AnalysingState.learned, infer=lost_clause)
def forget(state: AnalysingState, clause: Clause) -> Effect:
    """(M, F ∪ {C}, no)  ⇝  (M, F, no)    iff  C was learned"""
    id = require_learned(state, clause)
    return Effect(Phrase("It was learned."), lambda: state.remove(id), clause)


@rule("Restart", role=Role.RESTARTS)
def restart(state: AnalysingState) -> Effect:
    """(M, F, no)  ⇝  (M up to level 0, F, no)"""
    require_search(state)
    return Effect(Phrase("The search may go back to level 0."), lambda: state.keep(state.length_at(0)))


CDCL = Calculus(
    "cdcl",
    "CDCL with conflict analysis as steps",
    AnalysingState,
    [sat, fail.also_called("UNSAT"), conflict, backjump, learn, explain, propagate, decide, forget, restart],
    strategy=AnalysingStrategy,
    task=Task(
        "Decide whether F is satisfiable by a run of CDCL.",
        (
            "Conflict takes a false clause, and each Explain resolves it with the reason of one literal.",
            "Backjump goes to a level, and sets the literal that is left. Fail needs a conflict "
            "clause and no decision.",
        ),
    ),
)
