"""Files as version 1 wrote them. They must open, whole, in every later release."""

import csv
import json
import re
import shutil
import tomllib
from pathlib import Path

import pytest

import calculi
from calculi.homework import mark, read_exercise, read_sheet, variant, write_exercise, write_sheet
from explorer.web.answers import answer
from explorer.web.course import offered
from explorer.web.request import Request
from tests.support.command import command
from tests.web.visitor import TO_CONFLICT, Visitor

FOLDER = Path(__file__).parent / "version1"
COURSE = FOLDER / "course"


def stored(pattern):
    return pytest.mark.parametrize("path", sorted(FOLDER.glob(pattern)), ids=lambda path: path.name)


@stored("*.deriv")
def test_derivations(path):
    report = calculi.check(path.read_bytes())
    steps = re.findall(r"^ *(?!calculus:|formula:|atoms:|case )\w", path.read_text(), re.MULTILINE)
    assert (report.status, len(report.derivation)) == ("correct", len(steps))


@stored("*.json")
def test_logs(path):
    def without_words(text):
        log = json.loads(text)
        return log | {"version": None, "steps": [step | {"why": None} for step in log["steps"]]}

    assert without_words(calculi.to_json(calculi.load(path.read_bytes()))) == without_words(path.read_text())


@stored("*.toml")
def test_exercises_keep_their_keys_and_their_answers(path):
    exercise = read_exercise(path.read_text())
    assert tomllib.loads(write_exercise(exercise)) == tomllib.loads(path.read_text())
    assert mark(exercise, path.with_suffix(".answer.txt").read_bytes()).score == 10


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (calculi.load, "version: 2\ncalculus: new-one\nformula: <[1]>\nNEW 1\n"),
        (calculi.load, '{"format": "sat-calculi-derivation", "version": 2, "new": 1}'),
        (read_exercise, 'version = 2\nnew = 1\nformula = "<[1]>"'),
    ],
)
def test_a_later_version_is_named(read, text):
    with pytest.raises(calculi.InputError, match="a newer sat-calculi may read"):
        read(text)


def test_a_link_of_the_first_release():
    visitor = Visitor()
    visitor.work = (FOLDER / "link.txt").read_text().strip()
    assert visitor.send("show").lines == TO_CONFLICT and "Backjump level 1" in visitor.text("cut-facts")


def test_a_students_variant_is_that_of_the_first_release():
    own = variant(read_exercise((FOLDER / "variants.toml").read_bytes()), "Jörg Roe")
    assert write_exercise(own) == (COURSE / "joerg-roe.variant.toml").read_text("utf-8")


def test_a_sheet_with_its_answer_file_and_overrides(tmp_path):
    text = (COURSE / "sheet.toml").read_text("utf-8")
    assert tomllib.loads(write_sheet(read_sheet(text))) == tomllib.loads(text)
    (tmp_path / "answers").mkdir()
    shutil.copy(COURSE / "Jane Doe.txt", tmp_path / "answers")
    command(
        f"grade {COURSE}/sheet.toml {tmp_path}/answers --overrides {COURSE}/overrides.csv -o {tmp_path}/g.csv"
    )
    (row,) = csv.DictReader((tmp_path / "g.csv").read_text("utf-8-sig").splitlines())
    assert (row["student"], row["score"], row["review"]) == ("Jane Doe", "11.5", "")


def test_the_work_that_a_browser_has_kept():
    course = offered([("sheet", read_sheet((COURSE / "sheet.toml").read_bytes()))])
    desk = answer(Request("exercise", "0", kept=(COURSE / "storage.json").read_text()), course)
    assert "12 of 12 finished" in desk.html and "Jane Doe" in desk.html


def test_a_courses_notation():
    assert "Propagate ~x1" in command(f"trace -e '<[-1]>' --notation {COURSE}/notation.toml").stdout
