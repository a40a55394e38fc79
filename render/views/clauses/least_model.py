"""HornSAT as a table: the clause that fires, as an implication, and the atoms that are true so far."""

from collections.abc import Iterator
from typing import cast

from calculi.kernel.calculus import SAT
from calculi.kernel.roles import Role
from calculi.kernel.tree import Visit
from calculi.logic.clauses import Clause
from calculi.logic.phrase import Phrase, Piece, Symbol, joined
from calculi.systems.clauses.horn import HornState, heads
from render.picture.table import Cell, Table
from render.picture.text import Text, marked, words
from render.views import tabular
from render.views.context import Context
from render.views.tabular import Cells, column


def view(context: Context) -> Table:
    most = tabular.most_items(context)

    def rows(visit: Visit) -> Iterator[Cells]:
        state = cast(HornState, visit.state)
        clause = visit.effect and visit.effect.clause
        if visit.number is None:
            clauses = context.text(state.cells(most)[1])
            yield [Cell((*tabular.rule(context, visit), *words(" " * bool(visit.step)), *clauses), "band")]
            return
        true = _true(context, state, most, context.plays(visit, Role.PROPAGATES))
        yield [
            tabular.number(visit),
            Cell(tabular.rule(context, visit)),
            Cell(() if clause is None else context.text.shortened(clause)),
            Cell(() if clause is None else context.text(_implication(clause, most))),
            Cell(true),
            *tabular.why_cell(context, visit),
        ]
        if state.outcome:
            found = (*words("The least model is "), *true, *words(". All other atoms are false."))
            text = found if state.outcome == SAT else words("These clauses have no model.")
            yield [Cell(text, tabular.state_style(state))]

    headings = "Rule", "Clause", "As an implication", "True atoms"
    columns = [column("", "right"), *(column(each, wraps=True) for each in headings)]
    return tabular.finished(
        context, "Least model", [*columns, *tabular.why_column(context)], tabular.body(context, rows)
    )


def _true(context: Context, state: HornState, most: int, has_grown: bool) -> Text:
    atoms = [context.text(atom) for atom in list(state.true)[-most:]]
    if has_grown:
        atoms[-1] = marked(atoms[-1])
    return context.text.set_of(atoms, len(state.true) - len(atoms))


def _implication(clause: Clause, most: int) -> Phrase:
    def side(atoms: list[int], connective: str, empty: str) -> Phrase:
        shown: list[Piece] = [*atoms[:most], *[Symbol("…")] * (len(atoms) > most)] or [Symbol(empty)]
        return joined([piece for atom in shown for piece in (Symbol(connective), atom)][1:], " ")

    body = [-literal for literal in clause if literal < 0]
    return Phrase("{} {} {}", side(body, "∧", "⊤"), Symbol("→"), side(heads(clause), "∨", "⊥"))
