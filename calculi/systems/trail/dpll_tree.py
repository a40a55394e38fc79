"""DPLL as a semantic tree: adds TAUT, SUBS, UNIT and PURE."""

from calculi.kernel.calculus import Calculus, Effect, Task, rule
from calculi.kernel.kinds import CLAUSE, LITERAL
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.logic.clauses import Clause, Literal, clashing_atom
from calculi.logic.phrase import Phrase
from calculi.search.trail_strategy import TrailStrategy
from calculi.states.arguments import lost_clause, new_literal
from calculi.states.conditions import (
    because_unit,
    no_unit,
    require_member,
    require_occurrence,
    require_reason,
)
from calculi.states.subsumption import distinct_clauses, subsumer
from calculi.states.trail import TrailState
from calculi.systems.trail.semantic_tree import conf, sat, split


@rule("TAUT", CLAUSE, role=Role.DROPS_TAUTOLOGY, candidates=distinct_clauses, infer=lost_clause)
def taut(state: TrailState, clause: Clause) -> Effect:
    """F, C :: J  ⇝  F :: J    iff  C holds a complementary pair"""
    id = require_member(state, clause)
    atom = clashing_atom(clause)
    if atom is None:
        raise Refusal(
            "not-a-tautology", "{} holds no literal together with its complement.", clause, clause=clause
        )
    return Effect(Phrase("It holds both {} and {}.", atom, -atom), lambda: state.remove(id), clause)


@rule("SUBS", CLAUSE, role=Role.DROPS_SUBSUMED, candidates=distinct_clauses, infer=lost_clause)
def subs(state: TrailState, clause: Clause) -> Effect:
    """F, C :: J  ⇝  F :: J    iff  C' ⊆ C for some C' ∈ F"""
    id = require_member(state, clause)
    subset = subsumer(state, id)
    if subset is None:
        others = map(state.clauses.__getitem__, state.holding(clause[0]) if clause else state.ids())
        larger = next(
            (other for other in filter(set(clause).issubset, others) if len(other) > len(clause)), None
        )
        hint = (
            "" if larger is None else Phrase(" It subsumes {}, and that is the clause that may go.", larger)
        )
        raise Refusal("not-subsumed", "no other clause is a subset of {}.{}", clause, hint, clause=clause)
    return Effect(Phrase("{} is a subset of it.", subset), lambda: state.remove(id), subset)


@rule(
    "UNIT",
    LITERAL,
    role=Role.PROPAGATES,
    by=CLAUSE,
    candidates=lambda state: dict.fromkeys(state.reduct.units()),
    infer=new_literal,
)
def unit(state: TrailState, literal: Literal, by: Clause | None) -> Effect:
    """F :: J  ⇝  F :: J, L    iff  [L] ∈ F|J"""
    id = state.unit_clause(literal) if by is None else require_reason(state, literal, by)
    if id is None:
        raise no_unit(state, literal)
    reason = state.clauses[id]
    return Effect(because_unit(reason, literal), lambda: state.assign(literal, id), reason)


@rule("PURE", LITERAL, role=Role.PURE, candidates=lambda state: state.reduct.pure(), infer=new_literal)
def pure(state: TrailState, literal: Literal) -> Effect:
    """F :: J  ⇝  F :: J, L    iff  L occurs in F|J and -L does not"""
    require_occurrence(state, literal)
    if state.reduct.occurs(-literal):
        clause = state.clauses[next(state.reduct.holding(-literal))]
        found = Phrase("{} occurs in {}, which is not yet satisfied.", -literal, clause)
        if state.reduct.occurs(literal):
            raise Refusal("not-pure", "{}", found, clause=clause, literal=-literal)
        raise Refusal(
            "wrong-sign", "{} The pure literal is {}.", found, -literal, clause=clause, literal=-literal
        )
    return Effect(
        Phrase("{} occurs in the reduct and {} does not.", literal, -literal), lambda: state.assign(literal)
    )


DPLL_TREE = Calculus(
    "dpll-tree",
    "DPLL as a semantic tree",
    TrailState,
    [sat, conf.also_called("CONFLICT"), taut, subs, unit, pure, split],
    strategy=TrailStrategy,
    task=Task("Decide whether F is satisfiable by building a DPLL tree."),
)
