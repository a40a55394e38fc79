"""What is being worked on, and how much help goes with it."""

import re
from functools import lru_cache
from typing import NamedTuple

from calculi import Derivation
from calculi.files.deriv import read_deriv
from calculi.homework import Exercise, read_exercise
from calculi.homework.exercise import DERIVATION
from calculi.homework.hints import LEVELS
from explorer.web import limits

_EXERCISE = re.compile(r"""^\s*(?:(?:formula|calculus|title|kind)\s*=\s*["']|\[policy\])""", re.MULTILINE)
_exercise = lru_cache(maxsize=16)(read_exercise)


def is_exercise(text: str) -> bool:
    return _EXERCISE.search(text) is not None


class Problem(NamedTuple):
    """Without an exercise, all help is given."""

    start: Derivation
    exercise: Exercise | None = None

    @classmethod
    def read(cls, text: str) -> "Problem":
        exercise = _exercise(text) if is_exercise(text) else None
        start = exercise.start() if exercise else read_deriv(text).derivation
        limits.require_small(start.formula)
        return cls(start, exercise)

    @property
    def is_written(self) -> bool:
        """It is answered on a sheet. Where only the score may show, a refused move would tell too much."""
        return bool(self.exercise and (self.exercise.kind != DERIVATION or self.exercise.feedback == "score"))

    @property
    def explains(self) -> bool:
        return self.exercise is None or self.exercise.feedback == "full"

    @property
    def hint_levels(self) -> int:
        return self.exercise.hints if self.exercise else LEVELS

    @property
    def gives_steps(self) -> bool:
        """Whether legal moves and UIPs may be shown, and a step taken for the user."""
        return self.explains and self.hint_levels == LEVELS

    @property
    def gives_log(self) -> bool:
        """A log says why each step is legal, and has no place for a variant or for written states."""
        exercise = self.exercise
        return self.explains and not (exercise and (exercise.variant or exercise.policy.states))
