"""What an instructor offers: exercises and sheets, without what only the instructor should read."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from calculi.files.output import file_stem
from calculi.homework import Exercise, Sheet, read_sheet, write_exercise, write_sheet
from calculi.homework.identity import Outline, outline_of
from calculi.homework.published import published
from calculi.homework.variants import student_key


class Offered(NamedTuple):
    title: str
    text: str
    sheet: str = ""
    """For a sheet, the name under which links and the browser's storage know it."""
    earlier: str = ""
    """The sheet as the site had it while browsers stored work by number."""


def offered(tasks: Sequence[tuple[str, Exercise | Sheet]]) -> list[Offered]:
    """Each task comes with its file's stem. They are written anew, so that comments stay behind."""
    taken: set[str] = set()
    return [
        Offered(
            task.title or stem,
            write_sheet(replace(task, exercises=tuple(map(published, task.exercises)))),
            file_stem(stem, taken),
        )
        if isinstance(task, Sheet)
        else Offered(task.title or stem, write_exercise(published(task)))
        for stem, task in tasks
    ]


def find_sheet(course: Sequence[Offered], name: str) -> Offered | None:
    return next((each for each in course if name and each.sheet == name), None)


@lru_cache(maxsize=64)
def sheet_of(text: str, student: str = "") -> Sheet:
    """With a student, it is their variant."""
    return sheet_of(text).for_student(student) if student_key(student) else read_sheet(text)


@lru_cache(maxsize=64)
def outline_for(text: str, student: str = "") -> Outline:
    return outline_of(sheet_of(text, student))
