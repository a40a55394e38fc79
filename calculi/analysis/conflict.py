"""The reduced conflict graph of one false clause, with its paths, cuts and UIPs."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from calculi.analysis.graph import CONFLICT_NODE, ImplicationGraph
from calculi.logic.clauses import Clause, Literal, by_atom
from calculi.logic.display import displayed
from calculi.logic.errors import InputError
from calculi.logic.phrase import Phrase, listed, said
from calculi.states.linear_resolution import Chain, Resolution, find_chain

if TYPE_CHECKING:
    import networkx


@dataclass(frozen=True, slots=True)
class Cut:
    conflict_side: tuple[Literal, ...]
    """Its literals, latest first, which is an order in which they can be shifted."""
    clause: Clause
    uip: int | None
    """n if the clause is an nUIP clause."""


class Conflict:
    """What reaches the conflict node. `nodes` are in trail order, without the conflict node, which is 0."""

    def __init__(self, graph: ImplicationGraph, clause: Clause | None = None) -> None:
        self.graph = graph
        self.state = state = graph.state
        self.names = graph.names
        self.false_clauses = state.false_clauses()
        matching = [false for false in self.false_clauses if clause is None or set(false) == set(clause)]
        if not self.false_clauses:
            raise InputError("no clause is false in this state")
        if not matching:
            known = listed(self.false_clauses)
            raise self._error(Phrase("{} is not a conflict clause; here these are: {}", clause or (), known))
        self.clause = matching[0]
        self.predecessors = {CONFLICT_NODE: [-literal for literal in self.clause]}
        stack = list(self.predecessors[CONFLICT_NODE])
        while stack:
            literal = stack.pop()
            if literal not in self.predecessors:
                self.predecessors[literal] = graph.predecessors(literal)
                stack += self.predecessors[literal]
        literals = sorted(self.predecessors.keys() - {CONFLICT_NODE}, key=state.position.__getitem__)
        self.nodes = {literal: graph.node(literal) for literal in literals}
        self.edges = [
            (other, node) for node in (*literals, CONFLICT_NODE) for other in self.predecessors[node]
        ]
        self.successors: dict[Literal, list[Literal]] = {literal: [] for literal in literals}
        for tail, head in self.edges:
            self.successors[tail].append(head)
        self.sources = [literal for literal, node in self.nodes.items() if node.is_source]
        self.decision = next(
            (literal for literal in reversed(literals) if self.nodes[literal].is_decision), None
        )
        """The highest decision in the reduced graph."""

    def _repr_html_(self) -> str:
        return displayed(self)

    def _error(self, phrase: Phrase) -> InputError:
        return InputError(said(phrase, self.names))

    def to_networkx(self, reduced: bool = True) -> "networkx.DiGraph[Any]":
        return self.graph.to_networkx(self.nodes if reduced else None, self.clause)

    # Paths

    def paths(self) -> Iterator[tuple[Literal, ...]]:
        """From each source to the conflict node, which is left out. There can be exponentially many."""
        path: list[Literal] = []
        stack = [(0, source) for source in reversed(self.sources)]
        while stack:
            depth, node = stack.pop()
            del path[depth:]
            if node == CONFLICT_NODE:
                yield tuple(path)
            else:
                path.append(node)
                stack += [(depth + 1, following) for following in reversed(self.successors[node])]

    def count_paths(self) -> int:
        onward = {CONFLICT_NODE: 1}
        for literal in reversed(self.nodes):
            onward[literal] = sum(onward[following] for following in self.successors[literal])
        return sum(onward[source] for source in self.sources)

    # UIPs

    @cached_property
    def uips(self) -> list[Literal]:
        """The nodes on every path from the highest decision to the conflict, the first UIP first."""
        found = []
        # Trail order is topological: a node is on every path iff no edge jumps over it.
        ahead = {self.decision}
        for literal in self.nodes:
            if literal in ahead:
                ahead.remove(literal)
                if not ahead:
                    found.append(literal)
                ahead.update(self.successors[literal])
        return found[::-1]

    def uip_number(self, clause: Clause) -> int | None:
        """n if the clause's only literal of the highest decision's level is the complement of the nth UIP."""
        top = [-literal for literal in clause if self.nodes[-literal].level == self._level]
        return self._uip_numbers.get(top[0]) if len(top) == 1 else None

    @cached_property
    def _uip_numbers(self) -> dict[Literal, int]:
        return {uip: number for number, uip in enumerate(self.uips, 1)}

    @cached_property
    def _level(self) -> int | None:
        return None if self.decision is None else self.nodes[self.decision].level

    def backjump_level(self, clause: Clause) -> int:
        """The second highest level in the clause, or 0."""
        levels = sorted({self.state.level_of(-literal) for literal in clause})
        return levels[-2] if len(levels) > 1 else 0

    # Cuts

    def cut(self, conflict_side: Iterable[Literal] = ()) -> Cut:
        """The cut with these literals on the conflict side; with none, the initial cut."""
        side = {CONFLICT_NODE, *conflict_side}
        for literal in side - {CONFLICT_NODE}:
            if literal not in self.nodes:
                raise self._error(Phrase("{} is not a node of the reduced conflict graph", literal))
            if self.nodes[literal].is_source:
                raise self._error(Phrase("{} is a source and stays on the reason side", literal))
            for following in self.successors[literal]:
                if following not in side:
                    raise self._error(
                        Phrase("the edge from {} to {} leads back to the reason side", literal, following)
                    )
        clause = by_atom({-other for node in side for other in self.predecessors[node] if other not in side})
        order = sorted(side - {CONFLICT_NODE}, key=self.state.position.__getitem__, reverse=True)
        return Cut(tuple(order), clause if order else self.clause, self.uip_number(clause))

    def shiftable(self, cut: Cut) -> list[Literal]:
        """The literals that one shift can move to the conflict side."""
        side = {CONFLICT_NODE, *cut.conflict_side}
        return [-literal for literal in cut.clause if self._may_shift(-literal, side)]

    def _may_shift(self, literal: Literal, side: set[Literal]) -> bool:
        return not self.nodes[literal].is_source and side.issuperset(self.successors[literal])

    def shift(self, cut: Cut, literal: Literal) -> Cut:
        return self.cut([*cut.conflict_side, literal])

    def shifts(self) -> Iterator[Cut]:
        """The initial cut, then the cut after each shift of the latest literal."""
        side = self.last_cut().conflict_side
        return (self.cut(side[:count]) for count in range(len(side) + 1))

    def last_cut(self) -> Cut:
        """The cut whose reason side holds only sources."""
        return self.cut(literal for literal, node in self.nodes.items() if not node.is_source)

    def cuts(self) -> Iterator[Cut]:
        """Every cut, the initial one first. There can be exponentially many."""
        return self._cuts(lambda literal, side: True)

    def _cuts(self, may_stay: Callable[[Literal, set[Literal]], bool], fixed: Literal = 0) -> Iterator[Cut]:
        order = list(reversed(self.nodes))
        side = {CONFLICT_NODE}
        shifted: list[Literal] = []
        stack: list[tuple[int, int, Literal]] = [(0, 0, 0)]
        while stack:
            index, kept, moved = stack.pop()
            side.difference_update(shifted[kept:])
            del shifted[kept:]
            if moved:
                shifted.append(moved)
                side.add(moved)
            if index == len(order):
                yield self.cut(shifted)
                continue
            literal = order[index]
            if literal != fixed and self._may_shift(literal, side):
                stack.append((index + 1, len(shifted), literal))
            if may_stay(literal, side):
                stack.append((index + 1, len(shifted), 0))

    def uip_cuts(self, number: int) -> Iterator[Cut]:
        """Every cut whose clause is an nUIP clause, for n = `number`."""
        uip = self._uip(number)
        needed = self._before_uip_cut(uip)
        # A unit that was put off can make a UIP of a later level, and that has no UIP clause.
        if needed is None or self.nodes[uip].level != self._level:
            return iter(())

        def may_stay(literal: Literal, side: set[Literal]) -> bool:
            if literal in needed:
                return False
            in_clause = not side.isdisjoint(self.successors[literal])
            return self.nodes[literal].level != self._level or in_clause == (literal == uip)

        return self._cuts(may_stay, uip)

    def uip_cut(self, number: int) -> Cut | None:
        """The usual nUIP cut, which shifts only literals from the decision's level up.

        None if no cut gives an nUIP clause, as when a second literal of that level has no reason.
        """
        uip = self._uip(number)
        before = self._closure([uip], self.predecessors)
        cut = self.cut(
            literal
            for literal, node in self.nodes.items()
            if literal not in before and not node.is_source and node.level >= self.nodes[uip].level
        )
        return cut if cut.uip == number else next(self.uip_cuts(number), None)

    def _uip(self, number: int) -> Literal:
        if not 1 <= number <= len(self.uips):
            raise InputError(f"there is no UIP number {number}: this conflict has {len(self.uips)}")
        return self.uips[number - 1]

    def _before_uip_cut(self, uip: Literal) -> set[Literal] | None:
        """What every cut for this UIP has on its conflict side, or None if there is no such cut."""
        side, stack = set(), [CONFLICT_NODE]
        while stack:
            node = stack.pop()
            if node == uip or (node and self.nodes[node].is_source):
                return None
            if node not in side:
                side.add(node)
                stack += self.successors.get(node, [])
                stack += [
                    p for p in self.predecessors[node] if p != uip and self.nodes[p].level == self._level
                ]
        return side

    @staticmethod
    def _closure(start: Iterable[Literal], neighbours: dict[Literal, list[Literal]]) -> set[Literal]:
        found, stack = set(), list(start)
        while stack:
            node = stack.pop()
            if node not in found:
                found.add(node)
                stack += neighbours.get(node, [])
        return found

    # Clauses

    def chain(self, cut: Cut) -> Chain:
        """The linear resolution derivation with one step for each shift."""
        ids = ((literal, self.nodes[literal].reason) for literal in cut.conflict_side)
        steps = (Resolution(literal, self.state.clauses[id]) for literal, id in ids if id is not None)
        return Chain(self.clause, tuple(steps))

    def cut_with(self, clause: Clause, level_zero_free: bool = False) -> Cut | None:
        """The cut that has this clause. It shifts what reaches the conflict without passing the clause.

        With `level_zero_free`, the clause may lack literals of level 0 that the cut has.
        """
        spare = {literal for literal, node in self.nodes.items() if level_zero_free and node.level == 0}
        stay = spare | {-literal for literal in clause}
        open_ways = {node: [p for p in others if p not in stay] for node, others in self.predecessors.items()}
        try:
            cut = self.cut(self._closure([CONFLICT_NODE], open_ways))
        except InputError:
            return None
        return cut if set(clause) <= set(cut.clause) else None

    def derivation_of(self, clause: Clause) -> Chain | None:
        """A linear resolution derivation from this conflict clause, by any reasons."""
        cut = self.cut_with(clause)
        return self.chain(cut) if cut else find_chain(self.state, clause, [self.clause])

    def classify(self, clause: Clause) -> str:
        """One of "cut clause", "only derivable" and "neither"."""
        if self.cut_with(clause):
            return "cut clause"
        return "only derivable" if self.derivation_of(clause) else "neither"
