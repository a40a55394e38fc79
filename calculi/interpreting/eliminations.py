"""Answers that eliminate atoms, with the clauses and resolvents that they list on the way."""

from collections.abc import Iterable, Iterator
from itertools import pairwise, takewhile
from typing import cast

from calculi.interpreting import reasons, states, verdicts
from calculi.interpreting.scope import inert
from calculi.interpreting.work import Mention, Work, unread
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import UNNAMED, Claim, Step
from calculi.logic.clauses import Clause, clashing_atom
from calculi.logic.phrase import Clauses, Phrase
from calculi.reading.findings import ARROW, CELL, COLON, COMMA, EQUALS, Finding, Sentence, What
from calculi.reading.vocabulary import Sense
from calculi.systems.clauses.davis_putnam import Remainder

_LEADS = Role.ELIMINATES, Role.RESOLVES, Role.DECIDES, Role.PURE, Sense.ON


def mentions(sentence: Sentence, derivation: Derivation) -> Iterator[Mention]:
    passive, names, at = inert(sentence), derivation.names, sentence.at
    model, lead, index = verdicts.model_in(sentence), None, 0
    subject = 0
    while index < len(sentence.findings):
        each, end = at(index), index + 1
        if each.what is What.STRAY:
            yield Mention(each.line, unread, value=each.value)
        elif mention := verdicts.verdict_at(sentence, index, derivation.calculus):
            yield mention
        elif index in passive or (model and each in model.cited):
            pass
        elif each.value == "it" and lead and lead.cue is Role.ELIMINATES and subject:
            yield Mention(each.line, eliminate, Step(derivation.calculus.rule_for(Role.ELIMINATES), subject))
        elif each.what is What.LITERAL and not each.is_valued and (lead or _is_heading(sentence, index)):
            step: Step | None = Step(
                derivation.calculus.rule_for(Role.ELIMINATES), abs(names.literal(each.value))
            )
            is_named = bool(lead and lead.rule and sentence.is_terse)
            yield Mention(each.line, eliminate, step, is_terse=is_named)
        elif each.what in (What.SET, What.GROUP) and not each.is_valued:
            written = list(each.value) if each.what is What.SET else [each.value]
            while each.what is What.GROUP and at(end).is_sign(COMMA) and at(end + 1).what is What.GROUP:
                written, end = [*written, at(end + 1).value], end + 2
            is_bare = not index and end == len(sentence.findings) and each.what is What.SET
            claims = (Claim(reduct=tuple(map(names.clause, written))),)
            is_whole = is_bare or (
                (each.what is What.SET or len(written) > 1) and _is_whole(sentence, index, end)
            )
            step = Step(UNNAMED) if is_bare else None
            yield Mention(each.line, clauses, step, claims, is_whole, [each], cue=lead)
        elif each.value == "empty clause" and (
            at(index - 1).cue is Sense.GIVES or at(index - 2).cue is Sense.GIVES
        ):
            yield Mention(each.line, clauses, None, (Claim(reduct=((),)),), False, [each])
        elif each.what is What.REFERENCE and (atom := _said_to_hold(sentence)):
            yield Mention(each.line, holds_atom, value=abs(names.literal(atom.value)), cited=[each])
        lead = (
            each
            if each.cue in _LEADS and not (lead and lead.rule)
            else lead
            if each.is_filler or each.cue in _LEADS or each.is_sign(COLON, CELL) or each.value == "of"
            else None
        )
        if each.what is What.LITERAL and index not in passive and not each.is_valued:
            subject = abs(names.literal(each.value))
            yield from [Mention(each.line, pure, value=subject)] * _is_called_pure(sentence, index)
        index = end
    yield from reasons.parents_in(sentence, derivation)
    yield from [model] if model else ()


def _said_to_hold(sentence: Sentence) -> Finding | None:
    """The literal of "Clauses with p: C1, C3"."""
    first, link, literal, colon = map(sentence.at, range(4))
    is_list = first.cue is Sense.CLAUSE and link.value in ("with", "containing") and colon.is_sign(COLON)
    is_plain = all(each.what is What.REFERENCE or each.is_sign(COMMA) for each in sentence.findings[4:])
    return literal if is_list and is_plain and literal.what is What.LITERAL else None


def holds_atom(work: Work, mention: Mention) -> None:
    for clause in work.clauses_of(mention.cited[0], work.derivation.formula.clauses)[:1]:
        if mention.value not in map(abs, clause):
            work.deny(
                Refusal("wrong-claim", "{} does not occur in {}.", mention.value, clause, clause=clause)
            )


def _is_heading(sentence: Sentence, index: int) -> bool:
    """As in "Variable p:" or "q is pure"."""
    following = sentence.at(index + 1)
    is_first = all(each.is_filler or each.cue is Sense.SO for each in sentence.findings[:index])
    is_passive = following.cue is Sense.IS and sentence.at(index + 2).cue in (Role.PURE, Role.ELIMINATES)
    return is_passive or (
        is_first
        and sentence.at(index).value[0] != "-"
        and (following.is_sign(COLON, CELL) or following.value == "only" or following.value == "occurs")
    )


def _is_called_pure(sentence: Sentence, index: int) -> bool:
    words = list(
        takewhile(
            lambda each: each.what is What.WORD and each.cue is not Sense.NO,
            sentence.findings[index + 1 : index + 6],
        )
    )
    is_signed = any(
        a.value == "only" and b.value in ("positively", "negatively", "positive", "negated")
        for a, b in pairwise(words)
    )
    return (
        bool(words)
        and (words[0].cue is Sense.IS or words[0].value in ("occurs", "appears", "now"))
        and (is_signed or any(each.cue is Role.PURE for each in words))
    )


def pure(work: Work, mention: Mention) -> None:
    state, atom = cast(Remainder, work.derivation.state), mention.value
    _, positive, negative = next(
        (each for each in state.eliminations if each.atom == atom), state.pool.elimination(atom)
    )
    if positive and negative:
        work.deny(
            Refusal(
                "not-pure",
                "{} occurs in {}, and {} in {}.",
                atom,
                positive[0],
                -atom,
                negative[0],
                literal=atom,
            )
        )


def _is_whole(sentence: Sentence, start: int, end: int) -> bool:
    """Whether the clauses are called the set that is left."""
    before: list[Finding] = sentence.findings[max(start - 3, 0) : start]
    is_named = bool(before) and before[-1].is_sign(EQUALS, ARROW) and not sentence.has(Role.RESOLVES)
    is_named = is_named or (
        len(before) == 3 and before[0].cue is Role.ELIMINATES and before[2].is_sign(COLON)
    )
    return end == len(sentence.findings) and (is_named or any(each.cue is Sense.LEFT for each in before))


def eliminate(work: Work, mention: Mention) -> None:
    step = mention.step
    if step and (
        work.allows(step) or (mention.is_terse and not work.was_spoken(step) and not work.derivation.complete)
    ):
        following = work.next_step()
        if mention.is_terse or not (following and following.step == step):
            work.take(step)


def _sets(clauses: Iterable[Clause]) -> set[frozenset[int]]:
    return {frozenset(clause) for clause in clauses if not clashing_atom(clause)}


def _least(clauses: set[frozenset[int]]) -> set[frozenset[int]]:
    return {clause for clause in clauses if not any(other < clause for other in clauses)}


def _not_the_resolvents(work: Work, written: set[frozenset[int]]) -> Refusal | None:
    """They may be those of the last elimination or of the next. Subsumed ones may be left out."""
    state = cast(Remainder, work.derivation.state)
    if not state.eliminations:
        return None
    last, following = state.eliminations[-1], work.next_step()
    if following and following.step and following.step.argument:
        coming = state.pool.elimination(abs(following.step.argument))
        if written and written <= _sets(coming.resolvents()):
            return None
    due = _sets(last.resolvents())
    if extra := written - due:
        return Refusal("wrong-resolvent", "{} is no resolvent on {}.", _first(extra), last.atom)
    lacking = (due & _least(_sets(state.clauses_left()))) - written - _sets(work.derivation.formula.clauses)
    more = next(work.ahead(), None)
    if lacking and not (isinstance(more, Mention) and more.act is clauses and not more.value):
        return Refusal("wrong-clause-set", "the resolvents on {} lack {}.", last.atom, _first(lacking))
    return None


def _first(clauses: set[frozenset[int]]) -> Clause:
    return min(tuple(sorted(clause, key=abs)) for clause in clauses)


def clauses(work: Work, mention: Mention) -> None:
    state, listed = work.derivation.state, mention.claims[0].reduct or ()
    written, left = _sets(listed), _sets(state.clauses_left())
    parts = [_sets(work.derivation.formula.clauses)]
    for last in state.eliminations[-1:] if isinstance(state, Remainder) else ():
        new = _sets(last.resolvents())
        parts += [
            _sets(last.positive),
            _sets(last.negative),
            _sets(last.positive + last.negative),
            new,
            left - new,
        ]
    if mention.cited[0].label:
        work.label(mention.cited[0].label, listed[0])
    if mention.cue and mention.cue.value == "resolvents" and (fault := _not_the_resolvents(work, written)):
        work.deny(fault)
    elif written <= left and _least(written) == _least(left):
        work.restate("the clauses as they are")
    elif mention.value and (written not in parts or mention.step):
        work.take(Step(UNNAMED), mention.claims)
    elif all(states.known(work, clause, is_resolvent=True) for clause in listed):
        work.restate(Phrase("the clauses {}", Clauses(listed, is_set=True)))
