"""Cuts drawn on a graph: the line, the tinted sides and the clause."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from calculi.analysis.conflict import Cut
from calculi.analysis.graph import CONFLICT_NODE
from calculi.logic.clauses import Literal
from render.layout.divide import divided
from render.layout.network import Network
from render.picture.drawing import Drawing, Label, Line, Region
from render.picture.frames import ALWAYS, Frames
from render.picture.geometry import Box, Path, Point, polyline
from render.picture.text import Text, words
from render.views.context import Context
from render.views.trail.excerpt import Excerpt
from render.views.trail.graph_picture import GraphPicture

_OVERHANG, _LABEL_GAP = 5.0, 4.0
_NARROWEST = 160.0
_SIDE_NAMES = words("reason side"), words("conflict side")


class Marked(NamedTuple):
    cut: Cut
    text: Text

    @property
    def side(self) -> frozenset[Literal]:
        return frozenset((CONFLICT_NODE, *self.cut.conflict_side))


class CutPicture:
    def __init__(self, context: Context, excerpt: Excerpt) -> None:
        self.graph = GraphPicture(context, excerpt)
        self._ruler, self._twin = context.ruler, excerpt.twin

    def _sides(self, marks: Sequence[Marked]) -> list[frozenset[Literal]]:
        return [mark.side | {self._twin} for mark in marks]

    @cached_property
    def _steady(self) -> Network:
        """The layout that no cut has a say in."""
        return self.graph.arranged()

    def _walled(self, marks: Sequence[Marked]) -> tuple[Network, list[Path]]:
        """A layout for these nested cuts. Each has a straight line, since each side has its own columns."""
        network = self.graph.arranged(self._sides(marks))
        frame = network.frame
        return network, [polyline(Point(x, frame.top), Point(x, frame.bottom)) for x in network.walls]

    def in_turn(
        self,
        marks: Sequence[Marked],
        steady: bool,
        names_sides: bool = True,
        since: Mapping[Literal, int] | None = None,
        faint: Collection[Literal] = (),
    ) -> Drawing:
        """A frame for each of these nested cuts. `steady` bends the line rather than move a node.

        With `since` the nodes first appear in those frames.
        """
        lead = max(since.values()) if since else 0
        found = divided(self._steady, self._sides(marks)) if steady else None
        network, lines = found or self._walled(marks)
        frame = network.frame
        regions, cuts, labels = [], [], []
        for number, (mark, path) in enumerate(zip(marks, lines, strict=True), lead + 1):
            shown = Frames(number, number if number < lead + len(marks) else None)
            regions += tints(frame, path, path, shown)
            cuts.append(Line(_lengthened(path, frame.bottom + _OVERHANG), "cut", shown))
            labels.append(replace(self._under(mark.text, path, frame), frames=shown))
        labels += [replace(label, frames=Frames(lead + 1)) for label in self._side_names(frame)] * names_sides
        sides = [frozenset[Literal]()] * lead + self._sides(marks)
        drawing = self.graph.drawing(network, sides, lambda x: since[x] if since else 1, lead + 1, faint)
        return replace(drawing, regions=regions, lines=cuts, labels=[*drawing.labels, *labels])

    def together(self, marks: Sequence[Marked]) -> Drawing:
        """Nested cuts, which join the picture one by one."""
        network, paths = self._walled(marks)
        frame = network.frame
        labels = [self._under(mark.text, path, frame) for mark, path in zip(marks, paths, strict=True)]
        ends = [frame.bottom + _OVERHANG] * len(marks)
        if any(left.box.right + 2 * _LABEL_GAP > right.box.left for right, left in pairwise(labels)):
            # Each line reaches below the clauses to its right, so that its own has room.
            top = frame.bottom + _LABEL_GAP
            for index, (label, path) in enumerate(zip(labels, paths, strict=True)):
                box = label.box._replace(left=path[-1].x + _LABEL_GAP, top=top)
                labels[index] = replace(label, box=box, align="left")
                top = ends[index] = box.bottom
        regions, cuts = [], []
        for number, (path, end) in enumerate(zip(paths, ends, strict=True), 1):
            regions += tints(frame, path, paths[0], Frames(number, number if number < len(marks) else None))
            cuts.append(Line(_lengthened(path, end), "cut", Frames(number)))
        drawing = self.graph.drawing(network, self._sides(marks[:1]))
        labels = [replace(label, frames=Frames(number)) for number, label in enumerate(labels, 1)]
        labels += self._side_names(frame)
        edges = [replace(edge, style="edge") for edge in drawing.edges] if len(marks) > 1 else drawing.edges
        return replace(drawing, edges=edges, regions=regions, lines=cuts, labels=[*drawing.labels, *labels])

    def _side_names(self, frame: Box) -> list[Label]:
        """Over the frame's corners, clear of the ends of the lines."""
        reason, conflict = (self._ruler.size(text, "caption") for text in _SIDE_NAMES)
        if reason.width + conflict.width + 2 * _LABEL_GAP > frame.width:
            return []
        top = frame.top - _OVERHANG - reason.height
        boxes = Box(frame.left, top, *reason), Box(frame.right - conflict.width, top, *conflict)
        return [
            Label(text, box, "caption", is_local=True) for text, box in zip(_SIDE_NAMES, boxes, strict=True)
        ]

    def _under(self, text: Text, path: Path, frame: Box) -> Label:
        """Below the end of the line, and within the frame's sides if it can be."""
        text = self._ruler.wrap(text, "cutlabel", max(frame.width, _NARROWEST), balance=True)
        size = self._ruler.size(text, "cutlabel")
        left = max(min(path[-1].x - size.width / 2, frame.right - size.width), frame.left)
        return Label(text, Box(left, frame.bottom + _OVERHANG + 1, *size), "cutlabel")


def tints(frame: Box, outer: Path, inner: Path, frames: Frames = ALWAYS) -> list[Region]:
    """The reason side of the outer line, the conflict side of the inner one, and what lies between."""

    def beside(path: Path, x: float, style: str) -> Region:
        rest = polyline(path[-1], Point(x, frame.bottom), Point(x, frame.top))
        return Region(path + rest[1:], style, frames)

    between = [beside(outer, inner[0].x, "between")] * (outer != inner)
    return [beside(outer, frame.left, "reasonside"), *between, beside(inner, frame.right, "conflictside")]


def _lengthened(path: Path, bottom: float) -> Path:
    """It stands out at both ends."""
    start, end = path[0], path[-1]
    if len(path) == 4 and start.x == end.x:
        return polyline(start.moved(0, -_OVERHANG), Point(end.x, bottom))
    return polyline(start.moved(0, -_OVERHANG), start)[:-1] + path + polyline(end, Point(end.x, bottom))[1:]
