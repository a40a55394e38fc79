"""A sheet in the browser: its exercises with their progress, and the one file to hand in."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from calculi import CalculiError, InputError
from calculi.files.output import file_stem
from calculi.homework import Exercise, Mark, Sheet, mark, read_sheet, write_exercise
from calculi.homework.answer_file import answer_file
from calculi.homework.variants import student_key
from explorer.web.course import Offered
from explorer.web.downloads import TEXT, answer_of
from explorer.web.pages import fill
from explorer.web.request import Download, Request, Screen
from explorer.web.session import Session
from explorer.web.work import Work

_LONGEST_NAME = 200
_CHANGED = "# The exercise has changed since this was written.\n"
_read = lru_cache(maxsize=16)(read_sheet)


class Row(NamedTuple):
    heading: str
    points: float
    mark: Mark | None
    """None until it is begun."""


def key_of(work: Work) -> str:
    """In the browser's storage. `student` is set only where each has a variant."""
    return f"{work.sheet}/{student_key(work.student)}/{work.number}"


class Desk:
    """One student's sheet, with the work that their browser has kept."""

    def __init__(self, name: str, request: Request, offered: Sequence[Offered]) -> None:
        found = next((each for each in offered if each.sheet == name), None)
        if found is None or not name:
            raise InputError("this page does not offer that sheet")
        self._name, self._kept, self._title = name, _kept(request.kept), found.title
        self.student = " ".join(
            (request.student or self._kept.get("name", ""))[:_LONGEST_NAME].replace("#", " ").split()
        )
        sheet = _read(found.text)
        self._needs_name = sheet.has_variants and not student_key(self.student)
        self._owner = self.student * sheet.has_variants
        self._sheet: Sheet = sheet if self._needs_name else sheet.for_student(self.student)

    def work(self, number: int) -> Work:
        if self._needs_name:
            raise InputError("each student has a variant of this sheet; give your name first")
        if not 0 < number <= len(self._sheet.exercises):
            raise InputError("there is no such exercise")
        problem = write_exercise(self._sheet.exercises[number - 1])
        fresh = Work(
            problem, self._sheet.heading(number), sheet=self._name, number=number, student=self._owner
        )
        try:
            old = Work.of(self._kept[key_of(fresh)])
        except (KeyError, CalculiError):
            return fresh
        # The instructor may have changed the exercise. What no longer replays is kept as text.
        work = replace(old, problem=problem, title=fresh.title)
        if old.problem != problem and old.answer.strip():
            work = replace(work, answer=_CHANGED + old.answer.removeprefix(_CHANGED))
        with suppress(CalculiError):
            Session(replace(work, at=len(work.moves)))
            return work
        lines = "\n".join(each for each in old.moves if isinstance(each, str))
        return replace(fresh, answer=work.answer if old.is_typed else _CHANGED + lines, is_typed=True)

    def _answers(self) -> list[str]:
        return [self._best(each, self.work(number)) for number, each in enumerate(self._sheet.exercises, 1)]

    @staticmethod
    def _best(exercise: Exercise, work: Work) -> str:
        """Looking back at a step, or at the other way to answer, must cost nothing."""
        ways = (
            replace(work, at=len(work.moves), is_typed=each) for each in (work.is_typed, not work.is_typed)
        )
        answers = list(filter(None, dict.fromkeys(answer_of(Session(each)) for each in ways)))
        return (
            max(answers, key=lambda each: mark(exercise, each).score or 0)
            if answers[1:]
            else "".join(answers)
        )

    def _other_names(self) -> list[str]:
        """Under which this browser has work on other variants."""
        keys = (key.removeprefix(f"{self._name}/") for key in self._kept if key.startswith(f"{self._name}/"))
        return sorted({key.rpartition("/")[0] for key in keys} - {student_key(self._owner), ""})

    def show(self) -> Screen:
        sheet = self._sheet
        answers = [""] * len(sheet.exercises) if self._needs_name else self._answers()
        rows = [
            Row(sheet.heading(number), exercise.points, mark(exercise, answer) if answer.strip() else None)
            for number, (exercise, answer) in enumerate(zip(sheet.exercises, answers, strict=True), 1)
        ]
        html = fill(
            "desk",
            None,
            sheet=sheet,
            title=self._title,
            rows=rows,
            student=self.student,
            needs_name=self._needs_name,
            other_names=self._other_names(),
        )
        return Screen(
            html, Work(sheet=self._name).token(), f"{self._title} · SAT calculi", keep={"name": self.student}
        )

    def download(self) -> Download:
        text = answer_file(self._sheet, self._answers(), self.student)
        return Download(
            f"{file_stem(f'{self._name} {self.student}'.strip(), set())}.txt", TEXT, text.encode()
        )


def _kept(text: str) -> dict[str, str]:
    with suppress(ValueError, AttributeError, RecursionError):
        return {key: value for key, value in json.loads(text).items() if isinstance(value, str)}
    return {}
