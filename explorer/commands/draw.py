from collections.abc import Callable
from pathlib import Path
from typing import Any, cast

import click
from click.core import ParameterSource

import calculi
import render
from calculi.kernel.kinds import CLAUSE, LITERAL
from calculi.logic.errors import InputError
from calculi.search.catalog import all_calculi
from explorer import console
from explorer.conflicts import SCHEME_OPTIONS, conflict_options, read_option, read_reasons
from explorer.running import Job, refutation_option, takes_job
from explorer.saving import save
from explorer.sources import placed
from render.figure import format_of
from render.options import CHOICES, Keywords, Options, StepRange
from render.views import find_view


def _choice(name: str, help: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    choices = click.Choice(CHOICES[name])
    return click.option(
        f"--{name}", type=choices, default=getattr(Options, name), show_default=True, help=help
    )


def _step_range(context: click.Context, option: click.Parameter, text: str | None) -> StepRange | None:
    if text is None:
        return None
    if ends := console.range_ends(text, digits=18):
        return 1 if ends[0] is None else ends[0], ends[1]
    raise click.BadParameter(f"{text!r} is no range of steps; write 5-12, 5-, -12 or 5")


def _require_view(name: str | None) -> None:
    if name is None or name in render.VIEWS:
        return
    if not any(name in calculus.views for calculus in all_calculi().values()):
        raise InputError(f"there is no view {name!r:.40}; the views are {', '.join(render.VIEWS)}")


_VIEWS = "\b\nViews:\n" + "\n".join(f"  {name:18}{view.summary}" for name, view in render.VIEWS.items())


@click.command(epilog=_VIEWS)
@takes_job
@refutation_option
@click.option(
    "--view",
    metavar="V",
    help="One of the views below. [default: the calculus's own, else tree]",
)
@click.option(
    "-o", "--output", metavar="FILE", required=True, help=f"Ends in one of .{', .'.join(render.FORMATS)}."
)
@_choice("labels", "What the nodes of a tree show.")
@_choice("layout", "table: lines, exam, orchard, graz or values. resolution: lines or tree.")
@click.option(
    "--step", type=click.IntRange(min=0), metavar="N", help="The graph, conflict or diagram after step N."
)
@conflict_options
@click.option("--full", is_flag=True, help="Keep the nodes that do not lead to the conflict.")
@_choice("cuts", "The cut of --learn, those of all UIPs, the sequence of shifts, or every cut.")
@click.option(
    "--cut", metavar="L,L", help='The cut with these literals on its conflict side; "" is the initial one.'
)
@click.option("--derive", metavar="C", help="The clause that resolution is to reach.")
@click.option("--no-uips", "uips", flag_value=False, default=True, help="Do not mark the UIPs.")
@click.option("--why", is_flag=True, help="Say in words why each step applies.")
@click.option("--title", metavar="TEXT", help="A title over the figure.")
@click.option("--steps", metavar="A-B", callback=_step_range, help="Show only these steps.")
@click.option("--limit", type=int, metavar="N", help="Fold what has more than N nodes, rows or cuts.")
@click.option(
    "--width", default=Options.width, metavar="POINTS", show_default=True, help="Where a table wraps."
)
@click.option("--stepwise", is_flag=True, help="A PDF page, an image or a Beamer overlay for each step.")
@click.option("--fragment", is_flag=True, help="LaTeX for \\input, without a preamble.")
@_choice("aspect", "The shape of slides.")
@click.option("--blank", is_flag=True, help="Slides that leave out what each step adds, for the audience.")
@_choice("package", "With which LaTeX draws a tree or a tableau.")
@click.option("--negation", type=click.Choice(CHOICES["negation"]), help="An overline, or the negation sign.")
@_choice("trail", "Which end of a trail comes first.")
@_choice("theme", "Colour-blind-safe colours, or black and white.")
@_choice("engine", "The bundled Graphviz, or the system's dot.")
def draw(
    job: Job,
    refutation: bool,
    view: str | None,
    output: str,
    reasons: tuple[str, ...],
    cut: str | None,
    **options: Any,
) -> None:
    """Draw a derivation.

    \b
    Examples:
      calculi draw example:st-unsat -o tree.svg
      calculi draw example:graph-two-conflict-clauses --view cuts --cuts uips -o cuts.pdf
      calculi draw example:nb-unsat --view table --why --stepwise -o slides.tex
      calculi draw -e "(p & q) | r" -c obdd --stepwise -o obdd.pdf
    """
    # A run can take long, so what is wrong with the options is said first.
    format_of(Path(output))
    if not options["negation"]:
        del options["negation"]
    ignored = render.VIEWS.get(view or "", render.VIEWS["tree"]).ignores
    scheme = [name for name in (*SCHEME_OPTIONS, "conflict_pair") if name not in ignored]
    options |= {name: job.options[name] for name in scheme if name in job.options}
    options["cut"] = None if cut is None else cut.strip("[]{}() ").replace(",", " ").split()
    _require_view(view)
    Options.of(cast(Keywords, options))
    derivation = job.derivation(also_used=scheme)
    if refutation:
        derivation = calculi.refutation(derivation)
    elif view is None and job.options.get("preset") == "graz":
        view = "table"
    with placed(job.source.name):
        layouts = find_view(derivation, view, options["layout"])[1].layouts
    # A course's preset brings that course's layout.
    is_default = click.get_current_context().get_parameter_source("layout") is ParameterSource.DEFAULT
    if is_default and job.options.get("preset") in layouts:
        options["layout"] = job.options["preset"]
    for name in "clause", "derive":
        if options[name] is not None:
            read_option(f"--{name}", CLAUSE, options[name], derivation)
    for literal in options["cut"] or ():
        read_option("--cut", LITERAL, literal, derivation)
    options["reasons"] = read_reasons(reasons, derivation) or None
    with placed(job.source.name):
        figure = render.draw(derivation, view, **options)
    figure.save(output, write=save)
    console.warn(figure.warnings)
