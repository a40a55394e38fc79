import json

import pytest

import calculi
import lecture_examples
import render
from calculi.search.catalog import BUILT_IN
from explorer.web import limits, start
from explorer.web.session import Session
from explorer.web.work import Work
from tests.web.visitor import FORMULA, TO_CONFLICT, Visitor

SPLITTING = "<[1,2], [-1,2], [1,-2], [-1,-2,3], [-3,-1]>"


def clauses(visitor, *classes):
    return [each["data-clause"] for each in visitor.having("clause", *classes)]


@pytest.mark.parametrize("name", BUILT_IN)
def test_every_calculus_is_played_from_its_legal_moves_to_a_correct_file(name):
    formula = "<[1], [-1,2], [-2,3]>" if name == "horn" else "(p -> q) & -(q & -r) & (p | r)"
    visitor = Visitor(formula, name)
    if visitor["moves"]["aria-expanded"] == "false":
        visitor.click("moves")
    visitor.click("offer-1")
    assert len(visitor.lines) == 1
    for button in "auto", "to-end":
        if "disabled" not in visitor[button]:
            visitor.click(button)
    assert visitor.having("notice", "done")
    assert "canvas" in visitor
    assert calculi.check(visitor.deriv).status == "correct"


@pytest.mark.parametrize("example", lecture_examples.all_examples(), ids=lambda example: example.name)
def test_an_example_has_the_lectures_steps_ahead(example):
    work = start.example(example.name)
    assert work.at == 0
    redone = Session(Work.of(Work(work.problem, moves=work.moves, at=len(work.moves)).token()))
    assert redone.derivation == calculi.load(example.text)


def test_running_to_the_end_gives_the_run_of_trace():
    assert Visitor().click("to-end").deriv == calculi.to_deriv(calculi.run(FORMULA))


def test_clauses_are_marked_under_the_trail():
    visitor = Visitor(steps=TO_CONFLICT[:1])
    assert (clauses(visitor, "unit"), clauses(visitor, "satisfied")) == (["[-1,2]"], ["[1,4]"])
    assert clauses(Visitor(steps=TO_CONFLICT), "false") == ["[-5,-6]"]


def test_a_refused_move_is_explained_with_its_witness_and_changes_nothing():
    visitor = Visitor(steps=["DECIDE 1"]).click("clause-2-2", rule="UNIT")
    assert visitor.text() == "UNIT 3 does not apply: no clause is the unit [3]: [¬2,3] still has ¬2 open."
    assert clauses(visitor, "witness") == ["[-2,3]"]
    assert (visitor["step"]["value"], visitor.lines) == ("UNIT 3", ["DECIDE 1"])


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ("", "Type a step first"),
        ("UNIT [", "Column 6"),
        ("UNITXYZ 2", "did you mean UNIT"),
        ("NB", "the rules of"),
    ],
)
def test_a_line_that_is_no_step(step, words):
    visitor = Visitor().type(step)
    assert words in visitor.text()
    assert visitor.lines == []


def test_a_click_needs_a_rule_that_takes_it():
    assert Visitor().click("literal-1").text() == "Pick a rule first."
    assert "Click a clause" in Visitor().click("literal-1", rule="SUBS").text()


def test_the_clicked_clause_is_named_where_it_is_another_reason():
    formula = "<[-1,3], [-2,3], [1], [2], [3,4]>"
    for id, line in ("clause-1-2", "UNIT 3"), ("clause-2-2", "UNIT 3 by [-2,3]"), ("clause-5-1", "UNIT 3"):
        assert Visitor(formula, steps=["UNIT 1", "UNIT 2"]).click(id, rule="UNIT").lines[-1] == line


def test_clicks_on_a_clause_a_level_the_trail_and_two_parents():
    assert Visitor("<[1], [1,2]>").click("clause-2", rule="SUBS").lines == ["SUBS [1,2]"]
    steps = ["DEC 1", "INF 2", "DEC 4"]
    assert Visitor(FORMULA, "generic-cdcl", steps).click("level-1", rule="BACK").lines[-1] == "BACK to 1"
    assert Visitor(FORMULA, "generic-cdcl", steps).click("trail-1", rule="BACK").lines[-1] == "BACK :: (1*)"
    visitor = Visitor(FORMULA, "resolution").click("cell-1-1-1", rule="Resolve")
    assert clauses(visitor, "picked") == ["[-1,2]"]
    assert "no atom has opposite signs" in visitor.click("cell-1-3-1", rule="Resolve").text()
    visitor.click("cell-1-1-1", rule="Resolve").click("cell-1-2-1", rule="Resolve")
    assert visitor.lines == ["Resolve [-1,3] by <[-1,2], [-2,3]>"]


def test_going_back_keeps_the_later_moves_until_another_is_made():
    visitor = Visitor(steps=TO_CONFLICT[:3]).click("go-1")
    assert visitor.lines == ["DECIDE 1"]
    assert not visitor.type("UNIT 2").screen.is_departure
    assert visitor.click("redo").lines == TO_CONFLICT[:3]
    assert visitor.click("undo").type("DECIDE 4").screen.is_departure
    assert "disabled" in visitor["redo"]


def test_branches_are_opened_in_any_order_and_the_graph_follows_the_cursor():
    visitor = Visitor(SPLITTING, "dpll-tree", ["SPLIT 1", "case 1:", "SPLIT 2", "case -1:", "UNIT 2"])
    visitor.click("branch-1").click("view-graph")
    assert [each["data-value"] for each in visitor.elements if each.get("id", "").startswith("trail-")] == [
        "1",
        "2",
    ]
    (figure,) = (each for each in visitor.elements if each.get("role") == "img")
    assert "¬1" not in figure["aria-label"].partition("verdict.")[2].replace("[¬1", "")
    assert calculi.check(visitor.click("to-end").deriv).verdict == "UNSAT"


@pytest.mark.parametrize("name", ["dpll-nb", "dpll-cdbl", "generic-cdcl"])
def test_running_goes_from_conflict_to_conflict(name):
    visitor = Visitor("<[1,2], [-1,2], [1,-2], [-1,-2]>", name).click("to-conflict")
    assert (len(visitor.lines), clauses(visitor, "false")) == (2, ["[-1,-2]"])
    assert "[1,-2]" in clauses(visitor.click("to-conflict"), "false")
    assert calculi.check(visitor.deriv).status == "incomplete"


def test_hints_say_more_each_time():
    visitor = Visitor(steps=["DECIDE 1"])
    assert [visitor.click("hint").text() for _ in range(3)] == [
        "Hint 1 of 3: UNIT applies.",
        "Hint 2 of 3: UNIT applies. Look at [¬1,2].",
        "Hint 3 of 3: UNIT 2. Of [¬1,2] only 2 is left.",
    ]


def test_the_cut_its_clause_and_its_level_follow_the_clicks():
    visitor = Visitor(steps=TO_CONFLICT)
    assert visitor.text("cut-facts") == "Clause [¬5,¬6] Backjump level none (never unit)"
    assert "share level 2" in visitor.click("learn-1").text()
    assert "leads back to the reason side" in visitor.click("node-5").text()
    assert "is a source" in visitor.click("node-4").text()
    assert visitor.click("node-6").text("cut-facts") == "Clause [¬3,¬5] Backjump level 1"
    assert "[¬3,¬5] with [¬3,¬5,6] on 6" in visitor.text("resolution")
    assert (
        "UIP"
        not in visitor.having("figure")[0]["text"].replace("Show UIPs", "")
        + visitor.file("svg").content.decode()
    )
    visitor.click("node-3").click("node-5").click("uips")
    assert visitor.text("cut-facts") == "2UIP clause [¬2,¬4] Backjump level 1 UIPs 5, 4"
    assert visitor.text("resolution").endswith("[¬2,¬5] with [¬2,3] on 3 [¬2,¬4] with [¬4,5] on 5")
    assert visitor.click("node-3").click("learn-1").lines[-1] == "CDBL [-3,-4] to 1"
    assert "cut-facts" not in visitor


def test_another_false_clause_is_analysed():
    visitor = Visitor("<[-1,2], [-1,3], [-2,-3], [-1,-3]>", steps=["DECIDE 1", "UNIT 2", "UNIT 3"])
    assert visitor.click("false-2").click("node-3").text("cut-facts") == "Clause [¬1] Backjump level 0"


def test_where_learning_does_not_jump_the_jump_is_offered_next():
    steps = [step.replace("DECIDE", "DEC").replace("UNIT", "INF") for step in TO_CONFLICT]
    visitor = Visitor(FORMULA, "generic-cdcl", steps).click("node-6").click("learn-1").click("learn-1")
    assert visitor.lines[-2:] == ["LEARN [-3,-5]", "BACK to 1"]


def test_the_shown_figure_is_downloaded_in_every_format():
    visitor = Visitor(steps=TO_CONFLICT).click("node-6")
    same = render.draw(calculi.load(visitor.deriv), "cuts", step=6, cut=["6"], uips=False)
    for format, kind in render.FORMATS.items():
        assert visitor.file(format) == (f"dpll-cdbl-cuts.{format}", kind.media_type, same.to(format))
    assert len(json.loads(visitor.file("json").content)["steps"]) == 6


def test_a_long_run_pauses_and_goes_on(monkeypatch):
    monkeypatch.setattr(limits, "RUN_STEPS", 3)
    visitor = Visitor().click("to-end")
    assert "paused" in visitor.text()
    assert (len(visitor.lines), len(visitor.click("to-end").lines)) == (3, 6)
