"""Finds clauses that other clauses subsume."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from calculi.logic.clauses import Clause, clashing_atom
from calculi.states.trail import TrailState


def distinct_clauses(state: TrailState) -> list[Clause]:
    return [state.clauses[id] for id in state.ids() if state.find(state.clauses[id]) == id]


def subsumer(state: TrailState, id: int) -> Clause | None:
    """Another entry of F that is a subset of this one."""
    empty = state.find(())
    if empty is not None and (empty != id or state.formula().count(()) > 1):
        return ()
    literals = set(state.clauses[id])
    for literal in state.clauses[id]:
        for other in state.holding(literal):
            if other != id and literals.issuperset(state.clauses[other]):
                return state.clauses[other]
    return None


def redundant(state: TrailState) -> Iterator[Clause]:
    """Tautologies and subsumed clauses, leftmost first, for a caller who removes each before the next."""
    # Listing a clause under its rarest literal alone keeps a literal that is everywhere from costing n².
    ids = list(state.ids())
    frequency = Counter(literal for id in ids for literal in state.clauses[id])
    listed_under = defaultdict(list)
    for id in ids:
        listed_under[min(state.clauses[id], key=frequency.__getitem__, default=0)].append(id)
    for id in ids:
        clause = state.clauses[id]
        literals = set(clause)
        if clashing_atom(clause) or any(
            other != id and state.present[other] and literals.issuperset(state.clauses[other])
            for literal in (0, *clause)
            for other in listed_under.get(literal, ())
        ):
            yield clause
