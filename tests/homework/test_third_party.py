"""Homework in a calculus that offers only the kernel's interface, and in which signs matter."""

from dataclasses import replace
from pathlib import Path

import pytest

from calculi import InputError, Refusal, run
from calculi.grading.grade import grade
from calculi.homework import Goal, Policy, audit, generate, hint, model_answer, variant, write_exercise
from calculi.kernel.calculus import SAT, UNSAT, Calculus, Effect, State, rule
from calculi.kernel.kinds import LITERAL
from calculi.kernel.roles import Role
from calculi.logic.phrase import Phrase, Trail
from calculi.search import catalog
from tests.support.command import command


class Facts(State):
    columns = ("Facts",)

    def __init__(self, formula):
        if any(sum(x > 0 for x in clause) > 1 for clause in formula.clauses):
            raise InputError("this is no Horn formula")
        self.clauses, self.true = formula.clauses, []

    def heads(self):
        """Of the false clauses; 0 for a clause without one."""
        false = (c for c in self.clauses if all((abs(x) in self.true) == (x < 0) for x in c))
        return [max(0, *clause) for clause in false]

    @property
    def outcome(self):
        return UNSAT if 0 in self.heads() else None if self.heads() else SAT

    def cells(self, most=None):
        return (Trail(tuple(self.true)),)

    def assignment(self):
        return self.true

    def verify(self, claim):
        raise Refusal("no-claims", "states are not written.")


@rule("FIRE", LITERAL, candidates=Facts.heads)
def fire(state, head):
    if head not in state.heads():
        raise Refusal("body-open", "no body of {} holds.", head)
    return Effect(Phrase("Its body holds."), lambda: state.true.append(head))


CHAINING = Calculus("chaining", "Chaining", Facts, [fire])


@pytest.fixture
def exercise(monkeypatch):
    monkeypatch.setattr(catalog, "_registered", lambda: {"chaining": f"{__name__}:CHAINING"})
    return replace(generate(Goal(calculus="chaining", atoms=7, clauses=8), 1), variants="winter")


def test_variants_stay_in_the_calculus_and_are_graded(exercise):
    answers = {model_answer(variant(exercise, f"s{number}")) for number in range(10)}
    assert len({answer.partition("\n")[2] for answer in answers}) > 5
    for answer in answers:
        assert grade(exercise, answer.encode()).score == 10
        assert 0 < grade(exercise, answer.rstrip().rpartition("\n")[0].encode()).score < 10
    assert hint(exercise.start()) == "FIRE applies."


def test_keys_for_trails_earn_a_warning_and_cost_the_student_nothing(exercise):
    task = replace(exercise, variants=None, policy=Policy(unit_first=True, states=True))
    assert audit(task) == ["in chaining these keys have no effect: unit_first"]
    assert grade(task, model_answer(task).encode()).status == "correct"


def test_it_has_sheets_and_wrong_steps(exercise):
    Path("e.toml").write_text(write_exercise(exercise))
    assert command("exercise solution e.toml --student s1 -o s.tex").exit_code == 0
    assert "Its body holds" in Path("s.tex").read_text()
    assert audit(generate(Goal(calculus="chaining", kind="mistake", atoms=7, clauses=8), 1)) == []


def test_the_keywords_of_the_first_release_still_describe_a_calculus():
    tree = catalog.find_calculus("semantic-tree")
    rules = [replace(each, roles=each.roles - {Role.SPLITS}) for each in tree.rules.values()]
    old = Calculus(
        "old", "Old", tree.start, rules, branching=True, decision="SPLIT", spellings={"CUT": "SPLIT"}
    )
    assert (old.branching, old.decision, old.rule("cut").name) == (True, "SPLIT", "SPLIT")
    assert run("<[1,2], [-1,2], [1,-2], [-1,-2]>", old).verdict == UNSAT
    with pytest.raises(TypeError, match="brnching"):
        Calculus("old", "Old", tree.start, rules, brnching=True)
