"""All models of a formula, read off the SAT leaves of a whole tree."""

import math
from collections.abc import Iterator
from itertools import product

from calculi.kernel.calculus import SAT
from calculi.kernel.derivation import Derivation
from calculi.logic.clauses import Literal
from calculi.logic.cnf import Cnf
from calculi.logic.effort import time_limit
from calculi.logic.errors import WorkLimitError
from calculi.search.options import MAX_STEPS, RUN_SECONDS, Options
from calculi.search.strategy import follow
from calculi.search.trail_strategy import TrailStrategy
from calculi.systems.trail.dpll_tree import DPLL_TREE

MAX_ATOMS = 10_000


class Models:
    """The models of a formula over all its atoms. Iterating gives each as a list of signed names."""

    def __init__(self, formula: Cnf, max_steps: int = MAX_STEPS) -> None:
        if len(formula.atoms) > MAX_ATOMS:
            raise WorkLimitError(f"all models are listed for at most {MAX_ATOMS:,} atoms; solve finds one")
        # PURE would lose models. Without it, the SAT leaves split the models among them.
        tree = Derivation(DPLL_TREE, formula)
        steps = follow(TrailStrategy(tree, Options(pure=False, whole_tree=True, max_steps=max_steps)))
        with time_limit(RUN_SECONDS if max_steps == MAX_STEPS else math.inf, "--max-steps lifts it"):
            self._leaves = [frozenset(tree.state.assignment()) for _ in steps if tree.state.outcome == SAT]
        if tree.open_branches:
            raise WorkLimitError(f"listing all models takes more than {max_steps:,} steps; raise --max-steps")
        self._formula = formula
        self.count = sum(1 << (len(formula.atoms) - len(leaf)) for leaf in self._leaves)

    def __iter__(self) -> Iterator[list[str]]:
        for leaf in self._leaves:
            values: list[tuple[Literal, ...]] = [
                tuple(literal for literal in (atom, -atom) if -literal not in leaf)
                for atom in self._formula.atoms
            ]
            yield from map(self._formula.names.all_signed, product(*values))
