"""What an instructor offers: exercises and sheets, without what only the instructor should read."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from calculi.files.output import file_stem
from calculi.homework import Exercise, Sheet, write_exercise, write_sheet
from calculi.homework.exercise import FORMULA
from calculi.logic.formula import Atom, Binary, Connective, Constant, Formula, Not, conjunction, disjunction
from calculi.logic.normal_forms import to_nnf
from calculi.logic.sentence import Sentence, tree_of

_MOST_TESTED = 7


class Offered(NamedTuple):
    title: str
    text: str
    sheet: str = ""
    """For a sheet, the name under which links and the browser's storage know it."""


def offered(tasks: Sequence[tuple[str, Exercise | Sheet]]) -> list[Offered]:
    """Each task comes with its file's stem. They are written anew, so that comments stay behind."""
    taken: set[str] = set()
    return [
        Offered(
            task.title or stem,
            write_sheet(replace(task, exercises=tuple(map(_public, task.exercises)))),
            file_stem(stem, taken),
        )
        if isinstance(task, Sheet)
        else Offered(task.title or stem, write_exercise(_public(task)))
        for stem, task in tasks
    ]


def _public(exercise: Exercise) -> Exercise:
    exercise = replace(exercise, steps=re.sub(r"[ \t]*#.*", "", exercise.steps))
    return (
        replace(exercise, formula=Sentence(_disguised(tree_of(exercise.formula))))
        if exercise.kind == FORMULA
        else exercise
    )


def _disguised(solution: Formula) -> Formula:
    """An equivalent formula over the same atoms that nobody would hand in. Marking needs no more."""
    atoms = solution.atoms()

    def cases(true: frozenset[str], left: list[str]) -> Formula:
        if not left:
            return Constant(solution.holds(true))
        then, otherwise = cases(true | {left[0]}, left[1:]), cases(true, left[1:])
        atom = Atom(left[0])
        return conjunction([Binary(Connective.IMPLIES, atom, then), disjunction([atom, otherwise])])

    return cases(frozenset(), sorted(atoms)) if len(atoms) <= _MOST_TESTED else Not(to_nnf(Not(solution)))
