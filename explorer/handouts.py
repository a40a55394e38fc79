"""Writes what students get, and the solutions."""

import signal
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from calculi.files.interrupts import held_interrupts
from calculi.grading.marker import cores
from calculi.homework import Exercise, Sheet, model_answer, variant, write_exercise, write_sheet
from calculi.homework.answer_file import blank_answer, blank_answers, model_answers
from calculi.homework.exercise import FORMULA
from explorer import console
from explorer.exercises import make_folder, with_progress
from explorer.saving import save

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


class _File(NamedTuple):
    path: str | Path
    data: bytes
    warnings: Sequence[str] = ()


def for_student(task: Exercise | Sheet, student: str) -> Exercise | Sheet:
    return task.for_student(student) if isinstance(task, Sheet) else variant(task, student)


def as_toml(task: Exercise | Sheet) -> str:
    return write_sheet(task) if isinstance(task, Sheet) else write_exercise(task)


def model_text(task: Exercise | Sheet) -> str:
    return model_answers(task) if isinstance(task, Sheet) else model_answer(task)


def write_document(task: Exercise | Sheet, output: str | Path, solved: bool) -> None:
    _write(_document(task, output, solved))


def write_all(task: Exercise | Sheet, everyone: Sequence[Places]) -> None:
    for folder in {path.parent for places in everyone for path in places[1:] if isinstance(path, Path)}:
        make_folder(folder)
    with _made(task, everyone) as made:
        for files in with_progress(made, "Writing", len(everyone)):
            for file in files:
                _write(file)


def _write(file: _File) -> None:
    save(file.path, file.data)
    console.warn(f"{file.path}: {warning}" for warning in file.warnings)


@contextmanager
def _made(task: Exercise | Sheet, everyone: Sequence[Places]) -> Iterator[Iterable[list[_File]]]:
    """Each student's files. For a large class, other processes make them."""
    make, workers = partial(_files, task), min(cores(), len(everyone) // _WORTH_A_PROCESS)
    if workers < 2:
        yield map(make, everyone)
        return
    with held_interrupts():
        # Typst has threads, which a fork would not carry over.
        pool = ProcessPoolExecutor(
            workers, get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_IGN)
        )
    try:
        # A block of its own: making the pool starts a helper, which lets Ctrl-C through again.
        with held_interrupts():
            made = pool.map(make, everyone)
        yield made
    finally:
        with held_interrupts():
            pool.shutdown(cancel_futures=True)


def _document(task: Exercise | Sheet, output: str | Path, solved: bool) -> _File:
    from render.homework import typesetting

    return _File(output, *typesetting.write(task, Path(output).suffix.lower().removeprefix("."), solved))


def _files(task: Exercise | Sheet, places: Places) -> list[_File]:
    own = task if places.student is None else for_student(task, places.student)
    files = [_document(own, places.sheet, solved=False)]
    if places.answers:
        blank = blank_answers(own) if isinstance(own, Sheet) else blank_answer(own)
        files.append(_File(places.answers, blank.encode()))
    # That file would hold a solution.
    if places.task and all(each.kind != FORMULA for each in Sheet.of(own).exercises):
        files.append(_File(places.task, as_toml(own).encode()))
    if places.model:
        files.append(_File(places.model, model_text(own).encode()))
    if places.solution:
        files.append(_document(own, places.solution, solved=True))
    return files
