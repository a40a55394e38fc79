"""An and-inverter graph, with its inputs at the bottom and its output on top."""

from collections.abc import Collection
from functools import partial
from typing import cast

from calculi.kernel.calculus import State
from calculi.systems.diagrams.fraig import Circuit, Edge
from calculi.systems.diagrams.nodes import node
from render.layout.sketch import Part, Sketch, Wire
from render.picture.drawing import Drawing
from render.picture.text import Sign, words
from render.views.context import Context
from render.views.diagrams.snapshots import Subject, drawn

_KEY = words("A dashed edge with a circle is inverted.")
_OUTPUT = "output"


def view(context: Context) -> Drawing:
    return drawn(context, Subject("And-inverter graph", _KEY, _size, partial(_sketch, context)))


def _size(state: State) -> int:
    return len(cast(Circuit, state).nodes) - 1


def _sketch(context: Context, state: State, chosen: Collection[int]) -> Sketch:
    circuit = cast(Circuit, state)
    edges = [(f"n{gate}", edge) for gate, inputs in circuit.gates.items() for edge in inputs]
    edges.append((_OUTPUT, circuit.output))
    has_constant = 0 in chosen or any(edge < 2 for _, edge in edges)
    inputs = [*[0] * has_constant, *circuit.atoms]
    sketch = Sketch({_OUTPUT: Part(words("output"), "formula")}, ranks=[[f"n{number}" for number in inputs]])
    for number in *inputs, *circuit.gates:
        if number in circuit.gates:
            part = Part((Sign("∧"),), "implied", "ellipse")
        else:
            part = Part(context.text(number), "given") if number else Part((Sign("⊥"),), "ended")
        style = "chosen" if number in chosen else part.style
        sketch.parts[f"n{number}"] = part._replace(style=style, tag=context.text(node(number)))
    sketch.wires += (_wire(*each) for each in edges)
    return sketch


def _wire(reader: str, edge: Edge) -> Wire:
    source, is_inverted = divmod(edge, 2)
    return Wire(reader, f"n{source}", "dashededge" if is_inverted else "edge", is_inverted=bool(is_inverted))
