"""Normal forms in one go, without their steps."""

from collections.abc import Container, Iterable, Iterator, Mapping
from itertools import count
from typing import NamedTuple, cast

from calculi.logic.clauses import Clause, Literal, clause_of
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.formula import (
    Atom,
    Binary,
    Connective,
    Constant,
    Formula,
    Not,
    conjunction,
    disjunction,
    from_signed_name,
    members,
)
from calculi.logic.laws import AND, IFF, IMPLIED_BY, IMPLIES, OR, without_constant
from calculi.logic.limits import MAX_NNF_LITERALS
from calculi.logic.names import Names
from calculi.logic.to_cnf import to_cnf


class Size(NamedTuple):
    clauses: int
    atoms: int
    longest: int

    @classmethod
    def of(cls, clauses: Iterable[Clause]) -> "Size":
        clauses = list(clauses)
        atoms = {abs(literal) for clause in clauses for literal in clause}
        return cls(len(clauses), len(atoms), max(map(len, clauses), default=0))

    def __str__(self) -> str:
        return " x ".join(f"{number:,}" for number in self)


def without_constants(formula: Formula) -> Formula:
    """An equivalent formula that is a constant or holds none."""

    def simplified(part: Formula, operands: list[Formula]) -> Formula:
        part = part.with_operands(operands)
        while (simpler := next(without_constant(part), None)) is not None:
            part = simpler
        return part

    return formula.fold(simplified)


def nnf_literals(formula: Formula) -> int:
    """How many literals its negation normal form has, counted only to just past the limit."""

    def literals(part: Formula, counts: list[int]) -> int:
        copies = 2 if isinstance(part, Binary) and part.connective.base is IFF else 1
        return min(copies * sum(counts), MAX_NNF_LITERALS + 1) if counts else 1

    return without_constants(formula).fold(literals)


def to_nnf(formula: Formula) -> Formula:
    if nnf_literals(formula) > MAX_NNF_LITERALS:
        raise InputError(
            f"the negation normal form would pass the limit of {MAX_NNF_LITERALS:,} literals; "
            "use the Tseitin transformation on the formula itself (--tseitin --no-nnf)"
        )

    def both_signs(part: Formula, operands: list[tuple[Formula, Formula]]) -> tuple[Formula, Formula]:
        if not isinstance(part, Binary):
            negation = Constant(not part.value) if isinstance(part, Constant) else Not(part)
            return (operands[0][1], operands[0][0]) if operands else (part, negation)
        if part.connective.base is not part.connective:
            same, opposite = both_signs(Binary(part.connective.base, *part.operands), operands)
            return (same, opposite) if part.connective.sign > 0 else (opposite, same)
        (x, not_x), (y, not_y) = operands
        if part.connective is IFF:
            there, back = Binary(OR, not_x, y), Binary(OR, not_y, x)
            return Binary(AND, there, back), Binary(OR, Binary(AND, x, not_y), Binary(AND, y, not_x))
        if part.connective is AND:
            return Binary(AND, x, y), Binary(OR, not_x, not_y)
        x, not_x = (not_x, x) if part.connective is IMPLIES else (x, not_x)
        y, not_y = (not_y, y) if part.connective is IMPLIED_BY else (y, not_y)
        return Binary(OR, x, y), Binary(AND, not_x, not_y)

    return without_constants(formula).fold(both_signs)[0]


def from_clauses(cnf: Cnf) -> Formula:
    return conjunction(
        disjunction(map(from_signed_name, cnf.names.all_signed(clause))) for clause in cnf.clauses
    )


def to_dnf(formula: Formula) -> Formula:
    """By duality, from the clauses of the negation."""
    cnf = to_cnf(Not(formula))
    terms = (cnf.names.all_signed(-literal for literal in clause) for clause in cnf.clauses)
    return disjunction(conjunction(map(from_signed_name, term)) for term in terms)


def literal_of(formula: Formula, names: Names) -> Literal | None:
    """If it is an atom under any number of negations."""
    formula, sign = formula.unsigned()
    return sign * names.literal(formula.name) if isinstance(formula, Atom) else None


def groups_of(formula: Formula, outer: Connective, names: Names) -> list[Clause]:
    """The clauses of a CNF if `outer` is ∧, or the terms of a DNF."""
    if isinstance(formula, Constant):
        return [] if formula.value == (outer is AND) else [()]
    groups = (members(group, OR if outer is AND else AND) for group in members(formula, outer))
    return [clause_of(filter(None, (literal_of(part, names) for part in group))) for group in groups]


def defining_clauses(name: Literal, connective: Connective, x: Literal, y: Literal) -> list[Clause]:
    """The clauses of name ↔ x ∘ y."""
    name, connective = connective.sign * name, connective.base
    if connective is AND:
        clauses = [[-name, x], [-name, y], [name, -x, -y]]
    elif connective is IFF:
        clauses = [[-name, -x, y], [-name, x, -y], [name, x, y], [name, -x, -y]]
    else:
        x, y = -x if connective is IMPLIES else x, -y if connective is IMPLIED_BY else y
        clauses = [[name, -x], [name, -y], [-name, x, y]]
    return list(map(clause_of, clauses))


def definitions(formula: Formula, taken: Container[str]) -> tuple[Formula, list[tuple[str, Binary]]]:
    """A literal for the whole of a formula without constants, and a definition for each binary connective.

    The new atoms are P1, P2, ... from the root, skipping those that are taken.
    """
    fresh = (name for number in count(1) if (name := f"P{number}") not in taken)
    # Numbers are handed out on the way down, and definitions are made on the way up.
    numbered: list[tuple[Formula, str]] = []
    pending = [formula]
    while pending:
        part = pending.pop()
        numbered.append((part, next(fresh) if isinstance(part, Binary) else ""))
        pending += reversed(part.operands)
    found: list[tuple[str, Binary]] = []
    literals: list[Formula] = []
    for part, name in reversed(numbered):
        if isinstance(part, Binary):
            found.append((name, Binary(part.connective, literals.pop(), literals.pop())))
            literals.append(Atom(name))
        elif isinstance(part, Not):
            literals[-1] = literals[-1].operands[0] if isinstance(literals[-1], Not) else Not(literals[-1])
        else:
            literals.append(part)
    return literals[0], found[::-1]


BOTH_WAYS = frozenset((1, -1))
"""The directions of a definition. 1 is from the name to its subformula, which a positive name needs."""


def polarities(
    formula: Formula, own: frozenset[int] = frozenset((1,))
) -> Iterator[tuple[Formula, frozenset[int]]]:
    """Each occurrence of a subformula, with the signs that it would have in the negation normal form."""
    pending = [(formula, own)]
    while pending:
        part, signs = pending.pop()
        yield part, signs
        connective, turned = getattr(part, "connective", None), frozenset(-sign for sign in signs)
        for index, operand in enumerate(part.operands):
            is_turned = connective in (
                None,
                Connective.NAND,
                Connective.NOR,
                IMPLIED_BY if index else IMPLIES,
            )
            is_both = connective is not None and connective.base is IFF
            pending.append((operand, BOTH_WAYS if is_both else turned if is_turned else signs))


def needed_directions(root: Formula, bodies: Mapping[str, Formula]) -> dict[str, frozenset[int]]:
    """Of each name that the root rests on. They keep the clauses equisatisfiable (Plaisted and Greenbaum)."""
    needed: dict[str, frozenset[int]] = {}
    pending = [(root, frozenset((1,)))]
    while pending:
        for part, signs in polarities(*pending.pop()):
            if (
                isinstance(part, Atom)
                and part.name in bodies
                and (new := signs - needed.get(part.name, set()))
            ):
                needed[part.name] = needed.get(part.name, frozenset()) | new
                pending.append((bodies[part.name], new))
    return needed


def directed(name: str, body: Formula, directions: frozenset[int]) -> Formula:
    if directions == {-1}:
        return Binary(Connective.IMPLIES, body, Atom(name))
    return Binary(Connective.IMPLIES if directions == {1} else Connective.IFF, Atom(name), body)


def with_top_clauses(formula: Formula, taken: Container[str]) -> tuple[Formula, list[tuple[str, Binary]]]:
    """As `definitions`, but the conjuncts of the root, and their disjuncts, get no names."""
    root, found = definitions(formula, taken)
    bodies = dict(found)

    def opened(literal: Formula, connective: Connective) -> Iterator[Formula]:
        pending = [literal]
        while pending:
            part = pending.pop()
            body = bodies.get(part.name) if isinstance(part, Atom) else None
            if body and body.connective is connective:
                pending += body.right, body.left
            else:
                yield part

    root = conjunction(disjunction(opened(part, Connective.OR)) for part in opened(root, Connective.AND))
    kept = needed_directions(root, bodies)
    # The names that are left move up, so that their numbers have no gaps.
    new = {old: Atom(name) for old, name in zip((x for x in bodies if x in kept), bodies, strict=False)}
    renamed = [(atom.name, cast(Binary, bodies[old].substituted(new))) for old, atom in new.items()]
    return root.substituted(new), renamed


def tseitin(formula: Formula, taken: Iterable[str] = (), one_way: bool = False) -> Cnf:
    """An equisatisfiable CNF: the root's clauses, then those of each definition."""
    atoms = {*formula.atoms(), *taken}
    root, found = (with_top_clauses if one_way else definitions)(without_constants(formula), atoms)
    names = Names(atoms.union(name for name, _ in found))
    clauses, needed = groups_of(root, AND, names), needed_directions(root, dict(found)) if one_way else {}
    for name, part in found:
        x, y = (literal_of(operand, names) or 0 for operand in part.operands)
        own = defining_clauses(new := names.literal(name), part.connective, x, y)
        clauses += (each for each in own if not one_way or any(-way * new in each for way in needed[name]))
    return Cnf(tuple(clauses), names)
