"""Exercises: reading them, marking answers, hints, and making new ones."""

from calculi.homework.audit import audit
from calculi.homework.exercise import Exercise, Policy
from calculi.homework.exercise_file import read_exercise, write_exercise
from calculi.homework.generator import Goal, generate
from calculi.homework.hints import hint
from calculi.homework.marking import Mark, mark, model_answer
from calculi.homework.sheet import Sheet, read_sheet, write_sheet
from calculi.homework.variants import variant

__all__ = [
    "Exercise",
    "Goal",
    "Mark",
    "Policy",
    "Sheet",
    "audit",
    "generate",
    "hint",
    "mark",
    "model_answer",
    "read_exercise",
    "read_sheet",
    "variant",
    "write_exercise",
    "write_sheet",
]
