"""Local search as a plot: the number of false clauses after each step."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, groupby, pairwise
from typing import NamedTuple, cast

from calculi.logic.phrase import counted
from calculi.systems.local.assignment import Search
from render.layout.captions import captioned, headed
from render.picture.drawing import Drawing, Edge, Label, Line, Node
from render.picture.frames import Frames
from render.picture.geometry import Box, Point, Size, polyline
from render.picture.text import words
from render.views.context import Context

_WIDTH, _HEIGHT, _PAD, _TICK = 440.0, 170.0, 14.0, 3.0
_WIDEST_STEP, _TALLEST_UNIT = 44.0, 30.0
_MOST_MARKERS, _MOST_TRIES, _MOST_FRAMES, _MOST_COLUMNS = 24, 20, 24, 300


class _Sample(NamedTuple):
    step: int
    false: int
    tried: int


class _Axes:
    def __init__(self, samples: Sequence[_Sample]) -> None:
        self.first, self.last = samples[0].step, samples[-1].step
        self.top = max(1, *(sample.false for sample in samples))
        self._unit = Size(
            min(_WIDTH / max(self.last - self.first, 1), _WIDEST_STEP), min(_HEIGHT / self.top, _TALLEST_UNIT)
        )
        self.box = Box.around([self.at(self.first, 0), self.at(self.last, self.top)]).grown(_PAD)

    def at(self, step: float, false: int) -> Point:
        return Point((step - self.first) * self._unit.width, -false * self._unit.height)

    def frames(self, step: int) -> Frames:
        steps = self.last - self.first + 1
        return Frames((step - self.first) * min(steps, _MOST_FRAMES) // steps + 1)


def view(context: Context) -> Drawing:
    samples, ruler = _samples(context), context.ruler
    if not samples:
        note = "The search has not started."
        return headed(
            captioned(Drawing(alt=context.alt("Plot", note)), ruler, words(note)), ruler, context.title
        )
    axes = _Axes(samples)
    tries = [list(run) for _, run in groupby(samples, lambda sample: sample.tried)]
    notes = [context.selection()]
    if len(tries) > _MOST_TRIES:
        notes.append(f"The {len(tries) - 1:,} restarts are not marked.")
        tries = [samples]
    elif len(tries) > 1:
        notes.append("A dashed line is a restart.")
    if len(samples) <= _MOST_MARKERS:
        markers = samples
    else:
        markers = [min(run, key=lambda sample: sample.false) for run in tries]
        notes.append(f"A circle marks the fewest false clauses{' of each try' * (len(tries) > 1)}.")
    lines, labels = _scales(context, axes)
    for run in tries[1:]:
        x = axes.at(run[0].step - 0.5, 0).x
        lines.append(
            Line(
                polyline(Point(x, axes.box.top), Point(x, axes.box.bottom)), "skip", axes.frames(run[0].step)
            )
        )
    lines += (line for run in tries for line in _curve(axes, _thinned(run, len(samples) // _MOST_COLUMNS)))
    nodes = [_marker(context, axes, sample) for sample in markers]
    # DOT has no axes, and gets the marked values as a chain.
    edges = [
        Edge(tail.name, head.name, (), "edge" if a.tried == b.tried else "skip", frames=head.frames)
        for (a, tail), (b, head) in pairwise(zip(markers, nodes, strict=True))
    ]
    note = " ".join(filter(None, notes))
    spoken = (f"After step {each.step:,}: {counted(each.false, 'false clause')}." for each in markers)
    drawing = captioned(Drawing(nodes, edges, lines, labels=labels, direction="right"), ruler, words(note))
    return replace(
        headed(drawing, ruler, context.title), alt=context.alt("Plot of false clauses", note, *spoken)
    )


def _samples(context: Context) -> list[_Sample]:
    steps = context.steps()
    visits = ((visit.number, cast(Search, visit.state)) for _, visit in context.numbered(steps))
    return [_Sample(step, len(state.false), state.tried) for step, state in visits if step and step in steps]


def _thinned(run: list[_Sample], size: int) -> list[_Sample]:
    """The ends, and the lowest and the highest of each `size` samples, so that no peak is lost."""
    if size < 3:
        return run
    kept = {run[0], run[-1]}
    for start in range(0, len(run), size):
        kept.update(pick(run[start : start + size], key=lambda sample: sample.false) for pick in (min, max))
    return sorted(kept)


def _curve(axes: _Axes, run: list[_Sample]) -> Iterator[Line]:
    for frames, links in groupby(pairwise(run), lambda link: axes.frames(link[1].step)):
        tails, heads = zip(*links, strict=True)
        yield Line(
            polyline(*(axes.at(each.step, each.false) for each in (tails[0], *heads))), "curve", frames
        )


def _marker(context: Context, axes: _Axes, sample: _Sample) -> Node:
    text, style = words(str(sample.false)), "point" if sample.false else "modelpoint"
    size = Size(max(context.ruler.size(text, style).width + 6, 13), 13)
    box = Box.at(axes.at(sample.step, sample.false), size)
    return Node(f"step{sample.step}", text, box, style, "ellipse", axes.frames(sample.step))


def _ticks(low: int, high: int, most: int) -> range:
    """Multiples of 1, 2, 5, 10 and so on."""
    gaps = (digit * 10**power for power in count() for digit in (1, 2, 5))
    gap = next(gap for gap in gaps if high - low <= gap * most)
    return range(math.ceil(low / gap) * gap, high + 1, gap)


def _scales(context: Context, axes: _Axes) -> tuple[list[Line], list[Label]]:
    box, ruler = axes.box, context.ruler
    steps, counts = _ticks(axes.first, axes.last, 10), _ticks(0, axes.top, 7)

    def label(string: str, point: Point, dx: float, dy: float) -> Label:
        """It stands beside the point, in that direction."""
        size = ruler.size(words(string), "label")
        centre = point.moved(dx * (size.width / 2 + 2), dy * size.height / 2)
        return Label(words(string), Box.at(centre, size), is_local=True)

    corner = Point(box.left, box.bottom)
    lines = [Line(polyline(Point(box.left, box.top), corner, Point(box.right, box.bottom)))]
    labels = [
        replace(label("False clauses", Point(box.left, box.top - 2), 0, -1), is_local=False),
        label("Step", Point(box.centre.x, box.bottom + _TICK + 13), 0, 1),
    ]
    for step in steps:
        foot = Point(axes.at(step, 0).x, box.bottom + _TICK)
        lines.append(Line(polyline(foot.moved(0, -_TICK), foot)))
        labels.append(label(f"{step:,}", foot, 0, 1))
    for false in counts:
        left = Point(box.left, axes.at(0, false).y)
        lines.append(Line(polyline(left, Point(box.right, left.y)), "grid"))
        labels.append(label(f"{false:,}", left.moved(-2, 0), -1, 0))
    return lines, labels
