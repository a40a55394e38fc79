"""DPLL with conflict-directed backtracking and learning: CDBL takes the place of NB."""

from collections.abc import Iterator

from calculi.kernel.calculus import Calculus, Effect, Task, rule
from calculi.kernel.kinds import CLAUSE, LEVEL
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Claim, Step
from calculi.logic.clauses import Clause
from calculi.logic.phrase import Phrase, listed
from calculi.search.trail_strategy import TrailStrategy
from calculi.states.arguments import new_clause, written_level
from calculi.states.learned import not_derivable, require_unit_at
from calculi.states.linear_resolution import (
    asserting_clause,
    asserting_levels,
    find_chain,
    usual_resolvents,
)
from calculi.states.trail import ATOMS, TrailState
from calculi.systems.trail.dpll_nb import decide, require_conflict_after_decision, unsat_beside
from calculi.systems.trail.dpll_tree import pure, subs, taut, unit
from calculi.systems.trail.semantic_tree import sat


def _usual_steps(state: TrailState) -> Iterator[Step]:
    for clause in usual_resolvents(state):
        yield from (Step("CDBL", clause, level) for level in asserting_levels(state, clause))


def _from_state(state: TrailState, step: Step, claim: Claim) -> Step:
    step = new_clause(state, step, claim)
    if claim.trail is None or not claim.trail.literals:
        return step
    step, literal = written_level(state, step, claim), claim.trail.literals[-1]
    if step.argument is not None:
        return step
    require_conflict_after_decision(state)
    clause = asserting_clause(state, literal, step.detail)
    if clause is None:
        reason = "no derivable clause is the unit {} at level {}."
        raise Refusal("not-derivable", reason, (literal,), str(step.detail), literal=literal)
    return step._replace(argument=clause)


@rule(
    "CDBL",
    CLAUSE,
    role=(Role.LEARNS, Role.JUMPS),
    to=LEVEL,
    candidates=_usual_steps,
    lists_all=False,
    infer=_from_state,
)
def cdbl(state: TrailState, learned: Clause, level: int | None) -> Effect:
    """F :: I, L*, I'  ⇝  F, D :: I, L'    iff  some C ∈ F is false, linear resolution
    with relevant side clauses leads from C to D, and D|I = [L']
    """
    require_conflict_after_decision(state)
    chain = find_chain(state, learned)
    if chain is None:
        raise not_derivable(state, learned)
    target = require_unit_at(state, learned, level)
    asserted = max(learned, key=lambda literal: state.position[-literal])

    def backjump() -> None:
        state.keep(state.length_at(target))
        state.assign(asserted, state.add(learned))

    how = Phrase("{} is false", chain.start)
    if chain.steps:
        sides = listed((step.side for step in chain.steps), most=5)
        how = Phrase("{}; resolving with {} gives {}", how, sides, learned)
    return Effect(
        Phrase("{}. At level {} it leaves only {}.", how, str(target), asserted), backjump, chain.start
    )


DPLL_CDBL = Calculus(
    "dpll-cdbl",
    "DPLL with conflict-directed backtracking and learning",
    TrailState,
    [sat, unsat_beside("CDBL"), cdbl, taut, subs, unit, pure, decide],
    strategy=TrailStrategy,
    settings=[ATOMS],
    task=Task(
        "Decide whether F is satisfiable by DPLL with clause learning.",
        (
            "CDBL answers a conflict in one step: it learns the clause, jumps back, and sets the literal "
            "that is left.",
        ),
    ),
)
