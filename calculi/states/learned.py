"""Why a clause cannot be learned from a conflict, or does not allow a jump."""

from calculi.kernel.refusal import Refusal
from calculi.logic.clauses import Clause, Literal
from calculi.logic.phrase import Phrase, listed
from calculi.states.linear_resolution import (
    Search,
    antecedents,
    asserting_levels,
    resolve_latest_first,
)
from calculi.states.trail import TrailState


def require_unit_at(state: TrailState, clause: Clause, level: int | None) -> int:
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


def not_derivable(state: TrailState, clause: Clause) -> Refusal:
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
