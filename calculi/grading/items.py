"""What an instructor can give a score to, and its row in a file of overrides."""

from collections.abc import Iterator
from typing import NamedTuple

from calculi.grading.grade import Grade
from calculi.grading.override_file import TOTAL
from calculi.grading.result import Result
from calculi.grading.tables import number


class Item(NamedTuple):
    """One thing that can be given a score: an answer, or a student's whole work."""

    result: Result
    exercise: int | None
    score: float | None
    points: float
    review: tuple[str, ...]
    comment: str
    is_overridden: bool

    @property
    def grade(self) -> Grade | None:
        return self.result.grades[self.exercise - 1] if self.exercise else None


def item(result: Result, place: int | None) -> Item:
    has_total = result.total is not None
    held = (result.held[place],) if place in result.held else ()
    if place is None:
        return Item(
            result, None, result.score, result.points, (*held, *result.doubts), result.comment, has_total
        )
    grade = result.grades[place - 1]
    doubts = result.doubts if len(result.grades) == 1 else ()
    review = () if has_total else (*held, *doubts, *grade.review)
    return Item(result, place, grade.score, grade.points, review, grade.comment, grade.is_overridden)


def items(result: Result) -> Iterator[Item]:
    """The whole first, unless there is only one exercise."""
    places = range(1, len(result.grades) + 1)
    return (item(result, place) for place in ((None, *places) if places[1:] else places))


def cells_of(item: Item, seen: str) -> dict[str, str]:
    """Of its row, but for the score and the comment."""
    return {
        "student": item.result.label,
        "exercise": str(item.exercise or TOTAL),
        "provisional": number(item.score),
        "points": number(item.points),
        "review": "; ".join(item.review),
        "seen": seen,
    }
