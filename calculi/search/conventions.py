"""Habits in which courses differ. A run follows them, and a policy asks for them."""

from collections.abc import Sequence

from calculi.kernel.calculus import Calculus
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.logic.clauses import Clause, Literal
from calculi.logic.phrase import Phrase, Trail
from calculi.states.store import ALL, LEFT, SCOPES, USED
from calculi.states.trail import ATOMS, TrailState

UNIT_ORDERS = "leftmost", "smallest", "oldest"


def due_units(state: TrailState, order: str | Sequence[Literal]) -> list[Literal]:
    """The pending units that come first in this order, which may be a list of atoms."""
    units = list(zip(state.reduct.units(), state.reduct.unit_ids(), strict=True))

    def rank(literal: Literal, id: int) -> int:
        if order == "oldest":
            return max((state.position.get(-other, -1) for other in state.clauses[id]), default=-1)
        if isinstance(order, str):
            return abs(literal) if order == "smallest" else id
        return order.index(abs(literal)) if abs(literal) in order else len(order)

    ranks = [rank(*unit) for unit in units]
    least = min(ranks, default=0)
    return [literal for (literal, _), own in zip(units, ranks, strict=True) if own == least]


def scope_for(total: bool, unused_atoms: bool) -> str:
    return ALL if unused_atoms else USED if total else LEFT


def widened(calculus: Calculus, scope: str) -> Calculus:
    """The calculus, with leave to decide the atoms of this scope."""
    own = calculus.values.get(ATOMS.name, LEFT)
    is_narrow = ATOMS in calculus.settings and own in SCOPES[: SCOPES.index(scope)]
    return calculus.given({ATOMS.name: scope}) if is_narrow else calculus


def emptying(calculus: Calculus) -> Step | None:
    """The step that starts the search again, if the calculus has one."""
    if rule := calculus.rule_for(Role.RESTARTS):
        return Step(rule)
    return Step(rule, Trail(())) if (rule := calculus.rule_for(Role.CUTS)) else None


def due_restart(derivation: Derivation) -> Step | None:
    """The step that empties the trail, if a clause was just learned and none has done so."""
    plays, step = derivation.calculus.plays, emptying(derivation.calculus)
    if step is None or not derivation.state.true_literals():
        return None
    for earlier in reversed(derivation.branch.steps):
        if plays(earlier.rule, Role.LEARNS):
            try:
                return derivation.judge(step)[0]
            except Refusal:
                break
        if not plays(earlier.rule, Role.JUMPS, Role.CUTS, Role.FORGETS):
            break
    return None


def twin(state: TrailState, false: Clause) -> Literal | None:
    """What a false clause would force, against the trail: its latest literal."""
    return max(false, key=lambda literal: state.position[-literal], default=None)


def as_pair(state: TrailState, false: Clause) -> Phrase | None:
    """A conflict as x and ¬x, each with its reason."""
    literal = twin(state, false)
    if literal is None:
        return None
    id = state.reason(-literal)
    origin = Phrase("by {}", state.clauses[id]) if id is not None else "on the trail"
    return Phrase("Conflict: {} {}, and {} by {}.", -literal, origin, literal, false)
