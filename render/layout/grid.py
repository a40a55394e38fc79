"""Places a graph that grows and shrinks, so that no vertex ever moves.

Vertices that are never there together may share a cell. Links run to the right.
"""

import math
import random
from collections.abc import Mapping, Sequence, Set
from typing import TypeAlias

Cell: TypeAlias = tuple[int, int]
"""A column and a row."""

_TRIALS_EACH, _MOST_TRIALS = 300, 4000
_THROUGH, _CROSSING, _BEHIND_THE_CUT = 8.0, 3.0, 2.0


class Grid:
    """`tails` lists the vertices in a topological order. `scenes` are those that are there together.

    For each of `sides`, a line should be able to part it from the rest of its scene.
    """

    def __init__(
        self,
        tails: Mapping[int, Sequence[int]],
        levels: Mapping[int, int],
        scenes: Sequence[Set[int]],
        sides: Sequence[tuple[Set[int], Set[int]]],
        rows: int,
    ) -> None:
        self._tails, self._levels, self._rows = tails, levels, rows
        self._mates = {v: sorted({x for scene in scenes if v in scene for x in scene} - {v}) for v in tails}
        self._heads = {v: [head for head in tails if v in tails[head]] for v in tails}
        self._links = {v: [(tail, head) for head in self._mates[v] for tail in tails[head]] for v in tails}
        pairs = {(outer, inner) for side, scene in sides for inner in side for outer in scene - side}
        self._parted = {v: sorted(pair for pair in pairs if v in pair) for v in tails}
        self.cells: dict[int, Cell] = {}
        for vertex, own in tails.items():
            first = max((self.cells[tail][0] + 1 for tail in own), default=0)
            free = ((column, row) for column in range(first, first + len(tails)) for row in range(rows))
            self.cells[vertex] = next(cell for cell in free if not self._occupants(vertex, cell))
        self._anneal()

    def _occupants(self, vertex: int, cell: Cell) -> list[int]:
        return [each for each in self._mates[vertex] if self.cells.get(each) == cell]

    def _anneal(self) -> None:
        cells, rng, vertices = self.cells, random.Random(0), list(self._tails)
        last = max((column for column, _ in cells.values()), default=0)
        trials = min(_TRIALS_EACH * len(vertices), _MOST_TRIALS)
        for trial in range(trials):
            vertex = rng.choice(vertices)
            old = cells[vertex]
            first = max((cells[tail][0] + 1 for tail in self._tails[vertex]), default=0)
            end = min((cells[head][0] for head in self._heads[vertex]), default=last + 1)
            new = rng.randrange(first, end), rng.randrange(self._rows)
            others = self._occupants(vertex, new)
            if (
                new == old
                or (others and new[0] != old[0])
                or any(self._occupants(x, old) != [vertex] for x in others)
            ):
                continue
            before = sum(map(self._cost, (vertex, *others)))
            cells.update(dict.fromkeys(others, old) | {vertex: new})
            heat = 2.5 * (1 - trial / trials) ** 3
            if sum(map(self._cost, (vertex, *others))) - before > -heat * math.log(1 - rng.random()):
                cells.update(dict.fromkeys(others, new) | {vertex: old})

    def _cost(self, vertex: int) -> float:
        cells, levels = self.cells, self._levels
        here = cells[vertex]
        cost = (0.1 if self._tails[vertex] else 0.45) * here[0] + 0.1 * here[1]
        own = [(tail, vertex) for tail in self._tails[vertex]] + [
            (vertex, head) for head in self._heads[vertex]
        ]
        for tail, head in own:
            a, b = cells[tail], cells[head]
            cost += 0.15 * (a[1] - b[1]) ** 2 + 0.3 * (b[0] - a[0])
            cost += _CROSSING * sum(_cross(a, b, cells[c], cells[d]) for c, d in self._links[head])
            if b[0] - a[0] > 1:
                cost += _THROUGH * sum(_passes(a, b, cells[each]) for each in self._mates[head])
        cost += _THROUGH * sum(_passes(cells[c], cells[d], here) for c, d in self._links[vertex])
        # Earlier levels belong at the top.
        cost += (0.1 if self._tails[vertex] else 0.4) * sum(
            (levels[x] - levels[vertex]) * (cells[x][1] - here[1]) < 0 for x in self._mates[vertex]
        )
        for outer, inner in self._parted[vertex]:
            (x, y), (u, v) = cells[outer], cells[inner]
            cost += _BEHIND_THE_CUT * (x > u) * (1 + 4 * (y == v)) + 0.2 * (x == u)
        return cost


def _passes(a: Cell, b: Cell, cell: Cell) -> bool:
    return (
        a[0] < cell[0] < b[0] and abs(a[1] + (b[1] - a[1]) * (cell[0] - a[0]) / (b[0] - a[0]) - cell[1]) < 0.6
    )


def _cross(a: Cell, b: Cell, c: Cell, d: Cell) -> bool:
    if b[0] <= c[0] or d[0] <= a[0]:
        return False

    def side(p: Cell, q: Cell, r: Cell) -> int:
        return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])

    return side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0
