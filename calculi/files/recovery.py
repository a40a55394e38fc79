"""Goes on after a wrong step, so that one slip is reported once and later ones are found too."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from calculi.interpreting.work import Mention, Work
from calculi.kernel.calculus import Calculus, Effect, Rule, State, Written
from calculi.kernel.derivation import Derivation
from calculi.kernel.kinds import LITERAL
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import ENDING, GOING_BACK, Role
from calculi.kernel.step import CASE, UNNAMED, Claim, Step
from calculi.logic.errors import WorkLimitError

AS_WRITTEN = "(as written)"
"""The rule that takes a wrong step anyway. Only the checker's own copy of a calculus has it."""

_LOOK_AHEAD = 40
_MOST_TRIED = 8
_ALIKE = frozenset(
    (
        Role.PROPAGATES,
        Role.PURE,
        Role.STRIKES,
        Role.SUBSUMES,
        Role.REWRITES,
        Role.MERGES,
        Role.EXTENDS,
        Role.FORKS,
    )
)
"""Rules that people take for one another."""
_ANALYSIS = Role.CONFLICTS, Role.POPS, Role.EXPLAINS
_HARMLESS = (
    "already-assigned",
    "already-ended",
    "already-known",
    "already-shared",
    "row-repeated",
    "root-repeated",
)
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
        effect = state.as_written(Written(step, roles, claim, legal))
        if effect is None:
            raise Refusal("no-such-step", "it makes no sense.")
        return effect

    return calculus.with_rule(
        Rule(AS_WRITTEN, take, replace(LITERAL, show=lambda written: calculus.show(written[0])))
    )


class Recovery(NamedTuple):
    after: Derivation
    is_sound: bool
    """What the step does is legal, and only its name, its reason or its written state is wrong."""
    is_lost: bool
    """No reading of the step lets the next line follow."""
    is_needless: bool
    """The step may be misread, and without it the lines that follow complete the derivation."""


def go_on_after(work: Work, refusal: Refusal) -> Recovery | None:
    """A copy that stands after the step that was just refused, or None if the derivation is too long.

    Of the things that the student may have meant, it takes the one that the next lines fit best.
    """
    derivation, calculus = work.derivation, _lenient(work.derivation.calculus)
    if len(derivation) > _LONGEST:
        return None
    following = range(work.index + 1, min(work.index + 1 + _LOOK_AHEAD, len(work.entries)))
    best: tuple[tuple[int, bool], Recovery] | None = None
    for meaning, is_sound in chain(_candidates(work, refusal), [((), refusal.code in _HARMLESS)]):
        if meaning and meaning[0].rule not in (AS_WRITTEN, CASE) and not work.allows(meaning[0]):
            continue
        after = derivation.copy(calculus)
        try:
            for step in meaning:
                after.apply(step)
        except (Refusal, WorkLimitError):
            continue
        fit, ends = _fit(work.fork(after.copy()) if following else work.fork(after), following)
        if best is None or (fit, ends) > best[0]:
            # Leaving the step out is a guess, and needs a line that bears it out.
            best = (fit, ends), Recovery(after, is_sound, not (meaning or fit), False)
        if fit == len(following) and (ends or not following):
            break
    entry = work.entries[work.index]
    is_needless = (
        isinstance(entry, Mention)
        and entry.may_be_misread
        and work.attempt[0].argument is not None
        and _fit(work.fork(derivation.copy()), following) == (len(following), True)
    )
    return best and best[1]._replace(is_needless=is_needless)


def _candidates(work: Work, refusal: Refusal) -> Iterator[tuple[tuple[Step, ...], bool]]:
    yield from (((step,), is_sound) for step, is_sound in _meanings(work, refusal))
    state = work.derivation.state
    if state.false_clause() is not None and work.plays(work.attempt[0], Role.PROPAGATES, Role.DECIDES):
        # The answer goes on as if it had gone back.
        rules = (rule for rule in work.derivation.calculus.rules.values() if Role.CUTS in rule.roles)
        backs = islice((step for rule in rules for step, _ in rule.legal(state)), _MOST_TRIED)
        yield from (((back, work.attempt[0]), False) for back in backs)
    if work.rule_for(Role.CONFLICTS) and state.false_clause() is not None and work.attempt[0].rule:
        # A part of the analysis may have been left out.
        parts = (
            each for each in islice(work.derivation.applicable(), _MOST_TRIED) if work.plays(each, *_ANALYSIS)
        )
        yield from (
            ((part, work.attempt[0]), Role.EXPLAINS not in work.derivation.calculus.rules[part.rule].roles)
            for part in parts
        )
    if type(state).as_written is State.as_written and work.attempt[0].argument is not None:
        # One step before it may have been left out.
        yield from (
            ((each, work.attempt[0]), False) for each in islice(work.derivation.applicable(), _MOST_TRIED)
        )


def _meanings(work: Work, refusal: Refusal) -> Iterator[tuple[Step, bool]]:
    """Each with whether it is the written step at heart."""
    (step, claims), calculus = work.attempt, work.derivation.calculus
    if step.rule == CASE:
        yield from [(step, True)] * bool(claims)
        return
    roles = calculus.rules[step.rule].roles if step.rule in calculus.rules else frozenset()
    flipped = (
        [(step._replace(argument=-step.argument), False)]
        if refusal.code == "wrong-sign" and isinstance(step.argument, int)
        else []
    )
    if step.detail is not None and calculus.rules[step.rule].keyword == "by":
        yield step._replace(detail=None), True
    if step.argument is not None and Role.DECIDES not in roles:
        takes = calculus.rules[step.rule].takes if step.rule in calculus.rules else None
        others = (rule for rule in calculus.rules.values() if rule.takes is takes and rule.name != step.rule)
        yield from (
            (Step(rule.name, step.argument), True)
            for rule in others
            if rule.roles & _ALIKE and roles & _ALIKE and not claims
        )
    # A written state says more about what was meant than a guess does.
    yield from flipped * (not claims)
    is_legal = work.allows(step) or (
        step.rule == UNNAMED and claims[0].own is None and claims[0].trail is None
    )
    yield Step(AS_WRITTEN, (step, claims[0] if claims else Claim())), is_legal
    if claims and step.rule != UNNAMED:
        yield Step(AS_WRITTEN, (step, Claim())), is_legal
    yield from flipped * bool(claims)
    if work.derivation.state.false_clause() is not None and (
        step.rule not in calculus.rules or not roles.intersection(ENDING)
    ):
        backs = (
            each
            for each in islice(work.derivation.applicable(), _MOST_TRIED)
            if work.plays(each, *GOING_BACK)
        )
        yield from ((each, not roles) for each in backs)
    if Role.EXPLAINS in roles:
        yield from (
            (each, False)
            for each in islice(work.derivation.applicable(), _MOST_TRIED)
            if each.rule == step.rule
        )
    if Role.RESOLVES in roles and step.argument is not None:
        near = (
            each
            for each in islice(work.derivation.applicable(), 10 * _MOST_TRIED)
            if type(each.argument) is tuple
        )
        yield from (
            (each, False)
            for each in near
            if len(set(map(abs, each.argument)) ^ set(map(abs, step.argument))) < 2
            and len(set(each.argument) ^ set(step.argument)) < 3
        )


def _fit(trial: Work, following: range) -> tuple[int, bool]:
    """How many of the entries are accepted in a row, and whether they complete the derivation."""
    for count, index in enumerate(following):
        try:
            trial.follow(index)
        except (Refusal, WorkLimitError):
            return count, False
    return len(following), trial.derivation.complete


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
