"""The plain form of a literal, clause, clause list or trail that stands exactly as a notation prints it."""

import re

from calculi.kernel.kinds import CLAUSE, CLAUSES, LITERAL, TRAIL, Kind
from calculi.logic.names import Names
from calculi.logic.notations import current


class _Otherwise(Exception):
    pass


def as_plain(kind: Kind, text: str, names: Names) -> str | None:
    """None for any other text, and where it has an atom that the formula lacks."""
    read = {LITERAL: _literal, CLAUSE: _clause, CLAUSES: _clauses, TRAIL: _trail}[kind]
    try:
        return read(text, names)
    except _Otherwise:
        return None


def _literal(text: str, names: Names) -> str:
    sign, name = ("-", text[1:]) if text.startswith(("¬", "~", "-")) else ("", text)
    if name not in names and re.fullmatch("x[0-9]+", name):
        name = name[1:]
    if name not in names:
        raise _Otherwise
    return sign + name


def _clause(text: str, names: Names) -> str:
    if text in ("□", "⊥", "[]"):
        return "[]"
    between = {"[]": ",", "{}": ", ", "()": " ∨ "}.get(text[:1] + text[-1:])
    # (3) mostly cites the third clause.
    if between is None or (re.fullmatch(r"\(\d+\)", text) and current().brackets != "formula"):
        raise _Otherwise
    return f"[{','.join(_literal(each, names) for each in text[1:-1].split(between))}]"


def _clauses(text: str, names: Names) -> str:
    is_list = text[:1] + text[-1:] in ("<>", "{}")
    items = re.split(r"(?<=[\]}□]), ", text[1:-1]) if is_list else [] if text == "⊤" else text.split(" ∧ ")
    return f"<{', '.join(_clause(each, names) for each in items)}>"


def _trail(text: str, names: Names) -> str:
    if text[:1] + text[-1:] != "()":
        raise _Otherwise
    entries = (re.subn(r"(?:\^d|\*)$", "", each) for each in text[1:-1].split(", "))
    return f"({', '.join(_literal(name, names) + '*' * count for name, count in entries)})"
