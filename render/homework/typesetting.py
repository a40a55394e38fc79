"""Sets blocks as one Typst or LaTeX file, or as a PDF through Typst.

Figures come from their own back ends.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import jinja2
import typst

from calculi.homework import Exercise, Sheet
from render.backends import latex_text, typesetter
from render.backends.templating import environment
from render.backends.typst import embedded
from render.figure import Figure
from render.homework.sheets import Block, Items, Listing, Spread, Words, sheet, worked_solution
from render.picture.glyphs import without_glyph
from render.picture.table import Row, Table
from render.picture.text import Text, Word, characters, code_point

_WIDTH, _TALLEST = 480, 660
"""What a page has room for, in points."""
_SCALE = 0.78
"""Figures are made for slides, and look large on paper."""
_TABLE_PIECE = 800


def write(task: Exercise | Sheet, format: str, solved: bool = False) -> tuple[bytes, list[str]]:
    """The sheet or the worked solution, and the warnings. `format` is pdf, tex or typ."""
    # A LaTeX table breaks over pages, and so cannot be scaled.
    table_width = _WIDTH if format == "tex" else round(_WIDTH / _SCALE)
    blocks = worked_solution(task, table_width) if solved else sheet(task)
    used = characters(text for block in blocks for text in _texts(block))
    if format == "tex":
        lacking = frozenset(filter(latex_text.lacks, used))
        data = _fill("sheet.tex.j2", blocks, latex=latex_text.latex, typed=_typed).encode()
    else:
        lacking = without_glyph(used)
        data = _typst(blocks, lacking)
        data = data if format == "typ" else typst.compile(data, ignore_system_fonts=True, pdf_tags=False)
    warnings = [warning for block in blocks if isinstance(block, Figure) for warning in block.warnings]
    if lacking:
        warnings.append(
            f"there is no glyph for {', '.join(map(code_point, sorted(lacking)[:8]))}, so it is spelt out"
        )
    return data, list(dict.fromkeys(warnings))


def _texts(block: Block) -> list[Text]:
    match block:
        case Words():
            return [block.text]
        case Spread():
            return [block.left, block.right]
        case Items():
            return [text for item in block.items for text in item]
        case Listing():
            return [(Word(line),) for line in block.lines]
    return []


def _fill(template: str, blocks: Sequence[Block], **values: object) -> str:
    def kind(block: Block) -> str:
        if isinstance(block, Figure):
            return type(block.picture).__name__.lower()
        return block.role if isinstance(block, Words | Spread) else type(block).__name__.lower()

    return (
        _templates()
        .get_template(template)
        .render(values, blocks=blocks, kind=kind, width=_WIDTH, scale=_SCALE, tallest=_TALLEST)
    )


@cache
def _templates() -> jinja2.Environment:
    """Those of the figures, and ours."""
    here = Path(__file__).parent
    return environment().overlay(
        loader=jinja2.FileSystemLoader([here / "templates", here.parent / "templates"])
    )


def _typed(line: str) -> str:
    body = line.lstrip()
    return "~" * (len(line) - len(body)) + latex_text.escape(body).replace("{]},{[}", r"{]},\allowbreak{[}")


def _typst(blocks: Sequence[Block], lacking: frozenset[str]) -> bytes:
    def pictures(figure: Figure) -> Iterator[tuple[str, float]]:
        for piece in _pieces(figure):
            source, size = embedded(piece.picture, piece.options)
            yield source, 100 * min(_SCALE, (_WIDTH + 16) / size.width, _TALLEST / size.height)

    def say(text: Text) -> str:
        return typesetter.arguments(text, lacking)

    return _fill(
        "sheet.typ.j2", blocks, say=say, pictures=pictures, typed=lambda line: say((Word(line),))
    ).encode()


def _pieces(figure: Figure) -> list[Figure]:
    """An image does not break over pages, so a long table becomes several, each with the header."""
    table = figure.picture
    if not isinstance(table, Table):
        return [figure]
    groups: list[list[Row]] = [[]]
    for row in table.rows:
        if groups[-1] and sum(each.height for each in (*groups[-1], row)) > _TABLE_PIECE:
            groups.append([])
        groups[-1].append(row)
    return [Figure(replace(table, rows=rows), figure.options) for rows in groups]
