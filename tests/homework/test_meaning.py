"""Exercises that ask for a formula or a verdict, and the lists that a conflict can be asked for."""

import random

import pytest

from calculi import InputError
from calculi.homework import Goal, audit, generate, mark, model_answer, read_exercise, variant, write_exercise
from calculi.homework.formulas import assignments
from render.homework.pages import statement_html
from render.homework.typesetting import write
from tests.systems.test_tableau import random_formula

RAIN = 'kind = "formula"\ntext = "If r and not u, then w."\nformula = "(r & -u) -> w"\n'
ONE = (
    'kind = "formula"\ntext = "At most one of a, b, c."\nformula = "-(a&b) & -(a&c) & -(b&c)"\nshape = '
    '"cnf"\n'
)
VERDICT = (
    'kind = "verdict"\nformula = "p | q"\nother = "q -> p"\nask = ["satisfiable", "valid", "entails"]\n'
    "points = 3\n"
)
MODELS = 'kind = "verdict"\nformula = "(p | q) & -(p & q) | (p & q & r)"\nask = ["models"]\npoints = 5\n'
CONFLICT = """kind = "conflict"
formula = "<[-1,2], [-2,3], [-2,4], [-3,-4,5], [-3,-5], [-1,6]>"
ask = ["edges", "resolvents", "learned"]
points = 3
[policy]
decisions = [1]
"""
EDGES = "1 -> 2, 2 -> 3, 2 -> 4, 3 -> 5, 4 -> 5, 3 -> conflict, 5 -> conflict"


@pytest.mark.parametrize(
    ("exercise", "answer", "score"),
    [
        (RAIN, "r -> (u | w)", 1),
        (
            RAIN,
            "Name: A. Student\n\nr: it rains\nu: I have an umbrella\n\nAnswer: $(r \\wedge \\neg u) \\to w$",
            1,
        ),
        (RAIN, "The sentence is an implication, so the formula is (r ∧ ¬u) → w.", 1),
        (RAIN, "(r & -u) -> w\n≡ -(r & -u) | w\n≡ -r | u | w", 1),
        (RAIN, "w -> (r & -u)", 0),
        (RAIN, "x", 0),
        (ONE, "{{-a,-b}, {-a,-c}, {-b,-c}}", 1),
        (ONE, "¬a ∨ ¬b\n¬a ∨ ¬c\n¬b ∨ ¬c", 1),
        (ONE, "-a | seen1\n-seen1 | -b\n-seen1 | seen2\n-b | seen2\n-seen2 | -c", 1),
        (ONE, "-a | s\n-s | -b\n-s | -c", 0),
        (ONE, "(-a | s) & (-b | s) & (-c | s) & -s", 0),
        (ONE, "-(a&b) & -(a&c) & -(b&c)", 0.5),
        (ONE + "own_atoms = false", "(-a|s) & (-s|-b) & (-s|-c) & (-b|-c)", 0),
        (VERDICT, "satisfiable: yes, p=1, q=0\nvalid: no, p=0, q=0\nentails: no, p=0, q=1", 3),
        (VERDICT, "a) Yes: {p}\nb) No, take p = q = false.\nc) no; (p,q) = (0,1)", 3),
        (
            VERDICT,
            "F is satisfiable, a model is p=1.\nF is not valid. Countermodel: ¬p, ¬q\nF ⊭ G, countermodel 01",
            3,
        ),
        (VERDICT, "satisfiable: yes\nvalid: no\nentails: no", 1.5),
        (VERDICT, "satisfiable: yes, p=0, q=0\nvalid: yes\nentails: no, p=0", 1),
        (MODELS, "models: p=0, q=1; p=1, q=0; p=1, q=1, r=1", 5),
        (MODELS, "p q r\n0 1 0\n0 1 1\n1 0 0\n1 0 1\n1 1 1", 5),
        (MODELS, "{q}, {q,r}, {p}, {p,r}, {p,q,r}", 5),
        (MODELS, "(0,1,0), (0,1,1), (1,0,0), (1,0,1)", 4),
        (MODELS, "000 001 010 011 100 101 110 111", 2),
        (MODELS, "models: none", 0),
        (CONFLICT, f"edges: {EDGES}\nresolvents: [-3,-4], [-2,-3], [-2]\nlearned clause: [-2]", 3),
        (
            CONFLICT,
            "a) 1 → 2 → 3\n2 → 4\n3, 4 → 5\n3 → -5\n1 → 6\nb) [-3,-5] with [-3,-4,5] gives [-3,-4]\n"
            "[-2,-4]\n[-2]\nc) [-2]",
            3,
        ),
        (CONFLICT, f"edges: {EDGES[8:]}\nresolvents: [-3,-4], [-2]\nlearned clause: [-2]", 1),
        (
            CONFLICT,
            f"edges: {EDGES}, 1 -> 3\nresolvents: [-3,-4], [-2,-3], [-2], [-1]\nlearned clause: [-2]",
            1,
        ),
    ],
)
def test_scores(exercise, answer, score):
    marked = mark(read_exercise(exercise), answer)
    assert marked.score == score, marked.report.errors
    assert score < marked.exercise.points or not marked.review


def test_feedback_is_a_counterexample():
    (fault,) = mark(read_exercise(RAIN), "r -> w").report.errors
    assert fault.message == "Take r=1, u=1, w=0. Then your formula is false, and it should be true."
    (fault,) = mark(
        read_exercise(VERDICT), "satisfiable: yes, p=1\nvalid: no, p=0, q=0\nentails: yes"
    ).report.errors
    assert "under p=0, q=1, F is true and G is false" in fault.message


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        (RAIN, "r -> w\nMaybe (r & -u) -> w"),
        (RAIN, "w -> r\n(r & -u) -> w"),
        (RAIN, "r | | w"),
        (VERDICT, "valid: yes\nvalid: no, p=0, q=0"),
    ],
)
def test_several_answers_go_to_a_person(exercise, answer):
    assert mark(read_exercise(exercise), answer).review


def test_own_atoms_are_projected_away():
    rng, seen = random.Random(0), set()
    for _ in range(150):
        answer, solution = random_formula(rng), random_formula(rng, 2)
        if set(solution.atoms()) <= {"p", "q"} and answer.atoms():
            task = read_exercise(f'kind = "formula"\ntext = "x"\nformula = "{solution}"\natoms = ["p", "q"]')
            rows = ({atom for atom, value in row.items() if value} for row in assignments(["p", "q"]))
            is_right = all(
                (answer.holds(row) or answer.holds(row | {"r"})) == solution.holds(row) for row in rows
            )
            assert (mark(task, str(answer)).score == 1) == is_right or answer.atoms() == ["r"]
            seen.add(is_right)
    assert seen == {True, False}


@pytest.mark.parametrize("kind", ["formula", "verdict"])
def test_generated_exercises_and_their_variants(kind):
    for seed in range(8):
        task = generate(Goal(kind=kind, atoms=2 + seed % 3), seed)
        assert audit(task) == []
        for each in task, variant(task, "a"), variant(task, "b"):
            assert read_exercise(write_exercise(each)) == each
            assert mark(each, model_answer(each)).score == 10
    assert len({variant(task, str(number)).formula for number in range(8)}) > 3


@pytest.mark.parametrize("exercise", [RAIN, ONE, VERDICT, MODELS, CONFLICT])
def test_sheets_and_solutions(exercise):
    task = read_exercise(exercise)
    assert mark(task, model_answer(task)).score == task.points
    assert write(task, "pdf", solved=True)[0].startswith(b"%PDF")


def test_the_solution_is_not_on_the_sheet():
    task = read_exercise(RAIN)
    assert "-u" not in statement_html(task)
    assert b"\\lnot u" not in write(task, "tex")[0] and b"\\lnot u" in write(task, "tex", solved=True)[0]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (RAIN + 'shape = "cnff"', 4, "did you mean cnf"),
        (RAIN + 'variants = "1"', 4, "only a formula with table"),
        ('kind = "formula"\nformula = "p"', 1, "needs the key text"),
        ('kind = "verdict"\nformula = "p"\nask = ["entails"]', 1, "the key other"),
        ('kind = "verdict"\nformula = "p"\nask = ["uips"]', 3, "is unknown"),
        ('kind = "verdict"\nformula = "p"\nother = "p &"', 3, "other"),
        ('formula = "p"\nshape = "cnf"', 2, "only for kind"),
    ],
)
def test_bad_exercises(text, line, cause):
    with pytest.raises(InputError, match=cause) as error:
        read_exercise(text)
    assert error.value.line == line
