"""Worked lines for the sheet: the same calculus on another formula, with the exercise's kind of atoms."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial
from itertools import count, islice
from string import ascii_lowercase
from typing import NamedTuple

from calculi.files.deriv import write_deriv
from calculi.homework.exercise import Exercise, Policy
from calculi.homework.solution import finished
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import Role
from calculi.logic.errors import CalculiError
from calculi.logic.names import Names
from calculi.logic.notations import Notation, current
from calculi.search.catalog import find_calculus

_MOST_LINES = 14
_CONFUSING = "filotvw"
"""Letters that look like digits, truth values or connectives."""


class Sample(NamedTuple):
    derivation: Derivation
    lines: list[str]


def other_atoms(names: Names, number: int) -> list[str]:
    """Written like these, and none of them, so that a copy of the sample earns nothing."""
    first = names.atom(1) if len(names) else "p"

    def like() -> Iterator[str]:
        if indexed := re.fullmatch(r"(\D*)\d+'*", first):
            yield from (f"{indexed[1]}{index}" for index in count(1))
        for start in "xpa":
            letters = [x for x in ascii_lowercase[ascii_lowercase.index(start) :] if x not in _CONFUSING]
            yield from (x.upper() if first[0].isupper() else x for x in letters)
        yield from (f"x{index}" for index in count(1))

    return list(islice(dict.fromkeys(islice((x for x in like() if x not in names), 3 * number)), number))


def sample(exercise: Exercise) -> Sample | None:
    calculus = find_calculus(exercise.calculus)
    policy = replace(exercise.policy, decisions=(), order=None, sign=None, max_steps=None, pure=False)
    policy = replace(policy, units=policy.units if isinstance(policy.units, str) else None)
    conventions = {
        x.name: calculus.values[x.name]
        for x in calculus.settings
        if x.is_convention and x.name in calculus.values
    }
    return _solved(
        str(find_calculus(calculus.name).given(conventions)),
        tuple(other_atoms(exercise.formula.names, 3)),
        policy,
        current(),
    )


@lru_cache(maxsize=8)
def _solved(name: str, atoms: tuple[str, ...], policy: Policy, notation: Notation) -> Sample | None:
    """None for a calculus of another package that cannot finish the formula."""
    calculus = find_calculus(name)
    renamed = partial(re.sub, r"\b[abc]\b", lambda atom: atoms["abc".index(atom[0])])
    formula = renamed(calculus.task.sample)
    try:
        derivation = Derivation(calculus, formula)
        for line in () if calculus.values else calculus.task.opening:
            derivation.apply(renamed(line))
        derivation = finished(policy, derivation, _MOST_LINES)
    except CalculiError:
        return None
    lines = [
        line.partition("#")[0].rstrip() for line in write_deriv(derivation, policy.states, is_shown=True)
    ][2:]
    if drawn := derivation.state.drawn():
        lines = [*map(derivation.say, drawn), derivation.ending]
    if calculus.rule_for(Role.RESOLVES):
        clauses = list(map(set, derivation.state.clause_list()))
        lines = [
            f"{notation.labels}{number}: {derivation.say(step._replace(detail=None))} by "
            + ", ".join(f"{notation.labels}{clauses.index(set(parent)) + 1}" for parent in step.detail)
            if step.detail
            else derivation.say(step)
            for number, step in enumerate(derivation.steps, len(derivation.formula.clauses) + 1)
        ]
    return Sample(derivation, lines) if derivation.complete else None
