"""Small forms of the inputs on which fuzzing found a crash."""

import json

import pytest

import calculi


def test_a_logged_model_with_an_unknown_atom():
    log = json.loads(calculi.to_json(calculi.run("p", "truth-table")))
    assert calculi.check(json.dumps(log | {"model": ["p", "other"]})).status == "correct"
    assert calculi.check(json.dumps(log | {"model": ["other"]})).errors[0].code == "wrong-model"


@pytest.mark.parametrize(
    ("calculus", "formula", "steps"),
    [
        ("gsat", "<[p], [q]>", "Start 00\n1111"),
        ("obdd", "(a & b) | (c & d)", "Leaves\nSkip F :: (a)"),
        (
            "abstract-dpll",
            "<[-1,2], [-3,-4], [4,-3,-2]>",
            "Decide 1\nUnitPropagate 2\nDecide 3\nUnitPropagate 4\nBackjump F :: ()",
        ),
    ],
)
def test_a_state_that_fits_no_step(calculus, formula, steps):
    fault = calculi.check(f"calculus: {calculus}\nformula: {formula}\n{steps}").errors[0]
    assert fault.line == 3 + steps.count("\n") and fault.code in ("no-such-step", "not-understood")
