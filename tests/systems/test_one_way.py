"""Plaisted and Greenbaum's definitions keep a formula's models, on its own atoms."""

import random
from itertools import product

import pytest
from pysat.solvers import Minisat22

import calculi
from calculi import Refusal
from calculi.logic.formula import Binary, Connective
from calculi.logic.normal_forms import directed, tseitin
from calculi.systems.formulas.naming import next_definitions, next_roots
from tests.systems.test_tableau import random_formula


def has_the_models_of(formula, cnf):
    atoms, names = formula.atoms(), cnf.names.copy()
    with Minisat22(bootstrap_with=list(map(list, cnf.clauses))) as solver:
        return all(
            solver.solve(
                [names.literal("-" * (not value) + atom) for atom, value in zip(atoms, row, strict=True)]
            )
            == formula.holds({atom for atom, value in zip(atoms, row, strict=True) if value})
            for row in product((False, True), repeat=len(atoms))
        )


def test_the_example():
    result = calculi.normalize("(p & q) | r", "tseitin", one_way=True)
    assert str(result.clauses) == "<[P1,r], [-P1,p], [-P1,q]>"


@pytest.mark.parametrize("nnf_first", [True, False])
def test_runs_keep_the_models(nnf_first):
    rng = random.Random(nnf_first)
    for _ in range(80):
        formula = random_formula(rng)
        result = calculi.normalize(str(formula), "tseitin", nnf_first, one_way=True)
        assert result.steps.complete and has_the_models_of(formula, result.clauses)
        assert has_the_models_of(formula, tseitin(formula, one_way=True))
        assert calculi.load(calculi.to_deriv(result.steps)) == result.steps


def test_whatever_directions_are_accepted_keep_the_models():
    rng, refused, finished = random.Random(2), 0, 0
    for _ in range(200):
        formula = Binary(Connective.OR, random_formula(rng, 2), random_formula(rng))
        run = calculi.start(str(formula), "tseitin")
        for _ in range(0 if run.state.has_constant else 40):
            found = next(next_definitions(run.state), None)
            if found and not run.state.lacking:
                found = directed(found.left.name, found.right, frozenset(rng.choice([(1,), (-1,), (1, -1)])))
            try:
                run.apply(f"Name {found}" if found else f"Root {next(next_roots(run.state), formula)}")
            except Refusal as refusal:
                refused += refusal.code == "wrong-direction"
            if run.complete:
                finished += 1
                assert has_the_models_of(formula, run.state.result()), calculi.to_deriv(run)
                break
    assert refused > 50 and finished > 50


@pytest.mark.parametrize(
    ("calculus", "formula", "lines", "status"),
    [
        ("tseitin", "(p & q) | r", "d -> p & q; d | r", "correct"),
        ("tseitin", "(p & q) | r", "d → (p ∧ q); (d ∨ r) ∧ (¬d ∨ p) ∧ (¬d ∨ q)", "correct"),
        ("tseitin", "(p & q) | r", "p & q -> d; d -> p & q; d | r", "correct"),
        ("tseitin", "(p & q) | r", "p & q -> d; d | r", "wrong"),
        ("tseitin", "(p & q) -> r", "p & q -> d; e -> (d -> r); Root e", "correct"),
        ("tseitin", "(p & q) <-> r", "Name d -> p & q; Name e -> (d <-> r); Root e", "incomplete"),
        ("tseitin(definitions=one-way)", "(p & q) | r", "Name d <-> p & q; Root d | r", "wrong"),
        ("tseitin(definitions=one-way)", "(p & q) | r", "d := p & q; [-d,p], [-d,q]; d | r", "correct"),
        ("tseitin(definitions=two-way)", "(p & q) | r", "Name d -> p & q; Root d | r", "wrong"),
        ("tseitin(top=unnamed)", "(p & q) | r", "Name d <-> p & q; Name e <-> d | r; Root e", "wrong"),
    ],
)
def test_answers(calculus, formula, lines, status):
    assert (
        calculi.check(f"calculus: {calculus}\nformula: {formula}\n" + lines.replace("; ", "\n")).status
        == status
    )
