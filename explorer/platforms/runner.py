"""The main module of an exported grader: `python3 grader.pyz PLATFORM ROOT`.

It may use only `calculi` and the standard library of Python 3.10.
"""

import json
import sys
import zipfile
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from calculi.files.check import CORRECT, UNDECIDED, UNREADABLE
from calculi.grading import Grade, Roster, open_submissions
from calculi.grading.grade import cut, placed, unreadable
from calculi.grading.marker import Marker
from calculi.homework import Exercise
from calculi.homework.exercise_file import exercise_of
from calculi.logic.errors import InputError

_MOST_FILES = 10
_LONGEST_FEEDBACK = 40_000
"""Characters. PrairieLearn takes 1 MB of results, and JSON may spend 12 bytes on one."""

Results = dict[str, Any]


def _graded(exercise: Exercise, folder: Path, owners: Sequence[str]) -> Grade:
    """One file counts. Taking the best of several would reward guessing."""
    with open_submissions(folder) as files, closing(Marker(exercise)) as marker:
        files = [each for each in files if each.file.lower().endswith(".deriv")] or files
        grades = [marker.grade_file(each, owners) for each in files] if len(files) <= _MOST_FILES else []
    answers = [grade for grade in grades if grade.status != UNREADABLE] or grades[:1]
    if len(answers) == 1:
        return answers[0]
    return unreadable(exercise, InputError("hand in exactly one answer, as a plain text file"))


def _feedback(grade: Grade) -> str:
    lines = [f"{grade.status.capitalize()}: {grade.result}. {grade.meaning}", *map(placed, grade.shown)]
    text = cut("\n".join([*lines, grade.left_open]).strip(), _LONGEST_FEEDBACK)
    return text.encode("utf-8", "backslashreplace").decode()


def _metadata(path: Path) -> dict[str, Any]:
    with suppress(OSError):
        return dict(json.loads(path.read_bytes()))
    return {}


def gradescope(exercise: Exercise, roster: Roster, root: Path) -> Results:
    users = _metadata(root / "submission_metadata.json").get("users", [])
    addresses = [user.get("email") or "" for user in users]
    found = (roster.find(name) for address in addresses for name in (address, address.partition("@")[0]))
    owners = [student for student in found if student]
    grade = _graded(exercise, root / "submission", owners)
    review = [
        *grade.review,
        *["the sender is not on the list of students"] * bool(roster.students and not owners),
    ]
    # Gradescope insists on a score, so an undecided answer has 0 until the instructor sets one.
    score = grade.score or 0
    test = {
        "name": "Needs the instructor's review"
        if grade.status == UNDECIDED or (grade.review and grade.status != UNREADABLE)
        else exercise.title or "Exercise",
        "score": score,
        "max_score": exercise.points,
        "status": "passed" if grade.status == CORRECT else "failed",
        "output": _feedback(grade),
        "output_format": "text",
    }
    aside = {
        "name": "For the instructor",
        "status": "failed",
        "output": "\n".join(review),
        "visibility": "hidden",
    }
    return {"score": score, "tests": [test, *[aside] * bool(review)], "extra_data": {"status": grade.status}}


def prairielearn(exercise: Exercise, roster: Roster, root: Path) -> Results:
    drawn = _metadata(root / "data" / "data.json").get("params", {}).get("variant")
    grade = _graded(exercise, root / "student", [drawn] if drawn else [])
    if grade.score is None or (grade.status in (UNREADABLE, UNDECIDED) and grade.score < grade.points):
        # This costs neither points nor an attempt.
        return {
            "gradable": False,
            "format_errors": _feedback(grade).split("\n")[1:],
            "message": grade.meaning,
        }
    share = grade.score / exercise.points if exercise.points else float(grade.status == CORRECT)
    return {"gradable": True, "score": share, "message": _feedback(grade)}


def main() -> None:
    bundle, platform, root = sys.argv
    with zipfile.ZipFile(bundle) as archive:
        job = json.loads(archive.read("job.json"))
    run = {"gradescope": gradescope, "prairielearn": prairielearn}[platform]
    results = run(exercise_of(job["exercise"]), Roster(job["students"]), Path(root))
    folder = Path(root, "results")
    folder.mkdir(exist_ok=True)
    (folder / "results.json").write_text(json.dumps(results))


if __name__ == "__main__":
    main()
