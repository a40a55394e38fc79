"""Words with logic in them. A terminal shows a phrase as ASCII; a figure typesets the same phrase."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from calculi.logic.clauses import Clause, Literal
from calculi.logic.names import Names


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


def as_text(value: Piece | Phrase, names: Names) -> str:
    """The notation of derivation files: -1 is a negation and 1* a decision."""
    match value:
        case str():
            return value
        case int():
            return names.signed(value)
        case tuple():
            return f"[{','.join(map(names.signed, value))}]"
        case Trail(literals, decisions, omitted):
            items = [names.signed(literal) + "*" * (literal in decisions) for literal in literals]
            return f"({', '.join([f'{omitted:,} more ...'] * bool(omitted) + items)})"
        case Annotated(literals, marks, omitted):
            raised = ("" if mark is None else "^" + as_text(mark, names) for mark in marks)
            items = [names.signed(literal) + mark for literal, mark in zip(literals, raised, strict=True)]
            return " ".join([f"{omitted:,} more ..."] * bool(omitted) + items)
        case Clauses(clauses, is_set, omitted):
            items = [as_text(clause, names) for clause in clauses] + [f"... {omitted:,} more"] * bool(omitted)
            return ("{%s}" if is_set else "<%s>") % ", ".join(items)
        case Symbol(text, ascii):
            return ascii or text
        case Marked(part):
            return f"{{{as_text(part, names)}}}"
        case Phrase():
            return "".join(as_text(piece, names) for piece in value.pieces())
