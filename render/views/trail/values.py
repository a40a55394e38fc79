"""The table of values, as in Tübingen's course: level, variable, value and reason. A conflict is x and ¬x."""

from collections.abc import Iterator

from calculi.kernel.roles import Role
from calculi.kernel.tree import Visit
from calculi.logic.clauses import Clause, Literal
from calculi.search.conventions import twin
from calculi.states.trail import TrailState
from render.picture.table import Cell, Table
from render.picture.text import words
from render.views import tabular
from render.views.context import Context
from render.views.tabular import Cells, column

_ASSIGNING = Role.DECIDES, Role.PROPAGATES, Role.PURE


def values(context: Context) -> Table:
    def row(state: TrailState, literal: Literal, reason: Clause | str, style: str = "cell") -> Cells:
        level = state.level_of(literal if literal in state.position else -literal)
        because = words(reason) if isinstance(reason, str) else context.text.shortened(reason)
        texts = words(str(level)), context.text(abs(literal)), words(str(literal > 0).lower()), because
        return [Cell(text, style) for text in texts]

    def rows(visit: Visit) -> Iterator[Cells]:
        state = visit.state
        if not (visit.step and isinstance(state, TrailState)) or (visit.effect and visit.effect.branches):
            return
        is_case = visit.number is None
        if not (is_case or context.plays(visit, *_ASSIGNING)):
            yield [
                Cell(
                    context.text(context.derivation.calculus.show(visit.step)),
                    tabular.state_style(state) if state.ended else "aside",
                )
            ]
        if state.trail and (is_case or context.plays(visit, *_ASSIGNING, Role.JUMPS, Role.BACKTRACKS)):
            literal, id = state.trail[-1], state.reason(state.trail[-1])
            word = (
                "decision"
                if state.is_decision(literal)
                else "flipped"
                if context.plays(visit, Role.BACKTRACKS)
                else "pure"
            )
            yield row(state, literal, word if id is None else state.clauses[id])
            for false in state.false_clauses()[:1]:
                if other := twin(state, false):
                    yield row(state, other, false, "conflictcell")

    columns = [
        column("Level", "right"),
        column("Variable", "center"),
        column("Value"),
        column("Reason", wraps=True),
    ]
    return tabular.finished(context, "Table of values", columns, tabular.body(context, rows))
