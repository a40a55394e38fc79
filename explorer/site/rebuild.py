"""What a new build means for the work that students' browsers have stored."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from calculi import CalculiError
from calculi.homework import Sheet
from calculi.homework.identity import match, outline_of
from explorer.web.course import Offered, find_sheet, sheet_of

_BUILD = re.compile(r'<script type="application/json" id="build">(.*?)</script>', re.DOTALL)
_FIELDS_AT_FIRST = 3
"""Of an offer in version 1, under which browsers stored work by number."""
_ADVICE = (
    "Browsers will know students' work by the site's address and each sheet's file name, so keep those. "
    "An exercise with an id keeps its work through any edit."
)
_UNKNOWN = "The earlier build in this folder cannot be read, so what becomes of stored work is not known."


def earlier_course(folder: Path) -> list[Offered] | None:
    """The sheets of the build that lies there. None if there is one that cannot be read."""
    page = folder / "index.html"
    if not page.exists():
        return []
    with suppress(OSError, ValueError, LookupError, TypeError, AttributeError, CalculiError):
        course = json.loads(json.loads(_BUILD.findall(page.read_text("utf-8"))[0])["course"])
        offered = [Offered(*each) for each in course["offered"]]
        if all(len(each) == _FIELDS_AT_FIRST for each in course["offered"]):
            offered = [each._replace(earlier=each.text) for each in offered]
        return [each for each in offered if each.sheet and sheet_of(each.text)]
    return None


def carried_on(course: Sequence[Offered], earlier: Sequence[Offered]) -> list[Offered]:
    """With what it takes to carry over the work of a student who has not come since version 1."""
    return [
        each._replace(earlier=old.earlier) if (old := find_sheet(earlier, each.sheet)) else each
        for each in course
    ]


def report(course: Sequence[Offered], earlier: Sequence[Offered] | None) -> Iterator[str]:
    sheets = [each for each in course if each.sheet]
    if earlier is None:
        yield _UNKNOWN
        return
    if not earlier:
        if sheets:
            yield _ADVICE
        return
    yield "Students' stored work:"
    added = [each for each in sheets if not find_sheet(earlier, each.sheet)]
    for old in earlier:
        if new := find_sheet(sheets, old.sheet):
            first, *rest = _changes(sheet_of(old.text), sheet_of(new.text))
            yield f"  {old.sheet}: {first}"
            yield from (f"    {line}" for line in rest)
        else:
            yield f"  {old.sheet}: {_gone(old, added)}"
    yield from (f"  {each.sheet}: the sheet is new, and begins empty." for each in added)


def _places(old: Sheet, new: Sheet) -> dict[int, int]:
    return match(outline_of(old), outline_of(new))


def _changes(old: Sheet, new: Sheet) -> Iterator[str]:
    places = _places(old, new)
    before, after = outline_of(old).exercises, outline_of(new).exercises
    changed = {n for n, place in places.items() if before[n].content != after[place].content}
    kept = len(places) - len(changed)
    if kept == len(before):
        yield "every exercise keeps its work."
    else:
        yield f"work stays as it is on {kept} of {len(before)} exercises."
    for number in before:
        if fate := _fate(number, places, number in changed):
            yield f"{old.heading(number)} {fate}"
    for number in sorted(after.keys() - places.values()):
        yield f"{new.heading(number)} is new."
    if len(places) < len(before) and len(places) < len(after):
        yield "To keep an exercise's work through a large edit, publish it with an id before you edit it."


def _fate(number: int, places: Mapping[int, int], is_changed: bool) -> str:
    if number not in places:
        return "has lost its place. Students find their work on it below the sheet, and can assign it."
    moved = f"is now exercise {places[number]}" if places[number] != number else ""
    if is_changed:
        return f"{moved} and has changed: its work is judged again.".removeprefix(" and ")
    return f"{moved}, and its work moves with it." if moved else ""


def _gone(old: Offered, added: Sequence[Offered]) -> str:
    sheet = sheet_of(old.text)
    for each in added:
        if 2 * len(_places(sheet, sheet_of(each.text))) > len(sheet.exercises):
            return (
                f"the file seems to be renamed to {each.sheet}. Stored work does not follow it: "
                "give the file its old name, or have students load their downloads."
            )
    return "the sheet is dropped. Its work stays in the browsers, out of reach until the sheet is back."
