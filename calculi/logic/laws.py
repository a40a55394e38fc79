"""The laws that lead to normal forms. Each gives what a subformula may become.

`usual` goes by the brackets as they stand. `regrouped` gives the instances that another order or
grouping of a chain allows, such as De Morgan on three conjuncts at once.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from calculi.logic.formula import Binary, Connective, Constant, Formula, Not, chain, members

AND, OR, IMPLIES, IMPLIED_BY, IFF, *_ = Connective
DUAL = {AND: OR, OR: AND}
_Instances = Callable[[Formula], Iterator[Formula]]


def _none(part: Formula) -> Iterator[Formula]:
    return iter(())


class Law(NamedTuple):
    usual: _Instances
    regrouped: _Instances = _none


def subsets(items: Sequence[Formula]) -> Iterator[tuple[list[Formula], list[Formula]]]:
    """Some of the items, and the rest. The most come first."""
    for size in range(len(items), 0, -1):
        for chosen in combinations(range(len(items)), size):
            yield [items[i] for i in chosen], [item for i, item in enumerate(items) if i not in chosen]


def _groupings(connective: Connective, part: Formula) -> Iterator[list[Formula]]:
    """Every way to cut a chain into two or more, the likeliest first."""
    items = list(members(part, connective))
    yield items
    yield from (
        [chain(connective, some), chain(connective, rest)]
        for some, rest in subsets(items)
        if rest and len(some) >= len(rest)
    )
    pending: list[tuple[int, list[list[Formula]]]] = [(0, [])]
    while pending:
        count, groups = pending.pop()
        if count < len(items):
            item = items[count]
            pending += [
                (count + 1, [*groups[:i], [*group, item], *groups[i + 1 :]]) for i, group in enumerate(groups)
            ]
            pending.append((count + 1, [*groups, [item]]))
        elif 2 < len(groups) < len(items):
            yield [chain(connective, group) for group in groups]


def without_constant(part: Formula) -> Iterator[Formula]:
    match part:
        case Not(Constant(value)):
            yield Constant(not value)
        case Binary(connective, left, right):
            for index, (constant, other) in enumerate([(left, right), (right, left)]):
                if isinstance(constant, Constant):
                    # Bit 0 has the other operand false, and bit 1 has it true.
                    values = [0b11 * constant.value, 0b10][:: -1 if index else 1]
                    yield (Constant(False), Not(other), other, Constant(True))[
                        connective.truth(*values) & 0b11
                    ]


def _absorbed(part: Formula) -> Iterator[Formula]:
    if isinstance(part, Binary) and part.connective in DUAL:
        items, absorbing = list(members(part, part.connective)), Constant(part.connective is OR)
        if absorbing in items:
            items.remove(absorbing)
            yield from (chain(part.connective, [absorbing, *rest]) for _, rest in subsets(items))


def _without_equivalence(part: Formula) -> Iterator[Formula]:
    match part:
        case Binary(Connective.IFF, x, y):
            yield Binary(AND, Binary(IMPLIES, x, y), Binary(IMPLIES, y, x))
            yield Binary(AND, Binary(OR, Not(x), y), Binary(OR, x, Not(y)))
            yield Binary(OR, Binary(AND, x, y), Binary(AND, Not(x), Not(y)))


def _with_both_arrows(part: Formula) -> Iterator[Formula]:
    match part:
        case Binary(Connective.IFF, left, right):
            for x, y in (left, right), (right, left):
                yield Binary(AND, Binary(IMPLIES, x, y), Binary(IMPLIED_BY, x, y))


def _without_implication(part: Formula) -> Iterator[Formula]:
    match part:
        case Binary(Connective.IMPLIES, x, y):
            yield Binary(OR, Not(x), y)
        case Binary(Connective.IMPLIED_BY, x, y):
            yield Binary(OR, x, Not(y))


def _unfolded(part: Formula) -> Iterator[Formula]:
    match part:
        case Binary(Connective.XOR, x, y):
            yield Binary(AND, Binary(OR, x, y), Binary(OR, Not(x), Not(y)))
            yield Binary(OR, Binary(AND, x, Not(y)), Binary(AND, Not(x), y))
    if isinstance(part, Binary) and part.connective.base is not part.connective:
        plain = Binary(part.connective.base, *part.operands)
        yield plain if part.connective.sign > 0 else Not(plain)


def _unfolded_otherwise(part: Formula) -> Iterator[Formula]:
    """As other courses define them."""
    match part:
        case Binary(Connective.XOR, x, y):
            yield Binary(AND, Binary(OR, x, y), Not(Binary(AND, x, y)))
        case Not(Binary(connective, x, y)) if connective.sign < 0:
            yield Binary(connective.base, x, y)
        case Binary(Connective.XNOR, x, y):
            yield Not(Binary(Connective.XOR, x, y))
            yield from _without_equivalence(Binary(IFF, x, y))
        case Binary(Connective.NAND | Connective.NOR as connective, x, y):
            yield Binary(DUAL[connective.base], Not(x), Not(y))


def _without_double_negation(part: Formula) -> Iterator[Formula]:
    match part:
        case Not(Not(x)):
            yield x


def _de_morgan(part: Formula) -> Iterator[Formula]:
    match part:
        case Not(Binary(connective, x, y)) if connective in DUAL:
            yield Binary(DUAL[connective], Not(x), Not(y))


def _de_morgan_regrouped(part: Formula) -> Iterator[Formula]:
    match part:
        case Not(Binary(connective) as inner) if connective in DUAL:
            yield from (chain(DUAL[connective], map(Not, groups)) for groups in _groupings(connective, inner))


def distribution(over: Connective) -> Law:
    """The law that brings this connective to the outside."""
    inward = DUAL[over]

    def usual(part: Formula) -> Iterator[Formula]:
        if isinstance(part, Binary) and part.connective is inward:
            left, right = part.operands
            if isinstance(left, Binary) and left.connective is over:
                yield chain(over, (Binary(inward, x, right) for x in left.operands))
            if isinstance(right, Binary) and right.connective is over:
                yield chain(over, (Binary(inward, left, x) for x in right.operands))

    def regrouped(part: Formula) -> Iterator[Formula]:
        items = list(members(part, inward))
        for index, item in enumerate(items):
            if isinstance(item, Binary) and item.connective is over:
                for some, rest in subsets(items[:index] + items[index + 1 :]):
                    for groups in _groupings(over, item):
                        yield chain(inward, [chain(over, (chain(inward, [x, *some]) for x in groups)), *rest])

    return Law(usual, regrouped)


CONSTANT = Law(without_constant, _absorbed)
EQUIVALENCE = Law(_without_equivalence, _with_both_arrows)
IMPLICATION = Law(_without_implication)
UNFOLDING = Law(_unfolded, _unfolded_otherwise)
DOUBLE_NEGATION = Law(_without_double_negation)
DE_MORGAN = Law(_de_morgan, _de_morgan_regrouped)
