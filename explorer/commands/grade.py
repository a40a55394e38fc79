import shlex
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from calculi import InputError
from calculi.grading import Result, Roster, open_submissions
from calculi.grading.batch import deliveries, grade_deliveries
from calculi.grading.class_list import joined_with
from calculi.grading.gradebook import final_entries
from calculi.grading.marker import TIME_LIMIT
from calculi.grading.upload import Gradebook
from calculi.grading.whole_class import completed
from calculi.homework import Exercise, Sheet
from calculi.logic.phrase import counted
from explorer import console, grade_report
from explorer.exercises import make_folder, open_audited, open_roster, students_option, with_progress
from explorer.saving import save
from explorer.sources import EXAMPLE, placed, read_bytes

if TYPE_CHECKING:
    from explorer.gradings import Outputs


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
    "override_files",
    metavar="FILE.csv",
    multiple=True,
    help="Your own scores: student, exercise, score, comment. Give it once for each tutor's file. "
    "[default: NAME-overrides.csv]",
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
    override_files: tuple[str, ...],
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
    NAME-upload.csv     with --gradebook; the cell of a student who waits stays as it was
    NAME-record.json    what was graded; by it, old overrides stay with their sheet

    For teams on Canvas, add --students: a table with a column Team beside the names or ids.

    \b
    Example:
      calculi grade week3.toml submissions.zip --gradebook export.csv -o grades.csv
    """
    from explorer import gradings
    from explorer.override_files import OverrideFiles
    from render.homework.review import Saving

    if Path(output).suffix.lower() != ".csv":
        raise InputError("the grade book's name must end in .csv", file=output)
    if not time_limit > 0:
        raise click.BadParameter("it must be a number", param_hint="--time-limit")
    outputs = gradings.Outputs.beside(Path(output), pages)
    inputs = [Path(each) for each in (task_file, students, gradebook_file) if each]
    outputs.require_apart([*inputs, Path(source)], map(Path, override_files))
    if Path(task_file).suffix.lower() == ".zip" or Path(task_file).is_dir():
        raise InputError("this is no sheet; name the sheet first, and then the submissions", file=task_file)
    task = open_audited(task_file)
    sheet = Sheet.of(task)
    roster, gradebook = _open_class(sheet, students, gradebook_file, column)
    overrides = OverrideFiles(sheet, override_files, outputs)
    not_sent = [*outputs.all(), *inputs, *map(Path, override_files)]
    with open_submissions(source, not_sent, with_hidden=True) as submissions:
        sent = deliveries(task, submissions, roster, Path(task_file.removeprefix(EXAMPLE)).stem)
        if not sent:
            raise InputError("it holds no submission", file=source)
        make_folder(outputs.book.parent)
        make_folder(outputs.pages)
        graded = grade_deliveries(task, sent, roster, time_limit, workers)
        overridden = overrides.applied_to(
            completed(task, with_progress(graded, "Grading", len(sent)), roster, overrides.earlier_senders)
        )
        results, written = overridden.results, [outputs.book, outputs.summary]
        waiting = sum(bool(result.review) for result in results)
        is_apart = not overrides.has(outputs.overrides)
        if has_review := bool(task is sheet or waiting or overridden.rows or outputs.review.exists()):
            # First, so that no interrupted run leaves a new sheet's pages beside an old sheet's record.
            overrides.keep_record(overridden)
        links = gradings.write_pages(task, results, outputs)
        gradings.write_book(task, results, links, outputs)
        if has_review:
            saved = str(outputs.overrides) if overrides.files[1:] else overrides.files[0]
            command = _command_line(() if overrides.has(Path(saved)) else ("--overrides", saved))
            saving = Saving(saved, outputs.overrides.stem, command)
            gradings.write_review(sheet, overridden, links, submissions, outputs, saving)
            written.append(outputs.review)
    overrides.add_blank_rows(overridden)
    if roster.members:
        console.warn(f"{gradebook_file or students}: {each}" for each in grade_report.list_doubts(results))
    _say(grade_report.class_lines(task, results))
    _say(grade_report.override_lines(overridden), is_paragraph=True)
    written += _write_uploads(task, results, gradebook, outputs)
    _say(
        [f"Wrote {', '.join(map(str, written))} and the feedback pages in {outputs.pages}."],
        is_paragraph=True,
    )
    if waiting:
        what = counted(waiting, "student" if task is sheet else "file")
        empty = ", with no score in the upload" if gradebook else ""
        again = ", with --overrides for that file too" if is_apart else ""
        _say(
            [
                f"{what} {'waits' if waiting == 1 else 'wait'} for review{empty}. Open {outputs.review}, or "
                f"fill in {outputs.overrides}; then grade again{again}."
            ]
        )
    console.warn(map(grade_report.printable, overrides.warnings()))


def _say(lines: Iterable[str], is_paragraph: bool = False) -> None:
    own = list(map(grade_report.printable, lines))
    console.emit(["", *own] if own and is_paragraph else own)
    sys.stdout.flush()


def _write_uploads(
    task: Exercise | Sheet, results: Sequence[Result], gradebook: Gradebook | None, outputs: "Outputs"
) -> list[Path]:
    from explorer.gradings import write_archive

    written = []
    if gradebook:
        entries = final_entries(results)
        lines = grade_report.upload_lines(gradebook, gradebook.changes(entries), results, outputs.upload)
        _say(lines, is_paragraph=True)
        save(outputs.upload, gradebook.filled(entries))
        written.append(outputs.upload)
    if write_archive(task, results, outputs):
        written.append(outputs.archive)
    _say(grade_report.archive_lines(results))
    old = (each for each in (outputs.upload, outputs.archive) if each.exists() and each not in written)
    console.warn(f"{each} is from an earlier run; do not upload it for this one" for each in old)
    return written


def _open_class(
    sheet: Sheet, students: str | None, gradebook_file: str | None, column: str | None
) -> tuple[Roster, Gradebook | None]:
    roster = open_roster(students) if students else Roster()
    if gradebook_file is None:
        return roster, None
    with placed(gradebook_file):
        gradebook = Gradebook(read_bytes(gradebook_file), sheet.title, column)
    return Roster(joined_with(list(gradebook.students.values()), roster)), gradebook


def _command_line(more: Iterable[str]) -> str:
    context = click.get_current_context()
    words = ["calculi", "grade"]
    for parameter in context.command.params:
        if context.get_parameter_source(parameter.name or "") is click.core.ParameterSource.COMMANDLINE:
            given = context.params[parameter.name or ""]
            option = parameter.opts[:1] if isinstance(parameter, click.Option) else []
            for value in given if parameter.multiple else [given]:
                words += [*option, str(value)]
    return shlex.join([*words, *more])
