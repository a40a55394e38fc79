"""What the properties and styles of a Word file do to its text."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring

from calculi.grading.formats.colours import hides_as_ground, hides_as_ink

STRUCK, HIDDEN, SCRIPT = "struck-out text", "hidden text", "a subscript or superscript"
DEFAULT = ""
"""The name under which `Styles` has what holds for all text."""

_OFF = ("0", "false", "off", "none", "nil", "baseline")
_HARMLESS = frozenset(
    (
        *(
            "rStyle",
            "b",
            "bCs",
            "i",
            "iCs",
            "u",
            "caps",
            "smallCaps",
            "szCs",
            "lang",
            "noProof",
            "kern",
            "cs",
        ),
        *("rtl", "w", "webHidden", "snapToGrid", "oMath", "outline", "shadow", "emboss", "imprint", "ins"),
        *("moveTo", "rPrChange", "ligatures", "numForm", "numSpacing", "cntxtAlts", "stylisticSets"),
        *("textOutline", "textFill"),
    )
)
_NAMES = {
    "strike": STRUCK,
    "dstrike": STRUCK,
    "del": STRUCK,
    "vanish": HIDDEN,
    "vertAlign": SCRIPT,
    "position": "raised or lowered text",
    "bdr": "a border around text",
    "em": "marks above text",
}
_SIGN_FONT = re.compile(r"(?i)symbol$|.*dings|mt extra|.*overline")


class Style(NamedTuple):
    based_on: str
    effects: tuple[str, ...]


Styles = dict[str, Style]


def tag_of(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def attribute(element: Element, name: str = "val") -> str:
    return next((value for key, value in element.items() if key.rpartition("}")[2] == name), "")


def value_at(element: Element, *path: str) -> str | None:
    """None if there is no such element below it."""
    found = element.find("/".join("{*}" + step for step in path))
    return None if found is None else attribute(found)


def is_on(element: Element) -> bool:
    return attribute(element) not in _OFF


def parsed(data: bytes) -> Element:
    # Word writes no document type, and one could define entities without end.
    if b"<!DOCTYPE" in data.replace(b"\0", b""):
        raise ValueError("a document type")
    return fromstring(data)


def effects_of(properties: Element) -> Iterator[str]:
    """All that is not harmless in the properties of a run, a paragraph or a cell."""
    if tag_of(properties) == "rPr":
        yield from filter(None, map(_on_a_run, properties))
        return
    for each in properties:
        tag = tag_of(each)
        if tag in ("pBdr", "tcBorders"):
            sides = {tag_of(side) for side in each if is_on(side)}
            if sides & {"tl2br", "tr2bl"} or ("top" in sides and "bottom" not in sides):
                yield "a border above or through text"
        elif tag == "framePr":
            yield "a frame"
        elif tag == "shd" and hides_as_ground(attribute(each, "fill")):
            yield "text on a dark ground"


def _on_a_run(element: Element) -> str:
    tag, value = tag_of(element), attribute(element)
    if tag == "rFonts":
        is_signs = any(_SIGN_FONT.match(attribute(element, name)) for name in ("ascii", "hAnsi"))
        return "a font of symbols" if is_signs else ""
    if tag in _HARMLESS or value in _OFF:
        return ""
    if tag == "color":
        return "white text" if hides_as_ink(value) else ""
    if tag in ("shd", "highlight"):
        return "text on a dark ground" if hides_as_ground(attribute(element, "fill") or value) else ""
    if tag == "sz":
        return "tiny text" if re.fullmatch("[1-7]", value) else ""
    if tag == "spacing":
        # In twentieths of a point.
        return "signs that are set on top of each other" if re.match(r"-(?:[3-9]\d|\d{3})", value) else ""
    return _NAMES.get(tag, f"the format <{tag}>")


@lru_cache(maxsize=4)
def read_styles(data: bytes) -> Styles:
    """The styles are most of a file, and the same for all who began with one template."""
    styles, everywhere = Styles(), list[str]()
    for element in parsed(data):
        tag = tag_of(element)
        if tag == "docDefaults":
            everywhere += _within(element, ("rPr", "pPr"))
        elif tag == "style":
            is_table = attribute(element, "type") == "table"
            effects = tuple(_within(element, ("rPr",) if is_table else ("rPr", "pPr")))
            if is_table:
                # Such a style sets the heading of a table in white on a colour.
                effects = tuple(each for each in effects if each != "white text")
            styles[attribute(element, "styleId")] = Style(value_at(element, "basedOn") or "", effects)
            if attribute(element, "default") in ("1", "true", "on"):
                everywhere += effects
    return styles | {DEFAULT: Style("", tuple(everywhere))}


def _within(style: Element, tags: tuple[str, ...]) -> Iterator[str]:
    for each in style.iter():
        if each.tag.endswith(tags):
            yield from effects_of(each)


def unread_in_style(styles: Styles, name: str) -> Iterator[str]:
    """Styles switch each other on and off, so what they do is not read but named."""
    seen = set[str]()
    while name in styles and name not in seen:
        seen.add(name)
        yield from (f"a style with {effect}" for effect in styles[name].effects)
        name = styles[name].based_on
