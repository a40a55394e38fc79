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
from calculi.systems.trail import TrailState
from render.picture.table import Cell, Table
from render.picture.text import Text, unbroken
from render.views import tabular
from render.views.studio import Studio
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


def orchard(studio: Studio) -> Table:
    most = tabular.most_items(studio)

    def rows(visit: Visit) -> Iterator[Cells]:
        state = cast(TrailState, visit.state)
        left, trail = state.remaining(most), state.prefix(most=most)
        formula = phrase(conjunction(_clause(studio, clause) for clause in left.clauses))
        if left.omitted:
            formula = Phrase("{} {} {}", formula, Symbol("∧"), Symbol("…"))
        values = [_value(studio, literal) for literal in trail.literals]
        yield [
            tabular.number(visit),
            Cell((*tabular.indent(visit), *_note(studio, visit.step))),
            Cell(studio.text(formula), tabular.state_style(state)),
            Cell(studio.text.set_of(values, trail.omitted) if values else ()),
            *tabular.why_cell(studio, visit),
        ]

    headings = "Note", "Resulting CNF formula", "Assignments"
    columns = [column("Step", "right"), *(column(each, wraps=True) for each in headings)]
    return tabular.finished(
        studio, "Table", [*columns, *tabular.why_column(studio)], tabular.body(studio, rows)
    )


def _clause(studio: Studio, clause: Clause) -> Formula:
    return disjunction(map(from_signed_name, studio.derivation.names.all_signed(clause)))


def _value(studio: Studio, literal: Literal) -> Text:
    parts: list[Piece] = [abs(literal), Symbol("="), Symbol("⊥⊤"[literal > 0])]
    return unbroken(studio.text(joined(parts, " ")))


def _note(studio: Studio, step: Step | None) -> Text:
    if step is None:
        return studio.text("Start")
    if step.rule == CASE:
        return (*studio.text("Case "), *_value(studio, step.argument))
    plays = studio.derivation.calculus.plays
    notes = [note for role, note in _NOTES.items() if plays(step.rule, role)]
    if len(notes) != 1:
        return studio.text(studio.derivation.calculus.label(step))
    note = notes[0]
    literal = [phrase(_clause(studio, (step.argument,)))] if "{}" in note else []
    return studio.text(Phrase(note, *literal))
