"""The reduct of a large formula, by counting, so that an assignment costs only its own clauses."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from calculi.logic.clauses import Clause, Literal
from calculi.states.reduct import Reduct

_GONE, _EMPTY, _UNIT, _LONGER = range(4)
_POSITIVE, _NEGATIVE, _BOTH = 1, 2, 3


def _positions(flags: bytearray, value: int) -> Iterator[int]:
    index = flags.find(value)
    while index >= 0:
        yield index
        index = flags.find(value, index + 1)


class CountingReduct(Reduct):
    """The flags lie in byte arrays, where `find` gives the leftmost clause at the speed of C."""

    def __init__(self, clauses: list[Clause], occurrences: Mapping[Literal, list[int]]) -> None:
        super().__init__(clauses)
        self._occurrences = occurrences
        self._hidden: list[int] = []  # true literals, plus one if the clause has left F
        self._length: list[int] = []  # literals that are not false
        self._kind = bytearray()
        self._left = bytearray()
        self._size = 0
        self._count: defaultdict[Literal, int] = defaultdict(int)
        self._signs = bytearray(1)

    def __len__(self) -> int:
        return self._size

    def ids(self) -> Iterator[int]:
        return _positions(self._left, 1)

    def empty(self) -> Iterator[int]:
        return _positions(self._kind, _EMPTY)

    def unit_ids(self) -> Iterator[int]:
        return _positions(self._kind, _UNIT)

    def holding(self, literal: Literal) -> Iterator[int]:
        if -literal in self._true:
            return iter(())
        return (id for id in self._occurrences.get(literal, ()) if self._left[id])

    def occurs(self, literal: Literal) -> bool:
        return self._count[literal] > 0 and -literal not in self._true

    def atoms(self) -> Iterator[Literal]:
        return self._atoms(_POSITIVE, _NEGATIVE, _BOTH)

    def mixed(self) -> Iterator[Literal]:
        return self._atoms(_BOTH)

    def pure(self) -> Iterator[Literal]:
        return (
            atom if self._signs[atom] == _POSITIVE else -atom for atom in self._atoms(_POSITIVE, _NEGATIVE)
        )

    def _atoms(self, *signs: int) -> Iterator[Literal]:
        following = {sign: self._signs.find(sign) for sign in signs}
        while found := [atom for atom in following.values() if atom > 0]:
            atom = min(found)
            sign = self._signs[atom]
            yield atom
            following[sign] = self._signs.find(sign, atom + 1)

    def add(self, id: int) -> None:
        clause = self._clauses[id]
        missing = max(map(abs, clause), default=0) + 1 - len(self._signs)
        self._signs += bytes(max(missing, 0))
        self._hidden.append(1 + sum(literal in self._true for literal in clause))
        self._length.append(sum(-literal not in self._true for literal in clause))
        self._kind.append(_GONE)
        self._left.append(0)
        self.show(id)

    def hide(self, id: int) -> None:
        self._hidden[id] += 1
        if self._hidden[id] == 1:
            self._kind[id] = self._left[id] = _GONE
            self._size -= 1
            count = self._count
            for literal in self._clauses[id]:
                count[literal] -= 1
                if not count[literal]:
                    self._sign(abs(literal))

    def show(self, id: int) -> None:
        self._hidden[id] -= 1
        if not self._hidden[id]:
            self._kind[id], self._left[id] = min(self._length[id] + _EMPTY, _LONGER), 1
            self._size += 1
            count = self._count
            for literal in self._clauses[id]:
                count[literal] += 1
                if count[literal] == 1:
                    self._sign(abs(literal))

    def assign(self, literal: Literal) -> None:
        self.assigned.append(literal)
        self._true.add(literal)
        for id in self._occurrences.get(literal, ()):
            self.hide(id)
        self._resize(-literal, -1)

    def keep(self, count: int) -> None:
        while len(self.assigned) > count:
            literal = self.assigned.pop()
            self._true.remove(literal)
            self._resize(-literal, 1)
            for id in self._occurrences.get(literal, ()):
                self.show(id)
            self._sign(abs(literal))

    def _resize(self, literal: Literal, change: int) -> None:
        length, left, kind = self._length, self._left, self._kind
        for id in self._occurrences.get(literal, ()):
            size = length[id] = length[id] + change
            if left[id]:
                kind[id] = size + _EMPTY if size < 2 else _LONGER
        self._sign(abs(literal))

    def _sign(self, atom: Literal) -> None:
        if atom < len(self._signs):
            is_open = atom not in self._true and -atom not in self._true
            signs = _POSITIVE * (self._count[atom] > 0) + _NEGATIVE * (self._count[-atom] > 0)
            self._signs[atom] = signs * is_open
