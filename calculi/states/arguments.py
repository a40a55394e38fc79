"""Finds the argument of a step that gives only the state after it."""

from calculi.kernel.refusal import Refusal
from calculi.kernel.step import Claim, Step
from calculi.logic.phrase import listed
from calculi.states.claims import surplus
from calculi.states.trail import TrailState


def new_literal(state: TrailState, step: Step, claim: Claim) -> Step:
    if step.argument is not None or claim.trail is None:
        return step
    new = [literal for literal in claim.trail.literals if literal not in state.position]
    if len(new) != 1:
        found = listed(new) if new else "none"
        raise Refusal(
            "one-literal-a-step", "a step adds one literal to the trail, and this line adds {}.", found
        )
    return step._replace(argument=new[0])


def new_clause(state: TrailState, step: Step, claim: Claim) -> Step:
    if step.argument is not None:
        return step
    new = surplus(claim.formula, state.formula()) if claim.formula else claim.added
    return step._replace(argument=new[-1]) if new else step


def lost_clause(state: TrailState, step: Step, claim: Claim) -> Step:
    if step.argument is not None:
        return step
    lost = claim.removed if claim.formula is None else surplus(state.formula(), claim.formula)
    if lost:
        return step._replace(argument=lost[-1])
    return step


def written_level(state: TrailState, step: Step, claim: Claim) -> Step:
    """It goes by the literals, so that a slip in a mark is reported as that."""
    if step.detail is not None or claim.trail is None:
        return step
    kept = claim.trail.literals[:-1]
    return step._replace(detail=sum(x in state.position and state.is_decision(x) for x in kept))
