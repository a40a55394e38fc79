"""The state that a student had in mind after a wrong step, so that checking can go on from there."""

from collections.abc import Callable

from calculi.kernel.calculus import CONFLICT, Effect, Written
from calculi.kernel.roles import Role
from calculi.kernel.step import UNNAMED, Step
from calculi.logic.clauses import Clause, Literal
from calculi.logic.phrase import Phrase, Trail
from calculi.states.claims import surplus
from calculi.states.store import TrailStore

_AS_WRITTEN = Phrase("Taken as written.")


def as_written(state: TrailStore, written: Written) -> Effect | None:
    """The step without its side conditions, bent to fit its claim; None where that makes no sense."""
    step, roles, claim, legal = written
    x = step.argument
    if Role.SPLITS in roles:
        if legal or x is None or state.is_assigned(x):
            return legal
        return Effect(_AS_WRITTEN, branches={x: lambda: state.decide(x), -x: lambda: state.decide(-x)})
    trail = claim.trail if state.shows_trail and claim.trail and _is_consistent(claim.trail) else None
    perform = legal.perform if legal else _regardless(state, step, roles, trail)
    if perform is None and trail is None and (claim.reduct is None or step.rule != UNNAMED):
        return None

    def bend() -> None:
        if perform:
            perform()
        if trail is not None:
            _adopt(state, trail)
        if claim.reduct is not None:
            _adopt_reduct(state, claim.reduct)

    return Effect(_AS_WRITTEN, bend)


def _regardless(
    state: TrailStore, step: Step, roles: frozenset[Role], trail: Trail | None
) -> Callable[[], object] | None:
    x = step.argument
    if Role.BACKTRACKS in roles and state.level:
        flipped = -state.decisions()[-1]
        return lambda: _jump(state, state.level - 1, flipped)
    if Role.CLOSES in roles:
        return lambda: state.end(CONFLICT)
    if x is None:
        return None
    if roles & {Role.PROPAGATES, Role.PURE, Role.STRIKES, Role.DECIDES} and not state.is_assigned(x):
        return lambda: state.decide(x) if Role.DECIDES in roles else state.assign(x, state.unit_clause(x))
    if (
        roles & {Role.DROPS_TAUTOLOGY, Role.DROPS_SUBSUMED, Role.FORGETS}
        and (id := state.find(x)) is not None
    ):
        return lambda: state.remove(id)
    if Role.SUBSUMES in roles:
        return lambda: state.remove(*[id for id in state.reduct.holding(x) if not state.is_unit(id, x)])
    if Role.LEARNS in roles and (Role.JUMPS not in roles or trail is not None):
        return lambda: state.add(x)
    if Role.JUMPS in roles and x and state.level:
        return _backjump(state, x, step.detail)
    return None


def _backjump(state: TrailStore, clause: Clause, level: int | None) -> Callable[[], object]:
    if all(literal in state.position for literal in clause):
        clause = tuple(-literal for literal in clause)
    false = sorted((x for x in clause if -x in state.position), key=lambda x: state.position[-x]) or [
        clause[-1]
    ]
    levels = sorted({0, *(state.level_of(-x) for x in false if -x in state.position)})
    highest = max(levels[-1] - 1, 0)
    target = min(levels[-2:][0] if level is None else level, highest)

    def jump() -> None:
        state.add(clause)
        _jump(state, target, false[-1])

    return jump


def _jump(state: TrailStore, level: int, literal: Literal) -> None:
    state.keep(state.length_at(level))
    if not state.is_assigned(literal):
        state.assign(literal, state.unit_clause(literal))


def _is_consistent(trail: Trail) -> bool:
    return len(set(map(abs, trail.literals))) == len(trail.literals)


def _adopt(state: TrailStore, trail: Trail) -> None:
    same = 0
    for mine, true in zip(trail.literals, state.trail, strict=False):
        if mine != true or (mine in trail.decisions) != state.is_decision(true):
            break
        same += 1
    # The other branches of a tree stand on the trail as it is up to the last split.
    if same < min(state.fixed, state.starts[-1] + 1 if state.starts else 0):
        return
    state.keep(same)
    for literal in trail.literals[same:]:
        if literal in trail.decisions:
            state.decide(literal)
        else:
            state.assign(literal, state.unit_clause(literal))


def _adopt_reduct(state: TrailStore, written: tuple[Clause, ...]) -> None:
    reduct, wanted = state.reduct, set(map(frozenset, written))
    lost = [id for id in reduct.ids() if frozenset(reduct.clause(id)) not in wanted]
    state.pretend(surplus(written, state.remaining().clauses), lost)
