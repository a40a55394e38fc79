import json

import click

import calculi
from calculi.search.catalog import find_calculus
from calculi.search.exploration import MOST_STATES
from explorer import console
from explorer.options import source_options
from explorer.sources import open_source
from render import plain_semantics


@click.command()
@source_options
@click.option("-c", "--calculus", metavar="NAME", default="dpll-tree", show_default=True)
@click.option(
    "--limit",
    type=click.IntRange(min=1),
    default=MOST_STATES,
    show_default=True,
    metavar="N",
    help="Stop after N states.",
)
@console.report_options
def explore(
    source: str | None, expression: str | None, calculus: str, limit: int, as_json: bool, output: str | None
) -> None:
    """Search all derivations of a small formula: the shortest, the longest, and their verdicts.

    \b
    Example:
      calculi explore -e "<[1,2], [-1,2], [-2]>" -c dpll-nb
    """
    found = calculi.explore(open_source(source, expression).formula(find_calculus(calculus)), calculus, limit)
    if as_json:
        console.emit([json.dumps(found._asdict(), default=calculi.to_deriv)], output)
    else:
        console.emit(plain_semantics.exploration(found), output)
