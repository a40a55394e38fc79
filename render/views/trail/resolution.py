"""The linear resolution derivation of a learned clause, as numbered lines or as a tree."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from calculi.analysis.conflict import Conflict
from calculi.kernel.kinds import CLAUSE
from calculi.logic.clauses import Clause
from calculi.logic.errors import InputError
from calculi.logic.phrase import Phrase, counted, said
from calculi.states.linear_resolution import Chain, Resolution
from render.layout.captions import captioned, headed
from render.layout.columns import fitted
from render.picture.drawing import Drawing, Edge, Label, Node
from render.picture.frames import Frames
from render.picture.geometry import Box, Point, polyline
from render.picture.table import Cell, Column, Row, Table
from render.picture.text import SPACE, Text, join, plain, words
from render.views.context import Context
from render.views.trail.selection import chosen_conflict, given_cut, without_scheme

_LIMIT, _LAST_STEPS = 30, 5
_CLAUSE_WIDTH = 260
_STEM, _COLUMN_GAP, _LABEL_GAP = 24.0, 34.0, 5.0


class _Line(NamedTuple):
    """The conflict clause, or a resolvent."""

    number: int
    """How many resolution steps lead here."""
    clause: Clause
    step: Resolution | None
    """None at the start, and after steps that are left out."""


def view(context: Context) -> Drawing | Table:
    conflict, place = chosen_conflict(context)
    chain, note = _chain(context, conflict)
    limit, total = context.options.limit or _LIMIT, len(chain.steps)
    tail = min(_LAST_STEPS, limit // 3)
    hidden = range(limit - tail + 1, total - tail) if total > limit + 1 else range(0)
    lines = [
        _Line(number, clause, chain.steps[number - 1] if number and number != hidden.stop else None)
        for number, clause in enumerate(chain.resolvents())
        if number not in hidden
    ]
    if hidden:
        left_out = counted(len(hidden) + 1, "resolution step")
        note = f"{note} Left out: {left_out}.".strip()
        context.warnings.append(f"the figure leaves out {left_out}; raise the limit")
    alt = context.alt(f"Linear resolution for {place}", note, *_spoken(context, lines))
    make = _tree if context.options.layout == "tree" else _table
    return make(context, conflict, lines, words(note), alt)


def _chain(context: Context, conflict: Conflict) -> tuple[Chain, str]:
    options = context.options
    if cut := given_cut(context, conflict):
        return conflict.chain(cut), ""
    if options.derive is not None:
        goal = CLAUSE.read(options.derive, conflict.names)
        if chain := conflict.derivation_of(goal):
            return chain, ""
        problem = Phrase("linear resolution does not lead from {} to {}", conflict.clause, goal)
        raise InputError(said(problem, conflict.names))
    learned = options.scheme.clause(conflict)
    if learned is not None and (chain := conflict.derivation_of(learned)):
        return chain, f"The backjump level is {conflict.backjump_level(learned)}."
    refutation = None if conflict.uips else conflict.derivation_of(())
    return refutation or conflict.chain(conflict.last_cut()), without_scheme(context, conflict)


def _name(context: Context, conflict: Conflict, clause: Clause) -> Text:
    id = conflict.state.find(clause)
    return () if id is None else context.text.clause_name(id)


def _kind(context: Context, conflict: Conflict, clause: Clause) -> Text:
    cut = conflict.cut_with(clause) if context.options.uips else None
    return words(f"{cut.uip}UIP clause") if cut and cut.uip else ()


def _table(context: Context, conflict: Conflict, lines: Sequence[_Line], note: Text, alt: str) -> Table:
    rows: list[Row] = []
    for frame, (number, clause, step) in enumerate(lines, 1):
        line, origin = 2 * number + 1, words("a resolvent")
        if step:
            reason = (
                *_name(context, conflict, step.side),
                *context.text(Phrase(", a reason for {}", step.pivot)),
            )
            cells = [
                Cell(words(str(line - 1)), "aside"),
                Cell(context.text.shortened(step.side)),
                Cell(reason),
            ]
            rows.append(Row([*cells, Cell(())], Frames(frame)))
            origin = context.text(Phrase(f"{line - 2} and {line - 1}, resolved on {{}}", abs(step.pivot)))
        elif number:
            gap = f"Lines {2 * lines[frame - 2].number + 2} to {line - 1} are left out."
            rows.append(Row([Cell(words(gap), "folded")], Frames(frame)))
        else:
            origin = (*_name(context, conflict, clause), *words(", the conflict clause"))
        cells = [
            Cell(words(str(line)), "aside"),
            Cell(context.text.shortened(clause), "learnedcell" if frame == len(lines) else "cell"),
            Cell(origin),
            Cell(_kind(context, conflict, clause), "aside"),
        ]
        rows.append(Row(cells, Frames(frame)))
    columns = [
        Column((), "right"),
        Column(words("Clause", bold=True), wraps=True),
        Column(words("From", bold=True), wraps=True),
        Column(()),
    ]
    return fitted(Table(columns, rows, context.title, note, alt), context.ruler, context.options.width)


def _tree(context: Context, conflict: Conflict, lines: Sequence[_Line], note: Text, alt: str) -> Drawing:
    """The resolvents run down a spine, and each reason joins it from the right."""
    ruler, text = context.ruler, context.text
    steps = [line.step for line in lines[1:]]
    resolvents = [text.shortened(line.clause) for line in lines]
    reasons = [text.shortened(step.side) if step else () for step in steps]
    names = [_name(context, conflict, step.side) if step else () for step in steps]
    pivots = [text(Phrase("on {}", abs(step.pivot))) if step else () for step in steps]
    remarks = [_kind(context, conflict, line.clause) for line in lines]
    remarks[0] = join(
        [(*words("conflict clause "), *_name(context, conflict, lines[0].clause)), remarks[0]],
        *words(","),
        SPACE,
    )

    def node(name: str, clause: Text, style: str, top: float, frame: int) -> Node:
        clause = ruler.wrap(clause, style, _CLAUSE_WIDTH, balance=True)
        size = ruler.size(clause, style).padded(6, 2.5)
        return Node(name, clause, Box(-size.width / 2, top, *size), style, frames=Frames(frame))

    def label(said: Text, style: str, x: float, y: float, side: int, frame: int) -> Label:
        size = ruler.size(said, style)
        box = Box.at(Point(x + side * (size.width / 2 + _LABEL_GAP), y), size)
        return Label(said, box, style, frames=Frames(frame))

    spine, sides, top = [], [], 0.0
    for index, clause in enumerate(resolvents):
        style = "learned" if index == len(steps) else "state" if index else "conflict"
        spine.append(node(f"resolvent-{lines[index].number}", clause, style, top, index + 1))
        if index < len(steps):
            sides.append(node(f"reason-{lines[index + 1].number}", reasons[index], "state", top, index + 2))
            top += max(spine[-1].box.height, sides[-1].box.height) + _STEM
    left = max(each.box.right for each in spine) + _COLUMN_GAP

    nodes, edges = list(spine), []
    labels = [
        replace(label(remark, "tag", each.box.left, each.box.centre.y, -1, frame), of=each.name)
        for frame, (each, remark) in enumerate(zip(spine, remarks, strict=True), 1)
        if remark
    ]
    for index, (upper, lower) in enumerate(pairwise(spine)):
        frame, end = index + 2, Point(0, lower.box.top)
        stem = polyline(Point(0, upper.box.bottom), end)
        if not steps[index]:
            edges.append(Edge(upper.name, lower.name, stem, "skip", frames=Frames(frame)))
            continue
        pivot = label(pivots[index], "label", 0, end.y - _STEM / 2, -1, frame)
        edges.append(Edge(upper.name, lower.name, stem, label=pivot, frames=Frames(frame)))
        side = replace(sides[index], box=sides[index].box._replace(left=left))
        start = Point(side.box.left + 3, side.box.bottom)
        edges.append(Edge(side.name, lower.name, polyline(start, end), frames=Frames(frame)))
        nodes.append(side)
        labels.append(
            replace(label(names[index], "tag", side.box.right, side.box.centre.y, 1, frame), of=side.name)
        )
    drawing = Drawing(nodes, edges, labels=labels, alt=alt)
    return headed(captioned(drawing, ruler, note), ruler, context.title)


def _spoken(context: Context, lines: Sequence[_Line]) -> Iterator[str]:
    def said(clause: Clause) -> str:
        return plain(context.text.shortened(clause))

    for number, clause, step in lines:
        if step:
            atom = plain(context.text(abs(step.pivot)))
            yield f"Resolving on {atom} with {said(step.side)} gives {said(clause)}."
        else:
            yield f"{'Further steps give' if number else 'The conflict clause is'} {said(clause)}."
