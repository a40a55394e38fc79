"""The options that turn a SOURCE into a derivation, shared by every command that needs one."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, fields
from functools import wraps
from itertools import islice
from typing import Any

import click

import calculi
from calculi import Cnf, Derivation, InputError
from calculi.analysis.learning import SCHEMES
from calculi.analysis.locate import conflict_nodes
from calculi.files.check import read_calculus
from calculi.kernel.calculus import Calculus
from calculi.search.catalog import BUILT_IN, DEFAULT_CALCULUS, default_calculus, find_calculus
from calculi.search.conventions import UNIT_ORDERS, widened
from calculi.search.heuristics import HALVE_EVERY, HEURISTICS
from calculi.search.options import MAX_STEPS, PRESETS, Options
from calculi.states.store import LEFT
from explorer.console import progress, warn
from explorer.options import all_of, solver_options, source_options
from explorer.sources import Source, open_source, placed, read_bytes

_FIRST_STEPS = 5_000


strategy_options = all_of(
    click.option("--decide", metavar="L,L", help="The first decisions, in order."),
    click.option("--heuristic", metavar="H", help=f"How to decide after them: {', '.join(HEURISTICS)}."),
    click.option(
        "--halve-every",
        type=click.IntRange(min=1),
        metavar="N",
        help=f"VSIDS halves its scores after N learned clauses. [default: {HALVE_EVERY}]",
    ),
    click.option("--units", metavar="O", help=f"Which unit comes first: {', '.join(UNIT_ORDERS)}."),
    click.option("--total", is_flag=True, default=None, help="Decide on until every atom has a value."),
    click.option(
        "--unused-atoms", is_flag=True, default=None, help="Decide atoms that occur in no clause too."
    ),
    click.option("--conflict-pair", is_flag=True, default=None, help="Show a conflict as x and -x."),
    click.option("--restart", is_flag=True, default=None, help="Empty the trail after learning."),
    click.option(
        "--with-pure", is_flag=True, default=None, help="Use pure literals in generic-cdcl and abstract-dpll."
    ),
    click.option("--negative-first", is_flag=True, default=None, help="Try the negative literal first."),
    click.option("--no-pure", "pure", flag_value=False, default=None, help="Do not use pure literals."),
    click.option(
        "--no-simplify",
        "simplify",
        flag_value=False,
        default=None,
        help="Keep tautologies and subsumed clauses.",
    ),
    click.option("--learn", metavar="S", help=f"The learning scheme: {SCHEMES}."),
    click.option("--minimize", is_flag=True, default=None, help="Minimise learned clauses."),
    click.option("--drop-level-zero", is_flag=True, default=None, help="Drop level 0 from learned clauses."),
    click.option("--whole-tree", is_flag=True, default=None, help="In a tree, go on after a SAT leaf."),
    click.option("--solver", is_flag=True, default=None, help="Let the CDCL solver run generic-cdcl."),
    solver_options,
    click.option("--preset", metavar="P", help=f"DPLL as a course writes it: {', '.join(PRESETS)}."),
    click.option("--seed", type=int, metavar="N", help="Local search: the seed of its random choices."),
    click.option(
        "--no-nnf", "nnf_first", flag_value=False, default=None, help="Tseitin on the formula itself."
    ),
    click.option(
        "--max-steps",
        type=click.IntRange(min=0),
        metavar="N",
        help=f"Stop after N steps (for most calculi {MAX_STEPS:,} by default).",
    ),
    click.option(
        "--time-limit",
        type=click.FloatRange(min=0),
        metavar="SECONDS",
        help="Stop after so much processor time. --max-steps alone lifts the default.",
    ),
)


_SETTINGS = {
    "start": ("BITS", "Local search: the first assignment."),
    "tries": ("N", "Local search: how many tries."),
    "flips": ("M", "Local search: flips in each try."),
    "p": ("P", "Local search: the probability of a greedy flip."),
    "order": ("A,A", "OBDD: the order of the atoms."),
}
_FLAGS = {"tries": ["-N"], "flips": ["-M"], "p": ["-p"]}
_setting_options = all_of(
    *(
        click.option(f"--{name}", *_FLAGS.get(name, ()), name, metavar=metavar, help=help)
        for name, (metavar, help) in _SETTINGS.items()
    )
)


def take_strategy_options(arguments: dict[str, Any]) -> dict[str, Any]:
    """Removes the strategy's options from a command's arguments and returns those that were given."""
    taken = {each.name: arguments.pop(each.name, None) for each in fields(Options)}
    given = {name: value for name, value in taken.items() if value is not None}
    Options(**given)
    return given


@dataclass
class Job:
    """A source, with how to run it."""

    source: Source
    calculus: str | None
    options: dict[str, Any]
    finish: bool = False
    afresh: bool = False
    drat: str | None = None
    settings: dict[str, str] = field(default_factory=dict)
    negate: bool = False
    tseitin: bool = False
    one_way: bool = False

    def derivation(self, also_used: Collection[str] = (), conflicts: int = 0) -> Derivation:
        """Replays a derivation, or runs a formula. `also_used` are options that the command reads itself.

        A command that looks only at the first `conflicts` may get only the beginning of a long run.
        """
        if self.drat is not None:
            return self._from_proof(self.drat)
        steering = [name for name in self.options if name not in also_used]
        calculus, own = self._calculi()
        # An example is a formula to try things on as much as it is a derivation.
        varied = self.source.is_example and (str(calculus) != str(own) or (steering and not self.finish))
        if own and not (self.afresh or self.negate or self.tseitin or varied):
            return self._replayed(calculus, steering)
        calculus = widened(calculus, Options(**self.options).scope)
        formula = self.formula(calculus)
        with placed(self.source.name):
            derivation = calculi.start(formula, calculus)
        if conflicts and self.options.keys().isdisjoint(("max_steps", "time_limit")):
            begun = calculi.run(formula, calculus, **self.options, max_steps=_FIRST_STEPS, time_limit=1)
            if begun.complete:
                warn(begun.warnings)
                return begun
            if next(islice(conflict_nodes(begun), conflicts, None), None):
                return begun
        self._finish(derivation)
        return derivation

    def _finish(self, derivation: Derivation) -> None:
        with progress("", "steps") as show:
            calculi.finish(derivation, progress=show, **self.options)
        warn(derivation.warnings)

    def formula(self, calculus: Calculus | None = None) -> Cnf:
        if not (self.negate or self.tseitin):
            return self.source.formula(calculus)
        sentence = self.source.sentence(self.negate)
        with placed(self.source.name):
            if self.tseitin:
                return (
                    calculi.normalize(
                        sentence, "tseitin", self.options.get("nnf_first", True), self.one_way
                    ).clauses
                    or sentence
                )
            return (calculus or find_calculus(DEFAULT_CALCULUS)).read(sentence)

    def _calculi(self) -> tuple[Calculus, Calculus | None]:
        """The calculus to use, and the source's own if it is a derivation."""
        source, needed = self.source, default_calculus(Options(**self.options))
        named = None if self.calculus is None else find_calculus(self.calculus)
        if not source.is_derivation:
            return (named or needed).given(self.settings), None
        may_differ = self.afresh or source.is_example
        with placed(source.name):
            source.require_no_exercise()
            own = read_calculus(source.text, None if may_differ else named)
        is_fit = (
            self.finish
            or needed.name == DEFAULT_CALCULUS
            or (own.branching and needed.branching and "preset" not in self.options)
        )
        if named is None or str(named) == own.name:
            named = own if named or is_fit or not may_differ else needed
        return named.given(self.settings), own

    def _from_proof(self, path: str) -> Derivation:
        formula = self.formula()
        with placed(path):
            derivation = calculi.load_drat(formula, read_bytes(path))
        warn(derivation.warnings)
        return derivation

    def _replayed(self, calculus: Calculus, steering: list[str]) -> Derivation:
        with placed(self.source.name):
            scope = Options(**self.options).scope if self.finish else LEFT
            derivation = calculi.load(self.source.text, calculus)
            if (wider := widened(derivation.calculus, scope)) is not derivation.calculus:
                derivation = derivation.copy(wider)
        warn(f"{self.source.name}: {warning}" for warning in derivation.formula.warnings)
        if self.finish:
            self._finish(derivation)
        elif steering:
            warn(["the steps come from the file; strategy options act only with --finish or --afresh"])
        return derivation


def takes_job(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command SOURCE and the options of a run, gathered in its first argument."""

    @source_options
    @click.option(
        "-c", "--calculus", metavar="NAME", help=f"{', '.join(BUILT_IN)}. [default: {DEFAULT_CALCULUS}]"
    )
    @strategy_options
    @_setting_options
    @click.option(
        "--negate", is_flag=True, help="Start from the negation, or deny an argument: UNSAT means valid."
    )
    @click.option("--tseitin", is_flag=True, help="Make the clauses by Tseitin, not by distribution.")
    @click.option(
        "--one-way", is_flag=True, help="Tseitin with one-way definitions and an unnamed top clause."
    )
    @click.option("--unsigned", is_flag=True, help="A tableau without T and F.")
    @click.option("--finish", is_flag=True, help="Complete an unfinished derivation.")
    @click.option("--afresh", is_flag=True, help="Take only the formula of a derivation, and run it anew.")
    @click.option("--drat", metavar="FILE", help="Take the steps from this DRAT proof of SOURCE.")
    @wraps(command)
    def gathered(
        source: str | None,
        expression: str | None,
        calculus: str | None,
        finish: bool,
        afresh: bool,
        drat: str | None,
        negate: bool,
        tseitin: bool,
        one_way: bool,
        unsigned: bool,
        **rest: Any,
    ) -> None:
        options = take_strategy_options(rest)
        settings = {name: value for name in _SETTINGS if (value := rest.pop(name)) is not None}
        own = "tableau" if unsigned else "tseitin" if one_way and not tseitin else None
        if own and find_calculus(calculus := calculus or own).name != own:
            flag = "--unsigned" if unsigned else "--one-way goes with --tseitin, or it"
            raise InputError(f"{flag} belongs to the calculus {own}")
        settings |= {"notation": "unsigned"} if unsigned else {}
        settings |= {"definitions": "one-way"} if one_way and not tseitin else {}
        name = None if calculus is None else str(find_calculus(calculus))
        job = Job(
            open_source(source, expression),
            name,
            options,
            finish,
            afresh,
            drat,
            settings,
            negate,
            tseitin,
            one_way,
        )
        command(job, **rest)

    return gathered


refutation_option = click.option(
    "--refutation", is_flag=True, help="Show the resolution refutation behind an UNSAT run, in its place."
)
