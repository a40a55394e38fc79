"""Text that was typed into a web form, as the lines that its writer saw."""

import re
from html.parser import HTMLParser

_BLOCKS = frozenset(
    [
        "p",
        "div",
        "li",
        "ul",
        "ol",
        "dl",
        "dt",
        "dd",
        "pre",
        "table",
        "tr",
        "blockquote",
        "section",
        "article",
        "header",
        "footer",
        "caption",
        "figure",
        "hr",
        "h1",
        "h2",
        "h3",
        "h4",
        "h5",
        "h6",
        "address",
        "details",
        "summary",
    ]
)
_UNSEEN = frozenset(("title", "style", "script", "s", "del", "strike", "annotation"))
_EMPTY = frozenset(("br", "hr", "img", "meta", "link", "input", "col", "wbr"))
_DEEPEST = 200


class TypedText(HTMLParser):
    """Each block ends a line and each cell a column. What is struck out is left out."""

    def __init__(self, page: str, drops_heading: bool = False) -> None:
        super().__init__()
        self.has_pictures = False
        self._drops_heading = drops_heading
        self._lines, self._line = list[str](), list[str]()
        self._open: list[tuple[str, str]] = []
        """Each element, with what it does to its text."""
        self._counts: list[int | None] = []
        self._cells: list[str] | None = None
        self._lead = ""
        self.feed(page)
        self.close()
        self._end_line()

    @property
    def text(self) -> str:
        return "\n".join(self._lines).strip("\n")

    def _is(self, effect: str) -> bool:
        return any(own == effect for _, own in self._open)

    def _end_line(self, even_if_empty: bool = False) -> None:
        line, self._line = "".join(self._line).replace("\xa0", " ").rstrip(), []
        if self._cells:
            self._cells[-1] += f"\n{line}" * bool(line)
        elif line or even_if_empty:
            self._lines.append(self._lead * bool(line) + line)
            self._lead = "" if line else self._lead

    def _end_row(self) -> None:
        self._end_line()
        self._lines += table_row(self._cells or [])
        self._cells = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        style = given.get("style", "")
        if tag in ("td", "th"):
            self._end_line()
            self._cells = [*(self._cells or ()), ""]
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
        elif tag == "img" and given.get("data-equation-content"):
            self.handle_data(f"${given['data-equation-content']}$")
        elif tag == "img":
            self.has_pictures = True
        elif tag == "sup" or "overline" in style:
            self.handle_data("^" if tag == "sup" else "¬")
        is_unseen = tag in _UNSEEN or "line-through" in style or (tag == "h1" and self._drops_heading)
        self._drops_heading = self._drops_heading and tag != "h1"
        if tag not in _EMPTY:
            self._open = [*self._open[-_DEEPEST:], (tag, "unseen" if is_unseen else "kept" * (tag == "pre"))]

    def handle_endtag(self, tag: str) -> None:
        if tag in ("tr", "table"):
            self._end_row()
        elif tag in _BLOCKS:
            self._end_line(even_if_empty=tag == "p" and bool(self._line))
        if tag in ("ol", "ul") and self._counts:
            self._counts.pop()
        place = next(
            (n for n in reversed(range(len(self._open))) if self._open[n][0] == tag), len(self._open)
        )
        del self._open[place:]

    def handle_data(self, data: str) -> None:
        if self._is("unseen"):
            return
        # A submission in plain format has no elements, and its line ends count.
        is_kept = self._is("kept") or all(tag in ("html", "body") for tag, _ in self._open)
        first, *rest = data.split("\n") if is_kept else [re.sub(r"[ \t\n]+", " ", data)]
        if first := first if self._line or self._is("kept") else first.lstrip(" \t"):
            self._line.append(first)
        for number, line in enumerate(rest):
            self._end_line(even_if_empty=number > 0 and bool(data.strip()))
            self._line += [line] * bool(line.strip())


def table_row(cells: list[str]) -> list[str]:
    """As Markdown writes it. A cell with several lines is a box for text, and is read as such."""
    cells = [cell.strip("\n") for cell in cells]
    if len(cells) < 2 or any(cell.count("\n") > 1 for cell in cells):
        return [line for cell in cells for line in cell.split("\n")]
    return ["| " + " | ".join(" ".join(cell.replace("|", "\\|").split()) for cell in cells) + " |"]
