"""Loads a downloaded file back into a sheet. It replaces nothing that is stored."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from calculi import InputError
from calculi.homework import Sheet
from calculi.homework.answer_file import ADVICE
from calculi.homework.download import Section, read_download, sections
from calculi.homework.exercise import DERIVATION
from calculi.homework.identity import Identity, Outline, outline_of, wording
from calculi.homework.parts import is_blank, without_blanks
from explorer.web.course import Offered, find_sheet, sheet_of
from explorer.web.fitting import from_text
from explorer.web.folder import Folder
from explorer.web.request import require_short
from explorer.web.storage import work_in
from explorer.web.students import tidy
from explorer.web.work import Work

_NAME = re.compile(r"^(?:name|variant):(.*)", re.MULTILINE)
_HEADER = re.compile(r"\s*calculus: ([^(\n]*).*\nformula: (.*)")


class AnswerFile:
    """A download, or a file in the same form without a record, as version 1 wrote it."""

    def __init__(self, text: str) -> None:
        download = read_download(text)
        self._record = download[0] if download else None
        parts = download[1] if download else list(sections(text))
        self._top, self._sections = parts[0].text, parts[1:]
        named = _NAME.search(self._top)
        self.student = tidy(named[1]) if named else ""

    @property
    def has_answers(self) -> bool:
        return bool(self._sections)

    def sheet_in(self, course: Sequence[Offered]) -> Offered | None:
        """That it says it is for."""
        if self._record and (found := find_sheet(course, self._record.sheet)):
            return found
        titled = [each for each in course if each.sheet and self._is_titled(sheet_of(each.text))]
        return titled[0] if len(titled) == 1 else None

    def _is_titled(self, sheet: Sheet) -> bool:
        comment = takewhile(lambda line: line.startswith("#"), self._top.split("\n"))
        said = "".join(line[1:] for line in comment if line != ADVICE)
        return "".join(said.split()) == "".join(" - ".join(filter(None, (sheet.course, sheet.title))).split())

    def _outline(self, sheet: Sheet) -> Outline:
        """Without a record there are only the titles, and the formulas above clicked answers."""
        if self._record:
            return self._record.outline
        own = outline_of(sheet)
        told = {each.number: _identity(each) for each in self._sections}
        is_same = told.keys() == own.exercises.keys() and all(
            each.title == own.exercises[number].title and each.formula in ("", own.exercises[number].formula)
            for number, each in told.items()
        )
        if is_same and self._is_titled(sheet):
            return own
        known = {number: _recognised(each, own) for number, each in told.items()}
        return Outline(known, variant=sheet.variant)

    def load(self, folder: Folder, course: Sequence[Offered]) -> str:
        """Returns what to tell the student."""
        own = self.sheet_in(course)
        if own and own != folder.offered and (self._record or not self._is_titled(folder.sheet)):
            raise InputError(f"this file is for the sheet '{own.title}'; load it there")
        places = folder.places(self._outline(folder.sheet))
        spare = self._spare()
        # Where both ways of answering were used, the record has more than the answer.
        for work in spare:
            if not work.is_aside and work.number in places:
                folder.receive(work, places[work.number])
        outcomes = [
            (places.get(section.number, 0), _receive(folder, section, text, places.get(section.number, 0)))
            for section in self._sections
            if (text := self._answer(section, folder.sheet))
        ]
        for work in spare:
            number = places.get(work.number, 0)
            if work.is_aside or not number:
                edition = folder.fresh(number).edition if number else ""
                folder.add(replace(work, sheet=folder.offered.sheet, edition=edition, number=number, age=0))
        return _news(outcomes)

    def _spare(self) -> list[Work]:
        """An answer that was edited by hand goes before what the record has of it."""
        if self._record is None:
            return []
        edited = {each.number for each in self._sections if not self._record.is_untouched(each)}
        works = filter(None, map(work_in, self._record.spare))
        return [replace(each, is_aside=True) if each.number in edited else each for each in works]

    def _answer(self, section: Section, sheet: Sheet) -> str:
        if self._record:
            return require_short(section.text.lstrip("\n").rstrip())
        # A file that was filled in by hand has the exercise as a comment, and labels that may be left empty.
        text = without_blanks(re.sub(r"(?m)^(?:# > |#: |# Record ).*\n?", "", section.text), sheet)
        return "" if is_blank(text) else require_short(text.lstrip("\n").rstrip())


def _identity(section: Section) -> Identity:
    if header := _HEADER.match(section.text):
        return Identity(title=wording(section.title), method=f"{DERIVATION} {header[1]}", formula=header[2])
    return Identity(title=wording(section.title))


def _recognised(told: Identity, own: Outline) -> Identity:
    """The sheet's exercise, if just one has that title, calculus and formula."""
    alike = [x for x in own.exercises.values() if Identity("", x.title, "", x.method, x.formula) == told]
    return alike[0] if len(alike) == 1 else told


def _receive(folder: Folder, section: Section, text: str, number: int) -> bool:
    if number:
        return folder.receive(from_text(text, folder.fresh(number)), number)
    title = f"Exercise {section.number}: {section.title}".removesuffix(": ")
    folder.add(Work(title=title, answer=text + "\n", is_typed=True, sheet=folder.offered.sheet))
    return False


def _news(outcomes: list[tuple[int, bool]]) -> str:
    """Each outcome is the number of an answer's exercise, or 0, and whether the answer counts."""
    if not outcomes:
        return "The file holds no answer."
    news = f"The file is loaded, with {len(outcomes)} {'answer' if len(outcomes) == 1 else 'answers'}."
    for number in dict.fromkeys(number for number, counts in outcomes if not counts):
        if number:
            news += f" Exercise {number} has other work here, so the file's version is not counted yet."
        else:
            news += " What fits no exercise is kept below, and not counted yet."
    return news
