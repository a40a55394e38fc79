"""A course's notation holds in all that is shown, and what is shown can be read back."""

from pathlib import Path

import pytest

import calculi
import lecture_examples
import render
from calculi import InputError, homework
from calculi.files.check import read_script, replay
from calculi.files.deriv import write_deriv
from calculi.homework.statement import statement
from calculi.logic.notations import STYLES
from render import plain
from tests.render.graphs import clashes
from tests.render.pictures import backjump, collisions, said
from tests.support.command import command

HANDBOOK = calculi.load(lecture_examples.find("cdcl-explain").text)
OWN = "formulas, negation=tilde, decision=star, truth=10, UNIT=BCP, DECIDE=Guess, Propagate=Unit Prop"
EXAMPLES = {x.name: x.text for x in lecture_examples.all_examples()}


def texts(figure):
    return {said(text).strip() for text in figure.picture.texts()}


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ("notes", {"4@3", "¬1*@3", "⊥", "C1", "1UIP clause [¬4, 21]"}),
        ("sets", {"x4@3", "¬x1@3", "□", "C1", "1UIP clause {¬x4, x21}"}),
        ("formulas", {"x4@3", "¬x1@3", "⊥", "c1", "1UIP clause (¬x4 ∨ x21)"}),
        ("handbook", {"x4 = 1@3", "x1 = 0@3", "κ", "ω1", "1UIP clause (¬x4 ∨ x21)"}),
        ("level=value, conflict=K, labels=D", {"4 = 1@3", "K", "D1"}),
    ],
)
def test_the_handbooks_conflict(style, expected):
    assert expected <= texts(render.draw(HANDBOOK, "cuts", notation=style))


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("name", ["cdcl-explain", "cdbl-far-jump", "graph-two-conflict-clauses", "nb-unsat"])
def test_nothing_collides(style, name):
    run = calculi.load(EXAMPLES[name])
    assert collisions(render.draw(run, "tree", notation=style).picture) == []
    assert clashes(render.draw(run, "conflict", full=True, notation=style).picture) == []


@pytest.mark.parametrize("style", [*list(STYLES)[1:], OWN])
@pytest.mark.parametrize(
    "name", [name for name, text in EXAMPLES.items() if calculi.check(text).status == "correct"]
)
def test_steps_and_states_are_read_back(style, name):
    run = calculi.load(EXAMPLES[name])
    with calculi.notation(style):
        text = "\n".join(write_deriv(run, claims=True, is_shown=True))
        alone, beside = calculi.check(text), replay(read_script(text, run.calculus, run.formula))
    for report in alone, beside:
        assert (report.status, report.errors, len(report.derivation)) == ("correct", (), len(run)), text


@pytest.mark.parametrize("style", [*STYLES, OWN])
def test_the_table_of_trace_is_an_answer(style):
    run = backjump()
    exercise = homework.read_exercise(f'formula = "{run.formula}"\nnotation = "{style}"')
    with calculi.notation(style):
        table = "\n".join(plain.text(run))
    assert homework.mark(exercise, table).score == 1, table


@pytest.mark.parametrize("style", STYLES)
def test_a_conflict_is_answered_in_the_notation(style):
    exercise = homework.read_exercise(
        f'kind = "conflict"\nformula = "<[-1,2], [-2,3], [-2,-3]>"\nask = ["uips", "learned", "edges"]\n'
        f'notation = "{style}"\n[policy]\ndecisions = [1]'
    )
    figure = render.draw(calculi.run(exercise.formula, decide="1"), "conflict", notation=style).picture
    nodes = {each.name: said(each.text) for each in figure.nodes}
    edges = "; ".join(f"{nodes[each.tail]} -> {nodes[each.head]}" for each in figure.edges)
    with calculi.notation(style):
        clause = exercise.start().say((-2,))
    answer = f"UIPs: {nodes['lit-2']}, {nodes['lit-1']}\nlearned clause: {clause}\nedges: {edges}"
    assert homework.mark(exercise, answer).score == 1, answer


SHEET = """title = "Week 1"
[notation]
style = "handbook"
rules = { UNIT = "BCP" }
colours = { decision = "#0065BD" }

[[exercise]]
formula = "<[-1,2], [-2,3], [-2,-3]>"
"""


def test_a_sheet_says_it_once(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("s.toml").write_text(SHEET, encoding="utf-8")
    Path("a.txt").write_text("DECIDE x1\nBCP ¬x2\n", encoding="utf-8")
    message = "BCP ¬x2 does not apply: no clause is the unit (¬x2). (¬x1 ∨ x2) gives x2"
    assert message in command("check a.txt --exercise s.toml").stdout
    assert "{¬x1, x2} gives" in command("check a.txt --exercise s.toml --notation brackets=braces").stdout
    assert "BCP x2" in command("hint a.txt --exercise s.toml --level 3").stdout
    assert "(¬x1 ∨ x2) ∧ (¬x2 ∨ x3)" in command('trace -e "<[-1,2], [-2,3]>" --notation s.toml').stdout
    command("draw example:cdbl-far-jump --view cuts --notation s.toml -o x.svg")
    assert "#0065BD" in Path("x.svg").read_text(encoding="utf-8")
    sheet = homework.read_sheet(SHEET)
    assert homework.read_sheet(homework.write_sheet(sheet)) == sheet
    content = statement(sheet.exercises[0])
    assert content.typed[0].startswith("ω1: (¬x1 ∨ x2)")
    assert any(line.startswith("BCP") for line in content.form)


def test_files_stay_in_the_plain_form():
    with calculi.notation(OWN):
        text = calculi.to_deriv(backjump())
    assert text == calculi.to_deriv(backjump())


def test_declared_labels_are_kept_and_counted_on():
    run = calculi.run("K1: [-1,2]; K2: [-1,-2]; K3: [1,3]; K4: [1,-3]", decide="1")
    shown = texts(
        render.draw(calculi.load(calculi.to_deriv(run)), "conflict", conflict=2, notation="handbook")
    )
    assert {"K3", "K4"} <= shown
    assert any("K5 = (¬x1)" in each for each in shown)


@pytest.mark.parametrize(
    ("rows", "first"),
    [("true-first", "11 10 01 00"), ("false-first", "00 01 10 11"), ("alternating", "11 01 10 00")],
)
def test_the_rows_of_a_truth_table(rows, first):
    lines = command(f'truth-table -e "p & q" --notation rows={rows},truth=10').stdout.splitlines()[1:5]
    assert ["".join(line.split()[:2]) for line in lines] == first.split()
    table = render.draw(calculi.run("p & q", "truth-table"), notation=f"rows={rows}, truth=10").picture
    assert ["".join(said(cell.text) for cell in row.cells[:2]) for row in table.rows] == first.split()


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ("set", "style must be one of notes, sets"),
        ("level=high", "level must be one of"),
        ("UNITS=BCP", "did you mean UNIT"),
        ("UNIT=Pure", "would name both"),
        ("conflict=<b>", "a few letters"),
        ({"colours": {"decision": "blue"}}, "#0065BD"),
    ],
)
def test_a_bad_choice_is_named(choices, cause):
    with pytest.raises(InputError, match=cause):
        calculi.notation(choices)
