"""A request on a sheet: who makes it, whose work its page holds, and what is stored."""

from collections.abc import Sequence
from dataclasses import replace

from calculi import InputError
from explorer.web import desk, sheet_exercise, start
from explorer.web.course import Offered, find_sheet, sheet_of
from explorer.web.fitting import fitted, has_changed
from explorer.web.folder import Folder, succeed
from explorer.web.loading import AnswerFile
from explorer.web.migration import migrate
from explorer.web.pages import fill
from explorer.web.playing import acted, departing, shown
from explorer.web.request import Download, Request, Screen
from explorer.web.session import Standing
from explorer.web.storage import Storage
from explorer.web.students import Student, Students, tidy
from explorer.web.work import Work

_WITH_NAME = ("exercise", "desk", "open", "hand_in", "file")
"""These take the name in the field for the student's."""
_FOUND = "?"
"""Follows the id in a tab that has found its student's nameless work, and has not begun it."""
_LEFT = "Your work and your name are removed from this browser."
_REMOVED = "That page held the work of somebody who has left this computer."
_STAYS = (
    "The work that was shown before stays under its name. "
    "If it is yours and you have misspelt your name, enter the old spelling and correct it there."
)
_ANOTHERS = "That page holds work under another name, so it is not shown."


def on_sheet(
    work: Work, request: Request, course: Sequence[Offered], file: AnswerFile | None = None
) -> Screen | Download:
    """`file` is to be loaded."""
    storage = Storage(request.kept)
    visit = _Visit(storage, work, request, course)
    outcome = visit.load(file) if file else visit.answer()
    if isinstance(outcome, Download):
        return outcome
    tab = visit.seat()
    return outcome._replace(keep=storage.changes, tab=tab)


class _Visit:
    def __init__(self, storage: Storage, work: Work, request: Request, course: Sequence[Offered]) -> None:
        seated, request = request.tab, replace(request, tab=request.tab.removesuffix(_FOUND))
        self._storage, self._work, self._request, self._course = storage, work, request, course
        self._students = students = Students(storage)
        migrated = migrate(storage, students, course)
        is_known = students.with_id(request.tab or work.owner) or (work.student and not request.tab)
        self._student = migrated if migrated and not is_known else students.at_tab(request, work)
        name = tidy(request.student) if request.do in _WITH_NAME else ""
        # A name that only stands in the field may have been corrected in another tab.
        is_untouched = self._student and work.owner in self._student.ids and name == work.student
        self._before = before = self._student
        # Nameless work that a tab has found there may be that of the student before.
        self._has_found = bool(
            before and not before.name and seated and seated not in before.ids and students.sheets_of(before)
        )
        if name and not is_untouched:
            self._student = students.entering(None if self._has_found else before, name, work.sheet)

    def seat(self) -> str:
        """Returns the id of the tab's student from now on."""
        if self._student is None:
            return ""
        self._students.seat(self._student)
        has_found = self._has_found and not self._student.name and self._request.do != "resume"
        return self._student.id + _FOUND if has_found else self._student.id

    def _offered(self, name: str = "") -> Offered:
        if found := find_sheet(self._course, name or self._work.sheet):
            return found
        raise InputError("this page does not offer that sheet")

    def _own(self) -> Student:
        if self._student is None:
            raise InputError("give your name first")
        return self._student

    def _folder(self, name: str = "") -> Folder:
        return Folder(self._storage, self._offered(name), self._own())

    def answer(self) -> Screen | Download:
        work, request = self._work, self._request
        if self._students.is_refused(work):
            self._student = self._students.with_id(request.tab)
            return start.show(None, self._course, news=_REMOVED)._replace(is_other=True)
        if request.do == "open":
            return departing(sheet_exercise.opened(self._folder(), request.number))
        if request.do == "hand_in":
            return desk.download(self._folder(request.value))
        if request.do == "desk" or not work.number:
            return self._at_desk()._replace(is_departure=bool(work.number))
        return self._in_exercise()

    def _at_desk(self) -> Screen:
        request, before = self._request, self._before
        has_left_work = (
            before and before.name and before != self._student and self._students.sheets_of(before)
        )
        news = _STAYS if has_left_work else ""
        match request.do:
            case "resume":
                self._student = self._student or self._returning()
            case "rename":
                if not tidy(request.spelling):
                    raise InputError("type the corrected name first")
                self._student = self._students.renamed(self._own(), request.spelling)
                news = f"Your work now stands under the name {self._student.name}."
                if sheet_of(self._offered().text).has_variants:
                    news += " That name has its own variant, against which your answers are now judged."
            case "claim":
                self._student = self._students.renamed(self._students.called(""), self._own().name)
            case "disown":
                self._students.unseat()
                self._student = None
            case "assign":
                revision, _, number = request.value.partition(" ")
                folder = self._folder()
                fresh = folder.fresh(Request(value=number).number)
                folder.prefer(folder.find(revision), fresh.number)
                news = f"That work now counts for {fresh.title}."
            case "discard":
                folder = self._folder()
                folder.discard(folder.find(request.value))
            case "leave":
                return self._farewell()
            case "remove":
                self._students.leave(self._own())
                self._student = None
                return start.show(None, self._course, news=_LEFT)._replace(is_other=True)
        return self._desk(news)

    def _desk(self, news: str = "") -> Screen:
        if self._student is None:
            return self._question()
        unnamed = self._students.sheets_of(self._students.called(""))
        titles = [each.title for each in self._course if each.sheet in unnamed]
        return desk.show(self._folder(), news, titles if self._work.sheet in unnamed else ())

    def _returning(self) -> Student | None:
        """Who may go on by a click. Where several have work, no name is shown."""
        last = self._students.last()[0]
        working = self._students.working()
        if len(working) == 1 and (working == [last] or not working[0].name):
            return working[0]
        return None

    def _question(self) -> Screen:
        offered = self._offered()
        html = fill("who", None, title=offered.title, sheet=sheet_of(offered.text), last=self._returning())
        return Screen(html, Work(sheet=offered.sheet).token(), f"{offered.title} · SAT calculi", scope="")

    def _farewell(self) -> Screen:
        student = self._own()
        names = self._students.sheets_of(student)
        html = fill(
            "leave",
            None,
            student=student.name,
            sheets=[each for each in self._course if each.sheet in names],
            withdrawn=[name for name in names if not find_sheet(self._course, name)],
            has_others=any(each != student for each in self._students.working()),
        )
        return Screen(html, self._request.work, "Leave this computer · SAT calculi", scope="")

    def load(self, file: AnswerFile) -> Screen:
        student = self._student
        if not file.has_answers:
            raise InputError("this is no file that a sheet has given for handing in")
        if file.student and not (student and student.is_called(file.student)):
            if student and student.name:
                raise InputError(
                    f"this file holds the work of {file.student}; if that is you, "
                    "enter that name on the sheet first"
                )
            self._student = self._students.called(file.student)
        news = file.load(self._folder(), self._course)
        if self._own().name and not file.student:
            news += " The file has no name in it, so make sure that this work is yours."
        screen = self._desk(news)
        return screen._replace(is_departure=not self._request.work)

    def _in_exercise(self) -> Screen | Download:
        work, student = self._work, self._student
        if student and not (work.owner or self._request.kept):
            # A page of version 1 sends no storage with a move.
            work = replace(work, owner=student.id)
        is_own = bool(student and work.owner in student.ids)
        if not find_sheet(self._course, work.sheet):
            return self._without_sheet(work, is_own)
        if is_own:
            return sheet_exercise.act(self._folder(), work, self._request)
        if self._students.with_id(work.owner) or not work.is_begun:
            return self._instead()
        return self._of_link()

    def _instead(self) -> Screen:
        """The student's own work, in the place of a page that is another's or holds none."""
        if self._student is None:
            return self._question()._replace(is_other=True)
        folder, news = self._folder(), _ANOTHERS if self._work.is_begun else ""
        number = folder.place(self._work)
        if number and not folder.needs_name and not news:
            return sheet_exercise.opened(folder, number)
        return self._desk(news)._replace(is_other=True)

    def _without_sheet(self, work: Work, is_own: bool) -> Screen | Download:
        if not is_own and self._students.with_id(work.owner):
            return start.show(None, self._course, news=_ANOTHERS)._replace(is_other=True)
        standing = Standing("This page does not offer the sheet of this exercise. The link holds the work.")
        outcome = acted(work, self._request, standing)
        if is_own and isinstance(outcome, Screen) and self._request.do != "show":
            # It is there if the sheet comes back.
            stored = succeed(self._storage, work, Work.of(outcome.work), self._request.visit)
            outcome = outcome._replace(work=stored.token())
        return outcome._replace(scope="") if isinstance(outcome, Screen) else outcome

    def _of_link(self) -> Screen | Download:
        """Work from another browser is stored only under its own name, or at the student's word."""
        work, student = sheet_exercise.with_typed(self._work, self._request), self._student
        if self._request.do == "adopt":
            self._student = self._students.called(work.student) if work.student else student
            return self._adopted(work)
        if student and (self._is_stored(work) or (work.student and student.is_called(work.student))):
            return self._adopted(work)
        # This folder only tells where the exercise now is. Nothing of it is stored.
        guest = Folder(Storage(""), self._offered(), Student(tidy(work.student), (work.owner,)))
        number, whose = guest.place(work), tidy(work.student)
        text = f"This link holds work of {whose}." if whose else "This link holds work from another browser."
        text += " This browser has not stored it, so it does not count for the sheet."
        label = f"I am {whose}: keep it with my sheet" if whose else "It is mine: keep it with my sheet"
        request, work = self._request, self._work
        if not number or guest.needs_name:
            text += " The sheet no longer has the exercise in this form."
        else:
            if has_changed(work, guest.fresh(number)):
                text += " The exercise has changed since, so the work is judged again."
                request, work = Request(), sheet_exercise.with_typed(work, request)
            work = fitted(work, guest.fresh(number))
        standing = Standing(text, (("adopt", label),))
        outcome = shown(work, standing) if request.do == "show" else acted(work, request, standing)
        return outcome._replace(scope="") if isinstance(outcome, Screen) else outcome

    def _is_stored(self, work: Work) -> bool:
        """As it is for the address that version 1 has left in this browser."""
        folder = self._folder()
        current = folder.current(folder.place(work))
        return bool(not work.owner and not work.student and current and current.covers(work))

    def _adopted(self, work: Work) -> Screen:
        folder = self._folder()
        number = folder.place(work)
        if not number or folder.needs_name:
            folder.add(work)
            return self._desk("The work of the link is kept below.")._replace(is_other=True)
        if folder.receive(work, number):
            return sheet_exercise.opened(folder, number)
        return sheet_exercise.opened(folder, number, "You have other work here than the link, and it stays.")
