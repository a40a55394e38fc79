"""What the commands for homework share: opening an exercise or a sheet and a class, folders, and progress."""

import sys
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar, cast

import click

from calculi import InputError
from calculi.grading import read_class
from calculi.grading.roster import Roster
from calculi.homework import Exercise, audit, model_answer
from calculi.homework.exercise import DERIVATION
from calculi.homework.sheet import Sheet, read_task
from calculi.search.catalog import BUILT_IN
from explorer import notation
from explorer.console import warn
from explorer.sources import EXAMPLE, open_source, placed, read_bytes

if TYPE_CHECKING:
    from explorer.web.course import Offered

Item = TypeVar("Item")
Task = TypeVar("Task", bound=Exercise | Sheet)

_PAUSE = 0.1

students_option = click.option(
    "--students", metavar="FILE", help="The class: one name or id a line, or a table as CSV or xlsx."
)


def in_chosen_notation(task: Task) -> Task:
    if not notation.is_given():
        return task
    sheet = Sheet.of(task).in_notation(notation.changed)
    return cast(Task, sheet if isinstance(task, Sheet) else sheet.exercises[0])


def read_task_file(path: str) -> Exercise | Sheet:
    with placed(path):
        return in_chosen_notation(read_task(open_source(path).text, Path(path).parent))


def named(task: Exercise | Sheet, path: str) -> list[tuple[str, Exercise]]:
    """Each exercise, with what a message calls it."""
    if isinstance(task, Exercise):
        return [(path, task)]
    return [(f"{path}, exercise {number}", each) for number, each in enumerate(task.exercises, 1)]


def open_task(path: str) -> Exercise | Sheet:
    task = read_task_file(path)
    warn(f"{name}: {warning}" for name, each in named(task, path) for warning in each.formula.warnings)
    return task


def open_audited(path: str) -> Exercise | Sheet:
    """For what reaches students. Questions that have no answer are an error, the rest only warns."""
    task = read_task_file(path)
    for name, exercise in named(task, path):
        with placed(name):
            if exercise.kind != DERIVATION:
                model_answer(exercise)
            warn(f"{name}: {warning}" for warning in audit(exercise))
    return task


def open_offered(paths: Iterable[str], is_built_in: bool = False) -> "list[Offered]":
    """For the browser. With `is_built_in`, a calculus of another package is refused."""
    from explorer.web import course, limits

    tasks = [(path, open_audited(path)) for path in paths]
    for name, exercise in (each for path, task in tasks for each in named(task, path)):
        with placed(name):
            limits.require_small(exercise.formula)
            if is_built_in and exercise.start().calculus.name not in BUILT_IN:
                raise InputError("its calculus comes from another package, which a site does not carry")
    return course.offered([(Path(path.removeprefix(EXAMPLE)).stem, task) for path, task in tasks])


def open_roster(path: str) -> Roster:
    with placed(path):
        return read_class(read_bytes(path))


def make_folder(path: Path) -> Path:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be made a folder: {error.strerror}", file=str(path)) from None
    return path


def with_progress(items: Iterable[Item], doing: str, total: int) -> Iterator[Item]:
    """Shows a bar on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield from items
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    # Refreshing by itself takes a thread, and grading forks.
    with Progress(*columns, console=Console(stderr=True), auto_refresh=False, transient=True) as bar:
        task, due = bar.add_task(doing, total=total), 0.0
        for done, item in enumerate(items):
            if time.monotonic() >= due:
                bar.update(task, completed=done, refresh=True)
                due = time.monotonic() + _PAUSE
            yield item
