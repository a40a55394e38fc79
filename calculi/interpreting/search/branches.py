"""Splits and cases, however an answer words them."""

from calculi.interpreting.search.context import is_previewed, is_unit, take
from calculi.interpreting.work import Mention, Work
from calculi.kernel.kinds import CLAUSE, LITERAL
from calculi.kernel.roles import Role
from calculi.kernel.step import CASE, Step
from calculi.logic.clauses import Literal
from calculi.logic.phrase import Phrase
from calculi.reading.vocabulary import Sense


def in_tree(work: Work, mention: Mention, literal: Literal) -> bool:
    """Splits, and opens branches. A case that is named shows its split too."""
    derivation, written, cue = work.derivation, mention.value, mention.cue.cue if mention.cue else None
    split, is_open = work.rule_for(Role.SPLITS), derivation.branch in derivation.open_branches
    is_case = (
        cue in (Sense.CASE, Role.DECIDES) or bool(written.marked) or (cue is Sense.IF and written.is_valued)
    )
    if Role.SPLITS in mention.roles and mention.step:
        is_made = literal in derivation.branch.children or (not is_open and not mention.is_terse)
        if is_made and (not mention.is_terse or work.was_spoken(mention.step) or derivation.branch.children):
            work.restate(Phrase("the split on {}", abs(literal)))
        elif not is_previewed(work, mention, Role.SPLITS):
            take(work, mention, mention.step)
        if not (written.is_valued or written.marked):
            return True
    if derivation.may_open(literal) and (
        is_case
        or not (
            is_open
            or (written.aside and not written.is_valued)
            or (mention.roles and not derivation.branch.children)
        )
    ):
        work.take(Step(CASE, literal), mention.claims)
        return True
    is_set = (
        not mention.roles
        and not mention.cited
        and (mention.is_terse or cue is Sense.SET)
        and not written.aside
    )
    is_new = not {literal, -literal}.intersection(derivation.state.true_literals())
    if (
        is_open
        and is_new
        and derivation.calculus.rules[split].takes is LITERAL
        and (is_case or (is_set and not is_unit(work, literal) and cue is not Sense.SO))
    ):
        if mention.is_terse or work.allows(Step(split, literal)):
            work.take(Step(split, abs(literal)))
            work.take(Step(CASE, literal), mention.claims)
        return True
    if mention.step and mention.step.rule == CASE and literal not in derivation.state.true_literals():
        if mention.is_terse and not derivation.complete and literal not in derivation.branch.cases():
            work.take(mention.step, mention.claims)
        return True
    return False


def next_case(work: Work, mention: Mention) -> None:
    """ "In the first branch", where a split has no atom whose values would name its branches."""
    derivation, word = work.derivation, mention.value
    fork = derivation.branch if derivation.branch.children else derivation.branch.parent
    place = word.level or {"left": 1, "right": 2, "other": 2}.get(word.value)
    if fork and place and derivation.calculus.rules[work.rule_for(Role.SPLITS)].takes is CLAUSE:
        for case in list(fork.children)[place - 1 : place]:
            if derivation.may_open(case):
                work.take(Step(CASE, case))
