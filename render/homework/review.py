"""The page on which the instructor settles what waits. It needs no server: it saves a file of overrides."""

import base64
import hashlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

from calculi.files.check import CORRECT
from calculi.grading import Result
from calculi.grading.grade import MISSING
from calculi.grading.overrides import COLUMNS, TOTAL, Item, items
from calculi.grading.tables import number
from calculi.homework.sheet import Sheet
from calculi.homework.slips import slip_name
from render.homework.pages import Answer, answer_of, page


class _Case(NamedTuple):
    """Items that are the same in all but their student."""

    answer: Answer | None
    items: list[Item]


def _kind(item: Item) -> str:
    """What like cases have in common: the reason without its particulars, or else the first slip."""
    if item.review:
        return next((kind for words, kind in _KINDS if words in item.review[0]), "Other doubts")
    faults = item.result.grades[item.exercise - 1].faults if item.exercise else ()
    return "Set by you" if item.is_overridden else slip_name(faults[0].code) if faults else "Unfinished"


_KINDS = (
    ("set by hand", "Changed since you set the score"),
    ("photograph", "Photographs and scans"),
    ("pictures", "Photographs and scans"),
    ("can lose", "Read from Word or PDF"),
    ("variant", "The variant is in doubt"),
    ("answers to it", "Several answers"),
    ("which exercise", "The exercise is in doubt"),
    ("as exercise", "The exercise is in doubt"),
    ("answer exercise", "The exercise is in doubt"),
    ("no answer was found, but", "The exercise is in doubt"),
    ("fits no exercise", "The exercise is in doubt"),
    ("unreadable", "Unreadable files"),
    ("not be read", "Unreadable files"),
    ("not understood", "Lines that we did not understand"),
    ("own form", "Points lost in the student's own form"),
    ("scores very low", "Work that scores very low"),
    ("undecided", "Too hard for the checker"),
)


def _groups(chosen: Sequence[Item], sheet: Sheet) -> list[tuple[str, list[_Case]]]:
    groups: dict[tuple[int, str], dict[object, _Case]] = {}
    for item in chosen:
        is_about_sender = item.exercise is None or (item.result.doubts and len(sheet.exercises) == 1)
        grade = item.result.grades[item.exercise - 1] if item.exercise else None
        kind = _kind(item)
        kind = "The sender is in doubt" if is_about_sender and kind == "Other doubts" else kind
        cases = groups.setdefault((item.exercise or 0, kind), {})
        text = tuple(" ".join(grade.lines).split()) if grade else ()
        key = (text, grade.formula, item.score, len(item.review)) if grade and text else id(item)
        if key not in cases:
            cases[key] = _Case(answer_of(grade, grade.faults) if grade else None, [])
        cases[key].items.append(item)
    return [
        (f"{sheet.heading(place)} · " * (place > 0 and len(sheet.exercises) > 1) + kind, list(cases.values()))
        for (place, kind), cases in sorted(groups.items(), key=lambda group: (group[0][0], -len(group[1])))
    ]


def review_page(
    sheet: Sheet,
    results: Sequence[Result],
    links: Sequence[str],
    originals: Mapping[str, str],
    overrides: str,
    command: str,
) -> bytes:
    """`originals` has the address of each copied file, and `overrides` names the file that the page saves."""
    every = [item for result in results for item in items(result)]

    def has_lost(item: Item) -> bool:
        return item.exercise is not None and item.result.grades[item.exercise - 1].status not in (
            CORRECT,
            MISSING,
        )

    waiting = [item for item in every if item.review]
    settled = [item for item in every if not item.review and (item.is_overridden or item.comment)]
    lost = [
        item for item in every if not (item.review or item.is_overridden or item.comment) and has_lost(item)
    ]
    script = (Path(__file__).parent / "templates" / "review.js").read_text(encoding="utf-8")
    return page(
        "review",
        sheet,
        waiting=_groups(waiting, sheet),
        settled=_groups(settled, sheet),
        lost=_groups(lost, sheet),
        count=len(waiting),
        links={result.label: link for result, link in zip(results, links, strict=True)},
        results=results,
        originals=originals,
        overrides=overrides,
        command=command,
        columns=COLUMNS,
        total=TOTAL,
        number=number,
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
