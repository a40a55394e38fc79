"""How far a formula is from its normal form: the arrows, the negations and the multiplying out."""

from typing import NamedTuple

from calculi.logic.formula import Binary, Connective, Constant, Formula
from calculi.logic.laws import AND, IFF, IMPLIED_BY, IMPLIES, OR

_HEAVIEST = 4
"""Steps that one phase is worth at most, since people do like rewrites in one line."""
_NEARLY_ALL = 0.85
_SMALL = 3
"""So few steps may be taken at once."""
_MOST = 10**6


class Phases(NamedTuple):
    """The rewrites that each phase still takes. Constants count with the arrows."""

    arrows: int = 0
    negations: int = 0
    distributions: int = 0

    def weigh(self, left: "Phases") -> float:
        """What is left of this work, in steps."""
        shares = zip(self, left, strict=True)
        return sum(min(whole, _HEAVIEST) * part / whole if whole else min(part, 1) for whole, part in shares)

    def is_leap(self, before: "Phases", after: "Phases") -> bool:
        """Whether one step does nearly all of this work across phases, or ends all three phases at once."""
        whole, gain = self.weigh(self), self.weigh(before) - self.weigh(after)
        advanced = sum(new < old for old, new in zip(before, after, strict=True))
        is_most = advanced > 1 and gain >= _NEARLY_ALL * whole
        return gain > _SMALL and (is_most or (advanced == len(self) and not any(after)))


class _Signed(NamedTuple):
    """Of a subformula under one sign."""

    work: Phases = Phases()
    groups: int = 1
    """The clauses or terms that it comes to."""


def phases(formula: Formula, outside: Connective | None) -> Phases:
    """`outside` is the connective that distribution brings to the top, if there is to be any."""

    def plus(part: _Signed, arrows: int = 0, negations: int = 0) -> _Signed:
        return _Signed(Phases(part.work[0] + arrows, part.work[1] + negations, part.work[2]), part.groups)

    def joined(connective: Connective, x: _Signed, y: _Signed) -> _Signed:
        is_outer = outside in (None, connective)
        groups = min(x.groups + y.groups if is_outer else x.groups * y.groups, _MOST)
        own = 0, 0, 0 if is_outer else groups - 1
        return _Signed(
            Phases(*(min(sum(each), _MOST) for each in zip(x.work, y.work, own, strict=True))), groups
        )

    def both_signs(part: Formula, operands: list[tuple[_Signed, _Signed]]) -> tuple[_Signed, _Signed]:
        if not operands:
            return (_Signed(Phases(isinstance(part, Constant))),) * 2
        if not isinstance(part, Binary):
            return operands[0][1], plus(operands[0][0], negations=1)
        if part.connective.base is not part.connective:
            same, opposite = both_signs(Binary(part.connective.base, *part.operands), operands)
            return (
                (plus(same, 1), plus(opposite, 1))
                if part.connective.sign > 0
                else (plus(opposite, 1), plus(same, 1, 1))
            )
        (x, not_x), (y, not_y) = operands
        if part.connective is IFF:
            same = joined(AND, joined(OR, not_x, y), joined(OR, x, not_y))
            return plus(same, 2), plus(joined(OR, joined(AND, x, not_y), joined(AND, not_x, y)), 2, 4)
        if part.connective is AND:
            return joined(AND, x, y), plus(joined(OR, not_x, not_y), negations=1)
        x, not_x = (not_x, x) if part.connective is IMPLIES else (x, not_x)
        y, not_y = (not_y, y) if part.connective is IMPLIED_BY else (y, not_y)
        arrows = int(part.connective is not OR)
        return plus(joined(OR, x, y), arrows), plus(joined(AND, not_x, not_y), arrows, 1 + arrows)

    return Phases() if isinstance(formula, Constant) else formula.fold(both_signs)[0].work
