"""A formula of any shape, as the input of a calculus that works on its syntax tree."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from calculi.logic.clauses import Clause
from calculi.logic.cnf import Cnf
from calculi.logic.formula import Atom, Binary, Connective, Constant, Formula, Not, Path
from calculi.logic.names import Names
from calculi.logic.phrase import Marked, Phrase, Piece, Symbol, joined
from calculi.logic.to_cnf import to_cnf

SIGNS = {
    connective: Symbol(sign, connective.value)
    for connective, sign in zip(Connective, "∧∨→←↔⊕↑↓⊙", strict=True)
}
_NOT, _OPEN, _CLOSE = Symbol("¬", "-"), Symbol("("), Symbol(")")
_CONSTANTS = {True: Symbol("⊤", "true"), False: Symbol("⊥", "false")}
_SYMBOLS_A_CLAUSE = 12


class Sentence(Cnf):
    """Its clauses are made by distribution, and only if someone asks for them."""

    tree: Formula

    def __init__(self, tree: Formula, warnings: tuple[str, ...] = ()) -> None:
        vars(self).update(tree=tree, names=Names(tree.atoms(), may_index=False), warnings=warnings)

    @cached_property
    def clauses(self) -> tuple[Clause, ...]:
        return to_cnf(self.tree).clauses

    @cached_property
    def size(self) -> int:
        return 1 + self.tree.size() // _SYMBOLS_A_CLAUSE

    def unused_atoms(self) -> list[int]:
        return []

    def shown(self, most: int | None = None) -> Phrase:
        return phrase(self.tree, most=most)

    def unsatisfied(self, model: Iterable[int]) -> Piece | None:
        return None if self.tree.holds(set(self.names.all_signed(model))) else "the formula"

    def __str__(self) -> str:
        return str(self.tree)

    def _identity(self) -> tuple[object, ...]:
        return (self.tree,)


class Argument(NamedTuple):
    premises: Formula
    conclusion: Formula
    warnings: tuple[str, ...] = ()

    def refutation_problem(self) -> Formula:
        """It is unsatisfiable if and only if the premises entail the conclusion."""
        denied = Not(self.conclusion)
        return denied if self.premises == Constant(True) else Binary(Connective.AND, self.premises, denied)


def tree_of(formula: Cnf) -> Formula:
    if not isinstance(formula, Sentence):
        raise TypeError("this calculus starts from a Sentence; calculi.start makes one")
    return formula.tree


class _Part(NamedTuple):
    formula: Formula
    way: Path | None
    """From here to the highlighted part."""


def phrase(
    formula: Formula, marked: Path | None = None, most: int | None = None, flat: bool = False
) -> Phrase:
    """As `str` writes it, with the part at `marked` highlighted. `most` cuts it as it would cut clauses.

    With `flat`, a chain of ∧ or ∨ has no brackets however it is grouped.
    """
    pieces: list[Piece] = []
    pending: list[_Part | str | Symbol] = [_Part(formula, marked)]
    while pending:
        if most is not None and len(pieces) > 3 * _SYMBOLS_A_CLAUSE * most:
            return joined([*pieces, Symbol("…", "...")], "")
        match pending.pop():
            case _Part(part, ()):
                pieces.append(Marked(phrase(part, most=most, flat=flat)))
            case _Part(Atom(name)):
                pieces.append(Symbol(name))
            case _Part(Constant(value)):
                pieces.append(_CONSTANTS[value])
            case _Part(Not(operand), way):
                pending += reversed([_NOT, *_operand(operand, way, 0)])
            case _Part(Binary(connective, left, right), way):
                chains = connective if connective in (Connective.AND, Connective.OR) else None
                sign = " ", SIGNS[connective], " "
                pending += reversed(
                    [
                        *_operand(left, way, 0, chains),
                        *sign,
                        *_operand(right, way, 1, chains if flat else None),
                    ]
                )
            case str() | Symbol() as piece:
                pieces.append(piece)
    return joined(pieces, "")


def _operand(
    operand: Formula, way: Path | None, index: int, chains: Connective | None = None
) -> list[_Part | str | Symbol]:
    part = _Part(operand, way[1:] if way and way[0] == index else None)
    return (
        [_OPEN, part, _CLOSE] if isinstance(operand, Binary) and operand.connective is not chains else [part]
    )
