"""Typst source, and through it SVG, PDF and PNG."""

import html
import math
from collections.abc import Iterable, Set

import typst

from render.backends import Output, typesetter
from render.backends.templating import fill, look, number
from render.options import Options
from render.picture.drawing import MARGIN, Drawing
from render.picture.frames import Frames
from render.picture.geometry import Path, Point, Size, traced
from render.picture.table import COLUMN_GAP, ROW_GAP, Cell, Row, Table
from render.picture.text import Text, characters, visible

_PPI = 288
_MOST_PIXELS = 40e6
_ARROW_LENGTH, _ARROW_WIDTH = 6.0, 4.5


def write(picture: Drawing | Table, format: str, options: Options) -> Output:
    lacking = typesetter.without_glyph(characters(picture.texts()))
    source, size = _source(picture, options, lacking, paged=format in ("pdf", "typ"))
    if format == "typ":
        return Output([source], lacking)
    compiler = typst.Compiler(source, ignore_system_fonts=True)
    if format == "pdf":
        return Output(_files(compiler.compile(format="pdf", pdf_tags=False)), lacking)
    if format == "svg":
        return Output(
            [_described(svg, picture.alt) for svg in _files(compiler.compile(format="svg"))], lacking
        )
    ppi = min(_PPI, 72 * math.sqrt(_MOST_PIXELS / (size.width * size.height)))
    return Output(_files(compiler.compile(format="png", ppi=ppi)), lacking)


def embedded(picture: Drawing | Table, options: Options) -> tuple[str, Size]:
    """Markup for a block within a document that includes text.typ.j2."""
    source, size = _source(
        picture, options, typesetter.without_glyph(characters(picture.texts())), False, True
    )
    return source.decode(), size


def _source(
    picture: Drawing | Table, options: Options, lacking: Set[str], paged: bool, is_embedded: bool = False
) -> tuple[bytes, Size]:
    def say(text: Text) -> str:
        return typesetter.arguments(text, lacking)

    helpers = say, typesetter.string, _condition, _when, _numbers, _points, _arrow, _bubble
    values: dict[str, object] = {
        **look(picture, options.theme),
        "alt": visible(picture.alt),
        "is_embedded": is_embedded,
    }
    if isinstance(picture, Drawing):
        bounds = picture.bounds
        size = Size(bounds.width, bounds.height).padded(MARGIN, MARGIN)
        source = fill(
            "drawing.typ.j2", *helpers, drawing=picture.moved_to(MARGIN, MARGIN), size=size, **values
        )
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


def _described(svg: bytes, alt: str) -> bytes:
    opening, rest = svg.split(b">", 1)
    return b'%s role="img"><title>%s</title>%s' % (opening, html.escape(visible(alt)).encode(), rest)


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


def _bubble(path: Path) -> Point:
    """The centre of the circle that touches the path's end."""
    return next((point for point in reversed(traced(path)) if math.dist(point, path[-1]) > 2.4), path[0])


def _arrow(path: Path) -> tuple[Path, Path]:
    """The shaft, cut short so that it does not blunt the tip, and the corners of the head."""
    tip = path[-1]
    behind = next((point for point in reversed(path) if math.dist(point, tip) > 1), tip.moved(-1, 0))
    distance = math.dist(behind, tip)
    x, y = (behind.x - tip.x) / distance, (behind.y - tip.y) / distance
    base = tip.moved(x * _ARROW_LENGTH, y * _ARROW_LENGTH)
    wing = Point(-y * _ARROW_WIDTH / 2, x * _ARROW_WIDTH / 2)
    control = path[-2] if math.dist(path[-2], tip) > _ARROW_LENGTH else base
    return (*path[:-2], control, base), (tip, base.moved(*wing), base.moved(-wing.x, -wing.y))
