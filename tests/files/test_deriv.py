import pytest

import calculi
from tests.support.formulas import deriv, lines

F = "<[-1,2], [-2,3], [-2,-3]>"
UP_TO_CONFLICT = ["DECIDE 1", "UNIT 2", "UNIT 3"]


@pytest.mark.parametrize(
    ("calculus", "formula", "written", "read"),
    [
        ("dpll-cdbl", F, "decide 1; Unit 2 BY {¬1, 2}  # why not", "DECIDE 1; UNIT 2 by [-1,2]"),
        ("dpll-cdbl", F, r"DECIDE F :: (\dot{1}); UNIT :: (1*, 2) => ⟨[3], [3̅]⟩", "DECIDE 1; UNIT 2"),
        ("dpll-cdbl", F, "DECIDE => <[2], [-2,3], [-2,-3]>", "DECIDE 1"),
        (
            "dpll-nb",
            "<[F,G], [-G]>",
            "UNIT F :: (-G); UNIT F :: (-G, F); SAT F :: SAT",
            "UNIT -G; UNIT F; SAT",
        ),
        ("dpll-nb", "<[by,to], [-to]>", "UNIT -to; UNIT by by [by,to]", "UNIT -to; UNIT by by [by,to]"),
        (
            "dpll-nb",
            "<[1], [1,2], [3,-3]>",
            "SUBS <[1], [3,-3]> :: (); TAUT => <[1]>",
            "SUBS [1,2]; TAUT [3,-3]",
        ),
        ("dpll", "{[P], [-P Q]}", "Res => {[Q]}; mon => ∅", "Res P; Mon Q"),
        ("dpll", "{[P Q], [-P R]}", "Split => {[Q]} | {[R]}; case ¬P: Mon Q", "Split P; case -P:; Mon Q"),
        (
            "semantic-tree",
            "<[1]>",
            "SPLIT F :: (1*) | F :: (-1*); case -1; CONFLICT",
            "SPLIT 1; case -1:; CONF",
        ),
        (
            "generic-cdcl",
            F,
            r"LEARN F, [-2] :: (); DEC 1; INF 2; BACK (1*); BACK F :: (); REMOVE F \ {[-2]} :: ()",
            "LEARN [-2]; DEC 1; INF 2; BACK :: (1*); BACK :: (); REMOVE [-2]",
        ),
    ],
)
def test_forms_of_a_step(calculus, formula, written, read):
    derivation = calculi.load(deriv(calculus, formula, *written.split("; ")))
    assert lines(derivation) == read.split("; ")
    assert calculi.load(calculi.to_deriv(derivation, claims=True)) == derivation
    assert calculi.load(calculi.to_json(derivation)) == derivation


@pytest.mark.parametrize(
    "line",
    ["CDBL [-2] to 0", "CDBL [-2] :: (-2)", "CDBL F, [-2] :: (-2)", "CDBL F :: (-2)", "CDBL [¬2] to level 0"],
)
def test_forms_of_cdbl(line):
    assert lines(calculi.load(deriv("dpll-cdbl", F, *UP_TO_CONFLICT, line)))[-1] == "CDBL [-2] to 0"


def test_claimed_clauses_come_in_any_order_but_copies_count():
    formula = "<[-1,2], [-1,2], [3,4]>"
    assert calculi.check(deriv("dpll-nb", formula, "DECIDE 1 => <[4,3], [2], [2]>")).status == "incomplete"
    assert (
        "holds [2] 2 times"
        in calculi.check(deriv("dpll-nb", formula, "DECIDE 1 => <[2], [3,4]>")).errors[0].message
    )


def test_branches_come_in_any_order_and_can_be_taken_up_again():
    steps = "SPLIT 1; case -1:; SPLIT 2; case 2:; CONF; case 1:; CONF; case -1:; case -2:; CONF"
    report = calculi.check(deriv("semantic-tree", "<[-1], [1,2], [1,-2]>", *steps.split("; ")))
    assert (report.status, report.verdict) == ("correct", "UNSAT")


def test_an_axiom_needs_no_case_line():
    assert calculi.check(deriv("dpll", "{[P], [-P]}", "Split P")).verdict == "UNSAT"
    assert calculi.check(deriv("dpll", "{[P -P]}")).verdict == "SAT"


def test_an_unfinished_tree_names_what_is_open():
    found = calculi.check(deriv("semantic-tree", "<[-1], [1,2]>", "SPLIT 1", "case 1:", "CONF")).to_json()
    assert (found["status"], found["errors"], found["applicable"]) == ("incomplete", [], ["case -1"])
    assert "(-1)" in found["open"]


def test_a_formula_may_take_several_lines():
    run = calculi.load("calculus: dpll-nb\nformula: <[1,2],  # first\n\n   [-1]>\nUNIT -1\n")
    assert (str(run.formula), len(run)) == ("<[1,2], [-1]>", 1)


def test_trails_may_be_written_newest_first():
    text = deriv("dpll-nb", F, "trail: newest first", "DECIDE :: (1*)", "UNIT :: (2, 1*)")
    assert lines(calculi.load(text)) == ["DECIDE 1", "UNIT 2"]


def test_declared_atoms_survive_writing():
    run = calculi.run("p cnf 3 1\n2 0\n")
    assert (
        calculi.load(calculi.to_deriv(run)).model
        == calculi.load(calculi.to_json(run)).model
        == ["-1", "2", "-3"]
    )


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        (deriv("dpll-nb", F, "  UNITXYZ 2"), 3, 3, "did you mean UNIT?"),
        (deriv("dpll-nb", F, "no idea"), 3, 1, "'no' is not a rule"),
        (deriv("dpll-nb", F, "UNIT"), 3, 5, "UNIT needs a literal"),
        (deriv("dpll-nb", F, "DECIDE 1 to 2"), 3, 10, "DECIDE takes no 'to'"),
        (deriv("dpll-nb", F, "SUBS [1,2"), 3, 6, "column 6 is not closed"),
        (deriv("dpll-nb", F, "DECIDE 1", "formula: <>"), 4, 1, "belongs above the first step"),
        (deriv("dpll-xy", F), 1, 11, "there is no calculus 'dpll-xy'"),
        (deriv("dpll", "<[1,2], [3"), 2, 18, "not closed"),
        (deriv("dpll", F, "version: 2"), 3, 10, "a newer sat-calculi"),
        ("<[1,2]>", 1, 1, "a derivation starts with"),
    ],
)
def test_unreadable_files_get_place_and_cause(text, line, column, cause):
    report = calculi.check(text)
    assert (report.status, report.errors[0].line, report.errors[0].column) == ("unreadable", line, column)
    assert cause in report.errors[0].message
