"""The step table: ⇝ with the rule, then the state."""

from collections.abc import Iterator

from calculi.kernel.tree import Visit
from calculi.states.trail import TrailState
from render.picture.table import Cell, Table
from render.picture.text import words
from render.views import tabular
from render.views.context import Context
from render.views.tabular import Cells, column
from render.views.trail.exam import exam
from render.views.trail.graz import graz
from render.views.trail.orchard import orchard
from render.views.trail.values import values

_LAYOUTS = {"exam": exam, "orchard": orchard, "graz": graz, "values": values}


def view(context: Context) -> Table:
    if layout := _LAYOUTS.get(context.options.layout):
        return layout(context)
    # Other states do not say that they have ended, and get a row for that.
    names_end = isinstance(context.derivation.state, TrailState)

    def rows(visit: Visit) -> Iterator[Cells]:
        state, *rest = map(context.text, visit.state.cells(tabular.most_items(context)))
        if not (visit.step or state or any(rest) or visit.state.outcome):
            return
        yield [
            tabular.number(visit),
            Cell(tabular.rule(context, visit)),
            Cell(state, tabular.state_style(visit.state) if names_end else "cell"),
            *map(Cell, rest),
            *tabular.why_cell(context, visit),
        ]
        if (outcome := visit.state.outcome) and not names_end:
            yield [Cell(words(outcome, bold=True), tabular.state_style(visit.state))]

    columns = [
        column("", "right"),
        *(column(heading, wraps=True) for heading in ("Rule", *context.derivation.state.columns)),
        *tabular.why_column(context),
    ]
    return tabular.finished(context, "Table", columns, tabular.body(context, rows))
