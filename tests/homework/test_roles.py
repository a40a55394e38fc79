"""A calculus whose rules have names that nothing else knows gets homework through its roles alone."""

from dataclasses import replace

import pytest

import calculi
from calculi.homework import hint, mark, model_answer, read_exercise, variant
from calculi.homework.statement import statement
from calculi.logic.phrase import as_text
from calculi.search import catalog
from calculi.systems.trail import cdcl
from calculi.toolkit import AnalysingState, AnalysingStrategy, Calculus, Step

NAMES = {
    "SAT": "Hurrah",
    "Fail": "Alas",
    "Conflict": "Stumble",
    "Backjump": "Leap",
    "Learn": "Memorise",
    "Explain": "Unwind",
    "Propagate": "Ripple",
    "Decide": "Wager",
}


def renamed(rule):
    def candidates(state):
        return (Step(NAMES[step.rule], *step[1:]) for step in rule.tries(state))

    return replace(rule, name=NAMES[rule.name], candidates=candidates, aliases=())


QUAINT = Calculus(
    "quaint",
    "Quaint",
    AnalysingState,
    [renamed(cdcl.CDCL.rules[x]) for x in NAMES],
    strategy=AnalysingStrategy,
)
EXERCISE = """calculus = "quaint"
formula = "<[-1,2], [-2,3], [-2,-3], [1,4]>"
points = 10
[policy]
unit_first = true
order = "smallest"
sign = "positive"
learn = "1uip"
"""
ANSWER = [
    "Wager 1",
    "Ripple 2",
    "Ripple 3",
    "Stumble [-2,-3]",
    "Unwind [-2] by [-2,3]",
    "Memorise",
    "Leap to 0",
    "Ripple -1",
    "Ripple 4",
    "Hurrah",
]


@pytest.fixture
def task(monkeypatch):
    monkeypatch.setattr(catalog, "_registered", lambda: {"quaint": f"{__name__}:QUAINT"})
    return read_exercise(EXERCISE)


def test_the_model_answer(task):
    assert model_answer(task).splitlines()[2:] == ANSWER
    own = variant(task, "someone")
    assert mark(own, model_answer(own)).score == 10


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        (["Wager 2"], "policy-order"),
        (["Wager -1"], "policy-sign"),
        (["Wager 1", "Wager 2"], "policy-unit-first"),
        ([*ANSWER[:5], "Leap"], "policy-learn"),
        ([*ANSWER[:5], "Unwind [-1]", "Memorise"], "last-uip-for-first"),
    ],
)
def test_policies(task, lines, code):
    assert mark(task, "\n".join(lines)).report.errors[0].code == code


def test_marks_follow_progress_and_other_words_are_read(task):
    scores = [mark(task, "\n".join(ANSWER[:count])).score for count in range(1, 11)]
    assert scores == list(range(1, 11))
    free = (
        "decision 1\nBCP 2\nBCP 3\nconflict in C3\nresolving with C2 gives [-2]\nlearn it\nbackjump\nBCP "
        "-1, 4\nsatisfiable"
    )
    assert mark(task, free).score == 10


def test_hints_and_the_sheet(task):
    run = calculi.load("\n".join(["calculus: quaint", f"formula: {task.formula}", *ANSWER[:4]]))
    assert hint(run, 2, task.policy) == "Unwind applies. Look at [-2,3]."
    content = statement(task)
    demands = " ".join(as_text(each, content.names) for each in content.demands)
    assert "end with Hurrah or Alas" in demands and "learn a 1UIP clause" in demands
    assert {line.split()[0] for line in content.form} >= {"Wager", "Stumble", "Leap"}
