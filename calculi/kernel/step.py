"""A step names a rule and its arguments; a claim says what the state is afterwards."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from calculi.logic.clauses import Clause
from calculi.logic.phrase import Clauses, Phrase, Piece, Symbol, Trail, joined

CASE = "case"
"""Stands in a step's `rule` where a branch is opened. It is no rule and does not count as a step."""


UNNAMED = ""
"""Stands in a step's `rule` where a line gives only a state."""


class Step(NamedTuple):
    """A tuple, because long runs keep millions of them. The rule's `Kind`s give the arguments' types."""

    rule: str
    argument: Any = None
    detail: Any = None
    """What follows `by` or `to`."""


@dataclass(frozen=True, slots=True)
class Claim:
    """The parts of a state that its author wrote down; None where nothing is claimed.

    `F, [1] :: (2*) => <[3]>` claims an added clause, a trail and a reduct.
    """

    trail: Trail | None = None
    reduct: tuple[Clause, ...] | None = None
    formula: tuple[Clause, ...] | None = None
    added: tuple[Clause, ...] = ()
    removed: tuple[Clause, ...] = ()
    outcome: str | None = None
    own: Any = None
    """A state in a calculus's own notation, such as a formula."""
    notation: Phrase | None = field(default=None, compare=False)
    """How the calculus writes this state, if not with :: and =>."""


class Line(NamedTuple):
    step: Step
    claims: tuple[Claim, ...] = ()
    """One claim, or after a split one for each branch that is written out."""


def show_claim(claim: Claim, is_set: bool = False) -> Phrase:
    """The trail and the reduct of a claim in the plain form."""
    if claim.notation is not None:
        return Phrase("{} {}", Symbol("=>"), claim.notation)
    parts: list[Piece] = []
    if claim.trail is not None:
        parts += [Symbol("::"), claim.trail]
    if claim.reduct is not None:
        parts += [Symbol("=>"), Clauses(claim.reduct, is_set)]
    return joined(parts, " ")
