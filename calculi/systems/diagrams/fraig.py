"""Functionally reduced and-inverter graphs: no two nodes compute the same function, or opposite ones."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import islice
from random import Random

from calculi.kernel.calculus import SAT, UNSAT, Calculus, Effect, State, Task, rule
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.logic.clauses import Literal
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.formula import Atom, Binary, Connective, Constant, Formula
from calculi.logic.normal_forms import defining_clauses
from calculi.logic.phrase import Phrase, Piece, Symbol, Trail, counted, joined
from calculi.logic.sentence import tree_of
from calculi.solver.cdcl import find_model
from calculi.systems.diagrams.nodes import NODES, node, require_nodes

MOST_GATES = 300
_PATTERNS = 64

Edge = int
"""Twice the number of the node that it comes from, plus 1 if it is inverted."""


def shown(edge: Edge) -> Phrase:
    return Phrase("{}{}", Symbol("¬", "-") if edge & 1 else "", node(edge >> 1))


class Circuit(State):
    """Node 0 is the constant false, the atoms follow in their order, and each gate comes after its inputs."""

    columns = ("Size", "Output and gates")
    on_formulas = True

    def __init__(self, formula: Cnf) -> None:
        self.atoms, self._names = formula.atoms, formula.names
        self.gates: dict[int, tuple[Edge, Edge]] = {}
        self.output = tree_of(formula).fold(self._built)
        self.ended: str | None = None
        # A node never changes its function, so the solver and the simulation can keep to the first graph.
        self._first = dict(self.gates)
        self._width = _PATTERNS
        self._inputs = [0, *map(Random(0).getrandbits, [_PATTERNS] * len(self.atoms))]
        self._signatures: list[int] = []

    def _built(self, part: Formula, inputs: list[Edge]) -> Edge:
        match part:
            case Atom(name):
                return 2 * self._names.literal(name)
            case Constant(value):
                return int(value)
            case Binary(connective, left, right) if connective.base is not connective:
                return self._built(Binary(connective.base, left, right), inputs) ^ (connective.sign < 0)
            case Binary(Connective.IFF):
                x, y = inputs
                return self._gate(self._gate(x, y ^ 1) ^ 1, self._gate(x ^ 1, y) ^ 1)
            case Binary(connective):
                # A disjunction of any kind is false in just one case.
                x, y = next(
                    (x, y)
                    for x in (1, 0)
                    for y in (1, 0)
                    if connective.truth(x, y) & 1 == (connective is Connective.AND)
                )
                return self._gate(inputs[0] ^ x ^ 1, inputs[1] ^ y ^ 1) ^ (connective is not Connective.AND)
        return inputs[0] ^ 1

    def _gate(self, x: Edge, y: Edge) -> Edge:
        if len(self.gates) == MOST_GATES:
            raise InputError(
                f"an and-inverter graph takes at most {MOST_GATES} gates, and this formula needs more"
            )
        number = len(self.atoms) + len(self.gates) + 1
        self.gates[number] = x, y
        return 2 * number

    @property
    def nodes(self) -> list[int]:
        return [0, *self.atoms, *self.gates]

    def replace(self, number: int, edge: Edge) -> None:
        """Gates that the output no longer needs go too."""

        def moved(old: Edge) -> Edge:
            return edge ^ (old & 1) if old >> 1 == number else old

        self.output = moved(self.output)
        needed, gates = {self.output >> 1}, {}
        for gate, (x, y) in reversed(self.gates.items()):
            if gate in needed:
                gates[gate] = moved(x), moved(y)
                needed |= {moved(x) >> 1, moved(y) >> 1}
        self.gates = dict(reversed(gates.items()))

    def signature(self, edge: Edge) -> int:
        """Its values under the sample inputs, a bit each."""
        values, everywhere = self._signatures, (1 << self._width) - 1
        if not values:
            values += self._inputs
            for x, y in self._first.values():
                values.append(self.signature(x) & self.signature(y))
        return values[edge >> 1] ^ everywhere * (edge & 1)

    def aligned(self, number: int) -> Edge:
        """The edge from this node that is false under the first sample input."""
        return 2 * number + (self.signature(2 * number) & 1)

    def difference(self, first: Edge, second: Edge) -> tuple[Literal, ...] | None:
        """An input under which the edges differ. It joins the samples, so the solver is not asked again."""
        false = len(self.atoms) + len(self._first) + 1

        def literal(edge: Edge) -> Literal:
            return (edge >> 1 or false) * (-1 if edge & 1 else 1)

        clauses = [(-false,), *(tuple({sign * literal(first), sign * literal(second)}) for sign in (1, -1))]
        for gate, (x, y) in self._first.items():
            clauses += defining_clauses(gate, Connective.AND, literal(x), literal(y))
        model = find_model(clauses)
        if model is None:
            return None
        self._inputs = [values | (atom in model) << self._width for atom, values in enumerate(self._inputs)]
        self._width, self._signatures = self._width + 1, []
        return tuple(atom if atom in model else -atom for atom in self.atoms)

    def end(self) -> None:
        self.ended = SAT if self.output else UNSAT

    @property
    def outcome(self) -> str | None:
        return self.ended

    def assignment(self) -> Iterable[Literal]:
        return self.difference(self.output, 0) or ()

    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        parts: list[Piece | Phrase] = [
            Phrase("{} = {} {} {}", node(gate), shown(x), Symbol("∧", "&"), shown(y))
            for gate, (x, y) in islice(reversed(self.gates.items()), most)
        ]
        parts += [Symbol("…", "...")] * (len(parts) < len(self.gates))
        inputs = [Phrase("{} = {}", node(atom), atom) for atom in self.atoms[:most]]
        return counted(len(self.gates), "gate"), joined([shown(self.output), *parts, *inputs], "; ")

    def key(self) -> Hashable:
        return tuple(self.gates.items()), self.output, self.ended


def _pairs(keys: Iterable[tuple[int, Hashable]]) -> Iterator[tuple[int, int]]:
    """Those with equal keys, from the inputs upward."""
    alike: dict[Hashable, list[int]] = {}
    for number, key in list(keys):
        yield from ((earlier, number) for earlier in alike.setdefault(key, []))
        alike[key].append(number)


def _same_inputs(state: Circuit) -> Iterator[tuple[int, int]]:
    return _pairs((gate, frozenset(inputs)) for gate, inputs in state.gates.items())


def _look_alike(state: Circuit) -> Iterator[tuple[int, int]]:
    """The pairs that no sample input tells apart, also none that is found meanwhile."""
    pairs = _pairs((number, state.signature(state.aligned(number))) for number in state.nodes)
    return (pair for pair in pairs if len({state.signature(state.aligned(number)) for number in pair}) == 1)


@rule("Hash", NODES, role=Role.MERGES, candidates=_same_inputs)
def hash_(state: Circuit, numbers: tuple[int, ...]) -> Effect:
    """The later gate is replaced by the earlier    iff  they have the same two inputs"""
    require_nodes(numbers, 2, state.nodes)
    kept, gone = sorted(numbers)
    if kept not in state.gates:
        raise Refusal("not-a-gate", "{} is no gate.", node(kept))
    own, other = (joined(map(shown, state.gates[gate]), " and ") for gate in (kept, gone))
    if set(state.gates[kept]) != set(state.gates[gone]):
        raise Refusal("other-inputs", "one has the inputs {}, and the other {}.", own, other)
    return Effect(Phrase("Both have the inputs {}.", own), lambda: state.replace(gone, 2 * kept))


@rule("Merge", NODES, role=Role.MERGES, candidates=_look_alike)
def merge(state: Circuit, numbers: tuple[int, ...]) -> Effect:
    """The later node is replaced by the earlier, or by its inverse    iff  no input tells them apart"""
    require_nodes(numbers, 2, state.nodes)
    kept, gone = sorted(numbers)
    edge = state.aligned(kept) ^ (state.aligned(gone) & 1)
    if (model := state.difference(edge, 2 * gone)) is not None:
        other = state.difference(edge ^ 1, 2 * gone) or ()
        differ, agree = (other, model) if edge & 1 else (model, other)
        raise Refusal(
            "not-equivalent",
            "they differ under {} and agree under {}.",
            Trail(differ),
            Trail(agree),
            model=differ,
        )
    same = shown(edge) if kept else "true" if edge else "false"
    return Effect(
        Phrase("The solver shows that {} is always {}.", node(gone), same), lambda: state.replace(gone, edge)
    )


@rule("Done", role=Role.FINISHES)
def done(state: Circuit) -> Effect:
    """⇝  UNSAT if the output is the constant false, else SAT    iff  no two nodes can be merged"""
    for pair in _look_alike(state):
        if state.difference(*map(state.aligned, pair)) is None:
            raise Refusal("not-reduced", "{} and {} can still be merged.", *map(node, pair))
    return Effect(Phrase("No two nodes are equal or opposite."), state.end)


FRAIG = Calculus(
    "fraig",
    "Functionally reduced and-inverter graphs",
    Circuit,
    [hash_, merge, done],
    task=Task(
        "Reduce the and-inverter graph of F to a FRAIG.",
        (
            "n0 is false, and the atoms follow in their natural order. Then come the gates, each after its "
            "inputs and from left to right: one for each binary connective, and three for an equivalence.",
        ),
        "(a & b) | (b & a)",
    ),
    views={"circuit": "circuit", "graph": "circuit"},
)
