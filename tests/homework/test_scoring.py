"""What holds for the score in every calculus."""

import random
from dataclasses import replace

import pytest

import calculi
from calculi.homework import Exercise, mark, model_answer, read_exercise
from calculi.homework.hints import next_step
from calculi.homework.sample import sample
from calculi.homework.statement import statement
from calculi.interpreting.verdicts import true_verdict
from calculi.kernel.roles import Role
from calculi.search.catalog import BUILT_IN, find_calculus

ATOMS = [("1", "2", "3", "4"), ("p", "q", "r", "s"), ("A", "B", "C", "D"), ("x1", "x2", "x3", "x4")]
REMARKS = [
    "Name: Kim Example",
    "Exercise 3",
    "## My solution",
    "I hope this is right.",
    "This took me 2 hours, sorry!",
    "(see the lecture notes, page 4)",
    "Now it gets interesting",
    "-----",
    "A remark: nothing special happens here.",
    "Tutorial group 2, Tuesday",
]


def random_exercise(name, rng):
    calculus = find_calculus(name)
    atoms = rng.choice(ATOMS[calculus.on_formulas :])

    def tree(size):
        if not size:
            return "-" * rng.randrange(2) + rng.choice(atoms[:3])
        left = rng.randrange(size)
        sign, connective = "-" * (rng.random() < 0.4), rng.choice(["&", "|", "->"])
        return f"{sign}({tree(left)} {connective} {tree(size - 1 - left)})"

    for _ in range(300):
        clauses = [
            ",".join("-" * rng.randrange(2) + atom for atom in rng.sample(atoms, rng.choice((1, 2, 2, 2, 3))))
            for _ in range(6)
        ]
        try:
            formula = calculus.read(tree(3) if calculus.on_formulas else f"<[{'], ['.join(clauses)}]>")
            exercise = Exercise(calculus=name, formula=formula, points=10)
            # A local search for a model that does not exist takes long to give up.
            is_futile = calculus.rule_for(Role.FLIPS) and true_verdict(formula) == "UNSAT"
            if not is_futile and 1 < len(steps_of(exercise)) < 25:
                return exercise
        except calculi.InputError:
            continue
    raise AssertionError(f"no exercise of a fitting length in {name}")


def steps_of(exercise):
    return model_answer(exercise).splitlines()[2:]


def own_way(exercise, rng):
    """A complete derivation whose first steps are taken at random."""
    derivation = exercise.start()
    while not derivation.complete and len(derivation) < 60:
        steps = [s for s, _ in zip(derivation.applicable(), range(20), strict=False) if s.rule not in IDLE]
        step = rng.choice(steps) if steps and len(derivation) < 4 else next_step(derivation)
        if step is None:
            break
        derivation.apply(step)
    return [line.partition("#")[0] for line in calculi.to_deriv(derivation).splitlines()[2:]]


IDLE = "BACK", "Restart"


def score(exercise, lines):
    return mark(exercise, "\n".join(lines)).score


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_remark_never_changes_a_score(name):
    rng = random.Random(name)
    for _ in range(4):
        exercise = random_exercise(name, rng)
        whole = steps_of(exercise)
        gap = rng.randrange(len(whole))
        for lines in whole, whole[: gap + 1], whole[:gap] + whole[gap + 1 :]:
            with_remarks = lines.copy()
            for remark in rng.sample(REMARKS, 4):
                with_remarks.insert(rng.randint(0, len(with_remarks)), remark)
            assert score(exercise, with_remarks) == score(exercise, lines), with_remarks
        assert score(exercise, whole) == 10


@pytest.mark.parametrize("name", BUILT_IN)
def test_one_more_step_never_lowers_the_score(name):
    rng = random.Random(name)
    for _ in range(3):
        exercise = random_exercise(name, rng)
        for lines in steps_of(exercise), own_way(exercise, rng)[:14]:
            scores = [score(exercise, lines[:count]) for count in range(len(lines) + 1)]
            assert scores == sorted(scores) and scores[0] == 0 < scores[-1], lines


@pytest.mark.parametrize("name", BUILT_IN)
def test_no_false_claim_gets_full_marks(name):
    rng = random.Random(name)
    for _ in range(4):
        exercise = random_exercise(name, rng)
        lines, formula = steps_of(exercise), exercise.formula
        wrong, right = ("unsatisfiable", "satisfiable")[:: 1 if true_verdict(formula) == "SAT" else -1]
        claims = [f"So F is {wrong}.", f"Hence the formula is not {right}, and we are done."]
        assignments = ([a if row >> a & 1 else -a for a in formula.atoms] for row in range(0, 32, 2))
        for false in [each for each in assignments if formula.unsatisfied(each) is not None][:1]:
            values = ", ".join(f"{formula.names.atom(x)} = {'true' if x > 0 else 'false'}" for x in false)
            claims += [f"Model: {values}", f"A model of F is {values}."]
        assert score(exercise, [*lines, f"So F is {right}."]) == 10
        for claim in claims:
            assert score(exercise, [*lines, claim]) < 10, (lines, claim)


@pytest.mark.parametrize("name", BUILT_IN)
def test_the_sheets_sample_is_right_and_earns_nothing(name):
    rng = random.Random(name)
    for _ in range(3):
        exercise = random_exercise(name, rng)
        shown = sample(exercise)
        assert not set(shown.derivation.names.all_signed(shown.derivation.formula.atoms)) & set(
            exercise.formula.names.all_signed(exercise.formula.atoms)
        )
        form = statement(exercise).form
        assert score(replace(exercise, formula=shown.derivation.formula), form) == 10
        # Bits, rows and nodes name no atoms, and so may happen to fit.
        assert score(exercise, form) == 0 or name in ("truth-table", "obdd", "fraig") or "Start 000" in form


NB = read_exercise(
    'calculus = "dpll-nb"\nformula = "<[1,2],[-1,3],[-1,-3],[-2,3,4],[-2,-4],[1,-3]>"\npoints = 7\n'
    '[policy]\nunit_first = true\npure = false\norder = "smallest"\nsign = "positive"'
)
RUN = "DECIDE 1; UNIT 3; NB; UNIT 2; UNIT -3; UNIT 4; UNSAT"


@pytest.mark.parametrize(
    ("old", "new", "points"),
    [
        ("NB", "BACKTRACK", 7),
        ("NB", "DECIDE -1", 5.5),
        ("; UNSAT", "", 6),
        ("UNIT 2", "UNIT -2", 5.5),
        ("UNIT 2", "UNIT 2 by [-1,3]", 6),
        ("NB; UNIT 2; UNIT -3; UNIT 4; ", "", 2),
    ],
)
def test_what_one_slip_costs(old, new, points):
    result = mark(NB, RUN.replace(old, new).replace("; ", "\n"))
    assert result.score == points
    assert sum(cost.share for cost in result.costs) * 7 == pytest.approx(7 - points)


def test_dodging_a_prescribed_conflict_earns_next_to_nothing():
    exercise = read_exercise(
        'formula = "<[-1,2],[-3,4],[-2,-4,5],[-4,-5],[3,6],[-6,-2,5],[1,5]>"\npoints = 10\n'
        "[policy]\npure = false\ndecisions = [1, 3]"
    )
    assert score(exercise, ["DECIDE 1", "UNIT 2", "DECIDE -3", "UNIT 6", "UNIT 5", "UNIT -4", "SAT"]) <= 2


@pytest.mark.parametrize(
    ("calculus", "formula", "answer"),
    [
        ("tseitin", "-(p <-> q) -> r", "Root x"),
        ("cnf", "-(p -> q) | -(r | s)", "(p | -r) & (p | -s) & (-q | -r) & (-q | -s)"),
        ("cnf", "-(p -> q) | -(r | s)", "Distribution p | q"),
        ("truth-table", "p | q", "T T T; T F T; F T T; F F T"),
        ("resolution", "<[p,q], [-p,q], [p,-q], [-p,-q]>", "Resolve []"),
    ],
)
def test_guesses_earn_nothing(calculus, formula, answer):
    exercise = read_exercise(f'calculus = "{calculus}"\nformula = "{formula}"')
    assert score(exercise, answer.split("; ")) == 0


def test_a_policy_restores_one_rewrite_a_line():
    head, answer = (
        'calculus = "nnf"\nformula = "-(p & -q) | -(r | s)"\n',
        "(-p | --q) | (-r & -s)\n-p | q | (-r & -s)",
    )
    assert mark(read_exercise(head), answer).status == "correct"
    strict = mark(read_exercise(head + "[policy]\none_rewrite = true"), answer)
    assert [(fault.line, fault.code) for fault in strict.report.errors] == [(1, "policy-one-rewrite")]


def test_the_steps_of_a_mistake_are_judged_strictly():
    for calculus, formula, steps, number in [
        ("nnf", "-(p & -q)", "DeMorgan -p | q", 1),
        ("dpll-cdbl", "<[-1,2], [-1,-2]>", "DECIDE 1\\nUNIT 2\\nCDBL [-1]\\nUNIT -1", 4),
    ]:
        exercise = read_exercise(
            f'kind = "mistake"\ncalculus = "{calculus}"\nformula = "{formula}"\nsteps = "{steps}"'
        )
        assert model_answer(exercise).startswith(f"wrong step: {number}\n")


@pytest.mark.parametrize(
    ("answer", "points", "reason"),
    [
        (RUN.replace("UNIT 2", "UNIT 2 ⊕ 3; UNIT 2"), 7, "line 4 is not understood"),
        ("Wir raten die Eins, und dann geht es so weiter wie in der Vorlesung. " * 3, 0, "scores very low"),
        ("We decide 1, and so 4 is propagated.", 0, "own form"),
    ],
)
def test_doubt_goes_to_a_person(answer, points, reason):
    found = mark(NB, answer.replace("; ", "\n")).to_json()
    assert found["score"] == points and reason in found["review"][0]


def test_a_plain_slip_needs_no_review():
    assert mark(NB, RUN.replace("UNIT 2", "UNIT -2").replace("; ", "\n")).to_json()["review"] == []
