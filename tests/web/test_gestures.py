"""Each family's own way to play, and sheets, without a browser."""

import json
import tomllib

import pytest

from calculi import InputError
from calculi.homework import read_sheet
from calculi.homework.goals import TOPICS
from explorer.web.answers import answer
from explorer.web.course import offered
from explorer.web.request import Request
from explorer.web.work import Work
from tests.web.families import CLICKS, SHEET
from tests.web.visitor import Visitor


def clicked(visitor, *ids):
    for id in ids:
        visitor.click(id)
    return visitor


def test_a_wrong_row_is_explained_and_can_be_mended():
    visitor = clicked(Visitor("p -> q", "truth-table"), "cell-0-2-0")
    assert "does not apply" in visitor.text() and visitor.lines == []
    assert visitor.click("cell-0-2-1").lines == ["Row T T T"]


def test_a_law_that_does_not_fit_says_what_it_needs():
    visitor = Visitor("~(p -> q)", "nnf")
    assert "click the main connective" in visitor.click("use-DeMorgan").text()
    assert "DeMorgan does not fit" in clicked(visitor, "part-0", "use-DeMorgan").text()
    assert clicked(visitor, "part-1", "use-Implication").lines == ["Implication -(-p | q)"]
    assert visitor.having("picked") == []


def test_a_law_with_two_forms_offers_both():
    visitor = clicked(Visitor("p <-> q", "nnf"), "part-0", "use-Equivalence", "use-Equivalence-1")
    assert len(visitor.lines) == 1 and visitor.lines[0].startswith("Equivalence")


def test_two_nodes_are_merged_by_clicks():
    visitor = Visitor("q & (p | -p)", "obdd(order=p q)", ["Leaves"])
    assert "does not apply" in clicked(visitor, "node-n1", "use-Skip").text()
    assert clicked(visitor, "node-n2", "node-n3", "use-Merge").lines[-1] == "Merge n2, n3"


def test_bits_are_set_and_then_flipped():
    visitor = clicked(Visitor("<[1], [2], [3]>", "gsat"), "bit-1", "use-Start", "bit-3")
    assert [line.split(" #")[0].strip() for line in visitor.lines] == ["Start 100", "Flip 3"]


@pytest.mark.parametrize("topic", TOPICS)
def test_practice_and_another_like_it(topic):
    visitor = Visitor().send("practice", topic)
    first = Work.of(visitor.work).problem
    second = Work.of(visitor.click("another").work).problem
    assert tomllib.loads(first).get("kind") == tomllib.loads(second).get("kind")


@pytest.mark.parametrize("number", range(1, len(CLICKS) + 1))
def test_each_kind_of_exercise_has_another_like_it(number):
    course = offered([("all", read_sheet(SHEET.read_text("utf-8")))])
    own = answer(Request("open", str(number), answer(Request("exercise", "0"), course).work), course).work
    old, new = (tomllib.loads(Work.of(x).problem) for x in (own, answer(Request("another", work=own)).work))
    assert old.get("kind") == new.get("kind") and old["formula"] != new["formula"]


def test_work_that_no_longer_fits_a_changed_exercise_is_kept_as_text():
    def course(formula):
        return offered([("week", read_sheet(f'[[exercise]]\nformula = "{formula}"'))])

    desk = answer(Request("exercise", "0"), course("<[1], [2]>")).work
    begun = answer(Request("open", "1", desk), course("<[1], [2]>")).work
    kept = json.dumps(answer(Request("type", work=begun, step="UNIT 2")).keep)
    assert b"UNIT 2" in answer(Request("hand_in", work=desk, kept=kept), course("<[1], [-2]>")).content


def test_a_sheet_with_variants_asks_for_the_name_first():
    course = offered([("week", read_sheet('variants = "x"\n[[exercise]]\nformula = "<[1], [2]>"'))])
    desk = answer(Request("exercise", "0"), course).work
    with pytest.raises(InputError, match="give your name first"):
        answer(Request("open", "1", desk), course)
    assert b"variant: Ada" in answer(Request("hand_in", work=desk, student="Ada"), course).content


def test_looking_back_or_switching_costs_nothing_on_a_sheet():
    course = offered([("week", read_sheet('[[exercise]]\nformula = "<[1]>"'))])
    desk = answer(Request("exercise", "0"), course).work
    screen = answer(Request("open", "1", desk), course)
    for do, value, text in [
        *[("type", "UNIT 1", ""), ("switch", "", ""), ("switch", "", "UNIT 1\n"), ("type", "SAT", "")],
        *[("go", "1", ""), ("switch", "", ""), ("read", "", "UNIT -1")],
    ]:
        screen = answer(Request(do, value, screen.work, answer=text))
    assert (
        b"UNIT 1\nSAT" in answer(Request("hand_in", work=desk, kept=json.dumps(screen.keep)), course).content
    )


def test_any_sign_of_a_chain_takes_the_law_and_an_undone_row_is_empty():
    assert (
        clicked(Visitor("a | b | (c & d)", "cnf"), "part-1", "use-Distribution")
        .lines[0]
        .startswith("Distribution")
    )
    assert clicked(Visitor("p -> q", "truth-table"), "cell-0-2-1", "undo").having("wrong") == []
