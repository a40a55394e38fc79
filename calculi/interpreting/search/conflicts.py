"""Clauses that an answer calls false or satisfied."""

from calculi.interpreting import states
from calculi.interpreting.search.analysis import takes_conflict
from calculi.interpreting.search.context import cited_clauses, last_step
from calculi.interpreting.work import Mention, Work
from calculi.kernel.calculus import CONFLICT
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import GOING_BACK, Role
from calculi.kernel.step import Claim, Step
from calculi.logic.phrase import Phrase
from calculi.reading.findings import Finding, What
from calculi.states.conditions import standing
from calculi.states.trail import TrailState


def conflict(work: Work, mention: Mention) -> None:
    derivation, state = work.derivation, work.derivation.state
    if takes_conflict(work, mention):
        return
    closing, false = Step(work.rule_for(Role.CLOSES)), state.false_clause()
    if false is not None:
        for cited in mention.cited:
            _check_false(work, cited)
        work.memory["conflict"] = len(derivation)
        if work.allows(closing):
            work.take(closing)
        else:
            work.restate("the conflict")
        return
    following = work.next_step()
    is_over = derivation.branch not in derivation.open_branches or work.plays(last_step(work), *GOING_BACK)
    if (
        mention.step
        and mention.is_terse
        and not (is_over and (derivation.complete or not mention.cue or not mention.cue.text.isupper()))
    ):
        work.take(mention.step)
    elif is_over or not len(derivation) or work.plays(following, Role.PROPAGATES, Role.REFUTES, *GOING_BACK):
        for cited in (
            mention.cited if not is_over and not work.plays(following, Role.REFUTES, *GOING_BACK) else ()
        ):
            _check_false(work, cited)
    elif derivation.calculus.branching and (mention.is_terse or mention.cited):
        work.take(closing, () if closing.rule else (Claim(outcome=CONFLICT),))
    elif mention.cited:
        _check_false(work, mention.cited[0])
    elif mention.is_terse and mention.cue and not mention.cue.aside and mention.cue.value == "conflict":
        work.deny(Refusal("no-conflict", "no clause is false."))


def _check_false(work: Work, cited: Finding) -> None:
    state = work.derivation.state
    true, clauses = state.true_literals(), cited_clauses(work, cited)
    if not clauses or any(all(-literal in true for literal in clause) for clause in clauses):
        if cited.what is What.GROUP and states.known(work, clauses[0]):
            work.memory["resolvent"] = clauses[0]
        return
    clause = clauses[0]
    # Two units that clash show a conflict too, and a number in brackets may be a literal.
    if (len(clause) == 1 and cited.what is What.GROUP) or (
        cited.what is What.REFERENCE and cited.bracket and cited.value in work.derivation.names
    ):
        return
    if (
        isinstance(state, TrailState)
        and state.false_clause() is not None
        and any(set(clause) == set(state.clauses[id]) for x in state.trail[-1:] for id in state.reasons(x))
    ):
        return
    why = standing(state, clause) if isinstance(state, TrailState) else Phrase("its body does not hold")
    work.deny(Refusal("not-false", "{} is not false: {}.", clause, why, clause=clause))


def satisfies(work: Work, mention: Mention) -> None:
    state, clauses = work.derivation.state, cited_clauses(work, mention.cited[0])
    if any(literal in state.true_literals() for clause in clauses for literal in clause):
        work.restate(Phrase("{} is satisfied", clauses[0]))
    elif clauses and work.notes and work.notes[-1].line == mention.line and not work.derivation.complete:
        work.deny(Refusal("wrong-claim", "{} is not satisfied.", clauses[0], clause=clauses[0]))
