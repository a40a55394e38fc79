"""The random choices of local search, from a seed."""

from collections.abc import Callable, Iterable, Iterator
from random import Random
from typing import cast

from calculi.kernel.step import Step
from calculi.logic.clauses import Literal
from calculi.logic.phrase import Phrase
from calculi.search.heuristics import figures
from calculi.search.strategy import Choice, Strategy
from calculi.systems.local.assignment import Search


class LocalStrategy(Strategy):
    """The random walk: any atom of any false clause. The others override `flip`."""

    is_random = True

    def choices(self) -> Iterator[Choice]:
        self.state = state = cast(Search, self.derivation.state)
        self.random = Random(self.options.seed)
        while True:
            if state.first is not None and not state.tried:
                yield Choice(Step("Start", state.first))
            elif state.try_is_over:
                yield Choice(Step("Start", tuple(self.random.choice((atom, -atom)) for atom in state.atoms)))
            elif self.listed:
                yield self.listed_decision(lambda literal: Step("Flip", abs(literal)))
            else:
                yield self.flip()

    def flip(self) -> Choice:
        return self.in_false_clause(greedy=False)

    def in_false_clause(self, greedy: bool) -> Choice:
        clause = self.random.choice(list(filter(None, self.state.false_clauses())))
        atoms = list(map(abs, clause))
        if not greedy:
            return Choice(Step("Flip", self.random.choice(atoms), clause), Phrase("Chosen at random."))
        atom, note = self.least("Break values", atoms, self.state.break_value)
        return Choice(Step("Flip", atom, clause), note)

    def best_neighbour(self) -> Choice:
        atom, note = self.least("False clauses after each flip", self.state.atoms, self.state.false_after)
        return Choice(Step("Flip", atom), note)

    def least(
        self, title: str, atoms: Iterable[Literal], cost: Callable[[Literal], int]
    ) -> tuple[Literal, Phrase]:
        costs = {atom: cost(atom) for atom in atoms}
        least = min(costs.values())
        chosen = self.random.choice([atom for atom in costs if costs[atom] == least])
        return chosen, figures(title, costs, best="lowest")


class GsatStrategy(LocalStrategy):
    def flip(self) -> Choice:
        return self.best_neighbour()


class GsatWalkStrategy(LocalStrategy):
    def flip(self) -> Choice:
        if self.random.random() < self.state.p or not any(self.state.false_clauses()):
            return self.best_neighbour()
        return self.in_false_clause(greedy=False)


class WalksatStrategy(LocalStrategy):
    def flip(self) -> Choice:
        return self.in_false_clause(greedy=self.random.random() < self.state.p)
