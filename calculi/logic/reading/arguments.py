"""Tells an argument from a list of formulas, and parts its premises from its conclusion."""

import re
from typing import NamedTuple

from calculi.logic.errors import InputError
from calculi.logic.reading.source import Source

_CONCLUDES = (
    r"conclusi[oó]ne?|conclusão|concl\.?|konklusion|schluss(?:folgerung)?|folgerung|behauptung|zu zeigen|goal"
    r"|claim|query|conjecture|consequence|(?:to )?(?:prove|show)|therefore|hence|thus|so|ergo"
)
_MARK = re.compile(
    r"(?P<sign>(?:/ *)?(?:∴|\\therefore\b)|(?<=\s\s)/(?= )|"
    r"(?<!\\not)(?<!\\not )(?:[⊨⊧⊢]|\|=|\\(?:models|vDash|vdash)\b))"
    r"|^[ \t]*(?P<rule>(?:[-_=─━~] ?){2,}(?:(?<=[-_=─━~ ]{4} )\([\w .]{1,20}\))?[ \t]*$)|(?P<line>\\hline\b)"
    rf"|(?:^|(?<=[.;,] ))[ \t]*(?:\(?\d+[.)] +)?(?P<word>(?:{_CONCLUDES})[ \t]*:"
    r"|(?:therefore|hence|thus|ergo)\b,?(?=[ \t]+(?![&|∧∨→↔]|<?->)\S))",
    re.IGNORECASE | re.MULTILINE,
)
_AFTER_PREMISES = re.compile(
    r"(?:^[ \t]*P(?:remise|r)? ?\d*[:.)].*\n\s*)[ \t]*(?P<word>C[:.](?=\s))", re.MULTILINE
)
_TITLE = re.compile(r"(?!(?i:true|false)\b)[^\W\d_]{4}[\w .()]*:?")


class IsArgument(InputError):
    pass


class Parts(NamedTuple):
    """Each is the text with all else blanked, so that errors keep their places."""

    premises: str
    conclusion: str
    start: int


def _blank(text: str) -> str:
    return re.sub(".", " ", text)


def _lines_in(text: str) -> int:
    return sum(bool(line.strip(" \t$\\]")) for line in re.sub(r"\\end\{\w+\*?\}", "", text).split("\n"))


def parts_of(source: Source) -> Parts | None:
    text = re.sub(r"#.*", lambda comment: _blank(comment[0]), source.text)
    marks = [("rule" if x["line"] else x.lastgroup, x.start(), x.end()) for x in _MARK.finditer(text)]
    marks = marks or [("word", *x.span("word")) for x in _AFTER_PREMISES.finditer(text)]
    if not marks:
        return None
    kinds, start, end = {kind for kind, _, _ in marks}, marks[0][1], marks[-1][2]
    before, after = text[:start], text[end:]
    is_one = not _MARK.sub("", text[start:end]).strip() or len(marks) == 1
    if kinds == {"rule"} and _TITLE.fullmatch(before.strip()) and before.split()[0] not in after:
        raise source.error(
            start, "this ruled line may underline a title; put # before both, or write ⊨ for an argument"
        )
    if "rule" in kinds and not (is_one and before.strip() and _lines_in(after) == 1):
        raise source.error(
            next(place for kind, place, _ in marks if kind == "rule"),
            "a ruled line stands between the premises of an argument and its one conclusion; "
            "put # before any other",
        )
    if kinds == {"word"} and len(marks) == 1 and not before.strip():
        if _lines_in(after) == 1:
            return None
        raise source.error(start, "in an argument, the conclusion comes after the premises")
    if not is_one:
        raise source.error(marks[-1][1], "an argument has one conclusion, and this is a second")
    # In "Γ = {p, q}", then "Γ ⊨ p", the name is no premise.
    name = re.search(r"(?:^|\n)[ \t$]*(\\?\w+)[ \t]*\Z", before[-200:])
    if name and re.search(rf"(?m)^[ \t$]*{re.escape(name[1])} *:?=", before):
        before = before.rstrip(" \t").removesuffix(name[1])
    return Parts(before, _blank(text[:end]) + re.sub(r"\?[\s$]*\Z", "", after), start)


def refusal(source: Source, parts: Parts) -> IsArgument:
    return IsArgument(
        "this is an argument, with premises and a conclusion. `calculi truth-table` decides it; here give "
        "its refutation problem (--negate), which is the premises and the negated conclusion",
        *source.position(parts.start),
    )
