"""An outline drawn as a proof tree: premises over an inference bar, and the root at the bottom."""

from collections.abc import Mapping
from typing import NamedTuple

from render.layout.bars import LABEL_GAP, Block, block_over
from render.picture.drawing import Drawing, Edge, Label, Line, Node
from render.picture.frames import Frames
from render.picture.geometry import Box, Point, Size, polyline
from render.picture.text import Sign, Text, words
from render.views.context import Context
from render.views.trees.labels import Lettering, edge_text, steps_text
from render.views.trees.outline import Vertex, preorder

_WIDTH, _NARROWEST = 900, 130
"""The width that the leaves share before their texts wrap, and the least that each gets."""
_BAR_GAP = 2.0


class _Set(NamedTuple):
    text: Text
    style: str
    size: Size


def proof_tree(
    context: Context, root: Vertex, lettering: Mapping[Vertex, Lettering], frames: Mapping[int, Frames]
) -> Drawing:
    ruler = context.ruler
    width = context.options.width if context.options.is_set("width") else _WIDTH
    room = max(width / max(sum(not vertex.children for vertex in preorder(root)), 2), _NARROWEST)

    def measured(text: Text, style: str) -> _Set:
        text = ruler.wrap(text, style, room, balance=True)
        return _Set(text, style, ruler.size(text, style).padded(4 * (style == "folded"), 0))

    names = {vertex: f"n{index}" for index, vertex in enumerate(preorder(root))}
    over = {vertex: _over(context, vertex, lettering[vertex]) for vertex in names}
    states = {
        each: measured(lettering[each].state, "folded" if each.is_stub else "formula") for each in names
    }
    marks = {vertex: measured(*over[vertex]) for vertex in names}
    blocks: dict[Vertex, Block] = {}
    for vertex in reversed(names):
        premises = [(blocks[child], states[child].size.width) for child in vertex.children]
        blocks[vertex] = block_over(states[vertex].size.width, marks[vertex].size.width, premises)

    nodes, edges, bars = [], [], []
    feet = {root: Point(0, 0)}
    for vertex, name in names.items():
        foot, state, mark, block = feet[vertex], states[vertex], marks[vertex], blocks[vertex]
        shown = frames[vertex.number]
        nodes.append(Node(name, state.text, _standing(foot, state.size), state.style, frames=shown))
        head = foot.moved(0, -state.size.height)
        if not vertex.children:
            if mark.text:
                nodes.append(
                    Node(f"{name}-mark", mark.text, _standing(head, mark.size), mark.style, frames=shown)
                )
                edges.append(Edge(name, f"{name}-mark", (), "skip", frames=shown))
            continue
        # The bar keeps half a label's height from the bars above and below, so that labels never meet.
        bar = head.moved(0, -max(_BAR_GAP, (mark.size.height - state.size.height) / 2))
        shown = frames[min(child.number for child in vertex.children)]
        style = "skip" if any(child.skipped for child in vertex.children) else "bar"
        bars.append(Line(polyline(bar.moved(-block.bar, 0), bar.moved(block.bar, 0)), style, shown))
        box = Box.at(bar.moved(block.bar + LABEL_GAP + mark.size.width / 2, 0), mark.size)
        for child, offset in zip(vertex.children, block.offsets, strict=True):
            feet[child] = bar.moved(offset, -_BAR_GAP)
            label = Label(mark.text, box, align="left") if child is vertex.children[0] else None
            edges.append(Edge(name, names[child], (), label=label, frames=frames[child.number]))
    return Drawing(nodes, edges, bars, direction="up")


def _over(context: Context, vertex: Vertex, lettering: Lettering) -> tuple[Text, str]:
    """The name of the inference over a vertex, or the mark of a leaf."""
    if len(vertex.children) == 1:
        return edge_text(context, vertex.children[0]), "label"
    if vertex.children:
        return steps_text(context, vertex.children[0].steps), "label"
    if lettering.style == "conflict":
        return (Sign("×"),), "closed"
    if lettering.style == "ended":
        return words(str(vertex.outcome)), "aside"
    if lettering.style == "model":
        return (*words("model "), *lettering.remark), "satisfied"
    return lettering.remark, "aside"


def _standing(foot: Point, size: Size) -> Box:
    return Box.at(foot.moved(0, -size.height / 2), size)
