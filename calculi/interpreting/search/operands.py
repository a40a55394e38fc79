"""Which step or claim each literal and clause of a sentence belongs to."""

from dataclasses import replace

from calculi.interpreting.search import analysis, assignments, branches, conflicts, learning
from calculi.interpreting.search.scan import CITING, ON_LITERALS, Scan
from calculi.interpreting.work import Mention, unread
from calculi.kernel.kinds import CLAUSE, LITERAL
from calculi.kernel.roles import Role
from calculi.kernel.step import CASE, Step
from calculi.reading.findings import ARROW, CELL, COLON, COMMA, EQUALS, NOTHING, Finding, What
from calculi.reading.vocabulary import Sense


def meet_literal(scan: Scan, index: int, literal: Finding) -> None:
    cue, before, following = scan.cue, scan.at(index - 1), scan.at(index + 1)
    as_clause = replace(literal, what=What.GROUP, value=(literal.value,))
    is_learned = Role.LEARNS in scan.roles(cue) and not scan.is_used and not literal.is_valued
    if last := scan.newest(analysis.explain):
        is_result = (
            before.cue in (Sense.GIVES, Role.RESOLVES)
            or before.rule
            or before.is_sign(ARROW, COLON, EQUALS, CELL)
        )
        if before.cue is Sense.ON:
            last.value = abs(scan.names.literal(literal.value))
        elif (is_result or before.value in ("by", "with", "to")) and not literal.is_valued:
            meet_clause(scan, index, as_clause)
    elif (last := scan.newest(analysis.skip)) and last.step and (before.rule or before.is_sign(COMMA, COLON)):
        step = last.step._replace(argument=scan.names.literal(literal.value))
        if last.step.argument is None:
            last.step = step
        else:
            scan.add(analysis.skip, literal, step)
    elif cue.cue is Sense.MODEL or (cue.cue is Sense.CHECK and literal.is_valued):
        is_discussed = _is_cause(before) or following.is_prose or following.cue is Sense.IS
        if literal.is_valued or not is_discussed:
            scan.add_model(literal)
    elif (last := scan.newest(learning.on_clause)) and last.step and _lacks_literal(scan, last.step):
        last.step = last.step._replace(detail=scan.names.literal(literal.value))
    elif before.cue is Sense.GIVES and not literal.is_valued and _resolves_before(scan, index):
        scan.is_used = True
        scan.waiting.append((index, as_clause))
    elif cue.cue in (Sense.UIP, Sense.CUT, Sense.CHECK) or (before.cue is Sense.ON and not scan.waits()):
        return
    elif is_learned and scan.is_direct(index):
        meet_clause(scan, index, as_clause)
    elif cue.cue is Role.RESOLVES and not cue.rule and scan.calculus.rule_for(Role.LEARNS):
        return
    elif literal.text.isdigit() and before.value in ("by", "from", "reason") and scan.found:
        meet_clause(
            scan, index, Finding(What.REFERENCE, literal.line, literal.text, literal.text, bracket="(")
        )
    elif following.cue is Sense.OR and (scan.roles(cue) or scan.is_terse):
        _offer(scan, index, literal)
    elif not _numbers_a_case(scan, index):
        _assign(scan, index, literal)


def _is_cause(word: Finding) -> bool:
    return word.cue is Sense.BY and word.value != "with"


def _lacks_literal(scan: Scan, step: Step) -> bool:
    takes_one = scan.calculus.rules[step.rule].detail is LITERAL
    return takes_one and step.detail is None and scan.cue.cue is not Sense.CASE


def _numbers_a_case(scan: Scan, index: int) -> bool:
    """As 1 does in "Case 1: -2"."""
    is_heading = scan.at(index + 1).is_sign(COLON) and scan.at(index + 2).what is What.LITERAL
    return is_heading and scan.cue.cue is Sense.CASE and scan.at(index).text.isdigit()


def _offer(scan: Scan, index: int, literal: Finding) -> None:
    """ "p or q" is no step."""
    is_forced = scan.at(index + 2).what is What.LITERAL and scan.cue.cue is Role.PROPAGATES
    if scan.roles(scan.cue) & ON_LITERALS and (scan.is_terse or is_forced):
        scan.add(unread, literal, value="it offers several steps; give just one")
    scan.inert.update(range(index, len(scan.sentence.findings)))
    scan.is_used = True


def _assign(scan: Scan, index: int, literal: Finding) -> None:
    cue, before = scan.cue, scan.at(index - 1)
    back = scan.last(learning.go_back)
    if back and cue.cue is Sense.BACK and not scan.is_used and scan.is_direct(index):
        back.value = literal
    if before.cue is Sense.BY and (scan.is_used or before.value in ("as", "since", "because")):
        cue = NOTHING
    cited = _reasons_before(scan, index)
    scan.flush()
    mention = scan.add(assignments.assign, literal, value=literal, cue=cue, level=literal.level, cited=cited)
    if mention.level is None and scan.at(0).what is What.LEVEL and scan.at(1).is_sign(CELL):
        mention.level = scan.at(0).value
    roles = scan.roles(cue)
    # One word may propagate a list of literals, but it decides only the first.
    is_spent = scan.is_used and not roles & {Role.PROPAGATES, Role.PURE}
    if literal.marked:
        scan.give_role(mention, cue if Role.DECIDES in roles or cue.rule else replace(cue, cue=Role.DECIDES))
    elif (roles & ON_LITERALS or cue.rule) and cue.cue is not Sense.BACK and not is_spent:
        scan.give_role(mention, cue)
    elif scan.is_used and roles:
        mention.cue = replace(cue, cue=Sense.SET, rule="")
    if cue.cue is Sense.CASE and scan.calculus.branching:
        mention.step = Step(CASE, scan.names.literal(literal.value))
        scan.found[:] = [each for each in scan.found if each.act is not branches.next_case]
    scan.is_used = True


def _resolves_before(scan: Scan, index: int) -> bool:
    words = (
        each
        for each in reversed(scan.sentence.findings[:index])
        if isinstance(each.cue, Role) or each.cue is Sense.BACK
    )
    return next(words, NOTHING).cue is Role.RESOLVES and bool(scan.calculus.rule_for(Role.LEARNS))


def _reasons_before(scan: Scan, index: int) -> list[Finding]:
    """ "[-1,2] forces 2", "from c3 we get q"."""
    if len(scan.waiting) != 1:
        return []
    place, clause = scan.waiting[0]
    between = scan.sentence.findings[place + 1 : index]
    gives = any(each.cue in (Role.PROPAGATES, Sense.GIVES) or each.is_sign(ARROW) for each in between)
    is_cause = scan.at(place - 1).cue is Sense.BY or (scan.is_terse and not scan.found)
    if (
        (gives or is_cause)
        and len(between) < 8
        and not any(each.what is What.LITERAL for each in between)
        and not clause.label
    ):
        scan.waiting = []
        return [clause]
    return []


def meet_clause(scan: Scan, index: int, clause: Finding) -> None:
    cue, following, is_written = scan.cue, scan.at(index + 1), clause.what is What.GROUP
    rule = scan.calculus.rules.get(cue.rule or scan.calculus.rule_for(*scan.roles(cue)))
    wanted = rule.takes if rule and not scan.is_used else None
    learn, back = scan.last(learning.learn), scan.last(learning.go_back)
    conflict, assigned = scan.newest(conflicts.conflict), scan.newest(assignments.assign)
    if not index and is_written and scan.is_terse:
        clause = replace(clause, label=clause.label or scan.sentence.number)
    if explained := scan.newest(analysis.explain):
        # Its cue says that it is cited, and is no result.
        explained.cited.append(replace(clause, cue=Sense.BY if scan.at(index - 1).cue is Sense.BY else None))
    elif cue.value == "satisfies" and (following.what is not What.WORD or following.cue is Sense.AND):
        scan.add(conflicts.satisfies, clause, cited=[clause])
    elif is_written and not clause.value and wanted is not CLAUSE:
        scan.add_conflict(index, clause)
    elif is_written and _is_model(scan, index, clause):
        scan.add_model(clause)
    elif Role.LEARNS in scan.roles(cue) and learn and not learn.cited and not scan.is_used:
        if conflict and scan.at(index - 1).cue is Sense.CONFLICT:
            conflict.cited.append(clause)
        elif following.is_sign(COLON) and not is_written and scan.at(index + 2).what is What.GROUP:
            scan.sentence.findings[index + 2].label = clause.value
        elif following.is_sign(EQUALS) or _is_cause(scan.at(index - 1)):
            scan.waiting.append((index, clause))
        else:
            _argument(scan, learn, clause)
    elif cue.cue is Sense.BACK and back and not (back.cited or clause.aside or following.cue is Sense.IS):
        _argument(scan, back, clause)
    elif cue.cue is Sense.CONFLICT and conflict and not conflict.cited and index - scan.cue_at < 4:
        conflict.cited.append(clause)
    elif rule and wanted is CLAUSE and (cue.rule or scan.is_direct(index)):
        _argument(scan, scan.add(learning.on_clause, clause, Step(rule.name), cue=cue), clause)
    elif (
        wanted is LITERAL and scan.is_terse and scan.is_direct(index) and _is_one_literal(scan, index, clause)
    ):
        name = clause.value[0] if is_written else clause.value
        meet_literal(scan, index, replace(clause, what=What.LITERAL, value=name))
    elif assigned and not assigned.cited and _is_reason(scan, index, assigned):
        assigned.cited.append(clause)
    else:
        scan.waiting.append((index, clause))


def _is_model(scan: Scan, index: int, group: Finding) -> bool:
    is_announced = scan.cue.cue is Sense.MODEL and scan.cue.value != "satisfied" and not scan.is_used
    return is_announced and not group.is_disjunction and (group.bracket != "[" or scan.is_direct(index))


def _is_one_literal(scan: Scan, index: int, clause: Finding) -> bool:
    is_alone = not any(each.what is What.LITERAL for each in scan.sentence.findings[index:])
    return is_alone and (
        len(clause.value) == 1
        if clause.what is What.GROUP
        else clause.bracket == "(" and clause.value in scan.names
    )


def _argument(scan: Scan, mention: Mention, clause: Finding) -> None:
    mention.cited, scan.is_used = [clause], True
    if mention.step and clause.what is What.GROUP and scan.calculus.rules[mention.step.rule].takes is CLAUSE:
        mention.step = mention.step._replace(argument=scan.names.clause(clause.value))


def _is_reason(scan: Scan, index: int, assigned: Mention) -> bool:
    """Whether only "by", a bracket or the edge of a cell parts the clause from the literal before it."""
    following = scan.at(index + 1)
    # "p and q, by C1 and C2" leaves open which is whose.
    is_one_of_two = following.cue is Sense.AND and scan.at(index + 2).what in CITING
    is_line_number = scan.at(index).what is What.REFERENCE and scan.at(index).bracket
    if is_one_of_two and (is_line_number or _is_last_of_several(scan, assigned)):
        return False
    if scan.at(index - 1).cue is Sense.BY and any(
        each.value in ("unit", "unit clause") for each in scan.sentence.findings[index + 1 : index + 5]
    ):
        following = NOTHING
    if (
        (
            following.cue in (Sense.IS, Sense.CONFLICT, Role.PROPAGATES, Sense.GIVES)
            and following.value != "unit"
        )
        or following.what is What.TRUTH
        or following.is_prose
    ):
        return False
    for each in reversed(scan.sentence.findings[:index]):
        if each is assigned.value or each.text == assigned.value.text:
            return Role.DECIDES not in assigned.roles and (
                assigned.cue is None or assigned.cue.cue is not Sense.CASE
            )
        is_link = (
            each.cue in (Sense.BY, Role.PROPAGATES, Sense.GIVEN)
            or each.value == "follows"
            or each.is_sign("(", "[", CELL, COLON, COMMA, "<-", "-")
        )
        is_partner = each.value == "with" and Role.PROPAGATES not in assigned.roles
        if not (is_link or each.is_filler or each.what in (What.LEVEL, What.SET)) or is_partner:
            break
    return False


def _is_last_of_several(scan: Scan, assigned: Mention) -> bool:
    return any(each.act is assignments.assign and each.cue is assigned.cue for each in scan.found[-2:-1])
