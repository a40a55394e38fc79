"""How the class did, and what it got wrong most often."""

from collections import Counter
from collections.abc import Sequence
from statistics import mean, median
from typing import NamedTuple

from calculi.files.check import CORRECT, INCOMPLETE, UNDECIDED, UNREADABLE, WRONG
from calculi.grading.grade import MISSING, Grade
from calculi.grading.result import ABSENT, GRADED, WAITING, Result
from calculi.grading.roster import Roster
from calculi.homework.slips import slip_name
from calculi.logic.phrase import counted


class Mistake(NamedTuple):
    code: str
    name: str
    count_of_files: int
    example: str


class Summary(NamedTuple):
    headline: str
    mistakes: list[Mistake]
    """The commonest first. A file counts once for each kind."""
    to_review: list[Grade]
    missing: list[str]
    """The students of the roster who have no file."""


def summarize(grades: Sequence[Grade], roster: Roster | None = None) -> Summary:
    statuses = Counter(grade.status for grade in grades)
    order = (CORRECT, INCOMPLETE, WRONG, UNREADABLE, UNDECIDED, MISSING)
    parts = ", ".join(f"{statuses[status]:,} {status}" for status in order if statuses[status])
    headline = f"{counted(len(grades), 'submission')}: {parts}."
    if scores := [grade.score for grade in grades if grade.score is not None]:
        headline += f" Mean score {mean(scores):.2f}, median {median(scores):.2f}, of {grades[0].points:g}."
    counts: Counter[str] = Counter()
    examples: dict[str, str] = {}
    for grade in grades:
        if grade.status in (WRONG, INCOMPLETE):
            own = {fault.code: fault.message for fault in reversed(grade.faults)}
            counts.update(own.keys())
            examples = own | examples
    mistakes = [Mistake(code, slip_name(code), count, examples[code]) for code, count in counts.most_common()]
    present = {grade.student for grade in grades}
    missing = [each.name for each in roster.members if each.name not in present] if roster else []
    return Summary(headline, mistakes, [grade for grade in grades if grade.review], missing)


def headline(results: Sequence[Result]) -> str:
    """Of a whole sheet."""
    students = [each for each in results if each.listed] or results
    statuses = Counter(result.status for result in students)
    words = {GRADED: "graded", WAITING: "waiting for you", ABSENT: "absent"}
    parts = ", ".join(f"{statuses[status]:,} {word}" for status, word in words.items() if statuses[status])
    line = f"{counted(len(students), 'student')}: {parts}."
    if strays := len(results) - len(students):
        line += f" And {counted(strays, 'submission')} that the list has no student for."
    if scores := [result.score for result in results if result.is_counted and result.score is not None]:
        line += f" Mean score {mean(scores):.2f}, median {median(scores):.2f}, of {results[0].points:g}."
    return line


def distribution(scores: Sequence[float], points: float) -> list[tuple[str, int]]:
    """How many have nothing, each fifth of the points in part, and all."""
    counts = Counter(0 if not x else 6 if x >= points else 1 + int(5 * x / points + 1e-9) for x in scores)
    labels = ["0", *(f"<{points * n / 5:.3g}" for n in range(1, 6)), f"{points:g}"]
    return [(label, counts[place]) for place, label in enumerate(labels)]
