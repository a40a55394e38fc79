"""Resolution, Davis-Putnam, Horn, abstract DPLL and local search."""

import json
import random
from importlib.resources import files
from itertools import product

import jsonschema
import pytest

import calculi
from calculi import Refusal, Step
from tests.support.formulas import deriv, numbers, oracle, random_clause, random_formula, satisfies, text

COMPLETE = ["resolution", "davis-putnam", "split-horn", "abstract-dpll"]
LOCAL = ["gsat", "gsat-walk", "walksat", "random-walk"]
SCHEMA = json.loads(files("calculi.files").joinpath("log.schema.json").read_text())
GSAT = "<[P,Q,R], [-P,R,-T], [Q,-R,S], [-R,S,-T], [P,R,T]>"


def survives_writing(run):
    written = calculi.to_deriv(run), calculi.to_deriv(run, claims=True), calculi.to_json(run)
    return all(calculi.check(each).status == "correct" and calculi.load(each) == run for each in written)


@pytest.mark.parametrize("calculus", COMPLETE)
def test_verdicts_match_pysat(calculus):
    rng, seen = random.Random(calculus), set()
    for clauses in [
        [],
        [[]],
        [[1, -1]],
        *(random_formula(rng, 3 if calculus == "split-horn" else 5) for _ in range(60)),
    ]:
        run = calculi.run(text(clauses), calculus)
        assert run.verdict == (oracle(clauses) if [] not in clauses else "UNSAT")
        assert run.verdict == "UNSAT" or satisfies(run.model, clauses)
        assert survives_writing(run)
        seen.add(run.verdict)
    jsonschema.validate(json.loads(calculi.to_json(run)), SCHEMA)
    assert seen == {"SAT", "UNSAT"}


@pytest.mark.parametrize("calculus", COMPLETE)
def test_any_legal_steps_lead_to_the_right_verdict(calculus):
    rng = random.Random(calculus)
    for _ in range(40):
        clauses = random_formula(rng, 4)
        run = calculi.start(text(clauses), calculus)
        for _ in range(12):
            if not run.complete and (steps := list(run.applicable())):
                run.apply(rng.choice(steps))
        calculi.finish(run)
        assert run.verdict == oracle(clauses)
        assert run.verdict == "UNSAT" or satisfies(run.model, clauses)


def test_horn_gives_the_least_model():
    rng = random.Random(1)
    for _ in range(100):
        clauses = [c for c in random_formula(rng, 4) if sum(x > 0 for x in c) < 2]
        rows = [[a if bit else -a for a, bit in enumerate(bits, 1)] for bits in product((0, 1), repeat=4)]
        models = [{x for x in row if x > 0} for row in rows if satisfies(row, clauses)]
        model = calculi.run(text(clauses), "horn").model
        assert (model is None) == (not models)
        assert not models or {int(x) for x in model if x[0] != "-"} == set.intersection(*models)
    with pytest.raises(calculi.InputError, match=r"\[1,2\] has several positive literals.*split-horn"):
        calculi.run("<[1,2]>", "horn")


def test_resolution_accepts_exactly_the_resolvents():
    rng, accepted = random.Random(2), 0
    for _ in range(60):
        clauses = list(map(frozenset, random_formula(rng, 4)))
        right = {(c - {x}) | (d - {-x}) for c in clauses for d in clauses for x in c if -x in d}
        run = calculi.start(text(map(list, clauses)), "resolution")
        for clause in [*right, *(frozenset(random_clause(rng, 4)) for _ in range(20))]:
            try:
                run.judge(Step("Resolve", run.names.clause(map(str, clause))))
            except Refusal:
                assert clause not in right
            else:
                assert clause in right
                accepted += 1
    assert accepted > 300


def could_flip(calculus, p, clauses, true, atom):
    """The algorithms' own words, counted from scratch."""

    def false(values):
        return [clause for clause in clauses if not values.intersection(clause)]

    def flipped(x):
        return true ^ {x, -x}

    def breaks(x):
        return len([clause for clause in false(flipped(x)) if true.intersection(clause)])

    best = len(false(flipped(atom))) == min(len(false(flipped(x))) for x in true)
    own = [clause for clause in false(true) if atom in map(abs, clause)]
    least = any(breaks(atom) == min(map(breaks, clause)) for clause in own)
    greedy = {"gsat": best, "gsat-walk": best and p > 0, "walksat": least and p > 0}.get(calculus, False)
    return greedy or (bool(own) and calculus != "gsat" and (p < 1 or calculus == "random-walk"))


@pytest.mark.parametrize(
    ("calculus", "p"), [("gsat", 1), ("random-walk", 0), *product(("gsat-walk", "walksat"), (0, 0.5, 1))]
)
def test_local_search_accepts_exactly_the_flips_that_it_could_take(calculus, p):
    rng, verdicts = random.Random(3), set()
    settings = "N=2, M=6" + f", p={p}" * (calculus in ("gsat-walk", "walksat"))
    for seed in range(30):
        clauses = random_formula(rng, 5)
        run = calculi.run(text(clauses), f"{calculus}({settings})", seed=seed)
        assert survives_writing(run)
        assert satisfies(run.model, clauses) if run.verdict else (len(run), run.ending) == (14, "Gave up")
        verdicts.add(run.verdict)
        for visit in run.walk():
            if visit.step and not visit.state.outcome and visit.state.flipped < 6:
                legal = {step.argument for step in run.calculus.applicable(visit.state)}
                true = numbers(run, visit.state.true)
                assert numbers(run, legal) == {
                    x for x in map(abs, true) if could_flip(calculus, p, clauses, true, x)
                }
    assert verdicts == {"SAT", None}


@pytest.mark.parametrize("calculus", LOCAL)
def test_local_search_is_seeded_and_never_says_unsat(calculus):
    runs = [
        calculi.run("<[1,2], [-1,2], [1,-2], [-1,-2], [3,4]>", f"{calculus}(M=9)", seed=s) for s in (1, 1, 2)
    ]
    assert runs[0] == runs[1] != runs[2]
    for formula in "<[]>", "<[], [1]>":
        assert calculi.run(formula, f"{calculus}(M=3)").ending == "Gave up"
    assert calculi.run("<>", calculus).verdict == "SAT"


@pytest.mark.parametrize(
    ("calculus", "formula", "steps", "code", "words"),
    [
        ("resolution", "<[1,2], [-1,-2]>", "Resolve []", "two-pivots", "on 1 and 2 at once"),
        (
            "resolution",
            "<[1,2,3], [-1,-2]>",
            "Resolve [3] by [1,2,3], [-1,-2]",
            "two-pivots",
            "tautology [2,-2,3]",
        ),
        ("resolution", "<[1,2], [-1,-2]>", "[]", "two-pivots", "at once"),
        ("resolution", "<[1,2], [-1,3]>", "Resolve [2] by [1,2], [-1,3]", "wrong-resolvent", "to [2,3]"),
        ("resolution", "<[1,2], [1,3]>", "Resolve [2,3] by [1,2], [1,3]", "no-pivot", "opposite signs"),
        ("resolution", "<[1,2], [-1,3]>", "Resolve [2]", "not-a-resolvent", "does not follow"),
        ("resolution", "<[1,2], [-1,3]>", "[3]", "not-a-resolvent", "does not follow"),
        ("resolution", "<[1,2], [-1,3]>", "SAT", "not-saturated", "[2,3]"),
        ("resolution", "<[1,2], [-1,3]>", "UNSAT", "wrong-outcome", "does not show that yet"),
        ("davis-putnam", "<[1,2], [-1,-2]>", "Eliminate 1 => {[2,-2]}", "tautology-kept", "[2,-2]"),
        ("davis-putnam", "<[1,2], [-1,3], [4]>", "Eliminate 1 => {[2,3]}", "wrong-clause-set", "lacks [4]"),
        ("davis-putnam", "<[1,2]>", "Eliminate 3", "not-in-reduct", "3 does not occur"),
        ("horn", "<[1], [-1,-2,3]>", "Add 1; Add 3", "body-not-true", "lacks 2"),
        ("horn", "<[1], [-1,2]>", "Add 1; SAT", "not-satisfied", "[-1,2]"),
        ("horn", "<[1], [-1,-2]>", "Add 1; Fail", "no-conflict", "negative clause"),
        ("horn", "<[1], [-1,-2]>", "Add 1; Add -2", "wrong-sign", "only atoms"),
        ("split-horn", "<[1], [2,3]>", "Add 1", "not-horn", "[2,3]"),
        ("split-horn", "<[-1,2], [2,3]>", "Split [-1,2]", "already-horn", "one head"),
        ("gsat", GSAT, "Start 10101; Flip Q", "not-best", "flipping S leaves 0"),
        ("gsat", GSAT, "10101; 11111", "one-flip-a-step", "Q and S"),
        ("gsat", GSAT, "Start 10101; Flip S :: 10100", "wrong-assignment", "10111"),
        ("gsat", GSAT, "Start 101", "not-total", "5 atoms"),
        ("gsat", GSAT, "Flip S", "no-start", "Start"),
        ("gsat", GSAT, "Start 10101; Start 10111", "try-not-over", "100 flips"),
        ("gsat(start=00000)", GSAT, "Start 10111", "wrong-start", "00000"),
        ("walksat", GSAT, "Start 10101; Flip P", "not-in-false-clause", "[Q,-R,S]"),
        ("walksat(p=1)", GSAT, "Start 10101; Flip R", "not-least-break", "breaks 0"),
        ("gsat-walk", GSAT, "Start 10101; Flip P", "neither-best-nor-walk", "flipping S"),
        ("abstract-dpll", "<[1,2], [-1,2], [-2,3]>", "Learn [1]", "not-entailed", "model"),
        ("abstract-dpll", "<[-1,2], [-1,-2]>", "Decide 1; UnitPropagate 2; Fail", "decision-left", "1"),
        (
            "abstract-dpll",
            "<[-1,2], [-1,-2]>",
            "Decide 1; UnitPropagate 2; Backjump [-2]",
            "not-entailed",
            "[-2]",
        ),
    ],
)
def test_refusals(calculus, formula, steps, code, words):
    lines = steps.split("; ")
    fault = calculi.check(deriv(calculus, formula, *lines)).errors[0]
    assert (fault.line, fault.code) == (len(lines) + 2, code)
    assert words in fault.message


@pytest.mark.parametrize(
    ("calculus", "formula", "steps"),
    [
        ("resolution", "<[1,2], [-1], [-2]>", "1. {1, 2}; 2. {¬1}; 3. {2}; 4. □; UNSAT"),
        ("davis-putnam", "<[1,2], [-1], [-2]>", "{[2], [-2]}; {[]}"),
        ("gsat", GSAT, "10101; 10111; SAT"),
        ("split-horn", "<[1,2], [1,3], [-1], [-3]>", None),
        ("dpll", "<[1], [-1]>", "Res 1; UNSAT"),
    ],
)
def test_forms_from_paper(calculus, formula, steps):
    written = (
        deriv(calculus, formula, *steps.split("; "))
        if steps
        else calculi.to_deriv(calculi.run(formula, calculus))
    )
    assert calculi.check(written).status == "correct"


@pytest.mark.parametrize(
    "name", ["gsat(p=1)", "gsat(N=0)", "walksat(p=2)", "gsat(start=1)", "obdd(order=P,P)", "dpll(x=1)"]
)
def test_bad_settings_are_refused_with_their_line(name):
    report = calculi.check(deriv(name, GSAT))
    assert (report.status, report.errors[0].line) == ("unreadable", 1)
