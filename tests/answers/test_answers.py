"""Answers in many styles, model-written from the printed sheets alone, and model-labelled.

An answer is right unless it has a `fault`. `share` is the part of the points that a teacher might give it.
`misread` marks a right answer that is beyond the reader, and so must reach a person.
"""

import tomllib
from pathlib import Path

import pytest

from calculi import check
from calculi.homework import mark, read_exercise

LEEWAY = 0.1


def answers():
    for path in sorted(Path(__file__).parent.glob("*.toml")):
        for number, exercise in enumerate(tomllib.loads(path.read_text("utf-8"))["exercise"], 1):
            for place, answer in enumerate(exercise["answer"], 1):
                yield pytest.param(exercise["file"], answer, id=f"{path.stem}-{number}-{place}")


@pytest.mark.parametrize(("file", "answer"), list(answers()))
def test_an_answer_gets_its_due_or_goes_to_review(file, answer):
    exercise = read_exercise(file)
    marked = mark(exercise, answer["text"])
    share = marked.score / exercise.points
    if "share" in answer:
        low, high = answer["share"]
        assert low - LEEWAY <= share <= high + LEEWAY
        assert share < 1
    elif "fault" in answer:
        assert share < 1 or marked.review
    elif answer.get("misread"):
        assert marked.review
    else:
        assert (share, marked.review) == (1, ())


CONFLICT = 'kind = "conflict"\nformula = "<[-1,2], [-2,3], [-2,-3]>"\n[policy]\ndecisions = [1]\n'


@pytest.mark.parametrize(
    ("file", "text"),
    [
        (CONFLICT, "The UIP {2"),
        ('calculus = "resolution"\nformula = "<[p], [-p]>"', "\\var"),
        ('calculus = "semantic-tree"\nformula = "<[p], [-p]>"', "F::\\\\"),
    ],
)
def test_broken_text_earns_nothing(file, text):
    assert mark(read_exercise(file), text).score == 0


def test_an_endless_sentence_leaves_the_other_lines_their_marks():
    exercise = read_exercise('calculus = "dpll-nb"\nformula = "<[p], [-p]>"')
    marked = mark(exercise, "UNIT p\nWell " + "p, " * 1000 + "\nUNSAT")
    assert marked.score == exercise.points
    assert "a sentence may have 1,000 words" in marked.review[0]


def test_questions_that_take_too_long_to_read_get_no_score(monkeypatch):
    monkeypatch.setattr("calculi.homework.marking.SECONDS_TO_READ", 0)
    marked = mark(read_exercise(CONFLICT), "UIPs: 2, 1")
    assert (marked.score, marked.report.errors[0].code) == (None, "work-limit")


@pytest.mark.parametrize(
    ("calculus", "formula", "steps", "status"),
    [
        ("generic-cdcl", "<[1], [-1]>", "INF 1\nLEARN {}\nUNSAT", "correct"),
        ("dpll-tree", "<[x,y], [-x,z]>", "SPLIT x\ncase x:\nUNIT z\nSAT\ncase -x:\nSAT", "wrong"),
        ("gsat(start=00)", "<[P,Q]>", "Start 00 :: (P, ¬Q)\nFlip P", "undecided"),
        ("gsat(start=00)", "<[P,Q]>", "Start P\nFlip P", "undecided"),
        ("resolution", "<[A], [-A,B], [-B]>", "Resolve -[B]\nResolve [-A]\nResolve []", "undecided"),
    ],
)
def test_a_line_near_the_plain_form_is_no_remark(calculus, formula, steps, status):
    assert check(f"calculus: {calculus}\nformula: {formula}\n{steps}").status == status


@pytest.mark.parametrize(
    "lines",
    [
        "Explain: resolve with C3 on e: !b | !d\nLearn !b | !d\nBackjump 1",
        "Explain [-b,-d]\nLearn [-b,-d]\nBackjump(1)  M = [a*, b, -d]",
    ],
)
def test_a_bar_between_literals_parts_no_cells_and_a_jumps_number_is_its_level(lines):
    exercise = read_exercise('calculus = "cdcl"\nformula = "<[-a,b], [-b,-d,-e], [-d,e], [d,c], [-c,d,-b]>"')
    report = mark(exercise, f"Decide a\nPropagate b\nDecide d\nPropagate e\nConflict C2\n{lines}").report
    assert (report.errors, len(report.derivation)) == ((), 8)
