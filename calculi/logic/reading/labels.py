"""Drops what only lays out a list: labels (C1:, F =), numbers (1., (a)), bullets and full stops."""

import re
from string import digits
from typing import NamedTuple

from calculi.logic.reading.source import Source, shown
from calculi.logic.reading.symbols import OPERAND_STARTS, Kind, Token

_NUMBERING = re.compile(r"[0-9]+|[a-hA-H]|[ivx]{1,4}|[IVX]{1,4}|[CKP][0-9]+")
# Before = these name a formula. Other short names may be atoms, with = for equivalence.
_FORMULA_NAME = re.compile(r"[FGHf][0-9]*'*|[CKDcw][0-9]+|phi|psi|cnf|formula|clauses?[0-9]*")
_SEQUENCES = ("1 2", "0 1", "a b", "A B", "i ii", "I II", "C1 C2", "K1 K2")
_CLAUSE_WORD = re.compile(r"(?i)cl|clause|klausel")
_NEUTRAL = re.compile(
    r"(?i).|cl|clause|klausel|formula|formel|premise|axiom|rule|fact|constraint|assumption|hypothesis|given|cnf"
    r"|phi|psi|kb|learn(?:ed|t)"
)
_LITERALS = (Kind.NAME, Kind.NOT, Kind.SEPARATOR)
_LOOKAHEAD = 5


class _Label(NamedTuple):
    name: Token
    mark: Token
    following: Token


def without_labels(source: Source, tokens: list[Token]) -> list[Token]:
    return _Labels(source, tokens).run()


def declared_labels(source: Source, tokens: list[Token]) -> list[str]:
    """The names and numbers in front of the parts of a list, in their order."""
    labels = _Labels(source, tokens)
    labels.run()
    return labels.declared


class _Labels:
    def __init__(self, source: Source, tokens: list[Token]) -> None:
        self.source = source
        self.tokens = tokens + [tokens[-1]] * _LOOKAHEAD
        self.defined: dict[str, Token] = {}
        self.declared: list[str] = []
        self.dropped: list[_Label] = []
        starts = [0] + [index + 1 for index, token in enumerate(tokens) if token.kind is Kind.NEWLINE]
        self.dashed = {index for index in starts if self._is_dash(index)}
        numbers = [tokens[index + 1].text for index in starts if self._is_bracketed_number(index)]
        self.is_numbered = " ".join(numbers[:2]) in _SEQUENCES

    def run(self) -> list[Token]:
        kept: list[Token] = []
        index = depth = 0
        previous = Kind.NEWLINE
        while (token := self.tokens[index]).kind is not Kind.END:
            if previous is Kind.CONNECTIVE and kept[-1].text == "&" and self._names_bracket(index):
                previous = Kind.SEPARATOR
            if length := self._label(index, previous, depth):
                if previous is Kind.CLOSE:
                    kept.append(Token(Kind.NEWLINE, "\n", token.start, token.start))
                self.declared += [t.text for t in self.tokens[index : index + length] if t.kind is Kind.NAME][
                    -1:
                ]
                index += length
                if token.kind is Kind.NAME:
                    self.dropped.append(_Label(token, *self.tokens[index - 1 : index + 1]))
                if _CLAUSE_WORD.fullmatch(token.text.rstrip(digits)) and (
                    end := self._end_of_literals(index)
                ):
                    kept += _in_brackets(self.tokens[index:end])
                    index, previous = end, Kind.CLOSE
                    continue
                # A bullet or a number may be followed by a name, but a name by no second one.
                previous = Kind.DEFINES if self.tokens[index - 1].text == "=" else Kind.SEPARATOR
                continue
            depth += (token.kind is Kind.OPEN) - (token.kind is Kind.CLOSE)
            index += 1
            previous = token.kind
            if previous is Kind.PERIOD and not depth and self.tokens[index].kind in (Kind.NEWLINE, Kind.END):
                token = token._replace(kind=Kind.SEPARATOR, text=";")
            kept.append(token)
        for atom in kept:
            if atom.kind is Kind.NAME and atom.text in self.defined:
                raise self.source.error(
                    self.defined[atom.text].start,
                    f"{atom.text} is both a label and an atom; write <-> for an equivalence, "
                    "or write the labelled formula out where it is used",
                )
        self._check_dropped(kept)
        return [*kept, token]

    def _check_dropped(self, kept: list[Token]) -> None:
        """A label must be unable to mean anything."""
        atoms = {each.text for each in kept if each.kind is Kind.NAME}
        names = [each.name.text for each in self.dropped]
        is_counted = len(names) > 1 and _follows(*names[:2])
        is_bare = not any(each.kind is Kind.CONNECTIVE or each.text in ("[", "{") for each in kept)
        has_numbers = any(map(str.isdigit, atoms))
        signs = [each.name for each in self.dropped if each.name.text in ("T", "F") and each.mark.text == ":"]
        if signs[1:] and len(signs) == len(names):
            raise self.source.error(
                signs[1].start,
                "T: and F: may be labels or signs; leave them out, and write -(p) for a false formula",
            )
        for name, mark, following in self.dropped:
            written = self.source.quote(name.start, following.end)
            if mark.kind is Kind.PERIOD and (has_numbers or not name.text.isdigit()):
                is_even = (name.end == mark.start) == (mark.end == following.start)
                if (is_even and (name.text in atoms or not is_counted)) or (is_bare and not is_counted):
                    raise self.source.error(
                        mark.start,
                        f"in {written} the full stop may number the line or mean 'and'; "
                        f"write {name.text} & for 'and', or {name.text}) for a number",
                    )
            elif mark.kind is Kind.DEFINES and not is_counted and not _FORMULA_NAME.fullmatch(name.text):
                is_value = following.kind is Kind.CONSTANT and is_bare and name.text.isascii()
                if is_value or (name.text in atoms and not name.text.isdigit()):
                    self.source.warnings.append(f"in {written}, {shown(name.text)} is dropped as a label")
        *others, last = [name.rstrip(digits) or "0" for name in names] or ["0"]
        has_more = bool(kept and self.dropped) and kept[0].start < self.dropped[-1].name.start
        if has_more and not _NEUTRAL.fullmatch(last) and all(map(_NEUTRAL.fullmatch, others)):
            self.source.warnings.append(
                f"the label {shown(last)} is dropped, and its formula is one more conjunct; "
                "write ∴ before the conclusion of an argument"
            )

    def _names_bracket(self, index: int) -> bool:
        name, colon, bracket = self.tokens[index : index + 3]
        return (name.kind, colon.text, bracket.kind) == (Kind.NAME, ":", Kind.OPEN)

    def _end_of_literals(self, index: int) -> int:
        """Of a line of literals and commas, or 0."""
        end = index
        while self.tokens[end].kind in _LITERALS and self.tokens[end].text != ";":
            end += 1
        is_list = any(each.text == "," for each in self.tokens[index : end - 1])
        return end * (
            is_list and (self.tokens[end].kind in (Kind.NEWLINE, Kind.END) or self.tokens[end].text in ".;")
        )

    def _label(self, index: int, previous: Kind, depth: int) -> int:
        """The number of tokens in the label that begins here."""
        if previous not in (Kind.NEWLINE, Kind.SEPARATOR, Kind.OPEN, Kind.CLOSE):
            return 0
        first, second, third, fourth = self.tokens[index : index + 4]
        if first.kind is Kind.NAME and second.kind is Kind.DEFINES:
            if depth and third.kind not in (Kind.OPEN, Kind.EMPTY):
                return 0
            self._define(index)
            return 2
        if depth:
            return 0
        if (
            _CLAUSE_WORD.fullmatch(first.text)
            and third.text.isdigit()
            and (second.text, fourth.text) == (".", ":")
        ):
            return 4
        if first.kind is Kind.NAME and _NUMBERING.fullmatch(first.text) and self._ends_number(index):
            return 2
        if previous is not Kind.NEWLINE:
            return 0
        if (
            first.kind is second.kind is Kind.NAME
            and third.text == ":"
            and (len(first.text) > 3 or _CLAUSE_WORD.fullmatch(first.text))
        ):
            return 3
        if self._is_bracketed_number(index):
            if fourth.text == "(" and not (
                self.is_numbered or self._numbers_names(index) or self._is_lettered(index)
            ):
                raise self.source.error(
                    first.start,
                    f"({second.text}) may number the line or be a unit clause; "
                    f"write {second.text}: for a label, or a comma after the clause",
                )
            return 3
        if length := self._lone_number(index):
            written = self.source.quote(first.start, self.tokens[index + length - 1].end)
            raise self.source.error(
                first.start,
                f"{written} may number the next line or be a unit clause; "
                "join the two lines, or write the clause in square brackets",
            )
        if index in self.dashed and len(self.dashed) > 1:
            if second.kind is Kind.OPEN and second.text in "[{":
                return 1
            raise self.source.error(
                first.start,
                "this dash may be a bullet or a negation; leave bullets out, and write -p without a space",
            )
        return int(first.kind is Kind.STAR)

    def _define(self, index: int) -> None:
        label, sign, following = self.tokens[index : index + 3]
        name = label.text
        if sign.text == ":":
            if len(name) > 1 and not name.isdigit():
                self.defined[name] = label
            return
        self.defined[name] = label
        before_list = following.kind in (Kind.OPEN, Kind.EMPTY) and following.text != "("
        if before_list or not name.isascii() or _FORMULA_NAME.fullmatch(name):
            return
        is_letter = len(name.rstrip("0123456789'")) == 1
        if not name[0].isupper() or (is_letter and self._next_name(index + 2)[:1].isupper()):
            raise self.source.error(
                sign.start,
                f"= may give the formula the name {name} or mean equivalence; "
                f"write {name}: for a label, or {name} <-> for an equivalence",
            )

    def _ends_number(self, index: int) -> bool:
        """As in "1. p | q" and "a) p | q", but not in "1.5" or a last clause "1."."""
        number, mark, following = self.tokens[index : index + 3]
        if mark.kind is Kind.CLOSE:
            return mark.text == "(" and following.kind in OPERAND_STARTS
        if mark.kind is not Kind.PERIOD or following.kind not in OPERAND_STARTS:
            return False
        if not number.text.isdigit():
            # "a. b." is a list of facts.
            return self.tokens[index + 3].kind is not Kind.PERIOD
        return following.start > mark.end or not following.text.isdigit()

    def _is_bracketed_number(self, index: int) -> bool:
        opening, number, closing, following = self.tokens[index : index + 4]
        return (
            (opening.kind, number.kind, closing.kind) == (Kind.OPEN, Kind.NAME, Kind.CLOSE)
            and opening.text == closing.text == "("
            and bool(_NUMBERING.fullmatch(number.text))
            and following.kind in OPERAND_STARTS
            and following.start > closing.end
        )

    def _lone_number(self, index: int) -> int:
        """The length of a "1." or "(1)" that a PDF has put on a line of its own, before its formula."""
        first, second, third, fourth, fifth = self.tokens[index : index + 5]
        if first.text.isdigit() and (second.kind, third.kind) == (Kind.PERIOD, Kind.NEWLINE):
            return 2 * (fourth.kind in OPERAND_STARTS)
        shape = first.kind, first.text, third.kind, fourth.kind
        if shape == (Kind.OPEN, "(", Kind.CLOSE, Kind.NEWLINE) and _NUMBERING.fullmatch(second.text):
            return 3 * (fifth.kind in OPERAND_STARTS and fifth.text != "(")
        return 0

    def _numbers_names(self, index: int) -> bool:
        """Whether a number stands before atoms that are no numbers."""
        return self.tokens[index + 1].text.isdigit() and not self._next_name(index + 3).isdigit()

    def _is_lettered(self, index: int) -> bool:
        """Whether the first line begins with a letter that is no atom, in a text that writes its "and"."""
        if index:
            return False
        letter, rest = self.tokens[1].text, self.tokens[3:]
        return letter.isalpha() and any(x.text == "&" for x in rest) and all(x.text != letter for x in rest)

    def _is_dash(self, index: int) -> bool:
        token = self.tokens[index]
        return token.kind is Kind.NOT and self.source.text.startswith(("- ", "-\t"), token.start)

    def _next_name(self, index: int) -> str:
        while self.tokens[index].kind not in (Kind.NAME, Kind.END):
            index += 1
        return self.tokens[index].text


def _follows(first: str, second: str) -> bool:
    """As b does a, and C5 does C4."""
    is_next = first[:-1] == second[:-1] and ord(second[-1]) == ord(first[-1]) + 1
    return is_next or f"{first} {second}" in _SEQUENCES or (first + second).isdigit()


def _in_brackets(literals: list[Token]) -> list[Token]:
    start, end = literals[0].start, literals[-1].end
    return [Token(Kind.OPEN, "[", start, start), *literals, Token(Kind.CLOSE, "[", end, end)]
