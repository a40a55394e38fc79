import json
import re
import shlex
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import click

import calculi
import render
from calculi import Cnf, Derivation, InputError
from calculi.analysis.statistics import Statistics, statistics
from calculi.kernel.calculus import Calculus
from calculi.search.catalog import (
    DEFAULT_CALCULUS,
    all_calculi,
    default_calculus,
    find_calculus,
    strategy_for,
)
from calculi.search.conventions import widened
from calculi.search.options import Options
from calculi.states.trail import TrailState
from explorer import console
from explorer.options import source_options
from explorer.running import strategy_options, take_strategy_options
from explorer.saving import save
from explorer.sources import Source, open_source
from render.figure import format_of
from render.plain import aligned

_VARIED = "heuristic", "learn"
_MOST_STEPS, _MOST_SECONDS = 100_000, 2
"""For calculi that nobody asked for by name: a semantic tree outgrows the others by far."""


class _Run(NamedTuple):
    calculus: str | None
    options: dict[str, Any]
    flags: str
    """What sets it apart from the other runs."""


@click.command(add_help_option=False)
@click.option("-c", "--calculus")
@strategy_options
def _one_run() -> None:
    """The options that --with may hold."""


def _repeatable(command: click.Command) -> click.Command:
    for option in command.params:
        if isinstance(option, click.Option) and option.name in _VARIED:
            option.multiple, option.help = True, f"{option.help} Repeatable."
    return command


@_repeatable
@click.command()
@source_options
@click.option("-c", "--calculus", metavar="NAME", multiple=True, help="A calculus to run. Repeatable.")
@click.option(
    "--with", "others", metavar="OPTIONS", multiple=True, help="A run with these options. Repeatable."
)
@strategy_options
@click.option("--trees", metavar="FILE", help="Draw the runs' trees side by side.")
@console.report_options
def compare(
    source: str | None,
    expression: str | None,
    calculus: tuple[str, ...],
    others: tuple[str, ...],
    trees: str | None,
    as_json: bool,
    output: str | None,
    **rest: Any,
) -> None:
    """Run one formula in several ways, and count the work.

    Each calculus runs with each heuristic and learning scheme; each --with adds a run. With none of these,
    the DPLL and CDCL calculi are compared. All other options hold for every run.

    \b
    Examples:
      calculi compare example:cdbl-saves-work -c dpll-nb -c dpll-cdbl --no-pure --trees trees.svg
      calculi compare example:cdbl-saves-work --with "--solver" --with "--solver --without vsids"
    """
    if trees is not None:
        format_of(Path(trees))
    varied = {name: values for name in _VARIED if len(values := _items(rest[name])) > 1}
    rest |= {name: None if name in varied else next(iter(_items(rest[name])), None) for name in _VARIED}
    shared = take_strategy_options(rest)
    chosen = [str(find_calculus(name)) for name in _items(calculus)]
    added = [_read_run(text) for text in others]
    formula = _formula_of(open_source(source, expression))
    if not (chosen or varied or added):
        chosen = _comparable(Options(**shared))
        if shared.keys().isdisjoint(("max_steps", "time_limit")):
            shared |= {"max_steps": _MOST_STEPS, "time_limit": _MOST_SECONDS}
    runs = [*(_combinations(chosen, varied) if chosen or varied else ()), *added]
    derivations = dict(_derived(formula, run, shared) for run in runs)
    counts = {name: statistics(derivation) for name, derivation in derivations.items()}
    console.emit((_as_json if as_json else _as_table)(derivations, counts), output, is_data=as_json)
    if trees is not None:
        figure = render.draw_together(derivations)
        figure.save(trees, write=save)
        console.warn(figure.warnings)


def _items(texts: Sequence[str]) -> list[str]:
    """Parted by commas or blanks, but not inside the brackets of a calculus's settings."""
    return [item for text in texts for item in re.findall(r"(?:\([^)]*\)|[^\s,])+", text)]


def _formula_of(source: Source) -> Callable[[Calculus], Cnf]:
    """Reads each shape of the formula once, and only if a calculus starts from it."""
    shapes: dict[bool, Cnf] = {}

    def formula(calculus: Calculus) -> Cnf:
        if calculus.on_formulas not in shapes:
            shapes[calculus.on_formulas] = source.formula(calculus)
        return shapes[calculus.on_formulas]

    return formula


def _comparable(options: Options) -> list[str]:
    """The calculi that search by assigning literals, and that can run with these options."""
    if options.uses_solver:
        return [default_calculus(options).name]

    def fits(calculus: Calculus) -> bool:
        start = calculi.start("<[1]>", widened(calculus, options.scope))
        with suppress(InputError):
            strategy_for(start, replace(options, decide=()))
            return isinstance(start.state, TrailState) and not start.warnings
        return False

    return [name for name, calculus in all_calculi().items() if fits(calculus)]


def _combinations(names: Sequence[str], varied: dict[str, list[str]]) -> Iterator[_Run]:
    calculi_or_default: Sequence[str | None] = names or (None,)
    for name, values in product(calculi_or_default, product(*varied.values())):
        options = dict(zip(varied, values, strict=True))
        yield _Run(name, options, " ".join(f"--{option} {value}" for option, value in options.items()))


def _read_run(text: str) -> _Run:
    try:
        words = shlex.split(text)
        arguments = _one_run.make_context("--with", words.copy()).params
        name = arguments["calculus"] and str(find_calculus(arguments["calculus"]))
        return _Run(name, take_strategy_options(arguments), " ".join(words))
    except click.UsageError as error:
        raise InputError(f"--with '{text:.60}': {error.format_message()}") from None
    except ValueError as error:
        raise InputError(f"--with '{text:.60}': {error}") from None


def _derived(formula: Callable[[Calculus], Cnf], run: _Run, shared: dict[str, Any]) -> tuple[str, Derivation]:
    start = formula(find_calculus(run.calculus or DEFAULT_CALCULUS))
    try:
        derivation = calculi.run(start, run.calculus, **shared | run.options)
    except InputError as error:
        raise InputError(f"{_name(run.calculus or '', run.flags) or 'the run'}: {error.cause}") from None
    name = _name(str(derivation.calculus), run.flags)
    console.warn(f"{name}: {warning}" for warning in derivation.warnings)
    return name, derivation


def _name(calculus: str, flags: str) -> str:
    return flags if {"-c", "--calculus"} & set(flags.split()) else f"{calculus} {flags}".strip()


def _as_table(derivations: dict[str, Derivation], counts: dict[str, Statistics]) -> list[str]:
    headings = [field.replace("_", " ").capitalize() for field in Statistics._fields]
    table = [["Run", "Verdict", *headings]]
    for name, derivation in derivations.items():
        figures = (f"{count:,}" for count in counts[name])
        table.append([name, derivation.ending, *figures])
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return aligned([[*row[:2], *map(str.rjust, row[2:], widths[2:])] for row in table])


def _as_json(derivations: dict[str, Derivation], counts: dict[str, Statistics]) -> list[str]:
    runs = [
        {"run": name, "calculus": each.calculus.name, "verdict": each.verdict, **counts[name]._asdict()}
        for name, each in derivations.items()
    ]
    return [json.dumps(runs)]
