"""A table as a drawing, for the formats that have no tables of their own."""

from collections.abc import Sequence
from itertools import accumulate

from render.picture.drawing import Drawing, Label, Line, Region
from render.picture.frames import ALWAYS, Frames
from render.picture.geometry import Box, Point, polyline
from render.picture.table import COLUMN_GAP, ROW_GAP, Row, Sheet, Table
from render.picture.text import LINE_HEIGHT, Text, lines
from render.picture.theme import STYLES


def ruled(table: Table, sheets: Sequence[Sheet] | None = None) -> Drawing:
    """The sheets take turns in one place."""
    labels: list[Label] = []
    regions: list[Region] = []
    rules: list[Line] = []
    lefts = [0.0, *accumulate(column.width + COLUMN_GAP for column in table.columns)]

    def rule(y: float, style: str, frames: Frames = ALWAYS) -> None:
        rules.append(Line(polyline(Point(0, y), Point(table.width, y)), style, frames))

    def put(row: Row, top: float, last: int | None = None) -> float:
        is_whole = len(row.cells) < len(table.columns)
        for cell, column, left, right in zip(row.cells, table.columns, lefts, lefts[1:], strict=False):
            box = Box(left, top, table.width if is_whole else right - left, row.height)
            first, own_last = row.frames_of(cell)
            frames = Frames(first, min(filter(None, (last, own_last)), default=None))
            if STYLES[cell.style].fill:
                corners = Point(box.right, top), Point(box.right, box.bottom), Point(left, box.bottom)
                regions.append(Region(polyline(Point(left, top), *corners), cell.style, frames))
            if cell.text:
                inner = Box(
                    left + COLUMN_GAP / 2,
                    top + ROW_GAP / 2,
                    box.width - COLUMN_GAP,
                    _height(cell.text, cell.style),
                )
                labels.append(
                    Label(cell.text, inner, cell.style, "center" if is_whole else column.align, frames)
                )
        return top + row.height

    if table.title:
        height = _height(table.title, "title")
        labels.append(Label(table.title, Box(0, -height - 6, table.width, height), "title"))
    start = put(table.header, 0)
    rule(0, "toprule")
    rule(start, "midrule")
    for sheet in sheets or table.sheets():
        top, last = start, sheet.last if sheet.last < table.frame_count else None
        for row in sheet.rows:
            top = put(row, top, last)
        frames = Frames(sheet.first, last)
        rule(top, "toprule", frames)
        if table.caption:
            box = Box(0, top + 5, table.width, _height(table.caption, "caption"))
            labels.append(Label(table.caption, box, "caption", frames=frames))
    # A step that shows nothing is a frame all the same.
    labels.append(Label((), Box(0, 0, 0, 0), frames=Frames(table.frame_count)))
    return Drawing(lines=rules, regions=regions, labels=labels, alt=table.alt)


def _height(text: Text, style: str) -> float:
    return len(lines(text)) * LINE_HEIGHT * STYLES[style].size
