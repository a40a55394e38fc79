import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

import calculi
from calculi.homework import Goal, generate, read_exercise, write_exercise
from calculi.homework.slips import SLIPS
from calculi.homework.statement import statement
from calculi.logic.phrase import as_text
from tests.support.command import ROOT, command

HEAD = 'formula = "<[-1,2], [-2,3], [-4,5], [-3,-5,6], [-5,-6]>"\n'
ODD = r"#x $y$ \input{z} 50% _a_ <b> [c] é"
KINDS = {
    "derivation": "[policy]\ndecisions = [1, 4]\npure = false\nlearn = '1uip'\nstates = true",
    "tree": 'calculus = "dpll"',
    "conflict": 'kind = "conflict"\nask = ["uips", "cut_clause", "learned"]\n'
    "cut = [6]\n[policy]\ndecisions = [1, 4]",
    "mistake": 'kind = "mistake"\nsteps = "DECIDE 1 :: (1*)\\nUNIT 3"',
}


def test_new_passes_its_goal_on_and_the_result_is_fit():
    command(
        "exercise new --verdict unsat --atoms 5 --conflicts 2-3 --steps 8- --seed 7"
        " -o e.toml --solution a.deriv"
    )
    goal = Goal(verdict="UNSAT", atoms=5, conflicts=(2, 3), steps=(8, 10**6))
    assert read_exercise(Path("e.toml").read_text()) == generate(goal, 7)
    assert "fit to set. Model solution: UNSAT after" in command("exercise check e.toml").stdout
    assert "Score: 10 of 10" in command("check a.deriv --exercise e.toml").stdout


@pytest.mark.parametrize(
    ("line", "code", "said"),
    [
        ("check e.toml", 1, "decision 2 cannot be made"),
        ("new -c dpll-nb --skip-level", 2, "does not backjump"),
        ("new --steps many", 2, "is no range"),
        ("sheet e.toml -o sheet.docx", 2, "must end in one of .pdf, .tex"),
        ("sheet e.toml -o sheet.pdf --student s1", 2, "it has no variants"),
        ("solution v.toml", 2, "name one with --student"),
        ("solution n.toml -o s.pdf", 2, "no solution was found"),
    ],
)
def test_what_is_wrong_is_said(line, code, said):
    Path("e.toml").write_text(HEAD + "[policy]\ndecisions = [1, 2]")
    Path("v.toml").write_text(HEAD + "variants = 1")
    Path("n.toml").write_text(HEAD + '[policy]\nrules = ["SAT"]')
    result = command(f"exercise {line}")
    assert (result.exit_code, said in result.stderr) == (code, True)


def test_each_student_gets_files_that_agree_with_the_instructors():
    Path("v.toml").write_text(write_exercise(replace(generate(Goal(), 1), variants="winter")))
    Path("class.txt").write_text("s1\n../s 2\n")
    command("exercise variants v.toml --students class.txt -o out -f tex")
    assert sorted(path.name for path in Path("out").iterdir()) == ["s1.tex", "s1.toml", "s_2.tex", "s_2.toml"]
    assert "variant: ../s 2" in Path("out/s_2.tex").read_text()
    command("exercise solution out/s_2.toml -o a.deriv")
    assert command("check a.deriv --exercise v.toml").exit_code == 0
    assert command("check a.deriv --exercise out/s1.toml").exit_code == 1


@pytest.mark.parametrize("format", ["pdf", "tex"])
def test_a_formula_that_is_copied_from_the_sheet_keeps_its_negations(format):
    if not all(map(shutil.which, ["pdftotext", *["pdflatex"] * (format == "tex")])):
        pytest.skip("needs pdftotext and pdflatex")
    Path("e.toml").write_text('formula = "<[-p,q], [p,-q]>"')
    assert command(f"exercise sheet e.toml -o s.{format}").exit_code == 0
    if format == "tex":
        subprocess.run(["pdflatex", "-halt-on-error", "s.tex"], check=True, capture_output=True, timeout=60)
    text = subprocess.check_output(["pdftotext", "s.pdf", "-"], encoding="utf-8")
    typeset, plain = re.search("⟨.*⟩", text)[0], re.search("C1:.*", text)[0]
    assert str(calculi.parse(typeset)) == str(calculi.parse("<[-p,q], [p,-q]>"))
    assert calculi.parse(plain).clauses == ((-1, 2), (1, -2))


@pytest.mark.parametrize("format", ["pdf", "tex"])
@pytest.mark.parametrize("kind", KINDS)
def test_a_worked_solution_is_typeset_and_text_stays_text(kind, format):
    if not all(map(shutil.which, ["pdftotext", *["pdflatex"] * (format == "tex")])):
        pytest.skip("needs pdftotext and pdflatex")
    Path("e.toml").write_text(f"title = '{ODD}'\ntext = '{ODD}'\n{HEAD}{KINDS[kind]}", encoding="utf-8")
    result = command(f"exercise solution e.toml -o s.{format}")
    assert (result.exit_code, result.stderr) == (0, "")
    if format == "tex":
        subprocess.run(["pdflatex", "-halt-on-error", "s.tex"], check=True, capture_output=True, timeout=60)
    text = subprocess.check_output(["pdftotext", "s.pdf", "-"], encoding="utf-8")
    assert text.count(ODD) == 2
    assert "A model answer" in text
    assert ("conflict side" in text) == (kind in ("derivation", "conflict"))


@pytest.mark.parametrize("kind", KINDS)
def test_a_sheet_gives_no_answer_away(kind):
    Path("e.toml").write_text(HEAD + KINDS[kind])
    command("exercise sheet e.toml -o s.tex")
    text = Path("s.tex").read_text()
    assert "Answer in plain text" in text
    assert not re.search("Solution|tikzpicture|does not apply", text)


@pytest.mark.parametrize(
    "key",
    [
        'rules = ["DEC"]',
        "unit_first = true",
        "pure = false",
        'order = "jeroslow-wang"',
        "order = [2, 1]",
        'sign = "negative"',
        "sign = [-2, 1]",
        "decisions = [1]",
        'learn = "2uip"',
        "farthest_jump = true",
        "max_steps = 9",
        "states = true",
        "oracle = true",
    ],
)
def test_the_sheet_states_every_policy_that_is_marked(key):
    def demands(policy):
        content = statement(read_exercise(f'{HEAD}calculus = "generic-cdcl"\n[policy]\n{policy}'))
        return [as_text(demand, content.names) for demand in content.demands]

    assert demands(key) != demands("")


def test_the_reference_lists_every_named_slip():
    page = (ROOT / "docs/exercises.md").read_text(encoding="utf-8")
    assert [code for code, name in SLIPS.items() if f"| `{code}` | {name} |" not in page] == []
