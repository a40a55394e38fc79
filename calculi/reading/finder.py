"""From tokens to findings. Where the mathematics ends is settled here; the readers of `logic` parse it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from calculi.kernel.roles import Role
from calculi.logic.effort import check_time
from calculi.logic.errors import InputError
from calculi.logic.formula import Formula
from calculi.logic.reading import read_clause, read_clauses, read_formula
from calculi.logic.reading.source import shown
from calculi.reading import findings
from calculi.reading.findings import NOTHING, Finding, Sentence, What
from calculi.reading.layout import Passage
from calculi.reading.markup import CELL
from calculi.reading.prose import condensed, with_values, with_verdicts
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
_VALUES = {"1": True, "0": False, "T": True, "F": False, "t": True, "f": False, "W": True}
_DEEPEST = 200


def sentences(passage: Passage, tokenizer: Tokenizer) -> Iterator[Sentence]:
    text, number = passage.text, passage.number
    if passage.headings and not tokenizer.calculus.on_formulas:
        text, number = _under_headings(passage, tokenizer)
    elif CELL in text and (first := re.match(rf"\s*\(?(\d+)[.)]?\s*{CELL}", text)):
        text, number = text[first.end() :], first[1]
    for tokens in _split(tokenizer.tokens(text, passage.line), CELL in text):
        check_time()
        found = list(_Finder(tokens, tokenizer).findings())
        found = with_values(found) if tokenizer.calculus.on_formulas else condensed(found, tokenizer.formula)
        found = with_verdicts(found)
        if found:
            yield Sentence(found[0].line, found, number, passage.is_item and not number)
            number = ""


def _under_headings(row: Passage, tokenizer: Tokenizer) -> tuple[str, str]:
    """A row as a sentence: each cell follows the words of its heading."""
    cells: list[str] = []
    number = ""
    pairs = [
        (heading, cell.strip()) for heading, cell in zip(row.headings, row.text.split(CELL), strict=False)
    ]
    has_bits = any(re.fullmatch("[01]{2,}", cell) for _, cell in pairs)
    for place, (heading, cell) in enumerate(pairs):
        if not place and re.fullmatch(r"\(?[a-d]\)?", cell) and re.search("(?i)question|part|task", heading):
            number = cell.strip("()")
            continue
        tokens = tokenizer.tokens(heading, 0)
        cues = {token.cue for token in tokens}
        if cell.lower() in ("", "-", "--", "---", "–", "—", "none", "n/a", "/"):
            continue
        if len(tokens) == 1 and tokens[0].kind is Kind.ATOM:
            if cell in _VALUES and not has_bits:
                cells.append(f"{heading} = {cell}")
        elif (counter := re.fullmatch(r"\(?(\d+)[.)]?", cell)) and not place and not cues & _NOT_COUNTING:
            number = counter[1]
        elif heading.lower().startswith("value") and cells:
            valued = next(
                (i for i in reversed(range(len(cells))) if Sense.LEVEL not in _cues(cells[i], tokenizer)), -1
            )
            cells[valued] += f" = {cell}"
        elif Sense.COUNTER in cues or re.search("(?i)rule|action|comment|remark|note", heading):
            cells.append(cell)
        elif heading.startswith("#") or (
            re.search(r"(?i)count|number|break|score|cost|\?", heading) and not re.search(r", \w\d", cell)
        ):
            continue
        elif re.search(r"(?i)\bclauses? (?:with|containing)", heading):
            cells.append(f"among {cell}")
        elif Sense.LEFT in cues and Sense.CONFLICT not in cues:
            cells.append(f"left {cell}")
        else:
            words = [token.text for token in tokens if token.cue or token.kind is not Kind.WORD]
            cells.append(f"{' '.join(words)} {cell}")
    return CELL.join(cells), number


_NOT_COUNTING = {
    Sense.LEVEL,
    Sense.FILLER,
    Sense.TRAIL,
    Role.DECIDES,
    Role.PROPAGATES,
    Role.ELIMINATES,
    Role.FLIPS,
}


def _cues(text: str, tokenizer: Tokenizer) -> list[object]:
    return [token.cue for token in tokenizer.tokens(text, 0)]


def _partners(tokens: list[Token]) -> dict[int, int]:
    """For each bracket that is closed, where."""
    partners: dict[int, int] = {}
    opened: list[int] = []
    for index, token in enumerate(tokens):
        if token.kind is Kind.OPEN:
            opened.append(index)
        elif token.kind is Kind.CLOSE:
            while opened and tokens[opened[-1]].value == "<" != token.value:
                opened.pop()
            if opened and tokens[opened[-1]].value == token.value:
                partners[opened.pop()] = index
    return partners


def _split(tokens: list[Token], is_row: bool) -> Iterator[list[Token]]:
    """At full stops, semicolons and the arrows between steps, outside brackets."""
    partners, start, index = _partners(tokens), 0, 0
    while index < len(tokens):
        token = tokens[index]
        if not is_row and (token.kind is Kind.STOP or (token.kind is Kind.ARROW and token.value == "⇝")):
            yield tokens[start : index + (token.text == "?")]
            start = index + (token.kind is Kind.STOP)
        index = partners.get(index, index) + 1
    yield tokens[start:]


@lru_cache(maxsize=4096)
def _formula(text: str) -> Formula:
    return read_formula(text)


class _Finder:
    def __init__(self, tokens: list[Token], tokenizer: Tokenizer) -> None:
        self.tokens, self.atoms, self.calculus = tokens, tokenizer.atoms, tokenizer.calculus
        self.clauses = () if self.calculus.on_formulas else tokenizer.formula.clauses
        self.on_formulas = self.calculus.on_formulas
        self.partners = _partners(tokens)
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
            self.on_formulas and not has_signs and not self.calculus.rule_for(Role.FILLS, Role.MERGES)
        )
        for index in reversed(range(len(tokens))):
            token, before, following = tokens[index], self.at(index - 1), self.at(index + 1)
            depth += (token.kind is Kind.CLOSE) - (token.kind is Kind.OPEN)
            starts = self._is_name(following) or following.kind in (Kind.NOT, Kind.OPEN)
            if token.kind is not Kind.WORD or not starts:
                continue
            if (
                token.value == "not"
                and before.cue is not Sense.IS
                and (is_formula or following.kind is not Kind.OPEN)
            ):
                token.kind, token.value = Kind.NOT, "-"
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
                and self.at(index + 1).text in _VALUES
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
        return index + 1 if self._is_name(token) or is_constant or token.kind in _EMPTY else 0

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
        return before.kind in _EMPTY or before.value in ("<", "{") or self.at(index + 1).kind is Kind.OPEN

    def _plain(self, start: int, end: int) -> str:
        def spelling(token: Token) -> str:
            if token.kind is Kind.CLOSE:
                return _CLOSING[token.value]
            if token.kind is Kind.TRUTH or (
                token.text in _VALUES and token.kind is not Kind.ATOM and self._is_constant(token)
            ):
                return "true" if _VALUES.get(token.text, token.value) else "false"
            return token.value or {Kind.EMPTY_CLAUSE: "[]", Kind.EMPTY_SET: "{}"}.get(token.kind, token.text)

        return " ".join(map(spelling, self.tokens[start:end])).replace("- ", "-")

    def _is_constant(self, token: Token) -> bool:
        return (
            token.text not in self.atoms
            and token.text != "t"
            and token.text != "f"
            and token.text != "W"
            and (token.text != "F" or len(self.tokens) > 1)
        )

    def _finding(self, what: What, start: int, end: int, value: object = None) -> Finding:
        text = "".join(" " * (not token.is_glued) + token.text for token in self.tokens[start:end]).strip()
        return Finding(what, self.tokens[start].line, text, value)

    def findings(self) -> Iterator[Finding]:
        index, asides = 0, list[int]()
        while index < len(self.tokens):
            token = self.tokens[index]
            found, end = self._formula(index) if self.on_formulas else self._on_clauses(index)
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

    # Formulas

    def _formula(self, start: int) -> tuple[list[Finding], int]:
        token = self.tokens[start]
        end = self._expression(start, ("&", "|", "->", "<-", "<->"))
        if end == start + 1 and token.kind is not Kind.ATOM and token.text not in self.atoms:
            return [], start
        if not end:
            is_broken = token.kind is Kind.NOT and self.at(start + 1).kind is Kind.OPEN
            return self._stray(start, "its brackets do not match") if is_broken else ([], start)
        inside = self.tokens[start:end]
        if token.kind is Kind.OPEN and not any(
            each.kind is Kind.ATOM
            or each.text in self.atoms
            or (each.kind is Kind.NAME and _is_named(inside))
            for each in inside
        ):
            return [], start
        is_aside = self.partners.get(start) == end - 1 and any(each.kind is Kind.SAME for each in inside)
        if is_aside and token.value == "[":
            return [], start
        if self.at(end).kind is Kind.CLOSE and end not in self.partners.values() and len(inside) > 2:
            return self._stray(start, "its brackets do not match")
        plain = self._plain(start, end)
        try:
            is_clause = token.value in ("[", "{") and not any(each.kind is Kind.OPEN for each in inside[1:])
            is_clause = is_clause and not any(each.kind is Kind.CONNECTIVE for each in inside)
            found = self._finding(
                What.FORMULA, start, end, _formula(f"[{plain[1:-1]}]" if is_clause else plain)
            )
        except InputError as error:
            has_connective = any(each.kind in (Kind.CONNECTIVE, Kind.NOT) for each in inside)
            return self._stray(start, error.cause, end) if has_connective else ([], start)
        found.bracket = token.value if self.partners.get(start) == end - 1 else ""
        return [found], end

    # Literals and clauses

    def _on_clauses(self, start: int) -> tuple[list[Finding], int]:
        token = self.tokens[start]
        if token.kind is Kind.NAME and self.at(start + 1).text == "|" and self.at(start + 1).is_glued:
            return self._reduct(start)
        if (
            (
                token.kind is Kind.OPEN
                and token.value == "("
                and self.at(self.partners.get(start, -2) + 1).text == "|"
            )
            and (reduct := self._reduct(self.partners[start]))
            and self.at(reduct[1]).kind is Kind.EQUALS
        ):
            return reduct
        if (implication := self._implication(start))[0]:
            return implication
        end = self._expression(start, ("&", "|"))
        if end and end > self._operand(start):
            found = self._clauses(start, end)
            if found[0] and (
                found[0][0].what is not What.STRAY or not self._references(start, self._operand(start))
            ):
                return found
        if token.kind in _EMPTY:
            is_clause = token.kind is Kind.EMPTY_CLAUSE
            found_empty = self._finding(What.GROUP if is_clause else What.SET, start, start + 1, ())
            found_empty.bracket = "[" if is_clause else "{"
            return [found_empty], start + 1
        if token.kind is Kind.OPEN:
            return self._bracketed(start) if self._operand(start) else ([], start)
        literal, end = self._literal(start)
        return [literal] * (literal is not NOTHING), end

    def _reduct(self, start: int) -> tuple[list[Finding], int]:
        """F|J, and F| with a trail written out."""
        end = start + 2 + (self.at(start + 2).text == "_")
        end += self.at(end).kind is Kind.NOT
        end = self.partners.get(end, end) + 1
        if self.at(end - 1).kind is Kind.END:
            return [], start
        return [replace(self._finding(What.WORD, start, end, "reduct"), cue=Sense.LEFT)], end

    def _literal(self, start: int) -> tuple[Finding, int]:
        if (applied := self._applied(start))[0] is not NOTHING:
            return applied
        index, is_negated, is_marked = start, False, False
        while (kind := self.at(index).kind) in (Kind.NOT, Kind.DOT_ABOVE) or (
            kind is Kind.STAR and (self.at(index + 1).is_glued or self.at(index).text == "•")
        ):
            is_negated, is_marked, index = (
                is_negated ^ (kind is Kind.NOT),
                is_marked or kind is not Kind.NOT,
                index + 1,
            )
        if not self._is_name(self.at(index)) or (
            len(self.atoms) > 1 and re.fullmatch(f"[01]{{{len(self.atoms)}}}", self.at(index).text)
        ):
            return NOTHING, start
        name, is_valued, level = self.at(index).value, False, None
        index += 1
        if self.at(index).kind is Kind.STAR and (
            self.at(index).is_glued or not (self.at(index + 1).is_glued or self.at(index).text == "•")
        ):
            is_marked, index = True, index + 1
        last = index
        while (
            self.at(last).kind is Kind.EQUALS
            and self.at(last + 1).kind is Kind.ATOM
            and self.at(last + 2).kind is Kind.EQUALS
        ):
            last += 2
        if self.at(last).kind is Kind.EQUALS or (
            self.at(last).text in ("<-", "←", ":") and not name.isdigit()
        ):
            value = self.at(last + 1)
            truth = value.value if value.kind is Kind.TRUTH else _VALUES.get(value.text)
            if truth is not None and (
                self.at(last).kind is Kind.EQUALS
                or (value.kind is Kind.TRUTH and value.text not in "⊥⊤")
                or (self.at(last + 2).kind in (Kind.COMMA, Kind.CLOSE) and self._is_in_braces(start))
            ):
                is_negated, is_valued, index = is_negated == truth, True, index + (2 if last == index else 1)
        if self.at(index).kind is Kind.AT and self.at(index + 1).kind is Kind.NUMBER:
            level, index = int(self.at(index + 1).text[:9]), index + 2
        if self.at(index).kind is Kind.STAR and self.at(index).is_glued:
            is_marked, index = True, index + 1
        found = self._finding(What.LITERAL, start, index, "-" * is_negated + name)
        found.marked, found.is_valued, found.level = frozenset([found.value] * is_marked), is_valued, level
        return found, index

    def _is_in_braces(self, index: int) -> bool:
        return any(self.at(a).value == "{" and a < index < b for a, b in self.partners.items())

    def _applied(self, start: int) -> tuple[Finding, int]:
        """I(p) = 1, also in a chain of such."""
        end = start
        while (
            len(self.at(end).text) == 1
            and self.at(end + 1).value == "(" == self.at(end + 3).value
            and self.at(end + 4).kind is Kind.EQUALS
            and self._is_name(self.at(end + 2))
        ):
            end += 5
        truth = self.at(end).value if self.at(end).kind is Kind.TRUTH else _VALUES.get(self.at(end).text)
        if end == start or truth is None or not self.at(start).text.isalpha():
            return NOTHING, start
        found = self._finding(What.LITERAL, start, start + 4, "-" * (not truth) + self.at(start + 2).value)
        found.is_valued = True
        return found, start + 5 + (end == start + 5)

    def _implication(self, start: int) -> tuple[list[Finding], int]:
        """p ∧ q → r is a clause if the formula has it. Otherwise the arrow says what follows from what."""
        end = self._expression(start, ("&", "->", "<-", "|"))
        arrows = [
            token
            for token in self.tokens[start:end]
            if token.value in ("->", "<-") and token.kind is Kind.CONNECTIVE
        ]
        if len(arrows) != 1 or any(token.kind is Kind.OPEN for token in self.tokens[start + 1 : end - 1]):
            inner = self.partners.get(start, 0)
            if not (len(arrows) == 1 and inner and inner < end - 1):
                return [], start
        before, is_rule = self.at(start - 1), self.calculus.rule_for(Role.DECIDES)
        is_cited = before.kind in (Kind.OPEN, Kind.COLON, Kind.EQUALS) or before.cue in (
            Sense.BY,
            Sense.CLAUSE,
        )
        is_labelled = before.kind is Kind.COLON and self.at(start - 2).kind is Kind.NAME
        with suppress(InputError):
            clause = read_clause(self._plain(start, end))
            is_known = set(clause) in map(set, map(self.atoms.all_signed, self.clauses))
            is_plain = len(clause) > 2 or any(token.kind is Kind.TRUTH for token in self.tokens[start:end])
            if (is_known and (is_cited or is_plain or not is_rule or self.at(start).kind is Kind.OPEN)) or (
                not is_rule
                and not self.calculus.rule_for(Role.FLIPS)
                and (before.rule or before is END or is_plain or is_labelled)
                and clause
                and all(name.removeprefix("-") in self.atoms for name in clause)
                and self.at(end - 1).kind is not Kind.CLOSE
                and (self.calculus.rule_for(Role.RESOLVES) or is_plain or is_labelled)
            ):
                return [replace(self._finding(What.GROUP, start, end, clause), is_disjunction=True)], end
        return [], start

    def _clauses(self, start: int, end: int) -> tuple[list[Finding], int]:
        inside = self.tokens[start:end]
        is_list = any(token.value == "&" for token in inside) or inside[0].value == "<"
        is_list = is_list or (
            inside[0].value in ("{", "[", "(")
            and any(t.kind in (Kind.OPEN, *_EMPTY) for t in inside[1:])
            and self.partners.get(start) == end - 1
        )
        try:
            found = (
                read_clauses(self._plain(start, end)) if is_list else [read_clause(self._plain(start, end))]
            )
        except InputError as error:
            found, is_list = self._members(start, end), True
            if not found:
                return self._stray(start, error.cause, end)
        for name in (name.removeprefix("-") for clause in found for name in clause):
            if name not in self.atoms:
                return self._stray(start, f"{name} is no atom of the formula", end)
        if not is_list:
            return [replace(self._finding(What.GROUP, start, end, found[0]), is_disjunction=True)], end
        bracket = inside[0].value if self.partners.get(start) == end - 1 else "&"
        return [replace(self._finding(What.SET, start, end, tuple(found)), bracket=bracket)], end

    def _members(self, start: int, end: int) -> list[tuple[str, ...]]:
        """Of a set or conjunction whose clauses are disjunctions or implications."""
        is_set = self.partners.get(start) == end - 1
        start, end = start + is_set, end - is_set
        cuts, index = [start - 1], start
        while index < end:
            cuts += [index] * (self.at(index).kind is Kind.COMMA if is_set else self.at(index).value == "&")
            index = self.partners.get(index, index) + 1
        with suppress(InputError):
            return [read_clause(self._plain(a + 1, b)) for a, b in pairwise([*cuts, end])] * (len(cuts) > 1)
        return []

    def _references(self, start: int, end: int) -> list[Finding]:
        """(3), (1, 2) or (c4): numbers and labels. A number may be a literal all the same."""
        inside = [
            token
            for token in self.tokens[start + 1 : end - 1]
            if token.kind is not Kind.COMMA and token.text != "+"
        ]
        if (
            not inside
            or self.at(start).kind is not Kind.OPEN
            or any(token.kind not in (Kind.NUMBER, Kind.NAME) or token.text == "F" for token in inside)
        ):
            return []
        is_clause = self.at(start).value != "(" and any(
            name.isdigit() for name in self.atoms.all_signed(range(1, len(self.atoms) + 1)[:1])
        )
        if (is_clause or len(inside) > 2) and any(token.kind is Kind.NUMBER for token in inside):
            return []
        if self.at(start).value != "(" and not all(token.text[-1].isdigit() for token in inside):
            return []
        return [Finding(What.REFERENCE, token.line, token.text, token.value, bracket="(") for token in inside]

    def _bracketed(self, start: int) -> tuple[list[Finding], int]:
        end, bracket = self.partners[start] + 1, self.tokens[start].value
        inside = [token for token in self.tokens[start + 1 : end - 1] if token.kind is not Kind.COMMA]
        bits = "".join(token.text for token in inside)
        if (
            self.calculus.rule_for(Role.FLIPS)
            and re.fullmatch(f"[01]{{{len(self.atoms)}}}|[TF]{{{len(self.atoms)}}}", bits)
            and (bracket != "[" or "0" in bits)
        ):
            return [self._finding(What.BITS, start, end, bits.replace("T", "1").replace("F", "0"))], end
        if (valued := self._tuple_of_values(start, end))[0]:
            return valued
        if (references := self._references(start, end)) and not self._is_state(start):
            return references, end
        literals, index = [], start + 1
        while index < end - 1:
            literal, following = self._literal(index)
            if literal is NOTHING:
                break
            literals.append(literal)
            index = following + (self.at(following).kind is Kind.COMMA or self.at(following).text == ";")
        if index < end - 1:
            return self._nested(start, end)
        found = self._finding(
            What.GROUP, start, end, tuple(dict.fromkeys(literal.value for literal in literals))
        )
        if bracket in "<{" and not literals:
            found.what = What.SET
        elif bracket == "(" and len(literals) == 1 and literals[0].is_valued:
            return [], start
        found.marked = frozenset(name for literal in literals for name in literal.marked)
        found.bracket, found.is_valued = bracket, any(literal.is_valued for literal in literals)
        return [found], end

    def _tuple_of_values(self, start: int, end: int) -> tuple[list[Finding], int]:
        """(p, q, r) = (0, 1, 0)"""
        last = self.partners.get(end + 1, 0) if self.at(end).kind is Kind.EQUALS else 0
        atoms, values = self.tokens[start + 1 : end - 1 : 2], self.tokens[end + 2 : last : 2]
        truths = [each.value if each.kind is Kind.TRUTH else _VALUES.get(each.text) for each in values]
        if (
            len(atoms) != len(truths)
            or len(atoms) < 2
            or None in truths
            or not all(map(self._is_name, atoms))
        ):
            return [], start
        names = tuple("-" * (not truth) + atom.value for atom, truth in zip(atoms, truths, strict=True))
        return [
            replace(self._finding(What.GROUP, start, last + 1, names), bracket="{", is_valued=True)
        ], last + 1

    def _is_state(self, start: int) -> bool:
        before = self.at(start - 1 - (self.at(start - 1).kind in (Kind.EQUALS, Kind.COLON)))
        return (
            before.kind is Kind.STATE or before.cue in (Sense.TRAIL, Sense.MODEL) or before.text in ("J", "M")
        )

    def _nested(self, start: int, end: int) -> tuple[list[Finding], int]:
        """Brackets with more than literals in them: a clause set, a clause with connectives, or an aside."""
        inside = self.tokens[start + 1 : end - 1]
        is_round = self.tokens[start].value == "("
        if is_round and (
            self.partners.get(start + 1) == end - 2
            or any(token.kind in (Kind.EQUALS, Kind.NAME) for token in inside)
        ):
            return [], start
        if is_round and inside[0].value in ("[", "{"):
            return [], start
        if not any(
            self._is_name(token) or token.kind in (Kind.OPEN, Kind.COMMA, Kind.NUMBER, Kind.NOT, *_EMPTY)
            for token in inside
        ):
            return [], start
        if any(token.kind is Kind.NAME for token in inside) and not any(
            self._is_name(token) for token in inside
        ):
            return [], start
        found = self._clauses(start, end)
        return (
            ([], start)
            if is_round and found[0][0].what is What.STRAY and all(t.value != "|" for t in inside)
            else found
        )


def _is_named(inside: list[Token]) -> bool:
    """Whether brackets without atoms hold a formula or clause over new names, and no label such as [→E]."""
    return inside[1].kind is not Kind.CONNECTIVE and (inside[0].value != "(" or len(inside) > 3)


_EMPTY = Kind.EMPTY_CLAUSE, Kind.EMPTY_SET
_MATHEMATICAL = frozenset(
    (Kind.ATOM, Kind.NAME, Kind.TRUTH, Kind.NOT, Kind.CONNECTIVE, Kind.OPEN, Kind.CLOSE, Kind.COMMA, *_EMPTY)
)
_UNREAD = frozenset("⊕⊻↑↓∀∃")
