"""DPLL with conflict-directed backtracking and learning: CDBL takes the place of NB."""

from collections.abc import Iterator

from calculi.kernel.calculus import Calculus, Effect, Task, rule
from calculi.kernel.kinds import CLAUSE, LEVEL
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Claim, Step
from calculi.logic.clauses import Clause, Literal
from calculi.logic.phrase import Phrase, listed
from calculi.systems.dpll_nb import decide, require_conflict_after_decision, unsat_beside
from calculi.systems.dpll_tree import pure, subs, taut, unit
from calculi.systems.inference import new_clause
from calculi.systems.linear_resolution import (
    Search,
    antecedents,
    asserting_levels,
    find_chain,
    resolve_latest_first,
)
from calculi.systems.semantic_tree import sat
from calculi.systems.slips import as_written
from calculi.systems.trail import TrailState


def usual_resolvents(state: TrailState) -> Iterator[Clause]:
    """What resolving the latest literal first gives from each false clause."""
    seen = set()
    for false in state.false_clauses():
        for clause in resolve_latest_first(state, false, lambda *_: False)[0].resolvents():
            if frozenset(clause) not in seen:
                seen.add(frozenset(clause))
                yield clause


def _usual_steps(state: TrailState) -> Iterator[Step]:
    for clause in usual_resolvents(state):
        yield from (Step("CDBL", clause, level) for level in asserting_levels(state, clause))


def _from_state(state: TrailState, step: Step, claim: Claim) -> Step:
    step = new_clause(state, step, claim)
    if claim.trail is None or not claim.trail.literals:
        return step
    *kept, asserted = claim.trail.literals
    # The level goes by the literals, so that a slip in a mark is reported as that.
    level = sum(literal in state.position and state.is_decision(literal) for literal in kept)
    if step.detail is None:
        step = step._replace(detail=level)
    if step.argument is None:
        step = step._replace(argument=_clause_asserting(state, asserted, step.detail))
    return step


def _clause_asserting(state: TrailState, literal: Literal, level: int) -> Clause:
    """The clause that is meant when only the trail after the backjump is given."""
    require_conflict_after_decision(state)
    if -literal in state.position:
        search = Search(state, {-literal}, spare=state.trail[: state.length_at(level)])
        for chain in filter(None, map(search.chain, state.false_clauses())):
            return list(chain.resolvents())[-1]
    raise Refusal(
        "not-derivable",
        "no derivable clause is the unit {} at level {}.",
        (literal,),
        str(level),
        literal=literal,
    )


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
        raise _not_derivable(state, learned)
    target = _require_unit_at(state, learned, level)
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


def _require_unit_at(state: TrailState, clause: Clause, level: int | None) -> int:
    """D|I = [L'] for the I that ends with this level, or with the lowest level that will do."""
    levels = asserting_levels(state, clause)
    if levels and (level is None or level in levels):
        return levels[0] if level is None else level
    if not clause:
        raise Refusal("not-asserting", "the empty clause is unit after no backjump.", clause=clause)
    if levels.stop == 0:
        raise Refusal(
            "not-asserting", "{} is false at level 0, so it is unit after no backjump.", clause, clause=clause
        )
    latest = sorted((-literal for literal in clause), key=state.position.__getitem__)
    if not levels:
        sharing = [literal for literal in latest if state.level_of(literal) == levels.stop]
        raise Refusal(
            "not-asserting",
            "{} share level {}, so {} is unit after no backjump.",
            listed(sharing),
            str(levels.stop),
            clause,
            clause=clause,
        )
    legal = Phrase("It is unit at level {}.", listed(map(str, levels), word="or"))
    if level is not None and level < levels.start:
        raise Refusal(
            "jump-too-far",
            "{} is unassigned at level {}, so {} is not unit there. {}",
            latest[-2],
            str(level),
            clause,
            legal,
            clause=clause,
            literal=latest[-2],
        )
    raise Refusal(
        "jump-to-conflict-level",
        "a jump to level {} keeps {}, so {} is still false. {}",
        str(level),
        latest[-1],
        clause,
        legal,
        clause=clause,
        literal=latest[-1],
    )


def _not_derivable(state: TrailState, clause: Clause) -> Refusal:
    complements = tuple(-literal for literal in clause)
    if clause and all(literal in state.position for literal in clause):
        return Refusal(
            "signs-flipped",
            "these literals are true on the trail. A learned clause holds their complements: {}.",
            complements,
            clause=complements,
        )
    for literal in clause:
        if -literal not in state.position:
            value = "true" if literal in state.position else "unassigned"
            return Refusal(
                "not-derivable",
                "{} is {}, but resolution from a false clause gives only false literals.",
                literal,
                value,
                literal=literal,
            )
    search = Search(state, set(complements))
    starts = state.false_clauses()
    start = min(starts, key=lambda false: sum(not search.is_fine(-literal) for literal in false))
    origin = Phrase("resolution from the conflict clause {}", start)
    stuck = next((-literal for literal in start if not search.is_fine(-literal)), None)
    if stuck is not None:
        while reasons := state.reasons(stuck):
            stuck = next(
                other for other in antecedents(stuck, state.clauses[reasons[0]]) if not search.is_fine(other)
            )
        return Refusal(
            "not-derivable",
            "{} leaves {} in the clause, because {} has no reason to resolve with.",
            origin,
            -stuck,
            stuck,
            clause=start,
            literal=-stuck,
        )
    reached = _reachable(state, start)
    for literal in clause:
        if -literal not in reached:
            return Refusal(
                "not-derivable", "{} never brings in {}.", origin, literal, clause=start, literal=literal
            )
    near = resolve_latest_first(state, start, lambda literal, _: -literal in clause)[1]
    lacking = next((literal for literal in clause if literal not in near), clause[0])
    return Refusal(
        "not-derivable",
        "{} cannot bring in {} and end with exactly the other literals.",
        origin,
        lacking,
        clause=start,
        literal=lacking,
    )


def _reachable(state: TrailState, start: Clause) -> set[Literal]:
    reached = {-literal for literal in start}
    for literal in reversed(state.trail):
        if literal in reached:
            reached.update(
                other for id in state.reasons(literal) for other in antecedents(literal, state.clauses[id])
            )
    return reached


DPLL_CDBL = Calculus(
    "dpll-cdbl",
    "DPLL with conflict-directed backtracking and learning",
    TrailState,
    [sat, unsat_beside("CDBL"), cdbl, taut, subs, unit, pure, decide],
    task=Task(
        "Decide whether F is satisfiable by DPLL with clause learning.",
        (
            "CDBL answers a conflict in one step: it learns the clause, jumps back, and sets the literal "
            "that is left.",
        ),
    ),
    as_written=as_written,
)
