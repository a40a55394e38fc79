"""The reduct F|J. Two ways keep it up to date: sets of bits, and for large formulas counting."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

from calculi.logic.clauses import Clause, Literal


class Reduct(ABC):
    """Which clauses are left, which of them are empty or unit, and which literals occur in them.

    Clauses are known by their ids, and come from left to right. Atoms come smallest first.
    """

    def __init__(self, clauses: list[Clause]) -> None:
        self._clauses = clauses
        self.assigned: list[Literal] = []
        self._true: set[Literal] = set()

    def clause(self, id: int) -> Clause:
        """What is left of a clause."""
        true = self._true
        return tuple([literal for literal in self._clauses[id] if -literal not in true])

    def units(self) -> Iterator[Literal]:
        """The literal of each unit clause."""
        return (self.clause(id)[0] for id in self.unit_ids())

    def unit_clause(self, literal: Literal) -> int | None:
        return next((id for id in self.holding(literal) if len(self.clause(id)) == 1), None)

    def first_unit(self) -> Literal | None:
        return next(self.units(), None)

    def first_empty(self) -> int | None:
        return next(self.empty(), None)

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def ids(self) -> Iterator[int]: ...

    @abstractmethod
    def empty(self) -> Iterator[int]: ...

    @abstractmethod
    def unit_ids(self) -> Iterator[int]: ...

    @abstractmethod
    def holding(self, literal: Literal) -> Iterator[int]: ...

    @abstractmethod
    def occurs(self, literal: Literal) -> bool: ...

    @abstractmethod
    def atoms(self) -> Iterator[Literal]: ...

    @abstractmethod
    def mixed(self) -> Iterator[Literal]:
        """The atoms that occur in both signs."""

    @abstractmethod
    def pure(self) -> Iterator[Literal]: ...

    @abstractmethod
    def add(self, id: int) -> None:
        """The next clause joins F."""

    @abstractmethod
    def hide(self, id: int) -> None:
        """The clause leaves F."""

    @abstractmethod
    def show(self, id: int) -> None: ...

    @abstractmethod
    def assign(self, literal: Literal) -> None: ...

    @abstractmethod
    def keep(self, count: int) -> None:
        """Takes back all but the first `count` assignments."""
