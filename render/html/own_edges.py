"""A graph of the edges that a student has drawn, right or wrong."""

from collections.abc import Sequence

from calculi.logic.clauses import Literal
from calculi.logic.names import Names
from render.figure import Figure
from render.layout import graph
from render.layout.ruler import Ruler
from render.options import Options
from render.picture.drawing import Drawing, Edge, Node
from render.picture.geometry import Size
from render.picture.notation import Setter
from render.picture.text import plain


def own_edges(edges: Sequence[tuple[Literal, Literal]], names: Names) -> Figure:
    """0 is the conflict."""
    say, ruler = Setter(names), Ruler()
    texts = {f"n{each}": say(each) if each else say.conflict for edge in edges for each in edge}
    sizes = {name: Size(max(ruler.size(text, "implied").width + 14, 26), 26) for name, text in texts.items()}
    arcs = [graph.Arc(f"n{tail}", f"n{head}") for tail, head in edges]
    placed = graph.place(
        graph.Graph(
            {name: graph.Vertex(size, "ellipse") for name, size in sizes.items()},
            arcs,
            "right",
            vertex_gap=12,
            rank_gap=30,
        )
    )
    drawing = Drawing(
        [
            Node(name, text, placed.boxes[name], "conflict" if name == "n0" else "implied", "ellipse")
            for name, text in texts.items()
        ],
        [
            Edge(arc.tail, arc.head, route.path, arrow=True)
            for arc, route in zip(arcs, placed.routes, strict=True)
        ],
        alt="Your edges: "
        + ", ".join(f"{plain(texts[arc.tail])} to {plain(texts[arc.head])}" for arc in arcs),
    )
    return Figure(drawing, Options())
