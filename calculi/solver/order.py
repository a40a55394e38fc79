"""VSIDS with phase saving: decide the atom that took part in the most recent conflicts, as it last was."""

from collections.abc import Iterable, Mapping
from heapq import heapify, heappop, heappush

from calculi.solver.watches import Code

DECAY = 0.95
_HEAD_START = 1
"""Bumps."""


class Order:
    """A heap with stale entries: a bump leaves the old entry in place, and `pick` skips it."""

    def __init__(self, occurrences: Mapping[int, int], negative_first: bool) -> None:
        """Until conflicts say more, the atom that occurs most comes first."""
        self._atoms = sorted(occurrences)
        size, most = max(occurrences, default=0), max(occurrences.values(), default=0) or 1
        self._activity = [_HEAD_START * occurrences.get(atom, 0) / most for atom in range(size + 1)]
        self._phase = [2 * atom + negative_first for atom in range(size + 1)]
        self._bump = 1.0
        self._rebuild()

    def _rebuild(self) -> None:
        self._heap = [(-self._activity[atom], atom) for atom in self._atoms]
        self._queued = [True] * len(self._activity)
        heapify(self._heap)

    def bump(self, codes: Iterable[Code]) -> None:
        """Raising the amount of later bumps stands in for the decay of all activities."""
        activity, queued, amount = self._activity, self._queued, self._bump
        for code in codes:
            activity[code >> 1] += amount
            queued[code >> 1] = False
        self._bump /= DECAY
        if self._bump > 1e100:
            self._activity = [value / self._bump for value in activity]
            self._bump = 1.0
            self._rebuild()

    def release(self, codes: Iterable[Code], save_phase: bool) -> None:
        """Takes back literals that leave the trail."""
        activity, queued, heap, phase = self._activity, self._queued, self._heap, self._phase
        for code in codes:
            atom = code >> 1
            if save_phase:
                phase[atom] = code
            if not queued[atom]:
                queued[atom] = True
                heappush(heap, (-activity[atom], atom))
        if len(heap) > 8 * len(self._atoms):
            self._rebuild()

    def pick(self, true: list[bool], false: list[bool]) -> Code | None:
        """None if every atom is assigned."""
        heap = self._heap
        while heap:
            priority, atom = heappop(heap)
            if -priority == self._activity[atom]:
                self._queued[atom] = False
                code = self._phase[atom]
                if not (true[code] or false[code]):
                    return code
        return None
