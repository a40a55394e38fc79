"""Checks the states and clauses that an answer writes out beside its steps."""

from collections.abc import Sequence

from calculi.interpreting.work import Mention, Work
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import GOING_BACK, Role
from calculi.kernel.step import CASE, UNNAMED, Claim, Step
from calculi.logic.clauses import Clause, Literal, clashing_atom
from calculi.logic.phrase import Clauses, Phrase, Trail
from calculi.reading.findings import ARROW, COLON, EQUALS, What
from calculi.reading.vocabulary import Sense
from calculi.solver.cdcl import find_model
from calculi.states.claims import verify_clauses
from calculi.states.trail import TrailState


def state(work: Work, mention: Mention) -> None:
    claims, written = mention.claims, mention.value
    claim, derivation = claims[0], work.derivation
    if len(claims) == 1 and (work.holds(claim) or _holds_loosely(work, mention)):
        # After a split, a clause set says which branch is meant.
        if claim.reduct is not None and derivation.branch.children and not _is_formula(work, claim.reduct):
            work.take(Step(UNNAMED), claims)
        work.restate(
            Phrase("the trail {}", claim.trail) if claim.trail is not None else "the clauses as they are"
        )
    elif claim.trail is not None and not written.is_valued and claim.reduct is None:
        _unmarked_trail(work, mention, claim.trail)
    elif (
        mention.then
        and derivation.branch in derivation.open_branches
        and (written.is_valued or written.bracket)
    ):
        work.memory["state"] = mention.then, claims
    elif (
        derivation.complete and not derivation.open_branches and not (mention.is_terse and written.is_valued)
    ):
        for each in claim.reduct or ():
            known(work, each)
    elif claim.trail is not None or (written.is_valued and mention.step):
        _reach(work, claims, mention.step is not None)
    elif claim.reduct is not None:
        _clause_set(work, mention, claim.reduct)


def preview(work: Work, mention: Mention) -> None:
    """The rule that is to lead to the next state."""
    work.memory["previewed"] = mention.value, len(work.derivation)


def _is_formula(work: Work, clauses: Sequence[Clause]) -> bool:
    sets = set(map(frozenset, clauses))
    derivation = work.derivation
    return sets in (
        set(map(frozenset, each)) for each in (derivation.formula.clauses, derivation.state.clause_list())
    )


def _holds_loosely(work: Work, mention: Mention) -> bool:
    """Outside the lecture's notation, order, copies and marks may be left aside. F may always be repeated."""
    claim, true = mention.claims[0], work.derivation.state
    if claim.trail is not None:
        return not mention.value.is_valued and set(claim.trail.literals) == set(true.true_literals())
    written = set(map(frozenset, claim.reduct or ()))
    if mention.value.is_valued:
        return False
    is_conflict = written == {frozenset()} and true.false_clause() is not None
    is_named = (
        (mention.cue is not None and mention.cue.is_sign(EQUALS, COLON))
        or not mention.is_terse
        or not len(work.derivation)
    )
    return (
        is_conflict
        or written == set(map(frozenset, true.clauses_left()))
        or (is_named and _is_formula(work, claim.reduct or ()))
    )


def _clause_set(work: Work, mention: Mention, written: tuple[Clause, ...]) -> None:
    derivation, bracket = work.derivation, mention.value.bracket
    is_left = mention.cue is not None and (
        mention.cue.cue is Sense.LEFT or mention.cue.is_sign(EQUALS, COLON, ARROW)
    )
    is_listing = not bracket and (
        not mention.is_terse
        or (
            set(map(frozenset, written)) <= set(map(frozenset, derivation.state.clause_list()))
            and not (is_left and len(derivation))
        )
    )
    # Clauses that merely stand side by side are a state only where the state is a clause set.
    is_listing = is_listing or not (
        bracket or is_left or (isinstance(derivation.state, TrailState) and not derivation.state.shows_trail)
    )
    if is_listing or not (mention.is_terse or is_left):
        if all(known(work, each) for each in written):
            work.restate(Phrase("the clauses {}", Clauses(written)))
    elif mention.step and not _follows_step(work):
        work.take(Step(UNNAMED), (Claim(reduct=written),))
    else:
        try:
            verify_clauses(written, Clauses.of(derivation.state.clauses_left(), is_set=True), "clause set")
        except Refusal as refusal:
            raise work.refuse(refusal, Step(UNNAMED), Claim(reduct=written)) from None


def _follows_step(work: Work) -> bool:
    """Whether the line before names a step and gives no state, so that this is the state after it."""
    before = work.entries[work.index - 1] if work.index else None
    return bool(
        before
        and before.step
        and before.step.rule not in (UNNAMED, CASE)
        and not before.claims
        and not getattr(before, "shows_state", False)
        and (work.entries[work.index].line == before.line)
    )


def _unmarked_trail(work: Work, mention: Mention, trail: Trail) -> None:
    """Its new literals are steps, where no other step stands beside it."""
    derivation = work.derivation
    if mention.then and not derivation.calculus.branching:
        work.memory["state"] = mention.then, ()
        work.memory["unchecked"] = mention
        return
    is_round = not derivation.calculus.rule_for(Role.DECIDES)
    new = [literal for literal in trail.literals if literal not in derivation.state.true_literals()]
    steps = [Step(work.rule_for(Role.PROPAGATES), literal) for literal in new]
    is_together = not is_round or all(map(work.allows, steps))
    for step in (
        steps if is_together and (mention.step or mention.then or derivation.calculus.branching) else ()
    ):
        if derivation.may_open(step.argument):
            work.take(Step(CASE, step.argument))
        elif work.allows(step):
            work.take(step, mention.claims * (len(steps) == 1 and is_round))
    if _holds_loosely(work, mention) or (derivation.complete and not mention.is_terse):
        work.restate(Phrase("the trail {}", trail))
    elif mention.step:
        work.take(Step(UNNAMED), mention.claims)
    elif mention.is_terse or not set(trail.literals) <= set(derivation.state.true_literals()):
        try:
            derivation.state.verify(mention.claims[0])
        except Refusal as refusal:
            raise work.refuse(refusal, Step(UNNAMED), *mention.claims) from None


def _reach(work: Work, claims: tuple[Claim, ...], is_step: bool) -> None:
    """A state may lie several steps ahead, if it shows each of them."""
    derivation, trail = work.derivation, claims[0].trail
    rule, length = work.memory.pop("previewed", (UNNAMED, -1))
    if trail is not None and len(claims) == 1:
        way = _way_to(derivation, trail)
        # A conflict may be shown together with the literal that has caused it.
        if getattr(claims[0].own, "in_conflict", False) and len(trail.literals) > len(
            derivation.state.true_literals()
        ):
            way.append(Claim(trail))
        trial = work.fork(derivation.copy()) if way else work
        try:
            for claim in way:
                trial.take(Step(UNNAMED), (claim,))
        except Refusal:
            way = []
        for claim in way:
            work.take(Step(UNNAMED), (claim,))
    try:
        work.take(Step(rule if length == len(derivation) else UNNAMED), claims)
    except Refusal:
        if is_step:
            raise
        try:
            derivation.state.verify(claims[0])
        except Refusal as refusal:
            raise work.refuse(refusal, Step(UNNAMED), *claims) from None


def _way_to(derivation: Derivation, trail: Trail) -> list[Claim]:
    true = list(derivation.state.true_literals())
    same = next(
        (i for i, (a, b) in enumerate(zip(true, trail.literals, strict=False)) if a != b),
        min(len(true), len(trail.literals)),
    )
    prefixes = (trail.literals[:length] for length in range(same + 1, len(trail.literals)))
    return [Claim(Trail(prefix, trail.decisions.intersection(prefix))) for prefix in prefixes]


def check_deferred(work: Work, mention: Mention) -> tuple[Claim, ...]:
    """The claims of a step: its own, or those of a state that stands before it and did not hold."""
    step, claims = work.memory.get("state", (None, ()))
    return mention.claims or (claims if step is mention else ())


def clause(work: Work, mention: Mention) -> None:
    """A clause that stands for no step: one of the formula, what is left of one, or a resolvent."""
    finding, state = mention.cited[0], work.derivation.state
    for each in work.clauses_of(finding, state.clause_list())[:1]:
        if finding.what is What.GROUP and work.allows(step := Step(work.rule_for(Role.EXPLAINS), each)):
            following = work.next_step()
            if mention.is_terse and not (
                work.plays(following, Role.EXPLAINS) and following and following.line == mention.line
            ):
                work.take(step)
                return
        true = [literal for literal in each if literal in state.true_literals()]
        is_result = (
            mention.value and mention.cue and mention.cue.cue is Sense.GIVES and finding.what is What.GROUP
        )
        if (
            is_result
            and true
            and state.false_clause() is not None
            and work.rule_for(Role.LEARNS)
            and not any(work.plays(step, *GOING_BACK) for step in work.derivation.branch.steps[-1:])
        ):
            reason = "{} is true, but resolution from a false clause gives only false literals."
            work.deny(Refusal("wrong-resolvent", reason, true[0], clause=each))
        elif finding.label and not len(work.derivation) and not _is_premise(work, each):
            work.deny(Refusal("no-such-clause", "{} is no clause of the formula.", each, clause=each))
        elif finding.what is What.REFERENCE or known(work, each, is_resolvent=bool(mention.value)):
            work.restate(Phrase("the clause {}", each))
        if finding.label:
            work.label(finding.label, each, not finding.label.isdigit())
        if (
            state.false_clause() is not None
            and finding.what is What.GROUP
            and all(-literal in state.true_literals() for literal in each)
        ):
            work.memory["resolvent"] = each


def _is_premise(work: Work, written: Clause) -> bool:
    return any(set(written) <= set(each) for each in work.derivation.formula.clauses)


def known(work: Work, written: Clause, is_resolvent: bool = False) -> bool:
    """Denies a clause that has no source in the formula."""
    clauses, literals = work.derivation.state.clause_list(), set[Literal](written)
    if any(literals == set(each) or (not is_resolvent and literals < set(each)) for each in clauses):
        return True
    if (
        clashing_atom(written)
        or find_model(work.derivation.formula.clauses, [-literal for literal in written]) is None
    ):
        return True
    work.deny(
        Refusal(
            "no-such-clause",
            "{} is no clause of the formula, and does not follow from it.",
            written,
            clause=written,
        )
    )
    return False
