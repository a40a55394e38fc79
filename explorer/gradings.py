"""The files that grading writes."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from calculi import InputError
from calculi.files.output import file_stem, write_whole
from calculi.grading import Result, Submission, write_csv
from calculi.grading.batch import as_grade
from calculi.grading.documents import extension_of
from calculi.grading.gradebook import final_entries, write_results
from calculi.grading.overrides import blank_overrides
from calculi.grading.upload import Gradebook
from calculi.homework import Exercise, Sheet
from explorer.exercises import make_folder, with_progress
from explorer.platforms.bundle import zipped
from render.homework.pages import feedback_page, summary_page
from render.homework.review import review_page


@dataclass(frozen=True)
class Outputs:
    book: Path
    pages: Path
    overrides: Path
    summary: Path
    review: Path
    originals: Path
    upload: Path
    archive: Path

    @classmethod
    def beside(cls, book: Path, pages: str | None, overrides: str | None) -> "Outputs":
        ends = (
            "feedback",
            "overrides.csv",
            "summary.html",
            "review.html",
            "review-files",
            "upload.csv",
            "feedback.zip",
        )
        folder, own, *rest = (book.with_name(f"{book.stem}-{end}") for end in ends)
        return cls(book, Path(pages or folder), Path(overrides or own), *rest)

    def link(self, path: Path) -> str:
        return Path(os.path.relpath(path, self.book.parent)).as_posix()


def write_pages(task: Exercise | Sheet, results: Sequence[Result], outputs: Outputs) -> list[str]:
    """Returns the link to each result's page. With a single exercise, the absent have none."""
    links, taken, folder = [], set[str](), outputs.link(make_folder(outputs.pages))
    for result in with_progress(results, "Writing", len(results)):
        label = result.label if isinstance(task, Sheet) else "".join(result.files)
        name = label and f"{file_stem(label, taken)}.html"
        links.append(name and f"{folder}/{name}".removeprefix("./"))
        if name:
            write_whole(outputs.pages / name, feedback_page(task, result))
    return links


def write_book(
    task: Exercise | Sheet, results: Sequence[Result], links: Sequence[str], outputs: Outputs
) -> None:
    if isinstance(task, Sheet):
        write_whole(outputs.book, write_results(results, links))
    else:
        write_whole(outputs.book, write_csv((as_grade(x) for x in results if x.files), filter(None, links)))
    write_whole(outputs.summary, summary_page(task, results, links, outputs.link(outputs.review)))


def write_review(
    sheet: Sheet,
    results: Sequence[Result],
    links: Sequence[str],
    files: Iterable[Submission],
    outputs: Outputs,
    command: str,
) -> None:
    """Pictures and documents that wait are copied, under names of ours, so that the page can show them."""
    waiting, originals, taken = (
        {file for result in results if result.review for file in result.files},
        {},
        set[str](),
    )
    for file in (each for each in files if each.file in waiting):
        with suppress(InputError):
            if extension := extension_of(data := file.read()):
                path = make_folder(outputs.originals) / (
                    file_stem(file.file.removesuffix(extension), taken) + extension
                )
                write_whole(path, data)
                originals[file.file] = outputs.link(path)
    write_whole(
        outputs.review, review_page(sheet, results, links, originals, str(outputs.overrides), command)
    )


def write_blank_overrides(results: Sequence[Result], outputs: Outputs) -> None:
    if outputs.overrides.exists() or any(result.review for result in results):
        write_whole(outputs.overrides, blank_overrides(results))


def write_uploads(
    task: Exercise | Sheet, results: Sequence[Result], gradebook: Gradebook | None, outputs: Outputs
) -> list[Path]:
    written = []
    if gradebook:
        write_whole(outputs.upload, gradebook.filled(final_entries(results)))
        written.append(outputs.upload)
    pages: dict[str, bytes] = {}
    for result in (each for each in results if each.prefix):
        names = (f"{result.prefix}feedback{f'-{n}' * (n > 1)}.html" for n in range(1, len(pages) + 2))
        pages[next(name for name in names if name not in pages)] = feedback_page(task, result, withholds=True)
    if pages:
        write_whole(outputs.archive, zipped(pages))
        written.append(outputs.archive)
    return written
