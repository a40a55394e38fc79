"""Words with logic in them. A terminal shows a phrase as ASCII; a figure typesets the same phrase."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from calculi.logic.clauses import Clause, Literal
from calculi.logic.names import Names
from calculi.logic.notations import NOTES, Notation, current

CLAUSE_SIGNS = {
    "square": ("[", ",", "]", "[]"),
    "braces": ("{", ", ", "}", "□"),
    "formula": ("(", " ∨ ", ")", "⊥"),
}
"""What stands before, between and after the literals, and for the empty clause."""


@dataclass(frozen=True, slots=True)
class Trail:
    """Literals, oldest first. `omitted` counts older ones that are left out."""

    literals: tuple[Literal, ...]
    decisions: frozenset[Literal] = frozenset()
    omitted: int = 0


@dataclass(frozen=True, slots=True)
class Annotated:
    """A trail as papers write it: no brackets, and a literal may have a raised mark, such as d."""

    literals: tuple[Literal, ...]
    marks: tuple[str | Clause | None, ...]
    omitted: int = 0


@dataclass(frozen=True, slots=True)
class Clauses:
    """A list of clauses, or a set. `omitted` counts later ones that are left out."""

    clauses: tuple[Clause, ...]
    is_set: bool = False
    omitted: int = 0

    @classmethod
    def of(cls, clauses: Iterable[Clause], most: int | None = None, is_set: bool = False) -> "Clauses":
        """Cut after `most` clauses."""
        whole = tuple(clauses)
        return cls(whole[:most], is_set, len(whole) - len(whole[:most]))


@dataclass(frozen=True, slots=True)
class Symbol:
    """Notation that is no atom, such as the F and the :: of a state."""

    text: str
    ascii: str | None = None
    """How plain text writes it, if that differs."""


@dataclass(frozen=True, slots=True)
class Marked:
    """A part to highlight. Plain text puts it in braces."""

    part: "Phrase"


Piece: TypeAlias = str | Literal | Clause | Trail | Annotated | Clauses | Symbol | Marked
"""A str is words, an int a literal and a tuple a clause."""


class Phrase:
    """A template whose `{}` are filled by pieces or other phrases. Users' text goes in as a value."""

    __slots__ = ("template", "values")

    def __init__(self, template: str, *values: "Piece | Phrase") -> None:
        self.template = template
        self.values = values

    def pieces(self) -> Iterator[Piece]:
        first, *rest = self.template.split("{}")
        if first:
            yield first
        for value, words in zip(self.values, rest, strict=True):
            if isinstance(value, Phrase):
                yield from value.pieces()
            else:
                yield value
            if words:
                yield words


def joined(values: Iterable[Piece | Phrase], separator: str = ", ") -> Phrase:
    items = tuple(values)
    return Phrase(separator.join(["{}"] * len(items)), *items)


def listed(values: Iterable[Piece | Phrase], most: int = 8, word: str = "and") -> Phrase:
    """A list in words, as in "a, b and c", cut after `most` items."""
    items = list(values)
    if len(items) > most:
        items[most:] = [f"{len(items) - most} more"]
    if len(items) < 2:
        return joined(items)
    return Phrase(f"{{}} {word} {{}}", joined(items[:-1]), items[-1])


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def as_text(value: Piece | Phrase, names: Names, notation: Notation = NOTES) -> str:
    """By default the notation of derivation files: -1 is a negation and 1* a decision."""
    match value:
        case str():
            return notation.reworded(value)
        case int():
            return _literals((value,), names, notation)[0]
        case tuple():
            opening, between, closing, empty = CLAUSE_SIGNS[notation.brackets]
            return opening + between.join(_literals(value, names, notation)) + closing if value else empty
        case Trail(literals, decisions, omitted):
            sign, pairs = (
                "^d" if notation.decision == "d" else "*",
                zip(literals, _literals(literals, names, notation), strict=True),
            )
            items = [text + sign * (literal in decisions) for literal, text in pairs]
            return f"({', '.join([f'{omitted:,} more ...'] * bool(omitted) + items)})"
        case Annotated(literals, marks, omitted):
            raised = ("" if mark is None else "^" + as_text(mark, names, notation) for mark in marks)
            items = [
                text + mark for text, mark in zip(_literals(literals, names, notation), raised, strict=True)
            ]
            return " ".join([f"{omitted:,} more ..."] * bool(omitted) + items)
        case Clauses(clauses, is_set, omitted):
            items = [as_text(each, names, notation) for each in clauses] + [f"... {omitted:,} more"] * bool(
                omitted
            )
            if notation.brackets == "formula":
                return " ∧ ".join(items) or "⊤"
            return ("{%s}" if is_set or notation.brackets == "braces" else "<%s>") % ", ".join(items)
        case Symbol(text, ascii):
            return notation.sign if text == "¬" else text if notation.negation == "neg" else ascii or text
        case Marked(part):
            return f"{{{as_text(part, names, notation)}}}"
        case Phrase():
            return "".join(as_text(piece, names, notation) for piece in value.pieces())


def said(value: Piece | Phrase, names: Names) -> str:
    """For people to read: in the notation that is in force."""
    return as_text(value, names, current())


def _literals(literals: Iterable[Literal], names: Names, notation: Notation) -> list[str]:
    if notation is NOTES:
        return names.all_signed(literals)
    return [notation.sign * (each < 0) + notation.atom(each, names) for each in literals]
