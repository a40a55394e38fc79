"""What tables share: rows for each step, folding, and the finish."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias

from calculi.kernel.calculus import State
from calculi.kernel.tree import Visit
from calculi.logic.phrase import counted
from render.layout.columns import fitted
from render.picture.frames import Frames
from render.picture.table import Align, Cell, Column, Row, Table
from render.picture.text import Gap, Sign, Span, Text, plain, words
from render.views.context import Context, ending_style

_LIMIT = 100
_LAST_STEPS = 5
"""A folded table still shows how the derivation ends."""
_DEEPEST_INDENT = 6
_LECTURE_SIZE, _ITEMS_BEYOND = 40, 10
"""A formula up to this many clauses is written out. Of a larger one's lists, a cell shows so many items."""

Cells: TypeAlias = Sequence[Cell]


class Body(NamedTuple):
    rows: list[Row]
    note: str
    """On the steps that are not there."""


def column(heading: str, align: Align = "left", wraps: bool = False) -> Column:
    return Column(words(heading, bold=True), align, wraps)


def most_items(context: Context) -> int:
    return _LECTURE_SIZE if context.derivation.formula.size <= _LECTURE_SIZE else _ITEMS_BEYOND


def number(visit: Visit) -> Cell:
    return Cell(words(str(visit.number or "")), "aside")


def state_style(state: State) -> str:
    return f"{ending_style(state.outcome)}cell" if state.outcome else "cell"


def indent(visit: Visit) -> Text:
    """A case stands as deep as its split."""
    depth = min(visit.depth, _DEEPEST_INDENT) - (visit.step is not None and visit.number is None)
    return (Gap(0.8 * depth),) * bool(depth)


def rule(context: Context, visit: Visit) -> Text:
    if not visit.step:
        return ()
    step = context.text(context.derivation.calculus.label(visit.step))
    told: tuple[Span, ...] = (Sign("⇝"), Gap(0.4), *step) if visit.number else (*step, *words(":"))
    return (*indent(visit), *told)


def body(context: Context, rows_of: Callable[[Visit], Iterable[Cells]], limit: int = _LIMIT) -> Body:
    """The rows of the start and of each chosen step, a frame each. Beyond `limit` steps, the middle goes."""
    steps, limit = context.steps(), context.options.limit or limit
    tail = min(_LAST_STEPS, limit // 3)
    folded = steps[limit - tail : -tail] if len(steps) > limit else range(0)
    note = context.selection()
    if folded:
        note = f"{note} {_left_out(folded)}".strip()
        context.warnings.append(
            f"the table leaves out {counted(len(folded), 'step')}; choose steps, or raise the limit"
        )
    groups: list[list[Cells]] = []
    done = shown = 0

    def skip_to(number: int) -> None:
        if number > shown + 1:
            groups.append([[Cell(words(_left_out(range(shown + 1, number))), "folded")]])

    for number, visit in context.numbered(steps):
        done = visit.number or done
        if not visit.step:
            groups.append(list(rows_of(visit)))
        elif number in steps and number not in folded:
            skip_to(number)
            groups.append(list(rows_of(visit)))
            shown = done
            context.frames[done] = 1 + sum(map(bool, groups[1:]))
    skip_to(len(context.derivation) + 1)
    frames = enumerate([groups[0], *filter(None, groups[1:])], 1)
    return Body([Row(cells, Frames(frame)) for frame, group in frames for cells in group], note)


def why_column(context: Context) -> list[Column]:
    return [column("Why", wraps=True)] * context.options.why


def why_cell(context: Context, visit: Visit) -> list[Cell]:
    return [Cell(context.why(visit), "aside")] if context.options.why else []


def finished(
    context: Context, kind: str, columns: Sequence[Column], body: Body, *notes: str, width: float = 0
) -> Table:
    """`width` is what the table needs, and counts unless the user has given one."""
    options = context.options
    note = " ".join(filter(None, (*notes, body.note)))
    spoken = (
        "; ".join(filter(None, (plain(cell.text).strip() for cell in row.cells))).rstrip(".") + "."
        for row in body.rows
    )
    table = Table(columns, body.rows, context.title, words(note), context.alt(kind, note, *spoken))
    return fitted(
        table, context.ruler, options.width if options.is_set("width") else max(width, options.width)
    )


def _left_out(steps: range) -> str:
    if len(steps) == 1:
        return f"Step {steps[0]:,} is left out."
    return f"Steps {steps[0]:,} to {steps[-1]:,} are left out."
