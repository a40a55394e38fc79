"""The table that `trace` prints is read back."""

import pytest

import calculi
import lecture_examples
from calculi.logic.notations import NOTES
from render import plain
from tests.support.command import command


@pytest.mark.parametrize("style", ["notes", "sets", "formulas", "handbook"])
@pytest.mark.parametrize("write", [plain.text, plain.markdown])
def test_every_example_reads_back(style, write):
    for example in lecture_examples.all_examples():
        derivation = calculi.load(example.text)
        with calculi.notation(style):
            table = "\n".join(write(derivation, 30))
        report = calculi.check(table)
        assert (list(report.errors), len(report.derivation)) == ([], len(derivation)), example.name


def test_a_changed_table_is_judged():
    table = command('trace -e "<[1], [-1,2], [-2,3]>"').stdout
    assert calculi.check(table).status == "correct"
    assert calculi.check(table.replace("F :: (1, 2) ", "F :: (1, -2)")).status == "wrong"


def test_learned_clauses_go_on_from_the_highest_label():
    source = "K1: (-a | b)\nK7: (-a | -b)"
    assert "K7: [-a,-b]" in command("analyze - --decide=a", source).stdout
    table = command("trace - --notation handbook", source).stdout
    assert "K7: (¬a ∨ ¬b)" in table and calculi.check(table).status == "correct"
    derivation = calculi.run(source)
    assert NOTES.label(2, derivation.formula.labels, derivation.names) == "K8"
