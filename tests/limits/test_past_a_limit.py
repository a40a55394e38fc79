"""A limit ends the work with its name and the way round. The clock is replaced, so nothing is timed."""

from itertools import count

import pytest

import calculi
from calculi.files import log
from calculi.logic import effort
from calculi.logic.reading import decoding
from calculi.search.catalog import BUILT_IN
from tests.support.command import command

SMALL = "<[-1,2], [-2,3], [-2,-3], [1]>"
CHAIN = "<[1], " + ", ".join(f"[-{atom},{atom + 1}]" for atom in range(1, 6000)) + ">"


@pytest.fixture
def slow(monkeypatch):
    """Makes each look at the clock take so many seconds."""

    def at(seconds):
        for clock in "monotonic", "thread_time":
            monkeypatch.setattr(effort, clock, count(0, seconds).__next__)

    return at


@pytest.mark.parametrize("calculus", [name for name in BUILT_IN if name not in ("nnf", "cnf")])
def test_every_run_stops_at_its_time_limit(slow, calculus):
    slow(100)
    run = calculi.run(SMALL, calculus)
    assert run.verdict is None and "s is up; raise it with --time-limit" in run.warnings[0]


def test_the_ways_round_the_time_limit(slow):
    slow(100)
    assert calculi.run(SMALL, max_steps=100).verdict == calculi.run(SMALL, time_limit=1e6).verdict == "UNSAT"


@pytest.mark.parametrize("seconds", [0.05, 0.1, 0.2, 0.4, 0.8, 1.5, 3, 100])
def test_running_out_of_time_makes_no_right_step_wrong(slow, seconds):
    states = "\n".join(f"=> {reduct}" for reduct in ("<[2], [-2,3], [-2,-3]>", "<[3], [-3]>", "<[]>"))
    slow(seconds)
    report = calculi.check(f"formula: {SMALL}\n{states}\nUNSAT")
    assert report.status == "undecided" or (report.status == "correct" and seconds < 3)


def test_a_slip_before_the_time_is_up_stays(slow):
    slow(1)
    report = calculi.check(f"formula: {SMALL}\n" + "UNIT 3\n" * 10)
    assert (report.status, report.errors[0].line, report.errors[-1].code) == ("wrong", 2, "work-limit")


def test_searches_give_what_they_have(slow):
    slow(100)
    assert not calculi.explore(SMALL, "dpll-nb").is_whole
    conversion = calculi.normalize("-(p -> q)", "nnf")
    assert (conversion.steps, str(conversion.formula)) == (None, "p & -q")
    assert "not finished" in command(f"trace -e '{SMALL}' --all-models").stderr


def test_a_long_table_is_cut():
    output = command("trace -", CHAIN).stdout
    assert "5,001 more steps; --full" in output and "SAT after 6,001 steps." in output
    assert output.count("\n") < 1020


def test_analyze_needs_only_the_beginning_of_a_hopeless_run():
    holes = [[f"p{p}h{h}" for h in range(12)] for p in range(13)]
    apart = [["-" + a[h], "-" + b[h]] for h in range(12) for a in holes for b in holes if a < b]
    result = command("analyze - --json --limit 5", str(calculi.Cnf.from_names(holes + apart)))
    assert result.exit_code == 0 and "stopped" not in result.stderr


def test_a_deep_open_tree_is_described_briefly():
    splits = "".join(f"SPLIT {atom}\ncase {atom}:\n" for atom in range(1, 2000))
    report = calculi.check(f"calculus: semantic-tree\nformula: {CHAIN}\n{splits}")
    assert len(report.to_json()["open"]) < 2000


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("formula: <[1]>" + "\n" * 400, "limit of 300 lines"),
        ('{"a": [' + "1," * 400 + "1]}", "limit of 300 items; use a .deriv file"),
        ("formula: <[1]>\n" + "⇝ F :: () " * 2100, "20,000 characters; write one step a line"),
        ("calculus: nnf\nformula: p\n" + "p = " * 5100 + "p", "20,000 characters; write one step a line"),
    ],
    ids=["lines", "items", "arrows", "chain"],
)
def test_too_much_input(monkeypatch, text, cause):
    monkeypatch.setattr(decoding, "MAX_LINES", 300)
    monkeypatch.setattr(log, "MAX_JSON_ITEMS", 300)
    assert cause in calculi.check(text).errors[0].message


def test_depth_and_large_numbers_need_no_limit():
    assert calculi.run("(" * 5000 + "-" * 5000 + "p" + ")" * 5000).model == ["p"]
    assert calculi.solve(f"{'9' * 5000} 0") == ["9" * 5000]
