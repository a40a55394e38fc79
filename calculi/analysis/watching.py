"""What the two watched literals of each clause do during a derivation with a trail."""

from collections.abc import Iterator
from typing import NamedTuple

from calculi.kernel.derivation import Derivation
from calculi.kernel.tree import Visit
from calculi.logic.clauses import Clause, Literal
from calculi.logic.errors import InputError
from calculi.solver.watches import Codes, Propagator, decode, encode
from calculi.states.trail import TrailState

MOVED, UNIT, FALSE, SATISFIED, ADDED = "moved", "unit", "false", "satisfied", "added"


class Watched(NamedTuple):
    clause: Clause
    watches: tuple[Literal, ...]
    """In the clause's order. A unit clause has only one."""
    event: str | None = None
    """What the step found, if it had to look at the clause."""
    literal: Literal = 0
    """The new watch, the unit, or the true watch."""


class Watching(NamedTuple):
    visit: Visit
    clauses: dict[int, Watched]
    """The clauses of F, by id."""
    backtracks: bool


def watching(derivation: Derivation) -> Iterator[Watching]:
    """Replays the derivation through the solver's propagation, without blockers.

    A literal's watches are visited at the step that assigns it, and see only the trail up to there.
    """
    if not (isinstance(derivation.state, TrailState) and derivation.state.shows_trail):
        raise InputError(f"watched literals need a trail, and {derivation.calculus.name} has none")
    watcher = _Watcher(len(derivation.names))
    for visit in derivation.walk():
        assert isinstance(visit.state, TrailState)
        yield Watching(visit, *watcher.follow(visit.state))


class _Watcher(Propagator):
    def __init__(self, atoms: int) -> None:
        super().__init__(atoms, blockers=False)
        self._codes: dict[int, Codes] = {}

    def follow(self, state: TrailState) -> tuple[dict[int, Watched], bool]:
        events: dict[int, tuple[str, Literal]] = {}
        self.unwatch([self._codes.pop(id) for id in list(self._codes) if not state.present[id]])
        for id in state.ids():
            if id not in self._codes:
                self._add(id, state.clauses[id])
                events[id] = ADDED, 0
        trail = list(map(encode, state.trail))
        pairs = enumerate(zip(trail, self.trail, strict=False))
        shared = next((index for index, (new, old) in pairs if new != old), min(len(trail), len(self.trail)))
        backtracks = shared < len(self.trail)
        self.keep(shared)
        for code in trail[shared:]:
            self.assign(code, None)
            events |= self._visit(code ^ 1)
        clauses = {}
        for id, codes in sorted(self._codes.items()):
            clause = state.clauses[id]
            watches = tuple(literal for literal in clause if encode(literal) in codes[:2])
            clauses[id] = Watched(clause, watches, *events.get(id, (None, 0)))
        return clauses, backtracks

    def _add(self, id: int, clause: Clause) -> None:
        """Of false literals the latest are watched, since they are the first to be freed."""
        age = {code ^ 1: len(self.trail) - index for index, code in enumerate(self.trail)}
        codes = self._codes[id] = sorted(map(encode, clause), key=lambda code: age.get(code, 0))
        if len(codes) > 1:
            self.watch(codes)

    def _visit(self, falsified: int) -> dict[int, tuple[str, Literal]]:
        """One watch at a time, taking back each unit: to assign it is a step of its own."""
        ids = {id(codes): number for number, codes in self._codes.items()}
        events = {number: (FALSE, 0) for number, codes in self._codes.items() if codes == [falsified]}
        length, staying = len(self.trail), []
        for watch in self.watches[falsified]:
            codes = watch[1]
            self.watches[falsified], self.head = [watch], length - 1
            if self.propagate(once=True) is not None:
                event = FALSE, 0
            elif not self.watches[falsified]:
                event = MOVED, decode(codes[1])
            else:
                event = UNIT if len(self.trail) > length else SATISFIED, decode(codes[0])
            events[ids[id(codes)]] = event
            staying += self.watches[falsified]
            self.keep(length)
        self.watches[falsified] = staying
        return events
