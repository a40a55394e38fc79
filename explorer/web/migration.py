"""Carries over what version 1 stored: `name`, and a token under `SHEET/STUDENTKEY/NUMBER`."""

import re
import secrets
from collections.abc import Sequence
from dataclasses import replace

from calculi.homework.identity import Outline
from explorer.web.course import Offered, find_sheet, outline_for
from explorer.web.fitting import outline_from
from explorer.web.storage import Storage, work_in, work_key
from explorer.web.students import Student, Students
from explorer.web.work import Work

_KEY = re.compile(r"([^ /]+)/(.*)/\d+")


def migrate(storage: Storage, students: Students, course: Sequence[Offered]) -> Student | None:
    """Returns whom the release would have shown, if it has stored anything."""
    groups: dict[tuple[str, str], list[Work]] = {}
    for key, token in storage.under("").items():
        if (found := _KEY.fullmatch(key)) and (work := work_in(token)):
            groups.setdefault((found[1], found[2]), []).append(work)
            storage.drop(key)
    name = storage.get("name")
    if not (groups or name):
        return None
    storage.drop("name")
    last = students.called(name)
    students.record(last)
    for (sheet, variant), works in groups.items():
        # Without variants the release kept one work for everybody, and showed it under the last name.
        student = students.called(works[0].student or variant) if variant else last
        students.note_migrated(student)
        edition = storage.put_outline(sheet, student.id, _outline(works, find_sheet(course, sheet)))
        for work in works:
            if work.is_begun:
                own = replace(work, sheet=sheet, edition=edition, owner=student.id)
                own = replace(own, revision=secrets.token_hex(6))
                storage.put(work_key(own), own.token())
    return last


def _outline(works: Sequence[Work], offered: Offered | None) -> Outline:
    """The tokens tell only of exercises that were begun. The earlier build knows the others."""
    known = outline_from(works)
    if offered and offered.earlier:
        whole = outline_for(offered.earlier, known.variant)
        contents = {number: each.content for number, each in whole.exercises.items()}
        if all(contents.get(number) == each.content for number, each in known.exercises.items()):
            return whole
    return known
