"""Lines that are not in the plain form go to the interpreter that the roles of their calculus call for."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from calculi.interpreting import (
    definitions,
    eliminations,
    flips,
    nodes,
    properties,
    resolvents,
    rewrites,
    rows,
    trees,
    verdicts,
)
from calculi.interpreting.plain import complaint, no_rule, plain_line
from calculi.interpreting.scope import TWO_MINDS, is_in_two_minds
from calculi.interpreting.search import phrases, repetitions
from calculi.interpreting.search.state_phrases import with_states
from calculi.interpreting.work import Entry, Excuse, Mention, unread
from calculi.kernel.calculus import Calculus
from calculi.kernel.derivation import Derivation
from calculi.kernel.kinds import CLAUSE, CLAUSES, LITERAL, TRAIL
from calculi.kernel.roles import Role
from calculi.reading.finder import sentences
from calculi.reading.findings import COLON, COMMA, STATE, Sentence, What
from calculi.reading.layout import LONGEST_LINE, Passage, passages
from calculi.reading.markup import without_comment
from calculi.reading.tokens import Tokenizer
from calculi.reading.trees import TreeFinder, one_step_each, without_stems
from calculi.reading.vocabulary import Sense, cue_of

_GOES_ON = re.compile(r"\s*(?:[&∧∨]|\|\s+[(¬~-])\s*[^\s=≡\\]")
"""A line that continues the formula above it."""


class _Family(NamedTuple):
    mentions: Callable[[Sentence, Derivation], Iterable[Mention]]
    excuse: Excuse


_FAMILIES = {
    Role.NAMES: _Family(definitions.mentions, definitions.excuse),
    Role.REWRITES: _Family(rewrites.mentions, rewrites.excuse),
    Role.FORKS: _Family(trees.mentions, trees.excuse),
    Role.FLIPS: _Family(flips.mentions, flips.excuse),
    Role.ELIMINATES: _Family(eliminations.mentions, verdicts.excuse_repetition),
    Role.MERGES: _Family(nodes.mentions, verdicts.excuse_repetition),
    Role.RESOLVES: _Family(resolvents.mentions, verdicts.excuse_repetition),
}
"""By the role that sets them apart. Any other calculus on clauses is read as a search."""


def family_of(calculus: Calculus, newest_first: bool = False) -> _Family:
    for role, family in _FAMILIES.items():
        if calculus.rule_for(role) and not calculus.rule_for(Role.PROPAGATES):
            return family
    if calculus.on_formulas:
        return _Family(lambda sentence, _: verdicts.verdicts_in(sentence, calculus), verdicts.excuse_verdict)
    return _Family(partial(phrases.mentions, newest_first=newest_first), repetitions.excuse)


def read_freely(
    lines: Sequence[str], plain: list[Entry | Mention], derivation: Derivation, newest_first: bool
) -> tuple[list[Entry | Mention], frozenset[int]]:
    calculus = derivation.calculus
    if calculus.on_formulas:
        plain = [entry for entry in plain if not _GOES_ON.match("".join(lines[entry.line : entry.line + 1]))]
    taken = {entry.line for entry in plain}
    texts = ["" if number in taken else without_comment(line) for number, line in enumerate(lines, 1)]
    entries = list(plain)
    for number, text in enumerate(texts, 1):
        if len(text) > LONGEST_LINE:
            cause = f"such a line may have {LONGEST_LINE:,} characters; write one step a line"
            entries.append(Mention(number, unread, value=cause))
            texts[number - 1] = ""
    tokenizer, family = Tokenizer(calculus, derivation.formula), family_of(calculus, newest_first)
    finder = TreeFinder(lines, tokenizer) if calculus.rule_for(Role.FORKS) else None
    texts = list(map(without_stems, texts)) if finder else texts
    found = passages(enumerate(texts, 1), derivation.formula.names, calculus.on_formulas, bool(finder))
    tokenizer.adapt(
        " ".join(each.text for each in found) + " " + " ".join(lines[entry.line - 1] for entry in plain[:20])
    )
    free = set()
    # A drawn tree is not read from top to bottom.
    places: dict[int, int] = {}
    place = 0
    if calculus.rule_for(Role.FILLS):
        entries += rows.read(found, tokenizer, derivation)
        free = {
            each.line
            for each in entries
            if each.step and not plain_line(lines[each.line - 1], calculus, derivation.names)
        }
        found = []
    found = list(one_step_each(found)) if finder else found
    if family.mentions is resolvents.mentions:
        found = resolvents.leaves_first(found, lines)
    for passage in (each for each in found if not each.is_header):
        own = _with_own_kind(passage, derivation) or _with_own_state(
            passage, tokenizer, derivation, newest_first
        )
        is_plain = bool(own)
        own += trees.drawn_mentions(finder.found(passage)) if finder and not is_plain else ()
        for sentence in sentences(passage, tokenizer) if not is_plain else ():
            own += family.mentions(sentence, derivation)
            own += () if finder else properties.mentions(sentence, derivation)
            if is_in_two_minds(sentence):
                own.append(Mention(sentence.line, unread, value=TWO_MINDS))
            if not (sentence.is_title or _is_sure(sentence)):
                free.update(each.line for each in sentence.findings if each.is_mathematics)
        free.update(
            each.line
            for each in own
            if isinstance(each, Mention)
            and each.step
            and not each.is_terse
            and each.act is not verdicts.verdict
        )
        text = lines[passage.line - 1].partition("#")[0]
        if len(passage.text.strip()) >= len(text.strip()):
            own = _or_complaint(own, text, passage.line, derivation)
        place = max(place, passage.line)
        places |= dict.fromkeys(map(id, own), place)
        entries += own
    if calculus.rule_for(Role.NAMES) and entries:
        entries.append(Mention(max(each.line for each in entries), definitions.close))
    if finder and entries:
        entries.append(Mention(max(each.line for each in entries), trees.end))
    return sorted(entries, key=lambda entry: places.get(id(entry), entry.line)), frozenset(free)


def _is_sure(sentence: Sentence) -> bool:
    """Forms as good as the plain one: a rule with one argument and its reasons, and a model."""
    first, *rest = sentence.findings
    kinds = [
        each.what
        for each in rest
        if each.is_mathematics or each.what in (What.REFERENCE, What.NUMBER, What.LEVEL)
    ]
    is_linked = all(
        each.is_mathematics
        or each.what is What.REFERENCE
        or each.cue in (Sense.BY, Sense.AND)
        or each.is_sign(COMMA, COLON)
        for each in rest
    )
    if first.cue is Sense.MODEL:
        return is_linked and set(kinds) == {What.LITERAL}
    # A bare number may count the answer's own lines.
    is_cited = all(each.what is not What.REFERENCE or each.text[0] in "Cc" for each in rest)
    is_reasoned = len(kinds) == 1 or (
        len(rest) > 2
        and rest[1].cue is Sense.BY
        and set(kinds[1:]) <= {What.GROUP, What.REFERENCE}
        and is_cited
    )
    return (
        bool(first.rule)
        and is_linked
        and is_reasoned
        and not any(each.is_valued or each.marked for each in rest)
    )


def _with_own_kind(passage: Passage, derivation: Derivation) -> list[Entry | Mention]:
    """A kind of argument that only its calculus knows is read in the plain form, without markup."""
    calculus = derivation.calculus
    if any(calculus.rule_for(role) for role in _FAMILIES if role is not Role.FORKS):
        return []
    line = plain_line(passage.text.rstrip(" .;,"), calculus, derivation.names)
    rule = calculus.rules.get(line.step.rule) if line else None
    is_own = rule and (calculus.on_formulas or rule.takes not in (None, LITERAL, CLAUSE, CLAUSES, TRAIL))
    return [Entry(passage.line, *line)] if line and is_own else []


def _with_own_state(
    passage: Passage, tokenizer: Tokenizer, derivation: Derivation, newest_first: bool
) -> list[Entry | Mention]:
    """A plain step with a state in its calculus's notation, as the program writes it."""
    step, arrow, state = passage.text.partition(" => ")
    if not arrow or derivation.state.claim().notation is None:
        return []
    line, written = plain_line(step, derivation.calculus, derivation.names), Passage(passage.line, state)
    found = [
        x
        for each in sentences(written, tokenizer)
        for x in with_states(each, derivation, newest_first).findings
    ]
    is_whole = line and line.step.rule and not line.claims and [each.bracket for each in found] == [STATE]
    return [Entry(passage.line, line.step, found[0].value)] if line and is_whole else []


def _or_complaint(
    found: list[Entry | Mention], text: str, number: int, derivation: Derivation
) -> list[Entry | Mention]:
    """A line that begins like a step and shows none is no remark."""
    is_unread = any(isinstance(each, Mention) and each.act is unread for each in found)
    words = text.split()
    if (
        (is_unread or not found)
        and words
        and words[0] in derivation.calculus.rules
        and (is_unread or not any(word.islower() and len(word) > 2 and word.isalpha() for word in words[1:]))
    ) and (error := complaint(text, derivation.calculus, derivation.names)):
        return [Mention(number, unread, value=error.cause, level=error.column)]
    if (
        not found
        and len(words) == 2
        and words[0] in derivation.calculus.rules
        and _is_symbolic(words[1], derivation)
    ):
        kind = derivation.calculus.rules[words[0]].takes
        if kind:
            return [
                Mention(
                    number, unread, value=f"{words[0]} needs a {kind.name}, as in {words[0]} {kind.example}"
                )
            ]
    is_command = (
        len(words) == 2
        and len(words[0]) > 2
        and words[0].isupper()
        and words[0].isalpha()
        and not cue_of(words[0])
    )
    if is_command and found and not any(each.step for each in found):
        error = no_rule(text, derivation.calculus)
        return [Mention(number, unread, value=error.cause, level=error.column)]
    return found


def _is_symbolic(word: str, derivation: Derivation) -> bool:
    return word.strip("-¬~.,;") in derivation.names or word.lstrip("-").isdecimal()
