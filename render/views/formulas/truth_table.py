"""A truth table, with the rows that are written so far. Its subformulas' columns always say why."""

from collections.abc import Iterator
from typing import cast

from calculi.kernel.roles import Role
from calculi.kernel.tree import Visit
from calculi.logic.formula import Atom
from calculi.logic.notations import Notation
from calculi.logic.phrase import counted
from calculi.logic.sentence import phrase
from calculi.systems.formulas.truth_table import TruthTable
from render.picture.table import COLUMN_GAP, Cell, Column, Table
from render.picture.text import Name, words
from render.views import tabular
from render.views.context import Context
from render.views.tabular import Cells

_MOST_SUBFORMULAS = 12
_LONGEST_HEADING = 4
"""In clauses' worth of symbols."""
_HEADING_WIDTH = 110
"""The table grows rather than wrap a heading to less."""


def view(context: Context) -> Table:
    table = cast(TruthTable, context.derivation.state)
    headings, true = table.headings, table.column(table.formula)
    whole = max(index for index, heading in enumerate(headings) if table.column(heading) == true)
    parts = [index for index, each in enumerate(headings) if index != whole and not isinstance(each, Atom)]
    # The later subformulas are the larger ones, from which the formula's value follows.
    hidden = set(parts[: -max(context.options.limit or 0, _MOST_SUBFORMULAS)])
    texts = [context.text(phrase(each, most=_LONGEST_HEADING)) for each in headings]
    if context.is_slide:
        texts[whole] = (Name("F"),)
        needs = {
            index: context.ruler.size(text, "cell").width + 1.25 * COLUMN_GAP
            for index, text in enumerate(texts)
        }
        for index in sorted(parts, key=needs.__getitem__, reverse=True):
            hidden |= (
                {index}
                if sum(x for n, x in needs.items() if n not in hidden) > context.options.width
                else set()
            )
    shown = [index for index in range(len(headings)) if index not in hidden]
    notes = []
    if hidden:
        notes.append(f"Left out: the columns of {counted(len(hidden), 'subformula')}.")
        context.warnings.append(
            f"the table leaves out {counted(len(hidden), 'column')}"
            + "; raise the limit" * (not context.is_slide)
        )
    if len(table.rows) < table.height:
        notes.append(f"Written so far: {len(table.rows):,} of {counted(table.height, 'row')}.")

    is_sorted = context.options.notation.rows != Notation.rows and not context.options.stepwise
    written = [number for number in table.order() if number in table.rows] if is_sorted else list(table.rows)

    def cell(value: bool, is_whole: bool) -> Cell:
        return Cell(
            words(context.text.notation.value(value), bold=is_whole),
            "modelcell" if is_whole and value else "cell",
        )

    def rows(visit: Visit) -> Iterator[Cells]:
        if context.plays(visit, Role.FILLS):
            state = cast(TruthTable, visit.state)
            values = state.row(written[len(state.rows) - 1])
            yield [cell(values[index], index == whole) for index in shown]

    columns = [Column(texts[index], "center", wraps=True) for index in shown]
    widths = (min(context.ruler.size(each.heading, "cell").width, _HEADING_WIDTH) for each in columns)
    room = sum(width + 1.25 * COLUMN_GAP for width in widths)
    return tabular.finished(context, "Truth table", columns, tabular.body(context, rows), *notes, width=room)
