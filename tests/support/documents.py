"""A right answer with one literal left open, and what becomes of it in a document."""

from pathlib import Path

from calculi.grading.handin import Handin, mark_handin
from calculi.homework import read_sheet

FOLDER = Path(__file__).parents[1] / "grading" / "documents"
SHEET = read_sheet((FOLDER / "sheet.toml").read_text())
LINES = "Exercise 1", "DECIDE 1", "UNIT @", "UNIT 3", "CDBL [¬2]", "UNIT ¬1", "SAT", "Exercise 2", "¬(a ∧ b)"
"""With 2 for the @, it gets 10 points."""
FINAL = 10, ""


def outcome(name, data):
    """The score, and all reasons for review."""
    grades = mark_handin(SHEET, Handin([(name, name, data)])).grades
    return sum(each.score or 0 for each in grades), "; ".join(x for each in grades for x in each.review)


def waits_for(seen, name, data):
    reasons = outcome(name, data)[1]
    return seen in reasons and ("can lose" in reasons or seen == "pictures")
