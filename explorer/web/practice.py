"""Generated exercises, for a teaching goal or like the one at hand."""

import secrets
from contextlib import suppress
from dataclasses import replace

from calculi import InputError
from calculi.homework import Exercise, write_exercise
from calculi.homework.exercise import CONFLICT, DERIVATION, WITH_STEPS
from calculi.homework.goals import exercise_for
from calculi.interpreting.verdicts import true_verdict
from explorer.web.problem import Problem
from explorer.web.work import Work

_FEWEST_ATOMS, _MOST_ATOMS = 3, 8


def for_goal(goal: str) -> Work:
    return _work(exercise_for(goal[:200], secrets.token_hex(4)), goal[:200])


def like(work: Work) -> Work:
    """Of the same kind, calculus and size, in the same notation, and with the same questions."""
    old = Problem.read(work.problem).exercise
    if old is None:
        raise InputError("this is no exercise")
    goals = [work.goal] if work.goal else _goals(old)
    for goal in goals:
        with suppress(InputError):
            new = replace(exercise_for(goal, secrets.token_hex(4)), notation=old.notation)
            asked = tuple(key for key in old.ask if key != "cut_clause")
            return _work(replace(new, ask=asked) if old.kind == CONFLICT and asked else new, goal)
    raise InputError("no other exercise like this one was found; try again")


def _goals(exercise: Exercise) -> list[str]:
    """The closest first."""
    # A given start or order belongs to the old formula.
    calculus = exercise.calculus.partition("(")[0] if exercise.kind in WITH_STEPS else ""
    kind = f"{calculus} {exercise.kind}".strip()
    sized = f"{kind} atoms={min(max(len(exercise.formula.atoms), _FEWEST_ATOMS), _MOST_ATOMS)}"
    has_verdict = exercise.kind == DERIVATION and not exercise.start().calculus.on_formulas
    return [*[f"{sized} {true_verdict(exercise.formula)}"] * has_verdict, sized, kind]


def _work(exercise: Exercise, goal: str) -> Work:
    return Work(write_exercise(exercise), f"Practice: {exercise.title}", goal=goal)
