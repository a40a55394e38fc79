"""Which subformulas the new atoms can stand for, when a definition uses an atom that is defined later."""

from collections.abc import Container, Iterator, Mapping

from calculi.logic.errors import WorkLimitError
from calculi.logic.formula import Atom, Binary, Formula, Not, chain, members
from calculi.logic.laws import subsets
from calculi.logic.terms import ARROWS, CHAINS, Terms

MOST_DEFINITIONS = 100
MOST_MATCHES = 100_000

Meanings = dict[str, Formula]
_Goal = tuple[Formula, Formula]
"""A literal or a connective over literals, and what it is to stand for."""


def find_meanings(
    formula: Formula, atoms: Container[str], definitions: Mapping[str, Formula], root: Formula | None
) -> Meanings | None:
    """Such that each definition is a subformula, up to order and grouping, and the root is the formula."""
    terms, budget = Terms(), iter(range(MOST_MATCHES if len(definitions) <= MOST_DEFINITIONS else 0))

    def solved(goals: list[_Goal], meanings: Meanings) -> Meanings | None:
        if next(budget, None) is None:
            raise WorkLimitError("there are too many ways to read these definitions; write inner ones first")
        if not goals and definitions.keys() <= meanings.keys():
            return meanings
        for way in ways(goals, meanings):
            if (done := solved(*way)) is not None:
                return done
        return None

    def ways(goals: list[_Goal], meanings: Meanings) -> Iterator[tuple[list[_Goal], Meanings]]:
        if not goals:
            # One that no other uses, which settles those that it uses. In a cycle there is none.
            left = {name: body for name, body in definitions.items() if name not in meanings}
            used = {atom for body in left.values() for atom in body.atoms()}
            name = next((name for name in left if name not in used), None)
            if name is None:
                return
            for part in _parts(formula, definitions[name]):
                yield [(Atom(name), part)], meanings
            return
        name, target = _unsigned(*goals[0])
        if isinstance(written := goals[0][0].unsigned()[0], Binary):
            for halves in _halves(target) if isinstance(target, Binary) and _is_like(written, target) else ():
                yield [*zip(written.operands, halves, strict=True), *goals[1:]], meanings
            return
        if name in atoms or name in meanings:
            if terms.number(meanings.get(name, Atom(name))) == terms.number(target):
                yield goals[1:], meanings
        elif isinstance(target, Binary) or (isinstance(target, Not) and isinstance(goals[0][1], Not)):
            body, known = definitions.get(name), meanings | {name: target}
            if body is None:
                yield goals[1:], known
            elif isinstance(body, Not) and isinstance(target, Not):
                yield [(body, target), *goals[1:]], known
            elif isinstance(target, Binary) and _is_like(body, target):
                for halves in _halves(target):
                    yield [*zip(body.operands, halves, strict=True), *goals[1:]], known

    return solved([] if root is None else [(root, formula)], {})


def _unsigned(literal: Formula, target: Formula) -> tuple[str, Formula]:
    """The literal's atom, and what that must stand for."""
    (atom, own), (part, other) = literal.unsigned(), target.unsigned()
    return str(atom), part if own == other else Not(part)


def _halves(part: Binary) -> Iterator[tuple[Formula, ...]]:
    yield part.operands
    if part.connective not in (*ARROWS, *CHAINS):
        yield part.operands[::-1]
    elif part.connective in CHAINS:
        for some, rest in subsets(list(members(part, part.connective))):
            if rest:
                yield chain(part.connective, some), chain(part.connective, rest)


def _is_like(first: Formula, second: Formula) -> bool:
    """Whether they have the same main connective."""
    return type(first) is type(second) and getattr(first, "connective", None) is getattr(
        second, "connective", None
    )


def _parts(formula: Formula, like: Formula) -> Iterator[Formula]:
    """Outermost first, and then the pieces of chains."""
    found = [part for part in formula.subformulas() if _is_like(part, like)]
    yield from reversed(found)
    if isinstance(like, Binary) and like.connective in CHAINS:
        for part in found:
            pieces = subsets(list(members(part, like.connective)))
            yield from (chain(like.connective, some) for some, rest in pieces if rest and some[1:])
