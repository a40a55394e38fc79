"""The page on which the instructor settles what waits. It needs no server: it saves a file of overrides."""

import base64
import hashlib
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

from calculi.files.check import CORRECT
from calculi.grading import Result
from calculi.grading.grade import MISSING
from calculi.grading.items import Item, cells_of, items
from calculi.grading.override_file import COLUMNS, OF_THE_PAGE, TOTAL
from calculi.grading.overrides import Overridden, Placed
from calculi.grading.stamps import Stamps, is_same_title, short_digest
from calculi.grading.tables import number, read_number
from calculi.homework.sheet import Sheet
from calculi.logic.names import natural_key
from render.homework.cases import Cases
from render.homework.pages import page


class Saving(NamedTuple):
    file: str
    """That the page saves."""
    stem: str
    """Of the file that a narrowed page saves."""
    command: str
    """That grades again."""


def review_page(
    sheet: Sheet,
    overridden: Overridden,
    links: Sequence[str],
    originals: Mapping[str, Sequence[str]],
    saving: Saving,
) -> bytes:
    """`originals` has, for each file, the addresses of what was copied from it."""
    results, stamps, cases = overridden.results, Stamps(sheet), Cases(sheet, originals)
    every = [item for result in results for item in items(result)]
    waiting = [item for item in every if item.review]
    settled = [item for item in every if not item.review and (item.is_overridden or item.comment)]
    lost = [x for x in every if not (x.review or x.is_overridden or x.comment) and _has_lost(x)]
    held = {
        (results[index].label, place): row.override
        for row in overridden.held
        if not row.stamp.content or is_same_title(row.stamp.sheet, stamps.title)
        for index, place in row.targets
    }
    script = (Path(__file__).parent / "templates" / "review.js").read_text(encoding="utf-8")
    return page(
        "review",
        sheet,
        waiting=cases.groups(waiting),
        settled=cases.groups(settled),
        lost=cases.groups(lost),
        count=len(waiting),
        links={result.label: link for result, link in zip(results, links, strict=True)},
        results=results,
        groups=_groups(results),
        held=held,
        cells_of=lambda item: cells_of(item, str(stamps.of(item.exercise, item.result.digest))),
        data=_data(sheet, overridden, stamps, saving),
        saving=saving,
        total=TOTAL,
        number=number,
        read_number=read_number,
        digest=short_digest,
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _has_lost(item: Item) -> bool:
    return item.grade is not None and item.grade.status not in (CORRECT, MISSING)


def _groups_of(result: Result) -> list[str]:
    student = result.listed
    return list(filter(None, (student.section, student.group, student.team))) if student else []


def _groups(results: Sequence[Result]) -> list[str]:
    """Those to which the page can be narrowed. One that holds the whole class narrows nothing."""
    own = [set(_groups_of(each)) for each in results if each.listed]
    return sorted(set().union(*own) - set.intersection(*own), key=natural_key) if own else []


def _data(sheet: Sheet, overridden: Overridden, stamps: Stamps, saving: Saving) -> dict[str, object]:
    """What the script needs to save a whole file."""
    results = overridden.results
    headings = ["the whole sheet", *map(sheet.heading, range(1, len(stamps.all)))]
    return {
        "title": stamps.title,
        "built": round(1000 * time.time()),
        "run": overridden.record.run,
        "file": Path(saving.file).name,
        "stem": saving.stem,
        "columns": [*COLUMNS, *OF_THE_PAGE],
        "students": [
            [each.label, {"files": each.digest, "groups": _groups_of(each), "team": each.team}]
            for each in results
        ],
        "read": list(overridden.record.browsers.items()),
        "applied": len(overridden.applied),
        "exercises": [
            [str(place or TOTAL), {"stamp": str(stamp), "points": stamp.points, "heading": headings[place]}]
            for place, stamp in enumerate(stamps.all)
        ],
        "rows": [_row(each, results) for each in overridden.rows],
    }


def _row(row: Placed, results: Sequence[Result]) -> dict[str, object]:
    """With its stamp, so that it stays with its work under whatever name the file is saved."""
    override = row.override
    cells = {key: getattr(override, key) for key in (*COLUMNS, *OF_THE_PAGE)} | {"seen": str(row.stamp)}
    return {
        "cells": cells,
        "own": list(override.own.items()),
        "targets": [[results[index].label, str(place or TOTAL)] for index, place in row.targets],
        "versions": [override.version, *override.replaces.split()],
        "isHeld": bool(row.doubt) and not row.is_outdated,
    }
