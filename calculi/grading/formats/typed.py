"""Text that was typed into a web form, as the lines that its writer saw."""

import re
from html.parser import HTMLParser
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from calculi.grading.formats import css, mathml
from calculi.grading.formats.colours import hides_as_ink
from calculi.grading.formats.content import Content, table_row
from calculi.grading.formats.css import UNSEEN
from calculi.grading.formats.decorations import BAR, END, LOWERED, RAISED, plain, spelled

_BLOCKS = frozenset(
    (
        *("p", "div", "li", "ul", "ol", "dl", "dt", "dd", "pre", "table", "tr", "blockquote", "section"),
        *("article", "header", "footer", "caption", "figure", "figcaption", "hr", "address", "details"),
        *("summary", "main", "nav", "center", "h1", "h2", "h3", "h4", "h5", "h6"),
    )
)
_GRID = frozenset(("table", "thead", "tbody", "tfoot", "tr", "colgroup", "col", "html", "body"))
_HARMLESS = frozenset(
    (
        *(
            "head",
            "meta",
            "link",
            "base",
            "td",
            "th",
            "br",
            "wbr",
            "span",
            "a",
            "b",
            "strong",
            "i",
            "em",
            "u",
        ),
        *("ins", "code", "tt", "kbd", "samp", "var", "font", "small", "big", "mark", "abbr", "cite", "dfn"),
        *("label", "nobr", "time", "o:p", "img", "math"),
    )
)
_PICTURES = frozenset(("img", "svg", "canvas", "object", "embed", "iframe", "video", "audio"))
_EMPTY = frozenset(("br", "hr", "img", "meta", "link", "base", "input", "col", "wbr", "embed"))
_KEPT, _TYPESET = "kept", "typeset"
_EFFECTS = {"pre": _KEPT, "sub": LOWERED, "sup": RAISED, "mjx-container": _TYPESET} | dict.fromkeys(
    ("title", "style", "script", "s", "del", "strike", "template"), UNSEEN
)
_DECORATIONS = BAR, LOWERED, RAISED
_DEEPEST = 200


class _Open(NamedTuple):
    tag: str
    effects: tuple[str, ...]
    """What it does to its text."""
    equations: int
    """How many had been read when it began."""
    node: Element | None
    """Within MathML."""


def read_page(page: str, drops_heading: bool = False) -> Content:
    """Each block ends a line and each cell a column. What is struck out is left out."""
    reader = _Reader(drops_heading)
    reader.feed(page)
    reader.close()
    return reader.content()


class _Reader(HTMLParser):
    def __init__(self, drops_heading: bool) -> None:
        super().__init__()
        self._drops_heading = drops_heading
        self._lines, self._line = list[str](), list[str]()
        self._open: list[_Open] = []
        self._counts: list[int | None] = []
        self._cells: list[str] | None = None
        self._lead = ""
        self._has_pictures, self._unread, self._equations = False, list[str](), 0
        self._sheet, self._links_a_sheet = list[str](), False
        self._layouts = {tag: {css.GRID} for tag in ("html", "body", "tbody")}
        """Of each tag, .class and #id. A browser adds these three by itself."""

    def content(self) -> Content:
        self._close_from(0)
        self._end_row()
        text, unread = spelled("\n".join(self._lines).strip("\n"))
        sheet = "".join(self._sheet)
        unread += css.unread_in_sheet(sheet, self._layouts)
        unread += css.unread_classes(self._layouts, sheet, self._links_a_sheet)
        return Content(text, has_pictures=self._has_pictures, unread=(*self._unread, *unread))

    def _is(self, effect: str) -> bool:
        return any(effect in each.effects for each in self._open)

    def _node(self) -> Element | None:
        return self._open[-1].node if self._open else None

    def _end_line(self, even_if_empty: bool = False) -> None:
        line, self._line = "".join(self._line).replace("\xa0", " ").rstrip(), []
        if self._cells:
            if line:
                self._cells[-1] += f"\n{line}"
        elif line:
            self._lines.append(self._lead + line)
            self._lead = ""
        elif even_if_empty:
            self._lines.append("")

    def _end_row(self) -> None:
        self._end_line()
        self._lines += table_row(self._cells or [])
        self._cells = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        if tag.rpartition(":")[2] == "math" or (self._node() is not None and tag not in _BLOCKS):
            self._start_in_equation(tag, given)
            return
        self._close_from(self._implied_end(tag))
        self._lay_out(tag, given)
        effects = self._effects(tag, given)
        if tag not in _EMPTY and self._has_room():
            self._line += (each for each in effects if each in _DECORATIONS)
            self._open.append(_Open(tag, effects, self._equations, None))

    def _has_room(self) -> bool:
        if len(self._open) >= _DEEPEST:
            self._unread.append("elements that are nested too deeply")
        return len(self._open) < _DEEPEST

    def _implied_end(self, tag: str) -> int:
        """The place of the element that this tag ends without an end tag."""
        ended = {"li": ("li",), "td": ("td", "th"), "th": ("td", "th"), "tr": ("tr", "td", "th")}.get(tag, ())
        found = len(self._open)
        for place in reversed(range(len(self._open)) if ended or tag in _BLOCKS else ()):
            own = self._open[place].tag
            if own in ("p", "math", *ended):
                found = place
            elif own in ("table", "ol", "ul", "td", "th"):
                break
        return found

    def _start_in_equation(self, tag: str, given: dict[str, str]) -> None:
        parent, name = self._node(), tag.rpartition(":")[2]
        effects, unread = css.effects_of(given.get("style", ""), css.INLINE)
        if effects or unread or hides_as_ink(given.get("mathcolor", "")):
            self._unread.append("a style in an equation")
        if not self._is(_TYPESET):
            self._note_names(name, given, css.INLINE)
        if self._has_room():
            node = Element(name, given) if parent is None else SubElement(parent, name, given)
            self._open.append(_Open(tag, (), self._equations, node))

    def _lay_out(self, tag: str, given: dict[str, str]) -> None:
        if tag in ("td", "th"):
            self._end_line()
            self._cells = self._cells or []
            self._cells.append("")
        elif tag == "tr":
            self._end_row()
        elif tag in _BLOCKS or tag == "br":
            self._end_line(even_if_empty=tag == "br")
        if tag in ("ol", "ul"):
            start = given.get("start", "")
            self._counts.append(None if tag == "ul" else int(start[:4]) - 1 if start.isdecimal() else 0)
        elif tag == "li" and self._counts:
            count = self._counts[-1] = None if self._counts[-1] is None else self._counts[-1] + 1
            self._lead = "  " * min(len(self._counts) - 1, 20) + ("• " if count is None else f"{count}. ")

    def _effects(self, tag: str, given: dict[str, str]) -> tuple[str, ...]:
        """Notes what else the element may do."""
        if tag == "script" and "math" in given.get("type", ""):
            self._unread.append("an equation in a script")
        if self._is(UNSEEN) or self._is(_TYPESET):
            return ()
        if tag == "h1" and self._drops_heading:
            self._drops_heading = False
            return (UNSEEN,)
        if "katex" in given.get("class", "").split() or _EFFECTS.get(tag) == _TYPESET:
            # KaTeX and MathJax draw an equation with styles, and give its MathML beside that.
            return (_TYPESET,)
        if tag == "img" and given.get("data-equation-content"):
            self.handle_data(f"${given['data-equation-content']}$")
            return ()
        if tag in _PICTURES:
            self._has_pictures = True
            return (UNSEEN,)
        if tag == "link" and "stylesheet" in given.get("rel", "").lower():
            self._links_a_sheet = True
        if not any(tag in known for known in (_HARMLESS, _BLOCKS, _GRID, _EFFECTS)):
            self._unread.append(f"the element <{tag[:20]}>")
        return self._styled(tag, given)

    def _styled(self, tag: str, given: dict[str, str]) -> tuple[str, ...]:
        if tag == "hr":
            return ()
        is_block = tag in _BLOCKS or tag in ("td", "th")
        layout = css.GRID if tag in _GRID else css.BLOCK if is_block else css.INLINE
        self._note_names(tag, given, layout)
        style = given.get("style", "")
        for attribute, name in ("color", "color"), ("bgcolor", "background"), ("face", "font-family"):
            if attribute in given:
                style = f"{name}: {given[attribute]}; {style}"
        found, unread = css.effects_of(style, layout)
        self._unread += unread
        effects = dict.fromkeys([_EFFECTS[tag], *found] if tag in _EFFECTS else found)
        if BAR in effects and self._is(BAR):
            # The two lines may fall on each other.
            self._unread.append("a bar within a bar")
        return (UNSEEN,) if UNSEEN in effects or "hidden" in given else tuple(effects)

    def _note_names(self, tag: str, given: dict[str, str], layout: str) -> None:
        classes = (f".{name}" for name in given.get("class", "").split() if name != "katex-display")
        for name in tag, f"#{given.get('id', '')}", *classes:
            self._layouts.setdefault(name.lower(), set()).add(layout)

    def handle_endtag(self, tag: str) -> None:
        places = (place for place in reversed(range(len(self._open))) if self._open[place].tag == tag)
        self._close_from(next(places, len(self._open)))
        if tag in ("tr", "table"):
            self._end_row()
        elif tag in _BLOCKS:
            self._end_line(even_if_empty=tag == "p" and bool(self._line))
        if tag in ("ol", "ul") and self._counts:
            self._counts.pop()

    def _close_from(self, place: int) -> None:
        while len(self._open) > place:
            closed = self._open.pop()
            self._line += (END for each in closed.effects if each in _DECORATIONS)
            if closed.node is not None and self._node() is None and not self._is(UNSEEN):
                self._add_equation(closed.node)
            elif _TYPESET in closed.effects and closed.equations == self._equations:
                self._unread.append("a typeset equation without its MathML")
            elif closed.effects == (UNSEEN,) and len(self._open) > place and closed.tag in ("s", "strike"):
                # A browser carries it on into the next paragraph.
                self._unread.append("a strike without an end")

    def _add_equation(self, node: Element) -> None:
        self._equations += 1
        first, *rest = mathml.text_of(node, self._unread).strip().split("\n")
        self._line.append(first)
        for line in rest:
            self._end_line()
            self._line.append(line.strip())

    def handle_data(self, data: str) -> None:
        if (node := self._node()) is not None:
            if len(node):
                node[-1].tail = (node[-1].tail or "") + data
            else:
                node.text = (node.text or "") + data
        elif self._open and self._open[-1].tag == "style":
            self._sheet.append(data)
        elif not (self._is(UNSEEN) or self._is(_TYPESET)):
            self._add_text(plain(data))

    def _add_text(self, data: str) -> None:
        # A submission in plain format has no elements, and its line ends count.
        is_kept = self._is(_KEPT) or all(each.tag in ("html", "body") for each in self._open)
        first, *rest = data.split("\n") if is_kept else [re.sub(r"[ \t\n]+", " ", data)]
        if first := first if self._line or self._is(_KEPT) else first.lstrip(" \t"):
            self._line.append(first)
        for number, line in enumerate(rest):
            self._end_line(even_if_empty=number > 0 and bool(data.strip()))
            if line.strip():
                self._line.append(line)
