"""The grader as one file that Python runs: the checker, the exercise, and runner.py as its main module."""

import io
import json
import stat
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path

import calculi
from calculi.grading.roster import Student
from calculi.homework import Exercise, Sheet, write_exercise
from calculi.homework.exercise_file import parse_toml
from calculi.search.catalog import BUILT_IN, find_calculus

GRADER = "grader.pyz"


def zipped(files: Mapping[str, bytes]) -> bytes:
    """The same files give the same bytes. Scripts are executable."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, data in sorted(files.items()):
            member = zipfile.ZipInfo(name)
            member.create_system = 3  # Unix, or the mode is ignored.
            member.external_attr = (stat.S_IFREG | (0o755 if data.startswith(b"#!") else 0o644)) << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def grader(task: Exercise | Sheet, students: Sequence[Student] = ()) -> bytes:
    sheet = Sheet.of(task)
    for exercise in sheet.exercises:
        if exercise.policy.learn == "shortest":
            raise calculi.InputError(
                'learn = "shortest" needs networkx, which an exported grader does not carry'
            )
        if find_calculus(exercise.calculus).name not in BUILT_IN:
            raise calculi.InputError(f"{exercise.calculus} comes from another package, which is not exported")
    package = Path(calculi.__file__).parent
    files = {path.relative_to(package.parent).as_posix(): path.read_bytes() for path in package.rglob("*.py")}
    # Grading does not use the public functions, and their signatures need Python 3.11.
    files["calculi/__init__.py"] = b""
    files["__main__.py"] = Path(__file__).with_name("runner.py").read_bytes()
    job = {
        "exercises": [parse_toml(write_exercise(each)) for each in sheet.exercises],
        "is_sheet": task is sheet,
        "title": sheet.title,
        "students": list(students),
    }
    return zipped(files | {"job.json": json.dumps(job).encode()})
