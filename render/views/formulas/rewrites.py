"""A chain of equivalent formulas, each with the part that its rule made highlighted."""

from collections.abc import Iterator

from calculi.kernel.tree import Visit
from render.picture.table import Cell, Table
from render.picture.text import Sign, words
from render.views import tabular
from render.views.context import Context
from render.views.tabular import Cells, column


def view(context: Context) -> Table:
    def rows(visit: Visit) -> Iterator[Cells]:
        yield [*rewrite(context, visit), *tabular.why_cell(context, visit)]
        if visit.state.outcome:
            yield [Cell(words(f"The formula is in {visit.state.outcome}."), "band")]

    columns = [
        column("", "right"),
        column("Formula", wraps=True),
        column("Rule"),
        *tabular.why_column(context),
    ]
    return tabular.finished(context, "Rewrites", columns, tabular.body(context, rows))


def rewrite(context: Context, visit: Visit) -> list[Cell]:
    """The sign of equivalence, the formula and the rule."""
    return [
        Cell((Sign("≡"),) if visit.step else ()),
        Cell(context.text(visit.state.cells(tabular.most_items(context))[0])),
        Cell(context.text(context.derivation.calculus.label(visit.step)) if visit.step else (), "aside"),
    ]
