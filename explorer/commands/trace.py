from itertools import chain, islice

import click

import calculi
from calculi import InputError
from calculi.kernel.table import MOST_ITEMS
from calculi.logic.reading import read_argument
from calculi.search.catalog import find_calculus
from calculi.search.options import MAX_STEPS
from calculi.systems.trail.models import Models
from explorer import console, writing
from explorer.running import Job, refutation_option, takes_job
from render import plain

_MOST_MODELS = 1000
_ABOUT_ARGUMENT = {
    "UNSAT": "So the argument is valid: its premises entail its conclusion.",
    "SAT": "So the argument is not valid: the model is a countermodel.",
}
_ABOUT_NEGATION = {
    "UNSAT": "The negation has no model, so the formula is valid.",
    "SAT": "The negation has a model, so the formula is not valid: that is a countermodel.",
}


@click.command()
@takes_job
@click.option(
    "--all-models", is_flag=True, help="Count and list all models; a tree is then drawn out in full."
)
@refutation_option
@click.option("--expand", is_flag=True, help="Replace derived rules, such as Prop, by their steps.")
@click.option("--claims", is_flag=True, help="In a .deriv file, write the state after each step.")
@click.option("--full", is_flag=True, help="Do not cut long trails, reducts and lists of models.")
@click.option("--show-conversion", is_flag=True, help="First show the steps from the formula to its clauses.")
@console.output_options(writing.EXTENSIONS)
def trace(
    job: Job,
    all_models: bool,
    refutation: bool,
    expand: bool,
    claims: bool,
    full: bool,
    show_conversion: bool,
    format: str | None,
    output: str | None,
) -> None:
    """Run a calculus, or replay a derivation, and print the steps.

    SOURCE is a file, - for standard input, or example:NAME.

    \b
    Example:
      calculi trace -e "<[-1,2], [-2,3], [-2,-3]>" --decide=1
    """
    format = console.format_for(output, format, writing.EXTENSIONS)
    conversion = _conversion(job, format) if show_conversion else []
    if all_models and not job.source.is_derivation:
        job.calculus = job.calculus or "dpll-tree"
        if find_calculus(job.calculus).branching:
            job.options |= {"pure": False, "whole_tree": True}
    derivation = job.derivation()
    if expand:
        derivation = calculi.expand(derivation)
    if refutation:
        derivation = calculi.refutation(derivation)
    afterword, members = [], None
    if job.negate and derivation.verdict:
        about = (
            _ABOUT_ARGUMENT
            if not job.source.is_derivation and read_argument(job.source.text)
            else _ABOUT_NEGATION
        )
        afterword.append(about[derivation.verdict])
    if all_models:
        if job.options.get("whole_tree") and derivation.open_branches:
            raise InputError(
                "the tree of all models is not finished; raise --max-steps, or let solve find one"
            )
        models = Models(derivation.formula, job.options.get("max_steps", MAX_STEPS))
        listed = list(islice(models, None if full else _MOST_MODELS))
        afterword += plain.model_list(models.count, listed)
        members = {"model_count": models.count, "models": listed}
    lines = writing.derivation_lines(
        derivation,
        format,
        most=None if full else MOST_ITEMS,
        width=None if output else console.width(),
        claims=claims,
        afterword=afterword,
        members=members,
    )
    console.emit(chain(conversion, lines), output, is_data=format != "text")
    if output not in (None, "-"):
        console.emit([f"{plain.summary(derivation)} Written to {output}."])


def _conversion(job: Job, format: str) -> list[str]:
    if format not in ("text", "md"):
        raise InputError("--show-conversion goes with text and md; for other formats use normalize")
    form = "tseitin" if job.tseitin else "cnf"
    steps = calculi.normalize(
        job.source.sentence(job.negate), form, job.options.get("nnf_first", True), job.one_way and job.tseitin
    ).steps
    if steps is None:
        console.warn(["the conversion is too long to show"])
    return [*writing.derivation_lines(steps, format, width=console.width()), ""] if steps else []
