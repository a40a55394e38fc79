"""Which glyphs and shapes on a PDF's page may mean something that its text lacks.

Harmless are glyphs side by side on a line, light grounds, bullets, the rules of a table, underlined words,
and straight lines away from all text. Distances are in ems of the text at hand, unless they are in points.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, islice, pairwise
from operator import attrgetter
from typing import NamedTuple

from calculi.grading.formats.colours import DARK, WHITE
from calculi.grading.formats.content import UNKNOWN_SIGN, quoted
from calculi.grading.formats.pdf_ink import Glyph, Ink, Point, Shape

_THIN, _BULLET, _SAME = 2.5, 7.0, 0.3
"""Points: the thickest rule, the largest bullet, and what counts as one place."""
_HIGHEST_BAR, _CAPITALS = 1.5, 0.7
_MOST_SHAPES, _MOST_FINDINGS = 3000, 3
_ACCENTS = frozenset("¨´`¸ˇ˘˚˝")
"""TeX sets them apart from their letter, as in a name. None of them means anything in logic."""
_BLANKS = frozenset(" \t\xa0\u200b\u2060\u2061\u2062\u2063\ufeff")
_MARKS = re.compile("[¯ˉ‾˙\u0300-\u036f\u20d0-\u20ff]")
_UNKNOWN = re.compile("^$|[\0-\x08\x0e-\x1f]")


class _Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[Point], margin: float = 0) -> "_Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom


class _Text:
    """The glyphs that show, by their baselines."""

    def __init__(self, ink: Ink) -> None:
        ignored = _ACCENTS | _BLANKS
        self.glyphs = sorted(
            (each for each in ink.glyphs if each.text not in ignored), key=attrgetter("base")
        )
        self._bases = [each.base for each in self.glyphs]
        self._largest = max((each.size for each in self.glyphs), default=0)
        self._slack = 0 if ink.is_measured else 5

    def touched(self, box: _Box, low: float, high: float, aside: float = -0.05) -> list[Glyph]:
        """Those that the box meets between `low` and `high` over their baseline, from left to right."""
        aside += self._slack
        start = bisect_left(self._bases, box.bottom - max(high, 0) * self._largest)
        end = bisect_right(self._bases, box.top - min(low, 0) * self._largest)
        return sorted(
            each
            for each in self.glyphs[start:end]
            if box.left < each.right + aside * each.size and box.right > each.left - aside * each.size
            if box.bottom < each.base + high * each.size and box.top > each.base + low * each.size
        )


def unread_marks(ink: Ink) -> list[str]:
    text = _Text(ink)
    findings = _of_shapes(ink, text), _odd_glyphs(text), _out_of_line(text)
    return [what for each in findings for what in islice(each, _MOST_FINDINGS)]


def _named(glyphs: Iterable[Glyph]) -> str:
    return quoted("".join(each.text or "?" for each in glyphs))


def _odd_glyphs(text: _Text) -> Iterator[str]:
    for sign in sorted({each.text for each in text.glyphs}):
        if _UNKNOWN.search(sign):
            yield UNKNOWN_SIGN
        elif _MARKS.search(sign):
            yield "a bar or stroke that is set apart from its letter"


def _out_of_line(text: _Text) -> Iterator[str]:
    rows: list[list[Glyph]] = []
    for glyph in text.glyphs:
        if rows and glyph.base - rows[-1][0].base < 0.06 * glyph.size:
            rows[-1].append(glyph)
        else:
            rows.append([glyph])
    for row, above in zip(rows, [*rows[1:], []], strict=False):
        yield from _overlapping(row)
        if above and above[0].base - row[0].base < 0.95 * max(each.size for each in row):
            yield from _raised(row, text)


def _overlapping(row: Sequence[Glyph]) -> Iterator[str]:
    for first, second in pairwise(sorted(row)):
        # Nearly all glyphs only touch. TeX makes ⊨ of two signs.
        is_close = first.right - second.left > _SAME or first.left == first.right
        if is_close and first.text + second.text != "|=":
            overlap = min(first.right, second.right) - second.left
            if overlap + _SAME >= 0.7 * min(first.right - first.left, second.right - second.left):
                yield f"signs on top of each other at {_named([first, second])}"


def _raised(row: Sequence[Glyph], text: _Text) -> Iterator[str]:
    """Glyphs next to those of this row, and less than a line higher."""
    top = max(each.base for each in row)
    for glyph in row:
        reach = _Box(glyph.left, top, glyph.right, glyph.base + 0.95 * glyph.size)
        if higher := [each for each in text.touched(reach, 0, 0.01, aside=0.4) if each.base > top]:
            yield f"raised or lowered text at {_named(sorted([glyph, higher[0]]))}"


def _of_shapes(ink: Ink, text: _Text) -> Iterator[str]:
    if len(ink.shapes) > _MOST_SHAPES:
        yield "a drawing"
        return
    rules: list[_Box] = []
    for shape in ink.shapes:
        box = _Box.around(point for piece in shape.pieces for point in piece)
        if shape.light > WHITE and not _covered(shape, box, text):
            continue
        if shape.is_filled and min(box.width, box.height) <= _THIN and not _is_bullet(box):
            rules.append(box)
        elif not _is_regular(shape, box):
            near = text.touched(box, 0, _HIGHEST_BAR)
            yield f"a stroke or drawing at {_named(near)}" if near else "a drawing"
        elif shape.is_filled or _is_bullet(box):
            yield from _of_area(shape, box, text)
        else:
            rules += (_Box.around(piece, shape.width / 2) for piece in shape.pieces)
    yield from _of_rules(rules, text)


def _covered(shape: Shape, box: _Box, text: _Text) -> list[Glyph]:
    """The glyphs that it is painted over."""
    return [each for each in text.touched(box, 0.1, 0.6) if each.order < shape.glyphs_before]


def _is_bullet(box: _Box) -> bool:
    return abs(box.width - box.height) < 2 * _SAME and box.width <= _BULLET


def _is_regular(shape: Shape, box: _Box) -> bool:
    """Whether it is made of level and upright lines, perhaps with round corners, or is a bullet."""
    lines = [_Box.around(piece) for piece in shape.pieces if len(piece) == 2]
    curves = len(shape.pieces) - len(lines)
    if any(min(each.width, each.height) > _SAME for each in lines):
        return False
    if not curves:
        return len(lines) <= 8
    return _is_bullet(box) or (curves <= 8 and 2 <= len(lines) <= 8 and box.width > 2 * _BULLET)


def _of_area(shape: Shape, box: _Box, text: _Text) -> Iterator[str]:
    if _is_bullet(box):
        if near := text.touched(box, -0.2, 1.1, aside=0.25):
            yield f"a dot at {_named(near)}"
    elif covered := _covered(shape, box, text):
        yield f"a shape that covers {_named(covered)}"
    elif near := text.touched(box, 0, _HIGHEST_BAR if box.height < _BULLET else _CAPITALS):
        if box.height < _CAPITALS * near[0].size:
            yield f"a line over or through {_named(near)}"
        elif shape.light < DARK:
            yield f"a dark ground under {_named(near)}"


def _of_rules(rules: Sequence[_Box], text: _Text) -> Iterator[str]:
    upright = [box for box in rules if box.width <= box.height]
    level = list(_joined(box for box in rules if box.width > box.height))
    for box in upright:
        if near := text.touched(box, 0.05, _CAPITALS, aside=-0.08):
            yield f"a line through {_named(near)}"
    for box in level:
        if near := text.touched(box, 0.05, _CAPITALS):
            yield f"a line over or through {_named(near)}"
        elif near := text.touched(box, -0.02, _HIGHEST_BAR):
            if not (_is_layout(box, near, level, upright) or _underlines(box, near, text)):
                yield f"a line over {_named(near)}"
        elif box.width < 2 * _BULLET and (near := text.touched(box, -0.02, _CAPITALS, aside=0.6)):
            yield f"a dash that is drawn beside {_named(near)}"


def _joined(rules: Iterable[_Box]) -> Iterator[_Box]:
    """The rule of a table comes cell by cell."""

    def level(box: _Box) -> int:
        return round(box.bottom + box.top)

    for _, row in groupby(sorted(rules, key=lambda box: (level(box), box.left)), level):
        whole, *others = row
        for box in others:
            if box.left > whole.right + _THIN:
                yield whole
                whole = box
            else:
                whole = whole._replace(right=max(whole.right, box.right))
        yield whole


def _is_layout(rule: _Box, below: Sequence[Glyph], level: Sequence[_Box], upright: Sequence[_Box]) -> bool:
    """A bar ends where its term does. A section's rule reaches further, and a table's has one like it."""
    margins = _margins(rule, below)
    if max(margins) > 3:
        return True
    has_twin = any(
        abs(each.left - rule.left) < _THIN and abs(each.right - rule.right) < _THIN and each is not rule
        for each in level
    )
    has_corner = any(
        abs(each.left - rule.left) < _THIN and each.bottom - _THIN < rule.top < each.top + _THIN
        for each in upright
    )
    return has_twin and rule.width > 4 * below[0].size and (has_corner or min(margins) > 0.3)


def _margins(rule: _Box, glyphs: Sequence[Glyph]) -> tuple[float, float]:
    """How far the rule reaches beyond them, on the left and on the right."""
    size = glyphs[0].size
    return (glyphs[0].left - rule.left) / size, (rule.right - max(each.right for each in glyphs)) / size


def _fits(rule: _Box, glyphs: Sequence[Glyph]) -> bool:
    return max(map(abs, _margins(rule, glyphs))) < 0.12


def _underlines(rule: _Box, below: Sequence[Glyph], text: _Text) -> bool:
    """Whether it lies just under whole words, and could not be a bar over the next line."""
    above = text.touched(rule, -0.25, 0, aside=0.1)
    is_words = sum(each.text.isalpha() for each in above) > 2
    return is_words and _fits(rule, above) and not _fits(rule, below)
