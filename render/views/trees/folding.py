"""Makes a large outline small: runs of steps become one edge, and subtrees become stubs."""

from collections.abc import Set
from heapq import heappop, heappush
from itertools import groupby, pairwise

from calculi.kernel.calculus import SAT
from render.views.trees.outline import Vertex, preorder


def fold(root: Vertex, steps: range, limit: int, budget: int, in_order: bool) -> bool:
    """Keeps those steps and the way to them. Folds them if they are over `limit` vertices, and tells so.

    About `budget` are left then: the first ones if `in_order`, else the tree's top and the way to a model.
    """
    _drop_jumps_from(root, steps.stop)
    wanted = {vertex for vertex in preorder(root) if _is_among(vertex, steps)}
    _prune(root, _with_ancestors(root, wanted))
    _contract(root, wanted)
    if len(wanted) <= limit:
        return False
    budget += sum(vertex not in wanted for vertex in preorder(root))
    _contract(root, set())
    _prune(root, _foremost(root, budget, in_order))
    return True


def _drop_jumps_from(root: Vertex, number: int) -> None:
    for vertex, following in pairwise(preorder(root)):
        if vertex.jump and vertex.jump.number >= number:
            vertex.weight -= len(vertex.jump.steps)
            following.weight += len(vertex.jump.steps)
            vertex.jump = None


def _is_among(vertex: Vertex, steps: range) -> bool:
    last = vertex.jump.number if vertex.jump else vertex.number
    return vertex.number - max(len(vertex.steps) - 1, 0) < steps.stop and last >= steps.start


def _with_ancestors(root: Vertex, vertices: Set[Vertex]) -> set[Vertex]:
    closed = {root, *vertices}
    for vertex in reversed(list(preorder(root))):
        if not closed.isdisjoint(vertex.children):
            closed.add(vertex)
    return closed


def _prune(root: Vertex, kept: Set[Vertex]) -> None:
    """Puts one stub in the place of each run of siblings that are not kept."""
    for vertex in preorder(root):
        groups = [(is_kept, list(run)) for is_kept, run in groupby(vertex.children, kept.__contains__)]
        vertex.children = [child for is_kept, run in groups for child in (run if is_kept else [_stub(run)])]


def _stub(siblings: list[Vertex]) -> Vertex:
    first, weight = siblings[0], sum(vertex.weight for top in siblings for vertex in preorder(top))
    case = first.case if len(siblings) == 1 else 0
    return Vertex(first.visit, first.number, first.steps, case, is_stub=True, weight=weight)


def _contract(root: Vertex, spared: Set[Vertex]) -> None:
    """Merges each vertex that only leads on to one other into the edge to that one."""
    targets = {vertex.jump.target for vertex in preorder(root) if vertex.jump}

    def leads_on(vertex: Vertex) -> bool:
        if len(vertex.children) != 1 or vertex in spared or vertex in targets:
            return False
        (child,) = vertex.children
        return not (child.is_stub or child.outcome or child in spared)

    for parent in preorder(root):
        for index, vertex in enumerate(parent.children):
            while leads_on(vertex):
                (child,) = vertex.children
                child.skipped += vertex.skipped + len(child.steps)
                child.steps, child.case = vertex.steps, vertex.case
                child.weight += vertex.weight
                vertex = child
            parent.children[index] = vertex


def _foremost(root: Vertex, budget: int, in_order: bool) -> set[Vertex]:
    models = {vertex for vertex in preorder(root) if vertex.outcome == SAT and not in_order}
    to_model = _with_ancestors(root, models)
    kept: set[Vertex] = set()
    # The frontier is what would become stubs. The count of pushes settles ties.
    frontier, pushes = [((False, 0), 0, 0, root)], 0
    while frontier and len(kept) + len(frontier) < budget:
        _, _, depth, vertex = heappop(frontier)
        kept.add(vertex)
        for child in vertex.children:
            pushes += 1
            rank = (child not in to_model, child.visit if in_order else depth)
            heappush(frontier, (rank, pushes, depth + 1, child))
    # A stub would take as much room as a leaf.
    return kept | {vertex for *_, vertex in frontier if not vertex.children}
