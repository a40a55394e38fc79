"""The watched literals: a column for each clause and a row for each step."""

from calculi.analysis.watching import ADDED, FALSE, MOVED, SATISFIED, UNIT, Watched, Watching, watching
from calculi.logic.clauses import Clause
from calculi.logic.errors import InputError
from calculi.logic.phrase import Phrase, joined
from render.layout.columns import fitted
from render.picture.frames import Frames
from render.picture.table import Cell, Column, Row, Table
from render.picture.text import THIN, Sign, Text, join, plain, words
from render.views.context import Context

_MOST_CLAUSES, _MOST_STEPS = 24, 100
_STYLES = {MOVED: "movedcell", UNIT: "modelcell", FALSE: "conflictcell", None: "aside"}
_EVENTS = {
    MOVED: "{} now watches {}.",
    UNIT: "{} has no other literal to watch: unit {}.",
    SATISFIED: "{} keeps its watches, as {} is true.",
}


def view(context: Context) -> Table:
    steps = context.steps()[: context.options.limit or _MOST_STEPS]
    shown: list[tuple[Watching, Text]] = []
    headings: dict[int, Clause] = {}
    done = 0
    for each in watching(context.derivation):
        done = each.visit.number or done
        if done >= steps.stop:
            break
        if done >= steps.start - 1:
            step = each.visit.step
            shown.append(
                (
                    each,
                    context.text(context.derivation.calculus.label(step._replace(detail=None)))
                    if step
                    else (),
                )
            )
            headings |= {id: watched.clause for id, watched in each.clauses.items()}
        if max(len(headings), len(each.clauses)) > _MOST_CLAUSES:
            raise InputError(
                f"the table of watches has a column for each clause, and room for {_MOST_CLAUSES}"
            )
    columns = [
        Column((), "right"),
        Column(words("Rule", bold=True), wraps=True),
        *(Column(context.text(clause), "center") for clause in headings.values()),
        Column(words("Clauses visited", bold=True), wraps=True),
    ]
    rows = [
        Row(
            [
                Cell(words(str(each.visit.number or "")), "aside"),
                Cell(rule),
                *(_cell(context, each.clauses.get(id)) for id in headings),
                Cell(context.text(_account(each)), "label"),
            ],
            Frames(frame),
        )
        for frame, (each, rule) in enumerate(shown, 1)
    ]
    note = (
        "Each cell shows the two literals that its clause watches after the step; grey if it was not visited."
    )
    if len(steps) < len(context.derivation):
        note += f" Steps {steps[0]:,} to {steps[-1]:,} of {len(context.derivation):,}."
    spoken = (f"{plain(row.cells[1].text)}: {plain(row.cells[-1].text)}" for row in rows[1:])
    table = Table(columns, rows, context.title, words(note), context.alt("Watched literals", *spoken))
    # The words need room of their own, however many clauses there are.
    width = max(context.options.width, 330 + 24 * len(headings) + 12 * sum(map(len, headings.values())))
    return fitted(table, context.ruler, width)


def _cell(context: Context, watched: Watched | None) -> Cell:
    if watched is None:
        return Cell(())
    return Cell(
        join(map(context.text.literal, watched.watches), Sign(","), THIN), _STYLES.get(watched.event, "cell")
    )


def _account(each: Watching) -> Phrase:
    if not each.visit.step:
        return Phrase("Each clause watches its first two literals.")
    parts = [Phrase("Backtracking moves no watch.")] * each.backtracks
    for clause, _, event, literal in each.clauses.values():
        if event in (ADDED, FALSE):
            parts.append(Phrase("{} is {}.", clause, "new" if event == ADDED else "false"))
        elif event:
            parts.append(Phrase(_EVENTS[event], clause, literal))
    return joined(parts or ["None."], " ")
