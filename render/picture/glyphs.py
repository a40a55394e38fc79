"""Sets rich text as glyphs, as `text.typ.j2` has Typst do it. Lengths are in thousandths of an em."""

import json
import re
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from render.picture.text import Break, Gap, Joint, Mark, Name, Raised, Span, Word, code_point, is_invisible

EM = 1000
BAR, DOT = 45, 65
"""The thickness of an overline, and the radius of a dot."""
_LIGATURES = {"ffi": "ﬃ", "ffl": "ﬄ", "ff": "ﬀ", "fi": "ﬁ", "fl": "ﬂ"}
_TO_MATH_ITALIC = 0x1D34B


class Glyph(NamedTuple):
    """`face` is a font's, or "bar" or "dot". y grows upward from the baseline."""

    face: str
    character: str
    x: float
    y: float
    scale: float
    width: float


class Run(NamedTuple):
    width: float
    glyphs: tuple[Glyph, ...] = ()

    def then(self, other: "Run", y: float = 0, scale: float = 1) -> "Run":
        moved = (
            each._replace(x=self.width + each.x * scale, y=y + each.y * scale, scale=each.scale * scale)
            for each in other.glyphs
        )
        return Run(self.width + other.width * scale, (*self.glyphs, *moved))


@cache
def _table(name: str) -> Any:
    return json.loads((Path(__file__).parents[1] / "fonts" / f"{name}.json").read_bytes())


@cache
def _rare(face: str) -> dict[str, int]:
    """The widths of the characters that Typst can set, and of which we keep no outline."""
    return {each: int(width) for width, characters in _table("rare")[face].items() for each in characters}


def outline(face: str, character: str) -> str | None:
    found = _table(face)["glyphs"].get(character)
    return None if found is None else str(found[2])


@lru_cache(maxsize=4096)
def lacks(character: str) -> bool:
    """Whether the bundled fonts cannot set it."""
    return is_invisible(character) or not (
        character in _table("regular")["glyphs"] or character in _rare("regular")
    )


def without_glyph(characters: Iterable[str]) -> frozenset[str]:
    return frozenset(filter(lacks, characters))


def _run(string: str, face: str) -> Run:
    known, kerning = _table(face)["glyphs"], _table(face)["kerning"]
    string = re.sub("ff[il]?|f[il]", lambda found: _LIGATURES[found[0]], string)
    glyphs, x = [], 0.0
    for before, character in zip(f"\0{string}", string, strict=False):
        x += kerning.get(before + character, 0)
        width = known[character][0] if character in known else _rare(face).get(character, EM / 2)
        glyphs.append(Glyph(face, character, x, 0, 1, width))
        x += width
    return Run(x, tuple(glyphs))


@lru_cache(maxsize=20_000)
def set_span(span: Span, also_lacks: Callable[[str], bool] = lacks) -> Run:
    """A character that the fonts lack, or of which `also_lacks` holds, is set as its code point."""

    def spelled(string: str) -> str:
        return "".join(code_point(each) if lacks(each) or also_lacks(each) else each for each in string)

    match span:
        case Gap() | Joint() | Mark():
            return Run(span.width * EM)
        case Break():
            return Run(0)
        case Raised(text):
            run = Run(0)
            for each in text:
                run = run.then(set_span(each, also_lacks), 330, 0.68)
            return run
        case Name():
            return _name(span, spelled(span.stem), spelled(span.lowered))
    return _run(spelled(span.text), "bold" if isinstance(span, Word) and span.bold else "regular")


def _name(name: Name, stem: str, lowered: str) -> Run:
    lean, run = 0 if re.fullmatch("[0-9]+", stem) else 80, Run(0)
    for index, part in enumerate(re.split("([α-ω])", stem)):
        is_greek = index % 2
        face = "math" if is_greek else "italic" if lean else "regular"
        run = run.then(_run(chr(ord(part) + _TO_MATH_ITALIC) if is_greek else part, face))
    heights = (_table(each.face)["glyphs"].get(each.character, (0, 700))[1] for each in run.glyphs)
    y = max(heights, default=0) + 130
    bar = [Glyph("bar", "", lean + 40, y, 1, run.width - 80)] * name.overline
    dot = [Glyph("dot", "", lean + run.width / 2, y + 130 * name.overline + 55, 1, 0)] * name.dot
    run = Run(run.width + lean * (0.5 if lowered else 1.3), (*run.glyphs, *bar, *dot))
    run = run.then(_run(lowered, "regular"), -175, 0.7)
    return run.then(_run("′" * name.primes, "math")) if name.primes else run
