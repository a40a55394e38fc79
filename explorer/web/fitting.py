"""Fits work to an exercise as it now is, and turns clicks into text and back."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import calculi
from calculi import CalculiError
from calculi.homework import Exercise, mark
from calculi.homework.identity import Outline, identity_of
from explorer.web import start
from explorer.web.downloads import answer_of
from explorer.web.problem import Problem
from explorer.web.session import Session
from explorer.web.work import Work

_CHANGED = "# The exercise has changed since this was written.\n"
_HEADER = re.compile(r"\Acalculus: .*\nformula: .*(?:\natoms: .*)?\n?")


def exercise_in(work: Work) -> Exercise | None:
    """That it was made for."""
    with suppress(CalculiError):
        return Problem.read(work.problem).exercise
    return None


def outline_from(works: Sequence[Work]) -> Outline:
    """As much of a sheet as these tell."""
    exercises = {work.number: each for work in works if (each := exercise_in(work))}
    variant = next((each.variant for each in exercises.values() if each.variant), "")
    return Outline({number: identity_of(each) for number, each in exercises.items()}, False, variant)


def has_changed(work: Work, fresh: Work) -> bool:
    """Whether what decides an answer is no longer what the work was made for."""
    if work.problem == fresh.problem:
        return False
    old, new = exercise_in(work), exercise_in(fresh)
    return not (old and new and identity_of(old).content == identity_of(new).content)


def fitted(work: Work, fresh: Work) -> Work:
    """The work in the place of `fresh`. Clicks that no longer replay are kept as text."""
    kept = replace(fresh, answer=work.answer, step=work.step, revision=work.revision, age=work.age)
    if has_changed(work, fresh):
        own = replace(kept, moves=work.moves, at=work.at, is_typed=work.is_typed)
    else:
        own = replace(work, problem=fresh.problem, title=fresh.title, student=fresh.student)
        own = replace(own, sheet=fresh.sheet, number=fresh.number, edition=fresh.edition, owner=fresh.owner)
    if not work.moves:
        return replace(own, is_typed=True) if work.problem != fresh.problem and work.answer.strip() else own
    with suppress(CalculiError):
        if not Session(replace(own, at=len(own.moves))).problem.is_written:
            return own
    return replace(kept, answer=_as_text(work, has_changed(work, fresh)), is_typed=True)


def _as_text(work: Work, is_changed: bool) -> str:
    steps, typed = _HEADER.sub("", _clicked(work)), work.answer.rstrip()
    if not typed or typed.split() == steps.split():
        text = steps
    else:
        # The way that was in use goes on, and the other stays as a remark.
        first, second = (typed, steps) if work.is_typed else (steps, typed)
        text = "\n".join([first, "", *(f"# {line}" for line in second.split("\n"))])
    return f"{_CHANGED}{text.removeprefix(_CHANGED)}\n" if is_changed else f"{text}\n"


def _clicked(work: Work) -> str:
    """With the moves that were undone and not replaced."""
    with suppress(CalculiError):
        session = Session(replace(work, at=len(work.moves), is_typed=False))
        return "" if session.is_written else answer_of(session)
    return "\n".join(each for each in work.moves if isinstance(each, str))


def texts_of(work: Work) -> list[str]:
    """What was clicked and what was typed, as far as there is any. The way that is in use comes first."""
    ways = [_clicked(work), work.answer.rstrip()]
    return [each for each in dict.fromkeys(ways[::-1] if work.is_typed else ways) if each]


def best_text(exercise: Exercise, work: Work) -> str:
    """Looking back at a step, or at the other way to answer, must cost nothing."""
    texts = texts_of(work)
    return max(texts, key=lambda each: mark(exercise, each).score or 0) if texts[1:] else "".join(texts)


def from_text(text: str, fresh: Work) -> Work:
    """As clicks if those would be written just so, and else as typed."""
    problem = Problem.read(fresh.problem)
    if problem.is_written or not _HEADER.match(text):
        return replace(fresh, answer=text + "\n", is_typed=not problem.is_written)
    # The header may be that of an earlier formula.
    header, steps = calculi.to_deriv(problem.start), _HEADER.sub("", text)
    with suppress(CalculiError):
        moves = start.derivation(header + steps).work.moves
        clicked = replace(fresh, moves=moves, at=len(moves))
        if _HEADER.sub("", _clicked(clicked)).split() == steps.split():
            return clicked
    is_own = text.startswith(header.rstrip())
    return replace(fresh, answer=f"{text}\n" if is_own else f"{_CHANGED}{steps}\n", is_typed=True)
