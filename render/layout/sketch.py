"""Places a graph in ranks from top to bottom, with a small tag beside each node that has one."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import mean
from typing import NamedTuple

from render.layout import graph
from render.layout.raster import Raster
from render.layout.routes import routed
from render.layout.ruler import Ruler
from render.options import Engine
from render.picture.drawing import Drawing, Edge, Label, Node, Shape
from render.picture.frames import ALWAYS, Frames
from render.picture.geometry import Box, Point, Size, polyline, rim, traced
from render.picture.text import Text

_SPREADS = 1, 1.5, 2.2
"""A graph whose tags find no room is placed again with wider gaps."""
_SMALLEST = 22.0
_VERTEX_GAP, _RANK_GAP, _TIGHT = 12.0, 26.0, 16.0
_LOWER = 26.0
"""Leaves that a tree comes to share stand lower, so that the wires to them clear the last rank."""


class Part(NamedTuple):
    text: Text
    style: str
    shape: Shape = "box"
    tag: Text = ()
    frames: Frames = ALWAYS


class Wire(NamedTuple):
    upper: str
    lower: str
    style: str = "edge"
    length: int = 1
    """The least number of ranks that it descends."""
    frames: Frames = ALWAYS
    is_inverted: bool = False
    """It runs upward, and ends in a bubble."""


@dataclass
class Sketch:
    parts: dict[str, Part] = field(default_factory=dict)
    wires: list[Wire] = field(default_factory=list)
    ranks: list[list[str]] = field(default_factory=list)
    """Parts that stand side by side."""
    are_levels: bool = False
    """The ranks follow each other from the top, and an empty one keeps its room."""
    in_order: bool = False
    """The parts of each rank keep their order."""
    is_tree: bool = False
    """Each part stands over the middle of its children. They come after it, and in the next rank."""


def placed(sketch: Sketch, ruler: Ruler, engine: Engine) -> Drawing:
    return _drawing(sketch, *_placement(sketch, ruler, engine))


def placed_in_turn(sketches: Sequence[Sketch], ruler: Ruler, engine: Engine) -> list[Drawing]:
    """A part keeps the place that it first had, and so does a wire. A new part stands on the floor."""
    placement, tags = _placement(sketches[0], ruler, engine, is_tight=len(sketches) > 1)
    boxes, drawings = dict(placement.boxes), [_drawing(sketches[0], placement, tags)]
    routes = dict(zip(sketches[0].wires, placement.routes, strict=False))
    floor = max(boxes[name].bottom for name in sketches[0].parts) + _LOWER * sketches[0].is_tree
    for sketch in sketches[1:]:
        parts = sketch.parts
        for name in (each for each in parts if each not in boxes):
            xs = [
                boxes[wire.upper].centre.x
                for wire in sketch.wires
                if wire.lower == name and wire.upper in boxes
            ]
            size = _size(parts[name], ruler)
            wanted = Box.at(Point(mean(xs or [0]), floor - size.height / 2), size)
            places = (wanted.moved(side * 10 * count, 0) for count in range(999) for side in (1, -1))
            taken = [boxes[each].grown(30) for each in parts if each in boxes]
            boxes[name] = next(box for box in places if not any(map(box.meets, taken)))
        own, pairs = {name: boxes[name] for name in parts}, Counter(wire[:2] for wire in sketch.wires)
        for wire in (each for each in sketch.wires if each not in routes):
            are_round = parts[wire.upper].shape == "ellipse", parts[wire.lower].shape == "ellipse"
            least = (pairs[wire[:2]] > 1) * (1 if wire.style == Wire._field_defaults["style"] else -1)
            routes[wire] = graph.Route(
                routed(own[wire.upper], own[wire.lower], are_round, [*own.values()], least), None
            )
        placement = graph.Placement(own, [routes[wire] for wire in sketch.wires])
        drawings.append(_drawing(sketch, placement, _tag_boxes(sketch, placement, _tag_sizes(sketch, ruler))))
    return drawings


def _tag_sizes(sketch: Sketch, ruler: Ruler) -> dict[str, Size]:
    return {name: ruler.size(part.tag, "tag") for name, part in sketch.parts.items() if part.tag}


def _size(part: Part, ruler: Ruler) -> Size:
    return Size(*(max(length, _SMALLEST) for length in ruler.size(part.text, part.style).padded(6, 2.5)))


def _placement(
    sketch: Sketch, ruler: Ruler, engine: Engine, is_tight: bool = False
) -> tuple[graph.Placement, dict[str, Box]]:
    """With the places of the tags. A tight one fits a slide."""
    tags, plan = _tag_sizes(sketch, ruler), _graph(sketch, ruler)
    room = _VERTEX_GAP + max((size.width for size in tags.values()), default=6)
    for spread in _SPREADS:
        placement = graph.place(
            replace(plan, vertex_gap=room * spread, rank_gap=(_TIGHT if is_tight else _RANK_GAP) * spread),
            engine,
        )
        if sketch.is_tree:
            placement = _centred(sketch, placement, _SMALLEST + 6 * spread if is_tight else 0)
        boxes = _tag_boxes(sketch, placement, tags)
        if len(boxes) == len(tags):
            break
    return placement, boxes


def _drawing(sketch: Sketch, placement: graph.Placement, tags: Mapping[str, Box]) -> Drawing:
    parts = sketch.parts
    nodes = [
        Node(name, part.text, placement.boxes[name], part.style, part.shape, part.frames)
        for name, part in parts.items()
    ]
    edges = [_edge(wire, route) for wire, route in zip(sketch.wires, placement.routes, strict=False)]
    labels = [
        Label(parts[name].tag, box, "tag", frames=parts[name].frames, of=name) for name, box in tags.items()
    ]
    return Drawing(nodes, edges, labels=labels)


def _centred(sketch: Sketch, placement: graph.Placement, pitch: float) -> graph.Placement:
    """Graphviz puts a parent anywhere between its children. With a pitch, the leaves stand so far apart."""
    boxes = dict(placement.boxes)
    for place, name in enumerate(sorted(sketch.ranks[-1], key=boxes.__getitem__) if pitch else ()):
        boxes[name] = boxes[name]._replace(left=(place + 1) * pitch)
    for name in reversed(sketch.parts):
        if xs := [boxes[wire.lower].centre.x for wire in sketch.wires if wire.upper == name]:
            boxes[name] = boxes[name].moved(sum(xs) / len(xs) - boxes[name].centre.x, 0)

    def end(name: str, other: str) -> Point:
        return rim(boxes[name], boxes[other].centre, sketch.parts[name].shape == "ellipse")

    paths = (polyline(end(upper, lower), end(lower, upper)) for upper, lower, *_ in sketch.wires)
    return graph.Placement(boxes, [graph.Route(path, None) for path in paths])


def _edge(wire: Wire, route: graph.Route) -> Edge:
    edge = Edge(wire.upper, wire.lower, route.path, wire.style, frames=wire.frames)
    if wire.is_inverted:
        return replace(edge, tail=edge.head, head=edge.tail, path=edge.path[::-1], backward=True, bubble=True)
    return edge


def _graph(sketch: Sketch, ruler: Ruler) -> graph.Graph:
    vertices = {name: graph.Vertex(_size(part, ruler), part.shape) for name, part in sketch.parts.items()}
    arcs = [graph.Arc(wire.upper, wire.lower, length=wire.length) for wire in sketch.wires]
    ranks = [list(rank) for rank in sketch.ranks]
    if sketch.are_levels:
        spine = [f"level {index}" for index in range(len(ranks))]
        vertices |= dict.fromkeys(spine, graph.Vertex(Size(1, _SMALLEST)))
        arcs += (graph.Arc(*pair, drawn=False) for pair in pairwise(spine))
        ranks = [[level, *rank] for level, rank in zip(spine, ranks, strict=True)]
    if sketch.in_order:
        arcs += (graph.Arc(*pair, drawn=False) for rank in ranks for pair in pairwise(rank))
    return graph.Graph(vertices, arcs, same_rank=ranks)


def _tag_boxes(sketch: Sketch, placement: graph.Placement, tags: Mapping[str, Size]) -> dict[str, Box]:
    ink = Raster(Raster.of_shape(placement.boxes[name], part.shape) for name, part in sketch.parts.items())
    for wire, route in zip(sketch.wires, placement.routes, strict=False):
        ink.add(Raster.of_points(traced(route.path)))
        if wire.is_inverted:
            ink.add(Raster.of_shape(Box.at(route.path[0], Size(10, 10))))
    found = {}
    for name, size in tags.items():
        if box := next(filter(ink.is_free, _beside(placement.boxes[name], size)), None):
            ink.add(Raster.of_shape(box.grown(1)))
            found[name] = box
    return found


def _beside(box: Box, size: Size) -> Iterator[Box]:
    for side in 1, -1:
        for rise in 0, 4, -4, 8, -8:
            yield Box.at(box.centre.moved(side * ((box.width + size.width) / 2 + 2.5), -rise), size)
