"""Answers that rewrite a formula: the main chain, and what is worked out on the side."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import cast

from calculi.interpreting import verdicts
from calculi.interpreting.links import FORMS, formulas, is_slight, link_at
from calculi.interpreting.scope import inert
from calculi.interpreting.work import Entry, Mention, Work, unread
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import UNNAMED, Claim, Step
from calculi.logic.errors import WorkLimitError
from calculi.logic.formula import Formula, members
from calculi.logic.phrase import Phrase
from calculi.logic.sentence import phrase, tree_of
from calculi.logic.terms import CHAINS, Terms, places, replaced
from calculi.reading.findings import COLON, EQUALS, SAME, Sentence, What
from calculi.solver.formulas import equivalent
from calculi.systems.formulas.rewriting import Rewriting, require_equivalence

_LARGEST_SEARCHED = 400
"""Symbols of a formula in which parts are looked for."""


def mention_at(sentence: Sentence, index: int, derivation: Derivation) -> Mention:
    each, link = sentence.at(index), link_at(sentence, index)
    laws = [word.rule for word in sentence.findings if derivation.calculus.plays(word.rule, Role.REWRITES)]
    is_alone = sum(other.what is What.FORMULA and not other.aside for other in sentence.findings) == 1
    is_named = is_alone and len(laws) == 1 and sentence.is_terse and not each.aside
    step = (
        Step(laws[0], each.value) if is_named else Step(UNNAMED) if link.is_claimed or link.leads_on else None
    )
    claims = (Claim(own=each.value),) * (not is_named)
    return Mention(
        each.line,
        formula,
        step,
        claims,
        link._replace(is_alone=is_alone, laws=frozenset(laws)),
        [each],
        is_terse=sentence.is_terse,
    )


def mentions(sentence: Sentence, derivation: Derivation) -> Iterator[Mention]:
    sentence = formulas(sentence, derivation)
    passive = inert(sentence)
    for index, each in enumerate(sentence.findings):
        if each.what is What.STRAY:
            yield Mention(each.line, unread, value=each.value)
        elif each.what is What.FORMULA and (
            index not in passive
            or (each.value.operands and sentence.at(index - 1).is_sign(SAME, EQUALS, COLON))
        ):
            yield from [mention_at(sentence, index, derivation)] * (not is_slight(sentence, index))
    if len(sentence.findings) == 1 and sentence.at(0).value in FORMS:
        yield Mention(sentence.line, _reached_form, value=sentence.at(0).text.upper())
    yield from verdicts.verdicts_in(sentence, derivation.calculus)
    yield from filter(None, [verdicts.model_in(sentence)])


def _reached_form(work: Work, mention: Mention) -> None:
    if work.derivation.root.outcome == mention.value:
        work.restate(f"the formula is in {mention.value}")


def _state(work: Work) -> Rewriting:
    return cast(Rewriting, work.derivation.state)


def is_part(part: Formula, whole: Formula) -> bool:
    """A subformula, or some members of a chain, up to order and grouping."""
    if whole.size() > _LARGEST_SEARCHED:
        return False
    terms, connective = Terms(), getattr(part, "connective", None)

    def tally(each: Formula) -> Counter[int]:
        return Counter(map(terms.number, members(each, connective) if connective in CHAINS else [each]))

    wanted = tally(part)
    return any(wanted <= tally(each) for each in whole.subformulas())


def _is_known(work: Work, part: Formula) -> bool:
    earlier = [
        step.argument for step in work.derivation.branch.steps[-3:] if isinstance(step.argument, Formula)
    ]
    return any(
        is_part(part, each) for each in (_state(work).formula, tree_of(work.derivation.formula), *earlier)
    )


def formula(work: Work, mention: Mention) -> None:
    link, state, memory = mention.value, _state(work), work.memory
    names: dict[str, Formula] = memory.get("abbreviations", {})
    written = link.formula.substituted(names) if names else link.formula
    side, memory["side"] = memory.get("side"), None
    laws, memory["laws"] = link.laws | memory.get("laws", frozenset()), link.laws
    is_foreign = any(atom not in work.derivation.formula.names for atom in written.atoms())
    if side and equivalent(side, written) and not equivalent(side, state.formula):
        memory["side"], memory["pieces"] = written, (*memory.get("pieces", ()), (side, written))
        work.restate(Phrase("{} is equivalent to {}", phrase(side, most=5), phrase(written, most=5)))
    elif equivalent(written, state.formula):
        if link.is_claimed or link.leads_on or written.operands:
            advance(work, written, laws, mention.step.rule if mention.step else UNNAMED)
    elif (
        len(written.operands) == 2
        and link.is_claimed
        and all(equivalent(x, state.formula) for x in written.operands)
        and getattr(written, "connective", None) not in CHAINS
    ):
        for each in written.operands:
            advance(work, each, laws, UNNAMED)
    elif (
        side is not None
        and link.is_linked
        and not link.name
        and written.size() < (side.size() + state.formula.size()) / 2 + 2
        and not (is_foreign and not mention.is_terse)
    ):
        memory["side"] = written
        work.deny(
            Refusal(
                "not-equivalent", "{} is not equivalent to {}.", phrase(side, most=5), phrase(written, most=5)
            )
        )
    else:
        _other(work, mention, written, is_foreign)


def _other(work: Work, mention: Mention, written: Formula, is_foreign: bool) -> None:
    """A formula that is not equivalent: a part that is talked about, a law, or a wrong step."""
    link, state = mention.value, _state(work)
    following = next(
        (each for each in work.ahead() if isinstance(each, Mention) and each.act is formula), None
    )
    is_continued = following is not None and following.value.is_linked and not following.value.name
    is_side = (
        is_continued
        and following is not None
        and equivalent(written, following.value.formula)
        and not link.is_linked
    )
    is_named = link.name.rstrip("0123456789'") not in ("", "F", "φ")
    is_known = _is_known(work, written)
    if is_named and is_known:
        work.memory["abbreviations"] = work.memory.get("abbreviations", {}) | {link.name: written}
    if (
        (is_side and (link.leads_on or is_known))
        or (is_known and (is_named or not link.is_linked))
        or (is_foreign and link.leads_on)
    ):
        work.memory["side"] = written
        if (
            mention.is_terse
            and link.is_claimed
            and not (is_named or is_continued)
            and not work.derivation.complete
        ):
            work.doubt(f"{written!s:.60} is only a part of the formula; write the whole formula that results")
    elif is_foreign and not set(written.atoms()) & set(tree_of(work.derivation.formula).atoms()):
        if mention.is_terse and link.is_claimed and written.operands and link.is_alone:
            work.doubt(f"{written!s:.60} has none of the formula's atoms")
    elif (link.is_claimed or link.leads_on) and (
        mention.is_terse or link.is_linked or 2 * written.size() > state.formula.size()
    ):
        if work.derivation.complete or state.is_named:
            with_reason(work, written)
        else:
            work.take(
                Step(work.rule_for(Role.CONDENSES), written)
                if not (mention.step and mention.step.rule)
                else mention.step
            )


def with_reason(work: Work, written: Formula) -> None:
    """After the end, a line may only simplify."""
    try:
        require_equivalence(_state(work), written)
    except Refusal as refusal:
        if not work.memory.get("wrong result") or not equivalent(work.memory["wrong result"], written):
            work.deny(refusal)
        work.memory["wrong result"] = written
    else:
        work.restate("an equivalent formula")


def advance(work: Work, written: Formula, laws: frozenset[str], named: str) -> None:
    """An equivalent formula: the same again, one law's result, or a larger step."""
    state, terms = _state(work), Terms()
    earlier = [
        tree_of(work.derivation.formula),
        *(step.argument for step in work.derivation.branch.steps[-20:]),
    ]
    number = terms.number(written)
    if number == terms.number(state.formula):
        work.restate("the formula as it is")
    elif (
        work.derivation.complete
        or state.is_named
        or any(isinstance(x, Formula) and terms.number(x) == number for x in earlier)
    ):
        work.memory["simplified"] = written
        work.restate("an equivalent formula")
    else:
        single = None
        with suppress(WorkLimitError):
            single = state.law_for(written)
        if single and named and single not in laws:
            work.take(Step(named, written))
        step = Step(single or work.rule_for(Role.CONDENSES), written)
        if not work.allows(step):
            if _is_announced(work, written):
                work.restate("the result that is to come")
                return
            _insert_pieces(work)
        if not work.derivation.complete:
            work.take(step)


def _is_announced(work: Work, result: Formula) -> bool:
    """Whether the working follows it."""
    later = (
        each.value.formula
        if isinstance(each, Mention) and each.act is formula
        else each.step and each.step.argument
        for each in work.ahead()
    )
    rule = work.rule_for(Role.CONDENSES)
    return any(isinstance(each, Formula) and work.allows(Step(rule, each)) for each in later)


def _insert_pieces(work: Work) -> None:
    """What was worked out on the side is working too."""
    for old, new in work.memory.pop("pieces", ()):
        terms, whole = Terms(), _state(work).formula
        found = (
            place
            for place in places(whole)
            if whole.size() < _LARGEST_SEARCHED and terms.number(place[0]) == terms.number(old)
        )
        if (place := next(found, None)) and work.allows(
            step := Step(work.rule_for(Role.CONDENSES), replaced(place, new))
        ):
            work.take(step)


def excuse(work: Work, entry: Entry, refusal: Refusal) -> bool:
    """A line that names one law may use it several times, with others, or after the end."""
    if not work.plays(entry, Role.REWRITES, Role.CONDENSES) or refusal.code == "wrong-rule":
        return verdicts.excuse_verdict(work, entry, refusal)
    written = entry.step.argument
    if equivalent(written, _state(work).formula):
        advance(work, written, frozenset(), UNNAMED)
    elif work.derivation.complete:
        with_reason(work, written)
    elif (
        written.operands
        and _is_known(work, written)
        and entry.step.rule != work.rule_for(Role.CONDENSES)
        and next(_state(work).laws[entry.step.rule].usual(written), None)
    ):
        work.doubt(f"{written!s:.60} is the part to rewrite; write the whole formula that results")
    else:
        return False
    return True
