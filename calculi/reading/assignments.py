"""Finds the assignments among the tokens of a sentence."""

from collections.abc import Iterator
from typing import NamedTuple

from calculi.reading.spans import VALUES
from calculi.reading.tokens import END, Kind, Token
from calculi.reading.vocabulary import Sense

_REST = ("other", "others", "rest", "remaining", "else", "otherwise")


class Written(NamedTuple):
    line: int
    values: dict[str, bool]
    is_set: bool = False
    """It lists the true atoms."""


def _value(token: Token) -> bool | None:
    return (
        token.value
        if token.kind is Kind.TRUTH
        else None
        if token.kind in (Kind.ATOM, Kind.CONNECTIVE)
        else VALUES.get(token.text)
    )


def assignments_in(
    tokens: list[Token], atoms: list[str], columns: list[str], takes_literals: bool
) -> Iterator[Written]:
    """In any of the forms p=1, q=0; (p, q) = (1, 0); 10; a table's row; {p}; and p, ¬q."""
    line, shown = tokens[0].line, [each for each in tokens if each.kind is not Kind.CELL]
    if len(shown) >= len(columns or atoms) and all(_value(each) is not None for each in shown):
        if len(shown) == len(columns or atoms) or _value(shown[-1]):
            yield Written(
                line, {atom: bool(_value(x)) for atom, x in zip(columns or atoms, shown, strict=False)}
            )
        return
    groups: list[tuple[dict[str, bool], bool]] = [({}, False)]
    waiting: list[tuple[str, bool]] = []
    row: list[bool] = []

    def put(pairs: list[tuple[str, bool]], is_valued: bool) -> None:
        for atom, value in pairs:
            if atom in groups[-1][0]:
                groups.append(({}, False))
            groups[-1] = groups[-1][0] | {atom: value}, groups[-1][1] or is_valued

    sets, is_formula = [], False
    is_rest = is_only = False
    for index, token in enumerate([*tokens, END]):
        before, value = tokens[index - 1] if index else END, _value(token)
        following = tokens[index + 1] if index + 1 < len(tokens) else END
        is_rest = is_rest or token.value in _REST
        is_only = is_only or (token.value == "only" and following.kind is Kind.ATOM)
        if (
            value is not None
            and is_rest
            and not waiting
            and (token.text != "F" or following.cue is not Sense.IS)
        ):
            put([(atom, value) for atom in atoms if atom not in groups[-1][0]] * bool(groups[-1][0]), True)
            is_rest = False
        elif token.kind is Kind.ATOM and token.value in atoms:
            is_rest = False
            waiting.append((token.value, before.kind is not Kind.NOT))
        elif token.kind is Kind.NUMBER and len(token.text) == len(atoms) > 1 and not token.text.strip("01"):
            order = [atom for atom, _ in waiting] if len(waiting) == len(atoms) else atoms
            groups += [
                ({atom: bit == "1" for atom, bit in zip(order, token.text, strict=True)}, True),
                ({}, False),
            ]
            waiting = []
        elif value is not None and (row or (before.kind is Kind.OPEN and following.kind is Kind.COMMA)):
            row.append(value)
        elif (
            value is not None
            and waiting
            and not is_formula
            and before.text not in ("F", "G")
            and following.cue is not Sense.IS
        ):
            put([(atom, value == sign) for atom, sign in waiting], True)
            is_alone = not any(each.kind is Kind.ATOM for each in tokens[index:])
            if is_only and is_alone and len(groups[-1][0]) == len(waiting):
                put([(atom, not value) for atom in atoms if atom not in groups[-1][0]], True)
            waiting, is_only = [], False
        elif token.kind is Kind.CONNECTIVE and token.value != "&":
            is_formula = is_formula or not (token.value == "->" and _value(following) is not None)
        elif token.kind is Kind.CLOSE and row:
            order = [atom for atom, _ in waiting] if len(waiting) == len(row) else atoms
            groups += (
                [(dict(zip(order, row, strict=True)), True), ({}, False)] if len(order) == len(row) else []
            )
            row = []
            atoms, waiting = order if len(order) == len(atoms) else atoms, []
        elif _ends_list(token, following):
            is_empty_set = token.kind is Kind.EMPTY_SET or (token.text == "}" and before.text == "{")
            if takes_literals and not is_formula and (waiting or is_empty_set):
                put(waiting, False)
                sets += [len(groups) - 1] * (is_empty_set or all(sign for _, sign in waiting))
            if (
                token.kind in (Kind.CLOSE, Kind.EMPTY_SET)
                or token.cue is Sense.OR
                or (token.text == ";" and len(groups[-1][0]) > 1)
            ):
                groups.append(({}, False))
            waiting, is_formula = [], False
    for number, (values, is_valued) in enumerate(groups):
        if values or number in sets:
            yield Written(line, values, number in sets and not is_valued)


def _ends_list(token: Token, following: Token) -> bool:
    if token.kind is Kind.CLOSE:
        return following.kind is not Kind.EQUALS
    is_link = token.cue in (Sense.AND, Sense.IS, Sense.FILLER, Sense.ALL, Sense.SET)
    return (
        token.kind in (Kind.END, Kind.STOP, Kind.EMPTY_SET)
        or (token.kind is Kind.WORD and not is_link)
        or token.text in ("F", "G")
    )
