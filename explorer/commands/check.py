import json
from collections.abc import Iterable
from functools import partial

import click

import calculi
from calculi import InputError, Report
from calculi.files.check import CORRECT, UNREADABLE
from calculi.logic.reading import decode
from calculi.search.catalog import find_calculus
from explorer import console
from explorer.sources import source_bytes
from render import plain


@click.command()
@click.argument("files", nargs=-1, metavar="FILE...")
@click.option("-e", "--expression", metavar="TEXT", help="The derivation itself, in place of a FILE.")
@click.option("-c", "--calculus", metavar="NAME", help="The calculus of files that name none.")
@click.option(
    "--exercise", "exercise_file", metavar="FILE", help="Mark the files as answers to this exercise or sheet."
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
    if exercise_file:
        from explorer.marks import marker

        judge = marker(exercise_file)
    else:
        judge = partial(_checked, calculus, as_json)
    statuses = set()
    for file in files or [None]:
        name = file or "-e"
        record, lines = judge(name, _opened(file, expression))
        console.emit([json.dumps({"file": name, **record})] if as_json else lines)
        statuses.add(record["status"])
    raise SystemExit(2 if UNREADABLE in statuses else 0 if statuses == {CORRECT} else 1)


def _opened(file: str | None, expression: str | None) -> bytes | InputError:
    try:
        return source_bytes(file, expression)
    except InputError as error:
        return error


def _checked(
    calculus: str | None, as_json: bool, name: str, data: bytes | InputError
) -> tuple[dict[str, object], Iterable[str]]:
    try:
        report = (
            Report.unreadable(data) if isinstance(data, InputError) else calculi.check(decode(data), calculus)
        )
    except InputError as error:
        report = Report.unreadable(error)
    if report.derivation:
        console.warn(f"{name}: {warning}" for warning in report.derivation.formula.warnings)
    return report.to_json() if as_json else {"status": report.status}, plain.report(name, report)
