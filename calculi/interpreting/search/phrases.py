"""What a sentence says about a search: literals with their roles and reasons, clauses, states and ends."""

from dataclasses import replace

from calculi.interpreting import reasons, states, verdicts
from calculi.interpreting.search import analysis, assignments, conflicts, learning
from calculi.interpreting.search.operands import meet_clause, meet_literal
from calculi.interpreting.search.scan import CITING, Scan
from calculi.interpreting.search.words import meet_word
from calculi.interpreting.work import Mention, certain, unread
from calculi.kernel.calculus import UNSAT
from calculi.kernel.derivation import Derivation
from calculi.kernel.kinds import CLAUSE, CLAUSES
from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.reading.findings import ARROW, CELL, NOTHING, STATE, Finding, Sentence, What
from calculi.reading.vocabulary import Sense


def mentions(sentence: Sentence, derivation: Derivation, newest_first: bool) -> list[Mention]:
    found = _scanned(Scan(sentence, derivation, newest_first))
    if derivation.calculus.rule_for(Role.LEARNS):
        # Grounds are about the conflict, which a later step of the sentence ends.
        place = next(
            (i for i, each in enumerate(found) if each.act in (learning.learn, learning.go_back)), len(found)
        )
        found[place:place] = [*reasons.parents_in(sentence, derivation), *reasons.uips_in(sentence)]
    return found


def _scanned(scan: Scan) -> list[Mention]:
    if _is_a_model(scan):
        scan.cue = replace(NOTHING, cue=Sense.MODEL)
    for index, finding in enumerate(scan.sentence.findings):
        if finding.what is What.STRAY:
            scan.add(unread, finding, value=finding.value)
        elif mention := verdicts.verdict_at(scan.sentence, index, scan.calculus):
            scan.flush()
            scan.found.append(mention)
            scan.govern(
                index, replace(finding, cue=Sense.MODEL, rule="") if mention.value == "SAT" else NOTHING
            )
        elif index not in scan.inert or _is_about_clauses(scan, index):
            _meet(scan, index, finding)
    scan.govern(0, NOTHING)
    scan.flush()
    preview = [Mention(scan.preview.line, states.preview, value=scan.preview.rule)] * bool(scan.preview.rule)
    return settled(scan) + preview


def _is_a_model(scan: Scan) -> bool:
    """It gives every atom a value, and names no rule and no clause."""
    valued = {
        each.value.removeprefix("-")
        for each in scan.sentence.findings
        if each.what is What.LITERAL and each.is_valued
    }
    is_plain = not any(
        scan.roles(each) or each.marked or each.level is not None or each.what in (*CITING, What.SET)
        for each in scan.sentence.findings
    )
    return (
        is_plain
        and len(valued) == scan.atoms > 2
        and scan.sentence.has(Sense.SET)
        and not scan.sentence.has(Sense.CONFLICT, Sense.GIVES)
    )


def _is_about_clauses(scan: Scan, index: int) -> bool:
    return scan.at(index).what is What.GROUP and bool(scan.at(index).label)


def _meet(scan: Scan, index: int, finding: Finding) -> None:
    if finding.what is What.WORD:
        meet_word(scan, index, finding)
    elif finding.what is What.LITERAL:
        meet_literal(scan, index, finding)
    elif finding.what in CITING:
        meet_clause(scan, index, finding)
    elif finding.what is What.SET:
        _state(scan, index, finding)
    elif finding.what is What.LEVEL:
        _level(scan, index, finding)
    elif finding.what is What.TRUTH and not finding.value:
        _false(scan, index, finding)
    elif finding.what is What.BITS and scan.cue.cue is Sense.MODEL:
        scan.add_model(finding)
    elif finding.is_sign(ARROW) and not scan.waits():
        scan.govern(index, replace(finding, cue=Sense.SO))
    elif finding.is_sign(CELL) and (scan.is_used or not scan.roles(scan.cue)):
        scan.govern(index, NOTHING)


def _false(scan: Scan, index: int, word: Finding) -> None:
    """Of a clause it is a conflict. In "decide p and set it to false" it is the value."""
    last = scan.found[-1] if scan.found else None
    if scan.newest(analysis.explain) and not word.text.isalpha():
        meet_clause(scan, index, replace(word, what=What.GROUP, value=()))
    elif scan.waiting or not word.text.isalpha():
        scan.add_conflict(index, word)
    elif (
        last
        and last.act is assignments.assign
        and not last.value.is_valued
        and last.value.value[0] != "-"
        and scan.at(index - 1).value in ("to", "it", "value")
    ):
        last.value = replace(last.value, value="-" + last.value.value, is_valued=True)
        last.step = last.step and last.step._replace(argument=-last.step.argument)


def _is_level_of(scan: Scan, index: int, assigned: Mention) -> bool:
    """As in "p at level 2", "p is decided at level 2" and "p by C1 (level 2)"."""
    for each in reversed(scan.sentence.findings[:index]):
        if each is assigned.value:
            return scan.at(index - 1).value in ("at", "(")
        is_verb = each.cue in (Role.DECIDES, Role.PROPAGATES, Sense.SET, Sense.BY)
        if not (each.is_filler or is_verb or each.is_sign("(") or each in assigned.cited):
            break
    return False


def _level(scan: Scan, index: int, level: Finding) -> None:
    last = scan.last(learning.go_back, learning.learn, assignments.assign)
    is_target = (
        scan.at(index - 1).value == "to"
        or scan.at(index - 1).cue is Sense.BACK
        or (level.text == scan.at(index).text and scan.cue.cue is Sense.BACK)
    )
    if (
        last
        and last.act is not assignments.assign
        and last.level is None
        and (is_target or (not level.aside and scan.is_terse and scan.at(index - 1).what is not What.WORD))
    ):
        last.level = level.value
        rule = scan.calculus.rules.get(last.step.rule if last.step else "")
        if last.step and rule and rule.keyword == "to":
            last.step = last.step._replace(detail=level.value)
    elif last and last.act is assignments.assign and _is_level_of(scan, index, last):
        last.level = level.value
    elif (
        last
        and last.act is assignments.assign
        and last.cue
        and last.cue.rule
        and scan.at(index - 1) is last.value
        and level.bracket == "to"
        and scan.is_terse
    ):
        scan.found[scan.found.index(last)] = Mention(
            level.line, unread, value=f"{last.cue.rule} takes no 'to'"
        )


def _state(scan: Scan, index: int, state: Finding) -> None:
    rule = scan.calculus.rules.get(scan.cue.rule)
    if rule and rule.takes is CLAUSES and not scan.is_used and state.value[0].reduct is not None:
        scan.add(certain, state, Step(rule.name, state.value[0].reduct))
        scan.is_used = True
    elif rule and rule.takes is CLAUSE and not scan.is_used and state.text == "{}":
        meet_clause(scan, index, replace(state, what=What.GROUP, value=()))
    elif scan.cue.cue is Sense.MODEL and state.value[0].trail is not None and state.bracket != STATE:
        names = tuple(scan.names.all_signed(state.value[0].trail.literals))
        scan.add_model(Finding(What.GROUP, state.line, state.text, names))
    else:
        scan.flush()
        scan.add(states.state, state, claims=state.value, value=state, cue=scan.at(index - 1))


def _blame(scan: Scan) -> None:
    """Without search, the one clause that is cited for UNSAT is the false one."""
    others = [each for each in scan.found if each.act is not verdicts.verdict]
    is_refuted = any(each.value == UNSAT for each in scan.found)
    if (
        is_refuted
        and [each.act for each in others] == [states.clause]
        and not scan.calculus.rule_for(Role.DECIDES, Role.SPLITS)
    ):
        others[0].act, others[0].is_terse = conflicts.conflict, False
        scan.found.sort(key=lambda each: each is not others[0])


def settled(scan: Scan) -> list[Mention]:
    """Puts the states of a sentence to its step, if it has just one."""
    shown = [mention for mention in scan.found if mention.act is states.state]
    steps = [
        mention
        for mention in scan.found
        if mention.step and mention.act not in (verdicts.verdict, conflicts.conflict, verdicts.satisfied)
    ]
    word = scan.rule_alone
    _blame(scan)
    if not steps and word is not NOTHING and scan.is_terse:
        rule = word.rule or scan.calculus.rule_for(*scan.roles(word))
        if shown and rule:
            steps = [Mention(word.line, assignments.shown_step, Step(rule), cue=word, is_terse=True)]
            steps[0].cited = [
                each.cited[0]
                for each in scan.found
                if each.act is states.clause and each.cue and each.cue.cue is Sense.BY
            ]
            scan.found.insert(scan.found.index(shown[-1]), steps[0])
        elif word.rule and not scan.found and len(scan.sentence.findings) < 3 and word.text.isupper():
            scan.add(unread, word, value=f"{word.rule} lacks its argument")
    for step in steps:
        later = [each for each in shown if scan.found.index(each) > scan.found.index(step)]
        step.shows_state = bool(shown)
        if len(steps) > 1 and not (step is steps[-1] and step.act in (learning.go_back, learning.learn)):
            continue
        for state in shown:
            is_bare = step.step is not None and step.step.argument is None
            if (
                state in later
                and not step.claims
                and (state.value.is_valued or (is_bare and step.act in (certain, assignments.shown_step)))
            ):
                step.claims = state.claims
                scan.found.remove(state)
            elif state not in later and state in scan.found:
                state.then = step
    for state in shown:
        state.step = None if steps or not state.is_terse else Step("")
    return scan.found
