"""The resolution refutation behind an UNSAT search.

The last conflict is resolved with reasons down to the empty clause, and each learned clause, flipped
decision and split has its own derivation put in its place. What is proved may be a subset of what the
search has learned, and then serves in its stead.
"""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from itertools import product

from calculi.kernel.calculus import UNSAT
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import Role
from calculi.kernel.step import CASE, Step
from calculi.kernel.tree import Branch, Visit
from calculi.logic.clauses import Clause, Literal, by_atom, clashing_atom
from calculi.logic.cnf import Cnf
from calculi.logic.effort import check_time, time_limit
from calculi.logic.errors import InputError, WorkLimitError
from calculi.logic.phrase import Phrase
from calculi.states.linear_resolution import find_chain
from calculi.states.store import TrailStore
from calculi.states.trail import TrailState
from calculi.systems.clauses.resolution import RESOLUTION

MOST_RESOLVENTS, SECONDS = 500_000, 60
LEARNED = "Learned"
"""The first word of the note on a resolvent that the search has learned."""

_Key = frozenset[Literal]
_EMPTY: _Key = frozenset()


class _Proof:
    """Resolvents with their parents, which are older than they."""

    def __init__(self, formula: Cnf) -> None:
        self.given = {frozenset(clause): clause for clause in reversed(formula.clauses)}
        self.parents: dict[_Key, tuple[_Key, _Key]] = {}
        self._subsets = {key: key for key in self.given}
        self._pool = TrailStore(formula)

    def resolve(self, clause: _Key, side: _Key, pivot: Literal) -> _Key:
        """`side` is to hold the pivot. If one of the two lacks its literal, that one is as good."""
        if -pivot not in clause or pivot not in side:
            return side if -pivot in clause else clause
        resolvent = (clause | side) - {pivot, -pivot}
        if resolvent not in self.given:
            self.parents.setdefault(resolvent, (clause, side))
        if len(self.parents) > MOST_RESOLVENTS:
            raise WorkLimitError(f"the refutation has more than {MOST_RESOLVENTS:,} resolvents")
        return resolvent

    def along(
        self,
        false: _Key,
        trail: Sequence[Literal],
        reason: Callable[[Literal], _Key | None],
        stays: Collection[Literal] = (),
    ) -> _Key:
        """Resolves a false clause with the reasons of the trail, the latest first."""
        check_time()
        for literal in reversed(trail):
            if -literal in false and -literal not in stays and (side := reason(literal)) is not None:
                false = self.resolve(false, side, literal)
        return false

    def keep(self, clause: Clause, subset: _Key) -> None:
        self._subsets[frozenset(clause)] = subset
        self._pool.add(tuple(subset))

    def subset_of(self, clause: Clause) -> _Key:
        """A proved one. A clause that came with no derivation, as by a semantic rule, gets one here."""
        if frozenset(clause) not in self._subsets:
            self.keep(clause, self._search(frozenset(clause)))
        return self._subsets[frozenset(clause)]

    def _search(self, goal: _Key) -> _Key:
        pool = self._pool

        def reason(literal: Literal) -> _Key | None:
            return None if (id := pool.reason(literal)) is None else frozenset(pool.clauses[id])

        pool.keep(0)
        for literal in goal:
            pool.decide(-literal)
        while True:
            if (false := pool.false_clause()) is not None:
                found = self.along(frozenset(false), pool.trail, reason)
                if found <= goal:
                    return found
                flipped = max(found, key=lambda literal: pool.position[-literal])
                pool.keep(pool.position[-flipped])
                pool.assign(flipped, pool.add(tuple(found)))
            elif unit := next(pool.reduct.units(), None):
                pool.assign(unit, pool.unit_clause(unit))
            else:
                pool.decide(next(pool.reduct.atoms()))


class _Replay:
    def __init__(self, derivation: Derivation) -> None:
        self.derivation, self.proof = derivation, _Proof(derivation.formula)
        self.notes: dict[_Key, Phrase] = {}
        self._flips: dict[Literal, _Key] = {}
        self._closed: dict[Branch, _Key] = {}
        self._analysed = _EMPTY
        self._eliminated = 0
        self._holding: dict[Literal, list[int]] = {}
        for id, clause in enumerate(derivation.formula.clauses):
            for literal in clause:
                self._holding.setdefault(literal, []).append(id)

    def run(self) -> None:
        path, index = [self.derivation.root], 0
        for visit in self.derivation.walk(unexplored=True):
            state = visit.state
            if visit.step and visit.step.rule == CASE:
                path, index = [*path[: visit.depth], path[visit.depth - 1].children[visit.step.argument]], 0
            index += visit.number is not None
            if isinstance(state, TrailState):
                self._after(visit, state)
                if state.outcome:
                    self._close(path[-1], self._refuted(state))
                for step in path[-1].steps[index : index + 1]:
                    self._before(step, (visit.number or 0) + 1, state)
        self.proof.keep(tuple(root := self._closed[self.derivation.root]), root)
        self.proof.subset_of(())

    def _reason(self, state: TrailState, literal: Literal) -> _Key | None:
        if state.is_decision(literal):
            return None
        place, id = state.position[literal], state.reason(literal)
        flip = self._flips.get(literal)
        if flip is not None and all(state.position.get(-x, place) < place for x in flip - {literal}):
            return flip if id is None else self.proof.subset_of(state.clauses[id])
        if id is None:
            # Its clause may have left F since.
            id = next(
                (id for id in self._holding.get(literal, ()) if state.is_unit(id, literal, place)), None
            )
        return None if id is None else self.proof.subset_of(state.clauses[id])

    def _resolved(self, state: TrailState, false: _Key, stays: Collection[Literal] = ()) -> _Key:
        return self.proof.along(false, state.trail, lambda literal: self._reason(state, literal), stays)

    def _refuted(self, state: TrailState) -> _Key:
        """The clause that denies the decisions behind the conflict."""
        if state.analysed is not None:
            return self._resolved(state, self._analysed)
        return self._resolved(state, self.proof.subset_of(state.false_clause() or ()))

    def _close(self, branch: Branch, clause: _Key) -> None:
        self._closed[branch] = clause
        while (split := branch.parent) and all(child in self._closed for child in split.children.values()):
            first, second = split.children.values()
            self._closed[split] = self.proof.resolve(self._closed[first], self._closed[second], first.case)
            branch = split

    def _after(self, visit: Visit, state: TrailState) -> None:
        plays, proof = self.derivation.calculus.plays, self.proof
        if visit.step and visit.effect and visit.effect.clause is not None:
            if plays(visit.step.rule, Role.CONFLICTS):
                self._analysed = proof.subset_of(visit.effect.clause)
            elif plays(visit.step.rule, Role.EXPLAINS):
                side = proof.subset_of(visit.effect.clause)
                self._analysed = proof.resolve(self._analysed, side, state.pivots[-1])
        for atom, positive, negative in state.eliminations[self._eliminated :]:
            for first, second in product(positive, negative):
                if not clashing_atom(both := tuple({*first, *second} - {atom, -atom})):
                    proof.keep(both, proof.resolve(proof.subset_of(second), proof.subset_of(first), atom))
        self._eliminated = len(state.eliminations)

    def _before(self, step: Step, number: int, state: TrailState) -> None:
        plays = self.derivation.calculus.plays
        if plays(step.rule, Role.BACKTRACKS):
            self._flips[-state.decisions()[-1]] = self._refuted(state)
        elif plays(step.rule, Role.LEARNS, Role.JUMPS):
            clause = step.argument if state.analysed is None else state.analysed
            if not clashing_atom(clause):
                subset = self._derived(state, clause) if state.analysed is None else self._analysed
                self.proof.keep(clause, subset)
                weaker = Phrase(", as {}", clause) if len(subset) < len(clause) else ""
                how = "in" if plays(step.rule, Role.LEARNS) else "for the jump of"
                self.notes.setdefault(subset, Phrase("{} {} step {}{}.", LEARNED, how, str(number), weaker))

    def _derived(self, state: TrailState, clause: Clause) -> _Key:
        proof, goal = self.proof, frozenset(clause)
        for false in state.false_clauses():
            if (found := self._resolved(state, proof.subset_of(false), goal)) <= goal:
                return found
        with suppress(WorkLimitError):
            if chain := find_chain(state, clause):
                found = proof.subset_of(chain.start)
                for pivot, side in chain.steps:
                    found = proof.resolve(found, proof.subset_of(side), pivot)
                return found
        return proof.subset_of(clause)


def refutation(derivation: Derivation) -> Derivation:
    """A derivation in `resolution`, whose rules have checked it. Raises InputError or WorkLimitError."""
    if derivation.calculus.name == RESOLUTION.name and derivation.verdict == UNSAT:
        return derivation
    if not isinstance(derivation.state, TrailState):
        raise InputError(
            f"a refutation comes from a DPLL or CDCL calculus, and {derivation.calculus.name} is none"
        )
    if derivation.verdict != UNSAT:
        found = "the formula is satisfiable" if derivation.verdict else "this one is not finished"
        raise InputError(f"a refutation needs a derivation that ends with UNSAT, and {found}")
    replay, result = _Replay(derivation), Derivation(RESOLUTION, derivation.formula)
    proof, rule = replay.proof, RESOLUTION.rule_for(Role.RESOLVES)
    with time_limit(SECONDS, "a smaller formula has a shorter refutation"):
        replay.run()
        needed = {_EMPTY}
        for key in reversed(proof.parents):
            needed.update(proof.parents[key] if key in needed else ())
        for key in filter(needed.__contains__, proof.parents):
            parents = tuple(proof.given.get(each) or by_atom(each) for each in proof.parents[key])
            result.apply(Step(rule, by_atom(key), parents), note=replay.notes.get(key))
    return result
