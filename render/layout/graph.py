"""Places a graph with Graphviz's `dot`. It sees sizes only, never a user's text."""

import json
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from calculi.logic.errors import InputError
from render.options import Engine
from render.picture.drawing import Direction, Shape
from render.picture.geometry import Box, Path, Point, Size

RANKDIR = {"down": "TB", "up": "BT", "right": "LR", "left": "RL"}
ENGINES: dict[str, Callable[[str], bytes]] = {}
"""A browser puts its own way to run the bundled Graphviz here."""
_INCH = 72
_FILLER = 5
"""The size of the Courier in which labels are stood in for."""


class Vertex(NamedTuple):
    size: Size
    shape: Shape = "box"
    group: str | None = None
    """Arcs within a group are kept straight."""


class Arc(NamedTuple):
    tail: str
    head: str
    label: Size | None = None
    weight: int = 1
    """A heavier arc is shorter and straighter."""
    length: int = 1
    """The least number of ranks from tail to head."""
    ranks: bool = True
    """False for an arc that has no say in the ranks."""
    drawn: bool = True
    """False for an arc that only constrains. Its path is empty."""


@dataclass
class Graph:
    vertices: Mapping[str, Vertex]
    arcs: Sequence[Arc]
    direction: Direction = "down"
    same_rank: Sequence[Sequence[str]] = field(default_factory=list)
    ordered: bool = False
    """The arcs out of a vertex keep their order from left to right."""
    vertex_gap: float = 18
    rank_gap: float = 24


class Route(NamedTuple):
    path: Path
    label: Box | None


class Placement(NamedTuple):
    boxes: dict[str, Box]
    routes: list[Route]
    """In the order of the arcs."""


def place(graph: Graph, engine: Engine = "wasm") -> Placement:
    ids = {name: f"v{index}" for index, name in enumerate(graph.vertices)}
    placed = json.loads(_run("\n".join(_source(graph, ids)), engine))
    centres = {each["name"]: _point(each["pos"]) for each in placed.get("objects", ()) if "pos" in each}
    edges = {each["id"]: each for each in placed.get("edges", ())}
    return Placement(
        {name: Box.at(centres[ids[name]], vertex.size) for name, vertex in graph.vertices.items()},
        [_route(arc, edges[f"a{index}"]) for index, arc in enumerate(graph.arcs)],
    )


def _source(graph: Graph, ids: Mapping[str, str]) -> Iterator[str]:
    yield f'digraph {{ node [fixedsize=true label=""] edge [dir=none fontname=Courier fontsize={_FILLER}]'
    yield f"rankdir={RANKDIR[graph.direction]}"
    yield f"nodesep={_inches(graph.vertex_gap)} ranksep={_inches(graph.rank_gap)}"
    yield "ordering=out" * graph.ordered
    groups = {group: number for number, (*_, group) in enumerate(graph.vertices.values())}
    for name, (size, shape, group) in graph.vertices.items():
        own = f" group=g{groups[group]}" * (group is not None)
        yield f"{ids[name]} [width={_inches(size.width)} height={_inches(size.height)} shape={shape}{own}]"
    for index, arc in enumerate(graph.arcs):
        own = f' label="{_blank(arc.label)}"' if arc.label else ""
        own += " constraint=false" * (not arc.ranks) + " style=invis" * (not arc.drawn)
        yield f"{ids[arc.tail]} -> {ids[arc.head]} [id=a{index} weight={arc.weight} minlen={arc.length}{own}]"
    yield from (f"{{ rank=same {' '.join(ids[name] for name in names)} }}" for names in graph.same_rank)
    yield "}"


def _run(source: str, engine: Engine) -> bytes:
    if engine in ENGINES:
        return ENGINES[engine](source)
    if engine == "wasm":
        from render.layout import wasm

        return wasm.run(source, "json0")
    import subprocess

    try:
        return subprocess.run(
            ["dot", "-Tjson0"], input=source.encode(), capture_output=True, check=True
        ).stdout
    except OSError:
        raise InputError(
            "the engine 'dot' needs Graphviz on the PATH; the engine 'wasm' needs nothing"
        ) from None
    except subprocess.CalledProcessError as error:
        raise InputError(
            f"the system's dot failed with exit code {error.returncode}; try the engine 'wasm'"
        ) from None


def _blank(size: Size) -> str:
    """Filler that takes a label's room and some air. The wheel's Graphviz reads no HTML-like labels."""
    columns, rows = (
        math.ceil((size.width + 8) / (0.6 * _FILLER)),
        math.ceil((size.height + 2) / (1.2 * _FILLER)),
    )
    return "\\n".join(["x" * columns] * rows)


def _route(arc: Arc, edge: Mapping[str, Any]) -> Route:
    path = tuple(map(_point, edge["pos"].split())) if arc.drawn else ()
    return Route(path, Box.at(_point(edge["lp"]), arc.label) if arc.label else None)


def _inches(points: float) -> str:
    return f"{points / _INCH:.4f}"


def _point(text: str) -> Point:
    x, y = text.split(",")
    return Point(float(x), -float(y))
