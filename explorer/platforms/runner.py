"""The main module of an exported grader: `python3 grader.pyz PLATFORM ROOT`.

It may use only `calculi` and the standard library of Python 3.10.
"""

import json
import sys
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from calculi.files.check import CORRECT, UNDECIDED, UNREADABLE
from calculi.grading import Grade, Roster, Submission, open_submissions
from calculi.grading.batch import variant_names
from calculi.grading.finding import SEVERAL
from calculi.grading.grade import cut, placed, undecided, unreadable
from calculi.grading.handin import Handin, Marked, failed, loaded, mark_handin
from calculi.grading.marker import TIME_LIMIT, Failure, in_parallel
from calculi.grading.roster import Student
from calculi.homework import Exercise, Sheet
from calculi.homework.exercise_file import exercise_of
from calculi.homework.variants import student_key
from calculi.logic.errors import InputError

_MOST_FILES = 10
_LONGEST_FEEDBACK = 40_000
"""Characters. PrairieLearn takes 1 MB of results, and JSON may spend 12 bytes on one."""

_JUST_ONE = InputError("hand in exactly one answer, as a plain text file")
_NOT_SURE = "This answer could not be read for sure. Write it as plain text, with one step a line."

Results = dict[str, Any]


def _marked(task: Exercise | Sheet, files: Sequence[Submission], owners: Sequence[str]) -> Marked:
    handin = Handin(loaded([(each, each.file) for each in files])[0], owners)
    limit = TIME_LIMIT * len(Sheet.of(task).exercises)
    (marked,) = in_parallel(partial(mark_handin, task), [handin], limit, workers=1)
    return failed(task, "", marked.reason) if isinstance(marked, Failure) else marked


def _graded(task: Exercise | Sheet, folder: Path, owners: Sequence[str]) -> Marked:
    """One answer counts. Where nobody may look, taking the best of several would reward guessing."""
    with open_submissions(folder) as files:
        if isinstance(task, Sheet):
            marked = _marked(task, files, owners)
            grades = (
                unreadable(exercise, _JUST_ONE)
                if any(SEVERAL in reason for reason in grade.review)
                else grade
                for exercise, grade in zip(task.exercises, marked.grades, strict=True)
            )
            return marked._replace(grades=tuple(grades))
        chosen = [each for each in files if each.file.lower().endswith(".deriv")] or files
        tried = [_marked(task, [each], owners) for each in chosen] if len(chosen) <= _MOST_FILES else []
    answers = [each for each in tried if each.grades[0].status != UNREADABLE] or tried[:1]
    if len(answers) != 1:
        return Marked((unreadable(task, _JUST_ONE),))
    (grade,) = answers[0].grades
    others = [each.file for each in files if each.file != grade.file]
    if others and grade.status != CORRECT:
        grade = replace(grade, review=(*grade.review, f"{others[0]} was not marked, and may hold the answer"))
    return answers[0]._replace(grades=(grade,))


def _feedback(grade: Grade) -> str:
    lines = [f"{grade.status.capitalize()}: {grade.result}. {grade.meaning}", *map(placed, grade.shown)]
    text = cut("\n".join([*lines, grade.left_open]).strip(), _LONGEST_FEEDBACK)
    return text.encode("utf-8", "backslashreplace").decode()


def _metadata(path: Path) -> dict[str, Any]:
    with suppress(OSError):
        return dict(json.loads(path.read_bytes()))
    return {}


def gradescope(task: Exercise | Sheet, roster: Roster, root: Path) -> Results:
    """Notes for the instructor go to standard output: a hidden test would hide the student's total."""
    sheet, users = Sheet.of(task), _metadata(root / "submission_metadata.json").get("users", [])
    senders = [student for user in users if (student := _listed(user, roster))]
    owners = [name for student in senders for name in variant_names(student, roster)]
    marked = _graded(task, root / "submission", owners)
    grades, notes = list(marked.grades), []
    if roster.members and not senders:
        notes.append("the sender is not on the list of students")
        unlisted = "You are not on the list of students, so your variant is not known."
        grades = [
            grade if exercise.variants is None else undecided(exercise, unlisted)
            for exercise, grade in zip(sheet.exercises, grades, strict=True)
        ]
    notes += [
        f"it names the variant {claim}, which is not its sender's"
        for claim in marked.claims
        if owners and student_key(claim) not in map(student_key, owners)
    ]
    names = [
        sheet.heading(n) if task is sheet else sheet.title or "Exercise" for n in range(1, len(grades) + 1)
    ]
    notes += [
        f"{name}: {reason}" for name, grade in zip(names, grades, strict=True) for reason in grade.review
    ]
    for note in notes:
        print(f"For the instructor: {note}".encode("ascii", "backslashreplace").decode())
    tests = [_test(name, grade, task is sheet) for name, grade in zip(names, grades, strict=True)]
    return {
        "score": round(sum(test["score"] for test in tests), 6),
        "tests": tests,
        "stdout_visibility": "hidden",
        "extra_data": {"status": " ".join(grade.status for grade in grades)},
    }


def _listed(user: dict[str, Any], roster: Roster) -> Student | None:
    """By address or student number. Users choose their own names."""
    address = str(user.get("email") or "")
    known = (x for name in (address, address.partition("@")[0]) if name for x in [roster.called(name)])
    found = next(
        (each for each in (*known, roster.with_id(str(user.get("sid") or ""))) if len(each) == 1), None
    )
    return found[0] if found else None


def _test(name: str, grade: Grade, keeps_name: bool) -> Results:
    if grade.review:
        name = f"{name}: needs the instructor's review" if keeps_name else "Needs the instructor's review"
    return {
        "name": name,
        # Gradescope insists on a score, so an answer without one has 0 until the instructor sets one.
        "score": grade.score or 0,
        "max_score": grade.points,
        "status": "passed" if grade.status == CORRECT and not grade.review else "failed",
        "output": _feedback(grade),
        "output_format": "text",
    }


def prairielearn(task: Exercise | Sheet, roster: Roster, root: Path) -> Results:
    drawn = _metadata(root / "data" / "data.json").get("params", {}).get("variant")
    grade = _graded(task, root / "student", [drawn] if drawn else []).grades[0]
    if grade.score is None or not _is_gradable(grade, grade.score):
        # This costs neither points nor an attempt.
        errors = _feedback(grade).split("\n")[1:] if grade.status in (UNREADABLE, UNDECIDED) else []
        return {
            "gradable": False,
            "format_errors": errors or [_NOT_SURE],
            "message": grade.meaning if errors else _NOT_SURE,
        }
    share = grade.score / grade.points if grade.points else float(grade.status == CORRECT)
    return {"gradable": True, "score": share, "message": _feedback(grade)}


def _is_gradable(grade: Grade, score: float) -> bool:
    """Nobody reviews a score there, so a 0 in doubt and a document in doubt go back to the student."""
    if grade.status in (UNREADABLE, UNDECIDED) and score < grade.points:
        return False
    is_document = any("can lose" in reason or "has pictures" in reason for reason in grade.review)
    return not (is_document or (grade.review and score == 0))


def main() -> None:
    bundle, platform, root = sys.argv
    with zipfile.ZipFile(bundle) as archive:
        job = json.loads(archive.read("job.json"))
    run = {"gradescope": gradescope, "prairielearn": prairielearn}[platform]
    sheet = Sheet(title=job["title"], exercises=tuple(map(exercise_of, job["exercises"])))
    students = (
        Student(name, id, "", tuple(aliases), own) for name, id, _, aliases, own, *_ in job["students"]
    )
    results = run(sheet if job["is_sheet"] else sheet.exercises[0], Roster(students), Path(root))
    folder = Path(root, "results")
    folder.mkdir(exist_ok=True)
    (folder / "results.json").write_text(json.dumps(results))


if __name__ == "__main__":
    main()
