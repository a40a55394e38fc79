"""Conjunctive normal form by distribution."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from calculi.logic.clauses import Clause, Literal, by_atom
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.formula import Atom, Binary, Connective, Constant, Formula, members, written_clause
from calculi.logic.limits import MAX_DISTRIBUTED_CLAUSES, MAX_DISTRIBUTED_LITERALS
from calculi.logic.names import Names

# Sizes can grow doubly exponentially, so they are counted only this far.
_CEILING = max(MAX_DISTRIBUTED_CLAUSES, MAX_DISTRIBUTED_LITERALS) + 1


class _Nnf(NamedTuple):
    """A node of a negation normal form, with the size that its CNF will have."""

    clauses: int
    literals: int
    literal: Literal = 0
    conjuncts: tuple["_Nnf", ...] = ()
    disjuncts: tuple["_Nnf", ...] = ()


_TRUE = _Nnf(clauses=0, literals=0)
_FALSE = _Nnf(clauses=1, literals=0)
_Pending: TypeAlias = "tuple[_Nnf, _Pending] | None"


def to_cnf(formula: Formula) -> Cnf:
    """An equivalent CNF over the same atoms. Duplicate and tautological clauses are kept.

    A conjunct that is written as a clause keeps its order; other clauses have the smallest atom first.
    Raises InputError, before any distribution, if the result would pass a limit.
    """
    names = Names(formula.atoms())
    parts: list[Clause | _Nnf] = []
    for conjunct in members(formula, Connective.AND):
        written = written_clause(conjunct)
        parts.append(_nnf(conjunct, names) if written is None else names.clause(written))
    _check_size([part for part in parts if isinstance(part, _Nnf)])
    clauses: list[Clause] = []
    for part in parts:
        clauses += _distribute(part) if isinstance(part, _Nnf) else [part]
    return Cnf(tuple(clauses), names)


def distributed_literals(formula: Formula) -> int:
    """How many literals distribution would write, counted only to just past the limits."""
    return _nnf(formula, Names()).literals


def _check_size(parts: list[_Nnf]) -> None:
    for size, limit, unit in (
        (sum(part.clauses for part in parts), MAX_DISTRIBUTED_CLAUSES, "clauses"),
        (sum(part.literals for part in parts), MAX_DISTRIBUTED_LITERALS, "literals"),
    ):
        if size > limit:
            raise InputError(
                f"distribution would give more than the limit of {limit:,} {unit}; "
                "use the Tseitin transformation (--tseitin), which names subformulas by new atoms"
            )


def _nnf(formula: Formula, names: Names) -> _Nnf:
    def both_signs(part: Formula, operands: list[tuple[_Nnf, _Nnf]]) -> tuple[_Nnf, _Nnf]:
        """The forms of `part` and of its negation. They share nodes, which keeps ↔ linear."""
        match part:
            case Atom(name):
                atom = names.literal(name)
                return _Nnf(1, 1, atom), _Nnf(1, 1, -atom)
            case Constant(value):
                return (_TRUE, _FALSE) if value else (_FALSE, _TRUE)
            case Binary(connective):
                same, opposite = _connect(connective.base, *operands[0], *operands[1])
                return (same, opposite) if connective.sign > 0 else (opposite, same)
        return operands[0][1], operands[0][0]

    return formula.fold(both_signs)[0]


def _connect(connective: Connective, a: _Nnf, not_a: _Nnf, b: _Nnf, not_b: _Nnf) -> tuple[_Nnf, _Nnf]:
    match connective:
        case Connective.AND:
            return _and(a, b), _or(not_a, not_b)
        case Connective.OR:
            return _or(a, b), _and(not_a, not_b)
        case Connective.IMPLIES:
            return _or(not_a, b), _and(a, not_b)
        case Connective.IMPLIED_BY:
            return _or(a, not_b), _and(not_a, b)
        case _:
            return _and(_or(not_a, b), _or(a, not_b)), _and(_or(a, b), _or(not_a, not_b))


def _and(a: _Nnf, b: _Nnf) -> _Nnf:
    if a is _TRUE or b is _TRUE:
        return b if a is _TRUE else a
    clauses, literals = a.clauses + b.clauses, a.literals + b.literals
    return _Nnf(min(clauses, _CEILING), min(literals, _CEILING), conjuncts=(a, b))


def _or(a: _Nnf, b: _Nnf) -> _Nnf:
    if a is _TRUE or b is _TRUE:
        return _TRUE
    if a is _FALSE or b is _FALSE:
        return b if a is _FALSE else a
    clauses, literals = a.clauses * b.clauses, a.literals * b.clauses + b.literals * a.clauses
    return _Nnf(min(clauses, _CEILING), min(literals, _CEILING), disjuncts=(a, b))


def _distribute(root: _Nnf) -> Iterator[Clause]:
    """A clause takes both sides of each ∨ and one side of each ∧. Backtracking finds them all."""
    literals: list[Literal] = []
    choices: list[tuple[_Pending, int]] = [] if root is _TRUE else [((root, None), 0)]
    while choices:
        pending, kept = choices.pop()
        del literals[kept:]
        while pending:
            node, pending = pending
            if node.literal:
                literals.append(node.literal)
            elif node.disjuncts:
                pending = node.disjuncts[0], (node.disjuncts[1], pending)
            elif node.conjuncts:
                choices.append(((node.conjuncts[1], pending), len(literals)))
                pending = node.conjuncts[0], pending
        yield by_atom(set(literals))
