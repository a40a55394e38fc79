"""Rich text for pdflatex, in ASCII, with the fonts that every TeX installation has."""

import re
import unicodedata
from itertools import groupby

from render.backends.templating import number
from render.picture.text import (
    THIN,
    Break,
    Gap,
    Joint,
    Name,
    Raised,
    Sign,
    Span,
    Text,
    Word,
    code_point,
    is_space,
    runs,
)


def _commands(table: str) -> dict[str, str]:
    return {entry[0]: "\\" + entry[1:] for entry in table.split()}


_MATH = _commands(
    "⟨langle ⟩rangle ∅emptyset ⊥bot ⊤top ⇝rightsquigarrow ¬lnot ∧land ∨lor →to ←gets ↔leftrightarrow "
    "⇒Rightarrow ⇔Leftrightarrow ×times …ldots ⋮vdots ⊨models ⊢vdash ∈in ∉notin ⊆subseteq ∪cup ∩cap "
    "≤leq ≥geq ≠neq ≡equiv ∀forall ∃exists □square ·cdot ✓checkmark ∞infty ‖parallel "
    "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda "
    "μmu µmu νnu ξxi πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega "
    "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega"
)
_MATH |= {
    greek: rf"\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)
}
_MATH |= {"−": "-", "′": "{}'"}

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
    return "".join(_marked(run) if is_marked else _unmarked(run, newline) for is_marked, run in runs(text))


def _marked(text: Text) -> str:
    """A box for each word, so that a line can still end between them."""
    parts: list[str] = []
    for are_spaces, spans in groupby(text, is_space):
        if are_spaces:
            parts += (rf"{_penalty(span)}\satmarkgap{{{_width(span)}}}" for span in spans)
        else:
            parts.append(rf"\satmark{{{_unmarked(tuple(spans), '')}}}")
    return "".join(parts)


def _penalty(space: Span) -> str:
    return rf"\penalty{min(30 * space.depth, 900)}" if isinstance(space, Joint) else ""


def _width(space: Span) -> str:
    return f"{number(space.width if isinstance(space, Joint) else 1 / 3)}em"


def _unmarked(text: Text, newline: str) -> str:
    parts = []
    for is_math, spans in groupby(text, lambda span: isinstance(span, Name | Sign | Raised) or span == THIN):
        if is_math:
            # TeX sets the thin space after a comma by itself.
            parts.append("$" + "".join(map(_math, spans)).replace(r",\,", ",").strip() + "$")
        else:
            parts += (_prose(span, newline) for span in spans)
    return "".join(parts)


def _prose(span: Span, newline: str) -> str:
    if isinstance(span, Word):
        return rf"\textbf{{{escape(span.text)}}}" if span.bold else escape(span.text)
    if isinstance(span, Gap):
        return rf"\hspace*{{{number(span.width)}em}}"
    if isinstance(span, Joint):
        return rf"{_penalty(span)}\hspace{{{_width(span)}}}"
    return newline if isinstance(span, Break) else ""


def _math(span: Span) -> str:
    if isinstance(span, Sign):
        return "".join(map(_symbol, span.text))
    if isinstance(span, Raised):
        return "{}^{" + "".join(map(_math, span.text)) + "}"
    if isinstance(span, Word):
        return rf"\textrm{{{escape(span.text)}}}"
    if not isinstance(span, Name):
        return r"\,"
    stem = span.stem
    if not re.fullmatch("[A-Za-z]|[0-9]+", stem):
        stem = _symbol(stem) if stem in _MATH else rf"\textit{{{escape(stem)}}}"
    if span.overline:
        stem = rf"\satneg{{{stem}}}"
    if span.dot:
        stem = rf"\dot{{{stem}}}"
    return stem + (f"_{{{''.join(map(_symbol, span.lowered))}}}" if span.lowered else "") + "'" * span.primes


def _symbol(character: str) -> str:
    if character in _MATH:
        return _MATH[character] + " "
    if character in "{}":
        return "\\" + character
    return character if re.fullmatch(r"[\[\](),:=+@0-9]", character) else rf"\textrm{{{escape(character)}}}"
