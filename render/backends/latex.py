"""TikZ for a drawing and a tabular for a table: a document, a fragment, or Beamer overlays."""

import re
import textwrap

from calculi.logic.errors import InputError
from render.backends import Output, latex_trees, tikz
from render.backends.latex_text import lacks, latex
from render.backends.templating import fill, look
from render.options import Options
from render.picture.drawing import MARGIN, Drawing
from render.picture.frames import Frames
from render.picture.geometry import Point
from render.picture.table import COLUMN_GAP, Row, Sheet, Table
from render.picture.text import characters, code_point, unwrapped

_COMMENT_LENGTH = 100
_TALLEST_FRAGMENT = 320
"""The page that a fragment goes on is unknown, and a narrow one makes its rows taller."""
_NARROW_LINE, _LEAST_COLUMN = 300, 80
_LARGEST = 16000
"""TeX has no length beyond 16,383 points."""


def write(picture: Drawing | Table, format: str, options: Options) -> Output:
    if options.package != Options.package and (options.stepwise or isinstance(picture, Table)):
        raise InputError(
            f"{options.package} sets one tree, and neither tables nor steps; leave out the package"
        )
    body = _drawing(picture, options) if isinstance(picture, Drawing) else _table(picture, options)
    summary = textwrap.shorten(picture.alt, _COMMENT_LENGTH, placeholder=" ...")
    source = fill(
        "document.tex.j2",
        body=body,
        long=isinstance(picture, Table) and _is_long(picture, options),
        fits=isinstance(picture, Table) and _must_shrink(picture, options),
        alt=re.sub("[^ -~]", lambda found: code_point(found[0]), summary),
        table=picture if isinstance(picture, Table) else None,
        options=options,
        **look(picture, options.colours),
    )
    is_tiny = (
        isinstance(picture, Table) and _must_shrink(picture, options) and picture.width > 2 * _NARROW_LINE
    )
    warning = "this table shrinks to under half its size on a narrow page; turn the page, or draw it as PDF"
    return Output(
        [source.encode()], frozenset(filter(lacks, characters(picture.texts()))), (warning,) * is_tiny
    )


def _is_long(table: Table, options: Options) -> bool:
    """Whether it is a longtable, which breaks over pages but fits into no float and no slide."""
    if options.stepwise or _must_shrink(table, options):
        return False
    if options.fragment:
        return sum(row.height for row in table.rows) > _TALLEST_FRAGMENT
    return table.page_height is not None


def _least_width(table: Table) -> float:
    """Wrapping columns keep their proportions, and the widest keeps a fair width."""
    widths = [each.width for each in table.columns if each.wraps]
    spare = sum(widths) * max(1 - _LEAST_COLUMN / max(widths, default=1), 0)
    return table.width - spare


def _must_shrink(table: Table, options: Options) -> bool:
    """Whether wrapping may not be enough to fit the line that a fragment goes on."""
    return options.fragment and not options.stepwise and _least_width(table) > _NARROW_LINE


def _pieces(table: Table) -> list[Sheet]:
    """What is scaled does not break over pages."""
    groups: list[list[Row]] = [[]]
    for row in table.rows:
        if groups[-1] and sum(each.height for each in (*groups[-1], row)) > 1.5 * _TALLEST_FRAGMENT:
            groups.append([])
        groups[-1].append(row)
    return [Sheet(rows, 1, 1) for rows in groups]


def _require_room(*lengths: float) -> None:
    if max(lengths) > _LARGEST:
        raise InputError("this figure is too large for TeX; draw fewer steps, or save it as PDF or SVG")


def _drawing(drawing: Drawing, options: Options) -> str:
    drawing, size = drawing.on_page()
    _require_room(*size)
    # A slide has its own margins, and they may lie under Beamer's.
    inset = MARGIN if drawing.page else 2 * MARGIN / 3
    write = {"tikz": tikz.commands, "forest": latex_trees.forest, "bussproofs": latex_trees.bussproofs}
    return fill(
        "drawing.tex.j2",
        tikz.point,
        drawing=drawing,
        commands=list(write[options.package](drawing)),
        corners=(Point(inset, inset), Point(size.width - inset, size.height - inset)),
        options=options,
        **look(drawing, options.colours),
    )


def _table(table: Table, options: Options) -> str:
    _require_room(table.width)
    return fill(
        "table.tex.j2",
        *(latex, unwrapped, tikz.when, _on_sheet),
        sheets=_pieces(table) if _must_shrink(table, options) else table.sheets(),
        fits=_must_shrink(table, options),
        least=table.width if _must_shrink(table, options) else _least_width(table),
        table=table,
        long=_is_long(table, options),
        elastic=sum((column.width for column in table.columns if column.wraps), 0.0),
        column_gap=COLUMN_GAP,
        options=options,
        **look(table, options.colours),
    )


def _on_sheet(frames: Frames, sheet: Sheet) -> Frames:
    """Each sheet is a Beamer frame, whose overlays count from 1."""
    return Frames(
        max(frames.first - sheet.first, 0) + 1, frames.last and min(frames.last, sheet.last) - sheet.first + 1
    )
