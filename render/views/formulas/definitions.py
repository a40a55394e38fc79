"""The Tseitin transformation: the rewrites, then each definition with its clauses."""

from collections.abc import Iterator
from dataclasses import replace
from typing import cast

from calculi.kernel.tree import Visit
from calculi.logic.normal_forms import Size
from calculi.logic.phrase import counted, joined
from calculi.systems.formulas.naming import Naming
from render.picture.table import Cell, Table
from render.picture.text import words
from render.views import tabular
from render.views.context import Context
from render.views.formulas.rewrites import rewrite
from render.views.tabular import Cells, column


def view(context: Context) -> Table:
    def rows(visit: Visit) -> Iterator[Cells]:
        state = cast(Naming, visit.state)
        sign, formula, rule = rewrite(context, visit)
        clauses = Cell(())
        if state.clauses:
            # Only the state has numbers for the new atoms.
            clauses = Cell(replace(context.text, names=state.names)(joined(state.clauses[-1])))
            sign = Cell(())
        yield [sign, formula, rule, clauses, *tabular.why_cell(context, visit)]
        if state.outcome:
            yield [Cell(words(_summary(state)), "band")]

    columns = [
        column("", "right"),
        column("Formula or definition", wraps=True),
        column("Rule"),
        column("Clauses", wraps=True),
        *tabular.why_column(context),
    ]
    return tabular.finished(context, "Definitions", columns, tabular.body(context, rows))


def _summary(state: Naming) -> str:
    size = Size.of(state.result().clauses)
    atoms = f"{counted(size.atoms, 'atom')}, {len(state.definitions):,} of them new"
    return f"The CNF has {counted(size.clauses, 'clause')} over {atoms}."
