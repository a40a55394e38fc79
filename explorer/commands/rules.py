import click

from calculi.logic.notations import current
from calculi.search.catalog import all_calculi, find_calculus
from explorer import console
from render import plain, rule_tables


@click.command()
@click.argument("names", nargs=-1, metavar="[CALCULUS]...")
@click.option("-f", "--format", type=click.Choice(["text", "md"]), default="text", show_default=True)
def rules(names: tuple[str, ...], format: str) -> None:
    """List the calculi, or show the rules of some.

    \b
    Example:
      calculi rules dpll-cdbl
    """
    chosen = list(map(find_calculus, names)) or list(all_calculi().values())
    if not names and format == "text":
        console.emit(plain.aligned([(calculus.name, calculus.title) for calculus in chosen]))
        return
    write = rule_tables.text if format == "text" else rule_tables.markdown
    console.emit(
        [current().reworded(line) for calculus in chosen for line in ("", *write(calculus))][1:],
        is_data=format == "md",
    )
