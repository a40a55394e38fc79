import json

import click

import calculi
from calculi import InputError
from calculi.analysis.summary import MOST_LISTED, Summary
from calculi.kernel.kinds import CLAUSE
from calculi.search.options import Options
from explorer import console
from explorer.conflicts import SCHEME_OPTIONS, conflict_options, read_option, read_reasons
from explorer.running import Job, takes_job
from render import plain_analysis


@click.command()
@takes_job
@conflict_options
@click.option("--all-cuts", is_flag=True, help="List every cut, not only the sequence of shifts.")
@click.option("--paths", is_flag=True, help="List the paths from the sources to the conflict.")
@click.option("--classify", metavar="C", multiple=True, help="Tell whether C is a cut clause, or derivable.")
@click.option(
    "--limit",
    type=click.IntRange(min=1),
    default=MOST_LISTED,
    metavar="N",
    help="Cut each list after N items.",
)
@console.report_options
def analyze(
    job: Job,
    conflict: int | None,
    clause: str | None,
    reasons: tuple[str, ...],
    all_cuts: bool,
    paths: bool,
    classify: tuple[str, ...],
    limit: int,
    as_json: bool,
    output: str | None,
) -> None:
    """Analyse a conflict: graph, UIPs, cuts and the learned clause.

    \b
    Example:
      calculi analyze example:graph-two-conflict-clauses --clause "[5,6,9]"
    """
    conflict = conflict or 1
    derivation = job.derivation(also_used=SCHEME_OPTIONS, conflicts=conflict)
    if clause is not None:
        read_option("--clause", CLAUSE, clause, derivation)
    try:
        found = calculi.analyze(derivation, conflict, clause, read_reasons(reasons, derivation))
    except InputError as error:
        raise InputError(error.cause, file=job.source.name) from None
    asked = [read_option("--classify", CLAUSE, text, derivation) for text in classify]
    summary = Summary(found, Options(**job.options).scheme, all_cuts, paths, asked, limit)
    console.emit(
        [json.dumps(summary.to_json())]
        if as_json
        else plain_analysis.lines(summary, conflict, derivation.formula.labels),
        output,
    )
    console.warn(
        f"the list of {what} is cut short after {limit:,}; raise --limit" for what in summary.cut_short
    )
