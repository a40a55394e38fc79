"""Hints in three levels: the rule, the clause, the step."""

from calculi.homework.exercise import Policy
from calculi.homework.solution import PolicyStrategy
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import Role
from calculi.kernel.step import CASE, Step
from calculi.logic.phrase import Phrase

LEVELS = 3


def next_step(derivation: Derivation, policy: Policy | None = None) -> Step | None:
    """What the model solution would do at the cursor: a step, or the case to open. Nothing changes."""
    if derivation.complete:
        return None
    if derivation.branch not in derivation.open_branches:
        # An open branch below another case is reached through that case.
        here = derivation.branch.cases()
        way = derivation.open_branches[-1].cases()
        split = next((new for new, old in zip(way, [*here, 0], strict=False) if new != old), way[-1])
        return next(derivation.applicable(), Step(CASE, split))
    choice = next(PolicyStrategy(derivation, policy or Policy()).choices(), None)
    return choice and choice.step


def hint(derivation: Derivation, level: int = 1, policy: Policy | None = None) -> str:
    """Level 1 names the rule, 2 adds where to look, and 3 gives the step with its reason."""
    step = next_step(derivation, policy)
    if step is None:
        return (
            "The derivation is complete."
            if derivation.complete
            else "No step is left that the exercise allows."
        )
    if step.rule == CASE:
        return f"Open the next branch: write '{derivation.say(step)}:'."
    effect = derivation.judge(step)[1]
    if level >= LEVELS:
        return derivation.say(Phrase("{}. {}", derivation.calculus.show(step), effect.why))
    if level == 1:
        return f"{derivation.say(step.rule)} applies."
    if effect.clause is not None:
        return derivation.say(Phrase("{} applies. Look at {}.", step.rule, effect.clause))
    if isinstance(step.argument, int):
        return derivation.say(
            Phrase("{} applies. Look at the clauses with the atom {}.", step.rule, abs(step.argument))
        )
    if derivation.calculus.plays(step.rule, Role.EXTENDS, Role.FORKS, Role.NAMES):
        return derivation.say(
            Phrase("{} applies. Look for a formula of which this holds: {}", step.rule, effect.why)
        )
    return f"{derivation.say(step.rule)} applies. Look at what is left to do."
