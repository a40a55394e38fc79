"""Finds formulas among words. `logic.reading` parses them."""

from functools import lru_cache

from calculi.logic.errors import InputError
from calculi.logic.formula import Connective, Formula
from calculi.logic.reading import read_formula
from calculi.reading.findings import Finding, What
from calculi.reading.spans import Finder
from calculi.reading.tokens import Kind, Token

_CONNECTIVES = tuple(each.value for each in Connective)


@lru_cache(maxsize=4096)
def _parsed(text: str) -> Formula:
    return read_formula(text)


class FormulaFinder(Finder):
    def _mathematics(self, start: int) -> tuple[list[Finding], int]:
        token = self.tokens[start]
        end = self._expression(start, _CONNECTIVES)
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
                What.FORMULA, start, end, _parsed(f"[{plain[1:-1]}]" if is_clause else plain)
            )
        except InputError as error:
            has_connective = any(each.kind in (Kind.CONNECTIVE, Kind.NOT) for each in inside)
            return self._stray(start, error.cause, end) if has_connective else ([], start)
        found.bracket = token.value if self.partners.get(start) == end - 1 else ""
        return [found], end


def _is_named(inside: list[Token]) -> bool:
    """Whether brackets without atoms hold a formula or clause over new names, and no label such as [→E]."""
    return inside[1].kind is not Kind.CONNECTIVE and (inside[0].value != "(" or len(inside) > 3)
