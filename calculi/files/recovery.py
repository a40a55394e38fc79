"""Goes on after a wrong step, so that one slip is reported once and later ones are found too."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from calculi.files.script import Entry
from calculi.kernel.calculus import Calculus, Effect, Rule, State, Written
from calculi.kernel.derivation import Derivation
from calculi.kernel.kinds import LITERAL
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import CASE, UNNAMED, Claim, Step
from calculi.logic.errors import WorkLimitError

AS_WRITTEN = "(as written)"
"""The rule that takes a wrong step anyway. Only the checker's own copy of a calculus has it."""

_LOOK_AHEAD = 40
_LONGEST = 2000
"""Each slip costs a few replays, so longer derivations are checked up to the first only."""


def _lenient(calculus: Calculus) -> Calculus:
    if AS_WRITTEN in calculus.rules:
        return calculus

    def take(state: State, written: tuple[Step, Claim]) -> Effect:
        step, claim = written
        legal, roles = None, frozenset[Role]()
        with suppress(Refusal):
            rule = calculus.rule(step.rule)
            roles = rule.roles
            if rule.infer:
                step = rule.infer(state, step, claim)
            if step.argument is not None or rule.takes is None or rule.optional:
                legal = rule.effect(state, step)
        effect = (
            calculus.as_written(state, Written(step, roles, claim, legal)) if calculus.as_written else legal
        )
        if effect is None:
            raise Refusal("no-such-step", "it makes no sense.")
        return effect

    return calculus.with_rule(
        Rule(AS_WRITTEN, take, replace(LITERAL, show=lambda written: calculus.show(written[0])))
    )


def go_on_after(
    derivation: Derivation, entries: Sequence[Entry], index: int, refusal: Refusal
) -> Derivation | None:
    """A copy that stands after the wrong entry, or None if nothing after it can be judged.

    The student may have meant the written state, the right one, the other sign, or no step at all.
    Of these it takes the one that the next lines fit best.
    """
    _, step, claims, _ = entries[index]
    if len(derivation) > _LONGEST:
        return None
    following = entries[index + 1 : index + 1 + _LOOK_AHEAD]
    meanings = [Step(AS_WRITTEN, (step, claims[0] if claims else Claim()))] if step.rule != CASE else []
    if claims and step.rule != UNNAMED:
        meanings.append(step if step.rule == CASE else Step(AS_WRITTEN, (step, Claim())))
    if refusal.code == "wrong-sign" and isinstance(step.argument, int):
        # A written state says more about what was meant than a guess does.
        meanings.insert(len(meanings) if claims else 0, step._replace(argument=-step.argument))
    best, best_fit = None, -1
    for meaning in [*meanings, None]:
        after = derivation.copy(_lenient(derivation.calculus))
        try:
            if meaning:
                after.apply(meaning)
        except (Refusal, WorkLimitError):
            continue
        fit = _fit(after, following)
        # Leaving the step out is a guess, and needs a line that bears it out.
        if fit > best_fit and (meaning or fit or not following):
            best, best_fit = after, fit
        if fit == len(following):
            break
    return best


def _fit(derivation: Derivation, entries: Sequence[Entry]) -> int:
    """How many of the entries are accepted in a row."""
    trial = derivation.copy() if entries else derivation
    for count, entry in enumerate(entries):
        try:
            trial.apply(entry.step, entry.claims)
        except (Refusal, WorkLimitError):
            return count
    return len(entries)


def follows_from_slip(derivation: Derivation, refusal: Refusal) -> bool:
    """Whether a learned clause fails only because a literal that was taken as written has no reason."""
    literal = refusal.witness.literal
    if refusal.code != "not-derivable" or literal is None:
        return False
    written = (step.argument for step in derivation.branch.steps if step.rule == AS_WRITTEN)
    return any(
        not derivation.calculus.plays(step.rule, Role.DECIDES)
        and -literal in (step.argument, *(claim.trail.literals[-1:] if claim.trail else ()))
        for step, claim in written
    )
