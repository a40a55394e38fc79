"""What the mentions of a search come to in the current state: a step, a restatement, a slip, or nothing."""

from contextlib import suppress

from calculi.interpreting import states
from calculi.interpreting.verdicts import excuse_verdict
from calculi.interpreting.work import Entry, Mention, Work
from calculi.kernel.calculus import CONFLICT
from calculi.kernel.derivation import Derivation
from calculi.kernel.kinds import CLAUSE, LITERAL
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import GOING_BACK, Role
from calculi.kernel.step import CASE, UNNAMED, Claim, Step
from calculi.logic.clauses import Clause, Literal
from calculi.logic.phrase import Phrase
from calculi.reading.findings import Finding, What
from calculi.reading.vocabulary import Sense
from calculi.systems.conditions import standing
from calculi.systems.linear_resolution import asserting_levels
from calculi.systems.trail import TrailState


def _clauses(work: Work, finding: Finding) -> list[Clause]:
    return work.clauses_of(finding, work.derivation.state.clause_list())


def _last_step(work: Work) -> Step | None:
    """Aside from learning, which may come after the jump."""
    steps = (
        step
        for step in reversed(work.derivation.branch.steps)
        if not work.plays(step, Role.LEARNS) or work.plays(step, Role.JUMPS)
    )
    return next(steps, None)


def _take(work: Work, mention: Mention, step: Step) -> None:
    work.take(step, states.check_deferred(work, mention))
    unchecked = work.memory.pop("unchecked", None)
    if unchecked and unchecked.then is mention:
        states.state(
            work,
            Mention(
                unchecked.line,
                states.state,
                None,
                unchecked.claims,
                unchecked.value,
                is_terse=unchecked.is_terse,
            ),
        )


def _is_previewed(work: Work, mention: Mention, *roles: Role, atom: Literal = 0) -> bool:
    """Whether prose only talks about the step that the next plain line takes."""
    following = work.next_step()
    if (
        mention.is_terse
        or following is None
        or following.step is None
        or not getattr(following, "is_terse", True)
    ):
        return False
    is_same_atom = isinstance(following.step.argument, int) and abs(following.step.argument) == atom
    return (is_same_atom and following.step.rule != CASE) or work.plays(following, *roles)


def assign(work: Work, mention: Mention) -> None:
    derivation, written = work.derivation, mention.value
    literal, true = derivation.names.literal(written.value), derivation.state.true_literals()
    cue = mention.cue.cue if mention.cue else None
    is_meant = bool(mention.step or mention.cited or written.is_valued or mention.is_terse or cue in _LEADS)
    may_branch = derivation.calculus.branching and (mention.is_terse or not derivation.complete)
    if may_branch and is_meant and _in_tree(work, mention, literal):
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
    elif not is_meant or _is_previewed(work, mention, atom=abs(literal)):
        pass
    elif -literal in true:
        _contrary(work, mention, literal)
    elif step := _step_for(work, mention, literal):
        _take(work, mention, _with_reason(work, mention, step))
        _check_level(work, mention, literal)
    elif (
        mention.is_terse
        and not written.aside
        and cue is not Sense.BACK
        and (written.is_valued or mention.cited)
    ):
        work.doubt(f"it is not clear by which rule {derivation.text(literal)} is set")


_LEADS = Sense.SET, Sense.GIVES, Sense.SO, Sense.CASE, Sense.BACK, Sense.EARLIER_DECISION


def _in_tree(work: Work, mention: Mention, literal: Literal) -> bool:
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
        elif not _is_previewed(work, mention, Role.SPLITS):
            _take(work, mention, mention.step)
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
        and (is_case or (is_set and not _is_unit(work, literal) and cue is not Sense.SO))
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


def _is_unit(work: Work, literal: Literal) -> bool:
    state = work.derivation.state
    is_unit = not isinstance(state, TrailState) or state.unit_clause(literal) is not None
    return is_unit and work.allows(Step(work.rule_for(Role.PROPAGATES), literal))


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
        is_fresh = not work.was_spoken(decision) and not work.plays(_last_step(work), *GOING_BACK)
        return decision if (is_fresh or mention.is_terse) and work.allows(decision) else None
    if _is_unit(work, literal):
        return unit
    if (
        unit.rule
        and not written.aside
        and (
            any(_mentions(work, each, literal) for each in mention.cited)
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


def _mentions(work: Work, cited: Finding, literal: Literal) -> bool:
    return any(abs(literal) in map(abs, clause) for clause in _clauses(work, cited))


def _with_reason(work: Work, mention: Mention, step: Step) -> Step:
    """The cited clause, if the rule takes one. What the trail leaves of a clause may stand for it."""
    state = work.derivation.state
    rule = work.derivation.calculus.rules[step.rule]
    for cited in mention.cited[:1]:
        clauses = _clauses(work, cited)
        if not clauses:
            work.doubt(f"no clause is called {cited.value}")
        elif rule.detail is not CLAUSE or Role.PROPAGATES not in rule.roles or step.argument is None:
            is_unit = any(
                set(clause) - {-x for x in state.true_literals()} == {step.argument} for clause in clauses
            )
            if (
                rule.roles == {Role.PROPAGATES}
                and cited.what is What.REFERENCE
                and not cited.bracket
                and not is_unit
                and work.allows(step)
            ):
                work.deny(
                    Refusal(
                        "wrong-reason",
                        "{} is no reason for {}.",
                        clauses[0],
                        step.argument,
                        clause=clauses[0],
                    )
                )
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
                    mention.is_terse or _mentions(work, cited, step.argument) or cited.what is What.REFERENCE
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
                    "wrong-level",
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
    """For a literal that is on the trail already."""
    clauses, true = _clauses(work, cited), work.derivation.state.true_literals()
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
        _take(work, mention, flip)
    elif any(literal in clause for clause in state.false_clauses()):
        work.restate(Phrase("{} is needed too, which is the conflict", literal))
    elif mention.step and mention.is_terse:
        work.take(mention.step, mention.claims)


def conflict(work: Work, mention: Mention) -> None:
    derivation, state = work.derivation, work.derivation.state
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
    is_over = derivation.branch not in derivation.open_branches or work.plays(_last_step(work), *GOING_BACK)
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
    true, clauses = state.true_literals(), _clauses(work, cited)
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
    state, clauses = work.derivation.state, _clauses(work, mention.cited[0])
    if any(literal in state.true_literals() for clause in clauses for literal in clause):
        work.restate(Phrase("{} is satisfied", clauses[0]))
    elif clauses and work.notes and work.notes[-1].line == mention.line and not work.derivation.complete:
        work.deny(Refusal("wrong-claim", "{} is not satisfied.", clauses[0], clause=clauses[0]))


def _clause_of(work: Work, mention: Mention) -> Clause | None:
    for cited in mention.cited:
        for clause in _clauses(work, cited)[:1]:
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
    if not _is_previewed(work, mention, Role.LEARNS) and (mention.is_terse or not work.derivation.complete):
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
    _take(work, mention, Step(rule, clause, level))


def go_back(work: Work, mention: Mention) -> None:
    derivation, state, step = work.derivation, work.derivation.state, mention.step
    if step is None or not isinstance(state, TrailState) or derivation.complete:
        return
    rule, claims = derivation.calculus.rules[step.rule], states.check_deferred(work, mention)
    is_named = bool(mention.cue and mention.cue.rule and mention.is_terse)
    last = _last_step(work)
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
    if _is_previewed(work, mention, *GOING_BACK) or not (
        is_firm or (state.false_clause() is not None and state.level)
    ):
        return
    clause, level = _clause_of(work, mention), mention.level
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
    _take(work, mention, step)
    _check_flip(work, mention)


def _analysed(work: Work) -> Clause | None:
    """The clause that the analysis of this conflict has reached."""
    state, steps = work.derivation.state, work.derivation.branch.steps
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
            _take(work, mention, step)
        elif mention.cited[0].what is What.GROUP:
            states.known(work, clause)


def excuse(work: Work, entry: Entry, refusal: Refusal) -> bool:
    """A plain line may repeat what a sentence has said, or the literal that a jump has asserted."""
    derivation, step = work.derivation, entry.step
    if excuse_verdict(work, entry, refusal):
        return True
    true = list(derivation.state.true_literals())
    if (
        work.plays(entry, Role.PROPAGATES)
        and true[-1:] == [step.argument]
        and work.plays(_last_step(work), Role.JUMPS, Role.BACKTRACKS)
        and work.memory.get("asserted") != len(derivation)
    ):
        work.memory["asserted"] = len(derivation)
        if not _is_reason(derivation, step):
            return False
    elif step.rule == CASE:
        if not (work.was_spoken(step) and step.argument in derivation.branch.cases()):
            return False
    elif work.was_spoken(step) and (
        step.argument in true or not work.plays(entry, Role.PROPAGATES, Role.PURE)
    ):
        work.spoken = frozenset(each for each in work.spoken if each != step)
    else:
        return False
    if not all(map(work.holds, entry.claims)):
        return False
    work.restate(derivation.calculus.show(step))
    return True


def _is_reason(derivation: Derivation, step: Step) -> bool:
    state = derivation.state
    with suppress(KeyError):
        if step.detail is not None and isinstance(state, TrailState):
            return set(step.detail) in (set(state.clauses[id]) for id in state.reasons(step.argument))
    return True
