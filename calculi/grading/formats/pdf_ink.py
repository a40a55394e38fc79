"""Follows the operators of a PDF's page, and finds where each glyph and each shape lands."""

import math
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pypdf.generic import ContentStream

from calculi.grading.formats.colours import WHITE, lightness
from calculi.grading.formats.pdf_fonts import Font, Fonts, entry

Matrix = tuple[float, ...]
Point = tuple[float, float]

_IDENTITY = 1.0, 0.0, 0.0, 1.0, 0.0, 0.0
_MOST_FORMS, _DEEPEST = 1000, 10
_FAINT = 0.15
_PAINTS = {
    **dict.fromkeys((b"f", b"F", b"f*"), (True, False)),
    **dict.fromkeys((b"B", b"B*", b"b", b"b*"), (True, True)),
    **dict.fromkeys((b"S", b"s"), (False, True)),
    b"n": (False, False),
}
"""Whether each fills the path, and whether it strokes it."""
_SPACING = {b"Tc": "letter_gap", b"Tw": "word_gap", b"Tz": "stretch", b"TL": "leading", b"Ts": "rise"}
_HARMLESS = frozenset(b"ET W W* J j M d i ri BMC EMC MP DP BX EX".split())


class Glyph(NamedTuple):
    left: float
    right: float
    base: float
    size: float
    text: str
    """Empty if its font does not say."""
    order: int


class Shape(NamedTuple):
    pieces: list[list[Point]]
    """Two points for a straight line, more for a curve."""
    is_filled: bool
    """Otherwise it is stroked."""
    width: float
    light: float
    glyphs_before: int


@dataclass
class Ink:
    glyphs: list[Glyph] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    has_pictures: bool = False
    is_measured: bool = True
    """Otherwise the places of some glyphs are guessed."""
    unread: dict[str, None] = field(default_factory=dict)


@dataclass
class _State:
    matrix: Matrix = _IDENTITY
    fill: float = 0
    stroke: float = 0
    """The lightness of the two colours."""
    is_plain_space: bool = True
    opacity: float = 1
    width: float = 1
    font: Font | None = None
    size: float = 1
    mode: int = 0
    letter_gap: float = 0
    word_gap: float = 0
    stretch: float = 100
    leading: float = 0
    rise: float = 0


def ink_of(stream: ContentStream, resources: Any, fonts: Fonts) -> Ink:
    painter = _Painter(fonts)
    try:
        painter.run(stream, resources)
    except (ArithmeticError, AttributeError, LookupError, RuntimeError, TypeError, ValueError):
        # The text may still give a provisional score.
        painter.ink.unread["drawing commands that we cannot follow"] = None
    return painter.ink


def _times(first: Sequence[float], second: Matrix) -> Matrix:
    (a, b, c, d, x, y), (e, f, g, h, u, v) = first, second
    return a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h, x * e + y * g + u, x * f + y * h + v


def _lightness(values: Sequence[Any]) -> float:
    """A pattern counts as black."""
    if not all(isinstance(each, int | float) for each in values):
        return 0
    if len(values) == 4:
        return lightness(*((1 - each) * (1 - values[3]) for each in values[:3]))
    return lightness(*values) if len(values) == 3 else float(values[0])


class _Painter:
    def __init__(self, fonts: Fonts) -> None:
        self.ink, self._fonts = Ink(), fonts
        self._state, self._saved = _State(), list[_State]()
        self._line: Matrix = _IDENTITY
        self._advance = 0.0
        """From the start of the line."""
        self._path: list[list[list[Point]]] = []
        self._start = self._point = 0.0, 0.0
        self._resources: list[Any] = []
        self._forms, self._pdf = 0, None
        groups: dict[bytes, Callable[[bytes, list[Any]], None]] = {
            b"q Q cm w gs": self._set_state,
            b"g G rg RG k K sc SC scn SCN cs CS": self._set_colour,
            b"Tf Tr Tc Tw Tz TL Ts": self._set_type,
            b"BT Tm Td TD T*": self._move,
            b"Tj TJ ' \"": self._show,
            b"m l c v y h re": self._extend_path,
            b" ".join(_PAINTS): self._paint,
            b"Do": self._place,
            b"BDC": self._mark,
        }
        self._handlers = {name: handler for names, handler in groups.items() for name in names.split()}

    def run(self, stream: ContentStream, resources: Any) -> None:
        self._pdf = stream.pdf
        self._resources.append(resources)
        for operands, operator in stream.operations:
            if handler := self._handlers.get(operator):
                handler(operator, operands)
            elif operator not in _HARMLESS:
                # An image or a shading.
                self.ink.has_pictures = True
        self._resources.pop()

    def _resource(self, kind: str, name: str) -> Any:
        return entry(entry(self._resources[-1], kind), name)

    def _set_state(self, operator: bytes, operands: list[Any]) -> None:
        if operator == b"q":
            self._saved.append(copy(self._state))
        elif operator == b"Q":
            self._state = self._saved.pop() if self._saved else self._state
        elif operator == b"cm":
            self._state.matrix = _times(operands, self._state.matrix)
        elif operator == b"w":
            self._state.width = operands[0]
        else:
            given = self._resource("/ExtGState", operands[0])
            self._state.opacity = entry(given, "/ca", self._state.opacity)
            self._state.width = entry(given, "/LW", self._state.width)

    def _set_colour(self, operator: bytes, operands: list[Any]) -> None:
        state, light = self._state, 0.0
        if operator in (b"cs", b"CS"):
            space = self._resource("/ColorSpace", operands[0])
            # In other spaces a number is an amount of ink or a place in a table.
            state.is_plain_space = not isinstance(space, list) or space[0].startswith(("/ICC", "/Cal"))
        elif state.is_plain_space or not operator.lower().startswith(b"sc"):
            light = _lightness(operands)
        if operator.islower():
            state.fill = light
        else:
            state.stroke = light

    def _set_type(self, operator: bytes, operands: list[Any]) -> None:
        if operator == b"Tf":
            font = self._resource("/Font", operands[0])
            self._state.font, self._state.size = font and self._fonts.of(font), float(operands[1])
        elif operator == b"Tr":
            self._state.mode = operands[0]
        else:
            setattr(self._state, _SPACING[operator], float(operands[0]))

    def _move(self, operator: bytes, operands: list[Any]) -> None:
        self._advance = 0
        if operator in (b"BT", b"Tm"):
            self._line = tuple(map(float, operands)) or _IDENTITY
            return
        x, y = operands or (0, -self._state.leading)
        if operator == b"TD":
            self._state.leading = -y
        self._line = _times((1, 0, 0, 1, x, y), self._line)

    def _show(self, operator: bytes, operands: list[Any]) -> None:
        state = self._state
        if operator == b'"':
            state.word_gap, state.letter_gap = operands[:2]
        if operator in (b"'", b'"'):
            self._move(b"T*", [])
        a, b, c, d, x, y = _times(self._line, state.matrix)
        if state.font is None or a * state.size <= 0 or abs(b) > abs(a) / 100:
            self.ink.unread["text that is turned" if state.font else "text without a font"] = None
            return
        place = x + c * state.rise, y + d * state.rise
        size, count = abs(d * state.size), len(self.ink.glyphs)
        for item in operands[0] if operator == b"TJ" else operands[-1:]:
            if isinstance(item, int | float):
                self._advance -= item * state.size / 1000
            else:
                self._set_glyphs(state.font, item.original_bytes, place, a * state.stretch / 100, size)
        is_unseen = state.mode % 4 == 3 or state.fill > WHITE or state.opacity < _FAINT or size < 3
        if is_unseen and not all(each.text.isspace() for each in self.ink.glyphs[count:]):
            self.ink.unread["text that is white, tiny or invisible"] = None

    def _set_glyphs(self, font: Font, shown: bytes, place: Point, scale: float, size: float) -> None:
        state, (x, y), glyphs, own = self._state, place, self.ink.glyphs, font.glyphs(shown)
        if not font.small_digits.isdisjoint(own):
            self.ink.unread["a subscript or superscript"] = None
        self.ink.is_measured &= font.has_widths
        for index, (text, width) in enumerate(own):
            left = x + scale * self._advance
            glyphs.append(Glyph(left, left + scale * width * state.size, y, size, text, len(glyphs)))
            self._advance += width * state.size + state.letter_gap
            if state.word_gap and not font.is_wide and shown[index] == ord(" "):
                self._advance += state.word_gap

    def _extend_path(self, operator: bytes, operands: list[Any]) -> None:
        if operator == b"re":
            x, y, width, height = operands
            self._extend_path(b"m", [x, y])
            for corner in [x + width, y], [x + width, y + height], [x, y + height], [x, y]:
                self._extend_path(b"l", corner)
            return
        a, b, c, d, e, f = self._state.matrix
        pairs = zip(operands[::2], operands[1::2], strict=True)
        points = [(a * x + c * y + e, b * x + d * y + f) for x, y in pairs] or [self._start]
        if operator == b"m" or not self._path:
            self._path.append([])
            self._start = points[-1]
        elif operator != b"h" or self._point != self._start:
            self._path[-1].append([self._point, *points])
        self._point = points[-1]

    def _paint(self, operator: bytes, _: list[Any]) -> None:
        state, (fills, strokes) = self._state, _PAINTS[operator]
        if operator in (b"s", b"b", b"b*"):
            self._extend_path(b"h", [])
        width, before = state.width * math.hypot(*state.matrix[:2]), len(self.ink.glyphs)
        for pieces in filter(None, self._path):
            if fills and state.opacity:
                light = 1 - (1 - state.fill) * state.opacity
                self.ink.shapes.append(Shape(pieces, True, 0, light, before))
            if strokes:
                self.ink.shapes.append(Shape(pieces, False, width, state.stroke, before))
        self._path = []

    def _place(self, _: bytes, operands: list[Any]) -> None:
        form = self._resource("/XObject", operands[0])
        self._forms += 1
        if entry(form, "/Subtype") != "/Form" or self._forms > _MOST_FORMS or len(self._resources) > _DEEPEST:
            self.ink.has_pictures = True
            return
        outer = self._state, self._saved
        self._state, self._saved = copy(self._state), []
        self._state.matrix = _times(entry(form, "/Matrix", _IDENTITY), self._state.matrix)
        self.run(ContentStream(form, self._pdf, "bytes"), entry(form, "/Resources", self._resources[-1]))
        self._state, self._saved = outer

    def _mark(self, _: bytes, operands: list[Any]) -> None:
        if operands[0] == "/OC":
            self.ink.unread["a layer that may be hidden"] = None
