"""NNF, CNF and DNF. Their strategy rewrites the outermost place first, in the order of the rules."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import cast

from calculi.kernel.calculus import Calculus, Rule, Task
from calculi.logic.errors import InputError
from calculi.logic.formula import Atom, Connective, Not
from calculi.logic.normal_forms import nnf_literals, without_constants
from calculi.logic.to_cnf import distributed_literals
from calculi.search.strategy import Choice, Strategy
from calculi.systems.formulas.rewriting import TO_NNF, Rewriting, law_rule, rewrite

MOST_LITERALS = 500
"""Of a normal form that is reached step by step: each step writes the whole formula."""


class TooLongToShow(InputError):
    pass


class RewritingStrategy(Strategy):
    def choices(self) -> Iterator[Choice]:
        self.require_room()
        return super().choices()

    def require_room(self) -> None:
        state = cast(Rewriting, self.derivation.state)
        formula = without_constants(state.formula)
        sizes = [nnf_literals(formula), sum(isinstance(part, Atom) for part in state.formula.subformulas())]
        if state.outside:
            sizes.append(distributed_literals(formula if state.outside is Connective.AND else Not(formula)))
        if max(sizes) > MOST_LITERALS:
            raise TooLongToShow(
                f"the {state.goal} would pass the limit of {MOST_LITERALS} literals for single steps; "
                "normalize gives the result alone, and Tseitin a short one"
            )


def _calculus(
    goal: str, title: str, outside: Connective | None = None, more: Sequence[Rule] = ()
) -> Calculus:
    start = partial(Rewriting, goal=goal, outside=outside)
    return Calculus(
        goal.lower(),
        title,
        start,
        [
            *TO_NNF,
            *(each.also_called("Distribute", "Distributive", "Distributivity") for each in more),
            rewrite,
        ],
        strategy=RewritingStrategy,
        views={"rewrites": "rewrites"},
        task=Task(
            f"Convert F to {title.lower()} ({goal}).",
            ("Show your working. Each line is the whole formula, and equivalent to the line before.",),
            {None: "-(a -> b)", Connective.AND: "(a | b) -> c", Connective.OR: "(a -> b) & c"}[outside],
        ),
    )


NNF = _calculus("NNF", "Negation normal form")


CNF = _calculus(
    "CNF",
    "Conjunctive normal form",
    Connective.AND,
    [law_rule("Distribution", "(X ∧ Y) ∨ Z  ⇝  (X ∨ Z) ∧ (Y ∨ Z)")],
)


DNF = _calculus(
    "DNF",
    "Disjunctive normal form",
    Connective.OR,
    [law_rule("Distribution", "(X ∨ Y) ∧ Z  ⇝  (X ∧ Z) ∨ (Y ∧ Z)")],
)
