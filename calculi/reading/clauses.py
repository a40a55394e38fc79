"""Finds literals, clauses, clause sets and references among words. `logic.reading` parses the clauses."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from calculi.kernel.roles import Role
from calculi.logic.errors import InputError
from calculi.logic.reading import read_clause, read_clauses
from calculi.reading.findings import NOTHING, Finding, What
from calculi.reading.spans import EMPTY, VALUES, Finder
from calculi.reading.tokens import END, Kind
from calculi.reading.vocabulary import Sense


class ClauseFinder(Finder):
    def _mathematics(self, start: int) -> tuple[list[Finding], int]:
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
        if (
            token.kind is Kind.NOT
            and start
            and self.at(start + 1).text == "["
            and self.at(start + 1).is_glued
        ):
            return self._stray(start, "a clause cannot be negated")
        if (implication := self._implication(start))[0]:
            return implication
        end = self._expression(start, ("&", "|"))
        if end and end > self._operand(start):
            found = self._clauses(start, end)
            if found[0] and (
                found[0][0].what is not What.STRAY or not self._references(start, self._operand(start))
            ):
                return found
        if token.kind in EMPTY:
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
            truth = value.value if value.kind is Kind.TRUTH else VALUES.get(value.text)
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
        truth = self.at(end).value if self.at(end).kind is Kind.TRUTH else VALUES.get(self.at(end).text)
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
            and any(t.kind in (Kind.OPEN, *EMPTY) for t in inside[1:])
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
        truths = [each.value if each.kind is Kind.TRUTH else VALUES.get(each.text) for each in values]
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
            self._is_name(token) or token.kind in (Kind.OPEN, Kind.COMMA, Kind.NUMBER, Kind.NOT, *EMPTY)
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
