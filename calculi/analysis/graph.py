"""The implication graph of a state."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from calculi.logic.clauses import Clause, Literal
from calculi.logic.errors import InputError
from calculi.logic.names import Names
from calculi.logic.phrase import Phrase, listed, said
from calculi.states.linear_resolution import antecedents
from calculi.states.trail import TrailState

if TYPE_CHECKING:
    import networkx

CONFLICT_NODE = 0


class Node(NamedTuple):
    literal: Literal
    level: int
    is_decision: bool
    reason: int | None
    """The id of the chosen reason. Decisions have none, nor have literals from PURE, NB or a non-unit INF."""

    @property
    def is_source(self) -> bool:
        return self.level == 0 or self.reason is None


class ImplicationGraph:
    """The trail's literals, with an edge from L to L' when -L is in the chosen reason of L'.

    The graph reads the state when asked, so it holds only while the state is unchanged.
    `reasons` replaces the reasons that the steps used.
    """

    def __init__(
        self, state: TrailState, names: Names, reasons: Mapping[Literal, Clause] | None = None
    ) -> None:
        self.state = state
        self.names = names
        self._chosen = {
            literal: self._reason_id(literal, clause) for literal, clause in (reasons or {}).items()
        }

    def _reason_id(self, literal: Literal, clause: Clause) -> int:
        state = self.state
        if literal not in state.position:
            problem = Phrase("{} is not on the trail {}", literal, state.prefix(most=30))
        elif state.is_decision(literal):
            problem = Phrase("{} is a decision, and a graph gives a decision no reason", literal)
        elif (id := state.find(clause)) in state.reasons(literal) and id is not None:
            return id
        else:
            known = listed(self.reasons(literal)) if self.reasons(literal) else "none"
            problem = Phrase("{} is no reason for {}; its reasons are: {}", clause, literal, known)
        raise InputError(said(problem, self.names))

    def reasons(self, literal: Literal) -> list[Clause]:
        """All clauses that are relevant for a literal of the trail."""
        return [self.state.clauses[id] for id in sorted(self.state.reasons(literal))]

    def node(self, literal: Literal) -> Node:
        state = self.state
        reason = self._chosen[literal] if literal in self._chosen else state.reason(literal)
        return Node(literal, state.level_of(literal), state.is_decision(literal), reason)

    @property
    def nodes(self) -> list[Node]:
        return [self.node(literal) for literal in self.state.trail]

    def predecessors(self, literal: Literal) -> list[Literal]:
        id = self.node(literal).reason
        return [] if id is None else antecedents(literal, self.state.clauses[id])

    @property
    def edges(self) -> list[tuple[Literal, Literal]]:
        return [(other, literal) for literal in self.state.trail for other in self.predecessors(literal)]

    def to_networkx(
        self, literals: Iterable[Literal] | None = None, conflict: Clause | None = None
    ) -> "networkx.DiGraph[Any]":
        """Nodes are signed names with `level` and `decision`, and edges carry their `clause`.

        The conflict node is the string "⊥".
        """
        import networkx

        graph: networkx.DiGraph[Any] = networkx.DiGraph()
        signed = self.names.signed
        for node in map(self.node, self.state.trail if literals is None else literals):
            graph.add_node(signed(node.literal), level=node.level, decision=node.is_decision)
            if node.reason is not None:
                clause = self.names.all_signed(self.state.clauses[node.reason])
                for other in self.predecessors(node.literal):
                    graph.add_edge(signed(other), signed(node.literal), clause=clause)
        if conflict is not None:
            graph.add_node("⊥", level=self.state.level, decision=False)
            for literal in conflict:
                graph.add_edge(signed(-literal), "⊥", clause=self.names.all_signed(conflict))
        return graph
