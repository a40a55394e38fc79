"""The names that users gave their atoms."""

import re
from collections.abc import Iterable

from calculi.logic.clauses import Clause, Literal, clause_of

_DIGITS = re.compile(r"([0-9]+)")

RESERVED = ("and", "or", "not", "implies", "iff", "true", "false", "xor", "nand", "nor")
"""Words that are no names, in any letter case."""


def natural_key(name: str) -> tuple[list[tuple[int, str]], str]:
    """Sorts x2 before x10. Numbers compare by length and digits, so their size does not matter."""
    pieces = _DIGITS.split(name)
    return [
        (len(piece.lstrip("0")), piece.lstrip("0")) if index % 2 else (0, piece.casefold())
        for index, piece in enumerate(pieces)
    ], name


class Names:
    """Translates between integer literals and signed names such as "-3" or "P".

    The given atoms are numbered from 1 in natural order, so the smallest atom has the smallest number.
    A name that is first met later gets the next free number.
    """

    def __init__(self, atoms: Iterable[str] = (), may_index: bool = True) -> None:
        self.may_index = may_index
        """A notation may write the atom 4 as x4. In a syntax tree it stays as it is."""
        self._names = ["", *sorted(set(atoms), key=natural_key)]
        self._numbers = {name: number for number, name in enumerate(self._names) if number}

    def __len__(self) -> int:
        return len(self._numbers)

    def __contains__(self, atom: object) -> bool:
        return atom in self._numbers

    def copy(self) -> "Names":
        other = Names((), self.may_index)
        other._names, other._numbers = self._names.copy(), self._numbers.copy()
        return other

    def literal(self, signed_name: str) -> Literal:
        name = signed_name.removeprefix("-")
        number = self._numbers.get(name)
        if number is None:
            number = self._numbers[name] = len(self._names)
            self._names.append(name)
        return number if len(name) == len(signed_name) else -number

    def clause(self, signed_names: Iterable[str]) -> Clause:
        return clause_of(map(self.literal, signed_names))

    def atom(self, literal: Literal) -> str:
        """The literal's name without its sign."""
        return self._names[abs(literal)]

    def signed(self, literal: Literal) -> str:
        return self._names[literal] if literal > 0 else "-" + self._names[-literal]

    def all_signed(self, literals: Iterable[Literal]) -> list[str]:
        return [self.signed(literal) for literal in literals]
