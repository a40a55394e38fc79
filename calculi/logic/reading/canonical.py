"""The fast path for what the program itself writes. None means that the general reader must decide."""

import re
from collections.abc import Iterable
from itertools import chain

from calculi.logic.names import RESERVED

is_ascii_literal = re.compile(
    rf"-?(?:[1-9][0-9]*|(?!(?i:{'|'.join(RESERVED)})(?![A-Za-z0-9]))[A-Za-z][A-Za-z0-9]*)'*"
).fullmatch


def clause(text: str) -> tuple[str, ...] | None:
    """As in [1,-2]."""
    text = text.strip()
    if not (text.startswith("[") and text.endswith("]")):
        return None
    literals = tuple(dict.fromkeys(_split(text[1:-1])))
    return literals if _all_literals(literals) else None


def clauses(text: str) -> list[list[str]] | None:
    """As in <[1,-2], [3]>, also with braces or square brackets outside."""
    text = text.strip()
    if text[:2] + text[-2:] not in ("<[]>", "{[]}", "[[]]"):
        return None
    inside = text[2:-2].replace(", ", ",")
    found = [literals.split(",") if literals else [] for literals in inside.split("],[")]
    return found if _all_literals(set(chain.from_iterable(found))) else None


def trail(text: str) -> list[tuple[str, bool]] | None:
    """As in (1*, -2)."""
    text = text.strip()
    if not (text.startswith("(") and text.endswith(")")):
        return None
    entries = [(entry.removesuffix("*"), entry.endswith("*")) for entry in _split(text[1:-1])]
    return entries if _all_literals(literal for literal, _ in entries) else None


def _split(inside: str) -> list[str]:
    return inside.replace(", ", ",").split(",") if inside else []


def _all_literals(texts: Iterable[str]) -> bool:
    return all(is_ascii_literal(text) or is_literal(text) for text in texts)


def is_literal(text: str) -> bool:
    if is_ascii_literal(text):
        return True
    from calculi.logic.reading.spelling import is_name

    return is_name(text.removeprefix("-"))
