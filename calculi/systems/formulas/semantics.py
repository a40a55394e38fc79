"""Satisfiable, valid, falsifiable, entails, equivalent: each answer with a model or a countermodel."""

from typing import NamedTuple

from calculi.logic.errors import InputError
from calculi.logic.formula import Binary, Connective, Formula, Not
from calculi.logic.sentence import Sentence
from calculi.solver.formulas import satisfying
from calculi.systems.formulas.truth_table import TableTooLarge, TruthTable

ABOUT_ONE = "satisfiable", "valid", "falsifiable"
ABOUT_TWO = {"entails": Connective.IMPLIES, "equivalent": Connective.IFF}


class Answer(NamedTuple):
    holds: bool
    witness: list[str] | None
    """A model if the formula is satisfiable. For the other questions a countermodel, if there is one."""


def subject(question: str, formula: Formula, other: Formula | None) -> Formula:
    """The formula whose table answers the question."""
    if question not in (*ABOUT_ONE, *ABOUT_TWO):
        raise InputError(f"there is no question '{question:.40}'; ask {', '.join([*ABOUT_ONE, *ABOUT_TWO])}")
    if (other is None) == (question in ABOUT_TWO):
        raise InputError(f"'{question}' is asked of {'two formulas' if other is None else 'one formula'}")
    return formula if other is None else Binary(ABOUT_TWO[question], formula, other)


def answer(question: str, formula: Formula, other: Formula | None = None) -> Answer:
    """The witness is the first such row of the table, or the solver's if that is too large."""
    whole, wanted = Sentence(subject(question, formula, other)), question == "satisfiable"
    try:
        table = TruthTable(whole)
        rows = (number for number in range(table.height) if table.holds_in(number) == wanted)
        found = next(map(table.literals, rows), None)
    except TableTooLarge:
        found = satisfying(whole.tree if wanted else Not(whole.tree), whole.names)
    witness = None if found is None else whole.names.all_signed(found)
    return Answer((found is not None) == (question in ("satisfiable", "falsifiable")), witness)
