"""Tells a derivation from a formula, without loading the reader of either."""

import re

from calculi.logic.reading.source import INVISIBLE

TITLE = re.compile(r"\s*(?:\*\*)?([a-z][a-z-]+(?:\(.*?\))?)(?:\*\*)? on F = ")
"""Over the table that `trace` prints, as text or as Markdown."""
_START = re.compile(
    rf"^[*{INVISIBLE}]*[^\S\n]*(?:calculus|formula)[^\S\n]*[:=]", re.IGNORECASE | re.MULTILINE
)
_HEAD = 1_000_000
"""Characters in which a header begins, if there is one."""


def is_deriv(text: str) -> bool:
    return bool(_START.search(text, 0, _HEAD) or TITLE.match(text, 0, _HEAD))


def is_log(text: str) -> bool:
    return re.match(r'\s*\{\s*"', text) is not None
