"""The refutation behind a search is a derivation that the rules of `resolution` accept."""

import random
from itertools import islice

import pytest

import calculi
from calculi import InputError
from tests.support.command import command
from tests.systems.test_analysis_calculi import formula_of, is_satisfiable, random_clauses

SEARCHES = [
    "semantic-tree",
    "dpll",
    "dpll-tree",
    "dpll-nb",
    "dpll-cdbl",
    "generic-cdcl",
    "abstract-dpll",
    "cdcl",
    "weidenbach-cdcl",
]
FOUR = "<[x,y], [x,-y], [-x,y], [-x,-y]>"


def unsatisfiable(seed, count, atoms=7):
    rng = random.Random(seed)
    drawn = (random_clauses(rng, atoms, 3 * atoms) for _ in range(100 * count))
    return [formula_of(each, atoms) for each in islice((x for x in drawn if not is_satisfiable(x)), count)]


def assert_refutes(run):
    proof = calculi.refutation(run)
    assert calculi.check(calculi.to_deriv(proof)).verdict == "UNSAT"
    assert (proof.calculus.name, proof.formula) == ("resolution", run.formula)
    parents = {frozenset(parent) for step in proof.steps for parent in step.detail}
    assert all(frozenset(step.argument) in parents for step in proof.steps[:-1])


@pytest.mark.parametrize("calculus", SEARCHES)
def test_every_run(calculus):
    for formula in unsatisfiable(calculus, 25):
        assert_refutes(calculi.run(formula, calculus))


@pytest.mark.parametrize("calculus", SEARCHES)
def test_any_legal_steps_may_come_first(calculus):
    rng = random.Random(calculus)
    for formula in unsatisfiable(calculus, 25, 5):
        run = calculi.start(formula, calculus)
        for _ in range(12):
            if steps := list(islice(run.applicable(), 40)):
                run.apply(rng.choice(steps))
        # Some of these calculi have dead ends.
        if calculi.finish(run).complete:
            assert_refutes(run)


@pytest.mark.parametrize(
    "options",
    [
        {"solver": True},
        {"preprocess": ["subsume", "eliminate"]},
        {"preset": "graz"},
        {"learn": "last-uip", "minimize": True},
    ],
    ids=str,
)
def test_other_strategies(options):
    for formula in unsatisfiable(0, 15, 12):
        assert_refutes(calculi.run(formula, **options))


def test_steps_that_only_a_solver_justifies():
    assert_refutes(calculi.load(f"calculus: generic-cdcl\nformula: {FOUR}\nINP <[z], [-z]>\nINF z\nUNSAT"))
    assert_refutes(calculi.load(f"calculus: generic-cdcl\nformula: {FOUR}\nINF x\nINF y\nUNSAT"))


def test_the_learned_clauses_are_marked():
    lines = command(f"trace -e '{FOUR}' --negative-first --refutation -f deriv").stdout.splitlines()[2:]
    assert [line.split()[1] for line in lines] == ["[x]", "[-x]", "[]"]
    assert ["Learned in step 3." in line for line in lines] == [True, False, False]


@pytest.mark.parametrize(
    ("formula", "calculus", "cause"),
    [("<[x]>", "cdcl", "satisfiable"), (FOUR, "davis-putnam", "DPLL or CDCL")],
)
def test_what_has_no_refutation(formula, calculus, cause):
    with pytest.raises(InputError, match=cause):
        calculi.refutation(calculi.run(formula, calculus))
