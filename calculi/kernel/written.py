"""States that an author wrote down: testing them, and finding the step that was meant."""

from collections.abc import Callable, Sequence
from itertools import islice

from calculi.kernel.calculus import UNSAT, Calculus, Effect, Rule, State
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Claim, Step
from calculi.logic.clauses import Literal
from calculi.logic.errors import WorkLimitError
from calculi.logic.phrase import listed

MOST_TRIALS = 2000


def verify(state: State, effect: Effect, claims: Sequence[Claim]) -> list[Literal]:
    """After a split, each claim must be one of the branches. Returns their cases."""
    if not effect.branches:
        if len(claims) > 1:
            raise Refusal("wrong-branches", "it leads to one state, and the line shows several.")
        state.verify(claims[0])
        return []
    mark, unclaimed = state.mark(), dict(effect.branches)
    for claim in claims:
        refusal = Refusal("wrong-branches", "the line shows more branches than the split has.")
        for case, enter in unclaimed.items():
            try:
                enter()
                state.verify(claim)
                del unclaimed[case]
                break
            except Refusal as other:
                refusal = Refusal(other.code, "no branch is as written. In case {}, {}", case, other.reason)
                refusal.witness = other.witness
            finally:
                state.rewind(mark)
        else:
            raise refusal
    return [case for case in effect.branches if case not in unclaimed]


def by_trial(rule: Rule, state: State, fits: Callable[[Step], bool]) -> Step:
    """The first instance of the rule that leads to the written state."""
    # `fits` changes the state, so all instances are listed before the first is tried.
    tried = [step for step, _ in islice(rule.legal(state), MOST_TRIALS)]
    for step in filter(fits, tried):
        return step
    if len(tried) == MOST_TRIALS:
        raise WorkLimitError(f"it has over {MOST_TRIALS:,} instances to try; give its argument")
    if not tried:
        raise Refusal("no-such-step", "the rule has no instance in this state.")
    raise Refusal(
        "no-such-step",
        "no instance gives the state that is written. Legal: {}.",
        listed(map(rule.show, tried)),
    )


def why_no_rule(calculus: Calculus, state: State, claim: Claim, refusals: Sequence[Refusal]) -> Refusal:
    """For a line that names no rule, given how each rule refused it."""
    if calculus.branching and claim == Claim(outcome=UNSAT):
        return Refusal("not-a-rule", "a tree shows UNSAT only once every branch is closed.")
    if claim == Claim(outcome=claim.outcome):
        try:
            state.verify(claim)
        except Refusal as wrong:
            return wrong
    # Where nothing is decided, one rule at most is usually in question.
    rules = calculus.rules if not calculus.rule_for(Role.DECIDES) else {}
    telling = {each.rule: each for each in refusals if each.code not in ("no-such-step", "already-ended")}
    found = [(rule, telling[name]) for name, rule in rules.items() if name in telling]
    found = [(rule, each) for rule, each in found if next(rule.legal(state), None)] or found
    if len({each.code for _, each in found}) == 1:
        return found[0][1]
    return Refusal(
        "no-such-step",
        "no single step of {} leads to this state. Write the rule and its argument to learn why.",
        calculus.name,
    )
