"""Linear resolution from a false clause with relevant side clauses: which clauses does it reach?

Every resolvent is false, so it is a set of trail literals, and a step replaces one of them by the
antecedents of one of its reasons. A literal may be resolved again after it has come back, and by
another reason. So count how often each literal arrives: a literal of the goal keeps one arrival, and
every other arrival is resolved. Resolving the earliest literal first never merges two arrivals, so
any such count can be realised, and the order of the pivots drops out. What remains is the choice of
reasons, which is NP-hard in general, so it is searched under a limit.
"""

import heapq
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations_with_replacement
from typing import NamedTuple

from calculi.logic.clauses import Clause, Literal, by_atom
from calculi.logic.errors import WorkLimitError
from calculi.states.trail import TrailState

SEARCH_LIMIT = 2_000_000
"""How many literals the search for reasons may look at."""

_Arrivals = dict[Literal, int]
_Plan = Counter[tuple[Literal, Clause]]


class Resolution(NamedTuple):
    """One step: `pivot` is the trail literal that `side` is a reason for."""

    pivot: Literal
    side: Clause


class Chain(NamedTuple):
    start: Clause
    steps: tuple[Resolution, ...]

    def resolvents(self) -> Iterator[Clause]:
        """The start, then the clause after each step."""
        yield self.start
        clause = set(self.start)
        for pivot, side in self.steps:
            clause = clause.union(side) - {pivot, -pivot}
            yield by_atom(clause)


def antecedents(literal: Literal, reason: Clause) -> list[Literal]:
    return [-other for other in reason if other != literal]


def resolve_latest_first(
    state: TrailState, start: Clause, stays: Callable[[Literal, int], bool]
) -> tuple[Chain, Clause]:
    """Resolves by the reasons that the steps used, and returns the chain with its last clause.

    `stays(literal, position of the next latest one)` spares a trail literal, as does a missing reason.
    """
    position = state.position
    seen = set(start)
    heap = sorted(-position[-literal] for literal in seen)
    steps, kept = [], []
    while heap:
        literal = state.trail[-heapq.heappop(heap)]
        id = None if stays(literal, -heap[0] if heap else -1) else state.reason(literal)
        if id is None:
            kept.append(-literal)
            continue
        steps.append(Resolution(literal, side := state.clauses[id]))
        for other in side:
            if other not in seen and other != literal:
                seen.add(other)
                heapq.heappush(heap, -position[-other])
    return Chain(start, tuple(steps)), by_atom(kept)


def first_asserting(state: TrailState, start: Clause) -> Clause:
    """Resolves the latest literal until the clause has one literal of its highest level, if it can."""
    done, position, starts = False, state.position, state.starts

    def stays(literal: Literal, following: int) -> bool:
        nonlocal done
        done = (
            done or following < 0 or bisect_right(starts, following) < bisect_right(starts, position[literal])
        )
        return done

    return resolve_latest_first(state, start, stays)[1]


def usual_resolvents(state: TrailState) -> Iterator[Clause]:
    """What resolving the latest literal first gives from each false clause."""
    seen = set()
    for false in state.false_clauses():
        for clause in resolve_latest_first(state, false, lambda *_: False)[0].resolvents():
            if frozenset(clause) not in seen:
                seen.add(frozenset(clause))
                yield clause


def asserting_levels(state: TrailState, clause: Clause) -> range:
    """The levels at whose end a false clause is unit."""
    levels = heapq.nlargest(2, [0, 0, *(state.level_of(-literal) for literal in clause)])
    return range(levels[1], levels[0])


def find_chain(state: TrailState, goal: Clause, starts: Iterable[Clause] | None = None) -> Chain | None:
    """A derivation of exactly `goal` from a false clause of F, or None. Raises WorkLimitError."""
    wanted = {-literal for literal in goal}
    if not wanted <= state.position.keys():
        return None
    starts = state.false_clauses() if starts is None else list(starts)
    for start in starts:
        chain, end = resolve_latest_first(state, start, lambda literal, _: literal in wanted)
        if set(end) == set(goal):
            return chain
    search = Search(state, wanted)
    return next(filter(None, map(search.chain, starts)), None)


def asserting_clause(state: TrailState, literal: Literal, level: int) -> Clause | None:
    """A resolvent of a false clause that is the unit [literal] at the end of that level."""
    if -literal not in state.position:
        return None
    search = Search(state, {-literal}, spare=state.trail[: state.length_at(level)])
    chain = next(filter(None, map(search.chain, state.false_clauses())), None)
    return list(chain.resolvents())[-1] if chain else None


class Search:
    """Looks for a resolvent that has all `wanted` trail literals, and beside them only `spare` ones."""

    def __init__(self, state: TrailState, wanted: set[Literal], spare: Iterable[Literal] = ()) -> None:
        self._state = state
        self._wanted = wanted
        self._spare = set(spare) - wanted
        self._reasons: dict[Literal, list[Clause]] = {}
        self._work = 0

    def usable(self, literal: Literal) -> list[Clause]:
        """The reasons of a literal whose antecedents can all stay or be resolved away in turn."""
        state, known = self._state, self._reasons
        stack: list[tuple[Literal, list[Clause] | None]] = [(literal, None)]
        while stack:
            current, reasons = stack.pop()
            if current in known:
                continue
            if reasons is None:
                ids = () if current in self._spare else state.reasons(current)
                reasons = list({frozenset(state.clauses[id]): state.clauses[id] for id in ids}.values())
                stack.append((current, reasons))
                stack += [(other, None) for reason in reasons for other in antecedents(current, reason)]
            else:
                known[current] = [r for r in reasons if all(map(self.is_fine, antecedents(current, r)))]
        return known[literal]

    def is_fine(self, literal: Literal) -> bool:
        """Whether the literal may stay, or can be resolved down to literals that may."""
        return literal in self._wanted or literal in self._spare or bool(self.usable(literal))

    def chain(self, start: Clause) -> Chain | None:
        if not all(self.is_fine(-literal) for literal in start):
            return None
        plan = self._plan({-literal: 1 for literal in start})
        return None if plan is None else self._realise(start, self._needed(start, plan))

    def _plan(self, arrivals: _Arrivals) -> _Plan | None:
        """How often to resolve each literal by each reason: depth first, latest literal first."""
        position = self._state.position
        order = sorted(self._wanted, key=position.__getitem__)
        failed = set()
        path: list[tuple[Literal, tuple[Clause, ...]]] = []
        stack: list[Iterator[tuple[Literal, tuple[Clause, ...], _Arrivals, int]]] = [
            iter([(0, (), arrivals, len(order))])
        ]
        while stack:
            choice = next(stack[-1], None)
            del path[len(stack) - 1 :]
            if choice is None:
                stack.pop()
                continue
            literal, reasons, arrivals, missing = choice
            path.append((literal, reasons))
            if not missing:
                return Counter((literal, reason) for literal, reasons in path for reason in reasons)
            key = missing, frozenset(arrivals.items())
            if key not in failed and self._may_reach(arrivals, order[:missing]):
                failed.add(key)
                stack.append(self._choices(arrivals, order, missing))
        return None

    def _choices(
        self, arrivals: _Arrivals, order: list[Literal], missing: int
    ) -> Iterator[tuple[Literal, tuple[Clause, ...], _Arrivals, int]]:
        literal = max(arrivals, key=self._state.position.__getitem__)
        count = arrivals[literal]
        if literal == order[missing - 1]:
            count, missing = count - 1, missing - 1
        reasons = self.usable(literal)
        # An arrival is of use only if it leads to a wanted literal of its own.
        for chosen in combinations_with_replacement(reasons, min(count, missing) if reasons else 0):
            following = {other: number for other, number in arrivals.items() if other != literal}
            for reason in chosen:
                for other in antecedents(literal, reason):
                    following[other] = min(following.get(other, 0) + 1, missing)
            self._spend(len(following) + len(chosen) + 1)
            yield literal, chosen, following, missing

    def _may_reach(self, arrivals: _Arrivals, missing: list[Literal]) -> bool:
        """Whether all missing literals would arrive if each arrival could use every reason at once."""
        position = self._state.position
        counts, needed = dict(arrivals), set(missing)
        heap = sorted(-position[literal] for literal in counts)
        while heap and needed:
            literal = self._state.trail[-heapq.heappop(heap)]
            count = counts[literal] - (literal in needed)
            needed.discard(literal)
            others = {other for reason in self.usable(literal) for other in antecedents(literal, reason)}
            self._spend(len(others) + 1)
            for other in others if count else ():
                if other not in counts:
                    heapq.heappush(heap, -position[other])
                counts[other] = min(counts.get(other, 0) + count, len(missing))
        return not needed

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > SEARCH_LIMIT:
            raise WorkLimitError("the search for a resolution derivation met its work limit")

    def _needed(self, start: Clause, plan: _Plan) -> _Plan:
        """The part of a plan that brings in a wanted literal, so that the chain stays short."""
        sources: dict[Literal, list[tuple[Literal, Clause]]] = {}
        for literal, reason in plan:
            for other in antecedents(literal, reason):
                sources.setdefault(other, []).append((literal, reason))
        used: _Plan = Counter()
        resolved: Counter[Literal] = Counter()
        for literal in sorted(sources, key=self._state.position.__getitem__):
            lacking = (literal in self._wanted) + resolved[literal] - (-literal in start)
            lacking -= sum(used[source] for source in sources[literal])
            for source in sources[literal]:
                more = max(min(lacking, plan[source] - used[source]), 0)
                used[source] += more
                resolved[source[0]] += more
                lacking -= more
        return used

    def _realise(self, start: Clause, plan: _Plan) -> Chain:
        position = self._state.position
        waiting: dict[Literal, list[Clause]] = {}
        for literal, reason in plan.elements():
            waiting.setdefault(literal, []).append(reason)
        clause = {-literal for literal in start}
        steps: list[Resolution] = []
        while True:
            if planned := [literal for literal in clause if waiting.get(literal)]:
                pivot = min(planned, key=position.__getitem__)
                side = waiting[pivot].pop()
            elif surplus := clause - self._wanted - self._spare:
                pivot = max(surplus, key=position.__getitem__)
                side = self.usable(pivot)[0]
            else:
                return Chain(start, tuple(steps))
            steps.append(Resolution(pivot, side))
            clause.remove(pivot)
            clause.update(antecedents(pivot, side))
