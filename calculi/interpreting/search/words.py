"""What the words of a sentence about a search suggest."""

from dataclasses import replace

from calculi.interpreting import states, verdicts
from calculi.interpreting.search import analysis, assignments, branches, learning
from calculi.interpreting.search.scan import CITING, ON_LITERALS, Scan
from calculi.interpreting.work import certain
from calculi.kernel.roles import ENDING, GOING_BACK, Role
from calculi.kernel.step import Step
from calculi.reading.findings import CELL, COLON, COMMA, EQUALS, NOTHING, Finding, What
from calculi.reading.vocabulary import Sense
from calculi.search.catalog import built_in

_REMOVING = Role.DROPS_TAUTOLOGY, Role.DROPS_SUBSUMED, Role.FORGETS
_LEADS = Sense.SET, Sense.GIVES, Sense.SO, Sense.CASE, Sense.IF, Sense.EARLIER_DECISION


def meet_word(scan: Scan, index: int, word: Finding) -> None:
    roles, rule = scan.roles(word), scan.calculus.rules.get(word.rule)
    if _is_in_legend(scan, index):
        return
    if _is_foreign(scan, index, word):
        scan.add(certain, word, Step(word.text))
        scan.inert.update(range(index, len(scan.sentence.findings)))
    elif scan.calculus.rule_for(Role.EXPLAINS) and roles & {Role.EXPLAINS, Role.RESOLVES, Role.POPS}:
        _analyse(scan, index, word)
    elif scan.newest(analysis.explain) and word.cue is Sense.CONFLICT and word.value != "conflict":
        # As in "gives the empty clause" and "resolve the conflict clause".
        scan.found[-1].cited += [replace(word, what=What.GROUP, value=(), cue=None)] * (
            word.value == "empty clause"
        )
    elif (
        word.cue is Sense.CONFLICT
        or Role.CONFLICTS in roles
        or Role.CLOSES in roles
        or (word.value == "empty" and scan.waiting)
    ):
        scan.add_conflict(index, word)
    elif word.value in ("unit clause", "unit") and Role.LEARNS in scan.roles(scan.cue) and not scan.is_used:
        scan.cue_at = index
    elif word.value == "satisfies" and scan.at(index + 1).what in CITING:
        scan.flush()
        scan.govern(index, word)
    elif Role.LEARNS in roles:
        _learn(scan, index, word)
    elif word.cue in (Sense.BACK, Role.FLIPS) or not roles.isdisjoint(GOING_BACK):
        if not scan.last(learning.go_back):
            rule_name = word.rule or scan.calculus.rule_for(
                *roles.intersection(GOING_BACK), Role.BACKTRACKS, Role.CUTS, Role.JUMPS
            )
            scan.flush()
            scan.add(learning.go_back, word, Step(rule_name) if rule_name else None, cue=word)
        scan.govern(index, replace(word, cue=Sense.BACK))
    elif rule and rule.takes is None:
        if scan.is_terse or not roles.isdisjoint(ENDING):
            scan.add(certain if scan.is_terse else verdicts.satisfied, word, Step(rule.name))
    elif roles & ON_LITERALS or rule:
        _step_word(scan, index, word)
    elif roles & {*_REMOVING, Role.RESOLVES} or word.cue in (Sense.UIP, Sense.CUT, Sense.CHECK):
        scan.govern(index, word)
    elif word.cue is Sense.MODEL or (word.cue is Sense.SATISFIED and _is_all(scan, index)):
        if word.cue is Sense.SATISFIED:
            scan.add(verdicts.satisfied, word)
        scan.govern(index, replace(word, cue=Sense.MODEL))
    elif word.value == "satisfied" and scan.at(index - 2).text in ("F", "formula"):
        scan.add(verdicts.satisfied, word)
        scan.govern(index, replace(word, cue=Sense.MODEL))
    elif word.cue is Sense.SATISFIED and scan.at(index + 1).text == "F":
        for mention in scan.found[-1:]:
            if mention.act is states.clause:
                mention.act = verdicts.model
        scan.add(verdicts.satisfied, word)
    elif word.cue in _LEADS and (
        not (scan.waits() or scan.cue.cue is Sense.MODEL)
        or (word.cue is Sense.CASE and scan.cue.cue is Sense.MODEL)
    ):
        if word.cue is not Sense.SO or scan.cue.cue not in (Sense.GIVES, Role.PROPAGATES) or not scan.is_used:
            scan.govern(index, word)
        if word.cue is Sense.CASE and scan.calculus.branching and scan.at(index - 1).what is What.WORD:
            scan.add(branches.next_case, word, value=scan.at(index - 1))
    elif (
        word.is_prose
        and not word.aside
        and (scan.is_used or scan.cue.cue in (Sense.SO, Sense.IF, Sense.CASE))
    ) and scan.cue.cue is not Sense.MODEL:
        scan.govern(index, NOTHING)


def _is_in_legend(scan: Scan, index: int) -> bool:
    """As in "BJ = backjump"."""
    first = index if scan.at(index + 1).is_sign(EQUALS) else index - 2
    short, sign, long, end = (scan.at(first + n) for n in range(4))
    is_pair = sign.is_sign(EQUALS) and short.text.isupper() and len(short.text) < 4 and len(long.text) > 4
    return (
        is_pair
        and long.what is What.WORD
        and bool(long.cue or long.rule)
        and (end is NOTHING or end.is_sign(COMMA))
        and short.what is not What.LITERAL
    )


def _analyse(scan: Scan, index: int, word: Finding) -> None:
    if Role.POPS in scan.roles(word):
        scan.flush()
        scan.add(analysis.skip, word, Step(word.rule), cue=word)
    elif not scan.newest(analysis.explain) or (scan.found[-1].cited and word.rule):
        cited, scan.waiting = [clause for _, clause in scan.waiting], []
        scan.add(analysis.explain, word, Step(scan.calculus.rule_for(Role.EXPLAINS)), cue=word, cited=cited)
    scan.govern(index, word)
    scan.is_used = True


def _is_foreign(scan: Scan, index: int, word: Finding) -> bool:
    """A rule of another calculus, for whose role this one has none."""
    if (
        index
        or word.rule
        or not scan.is_terse
        or not (word.text.isupper() or word.text.istitle())
        or word.cue in (Sense.CONFLICT, Role.STARTS, Role.NAMES)
    ):
        return False
    if (word.cue is Role.RESOLVES and scan.calculus.rule_for(Role.LEARNS)) or (
        word.cue is Role.FLIPS and scan.calculus.rule_for(*GOING_BACK)
    ):
        return False
    if len(word.text) > 4 and (
        word.cue in (Sense.BACK, Role.FLIPS, Role.RESOLVES) or not word.text.isupper()
    ):
        return False
    roles = GOING_BACK if word.cue is Sense.BACK else (word.cue,) if isinstance(word.cue, Role) else ()
    if scan.calculus.rule_for(*roles) or (word.cue is Role.SPLITS and scan.calculus.rule_for(Role.DECIDES)):
        is_flip = any(other.plays(word.text, Role.BACKTRACKS) for other in built_in())
        return is_flip and word.text.isupper() and not scan.calculus.rule_for(Role.BACKTRACKS)
    return any(word.text in other.rules for other in built_in())


def _is_all(scan: Scan, index: int) -> bool:
    """As in "all clauses are satisfied"."""
    before = scan.sentence.findings[max(index - 5, 0) : index + 3]
    return any(each.cue is Sense.ALL for each in before) and not any(each.is_mathematics for each in before)


def _step_word(scan: Scan, index: int, word: Finding) -> None:
    """It may also follow its literal: "3 is pure", "a=1 (decision)"."""
    before = index - 1
    while (
        scan.at(before).is_filler
        or scan.at(before).is_sign("(", CELL, COLON, COMMA, "-")
        or scan.at(before).cue is Sense.BY
        or scan.at(before).what is What.LEVEL
    ):
        before -= 1
    after = index + 1
    while (
        scan.at(after).is_filler
        or scan.at(after).is_sign(COLON, CELL)
        or scan.at(after).cue in (Sense.ON, Sense.SET)
    ):
        after += 1
    last = scan.found[-1] if scan.found else None
    is_passive = scan.at(index - 1).cue is Sense.IS or scan.at(after).what is not What.LITERAL
    if last and last.act is assignments.assign and last.value is scan.at(before) and is_passive:
        is_named = last.cue is not None and last.cue.rule
        if not last.roles or (word.cue in (Role.DECIDES, Role.PURE) and not is_named):
            scan.give_role(last, word)
        scan.govern(index, word)
        scan.is_used = True
    elif not (scan.waits() and scan.cue.rule and not word.rule and index - scan.cue_at < 3):
        scan.govern(index, word)


def _learn(scan: Scan, index: int, word: Finding) -> None:
    rule = scan.calculus.rule_for(Role.LEARNS)
    if not rule or (
        word.value == "learned"
        and scan.at(index - 1).value in ("the", "by", "reason", "from")
        and scan.at(index + 2).what not in CITING
        and scan.at(index + 2).cue is not Sense.IS
    ):
        return
    last = scan.last(learning.learn)
    if not last or (last.cited and scan.at(index + 1).what is What.GROUP):
        scan.flush()
        scan.add(learning.learn, word, Step(rule), cue=word)
    scan.govern(index, replace(word, rule=rule))
