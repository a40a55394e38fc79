"""Learning, going back and forgetting, whose parts an answer may spread over several sentences."""

from calculi.interpreting import states
from calculi.interpreting.search.context import cited_clauses, is_previewed, last_step, take
from calculi.interpreting.work import Entry, Mention, Work
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import GOING_BACK, Role
from calculi.kernel.step import UNNAMED, Step
from calculi.logic.clauses import Clause
from calculi.logic.phrase import Phrase
from calculi.reading.findings import What
from calculi.search.conventions import emptying
from calculi.states.linear_resolution import asserting_levels
from calculi.states.trail import TrailState


def _clause_of(work: Work, mention: Mention) -> Clause | None:
    for cited in mention.cited:
        for clause in cited_clauses(work, cited)[:1]:
            if cited.label:
                work.label(cited.label, clause)
            return clause
    return None


def _partner(work: Work, *acts: object) -> Mention | None:
    """The next mention of the same conflict's analysis."""
    for entry in work.ahead():
        if (
            isinstance(entry, Mention)
            and entry.act in acts
            and (entry.cited or entry.level is not None or entry.claims)
        ):
            return entry
        if (entry.step and entry.step.rule and not work.plays(entry, Role.LEARNS, *GOING_BACK)) or isinstance(
            entry, Entry
        ):
            break
    return None


def learn(work: Work, mention: Mention) -> None:
    state, rule = work.derivation.state, work.rule_for(Role.LEARNS)
    clause = _clause_of(work, mention)
    if clause is None and not states.check_deferred(work, mention):
        later = _partner(work, learn)
        if (later and later.cited) or (
            work.plays(work.next_step(), Role.LEARNS) and isinstance(work.next_step(), Entry)
        ):
            return
        clause = work.memory.get("resolvent") if state.false_clause() is not None else None
        if isinstance(state, TrailState) and state.analysed is not None:
            clause = state.analysed
        if clause is None or any(
            isinstance(each, Mention) and each.act is states.clause and each.line == mention.line
            for each in work.ahead()
        ):
            work.memory["learns"] = state.false_clause() is not None
            return
    if (
        clause is not None
        and set(clause) in map(set, state.clause_list()[len(work.derivation.formula.clauses) :])
        and (state.false_clause() is None or not mention.is_terse or not work.plays(Step(rule), Role.JUMPS))
    ):
        work.restate(Phrase("the learned clause {}", clause))
        return
    if not is_previewed(work, mention, Role.LEARNS) and (mention.is_terse or not work.derivation.complete):
        _learn(work, mention, clause)


def _learn(work: Work, mention: Mention, clause: Clause | None) -> None:
    rule, level = work.rule_for(Role.LEARNS), None
    if work.plays(Step(rule), Role.JUMPS):
        back = _partner(work, go_back)
        level = next(
            (
                each
                for each in (mention.level, back and back.level, work.memory.pop("level", None))
                if each is not None
            ),
            None,
        )
    work.memory["learns"], work.memory["resolvent"] = False, clause
    take(work, mention, Step(rule, clause, level))


def go_back(work: Work, mention: Mention) -> None:
    derivation, state, step = work.derivation, work.derivation.state, mention.step
    if step is None or not isinstance(state, TrailState) or derivation.complete:
        return
    rule, claims = derivation.calculus.rules[step.rule], states.check_deferred(work, mention)
    is_named = bool(mention.cue and mention.cue.rule and mention.is_terse)
    last = last_step(work)
    if mention.cue and (mention.cue.cue is Role.RESTARTS or Role.RESTARTS in rule.roles):
        restart = emptying(derivation.calculus)
        if restart and (state.trail or is_named) and not is_previewed(work, mention, *GOING_BACK):
            if mention.is_terse or work.allows(restart):
                take(work, mention, restart)
            return
    if (
        work.plays(last, *GOING_BACK)
        and work.memory.get("conflict") != len(derivation)
        and not (
            is_named
            and (
                state.false_clause() is not None
                or (Role.CUTS in rule.roles and (claims or mention.level not in (None, state.level)))
            )
        )
    ):
        if mention.level not in (None, state.level) and not work.plays(last, Role.BACKTRACKS):
            work.deny(
                Refusal(
                    "wrong-level", "the jump goes to level {}, not {}.", str(state.level), str(mention.level)
                )
            )
        if claims:
            work.take(Step(UNNAMED), claims)
        work.restate("the jump")
        return
    is_firm = (mention.is_terse and mention.cue is not None and mention.cue.cue is not Role.FLIPS) or is_named
    if is_previewed(work, mention, *GOING_BACK) or not (
        is_firm or (state.false_clause() is not None and state.level)
    ):
        return
    clause, level = _clause_of(work, mention), mention.level
    number = next((x.text for x in mention.cited[:1] if x.what is What.REFERENCE and x.text.isdecimal()), "")
    if (
        number
        and level is None
        and _analysed(work) is not None
        and set(clause or ()) != set(_analysed(work) or ())
    ):
        # In "Backjump(1)" the clause is known already, so the number is the level.
        clause, level = None, int(number[:9])
    is_jump = (mention.cue is not None and "jump" in mention.cue.value) or level not in (
        None,
        state.level - 1,
    )
    if Role.BACKTRACKS in rule.roles and is_jump and not is_named and work.rule_for(Role.JUMPS):
        rule = derivation.calculus.rules[work.rule_for(Role.JUMPS)]
    if Role.JUMPS in rule.roles:
        later = _partner(work, learn)
        if Role.LEARNS in rule.roles and (
            (later and later.cited) or work.plays(work.next_step(), Role.LEARNS)
        ):
            work.memory["level"] = level
            return
        clause = clause if clause is not None else _analysed(work)
        if clause is None and not claims and not is_named:
            work.doubt("it goes back, but names no clause to learn")
            return
        step = Step(
            rule.name,
            clause,
            level if level is not None else (back := _partner(work, go_back)) and back.level,
        )
    elif Role.CUTS in rule.roles:
        if work.memory.get("learns") and (resolvent := _analysed(work)) is not None:
            _learn(work, Mention(mention.line, learn), resolvent)
        if level is None and not claims:
            later, clause = _partner(work, go_back), _analysed(work)
            levels = asserting_levels(state, clause) if clause else ()
            level = later.level if later else next(iter(levels), None)
            if level is None and not is_named:
                return
        step = Step(rule.name, None, level)
    take(work, mention, step)
    _check_flip(work, mention)


def _analysed(work: Work) -> Clause | None:
    """The clause that the analysis of this conflict has reached."""
    state, steps = work.derivation.state, work.derivation.branch.steps
    if isinstance(state, TrailState) and state.analysed is not None:
        return state.analysed
    clause = (
        steps[-1].argument if steps and work.plays(steps[-1], Role.LEARNS) else work.memory.get("resolvent")
    )
    return (
        clause
        if clause is not None and all(-literal in state.true_literals() for literal in clause)
        else None
    )


def _check_flip(work: Work, mention: Mention) -> None:
    """`NB -1` names the literal that is flipped, with either sign."""
    true = list(work.derivation.state.true_literals())
    if mention.value and mention.is_terse and true and work.plays(mention, Role.BACKTRACKS):
        named = work.derivation.names.literal(mention.value.value)
        if abs(named) != abs(true[-1]):
            work.deny(
                Refusal("wrong-trail", "it is {} that is flipped, not {}.", -true[-1], named, literal=named)
            )


def on_clause(work: Work, mention: Mention) -> None:
    """A rule that takes a clause. In prose it counts only where it applies."""
    clause = _clause_of(work, mention)
    if mention.step and clause is not None:
        step = mention.step._replace(argument=clause)
        if work.allows(step) or (
            mention.is_terse and mention.cue and mention.cue.rule and not work.was_spoken(step)
        ):
            take(work, mention, step)
        elif mention.cited[0].what is What.GROUP:
            states.known(work, clause)
