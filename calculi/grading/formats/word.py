"""The text of a Word file, with its equations."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from calculi.grading.formats.content import Content, quoted, table_row
from calculi.grading.formats.decorations import BAR, BAR_SIGNS, END, LOWERED, RAISED, plain, spelled
from calculi.grading.formats.word_styles import (
    DEFAULT,
    HIDDEN,
    SCRIPT,
    STRUCK,
    Styles,
    attribute,
    effects_of,
    is_on,
    parsed,
    read_styles,
    tag_of,
    unread_in_style,
    value_at,
)
from calculi.logic.errors import InputError

_LARGEST_XML = 10_000_000
_CONTAINERS = frozenset(
    (
        *("body", "tbl", "tc", "sdt", "sdtContent", "customXml", "smartTag", "hyperlink", "ins", "moveTo"),
        *("AlternateContent", "Choice", "txbxContent", "dir", "bdo", "oMath", "e", "sub", "sup", "box"),
        *("func", "fName"),
    )
)
_SILENT = frozenset(
    (
        *("del", "moveFrom", "Fallback", "proofErr", "lastRenderedPageBreak", "softHyphen", "tblGrid"),
        *("tblPrEx", "permStart", "permEnd"),
    )
)
_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_SYMBOL = {"D8": "¬", "D9": "∧", "DA": "∨", "AE": "→", "AB": "↔", "DE": "⇒", "DB": "⇔", "2D": "-", "5E": "⊥"}
"""The signs of logic in the font Symbol."""
_HARMLESS_FIELDS = frozenset(
    ("PAGE", "NUMPAGES", "DATE", "TIME", "AUTHOR", "TITLE", "HYPERLINK", "REF", "PAGEREF", "SEQ", "TOC")
)
_NAMES = {
    "footnoteReference": "a footnote",
    "endnoteReference": "an endnote",
    "commentReference": "a comment",
    "f": "a fraction",
    "acc": "an accent in an equation",
    "bar": "a line under a term",
    "borderBox": "a box or strike in an equation",
    "groupChr": "a sign above or below a term",
    "limUpp": "a sign above a term",
}
_SCRIPTS = {"sub": LOWERED, "sup": RAISED, "subscript": LOWERED, "superscript": RAISED}


def read_word(data: bytes) -> Content:
    archive = zipfile.ZipFile(io.BytesIO(data))
    main = _related(archive, "", "officeDocument") or "word/document.xml"
    styles = _related(archive, main, "styles")
    reader = _Reader(read_styles(_part(archive, styles)) if styles else {})
    (body,) = parsed(_part(archive, main)).findall("{*}body")
    return reader.content(body)


def _part(archive: zipfile.ZipFile, name: str) -> bytes:
    member = archive.getinfo(name)
    # For the other methods zipfile sets no bound on what one read unpacks.
    if member.file_size > _LARGEST_XML or member.compress_type > zipfile.ZIP_DEFLATED:
        raise InputError("this Word file is too large once it is unpacked")
    with archive.open(member) as file:
        return file.read(_LARGEST_XML)


def _related(archive: zipfile.ZipFile, source: str, kind: str) -> str | None:
    """The name of the part of that kind to which `source` refers."""
    folder, name = posixpath.split(source)
    index = posixpath.join(folder, "_rels", f"{name}.rels")
    for each in parsed(_part(archive, index)) if index in archive.namelist() else ():
        if each.get("Type", "").endswith(f"/{kind}"):
            return posixpath.normpath(posixpath.join("/", folder, each.get("Target", ""))).lstrip("/")
    return None


class _Reader:
    def __init__(self, styles: Styles) -> None:
        self._styles = styles
        self._unread, self._has_pictures = list(unread_in_style(styles, DEFAULT)), False
        self._counts: dict[tuple[str, str], int] = {}
        """The items so far of each list, since Word stores no numbers."""
        self._fields: list[str] = []

    def content(self, body: Element) -> Content:
        text, unread = spelled("\n".join(self._lines(body)))
        for field in self._fields:
            if (field.upper().split() or [""])[0] not in _HARMLESS_FIELDS:
                unread.append(f"the field {quoted(field)}")
        return Content(text, has_pictures=self._has_pictures, unread=(*self._unread, *unread))

    def _lines(self, parent: Element) -> Iterator[str]:
        for element in parent:
            tag = tag_of(element)
            if tag == "p":
                yield self._paragraph(element)
            elif tag == "tr":
                yield from self._row(element)
            elif tag in _CONTAINERS and tag != "oMath":
                yield from self._lines(element)
            elif text := self._text(element):
                yield text
            self._note_style(element, "tblPr", "tblStyle")

    def _row(self, row: Element) -> list[str]:
        if value_at(row, "trPr", "del") is not None:
            return []
        cells = [each for each in row if tag_of(each) in ("tc", "sdt", "customXml")]
        for properties in row.iterfind("{*}tc/{*}tcPr"):
            self._unread += effects_of(properties)
        return table_row(["\n".join(self._lines(cell)) for cell in cells])

    def _note_style(self, element: Element, *path: str) -> None:
        if name := value_at(element, *path):
            self._unread += unread_in_style(self._styles, name)

    def _paragraph(self, element: Element) -> str:
        text, properties = self._inside(element), element.find("{*}pPr")
        if properties is None or not text.strip():
            return text
        self._unread += effects_of(properties)
        self._note_style(properties, "pStyle")
        if (own := value_at(properties, "numPr", "numId")) and own != "0":
            key = own, value_at(properties, "numPr", "ilvl") or "0"
            self._counts[key] = self._counts.get(key, 0) + 1
            return f"{self._counts[key]}. {text}" if key[1] == "0" else f"  • {text}"
        return text

    def _inside(self, element: Element) -> str:
        return "".join(map(self._text, element))

    def _text(self, element: Element) -> str:
        tag = tag_of(element)
        if tag == "t":
            return plain(element.text or "")
        # In an equation, a tracked insertion lies within its run and holds the properties.
        if tag in ("r", "ins"):
            return self._run(element)
        if tag in _SIGNS:
            return _SIGNS[tag]
        if tag in _SILENT or tag.endswith(("Pr", "RangeStart", "RangeEnd")) or tag.startswith("bookmark"):
            return ""
        if tag in _CONTAINERS:
            return self._inside(element)
        if tag in ("fldChar", "instrText", "fldSimple"):
            return self._field(element)
        if tag in ("drawing", "pict", "object"):
            return self._drawing(element)
        if tag == "sym":
            is_symbol = attribute(element, "font") == "Symbol"
            return _SYMBOL.get(attribute(element, "char")[-2:].upper(), "\ufffd") if is_symbol else "\ufffd"
        return self._construct(element)

    def _run(self, run: Element) -> str:
        # In an equation a run has two kinds of properties, and only Word's own format text.
        properties = next((each for each in run.iterfind("{*}rPr") if "math" not in each.tag), None)
        if properties is None:
            return self._inside(run)
        effects, text = list(effects_of(properties)), self._inside(run)
        if STRUCK in effects or HIDDEN in effects:
            return ""
        if text.strip():
            self._note_style(properties, "rStyle")
            self._unread += (f"{effect} at {quoted(text)}" for effect in effects if effect != SCRIPT)
        sign = _SCRIPTS.get(value_at(properties, "vertAlign") or "")
        return sign + text + END if sign else text

    def _field(self, element: Element) -> str:
        if tag_of(element) == "fldSimple":
            self._fields.append(attribute(element, "instr"))
            return self._inside(element)
        if attribute(element, "fldCharType") == "begin" or not self._fields:
            self._fields.append("")
        self._fields[-1] += element.text or ""
        return ""

    def _drawing(self, element: Element) -> str:
        if len(element) == 1 and attribute(element[0], "hr") == "t":
            # A rule between paragraphs.
            return ""
        boxes = element.findall(".//{*}txbxContent")
        if not boxes:
            self._has_pictures = True
            return ""
        self._unread.append("a text box")
        return "\n".join(["", *self._lines(boxes[0]), ""])

    def _construct(self, element: Element) -> str:
        """A part of an equation, or something that we do not know."""
        tag = tag_of(element)
        for properties in element.iterfind("{*}*/{*}ctrlPr"):
            if any(
                tag_of(each) in ("del", "strike", "dstrike") and is_on(each) for each in properties.iter()
            ):
                self._unread.append("a struck-out part of an equation")
        children = [each for each in element if not each.tag.endswith("Pr")]
        parts = list(map(self._text, children))
        if tag == "d":
            given = (value_at(element, "dPr", name) for name in ("begChr", "sepChr", "endChr"))
            opening, between, closing = (
                y if x is None else plain(x) for x, y in zip(given, "(|)", strict=True)
            )
            return opening + between.join(parts) + closing
        if tag in ("sSub", "sSup", "sSubSup"):
            scripts = zip(children[1:], parts[1:], strict=True)
            return parts[0] + "".join(_SCRIPTS[tag_of(child)] + part + END for child, part in scripts)
        if tag in ("eqArr", "oMathPara"):
            return "\n".join(parts)
        if _is_bar(element):
            if tag == "bar" and value_at(element, "barPr", "pos") is None:
                self._unread.append("a line that may stand above or below a term")
            return BAR + "".join(parts) + END
        self._unread.append(_NAMES.get(tag, f"the element <{tag}>"))
        return " ".join(parts)


def _is_bar(element: Element) -> bool:
    tag = tag_of(element)
    if tag == "acc":
        return value_at(element, "accPr", "chr") in BAR_SIGNS
    if tag == "borderBox":
        given = {tag_of(each) for each in element.iterfind("{*}borderBoxPr/*") if is_on(each)}
        return given - {"ctrlPr"} == {"hideBot", "hideLeft", "hideRight"}
    return tag == "bar" and value_at(element, "barPr", "pos") != "bot"
