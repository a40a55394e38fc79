"""A formula in conjunctive normal form: what every calculus starts from."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field

from calculi.logic.clauses import Clause
from calculi.logic.names import Names
from calculi.logic.phrase import Clauses, Phrase, Piece, as_text


@dataclass(frozen=True, eq=False)
class Cnf:
    """A list of clauses, which may hold duplicates.

    `names` has every atom of the input, also those in no clause: a model gives each a value.
    """

    clauses: tuple[Clause, ...]
    names: Names
    warnings: tuple[str, ...] = field(default=())
    """What the reader found doubtful but could settle."""
    labels: tuple[str, ...] = ()
    """What the input calls each clause, if it names them all."""

    @classmethod
    def from_names(
        cls, clauses: Sequence[Sequence[str]], atoms: Iterable[str] = (), warnings: Iterable[str] = ()
    ) -> "Cnf":
        """Builds it from signed names, as in [["p", "-q"], ["q"]]. `atoms` adds unused atoms."""
        names = Names({name.removeprefix("-") for clause in clauses for name in clause}.union(atoms))
        return cls(tuple(map(names.clause, clauses)), names, tuple(warnings))

    @property
    def atoms(self) -> range:
        return range(1, len(self.names) + 1)

    @property
    def size(self) -> int:
        """How many clauses it has, or for other shapes of formula how many would take as much room."""
        return len(self.clauses)

    def shown(self, most: int | None = None) -> Piece | Phrase:
        return Clauses.of(self.clauses, most)

    def unused_atoms(self) -> list[int]:
        used = {abs(literal) for clause in self.clauses for literal in clause}
        return [atom for atom in self.atoms if atom not in used]

    def completed(self, true: Container[int]) -> list[int]:
        """A literal for every atom. Those that are not said to be true are false."""
        return [atom if atom in true else -atom for atom in self.atoms]

    def false_clause(self, model: Iterable[int]) -> Clause | None:
        """The first clause in which no literal is true."""
        true = set(model)
        return next((clause for clause in self.clauses if true.isdisjoint(clause)), None)

    def unsatisfied(self, model: Iterable[int]) -> Piece | None:
        """What the literals fail to satisfy, if anything."""
        return self.false_clause(model)

    def with_labels(self) -> str:
        """As `str`, but a reader finds the labels in it too."""
        pairs = zip(self.labels, self.clauses if self.labels else (), strict=False)
        return "; ".join(f"{label}: {as_text(clause, self.names)}" for label, clause in pairs) or str(self)

    def __str__(self) -> str:
        return as_text(Clauses(self.clauses), self.names)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cnf) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[object, ...]:
        return tuple(map(frozenset, self.clauses)), tuple(self.names.all_signed(self.atoms))
