"""Long runs: both ways to keep the reduct give the same steps, and the user hears of progress."""

import random

import pytest

import calculi
from calculi.states import bits
from tests.support.command import command


def formula(seed, atoms):
    rng = random.Random(seed)
    lengths = (rng.choice([2, 3, 3, 3, 3, 4, 9]) for _ in range(5 * atoms))
    return str([[rng.choice([x, -x]) for x in rng.sample(range(1, atoms + 1), n)] for n in lengths])


@pytest.mark.parametrize("calculus", ["dpll-cdbl", "dpll-nb", "dpll-tree", "dpll", "cdcl", "abstract-dpll"])
def test_bits_and_counting_agree(calculus, monkeypatch):
    def runs():
        return [calculi.to_deriv(calculi.run(formula(seed, 12), calculus), claims=True) for seed in range(15)]

    by_bits = runs()
    monkeypatch.setattr(bits, "MOST_ATOMS", 0)
    assert runs() == by_bits


def test_progress_is_told():
    counts = []
    derivation = calculi.finish(calculi.start(formula(1, 12), "dpll-cdbl"), progress=counts.append)
    assert counts == list(range(1, len(derivation) + 1))


def test_a_run_that_gives_up_points_to_the_solver():
    assert "--solver" in command("trace - --time-limit 0.001", formula(1, 200)).stderr
