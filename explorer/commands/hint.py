import click

from calculi import InputError, homework
from calculi.files.check import CORRECT, read_script, replay
from calculi.grading.handin import Handin, mark_handin
from calculi.homework import Exercise, Sheet
from calculi.homework.exercise import DERIVATION
from calculi.homework.hints import LEVELS
from calculi.homework.marking import own_variant, read_about
from calculi.logic.notations import using
from explorer import console
from explorer.exercises import open_task
from explorer.options import source_options
from explorer.sources import Source, open_source, placed


@click.command()
@source_options
@click.option(
    "--exercise", "exercise_file", metavar="FILE", help="Keep to the policy of this exercise or sheet."
)
@click.option(
    "--level", type=click.IntRange(1, LEVELS), default=1, help="1 names the rule, 2 the clause, 3 the step."
)
@click.option(
    "--number",
    type=click.IntRange(min=1),
    metavar="N",
    help="Of a sheet's exercise. [default: the first that is unfinished]",
)
def hint(
    source: str | None, expression: str | None, exercise_file: str | None, level: int, number: int | None
) -> None:
    """Suggest the next step of an unfinished derivation.

    \b
    Example:
      calculi hint example:graph-level-zero --level 2
    """
    opened = open_source(source, expression)
    exercise = open_task(exercise_file) if exercise_file else None
    if isinstance(exercise, Sheet):
        with placed(opened.name):
            exercise, opened = _on_sheet(exercise, opened, number)
    if exercise and exercise.kind != DERIVATION:
        raise InputError("hints are for exercises that ask for a derivation", file=exercise_file)
    if exercise and level > exercise.hints:
        allowed = f"hints up to level {exercise.hints}" if exercise.hints else "no hints"
        raise InputError(f"this exercise gives {allowed}", file=exercise_file)
    click.get_current_context().with_resource(using(exercise.notation if exercise else None))
    with placed(opened.name):
        exercise = exercise and own_variant(exercise, read_about(exercise, opened.text))
        script = read_script(opened.text, *((exercise.calculus, exercise.formula) if exercise else ()))
    report = replay(script, go_on=False)
    if report.errors:
        console.emit([f"Line {report.errors[0].line} is not accepted, so this hint is for that line."])
    console.emit([homework.hint(script.derivation, level, exercise.policy if exercise else None)])


def _on_sheet(sheet: Sheet, opened: Source, number: int | None) -> tuple[Exercise, Source]:
    """The student's own exercise, and the answer to it."""
    marked = mark_handin(sheet, Handin([("", opened.name.rpartition("/")[2], opened.text.encode())]))
    grades = dict(enumerate(marked.grades, 1))
    unfinished = (
        n for n, x in grades.items() if x.status != CORRECT and sheet.exercises[n - 1].kind == DERIVATION
    )
    number = number or min(unfinished, key=lambda n: not grades[n].lines, default=0)
    if number not in grades:
        raise InputError(
            f"the sheet has {len(grades)} exercises" if number else "no derivation is left to finish"
        )
    console.emit([sheet.heading(number)])
    own, grade = sheet.for_student(marked.variant) if marked.variant else sheet, grades[number]
    return own.exercises[number - 1], opened._replace(
        text="\n" * (grade.first_line - 1) + "\n".join(grade.lines)
    )
