"""The grades as CSV, and as they go back to a platform."""

from collections.abc import Iterable, Sequence

from calculi.grading.grade import Grade
from calculi.grading.lms import MOODLE, moodle_prefix
from calculi.grading.result import ABSENT, Result
from calculi.grading.tables import number, write_rows
from calculi.grading.upload import Entry

COLUMNS = ("file", "status", "score", "points", "student", "id", "variant", "mistakes", "review", "page")


def write_csv(grades: Iterable[Grade], pages: Iterable[str]) -> bytes:
    """A row for each file. `pages` has the name of each grade's feedback page."""
    rows = (
        [
            *(grade.file, grade.status, number(grade.score), number(grade.points), grade.student, grade.id),
            *(grade.variant, " ".join(fault.code for fault in grade.faults), "; ".join(grade.review), page),
        ]
        for grade, page in zip(grades, pages, strict=True)
    )
    return write_rows([COLUMNS, *rows])


def write_results(results: Sequence[Result], pages: Iterable[str]) -> bytes:
    """A row for each student."""
    exercises = [f"ex{place}" for place, _ in enumerate(results[0].grades, 1)]
    rows = (
        [
            *(
                result.student,
                result.id,
                number(result.score),
                number(result.points),
                "; ".join(result.review),
            ),
            *(number(grade.score) for grade in result.grades),
            *(result.status, result.variant, "; ".join(result.files), page, result.team),
        ]
        for result, page in zip(results, pages, strict=True)
    )
    columns = ["student", "id", "score", "points", "review", *exercises]
    columns += ["status", "variant", "files", "page", "team"]
    return write_rows([columns, *rows])


def final_entries(results: Iterable[Result]) -> dict[str, Entry]:
    """By id. A student with any provisional score has none."""
    own: dict[str, list[Result]] = {}
    for result in results:
        if result.listed:
            own.setdefault(result.listed.id, []).append(result)
    return {
        id: Entry(first.score / (first.points or 1), first.status == ABSENT)
        for id, (first, *others) in own.items()
        if first.score is not None
        and not any(each.review or each.score != first.score for each in (first, *others))
    }


def feedback_prefix(result: Result) -> str:
    """Where its page goes in Moodle's archive. Empty if it has none there."""
    student = result.listed
    if not (result.files or result.is_overridden or result.comment or any(x.comment for x in result.grades)):
        return ""
    if student and student.platform == MOODLE and f"_{student.id}_" not in result.prefix:
        return moodle_prefix(student.name, student.id)
    return result.prefix
