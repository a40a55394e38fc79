"""Ordered binary decision diagrams, reduced step by step from the decision tree."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import combinations, islice
from typing import NamedTuple

from calculi.kernel.calculus import SAT, UNSAT, Calculus, Effect, Setting, State, Task, rule
from calculi.kernel.kinds import TRAIL
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.logic.clauses import Literal
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.phrase import Phrase, Piece, Symbol, counted, joined
from calculi.logic.sentence import tree_of
from calculi.systems.diagrams.nodes import NODES, node, require_nodes
from calculi.systems.formulas.truth_table import atom_column

MOST_ATOMS = 10
ZERO, ONE = -1, -2
"""The leaves, in place of a node's number."""


class Test(NamedTuple):
    atom: Literal
    low: int
    """Where to go if the atom is false."""
    high: int


def _order(formula: Cnf, text: str | None) -> list[Literal]:
    """Atoms that the text leaves out follow in their natural order."""
    names = formula.names.copy()
    try:
        listed = TRAIL.read(text, names).literals if text else ()
    except InputError as error:
        raise InputError(f"the order '{text:.60}' cannot be read: {error.cause}") from None
    for index, atom in enumerate(listed):
        if atom not in formula.atoms or atom in listed[:index]:
            problem = "stands twice" if atom in formula.atoms else "is no atom of the formula"
            raise InputError(f"in the order, {names.signed(atom):.40} {problem}")
    return list(dict.fromkeys([*listed, *formula.atoms]))


def _renamed_order(order: str | None, formula: Cnf, image: Mapping[Literal, Literal]) -> str:
    return ",".join(formula.names.atom(image[atom]) for atom in _order(formula, order))


def shown(target: int) -> Symbol:
    return Symbol("0" if target == ZERO else "1") if target < 0 else node(target)


class Diagram(State):
    """At the start the root is n1, and below node k stand 2k (false) and 2k + 1 (true)."""

    columns = ("Size", "Nodes: atom, if false, if true")
    on_formulas = True

    def __init__(self, formula: Cnf, order: str | None = None) -> None:
        self.order = _order(formula, order)
        depth = len(self.order)
        if depth > MOST_ATOMS:
            raise InputError(
                f"an OBDD starts from the decision tree and takes at most {MOST_ATOMS} atoms, not {depth:,}"
            )
        width = 1 << depth
        columns = {
            formula.names.atom(atom): ~atom_column(i, depth) for i, atom in enumerate(reversed(self.order))
        }
        true = tree_of(formula).truth(columns.__getitem__, (1 << width) - 1)

        def target(number: int) -> int:
            return number if number < width else ONE if true >> (number - width) & 1 else ZERO

        self.root = target(1)
        self.nodes = {
            k: Test(self.order[k.bit_length() - 1], target(2 * k), target(2 * k + 1)) for k in range(1, width)
        }
        self.shares_leaves = not depth
        """Until it does, each edge to a leaf has a leaf of its own."""

    def share_leaves(self) -> None:
        self.shares_leaves = True

    def redirect(self, old: int, new: int) -> None:
        del self.nodes[old]
        self.root = new if self.root == old else self.root
        for number, (atom, low, high) in self.nodes.items():
            if old in (low, high):
                self.nodes[number] = Test(atom, new if low == old else low, new if high == old else high)

    @property
    def outcome(self) -> str | None:
        tests = self.nodes.values()
        if (
            not self.shares_leaves
            or len(set(tests)) < len(tests)
            or any(low == high for _, low, high in tests)
        ):
            return None
        return UNSAT if self.root == ZERO else SAT

    def assignment(self) -> Iterable[Literal]:
        at = self.root
        while at > 0:
            atom, low, high = self.nodes[at]
            yield atom if low == ZERO else -atom
            at = high if low == ZERO else low

    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        nodes: list[Piece | Phrase] = [
            Phrase("{}: {}, {}, {}", node(number), atom, shown(low), shown(high))
            for number, (atom, low, high) in islice(self.nodes.items(), most)
        ]
        nodes += [Symbol("…", "...")] * (len(nodes) < len(self.nodes))
        return counted(len(self.nodes), "test"), joined(nodes or [shown(self.root)], "; ")

    def key(self) -> Hashable:
        return tuple(self.nodes.items()), self.root, self.shares_leaves


def _require_shared(state: Diagram, test: Test) -> None:
    if min(test.low, test.high) < 0 and not state.shares_leaves:
        raise Refusal("leaves-apart", "equal leaves are still different nodes; Leaves comes first.")


@rule("Leaves", role=Role.SHARES)
def leaves(state: Diagram) -> Effect:
    """All leaves 0 become one node, and all leaves 1 another"""
    if state.shares_leaves:
        raise Refusal("already-shared", "the leaves are shared already.")
    return Effect(Phrase("Equal leaves are one node."), state.share_leaves)


@rule(
    "Skip",
    NODES,
    role=Role.SKIPS,
    candidates=lambda state: (
        (k,) for k in reversed(state.nodes) if state.nodes[k].low == state.nodes[k].high
    ),
)
def skip(state: Diagram, numbers: tuple[int, ...]) -> Effect:
    """Edges to n go to its successor, and n goes    iff  both edges of n lead to the same node"""
    require_nodes(numbers, 1, state.nodes)
    atom, low, high = test = state.nodes[numbers[0]]
    if low != high:
        raise Refusal("test-needed", "its edges lead to {} and {}.", shown(low), shown(high))
    _require_shared(state, test)
    why = Phrase("Both its edges lead to {}, so {} does not matter here.", shown(low), atom)
    return Effect(why, lambda: state.redirect(numbers[0], low))


def _twins(state: Diagram) -> Iterator[tuple[int, int]]:
    alike: dict[Test, list[int]] = {}
    for number, test in state.nodes.items():
        alike.setdefault(test, []).append(number)
    return (pair for numbers in reversed(alike.values()) for pair in combinations(numbers, 2))


@rule("Merge", NODES, role=Role.MERGES, candidates=_twins)
def merge(state: Diagram, numbers: tuple[int, ...]) -> Effect:
    """Edges to the second node go to the first, and the second goes    iff  they test the same atom
    and have the same successors
    """
    require_nodes(numbers, 2, state.nodes)
    kept, gone = (state.nodes[number] for number in numbers)
    if kept.atom != gone.atom:
        raise Refusal("other-atom", "one tests {} and the other {}.", kept.atom, gone.atom)
    for value, first, second in ("false", kept.low, gone.low), ("true", kept.high, gone.high):
        if first != second:
            raise Refusal(
                "other-successor",
                "if {} is {}, they lead to {} and {}.",
                kept.atom,
                value,
                shown(first),
                shown(second),
            )
    _require_shared(state, kept)
    why = Phrase("Both test {} and lead to {} and {}.", kept.atom, shown(kept.low), shown(kept.high))
    return Effect(why, lambda: state.redirect(numbers[1], numbers[0]))


OBDD = Calculus(
    "obdd",
    "Ordered binary decision diagrams",
    Diagram,
    [leaves, skip, merge],
    task=Task(
        "Reduce the decision tree of F to its OBDD.",
        (
            "The root is n1, and below node k stand node 2k (false) and node 2k + 1 (true).",
            "Share the leaves first. A merge keeps the node that you name first. Go on until no rule "
            "applies.",
        ),
        "(a | b) & c",
    ),
    settings=[
        Setting(
            "order",
            "the atoms from the root down; those left out follow in natural order",
            renamed=_renamed_order,
        )
    ],
    views={"diagram": "diagram", "graph": "diagram"},
)
