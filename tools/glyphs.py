"""Writes render/fonts/*.json: widths, kerning and outlines of the fonts that Typst sets figures in.

It needs `pip install fonttools uharfbuzz` and Debian's fonts-lmodern and fonts-cmu. The regular face of
New Computer Modern is under the GPL, so only its metrics are taken; the outlines come from its relatives.
"""

import io
import json
import re
from pathlib import Path

import typst
import uharfbuzz
from fontTools.pens.basePen import BasePen
from fontTools.pens.boundsPen import BoundsPen
from fontTools.pens.transformPen import TransformPen
from fontTools.ttLib import TTFont

FOLDER = Path(__file__).parents[1] / "render" / "fonts"
LATIN_MODERN = "/usr/share/texmf/fonts/opentype/public/lm/lmroman10-regular.otf"
CM_UNICODE = "/usr/share/fonts/truetype/cmu/cmunrm.ttf"
FACES = {
    "regular": ["NewCM10-Regular", "NewCMMath-Regular", "LibertinusSerif-Regular", "DejaVuSansMono"],
    "italic": ["NewCM10-Italic", "NewCMMath-Regular", "LibertinusSerif-Italic", "DejaVuSansMono-Oblique"],
    "bold": ["NewCM10-Bold", "NewCMMath-Bold", "LibertinusSerif-Bold", "DejaVuSansMono-Bold"],
    "math": ["NewCMMath-Regular"],
}
RANGES = (0x20, 0x7E), (0xA0, 0x17F), (0x218, 0x21B), (0x386, 0x3CE), (0x400, 0x45F), (0x490, 0x491)
SIGNS = "‐–—‘’‚“”„†•…′″←↑→↓↔↦⇒⇐⇔⇝∀∃∅∈∉−∖∗∘∙∞∣∥‖∧∨∩∪∴∼≈≠≡≤≥⊂⊆⊕⊢⊤⊥⊨⊻⊼⊽⊙⋮⋯□✓⟨⟩€№ϑϕϵﬀﬁﬂﬃﬄ"
COMMON = [chr(code) for first, last in RANGES for code in range(first, last + 1)] + list(SIGNS)
MATH = [*map(chr, range(0x1D6FC, 0x1D715)), "′"]


class RelativePen(BasePen):
    """An SVG path in whole font units."""

    def __init__(self, glyphs):
        super().__init__(glyphs)
        self.path, self._at = "", (0, 0)

    def _add(self, command, *points):
        points = [(round(x), round(y)) for x, y in points]
        self.path += command + " ".join(f"{x - self._at[0]} {y - self._at[1]}" for x, y in points).replace(
            " -", "-"
        )
        self._at = points[-1]

    def _moveTo(self, point):
        self._add("m", point)
        self._start = self._at

    def _lineTo(self, point):
        self._add("l", point)

    def _curveToOne(self, *points):
        self._add("c", *points)

    def _qCurveToOne(self, *points):
        self._add("q", *points)

    def _closePath(self):
        self.path, self._at = self.path + "z", self._start


class Font:
    def __init__(self, data):
        self.data, font = data, TTFont(io.BytesIO(data), lazy=True)
        self.name, self.map, self.glyphs = (
            font["name"].getDebugName(6),
            font.getBestCmap(),
            font.getGlyphSet(),
        )
        self.unit = 1000 / font["head"].unitsPerEm

    def __contains__(self, character):
        return ord(character) in self.map

    def width(self, character):
        return round(self.glyphs[self.map[ord(character)]].width * self.unit)

    def draw(self, character, pen, stretch=1.0):
        scaled = TransformPen(pen, (self.unit * stretch, 0, 0, self.unit, 0, 0))
        self.glyphs[self.map[ord(character)]].draw(scaled)
        return pen


def bundled():
    """The fonts lie whole in Typst's library."""
    data = next(Path(typst.__file__).parent.glob("*.so")).read_bytes()
    for found in re.finditer(rb"OTTO\x00[\x08-\x20]\x00\x80|\x00\x01\x00\x00\x00[\x10-\x20]\x01\x00", data):
        try:
            yield Font(data[found.start() : found.start() + 4_000_000])
        except Exception:
            continue


def kerning(font, characters):
    shaper = uharfbuzz.Font(uharfbuzz.Face(font.data))
    for pair in (a + b for a in characters for b in characters if a in font and b in font):
        buffer = uharfbuzz.Buffer()
        buffer.add_str(pair)
        buffer.guess_segment_properties()
        uharfbuzz.shape(shaper, buffer, {"liga": False})
        shift = sum(each.x_advance for each in buffer.glyph_positions) - sum(map(font.width, pair))
        if shift and len(buffer.glyph_positions) == 2:
            yield pair, shift


def main():
    fonts = {font.name: font for font in bundled()}
    relatives = [
        Font(Path(LATIN_MODERN).read_bytes()),
        fonts["NewCMMath-Regular"],
        Font(Path(CM_UNICODE).read_bytes()),
    ]
    rare = {}
    for face, names in FACES.items():
        chain, glyphs = [fonts[name] for name in names], {}
        for character in MATH if face == "math" else COMMON:
            font = next((each for each in chain if character in each), None)
            if font is None:
                continue
            width, source = font.width(character), font
            if font.name == "NewCM10-Regular":
                having = [each for each in relatives if character in each]
                source = min(having, key=lambda each: abs(each.width(character) - width) // 5, default=None)
            if source and width:
                bounds = font.draw(character, BoundsPen(font.glyphs)).bounds or (0, 0, 0, 0)
                stretch = width / (source.width(character) or width)
                outline = source.draw(character, RelativePen(source.glyphs), stretch).path
                glyphs[character] = [width, round(bounds[3]), outline]
        table = {"glyphs": glyphs, "kerning": dict(kerning(chain[0], glyphs))}
        save(face, table)
        widths = {chr(code): font.width(chr(code)) for font in reversed(chain) for code in font.map}
        rare[face] = {}
        for character, width in sorted(widths.items()) if face != "math" else ():
            rare[face][width] = rare[face].get(width, "") + character * (character not in glyphs)
    save("rare", rare)


def save(name, table):
    text = json.dumps(table, ensure_ascii=False, separators=(",", ":"))
    (FOLDER / f"{name}.json").write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
