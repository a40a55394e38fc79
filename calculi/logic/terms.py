"""Places in a formula, and equality up to the order of operands and the grouping of ∧ and ∨."""

from collections.abc import Hashable, Iterator

from calculi.logic.formula import Atom, Binary, Connective, Constant, Formula, Not, Path

CHAINS = Connective.AND, Connective.OR
ARROWS = Connective.IMPLIES, Connective.IMPLIED_BY
"""The connectives whose operands cannot change places."""

Place = tuple[Formula, "Place | None", int]
"""A subformula, the place of its parent, and which operand it is."""
_Open = tuple[Connective, list[int]]
"""A chain that may still get more members."""


def places(formula: Formula) -> Iterator[Place]:
    """Outermost first, from left to right."""
    pending: list[Place] = [(formula, None, 0)]
    while pending:
        place = pending.pop()
        yield place
        pending += [(operand, place, index) for index, operand in enumerate(place[0].operands)][::-1]


def path_of(place: Place) -> Path:
    way = []
    while place[1]:
        way.append(place[2])
        place = place[1]
    return tuple(reversed(way))


def replaced(place: Place, new: Formula) -> Formula:
    """The whole formula with another one at this place."""
    while place[1]:
        index, place = place[2], place[1]
        match place[0]:
            case Binary(connective, left, right):
                new = Binary(connective, left, new) if index else Binary(connective, new, right)
            case _:
                new = Not(new)
    return new


class Terms:
    """Gives formulas the same number if they differ only in order and grouping."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}

    def number(self, formula: Formula) -> int:
        return self._closed(formula.fold(self._combine))

    def _intern(self, key: Hashable) -> int:
        return self._numbers.setdefault(key, len(self._numbers))

    def _closed(self, value: int | _Open) -> int:
        return value if isinstance(value, int) else self._intern((value[0], *sorted(value[1])))

    def _combine(self, part: Formula, values: list[int | _Open]) -> int | _Open:
        match part:
            case Atom(label) | Constant(label):
                return self._intern(label)
            case Binary(connective) if connective in CHAINS:
                lists = (
                    v[1] if isinstance(v, tuple) and v[0] is connective else [self._closed(v)] for v in values
                )
                shorter, longer = sorted(lists, key=len)
                longer += shorter
                return connective, longer
            case Binary(connective) if connective not in ARROWS:
                return self._closed((connective, list(map(self._closed, values))))
            case Binary(connective):
                return self._intern((connective, *map(self._closed, values)))
        return self._intern((None, self._closed(values[0])))
