"""Teaching goals in words, and a sheet that meets a list of them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from calculi.homework.exercise import CONFLICT, DERIVATION, FORMULA, KINDS, MISTAKE, VERDICT, Exercise
from calculi.homework.generator import Goal, generate
from calculi.homework.sheet import MOST_EXERCISES, Sheet, with_variants
from calculi.logic.errors import InputError
from calculi.reading.vocabulary import suggestion
from calculi.search.catalog import all_calculi, find_calculus

TOPICS = {
    "unit-propagation": ("Unit propagation", "dpll-nb SAT conflicts=0 steps=5-8"),
    "backtracking": ("Backtracking", "dpll-nb UNSAT conflicts=2-3 atoms=5"),
    "clause-learning": ("Clause learning", "dpll-cdbl conflicts=2-3"),
    "backjumping": ("Backjumping", "dpll-cdbl SAT skip-level atoms=8 conflicts=1-2"),
    "first-uip": ("The first UIP", "conflict uips=2 atoms=8"),
}
"""Each with its title, and the words that it stands for."""
_TITLES = {
    CONFLICT: "Conflict analysis",
    MISTAKE: "Find the mistake",
    FORMULA: "From a table to a formula",
    VERDICT: "Models and entailment",
}
_COUNTS, _RANGES = ("atoms", "clauses", "uips", "points"), ("conflicts", "steps")
_POINTS = {DERIVATION: 4, CONFLICT: 3, MISTAKE: 1, FORMULA: 2, VERDICT: 2}


def _settings(words: str) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for word in re.findall(r"[^\s,(]+(?:\([^)]*\))?", re.sub(r" *= *", "=", words)):
        key, _, value = word.lower().removeprefix("--").replace("_", "-").partition("=")
        ends = re.fullmatch(r"([0-9]{0,6})(-?)([0-9]{0,6})", value) if value.strip("-") else None
        if key in TOPICS:
            found = _settings(TOPICS[key][1]) | {"title": TOPICS[key][0]} | found
        elif key.partition("(")[0] in all_calculi():
            found["calculus"] = word
        elif key in ("sat", "unsat", "skip-level", *KINDS) and not value:
            found |= (
                {"kind": key}
                if key in KINDS
                else {"skip_level": True}
                if "-" in key
                else {"verdict": key.upper()}
            )
        elif key in ("calculus", "kind", "verdict"):
            found |= _settings(value)
        elif key in _COUNTS and value.isdecimal() and ends:
            found[key] = int(value)
        elif key in _RANGES and ends:
            found[key] = int(ends[1] or 0), int(ends[3] or 10**6) if ends[2] else int(ends[1])
        elif key in (*_COUNTS, *_RANGES):
            raise InputError(f"write {key}={'3' if key in _COUNTS else '2-4'}, with your number")
        else:
            hint = suggestion(key, [*TOPICS, *all_calculi(), *KINDS, *_COUNTS, *_RANGES, "skip-level"])
            raise InputError(
                f"'{word:.40}' is no topic, calculus or kind; {hint}the topics are {', '.join(TOPICS)}"
            )
    return found


def exercise_for(words: str, seed: int | str = 0) -> Exercise:
    """For a goal such as "resolution UNSAT atoms=4". Raises InputError."""
    settings = _settings(words)
    title, points = settings.pop("title", ""), settings.pop("points", None)
    goal = Goal(**settings)
    title = title or _TITLES.get(goal.kind) or find_calculus(goal.calculus).title
    return replace(generate(goal, seed), title=title, points=_POINTS[goal.kind] if points is None else points)


def sheet_for(goals: Sequence[str], seed: int | str = 0, has_variants: bool = False) -> Sheet:
    if not 0 < len(goals) <= MOST_EXERCISES:
        raise InputError(f"a sheet takes 1 to {MOST_EXERCISES} goals")
    exercises = []
    for number, words in enumerate(goals, 1):
        try:
            exercise = exercise_for(words, f"{seed}.{number}")
        except InputError as error:
            raise InputError(f"goal {number} ({words:.60}): {error.cause}") from None
        exercises.append(with_variants(exercise, str(seed)) if has_variants else exercise)
    return Sheet(exercises=tuple(exercises))
