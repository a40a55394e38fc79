"""Bars, subscripts and superscripts, as plain text.

A reader puts such text between a sign and `END`. What it means depends on its neighbours, so `spelled` goes
through the whole text afterwards.
"""

import re

from calculi.grading.formats.content import quoted
from calculi.logic.reading.source import fold

# Unicode keeps these for a program's own use.
BAR, LOWERED, RAISED, END = "\ufdd0", "\ufdd1", "\ufdd2", "\ufdd3"
BAR_SIGNS = frozenset("\u0304\u0305¯ˉ‾―")
"""What an equation may set above a term as its bar."""

_SIGNS = re.compile(f"([{BAR}-{END}])")
_SPLIT_SCRIPT = re.compile(f"(([{LOWERED}{RAISED}])[^{BAR}-{END}]*){END}\\2")
_LITERAL = re.compile(r"¬*(?:\d+|[^\W\d_](?:\d*|_\w+)'*)")
_FORMULA = re.compile(r"[\w'¬~!() -]+(?:(?:[∧∨→↔⇒⇔⊕&|]|<?->)[\w'¬~!() -]+)+")
_MARK = re.compile(r"[dD*•]|dec|\d+")
_DEEPEST = 20


def plain(text: str) -> str:
    """A student's text, which must not hold our signs."""
    return text if text.isascii() else _SIGNS.sub("\ufffd", text)


def spelled(text: str) -> tuple[str, list[str]]:
    """The text with ¬, _ and ^, and what could not be spelled for sure."""
    count = 1
    while count:
        # Editors split a run of text at any place.
        text, count = _SPLIT_SCRIPT.subn(r"\1", text)
    first, *pieces = _SIGNS.split(text)
    signs, texts, unread = list[str](), [[first]], list[str]()
    for index in range(0, len(pieces), 2):
        sign, after = pieces[index : index + 2]
        if sign != END:
            signs.append(sign)
            texts.append([""])
        elif signs:
            inner, following = "".join(texts.pop()), after[:1] or "".join(pieces[index + 2 : index + 3])
            written, doubt = _decorated(signs.pop(), texts[-1][-1][-1:], inner, following)
            after = written + after
            if doubt:
                unread.append(doubt)
        if after:
            texts[-1].append(after)
        if len(signs) > _DEEPEST:
            return _SIGNS.sub("", text), ["bars and subscripts that are nested too deeply"]
    if signs:
        unread.append("a bar or subscript without an end")
    return "".join(piece for each in texts for piece in each), unread


def _decorated(sign: str, before: str, inner: str, after: str) -> tuple[str, str]:
    """`before` and `after` are the characters next to it. Returns the text, and a doubt or nothing."""
    core = inner.strip()
    if not core:
        return inner, "a bar over a blank" if sign == BAR and inner else ""
    lead, _, trail = inner.partition(core)
    before, after, core = lead[-1:] or before, trail[:1] or after, fold(core)
    if sign == BAR:
        written, is_sure = _barred(before, core, after)
    elif sign == LOWERED:
        written, is_sure = _lowered(before, core, after)
    else:
        written, is_sure = _raised(before, core, after)
    name = {BAR: "a bar over", LOWERED: "the subscript", RAISED: "the superscript"}[sign]
    return lead + written + trail, "" if is_sure else f"{name} {quoted(core)}"


def _barred(before: str, core: str, after: str) -> tuple[str, bool]:
    # It may cover a part of a name, or be one bar in two pieces. It need not cover an index.
    is_index = core[-1].isalpha() and after.isdigit()
    is_apart = not before.isdigit() and after != BAR and (is_index or not after.isalnum())
    if _LITERAL.fullmatch(core):
        return f"¬{core}", is_apart
    return f"¬({core})", is_apart and bool(_FORMULA.fullmatch(core)) and _is_balanced(core)


def _is_balanced(text: str) -> bool:
    depth = 0
    for bracket in re.findall("[()]", text):
        depth += 1 if bracket == "(" else -1
        if depth < 0:
            return False
    return depth == 0


def _lowered(before: str, core: str, after: str) -> tuple[str, bool]:
    """Only the index of a letter is sure: 1₂ is not 12."""
    index = re.sub(", ?", "_", core)
    if before.isalpha() and re.fullmatch(r"\w+", index):
        return index if index.isdigit() else f"_{index}", not after.isalnum()
    return f"_{core}", False


def _raised(before: str, core: str, after: str) -> tuple[str, bool]:
    if not core.strip("'") or (before.isdigit() and core in ("st", "nd", "rd", "th")):
        return core, True
    return f"^{core}", bool(_MARK.fullmatch(core) and before.strip()) and not after.isalnum()
