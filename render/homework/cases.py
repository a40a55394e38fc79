"""Sorts the review page: like answers together, and each photograph once with all that it may answer."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from calculi.files.check import UNREADABLE
from calculi.grading import Result
from calculi.grading.absence import NO_FILE
from calculi.grading.items import Item
from calculi.grading.overrides import HELD
from calculi.homework import model_answer, variant
from calculi.homework.sheet import Sheet
from calculi.homework.slips import slip_name
from calculi.logic.errors import CalculiError
from render.homework.pages import Answer, answer_of

_SHOWN = (".png", ".jpg", ".gif", ".webp", ".bmp")
_PHOTOGRAPHS = "Photographs, and documents that we cannot read"
_KINDS = (
    (HELD, "Changed since you set the score"),
    ("was dropped", "Scores that were saved over"),
    (NO_FILE, "No file, but they may have handed in"),
    ("photograph", _PHOTOGRAPHS),
    ("pictures", _PHOTOGRAPHS),
    ("can lose", "Read from a document"),
    ("another sheet", "Perhaps for another sheet"),
    ("variant", "The variant is in doubt"),
    ("another problem", "About another problem"),
    ("answers to it", "Several answers"),
    ("which exercise", "The exercise is in doubt"),
    ("as exercise", "The exercise is in doubt"),
    ("answer exercise", "The exercise is in doubt"),
    ("no answer was found, but", "The exercise is in doubt"),
    ("fits no exercise", "The exercise is in doubt"),
    ("unreadable", "Answers that we could not read"),
    ("not be read", "Answers that we could not read"),
    ("not understood", "Lines that we did not understand"),
    ("own form", "Points lost in the student's own form"),
    ("scores very low", "Work that scores very low"),
    ("undecided", "Too hard for the checker"),
)


class Original(NamedTuple):
    file: str
    address: str
    """Of its copy. Empty if it has none."""

    @property
    def is_shown(self) -> bool:
        return self.address.endswith(_SHOWN)


class Part(NamedTuple):
    """Items that are the same in all but their student."""

    answer: Answer | None
    model: str
    items: list[tuple[Item, list[Original]]]


class Case(NamedTuple):
    originals: list[Original]
    """That all of its parts are marked from."""
    parts: list[Part]

    @property
    def size(self) -> int:
        return sum(len(each.items) for each in self.parts)


def _kind(item: Item) -> str:
    """What like cases have in common: the reason without its particulars, or else the first slip."""
    if item.review:
        other = "The sender is in doubt" if item.review[0] in item.result.doubts else "Other doubts"
        return next((kind for words, kind in _KINDS if words in item.review[0]), other)
    faults = item.grade.faults if item.grade else ()
    return "Set by you" if item.is_overridden else slip_name(faults[0].code) if faults else "Unfinished"


def _likeness(item: Item) -> Hashable:
    grade, result = item.grade, item.result
    if grade and (text := " ".join(grade.lines).split()) and not (result.held or grade.has_unread):
        return tuple(text), grade.formula, item.score, len(item.review)
    # The members of a team share their files, and those with none may share their reason.
    return result.files, item.exercise, item.score, item.review


class Cases:
    def __init__(self, sheet: Sheet, originals: Mapping[str, Sequence[str]]) -> None:
        """`originals` has, for each file, the addresses of what was copied from it."""
        self._sheet, self._copies = sheet, originals
        self._models: dict[tuple[int, str], str] = {}
        self._shown: set[Original] = set()

    def groups(self, chosen: Sequence[Item]) -> list[tuple[str, list[Case]]]:
        """Each with its heading."""
        pictured = {each.result.files for each in chosen if self._is_pictured(each)}
        by_sender: dict[tuple[str, ...], list[Item]] = {}
        by_kind: dict[tuple[int, str], list[Item]] = {}
        for item in chosen:
            if item.result.files in pictured:
                by_sender.setdefault(item.result.files, []).append(item)
            else:
                by_kind.setdefault((item.exercise or 0, _kind(item)), []).append(item)
        groups = [(_PHOTOGRAPHS, list(map(self._of_sender, by_sender.values())))] if by_sender else []
        for (place, kind), own in sorted(by_kind.items(), key=lambda group: (group[0][0], -len(group[1]))):
            heading = (
                f"{self._sheet.heading(place)} · {kind}" if place and self._sheet.exercises[1:] else kind
            )
            groups.append((heading, [Case([], [each]) for each in self._parts(own, with_files=True)]))
        return groups

    def _originals(self, result: Result) -> list[Original]:
        return [Original(file, x) for file in result.files for x in self._copies.get(file) or [""]]

    def _is_pictured(self, item: Item) -> bool:
        """Whether it is marked from a picture, or from a document that gave us no text."""
        copies = [each for each in self._originals(item.result) if each.address and each not in self._shown]
        has_no_text = item.grade is not None and item.grade.status == UNREADABLE and not item.grade.lines
        return bool(item.review or item.is_overridden) and any(x.is_shown or has_no_text for x in copies)

    def _of_sender(self, own: Sequence[Item]) -> Case:
        originals = self._originals(own[0].result)
        self._shown.update(originals)
        return Case(originals, self._parts(sorted(own, key=lambda x: x.exercise or 0), with_files=False))

    def _parts(self, own: Sequence[Item], with_files: bool) -> list[Part]:
        parts: dict[Hashable, Part] = {}
        for item in own:
            key, grade = (item.exercise, _likeness(item)), item.grade
            if key not in parts:
                answer = answer_of(grade, grade.faults) if grade and item.result.files else None
                parts[key] = Part(answer, self._model(item) if answer else "", [])
            parts[key].items.append((item, self._files(item) if with_files else []))
        return list(parts.values())

    def _files(self, item: Item) -> list[Original]:
        """To link to, beside an item."""
        file = item.grade.file if item.grade else ""
        own = [each for each in self._originals(item.result) if each.address or file in ("", each.file)]
        return own if item.review or item.is_overridden else []

    def _model(self, item: Item) -> str:
        """In the variant that was marked."""
        exercise = self._sheet.exercises[(item.exercise or 1) - 1]
        student = item.result.variant if exercise.variants is not None else ""
        key = item.exercise or 1, student
        if key not in self._models:
            try:
                own = variant(exercise, student) if student else exercise
                self._models[key] = model_answer(replace(own, variant=None)).strip()
            except CalculiError as error:
                self._models[key] = f"There is none: {error}"
        return self._models[key]
