"""DPLL with naive backtracking: DECIDE, NB and UNSAT take the place of SPLIT and CONF."""

from calculi.kernel.calculus import UNSAT, Calculus, Effect, Rule, Task, rule
from calculi.kernel.kinds import LITERAL
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.logic.clauses import Clause, Literal
from calculi.logic.phrase import Phrase
from calculi.search.trail_strategy import TrailStrategy
from calculi.states.arguments import new_literal
from calculi.states.conditions import open_literals, require_conflict, require_no_conflict, require_open
from calculi.states.trail import ATOMS, TrailState
from calculi.systems.trail.dpll_tree import pure, subs, taut, unit
from calculi.systems.trail.semantic_tree import sat


@rule(
    "DECIDE",
    LITERAL,
    role=Role.DECIDES,
    candidates=lambda state: open_literals(state, state.scope),
    infer=new_literal,
)
def decide(state: TrailState, literal: Literal) -> Effect:
    """F :: J  ⇝  F :: J, L*    iff  [] ∉ F|J and the atom of L occurs in F|J"""
    require_no_conflict(state, "DECIDE")
    why = require_open(state, literal, state.scope)
    return Effect(Phrase("No clause is false, and {}.", why), lambda: state.decide(literal))


def unsat_beside(backtracking: str) -> Rule:
    """UNSAT, for a calculus whose rule of that name answers the other conflicts."""

    @rule("UNSAT", role=Role.REFUTES)
    def unsat(state: TrailState) -> Effect:
        """F :: J  ⇝  UNSAT    iff  [] ∈ F|J and J has no decision"""
        false = require_conflict(state)
        if state.level:
            decision = state.decisions()[-1]
            reason = "the trail holds the decision {}, so {} applies and UNSAT does not."
            raise Refusal("decision-left", reason, decision, backtracking, literal=decision)
        return Effect(Phrase("{} is false, and no decision is left.", false), lambda: state.end(UNSAT), false)

    return unsat


def require_conflict_after_decision(state: TrailState) -> Clause:
    false = require_conflict(state)
    if not state.level:
        raise Refusal(
            "no-decision", "{} is false with no decision on the trail, so UNSAT applies.", false, clause=false
        )
    return false


@rule("NB", role=Role.BACKTRACKS)
def naive_backtracking(state: TrailState) -> Effect:
    """F :: I, L*, P  ⇝  F :: I, -L    iff  [] ∈ F|I,L*,P and P has no decision"""
    false = require_conflict_after_decision(state)
    start = state.starts[-1]
    decision = state.trail[start]

    def flip() -> None:
        state.keep(start)
        state.assign(-decision)

    return Effect(Phrase("{} is false, so the last decision {} is flipped.", false, decision), flip, false)


DPLL_NB = Calculus(
    "dpll-nb",
    "DPLL with naive backtracking",
    TrailState,
    [sat, unsat_beside("NB"), naive_backtracking, taut, subs, unit, pure, decide],
    strategy=TrailStrategy,
    settings=[ATOMS],
    task=Task(
        "Decide whether F is satisfiable by DPLL with naive backtracking.",
        ("NB answers a conflict: it undoes the last decision and sets its complement.",),
    ),
)
