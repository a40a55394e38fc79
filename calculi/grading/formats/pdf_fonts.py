"""The width and the meaning of each glyph of a PDF's font. pypdf knows them, but does not tell."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from pypdf.generic import NullObject, StreamObject

_MOST_CODES = 0x10000
_HEX = r"<([0-9A-Fa-f\s]*)>"
_RANGE = re.compile(rf"{_HEX}\s*{_HEX}\s*(?:{_HEX}|\[([^][]*)\])")
_BITMAP = re.compile(r"/a([0-9]{1,3})")
_TEX_BULLET = 136
_NARROWEST_DIGIT, _NARROWEST_ONE, _MUCH_NARROWER = 0.38, 0.31, 0.8


def entry(dictionary: Any, key: str, default: Any = None) -> Any:
    """With references followed."""
    found = dictionary[key] if isinstance(dictionary, dict) and key in dictionary else None
    return default if found is None or isinstance(found, NullObject) else found


class Font:
    def __init__(self, font: Any) -> None:
        self.is_wide = entry(font, "/Subtype") == "/Type0"
        """Whether a code has two bytes."""
        if self.is_wide:
            inner = font["/DescendantFonts"][0].get_object()
            widths, usual = dict(_wide_widths(entry(inner, "/W", []))), entry(inner, "/DW", 1000)
        else:
            given = (each.get_object() for each in entry(font, "/Widths", ()))
            widths = dict(enumerate(given, entry(font, "/FirstChar", 0)))
            usual = 600 if "Courier" in entry(font, "/BaseFont", "") else 500
        self.has_widths = self.is_wide or bool(widths)
        """The standard fonts come without, and theirs are guessed."""
        unit = float(entry(font, "/FontMatrix", [0.001])[0])
        self._unknown = "", usual * unit
        self._glyphs = {
            code: (text.strip("\0"), widths.get(code, usual) * unit) for code, text in _texts(font).items()
        }
        self.small_digits = self._small_digits()
        """A font may have its own digits for subscripts, which stand on the line and count as plain ones."""

    def _small_digits(self) -> set[tuple[str, float]]:
        digits = {each for each in self._glyphs.values() if each[0].isdecimal() and each[1]}
        small = set()
        for text, width in digits:
            widest = max(other for twin, other in digits if twin == text or text != "1")
            if width < max(_NARROWEST_ONE if text == "1" else _NARROWEST_DIGIT, _MUCH_NARROWER * widest):
                small.add((text, width))
        return small

    def glyphs(self, shown: bytes) -> list[tuple[str, float]]:
        """Each with its text, which is empty if unknown, and its width in ems."""
        codes: Sequence[int] = shown
        if self.is_wide:
            codes = [high << 8 | low for high, low in zip(shown[::2], shown[1::2], strict=False)]
        return [self._glyphs.get(code, self._unknown) for code in codes]


class Fonts:
    """Those of one file, each read once."""

    def __init__(self) -> None:
        self._read: dict[int, tuple[Any, Font]] = {}

    def of(self, font: Any) -> Font:
        if id(font) not in self._read:
            self._read[id(font)] = font, Font(font)
        return self._read[id(font)][1]


def _wide_widths(given: Any) -> Iterator[tuple[int, float]]:
    items = (each.get_object() for each in given)
    for first in items:
        second = next(items)
        if isinstance(second, list):
            yield from enumerate((each.get_object() for each in second), first)
        else:
            width = next(items)
            yield from ((code, width) for code in range(first, min(second + 1, _MOST_CODES)))


def _texts(font: Any) -> dict[int, str]:
    table = entry(font, "/ToUnicode")
    if isinstance(table, StreamObject):
        return dict(_mapped(table.get_data().decode("latin-1")))
    kind, encoding = entry(font, "/Subtype"), entry(font, "/Encoding")
    if kind == "/Type3":
        return _of_bitmaps(list(entry(font, "/CharProcs", ())))
    is_named = entry(encoding, "/BaseEncoding", encoding) in ("/WinAnsiEncoding", "/MacRomanEncoding")
    if kind == "/Type1" or (kind == "/TrueType" and is_named):
        # pypdf reads these by their names, so a likely letter will do. TeX has its umlaut at 127.
        return {code: chr(code) for code in range(32, 256)} | dict.fromkeys(range(32), "?") | {127: "¨"}
    return {}


def _of_bitmaps(names: Sequence[str]) -> dict[int, str]:
    """pdfTeX names them by their codes. Those are ASCII in a font of letters, but not in one of signs."""
    codes = (int(found[1]) for found in map(_BITMAP.fullmatch, names) if found)
    texts = {code: "•" if code == _TEX_BULLET else chr(code) for code in codes}
    has_words = sum(map(str.isalpha, texts.values())) >= 5
    return texts if has_words or all(each.isalnum() or each in ".•" for each in texts.values()) else {}


def _mapped(table: str) -> Iterator[tuple[int, str]]:
    for section in re.findall(r"(?s)beginbfchar(.*?)endbfchar", table):
        for code, text in re.findall(rf"{_HEX}\s*{_HEX}", section):
            yield int(code, 16), _decoded(text)
    for section in re.findall(r"(?s)beginbfrange(.*?)endbfrange", table):
        for low, high, first, listed in _RANGE.findall(section):
            codes = range(int(low, 16), min(int(high, 16) + 1, _MOST_CODES))
            if listed:
                yield from zip(codes, map(_decoded, re.findall(_HEX, listed)), strict=False)
            elif text := _decoded(first):
                yield from ((code, text[:-1] + chr(ord(text[-1]) + n)) for n, code in enumerate(codes))


def _decoded(digits: str) -> str:
    return bytes.fromhex("".join(digits.split()).zfill(4)).decode("utf-16-be", "replace")
