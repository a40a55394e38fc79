"""States that are written as tuples, such as (M, F, K) and (M; N; U; k; D), or as rows of a table."""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from calculi.logic.clauses import Clause
from calculi.reading.findings import Finding, What
from calculi.reading.layout import Passage
from calculi.reading.markup import CELL
from calculi.reading.spans import partners
from calculi.reading.tokens import END, Kind, Token, Tokenizer

Names = tuple[str, ...]
"""A clause, as signed names."""

_FORMULAS = frozenset("FNSΔΦφΓ")
_NO_CONFLICT = "no", "none", "top", "true", "t", "nil", "-", "--", "⊤", "⟙"
_EMPTY_CLAUSE = "bot", "bottom", "false", "⊥", "⟂", "⟘"
_HEADINGS = {
    "M": r"(?i)(?:(?:trail|assignment) *)?\(?M\)?|trail|assignment",
    "F": r"[FNΔ]|(?i:formula|clauses)",
    "U": r"(?i:learn\w*(?: clauses)? *)?\(?U\)?|(?i:learn\w*(?: clauses)?)",
    "k": r"k|(?i:(?:decision )?level)",
    "K": r"(?i:conflict(?: clause)? *)?\(?[KCD]\)?|(?i:conflict(?: clause)?)",
}
_BETWEEN = "·", "⋅", "ϵ", "eps", "epsilon", "empty", "-"
_UNIONS = "∪", "+", "u", "U", "∧", "&", ","


class Entry(NamedTuple):
    literal: str
    is_decision: bool = False
    mark: int | Names | str | None = None
    """Its level, its reason, or the label of its reason."""


class Tuple(NamedTuple):
    trail: list[Entry]
    added: list[Names]
    learned: list[Names] | None
    level: int | None
    in_conflict: bool | None
    conflict: Names | str | None
    """The clause, or its label."""


class _NoTuple(Exception):
    pass


def row_as_tuple(passage: Passage) -> str:
    """Under headings such as M and K, the cells are a state's parts in any order, and F may be missing."""
    parts, others = dict[str, str](), list[str]()
    for heading, cell in zip(passage.headings, passage.text.split(CELL), strict=False):
        part = next((part for part, words in _HEADINGS.items() if re.fullmatch(words, heading.strip())), None)
        if part:
            parts[part] = cell.strip()
        elif not cell.strip(" .()").isdecimal():
            others.append(cell)
    if not ({"M", "K"} <= parts.keys() and parts["M"]):
        return " ".join(others) if {"M", "K"} <= parts.keys() else passage.text
    formula = parts.get("F", "")
    middle = [parts.get("U", "U"), parts["k"]] if parts.get("k") else [parts["U"]] if "U" in parts else []
    whole = [parts["M"], formula if formula[:1] in _FORMULAS else "F", *middle, parts["K"] or "no"]
    return f"{CELL.join(others)} ({'; '.join(whole)})"


def tuples_in(tokens: list[Token], tokenizer: Tokenizer) -> Iterator[tuple[int, int, Finding]]:
    """Each with the tokens that it takes."""
    closing, done = partners(tokens), 0
    reader = _Reader(tokenizer)
    for start, end in sorted(closing.items()):
        if start >= done and tokens[start].value in "(<" and (found := reader.whole(tokens[start + 1 : end])):
            done = end + 1
            yield start, done, Finding(What.TUPLE, tokens[start].line, value=found)
    if not done and (row := reader.in_row(tokens)):
        yield row[0], row[1], Finding(What.TUPLE, tokens[0].line, value=row[2])


def _split(tokens: list[Token], *signs: str) -> list[list[Token]]:
    """Outside brackets."""
    closing, parts, index = partners(tokens), [list[Token]()], 0
    while index < len(tokens):
        end = closing.get(index, index) + 1
        if tokens[index].text in signs and tokens[index].kind is not Kind.ATOM:
            parts.append([])
        else:
            parts[-1] += tokens[index:end]
        index = end
    return parts


def _inside(tokens: list[Token]) -> list[Token] | None:
    return tokens[1:-1] if tokens and partners(tokens).get(0) == len(tokens) - 1 else None


class _Reader:
    def __init__(self, tokenizer: Tokenizer) -> None:
        self.atoms, self.clauses = tokenizer.atoms, tokenizer.formula.clauses

    def whole(self, tokens: list[Token]) -> Tuple | None:
        for signs in (";",), ("‖", "∥", "||"), (",",), ("|",):
            parts = _split(tokens, *signs)
            for place in range(1, len(parts) - 1):
                trail = [token for part in parts[:place] for token in part]
                if self._is_formula(parts[place]) and (found := self._read(trail, parts[place:])):
                    return found
        return None

    def in_row(self, tokens: list[Token]) -> tuple[int, int, Tuple] | None:
        """The cells before and after it may hold a number, a rule or a remark."""
        for signs in ("\x1f",), ("‖", "∥", "||"), (";",), ("|",):
            parts = _split(tokens, *signs)
            for place in (n for n in range(1, len(parts) - 1) if self._is_formula(parts[n])):
                start = sum(len(part) + 1 for part in parts[: place - 1])
                for count in (3, 1):
                    *own, last = parts[place : place + count + 1]
                    for lead, kept in self._margins(parts[place - 1], last) if len(own) == count else ():
                        if found := self._read(parts[place - 1][lead:], [*own, last[:kept]]):
                            end = start + sum(len(part) + 1 for part in [parts[place - 1], *own]) + kept
                            return start + lead, end, found
        return None

    def _margins(self, first: list[Token], last: list[Token]) -> Iterator[tuple[int, int]]:
        """Where the state may begin and end, if words or arrows stand beside it."""
        edges = (Kind.COLON, Kind.ARROW, Kind.WORD)
        leads = [n + 1 for n, each in enumerate(first) if each.kind in edges or each.value == "->"]
        ends = [n for n, each in enumerate(last) if n and (each.kind in edges or each.value in ("->", "("))]
        return ((lead, kept) for lead in (0, *leads[-1:]) for kept in (len(last), *ends[:1]))

    def _is_formula(self, part: list[Token]) -> bool:
        first = part[0] if part else END
        is_named = first.text[:1] in _FORMULAS and not first.text[1:].strip("'_0123456789₀₁₂₃₄₅₆₇₈₉")
        return is_named or (first.kind is Kind.OPEN and len(self._set(part) or ()) >= len(self.clauses) > 1)

    def _read(self, trail: list[Token], rest: list[list[Token]]) -> Tuple | None:
        formula, *middle, last = rest
        level = learned = None
        added = [clause for part in _split(formula, *_UNIONS)[1:] for clause in self._set(part) or ()]
        if len(middle) > 1 and len(middle[-1]) == 1 and middle[-1][0].kind is Kind.NUMBER:
            level = int(middle.pop()[0].text[:9])
            sets = [self._set(part, of_units=True) for each in middle for part in _split(each, *_UNIONS)]
            learned = None if None in sets else [clause for each in sets for clause in each or ()]
            added += [clause for each in sets for clause in each or ()] if learned is None else []
        else:
            added += [clause for part in middle for clause in self._set(part) or ()]
        try:
            entries = self._trail(trail, self.clauses)
            if level not in (None, sum(each.is_decision for each in entries)):
                entries = self._trail(trail, ())
            return Tuple(entries, added, learned, level, *self._conflict(last))
        except _NoTuple:
            return None

    def _is_atom(self, token: Token) -> bool:
        return token.kind in (Kind.ATOM, Kind.NUMBER) and token.value in self.atoms

    def _clause(self, tokens: list[Token]) -> Names | None:
        found, sign = list[str](), ""
        for token in tokens:
            if self._is_atom(token):
                found, sign = [*found, sign + token.value], ""
            elif token.kind is Kind.NOT:
                sign = "-" * (not sign)
            elif token.kind not in (Kind.OPEN, Kind.CLOSE, Kind.COMMA) and token.value != "|":
                return None
        return tuple(found)

    def _set(self, tokens: list[Token], of_units: bool = False) -> list[Names] | None:
        """None for a name, and where {a, b} may be one clause or two."""
        if len(tokens) == 1 and tokens[0].kind is Kind.EMPTY_SET:
            return []
        inner = _inside(tokens)
        if inner is None or tokens[0].value not in "{<":
            clause = self._clause(tokens)
            return [clause] if clause else None
        clauses = [self._clause(part) for part in _split(inner, ",") if part]
        is_bare = len(clauses) > 1 and not any(each.kind is Kind.OPEN or each.value == "|" for each in inner)
        return (
            None
            if None in clauses or (is_bare and not of_units)
            else [each for each in clauses if each is not None]
        )

    def _conflict(self, tokens: list[Token]) -> tuple[bool | None, Names | str | None]:
        if len(tokens) > 2 and tokens[1].kind is Kind.EQUALS:
            tokens = tokens[2:]
        word = "".join(token.text for token in tokens).lower()
        if tokens and (clause := self._clause(tokens)) is not None and word not in ("-", "--", "{}"):
            return True, clause
        if word in _NO_CONFLICT or not word:
            return False, None
        if word in _EMPTY_CLAUSE or tokens[0].kind is Kind.EMPTY_CLAUSE:
            return True, ()
        if word == "{}" or (len(tokens) == 1 and tokens[0].kind is Kind.EMPTY_SET):
            # Some write it for the empty clause, and some for none.
            return None, None
        if len(tokens) == 1 and tokens[0].kind is Kind.NAME:
            return True, tokens[0].value
        raise _NoTuple

    def _trail(self, tokens: list[Token], units: Container[Clause]) -> list[Entry]:
        """In 2^2 the mark is the level, unless it cannot be or the clause is among these."""
        if len(tokens) > 1 and tokens[1].kind is Kind.EQUALS:
            tokens = tokens[2:]
        tokens = inner if (inner := _inside(tokens)) is not None else tokens
        closing, found = partners(tokens), list[Entry]()
        index, sign, decides = 0, "", False
        while index < len(tokens):
            token, end = tokens[index], closing.get(index, index) + 1
            if self._is_atom(token):
                found.append(Entry(sign + token.value, decides))
                sign, decides = "", False
            elif token.kind is Kind.NOT:
                sign = "-" * (not sign)
            elif token.kind is Kind.DOT_ABOVE or (token.text == "•" and not (found and token.is_glued)):
                decides = True
            elif token.kind is Kind.STAR and found:
                found[-1] = found[-1]._replace(is_decision=True)
            elif found and (token.text in ("^", "@") or token.kind is Kind.OPEN):
                start = index + (token.kind is not Kind.OPEN)
                end = start + (start < len(tokens) and tokens[start].kind is Kind.NOT)
                end = closing.get(end, end) + 1
                found[-1] = self._marked(found, tokens[start:end], token.text == "@", units)
            elif token.kind not in (Kind.COMMA, Kind.EMPTY_SET, Kind.STATE) and token.text not in _BETWEEN:
                raise _NoTuple
            index = end
        return found

    def _marked(
        self, found: list[Entry], tokens: list[Token], is_level: bool, units: Container[Clause]
    ) -> Entry:
        entry = found[-1]
        bare = tokens if not tokens or tokens[0].value == "[" else _inside(tokens) or tokens
        word = "".join(token.text for token in bare)
        is_next_level = word == str(1 + sum(each.is_decision for each in found[:-1]))
        is_unit = word == entry.literal and (not is_next_level or (self.atoms.literal(word),) in units)
        if word.isdecimal() and (is_level or not is_unit):
            return entry._replace(is_decision=entry.is_decision or not is_level, mark=int(word[:9]))
        if clause := self._clause(bare):
            return entry._replace(mark=clause)
        if word.lower() in ("d", "dec", "†", "*", "•"):
            return entry._replace(is_decision=True)
        if len(bare) == 1 and bare[0].kind is Kind.NAME:
            return entry._replace(mark=bare[0].value)
        raise _NoTuple
