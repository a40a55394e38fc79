"""The CDCL solver as a strategy for generic-cdcl."""

from collections.abc import Iterator

from calculi.kernel.step import Step
from calculi.logic.phrase import Trail
from calculi.search.strategy import Choice
from calculi.search.trail_strategy import DecidingStrategy
from calculi.solver.cdcl import Solver, Techniques
from calculi.solver.preprocess import passes
from calculi.solver.record import Record
from calculi.solver.watches import encode


class SolverStrategy(DecidingStrategy):
    """The solver runs ahead by one conflict, and then the rules check its steps like anyone else's."""

    most_steps = 2_500_000

    def choices(self) -> Iterator[Choice]:
        options, state = self.options, self.state
        if state.trail:
            yield Choice(Step("BACK", Trail(())))
        for clauses, eliminations in passes(state.formula(), options.preprocess):
            yield Choice(Step("INP", clauses, tuple(each.atom for each in eliminations) or None))
        record = Record()
        solver = Solver(state.formula(), Techniques.without(options.without), record, options.negative_first)
        solver.asks = bool(self.listed)
        for wants_decision in solver.search():
            record.catch_up(solver)
            yield from map(Choice, record.steps())
            if wants_decision:
                if state.reduct:
                    solver.decide(encode(self.listed_decision(lambda literal: Step("DEC", literal)).first))
                solver.asks = bool(self.listed and state.reduct)
        yield from map(Choice, record.steps())
