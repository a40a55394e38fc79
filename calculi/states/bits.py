"""The reduct of a formula with few atoms. A set of clauses is one integer, with a bit for each.

So an assignment takes a few operations however many clauses have been learned, and undoing it takes none.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from operator import or_

from calculi.logic.clauses import Clause, Literal
from calculi.states.reduct import Reduct

MOST_ATOMS, MOST_CLAUSES = 500, 20_000
"""Beyond these, a set for each literal and a look at each atom cost more than counting does."""


def _ids(bits: int) -> Iterator[int]:
    if bits:
        # Mostly the first is all that is wanted.
        yield (id := (bits ^ (bits - 1)).bit_length() - 1)
        digits = bin(bits)[::-1]
        while (id := digits.find("1", id + 1)) >= 0:
            yield id


class BitReduct(Reduct):
    def __init__(self, clauses: list[Clause]) -> None:
        super().__init__(clauses)
        self._holding: defaultdict[Literal, int] = defaultdict(int)
        self._present = self._largest = 0
        self._history = [(0, [0])]
        """After each assignment: the clauses without a true literal, and how many literals each has left.

        The counts are in binary, with a set for each digit.
        """
        self._left = self._units = self._empty = 0

    def _update(self) -> None:
        unsatisfied, digits = self._history[-1]
        self._left = left = unsatisfied & self._present
        short = left ^ (left & reduce(or_, digits[1:], 0))
        self._units = short & digits[0]
        self._empty = short ^ self._units

    def __len__(self) -> int:
        return self._left.bit_count()

    def __bool__(self) -> bool:
        return self._left != 0

    def ids(self) -> Iterator[int]:
        return _ids(self._left)

    def empty(self) -> Iterator[int]:
        return _ids(self._empty)

    def first_empty(self) -> int | None:
        return next(_ids(self._empty)) if self._empty else None

    def unit_ids(self) -> Iterator[int]:
        return _ids(self._units)

    def first_unit(self) -> Literal | None:
        bits, true = self._units, self._true
        for literal in self._clauses[(bits ^ (bits - 1)).bit_length() - 1] if bits else ():
            if -literal not in true:
                return literal
        return None

    def unit_clause(self, literal: Literal) -> int | None:
        bits = self._units & self._holding[literal]
        return (bits ^ (bits - 1)).bit_length() - 1 if bits and -literal not in self._true else None

    def holding(self, literal: Literal) -> Iterator[int]:
        return _ids(0 if -literal in self._true else self._left & self._holding[literal])

    def occurs(self, literal: Literal) -> bool:
        return -literal not in self._true and self._left & self._holding[literal] != 0

    def _signs(self) -> Iterator[tuple[Literal, bool, bool]]:
        """Each atom without a value, and whether it occurs positively and negatively."""
        true, holding = self._true, self._holding
        for atom in range(1, self._largest + 1):
            if atom not in true and -atom not in true:
                yield atom, self._left & holding[atom] != 0, self._left & holding[-atom] != 0

    def atoms(self) -> Iterator[Literal]:
        return (atom for atom, positive, negative in self._signs() if positive or negative)

    def mixed(self) -> Iterator[Literal]:
        return (atom for atom, positive, negative in self._signs() if positive and negative)

    def pure(self) -> Iterator[Literal]:
        return (
            atom if positive else -atom for atom, positive, negative in self._signs() if positive != negative
        )

    def add(self, id: int) -> None:
        clause, bit, history = self._clauses[id], 1 << id, self._history
        for literal in clause:
            self._holding[literal] |= bit
        self._largest = max(self._largest, max(map(abs, clause), default=0))
        if (missing := len(clause).bit_length() - len(history[0][1])) > 0:
            for _, digits in history:
                digits += [0] * missing
        count = len(clause)
        for place, literal in enumerate([0, *self.assigned]):
            if literal in clause:
                break
            count -= -literal in clause
            unsatisfied, digits = history[place]
            history[place] = unsatisfied | bit, digits
            for n in range(count.bit_length()):
                if count >> n & 1:
                    digits[n] |= bit
        self.show(id)

    def hide(self, id: int) -> None:
        self._present &= ~(1 << id)
        self._update()

    def show(self, id: int) -> None:
        self._present |= 1 << id
        self._update()

    def assign(self, literal: Literal) -> None:
        self.assigned.append(literal)
        self._true.add(literal)
        unsatisfied, digits = self._history[-1]
        unsatisfied ^= unsatisfied & self._holding[literal]
        # One is subtracted from the count of each clause with the complement.
        borrow, digits, place = unsatisfied & self._holding[-literal], digits.copy(), 0
        while borrow:
            digits[place] ^= borrow
            borrow &= digits[place]
            place += 1
        self._history.append((unsatisfied, digits))
        self._update()

    def keep(self, count: int) -> None:
        self._true.difference_update(self.assigned[count:])
        del self.assigned[count:], self._history[count + 1 :]
        self._update()
