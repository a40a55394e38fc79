import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import click

from calculi import InputError
from calculi.files.output import write_whole
from calculi.grading import Summary, grade_all, open_submissions, summarize, write_csv
from calculi.grading.gradebook import with_doubles_flagged
from calculi.grading.marker import TIME_LIMIT
from explorer import console
from explorer.exercises import make_folder, open_audited, open_roster, students_option, with_progress

_SHOWN = 10


@click.command()
@click.argument("exercise_file", metavar="EXERCISE")
@click.argument("source", metavar="FOLDER|ZIP")
@click.option("-o", "--output", metavar="FILE.csv", required=True, help="The grade book.")
@click.option("--pages", metavar="FOLDER", help="Where the feedback pages go. [default: FILE-feedback]")
@students_option
@click.option(
    "--time-limit",
    type=click.FloatRange(0, 3600, min_open=True),
    default=TIME_LIMIT,
    show_default=True,
    metavar="SECONDS",
    help="A submission that takes longer is undecided.",
)
def grade(
    exercise_file: str, source: str, output: str, pages: str | None, students: str | None, time_limit: float
) -> None:
    """Grade a class.

    Writes FILE.csv with a row for each file, a feedback page for each, and FILE-summary.html
    with the commonest mistakes. The zip may be a download from Moodle or Canvas.

    \b
    Example:
      calculi grade week3.toml submissions.zip -o grades.csv
    """
    from render.homework.pages import feedback_page, file_stem, summary_page

    book = Path(output)
    if book.suffix.lower() != ".csv":
        raise InputError("the grade book's name must end in .csv", file=output)
    if not time_limit > 0:
        raise click.BadParameter("it must be a number", param_hint="--time-limit")
    folder = Path(pages or book.with_name(f"{book.stem}-feedback"))
    overview = book.with_name(f"{book.stem}-summary.html")
    exercise = open_audited(exercise_file)
    roster = open_roster(students) if students else None
    ours = [book, folder, overview, *map(Path, filter(None, (exercise_file, students)))]
    grades, names, taken = [], [], set[str]()
    with open_submissions(source, ours) as submissions:
        if not submissions:
            raise InputError("it holds no submission", file=source)
        make_folder(book.parent)
        make_folder(folder)
        for each in grade_all(exercise, with_progress(submissions, "Grading"), roster, time_limit):
            names.append(file_stem(each.file, taken) + ".html")
            write_whole(folder / names[-1], feedback_page(exercise, each))
            grades.append(replace(each, lines=(), shown=(), readings={}, losses=()))
    grades = with_doubles_flagged(grades, exercise.variants is not None)
    way = Path(os.path.relpath(folder, book.parent))
    links = [(way / name).as_posix() for name in names]
    write_whole(book, write_csv(grades, links))
    summary = summarize(grades, roster)
    write_whole(overview, summary_page(exercise, summary, list(zip(grades, links, strict=True))))
    console.emit(map(_printable, _lines(summary)))
    console.emit(["", f"Wrote {book}, {overview} and the feedback pages in {folder}."])


def _lines(summary: Summary) -> Iterator[str]:
    yield summary.headline
    sections = {
        "Commonest mistakes, by the number of files:": [
            f"{mistake.count_of_files:4}  {mistake.name}" for mistake in summary.mistakes
        ],
        "For you to look at:": [
            f"{each.file}: {'; '.join(each.review)}"
            for each in sorted(summary.to_review, key=lambda each: each.score is not None)
        ],
        "Nothing handed in:": summary.missing,
    }
    for heading, items in sections.items():
        if items:
            more = [f"and {len(items) - _SHOWN:,} more"] * (len(items) > _SHOWN)
            yield from ("", heading, *("  " + item for item in items[:_SHOWN] + more))


def _printable(line: str) -> str:
    """A file's name must not steer the terminal."""
    return "".join(each if each.isprintable() else "?" for each in line)
