"""A part of a slide, page by page. What is too large for its room scrolls, and never shrinks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from render.picture.drawing import Drawing, Label, Line, Region, overlaid
from render.picture.geometry import Box, Path, Point, Size, extremes, is_straight, polyline, segments, traced
from render.picture.text import LINE_HEIGHT, NEWLINE, Sign, join, lines
from render.picture.theme import STYLES

_MARK, _CONTEXT = 10.0, 18.0
"""The room for the dots that say there is more, and what should show around the focus."""


class Pane(NamedTuple):
    pages: Sequence[Drawing]
    foci: Sequence[Box | None]
    """What each page must show."""
    head: Drawing | None = None
    """It stands above the pages and only scrolls sideways."""

    @property
    def bounds(self) -> Box:
        own = [page for page in (*self.pages, self.head) if page and any(True for _ in page.items())]
        return Box.around([corner for page in own for corner in page.bounds.corners] or [Point(0, 0)])


def flowed(sizes: Iterable[Size], width: float, gap: Size) -> Iterator[Box]:
    """In rows from the left. A box's place depends only on those before it."""
    x = top = height = 0.0
    for size in sizes:
        if x and x + size.width > width:
            x, top, height = 0, top + height + gap.height, 0
        yield Box(x, top, *size)
        x, height = x + size.width + gap.width, max(height, size.height)


def shown(pane: Pane, room: Box, anchor: Point) -> list[Drawing]:
    """`anchor` is the share of the spare width and height that goes before it."""
    whole = pane.bounds
    is_wide, is_tall = whole.width > room.width + 1, whole.height > room.height + 1
    head = pane.head.bounds.height if pane.head else 0
    left = room.left + (_MARK if is_wide else (room.width - whole.width) * anchor.x)
    top = room.top + (0 if is_tall else (room.height - whole.height) * anchor.y)
    window = Box(
        left,
        top + head + _MARK * is_tall,
        room.width - 2 * _MARK if is_wide else whole.width,
        (room.height - 2 * _MARK if is_tall else whole.height) - head,
    )
    x, y, found = whole.left, whole.top + head, []
    for page, focus in zip(pane.pages, pane.foci, strict=True):
        if focus:
            x = _scrolled(x, window.width, (focus.left, focus.right), (whole.left, whole.right))
            y = _scrolled(y, window.height, (focus.top, focus.bottom), (whole.top + head, whole.bottom))
        moved = page.moved(window.left - x, window.top - y)
        parts = [_clipped(moved, window) if is_wide or is_tall else moved]
        if pane.head:
            over = Box(window.left, top, window.width, head)
            parts.append(_clipped(pane.head.moved(window.left - x, top - whole.top), over, has_marks=False))
        found.append(overlaid(parts))
    return found


def _scrolled(start: float, length: float, focus: tuple[float, float], whole: tuple[float, float]) -> float:
    """It stays where it is for as long as it can."""
    low, high = max(focus[0] - _CONTEXT, whole[0]), min(focus[1] + _CONTEXT, whole[1])
    if high - low > length:
        low, high = focus
    if start <= low + 0.5 and high <= start + length + 0.5:
        return start
    wanted = low - max(length - (high - low), 0) * 0.5
    return max(whole[0], min(wanted, whole[1] - length))


def _clipped(page: Drawing, window: Box, has_marks: bool = True) -> Drawing:
    inner = window.grown(1)
    nodes = [node for node in page.nodes if inner.holds(node.box)]
    names = {node.name for node in nodes}
    labels = [
        kept for each in page.labels if each.of in (None, *names) for kept in _lines_within(each, inner)
    ]
    edges, rules = [], [Line(path, each.style) for each in page.lines for path in _within(each.path, inner)]
    for edge in page.edges:
        label = edge.label if edge.label and inner.holds(edge.label.box) else None
        if {edge.tail, edge.head} <= names and _holds(inner, edge.path):
            edges.append(replace(edge, label=label))
        else:
            rules += (Line(path, edge.style) for path in _within(edge.path, inner))
            labels += [label] if label else []
    regions = [
        Region(tuple(_clamped(point, window) for point in each.path), each.style)
        for each in page.regions
        if inner.meets(Box.around(each.path))
    ]
    hidden = [item.box for item in page.lettered() if item.text and not inner.holds(item.box)]
    return Drawing(nodes, edges, rules, regions, [*labels, *(_marks(hidden, window) if has_marks else ())])


def _holds(box: Box, path: Path) -> bool:
    return not path or box.holds(Box.around(extremes(path)))


def _clamped(point: Point, box: Box) -> Point:
    return Point(min(max(point.x, box.left), box.right), min(max(point.y, box.top), box.bottom))


def _within(path: Path, box: Box) -> Iterator[Path]:
    if path and _holds(box, path):
        yield path
    elif path and box.meets(Box.around(path).grown(0.1)):
        stride = 1_000_000 if all(map(is_straight, segments(path))) and len(path) == 4 else 5
        for is_inside, run in groupby(traced(path), lambda point: box.holds(Box(point.x, point.y, 0, 0))):
            if is_inside and len(points := list(run)) > 3:
                yield polyline(*points[:-2:stride], points[-1])


def _lines_within(label: Label, window: Box) -> Iterator[Label]:
    if window.holds(label.box):
        yield label
        return
    rows, box, height = lines(label.text), label.box, LINE_HEIGHT * STYLES[label.style].size
    kept = [
        n for n in range(len(rows)) if window.holds(box._replace(top=box.top + n * height, height=height))
    ]
    if kept:
        box = box._replace(top=box.top + kept[0] * height, height=len(kept) * height)
        yield replace(label, text=join((rows[n] for n in kept), NEWLINE), box=box)


def _marks(hidden: Sequence[Box], window: Box) -> Iterator[Label]:
    x, y, half = *window.centre, _MARK / 2
    sides = [
        (any(box.top < window.top - 1 for box in hidden), "⋯", Point(x, window.top - half)),
        (any(box.bottom > window.bottom + 1 for box in hidden), "⋯", Point(x, window.bottom + half)),
        (any(box.left < window.left - 1 for box in hidden), "⋮", Point(window.left - half, y)),
        (any(box.right > window.right + 1 for box in hidden), "⋮", Point(window.right + half, y)),
    ]
    for has_more, dots, centre in sides:
        if has_more:
            yield Label((Sign(dots),), Box.at(centre, Size(_MARK - 2, _MARK - 2)), "aside", is_local=True)
