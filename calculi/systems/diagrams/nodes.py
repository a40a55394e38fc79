"""Nodes of a diagram as the argument of a step: n3, or n3, n7."""

import re
from collections.abc import Container
from unicodedata import normalize

from calculi.kernel.kinds import Kind, json_list
from calculi.kernel.refusal import Refusal
from calculi.logic.errors import InputError
from calculi.logic.names import Names
from calculi.logic.phrase import Symbol, counted, joined


def node(number: int) -> Symbol:
    return Symbol(f"n{number}")


def _read(text: str, _: Names) -> tuple[int, ...]:
    numbers = []
    for word in re.finditer(r"(?!and\b)(?<![^\s,(])[^\s,()]+", text):
        if not (number := re.fullmatch(r"[nN]?_?\{?([0-9]{1,9})\}?", normalize("NFKC", word[0]))):
            raise InputError(f"a node is written as n3, and not '{word[0]:.40}'", 1, word.start() + 1)
        numbers.append(int(number[1]))
    return tuple(numbers)


def _from_json(value: object, _: Names) -> tuple[int, ...]:
    items = json_list(value, "nodes")
    numbers = tuple(item for item in items if type(item) is int and item >= 0)
    if len(numbers) < len(items):
        raise InputError("nodes are whole numbers from 0 up")
    return numbers


NODES = Kind(
    "nodes",
    "n3, n7",
    _read,
    show=lambda numbers: joined(map(node, numbers)),
    to_json=lambda numbers, _: list(numbers),
    from_json=_from_json,
)


def require_nodes(numbers: tuple[int, ...], count: int, present: Container[int]) -> None:
    if len(numbers) != count or len(set(numbers)) != count:
        raise Refusal(
            "wrong-nodes", "it takes {}.", counted(count, "different node" if count > 1 else "node")
        )
    for number in numbers:
        if number not in present:
            raise Refusal("no-such-node", "the diagram has no node {}.", node(number))
