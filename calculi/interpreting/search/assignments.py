"""A literal in an answer: a decision, a propagation, a repetition, or the other side of a conflict."""

from calculi.interpreting import states
from calculi.interpreting.search.branches import in_tree
from calculi.interpreting.search.context import cited_clauses, is_previewed, is_unit, last_step, take
from calculi.interpreting.work import Mention, Work
from calculi.kernel.kinds import CLAUSE
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import GOING_BACK, Role
from calculi.kernel.step import UNNAMED, Step
from calculi.logic.clauses import Literal
from calculi.logic.phrase import Phrase
from calculi.reading.findings import Finding, What
from calculi.reading.vocabulary import Sense
from calculi.states.trail import TrailState

_LEADS = Sense.SET, Sense.GIVES, Sense.SO, Sense.CASE, Sense.BACK, Sense.EARLIER_DECISION


def assign(work: Work, mention: Mention) -> None:
    derivation, written = work.derivation, mention.value
    literal, true = derivation.names.literal(written.value), derivation.state.true_literals()
    cue = mention.cue.cue if mention.cue else None
    is_meant = bool(mention.step or mention.cited or written.is_valued or mention.is_terse or cue in _LEADS)
    may_branch = derivation.calculus.branching and (mention.is_terse or not derivation.complete)
    if may_branch and is_meant and in_tree(work, mention, literal):
        pass
    elif literal in true:
        _repeated(work, mention, literal)
    elif derivation.branch not in derivation.open_branches and derivation.complete:
        is_new = (
            mention.step and mention.is_terse and all(step.argument != literal for step in derivation.steps)
        )
        if (
            mention.step
            and is_new
            and work.rule_for(Role.SATISFIES, Role.REFUTES)
            and not work.plays(mention, Role.DECIDES)
        ):
            work.take(mention.step, mention.claims)
    elif not is_meant or is_previewed(work, mention, atom=abs(literal)):
        pass
    elif -literal in true:
        _contrary(work, mention, literal)
    elif step := _step_for(work, mention, literal):
        take(work, mention, _with_reason(work, mention, step))
        _check_level(work, mention, literal)
    elif (
        mention.is_terse
        and not written.aside
        and cue is not Sense.BACK
        and (written.is_valued or mention.cited)
    ):
        work.doubt(f"it is not clear by which rule {derivation.say(literal)} is set")


def _step_for(work: Work, mention: Mention, literal: Literal) -> Step | None:
    """The step that the words name. Where they name none, a unit is propagated and a value is a decision."""
    cue, written = mention.cue.cue if mention.cue else None, mention.value
    unit, decision = (Step(work.rule_for(role), literal) for role in (Role.PROPAGATES, Role.DECIDES))
    if mention.step:
        is_firm = mention.is_terse or (
            work.plays(mention, Role.DECIDES, Role.PROPAGATES) and not written.aside
        )
        return mention.step if is_firm or work.allows(mention.step) else None
    if cue is Sense.EARLIER_DECISION:
        is_fresh = not work.was_spoken(decision) and not work.plays(last_step(work), *GOING_BACK)
        return decision if (is_fresh or mention.is_terse) and work.allows(decision) else None
    if is_unit(work, literal):
        return unit
    if (
        unit.rule
        and not written.aside
        and (
            any(_has_atom(work, each, literal) for each in mention.cited)
            or (cue is Sense.GIVES and (mention.is_terse or written.is_valued))
        )
    ):
        return unit
    is_chosen = cue in (Sense.SET, Sense.CASE) or (
        cue is not Sense.BACK
        and not written.aside
        and mention.is_terse
        and (written.is_valued or cue is None)
    )
    if is_chosen and not decision.rule and literal > 0 and cue is Sense.SET:
        return unit
    return decision if is_chosen and work.allows(decision) else None


def _has_atom(work: Work, cited: Finding, literal: Literal) -> bool:
    return any(abs(literal) in map(abs, clause) for clause in cited_clauses(work, cited))


def _with_reason(work: Work, mention: Mention, step: Step) -> Step:
    """The cited clause, if the rule takes one. What the trail leaves of a clause may stand for it."""
    state = work.derivation.state
    rule = work.derivation.calculus.rules[step.rule]
    for cited in mention.cited[:1]:
        clauses = cited_clauses(work, cited)
        if not clauses:
            work.doubt(f"no clause is called {cited.value}")
        elif rule.detail is not CLAUSE or Role.PROPAGATES not in rule.roles or step.argument is None:
            is_cited = cited.what is What.REFERENCE and not cited.bracket
            if rule.roles == {Role.PROPAGATES} and is_cited and work.allows(step):
                _check_reason(work, cited, step.argument)
            elif cited.what is What.GROUP:
                states.known(work, clauses[0])
        else:
            steps = [step._replace(detail=clause) for clause in clauses]
            is_rest = cited.what is What.GROUP and clauses[0] == (step.argument,)
            is_literal = (
                cited.bracket == "("
                and cited.value in work.derivation.names
                and work.derivation.names.literal(cited.value) in state.true_literals()
            )
            is_loose = (
                is_rest
                or is_literal
                or not (
                    mention.is_terse or _has_atom(work, cited, step.argument) or cited.what is What.REFERENCE
                )
            )
            return next(filter(work.allows, steps), step if is_loose else steps[0])
    return step


def _check_level(work: Work, mention: Mention, literal: Literal) -> None:
    state = work.derivation.state
    if mention.level is not None and isinstance(state, TrailState) and literal in state.position:
        level = state.level_of(literal)
        # Some courses keep a flipped decision on its level.
        is_level_before = (
            state.is_decision(literal) and mention.value.level is None and level - 1 == mention.level
        )
        if (
            level != mention.level
            and not is_level_before
            and not any(work.plays(step, Role.BACKTRACKS) for step in work.derivation.branch.steps)
        ):
            work.deny(
                Refusal(
                    "wrong-literal-level",
                    "{} is set at level {}, not {}.",
                    literal,
                    str(level),
                    str(mention.level),
                    literal=literal,
                )
            )


def shown_step(work: Work, mention: Mention) -> None:
    """A rule's word with the state that it leads to, in place of an argument."""
    is_named = mention.cue is not None and mention.cue.rule
    if mention.step is None or (not is_named and mention.claims and all(map(work.holds, mention.claims))):
        return
    work.take(mention.step, mention.claims)
    if work.plays(mention, Role.PROPAGATES) and len(mention.cited) == 1:
        _check_reason(work, mention.cited[0], work.derivation.branch.steps[-1].argument)


def _check_reason(work: Work, cited: Finding, literal: Literal) -> None:
    """Where no rule gets the clause to judge."""
    clauses, true = cited_clauses(work, cited), work.derivation.state.true_literals()
    if clauses and not any({x for x in clause if -x not in true} == {literal} for clause in clauses):
        work.deny(Refusal("wrong-reason", "{} is no reason for {}.", clauses[0], literal, clause=clauses[0]))


def _repeated(work: Work, mention: Mention, literal: Literal) -> None:
    state, claims = work.derivation.state, states.check_deferred(work, mention)
    if isinstance(state, TrailState) and state.shows_trail and mention.is_terse:
        is_decision = state.is_decision(literal)
        if (
            work.plays(mention, Role.DECIDES)
            and not is_decision
            and not mention.value.aside
            and not work.derivation.complete
        ):
            work.take(Step(work.rule_for(Role.DECIDES), literal), claims)
        if not is_decision and state.reasons(literal) and not work.derivation.complete:
            for cited in (each for each in mention.cited[:1] if each.bracket != "("):
                _check_reason(work, cited, literal)
    if claims:
        work.take(Step(UNNAMED), claims)
    _check_level(work, mention, literal)
    if mention.step or mention.value.is_valued or mention.is_terse:
        work.restate(Phrase("{} is true", literal))


def _contrary(work: Work, mention: Mention, literal: Literal) -> None:
    """In a conflict it may show the other side of the clash, or the flip of the decision."""
    state = work.derivation.state
    if state.false_clause() is None or not isinstance(state, TrailState):
        if mention.step and (mention.is_terse or mention.value.is_valued) and not mention.value.aside:
            work.take(mention.step, mention.claims)
        elif (mention.value.is_valued and mention.is_terse) or (
            mention.cue and mention.cue.value == "assert"
        ):
            work.deny(Refusal("wrong-sign", "{} is on the trail.", -literal, literal=literal))
        return
    flip = Step(work.rule_for(Role.BACKTRACKS))
    is_flip = (
        state.decisions()[-1:] == [-literal]
        and work.allows(flip)
        and not work.plays(work.next_step(), *GOING_BACK)
    )
    if (
        is_flip
        and (mention.value.is_valued or mention.step or mention.is_terse)
        and not mention.cited
        and Role.PROPAGATES not in mention.roles
    ):
        take(work, mention, flip)
    elif any(literal in clause for clause in state.false_clauses()):
        work.restate(Phrase("{} is needed too, which is the conflict", literal))
    elif mention.step and mention.is_terse:
        work.take(mention.step, mention.claims)
