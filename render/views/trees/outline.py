"""The shape of a derivation's tree, without texts: cheap enough for a run of any length."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from calculi.kernel.derivation import Derivation
from calculi.kernel.step import Step
from calculi.logic.clauses import Clause, Literal
from calculi.states.trail import TrailState


@dataclass(eq=False, slots=True, repr=False)
class Vertex:
    """A state, with the edge that leads to it."""

    visit: int
    """The stop of the replay at which the state is to be read."""
    number: int
    """The step that made it; 0 at the root."""
    steps: tuple[Step, ...] = ()
    """The step of the edge, after those that made no vertex of their own."""
    case: Literal = 0
    """The case that the edge opens, or the literal that a backtracking step asserts."""
    length: int | None = None
    """In a search tree, how much of the trail it stands for."""
    outcome: str | None = None
    false: Clause | None = None
    """The clause that a backtracking step from here rests on."""
    children: "list[Vertex]" = field(default_factory=list)
    jump: "Jump | None" = None
    """The backtracking that starts here."""
    skipped: int = 0
    """How many steps after its first the edge stands for."""
    is_stub: bool = False
    """It stands for subtrees that were folded away."""
    weight: int = 1
    """How many steps it counts for. A split counts in its first branch only."""


@dataclass(eq=False, slots=True, repr=False)
class Jump:
    target: Vertex
    number: int
    steps: tuple[Step, ...]


def preorder(root: Vertex) -> Iterator[Vertex]:
    stack = [root]
    while stack:
        vertex = stack.pop()
        yield vertex
        stack += reversed(vertex.children)


def is_search(derivation: Derivation) -> bool:
    return not derivation.calculus.branching and isinstance(derivation.state, TrailState)


def outline(derivation: Derivation) -> Vertex:
    return _search_tree(derivation) if is_search(derivation) else _state_tree(derivation)


def _state_tree(derivation: Derivation) -> Vertex:
    """A vertex for each state. A split makes all its branches at once, from left to right."""
    vertices: dict[int | None, Vertex] = {}
    for visit in derivation.walk(unexplored=True):
        if visit.step is None:
            vertex = Vertex(visit.node, 0, weight=0)
        elif visit.number is None:
            case = visit.step.argument
            vertex = next(child for child in vertices[visit.parent].children if child.case == case)
            vertex.visit = visit.node
        elif visit.effect and visit.effect.branches:
            vertex = vertices[visit.parent]
            for index, case in enumerate(visit.effect.branches):
                vertex.children.append(
                    Vertex(visit.node, visit.number, (visit.step,), case, weight=index == 0)
                )
        else:
            vertex = Vertex(visit.node, visit.number, (visit.step,))
            vertices[visit.parent].children.append(vertex)
        vertex.outcome = visit.state.outcome
        vertices[visit.node] = vertex
    return vertices[0]


def _search_tree(derivation: Derivation) -> Vertex:
    """A vertex for each trail that the run built, and a jump wherever the trail was cut."""
    path = [Vertex(0, 0, length=0, weight=0)]
    trail: list[Literal] = []
    waiting: list[Step] = []
    for visit in derivation.walk():
        state, number = visit.state, visit.number
        if not (isinstance(state, TrailState) and visit.step and visit.effect and number):
            continue
        waiting.append(visit.step)
        kept = min(len(trail), len(state.trail))
        while kept and trail[kept - 1] != state.trail[kept - 1]:
            kept -= 1
        if kept < len(trail):
            source, target = path[-1], path[kept]
            if source.children:
                # A second cut in a row starts at a state that has been drawn on from: give it a leaf.
                source = Vertex(visit.node - 1, number, length=source.length, weight=0)
                path[-1].children.append(source)
            source.jump = Jump(target, number, tuple(waiting))
            source.false = visit.effect.clause
            source.weight += len(waiting)
            del path[kept + 1 :], trail[kept:], waiting[:]
        for literal in state.trail[kept:]:
            steps, asserted = (tuple(waiting), 0) if waiting else ((Step(visit.step.rule),), literal)
            path.append(Vertex(visit.node, number, steps, asserted, len(path), weight=len(waiting)))
            trail.append(literal)
            path[-2].children.append(path[-1])
            waiting.clear()
        is_last = number == len(derivation)
        if state.outcome or (is_last and (waiting or path[-1].children)):
            end = Vertex(
                visit.node, number, tuple(waiting), 0, len(path) - 1, state.outcome, weight=len(waiting)
            )
            path[-1].children.append(end)
    return path[0]
