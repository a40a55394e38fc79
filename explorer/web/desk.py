"""The screen of a sheet: its exercises with their scores, and the one file to hand in."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from calculi.files.output import file_stem
from calculi.grading.grade import MISSING, Grade, grade, missing
from calculi.grading.handin import Handin, mark_handin
from calculi.homework.download import write_download
from explorer.web.downloads import TEXT
from explorer.web.fitting import best_text, fitted, texts_of
from explorer.web.folder import Folder
from explorer.web.pages import fill
from explorer.web.request import Download, Screen
from explorer.web.work import Work


class Version(NamedTuple):
    revision: str
    title: str
    texts: list[str]
    grade: Grade | None = None


class Row(NamedTuple):
    heading: str
    points: float
    grade: Grade | None
    """None until there is an answer."""
    is_changed: bool
    others: list[Version]
    has_unfinished: bool = False
    """There is work that makes no answer yet, such as part of a table's row."""

    @property
    def better(self) -> Version | None:
        """The best of the other versions, if it has more points than the one that counts."""
        best = max(self.others, key=lambda each: _score(each.grade), default=None)
        return best if best and _score(best.grade) > _score(self.grade) else None


def _score(found: Grade | None) -> float:
    return (found.score or 0) if found else 0


def download(folder: Folder) -> Download:
    name, student = folder.offered.sheet, folder.student.name
    works = [folder.shown(number) for number in folder.numbers]
    answers = [best_text(*each) for each in zip(folder.sheet.exercises, works, strict=True)]
    spare = [replace(each, owner="", revision="", visit="").token() for each in _spare(folder, works)]
    text = write_download(folder.sheet, answers, student, name, spare)
    return Download(
        f"{file_stem(f'{name} {student}'.strip(), set())}.txt", TEXT, text.encode("utf-8", "replace")
    )


def _spare(folder: Folder, works: list[Work]) -> Iterator[Work]:
    """What the answers do not hold, so that nothing is lost when the student leaves with the file."""
    for work in works:
        if work.cells or work.step or (work.moves and work.answer.strip()):
            yield replace(work, is_aside=False)
        yield from (replace(each, is_aside=True) for each in folder.others(work.number))
    yield from (replace(each, number=0, is_aside=True) for each in folder.strays())


def _rows(folder: Folder) -> list[Row]:
    """The scores are those that `calculi grade` gives the download."""
    sheet = folder.sheet
    if folder.needs_name:
        return [
            Row(sheet.heading(n), each.points, None, False, []) for n, each in enumerate(sheet.exercises, 1)
        ]
    file = download(folder)
    grades = mark_handin(sheet, Handin([(file.name, file.name, file.content)])).grades
    return [
        Row(
            sheet.heading(number),
            found.points,
            None if found.status == MISSING else found,
            folder.is_changed(number),
            [_version(folder, each) for each in folder.others(number)],
            found.status == MISSING and folder.shown(number).is_begun,
        )
        for number, found in enumerate(grades, 1)
    ]


def _version(folder: Folder, work: Work) -> Version:
    exercise = folder.sheet.exercises[work.number - 1]
    text = best_text(exercise, fitted(work, folder.fresh(work.number)))
    return Version(
        work.revision, work.title, texts_of(work), grade(exercise, text) if text else missing(exercise)
    )


def show(folder: Folder, news: str = "", unnamed: Sequence[str] = ()) -> Screen:
    """`unnamed` has the titles of the sheets on which work was done here without a name."""
    rows, student, title = _rows(folder), folder.student, folder.offered.title
    grades = [row.grade for row in rows if row.grade]
    html = fill(
        "desk",
        None,
        sheet=folder.sheet,
        title=title,
        rows=rows,
        total=round(sum(each.score or 0 for each in grades), 6),
        is_provisional=any(each.review or each.score is None for each in grades),
        strays=[Version(each.revision, each.title, texts_of(each)) for each in folder.strays()],
        student=student.name,
        needs_name=folder.needs_name,
        unnamed=unnamed,
        news=news,
    )
    token = Work(sheet=folder.offered.sheet, student=student.name, owner=student.id).token()
    return Screen(html, token, f"{title} · SAT calculi", scope="")
