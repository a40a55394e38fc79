"""An exercise as a page may carry it: without what only the instructor should read."""

import re
from dataclasses import replace

from calculi.homework.exercise import FORMULA, Exercise
from calculi.logic.formula import Atom, Binary, Connective, Constant, Formula, Not, conjunction, disjunction
from calculi.logic.normal_forms import to_nnf
from calculi.logic.sentence import Sentence, tree_of

_MOST_TESTED = 7


def published(exercise: Exercise) -> Exercise:
    """It marks every answer as the exercise does. Publishing it again changes nothing."""
    if "#" in exercise.steps:
        exercise = replace(exercise, steps=re.sub(r"[ \t]*#.*", "", exercise.steps))
    if exercise.kind != FORMULA:
        return exercise
    return replace(exercise, formula=Sentence(_disguised(tree_of(exercise.formula))))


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
