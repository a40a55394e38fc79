"""Rich text for pdflatex, in ASCII, with the fonts that every TeX installation has."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import accumulate, groupby
from operator import itemgetter

from render.picture.text import (
    SPACE,
    THIN,
    Break,
    Gap,
    Mark,
    Name,
    Raised,
    Sign,
    Span,
    Text,
    Word,
    code_point,
    is_space,
    marked,
    runs,
    split,
)


def _commands(table: str) -> dict[str, str]:
    return {entry[0]: "\\" + entry[1:] for entry in table.split()}


_MATH = _commands(
    "⟨langle ⟩rangle ∅emptyset ⊥bot ⊤top ⇝rightsquigarrow ¬lnot ∧land ∨lor →to ←gets ↔leftrightarrow "
    "⊕oplus ↑uparrow ↓downarrow ⊙odot "
    "⇒Rightarrow ⇔Leftrightarrow ×times …ldots ⋮vdots ⋯cdots ⊨models ⊢vdash ∈in ∉notin ⊆subseteq ∪cup ∩cap "
    "≤leq ≥geq ≠neq ≡equiv ∀forall ∃exists □square ·cdot ✓checkmark ∞infty ‖parallel "
    "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda "
    "μmu µmu νnu ξxi πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega "
    "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega"
)
_MATH |= {
    greek: rf"\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)
}
_MATH |= {"−": "{-}", "∼": r"{\sim}", "∗": "*", "′": "{}'"}

# Braces keep [ and * from being read as part of a \\ before them.
_TEXT = {each: "\\" + each for each in "#$%&_{}"} | {
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "\N{NO-BREAK SPACE}": "~",
}
_TEXT |= {
    character: f"{command}{{}}"
    for character, command in _commands(
        "\\textbackslash ^textasciicircum ~textasciitilde <textless >textgreater |textbar 'textquotesingle "
        '`textasciigrave "textquotedbl –textendash —textemdash ‘textquoteleft ’textquoteright '
        "“textquotedblleft ”textquotedblright „quotedblbase «guillemotleft »guillemotright §S "
        "•textbullet °textdegree £pounds ¡textexclamdown ¿textquestiondown "
        "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi ðdh ÐDH þth ÞTH đdj ĐDJ ŋng ŊNG"
    ).items()
}
# The AMS fonts hold Cyrillic in these slots, and need neither a package nor an encoding.
_CYRILLIC = "АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯЁІЄабвгдежзийклмнопрстуфхцчшщъыьэюяёіє"
_SLOTS = (
    b"ABVGDE\21ZI\22KLMNOPRSTUFHCQXW_Y^\3\20\27\23\4\5abvgde\31zi\32klmnoprstufhcqxw\177y~\13\30\37\33\14\15"
)
_TEXT |= {letter: rf"\satcyr{{{slot}}}" for letter, slot in zip(_CYRILLIC, _SLOTS, strict=True)}

_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328",
        "`'^~=u.\"rHvdck",
        strict=True,
    )
)
_SPACED = tuple(map(Sign, [*"∧∨→←↔=≡⇒⇝‖⊕↑↓⊙", "::"]))
_LONGEST_MARK = 40


def _glyph(character: str) -> str | None:
    if character in _TEXT:
        return _TEXT[character]
    if character in _MATH:
        return rf"\ensuremath{{{_MATH[character]}}}"
    if " " <= character <= "~":
        return character
    base, *marks = list(unicodedata.normalize("NFD", character))
    if len(marks) == 1 and marks[0] in _ACCENTS and base.isalpha() and (letter := _glyph(base)):
        return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
    return None


def lacks(character: str) -> bool:
    return _glyph(character) is None


def escape(string: str) -> str:
    escaped = "".join(_glyph(each) or escape(code_point(each)) for each in string)
    # Doubled, these would form a dash or a quotation mark.
    return re.sub(r"([-,])(?=\1)", r"\1{}", escaped)


def latex(text: Text, newline: str = r"\\") -> str:
    """Each formula is one piece of plain mathematics, which TeX spaces by itself."""
    return "".join(
        _formula(part) if is_math else "".join(_prose(x, newline) for x in part)
        for is_math, part in _parts(text)
    )


def _parts(text: Text) -> Iterator[tuple[bool, Text]]:
    """A space belongs to a formula if a sign beside it has spacing of its own."""
    spans = [each for is_marked, run in runs(text) for each in (marked(run) if is_marked else run) if run]
    inked = [isinstance(each, Name | Sign | Raised | Mark) for each in spans]
    depths = accumulate(each.begins * 2 - 1 if isinstance(each, Mark) else 0 for each in spans)

    def is_math(index: int, depth: int) -> bool:
        if inked[index] or depth:
            return True
        if not (
            _is_blank(spans[index]) and 0 < index < len(spans) - 1 and inked[index - 1] and inked[index + 1]
        ):
            return False
        return spans[index - 1] in (*_SPACED, Sign(",")) or spans[index + 1] in _SPACED

    for flag, group in groupby(
        zip(map(is_math, range(len(spans)), depths), spans, strict=True), itemgetter(0)
    ):
        yield flag, tuple(span for _, span in group)


def _is_blank(span: Span) -> bool:
    return is_space(span) or isinstance(span, Gap)


def _formula(text: Text) -> str:
    parts = []
    for is_marked, run in runs(text):
        # A highlight cannot break, so a long one is set in pieces.
        pieces = split(run, is_space) if is_marked and len(run) > _LONGEST_MARK else [run]
        for piece in pieces:
            body = "".join(map(_math, piece))
            parts.append(
                rf"\satmark{{{body.strip()}{'{}' * (piece[-1:] != run[-1:])}}}" if is_marked else body
            )
    return "$" + re.sub(" +", " ", "".join(parts)).strip() + "$"


def _prose(span: Span, newline: str) -> str:
    if isinstance(span, Word):
        return rf"\textbf{{{escape(span.text)}}}" if span.bold else escape(span.text)
    if isinstance(span, Gap):
        return "~" * max(round(3 * span.width), 1)
    return newline if isinstance(span, Break) else " "


def _math(span: Span) -> str:
    if isinstance(span, Sign):
        return "".join(map(_symbol, span.text))
    if isinstance(span, Raised):
        return "{}^{" + "".join(map(_math, span.text)).strip() + "}"
    if not isinstance(span, Name):
        return (
            rf"\textrm{{{escape(span.text)}}}"
            if isinstance(span, Word) and span != SPACE
            else " " * (span != THIN)
        )
    stem = span.stem
    if not re.fullmatch("[A-Za-z]|[0-9]+", stem):
        stem = _symbol(stem) if stem in _MATH else rf"\textit{{{escape(stem)}}}"
    if span.overline:
        stem = rf"\overline{{{stem}}}"
    if span.dot:
        stem = rf"\dot{{{stem}}}"
    lowered = "".join(map(_symbol, span.lowered))
    return (stem.rstrip() + f"_{{{lowered}}}" if lowered else stem) + "'" * span.primes


def _symbol(character: str) -> str:
    if character in _MATH:
        return _MATH[character] + " "
    if character in "{}":
        return "\\" + character
    return character if re.fullmatch(r"[\[\](),:=+@0-9]", character) else rf"\textrm{{{escape(character)}}}"
