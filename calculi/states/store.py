"""The clauses F and the trail J, with the reduct F|J."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import compress, islice

from calculi.kernel.calculus import Effect
from calculi.logic.clauses import Clause, Literal
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.phrase import Annotated, Clauses, Trail
from calculi.logic.resolution import Elimination
from calculi.states import bits
from calculi.states.counting import CountingReduct
from calculi.states.reduct import Reduct

SCOPES = LEFT, USED, ALL = "left", "used", "all"
"""Of the atoms without a value: those in the reduct, those in F, and those of the input."""


class TrailStore:
    """A list of clauses F and a trail J. A clause's id is its index in `clauses` and never changes."""

    shows_trail = True
    """False where the trail is only a means of keeping the reduct."""

    analysed: Clause | None = None
    """Where conflict analysis is made of steps: the clause that it has reached."""
    pivots: tuple[Literal, ...] = ()
    """The trail literals that this analysis has resolved away, in its order."""

    def __init__(self, formula: Cnf, atoms: str = LEFT) -> None:
        if atoms not in SCOPES:
            raise InputError(f"atoms is one of {', '.join(SCOPES)}, not '{atoms:.40}'")
        self.input = formula
        self.scope = atoms
        """Which atoms may be decided."""
        self.clauses: list[Clause] = []
        """Every clause that was ever in F."""
        self.present = bytearray()
        self.trail: list[Literal] = []
        self.position: dict[Literal, int] = {}
        """Where each true literal stands in the trail."""
        self.starts: list[int] = []
        """The positions of the decisions."""
        self.ended: str | None = None
        self.fixed = 0
        """How much of the trail the branches of a tree share."""
        self.input_model: tuple[Literal, ...] | None = None
        """A model of the input, kept once F is related to it by satisfiability alone."""
        self.eliminations: list[Elimination] = []
        """How a model of F becomes one of the input."""
        self.implied: set[int] = set()
        """Clauses that the rest of F entails even when all of them go."""
        self.lemmas: set[int] = set()
        """Clauses that were the reason of a backjump, and were not learned. They are not in F."""
        self.propagations: dict[tuple[Literal, Clause], tuple[int, set[Literal], Effect]] = {}
        """Earlier ones, each with its clause's id and the literals that must be true for it."""
        self._reasons: list[int | None] = []
        self._occurrences: dict[Literal, list[int]] = {}
        self._copies: dict[Clause, list[int]] = {}
        self._removed: list[int] = []
        self._pretences: list[tuple[int, list[int], list[int]]] = []
        self._reduct: Reduct | None = None
        self._primes = 0
        for clause in formula.clauses:
            self.add(clause)
        self._first_learned = len(self.clauses)

    # F

    def ids(self) -> Iterator[int]:
        return compress(range(len(self.clauses)), self.present)

    def formula(self) -> tuple[Clause, ...]:
        return tuple(compress(self.clauses, self.present))

    def find(self, clause: Clause) -> int | None:
        """The leftmost copy of a clause in F."""
        for id in self._copies.get(tuple(sorted(clause)), ()):
            if self.present[id]:
                return id
        return None

    def holding(self, literal: Literal) -> Iterator[int]:
        return filter(self.present.__getitem__, self._occurrences.get(literal, ()))

    def mentions(self, atom: Literal) -> bool:
        return next(self.holding(atom), None) is not None or next(self.holding(-atom), None) is not None

    def add(self, clause: Clause) -> int:
        id = len(self.clauses)
        self.clauses.append(clause)
        self.present.append(1)
        self._copies.setdefault(tuple(sorted(clause)), []).append(id)
        for literal in clause:
            self._occurrences.setdefault(literal, []).append(id)
        if self._reduct is not None:
            self._reduct.add(id)
        return id

    def lemma(self, clause: Clause) -> int:
        """The id under which an entailed clause can be a reason, whether or not it is in F."""
        id = self.find(clause)
        if id is None and (id := self._find_lemma(clause)) is None:
            id = self.add(clause)
            self._set_present(id, False)
            self.lemmas.add(id)
        return id

    def _find_lemma(self, clause: Clause) -> int | None:
        return next((id for id in self._copies.get(tuple(sorted(clause)), ()) if id in self.lemmas), None)

    def learn(self, clause: Clause) -> int:
        """As `add`, but a lemma keeps its id, and so its name in a graph."""
        id = self._find_lemma(clause)
        if id is None:
            return self.add(clause)
        self.lemmas.remove(id)
        self._set_present(id, True)
        return id

    def learned(self) -> tuple[Clause, ...]:
        return tuple(compress(self.clauses[self._first_learned :], self.present[self._first_learned :]))

    def remove(self, *ids: int) -> None:
        for id in ids:
            self._removed.append(id)
            self._set_present(id, False)

    def _set_present(self, id: int, present: bool) -> None:
        if self.present[id] != present:
            self.present[id] = present
            if self._reduct is not None:
                (self._reduct.show if present else self._reduct.hide)(id)

    def pretend(self, more: Iterable[Clause], fewer: list[int]) -> None:
        """Changes F to fit a miswritten reduct, until the trail gets shorter than it is now."""
        for id in fewer:
            self._set_present(id, False)
        self._pretences.append((len(self.trail), [self.add(clause) for clause in more], fewer))

    def replace(self, clauses: Iterable[Clause]) -> None:
        self.remove(*self.ids())
        for clause in clauses:
            self.add(clause)
        self.implied.clear()
        self._first_learned = len(self.clauses)
        self._primes += 1

    # J

    @property
    def level(self) -> int:
        return len(self.starts)

    def level_of(self, literal: Literal) -> int:
        """The level of a true literal."""
        return bisect_right(self.starts, self.position[literal])

    def is_assigned(self, literal: Literal) -> bool:
        return literal in self.position or -literal in self.position

    def is_decision(self, literal: Literal) -> bool:
        level = self.level_of(literal)
        return level > 0 and self.starts[level - 1] == self.position[literal]

    def decisions(self) -> list[Literal]:
        return [self.trail[start] for start in self.starts]

    def open_atoms(self, scope: str) -> Iterator[Literal]:
        """Those of the scope that have no value, smallest first."""
        if scope == LEFT:
            return self.reduct.atoms()
        return (x for x in self.input.atoms if not self.is_assigned(x) and (scope == ALL or self.mentions(x)))

    def assign(self, literal: Literal, reason: int | None = None) -> None:
        self.position[literal] = len(self.trail)
        self.trail.append(literal)
        self._reasons.append(reason)

    def decide(self, literal: Literal) -> None:
        self.starts.append(len(self.trail))
        self.assign(literal)

    def length_at(self, level: int) -> int:
        """How long the trail is up to the end of a level."""
        return self.starts[level] if level < len(self.starts) else len(self.trail)

    def keep(self, count: int) -> None:
        """Cuts the trail to its first `count` literals."""
        for literal in self.trail[count:]:
            del self.position[literal]
        del self.starts[bisect_left(self.starts, count) :]
        del self.trail[count:], self._reasons[count:]
        if self._reduct is not None:
            self._reduct.keep(count)
        while self._pretences and self._pretences[-1][0] > count:
            _, added, lost = self._pretences.pop()
            for id in (*added, *lost):
                self._set_present(id, id in lost)

    def prefix(self, count: int | None = None, most: int | None = None) -> Trail:
        """The trail's first `count` literals, or the last `most` of those."""
        end = len(self.trail) if count is None else count
        start = 0 if most is None else max(end - most, 0)
        literals = tuple(self.trail[start:end])
        return Trail(literals, frozenset(filter(self.is_decision, literals)), start)

    def raised(self, count: int | None = None, most: int | None = None) -> Annotated:
        """As `prefix`, with a raised d on each decision."""
        trail = self.prefix(count, most)
        marks = ("d" if literal in trail.decisions else None for literal in trail.literals)
        return Annotated(trail.literals, tuple(marks), trail.omitted)

    # F|J

    @property
    def reduct(self) -> Reduct:
        """Brought up to date on demand: steps that name their clause never pay for it."""
        reduct = self._reduct
        if reduct is None:
            is_small = len(self.input.atoms) <= bits.MOST_ATOMS and len(self.clauses) <= bits.MOST_CLAUSES
            reduct = (
                bits.BitReduct(self.clauses) if is_small else CountingReduct(self.clauses, self._occurrences)
            )
            self._reduct = reduct
            for id, present in enumerate(self.present):
                reduct.add(id)
                if not present:
                    reduct.hide(id)
        if len(reduct.assigned) < len(self.trail):
            for literal in self.trail[len(reduct.assigned) :]:
                reduct.assign(literal)
        return reduct

    def remaining(self, most: int | None = None) -> Clauses:
        reduct = self.reduct
        clauses = tuple(map(reduct.clause, islice(reduct.ids(), most)))
        return Clauses(clauses, omitted=len(reduct) - len(clauses))

    def false_clause(self) -> Clause | None:
        id = self.reduct.first_empty()
        return None if id is None else self.clauses[id]

    def false_clauses(self) -> list[Clause]:
        return [self.clauses[id] for id in self.reduct.empty()]

    def is_unit(self, id: int, literal: Literal, count: int | None = None) -> bool:
        """Whether the clause is [literal] under the trail, or under its first `count` literals."""
        position, end = self.position, len(self.trail) if count is None else count
        for other in self.clauses[id]:
            if (position.get(-other, end) < end) == (other == literal):
                return False
        return position.get(literal, end) >= end and literal in self.clauses[id]

    def unit_clause(self, literal: Literal) -> int | None:
        """The leftmost clause that the trail reduces to [literal]."""
        if self._reduct is not None:
            return self.reduct.unit_clause(literal)
        return next((id for id in self.holding(literal) if self.is_unit(id, literal)), None)

    def reasons(self, literal: Literal) -> list[int]:
        """All clauses of F that are relevant for a true literal; first its step's, which may be a lemma."""
        count = self.position[literal]
        used = self._reasons[count]
        found = [id for id in self.holding(literal) if self.is_unit(id, literal, count)]
        return [used, *found] if used in self.lemmas else sorted(found, key=lambda id: id != used)

    def reason(self, literal: Literal) -> int | None:
        """The clause that propagated a literal, or another reason if that one has left F."""
        id = self._reasons[self.position[literal]]
        if id is None or self.present[id] or id in self.lemmas:
            return id
        return next(iter(self.reasons(literal)), None)

    def resolves_into(self, false: Clause, literals: Clause) -> bool:
        """Whether the reasons that the steps used take a false clause down to a subset of these literals.

        A reason counts even after it has left F, so use this only where F has stayed equivalent.
        """
        position, reasons, clauses = self.position, self._reasons, self.clauses
        # Before the first literal without a reason, all literals resolve away.
        settled = reasons.index(None) if self.starts or None in reasons else len(reasons)
        seen, pending = set(literals), list(false)
        for literal in pending:
            if literal not in seen:
                seen.add(literal)
                index = position[-literal]
                if index >= settled:
                    if (id := reasons[index]) is None:
                        return False
                    seen.add(-literal)
                    pending += clauses[id]
        return True

    def end(self, outcome: str) -> None:
        self.ended = outcome
