import json
from collections.abc import Callable, Iterable

import click

import calculi
from calculi import InputError, Report
from calculi.files.check import CORRECT, UNREADABLE
from calculi.search.catalog import find_calculus
from explorer import console
from explorer.sources import open_source, placed
from render import plain

_Judgement = tuple[dict[str, object], Iterable[str]]
_Judge = Callable[[str, str | InputError], _Judgement]


@click.command()
@click.argument("files", nargs=-1, metavar="FILE...")
@click.option("-e", "--expression", metavar="TEXT", help="The derivation itself, in place of a FILE.")
@click.option("-c", "--calculus", metavar="NAME", help="The calculus of files that name none.")
@click.option(
    "--exercise", "exercise_file", metavar="FILE", help="Mark the files as answers to this exercise."
)
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON for each file.")
def check(
    files: tuple[str, ...],
    expression: str | None,
    calculus: str | None,
    exercise_file: str | None,
    as_json: bool,
) -> None:
    """Judge derivations.

    The exit code is 0 if all are correct, 2 if any is unreadable, and 1 otherwise.

    \b
    Example:
      calculi check example:nb-sat
    """
    if calculus is not None:
        find_calculus(calculus)
    judge = _marker(exercise_file) if exercise_file else _checker(calculus)
    statuses = set()
    for file in files or [None]:
        name = file or "-e"
        try:
            text: str | InputError = open_source(file, expression).text
        except InputError as error:
            text = error
        record, lines = judge(name, text)
        console.emit([json.dumps({"file": name, **record})] if as_json else lines)
        statuses.add(record["status"])
    raise SystemExit(2 if UNREADABLE in statuses else 0 if statuses == {CORRECT} else 1)


def _checker(calculus: str | None) -> _Judge:
    def judge(name: str, text: str | InputError) -> _Judgement:
        report = calculi.check(text, calculus) if isinstance(text, str) else Report.unreadable(text)
        if report.derivation:
            console.warn(f"{name}: {warning}" for warning in report.derivation.formula.warnings)
        return report.to_json(), plain.report(name, report)

    return judge


def _marker(exercise_file: str) -> _Judge:
    from calculi.homework import Mark, mark
    from explorer.exercises import open_exercise

    exercise = open_exercise(exercise_file)

    def judge(name: str, text: str | InputError) -> _Judgement:
        with placed(exercise_file):
            result = (
                mark(exercise, text) if isinstance(text, str) else Mark(exercise, Report.unreadable(text), 0)
            )
        score = (
            "none; ask your instructor"
            if result.score is None
            else f"{result.score:g} of {exercise.points:g}"
        )
        if result.review and result.score is not None and result.status != UNREADABLE:
            score += (
                f" (provisional: {result.review[0]})" if exercise.feedback != "score" else " (provisional)"
            )
        return result.to_json(), [*plain.report(name, result.shown, exercise.hints == 3), f"  Score: {score}"]

    return judge
