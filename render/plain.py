"""Derivations and verdicts as plain text and Markdown."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from calculi.files.check import CORRECT, INCOMPLETE, Report, next_steps, what_is_open
from calculi.kernel.derivation import Derivation
from calculi.kernel.step import CASE
from calculi.kernel.table import Row, rows
from calculi.logic.notations import NOTES, current
from calculi.logic.phrase import Phrase, Piece, counted

# Columns are sized by the first rows, so that a long table starts at once.
_SAMPLE = 200
_WIDEST = 72
_DEEPEST = 12


def aligned(table: Sequence[Sequence[str]]) -> list[str]:
    widths = _widths(table)
    return [_line(cells, widths) for cells in table]


def _widths(table: Sequence[Sequence[str]]) -> list[int]:
    return [min(max(map(len, column)), _WIDEST) for column in zip(*table, strict=True)]


def _line(cells: Sequence[str], widths: Sequence[int]) -> str:
    return "  ".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=False)).rstrip()


def summary(derivation: Derivation) -> str:
    return f"{derivation.ending} after {counted(len(derivation), 'step')}."


def _indent(row: Row) -> int:
    return min(row.depth - (row.step is not None and row.step.rule == CASE), _DEEPEST)


def _formula(derivation: Derivation, most: int | None) -> str:
    """A course's notation shows the labels that the input declares."""
    formula = derivation.formula
    if current() == NOTES or not formula.labels or formula.size > (most or formula.size):
        return derivation.say(formula.shown(most))
    return "; ".join(
        f"{label}: {derivation.say(each)}"
        for label, each in zip(formula.labels, formula.clauses, strict=True)
    )


def text(derivation: Derivation, most: int | None = None, width: int | None = None) -> Iterator[str]:
    """A row for each step. Where that is wider than `width`, the last columns move under the row."""
    yield f"{derivation.calculus} on F = {_formula(derivation, most)}"
    yield ""
    digits = len(str(len(derivation)))
    table = (
        [
            str(row.number or "").rjust(digits),
            "  " * _indent(row) + derivation.say(row.label),
            *map(derivation.say, (*row.cells, row.why)),
        ]
        for row in rows(derivation, most)
    )
    sample = [["", "Rule", *derivation.state.columns, "Why"], *islice(table, _SAMPLE)]
    widths = _widths(sample)
    beside = len(widths)
    while width and beside > 2 and max(len(_line(cells[:beside], widths)) for cells in sample) > width:
        beside -= 1
    margin = " " * (digits + 6)
    yield _line(sample[0][:beside], widths)
    for cells in chain(sample[1:], table):
        yield _line(cells[:beside], widths)
        for heading, cell in zip(sample[0][beside:], cells[beside:], strict=True):
            if cell and width:
                cell = cell if heading == "Why" else f"{heading}: {cell}"
                yield from textwrap.wrap(
                    cell,
                    width,
                    initial_indent=margin,
                    subsequent_indent=margin + "  ",
                    break_on_hyphens=False,
                )
    if drawn := derivation.state.drawn():
        yield from ("", *map(derivation.say, drawn))
    yield ""
    yield summary(derivation)
    yield from _afterword(derivation)


def _afterword(derivation: Derivation) -> Iterator[str]:
    if derivation.model is not None:
        literals = map(derivation.names.literal, derivation.model)
        yield f"Model: {' '.join(map(derivation.say, literals)) or 'the empty assignment'}"
    elif not derivation.complete:
        yield from _unfinished(derivation)


def _unfinished(derivation: Derivation, offer_steps: bool = True) -> Iterator[str]:
    yield what_is_open(derivation)
    steps, more = next_steps(derivation)
    if steps and offer_steps:
        yield f"Steps that apply: {'; '.join(steps)}{'; ...' if more else '.'}"


def model_list(count: int, models: Sequence[Sequence[str]]) -> list[str]:
    title = counted(count, "model") + f", of which these are the first {len(models):,}" * (
        len(models) < count
    )
    return [title + (":" if models else "."), *("  " + " ".join(model) for model in models)]


def markdown(derivation: Derivation, most: int | None = None, more: Iterable[str] = ()) -> Iterator[str]:
    def code(value: Piece | Phrase) -> str:
        written = derivation.say(value).replace("|", "\\|")
        return f"`{written}`" if written else ""

    def prose(phrase: Phrase) -> str:
        return "".join(_escape(piece) if isinstance(piece, str) else code(piece) for piece in phrase.pieces())

    headings = ["Step", "Rule", *derivation.state.columns, "Why"]
    yield f"**{derivation.calculus}** on F = {code(derivation.formula.shown(most))}"
    yield ""
    yield f"| {' | '.join(headings)} |"
    yield "| ---: |" + " --- |" * (len(headings) - 1)
    for row in rows(derivation, most):
        label = "&emsp;" * _indent(row) + code(row.label)
        yield f"| {' | '.join([str(row.number or ''), label, *map(code, row.cells), prose(row.why)])} |"
    yield from ("", f"**{summary(derivation)}**")
    for line in chain(_afterword(derivation), more):
        yield from ("", _escape(line.strip()))


def _escape(words: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&$~#!])", r"\\\1", re.sub(r"\s", " ", words))


def report(name: str, report: Report, offer_steps: bool = True) -> Iterator[str]:
    """What `check` prints for one file."""
    derivation = report.derivation
    if derivation and report.status == CORRECT:
        yield f"{name}: correct. {summary(derivation)}"
    elif derivation and report.status == INCOMPLETE:
        steps = counted(len(derivation), "step")
        yield f"{name}: incomplete. Nothing is wrong after {steps}, but it is not finished."
        yield from ("  " + line for line in _unfinished(derivation, offer_steps))
    else:
        yield f"{name}: {report.status}."
    for fault in report.errors:
        place = f"line {fault.line}" * bool(fault.line) + f", column {fault.column}" * bool(fault.column)
        yield f"  {place}: {fault.message}" if place else f"  {fault.message}"
