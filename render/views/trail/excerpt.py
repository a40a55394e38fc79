"""The part of an implication or conflict graph that a figure has room for."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from calculi.analysis.conflict import Conflict, Cut
from calculi.analysis.graph import CONFLICT_NODE, ImplicationGraph, Node
from calculi.logic.clauses import Clause, Literal
from calculi.logic.phrase import counted
from calculi.search.conventions import twin

LIMIT = 60


@dataclass
class Excerpt:
    nodes: dict[Literal, Node]
    """In trail order, without the conflict node."""
    edges: list[tuple[Literal, Literal]]
    clauses: dict[Literal, tuple[int, Clause]]
    """Each node's reason and the conflict node's false clause, with their ids."""
    bereft: set[Literal]
    """The nodes that have a predecessor which is left out."""
    left_out: int
    has_conflict: bool = False
    merged: int = 0
    """How many literals the conflict node stands for."""
    uips: dict[Literal, int] = field(default_factory=dict)
    twin: Literal = 0
    """Where the conflict is drawn as x and ¬x: the one that is not on the trail."""

    @property
    def note(self) -> str:
        sentences = [
            f"Left out: {counted(self.left_out, 'earlier literal')}." * bool(self.left_out),
            "A dashed node has predecessors among them." * bool(self.bereft),
            f"The conflict side, with {counted(self.merged, 'literal')}, is one node." * bool(self.merged),
        ]
        return " ".join(filter(None, sentences))


def of_graph(graph: ImplicationGraph, limit: int) -> Excerpt:
    return _latest(graph, graph.state.trail, (), limit)


def of_conflict(conflict: Conflict, limit: int, full: bool = False, cuts: Sequence[Cut] = ()) -> Excerpt:
    """It has every edge of the cuts. The conflict side of a lone cut that is too large becomes one node."""
    literals = conflict.state.trail if full else list(conflict.nodes)
    needed = {literal for cut in cuts for literal in touched(cut)}
    tails, merged = conflict.predecessors[CONFLICT_NODE], set()
    if len(needed) > limit and len(cuts) == 1:
        merged = set(cuts[0].conflict_side)
        tails = [-literal for literal in cuts[0].clause]
    literals = [literal for literal in literals if literal not in merged]
    excerpt = _latest(conflict.graph, literals, needed - merged, limit)
    excerpt.has_conflict, excerpt.merged = True, len(merged)
    excerpt.edges += [(tail, CONFLICT_NODE) for tail in tails if tail in excerpt.nodes]
    if not excerpt.nodes.keys() >= set(tails):
        excerpt.bereft.add(CONFLICT_NODE)
    id = conflict.state.find(conflict.clause)
    if id is not None and not merged:
        excerpt.clauses[CONFLICT_NODE] = id, conflict.clause
    excerpt.uips = {uip: number for number, uip in enumerate(conflict.uips, 1) if uip in excerpt.nodes}
    return excerpt


def paired(excerpt: Excerpt, conflict: Conflict) -> Excerpt:
    """The false clause becomes the reason of a node, which meets its complement in the conflict."""
    literal = twin(conflict.state, conflict.clause)
    if literal is None or -literal not in excerpt.nodes or CONFLICT_NODE not in excerpt.clauses:
        return excerpt
    id, _ = excerpt.clauses[literal] = excerpt.clauses.pop(CONFLICT_NODE)
    excerpt.nodes[literal], excerpt.twin = Node(literal, excerpt.nodes[-literal].level, False, id), literal
    excerpt.edges = [
        (tail, literal if head == CONFLICT_NODE and tail != -literal else head)
        for tail, head in excerpt.edges
    ]
    excerpt.edges.append((literal, CONFLICT_NODE))
    return excerpt


def touched(cut: Cut) -> set[Literal]:
    """The nodes without which the cut cannot be drawn."""
    return {*cut.conflict_side, *(-literal for literal in cut.clause)}


def _latest(
    graph: ImplicationGraph, literals: Sequence[Literal], needed: Collection[Literal], limit: int
) -> Excerpt:
    kept = set(needed)
    for literal in reversed(literals):
        if len(kept) >= limit:
            break
        kept.add(literal)
    nodes = {literal: graph.node(literal) for literal in literals if literal in kept}
    edges = [(tail, head) for head in nodes for tail in graph.predecessors(head)]
    bereft = {head for tail, head in edges if tail not in nodes}
    edges = [(tail, head) for tail, head in edges if tail in nodes]
    reasons = ((literal, node.reason) for literal, node in nodes.items())
    clauses = {literal: (id, graph.state.clauses[id]) for literal, id in reasons if id is not None}
    return Excerpt(nodes, edges, clauses, bereft, len(literals) - len(nodes))
