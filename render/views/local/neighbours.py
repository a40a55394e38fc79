"""Local search, flip by flip: a row for each neighbour, a column for each clause, and the count."""

from collections.abc import Iterator
from typing import cast

from calculi.kernel.tree import Visit
from calculi.logic.clauses import Literal
from calculi.logic.phrase import counted
from calculi.systems.local.assignment import Search
from render.picture.table import Cell, Column, Table
from render.picture.text import SPACE, Sign, join, words
from render.views import tabular
from render.views.context import Context
from render.views.local import flips
from render.views.tabular import Cells, column

_MOST_STEPS, _MOST_CLAUSES, _MOST_ATOMS = 9, 12, 10


def view(context: Context) -> Table:
    formula, limit = context.derivation.formula, context.options.limit or 0
    clauses = formula.clauses if formula.size <= _MOST_CLAUSES else ()
    most = max(limit, _MOST_ATOMS)
    notes = [flips.key(context)]
    if clauses != formula.clauses:
        notes.append("The clauses' columns are left out.")
        context.warnings.append(
            f"the table has columns for at most {_MOST_CLAUSES} clauses, so it only counts"
        )
    if len(formula.atoms) > most:
        notes.append(f"Of {len(formula.atoms):,} neighbours, the one taken and the best {most - 1} others.")
        context.warnings.append(f"the table shows {most} neighbours at each flip; raise the limit")

    def row(state: Search, atom: Literal | None, is_taken: bool) -> Cells:
        style = ("movedcell" if state.false else "modelcell") if is_taken else "cell"
        values = (
            words(context.text.notation.value(id not in state.false), bold=id in state.false)
            for id in range(len(clauses))
        )
        texts = [
            context.text(atom or ""),
            flips.bits(state, atom),
            *values,
            words(f"{len(state.false):,}", bold=is_taken),
            (Sign("←"),) * (is_taken and atom is not None),
        ]
        return [Cell(text, style) for text in texts]

    def rows(visit: Visit) -> Iterator[Cells]:
        state, taken = cast(Search, visit.state), flips.flipped(context, visit)
        if taken:
            search = flips.before(context, state, taken)
            heading = (*words(f"Step {visit.number:,}: the neighbours of "), *flips.bits(search))
            yield [Cell(heading, "band")]
            best = sorted(search.atoms, key=lambda atom: (atom != taken, search.false_after(atom)))
            for atom in sorted(best[:most]):
                search.flip(atom)
                yield row(search, atom, atom == taken)
                search.flip(atom)
        elif visit.step:
            yield [Cell(words(f"Step {visit.number:,}: try {state.tried:,} starts"), "band")]
            yield row(state, None, True)
        if visit.step and context.options.why:
            yield [Cell(context.why(visit), "aside")]
        if state.outcome:
            left = words(f"with {counted(len(state.false), 'false clause')}")
            yield [Cell(join((words(state.outcome, bold=True), left), SPACE), tabular.state_style(state))]

    columns = [
        column("Flip", "center"),
        column("Assignment", "center"),
        *(Column(context.text.shortened(clause), "center") for clause in clauses),
        column("False", "right"),
        column(""),
    ]
    return tabular.finished(context, "Neighbours", columns, tabular.body(context, rows, _MOST_STEPS), *notes)
