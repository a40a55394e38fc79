"""The calculi and questions of other courses, played by clicks."""

from tests.web.visitor import Visitor

FORMULA = "<[-1,2], [-2,3], [-2,4], [-2,-3]>"


def test_cdcl_by_clicks():
    visitor = Visitor(FORMULA, "cdcl").click("literal-1", "Decide")
    visitor.click("clause-1-2", "Propagate").click("clause-2-2", "Propagate").click("clause-4", "Conflict")
    visitor.click("clause-2", "Explain").click("rule-Learn").click("level-0", "Backjump")
    assert visitor.lines[3:] == ["Conflict [-2,-3]", "Explain [-2] by [-2,3]", "Learn", "Backjump to 0"]


def test_weidenbach_by_clicks_and_by_the_cut():
    visitor = Visitor(FORMULA, "weidenbach-cdcl", ["Decide 1", "Propagate 2", "Propagate 3", "Propagate 4"])
    visitor.send("view", "cuts").click("learn-1").click("rule-Skip")
    assert "trail-4" not in visitor and "trail-3" in visitor
    visitor.send("shift", "3").click("learn-1").click("level-0", "Backtrack")
    assert visitor.lines[4:] == ["Conflict [-2,-3]", "Skip", "Resolve [-2] by [-2,3]", "Backtrack to 0"]


def test_a_tableau_by_its_legal_moves():
    visitor = Visitor("(p | q) & -p & -q", "tableau")
    assert "offer-1" not in visitor
    visitor.click("moves")
    while "offer-1" in visitor:
        visitor.click("offer-1")
    assert [line.split()[0] for line in visitor.lines] == [*["Alpha"] * 4, "Beta", "Close", "Close"]


def test_a_formula_is_asked_for_without_its_solution():
    visitor = Visitor('kind = "formula"\ntext = "Neither p nor q."\nformula = "-(p | q)"')
    assert "∨" not in visitor.having("statement")[0]["text"]
    assert "Take p=0, q=1" in visitor.send("check", answer="-p").having("notice")[0]["text"]
    assert "Correct" in visitor.send("check", answer="-p & -q").having("notice")[0]["text"]
