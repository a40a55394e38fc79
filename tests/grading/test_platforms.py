"""Each export runs on its platform's folder layout, with a Python that has no packages."""

import ast
import json
import os
import runpy
import shutil
import subprocess
import sys
import zipfile
from functools import cache
from pathlib import Path
from unittest.mock import ANY

import pytest

from calculi.homework import model_answer, variant
from tests.support import week
from tests.support.command import ROOT, command

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the platforms run Linux")

RIGHT = "DECIDE 1\nUNIT 2\nUNIT 3\nCDBL [-2]\nUNIT -1\nSAT\n"
SLIP = RIGHT.replace("UNIT 2", "UNIT -2")
ENDLESS = "DECIDE 1\n" * 10_001


@cache
def python_310():
    found = shutil.which("python3.10")
    question = [found, "-c", "import sys; print(sys.executable)"]
    environment = os.environ | {"PYENV_VERSION": "3.10"}
    return found and subprocess.run(question, env=environment, capture_output=True, text=True).stdout.strip()


def run(script, python=sys.executable):
    if os.name == "nt":
        pytest.skip("the platforms run shell scripts")
    Path("bin").mkdir(exist_ok=True)
    Path("bin/python3").write_text(f'#!/bin/sh\nexec "{python}" -S "$@"\n')
    Path("bin/python3").chmod(0o755)
    subprocess.run(script, env={"PATH": f"{Path('bin').resolve()}:{os.defpath}"}, check=True, timeout=60)


def lay_out(root, files):
    for name, text in files.items():
        Path(root, name).parent.mkdir(parents=True, exist_ok=True)
        Path(root, name).write_bytes(text if isinstance(text, bytes) else text.encode())


def on_gradescope(files, options="e.toml", email="s1@example.edu", python=sys.executable):
    assert command(f"exercise export {options} --to gradescope -o autograder.zip").exit_code == 0
    root = Path("autograder").resolve()
    shutil.rmtree(root, ignore_errors=True)
    with zipfile.ZipFile("autograder.zip") as archive:
        archive.extractall(root / "source")
        mode = archive.getinfo("run_autograder").external_attr >> 16
    Path(shutil.copy(root / "source/run_autograder", root)).chmod(mode)
    lay_out(root, {"submission_metadata.json": json.dumps({"users": [{"email": email, "id": 1}]})})
    lay_out(root / "submission", files)
    run(["bash", root / "source/setup.sh"], python)
    run([root / "run_autograder"], python)
    return json.loads((root / "results/results.json").read_text())


def on_prairielearn(answer, exercise="e.toml", params=None):
    assert command(f"exercise export {exercise} --to prairielearn -o questions/week3").exit_code == 0
    root = Path("grade").resolve()
    shutil.rmtree(root, ignore_errors=True)
    shutil.copytree("questions/week3/tests", root / "tests")
    lay_out(root, {"student/answer.deriv": answer, "data/data.json": json.dumps({"params": params or {}})})
    options = json.loads(Path("questions/week3/info.json").read_text())["externalGradingOptions"]
    run([root.parent / options["entrypoint"].lstrip("/")])
    return json.loads((root / "results/results.json").read_text())


@pytest.mark.parametrize(
    ("files", "score", "said"),
    [
        ({"work/answer.txt": RIGHT, "scan.pdf": "%PDF-1.7"}, 10, "Correct: 10 of 10"),
        ({"answer.deriv": SLIP, "notes.txt": "hello"}, 7.5, "line 2: UNIT -2 does not apply"),
        ({"a.deriv": RIGHT, "b.deriv": SLIP}, 0, "exactly one answer"),
        ({"answer.deriv": ENDLESS}, 0, "Your instructor has to look"),
    ],
)
def test_gradescope(files, score, said):
    results = on_gradescope(files)
    test = results["tests"][0]
    assert (results["score"], test["score"], test["max_score"], test["output_format"]) == (
        score,
        score,
        10,
        "text",
    )
    assert said in test["output"]


@pytest.mark.parametrize(
    ("files", "score", "is_marked"),
    [
        ({"a.docx": week.word_file(RIGHT)}, 10, False),
        ({"a.docx": week.word_file(SLIP)}, 7.5, True),
        ({"a.pdf": week.pdf_file(RIGHT)}, 0, True),
        ({"a.png": week.PHOTO}, 0, True),
        ({"a.deriv": "DECIDE 1", "b.pdf": week.pdf_file(RIGHT)}, ANY, True),
        ({"a.html": week.typed_page(RIGHT) + "<img src='a.png'>"}, 10, True),
        ({"a.txt": SLIP}, 7.5, False),
    ],
    ids=range(7),
)
def test_gradescope_reads_a_document_or_marks_it(files, score, is_marked):
    (test,) = on_gradescope(files, python=python_310() or sys.executable)["tests"]
    assert (test["score"], "instructor's review" in test["name"]) == (score, is_marked)


def test_gradescope_marks_each_exercise_of_a_sheet_in_a_pdf():
    tests = on_gradescope({"a.pdf": week.pdf_file(RIGHT)}, "example:sheet-cdcl")["tests"]
    assert ["instructor's review" in test["name"] for test in tests] == [True] * 6


def test_gradescope_on_the_python_of_its_default_image():
    """Its syntax is checked everywhere, and it runs on Python 3.10 itself where that is installed."""
    for module in (ROOT / "calculi").rglob("*.py"):
        ast.parse(module.read_bytes(), feature_version=(3, 10))
    answer = "name: s1\n1. ⇝ DECIDE F :: (1•)\n" + SLIP.partition("\n")[2].replace("[-2]", "{¬2}")
    assert on_gradescope({"answer.deriv": answer}, python=python_310() or sys.executable)["score"] == 7.5


def test_gradescope_marks_the_senders_own_variant(varied, capfd):
    Path("class.txt").write_text("s1\ns2@example.edu\n")
    files, options = {"a.deriv": model_answer(variant(varied, "s1"))}, "v.toml --students class.txt"
    assert on_gradescope(files, options)["score"] == 10
    for sender, note in ("s2", "names the variant s1"), ("s3", "not on the list"):
        results = on_gradescope(files, options, f"{sender}@example.edu")
        assert (results["score"], [test.get("visibility") for test in results["tests"]]) == (0, [None])
        assert note in capfd.readouterr().out


def test_gradescope_takes_a_sheet():
    Path("week.toml").write_text(week.SHEET)
    Path("class.csv").write_text("Name,Email\nJane Doe,s1@example.edu\n")
    answers, options = week.own_answers("Jane Doe"), "week.toml --students class.csv"
    files = {"all.txt": week.headed(answers), "ex3.txt": "wrong step: 2"}
    results = on_gradescope(files, options, python=python_310() or sys.executable)
    assert (results["score"], [test["score"] for test in results["tests"]]) == (18, [3, 6, 0, 2, 4, 3])
    assert "exactly one answer" in results["tests"][2]["output"]


def test_prairielearn_gets_a_question_of_its_own_for_each_exercise():
    for place in ("hw1", "exam"):
        assert command(f"exercise export example:sheet-cdcl --to prairielearn -o {place}/cdcl").exit_code == 0
    infos = [json.loads(path.read_text()) for path in Path().glob("*/cdcl/ex*/info.json")]
    assert len({info["uuid"] for info in infos}) == 12
    assert not any("enabled" in info["externalGradingOptions"] for info in infos)


@pytest.mark.parametrize(
    ("answer", "score"),
    [
        (RIGHT, 1),
        (SLIP, 0.75),
        *((unread, None) for unread in ("FOO 2", ENDLESS, week.pdf_file(RIGHT), week.word_file(SLIP))),
    ],
    ids=range(6),
)
def test_prairielearn(answer, score):
    results = on_prairielearn(answer)
    assert (results["gradable"], results.get("score")) == (score is not None, pytest.approx(score))
    assert results.get("format_errors") or results["gradable"]


def test_prairielearn_draws_a_variant_and_marks_that(varied):
    command("exercise export v.toml --to prairielearn -o questions/week3")
    data = {"params": {}}
    runpy.run_path("questions/week3/server.py")["generate"](data)
    own = variant(varied, data["params"]["variant"])
    assert str(own.formula)[1:-1] in data["params"]["statement"]
    assert on_prairielearn(model_answer(own).partition("\n")[2], "v.toml", data["params"])["score"] == 1


def test_a_question_keeps_its_identity_and_its_text_stays_text():
    identities = []
    for text in ("old", "<b>{{x}}"):
        Path("q.toml").write_text(f'text = "{text}"' + Path("e.toml").read_text())
        command("exercise export q.toml --to prairielearn -o week3")
        identities.append(json.loads(Path("week3/info.json").read_text())["uuid"])
    assert identities[0] == identities[1]
    assert "&lt;b&gt;&#123;&#123;x}}" in Path("week3/question.html").read_text()


@pytest.mark.parametrize(("file", "cause"), [("v.toml", "--students"), ("s.toml", "needs networkx")])
def test_what_an_export_cannot_do_is_refused(file, cause):
    Path("s.toml").write_text(Path("e.toml").read_text() + 'learn = "shortest"')
    result = command(f"exercise export {file} --to gradescope -o a.zip")
    assert (result.exit_code, cause in result.stderr, Path("a.zip").exists()) == (2, True, False)
