"""Reads a course's notation, whose names for rules must fit the calculi of the catalog."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from typing import Any, TypeAlias

from calculi.logic.errors import InputError
from calculi.logic.notations import NOTES, Notation, current, using
from calculi.reading.vocabulary import suggestion
from calculi.search.catalog import all_calculi

Choices: TypeAlias = str | Mapping[str, Any] | Notation


def read_notation(choices: Choices, base: Notation = NOTES) -> Notation:
    """From a table, or from text such as "sets, level=value, UNIT=BCP". Raises InputError."""
    if isinstance(choices, Notation):
        return choices
    if isinstance(choices, str):
        choices = _table(choices)
    if not isinstance(choices, Mapping):
        raise InputError('a notation is a name such as "sets", or a table of choices')
    found = base.with_choices(choices)
    if found.rules:
        _require_distinct(dict(found.rules))
    return found


def notation(choices: Choices) -> AbstractContextManager[None]:
    """Within `with`, messages, tables and figures are in this notation."""
    return using(read_notation(choices, current()))


def _table(text: str) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for item in text.split(","):
        key, has_value, value = map(str.strip, item.partition("="))
        if key[:1].isupper() and has_value:
            table.setdefault("rules", {})[key] = value
        else:
            table[key if has_value else "style"] = value if has_value else key
    return table


def _require_distinct(own: dict[str, str]) -> None:
    calculi = all_calculi().values()
    known = {name for calculus in calculi for name in calculus.rules}
    for name in own.keys() - known:
        raise InputError(
            f"no calculus has a rule '{name:.40}'; {suggestion(name, known)}calculi rules lists them"
        )
    for calculus in calculi:
        names = {name: name for name in calculus.rules} | {
            k: v for k, v in own.items() if k in calculus.rules
        }
        for name, word in names.items():
            others = (
                x for x in names if x != name and word.casefold() in (x.casefold(), names[x].casefold())
            )
            if name in own and (other := next(others, None)):
                raise InputError(f"in {calculus.name}, '{word}' would name both {name} and {other}")
