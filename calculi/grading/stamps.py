"""What an override was made for, and whether that is what is being graded."""

import hashlib
import re
from difflib import SequenceMatcher
from typing import NamedTuple

from calculi.grading.roster import words_of
from calculi.grading.tables import number
from calculi.homework.identity import content_digest
from calculi.homework.sheet import Sheet

NO_FILES = "none"
"""In place of a digest, for a student who has handed in nothing."""
SIGNS_ONLY = "unfound"
"""For one who has no file of their own, but may have handed in."""


class Stamp(NamedTuple):
    """In a file it is the cell `seen`. Version 1 has the files alone."""

    files: str = ""
    place: str = ""
    """The exercise's number at the time, or 0 for the whole sheet."""
    name: str = ""
    """A digest of the exercise's id or title."""
    content: str = ""
    points: str = ""
    sheet: str = ""
    """Its title."""

    @classmethod
    def read(cls, cell: str) -> "Stamp":
        return cls(*(part.strip() for part in cell.split("/", len(cls._fields) - 1)))

    def __str__(self) -> str:
        return "/".join(self) if self.content else self.files


def short_digest(text: str) -> str:
    return hashlib.sha256(text.encode("utf-8", "replace")).hexdigest()[:8]


def without_subtitle(title: str) -> str:
    """Without a number, "Homework" says too little beside "Homework: resolution"."""
    head = re.split(r":|\s[-–—]\s", title)[0]
    return head if re.search("[0-9]", head) else title


def is_same_title(one: str, other: str) -> bool:
    """A typo may have been mended or a subtitle added, but Sheet 3 is not Sheet 4, nor Sheet A Sheet B."""

    def counting(words: list[str]) -> list[str]:
        return [word for word in words if len(word) == 1 or re.search(r"\d|^[ivx]+$", word)]

    first, second = (words_of(without_subtitle(each)) for each in (one, other))
    is_like = SequenceMatcher(None, " ".join(first), " ".join(second)).ratio() >= 0.85
    return counting(first) == counting(second) and is_like


class Stamps:
    """Of a sheet as it is now. A place is an exercise's number, or None for the whole sheet."""

    def __init__(self, sheet: Sheet) -> None:
        self.title = " ".join(sheet.title.split())
        own = [
            Stamp("", str(n), short_digest(x.id or x.title), content_digest(x), number(x.points), self.title)
            for n, x in enumerate(sheet.exercises, 1)
        ]
        content = short_digest(repr(sorted((each.content, each.points) for each in own)))
        self.all = [Stamp("", "0", "total", content, number(sheet.points), self.title), *own]

    def of(self, place: int | None, files: str) -> Stamp:
        return self.all[place or 0]._replace(files=files)

    def place_of(self, stamp: Stamp) -> int | None:
        """Where that exercise stands now. None if it is gone, or if several are like it."""
        same = [each for each in self.all[1:] if each.content == stamp.content]
        named = [each for each in self.all[1:] if each.name == stamp.name]
        in_place = [each for each in same if each.place == stamp.place]
        titled = named if stamp.name != short_digest("") else []
        ways = [each for each in same if each in named], in_place, titled
        return next((int(each[0].place) for each in ways if len(each) == 1), None)

    def change(self, stamp: Stamp, place: int | None, files: str) -> str:
        """What has changed since the stamp was made, as far as it tells. Empty if nothing has."""
        now, what = self.of(place, files), "the exercise" if place else "the sheet"
        if stamp.content and not is_same_title(stamp.sheet, now.sheet):
            return f"it was made for another sheet, '{stamp.sheet:.60}'"
        if stamp.points not in ("", now.points):
            return f"{what} had {stamp.points:.20} points then, and has {now.points} now"
        if stamp.content not in ("", now.content):
            return f"{what} has changed since"
        if stamp.files in ("", files) or (stamp.files, files) == (SIGNS_ONLY, NO_FILES):
            return ""
        if stamp.files in (NO_FILES, SIGNS_ONLY):
            return f"the student {'may have' if files == SIGNS_ONLY else 'has'} handed in since"
        return "the files have changed since"
