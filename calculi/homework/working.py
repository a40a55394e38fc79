"""The working beside the answers on a conflict. A person should see a false claim in it."""

from collections.abc import Iterator
from contextlib import suppress

from calculi.files.check import replay
from calculi.homework.exercise import Exercise
from calculi.homework.questions import conflicts_of
from calculi.interpreting.answer import read_answer
from calculi.interpreting.work import Mention, Work, no_excuse
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import GOING_BACK, Role
from calculi.kernel.step import Step
from calculi.logic.reading.decoding import lines_of

_CHECKED = "not-false", "wrong-literal-level", "wrong-reason", "wrong-parents"
"""The other claims are the answers themselves."""


def _at_the_conflict(exercise: Exercise) -> Derivation | None:
    if exercise.steps:
        return replay(exercise.given_steps(), go_on=False).followed
    derivation, state = exercise.start(), conflicts_of(exercise).conflicts[0].state
    with suppress(Refusal):
        for literal in state.trail:
            role = Role.DECIDES if state.is_decision(literal) else Role.PROPAGATES
            derivation.apply(Step(derivation.calculus.rule_for(role), literal))
        return derivation
    return None


def false_claims(exercise: Exercise, text: str) -> Iterator[str]:
    """By the usual order of the units. Another order may make a claim true, so none costs points."""
    derivation = _at_the_conflict(exercise)
    if derivation is None:
        return
    work = Work(derivation, read_answer(lines_of(text), derivation).entries, no_excuse)
    length = len(derivation)
    for index, entry in enumerate(work.entries):
        if isinstance(entry, Mention) and not work.plays(entry, Role.LEARNS, *GOING_BACK):
            with suppress(Refusal):
                work.follow(index)
        if len(derivation) > length:
            break
    for note in work.notes:
        if isinstance(note.what, Refusal) and note.what.code in _CHECKED:
            yield f"line {note.line} seems false. {note.what.message}"
