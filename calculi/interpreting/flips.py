"""Answers in local search: which flips are made, and which are only weighed."""

from collections.abc import Container, Iterator
from typing import NamedTuple

from calculi.interpreting import states, verdicts
from calculi.interpreting.scope import inert
from calculi.interpreting.work import Entry, Mention, Work, unread
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import UNNAMED, Claim, Step
from calculi.logic.clauses import Literal
from calculi.logic.phrase import Phrase, Trail
from calculi.reading.findings import CELL, COLON, COMMA, EQUALS, STATE, Finding, Sentence, What
from calculi.reading.prose import is_number
from calculi.reading.vocabulary import Sense

_CHOOSING = Sense.CHOSEN, Role.DECIDES, Sense.SO, Sense.SET


class Move(NamedTuple):
    """A flip, an assignment, or both."""

    atom: Literal = 0
    values: tuple[Literal, ...] = ()
    has_count: bool = False
    is_chosen: bool = False
    is_model: bool = False
    """Its sentence presents the assignment as a model."""


def mentions(sentence: Sentence, derivation: Derivation) -> Iterator[Mention]:
    calculus, passive, at = derivation.calculus, inert(sentence), sentence.at
    found: list[Mention] = []
    lead: Finding | None = None
    index, is_chosen, is_false = 0, False, False
    while index < len(sentence.findings):
        each = at(index)
        values, end = _assignment(sentence, index, derivation)
        last = found[-1] if found and found[-1].act is move else None
        if each.what is What.STRAY:
            found.append(Mention(each.line, unread, value=each.value))
        elif verdict := verdicts.verdict_at(sentence, index, calculus):
            found.append(verdict)
        elif index in passive:
            pass
        elif values and last and not last.value.values and not last.value.has_count:
            last.value, last.claims = last.value._replace(values=values), (Claim(Trail(values)),)
        elif (
            values
            and last
            and calculus.plays(last.step.rule if last.step else "", Role.STARTS)
            and at(index - 1).is_sign(STATE)
        ):
            last.claims = (Claim(Trail(values)),)
        elif values:
            is_start = lead is not None and calculus.plays(lead.rule, Role.STARTS) and sentence.is_terse
            step = Step(lead.rule, values) if lead and is_start else Step(UNNAMED)
            claims = (Claim(Trail(values)),) * (not is_start)
            found.append(
                Mention(
                    each.line,
                    move,
                    step,
                    claims,
                    Move(0, values, False, is_chosen),
                    is_terse=sentence.is_terse,
                )
            )
        elif (
            each.what is What.LITERAL
            and (
                (lead and lead.cue in (Role.FLIPS, Role.DECIDES, Sense.CHOSEN))
                or at(index + 2).value == "flipped"
            )
            and at(index + 1).cue is not Sense.OR
        ):
            atom = abs(derivation.names.literal(each.value))
            step = Step(calculus.rule_for(Role.FLIPS), atom)
            found.append(
                Mention(
                    each.line,
                    move,
                    step,
                    value=Move(atom, (), False, is_chosen),
                    cue=lead,
                    is_terse=sentence.is_terse,
                )
            )
        elif is_number(each) and len(sentence.findings) == 1 and set(each.text) <= set("01"):
            found.append(
                Mention(each.line, unread, value=f"an assignment has {len(derivation.formula.atoms)} bits")
            )
        elif (
            is_number(each)
            and last
            and not (
                each.text in "01"
                and at(index - 1).value in ("to", "from", EQUALS)
                and at(index - 2).what is not What.WORD
            )
        ):
            last.value = last.value._replace(has_count=True)
        elif (
            last
            and last.value.atom
            and at(index - 1).cue is Sense.BY
            and each.what in (What.GROUP, What.REFERENCE)
            and at(index + 1).what is not What.WORD
        ):
            last.cited.append(each)
        elif each.what in (What.GROUP, What.REFERENCE) and not each.is_valued:
            is_false = is_false or (
                at(index + 1).cue is Sense.IS
                and (at(index + 2).value is False or at(index + 2).cue is Sense.CONFLICT)
            )
            found.append(
                Mention(
                    each.line, clause, value=is_false, cited=[each], cue=None if each.aside else at(index - 2)
                )
            )
        elif (
            last
            and (each.cue is Sense.CHOSEN or each.text in ("*", "✓", "<-", "←"))
            and not any(
                later.cue is Role.FLIPS or later.what is What.LITERAL for later in sentence.findings[index:]
            )
        ):
            last.value = last.value._replace(is_chosen=True)
        is_chosen = (
            is_chosen and not (each.is_mathematics or is_number(each) or each.is_sign(CELL))
        ) or each.cue in _CHOOSING
        is_false = (
            each.cue is Sense.CONFLICT
            or each.value is False
            or (
                is_false
                and (
                    each.what in (What.GROUP, What.REFERENCE)
                    or each.is_filler
                    or each.is_sign(COLON, COMMA)
                    or each.cue is Sense.AND
                )
            )
        )
        is_link = (
            each.is_filler
            or each.is_sign(COLON, CELL, "(")
            or (each.cue in (Sense.CHOSEN, Sense.BY) and each.value != "from")
        )
        lead = (
            each
            if each.cue in (Role.FLIPS, Role.STARTS, Role.DECIDES, Role.RESTARTS)
            or (each.cue is Sense.CHOSEN and not lead)
            else lead
            if is_link
            else None
        )
        index = end
    is_model = sentence.has(Sense.MODEL, Sense.SAT, Sense.SATISFIED) or len(sentence.findings) == 1
    for mention in (each for each in found if each.act is move):
        mention.value = mention.value._replace(is_model=is_model)
    return iter(found)


def _assignment(sentence: Sentence, index: int, derivation: Derivation) -> tuple[tuple[Literal, ...], int]:
    """Bits, spaced or not, or a literal for each atom."""
    first, names, count = sentence.at(index), derivation.names, len(derivation.formula.atoms)
    run = [each for each in sentence.findings[index : index + 2 * count] if not each.is_sign(COMMA, CELL)][
        :count
    ]
    end = next(i for i, each in enumerate(sentence.findings) if each is run[-1]) + 1 if run else index + 1
    bits = (
        first.text
        if first.what in (What.BITS, What.WORD)
        else "".join(each.text for each in run) * (len(run) == count)
    )
    if first.what is What.BITS or (first.what is What.WORD and len(bits) == count and set(bits) <= set("TF")):
        bits, end = first.value if first.what is What.BITS else bits, index + 1
    if (
        len(bits) == count
        and (set(bits) <= set("01") or set(bits) <= set("TF"))
        and (count > 1 or (sentence.is_terse and not index))
    ):
        return tuple(atom if bit in "1T" else -atom for atom, bit in enumerate(bits, 1)), end
    if first.what is What.GROUP and not first.is_disjunction and first.bracket != "[":
        written, end = list(first.value), index + 1
        if set(map(names.literal, written)) in map(set, derivation.formula.clauses) and not first.is_valued:
            return (), end
    else:
        listed = [
            each
            for each in sentence.findings[index : index + 3 * count]
            if not (each.is_sign(COMMA, CELL) or each.cue is Sense.AND)
        ][:count]
        is_list = all(each.what is What.LITERAL for each in listed) and (
            all(each.is_valued for each in listed)
            or sentence.has(Role.STARTS, Sense.MODEL, Sense.TRAIL)
            or sentence.at(index - 1).is_sign("::")
        )
        written = [each.value for each in listed] if is_list else []
        end = (
            next(i for i, each in enumerate(sentence.findings) if each is listed[-1]) + 1 if written else end
        )
    literals = tuple(sorted(map(names.literal, written), key=abs))
    is_total = count > 1 and list(map(abs, literals)) == list(derivation.formula.atoms)
    return (literals, end) if is_total else ((), index + 1)


def _as_move(work: Work, entry: Entry | Mention) -> Move | None:
    if isinstance(entry, Mention):
        return entry.value if entry.act is move else None
    return Move(abs(entry.step.argument or 0), is_chosen=True) if work.plays(entry, Role.FLIPS) else None


def _flipped(work: Work, written: Move) -> list[Literal]:
    true = work.derivation.state.true_literals()
    return [abs(x) for x in written.values if x not in true] if written.values else [written.atom]


def _is_weighed(work: Work, own: Move, atom: Literal) -> bool:
    """Whether a flip is one of the candidates that are listed before the choice."""
    weighed = work.memory.get(f"weighed {len(work.derivation)}", ())
    if own.is_chosen or atom in weighed:
        return False
    later = [each for entry in work.ahead() if (each := _as_move(work, entry))]
    if later and later[0].values and len(other := _flipped(work, later[0])) == 1 and other != [atom]:
        return True
    atoms = [*weighed, atom]
    for each in later if own.has_count or weighed else ():
        flipped = _flipped(work, each)
        if len(flipped) == 1 and flipped[0] in atoms:
            return len(atoms) > 1
        if each.is_chosen and flipped and (len(atoms) > 1 or each.has_count):
            return bool(weighed) or each.has_count
        if not each.has_count or len(flipped) > 1:
            break
        atoms += flipped
    return bool(weighed) and own.has_count


def move(work: Work, mention: Mention) -> None:
    derivation, own = work.derivation, mention.value
    start, flip = Step(work.rule_for(Role.STARTS), own.values), work.rule_for(Role.FLIPS)
    if not len(derivation) or (mention.step == start and _flipped(work, own)):
        given = next(derivation.calculus.rules[start.rule].tries(derivation.state), None)
        if own.values and not own.atom:
            work.take(start, mention.claims)
            return
        # The sheet gives the first assignment, and so it need not be copied.
        if given and "start" in derivation.calculus.values:
            work.take(given)
    flipped, seen = _flipped(work, own), work.memory.get("assignments", ())
    work.memory["assignments"] = (*seen[-50:], frozenset(derivation.state.true_literals()))
    last = derivation.branch.steps[-1] if len(derivation) else Step(UNNAMED)
    is_echo = (
        bool(own.atom)
        and last[:2] == (flip, own.atom)
        and work.was_spoken(last)
        and (
            not flipped
            or (not own.values and not work.allows(last))
            or (not mention.is_terse and not own.values)
        )
    )
    if own.values and not flipped and (not own.atom or last.argument == own.atom):
        work.restate(Phrase("the assignment {}", Trail(own.values)))
    elif is_echo or (derivation.complete and own.atom and not mention.is_terse):
        pass
    elif len(flipped) == 1 and _is_weighed(work, own, flipped[0]):
        key = f"weighed {len(derivation)}"
        work.memory[key] = (*work.memory.get(key, ()), flipped[0])
        work.restate(Phrase("what flipping {} would give", flipped[0]))
    elif own.atom:
        # An assignment beside a flip may be the one before it.
        cited = [
            c for each in mention.cited[:1] for c in work.clauses_of(each, derivation.state.clause_list())
        ]
        work.take(Step(flip, own.atom, next(iter(cited), None)), mention.claims * bool(flipped))
    elif frozenset(own.values) in seen and (
        not mention.is_terse or derivation.complete or not work.allows(Step(flip, flipped[0]))
    ):
        work.restate(Phrase("the earlier assignment {}", Trail(own.values)))
    elif derivation.complete:
        if own.is_model:
            verdicts.check_model(work, list(own.values), is_whole=True, is_firm=True)
    else:
        work.take(Step(UNNAMED), mention.claims)


def _assignments_beside(work: Work, is_listed: bool) -> list[Container[Literal]]:
    """Those that its line writes out, and the one that a flip on the line has left."""
    line = [each for each in work.entries[max(work.index - 9, 0) : work.index + 9] if each.line == work.line]
    moves = [found for each in line if (found := _as_move(work, each))]
    if not any(each.values for each in moves) or sum(bool(each.atom) for each in moves) > 1:
        return []
    # After its flip, a line may still cite the clause that was picked for it.
    before = () if is_listed else work.memory.get("assignments", ())[-1:]
    return [*(each.values for each in moves if each.values), *before]


def clause(work: Work, mention: Mention) -> None:
    """One that is called false must be so now, just before, or after one flip."""
    state, cited = work.derivation.state, mention.cited[0]
    for written in work.clauses_of(cited, state.clause_list())[:1]:
        true = [literal for literal in written if literal in state.true_literals()]
        beside = _assignments_beside(work, mention.cue is not None and mention.cue.value is False)
        is_never_false = beside and all(any(x in values for x in written) for values in beside)
        if mention.value and true and (is_never_false or (len(true) > 1 and not work.derivation.complete)):
            work.deny(Refusal("not-false", "{} is not false: {} is true.", written, true[0], clause=written))
        elif (
            len(written) == len(work.derivation.formula.atoms)
            or min(written, default=1) > 0
            or states.known(work, written)
        ):
            work.restate(Phrase("the clause {}", written))


def excuse(work: Work, entry: Entry, refusal: Refusal) -> bool:
    if (
        work.plays(entry, Role.FLIPS)
        and not len(work.derivation)
        and "start" in work.derivation.calculus.values
    ):
        work.take(next(work.derivation.applicable()))
        work.take(entry.step, entry.claims)
        return True
    return verdicts.excuse_repetition(work, entry, refusal)
