import click
from click.core import ParameterSource

from calculi import InputError
from calculi.files.dimacs import write_dimacs
from calculi.systems.formulas.conversion import FORMS, convert
from calculi.systems.formulas.normal_forms import MOST_LITERALS
from explorer import console, writing
from explorer.options import source_options
from explorer.sources import open_source, placed
from render import plain_semantics

_EXTENSIONS = writing.EXTENSIONS | {".cnf": "dimacs", ".dimacs": "dimacs"}


@click.command()
@source_options
@click.option("--to", "form", type=click.Choice(FORMS), default="cnf", show_default=True)
@click.option("--tseitin", is_flag=True, help="The same as --to tseitin.")
@click.option("--no-nnf", "nnf_first", flag_value=False, default=True, help="Tseitin on the formula itself.")
@click.option("--one-way", is_flag=True, help="Tseitin with one-way definitions and an unnamed top clause.")
@click.option("--negate", is_flag=True, help="Start from the negation of the formula.")
@click.option("--result", "only_result", is_flag=True, help="Print the resulting formula and no steps.")
@console.output_options(_EXTENSIONS)
def normalize(
    source: str | None,
    expression: str | None,
    form: str,
    tseitin: bool,
    nnf_first: bool,
    one_way: bool,
    negate: bool,
    only_result: bool,
    format: str | None,
    output: str | None,
) -> None:
    """Rewrite a formula to a normal form, one step at a time.

    \b
    Examples:
      calculi normalize -e "(P & Q) | (R & S)" --to cnf
      calculi normalize -e "(P & -Q) | R" --to tseitin -o formula.cnf
    """
    format = console.format_for(output, format, _EXTENSIONS)
    is_default = click.get_current_context().get_parameter_source("form") is ParameterSource.DEFAULT
    if tseitin and not (is_default or form == "tseitin"):
        raise click.UsageError(f"give --tseitin or --to {form}, not both")
    form = "tseitin" if (one_way or tseitin) and is_default else form
    opened = open_source(source, expression)
    formula = opened.sentence(negate)
    with placed(opened.name):
        result = convert(formula, form, nnf_first, one_way)
    afterword = list(plain_semantics.conversion(formula, form, result))
    too_long = (
        f"the steps are left out: they are too many, or the result has more than {MOST_LITERALS} literals"
    )
    if format == "dimacs":
        if result.clauses is None:
            raise InputError(f"DIMACS holds clauses, and {form} gives none; use --to cnf or --to tseitin")
        console.emit(write_dimacs(result.clauses), output, is_data=True)
    elif only_result:
        console.emit([str(result.formula)], output, is_data=True)
    elif result.steps:
        members: dict[str, object] = {"result": str(result.formula)}
        if result.clauses:
            members["clauses"] = list(map(result.clauses.names.all_signed, result.clauses.clauses))
        width = None if output else console.width()
        lines = writing.derivation_lines(
            result.steps, format, width=width, afterword=afterword, members=members
        )
        console.emit(lines, output, is_data=format != "text")
    elif format == "text":
        console.warn([too_long])
        console.emit(afterword, output)
    else:
        raise InputError(f"{too_long}; use --result or -f dimacs")
