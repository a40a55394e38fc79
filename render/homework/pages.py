"""HTML: a feedback page for each student, the class's summary, and an exercise's text."""

from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from markupsafe import Markup

from calculi.files.check import UNREADABLE, Fault
from calculi.grading import Grade, Result, Summary, summarize
from calculi.grading.grade import MISSING
from calculi.grading.summary import distribution, headline
from calculi.homework.exercise import Exercise, in_its_notation
from calculi.homework.sheet import Sheet
from calculi.homework.statement import statement
from calculi.interpreting.work import REMARK, RESTATEMENT, SLIP, STEP, UNREAD
from calculi.logic.cnf import Cnf
from calculi.logic.phrase import Phrase, said
from render.html.templating import environment

_VERDICTS = {STEP: "✓ right", RESTATEMENT: "✓ true", SLIP: "✗ slip", UNREAD: "? not understood"}


def filled(name: str, **values: object) -> str:
    return environment(Path(__file__).parent / "templates").get_template(f"{name}.html.j2").render(values)


def page(name: str, sheet: Sheet, **values: object) -> bytes:
    title = sheet.title or ("Exercise sheet" if sheet.exercises[1:] else "Exercise")
    return filled(name, title=title, sheet=sheet, **values).encode("utf-8", "backslashreplace")


def feedback_page(task: Exercise | Sheet, result: Result, withholds: bool = False) -> bytes:
    """`withholds` leaves out all that is provisional, for a page that goes to a platform."""
    sheet = Sheet.of(task)
    answers = [
        answer_of(grade, grade.shown, exercise.feedback != "score")
        for exercise, grade in zip(sheet.exercises, result.grades, strict=True)
    ]
    return page(
        "feedback", sheet, result=result, answers=answers, is_sheet=task is sheet, withholds=withholds
    )


class Answer(NamedTuple):
    grade: Grade
    faults: list[Fault]
    """Those that belong to no line."""
    rows: Markup


def answer_of(grade: Grade, shown: Iterable[Fault], shows_reading: bool = True) -> Answer:
    faults: dict[int | None, list[Fault]] = {}
    for fault in shown:
        is_placed = 0 <= (fault.line or 0) - grade.first_line < len(grade.lines)
        faults.setdefault(fault.line if is_placed else None, []).append(fault)
    is_read = shows_reading and grade.status not in (UNREADABLE, MISSING) and grade.score is not None
    return Answer(grade, faults.get(None, []), _rows(grade, faults, is_read))


def _rows(grade: Grade, faults: dict[int | None, list[Fault]], is_read: bool) -> Markup:
    """Written out here, since a template takes several times as long for a class's lines."""
    rows = []
    for number, line in enumerate(grade.lines, grade.first_line):
        if line.startswith("# >") or not (line.strip() or number in faults):
            continue
        kind, text = grade.readings.get(number) or (REMARK * is_read, "")
        why = (
            "".join(f"<p>{escape(fault.message)}</p>" for fault in faults[number]) if number in faults else ""
        )
        shown = f"<mark>{escape(line)}</mark>" if why else escape(line)
        rows.append(
            f'<tr class="{kind.partition(" ")[0]}"><th>{number}</th><td>{shown}</td>'
            f"<td>{_VERDICTS.get(kind, kind)}</td><td>{escape(text)}{why}</td></tr>"
        )
    return Markup("\n".join(rows))


class _Plots(NamedTuple):
    summary: Summary
    distribution: list[tuple[str, int]]
    mean: float | None


def summary_page(
    task: Exercise | Sheet, results: Sequence[Result], links: Sequence[str], review: str
) -> bytes:
    """`links` has the address of each result's page, and `review` that of the review page."""
    sheet, present = Sheet.of(task), [result for result in results if result.is_counted]

    def plots(grades: list[Grade], scores: Iterable[float | None], points: float) -> _Plots:
        known = [score for score in scores if score is not None]
        return _Plots(summarize(grades), distribution(known, points), mean(known) if known else None)

    exercises = [
        plots(
            grades := [result.grades[n] for result in present if result.is_counted_in(n + 1)],
            (each.score for each in grades),
            exercise.points,
        )
        for n, exercise in enumerate(sheet.exercises)
    ]
    return page(
        "summary",
        sheet,
        is_sheet=task is sheet,
        headline=headline(results) if task is sheet else exercises[0].summary.headline,
        whole=plots([], (result.score for result in present), sheet.points),
        exercises=exercises,
        rows=list(zip(results, links, strict=True)),
        waiting=sum(bool(result.review) for result in results),
        review=review,
    )


@in_its_notation
def statement_html(exercise: Exercise) -> str:
    """A fragment, in the notation that an answer is typed in."""
    content = statement(exercise)

    def say(phrase: Phrase) -> str:
        return said(phrase, content.names)

    return filled(
        "statement",
        **content._asdict(),
        text=exercise.text,
        say=say,
        has_clauses=type(exercise.formula) is Cnf,
    )
