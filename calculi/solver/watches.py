"""The trail and unit propagation with two watched literals.

Here a literal is a code, 2a for the atom a and 2a + 1 for its negation, so `code ^ 1` is its
complement and every table is a plain list. A clause is a list of codes whose first two are watched,
unless it is short and listed under all its literals.
"""

from typing import Any

from calculi.logic.clauses import Literal

Code = int
Codes = list[Code]


def encode(literal: Literal) -> Code:
    return 2 * literal if literal > 0 else 1 - 2 * literal


def decode(code: Code) -> Literal:
    return -(code >> 1) if code & 1 else code >> 1


class Propagator:
    """While one watch of a clause is not false, the clause needs no look. So only a watch that
    becomes false is visited, and backtracking touches no watch at all.
    """

    def __init__(self, atoms: int, blockers: bool = True) -> None:
        size = 2 * atoms + 2
        self.true = [False] * size
        self.false = [False] * size
        self.trail: list[Code] = []
        self.starts: list[int] = []
        """The positions of the decisions."""
        self.level = [0] * size
        """By the code of the false literal, which is how a clause holds it."""
        self.reason: list[Codes | None] = [None] * size
        """By the code of the false literal too."""
        self.head = 0
        """The trail is propagated up to here."""
        self.watches: list[list[list[Any]]] = [[] for _ in range(size)]
        """Pairs [blocker, clause]. A true blocker shows that the clause is satisfied without opening it."""
        self.short: list[list[tuple[Code, Code, Codes]]] = [[] for _ in range(size)]
        """For each literal of a listed clause, the two others. In a clause of two, it is its own second."""
        self._blocker = list(range(size)) if blockers else [0] * size
        self.visits = self.propagations = 0

    def watch(self, clause: Codes) -> None:
        first, second = clause[:2]
        self.watches[first].append([self._blocker[second], clause])
        self.watches[second].append([self._blocker[first], clause])

    def list_short(self, clause: Codes) -> None:
        """For good. To look at two or three literals costs less than to move watches among them."""
        for code in clause:
            first, second = [*(other for other in clause if other != code), code][:2]
            self.short[code].append((first, second, clause))

    def unwatch(self, clauses: list[Codes]) -> None:
        gone = set(map(id, clauses))
        for code in {code for clause in clauses for code in clause[:2]}:
            self.watches[code] = [watch for watch in self.watches[code] if id(watch[1]) not in gone]

    def assign(self, code: Code, reason: Codes | None) -> None:
        self.true[code] = self.false[code ^ 1] = True
        self.level[code ^ 1] = len(self.starts)
        self.reason[code ^ 1] = reason
        self.trail.append(code)

    def decide(self, code: Code) -> None:
        self.starts.append(len(self.trail))
        self.assign(code, None)

    def keep(self, count: int) -> None:
        """Cuts the trail to its first `count` literals."""
        true, false = self.true, self.false
        for code in self.trail[count:]:
            true[code] = false[code ^ 1] = False
        del self.trail[count:]
        while self.starts and self.starts[-1] >= count:
            self.starts.pop()
        self.head = min(self.head, count)

    def propagate(self, once: bool = False) -> Codes | None:
        """Assigns all units and returns a false clause, if one turns up. `once` visits one literal only."""
        true, false, trail, watches = self.true, self.false, self.trail, self.watches
        level, reason, blocker_for, short = self.level, self.reason, self._blocker, self.short
        current, head, visits = len(self.starts), self.head, 0
        conflict = None
        while head < len(trail):
            falsified = trail[head] ^ 1
            head += 1
            visits += len(short[falsified])
            for other, second, clause in short[falsified]:
                if false[second]:
                    if true[other]:
                        continue
                    if false[other]:
                        self.propagations += head - self.head
                        self.head, self.visits = head, self.visits + visits
                        return clause
                elif false[other] and not true[second]:
                    other = second
                else:
                    continue
                negation = other ^ 1
                true[other] = false[negation] = True
                level[negation], reason[negation] = current, clause
                trail.append(other)
            watching = watches[falsified]
            if not (watching or once):
                continue
            waiting = iter(watching)
            visits += len(watching)
            staying: list[list[Any]] = []
            watches[falsified] = staying
            for watch in waiting:
                if true[watch[0]]:
                    staying.append(watch)
                    continue
                clause = watch[1]
                other = clause[0]
                if other == falsified:
                    other = clause[0] = clause[1]
                    clause[1] = falsified
                watch[0] = blocker_for[other]
                if true[other]:
                    staying.append(watch)
                    continue
                for code in clause:
                    if not false[code] and code != other:
                        clause[clause.index(code)], clause[1] = falsified, code
                        watches[code].append(watch)
                        break
                else:
                    staying.append(watch)
                    if false[other]:
                        staying += waiting
                        conflict, once = clause, True
                        break
                    # This is `assign`, written out to save a call in the innermost loop.
                    negation = other ^ 1
                    true[other] = false[negation] = True
                    level[negation], reason[negation] = current, clause
                    trail.append(other)
            if once:
                break
        self.propagations += head - self.head
        self.head, self.visits = head, self.visits + visits
        return conflict
