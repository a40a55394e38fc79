"""The table of TU Graz's course: a column for each state, with the step that leaves it at the bottom."""

from collections.abc import Iterator
from typing import NamedTuple

from calculi.kernel.roles import Role
from calculi.kernel.step import CASE, Step
from calculi.logic.clauses import Clause
from calculi.logic.phrase import counted, joined
from calculi.states.trail import TrailState
from render.layout.columns import fitted
from render.picture.frames import Frames
from render.picture.table import Cell, Column, Row, Table
from render.picture.text import NEWLINE, Sign, Text, join, plain, unbroken, words
from render.views.context import Context

_MOST_COLUMNS, _MOST_CLAUSES, _MOST_LITERALS = 20, 30, 12
_IN_A_LINE = 3
_STEPS = "BCP", "PL", "Decision"
_MOVING = Role.DECIDES, Role.PROPAGATES, Role.PURE, Role.JUMPS, Role.BACKTRACKS


class _Stage(NamedTuple):
    level: int
    assignment: Text
    clauses: dict[int, Clause | None]
    """What is left of each clause of F; None if it is satisfied."""
    row: str
    step: Text


def graz(context: Context) -> Table:
    most, clauses = context.options.limit or _MOST_COLUMNS, dict[int, Clause]()
    found = _stages(context, clauses)
    stages = [stage for stage, _ in zip(found, range(most + 1), strict=False)]
    notes = [context.selection(), "The later columns are left out." * (len(stages) > most)]
    ids, stages = sorted({id for stage in stages[:most] for id in stage.clauses}), stages[:most]
    if more := ids[max(most, _MOST_CLAUSES) :]:
        notes.append(f"Left out: {counted(len(more), 'clause')}.")
    if any(notes[1:]):
        context.warnings.append("the table is cut short; choose steps, or raise the limit")

    def row(heading: Text, cells: list[Cell], since: int = 1) -> Row:
        shown = (Cell(cell.text, cell.style, Frames(frame)) for frame, cell in enumerate(cells, 1))
        return Row([Cell(heading, frames=Frames(since)), *shown])

    rows = [
        row(words("Decision level"), [Cell(words(str(stage.level))) for stage in stages]),
        row(words("Assignment"), [Cell(stage.assignment) for stage in stages]),
    ]
    for id in ids[: len(ids) - len(more)]:
        since = next(frame for frame, stage in enumerate(stages, 1) if id in stage.clauses)
        learned = words(" (learned)") * (id >= len(context.derivation.formula.clauses))
        heading = (
            *context.text.clause_name(id),
            *words(": "),
            *context.text.shortened(clauses[id]),
            *learned,
        )
        rows.append(row(unbroken(heading), [_cell(context, stage, id) for stage in stages], since))
    rows += (row(words(name), [Cell(s.step if s.row == name else ()) for s in stages]) for name in _STEPS)
    columns = [Column(words("Step", bold=True))]
    columns += (Column(words(str(number), bold=True), "center") for number in range(1, len(stages) + 1))
    note = " ".join(filter(None, notes))
    spoken = ("; ".join(filter(None, (plain(cell.text) for cell in each.cells))) + "." for each in rows)
    alt = context.alt("Table, with a column for each state,", note, *spoken)
    return fitted(Table(columns, rows, context.title, words(note), alt), context.ruler, context.options.width)


def _stages(context: Context, clauses: dict[int, Clause]) -> Iterator[_Stage]:
    """Learning and going back take no column. `clauses` gets those that are met."""
    derivation, steps = context.derivation, context.steps()
    following = [*(step for _, step, _ in derivation.lines()), None]
    was_false = False
    for (number, visit), step in zip(context.numbered(steps), following, strict=False):
        state = visit.state
        if not isinstance(state, TrailState) or (steps and number < steps.start - 1):
            continue
        is_false = state.false_clause() is not None
        row, text = _leaving(context, state, step)
        is_new = is_false and (not was_false or context.plays(visit, *_MOVING))
        is_last = step is None or derivation.calculus.plays(step.rule, Role.SATISFIES)
        if not state.ended and (row or is_new or (is_last and not is_false)):
            left = set(state.reduct.ids())
            rests = {id: state.reduct.clause(id) if id in left else None for id in state.ids()}
            clauses |= {id: state.clauses[id] for id in rests}
            if not row and (verdict := "SAT" if not left else "UNSAT" * (is_false and not state.level)):
                row, text = _STEPS[-1], words(verdict, bold=True)
            yield _Stage(state.level, _assignment(context, state), rests, row, text)
        was_false = is_false


def _leaving(context: Context, state: TrailState, step: Step | None) -> tuple[str, Text]:
    plays = context.derivation.calculus.plays
    if step is None or step.rule == CASE or not plays(step.rule, Role.DECIDES, Role.PROPAGATES, Role.PURE):
        return "", ()
    is_unit = plays(step.rule, Role.PROPAGATES) and state.unit_clause(step.argument) is not None
    return _STEPS[2 if plays(step.rule, Role.DECIDES) else 0 if is_unit else 1], context.text(step.argument)


def _assignment(context: Context, state: TrailState) -> Text:
    literals = state.trail[-_MOST_LITERALS:]
    lines = (joined(literals[start : start + _IN_A_LINE]) for start in range(0, len(literals), _IN_A_LINE))
    earlier = (Sign("…"),) * (len(state.trail) > len(literals))
    return join([earlier, *(unbroken(context.text(line)) for line in lines)], NEWLINE) or words("–")


def _cell(context: Context, stage: _Stage, id: int) -> Cell:
    if id not in stage.clauses:
        return Cell(())
    rest = stage.clauses[id]
    if not rest:
        return Cell((Sign("✓"),), "aside") if rest is None else Cell((Sign("×"),), "conflictcell")
    return Cell(context.text.shortened(rest), "unitcell" if len(rest) == 1 else "cell")
