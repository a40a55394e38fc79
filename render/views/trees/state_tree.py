"""An outline drawn downward from its root, with an arrow for each backtracking step."""

from collections.abc import Mapping

from render.layout import tiers
from render.picture.drawing import Drawing, Edge, Label, Node
from render.picture.frames import Frames
from render.picture.text import NEWLINE, Text, join
from render.views.context import Context
from render.views.trees.labels import Lettering, edge_text, steps_text
from render.views.trees.outline import Vertex, is_search, preorder

_NODE_WIDTH, _LABEL_WIDTH = 190, 130
_CHAIN_WIDTH = 420
"""For the states of a calculus whose trees never fork."""


def state_tree(
    context: Context, root: Vertex, lettering: Mapping[Vertex, Lettering], frames: Mapping[int, Frames]
) -> Drawing:
    ruler = context.ruler
    names = {vertex: f"n{index}" for index, vertex in enumerate(preorder(root))}
    parents = {child: name for vertex, name in names.items() for child in vertex.children}
    states = {vertex: join((lettering[vertex].state, lettering[vertex].remark), NEWLINE) for vertex in names}
    rules = {vertex: edge_text(context, vertex) for vertex in names}
    jumps = {vertex: steps_text(context, vertex.jump.steps) for vertex in names if vertex.jump}

    def wrapped(texts: Mapping[Vertex, Text], style: str, width: float) -> dict[Vertex, Text]:
        return {vertex: ruler.wrap(text, style, width, balance=True) for vertex, text in texts.items()}

    may_fork = context.derivation.calculus.branching or is_search(context.derivation)
    states = wrapped(states, "state", _NODE_WIDTH if may_fork else _CHAIN_WIDTH)
    rules, jumps = wrapped(rules, "label", _LABEL_WIDTH), wrapped(jumps, "jumplabel", _LABEL_WIDTH)
    twigs = [
        tiers.Twig(
            name,
            parents.get(vertex),
            ruler.size(states[vertex], lettering[vertex].style).padded(6, 2.5),
            ruler.size(rules[vertex], "label"),
            tiers.Return(names[vertex.jump.target], ruler.size(jumps[vertex], "jumplabel"))
            if vertex.jump
            else None,
        )
        for vertex, name in names.items()
    ]
    placed = tiers.place(twigs, context.options.engine)

    nodes, edges = [], []
    for vertex, name in names.items():
        shown = frames[vertex.number]
        nodes.append(Node(name, states[vertex], placed.boxes[name], lettering[vertex].style, frames=shown))
        if vertex in parents:
            path, box = placed.stems[name]
            label = Label(rules[vertex], box, align="left") if box and rules[vertex] else None
            style = "skip" if vertex.skipped else "edge"
            edges.append(Edge(parents[vertex], name, path, style, label=label, frames=shown))
        if jump := vertex.jump:
            path, box = placed.returns[name]
            label = box and Label(jumps[vertex], box, "jumplabel", "left")
            target, shown = names[jump.target], frames[jump.number]
            edges.append(
                Edge(name, target, path, "jump", arrow=True, label=label, backward=True, frames=shown)
            )
    return Drawing(nodes, edges)
