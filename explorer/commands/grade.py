import shlex
from collections.abc import Iterator, Sequence
from dataclasses import astuple
from pathlib import Path

import click

from calculi import InputError
from calculi.grading import Result, Roster, open_submissions, summarize
from calculi.grading.batch import as_grade, completed, deliveries, grade_deliveries
from calculi.grading.class_list import with_variants_from
from calculi.grading.grade import cut
from calculi.grading.marker import TIME_LIMIT
from calculi.grading.overrides import Override, read_overrides, with_overrides
from calculi.grading.result import ABSENT
from calculi.grading.summary import headline
from calculi.grading.upload import Gradebook
from calculi.homework import Exercise, Sheet
from calculi.logic.phrase import counted
from explorer import console
from explorer.exercises import make_folder, open_audited, open_roster, students_option, with_progress
from explorer.sources import placed, read_bytes

_SHOWN, _LONGEST_LINE = 10, 200


@click.command()
@click.argument("task_file", metavar="SHEET")
@click.argument("source", metavar="FOLDER|ZIP")
@click.option(
    "-o", "--output", metavar="NAME.csv", required=True, help="The grades. All else is written beside it."
)
@students_option
@click.option(
    "--gradebook",
    "gradebook_file",
    metavar="EXPORT.csv",
    help="Moodle's grading worksheet or Canvas's gradebook. It is the class list, and comes back filled in.",
)
@click.option(
    "--column", metavar="TITLE", help="The assignment in Canvas's gradebook. [default: by the sheet's title]"
)
@click.option(
    "--overrides",
    "overrides_file",
    metavar="FILE.csv",
    help="Your own scores: student, exercise, score, comment. [default: NAME-overrides.csv]",
)
@click.option("--pages", metavar="FOLDER", help="Where the feedback pages go. [default: NAME-feedback]")
@click.option(
    "--time-limit",
    type=click.FloatRange(0, 3600, min_open=True),
    default=TIME_LIMIT,
    show_default=True,
    metavar="SECONDS",
    help="For each exercise. A submission that takes longer is undecided.",
)
@click.option("--workers", type=click.IntRange(1, 60), metavar="N", help="Processes. [default: one a core]")
def grade(
    task_file: str,
    source: str,
    output: str,
    students: str | None,
    gradebook_file: str | None,
    column: str | None,
    overrides_file: str | None,
    pages: str | None,
    time_limit: float,
    workers: int | None,
) -> None:
    """Grade a class. The zip may be a download from Moodle or Canvas.

    \b
    NAME.csv            a row for each student; for a single exercise, for each file
    NAME-review.html    what waits for you. Set the scores there, save, and grade again
    NAME-overrides.csv  the same, for a spreadsheet
    NAME-summary.html   scores and commonest mistakes
    NAME-feedback/      a page for each student; for Moodle also NAME-feedback.zip
    NAME-upload.csv     with --gradebook; a score that waits stays empty

    \b
    Example:
      calculi grade week3.toml submissions.zip --gradebook export.csv -o grades.csv
    """
    from explorer import gradings

    if Path(output).suffix.lower() != ".csv":
        raise InputError("the grade book's name must end in .csv", file=output)
    if not time_limit > 0:
        raise click.BadParameter("it must be a number", param_hint="--time-limit")
    outputs = gradings.Outputs.beside(Path(output), pages, overrides_file)
    given = [Path(each) for each in (task_file, students, gradebook_file, overrides_file) if each]
    for path in (x for x in given if x.resolve() in (outputs.book.resolve(), outputs.upload.resolve())):
        raise InputError("grading would write over it; give -o another name", file=str(path))
    task = open_audited(task_file)
    sheet = Sheet.of(task)
    roster, gradebook = _open_class(sheet, students, gradebook_file, column)
    overrides = (
        _open_overrides(sheet, outputs.overrides) if overrides_file or outputs.overrides.exists() else []
    )
    with open_submissions(source, [*astuple(outputs), *given]) as submissions:
        if not submissions:
            raise InputError("it holds no submission", file=source)
        make_folder(outputs.book.parent)
        make_folder(outputs.pages)
        sent = deliveries(task, submissions, roster)
        if roster.members and not any(each.origin.listed for each in sent):
            console.warn(
                [
                    f"{gradebook_file or students}: no file is from a student on "
                    f"this list. Is it the right one?"
                ]
            )
        graded = grade_deliveries(task, sent, roster, time_limit, workers)
        results = completed(task, with_progress(graded, "Grading", len(sent)), roster)
        with placed(str(outputs.overrides)):
            results = with_overrides(results, overrides)
        links = gradings.write_pages(task, results, outputs)
        gradings.write_book(task, results, links, outputs)
        waiting = sum(bool(result.review) for result in results)
        if has_review := bool(task is sheet or waiting or overrides or outputs.review.exists()):
            gradings.write_review(sheet, results, links, submissions, outputs, _command_line())
    if not (overrides or overrides_file):
        gradings.write_blank_overrides(results, outputs)
    written = [outputs.book, outputs.summary, *[outputs.review] * has_review]
    written += gradings.write_uploads(task, results, gradebook, outputs)
    console.emit(map(_printable, _lines(task, results)))
    console.emit(["", f"Wrote {', '.join(map(str, written))} and the feedback pages in {outputs.pages}."])
    if overrides:
        console.emit([f"Applied {counted(len(overrides), 'override')} from {outputs.overrides}."])
    if gradebook:
        console.emit(map(_printable, _upload_lines(gradebook, results, outputs.upload)))
    if waiting:
        what = counted(waiting, "student" if task is sheet else "file") + (
            " waits" if waiting == 1 else " wait"
        )
        empty = ", with no score in the upload" * bool(gradebook)
        console.emit(
            [
                f"{what} for review{empty}. Open {outputs.review}, or fill in "
                f"{outputs.overrides}; then grade again."
            ]
        )


def _open_class(
    sheet: Sheet, students: str | None, gradebook_file: str | None, column: str | None
) -> tuple[Roster, Gradebook | None]:
    roster = open_roster(students) if students else Roster()
    if gradebook_file is None:
        return roster, None
    with placed(gradebook_file):
        gradebook = Gradebook(read_bytes(gradebook_file), sheet.title, column)
    return Roster(with_variants_from(list(gradebook.students.values()), roster)), gradebook


def _open_overrides(sheet: Sheet, path: Path) -> list[Override]:
    with placed(str(path)):
        return read_overrides(read_bytes(str(path)), [each.points for each in sheet.exercises])


def _command_line() -> str:
    context = click.get_current_context()
    words = ["calculi", "grade"]
    for parameter in context.command.params:
        if context.get_parameter_source(parameter.name or "") is click.core.ParameterSource.COMMANDLINE:
            words += [
                *parameter.opts[: isinstance(parameter, click.Option)],
                str(context.params[parameter.name or ""]),
            ]
    return shlex.join(words)


def _lines(task: Exercise | Sheet, results: Sequence[Result]) -> Iterator[str]:
    present = [result for result in results if result.files]
    if isinstance(task, Sheet):
        yield headline(results)
        sections = {"Mean score, and the commonest mistake:": list(_exercise_lines(task, present))}
    else:
        summary = summarize(list(map(as_grade, present)))
        yield summary.headline
        sections = {
            "Commonest mistakes, by the number of files:": [
                f"{mistake.count_of_files:4}  {mistake.name}" for mistake in summary.mistakes
            ]
        }
    sections["For you to look at:"] = [
        f"{each.label if isinstance(task, Sheet) else ''.join(each.files) or each.label}: "
        f"{'; '.join(each.review)}"
        for each in sorted(results, key=lambda each: each.score is not None)
        if each.review
    ]
    sections["Nothing handed in:"] = [each.label for each in results if each.status == ABSENT]
    for heading, items in sections.items():
        if items:
            more = [f"and {len(items) - _SHOWN:,} more"] * (len(items) > _SHOWN)
            yield from ("", heading, *("  " + cut(item, _LONGEST_LINE) for item in items[:_SHOWN] + more))


def _exercise_lines(sheet: Sheet, results: Sequence[Result]) -> Iterator[str]:
    for place, exercise in enumerate(sheet.exercises):
        grades = [result.grades[place] for result in results]
        scores = [each.score for each in grades if each.score is not None]
        slips = [f"{each.name} ({each.count_of_files})" for each in summarize(grades).mistakes[:1]]
        mean = f"{sum(scores) / len(scores):5.2f}" if scores else "    -"
        yield f"ex{place + 1:<2} {mean} of {exercise.points:<3g} {''.join(slips)}".rstrip()


def _upload_lines(gradebook: Gradebook, results: Sequence[Result], path: Path) -> Iterator[str]:
    yield f"{path} has the scores under '{gradebook.heading}', scaled to {gradebook.maximum:g}."
    if unlisted := [each.label for each in results if not each.listed]:
        yield (
            f"It has no row for {cut(', '.join(unlisted), _LONGEST_LINE)}. Give such a score to its "
            f"student as an override."
        )


def _printable(line: str) -> str:
    """A file's name must not steer the terminal."""
    return "".join(each if each.isprintable() else "?" for each in line)
