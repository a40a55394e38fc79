"""An OBDD, with a level for each atom."""

from collections.abc import Collection
from functools import partial
from typing import cast

from calculi.kernel.calculus import State
from calculi.logic.phrase import Phrase, joined
from calculi.systems.diagrams.nodes import node
from calculi.systems.diagrams.obdd import ONE, ZERO, Diagram, shown
from render.layout.sketch import Part, Sketch, Wire
from render.picture.drawing import Drawing
from render.views.context import Context
from render.views.diagrams.snapshots import Subject, drawn


def view(context: Context) -> Drawing:
    order = cast(Diagram, context.derivation.state).order
    key = Phrase("Order: {}. An edge is dashed for 0 and solid for 1.", joined(order)) if order else ""
    return drawn(context, Subject("Decision diagram", context.text(key), _size, partial(_sketch, context)))


def _size(state: State) -> int:
    diagram = cast(Diagram, state)
    return len(diagram.nodes) + (2 if diagram.shares_leaves else len(diagram.nodes) + 1)


def _sketch(context: Context, state: State, chosen: Collection[int]) -> Sketch:
    diagram = cast(Diagram, state)
    levels = {atom: level for level, atom in enumerate(diagram.order)}
    # While nodes are still to go, they keep the order of the decision tree and bear the names that steps use.
    is_working = state.outcome is None
    sketch = Sketch(
        ranks=[[] for _ in range(len(levels) + 1)],
        are_levels=True,
        in_order=is_working,
        is_tree=not diagram.shares_leaves,
    )

    def level(target: int) -> int:
        return levels[diagram.nodes[target].atom] if target > 0 else len(levels)

    def leaf(target: int, name: str) -> str:
        if name not in sketch.parts:
            sketch.parts[name] = Part(context.text(shown(target)), "model" if target == ONE else "ended")
            sketch.ranks[-1].append(name)
        return name

    if diagram.shares_leaves:
        for target in (ZERO, ONE) if diagram.nodes else (diagram.root,):
            leaf(target, f"leaf{shown(target).text}")
    for number, (atom, *targets) in diagram.nodes.items():
        name, style = f"n{number}", "chosen" if number in chosen else "implied"
        sketch.parts[name] = Part(
            context.text(atom), style, "ellipse", context.text(node(number)) * is_working
        )
        sketch.ranks[level(number)].append(name)
        for value, target in enumerate(targets):
            own = f"leaf{shown(target).text}" if diagram.shares_leaves else f"{name}-leaf{value}"
            lower = f"n{target}" if target > 0 else leaf(target, own)
            sketch.wires.append(
                Wire(name, lower, "edge" if value else "dashededge", level(target) - level(number))
            )
    return sketch
