"""Conflict-driven clause learning. `Solver.search` is the textbook loop; each technique has a method."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields

from calculi.logic.clauses import Clause, Literal, clashing_atom
from calculi.logic.effort import check_time
from calculi.logic.errors import InputError, WorkLimitError
from calculi.solver.order import Order
from calculi.solver.record import Record
from calculi.solver.watches import Codes, Propagator, decode, encode

WORK_LIMIT = 15_000_000
"""How many watches one side condition may visit."""

RESTART_UNIT = 512
FIRST_FORGETTING = 150
FORGETTING_GROWTH = 10
GLUE = 2
"""Clauses with no higher LBD are kept for good."""


@dataclass(frozen=True)
class Techniques:
    blockers: bool = True
    vsids: bool = True
    """Without it, the smallest atom is decided."""
    phase_saving: bool = True
    minimization: bool = True
    restarts: bool = True
    forgetting: bool = True

    @classmethod
    def without(cls, names: Iterable[str]) -> "Techniques":
        off = {name.replace("-", "_"): False for name in names}
        for name in off.keys() - {field.name for field in fields(cls)}:
            raise InputError(
                f"there is no technique '{name:.40}'; the techniques are {', '.join(TECHNIQUES)}"
            )
        return cls(**off)


TECHNIQUES = tuple(field.name.replace("_", "-") for field in fields(Techniques))


def luby(index: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, ... for index = 1, 2, ..."""
    while index & (index + 1):
        index -= (1 << index.bit_length() - 1) - 1
    return (index + 1) // 2


class Solver(Propagator):
    """With a `record`, the run can be read as a derivation in generic-cdcl."""

    def __init__(
        self,
        clauses: Iterable[Clause],
        techniques: Techniques | None = None,
        record: Record | None = None,
        negative_first: bool = False,
    ) -> None:
        clauses = list(clauses)
        atoms = Counter(abs(literal) for clause in clauses for literal in clause)
        self.techniques = techniques or Techniques()
        super().__init__(max(atoms, default=0), self.techniques.blockers)
        self.order = Order(atoms if self.techniques.vsids else dict.fromkeys(atoms, 0), negative_first)
        self.record = record
        self.asks = False
        """While this is set, the caller makes the decisions."""
        self.verdict: str | None = None
        self.conflicts = self.decisions = self.restarts = self.forgotten = 0
        self._learned: list[tuple[int, Codes]] = []
        """Each with its LBD: the number of levels among its literals when it was learned."""
        self._restart_at, self._forget_at = RESTART_UNIT, FIRST_FORGETTING
        self._forgettings = 0
        self._seen = [False] * len(self.true)
        self._false_input = None
        for clause in clauses:
            codes = list(map(encode, clause))
            if record:
                record.name(codes, clause)
            if len(codes) > 1:
                if not clashing_atom(clause):
                    (self.list_short if len(codes) < 4 and self.techniques.blockers else self.watch)(codes)
            elif not codes or self.false[codes[0]]:
                self._false_input = codes
            elif not self.true[codes[0]]:
                self.assign(codes[0], codes)

    def model(self) -> tuple[Literal, ...]:
        """After SAT: a literal for each atom of the clauses, smallest first."""
        return tuple(map(decode, sorted(self.trail)))

    def search(self) -> Iterator[bool]:
        """Runs until there is a verdict. It pauses after each conflict, so that a caller can stop it,
        and with True where it waits for the caller to decide.
        """
        while True:
            conflict = self.propagate() if self._false_input is None else self._false_input
            if conflict is not None:
                self.conflicts += 1
                if not self.starts:
                    return self._end("UNSAT")
                self._learn(conflict)
                yield False
            elif self.conflicts >= self._restart_at and self.techniques.restarts:
                self._restart()
            elif self.conflicts >= self._forget_at and self.techniques.forgetting:
                self._forget()
            elif self.asks:
                yield True
            elif code := self.order.pick(self.true, self.false):
                self.decisions += 1
                self.decide(code)
            else:
                return self._end("SAT")

    def _end(self, verdict: str) -> None:
        self.verdict = verdict
        if self.record:
            self.record.note(self, verdict)

    def _learn(self, conflict: Codes) -> None:
        """Learns the 1UIP clause, jumps to its second highest level and asserts it there."""
        clause, involved = self._first_uip(conflict)
        if self.techniques.minimization:
            clause = self._minimized(clause)
        seen, level = self._seen, self.level
        for code in involved:
            seen[code] = False
        if self.techniques.vsids:
            self.order.bump(involved)
        # The two latest literals are the last to be freed again, so they are watched.
        clause.sort(key=level.__getitem__, reverse=True)
        if self.record:
            self.record.note(self, "LEARN", clause, conflict)
        if len(clause) > 1:
            self._learned.append((len({level[code] for code in clause}), clause))
            self.watch(clause)
        self._back(level[clause[1]] if len(clause) > 1 else 0)
        self.assign(clause[0], clause)

    def _first_uip(self, conflict: Codes) -> tuple[Codes, Codes]:
        """Resolves the latest literal until one of this level is left. Literals of level 0 are dropped.

        Returns the clause, that literal first, and all literals that took part, which stay marked as seen.
        """
        seen, level, reason, current = self._seen, self.level, self.reason, len(self.starts)
        clause, involved, pending = [0], [], 0
        side, latest = conflict, reversed(self.trail)
        pivot = 0
        while True:
            for code in side:
                if not seen[code] and code != pivot and level[code]:
                    seen[code] = True
                    involved.append(code)
                    if level[code] == current:
                        pending += 1
                    else:
                        clause.append(code)
            for pivot in latest:
                if seen[pivot ^ 1]:
                    break
            pending -= 1
            if not pending:
                clause[0] = pivot ^ 1
                return clause, involved
            side = reason[pivot ^ 1] or []

    def _minimized(self, clause: Codes) -> Codes:
        """Drops each literal whose reasons lead back to the clause's other literals alone."""
        seen, level, reason = self._seen, self.level, self.reason
        levels = {level[code] for code in clause}
        kept, implied = clause[:1], []
        for literal in clause[1:]:
            found: Codes = []
            stack = [literal]
            while stack:
                current = stack.pop()
                side = reason[current]
                if side is None or level[current] not in levels:
                    kept.append(literal)
                    for code in found:
                        seen[code] = False
                    break
                own = current ^ 1
                for code in side:
                    if not seen[code] and code != own and level[code]:
                        seen[code] = True
                        found.append(code)
                        stack.append(code)
            else:
                implied += found
        for code in implied:
            seen[code] = False
        return kept

    def _back(self, level: int) -> None:
        if self.record:
            self.record.note(self, "BACK", None, level)
        self.order.release(self.trail[self.starts[level] :], self.techniques.phase_saving)
        self.keep(self.starts[level])

    def _restart(self) -> None:
        self.restarts += 1
        self._restart_at = self.conflicts + RESTART_UNIT * luby(self.restarts + 1)
        if self.starts:
            self._back(0)

    def _forget(self) -> None:
        """Removes the half of the learned clauses with the highest LBD, but no reason and no glue clause."""
        self._forgettings += 1
        self._forget_at = self.conflicts + FIRST_FORGETTING + FORGETTING_GROWTH * self._forgettings
        self._learned.sort(key=lambda entry: (entry[0], len(entry[1])))
        half, gone = len(self._learned) // 2, []
        worse, self._learned = self._learned[half:], self._learned[:half]
        for lbd, clause in worse:
            if lbd <= GLUE or (self.true[clause[0]] and self.reason[clause[0] ^ 1] is clause):
                self._learned.append((lbd, clause))
            else:
                gone.append(clause)
                if self.record:
                    self.record.note(self, "REMOVE", clause)
        self.unwatch(gone)
        self.forgotten += len(gone)


def find_model(clauses: Iterable[Clause], assumptions: Iterable[Literal] = ()) -> tuple[Literal, ...] | None:
    """A model of the clauses in which the assumptions hold, or None. Raises WorkLimitError."""
    solver = Solver([*((literal,) for literal in assumptions), *clauses], negative_first=True)
    for _ in solver.search():
        check_time()
        if solver.visits > WORK_LIMIT:
            raise WorkLimitError(
                f"the solver met its limit of {WORK_LIMIT:,} visits to clauses; solve has none"
            )
    return solver.model() if solver.verdict == "SAT" else None
