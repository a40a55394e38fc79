"""Turns the phrases of `calculi` into rich text."""

import re
from dataclasses import dataclass, field, replace

from calculi.logic.clauses import Clause, Literal
from calculi.logic.names import Names
from calculi.logic.notations import Notation, current
from calculi.logic.phrase import CLAUSE_SIGNS, Annotated, Clauses, Marked, Phrase, Piece, Symbol, Trail
from render.picture.text import (
    SPACE,
    THIN,
    Gap,
    Joint,
    Name,
    Raised,
    Sign,
    Span,
    Text,
    join,
    marked,
    unbroken,
    words,
)

_INDEXED = re.compile(r"(.*[^\W\d_])([0-9]+)")
EQUALS: Text = Gap(0.28), Sign("="), Gap(0.28)
_COMMA = Sign(",")
_CONNECTIVES = frozenset(map(Sign, "∧∨→←↔⊕↑↓⊙"))
_DEPTHS: dict[Span, int] = {Sign("("): 1, Sign(")"): -1}
_LONGEST_UNBROKEN_CLAUSE, _LONGEST_CLAUSE = 8, 24


def name(string: str) -> Name:
    """Reads x12' as x with a subscript and a prime. x_12 stays as it is, or the two would look alike."""
    stem = string.rstrip("'") or string
    indexed = _INDEXED.fullmatch(stem)
    primes = len(string) - len(stem)
    return Name(indexed[1], indexed[2], primes) if indexed else Name(stem, "", primes)


@dataclass(frozen=True)
class Setter:
    """Call it with a phrase or a piece."""

    names: Names
    notation: Notation = field(default_factory=current)
    labels: tuple[str, ...] = ()
    """Of the input's clauses."""
    newest_first: bool = False

    @property
    def without_bars(self) -> "Setter":
        return replace(self, notation=self.notation.without_bars)

    def __call__(self, value: Piece | Phrase) -> Text:
        return _spaced(self._set(value))

    def _set(self, value: Piece | Phrase) -> Text:
        match value:
            case str():
                return words(self.notation.reworded(value))
            case int():
                return self.literal(value)
            case tuple():
                return self._clause(value)
            case Trail():
                return self._trail(value)
            case Annotated():
                return self._annotated(value)
            case Clauses():
                return self._clauses(value)
            case Symbol("¬"):
                return (self._negation,)
            case Symbol(text):
                return (name(text) if re.search(r"\w", text) else Sign(text),)
            case Marked(part):
                return marked(self._set(part))
            case Phrase():
                return join(map(self._set, value.pieces()))

    @property
    def _negation(self) -> Sign:
        return Sign({"minus": "−", "tilde": "∼"}.get(self.notation.negation, "¬"))

    def literal(self, literal: Literal, decision: bool = False, level: int | None = None) -> Text:
        """With a level, it is the node of a graph."""
        notation = self.notation
        atom = name(notation.atom(literal, self.names))
        at: Text = () if level is None or notation.level == "subscript" else (Sign("@"), Name(str(level)))
        if at and notation.level == "value":
            return (atom, *EQUALS, Name(str(int(literal > 0))), *at)
        overline, mark = literal < 0 and notation.negation == "overline", notation.decision * decision
        atom = replace(atom, dot=mark == "dot", overline=overline, level=None if at else level)
        raised: Text = (
            () if at or mark in ("", "dot") else (Raised((Name("d") if mark == "d" else Sign("∗"),)),)
        )
        return (*[self._negation] * (literal < 0 and not overline), atom, *raised, *at)

    @property
    def conflict(self) -> Text:
        return self._set(Symbol(self.notation.conflict))

    def model(self, literals: list[Literal], most: int) -> Text:
        return _listed("{}", [*map(self.literal, literals[:most]), _more(len(literals[most:]))])

    def set_of(self, items: list[Text], earlier: int = 0) -> Text:
        """`earlier` counts the members before these that are left out."""
        return _listed("{}", [_more(earlier), *items]) if items else (Sign("∅"),)

    def clause_name(self, id: int) -> Text:
        return (name(self.notation.label(id, self.labels, self.names)),)

    def shortened(self, clause: Clause) -> Text:
        """The clause, or the beginning of a very long one."""
        if len(clause) <= _LONGEST_CLAUSE:
            return self._clause(clause)
        most = _LONGEST_CLAUSE - 4
        return self._clause(clause[:most], len(clause) - most)

    def _clause(self, clause: Clause, omitted: int = 0) -> Text:
        opening, between, closing, empty = CLAUSE_SIGNS[self.notation.brackets]
        if not clause:
            return _listed(empty, []) if empty[1:] else (Sign(empty),)
        is_short = len(clause) <= _LONGEST_UNBROKEN_CLAUSE
        separator: Text = (_COMMA, THIN if is_short else SPACE)
        if "∨" in between:
            separator = Gap(Joint.width), Sign("∨"), Gap(Joint.width) if is_short else Joint(1)
        return (Sign(opening), *join([*map(self.literal, clause), _more(omitted)], *separator), Sign(closing))

    def _trail(self, trail: Trail) -> Text:
        items = [
            _more(trail.omitted),
            *(self.literal(each, each in trail.decisions) for each in trail.literals),
        ]
        return _listed("()", items[::-1] if self.newest_first else items)

    def _annotated(self, trail: Annotated) -> Text:
        def raised(mark: str | Clause | None) -> Text:
            if mark is None:
                return ()
            return (Raised((name(mark),) if isinstance(mark, str) else unbroken(self.shortened(mark))),)

        pairs = zip(trail.literals, trail.marks, strict=True)
        items = [_more(trail.omitted), *(self.literal(literal) + raised(mark) for literal, mark in pairs)]
        return join(items[::-1] if self.newest_first else items, THIN, SPACE)

    def _clauses(self, clauses: Clauses) -> Text:
        items = [*map(self._clause, clauses.clauses), _more(clauses.omitted)]
        if self.notation.brackets == "formula":
            return join(items, Gap(Joint.width), Sign("∧"), Joint(0)) or (Sign("⊤"),)
        if clauses.is_set or self.notation.brackets == "braces":
            return _listed("{}", items) if any(items) else (Sign("∅"),)
        return _listed("⟨⟩", items)


def _spaced(text: Text) -> Text:
    """A connective clings to its left operand, and a line may end after it."""
    spans, depth = list(text), 0
    for index, span in enumerate(text):
        depth += _DEPTHS.get(span, 0)
        if span in _CONNECTIVES and text[index - 1 : index + 2] == (SPACE, span, SPACE):
            spans[index - 1], spans[index + 1] = Gap(Joint.width), Joint(depth)
    return tuple(spans)


def _listed(brackets: str, items: list[Text]) -> Text:
    return (Sign(brackets[0]), *(join(items, _COMMA, SPACE) or (THIN,)), Sign(brackets[1]))


def _more(count: int) -> Text:
    return (Sign("…"), THIN, *words(f"{count:,}\N{NO-BREAK SPACE}more")) if count else ()
