from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from calculi import InputError
from calculi.files.output import write_whole
from calculi.homework import Exercise, Goal, audit, generate, model_answer, variant, write_exercise
from calculi.homework.exercise import DERIVATION, FORMULA, KINDS
from calculi.homework.solution import solution as model_solution
from calculi.search.catalog import BUILT_IN, DEFAULT_CALCULUS
from explorer import console
from explorer.exercises import (
    make_folder,
    open_audited,
    open_roster,
    read_exercise_file,
    students_option,
    with_progress,
)
from explorer.sources import placed
from render import plain

_FORMATS = ("pdf", "tex")
_TEXT = (".deriv", ".txt")

_exercise_argument = click.argument("file", metavar="EXERCISE")
_student_option = click.option("--student", metavar="NAME", help="Take this student's variant.")


@click.group()
def exercise() -> None:
    """Make, check, print and export exercises.

    \b
    Examples:
      calculi exercise new --uips 2 --skip-level --atoms 8 -o week3.toml
      calculi exercise sheet week3.toml -o sheet.pdf
    """


@exercise.command()
@click.argument("files", nargs=-1, required=True, metavar="EXERCISE...")
def check(files: tuple[str, ...]) -> None:
    """Warn of what makes an exercise unfit to set.

    The exit code is 1 if there is a warning.

    \b
    Example:
      calculi exercise check week3.toml
    """
    is_fit = True
    for file in files:
        task = read_exercise_file(file)
        with placed(file):
            warnings = audit(task)
        console.warn(f"{file}: {warning}" for warning in warnings)
        line = f"{file}: {'needs a look' if warnings else 'fit to set'}."
        if task.kind == DERIVATION and not warnings:
            line += f" Model solution: {plain.summary(model_solution(task))}"
        console.emit([line])
        is_fit = is_fit and not warnings
    raise SystemExit(0 if is_fit else 1)


def _range(context: click.Context, option: click.Parameter, text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    if ends := console.range_ends(text, digits=6):
        return ends[0] or 0, 10**6 if ends[1] is None else ends[1]
    raise click.BadParameter(f"{text!r} is no range; write 5-12, 5-, -12 or 5")


def _range_option(name: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(
        f"--{name}", metavar="A-B", callback=_range, help=f"How many {name} the solution has."
    )


@exercise.command()
@click.option(
    "-c",
    "--calculus",
    metavar="NAME",
    default=DEFAULT_CALCULUS,
    show_default=True,
    help=f"{', '.join(BUILT_IN)}.",
)
@click.option(
    "--kind", type=click.Choice(KINDS), default=DERIVATION, show_default=True, help="What is asked."
)
@click.option("--verdict", type=click.Choice(["SAT", "UNSAT"], case_sensitive=False), help="How it ends.")
@click.option("--atoms", type=int, metavar="N", help="The formula's atoms. [default: 6; of a syntax tree, 4]")
@click.option("--clauses", type=int, metavar="N", help="The formula's clauses. [default: twice the atoms]")
@_range_option("conflicts")
@_range_option("steps")
@click.option(
    "--uips", type=click.IntRange(min=0), default=0, metavar="N", help="Some conflict has at least N UIPs."
)
@click.option("--skip-level", is_flag=True, help="Some backjump passes over a level.")
@click.option("--seed", default="0", show_default=True, help="The same seed and goal give the same exercise.")
@click.option("--title", default="", metavar="TEXT", help="The heading of the sheet.")
@click.option("--variants", "has_variants", is_flag=True, help="Give each student a variant.")
@click.option("-o", "--output", metavar="FILE.toml", help="The exercise. [default: standard output]")
@click.option("--sheet", "sheet_file", metavar="FILE", help="Also write the sheet, as .pdf or .tex.")
@click.option(
    "--solution", "solution_file", metavar="FILE", help="Also write the solution, as .pdf, .tex or .deriv."
)
def new(
    seed: str,
    title: str,
    has_variants: bool,
    output: str | None,
    sheet_file: str | None,
    solution_file: str | None,
    **goal: Any,
) -> None:
    """Generate an exercise that meets a teaching goal.

    \b
    Example:
      calculi exercise new --verdict UNSAT --conflicts 3-4 --seed 7 -o week3.toml --sheet sheet.pdf
    """
    if has_variants and (sheet_file or solution_file):
        raise click.UsageError(
            "with --variants each student has a sheet; 'calculi exercise variants' writes them"
        )
    _require_format(sheet_file)
    _require_format(solution_file, *_TEXT)
    task = replace(generate(Goal(**goal), seed), title=title, variants=seed if has_variants else None)
    console.emit(write_exercise(task).rstrip("\n").split("\n"), output, is_data=True)
    console.warn(audit(task))
    if sheet_file:
        _write_document(task, sheet_file, solved=False)
    if solution_file:
        _write_solution(task, solution_file)


@exercise.command()
@_exercise_argument
@click.option("-o", "--output", metavar="FILE", required=True, help="Ends in .pdf or .tex.")
@_student_option
def sheet(file: str, output: str, student: str | None) -> None:
    """Write the sheet that students get.

    \b
    Example:
      calculi exercise sheet week3.toml -o sheet.pdf
    """
    _require_format(output)
    _write_document(_for_student(file, student), output, solved=False)


@exercise.command()
@_exercise_argument
@click.option(
    "-o", "--output", metavar="FILE", help="Ends in .pdf, .tex, .deriv or .txt. [default: standard output]"
)
@_student_option
def solution(file: str, output: str | None, student: str | None) -> None:
    """Write the worked solution with figures, or a model answer.

    \b
    Example:
      calculi exercise solution week3.toml -o solution.pdf
    """
    _require_format(None if output == "-" else output, *_TEXT)
    task = _for_student(file, student)
    with placed(file):
        _write_solution(task, output)


@exercise.command()
@_exercise_argument
@students_option
@click.option(
    "-o", "--output", metavar="FOLDER", required=True, help="For each student's sheet and exercise file."
)
@click.option("--solutions", metavar="FOLDER", help="Also write each student's worked solution.")
@click.option(
    "-f", "--format", type=click.Choice(_FORMATS), default="pdf", show_default=True, help="Of the sheets."
)
def variants(file: str, students: str | None, output: str, solutions: str | None, format: str) -> None:
    """Write a variant for each student.

    \b
    Example:
      calculi exercise variants week3.toml --students class.txt -o sheets
    """
    from render.homework.pages import file_stem

    if students is None:
        raise click.UsageError("give the class with --students FILE")
    task, roster = _with_variants(open_audited(file), file), open_roster(students)
    folder, taken = make_folder(Path(output)), set[str]()
    for student in with_progress(roster.students, "Writing"):
        own, stem = variant(task, student), file_stem(student, taken)
        # That file would hold the solution.
        if own.kind != FORMULA:
            write_whole(folder / f"{stem}.toml", write_exercise(own).encode())
        _write_document(own, folder / f"{stem}.{format}", solved=False)
        if solutions:
            with placed(file):
                _write_document(own, make_folder(Path(solutions)) / f"{stem}-solution.{format}", solved=True)


@exercise.command()
@_exercise_argument
@click.option(
    "--to", "platform", type=click.Choice(["gradescope", "prairielearn"]), required=True, help="The platform."
)
@click.option(
    "-o", "--output", metavar="PATH", required=True, help="A zip for Gradescope, a folder for PrairieLearn."
)
@students_option
def export(file: str, platform: str, output: str, students: str | None) -> None:
    """Export a Gradescope autograder or a PrairieLearn question.

    Both carry the checker with them and need no network. With variants, Gradescope needs
    --students, listing the email addresses or the parts before the @.

    \b
    Examples:
      calculi exercise export week3.toml --to gradescope -o autograder.zip
      calculi exercise export week3.toml --to prairielearn -o questions/week3
    """
    from explorer.platforms import gradescope, prairielearn

    task = open_audited(file)
    if students and (platform == "prairielearn" or task.variants is None):
        console.warn(["--students matters only for variants on Gradescope"])
    with placed(file):
        if platform == "gradescope":
            gradescope.export(task, Path(output), open_roster(students).students if students else [])
        else:
            prairielearn.export(task, Path(output))


def _with_variants(task: Exercise, file: str) -> Exercise:
    if task.variants is None:
        raise InputError('it has no variants; add a line such as variants = "winter" at its top', file=file)
    return task


def _for_student(file: str, student: str | None) -> Exercise:
    task = open_audited(file)
    if student is not None:
        return variant(_with_variants(task, file), student)
    if task.variants is not None:
        raise InputError("each student has a variant; name one with --student", file=file)
    return task


def _require_format(output: str | None, *others: str) -> None:
    extensions = [*(f".{format}" for format in _FORMATS), *others]
    if output is not None and Path(output).suffix.lower() not in extensions:
        raise InputError(f"the name must end in one of {', '.join(extensions)}", file=output)


def _write_solution(task: Exercise, output: str | None) -> None:
    if output is None or output == "-" or Path(output).suffix.lower() in _TEXT:
        console.emit(model_answer(task).splitlines(), output, is_data=True)
    else:
        _write_document(task, output, solved=True)


def _write_document(task: Exercise, output: str | Path, solved: bool) -> None:
    from render.homework import typesetting

    data, warnings = typesetting.write(task, Path(output).suffix.lower().removeprefix("."), solved)
    write_whole(output, data)
    console.warn(f"{output}: {warning}" for warning in warnings)
