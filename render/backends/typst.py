"""Typst source, and through it PDF and PNG."""

import math
from collections.abc import Iterable, Set

from render.backends import Output, typesetter
from render.backends.templating import fill, look
from render.options import Options
from render.picture.drawing import MARGIN, Drawing
from render.picture.frames import Frames
from render.picture.geometry import Path, Size, arrow, bubble, number
from render.picture.glyphs import without_glyph
from render.picture.table import COLUMN_GAP, ROW_GAP, Cell, Row, Table
from render.picture.text import Text, characters, visible

_PPI = 288
_MOST_PIXELS = 40e6


def write(picture: Drawing | Table, format: str, options: Options) -> Output:
    lacking = without_glyph(characters(picture.texts()))
    source, size = _source(picture, options, lacking, paged=format in ("pdf", "typ"))
    if format == "typ":
        return Output([source], lacking)
    import typst

    compiler = typst.Compiler(source, ignore_system_fonts=True)
    if format == "pdf":
        return Output(_files(compiler.compile(format="pdf", pdf_tags=False)), lacking)
    ppi = min(_PPI, 72 * math.sqrt(_MOST_PIXELS / (size.width * size.height)))
    return Output(_files(compiler.compile(format="png", ppi=ppi)), lacking)


def embedded(picture: Drawing | Table, options: Options) -> tuple[str, Size]:
    """Markup for a block within a document that includes text.typ.j2."""
    source, size = _source(picture, options, without_glyph(characters(picture.texts())), False, True)
    return source.decode(), size


def _source(
    picture: Drawing | Table, options: Options, lacking: Set[str], paged: bool, is_embedded: bool = False
) -> tuple[bytes, Size]:
    def say(text: Text) -> str:
        return typesetter.arguments(text, lacking)

    helpers = say, typesetter.string, _condition, _when, _numbers, _points, arrow, bubble
    values: dict[str, object] = {
        **look(picture, options.colours),
        "alt": visible(picture.alt),
        "is_embedded": is_embedded,
    }
    if isinstance(picture, Drawing):
        drawing, size = picture.on_page()
        source = fill("drawing.typ.j2", *helpers, drawing=drawing, size=size, **values)
        return source.encode(), size
    sheets = picture.sheets()
    around = [picture.header, Row([Cell(picture.title, "title")]), Row([Cell(picture.caption, "caption")])]
    tallest = max(sum(row.height for row in (*around, *sheet.rows)) for sheet in sheets) + ROW_GAP
    # A height of 0 lets the page grow with the table.
    height = tallest if len(sheets) > 1 else (paged and picture.frame_count == 1 and picture.page_height) or 0
    size = Size(picture.width + 2 * MARGIN, height and math.ceil(height + 2 * MARGIN))
    values |= {"column_gap": COLUMN_GAP, "row_gap": ROW_GAP, "margin": MARGIN}
    source = fill("table.typ.j2", *helpers, table=picture, sheets=sheets, size=size, **values)
    return source.encode(), Size(size.width, tallest)


def _files(compiled: bytes | list[bytes] | None) -> list[bytes]:
    return [compiled] if isinstance(compiled, bytes) else compiled or []


def _condition(frames: Frames) -> str:
    bounds = [f"frame >= {frames.first}"] * (frames.first > 1) + [f"frame <= {frames.last}"] * bool(
        frames.last
    )
    return " and ".join(bounds)


def _when(frames: Frames, code: str) -> str:
    condition = _condition(frames)
    return f"if {condition} {{ {code} }}" if condition else code


def _numbers(values: Iterable[float]) -> str:
    return f"({', '.join(map(number, values))})"


def _points(path: Path) -> str:
    return ", ".join(map(_numbers, path))
