"""An equation in MathML, as text with the signs of `decorations`."""

import re
from xml.etree.ElementTree import Element

from calculi.grading.formats.decorations import BAR, BAR_SIGNS, END, LOWERED, RAISED, plain

_IN_A_ROW = frozenset(("math", "mrow", "mstyle", "mi", "mn", "mo", "mtext", "ms", "mtd"))
_SCRIPTS = {"msub": [LOWERED], "msup": [RAISED], "msubsup": [LOWERED, RAISED]}
_DEEPEST = 100


def text_of(element: Element, unread: list[str], depth: int = 0) -> str:
    """Adds to `unread` what it cannot put into text."""
    tag = element.tag
    if tag in ("annotation", "annotation-xml"):
        return ""
    if depth > _DEEPEST:
        unread.append("an equation that is nested too deeply")
        return ""
    parts = [text_of(child, unread, depth + 1) for child in element]
    if tag in _SCRIPTS and len(parts) == len(_SCRIPTS[tag]) + 1:
        return parts[0] + "".join(sign + x + END for sign, x in zip(_SCRIPTS[tag], parts[1:], strict=True))
    if tag == "mover" and len(parts) == 2 and parts[1].strip() in {*BAR_SIGNS, "_"}:
        return BAR + parts[0] + END
    if tag == "menclose" and element.get("notation", "").strip() == "top":
        return BAR + "".join(parts) + END
    if tag == "mfenced" and len(separator := element.get("separators", ",").strip()) < 2:
        return (
            plain(element.get("open", "(")) + plain(separator).join(parts) + plain(element.get("close", ")"))
        )
    if tag == "mspace":
        if "-" in element.get("width", "") or "mathbackground" in element.attrib:
            unread.append("signs that are set on top of each other")
        return "\n" if element.get("linebreak") == "newline" else " "
    if tag in ("mtable", "mtr"):
        if {element.get("rowlines", "none"), element.get("frame", "none")} != {"none"}:
            unread.append("lines in an equation")
        return ("\n" if tag == "mtable" else " ").join(parts)
    if tag not in _IN_A_ROW and tag != "semantics":
        unread.append(f"an equation with <{tag[:20]}>")
    tails = (part + _own(child.tail) for part, child in zip(parts, element, strict=True))
    text = _own(element.text) + "".join(tails)
    # A word is set apart from its neighbours, though the source has no blank.
    return f" {text} " if tag in ("mi", "mo", "mtext") and re.fullmatch(r"[^\W\d_]{3,}", text) else text


def _own(text: str | None) -> str:
    return re.sub("[\u2061-\u2063]", "", plain(text or "").strip(" \t\n")).replace("\xa0", " ")
