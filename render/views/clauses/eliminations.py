"""Davis-Putnam's elimination tables: for each atom, the pairs that resolve on it, and the set afterwards."""

from collections.abc import Iterator
from itertools import islice, product
from typing import cast

from calculi.kernel.tree import Visit
from calculi.logic.clauses import Clause, clashing_atom
from calculi.logic.phrase import Phrase, counted
from calculi.logic.resolution import Elimination, resolvent
from calculi.systems.clauses.davis_putnam import Remainder
from render.picture.table import Cell, Table
from render.picture.text import SPACE, join, words
from render.views import tabular
from render.views.context import Context
from render.views.tabular import Cells, column

_MOST_ATOMS, _MOST_PAIRS = 15, 12
_NONE = Cell(words("none"), "aside")


def view(context: Context) -> Table:
    def rows(visit: Visit) -> Iterator[Cells]:
        state = cast(Remainder, visit.state)
        if visit.step:
            elimination = state.eliminations[-1]
            for index, cells in enumerate(_pairs(context, elimination)):
                atom = Cell(() if index else context.text(elimination.atom))
                yield [atom, *cells] if len(cells) > 1 else cells
        clauses = context.text(state.cells(tabular.most_items(context))[0])
        outcome = words(state.outcome or "", bold=True)
        yield [
            Cell(
                join((clauses, outcome), *words(":"), SPACE),
                tabular.state_style(state) if state.outcome else "band",
            )
        ]

    columns = [
        column("Atom", "center"),
        *(column(each, wraps=True) for each in ("Clause with it", "With its complement", "Resolvent", "")),
    ]
    key = "The shaded rows are the clause sets."
    return tabular.finished(context, "Eliminations", columns, tabular.body(context, rows, _MOST_ATOMS), key)


def _pairs(context: Context, elimination: Elimination) -> Iterator[Cells]:
    def cell(clause: Clause | None, style: str = "cell") -> Cell:
        return _NONE if clause is None else Cell(context.text.shortened(clause), style)

    atom, positive, negative = elimination
    most = max(context.options.limit or 0, _MOST_PAIRS)
    sides: list[tuple[Clause | None, ...]] = [side or (None,) for side in (positive, negative)]
    for first, second in islice(product(*sides), most):
        if first is None or second is None:
            yield [cell(first), cell(second), _NONE, Cell(())]
            continue
        clause = resolvent(first, second, atom)
        is_dropped = bool(clashing_atom(clause))
        remark = words("tautology, dropped" if is_dropped else "")
        yield [
            cell(first),
            cell(second),
            cell(clause, "aside" if is_dropped else "cell"),
            Cell(remark, "aside"),
        ]
    if (more := len(sides[0]) * len(sides[1]) - most) > 0:
        yield [Cell(context.text(Phrase("Left out for {}: {}.", atom, counted(more, "row"))), "folded")]
        context.warnings.append(f"the table shows {most} rows for each atom; raise the limit")
