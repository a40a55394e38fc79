"""Places an acyclic graph from left to right. Graphviz routes it; the labels then go where no ink is."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from copy import copy
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import TypeAlias

from render.layout import graph
from render.layout.raster import Raster
from render.options import Engine
from render.picture.geometry import Box, Path, Point, Size, traced

Link: TypeAlias = tuple[int, int]

ARROW = 8
"""How many of a link's last traced points lie under its arrowhead."""

_LABEL_ROOM, _VERTEX_GAP, _FRAME_GAP = 36.0, 20.0, 9.0
_WALL_GAP = 13.0
_SPREADS = 1, 1.5, 2.5
"""A crowded graph is placed again with wider gaps."""


@dataclass(frozen=True)
class Plan:
    vertices: Mapping[int, graph.Vertex]
    """In a topological order."""
    links: Sequence[Link]
    labels: Mapping[int, Size]
    """By head: all links into a vertex bear the same label."""
    tags: Mapping[int, Size]
    """What stands beside a vertex."""


class Network:
    """A placed plan. Each of `sides` gets columns of its own, with a straight wall to their left.

    The sides are nested, the smallest first, and no link leaves one. Each vertex must then reach the last.
    """

    def __init__(self, plan: Plan, placed: graph.Placement, sides: Sequence[Set[int]] = ()) -> None:
        self.plan = plan
        self.boxes = {vertex: placed.boxes[str(vertex)] for vertex in plan.vertices}
        self.walls = [
            max(
                (box.right for vertex, box in self.boxes.items() if vertex not in side),
                default=-2 * _WALL_GAP,
            )
            + _WALL_GAP
            for side in sides
        ]
        routes = zip(plan.links, placed.routes, strict=True)
        self.paths = {link: _onward(route.path, self.walls) for link, route in routes}
        self.points = {link: traced(path) for link, path in self.paths.items()}
        self.vertex_ink = {
            vertex: Raster.of_shape(box, plan.vertices[vertex].shape) for vertex, box in self.boxes.items()
        }
        self.link_ink = {link: Raster.of_points(points) for link, points in self.points.items()}
        self.tags: dict[int, Box] = {}
        self.labels: dict[Link, Box] = {}
        """In a crowd, a link goes without if another link into its head has the label."""
        self._letter(Raster(), None)
        self.frame = self._bounds().grown(_FRAME_GAP)

    @property
    def is_lettered(self) -> bool:
        heads = {head for _, head in self.plan.links if head in self.plan.labels}
        return len(self.tags) == len(self.plan.tags) and heads == {head for _, head in self.labels}

    def lettered_around(self, lines: Iterable[Path]) -> "Network":
        """The same but for its labels and tags, which make way for these lines."""
        other, ink = copy(self), Raster()
        other.tags, other.labels = {}, {}
        for point in (point for line in lines for point in traced(line)[::2]):
            ink.add(Raster.of_shape(Box.at(point, Size(3, 3))))
        other._letter(ink, self.frame)
        return other

    def _bounds(self) -> Box:
        boxes = *self.boxes.values(), *self.tags.values(), *self.labels.values()
        corners = [corner for box in boxes for corner in box.corners]
        corners += [Point(wall, corners[0].y) for wall in self.walls]
        return Box.around([*corners, *(point for points in self.points.values() for point in points[::4])])

    def _letter(self, ink: Raster, within: Box | None) -> None:
        ink = Raster([ink, *self.vertex_ink.values(), *self.link_ink.values()])
        for points in self.points.values():
            ink.add(Raster.of_shape(Box.at(points[-ARROW:][0].towards(points[-1], 0.3), Size(5, 5))))

        def take(places: Iterable[Box]) -> Box | None:
            for box in places:
                is_walled = any(box.left - 2 < wall < box.right + 2 for wall in self.walls)
                if ink.is_free(box) and not is_walled and (within is None or within.holds(box)):
                    ink.add(Raster.of_shape(box.grown(0.5)))
                    return box
            return None

        for vertex, size in self.plan.tags.items():
            if box := take(_around(self.boxes[vertex], size)):
                self.tags[vertex] = box
        served: set[int] = set()
        for is_first_round in True, False:
            for link, points in self.points.items():
                head = link[1]
                if (
                    head in self.plan.labels
                    and link not in self.labels
                    and is_first_round != (head in served)
                ):
                    places = list(_along(points, self.plan.labels[head]))
                    # With room behind it, a label cannot be taken for that of another link.
                    roomy = (box for box, behind in places if ink.is_free(behind))
                    if box := take(roomy) or take(box for box, _ in places):
                        self.labels[link] = box
                        served.add(head)


def arrange(plan: Plan, engine: Engine, sides: Sequence[Set[int]] = ()) -> Network:
    for spread in _SPREADS:
        network = Network(plan, graph.place(_graph(plan, sides, spread), engine), sides)
        if network.is_lettered:
            break
    return network


def _graph(plan: Plan, sides: Sequence[Set[int]], spread: float) -> graph.Graph:
    # All arcs can be as short as they are allowed to be, so Graphviz keeps these columns.
    depths = _depths(plan, sides) if sides else {}
    arcs = [
        graph.Arc(str(tail), str(head), length=depths[tail] - depths[head] if sides else 1)
        for tail, head in plan.links
    ]
    widest = max((size.width for size in plan.labels.values()), default=0)
    return graph.Graph(
        {str(name): vertex for name, vertex in plan.vertices.items()},
        arcs,
        "right",
        vertex_gap=_VERTEX_GAP * spread,
        rank_gap=(_LABEL_ROOM + widest) * spread,
    )


def _depths(plan: Plan, sides: Sequence[Set[int]]) -> dict[int, int]:
    """Each vertex's column, counted from the right."""
    heads: dict[int, list[int]] = {vertex: [] for vertex in plan.vertices}
    for tail, head in plan.links:
        heads[tail].append(head)
    depths: dict[int, int] = {}
    for side in (*sides, plan.vertices.keys()):
        first = max(depths.values(), default=-1) + 1
        for vertex in reversed(heads):
            if vertex in side and vertex not in depths:
                depths[vertex] = max([first, *(depths[head] + 1 for head in heads[vertex])])
    return depths


def _onward(path: Path, walls: Sequence[float]) -> Path:
    """Graphviz may swing a curve over a wall and back, which takes a control point that goes left."""
    if all(sum((a.x < wall) != (b.x < wall) for a, b in pairwise(path)) <= 1 for wall in walls):
        return path
    xs = accumulate((min(point.x, path[-1].x) for point in path), max)
    return tuple(Point(x, point.y) for x, point in zip(xs, path, strict=True))


def _around(box: Box, size: Size) -> Iterator[Box]:
    """Places beside a vertex: below it, above it, then further round and further out."""
    for gap in 2, 6, 11:
        for degrees in 0, 25, -25, 50, -50, 70, -70, 90, -90:
            for down in 1, -1:
                x, y = -math.sin(math.radians(degrees)), down * math.cos(math.radians(degrees))
                rim = box.centre.moved(x * box.width / 2, y * box.height / 2)
                yield _beside(rim, Point(x, y), size, gap)


def _along(points: Sequence[Point], size: Size) -> Iterator[tuple[Box, Box]]:
    """Places beside a link, near its head first. Each comes with the same box a little further out."""
    length = len(points)
    best = max(length * 0.55, length - 16 - size.width)
    for index in sorted(range(3, length - 3, 3), key=lambda index: abs(index - best))[:60]:
        before, after = points[index - 2], points[index + 2]
        run = math.dist(before, after) or 1
        x, y = (after.y - before.y) / run, (before.x - after.x) / run
        # Links converge on their head, so there is more room on the outer side.
        outer = -1 if y < 0 and x < -0.15 else 1
        for side in outer, -outer:
            normal = Point(side * x, side * y)
            yield _beside(points[index], normal, size, 1.6), _beside(points[index], normal, size, 7)


def _beside(point: Point, normal: Point, size: Size, gap: float) -> Box:
    reach = (abs(normal.x) * size.width + abs(normal.y) * size.height) / 2 + gap
    return Box.at(point.moved(normal.x * reach, normal.y * reach), size)
