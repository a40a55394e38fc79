"""Decision heuristics. Each names the best literals of the given atoms."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from calculi.logic.clauses import Literal
from calculi.logic.phrase import Phrase, joined
from calculi.states.trail import TrailState

Pick = tuple[list[Literal], Phrase | None]
"""The literals that tie for first place, smaller atoms and `sign` first, and the figures behind that."""
Heuristic = Callable[[TrailState, Iterator[Literal], int], Pick]

HALVE_EVERY = 4
_SHOWN = 24


def smallest(state: TrailState, atoms: Iterator[Literal], sign: int) -> Pick:
    return list(_literals([next(atoms)], sign)), None


def most_frequent(state: TrailState, atoms: Iterator[Literal], sign: int) -> Pick:
    counts = Counter(abs(literal) for clause in state.remaining().clauses for literal in clause)
    scores = {atom: counts[atom] for atom in atoms}
    return list(_literals(_best(scores), sign)), figures("Occurrences", scores)


def most_propagations(state: TrailState, atoms: Iterator[Literal], sign: int) -> Pick:
    scores = {literal: _propagations(state, literal) for literal in _literals(list(atoms), sign)}
    return _best(scores), figures("Propagations", scores)


def _propagations(state: TrailState, literal: Literal) -> int:
    """How many unit steps follow the literal before none is left or a clause is false."""
    start = len(state.trail)
    state.assign(literal)
    while state.false_clause() is None and (unit := next(state.reduct.units(), None)):
        state.assign(unit)
    count = len(state.trail) - start - 1
    state.keep(start)
    return count


def jeroslow_wang(state: TrailState, atoms: Iterator[Literal], sign: int) -> Pick:
    """The largest sum of 2^-length over the clauses that hold the literal."""
    clauses = state.remaining().clauses
    longest = max(map(len, clauses), default=0)
    weights: Counter[Literal] = Counter()
    for clause in clauses:
        weight = 1 << (longest - len(clause))
        for literal in clause:
            weights[literal] += weight
    scores = {literal: weights[literal] for literal in _literals(atoms, sign)}
    whole = 1 << longest
    show = (lambda weight: f"{weight}/{whole}") if longest <= 10 else (lambda weight: f"{weight / whole:.4g}")
    return _best(scores), figures("Jeroslow-Wang weights", scores, show)


def vsids(state: TrailState, atoms: Iterator[Literal], sign: int, halve_every: int = HALVE_EVERY) -> Pick:
    """An atom gains 1 for each clause that holds it. After so many learned clauses all scores are halved."""
    given = len(state.input.clauses)
    scores: defaultdict[Literal, float] = defaultdict(float)
    for id, clause in enumerate(state.clauses, 1):
        # Scaled by the halvings that are still to come, which spares a pass over all atoms for each.
        to_come = (len(state.clauses) - given) // halve_every - max(id - given - 1, 0) // halve_every
        for literal in clause:
            scores[abs(literal)] += 0.5**to_come
    own = {atom: scores[atom] for atom in atoms}
    return list(_literals(_best(own), sign)), figures("VSIDS scores", own, "{:g}".format)


def _best(scores: Mapping[Literal, float]) -> list[Literal]:
    highest = max(scores.values())
    return [literal for literal, score in scores.items() if score == highest]


def _literals(atoms: Iterable[Literal], sign: int) -> Iterator[Literal]:
    return (literal for atom in atoms for literal in (sign * atom, -sign * atom))


def figures(
    title: str, scores: Mapping[Literal, float], show: Callable[[Any], str] = str, best: str = "highest"
) -> Phrase:
    """The scores in words. Of many, only the highest or the lowest are shown."""
    shown = list(scores)
    if len(shown) > _SHOWN:
        shown = sorted(shown, key=scores.__getitem__, reverse=best == "highest")[: _SHOWN // 3]
        title += f" (the {best})"
    return Phrase(
        "{}: {}.", title, joined(Phrase("{} {}", literal, show(scores[literal])) for literal in shown)
    )


HEURISTICS: dict[str, Heuristic] = {
    "smallest": smallest,
    "most-frequent": most_frequent,
    "most-propagations": most_propagations,
    "jeroslow-wang": jeroslow_wang,
    "vsids": vsids,
}


def heuristic_named(name: str, halve_every: int = HALVE_EVERY) -> Heuristic:
    return partial(vsids, halve_every=halve_every) if HEURISTICS[name] is vsids else HEURISTICS[name]
