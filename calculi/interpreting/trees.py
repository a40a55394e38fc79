"""Answers that draw a tableau. Each entry is one that a step has given, or shows the step that gives it."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import cast

from calculi.interpreting import properties, verdicts
from calculi.interpreting.scope import inert, is_denied, is_supposed
from calculi.interpreting.work import Entry as Plain
from calculi.interpreting.work import Mention, Work, unread
from calculi.kernel.calculus import SAT, UNSAT
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import UNNAMED, Claim, Step
from calculi.logic.formula import Constant, Not, members
from calculi.logic.phrase import Phrase, joined
from calculi.logic.sentence import tree_of
from calculi.logic.terms import CHAINS
from calculi.reading.findings import Finding, Sentence, What
from calculi.reading.trees import CLOSED, Drawn
from calculi.reading.vocabulary import Sense
from calculi.systems.formulas.branches import Branch, Entry, Tableau, signed
from calculi.systems.formulas.tableau import Target, require_finished, step_on


def drawn_mentions(found: Iterator[Drawn | Finding]) -> Iterator[Mention]:
    for each in found:
        if isinstance(each, Finding):
            yield Mention(each.line, unread, value=each.value)
        else:
            act = _closed if each.mark == CLOSED else _open if each.mark else _entry
            yield Mention(each.line, act, Step(UNNAMED), value=each, is_terse=each.is_terse)


def mentions(sentence: Sentence, derivation: Derivation) -> Iterator[Mention]:
    """Verdicts and models. Of a formula ¬φ, they may speak of φ."""
    is_negated = isinstance(tree_of(derivation.formula), Not)
    found = list(verdicts.verdicts_in(sentence, derivation.calculus))
    is_about_f = not is_negated or any(
        a.text == "F" and b.cue is Sense.IS for a, b in pairwise(sentence.findings)
    )
    yield from properties.mentions(sentence, derivation) if is_about_f else ()
    for index, each in enumerate(sentence.findings if not (is_about_f or found) else ()):
        is_said = not is_supposed(sentence, index) and (
            index not in inert(sentence) or is_denied(sentence, index)
        )
        if each.cue in (Sense.VALID, Sense.FALSIFIABLE) and is_said:
            value = UNSAT if (each.cue is Sense.VALID) != is_denied(sentence, index) else SAT
            found.append(Mention(each.line, _verdict, Step(UNNAMED), (Claim(outcome=value),), value))
    for mention in found:
        mention.act = _verdict
    yield from found
    if model := verdicts.model_in(sentence):
        model.act = _model
        yield model
    elif is_negated and sentence.has(Sense.COUNTERMODEL):
        yield Mention(
            sentence.line,
            _model,
            cited=[each for each in sentence.findings if each.is_valued and each.what is What.LITERAL],
        )


def _state(work: Work) -> Tableau:
    return cast(Tableau, work.derivation.state)


def _goes_on(work: Work) -> bool:
    """Whether the drawing does, so that it is too early to end with SAT."""
    later = work.entries[work.index + 1 :]
    return any(
        isinstance(each, Mention) and each.act in (_entry, _closed, _open) and each.is_terse for each in later
    )


def _verdict(work: Work, mention: Mention) -> None:
    if work.memory.get("is_lost") and not work.derivation.complete:
        return
    if not (
        mention.value == SAT and _goes_on(work) and verdicts.true_verdict(work.derivation.formula) == SAT
    ):
        verdicts.verdict(work, mention)
    else:
        work.memory["is_open"] = True


def _model(work: Work, mention: Mention) -> None:
    literals = [literal for each in mention.cited for literal in verdicts.literals_in(each, work)]
    if literals:
        work.memory["is_open"] = True
        verdicts.check_model(work, list(dict.fromkeys(literals)), False, mention.is_terse)


def end(work: Work, mention: Mention) -> None:
    """An open branch was marked, or its model given."""
    if work.memory.get("is_open"):
        verdicts.satisfied(work, mention)


def _here(work: Work) -> int:
    """The branch on which the drawing stands."""
    branches, line = _state(work).branches, work.memory.get("line", 0)
    through = [place for place, branch in enumerate(branches) if line in branch.order] or [0]
    return next((place for place in through if not branches[place].is_closed), through[0])


def _in_turn(work: Work) -> list[int]:
    """The other open branches, the next on the right first."""
    here, branches = _here(work), _state(work).branches
    places = [*range(here + 1, len(branches)), *reversed(range(here))]
    return [place for place in places if not branches[place].is_closed]


def _unwritten(work: Work, branch: Branch) -> list[int]:
    written = work.memory.get("written", frozenset())
    return [line for line in branch.order if line not in written]


def _write(work: Work, line: int) -> None:
    work.memory["written"], work.memory["line"] = work.memory.get("written", frozenset()) | {line}, line


def _drawn_next(work: Work) -> Iterator[Drawn]:
    later = work.entries[work.index + 1 :][:200]
    return (each.value for each in later if isinstance(each, Mention) and each.act is _entry)


def _stand_at(work: Work, line: int, drawn: Drawn) -> None:
    state = _state(work)
    _write(work, line)
    if drawn.label:
        work.label(drawn.label, line)
    entry, source = state.lines[line].entry, state.lines[line].source
    work.restate(state.show(entry))
    if source is not None and drawn.branches not in (0, len(state.components(state.lines[source].entry))):
        _slip(
            work,
            Refusal(
                "wrong-rule",
                "{} is reduced by {}.",
                state.show(state.lines[source].entry),
                work.rule_for(Role.EXTENDS if drawn.branches == 2 else Role.FORKS),
            ),
            False,
        )
    if drawn.sign is None and state.as_unsigned(entry) != entry and state.is_signed:
        # Without signs, T ¬φ and F φ are one line.
        work.take(step_on(state, _here(work), entry))
        _write(work, len(state.lines) - 1)
        if drawn.label:
            work.label(drawn.label, len(state.lines) - 1)


def _slip(work: Work, refusal: Refusal, is_lost: bool = True) -> None:
    """After one wrong entry the drawing and the tableau part, so what else does not fit is no new slip."""
    if not work.memory.get("is_lost"):
        work.deny(refusal.about(UNNAMED, Phrase("This is wrong:"), work.derivation.names))
    work.memory["is_lost"] = is_lost or work.memory.get("is_lost")


def _ways(state: Tableau, source: Entry, wanted: list[Entry]) -> list[Entry] | None:
    """The reductions that give the entry: one, or those of a chain such as a ∧ b ∧ c."""
    pending = [[source]]
    for way in pending:
        parts = [each for row in state.components(way[-1]) for each in row]
        if any(each in wanted for each in parts):
            return way
        connective = getattr(state.formula(source), "connective", None)
        inner = (
            x
            for x in parts
            if connective in CHAINS and getattr(state.formula(x), "connective", None) is connective
        )
        pending += ([*way, each] for each in inner if (each > 0) == (source > 0))
    return None


def _best_way(
    work: Work, branch: Branch, wanted: list[Entry], drawn: Drawn, again: bool = False
) -> list[Entry] | None:
    """Of several entries that give it, the cited one, or the one whose other parts the next lines show."""
    state = _state(work)
    ahead = [state.entries_for(each.sign, each.formula) if each.formula else [] for each in _drawn_next(work)]
    cited = {
        state.lines[line].entry
        for name in drawn.cited
        for line in work.labels.get(name, ())
        if line < len(state.lines)
    }

    def misfit(way: list[Entry]) -> tuple[bool, bool, int, bool, int]:
        rows = state.components(way[-1])
        own = next(row for row in rows if set(row) & set(wanted))
        near = Counter(x for each in (wanted, *ahead[: len(own) - 1]) for x in each)
        far = {x for each in ahead for x in each}
        missing = (Counter(own) - near).total() + sum(
            not far.intersection(row) for row in rows if row is not own
        )
        return (
            way[0] not in cited,
            drawn.branches not in (0, len(rows)),
            missing + len(way),
            rows[0] is not own,
            len(rows),
        )

    # A reduction may be made although its result is on the branch.
    done = {
        state.lines[source].entry for line in branch.order if (source := state.lines[line].source) is not None
    }
    sources = (each for each in branch.entries if again or each not in done)
    return min(filter(None, (_ways(state, source, wanted) for source in sources)), key=misfit, default=None)


def _follow(work: Work, place: int, way: list[Entry], wanted: list[Entry], drawn: Drawn) -> None:
    state = _state(work)
    for entry, goal in zip(way, [*([each] for each in way[1:]), wanted], strict=True):
        first = len(state.lines)
        work.take(step_on(state, place, entry))
        line = next(n for n in range(first, len(state.lines)) if state.lines[n].entry in goal)
        _write(work, line)
        place = _here(work)
    _stand_at(work, line, drawn)


def _entry(work: Work, mention: Mention) -> None:
    state, drawn = _state(work), cast(Drawn, mention.value)
    if work.derivation.complete and not (
        mention.is_terse and any(_unwritten(work, x) for x in state.branches)
    ):
        return
    if drawn.formula is None or drawn.is_source:
        if _names_its_step(work, drawn):
            return
        drawn = drawn._replace(is_beside=None)
    wanted = state.entries_for(drawn.sign, drawn.formula) if drawn.formula else []
    if (
        drawn.formula == tree_of(work.derivation.formula)
        and drawn.sign is not False
        and len(state.lines) == 1
    ):
        # F itself stands for the root, whose sign takes the place of its negation.
        if drawn.label:
            work.label(drawn.label, 0)
        if drawn.sign and state.is_signed and isinstance(drawn.formula, Not):
            work.restate("the formula")
            return
        wanted = [state.lines[0].entry]
    if not (_is_placed(work, drawn, wanted) or _is_grouping(work, drawn)) and (
        drawn.is_terse or drawn.sign is not None
    ):
        if drawn.formula == Constant(False) and drawn.sign is None:
            _closed(work, mention)
        elif drawn.is_terse:
            _slip(work, _why_not(work, drawn, wanted))
        elif not any(each in branch.entries for each in wanted for branch in state.branches):
            work.doubt("it is not clear where this entry stands in the tableau")


def _names_its_step(work: Work, drawn: Drawn) -> bool:
    """As in "α on T p ∧ q" and "β on line 3"."""
    state, rule = _state(work), work.rule_for(Role.FORKS if drawn.branches == 2 else Role.EXTENDS)
    if drawn.formula is None:
        lines = work.labels.get(drawn.cited[0]) or [0] * (drawn.cited[0] == "1")
        if not lines:
            work.doubt(f"no entry has the number {drawn.cited[0]}")
            return True
        entries = [state.lines[lines[0]].entry]
    else:
        entries = state.entries_for(drawn.sign, drawn.formula)
    places = [_here(work), *_in_turn(work)]
    found = [
        (n, x)
        for n in places
        if not state.branches[n].is_closed
        for x in entries
        if x in state.unreduced(state.branches[n])
    ]
    for place, entry in found[:1]:
        work.memory["written"] = work.memory.get("written", frozenset()) | {
            state.branches[place].entries[entry]
        }
        work.memory["line"] = state.branches[place].order[-1]
        work.take(step_on(state, place, entry)._replace(rule=rule))
        work.memory["named"] = len(work.derivation)
    return bool(found) or drawn.formula is None


def _is_placed(work: Work, drawn: Drawn, wanted: list[Entry]) -> bool:
    state, here = _state(work), _here(work)
    branch, others = state.branches[here], _in_turn(work)
    is_named = work.memory.get("named") == len(work.derivation)
    is_marked = branch.is_closed or branch.order[-1] in work.memory.get("marked", ())

    def waiting(place: int) -> int | None:
        lines = _unwritten(work, state.branches[place])
        return next((line for line in lines if state.lines[line].entry in wanted), None)

    holders = [
        n
        for n in (here, *others)
        if any(state.branches[n].entries.get(x) in work.memory.get("written", ()) for x in wanted)
    ]
    if drawn.is_described and holders:
        if here not in holders or branch.is_closed:
            work.memory["line"] = state.branches[next((n for n in holders if n != here), here)].order[-1]
        return True
    own = None if is_marked else waiting(here)
    due = others[:1] if is_marked or drawn.is_beside else [here]
    if own is None and drawn.is_terse and any(_has_other_sign(work, state.branches[n], wanted) for n in due):
        return False
    beside = next(((n, line) for n in others if (line := waiting(n)) is not None and line != own), None)
    if own is not None and not (drawn.is_beside and beside):
        source = state.lines[own].source
        is_second = (
            state.lines[own].above == work.memory.get("line") and state.lines[own - 1].source == source
        )
        if drawn.is_beside and is_second and source is not None:
            reason = "the parts of {} go on one branch, one below the other."
            _slip(work, Refusal("alpha-as-beta", reason, state.show(state.lines[source].entry)))
        _stand_at(work, own, drawn)
        return True
    is_live = not is_marked and not drawn.is_beside and not work.derivation.complete
    is_there = any(each in branch.entries for each in wanted)
    way = _best_way(work, branch, wanted, drawn) if is_live and (drawn.is_terse or not is_there) else None
    is_idle = bool(branch.clash) or state.is_finished(branch)
    if way and not (beside and is_idle and drawn.is_beside is None):
        _follow(work, here, way, wanted, drawn)
    elif beside and not (is_there and is_live and (drawn.is_beside is False or not drawn.is_terse)):
        source = state.lines[beside[1]].source
        is_first = state.lines[beside[1]].above != beside[1] - 1
        if drawn.is_beside is False and is_live and is_first and source is not None and not is_named:
            reason = "{} forks the branch, so its parts stand side by side."
            _slip(work, Refusal("beta-as-alpha", reason, state.show(state.lines[source].entry)))
        _stand_at(work, beside[1], drawn)
    elif is_there and (is_live or not others or not drawn.is_terse):
        work.restate(signed(drawn.sign, drawn.formula) if drawn.formula else "")
    else:
        return _is_placed_elsewhere(work, drawn, wanted, others if drawn.is_beside is not False else [])
    return True


def _has_other_sign(work: Work, branch: Branch, wanted: list[Entry]) -> bool:
    """Whether the entry that is due next is this one's opposite, and the answer never writes it."""
    state, due = _state(work), [line for line in _unwritten(work, branch) if line][-1:]
    if (
        not due
        or due[0] != branch.order[-1]
        or -state.lines[due[0]].entry not in wanted
        or "named" in work.memory
    ):
        return False
    is_drawn = state.lines[due[0]].above in work.memory.get("written", ())
    return is_drawn and not any(
        x.formula and state.lines[due[0]].entry in state.entries_for(x.sign, x.formula)
        for x in _drawn_next(work)
    )


def _is_placed_elsewhere(work: Work, drawn: Drawn, wanted: list[Entry], places: list[int]) -> bool:
    """A tree may be written level by level, and may repeat an entry where it reduces it."""
    state = _state(work)
    for place in [] if work.derivation.complete else places:
        if way := _best_way(work, state.branches[place], wanted, drawn):
            _follow(work, place, way, wanted, drawn)
            return True
    is_repeatable = (
        not drawn.is_terse
        or any(map(state.components, wanted))
        or not any(line for place in places[:1] for line in _unwritten(work, state.branches[place]))
    )
    return is_repeatable and any(each in state.branches[place].entries for each in wanted for place in places)


def _is_grouping(work: Work, drawn: Drawn) -> bool:
    """As b ∧ c is under a ∧ b ∧ c. Its own parts will show the steps."""
    state, formula, sign = _state(work), drawn.formula, drawn.sign is not False
    if drawn.sign is None and isinstance(formula, Not):
        formula, sign = formula.operand, False
    connective = getattr(formula, "connective", None)
    if formula is None or connective not in CHAINS:
        return False
    wholes = (state.formula(line.entry) for line in state.lines if (line.entry > 0) == sign)
    return any(set(members(formula, connective)) <= set(members(whole, connective)) for whole in wholes)


def _why_not(work: Work, drawn: Drawn, wanted: list[Entry]) -> Refusal:
    state = _state(work)
    shown = signed(drawn.sign, drawn.formula) if drawn.formula else Phrase("it")
    if not work.memory.get("written") and len(state.lines) == 1 and -state.lines[0].entry in wanted:
        return Refusal("wrong-sign", "the root of this tableau is {}.", state.show(state.lines[0].entry))
    for place in _here(work), *_in_turn(work):
        way = _best_way(work, state.branches[place], [-each for each in wanted], drawn, again=True)
        if way:
            rows = (joined(map(state.show, row), " and ") for row in state.components(way[-1]))
            return Refusal("wrong-sign", "{} means {}.", state.show(way[-1]), joined(rows, ", or else "))
    return Refusal("not-a-component", "no entry on this branch gives {} in one step.", shown)


def _closed(work: Work, mention: Mention) -> None:
    state, drawn, here = _state(work), cast(Drawn, mention.value), _here(work)
    rule, branch = work.rule_for(Role.CLOSES), state.branches[here]
    clashing = [place for place in _in_turn(work) if state.branches[place].clash]
    ready = [n for n in clashing if state.branches[n].clash[-1] not in _unwritten(work, state.branches[n])]
    places = [here] * (bool(branch.clash) and not branch.is_closed) + ready
    if work.derivation.complete or (
        branch.is_closed and not (ready and (drawn.is_terse or drawn.is_for_all))
    ):
        work.restate("that the branch is closed")
    elif places:
        for place in places if drawn.is_for_all else places[:1]:
            is_first = not any(each.clash and not each.is_closed for each in state.branches[:place])
            work.memory["line"] = state.branches[place].order[-1]
            work.take(Step(rule, None if is_first else Target(branch=place + 1)))
    elif drawn.is_terse:
        work.memory["marked"] = (*work.memory.get("marked", ()), branch.order[-1])
        _slip(work, Refusal("no-clash", "this branch holds no contradiction."))


def _open(work: Work, mention: Mention) -> None:
    state = _state(work)
    marked = work.memory.get("marked", ())
    places = [n for n in (_here(work), *_in_turn(work)) if not state.branches[n].is_closed]
    places = [
        n
        for n in places
        if not _unwritten(work, state.branches[n]) or n == _here(work) or not work.memory.get("written")
    ]
    branches = [state.branches[place] for place in places]
    branch = next(filter(state.is_finished, branches), None) if not mention.is_terse else None
    branch = branch or next((each for each in branches if each.order[-1] not in marked), None)
    if branch is None or (branch.order[-1] in marked):
        return
    try:
        require_finished(state, branch)
    except Refusal as refusal:
        # Some call a branch open until they have gone on with it.
        if mention.is_terse and not marked and not _is_continued(work):
            _slip(work, refusal)
        return
    work.memory["marked"], work.memory["is_open"] = (*marked, branch.order[-1]), True
    work.restate("that the branch is open")


def _is_continued(work: Work) -> bool:
    following = next(work.ahead(), None)
    return (isinstance(following, Plain) and work.plays(following, Role.EXTENDS, Role.FORKS)) or (
        isinstance(following, Mention) and following.act is _entry
    )


def excuse(work: Work, entry: Plain, refusal: Refusal) -> bool:
    """A step may reduce F's own negation, which the root's sign has replaced, or a link of a chain."""
    target, whole = entry.step.argument, tree_of(work.derivation.formula)
    if work.plays(entry, Role.EXTENDS) and isinstance(whole, Not) and target[:2] == (True, whole):
        work.restate("the root")
        return True
    if refusal.code == "not-on-branch" and (links := _rest_of_chain(_state(work), target)):
        for place, link in links:
            work.take(step_on(_state(work), place, link))
        work.take(entry.step, entry.claims)
        return True
    return verdicts.excuse_verdict(work, entry, refusal)


def _rest_of_chain(state: Tableau, target: Target) -> list[tuple[int, int]]:
    """Who has split a ∧ b ∧ c at once has also reduced these, on the way to the target."""
    wanted = set(state.entries_for(target.sign, target.formula) if target.formula else ())

    def is_link(entry: int, source: int) -> bool:
        one, other = (getattr(state.formula(each), "connective", None) for each in (entry, source))
        return (
            one is not None
            and one == other
            and len(state.components(entry)) == len(state.components(source)) == 1
        )

    for place, branch in enumerate(state.branches):
        for entry in () if branch.is_closed else state.unreduced(branch):
            line = state.lines[branch.entries[entry]].source
            ways = [[entry]] * (line is not None and is_link(entry, state.lines[line].entry))
            for way in ways:
                parts = state.components(way[-1])[0]
                if wanted.intersection(parts):
                    return [(place, each) for each in way]
                ways += ([*way, each] for each in parts if is_link(each, way[-1]))
    return []
