"""A formula's way to a normal form: the steps, where they are few enough to show, and the result."""

from itertools import islice
from typing import NamedTuple

from calculi.kernel.derivation import Derivation
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError, WorkLimitError
from calculi.logic.formula import Formula
from calculi.logic.laws import AND
from calculi.logic.normal_forms import from_clauses, groups_of, to_dnf, to_nnf, tseitin
from calculi.logic.sentence import Sentence
from calculi.logic.to_cnf import to_cnf
from calculi.search.catalog import find_calculus, strategy_for
from calculi.search.options import Options
from calculi.search.strategy import run_to_end
from calculi.systems.formulas.naming import ONE_WAY, Naming
from calculi.systems.formulas.normal_forms import TooLongToShow
from calculi.systems.formulas.rewriting import Rewriting

FORMS = "nnf", "cnf", "dnf", "tseitin"
MOST_SYMBOLS, SECONDS = 20_000, 4
"""Past either, the result is made without the steps."""


class Conversion(NamedTuple):
    steps: Derivation | None
    """None if they would be too long to show."""
    formula: Formula
    clauses: Cnf | None
    """For cnf and tseitin."""


def convert(formula: Sentence, form: str, nnf_first: bool = True, one_way: bool = False) -> Conversion:
    """Raises InputError, at once, if the result would pass a limit."""
    if form not in FORMS:
        raise InputError(f"there is no normal form '{form:.40}'; the forms are {', '.join(FORMS)}")
    if one_way and form != "tseitin":
        raise InputError(f"one-way definitions belong to tseitin, not to {form}")
    if next(islice(formula.tree.subformulas(), MOST_SYMBOLS, None), None):
        return _at_once(formula.tree, form, nnf_first, one_way)
    derivation = Derivation(find_calculus(form).given({"definitions": ONE_WAY} if one_way else {}), formula)
    try:
        run_to_end(strategy_for(derivation, Options(nnf_first=nnf_first, time_limit=SECONDS)))
    except (TooLongToShow, WorkLimitError):
        return _at_once(formula.tree, form, nnf_first, one_way)
    state = derivation.state
    if isinstance(state, Naming):
        return Conversion(derivation, from_clauses(result := state.result()), result)
    assert isinstance(state, Rewriting)
    clauses = (
        Cnf(tuple(groups_of(state.formula, AND, formula.names)), formula.names) if form == "cnf" else None
    )
    return Conversion(derivation, state.formula, clauses)


def _at_once(formula: Formula, form: str, nnf_first: bool, one_way: bool) -> Conversion:
    if form in ("nnf", "dnf"):
        return Conversion(None, (to_nnf if form == "nnf" else to_dnf)(formula), None)
    cnf = (
        to_cnf(formula)
        if form == "cnf"
        else tseitin(to_nnf(formula) if nnf_first else formula, formula.atoms(), one_way)
    )
    return Conversion(None, from_clauses(cnf), cnf)
