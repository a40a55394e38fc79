"""Satisfiability of a formula of any shape."""

from calculi.logic.clauses import Literal
from calculi.logic.formula import Binary, Connective, Formula, Not
from calculi.logic.names import Names
from calculi.logic.normal_forms import tseitin
from calculi.solver.cdcl import find_model

_MOST_TABULATED = 12


def satisfying(formula: Formula, names: Names) -> tuple[Literal, ...] | None:
    """A value for each of its atoms that makes it true, or None. Raises WorkLimitError."""
    cnf = tseitin(formula)
    model = find_model(cnf.clauses)
    if model is None:
        return None
    true = set(cnf.names.all_signed(model))
    return tuple(
        sorted((names.literal(atom if atom in true else "-" + atom) for atom in formula.atoms()), key=abs)
    )


def equivalent(first: Formula, second: Formula) -> bool:
    """Raises WorkLimitError."""
    differ = Not(Binary(Connective.IFF, first, second))
    atoms = differ.atoms()
    if len(atoms) > _MOST_TABULATED:
        return satisfying(differ, Names()) is None
    everywhere = (1 << (1 << len(atoms))) - 1
    columns = {atom: everywhere // ((1 << (1 << index)) + 1) for index, atom in enumerate(atoms)}
    return not differ.truth(columns.__getitem__, everywhere)
