"""The files that grading writes."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass
from pathlib import Path

from calculi import InputError
from calculi.files.output import file_stem
from calculi.grading import Result, Submission, write_csv
from calculi.grading.batch import as_grade
from calculi.grading.gradebook import feedback_prefix, write_results
from calculi.grading.originals import originals_in
from calculi.grading.override_file import is_overrides
from calculi.grading.overrides import Overridden
from calculi.homework import Exercise, Sheet
from explorer.exercises import make_folder, with_progress
from explorer.platforms.bundle import zipped
from explorer.saving import is_copy, save
from explorer.sources import read_bytes
from render.homework.pages import feedback_page, summary_page
from render.homework.review import Saving, review_page

_ENDS = (
    "overrides.csv",
    "record.json",
    "summary.html",
    "review.html",
    "review-files",
    "upload.csv",
    "feedback.zip",
)


@dataclass(frozen=True)
class Outputs:
    book: Path
    pages: Path
    overrides: Path
    record: Path
    summary: Path
    review: Path
    originals: Path
    upload: Path
    archive: Path

    @classmethod
    def beside(cls, book: Path, pages: str | None) -> "Outputs":
        folder = Path(pages) if pages else book.with_name(f"{book.stem}-feedback")
        return cls(book, folder, *(book.with_name(f"{book.stem}-{end}") for end in _ENDS))

    def link(self, path: Path) -> str:
        try:
            return Path(os.path.relpath(path, self.book.parent)).as_posix()
        except ValueError:
            # On Windows, it lies on another drive.
            return path.resolve().as_posix()

    def all(self) -> list[Path]:
        """With the tutors' overrides and the copies of edited outputs that lie beside them."""
        own = list(astuple(self))
        stems = tuple(f"{each.stem}." for each in own)
        beside = self.book.parent.iterdir() if self.book.parent.is_dir() else ()
        return own + [
            path
            for path in beside
            if path.name.startswith(self.overrides.stem) or (is_copy(path) and path.name.startswith(stems))
        ]

    def require_apart(self, inputs: Iterable[Path], overrides: Iterable[Path]) -> None:
        """Raises InputError where grading would write over what it reads, or over a file of overrides."""
        written = [each for each in astuple(self) if each != self.overrides]
        pairs = [(x, y) for x in inputs for y in astuple(self)] + [(x, y) for x in overrides for y in written]
        for path in (x for x, y in pairs if x.exists() and y.exists() and x.samefile(y)):
            raise InputError("grading would write over it; give -o another name", file=str(path))
        if self.book.stem.lower().endswith("-overrides") or _holds_overrides(self.book):
            raise InputError(
                "this name is for your overrides, and -o names the grades; give it another",
                file=str(self.book),
            )


def _holds_overrides(path: Path) -> bool:
    with suppress(InputError):
        return path.is_file() and is_overrides(read_bytes(str(path)))
    return False


def write_pages(task: Exercise | Sheet, results: Sequence[Result], outputs: Outputs) -> list[str]:
    """Returns the link to each result's page. With a single exercise, the absent have none."""
    links, taken, folder = [], set[str](), outputs.link(make_folder(outputs.pages))
    for result in with_progress(results, "Writing", len(results)):
        label = result.label if isinstance(task, Sheet) else "".join(result.files)
        name = label and f"{file_stem(label, taken)}.html"
        links.append(name and f"{folder}/{name}".removeprefix("./"))
        if name:
            save(outputs.pages / name, feedback_page(task, result))
    return links


def write_book(
    task: Exercise | Sheet, results: Sequence[Result], links: Sequence[str], outputs: Outputs
) -> None:
    if isinstance(task, Sheet):
        save(outputs.book, write_results(results, links))
    else:
        save(outputs.book, write_csv((as_grade(x) for x in results if x.files), filter(None, links)))
    save(outputs.summary, summary_page(task, results, links, outputs.link(outputs.review)))


def write_review(
    sheet: Sheet,
    overridden: Overridden,
    links: Sequence[str],
    files: Iterable[Submission],
    outputs: Outputs,
    saving: Saving,
) -> None:
    """Pictures and documents that a person marks are copied, so that the page can show them."""
    marked = {file for each in overridden.results if each.review or each.is_overridden for file in each.files}
    originals = {each.file: list(_copied(each, outputs)) for each in files if each.file in marked}
    save(outputs.review, review_page(sheet, overridden, links, originals, saving))


def _copied(file: Submission, outputs: Outputs) -> Iterator[str]:
    """The link to each copy. A name goes by the content, so that no older page shows another's photograph."""
    for name, data in originals_in(file):
        path = make_folder(outputs.originals) / name
        save(path, data)
        yield outputs.link(path)


def write_archive(task: Exercise | Sheet, results: Sequence[Result], outputs: Outputs) -> bool:
    """Moodle's zip of feedback. False if there is no page for it."""
    pages: dict[str, bytes] = {}
    for result in results:
        if prefix := feedback_prefix(result):
            names = (f"{prefix}feedback{f'-{n}' if n > 1 else ''}.html" for n in range(1, len(pages) + 2))
            pages[next(x for x in names if x not in pages)] = feedback_page(task, result, withholds=True)
    if pages:
        save(outputs.archive, zipped(pages))
    return bool(pages)
