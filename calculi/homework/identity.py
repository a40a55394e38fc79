"""Which exercise is which, when a sheet is edited."""

import hashlib
from dataclasses import replace

from calculi.homework.exercise import Exercise
from calculi.homework.exercise_file import write_exercise


def content_digest(exercise: Exercise) -> str:
    """It changes with whatever decides if an answer is right, and not with the wording or the points."""
    bare = replace(
        exercise, id="", title="", text="", points=1, slip_cost=None, feedback="full", hints=3, notation=None
    )
    return hashlib.sha256(write_exercise(bare).encode("utf-8", "replace")).hexdigest()[:8]
