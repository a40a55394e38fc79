"""Formulas as syntax trees. A tree may be as deep as its text is long, so nothing here recurses."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from functools import partial, reduce
from typing import TypeAlias, TypeVar

_Value = TypeVar("_Value")


class Connective(Enum):
    AND = "&"
    OR = "|"
    IMPLIES = "->"
    IMPLIED_BY = "<-"
    IFF = "<->"
    XOR = "xor"
    NAND = "nand"
    NOR = "nor"
    XNOR = "xnor"

    @property
    def base(self) -> "Connective":
        """The one of the first five that it abbreviates, under its `sign`."""
        return _BASES.get(self, self)

    @property
    def sign(self) -> int:
        return -1 if self in _BASES and self is not Connective.XNOR else 1

    def truth(self, left: int, right: int) -> int:
        """Bit by bit. The bits above those of the operands mean nothing."""
        value = _TRUTH[self.base](left, right)
        return value if self.sign > 0 else ~value


_BASES = {
    Connective.XOR: Connective.IFF,
    Connective.NAND: Connective.AND,
    Connective.NOR: Connective.OR,
    Connective.XNOR: Connective.IFF,
}
_TRUTH: dict[Connective, Callable[[int, int], int]] = {
    Connective.AND: lambda a, b: a & b,
    Connective.OR: lambda a, b: a | b,
    Connective.IMPLIES: lambda a, b: ~a | b,
    Connective.IMPLIED_BY: lambda a, b: a | ~b,
    Connective.IFF: lambda a, b: ~(a ^ b),
}

Path: TypeAlias = tuple[int, ...]
"""Which operand to take at each step from the root."""

_Label: TypeAlias = str | bool | Connective | None
"""A node without its operands: a name, a truth value, a connective, or None for a negation."""


class Formula:
    """An Atom, a Constant, a Not or a Binary. Formulas are equal when their trees are."""

    __slots__ = ()

    @property
    def operands(self) -> tuple["Formula", ...]:
        return ()

    def size(self) -> int:
        """How many symbols it has."""
        return sum(1 for _ in self.subformulas())

    def subformulas(self) -> Iterator["Formula"]:
        """Every occurrence of a subformula, from left to right, each after its operands."""
        order: list[Formula] = []
        pending = [self]
        while pending:
            order.append(pending.pop())
            pending += order[-1].operands
        return reversed(order)

    def atoms(self) -> list[str]:
        """The names of the atoms, in the order of their first occurrence."""
        return list(dict.fromkeys(part.name for part in self.subformulas() if isinstance(part, Atom)))

    def fold(self, combine: Callable[["Formula", list[_Value]], _Value]) -> _Value:
        """Works upward: `combine` gets each subformula with the values of its operands."""
        values: list[_Value] = []
        for part in self.subformulas():
            first = len(values) - len(part.operands)
            values[first:] = [combine(part, values[first:])]
        return values[0]

    def unsigned(self) -> tuple["Formula", int]:
        """What stands under its leading negations, and -1 if they are odd in number, else 1."""
        part, sign = self, 1
        while isinstance(part, Not):
            part, sign = part.operand, -sign
        return part, sign

    def with_operands(self, operands: list["Formula"]) -> "Formula":
        if isinstance(self, Binary):
            return Binary(self.connective, *operands)
        return Not(*operands) if operands else self

    def substituted(self, formulas: Mapping[str, "Formula"]) -> "Formula":
        """With a formula in place of each of these atoms."""
        return self.fold(
            lambda part, new: (
                formulas.get(part.name, part) if isinstance(part, Atom) else part.with_operands(new)
            )
        )

    def truth(self, atom: Callable[[str], int], everywhere: int = 1) -> int:
        """Its value under many assignments at once: each is a bit, and `everywhere` has them all set."""
        return self.fold(lambda part, values: part.truth_from(values, atom, everywhere))

    def truth_from(self, values: list[int], atom: Callable[[str], int], everywhere: int) -> int:
        """As `truth`, given that of the operands."""
        match self:
            case Atom(name):
                return int(atom(name))
            case Constant(value):
                return everywhere * value
            case Binary(connective):
                return connective.truth(*values) & everywhere
        return ~values[0] & everywhere

    def holds(self, true: Container[str]) -> bool:
        """With these atoms true and all others false."""
        return bool(self.truth(true.__contains__))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and _labels(self) == _labels(other)

    def __hash__(self) -> int:
        return hash(_labels(self))

    def __reduce__(self) -> tuple[object, ...]:
        # Left to themselves, pickle and deepcopy recurse.
        return _from_labels, (_labels(self),)

    def __repr__(self) -> str:
        return f"Formula({self})"

    def __str__(self) -> str:
        """ASCII that reads back as the same tree."""
        written: list[str] = []
        pending: list[Formula | str] = [self]
        while pending:
            match pending.pop():
                case str(text) | Atom(text):
                    written.append(text)
                case Constant(value):
                    written.append("true" if value else "false")
                case Not(operand):
                    written.append("-")
                    pending += _bracketed(operand)
                case Binary(connective, left, right):
                    chains = connective in (Connective.AND, Connective.OR)
                    pending += _bracketed(right)
                    pending.append(f" {connective.value} ")
                    pending += _bracketed(left, unless=connective if chains else None)
        return "".join(written)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Atom(Formula):
    name: str


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Constant(Formula):
    value: bool


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Not(Formula):
    operand: Formula

    @property
    def operands(self) -> tuple[Formula, ...]:
        return (self.operand,)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Binary(Formula):
    connective: Connective
    left: Formula
    right: Formula

    @property
    def operands(self) -> tuple[Formula, ...]:
        return self.left, self.right


def conjunction(formulas: Iterable[Formula]) -> Formula:
    """Grouped to the left; true if there are none."""
    return chain(Connective.AND, formulas)


def disjunction(formulas: Iterable[Formula]) -> Formula:
    """Grouped to the left; false if there are none."""
    return chain(Connective.OR, formulas)


def from_signed_name(signed_name: str) -> Formula:
    return Not(Atom(signed_name[1:])) if signed_name.startswith("-") else Atom(signed_name)


def members(formula: Formula, connective: Connective) -> Iterator[Formula]:
    """The conjuncts or disjuncts from left to right, however they are grouped."""
    pending = [formula]
    while pending:
        part = pending.pop()
        if isinstance(part, Binary) and part.connective is connective:
            pending += part.right, part.left
        else:
            yield part


def written_clause(formula: Formula) -> tuple[str, ...] | None:
    """The signed names of a disjunction of literals and ⊥, in order. None for any other formula."""
    literals = []
    for member in members(formula, Connective.OR):
        match member:
            case Atom(name):
                literals.append(name)
            case Not(Atom(name)):
                literals.append("-" + name)
            case Constant(False):
                pass
            case _:
                return None
    return tuple(dict.fromkeys(literals))


def chain(connective: Connective, formulas: Iterable[Formula]) -> Formula:
    """Grouped to the left. Of no formulas, only a conjunction or a disjunction makes sense."""
    rest = iter(formulas)
    return reduce(partial(Binary, connective), rest, next(rest, Constant(connective is Connective.AND)))


def _bracketed(operand: Formula, unless: Connective | None = None) -> list[Formula | str]:
    """Backwards, for a stack."""
    needed = isinstance(operand, Binary) and operand.connective is not unless
    return [")", operand, "("] if needed else [operand]


def _labels(formula: Formula) -> tuple[_Label, ...]:
    """The tree in postfix notation."""
    return tuple(map(_label, formula.subformulas()))


def _label(formula: Formula) -> _Label:
    if isinstance(formula, Binary):
        return formula.connective
    if isinstance(formula, Atom):
        return formula.name
    return formula.value if isinstance(formula, Constant) else None


def _from_labels(labels: Iterable[_Label]) -> Formula:
    built: list[Formula] = []
    for label in labels:
        match label:
            case str():
                built.append(Atom(label))
            case bool():
                built.append(Constant(label))
            case None:
                built[-1] = Not(built[-1])
            case Connective():
                built[-2:] = [Binary(label, built[-2], built[-1])]
    return built[0]
