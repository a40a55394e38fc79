"""Measures rich text, and wraps it."""

from collections.abc import Callable, Iterable

from render.picture import glyphs
from render.picture.geometry import Size
from render.picture.text import (
    LINE_HEIGHT,
    NEWLINE,
    SPACE,
    Break,
    Joint,
    Span,
    Text,
    is_space,
    lines,
    split,
)
from render.picture.theme import STYLES

_LEAST_FILL = 0.45
"""A line may end early for the sake of a better break, but it fills this share of its room."""


class Ruler:
    """A line is as wide as its spans together. `lacks` tells which characters to measure as code points."""

    def __init__(self, lacks: Callable[[str], bool] = glyphs.lacks) -> None:
        self._lacks = lacks

    def prepare(self, texts: Iterable[Text]) -> None:
        """Does nothing. Views of other packages call it."""

    def size(self, text: Text, style: str) -> Size:
        rows, em = lines(text), STYLES[style].size
        return Size(max(map(self._ems, rows)) * em, len(rows) * LINE_HEIGHT * em)

    def wrap(self, text: Text, style: str, width: float, balance: bool = False) -> Text:
        """Breaks lines at spaces. With `balance`, the lines are about equally long."""
        wrapped: list[Span] = []
        for line in lines(text):
            room = width / STYLES[style].size
            rows = self._fill(line, room)
            while (
                balance
                and len(rows) > 1
                and room > 1
                and len(tighter := self._fill(line, room - 1)) == len(rows)
            ):
                rows, room = tighter, room - 1
            wrapped += (*(span for row in rows for span in row), NEWLINE)
        return tuple(wrapped[:-1])

    def _fill(self, line: Text, room: float) -> list[Text]:
        """Each row but the first begins with its Break."""
        pairs = zip((SPACE, *filter(is_space, line)), split(line, is_space), strict=True)
        chunks = [(space, chunk) for space, chunk in pairs if chunk]
        widths = [self._ems((space, *chunk)) for space, chunk in chunks]
        rows: list[Text] = []
        start = 0
        while start < len(chunks):
            space, first = chunks[start]
            used, end = self._ems(first), start + 1
            # Where the row could end, each place with its cost.
            ends: list[tuple[int, int]] = []
            while end < len(chunks):
                following, is_full = chunks[end][0], used + widths[end] > room
                if is_full or used >= _LEAST_FILL * room:
                    ends.append((following.depth if isinstance(following, Joint) else 0, -end))
                if is_full:
                    end = -min(ends)[1]
                    break
                used, end = used + widths[end], end + 1
            rest = (span for space, chunk in chunks[start + 1 : end] for span in (space, *chunk))
            rows.append((*[Break(space)] * bool(rows), *first, *rest))
            start = end
        return rows

    def _ems(self, line: Text) -> float:
        return sum(glyphs.set_span(span, self._lacks).width for span in line) / glyphs.EM
