"""Stamped overrides and the record of a run. Their digests must stay the same in every later release."""

import shutil
from pathlib import Path

import pytest

from tests.support.course import Graded, lay_out

FOLDER = Path(__file__).parent
COURSE = FOLDER / "version1" / "course"


@pytest.mark.parametrize("file", ["stamped.csv", "by-hand.csv"])
@pytest.mark.parametrize(("title", "score"), [("One of each", "6"), ("Another week", "13")])
def test_they_count_for_their_own_sheet_alone(tmp_path, monkeypatch, file, title, score):
    monkeypatch.chdir(shutil.copytree(FOLDER / "stamped", tmp_path / "week"))
    sheet = (COURSE / "sheet.toml").read_text("utf-8").replace("One of each", title)
    lay_out({"Jane Doe.txt": (COURSE / "Jane Doe.txt").read_bytes()}, None, sheet)
    row = Graded(f"--overrides {file}", book="g.csv")["Jane Doe"]
    assert (row["score"], "held back" in row["review"]) == (score, score == "13")
