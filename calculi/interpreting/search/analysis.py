"""Conflict analysis in an answer, where its parts are steps of the calculus."""

from dataclasses import replace

from calculi.interpreting import states
from calculi.interpreting.search.context import cited_clauses, is_previewed, last_step, take
from calculi.interpreting.work import Entry, Mention, Work
from calculi.kernel.roles import GOING_BACK, Role
from calculi.kernel.step import Step
from calculi.logic.clauses import Clause
from calculi.logic.phrase import Phrase
from calculi.reading.findings import What
from calculi.states.trail import TrailState


def _analysed(work: Work) -> Clause | None:
    state = work.derivation.state
    return state.analysed if isinstance(state, TrailState) else None


def takes_conflict(work: Work, mention: Mention) -> bool:
    """Whether the mention of a conflict was the step that begins its analysis."""
    state, rule = work.derivation.state, work.rule_for(Role.CONFLICTS)
    if not rule or not isinstance(state, TrailState) or state.analysed is not None or state.outcome:
        return False
    named = [Step(rule, clause) for each in mention.cited[:1] for clause in cited_clauses(work, each)]
    false = [Step(rule, clause) for clause in dict.fromkeys(state.false_clauses())]
    following = next(work.ahead(), None)
    if not named and following and (following.claims or work.plays(following, Role.CONFLICTS)):
        # That one tells which clause is meant.
        if following.claims and following.line == mention.line and mention.cue and mention.cue.rule:
            work.take(Step(rule), following.claims)
            return True
        return bool(false)
    if (
        following
        and following.line == mention.line
        and following.claims
        and getattr(following.claims[0].own, "in_conflict", False)
    ):
        mention = replace(mention, claims=following.claims)
    if step := next(filter(work.allows, named or false[: len(false) == 1]), None):
        take(work, mention, step)
    elif named and mention.is_terse and mention.cue and mention.cue.rule:
        if work.plays(last_step(work), *GOING_BACK) and mention.cue.aside:
            return False
        take(work, mention, named[0])
    elif not named and false and not (isinstance(following, Mention) and following.cited):
        work.doubt("several clauses are false, and it does not say which is the conflict")
    else:
        return False
    return True


def explain(work: Work, mention: Mention) -> None:
    """Its clauses are the conflict clause, the reason and the resolvent, or some of these."""
    state, rule, clause = work.derivation.state, work.rule_for(Role.EXPLAINS), _analysed(work)
    written = [(each, found[0]) for each in mention.cited if (found := cited_clauses(work, each))]
    if (
        clause is None
        and len(written) > 2
        and work.allows(first := Step(work.rule_for(Role.CONFLICTS), written[0][1]))
    ):
        work.take(first)
        clause = written[0][1]
    others = [pair for pair in written if set(pair[1]) != set(clause or (0,))]
    known = set(map(frozenset, state.clause_list()))
    reasons = [c for each, c in others if each.what is What.REFERENCE or (each.cue and frozenset(c) in known)]
    rest = [c for _, c in others if c not in reasons]
    if (
        len(rest) > 1
        and len(rest[0]) == 1
        and -rest[0][0] in {x * sign for x in clause or () for sign in (1, -1)}
        and reasons
    ):
        # The first is the pivot.
        rest = rest[1:]
    if len(rest) > 1 and not reasons:
        reasons = [c for c in rest if frozenset(c) in known][:1]
        rest = [c for c in rest if c not in reasons]
    steps = [Step(rule, rest[-1] if rest else None, reasons[0] if reasons else None)]
    steps += [
        Step(rule, None, c) for c in rest[:1] if not reasons and len(rest) == 1 and not mention.is_terse
    ]
    if not others and mention.value:
        steps = [
            each
            for each in work.derivation.applicable()
            if each.rule == rule and _is_on(each, clause, mention.value)
        ][:2]
    if len(rest) > 1 and not work.allows(steps[0]) and work.allows(Step(rule, rest[0])):
        # A chain of resolvents.
        for each in rest:
            work.take(Step(rule, each))
    elif states.check_deferred(work, mention) or (others and mention.is_terse):
        take(work, mention, steps[0])
    elif (others or (mention.value and len(steps) == 1)) and not is_previewed(work, mention, Role.EXPLAINS):
        if step := next(filter(work.allows, steps), steps[0] if rest and clause is not None else None):
            take(work, mention, step)
    elif written and not others:
        work.restate(Phrase("the conflict clause {}", written[0][1]))
    elif mention.is_terse and mention.cue and mention.cue.rule and not _is_shown_next(work):
        take(work, mention, Step(rule))


def _is_on(step: Step, clause: Clause | None, atom: int) -> bool:
    return atom in set(map(abs, clause or ())) - set(map(abs, step.argument))


def _is_shown_next(work: Work) -> bool:
    following = next(work.ahead(), None)
    return (
        following is not None
        and not isinstance(following, Entry)
        and bool(following.claims or following.cited)
    )


def skip(work: Work, mention: Mention) -> None:
    if mention.step and (
        mention.is_terse or (work.allows(mention.step) and not is_previewed(work, mention, Role.POPS))
    ):
        take(work, mention, mention.step)
