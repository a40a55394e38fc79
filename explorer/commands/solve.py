import textwrap
from collections.abc import Iterator

import click

from calculi.solver.solving import Solving, dimacs_numbers
from explorer import console
from explorer.options import solver_options, source_options
from explorer.sources import as_clauses, open_source, placed

_ANSWERS = {"SAT": ("SATISFIABLE", 10), "UNSAT": ("UNSATISFIABLE", 20), None: ("UNKNOWN", 0)}
_PROGRESS_EVERY = 0.5


@click.command()
@source_options
@click.option("--proof", metavar="FILE", help="Write a DRAT proof, as text.")
@click.option(
    "--time-limit",
    type=click.FloatRange(min=0),
    metavar="SECONDS",
    help="Give up with s UNKNOWN after so long.",
)
@click.option("--negate", is_flag=True, help="Solve the negation, or deny an argument: UNSAT means valid.")
@solver_options
def solve(
    source: str | None,
    expression: str | None,
    proof: str | None,
    time_limit: float | None,
    negate: bool,
    without: tuple[str, ...] | None,
    preprocess: tuple[str, ...] | None,
) -> None:
    """Solve a formula with the CDCL solver, in the format of the SAT competition.

    The exit code is 10 if it is satisfiable, 20 if it is not, and 0 if that is unknown.

    \b
    Example:
      calculi solve example:nb-unsat --proof proof.drat
    """
    solving = None
    try:
        opened = open_source(source, expression)
        with placed(opened.name):
            formula = as_clauses(opened.sentence(negate)) if negate else opened.formula()
        solving = Solving(formula, without or (), preprocess or (), proof is not None)
        if not _work(solving, time_limit):
            console.emit([f"c the time limit of {time_limit:g} s is up"])
    except KeyboardInterrupt:
        console.emit(["c interrupted"])
    verdict = solving.verdict if solving else None
    if solving:
        console.emit(f"c {line}" for line in _comments(solving, proof is not None))
    answer, exit_code = _ANSWERS[verdict]
    console.emit([f"s {answer}"])
    if solving and (model := solving.model) is not None:
        lines = textwrap.wrap(" ".join([*model, "0"]), 76, break_long_words=False, break_on_hyphens=False)
        console.emit(f"v {line}" for line in lines)
    if solving and proof is not None:
        console.emit(solving.proof(), proof)
    raise SystemExit(exit_code)


def _work(solving: Solving, time_limit: float | None) -> bool:
    """Returns whether it ended in time."""
    with console.progress("c ", "conflicts", _PROGRESS_EVERY) as show:
        for count, _ in enumerate(solving.work(), 1):
            if time_limit is not None and solving.seconds > time_limit:
                return False
            show(count)
    return True


def _comments(solving: Solving, with_proof: bool) -> Iterator[str]:
    formula = solving.formula
    figures = {"atoms": len(formula.atoms), "clauses": len(formula.clauses), **solving.statistics}
    yield from (f"{name:18}{value:>12}" for name, value in figures.items())
    yield f"{'seconds':18}{solving.seconds:>12.2f}"
    for atom, number in dimacs_numbers(formula).items() if with_proof else ():
        if number != formula.names.atom(atom):
            yield f"in the proof, {number} is {formula.names.atom(atom)}"
