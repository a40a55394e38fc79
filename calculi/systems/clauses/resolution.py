"""Propositional resolution: one resolvent a step, and the parents stay."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from calculi.kernel.calculus import SAT, UNSAT, Calculus, Effect, State, Task, Written, rule
from calculi.kernel.kinds import CLAUSE, CLAUSES
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Claim, Step
from calculi.logic.clauses import Clause, Literal, clashing_atom
from calculi.logic.cnf import Cnf
from calculi.logic.phrase import Clauses, Phrase, Piece, Trail, listed
from calculi.logic.resolution import ClausePool, resolvent
from calculi.solver.cdcl import find_model
from calculi.states import claims
from calculi.systems.clauses.saturation import SaturationStrategy


class Parents(NamedTuple):
    first: Clause
    second: Clause
    pivot: Literal
    """As the first holds it."""


class Resolvents(State):
    """The input's clauses, then the resolvents in the order of their steps."""

    columns = ("Clauses",)

    def __init__(self, formula: Cnf) -> None:
        self.clauses: dict[frozenset[Literal], Clause] = {}
        self.parents: dict[frozenset[Literal], Parents] = {}
        self.holding: defaultdict[Literal, list[Clause]] = defaultdict(list)
        self.is_saturated = False
        self._input = formula
        for clause in formula.clauses:
            self.add(clause)

    def __contains__(self, clause: Clause) -> bool:
        return frozenset(clause) in self.clauses

    def add(self, clause: Clause, parents: Parents | None = None) -> None:
        if clause not in self:
            self.clauses[frozenset(clause)] = clause
            if parents:
                self.parents[frozenset(clause)] = parents
            for literal in clause:
                self.holding[literal].append(clause)

    def saturate(self) -> None:
        self.is_saturated = True

    def pairs(self) -> Iterator[Parents]:
        for first in list(self.clauses.values()):
            for pivot in first:
                yield from (Parents(first, second, pivot) for second in self.holding[-pivot] if pivot > 0)

    @property
    def outcome(self) -> str | None:
        return UNSAT if () in self else SAT if self.is_saturated else None

    def assignment(self) -> Iterable[Literal]:
        """Smallest atom first, an atom is true only if a clause in which it is the largest needs that."""
        true: set[Literal] = set()
        for atom in sorted(literal for literal in self.holding if literal > 0):
            rests = ([other for other in clause if other != atom] for clause in self.holding[atom])
            if any(all(abs(x) < atom and (abs(x) in true) != (x > 0) for x in rest) for rest in rests):
                true.add(atom)
        return true

    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        return (Clauses.of(self.clauses.values(), most, is_set=True),)

    def clause_list(self) -> Sequence[Clause]:
        given = self._input.clauses
        return (*given, *islice(self.clauses.values(), len(set(map(frozenset, given))), None))

    def as_written(self, written: Written) -> Effect | None:
        step, _, claim, legal = written
        clause = claim.own if step.argument is None else step.argument
        return legal or (None if clause is None else Effect(Phrase(""), lambda: self.add(clause)))

    def key(self) -> Hashable:
        return frozenset(self.clauses), self.is_saturated

    def claim(self) -> Claim:
        return Claim(reduct=tuple(self.clauses.values()))

    def verify(self, claim: Claim) -> None:
        super().verify(replace(claim, reduct=None, own=None))
        if claim.reduct is not None:
            claims.verify_clauses(claim.reduct, Clauses(tuple(self.clauses.values()), True), "clause set")
        if claim.own is not None and claim.own not in self:
            raise Refusal("wrong-clause-set", "{} is not among the clauses.", claim.own, clause=claim.own)


def _new_resolvents(state: Resolvents) -> Iterator[Step]:
    seen = set(state.clauses)
    for parents in state.pairs():
        clause = resolvent(*parents)
        if frozenset(clause) not in seen and not clashing_atom(clause):
            seen.add(frozenset(clause))
            yield Step("Resolve", clause, parents[:2])


def _from_state(state: Resolvents, step: Step, claim: Claim) -> Step:
    new = [claim.own] if claim.own is not None else [c for c in claim.reduct or () if c not in state]
    return step._replace(argument=new[0]) if step.argument is None and new else step


def _clashes(first: Clause, second: Clause) -> list[Literal]:
    return [literal for literal in first if -literal in second]


def _likely_parents(state: Resolvents, clause: Clause) -> Iterator[tuple[Clause, Clause]]:
    """Pairs that clash and have nothing else outside the clause: first on one pivot, then on two."""
    wanted = set(clause)
    for most in 1, 2:
        near = [other for key, other in state.clauses.items() if len(key - wanted) <= most]
        for first in near:
            for pivot in sorted(set(first) - wanted) or first:
                outside = wanted.union(-literal for literal in first)
                yield from ((first, second) for second in state.holding[-pivot] if outside.issuperset(second))


@rule("Resolve", CLAUSE, role=Role.RESOLVES, by=CLAUSES, candidates=_new_resolvents, infer=_from_state)
def resolve(state: Resolvents, clause: Clause, by: tuple[Clause, ...] | None) -> Effect:
    """C ∪ {x}, D ∪ {-x}  ⇝  C ∪ D    for one pivot x; the parents stay"""
    if by is not None and len(by) != 2:
        raise Refusal("wrong-parents", "a resolvent has two parents, and the line names {}.", str(len(by)))
    for parent in by or ():
        if parent not in state:
            raise Refusal("no-such-clause", "{} is not among the clauses.", parent, clause=parent)
    two_pivots = None
    for first, second in [(by[0], by[1])] if by else _likely_parents(state, clause):
        pivots = _clashes(first, second)
        for pivot in pivots:
            if set(resolvent(first, second, pivot)) == set(clause):
                why = Phrase("It is the resolvent of {} and {} on {}.", first, second, abs(pivot))
                return Effect(why, partial(state.add, clause, Parents(first, second, pivot)))
        gone = [pivot for pivot in pivots if pivot not in clause and -pivot not in clause]
        if len(gone) > 1 and {*first, *second} - {*gone, *(-x for x in gone)} == set(clause):
            two_pivots = two_pivots or Refusal(
                "two-pivots",
                "this resolves {} and {} on {} at once. On {} alone they give the tautology {}.",
                *(first, second, listed(map(abs, gone)), abs(gone[0]), resolvent(first, second, gone[0])),
                literal=gone[1],
            )
    raise two_pivots or _no_resolvent(state, clause, by)


def _no_resolvent(state: Resolvents, clause: Clause, by: tuple[Clause, ...] | None) -> Refusal:
    if by and (pivots := _clashes(*by)):
        right = resolvent(by[0], by[1], pivots[0])
        return Refusal(
            "wrong-resolvent", "{} and {} resolve on {} to {}.", *by, abs(pivots[0]), right, clause=right
        )
    if by:
        return Refusal("no-pivot", "no atom has opposite signs in {} and {}.", *by)
    for literal in clause:
        if not (state.holding.get(literal) or state.holding.get(-literal)):
            return Refusal("unknown-atom", "the atom {} occurs in no clause.", abs(literal), literal=literal)
    if clashing_atom(clause):
        return Refusal(
            "not-a-resolvent", "it is a tautology, and no two clauses resolve to it.", clause=clause
        )
    model = find_model(state.clauses.values(), [-literal for literal in clause])
    if model is None:
        return Refusal(
            "not-a-resolvent", "it follows from the clauses, but no two of them resolve to it.", clause=clause
        )
    reason = "no two clauses resolve to it, and it does not follow: it is false in their model {}."
    return Refusal("not-a-resolvent", reason, Trail(model), model=model)


@rule("SAT", role=Role.SATISFIES)
def saturated(state: Resolvents) -> Effect:
    """F  ⇝  SAT    iff  [] ∉ F, and every resolvent is a tautology or has a subset in F"""
    pool = ClausePool(state.clauses.values())
    least = {frozenset(clause) for clause in pool}.difference(
        frozenset(larger) for clause in pool for larger in pool.supersets(clause)
    )
    # What a subsumed clause or a tautology gives is subsumed in turn.
    for first, second, pivot in state.pairs():
        if frozenset(first) in least and frozenset(second) in least:
            clause = resolvent(first, second, pivot)
            if not clashing_atom(clause) and not pool.subsumes(clause):
                raise Refusal(
                    "not-saturated", "{} and {} still resolve to {}.", first, second, clause, clause=clause
                )
    return Effect(Phrase("Resolution gives nothing new, and the empty clause is not there."), state.saturate)


RESOLUTION = Calculus(
    "resolution",
    "Resolution",
    Resolvents,
    [saturated, resolve.also_called("Res", "Resolution")],
    strategy=SaturationStrategy,
    task=Task(
        "Decide by resolution whether F is satisfiable.",
        (
            "Resolve two clauses on one atom at a time, and write down each resolvent that you use.",
            "End with the empty clause []. If there is none to be had, end with SAT once every further "
            "resolvent is a tautology or is subsumed.",
        ),
        "<[a,b], [-a,b], [-b]>",
        if_unsatisfiable="Refute F by resolution.",
    ),
    views={"resolution": "resolution-graph", "graph": "resolution-graph"},
)
