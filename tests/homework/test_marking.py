import pytest

import calculi
from calculi.homework import audit, hint, mark, model_answer, read_exercise

FAR = "<[-1,2], [-2,3], [-4,5], [-5,6], [-7,8], [-8,9], [-3,-8,-9]>"
CONFLICT = "DECIDE 1; UNIT 2; UNIT 3; DECIDE 4; UNIT 5; UNIT 6; DECIDE 7; UNIT 8; UNIT 9; "
END = "; UNIT -7; DECIDE -4; DECIDE -5; SAT"
UNSAT = "<[2,-3], [2,3], [-1,-2], [1,-3], [1,-2,3]>"
TWO = "<[-1,8], [-2,-4,-5], [-3,-9], [-2,-7,9], [4,7], [-6,7], [-4,5,6], [5,6,9]>"


def exercise(policy="", calculus="dpll-cdbl", formula=FAR, top=""):
    return read_exercise(
        f'calculus = "{calculus}"\nformula = "{formula}"\npoints = 10\n{top}\n[policy]\n{policy}'
    )


def marked(task, steps):
    return mark(task, steps.replace("; ", "\n"))


def codes(result):
    return [(fault.line, fault.code) for fault in result.report.errors]


@pytest.mark.parametrize(
    ("policy", "steps", "expected"),
    [
        ("unit_first = true", "DECIDE 1; DECIDE 4", [(2, "policy-unit-first")]),
        ("pure = false", "PURE -1", [(1, "policy-pure")]),
        ('rules = ["unit", "decide", "sat"]', "PURE -1", [(1, "policy-rule")]),
        ('order = "smallest"', "DECIDE -1; DECIDE 4", [(2, "policy-order")]),
        ("order = [7, 4]", "DECIDE -7; DECIDE 1", [(2, "policy-order")]),
        ('order = "most-frequent"', "DECIDE 8; DECIDE 1", [(2, "policy-order")]),
        ('sign = "negative"', "DECIDE -4; DECIDE 1", [(2, "policy-sign")]),
        ("decisions = [1, -4]", "DECIDE 1; PURE 6; DECIDE 7", [(2, "policy-pure"), (3, "policy-decision")]),
        ('learn = "1uip"', CONFLICT + "CDBL [-3,-7]", [(10, "last-uip-for-first")]),
        ('learn = "last-uip"', CONFLICT + "CDBL [-3,-8]", [(10, "policy-learn")]),
        ('learn = "decision"', CONFLICT + "CDBL [-3,-7]", [(10, "policy-learn")]),
        ("farthest_jump = true", CONFLICT + "CDBL [-3,-8] to 2", [(10, "policy-jump")]),
        ("max_steps = 2", "DECIDE 1; UNIT 2; UNIT 3; DECIDE 4", [(3, "policy-step-limit")]),
        ("states = true", "DECIDE 1 :: (1*); UNIT 2", [(2, "policy-state-missing")]),
    ],
)
def test_a_policy_objects_to_legal_steps(policy, steps, expected):
    assert marked(exercise(), steps).status == "incomplete"
    result = marked(exercise(policy), steps)
    assert (result.status, codes(result)) == ("wrong", expected)
    assert "is legal, but not what this exercise asks" in result.report.errors[0].message


@pytest.mark.parametrize("clause", ["[-3,-8]", "[-2,-8]", "[-1,-8]"])
def test_every_clause_of_the_scheme_counts(clause):
    result = marked(
        exercise('learn = "1uip"\npure = false\nunit_first = true'), CONFLICT + f"CDBL {clause}" + END
    )
    assert (result.status, result.score) == ("correct", 10)


def test_the_scheme_holds_for_any_conflict_clause_and_any_reasons():
    steps = "DECIDE 1; UNIT 8; DECIDE 2; DECIDE 3; UNIT -9; UNIT -7; UNIT 4; UNIT -6; UNIT -5; CDBL "
    task = exercise('learn = "1uip"', formula=TWO)
    assert [marked(task, steps + c).status for c in ("[-2,7]", "[-2,9]", "[-2,-3]")] == ["incomplete"] * 2 + [
        "wrong"
    ]
    task = exercise('learn = "1uip"', formula="<[-1,-3,4], [-2,-3,4], [-3,-4]>")
    for clause in ("[-1,-3]", "[-2,-3]"):
        assert marked(task, f"DECIDE 1; DECIDE 2; DECIDE 3; UNIT 4; CDBL {clause}").status == "incomplete"


def test_level_zero_stays_unless_the_policy_lets_it_go():
    formula, steps = (
        "<[1,2], [2,-3], [-2,-3,4], [-1,3], [-4]>",
        "UNIT -4; DECIDE 1; UNIT 3; UNIT 2; CDBL [-3]",
    )
    assert marked(exercise('learn = "1uip"', formula=formula), steps).status == "wrong"
    assert (
        marked(exercise('learn = "1uip"\ndrop_level_zero = true', formula=formula), steps).status
        == "incomplete"
    )


@pytest.mark.parametrize(
    "steps",
    [
        "LEARN []; UNSAT",
        "INP <[]>; UNSAT",
        "INF 1; INF -2; INF 3; UNSAT",
        "LEARN [1]; LEARN [-1]; INF 1; UNSAT",
    ],
)
def test_generic_cdcl_cannot_be_won_by_an_oracle(steps):
    result = marked(exercise(calculus="generic-cdcl", formula=UNSAT), steps)
    assert (result.status, codes(result)[0]) == ("wrong", (1, "policy-oracle"))
    assert result.score < 4
    assert marked(exercise("oracle = true", "generic-cdcl", UNSAT), steps).score == 10


@pytest.mark.parametrize("middle", ["LEARN [-1]; BACK to 0", "BACK to 0; LEARN [-1]"])
def test_honest_generic_cdcl_gets_full_marks(middle):
    steps = f"DEC 1; INF -2; INF 3; {middle}; INF -1; INF -3; INF 2; UNSAT"
    assert marked(exercise('learn = "last-uip"', "generic-cdcl", UNSAT), steps).score == 10


@pytest.mark.parametrize(
    "file",
    ["formula: <[1]>\nUNIT 1\nSAT", "calculus: dpll-nb\nPURE -1", calculi.to_json(calculi.run("<[1]>"))],
)
def test_another_problem_earns_nothing(file):
    result = mark(exercise(), file)
    assert (result.status, result.score, result.report.errors[0].code) == ("wrong", 0, "other-problem")


def test_the_score_follows_the_stated_rule():
    task = exercise("decisions = [1, 4, 7]")
    right = CONFLICT + "CDBL [-3,-8]; UNIT -7; PURE -4; PURE -5; SAT"
    step = 10 / 14
    assert marked(task, right).score == 10
    assert marked(task, "s001 working; " + right).name == "s001 working"
    assert marked(task, right.removesuffix("; SAT")).score == round(10 - step, 2)
    assert marked(task, right.replace("UNIT 5", "PURE 5")).score == round(10 - step, 2)
    assert marked(task, "DECIDE 1; UNIT 2").score == round(2 * step, 2)
    assert [marked(task, steps).score for steps in ("", "SAT", "UNSAT")] == [0, 0, 0]
    assert (
        marked(
            exercise("decisions = [1, 4, 7]", top="slip_cost = 2"), right.replace("UNIT 5", "PURE 5")
        ).score
        == 8
    )


def test_padding_earns_nothing():
    task = exercise(calculus="generic-cdcl", formula=UNSAT)
    assert marked(task, "DEC 1; BACK to 0; " * 20).score == 0
    assert marked(task, "DEC 2; BACK to 0; " * 20 + "DEC 1").score == marked(task, "DEC 1").score > 0


@pytest.mark.parametrize(
    ("level", "shown"), [("score", []), ("line", [(1, "hidden")]), ("full", [(1, "not-unit")])]
)
def test_feedback_levels(level, shown):
    found = marked(exercise(top=f'feedback = "{level}"'), "UNIT 2").to_json()
    assert (found["status"], [(e["line"], e["code"]) for e in found["errors"]]) == ("wrong", shown)


@pytest.mark.parametrize("data", [b"\x89PNG\r\n", b"x" * 1_000_001, b"FOO 2", b'{"format": 1}'])
def test_what_cannot_be_read_gets_a_mark_too(data):
    result = mark(exercise(), data)
    assert (result.status, result.score) == ("unreadable", 0)


def test_hints_say_more_at_each_level():
    derivation = calculi.start(FAR)
    derivation.apply("DECIDE 1")
    assert [hint(derivation, level) for level in (1, 2, 3)] == [
        "UNIT applies.",
        "UNIT applies. Look at [-1,2].",
        "UNIT 2. Of [-1,2] only 2 is left.",
    ]
    assert len(derivation) == 1
    assert hint(calculi.start(FAR), 3, exercise("decisions = [-4]").policy).startswith("DECIDE -4")


GIVEN = (
    'kind = "conflict"\nsteps = """\n'
    + "DECIDE 1;UNIT 8;DECIDE 2;DECIDE 3;UNIT -9;UNIT -7;UNIT 4;UNIT -6;UNIT -5".replace(";", "\n")
    + '"""'
)


@pytest.mark.parametrize(
    ("answers", "score", "expected"),
    [
        ("UIPs: -7, -9, 3; learned clause: [-2,7]; backjump level: 2", 10, []),
        ("Name: s001; a) uips = {¬9, 3}; b) Learnt: ¬2 ∨ 9; c) level: 2.", 10, []),
        ("uips: -9, 3; learned: [-2,7]; backjump level: 2", 6.67, ["wrong-uips"]),
        ("uips: 3, -9; learned: [-2,-3]; backjump level: 2", 3.33, ["last-uip-for-first"] * 2),
        (
            "uips: -9, 3; learned: [2,-9]; backjump level: 3",
            3.33,
            ["signs-flipped", "jump-to-conflict-level"],
        ),
        ("uips: -9, 3; learned: [-1,9]; backjump level: 1", 6.67, ["not-a-cut-clause"]),
        ("uips: -9, 3", 3.33, ["unanswered"] * 2),
    ],
)
def test_questions_on_a_conflict(answers, score, expected):
    result = marked(exercise(formula=TWO, top=GIVEN), answers)
    assert (result.score, [code for _, code in codes(result)]) == (score, expected)


def test_a_cut_is_given_by_its_conflict_side():
    task = exercise(
        formula=TWO, top=GIVEN + '\nask = ["cut_clause"]\ncut = [-5]\nconflict_clause = "[5,6,9]"'
    )
    assert model_answer(task) == "cut clause: [-2,-4,6,9]\n"
    assert marked(task, "cut clause: [-2,-4,6]").score == 0


def test_any_order_of_units_counts_when_only_decisions_are_given():
    formula = "<[-1,2], [-1,3], [-2,4], [-3,4], [-4,-2,5], [-5,-2]>"
    task = exercise("decisions = [1]", formula=formula, top='kind = "conflict"\nask = ["uips"]')
    assert [marked(task, f"uips: {uips}").score for uips in ("2, 1", "1", "4, 1")] == [10, 10, 0]


def test_find_the_wrong_step():
    task = exercise(top='kind = "mistake"\nsteps = "DECIDE 1\\nUNIT 2\\nPURE 3\\nDECIDE 4"')
    assert [mark(task, f"wrong step: {number}").score for number in (2, 3)] == [0, 10]
    assert mark(task, "I do not know").status == "unreadable"


@pytest.mark.parametrize(
    ("task", "warning"),
    [
        (exercise("decisions = [1, 2]"), "decision 2 cannot be made: 2 is already propagated"),
        (exercise('rules = ["UNIT", "SAT"]'), "no solution under the policy"),
        (exercise("max_steps = 2"), "and max_steps is 2"),
        (exercise('learn = "1uip"'), "no conflict to analyse"),
        (exercise("decisions = [1]", top='kind = "conflict"'), "no conflict to analyse"),
        (exercise(top='kind = "conflict"\nsteps = "UNIT 2"'), "UNIT 2 does not apply"),
        (exercise(formula=TWO, top=GIVEN + '\nask = ["cut_clause"]\ncut = [-7]'), "leads back"),
        (exercise(top='kind = "mistake"\nsteps = "DECIDE 1"'), "no mistake"),
    ],
)
def test_the_audit_warns(task, warning):
    assert warning in " ".join(audit(task))


def test_a_wrong_sign_costs_once_when_the_next_lines_take_the_right_one():
    task = exercise("decisions = [1, 4, 7]")
    result = marked(
        task, CONFLICT.replace("UNIT 2", "UNIT -2") + "CDBL [-3,-8]; UNIT -7; PURE -4; PURE -5; SAT"
    )
    assert (codes(result), result.score) == ([(2, "wrong-sign")], round(10 - 1.5 * 10 / 14, 2))


def test_a_work_limit_after_a_slip_leaves_the_score_open(monkeypatch):
    def give_up(*_):
        raise calculi.WorkLimitError("it is too hard")

    monkeypatch.setattr("calculi.homework.policy._to_scheme", give_up)
    task = exercise('learn = "1uip"\nsign = "negative"', top='feedback = "score"')
    result = marked(task, CONFLICT + "CDBL [-3,-8]" + END)
    assert (result.status, result.score) == ("undecided", None)
    assert [fault.code for fault in result.shown.errors] == ["work-limit"]


def test_the_audit_compares_variants():
    assert "not equally hard" in " ".join(audit(exercise(formula=TWO, top="variants = 1")))
    assert audit(exercise('order = "smallest"\nsign = "positive"', formula=TWO, top="variants = 1")) == []
