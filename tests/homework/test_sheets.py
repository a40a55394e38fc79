"""Sheets: their file, and the commands that take one."""

import json
import shutil
import subprocess
from pathlib import Path

import pypdf
import pytest
import typst

import lecture_examples
from calculi import InputError
from calculi.homework import read_exercise, read_sheet, variant, write_sheet
from tests.support.command import command

ONE = 'variants = "old"\nformula = "<[1,2], [-1], [-2,3]>"\npoints = 2\n[policy]\npure = false\n'
SHEET = """title = "Week #3 $x_1$ & <b>"
course = "Logic \\\\relax"
due = 2027-01-12T23:59:00
variants = "new"
feedback = "line"

[[exercise]]
file = "parts/one.toml"
points = 5

[[exercise]]
kind = "formula"
text = "Say that p holds."
formula = "p"

[[exercise]]
calculus = "resolution"
formula = "<[p], [-p,q], [-q]>"
feedback = "full"
"""


@pytest.fixture(autouse=True)
def course(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("course/parts").mkdir(parents=True)
    Path("course/parts/one.toml").write_text(ONE)
    Path("course/week.toml").write_text(SHEET)


def test_a_sheets_keys_and_files():
    sheet = read_sheet(SHEET, "course")
    assert (sheet.due, sheet.points) == ("12 January 2027, 23:59", 7)
    assert [(each.variants, each.feedback) for each in sheet.exercises] == [
        ("old", "line"),
        (None, "line"),
        ("new", "full"),
    ]
    assert sheet.for_student("s1").exercises[0].formula == variant(read_exercise(ONE), "s1").formula
    assert read_sheet(write_sheet(sheet)) == sheet


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('formula = "p"', 'formula = "p &"', "line 14: exercise 2: formula:"),
        ('feedback = "full"', "pionts = 2", "line 19: exercise 3: pionts: there is no such key"),
        ('formula = "p"\n', "", "line 11: exercise 2: formula: it is missing"),
        (
            'feedback = "full"',
            "[policy]\npure = false",
            r"line 19: policy: in a sheet, write \[exercise.policy\]",
        ),
        ('feedback = "line"', "points = 3", r"line 5: points: .* below an \[\[exercise\]\]"),
        ("parts/one", "none", "line 8: exercise 1: file: none.toml cannot be read"),
        ("parts/one", "week", "week.toml, line 7: exercise 1: exercise: this is a sheet"),
    ],
)
def test_a_fault_is_placed(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read_sheet(SHEET.replace(old, new), "course")


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(path).pages).split())


@pytest.mark.parametrize("format", ["pdf", "typ", "tex"])
@pytest.mark.parametrize("what", ["sheet", "solution"])
def test_it_is_typeset_and_text_stays_text(what, format):
    result = command(f"exercise {what} course/week.toml --student s1 -o s.{format}")
    assert (result.exit_code, result.stderr) == (0, "")
    if format == "typ":
        typst.compile("s.typ", "s.pdf")
    elif format == "tex":
        if not shutil.which("pdflatex"):
            pytest.skip("pdflatex is not on the PATH")
        subprocess.run(["pdflatex", "-halt-on-error", "s.tex"], check=True, capture_output=True)
    parts = "Week #3 $x_1$ & <b>", "Logic \\relax", "Due 12 January", "7 points", "Exercise 3", "ariant s1"
    assert [part for part in parts if part not in text_of("s.pdf")] == []


@pytest.mark.parametrize("name", lecture_examples.sheets())
def test_each_example_is_fit_and_its_answer_file_can_be_filled_in(name):
    assert command(f"exercise check example:{name}").exit_code == 0
    assert command(f"exercise handouts example:{name} -o h -f typ").exit_code == 0
    result = command(
        f"check --json --exercise example:{name} h/solutions/solution.txt h/students/answers.txt"
    )
    solved, blank = map(json.loads, result.stdout.splitlines())
    assert (solved["status"], solved["score"], solved["review"]) == ("correct", solved["points"], [])
    assert ({each["status"] for each in blank["exercises"]}, blank["review"]) == ({"missing"}, [])


def test_a_sheet_is_generated_from_goals():
    Path("goals.txt").write_text("# week 4\nfirst-uip\nverdict\n")
    line = (
        "exercise new 'resolution UNSAT atoms=3 points=7' --goals goals.txt "
        "--variants --course Logic -o w.toml"
    )
    assert command(line).exit_code == 0
    sheet = read_sheet(Path("w.toml").read_text())
    assert [(each.kind, each.points) for each in sheet.exercises] == [
        ("derivation", 7),
        ("conflict", 3),
        ("verdict", 2),
    ]
    assert (len(sheet.exercises[0].formula.atoms), sheet.course, sheet.has_variants) == (3, "Logic", True)
    assert "goal 2 (resolutoin): 'resolutoin' is no topic" in command("exercise new cnf resolutoin").stderr


def test_a_hint_is_for_the_unfinished_answer():
    Path("a.txt").write_text("Exercise 2\nDECIDE 1\nDECIDE 2\n")
    output = command("hint a.txt --exercise example:sheet-cdcl --level 3").stdout
    assert (output.splitlines()[0], "DECIDE 3" in output) == ("Exercise 2: Learning and jumping back", True)
