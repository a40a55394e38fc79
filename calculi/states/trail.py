"""The state F :: J of the trail calculi, as the kernel sees it."""

from collections.abc import Collection, Hashable, Iterable, Sequence

from calculi.kernel.calculus import Effect, Setting, State, Written
from calculi.kernel.step import Claim
from calculi.logic.clauses import Clause, Literal
from calculi.logic.phrase import Clauses, Phrase, Piece, Symbol, joined
from calculi.logic.resolution import restored
from calculi.states import claims
from calculi.states.as_written import as_written
from calculi.states.store import ALL, USED, TrailStore

Mark = tuple[int, int]

ATOMS = Setting(
    "atoms",
    "which atoms may be decided; left in the reduct (the default), used in F, or all of the input",
    is_convention=True,
    demands={
        USED: "An atom may be decided although all its clauses are satisfied.",
        ALL: "An atom may be decided although no clause needs it.",
    },
)


class TrailState(TrailStore, State):
    columns: tuple[str, ...] = ("State", "Reduct")

    @property
    def outcome(self) -> str | None:
        return self.ended

    def as_written(self, written: Written) -> Effect | None:
        return as_written(self, written)

    def assignment(self) -> Iterable[Literal]:
        if self.input_model is None and not self.eliminations:
            return self.trail
        total = self.input.completed(restored(self.trail, self.eliminations))
        return total if self.input.false_clause(total) is None else self.input_model or ()

    def true_literals(self) -> Collection[Literal]:
        return self.position

    def clause_list(self) -> Sequence[Clause]:
        return (
            [c for id, c in enumerate(self.clauses) if id not in self.lemmas] if self.lemmas else self.clauses
        )

    def clauses_left(self) -> Sequence[Clause]:
        return self.remaining().clauses

    def mark(self) -> Mark:
        return len(self.trail), len(self._removed)

    def rewind(self, mark: Mark) -> None:
        self.ended, self.fixed = None, mark[0] + 1
        while len(self._removed) > mark[1]:
            self._set_present(self._removed.pop(), True)
        self.keep(mark[0])

    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        state = Phrase(
            "{} {} {}", self.shown_formula(most), Symbol("::"), self.ended or self.prefix(most=most)
        )
        return state, "" if self.ended else self.remaining(most)

    def shown_formula(self, most: int | None = None) -> Phrase:
        """F, then the learned clauses."""
        return joined([Symbol("F" + "'" * self._primes), *self.shown_learned(most)])

    def shown_learned(self, most: int | None = None) -> Sequence[Piece]:
        learned = self.learned()
        is_long = most is not None and sum(map(len, learned)) > most // 2
        return [f"{len(learned)} learned"] if is_long else learned

    def key(self) -> Hashable:
        return self.ended, self.formula(), tuple(self.trail), tuple(self.starts)

    def claim(self) -> Claim:
        return Claim() if self.ended else Claim(self.prefix(), self.remaining().clauses)

    def verify(self, claim: Claim) -> None:
        super().verify(Claim(outcome=claim.outcome))
        if claim.trail is not None:
            claims.verify_trail(claim.trail, self.prefix())
        if claim.formula is not None:
            claims.verify_clauses(claim.formula, Clauses(self.formula()), "formula")
        if claim.added or claim.removed:
            gone = [self.clauses[id] for id in self._removed]
            claims.verify_changes(claim, self.formula(), gone)
        if claim.reduct is not None:
            claims.verify_clauses(claim.reduct, self.remaining(), "reduct")
