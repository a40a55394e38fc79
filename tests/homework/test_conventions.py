"""Each convention steers a run, and binds an answer as a key of the policy."""

import random

import pytest

import calculi
from calculi import InputError
from calculi.homework import audit, mark, model_answer, read_exercise, variant, write_exercise
from tests.systems.test_analysis_calculi import formula_of, random_clauses

GRAZ = "<[-a,-b], [a,c], [b,-c], [-b,d], [-c,-d], [c,e], [c,-e]>"
UNITS = "<[-3,5], [-1,4], [-1,3], [-1,2]>"


def steps(run):
    return "; ".join(map(run.text, run.steps))


def exercise(formula, policy, calculus="dpll-cdbl"):
    return read_exercise(f'calculus = "{calculus}"\nformula = """{formula}"""\n[policy]\n{policy}')


def codes(task, lines):
    return [fault.code for fault in mark(task, lines.replace("; ", "\n")).report.errors]


@pytest.mark.parametrize(
    ("units", "order"), [("leftmost", [4, 3, 5, 2]), ("smallest", [2, 3, 4, 5]), ("oldest", [4, 3, 2, 5])]
)
def test_the_order_of_units(units, order):
    lines = "; ".join(["DECIDE 1", *(f"UNIT {x}" for x in order), "SAT"])
    assert steps(calculi.run(UNITS, decide="1", units=units)) == lines
    task = exercise(UNITS, f'units = "{units}"')
    assert codes(task, lines) == []
    assert codes(task, "DECIDE 1; UNIT 3; UNIT 5; UNIT 4; UNIT 2; SAT")[0] == "policy-units"


def test_deciding_on_to_a_total_assignment():
    assert steps(calculi.run("<[1,2]>", total=True, pure=False)) == "DECIDE 1; DECIDE 2; SAT"
    assert codes(exercise("<[1,2]>", "total = true"), "DECIDE 1; DECIDE -2; SAT") == []
    assert codes(exercise("<[1,2]>", "total = true"), "DECIDE 1; SAT") == ["policy-total"]
    assert codes(exercise("<[1,2]>", ""), "DECIDE 1; DECIDE -2; SAT") == ["not-in-reduct"]


def test_atoms_that_occur_in_no_clause():
    dimacs = "p cnf 3 1\n2 3 0"
    assert steps(calculi.run(dimacs, unused_atoms=True, pure=False)) == "DECIDE 1; DECIDE 2; DECIDE 3; SAT"
    task = exercise(dimacs, "unused_atoms = true")
    assert codes(read_exercise(write_exercise(task)), "DECIDE 1; DECIDE 2; SAT") == []
    assert codes(exercise(dimacs, ""), "DECIDE 1; DECIDE 2; SAT") == ["unknown-atom"]


def test_a_conflict_as_a_pair():
    formula, lines = "<[-1,2], [-1,-2]>", "DECIDE 1; UNIT 2; UNIT -2 by [-1,-2]; CDBL [-1]; SAT"
    assert "Conflict: 2 by [-1,2], and -2 by [-1,-2]." in calculi.to_deriv(
        calculi.run(formula, decide="1", conflict_pair=True)
    )
    assert codes(exercise(formula, "conflict_pair = true"), lines) == []
    assert codes(exercise(formula, ""), lines) == ["already-assigned"]
    assert codes(exercise(formula, "conflict_pair = true"), lines.replace("by [-1,-2]", "by [-1,2]"))


def test_emptying_the_trail():
    task = exercise("<[3], [-1,2], [-1,-2]>", "restart = true", "generic-cdcl")
    start = "INF 3; DEC 1; INF 2; LEARN [-1]"
    assert codes(task, f"{start}; BACK :: (); INF 3; INF -1; SAT") == []
    assert codes(task, f"{start}; BACK to 0; INF -1; SAT") == ["policy-restart"]
    with pytest.raises(InputError, match="cannot empty its trail"):
        exercise("<[1]>", "restart = true")


def test_vsids_shows_its_scores():
    formula = "<[-1,2], [-1,-2], [1,3,4], [1,-3,4], [3,-4]>"
    notes = calculi.to_deriv(calculi.run(formula, "cdcl", heuristic="vsids", halve_every=1))
    assert "Decide 1  # VSIDS scores: 1 4, 2 2, 3 3, 4 3." in notes
    assert "Decide 3  # VSIDS scores: 3 1.5, 4 1.5." in notes


def test_the_run_of_graz():
    assert steps(calculi.run(GRAZ, preset="graz")) == (
        "DEC -a; INF c; INF b; INF -d; LEARN [a]; BACK :: (); INF a; INF -b; INF -c; INF -e; UNSAT"
    )


@pytest.mark.parametrize("calculus", ["generic-cdcl", "cdcl", "weidenbach-cdcl", "abstract-dpll"])
@pytest.mark.parametrize(
    "policy",
    [
        'learn = "1uip"\nfarthest_jump = true\nstates = true\nunit_first = true',
        'order = "vsids"\nhalve_every = 2\nunits = "oldest"\nrestart = true\nlearn = "1uip"',
        'order = "smallest"\nsign = "negative"\nunits = "smallest"\ntotal = true',
    ],
)
def test_the_model_answer_keeps_the_policy_in_every_variant(calculus, policy):
    rng = random.Random(policy)
    for number in range(12):
        task = exercise(formula_of(random_clauses(rng, 6, 14), 6), policy, calculus)
        for each in task, variant(task, str(number)):
            assert mark(each, model_answer(each)).score == 1, write_exercise(each)


HANDBOOK = "<[1,31,-2], [1,-3], [2,3,4], [-4,-5], [21,-4,-6], [5,6]>"
TO_CONFLICT = (
    "Decide -21; Decide -31; Decide -1; Propagate -2; Propagate -3; Propagate 4; Propagate -5; Propagate "
    "-6; Conflict [5,6]; Explain [-4,5,21]; Explain [-4,21]"
)


@pytest.mark.parametrize(
    ("policy", "rest", "expected"),
    [
        ('learn = "1uip"', "Learn; Backjump to 2", []),
        ('learn = "1uip"', "Backjump", ["policy-learn"]),
        ('learn = "last-uip"', "Learn; Backjump", ["policy-learn"]),
        ("farthest_jump = true", "Learn; Backjump to 2", ["policy-jump"]),
    ],
)
def test_policies_on_the_analysis(policy, rest, expected):
    assert codes(exercise(HANDBOOK, policy, "cdcl"), f"{TO_CONFLICT}; {rest}") == expected


def test_a_scheme_that_the_rules_cannot_reach_is_warned_of():
    task = exercise(HANDBOOK, 'learn = "last-uip"\ndecisions = [-21, -31, -1]', "weidenbach-cdcl")
    assert "no solution under the policy" in audit(task)[0]
