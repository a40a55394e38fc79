"""Wrong steps get their own code, and a message that names the witness."""

import pytest

import calculi
from calculi.solver import cdcl
from calculi.states import linear_resolution
from tests.support.formulas import deriv, satisfies, text

OLD = "<[1,2], [2,-3], [-2,-3,4], [-1,3], [-4]>"
OLD_CONFLICT = "UNIT -4; DECIDE 1; UNIT 3; UNIT 2; "
FAR = "<[-1,2], [-2,3], [-4,5], [-5,6], [-7,8], [-8,9], [-3,-8,-9]>"
FAR_CONFLICT = "DECIDE 1; UNIT 2; UNIT 3; DECIDE 4; UNIT 5; UNIT 6; DECIDE 7; UNIT 8; UNIT 9; "
SETS = "{[Q], [-P Q], [-P -Q], [R]}"

CASES = {
    ("dpll-nb", OLD): [
        ("SUBS [1,2]", "not-subsumed", "no other clause is a subset of [1,2]"),
        ("SUBS [1,3]", "no-such-clause", "[1,3] is not a clause of the formula"),
        ("TAUT [1,2]", "not-a-tautology", "[1,2] holds no literal together with its complement"),
        ("PURE 2", "not-pure", "-2 occurs in [-2,-3,4], which is not yet satisfied"),
        ("UNIT -4; UNIT 2", "not-unit", "[1,2] still has 1 open and [2,-3] still has -3 open"),
        ("UNIT 4", "wrong-sign", "[-4] gives -4"),
        ("UNIT 9", "unknown-atom", "9 does not occur"),
        ("UNIT -4; UNIT -4", "already-assigned", "-4 is already on the trail"),
        ("UNIT -4 by [1,2]", "wrong-reason", "it lacks -4"),
        ("DECIDE 1; UNIT 3 by [3]", "no-such-clause", "what the trail leaves of [-1,3]"),
        ("DECIDE 2; DECIDE 3; DECIDE 1", "not-in-reduct", "every clause with it is satisfied"),
        ("UNIT -4; DECIDE -1; UNIT 2; SAT", "not-satisfied", "[-2,-3,4] is not yet satisfied"),
        ("DECIDE 1; NB", "no-conflict", "[-1,3] still has 3 open"),
        (OLD_CONFLICT + "UNSAT", "decision-left", "the decision 1, so NB applies"),
        (OLD_CONFLICT + "SAT", "empty-clause-is-not-empty-set", "[-2,-3,4] is false"),
        (OLD_CONFLICT + "NB :: (-4, -1*)", "wrong-decision-mark", "-1 is a propagation literal"),
        (OLD_CONFLICT + "NB :: (-4, 1)", "wrong-sign", "-1 stands where the line has 1"),
        (OLD_CONFLICT + "CDBL [-1]", "not-a-rule", "the rules of dpll-nb are SAT, UNSAT, NB"),
        ("UNIT -4; DECIDE 1; UNIT 3; UNIT 2 => <>", "empty-clause-is-not-empty-set", "is <[]>"),
        ("UNIT -4; DECIDE 1 :: (1*, -4)", "wrong-trail", "oldest first"),
        ("UNIT -4 => <[1,2], [2,-3], [-1,3]>", "wrong-reduct", "the line lacks [-2,-3]"),
        ("UNIT F :: (-4, 1)", "one-literal-a-step", "adds -4 and 1"),
        ("UNIT -4; DECIDE -1; UNIT 2; UNIT -3; SAT; DECIDE 4", "already-ended", "already ended in SAT"),
        ("case 1:", "no-such-split", "no split on 1"),
    ],
    ("dpll-nb", "<[1], [-1], [2,3]>"): [
        ("UNIT 1; DECIDE 2", "in-conflict", "[-1] is false, and DECIDE needs a state without a conflict"),
        ("UNIT 1; NB", "no-decision", "UNSAT applies"),
        ("PURE -2", "wrong-sign", "The pure literal is 2"),
    ],
    ("dpll-cdbl", FAR): [
        (FAR_CONFLICT + "CDBL [-3,-4,-8]", "not-derivable", "never brings in -4"),
        (FAR_CONFLICT + "CDBL [-8]", "not-derivable", "1 has no reason"),
        (FAR_CONFLICT + "CDBL [-1,-3,-8]", "not-derivable", "cannot bring in -1"),
        (FAR_CONFLICT + "CDBL [3,-8]", "not-derivable", "3 is true"),
        (FAR_CONFLICT + "CDBL [-3,-8] :: (-8)", "jump-too-far", "3 is unassigned at level 0"),
        (FAR_CONFLICT + "CDBL [-3,-8] to 3", "jump-to-conflict-level", "level 3 keeps 8"),
        (FAR_CONFLICT + "CDBL [-2,-8,-9]", "not-asserting", "8 and 9 share level 3"),
        (FAR_CONFLICT + "CDBL [3,8]", "signs-flipped", "their complements: [-3,-8]"),
        (FAR_CONFLICT + "CDBL [-3,-8] :: (1*, 2, -8)", "wrong-trail", "3 stands where the line has -8"),
        (FAR_CONFLICT + "CDBL [-3,-8] to 2 :: (1*, 2, 3, -8)", "wrong-trail", "4 stands where"),
        (FAR_CONFLICT + "CDBL F :: (1*, 2, 3, -9)", "not-derivable", "the unit [-9] at level 1"),
    ],
    ("generic-cdcl", FAR): [
        ("LEARN [-8]", "not-entailed", "is a model of the formula in which [-8] is false"),
        ("REMOVE [-1,2]", "not-entailed", "the other clauses do not entail it"),
        ("DEC 1; INF 7", "not-equisatisfiable", "with 7 it extends to none"),
        ("DEC 1; INF -2", "wrong-sign", "with -2 it extends to none"),
        ("INF 1; INP <[1]>", "trail-not-empty", "INP needs the empty trail"),
        ("INP <[1], [-1]>", "not-equisatisfiable", "the old formula has the model"),
        ("DEC 1; BACK to 2", "no-such-level", "ends at level 1"),
        ("DEC 1; INF 2; BACK :: (2)", "not-a-prefix", "(2) is not a prefix of the trail (1*, 2)"),
    ],
    ("dpll", SETS): [
        ("Res Q", "sub-first", "Q also occurs in [-P,Q]: apply Sub first, or Prop"),
        ("Split R", "monotone", "-R does not occur: Mon applies"),
        ("Split P", "monotone", "P does not occur: Mon applies"),
        ("Mon Q", "not-pure", "-Q occurs in [-P,-Q]"),
        ("Sub Q; Sub Q", "nothing-subsumed", "Res applies"),
        ("Prop -Q", "wrong-sign", "the unit clause is [Q]"),
        ("Prop -P", "not-unit", "the shortest with -P is [-P,Q]"),
        ("Mon R => {[Q]}", "wrong-clause-set", "the line lacks [-P,Q]"),
        ("Mon => {[Q]}", "no-such-step", "Legal: Mon -P and Mon R"),
        ("Split Q; case -Q:; Mon R", "already-ended", "this branch has already ended in CONFLICT"),
    ],
    ("semantic-tree", OLD): [
        ("SPLIT 1; CONF", "case-expected", "'case 1:' or 'case -1:'"),
        ("SPLIT 1; case 1:; SPLIT 2; case -1:; case 2:", "no-such-split", "no split on 2"),
        ("SPLIT 4; case 4:; CONF; case 4:", "already-ended", "already ended in CONFLICT"),
        ("SPLIT 4; case 4: :: (-4*)", "wrong-sign", "case 4 is wrong"),
        ("SPLIT F :: (1*) | F :: (1*)", "wrong-sign", "no branch is as written"),
    ],
}


@pytest.mark.parametrize(
    ("calculus", "formula", "steps", "code", "words"),
    [(*setting, *case) for setting, cases in CASES.items() for case in cases],
)
def test_the_last_step_is_refused(calculus, formula, steps, code, words):
    *before, last = steps.split("; ")
    report = calculi.check(deriv(calculus, formula, *before, last))
    assert (report.status, report.verdict) == ("wrong", None)
    (fault,) = report.errors
    assert (fault.line, fault.code) == (len(before) + 3, code)
    assert words in fault.message
    assert fault.message.startswith(last.split()[0])
    # Nothing is lost: the derivation stands as it did, and can go on.
    untouched = calculi.load(deriv(calculus, formula, *before))
    assert calculi.finish(report.derivation) == calculi.finish(untouched)


def test_a_countermodel_is_one():
    (fault,) = calculi.check(deriv("generic-cdcl", FAR, "LEARN [-8]")).errors
    clauses = [[-1, 2], [-2, 3], [-4, 5], [-5, 6], [-7, 8], [-8, 9], [-3, -8, -9]]
    assert satisfies(fault.witness["model"], [*clauses, [8]])


def test_after_inp_the_model_still_satisfies_the_input():
    run = calculi.load(deriv("generic-cdcl", "<[-1], [1,2]>", "INP <[1], [q]>", "INF 1", "INF q", "SAT"))
    assert run.model == ["-1", "2"]


def test_a_clause_may_need_a_pivot_twice():
    formula = "<[-1,2], [-2,3], [-2,-3,-4,5], [-2,-3,-4,-5]>"
    steps = "DECIDE 1; UNIT 2; UNIT 3; DECIDE 4; UNIT 5; CDBL [-1,-2,-4] :: (1*, 2, 3, -4)"
    assert calculi.check(deriv("dpll-cdbl", formula, *steps.split("; "))).status == "incomplete"


def test_a_question_past_the_work_limit_is_undecided(monkeypatch):
    holes = [[3 * p + h for h in (1, 2, 3)] for p in range(4)]
    holes += [[-3 * p - h, -3 * q - h] for h in (1, 2, 3) for p in range(4) for q in range(p)]
    file = deriv("generic-cdcl", text(holes), "LEARN []", "UNSAT")
    assert calculi.check(file).status == "correct"
    monkeypatch.setattr(cdcl, "WORK_LIMIT", 3)
    report = calculi.check(file)
    assert (report.status, report.errors[0].line, report.errors[0].code) == ("undecided", 3, "work-limit")
    monkeypatch.setattr(linear_resolution, "SEARCH_LIMIT", 1)
    assert (
        calculi.check(deriv("dpll-cdbl", FAR, *(FAR_CONFLICT + "CDBL [-1,-3,-8]").split("; "))).status
        == "undecided"
    )
