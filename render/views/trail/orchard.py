"""Orchard's layout of the step table: a note in words, the formula that is left, and the assignments."""

from collections.abc import Iterator
from typing import cast

from calculi.kernel.roles import Role
from calculi.kernel.step import CASE, Step
from calculi.kernel.tree import Visit
from calculi.logic.clauses import Clause, Literal
from calculi.logic.formula import Formula, conjunction, disjunction, from_signed_name
from calculi.logic.phrase import Phrase, Piece, Symbol, joined
from calculi.logic.sentence import phrase
from calculi.states.trail import TrailState
from render.picture.table import Cell, Table
from render.picture.text import Text, unbroken
from render.views import tabular
from render.views.context import Context
from render.views.tabular import Cells, column

_NOTES = {
    Role.DROPS_TAUTOLOGY: "Tautology elimination",
    Role.DROPS_SUBSUMED: "Subsumption",
    Role.PROPAGATES: "Unit propagation {}",
    Role.PURE: "Pure literal {}",
    Role.SPLITS: "Split on {}",
    Role.SATISFIES: "Satisfiable",
    Role.CLOSES: "Conflict",
    Role.REFUTES: "Unsatisfiable",
}


def orchard(context: Context) -> Table:
    most = tabular.most_items(context)

    def rows(visit: Visit) -> Iterator[Cells]:
        state = cast(TrailState, visit.state)
        left, trail = state.remaining(most), state.prefix(most=most)
        formula = phrase(conjunction(_clause(context, clause) for clause in left.clauses))
        if left.omitted:
            formula = Phrase("{} {} {}", formula, Symbol("∧"), Symbol("…"))
        values = [_value(context, literal) for literal in trail.literals]
        yield [
            tabular.number(visit),
            Cell((*tabular.indent(visit), *_note(context, visit.step))),
            Cell(context.text(formula), tabular.state_style(state)),
            Cell(context.text.set_of(values, trail.omitted) if values else ()),
            *tabular.why_cell(context, visit),
        ]

    headings = "Note", "Resulting CNF formula", "Assignments"
    columns = [column("Step", "right"), *(column(each, wraps=True) for each in headings)]
    return tabular.finished(
        context, "Table", [*columns, *tabular.why_column(context)], tabular.body(context, rows)
    )


def _clause(context: Context, clause: Clause) -> Formula:
    return disjunction(map(from_signed_name, context.derivation.names.all_signed(clause)))


def _value(context: Context, literal: Literal) -> Text:
    parts: list[Piece] = [abs(literal), Symbol("="), Symbol("⊥⊤"[literal > 0])]
    return unbroken(context.text(joined(parts, " ")))


def _note(context: Context, step: Step | None) -> Text:
    if step is None:
        return context.text("Start")
    if step.rule == CASE:
        return (*context.text("Case "), *_value(context, step.argument))
    plays = context.derivation.calculus.plays
    notes = [note for role, note in _NOTES.items() if plays(step.rule, role)]
    if len(notes) != 1:
        return context.text(context.derivation.calculus.label(step))
    note = notes[0]
    literal = [phrase(_clause(context, (step.argument,)))] if "{}" in note else []
    return context.text(Phrase(note, *literal))
