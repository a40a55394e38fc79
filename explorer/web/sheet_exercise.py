"""A request on one exercise of a sheet. It never lets older work replace newer."""

from dataclasses import replace

from explorer.web import desk
from explorer.web.fitting import fitted, has_changed
from explorer.web.folder import Folder
from explorer.web.playing import acted, shown
from explorer.web.request import Download, Request, Screen, require_short
from explorer.web.session import Session, Standing
from explorer.web.storage import TYPED, key_of, scope_of
from explorer.web.work import Work

_WITH_ANSWER = ("check", "read", "fill", "switch")
_CHANGED = "The exercise has changed since you worked on it, so your work is judged again."
_NEWER = "This page was out of date. It now shows your latest work."
_SET_ASIDE = "What you entered here is kept on the sheet, as another version."
_REPLACED = "These moves now count in place of your finished answer. The sheet keeps that as another version."
_GONE = "That exercise is no longer on the sheet. Any work on it is kept below."
_EARLIER = Standing(
    "These are moves that you have replaced since. The sheet counts your latest work.",
    (("restore", "Go on with these moves"), ("latest", "Show my latest work")),
)
_BESIDE = Standing(
    "This page was out of date. The sheet counts what another page stored, and keeps this text beside it.",
    (("restore", "Let this text count"), ("latest", "Show my latest work")),
)


def opened(folder: Folder, number: int, news: str = "") -> Screen:
    """With the work that counts."""
    work = folder.shown(number)
    return _own(shown(work, _standing(folder, number, news)), work)._replace(is_other=True)


def act(folder: Folder, work: Work, request: Request) -> Screen | Download:
    """The work is the student's own, of any age."""
    number, typed = folder.place(work), with_typed(work, request)
    if not number or folder.needs_name:
        if typed != work:
            folder.add(typed)
        return desk.show(folder, "" if number else _GONE)._replace(is_other=True)
    fresh = folder.fresh(number)
    if request.do == "restore":
        folder.prefer(replace(work, revision=""), number)
    if request.do in ("restore", "latest"):
        return opened(folder, number)
    if not folder.is_latest(work, request.visit):
        return _out_of_date(folder, number, work, request)
    if has_changed(work, fresh):
        # A click was meant for the old formula.
        folder.write(typed, request.visit)
        return opened(folder, number)
    own = fitted(work, fresh)
    if (current := folder.current(number)) and request.visit and current.visit == request.visit:
        own = replace(own, answer=current.answer)
    return _latest(folder, own, request)


def with_typed(work: Work, request: Request) -> Work:
    """With the text that the request brings from the field."""
    has_field = request.do in _WITH_ANSWER and (work.is_typed or request.do != "switch")
    return replace(work, answer=require_short(request.answer)) if has_field else work


def _latest(folder: Folder, work: Work, request: Request) -> Screen | Download:
    number = work.number
    if request.do == "show":
        current = folder.current(number)
        if current is None or work.age > current.age:
            folder.write(work, request.visit)
            current = folder.current(number)
        if current:
            work = replace(work, revision=current.revision, age=current.age, step=current.step)
        return _own(shown(work, _standing(folder, number)), work)
    outcome = acted(work, request, _standing(folder, number))
    if isinstance(outcome, Download):
        return outcome
    if outcome.is_departure and Session(replace(work, at=len(work.moves))).derivation.complete:
        # Trying another way must not cost a finished one.
        folder.set_aside(work)
        told = acted(work, request, Standing(_REPLACED, is_kept=True))
        outcome = told if isinstance(told, Screen) else outcome
    after = Work.of(outcome.work)
    after = replace(after, step=require_short(request.step) if after.at == work.at else "")
    after = folder.write(after, request.visit)
    return _own(outcome._replace(work=after.token()), after)


def _out_of_date(folder: Folder, number: int, work: Work, request: Request) -> Screen | Download:
    fresh, current = folder.fresh(number), folder.current(number)
    is_replaced = bool(current and not current.covers(replace(work, answer="", cells=())))
    is_in_use = not has_changed(work, fresh)
    if request.do in ("show", "go") and is_replaced and is_in_use and not work.is_typed:
        # Back brings back the moves that a new one has replaced.
        outcome = acted(fitted(work, fresh), request, _EARLIER)
        return _own(outcome, work) if isinstance(outcome, Screen) else outcome
    after = with_typed(work, request)
    if request.do == "read" and is_in_use and after.answer != work.answer:
        # Another text under their fingers would cost them the next keys.
        folder.set_aside(after, request.visit)
        return _own(shown(after, _BESIDE), after)
    if is_in_use and request.do not in ("show", "switch"):
        outcome = acted(work, request)
        if isinstance(outcome, Download):
            return outcome
        after = Work.of(outcome.work)
    if current and current.step and after.at != work.at:
        # The step that stood in the field is taken.
        folder.write(replace(current, step=""), request.visit)
    if after.substance == work.substance or (current and current.covers(after)):
        return opened(folder, number, _NEWER)
    folder.set_aside(after, request.visit)
    return opened(folder, number, f"{_NEWER} {_SET_ASIDE}")


def _standing(folder: Folder, number: int, news: str = "") -> Standing:
    texts = [news, _CHANGED if folder.is_changed(number) else ""]
    if folder.others(number) and _SET_ASIDE not in news:
        texts.append("The sheet also keeps another version of this answer.")
    return Standing(" ".join(filter(None, texts)), is_kept=True)


def _own(screen: Screen, work: Work) -> Screen:
    return screen._replace(scope=scope_of(work.sheet), draft=key_of(work.sheet, TYPED, work.owner))
