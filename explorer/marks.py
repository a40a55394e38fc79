"""What `check --exercise` says of one file."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from calculi import InputError, Report
from calculi.files.check import CORRECT, INCOMPLETE, UNDECIDED, UNREADABLE, WRONG
from calculi.grading import Grade, Result
from calculi.grading.documents import Picture, content_of
from calculi.grading.grade import MISSING, placed, source_doubts
from calculi.grading.handin import Handin, mark_handin
from calculi.homework import Exercise, Mark, Sheet, mark
from explorer import sources
from explorer.exercises import open_task
from render import plain

Judgement = tuple[dict[str, object], Iterable[str]]
"""As JSON, and as lines."""


def marker(task_file: str) -> Callable[[str, bytes | InputError], Judgement]:
    task = open_task(task_file)

    def judge(name: str, data: bytes | InputError) -> Judgement:
        with sources.placed(task_file):
            return _of_sheet(task, name, data) if isinstance(task, Sheet) else _of_exercise(task, name, data)

    return judge


def _marked(exercise: Exercise, name: str, data: bytes | InputError) -> Mark:
    try:
        if isinstance(data, InputError):
            raise data
        content = content_of(name, data)
    except InputError as error:
        return Mark(exercise, Report.unreadable(error), None if isinstance(error, Picture) else 0)
    result = mark(exercise, content.text)
    if doubts := source_doubts(content, result.status):
        return replace(result, report=replace(result.report, review=(*doubts, *result.review)))
    return result


def _of_exercise(exercise: Exercise, name: str, data: bytes | InputError) -> Judgement:
    result = _marked(exercise, name, data)
    score = (
        "none; ask your instructor" if result.score is None else f"{result.score:g} of {exercise.points:g}"
    )
    if result.review and result.score is not None and result.status != UNREADABLE:
        score += f" (provisional: {result.review[0]})" if exercise.feedback != "score" else " (provisional)"
    return result.to_json(), [*plain.report(name, result.shown, exercise.hints == 3), f"  Score: {score}"]


def _of_sheet(sheet: Sheet, name: str, data: bytes | InputError) -> Judgement:
    grades = mark_handin(sheet, Handin([(name, name.replace("\\", "/").rpartition("/")[2], data)])).grades
    result, statuses = Result(student="", grades=grades), {each.status for each in grades}
    status = next(
        (x for x in (WRONG, UNDECIDED) if x in statuses), CORRECT if statuses == {CORRECT} else INCOMPLETE
    )
    if UNREADABLE in statuses and status == INCOMPLETE:
        status = UNREADABLE if statuses <= {UNREADABLE, MISSING} else UNDECIDED
    record = {"status": status, "score": result.score, "points": result.points, "review": list(result.review)}
    score = "none; ask your instructor" if result.score is None else f"{result.score:g} of {result.points:g}"
    lines = [line for number, grade in enumerate(grades, 1) for line in _lines(sheet, number, grade)]
    return record | {"exercises": list(map(_record, grades))}, [
        f"{name}: {status}.",
        *lines,
        f"  Score: {score}" + " (provisional)" * bool(result.review and result.score is not None),
    ]


def _record(grade: Grade) -> dict[str, object]:
    errors = [{"line": each.line, "code": each.code, "message": each.message} for each in grade.shown]
    return {
        "status": grade.status,
        "score": grade.score,
        "points": grade.points,
        "errors": errors,
        "review": list(grade.review),
    }


def _lines(sheet: Sheet, number: int, grade: Grade) -> Iterator[str]:
    yield f"  {sheet.heading(number)}: {grade.status}, {grade.result}"
    reasons = grade.review[: sheet.exercises[number - 1].feedback != "score" and grade.status != UNREADABLE]
    yield from (f"    {line}" for line in (*map(placed, grade.shown), grade.left_open) if line)
    yield from (f"    Provisional: {reason}" for reason in reasons)
