"""Whose work a browser holds, and who sits at a tab."""

import json
import secrets
import time
from typing import NamedTuple

from calculi.homework.variants import student_key
from explorer.web.request import Request
from explorer.web.storage import OUTLINE, Storage, json_object, key_of, plain
from explorer.web.work import Work

PAUSE_SECONDS = 30 * 60
"""After so long, somebody else may have sat down."""
_LONGEST_NAME = 200
_NO_ID = "first-release"
"""Stands for the owner of the addresses that version 1 has left in the history."""


class Student(NamedTuple):
    name: str
    """Empty for who has given none."""
    ids: tuple[str, ...]

    @property
    def id(self) -> str:
        return self.ids[0]

    def is_called(self, name: str) -> bool:
        return student_key(tidy(name)) == student_key(self.name)


def tidy(name: str) -> str:
    """As a line of the download can hold it."""
    shown = "".join(each if each >= " " and each != "#" else " " for each in name[:_LONGEST_NAME])
    return " ".join(shown.split())


class Students:
    def __init__(self, storage: Storage) -> None:
        self._storage = storage
        # A tab may have written once more before it heard that its student had left.
        self._erase(set(storage.under("left ")))

    def _names(self) -> dict[str, str]:
        records = sorted(self._storage.under("student ").items())
        return {id: tidy(plain(json_object(record).get("name"))) for id, record in records}

    def called(self, name: str) -> Student:
        """A new one if the browser does not know the name."""
        known = {id: x for id, x in self._names().items() if student_key(x) == student_key(tidy(name))}
        if not known:
            return Student(tidy(name), (secrets.token_hex(6),))
        return Student(next(iter(known.values())), tuple(known))

    def with_id(self, id: str) -> Student | None:
        name = self._names().get(id)
        return None if name is None else self.called(name)

    def has_left(self, id: str) -> bool:
        return bool(self._storage.get(f"left {id}"))

    def is_refused(self, work: Work) -> bool:
        """Whether it belongs to somebody who has left."""
        return self.has_left(_NO_ID if work.number and not work.owner else work.owner)

    def note_migrated(self, student: Student) -> None:
        self.record(student)
        self._storage.put(f"migrated {student.id}", "yes")

    def sheets_of(self, student: Student) -> list[str]:
        """On which they have work."""
        keys = self._storage.on_sheets()
        return sorted({sheet for sheet, kind, id, _ in keys if id in student.ids and kind != OUTLINE})

    def working(self) -> list[Student]:
        everyone = dict.fromkeys(map(self.called, self._names().values()))
        return [each for each in everyone if self.sheets_of(each)]

    def last(self) -> tuple[Student | None, bool]:
        """Who worked last, and whether that was just now."""
        last = json_object(self._storage.get("last"))
        when = last.get("time")
        is_recent = isinstance(when, int) and when > time.time() - PAUSE_SECONDS
        return self.with_id(plain(last.get("id"))), is_recent

    def at_tab(self, request: Request, work: Work) -> Student | None:
        """None if they have to be asked."""
        # A page of version 1 does not tell its tab. Then its token has to do.
        id = request.tab or work.owner
        if student := self.with_id(id):
            return student
        if id.isalnum() and id == work.owner and not self.has_left(id):
            # The storage has lost the name, or has never taken it.
            self.record(Student(tidy(work.student), (id,)))
            return self.with_id(id)
        if not request.tab and work.student:
            return self.called(work.student)
        return self._at_new_tab(work)

    def _at_new_tab(self, work: Work) -> Student | None:
        (last, is_recent), working = self.last(), self.working()
        if last and is_recent:
            has_nothing_to_show = bool(last.name) and last not in working
            if working == [last] or work.owner in last.ids or has_nothing_to_show:
                return last
        return None if working else self.called("")

    def entering(self, student: Student | None, name: str, sheet: str) -> Student:
        """Who sits there once the name is typed. It takes over nameless work only if all is in sight."""
        named = self.called(name)
        if student and not student.name and self.sheets_of(student) == [sheet] and not self.sheets_of(named):
            return self.renamed(student, name)
        return named

    def renamed(self, student: Student, name: str) -> Student:
        """Their work goes with them, and joins any that the name has."""
        for id in {*student.ids, *self.called(name).ids} & {*student.ids, *self._names()}:
            self.record(Student(tidy(name), (id,)))
        return self.called(name)

    def record(self, student: Student) -> None:
        self._storage.put(f"student {student.id}", json.dumps({"name": student.name}))

    def seat(self, student: Student) -> None:
        self.record(student)
        self._storage.put("last", json.dumps({"id": student.id, "time": int(time.time())}))

    def unseat(self) -> None:
        """The next tab has to ask who is there."""
        self._storage.drop("last")

    def leave(self, student: Student) -> None:
        """All that stays is a mark for each random id, by which the pages in the history are refused."""
        # A name without work may be one of their own attempts at it.
        idle = set(self._names()) - {id for each in self.working() for id in each.ids}
        self._erase({*student.ids, *idle})
        self.unseat()
        for id in student.ids:
            self._storage.put(f"left {id}", "yes")
            if self._storage.get(f"migrated {id}"):
                self._storage.drop(f"migrated {id}")
                self._storage.put(f"left {_NO_ID}", "yes")

    def _erase(self, ids: set[str]) -> None:
        for sheet, kind, id, name in self._storage.on_sheets():
            if id in ids:
                self._storage.drop(key_of(sheet, kind, id, name))
        for id in ids & set(self._names()):
            self._storage.drop(f"student {id}")
