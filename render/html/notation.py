"""Phrases as HTML, in the notation of the figures. `static/base.css` draws the bars and dots."""

import re
from html import escape
from itertools import groupby

from markupsafe import Markup

from calculi.logic.clauses import Literal
from calculi.logic.names import Names
from calculi.logic.phrase import Marked, Phrase, Piece, joined
from render.picture.notation import Setter
from render.picture.text import SPACE, Gap, Name, Raised, Span, Text, plain, split, visible

_LONG = 20
_WITHOUT_ASCENDERS = re.compile("[acegm-su-z]+")
# A ' at the very end closes a quotation, and is no prime.
_WRITTEN = re.compile(r"(\[[^\[\]]*\]|(?<![\w-])-\w+(?:'(?!\.$))*)")


class Html:
    """Call it with a phrase or a piece. Users' text stays text."""

    def __init__(self, names: Names, labels: tuple[str, ...] = ()) -> None:
        self.names = names
        self._notation = Setter(names, labels=labels)

    def __call__(self, value: Piece | Phrase) -> Markup:
        pieces = value.pieces() if isinstance(value, Phrase) else [value]
        parts: list[Markup] = []
        for kind, group in groupby(pieces, type):
            if kind is str:
                parts.append(
                    Markup.escape(
                        visible("".join(self._notation.notation.reworded(str(each)) for each in group))
                    )
                )
            else:
                parts += map(self._piece, group)
        return Markup().join(parts)

    def _piece(self, piece: Piece) -> Markup:
        if isinstance(piece, Marked):
            return Markup("<mark>{}</mark>").format(self(piece.part))
        return _math(self._notation(piece))

    def literal(self, literal: Literal, decision: bool = False) -> Markup:
        return _math(self._notation.literal(literal, decision))

    def clause_name(self, id: int) -> Markup:
        return _math(self._notation.clause_name(id))

    def sentence(self, text: str) -> Markup:
        """A message that is plain text already, with its clauses and negations set as notation."""
        parts = _WRITTEN.split(text)
        return self(joined((self._read(part) if index % 2 else part for index, part in enumerate(parts)), ""))

    def _read(self, written: str) -> Piece:
        signed = [name for name in written.strip("[]").split(",") if name]
        if not all(name.removeprefix("-") in self.names for name in signed):
            return written
        literals = tuple(map(self.names.literal, signed))
        return literals if written.startswith("[") else literals[0]


def _math(text: Text) -> Markup:
    """In chunks, so that a line ends at a space rather than inside a short clause."""
    return Markup(" ".join(map(_chunk, split(text, lambda span: span == SPACE))))


def _chunk(text: Text) -> str:
    return f'<span class="math{" long" * (len(plain(text)) > _LONG)}">{"".join(map(_span, text))}</span>'


def _span(span: Span) -> str:
    if isinstance(span, Name):
        return _name(span)
    if isinstance(span, Raised):
        return f'<span class="unseen">^</span><sup>{"".join(map(_span, span.text))}</sup>'
    return "\N{NARROW NO-BREAK SPACE}" if isinstance(span, Gap) else escape(visible(plain((span,))))


def _name(name: Name) -> str:
    """The signs that are not seen are there for a screen reader, and for text that is copied."""
    is_low = _WITHOUT_ASCENDERS.fullmatch(name.stem) is not None
    classes = [
        "atom",
        *["digits"] * name.stem.isdigit(),
        *["low"] * is_low,
        *["negated"] * name.overline,
        *["decided"] * name.dot,
    ]
    return "".join(
        [
            '<span class="unseen">¬</span>' * name.overline,
            f'<span class="{" ".join(classes)}">{escape(visible(name.stem))}</span>',
            f"<sub>{escape(name.lowered)}</sub>" * bool(name.lowered),
            "′" * name.primes,
            '<span class="unseen">*</span>' * name.dot,
        ]
    )
