"""One student's stored work on one sheet: for each exercise the version that counts, and any others."""

import secrets
from collections.abc import Sequence
from dataclasses import replace

from calculi import InputError
from calculi.files.check import CORRECT
from calculi.homework import mark, write_exercise
from calculi.homework.identity import Outline, match
from explorer.web import limits
from explorer.web.course import Offered, outline_for, sheet_of
from explorer.web.fitting import best_text, fitted, has_changed, outline_from, texts_of
from explorer.web.storage import TYPED, WORK, Storage, json_object, key_of, plain, work_in, work_key
from explorer.web.students import Student
from explorer.web.work import Work


def succeed(storage: Storage, old: Work | None, work: Work, visit: str) -> Work:
    """Stores the work in the place of `old`. Only a change of substance makes a new revision."""
    if old and old.revision and old.substance == work.substance:
        new = replace(work, owner=old.owner, revision=old.revision, age=old.age, visit=old.visit)
    else:
        age = max(work.age, old.age if old else 0) + 1
        new = replace(work, revision=secrets.token_hex(6), age=age, visit=visit)
    storage.put(work_key(new), new.token())
    if old and old.revision and work_key(old) != work_key(new):
        storage.drop(work_key(old))
    return new


class Folder:
    def __init__(self, storage: Storage, offered: Offered, student: Student) -> None:
        self._storage, self.offered, self.student = storage, offered, student
        self.sheet = sheet_of(offered.text, student.name)
        self.numbers = range(1, len(self.sheet.exercises) + 1)
        self._edition = storage.put_outline(offered.sheet, student.id, outline_for(offered.text))
        self._places: dict[str, dict[int, int]] = {self._edition: {n: n for n in self.numbers}}
        self._read: dict[str, Work | None] = {}
        for work in self._all():
            # Work moves on with the sheet, so that each edit is compared with the one before.
            if work.edition != self._edition and (number := self.place(work)):
                self._put(replace(work, edition=self._edition, number=number))
        self._take_keystrokes()

    @property
    def needs_name(self) -> bool:
        return self.sheet.has_variants

    def fresh(self, number: int) -> Work:
        if self.needs_name:
            raise InputError("each student has a variant of this sheet; give your name first")
        if number not in self.numbers:
            raise InputError("there is no such exercise")
        return Work(
            write_exercise(self.sheet.exercises[number - 1]),
            self.sheet.heading(number),
            sheet=self.offered.sheet,
            number=number,
            student=self.student.name,
            edition=self._edition,
            owner=self.student.id,
        )

    def place(self, work: Work) -> int:
        """The number that its exercise now has, or 0."""
        if not work.number:
            return 0
        if work.edition not in self._places:
            outline = self._storage.outline(work)
            if outline is None:
                return self.places(outline_from([work])).get(work.number, 0)
            self._places[work.edition] = self.places(outline)
        return self._places[work.edition].get(work.number, 0)

    def places(self, outline: Outline) -> dict[int, int]:
        return match(outline, outline_for(self.offered.text, outline.variant))

    def _stored(self, kind: str) -> dict[str, str]:
        prefixes = (key_of(self.offered.sheet, kind, id) for id in self.student.ids)
        return {each + rest: value for each in prefixes for rest, value in self._storage.under(each).items()}

    def _all(self) -> list[Work]:
        """Of two that both claim to count, the one with the longer history comes first."""
        works = []
        for key, token in self._stored(WORK).items():
            if token not in self._read:
                self._read[token] = work_in(token)
            if (work := self._read[token]) and work_key(work) == key:
                works.append(work)
        return sorted(works, key=lambda each: (each.is_aside, -each.age, each.revision))

    def _versions(self, edition: str, number: int) -> list[Work]:
        return [each for each in self._all() if (each.edition, each.number) == (edition, number)]

    def current(self, number: int) -> Work | None:
        """As it is stored, with the exercise that it was made for."""
        return next(iter(self._versions(self._edition, number)), None)

    def shown(self, number: int) -> Work:
        current, fresh = self.current(number), self.fresh(number)
        return fitted(current, fresh) if current else fresh

    def is_changed(self, number: int) -> bool:
        current = self.current(number)
        return bool(current and current.is_begun and has_changed(current, self.fresh(number)))

    def others(self, number: int) -> list[Work]:
        """The versions that do not count, as far as they hold anything of their own."""
        versions = self._versions(self._edition, number)
        distinct = _distinct(versions)
        # A text that goes on from a right one holds it, and has lost its points.
        right = [each for each in versions[1:] if self._spoils(versions[0], each)]
        return distinct[1:] if set(right) & set(distinct) else [*distinct[1:], *right[:1]]

    def strays(self) -> list[Work]:
        """Work for which the sheet has no exercise, or no sure one."""
        groups: dict[object, list[Work]] = {}
        for work in self._all():
            if work.is_begun and (work.edition != self._edition or work.number not in self.numbers):
                groups.setdefault(work.title, []).append(work)
        return [work for group in groups.values() for work in _distinct(group)]

    def find(self, revision: str) -> Work:
        for work in self._all():
            if work.revision == revision:
                return work
        raise InputError("that version is no longer stored; reload the page")

    def _seated(self, work: Work) -> Work:
        number = self.place(work)
        return replace(work, edition=self._edition, number=number) if number else work

    def _head(self, work: Work) -> Work | None:
        return next(iter(self._versions(work.edition, work.number)), None)

    def is_latest(self, work: Work, visit: str) -> bool:
        """Whether nothing was stored since, but by the same page."""
        head = self._head(self._seated(work))
        return (
            head is None
            or work.revision == head.revision
            or work.substance == head.substance
            or bool(visit and visit == head.visit)
            # A storage that was full has missed the later versions.
            or work.age > head.age
        )

    def write(self, work: Work, visit: str) -> Work:
        """The work comes from the latest version, and replaces it."""
        work = replace(self._seated(work), is_aside=False)
        head = self._head(work)
        if head is None and not (work.is_begun or work.step or work.revision):
            return work
        if head and ((work.age > head.age and not work.covers(head)) or self._spoils(work, head)):
            self.set_aside(head)
        if head is None and work.revision:
            # A page of version 1 sends no storage with a move.
            self._storage.drop(work_key(work))
        return succeed(self._storage, head, work, visit)

    def _spoils(self, work: Work, head: Work) -> bool:
        """Whether a right typed answer has become another."""
        if work.answer == head.answer or work.edition != self._edition or work.number not in self.numbers:
            return False
        exercise = self.sheet.exercises[work.number - 1]
        return mark(exercise, head.answer).status == CORRECT != mark(exercise, work.answer).status

    def set_aside(self, work: Work, visit: str = "") -> None:
        """Keeps it as another version, in the place of one that the same page has left there."""
        work = self._seated(work)
        for each in self._versions(work.edition, work.number)[1:]:
            if visit and each.visit == visit and each.is_aside:
                self._storage.drop(work_key(each))
        if work.is_begun:
            revision = secrets.token_hex(6)
            self._put(replace(work, owner=self.student.id, revision=revision, visit=visit, is_aside=True))

    def prefer(self, work: Work, number: int) -> None:
        """Makes it the version that counts. The one that did so is set aside."""
        versions = self._versions(self._edition, number)
        for each in versions:
            if each.revision != work.revision:
                self._put(replace(each, is_aside=True))
        if any(each.revision == work.revision for each in self._all()):
            self._storage.drop(work_key(self.find(work.revision)))
        age = max(each.age for each in (work, *versions))
        own = replace(work, sheet=self.offered.sheet, edition=self._edition, number=number, age=age)
        succeed(self._storage, None, replace(own, owner=self.student.id, is_aside=False), "")

    def receive(self, work: Work, number: int) -> bool:
        """Work from a file or a link counts if it goes on from what is here. Tells whether it is in that."""
        exercise, fresh = self.sheet.exercises[number - 1], self.fresh(number)
        work = replace(work, sheet=fresh.sheet, edition=self._edition, number=number, revision="", age=0)
        here, new = self.shown(number), fitted(work, fresh)
        texts = best_text(exercise, here), best_text(exercise, new)
        if here.covers(new) or (texts[1] and set(texts_of(new)) <= set(texts_of(here))):
            return True
        before, after = (mark(exercise, each).score or 0 for each in texts)
        if not here.is_begun or (new.covers(here) and after >= before):
            self.prefer(work, number)
            return True
        self.add(work)
        return False

    def add(self, work: Work) -> None:
        """Sets it aside, unless it is here already."""
        work = self._seated(work)
        alike = (
            each
            for each in self._versions(work.edition, work.number)
            if work.number or each.title == work.title
        )
        if not any(each.covers(work) for each in alike):
            self.set_aside(work)

    def discard(self, work: Work) -> None:
        """With the versions that were hidden behind it."""
        counting = self.current(work.number)
        for each in self._versions(work.edition, work.number):
            if each != counting and work.covers(each) and (work.number or each.title == work.title):
                self._storage.drop(work_key(each))

    def _put(self, work: Work) -> None:
        self._storage.put(work_key(work), work.token())

    def _take_keystrokes(self) -> None:
        """Those that no request has brought, in the order in which their typing began."""
        drafts = {key: json_object(value) for key, value in self._stored(TYPED).items()}
        for key, draft in sorted(drafts.items(), key=lambda each: str(each[1].get("since"))):
            work = work_in(draft.get("work"))
            if work and work.sheet == self.offered.sheet and work.owner in self.student.ids:
                try:
                    self._take(work, draft, key.rpartition(" ")[2])
                except InputError:
                    # It is too long for a token, as its page has said. It stays until that is mended.
                    continue
            self._storage.drop(key)

    def _take(self, work: Work, draft: dict[str, object], visit: str) -> None:
        is_latest, head = self.is_latest(work, visit), self._head(self._seated(work))
        if "answer" not in draft:
            self.write(replace(head or work, step=plain(draft.get("step"))[: limits.TEXT_LENGTH]), visit)
        elif is_latest:
            self.write(replace(work, answer=plain(draft["answer"])), visit)
        else:
            self.set_aside(replace(work, answer=plain(draft["answer"])), visit)


def _distinct(versions: Sequence[Work]) -> list[Work]:
    """The first, and those that no earlier or larger one covers."""
    return [
        work
        for index, work in enumerate(versions)
        if not index
        or not any(
            other.covers(work) and (place < index or not work.covers(other))
            for place, other in enumerate(versions)
            if place != index
        )
    ]
