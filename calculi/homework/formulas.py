"""Exercises that ask for a formula. Any of the asked shape with the solution's models is right."""

from collections.abc import Iterator
from itertools import product

from calculi.files.check import NOT_UNDERSTOOD
from calculi.homework.exercise import Exercise
from calculi.homework.formula_answers import Offer, offers_in
from calculi.homework.judgement import OWN_FORM, Judgement
from calculi.interpreting.work import STEP, Note
from calculi.logic.clauses import by_atom, clashing_atom
from calculi.logic.effort import check_time
from calculi.logic.errors import InputError
from calculi.logic.formula import (
    Atom,
    Binary,
    Constant,
    Formula,
    Not,
    chain,
    conjunction,
    from_signed_name,
    members,
)
from calculi.logic.laws import AND, OR
from calculi.logic.names import Names
from calculi.logic.normal_forms import from_clauses, groups_of, to_dnf, to_nnf, without_constants
from calculi.logic.sentence import phrase, tree_of
from calculi.logic.to_cnf import to_cnf
from calculi.solver.formulas import equivalent, satisfying

SHAPE_NAMES = {
    "nnf": "negation normal form",
    "cnf": "conjunctive normal form",
    "dnf": "disjunctive normal form",
}
_WRONG_SHAPE = 0.5
"""What it costs."""
_MOST_COMPARED = 500

Values = dict[str, bool]


def out_of_shape(formula: Formula, shape: str) -> Formula | None:
    """A subformula that may not stand where it does."""
    outer, inner = (OR, AND) if shape == "dnf" else (AND, OR)
    pending = [part for group in members(formula, outer) for part in members(group, inner)] * (shape != "any")
    for part in pending:
        if shape == "nnf" and isinstance(part, Binary) and part.connective in (AND, OR):
            pending += part.operands
        elif part.operands and not (isinstance(part, Not) and isinstance(part.operand, Atom)):
            return part
    return None


def model_formula(exercise: Exercise) -> Formula:
    """The solution, in the asked shape."""
    tree, shape, names = tree_of(exercise.formula), exercise.shape, exercise.names
    if exercise.table:
        return read_off(tree, names.all_signed(range(1, len(names) + 1)), "cnf" if shape == "cnf" else "dnf")
    if out_of_shape(tree, shape) is None:
        return tree
    if shape == "nnf":
        return to_nnf(tree)
    outer, inner = (AND, OR) if shape == "cnf" else (OR, AND)
    groups = groups_of(from_clauses(to_cnf(tree)) if shape == "cnf" else to_dnf(tree), outer, names)
    sets = list(dict.fromkeys(frozenset(each) for each in groups if not clashing_atom(each)))
    kept = (by_atom(each) for each in sets if len(sets) > _MOST_COMPARED or not any(x < each for x in sets))
    return chain(outer, (chain(inner, map(from_signed_name, names.all_signed(each))) for each in kept))


def read_off(formula: Formula, atoms: list[str], shape: str) -> Formula:
    """A term for each true row of its table, or a clause for each false one."""
    is_dnf = shape == "dnf"
    rows = (row for row in assignments(atoms) if formula.holds({x for x in atoms if row[x]}) == is_dnf)
    groups = ([Atom(x) if row[x] == is_dnf else Not(Atom(x)) for x in atoms] for row in rows)
    return chain(OR if is_dnf else AND, (chain(AND if is_dnf else OR, each) for each in groups))


def some_model(formula: Formula, atoms: list[str]) -> Values | None:
    """Its values of these atoms. One that the formula lacks is false."""
    names = Names()
    model = satisfying(formula, names)
    true = set(names.all_signed(model or ()))
    return None if model is None else {atom: atom in true for atom in atoms}


def assignments(atoms: list[str]) -> Iterator[Values]:
    """In the order of a truth table."""
    return (dict(zip(atoms, row, strict=True)) for row in product((False, True), repeat=len(atoms)))


def under(formula: Formula, values: Values) -> Formula:
    return without_constants(formula.substituted({atom: Constant(value) for atom, value in values.items()}))


def show_values(values: Values) -> str:
    return ", ".join(f"{atom}={int(value)}" for atom, value in values.items()) or "the empty assignment"


def difference(answer: Formula, solution: Formula, named: list[str]) -> tuple[Values, bool] | None:
    """Values of the named atoms, and whether it is the answer that allows them. Raises WorkLimitError."""
    if (values := some_model(conjunction([answer, Not(solution)]), named)) is not None:
        return values, True
    own, uncovered = [atom for atom in answer.atoms() if atom not in named], [solution]
    # Each choice of the answer's own atoms covers some of the solution's models.
    while (values := some_model(conjunction(uncovered), named)) is not None:
        check_time()
        if (choice := some_model(under(answer, values), own)) is None:
            return values, False
        uncovered.append(Not(under(answer, choice)))
    return None


def _readings(offers: list[Offer], shape: str) -> Iterator[tuple[Formula, bool]]:
    """Each with whether it is in no doubt. Lines are the parts of one formula, or each says it anew."""
    formulas = [each.formula for each in offers]
    if len(formulas) == 1 or all(equivalent(formulas[0], each) for each in formulas[1:]):
        yield formulas[-1], True
        return
    are_terms = shape == "dnf" and not any(len(list(members(each, OR))) > 1 for each in formulas)
    yield chain(OR if are_terms else AND, formulas), True
    yield formulas[-1], False


def judge(exercise: Exercise, text: str) -> Judgement:
    """Raises InputError if the text holds no formula."""
    names, judgement = exercise.names, Judgement()
    named, solution = names.all_signed(range(1, len(names) + 1)), tree_of(exercise.formula)
    offers, doubts = offers_in(text, names)
    if not offers:
        first = 1 + text[: len(text) - len(text.lstrip())].count("\n") if text.strip() else 1
        raise (
            doubts[0]
            if doubts
            else InputError("no formula was found; write one such as p & (q | -r)", first, 1)
        )
    readings = list(_readings(offers, exercise.shape))
    right = next((each for each in readings if difference(each[0], solution, named) is None), None)
    (formula, is_sure), line = right or readings[0], offers[-1].line
    judgement.notes += (Note(each.line, STEP, phrase(each.formula, most=20)) for each in offers)
    own = [atom for atom in formula.atoms() if atom not in named]
    if own and not exercise.own_atoms:
        judgement.lose(1, line, "unknown-atom", f"{own[0]:.40} is none of the atoms {', '.join(named)}.")
    elif not right and (found := difference(formula, solution, named)):
        is_told = len(offers) > 1 or not offers[0].is_plain
        reading = f" It is read as {formula!s:.300}." * is_told
        judgement.lose(1, line, "not-equivalent", _counterexample(*found, own) + reading)
    elif (part := out_of_shape(formula, exercise.shape)) is not None:
        message = f"It has the right models, but is not in {SHAPE_NAMES[exercise.shape]}: see {part!s:.200}."
        judgement.lose(_WRONG_SHAPE, line, "wrong-shape", message)
    for doubt in doubts:
        judgement.lose(0, doubt.line, NOT_UNDERSTOOD, doubt.cause)
    if not is_sure:
        judgement.review.append(f"it has several formulas, and only the last, in line {line}, is taken")
    is_listing = len(offers) == 1 or all(out_of_shape(each.formula, "cnf") is None for each in offers)
    if (
        judgement.faults
        and not judgement.review
        and (own or not is_listing or not all(x.is_plain for x in offers))
    ):
        judgement.review.append(OWN_FORM)
    return judgement


def _counterexample(values: Values, is_allowed: bool, own: list[str]) -> str:
    ours, theirs = ("false", "true") if is_allowed else ("true", "false")
    if own:
        shown = ", ".join(own[:8] + ["..."] * (len(own) > 8))
        theirs += f" for {'some' if is_allowed else 'all'} values of your own {shown}"
    return f"Take {show_values(values)}. Then your formula is {theirs}, and it should be {ours}."
