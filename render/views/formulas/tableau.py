"""A tableau as textbooks draw it: numbered entries, × under a closed branch, and the model of an open one."""

from dataclasses import replace
from typing import NamedTuple, cast

from calculi.logic.phrase import counted
from calculi.systems.formulas.branches import Branch, Tableau
from render.layout.captions import captioned, headed, narrated
from render.picture.drawing import Drawing, Edge, Label, Node
from render.picture.frames import Frames
from render.picture.geometry import Box, Point, polyline
from render.picture.text import NEWLINE, Sign, Text, plain, words
from render.views.context import Context

_LIMIT, _MOST_SYMBOLS, _MOST_LITERALS = 80, 3, 12
_STACKED, _FORKED, _BETWEEN, _BESIDE, _WIDEST = 5.0, 20.0, 16.0, 5.0, 320.0


class _Item(NamedTuple):
    text: Text
    style: str
    above: int | None
    frame: int
    number: Text = ()
    source: Text = ()


def view(context: Context) -> Drawing:
    items, context.frames, note = _items(context)
    ruler = context.ruler
    items = [item._replace(text=ruler.wrap(item.text, item.style, _WIDEST, balance=True)) for item in items]
    boxes = _boxes(context, items)
    nodes, edges, labels = [], [], []
    for index, (item, box) in enumerate(zip(items, boxes, strict=True)):
        name, shown = f"e{index + 1}", Frames(item.frame)
        nodes.append(Node(name, item.text, box, item.style, frames=shown))
        for text, is_left in (item.number, True), (item.source, False):
            if text:
                size = ruler.size(text, "caption")
                left = box.left - _BESIDE - size.width if is_left else box.right + _BESIDE
                labels.append(
                    Label(
                        text,
                        Box(left, box.top + 1, *size),
                        "caption",
                        frames=shown,
                        of=name,
                        is_local=not is_left,
                    )
                )
        if item.above is not None:
            top = boxes[item.above]
            ends = Point(top.left + top.width / 2, top.bottom), Point(box.left + box.width / 2, box.top)
            is_fork = box.top - top.bottom > _STACKED + 1
            edges.append(Edge(f"e{item.above + 1}", name, polyline(*ends) if is_fork else (), frames=shown))
    drawing = Drawing(nodes, edges, labels=labels)
    if context.options.why and context.options.stepwise:
        drawing = narrated(drawing, ruler, context.narration(), "formula")
    elif context.options.why:
        context.warnings.append("a tableau says why a step applies only in step-by-step mode")
    spoken = (
        " ".join(plain(text) for text in (each.number, each.text, each.source)).strip() + "."
        for each in items
    )
    drawing = headed(captioned(drawing, ruler, words(note)), ruler, context.title)
    return replace(drawing, alt=context.alt("Tableau", note, *spoken))


def _items(context: Context) -> tuple[list[_Item], dict[int, int], str]:
    """The entries, then the marks. Also the frame of each step, and a note on what is left out."""
    steps, limit = context.steps(), context.options.limit or _LIMIT
    items: list[_Item] = []
    ends: dict[int, _Item] = {}
    frames: dict[int, int] = {}
    note = context.selection()
    for _, visit in context.numbered(steps):
        state, number = cast(Tableau, visit.state), visit.number or 0
        if len(state.lines) > limit:
            note = f"Left out: the last {counted(len(context.derivation) - number + 1, 'step')}."
            context.warnings.append("the tableau is cut short; raise the limit to see more of it")
            break
        frame = frames.setdefault(number, len(frames) + 2) if number in steps else 1
        for entry, above, source in state.lines[len(items) :]:
            cited = () if source is None else words(f"({source + 1})")
            text = context.text(state.show(entry, _MOST_SYMBOLS))
            items.append(_Item(text, "formula", above, frame, words(f"{len(items) + 1}."), cited))
        for branch in state.branches:
            if branch.order[-1] not in ends and (
                branch.is_closed or (state.model and state.is_finished(branch))
            ):
                ends[branch.order[-1]] = _mark(context, state, branch, frame)
    return [*items, *ends.values()], frames, note


def _mark(context: Context, state: Tableau, branch: Branch, frame: int) -> _Item:
    if branch.is_closed:
        lines = words(f"({', '.join(str(line + 1) for line in sorted(branch.clash))})")
        return _Item((Sign("×"),), "closed", branch.order[-1], frame, source=lines)
    model = context.text.without_bars.model(state.literals(branch), _MOST_LITERALS)
    return _Item((*words("open"), NEWLINE, *model), "satisfied", branch.order[-1], frame)


def _boxes(context: Context, items: list[_Item]) -> list[Box]:
    """Each subtree has a column of its own, and an item stands midway over its branches."""
    size = context.ruler.size
    sizes = [size(item.text, item.style) for item in items]
    below: list[list[int]] = [[] for _ in items]
    for index, item in enumerate(items):
        if item.above is not None:
            below[item.above].append(index)
    # How far each subtree reaches to the left and to the right of its axis, and where its branches' axes lie.
    reach, shift = [(0.0, 0.0)] * len(items), [0.0] * len(items)
    for index in reversed(range(len(items))):
        item, half = items[index], sizes[index].width / 2
        left, right = (
            half + (_BESIDE + size(text, "caption").width) * bool(text) for text in (item.number, item.source)
        )
        if len(below[index]) == 2:
            first, second = below[index]
            shift[second] = (reach[first][1] + _BETWEEN + reach[second][0]) / 2
            shift[first] = -shift[second]
        for child in below[index]:
            left, right = (
                max(left, reach[child][0] - shift[child]),
                max(right, reach[child][1] + shift[child]),
            )
        reach[index] = left, right
    boxes: list[Box] = []
    for index, item in enumerate(items):
        axis = top = 0.0
        if item.above is not None:
            parent = boxes[item.above]
            axis = parent.left + parent.width / 2 + shift[index]
            top = parent.bottom + (_FORKED + abs(shift[index]) / 8 if shift[index] else _STACKED - 3)
        boxes.append(Box(axis - sizes[index].width / 2, top, *sizes[index]))
    return boxes
