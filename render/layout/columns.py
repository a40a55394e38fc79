"""Gives a table's columns their widths."""

from dataclasses import replace

from render.layout.ruler import Ruler
from render.picture.table import COLUMN_GAP, Cell, Row, Table

_SLACK = 2.0
"""Kerning and LaTeX's fonts make a line differ a little from the sum of its spans."""


def fitted(table: Table, ruler: Ruler, width: float) -> Table:
    """Wraps cells until the table is no wider than `width`, as far as their unbreakable parts allow."""
    full = [row.cells for row in (table.header, *table.rows) if len(row.cells) == len(table.columns)]
    wanted, least = [], []
    for column, cells in zip(table.columns, zip(*full, strict=True), strict=True):
        wanted.append(max(ruler.size(cell.text, cell.style).width for cell in cells))
        narrowest = (ruler.size(ruler.wrap(cell.text, cell.style, 0), cell.style).width for cell in cells)
        least.append(max(narrowest) if column.wraps else wanted[-1])
    widths = _share(width - (COLUMN_GAP + _SLACK) * len(wanted), wanted, least)
    whole = sum(widths) + COLUMN_GAP * (len(widths) - 1)

    def wrapped(cell: Cell, room: float) -> Cell:
        return replace(cell, text=ruler.wrap(cell.text, cell.style, room + 0.01))

    def fit(row: Row) -> Row:
        rooms = widths if len(row.cells) == len(widths) else [whole]
        return replace(row, cells=[*map(wrapped, row.cells, rooms)])

    columns = [
        replace(column, heading=wrapped(Cell(column.heading), room).text, width=room + _SLACK)
        for column, room in zip(table.columns, widths, strict=True)
    ]
    return replace(
        table,
        columns=columns,
        rows=[*map(fit, table.rows)],
        title=ruler.wrap(table.title, "title", whole, balance=True),
        caption=ruler.wrap(table.caption, "caption", whole),
    )


def _share(room: float, wanted: list[float], least: list[float]) -> list[float]:
    """Narrows the widest columns first, all to one width, which is found by bisection."""

    def capped(cap: float) -> list[float]:
        return [max(low, min(high, cap)) for low, high in zip(least, wanted, strict=True)]

    fits, too_wide = 0.0, max(wanted) + 1
    while too_wide - fits > 0.1:
        middle = (fits + too_wide) / 2
        fits, too_wide = (middle, too_wide) if sum(capped(middle)) <= room else (fits, middle)
    return capped(fits)
