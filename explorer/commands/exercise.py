from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from calculi import InputError
from calculi.files.output import file_stem
from calculi.grading import Roster
from calculi.homework import Exercise, Goal, Sheet, audit, generate
from calculi.homework.exercise import DERIVATION, KINDS
from calculi.homework.goals import sheet_for
from calculi.homework.solution import solution as model_solution
from calculi.logic.phrase import counted
from calculi.search.catalog import BUILT_IN, DEFAULT_CALCULUS
from explorer import console
from explorer.exercises import (
    named,
    open_audited,
    open_roster,
    read_task_file,
    students_option,
)
from explorer.handouts import FORMATS, Places, as_toml, for_student, model_text, write_all, write_document
from explorer.sources import open_source, placed
from render import plain

_TEXT = (".deriv", ".txt")

_exercise_argument = click.argument("file", metavar="SHEET")
_student_option = click.option("--student", metavar="NAME", help="Take this student's variant.")


@click.group()
def exercise() -> None:
    """Make, check, print and export homework.

    SHEET is a TOML file with a week's exercises, or with a single one. For a start,
    'calculi examples sheet-dpll' prints one.

    \b
    Examples:
      calculi exercise new backtracking first-uip resolution -o week3.toml
      calculi exercise handouts week3.toml -o week3
    """


@exercise.command()
@click.argument("files", nargs=-1, required=True, metavar="SHEET...")
def check(files: tuple[str, ...]) -> None:
    """Warn of what makes an exercise unfit to set.

    The exit code is 1 if there is a warning.

    \b
    Example:
      calculi exercise check week3.toml
    """
    is_fit = True
    for file, task in (each for path in files for each in named(read_task_file(path), path)):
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
@click.argument("goals", nargs=-1, metavar="[GOAL]...")
@click.option("--goals", "goals_file", metavar="FILE", help="A file with one GOAL a line.")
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
@click.option("--course", default="", metavar="TEXT", help="With goals: the course's name.")
@click.option("--due", default="", metavar="TEXT", help="With goals: when the sheet is due.")
@click.option("--variants", "has_variants", is_flag=True, help="Give each student a variant.")
@click.option("-o", "--output", metavar="FILE.toml", help="The exercise. [default: standard output]")
@click.option("--sheet", "sheet_file", metavar="FILE", help="Also write the sheet, as .pdf, .tex or .typ.")
@click.option(
    "--solution",
    "solution_file",
    metavar="FILE",
    help="Also write the solution, as .pdf, .tex, .typ or .deriv.",
)
def new(
    goals: tuple[str, ...],
    goals_file: str | None,
    seed: str,
    title: str,
    course: str,
    due: str,
    has_variants: bool,
    output: str | None,
    sheet_file: str | None,
    solution_file: str | None,
    **goal: Any,
) -> None:
    """Generate a sheet from teaching goals, or one exercise from the options.

    A GOAL is a calculus, a kind, or one of the topics unit-propagation, backtracking, clause-learning,
    backjumping and first-uip. In quotes it may go on with SAT, UNSAT, skip-level, points=N, atoms=N,
    clauses=N, uips=N, conflicts=A-B and steps=A-B.

    \b
    Examples:
      calculi exercise new cnf backjumping "resolution UNSAT atoms=4 points=5" -o week3.toml
      calculi exercise new --verdict UNSAT --conflicts 3-4 --seed 7 -o one.toml --sheet one.pdf
    """
    if has_variants and (sheet_file or solution_file):
        raise click.UsageError(
            "with --variants each student has a sheet; 'calculi exercise handouts' writes them"
        )
    _require_format(sheet_file)
    _require_format(solution_file, *_TEXT)
    lines = open_source(goals_file).text.split("\n") if goals_file else []
    goals += tuple(filter(None, (line.partition("#")[0].strip() for line in lines)))
    if not (goals or goals_file):
        if course or due:
            raise click.UsageError("--course and --due are for a sheet; give its goals")
        task: Exercise | Sheet = replace(
            generate(Goal(**goal), seed), title=title, variants=seed if has_variants else None
        )
    elif Goal(**goal) != Goal():
        raise click.UsageError('with goals, write the options into each, as in "resolution UNSAT atoms=4"')
    else:
        task = replace(sheet_for(goals, seed, has_variants), title=title, course=course, due=due)
    console.emit(as_toml(task).rstrip("\n").split("\n"), output, is_data=True)
    for number, each in enumerate(Sheet.of(task).exercises, 1):
        console.warn(f"exercise {number}: " * bool(goals) + warning for warning in audit(each))
    if sheet_file:
        write_document(task, sheet_file, solved=False)
    if solution_file:
        _write_solution(task, solution_file)


_format_option = click.option(
    "-f", "--format", type=click.Choice(FORMATS), default="pdf", show_default=True, help="Of the sheets."
)


@exercise.command()
@_exercise_argument
@students_option
@click.option(
    "-o", "--output", metavar="FOLDER", required=True, help="It gets the folders students and solutions."
)
@_format_option
def handouts(file: str, students: str | None, output: str, format: str) -> None:
    """Write the sheet, an answer file to fill in, and the solutions.

    With variants, each student of --students gets all three. The list may be the export that you
    will give to 'calculi grade --gradebook'.

    \b
    Example:
      calculi exercise handouts week3.toml --students class.csv -o week3
    """

    task, given, kept = open_audited(file), Path(output, "students"), Path(output, "solutions")
    stems: dict[str | None, str] = {None: ""}
    if Sheet.of(task).has_variants:
        if students is None:
            raise InputError("each student has a variant; give the class with --students FILE", file=file)
        taken = set[str]()
        stems = {name: f"{file_stem(name, taken)}-" for name in open_roster(students).students}
    elif students:
        console.warn([f'{file}: all get the same sheet; for variants, add variants = "winter" at its top'])
    everyone = [
        Places(
            name,
            given / f"{stem}sheet.{format}",
            answers=given / f"{stem}answers.txt",
            solution=kept / f"{stem}solution.{format}",
            model=kept / f"{stem}solution.txt",
        )
        for name, stem in stems.items()
    ]
    with placed(file):
        write_all(task, everyone)
    whose = "" if None in stems else f" for {counted(len(stems), 'student')}"
    console.emit([f"Wrote the sheet and the answer file{whose} to {given}, and the solutions to {kept}."])


@exercise.command()
@_exercise_argument
@click.option("-o", "--output", metavar="FILE", required=True, help="Ends in .pdf, .tex or .typ.")
@_student_option
def sheet(file: str, output: str, student: str | None) -> None:
    """Write the sheet that students get.

    \b
    Example:
      calculi exercise sheet week3.toml -o sheet.pdf
    """
    _require_format(output)
    write_document(_for_student(file, student), output, solved=False)


@exercise.command()
@_exercise_argument
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Ends in .pdf, .tex, .typ, .deriv or .txt. [default: standard output]",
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
@_format_option
def variants(file: str, students: str | None, output: str, solutions: str | None, format: str) -> None:
    """Write a variant for each student.

    \b
    Example:
      calculi exercise variants week3.toml --students class.txt -o sheets
    """

    if students is None:
        raise click.UsageError("give the class with --students FILE")
    task, roster = _with_variants(open_audited(file), file), open_roster(students)
    taken = set[str]()
    everyone = [
        Places(
            student,
            Path(output, f"{stem}.{format}"),
            answers=Path(output, f"{stem}-answers.txt") if isinstance(task, Sheet) else None,
            task=Path(output, f"{stem}.toml"),
            solution=Path(solutions, f"{stem}-solution.{format}") if solutions else None,
        )
        for student in roster.students
        for stem in [file_stem(student, taken)]
    ]
    with placed(file):
        write_all(task, everyone)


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
    """Export a Gradescope autograder or PrairieLearn questions.

    Both carry the checker with them and need no network. With variants, Gradescope needs
    --students, listing the email addresses or the parts before the @.

    \b
    Examples:
      calculi exercise export week3.toml --to gradescope -o autograder.zip
      calculi exercise export week3.toml --to prairielearn -o questions/week3
    """
    from explorer.platforms import gradescope, prairielearn

    task = open_audited(file)
    if students and (platform == "prairielearn" or not Sheet.of(task).has_variants):
        console.warn(["--students matters only for variants on Gradescope"])
    with placed(file):
        if platform == "gradescope":
            gradescope.export(task, Path(output), open_roster(students) if students else Roster())
        else:
            prairielearn.export(task, Path(output))


def _with_variants(task: Exercise | Sheet, file: str) -> Exercise | Sheet:
    if not Sheet.of(task).has_variants:
        raise InputError('it has no variants; add a line such as variants = "winter" at its top', file=file)
    return task


def _for_student(file: str, student: str | None) -> Exercise | Sheet:
    task = open_audited(file)
    if student is not None:
        return for_student(_with_variants(task, file), student)
    if Sheet.of(task).has_variants:
        raise InputError("each student has a variant; name one with --student", file=file)
    return task


def _require_format(output: str | None, *others: str) -> None:
    extensions = [*(f".{format}" for format in FORMATS), *others]
    if output is not None and Path(output).suffix.lower() not in extensions:
        raise InputError(f"the name must end in one of {', '.join(extensions)}", file=output)


def _write_solution(task: Exercise | Sheet, output: str | None) -> None:
    if output is None or output == "-" or Path(output).suffix.lower() in _TEXT:
        console.emit(model_text(task).splitlines(), output, is_data=True)
    else:
        write_document(task, output, solved=True)
