"""Where a piece of mathematics begins and ends among the tokens of a sentence."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace

from calculi.kernel.roles import Role
from calculi.logic.effort import check_time
from calculi.logic.reading.source import shown
from calculi.reading import findings
from calculi.reading.findings import Finding, What
from calculi.reading.tokens import END, Kind, Token, Tokenizer
from calculi.reading.vocabulary import Sense

_CLOSING = dict(zip("([{<", ")]}>", strict=True))
_PUNCTUATION = {
    Kind.COMMA: findings.COMMA,
    Kind.COLON: findings.COLON,
    Kind.EQUALS: findings.EQUALS,
    Kind.SAME: findings.SAME,
    Kind.ARROW: findings.ARROW,
    Kind.STATE: findings.STATE,
    Kind.CELL: findings.CELL,
}
_WORD_CONNECTIVES = {"and": "&", "or": "|", "implies": "->", "iff": "<->"}
_OTHER_WORDS = ("xor", "nand", "nor", "xnor")
VALUES = {"1": True, "0": False, "T": True, "F": False, "t": True, "f": False, "W": True, "V": True}
_DEEPEST = 200
EMPTY = Kind.EMPTY_CLAUSE, Kind.EMPTY_SET
_MATHEMATICAL = frozenset(
    (Kind.ATOM, Kind.NAME, Kind.TRUTH, Kind.NOT, Kind.CONNECTIVE, Kind.OPEN, Kind.CLOSE, Kind.COMMA, *EMPTY)
)
_UNREAD = frozenset("⊕⊻↑↓∀∃")


def partners(tokens: list[Token]) -> dict[int, int]:
    """For each bracket that is closed, where."""
    found: dict[int, int] = {}
    opened: list[int] = []
    for index, token in enumerate(tokens):
        if token.kind is Kind.OPEN:
            opened.append(index)
        elif token.kind is Kind.CLOSE:
            while opened and tokens[opened[-1]].value == "<" != token.value:
                opened.pop()
            if opened and tokens[opened[-1]].value == token.value:
                found[opened.pop()] = index
    return found


class Finder(ABC):
    def __init__(self, tokens: list[Token], tokenizer: Tokenizer) -> None:
        self.tokens, self.atoms, self.calculus = tokens, tokenizer.atoms, tokenizer.calculus
        self.clauses = () if self.calculus.on_formulas else tokenizer.formula.clauses
        self.on_formulas = self.calculus.on_formulas
        self.partners = partners(tokens)
        self._settle_words()
        self._prose = [0]
        """How many of the tokens before each place cannot stand in mathematics."""
        for index in range(len(tokens)):
            self._prose.append(self._prose[-1] + (not self._is_mathematical(index)))

    def at(self, index: int) -> Token:
        return self.tokens[index] if 0 <= index < len(self.tokens) else END

    def _settle_words(self) -> None:
        """`not`, `and` and `or` are connectives between operands, where no sign is."""
        tokens, depth = self.tokens, 0
        has_signs = any(token.kind is Kind.CONNECTIVE and token.value in "&|" for token in tokens)
        is_formula = (
            self.on_formulas
            and not has_signs
            and not self.calculus.rule_for(Role.FILLS, Role.MERGES, Role.FORKS)
        )
        for index in reversed(range(len(tokens))):
            token, before, following = tokens[index], self.at(index - 1), self.at(index + 1)
            depth += (token.kind is Kind.CLOSE) - (token.kind is Kind.OPEN)
            starts = self._is_name(following) or following.kind in (Kind.NOT, Kind.OPEN)
            if token.kind is not Kind.WORD or not (
                starts or (token.value in _OTHER_WORDS and following.kind is Kind.TRUTH)
            ):
                continue
            if (
                token.value == "not"
                and before.cue is not Sense.IS
                and (is_formula or following.kind is not Kind.OPEN)
            ):
                token.kind, token.value = Kind.NOT, "-"
            elif (
                token.value in _OTHER_WORDS
                and self.on_formulas
                and (self._is_name(before) or before.kind in (Kind.CLOSE, Kind.TRUTH))
            ):
                is_prose = token.value == "nor" and any(each.value == "neither" for each in tokens[:index])
                token.kind = token.kind if is_prose else Kind.CONNECTIVE
            elif token.value in _WORD_CONNECTIVES and (
                self._is_name(before) or (is_formula and before.kind is Kind.CLOSE)
            ):
                joins = token.value == "or" and (
                    depth > 0
                    or self.calculus.rule_for(Role.RESOLVES)
                    or (following.kind is Kind.NOT and following.text == "not")
                    or self.at(index - 2).value == "not"
                )
                if is_formula or (joins and not self.on_formulas):
                    token.kind, token.value = Kind.CONNECTIVE, _WORD_CONNECTIVES[token.value]

    def _is_name(self, token: Token) -> bool:
        if token.kind is Kind.NUMBER:
            return token.value in self.atoms
        return token.kind is Kind.ATOM or (self.on_formulas and token.kind is Kind.NAME)

    def _is_mathematical(self, index: int) -> bool:
        token = self.tokens[index]
        if token.kind is Kind.NUMBER:
            return token.value in self.atoms or not self.on_formulas or token.value in "01"
        if token.kind is Kind.COLON:
            return (
                not self.on_formulas
                and self.at(index + 1).text in VALUES
                and self.at(index - 1).kind is Kind.ATOM
            )
        if token.kind in (Kind.EQUALS, Kind.AT, Kind.STAR, Kind.DOT_ABOVE):
            return not self.on_formulas
        return (
            token.kind in _MATHEMATICAL or (token.kind is Kind.SAME and self.on_formulas) or token.text == ";"
        )

    def _operand(self, index: int) -> int:
        """Where the operand that begins here ends, or 0."""
        while self.at(index).kind is Kind.NOT:
            index += 1
        token = self.at(index)
        if token.kind is Kind.OPEN:
            end = self.partners.get(index, 0)
            return end + 1 if end and self._prose[end] == self._prose[index] else 0
        is_constant = token.kind is Kind.TRUTH or (self.on_formulas and token.text in ("0", "1"))
        return index + 1 if self._is_name(token) or is_constant or token.kind in EMPTY else 0

    def _expression(self, start: int, connectives: tuple[str, ...]) -> int:
        end = self._operand(start)
        while end and self.at(end).kind is Kind.CONNECTIVE and self.at(end).value in connectives:
            if not (further := self._operand(end + 1)) or self._is_link(start, end):
                break
            end = further
        return end

    def _is_link(self, start: int, index: int) -> bool:
        """Whether the connective rather parts the states of a split, or a formula from the next."""
        token, before = self.tokens[index], self.tokens[index - 1]
        if self.on_formulas:
            is_double = token.value == "->" and token.text in ("=>", "==>", "⇒", "⟹", "-->")
            return (
                is_double and any(each.text in ("->", "→") for each in self.tokens)
            ) or token.text == "-->"
        if token.value == "&":
            return False
        return before.kind in EMPTY or before.value in ("<", "{") or self.at(index + 1).kind is Kind.OPEN

    def _plain(self, start: int, end: int) -> str:
        def spelling(token: Token) -> str:
            if token.kind is Kind.CLOSE:
                return _CLOSING[token.value]
            if token.kind is Kind.TRUTH or (
                token.text in VALUES and token.kind is not Kind.ATOM and self._is_constant(token)
            ):
                return "true" if VALUES.get(token.text, token.value) else "false"
            return token.value or {Kind.EMPTY_CLAUSE: "[]", Kind.EMPTY_SET: "{}"}.get(token.kind, token.text)

        return re.sub("(?<!<)- ", "-", " ".join(map(spelling, self.tokens[start:end])))

    def _is_constant(self, token: Token) -> bool:
        return (
            token.text not in self.atoms
            and token.text not in ("t", "f", "W", "V")
            and (token.text != "F" or len(self.tokens) > 1)
        )

    def _finding(self, what: What, start: int, end: int, value: object = None) -> Finding:
        text = "".join(" " * (not token.is_glued) + token.text for token in self.tokens[start:end]).strip()
        return Finding(what, self.tokens[start].line, text, value)

    def findings(self) -> Iterator[Finding]:
        index, asides = 0, list[int]()
        while index < len(self.tokens):
            check_time()
            token = self.tokens[index]
            found, end = self._mathematics(index)
            if not found:
                found, end = self._single(index)
                if token.kind is Kind.OPEN and index in self.partners and len(asides) < _DEEPEST:
                    asides.append(self.partners[index])
            for finding in found:
                finding.aside = len(asides)
                yield finding
            if asides and asides[-1] < end:
                asides.pop()
            index = end

    def _single(self, index: int) -> tuple[list[Finding], int]:
        token, following = self.tokens[index], self.at(index + 1)
        found = self._finding(What.SIGN, index, index + 1, _PUNCTUATION.get(token.kind, token.text))
        if token.kind is Kind.WORD:
            found = replace(found, what=What.WORD, value=token.value, cue=token.cue, rule=token.rule)
        elif token.kind is Kind.NAME:
            found = replace(found, what=What.NAME, value=token.value)
        elif token.kind is Kind.NUMBER:
            is_bits = re.fullmatch("[01]{2,}", token.text) and len(token.text) == len(self.atoms)
            found = replace(found, what=What.BITS if is_bits else What.NUMBER, value=token.text)
        elif token.kind is Kind.ORDINAL:
            found = replace(found, what=What.WORD, cue=Sense.FILLER, level=token.value)
        elif token.kind is Kind.TRUTH:
            found = replace(found, what=What.TRUTH, value=token.value)
        elif token.kind is Kind.CLOSE:
            found.value = _CLOSING[token.value]
        elif token.kind is Kind.OPEN:
            found.value = token.value
            if index not in self.partners and token.value != "<" and self._operand(index + 1):
                return self._stray(index, "its bracket is not closed")
        elif token.kind is Kind.CONNECTIVE:
            found.value = {"->": findings.ARROW, "<->": findings.SAME}.get(token.value, token.value)
        elif token.kind is Kind.NOT and self._is_like_an_atom(following) and following.is_glued:
            return self._stray(index, f"{following.text} is no atom of the formula")
        elif token.text in _UNREAD and self._operand(index + 1):
            return self._stray(index, f"{token.text} is not read")
        return [found], index + 1

    def _is_like_an_atom(self, token: Token) -> bool:
        """A negative count is none, nor is the negation of a clause's name."""
        first = self.atoms.atom(1) if len(self.atoms) else "p"
        if token.kind is Kind.NUMBER:
            return first.isdigit() and not self.calculus.rule_for(Role.FLIPS)
        return token.kind is Kind.NAME and (first[0] == "C" or not re.fullmatch(r"C_?\d*|F", token.text))

    def _stray(self, start: int, cause: str, end: int = 0) -> tuple[list[Finding], int]:
        if not end:
            end = start + 1
            while end < len(self.tokens) and self._is_mathematical(end):
                end += 1
        found = self._finding(What.STRAY, start, end)
        found.value = f"'{shown(found.text)}' cannot be read: {re.sub(r' at column [0-9]+', '', cause)}"
        return [found], end

    @abstractmethod
    def _mathematics(self, start: int) -> tuple[list[Finding], int]:
        """What begins here, if anything, and where it ends."""
