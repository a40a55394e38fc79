"""Writes what students get, and the solutions."""

from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from calculi.files.output import write_whole
from calculi.grading.marker import cores
from calculi.homework import Exercise, Sheet, model_answer, variant, write_exercise, write_sheet
from calculi.homework.answer_file import blank_answer, blank_answers, model_answers
from calculi.homework.exercise import FORMULA
from explorer import console
from explorer.exercises import make_folder, with_progress

FORMATS = ("pdf", "tex", "typ")
_WORTH_A_PROCESS = 8


class Places(NamedTuple):
    """Where one student's files go. Those with None are not written."""

    student: str | None
    sheet: Path
    answers: Path | None = None
    task: Path | None = None
    solution: Path | None = None
    model: Path | None = None


def for_student(task: Exercise | Sheet, student: str) -> Exercise | Sheet:
    return task.for_student(student) if isinstance(task, Sheet) else variant(task, student)


def as_toml(task: Exercise | Sheet) -> str:
    return write_sheet(task) if isinstance(task, Sheet) else write_exercise(task)


def model_text(task: Exercise | Sheet) -> str:
    return model_answers(task) if isinstance(task, Sheet) else model_answer(task)


def write_document(task: Exercise | Sheet, output: str | Path, solved: bool) -> list[str]:
    """Returns the warnings."""
    from render.homework import typesetting

    data, warnings = typesetting.write(task, Path(output).suffix.lower().removeprefix("."), solved)
    write_whole(output, data)
    return [f"{output}: {warning}" for warning in warnings]


def write_all(task: Exercise | Sheet, everyone: Sequence[Places]) -> None:
    for folder in {path.parent for places in everyone for path in places[1:] if isinstance(path, Path)}:
        make_folder(folder)
    workers = min(cores(), len(everyone) // _WORTH_A_PROCESS)
    # Typst has threads, which a fork would not carry over.
    with ProcessPoolExecutor(workers or 1, get_context("spawn")) as pool:
        written = (pool.map if workers > 1 else map)(partial(_write, task), everyone)
        try:
            for warnings in with_progress(written, "Writing", len(everyone)):
                console.warn(warnings)
        finally:
            pool.shutdown(cancel_futures=True)


def _write(task: Exercise | Sheet, places: Places) -> list[str]:
    own = task if places.student is None else for_student(task, places.student)
    warnings = write_document(own, places.sheet, solved=False)
    if places.answers:
        write_whole(
            places.answers, (blank_answers(own) if isinstance(own, Sheet) else blank_answer(own)).encode()
        )
    # That file would hold a solution.
    if places.task and all(each.kind != FORMULA for each in Sheet.of(own).exercises):
        write_whole(places.task, as_toml(own).encode())
    if places.model:
        write_whole(places.model, model_text(own).encode())
    return warnings + (write_document(own, places.solution, solved=True) if places.solution else [])
