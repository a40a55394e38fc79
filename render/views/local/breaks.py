"""Local search, a row for each flip: the false clause, the break values of its atoms, and the result."""

from collections.abc import Iterator
from typing import cast

from calculi.kernel.tree import Visit
from calculi.logic.clauses import Clause, Literal
from calculi.logic.phrase import Phrase
from calculi.systems.local.assignment import Search
from render.picture.table import Cell, Table
from render.picture.text import SPACE, Sign, Text, join, marked, unbroken, words
from render.views import tabular
from render.views.context import Context
from render.views.local import flips
from render.views.tabular import Cells, column

_MOST_CLAUSES, _MOST_ATOMS = 3, 12


def view(context: Context) -> Table:
    def rows(visit: Visit) -> Iterator[Cells]:
        if not visit.step:
            return
        state, atom = cast(Search, visit.state), flips.flipped(context, visit)
        clauses: Text = ()
        values: Text = ()
        if atom:
            search = flips.before(context, state, atom)
            false = _chosen_from(search, atom, visit.step.detail)
            clauses = join(map(context.text.shortened, false), Sign(","), SPACE)
            values = _values(context, search, atom, false)
        yield [
            tabular.number(visit),
            Cell(context.text(Phrase("{} {}", visit.step.rule, atom or ""))),
            Cell(clauses),
            Cell(values),
            Cell(flips.bits(state, atom)),
            Cell(words(f"{len(state.false):,}")),
            *tabular.why_cell(context, visit),
        ]
        if state.outcome:
            yield [Cell(words(state.outcome, bold=True), tabular.state_style(state))]

    columns = [
        column("", "right"),
        column("Rule"),
        column("False clause", wraps=True),
        column("Break values", wraps=True),
        column("Assignment"),
        column("False", "right"),
        *tabular.why_column(context),
    ]
    return tabular.finished(context, "Break values", columns, tabular.body(context, rows), flips.key(context))


def _chosen_from(search: Search, atom: Literal, named: Clause | None) -> list[Clause]:
    """A step that names no clause may have come from any false one that holds its atom."""
    if named is not None:
        return [named]
    return [clause for clause in search.false_clauses() if atom in map(abs, clause)][:_MOST_CLAUSES]


def _values(context: Context, search: Search, taken: Literal, clauses: list[Clause]) -> Text:
    atoms = {taken, *(abs(literal) for clause in clauses for literal in clause)}
    least = sorted(atoms, key=lambda atom: (atom != taken, search.break_value(atom), atom))[:_MOST_ATOMS]

    def value(atom: Literal) -> Text:
        text = unbroken(context.text(Phrase("{}: {}", atom, str(search.break_value(atom)))))
        return marked(text) if atom == taken else text

    return join([*map(value, sorted(least)), (Sign("…"),) * (len(least) < len(atoms))], Sign(","), SPACE)
