"""The Davis-Putnam procedure: eliminate one atom after another by resolution."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from calculi.kernel.calculus import SAT, UNSAT, Calculus, Effect, State, Task, Written, rule
from calculi.kernel.kinds import LITERAL
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Claim
from calculi.logic.clauses import Clause, Literal, clashing_atom
from calculi.logic.cnf import Cnf
from calculi.logic.errors import WorkLimitError
from calculi.logic.phrase import Clauses, Phrase, Piece, counted
from calculi.logic.resolution import ClausePool, Elimination, restored
from calculi.states import claims

MOST_PAIRS = 50_000
"""Of clauses that one elimination resolves."""


class Remainder(State):
    """A set of clauses. Tautologies are dropped before the first step."""

    columns = ("Clause set",)

    def __init__(self, formula: Cnf) -> None:
        self.atoms, self.pool = formula.atoms, ClausePool(formula.clauses)
        self._input = formula
        self.eliminations: list[Elimination] = []

    def eliminate(self, elimination: Elimination) -> None:
        self.pool.eliminate(elimination)
        self.eliminations.append(elimination)

    def rewrite(self, clauses: Iterable[Clause]) -> None:
        self.pool = ClausePool(clauses)

    @property
    def outcome(self) -> str | None:
        return UNSAT if () in self.pool else None if self.pool else SAT

    def assignment(self) -> Iterable[Literal]:
        return restored((), self.eliminations)

    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        return (Clauses.of(self.pool, most, is_set=True),)

    def as_written(self, written: Written) -> Effect | None:
        clauses = written.claim.reduct
        return written.legal if clauses is None else Effect(Phrase(""), lambda: self.rewrite(clauses))

    def clause_list(self) -> Sequence[Clause]:
        return self._input.clauses

    def key(self) -> Hashable:
        return frozenset(map(frozenset, self.pool))

    def claim(self) -> Claim:
        return Claim(reduct=tuple(self.pool))

    def verify(self, claim: Claim) -> None:
        super().verify(replace(claim, reduct=None))
        for clause in filter(clashing_atom, claim.reduct or ()):
            raise Refusal(
                "tautology-kept", "{} is a tautology, and those are left out.", clause, clause=clause
            )
        if claim.reduct is not None:
            claims.verify_clauses(claim.reduct, Clauses(tuple(self.pool), True), "clause set")


def _atoms(state: Remainder) -> list[Literal]:
    return sorted({abs(literal) for clause in state.pool for literal in clause})


@rule("Eliminate", LITERAL, role=Role.ELIMINATES, candidates=_atoms)
def eliminate(state: Remainder, literal: Literal) -> Effect:
    """F  ⇝  (F without the clauses that hold x or -x) ∪ R    iff  x is not yet eliminated,
    where R holds all their resolvents on x but the tautologies
    """
    atom, positive, negative = elimination = state.pool.elimination(abs(literal))
    if not positive and not negative:
        # The procedure goes through all atoms, also those that have vanished on the way.
        if atom not in state.atoms or any(atom == done.atom for done in state.eliminations):
            raise Refusal("not-in-reduct", "{} does not occur in the clause set.", atom, literal=atom)
        return Effect(
            Phrase("{} no longer occurs, so nothing changes.", atom), lambda: state.eliminate(elimination)
        )
    if len(positive) * len(negative) > MOST_PAIRS:
        raise WorkLimitError(
            f"an elimination would pass the limit of {MOST_PAIRS:,} resolvents; use dpll-cdbl"
        )
    if positive and negative:
        counts = counted(len(positive), "clause"), str(len(negative))
        why = Phrase("The resolvents replace {} with {} and {} with {}.", counts[0], atom, counts[1], -atom)
    else:
        why = Phrase("Only {} occurs, so its clauses go with no resolvent.", atom if positive else -atom)
    return Effect(why, lambda: state.eliminate(elimination))


DAVIS_PUTNAM = Calculus(
    "davis-putnam",
    "The Davis-Putnam procedure",
    Remainder,
    [eliminate.also_called("Elim")],
    task=Task(
        "Decide whether F is satisfiable by the Davis-Putnam procedure.",
        ("Eliminate atoms until the empty clause appears or no clause is left. Tautologies are dropped.",),
        "<[a,b], [-a,c], [-b,-c]>",
        ("Eliminate a",),
    ),
    views={"eliminations": "eliminations", "resolution": "resolution-graph", "graph": "resolution-graph"},
)
