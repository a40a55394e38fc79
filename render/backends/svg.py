"""SVG with its glyphs as outlines. It needs neither Typst nor fonts, so it also runs in a browser."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from html import escape

from render.backends import Output
from render.options import Options
from render.picture import glyphs
from render.picture.drawing import Drawing, Edge, Label, Line, Node, Region
from render.picture.geometry import Path, arrow, bubble, is_straight, number, segments
from render.picture.ruled import ruled
from render.picture.table import Table
from render.picture.text import LINE_HEIGHT, Mark, Text, characters, lines, visible
from render.picture.theme import STYLES

_ASCENT = 1.05
_SPACES = '"http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
_MANNER = {"italic": ' font-style="italic"', "bold": ' font-weight="bold"'}


def write(picture: Drawing | Table, format: str, options: Options) -> Output:
    drawing, size = (ruled(picture) if isinstance(picture, Table) else picture).on_page()
    pen = _Pen(options.colours)
    shapes = [(item.frames, pen.drawn(item)) for item in drawing.items()]
    width, height = map(number, size)
    files = []
    for frame in range(1, drawing.frame_count + 1):
        title = drawing.told[frame - 1] if len(drawing.told) == drawing.frame_count else drawing.alt
        parts = [
            f'<svg viewBox="0 0 {width} {height}" width="{number(size.width * drawing.scale)}pt" '
            f'height="{number(size.height * drawing.scale)}pt" xmlns={_SPACES} role="img">',
            f"<title>{escape(visible(title))}</title>",
            f'<rect width="{width}" height="{height}" fill="#FFFFFF"/>',
            *(shape for frames, shape in shapes if frames.shows(frame)),
            f"<defs>{''.join(pen.outlines)}</defs></svg>\n",
        ]
        files.append("".join(parts).encode())
    return Output(files, glyphs.without_glyph(characters(picture.texts())))


class _Pen:
    def __init__(self, colours: Mapping[str, str]) -> None:
        self._colours = colours
        self.outlines: dict[str, None] = {}

    def drawn(self, item: Label | Node | Edge | Line | Region) -> str:
        if isinstance(item, Label):
            return self._words(item, item.align)
        if isinstance(item, Node):
            return self._frame(item) + self._words(item, "center")
        if isinstance(item, Edge):
            return "".join(self._edge(item))
        return f'<path d="{_path(item.path)}"{self._paint(item.style)}/>'

    def _paint(self, name: str) -> str:
        style = STYLES[name]
        paint = f' fill="#{self._colours[style.fill]}"' if style.fill else ' fill="none"'
        if style.stroke:
            paint += f' stroke="#{self._colours[style.stroke]}" stroke-width="{number(style.thickness)}"'
        return paint + ' stroke-dasharray="3 2"' * style.dashed

    def _frame(self, node: Node) -> str:
        if not (STYLES[node.style].fill or STYLES[node.style].stroke):
            return ""
        box, paint = node.box, self._paint(node.style)
        if node.shape == "ellipse":
            x, y, across, down = map(number, (*box.centre, box.width / 2, box.height / 2))
            return f'<ellipse cx="{x}" cy="{y}" rx="{across}" ry="{down}"{paint}/>'
        x, y, width, height = map(number, box)
        return f'<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="3"{paint}/>'

    def _edge(self, edge: Edge) -> Iterator[str]:
        colour = self._colours[STYLES[edge.style].stroke or "ink"]
        if edge.path:
            shaft, head = arrow(edge.path) if edge.arrow else (edge.path, ())
            yield f'<path d="{_path(shaft)}"{self._paint(edge.style)}/>'
            if head:
                yield f'<polygon points="{_points(head)}" fill="#{colour}"/>'
        if edge.bubble:
            x, y = map(number, bubble(edge.path))
            yield f'<circle cx="{x}" cy="{y}" r="2.5" fill="#FFFFFF" stroke="#{colour}" stroke-width="0.6"/>'
        if edge.label:
            yield self._words(edge.label, edge.label.align)

    def _words(self, item: Label | Node, align: str) -> str:
        style, box, rows = STYLES[item.style], item.box, lines(item.text)
        scale, parts, is_marked = style.size / glyphs.EM, [], False
        top = box.centre.y - len(rows) * LINE_HEIGHT * style.size / 2
        for index, row in enumerate(rows):
            width, shapes, outlines, marks = _line(row, is_marked)
            is_marked = next((each.begins for each in reversed(row) if isinstance(each, Mark)), is_marked)
            self.outlines |= dict.fromkeys(outlines)
            x = box.left + (box.width - width * scale) * {"left": 0, "center": 0.5, "right": 1}[align]
            y = top + (index * LINE_HEIGHT + _ASCENT) * style.size
            if shapes:
                shapes = "".join(self._mark(*each, scale) for each in marks) + shapes
                parts.append(
                    f'<g transform="matrix({scale:g} 0 0 {-scale:g} {number(x)} {number(y)})" '
                    f'fill="#{self._colours[style.text]}">{shapes}</g>'
                )
        return "".join(parts)

    def _mark(self, start: float, end: float, scale: float) -> str:
        style, x, width = STYLES["marked"], round(start - 40), round(end - start + 80)
        thickness = round(style.thickness / scale)
        parts = (-270, 1240, style.fill), (-270 - thickness // 2, thickness, style.stroke)
        return "".join(
            f'<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="#{self._colours[str(colour)]}"/>'
            for y, height, colour in parts
        )


@lru_cache(maxsize=4096)
def _line(row: Text, is_marked: bool) -> tuple[float, str, tuple[str, ...], tuple[tuple[float, float], ...]]:
    """Its width, its shapes, the outlines that they refer to, and the stretches that are highlighted."""
    x, shapes, outlines, edges = 0.0, [], dict[str, None](), [0.0] * is_marked
    for span in row:
        edges += [x] * isinstance(span, Mark)
        run = glyphs.set_span(span)
        for glyph in run.glyphs:
            shape, outline = _glyph(glyph, round(x + glyph.x), round(glyph.y))
            shapes.append(shape)
            outlines[outline] = None
        x += run.width
    return x, "".join(shapes), tuple(outlines), tuple(zip(edges[::2], [*edges[1::2], x], strict=False))


def _glyph(glyph: glyphs.Glyph, x: int, y: int) -> tuple[str, str]:
    face, character, _, _, scale, width = glyph
    if face == "bar":
        thickness = round(glyphs.BAR * scale)
        return (
            f'<rect x="{x}" y="{y - thickness // 2}" width="{round(width * scale)}" height="{thickness}"/>',
            "",
        )
    if face == "dot":
        return f'<circle cx="{x}" cy="{y}" r="{round(glyphs.DOT * scale)}"/>', ""
    outline, id = glyphs.outline(face, character), f"{face[0]}{ord(character):x}"
    if outline is None:
        # A rare character is left to the viewer's fonts, in the room that it has in the PDF.
        return (
            f'<text transform="matrix({scale:g} 0 0 {-scale:g} {x} {y})" font-family="serif" '
            f'font-size="{glyphs.EM}"{_MANNER.get(face, "")}>{escape(character)}</text>'
        ), ""
    if not outline:
        return "", ""
    place = f'x="{x}"' if (scale, y) == (1, 0) else f'transform="matrix({scale:g} 0 0 {scale:g} {x} {y})"'
    return f'<use xlink:href="#{id}" {place}/>', f'<path id="{id}" d="{outline}"/>'


def _points(points: Path) -> str:
    return " ".join(f"{number(x)},{number(y)}" for x, y in points)


def _path(path: Path) -> str:
    parts = (
        f"L{_points(each[3:])}" if is_straight(each) else f"C{_points(each[1:])}" for each in segments(path)
    )
    return f"M{_points(path[:1])}{''.join(parts)}"
