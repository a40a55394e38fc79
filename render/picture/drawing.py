"""A drawing in which everything has its place. Regions lie lowest, then lines, edges, nodes and labels."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, TypeAlias, TypeVar

from render.picture.frames import ALWAYS, Frames
from render.picture.geometry import Box, Path, Point, Size, extremes
from render.picture.text import Text, mark_styles

Shape: TypeAlias = Literal["box", "ellipse"]
Direction: TypeAlias = Literal["down", "up", "right", "left"]

MARGIN = 6.0


@dataclass(frozen=True)
class Label:
    text: Text
    box: Box
    style: str = "label"
    align: Literal["center", "left", "right"] = "center"
    frames: Frames = ALWAYS
    of: str | None = None
    """The name of the node that it stands beside."""
    is_local: bool = False
    """It means nothing away from its place, so DOT leaves it out."""


@dataclass(frozen=True)
class Node:
    name: str
    """ASCII letters, digits and hyphens: it names the node in TikZ and DOT."""
    text: Text
    box: Box
    style: str = "state"
    shape: Shape = "box"
    frames: Frames = ALWAYS
    literal: str | None = None
    """The signed name of the literal that it stands for."""


@dataclass(frozen=True)
class Edge:
    tail: str
    head: str
    path: Path
    """From border to border. Empty if only DOT is to draw it, as from a conclusion to a premise."""
    style: str = "edge"
    arrow: bool = False
    label: Label | None = None
    """It is visible when the edge is."""
    backward: bool = False
    """It runs against the drawing's direction."""
    frames: Frames = ALWAYS
    bubble: bool = False
    """A small circle at its head, as on an inverted wire."""


@dataclass(frozen=True)
class Line:
    path: Path
    style: str = "bar"
    frames: Frames = ALWAYS


@dataclass(frozen=True)
class Region:
    path: Path
    """A straight line closes it."""
    style: str
    frames: Frames = ALWAYS


Item = TypeVar("Item", Label, Node, Edge, Line, Region)


@dataclass(frozen=True)
class Drawing:
    nodes: Sequence[Node] = ()
    edges: Sequence[Edge] = ()
    lines: Sequence[Line] = ()
    regions: Sequence[Region] = ()
    labels: Sequence[Label] = ()
    """Free labels, among them the title, the caption and the legend."""
    alt: str = ""
    """The text alternative."""
    direction: Direction = "down"
    page: Size | None = None
    """Of a slide, on which everything has its place already."""
    scale: float = 1
    """From its units to points."""
    told: Sequence[str] = ()
    """The text alternative of each frame, if they differ."""

    def items(self) -> Iterator[Label | Node | Edge | Line | Region]:
        for items in self.regions, self.lines, self.edges, self.nodes, self.labels:
            yield from items

    def lettered(self) -> list[Node | Label]:
        """All that has a text and a box."""
        return [*self.nodes, *(edge.label for edge in self.edges if edge.label), *self.labels]

    def texts(self) -> list[Text]:
        return [item.text for item in self.lettered()]

    def styles(self) -> set[str]:
        return {item.style for item in (*self.items(), *self.lettered())} | mark_styles(self.texts())

    @property
    def frame_count(self) -> int:
        return max((item.frames.last or item.frames.first for item in self.items()), default=1)

    @cached_property
    def bounds(self) -> Box:
        """Around the items of all frames."""
        points = [corner for item in self.lettered() for corner in item.box.corners]
        for item in self.items():
            if isinstance(item, Edge | Line | Region):
                points += extremes(item.path)
        return Box.around(points or [Point(0, 0)])

    def still(self) -> "Drawing":
        """The last frame alone."""
        return self.frame(self.frame_count)

    def frame(self, number: int) -> "Drawing":
        return self._reframed(lambda frames: ALWAYS if frames.shows(number) else None)

    def since(self, frame: int) -> "Drawing":
        """All of it, appearing in that frame."""
        return self._reframed(lambda _: Frames(frame))

    def only_in(self, frame: int) -> "Drawing":
        return self._reframed(lambda _: Frames(frame, frame))

    def _reframed(self, change: Callable[[Frames], Frames | None]) -> "Drawing":
        def kept(items: Sequence[Item]) -> list[Item]:
            changed = ((item, change(item.frames)) for item in items)
            return [item if new == item.frames else replace(item, frames=new) for item, new in changed if new]

        return replace(
            self,
            nodes=kept(self.nodes),
            edges=kept(self.edges),
            lines=kept(self.lines),
            regions=kept(self.regions),
            labels=kept(self.labels),
        )

    def moved_to(self, left: float, top: float, rename: Callable[[str], str] = str) -> "Drawing":
        return self.moved(left - self.bounds.left, top - self.bounds.top, rename)

    def on_page(self) -> tuple["Drawing", Size]:
        """With a margin around it, and the page's corner at the origin."""
        if self.page:
            return self, self.page
        return self.moved_to(MARGIN, MARGIN), Size(*self.bounds[2:]).padded(MARGIN, MARGIN)

    def moved(self, dx: float, dy: float, rename: Callable[[str], str] = str) -> "Drawing":
        def path(points: Path) -> Path:
            return tuple(point.moved(dx, dy) for point in points)

        def label(old: Label) -> Label:
            return replace(old, box=old.box.moved(dx, dy), of=old.of and rename(old.of))

        def edge(old: Edge) -> Edge:
            new = replace(old, tail=rename(old.tail), head=rename(old.head), path=path(old.path))
            return replace(new, label=old.label and label(old.label))

        return replace(
            self,
            nodes=[replace(node, name=rename(node.name), box=node.box.moved(dx, dy)) for node in self.nodes],
            edges=[*map(edge, self.edges)],
            lines=[replace(line, path=path(line.path)) for line in self.lines],
            regions=[replace(region, path=path(region.path)) for region in self.regions],
            labels=[*map(label, self.labels)],
        )


def side_by_side(drawings: Sequence[Drawing], columns: int | None = None, gap: float = 24) -> Drawing:
    """One drawing of several, in rows of `columns`. Node `a` of the second becomes `d2-a`."""
    columns = columns or len(drawings)
    bounds = [drawing.bounds for drawing in drawings]
    widths = [
        max(box.width for box in bounds[column::columns]) for column in range(min(columns, len(bounds)))
    ]
    parts, top = [], 0.0
    for start in range(0, len(drawings), columns):
        left = 0.0
        for index, width in zip(range(start, len(drawings)), widths, strict=False):
            indent = (width - bounds[index].width) / 2
            parts.append(drawings[index].moved_to(left + indent, top, f"d{index + 1}-{{}}".format))
            left += width + gap
        top += max(box.height for box in bounds[start : start + columns]) + gap
    return overlaid(parts)


def overlaid(parts: Sequence[Drawing]) -> Drawing:
    """One drawing of several whose nodes have different names. Each stays where it is."""
    return Drawing(
        [node for part in parts for node in part.nodes],
        [edge for part in parts for edge in part.edges],
        [line for part in parts for line in part.lines],
        [region for part in parts for region in part.regions],
        [label for part in parts for label in part.labels],
        " ".join(part.alt for part in parts),
        parts[0].direction,
    )


def in_turn(stills: Sequence[Drawing]) -> Drawing:
    """A frame for each. What stays the same from frame to frame is one item."""

    def merged(lists: Iterable[Sequence[Item]]) -> list[Item]:
        runs: dict[Item, list[list[int]]] = {}
        for frame, items in enumerate(lists, 1):
            for item in items:
                own = runs.setdefault(item, [])
                if own and own[-1][1] >= frame - 1:
                    own[-1][1] = frame
                else:
                    own.append([frame, frame])
        return [
            replace(item, frames=Frames(first, last if last < len(stills) or first == last > 1 else None))
            for item, own in runs.items()
            for first, last in own
        ]

    return replace(
        stills[0],
        nodes=merged(each.nodes for each in stills),
        edges=merged(each.edges for each in stills),
        lines=merged(each.lines for each in stills),
        regions=merged(each.regions for each in stills),
        labels=merged(each.labels for each in stills),
    )
