"""Reads and writes `.deriv` files."""

from collections.abc import Iterator
from itertools import islice

from calculi.files.header import Header
from calculi.files.kinds import TITLE
from calculi.files.script import Script
from calculi.files.table import as_steps, without_markdown
from calculi.interpreting.answer import read_answer
from calculi.interpreting.plain import complaint, no_rule
from calculi.interpreting.work import Mention, too_hard
from calculi.kernel.calculus import Calculus
from calculi.kernel.derivation import Derivation
from calculi.kernel.step import CASE, Step, show_claim
from calculi.logic.cnf import Cnf
from calculi.logic.effort import time_limit
from calculi.logic.errors import InputError, WorkLimitError
from calculi.logic.reading.decoding import lines_of

SECONDS_TO_READ = 6
"""Processor time for the lines that are not in the plain form."""

_DEEPEST_INDENT = 20


def without_comments(text: str) -> list[str]:
    return [line.partition("#")[0] for line in lines_of(text)]


def read_deriv(text: str, calculus: str | Calculus | None = None, formula: Cnf | None = None) -> Script:
    """`calculus` and `formula` stand in for header lines that the file lacks, and must match those it has."""
    text = without_markdown(text) if TITLE.match(text) else text
    header = Header(without_comments(text), calculus, formula is not None)
    derivation, lines = header.start(formula), lines_of(text)
    for index in header.own:
        lines[index] = ""
    try:
        with time_limit(SECONDS_TO_READ + len(lines) // 2000, "lines in the plain form are read faster"):
            if TITLE.match(text):
                lines = as_steps(lines, header.start(formula))
            entries, free = read_answer(lines, derivation, header.newest_first, formula is not None)
    except WorkLimitError as limit:
        return Script(derivation, [Mention(1, too_hard, value=limit)], about=header.about)
    script = Script(derivation, entries, about=header.about, free=free)
    if not any(entry.step for entry in entries):
        written = enumerate((line.partition("#")[0] for line in lines), 1)
        for number, line in islice((each for each in written if not header.is_aside(each[1])), 1):
            error = complaint(line, derivation.calculus, derivation.names) or no_rule(
                line, derivation.calculus
            )
            script.if_stepless = InputError(error.cause, number, error.column)
    return script


def write_deriv(derivation: Derivation, claims: bool = False, is_shown: bool = False) -> Iterator[str]:
    """The lines of the file. With `claims`, each step is followed by the state after it.

    With `is_shown` it is in the notation that is in force, and else in the plain form.
    """
    formula, write = derivation.formula, derivation.say if is_shown else derivation.text
    yield f"calculus: {derivation.calculus}"
    yield f"formula: {write(formula.shown()) if is_shown and not formula.labels else formula.with_labels()}"
    if unused := formula.unused_atoms():
        yield f"atoms: {', '.join(map(write, unused))}"
    visits = (visit for visit in derivation.walk() if visit.step)
    known: dict[Step, str] = {}
    for depth, step, note in derivation.lines():
        text = known.get(step) or known.setdefault(step, write(step))
        if step.rule == CASE:
            depth, text = depth - 1, text + ":"
        if claims:
            visit = next(visits)
            if not (visit.effect and visit.effect.branches):
                claim = write(show_claim(visit.state.claim()))
                # BACK may have its trail already.
                text = f"{text.partition(' ::')[0]} {claim}".rstrip()
        if note:
            text += "  # " + " ".join(write(note).split())
        yield "  " * min(depth, _DEEPEST_INDENT) + text
