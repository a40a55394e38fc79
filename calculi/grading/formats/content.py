"""What a reader makes of a file."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from calculi.grading.formats.latex import unread_commands
from calculi.logic.reading.source import shown

_OVERLAY = re.compile("[\u0334-\u0338\u20d2\u20d3\u20e5\u20e6\u20eb]")
# Of the private characters, the bullets, the minus and the prime of the font Symbol are known.
_UNKNOWN = re.compile("(?![\uf02d\uf0a2\uf0a7\uf0b7])[\ue000-\uf8ff\ufffc\ufffd\U000f0000-\U0010ffff]")
_MARKUP = re.compile(
    r"\\(?:[bx]cancel|cancelto|xout|st|enclose|(?:wide)?tilde|textoverline|textsubscript|=)(?![A-Za-z])"
    r"|\\(?:overset|stackrel)\s*\{?\s*(?:-|\\_|\\sim\b)"
    r"|~~[^~\n]{0,200}[\w)\]$.]~~(?![\w(~])|[¯ˉ‾￣](?<=[^\W_].)"
)
"""Strikes and bars in LaTeX and Markdown that the reader of answers would pass over."""
UNKNOWN_SIGN = "a sign without a known meaning"


class Content(NamedTuple):
    text: str
    lossy: str = ""
    """The kind of document, if its text may differ from what the page shows."""
    has_pictures: bool = False
    unread: tuple[str, ...] = ()
    """What the page shows and the text may lack, such as "a line over or through '2'"."""


def quoted(text: str) -> str:
    return f"'{shown(text)}'"


def odd_signs(text: str) -> Iterator[str]:
    for pattern, what in (_OVERLAY, "a stroke through a sign"), (_UNKNOWN, UNKNOWN_SIGN):
        if found := pattern.search(text):
            yield f"{what} in {quoted(text[max(found.start() - 8, 0) : found.end() + 4])}"


def odd_markup(text: str) -> Iterator[str]:
    if found := _MARKUP.search(text):
        yield f"a bar or strike in {quoted(text[found.start() : found.end() + 8])}"
    elif command := next(unread_commands(text), None):
        yield f"the command {command:.40}, which we do not know"


def table_row(cells: list[str]) -> list[str]:
    """As Markdown writes it. A cell with several lines is a box for text, and is read as such."""
    cells = [cell.strip("\n") for cell in cells]
    if len(cells) < 2 or any(cell.count("\n") > 1 for cell in cells):
        return [line for cell in cells for line in cell.split("\n")]
    return ["| " + " | ".join(" ".join(cell.replace("|", "\\|").split()) for cell in cells) + " |"]
