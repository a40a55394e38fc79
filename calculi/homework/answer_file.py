"""One file with the answers to a whole sheet: blank, or filled in."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from textwrap import wrap

from calculi.homework.answers import LABELS
from calculi.homework.exercise import CONFLICT, FORMULA, MISTAKE, VERDICT, Exercise, in_its_notation
from calculi.homework.marking import model_answer
from calculi.homework.sheet import Sheet
from calculi.homework.statement import statement
from calculi.logic.errors import InputError
from calculi.logic.phrase import said

ADVICE = (
    "# Write each answer under its heading, and keep the headings. A line that begins with # is not read."
)
_WIDTH = 90


def labels(exercise: Exercise) -> list[str]:
    """The beginnings of the lines that its answer has."""
    if exercise.kind == VERDICT:
        return [f"{key}:" for key in exercise.ask]
    keys = exercise.ask if exercise.kind == CONFLICT else ["step"] * (exercise.kind == MISTAKE)
    return [f"{LABELS[key]}:" for key in keys] + ["formula:"] * (exercise.kind == FORMULA)


def points_in_words(points: float) -> str:
    return f"{points:g} point{'s' * (points != 1)}"


def answer_file(sheet: Sheet, answers: Iterable[str], name: str = "") -> str:
    """With an answer for each exercise."""
    lines = [
        *_comment(" - ".join(filter(None, (sheet.course, sheet.title)))),
        *[f"name: {name}"] * bool(name),
    ]
    lines += [f"variant: {sheet.variant}"] * bool(sheet.variant)
    for number, (exercise, answer) in enumerate(zip(sheet.exercises, answers, strict=True), 1):
        lines += [
            "",
            f"== {sheet.heading(number)} ({points_in_words(exercise.points)}) ==",
            answer.removesuffix("\n"),
        ]
    return "\n".join(lines).lstrip("\n") + "\n"


@in_its_notation
def blank_answer(exercise: Exercise) -> str:
    """For an exercise that is set alone."""
    return "\n".join(
        [
            *[f"variant: {exercise.variant}"] * bool(exercise.variant),
            *_reminder(exercise),
            *labels(exercise),
            "",
        ]
    )


def blank_answers(sheet: Sheet) -> str:
    """What students fill in."""
    blanks = (blank_answer(replace(each, variant=None)) + "\n" for each in sheet.exercises)
    return f"{ADVICE}\n{answer_file(sheet, blanks)}"


def model_answers(sheet: Sheet) -> str:
    """A submission that earns full marks. Raises InputError if an exercise has none."""
    answers = []
    for number, exercise in enumerate(sheet.exercises, 1):
        try:
            answers.append(model_answer(replace(exercise, variant=None)))
        except InputError as error:
            raise InputError(f"exercise {number}: {error.cause}") from None
    return answer_file(sheet, answers)


def _comment(text: str) -> list[str]:
    return [f"# {line}" for line in wrap(text, _WIDTH, break_on_hyphens=False, break_long_words=False)]


def _reminder(exercise: Exercise) -> Iterator[str]:
    """Quoted, so that no line of it passes for a heading or a table."""
    content = statement(exercise)
    task = _comment(said(content.task, content.names)) if exercise.kind == FORMULA else []
    yield from (f"# > {line.removeprefix('# ')}" for line in (*task, *content.typed))
