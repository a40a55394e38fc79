"""The exam layout of the step table: a column for each step, and a row for each clause."""

from typing import NamedTuple

from calculi.kernel.step import Step
from calculi.logic.clauses import Clause
from calculi.logic.phrase import counted
from calculi.states.trail import TrailState
from render.layout.columns import fitted
from render.picture.frames import Frames
from render.picture.table import Cell, Column, Row, Table
from render.picture.text import Sign, Text, plain, words
from render.views.context import Context

_MOST_STEPS, _MOST_CLAUSES = 20, 30
_KEY = "✓ is a satisfied clause; a unit and a false clause are tinted."


class _Stage(NamedTuple):
    number: int | None
    step: Step
    left: dict[int, Clause]
    """The reduct afterwards, by the clauses' ids."""
    present: bytes


def exam(context: Context) -> Table:
    options, total = context.options, len(context.derivation)
    wanted = context.steps()
    steps = wanted[: options.limit or _MOST_STEPS]
    stages, clauses = _stages(context, steps)
    ids = _rows(stages, len(clauses), max(options.limit or 0, _MOST_CLAUSES))
    notes = []
    if len(steps) < total:
        notes.append(f"Steps {steps[0]:,} to {steps[-1]:,} of {total:,}.")
    if len(steps) < len(wanted):
        left_out = counted(len(wanted) - len(steps), "step")
        context.warnings.append(f"the table leaves out {left_out}; choose steps, or raise the limit")
    if len(ids) < len(clauses):
        notes.append(f"Left out: {counted(len(clauses) - len(ids), 'clause')}.")
        context.warnings.append(f"the table leaves out {counted(len(clauses) - len(ids), 'clause')}")

    heads = [_head(context, stage.step) for stage in stages]
    rows = [
        Row(
            [
                Cell(()),
                Cell(()),
                *(Cell(head[part], frames=Frames(frame)) for frame, head in enumerate(heads, 2)),
            ]
        )
        for part in (0, 1)
    ]
    given = len(context.derivation.formula.clauses)
    # The clause of a backjump that learns nothing never joins F.
    for id in (
        id for id in ids if id < given or any(stage.present[id : id + 1] == b"\1" for stage in stages)
    ):
        # A learned clause is not given away before its step.
        since = next((frame for frame, each in enumerate(stages, 2) if id < len(each.present)), 1)
        shown = Frames(since if id >= given else 1)
        name = Cell(context.text.clause_name(id), "aside", shown)
        cells = [_cell(context, stage, id, Frames(frame)) for frame, stage in enumerate(stages, 2)]
        rows.append(Row([name, Cell(context.text.shortened(clauses[id]), frames=shown), *cells]))
    columns = [
        Column((), "right"),
        Column(words("Clause", bold=True)),
        *(Column(words(str(stage.number or ""), bold=True), "center") for stage in stages),
    ]
    spoken = ("; ".join(filter(None, (plain(cell.text) for cell in row.cells))) + "." for row in rows)
    alt = context.alt("Table, with a column for each step,", *notes, *spoken)
    table = Table(columns, rows, context.title, words(" ".join([_KEY, *notes])), alt)
    return fitted(table, context.ruler, options.width)


def _stages(context: Context, steps: range) -> tuple[list[_Stage], list[Clause]]:
    """The states after those steps and after the cases among them, with every clause that F has held."""
    stages, clauses = [], list(context.derivation.formula.clauses)
    for number, visit in context.numbered(steps):
        state = visit.state
        if visit.step and number in steps and isinstance(state, TrailState):
            left = {id: state.reduct.clause(id) for id in state.reduct.ids()}
            stages.append(_Stage(visit.number, visit.step, left, bytes(state.present)))
            clauses += state.clauses[len(clauses) :]
    return stages, clauses


def _rows(stages: list[_Stage], count: int, most: int) -> list[int]:
    """Of too many clauses, those that get shortest."""

    def shortest(id: int) -> float:
        return min((len(stage.left[id]) for stage in stages if id in stage.left), default=float("inf"))

    return sorted(sorted(range(count), key=shortest)[:most])


def _head(context: Context, step: Step) -> tuple[Text, Text]:
    """The rule, and its argument unless that is a list of clauses."""
    argument = step.argument
    is_clause = isinstance(argument, tuple) and all(isinstance(each, int) for each in argument)
    if is_clause:
        return words(step.rule), context.text.shortened(argument)
    return words(step.rule), context.text(argument) if isinstance(argument, int) else ()


def _cell(context: Context, stage: _Stage, id: int, frames: Frames) -> Cell:
    if id in stage.left:
        clause = stage.left[id]
        style = {0: "conflictcell", 1: "unitcell"}.get(len(clause), "cell")
        return Cell(context.text.shortened(clause), style, frames)
    is_present = id < len(stage.present) and stage.present[id]
    return Cell((Sign("✓"),) if is_present else (), "aside", frames)
