"""The strategy of resolution: saturate, shortest clause first, and keep only the steps that the end needs."""

from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from itertools import count

from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.logic.clauses import Clause, Literal, clashing_atom
from calculi.logic.effort import check_time
from calculi.logic.errors import WorkLimitError
from calculi.logic.resolution import ClausePool, resolvent
from calculi.search.strategy import Choice, Strategy

MOST_RESOLVENTS = 30_000

_Parents = dict[frozenset[Literal], tuple[Clause, Clause] | None]


class SaturationStrategy(Strategy):
    def choices(self) -> Iterator[Choice]:
        rule_for = self.derivation.calculus.rule_for
        clauses = list(self.derivation.state.clauses_left())
        parents: _Parents = dict.fromkeys(map(frozenset, clauses))
        goals = _saturate(clauses, parents)
        needed = set(map(frozenset, goals))
        # A clause comes after its parents, so one pass backwards finds all ancestors.
        for key, pair in reversed(parents.items()):
            if key in needed:
                needed.update(map(frozenset, pair or ()))
        for key, pair in parents.items():
            if pair and key in needed:
                yield Choice(Step(rule_for(Role.RESOLVES), tuple(sorted(key, key=abs)), pair))
        yield Choice(Step(rule_for(Role.SATISFIES)))


def _saturate(clauses: list[Clause], parents: _Parents) -> list[Clause]:
    """The empty clause alone, or a saturated set. Each new resolvent goes into `parents`."""
    age = count()
    waiting = [(len(clause), next(age), clause) for clause in clauses if not clashing_atom(clause)]
    heapify(waiting)
    active = ClausePool(())
    while waiting:
        check_time()
        given = heappop(waiting)[2]
        if not given:
            return [given]
        if active.subsumes(given):
            continue
        for larger in active.supersets(given):
            active.remove(larger)
        active.add(given)
        for pivot in given:
            for other in active.holding(-pivot):
                clause = resolvent(given, other, pivot)
                if frozenset(clause) not in parents and not clashing_atom(clause):
                    parents[frozenset(clause)] = other, given
                    heappush(waiting, (len(clause), next(age), clause))
        if len(parents) - len(clauses) > MOST_RESOLVENTS:
            raise WorkLimitError(f"resolution met its limit of {MOST_RESOLVENTS:,} resolvents; use dpll-cdbl")
    return list(active)
