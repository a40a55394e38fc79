"""A drawing as TikZ that can be edited: edges join named nodes and carry their labels."""

import math
from collections import Counter
from collections.abc import Iterator

from render.backends.latex_text import latex
from render.picture.drawing import Drawing, Edge, Label, Node
from render.picture.frames import ALWAYS, Frames
from render.picture.geometry import Path, Point, is_straight, number, rim, samples, segments

_NEAR = 1.5
_PLACES = 20
_COMPASS = {0: "east", 90: "north", 180: "west", 270: "south"}


def when(frames: Frames, code: str, command: str = "visible") -> str:
    return code if frames == ALWAYS else rf"\{command}<{frames.first}-{frames.last or ''}>{{{code}}}"


def point(at: Point) -> str:
    return f"({number(at.x)},{number(at.y)})"


def commands(drawing: Drawing) -> Iterator[str]:
    """A node that changes its look stands on a coordinate, so that there is one place to move it."""
    places = Counter((node.name, node.box.centre) for node in drawing.nodes)
    firsts = {name: centre for (name, centre), count in reversed(places.items()) if count > 1}
    yield from (rf"\coordinate (at-{name}) at {point(centre)};" for name, centre in reversed(firsts.items()))
    named: dict[str, list[Node]] = {}
    for node in drawing.nodes:
        named.setdefault(node.name, []).append(node)

    def only(frames: Frames, code: str) -> str:
        return when(frames, code, "only")

    def node_in(name: str, frames: Frames) -> Node | None:
        return next((each for each in named.get(name, ()) if each.frames.shows(frames.first)), None)

    for region in drawing.regions:
        yield only(region.frames, rf"\path[sat {region.style}] {_path(region.path)} -- cycle;")
    for line in drawing.lines:
        yield only(line.frames, rf"\path[sat {line.style}] {_path(line.path)};")
    for node in drawing.nodes:
        place = f"(at-{node.name})" if firsts.get(node.name) == node.box.centre else point(node.box.centre)
        shape = f"sat {node.shape}={{{number(node.box.width)}}}{{{number(node.box.height)}}}"
        yield only(
            node.frames, rf"\node[sat {node.style}, {shape}] ({node.name}) at {place} {{{latex(node.text)}}};"
        )
    for edge in drawing.edges:
        tail, head = node_in(edge.tail, edge.frames), node_in(edge.head, edge.frames)
        if edge.path:
            yield only(edge.frames, _edge(edge, tail, head))
        elif edge.label:
            yield only(edge.frames, _label(edge.label, tail))
    for label in (each for each in drawing.labels if each.text):
        yield only(label.frames, _label(label, node_in(label.of or "", label.frames)))


def _anchored(label: Label) -> tuple[str, Point]:
    """Its options, and the point that they set."""
    side, anchor = {"left": (-1, "west"), "center": (0, ""), "right": (1, "east")}[label.align]
    options = f"sat {label.style}" + f", align={label.align}, anchor={anchor}" * bool(side)
    return options, label.box.centre.moved(side * label.box.width / 2, 0)


def _from(origin: Point, at: Point) -> str:
    return point(at.moved(-origin.x, -origin.y))


def _label(label: Label, beside: Node | None) -> str:
    options, at = _anchored(label)
    place = f"([shift={{{_from(beside.box.centre, at)}}}]{beside.name})" if beside else point(at)
    return rf"\node[{options}] at {place} {{{latex(label.text)}}};"


def _end(node: Node | None, at: Point, target: Point | None) -> str:
    """The node itself if TikZ would find this point of its border, else the border at that angle."""
    if node is None:
        return point(at)
    box, is_round = node.box, node.shape == "ellipse"
    if target and math.dist(rim(box, target, is_round), at) < _NEAR:
        return f"({node.name})"
    angle = round(math.degrees(math.atan2(box.centre.y - at.y, at.x - box.centre.x))) % 360
    return f"({node.name}.{_COMPASS.get(angle, angle)})"


def _edge(edge: Edge, tail: Node | None, head: Node | None) -> str:
    path = edge.path
    ends = [
        each.box.centre if each and len(path) == 4 and is_straight(path) else None for each in (head, tail)
    ]
    start, end = _end(tail, path[0], ends[0]), _end(head, path[-1], ends[1])
    if ("." in start) != ("." in end):
        start, end = _end(tail, path[0], None), _end(head, path[-1], None)
    parts, carrier = [start], -1
    pieces = list(segments(path))
    if edge.label:
        options, at = _anchored(edge.label)
        near = (
            (math.dist(x, at), n, k, x)
            for n, each in enumerate(pieces)
            for k, x in enumerate(samples(_even(each), _PLACES))
        )
        _, carrier, place, on = min(near)
        options += f", pos={place / _PLACES:g}, shift={{{_from(on, at)}}}"
        label = f"node[{options}] {{{latex(edge.label.text)}}}"
    for index, piece in enumerate(pieces):
        curve = f".. controls +{_from(piece[0], piece[1])} and +{_from(piece[3], piece[2])} .."
        parts += ["--" if is_straight(piece) else curve, *([label] if index == carrier else ())]
        parts.append(end if index == len(pieces) - 1 else point(piece[3]))
    tip = ", sat arrow" if edge.arrow else ", sat bubble" if edge.bubble else ""
    return rf"\draw[sat {edge.style}{tip}] {' '.join(parts)};"


def _even(piece: Path) -> Path:
    """Along a straight line, TikZ counts a position by its length."""
    start, *_, end = piece
    return (start, start.towards(end, 1 / 3), start.towards(end, 2 / 3), end) if is_straight(piece) else piece


def _path(path: Path) -> str:
    parts = [point(path[0])]
    for each in segments(path):
        parts += [
            "--" if is_straight(each) else f".. controls {point(each[1])} and {point(each[2])} ..",
            point(each[3]),
        ]
    return " ".join(parts)
