"""Which step a click stands for. That goes by the kinds of argument that the chosen rule takes."""

from contextlib import suppress
from typing import cast

from calculi import CalculiError, Derivation, InputError
from calculi.kernel.calculus import Rule
from calculi.kernel.kinds import CLAUSE, CLAUSES, LEVEL, LITERAL, TRAIL
from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.logic.resolution import resolvent
from calculi.states.trail import TrailState
from explorer.web.session import Session

_ADVICE = {
    LITERAL.name: "Click a literal",
    CLAUSE.name: "Click a clause",
    TRAIL.name: "Click the last level or literal of the trail that is to stay",
}


def advice(rule: Rule) -> str:
    """How to give the rule its argument."""
    if rule.takes is None:
        return "It takes no argument."
    if Role.EXPLAINS in rule.roles:
        return "Click the reason to resolve with, or type the step with its resolvent."
    if goes_to_level(rule) and rule.takes is CLAUSE:
        return "Click the level of the trail to go back to."
    click = "Click the two parents" if has_parents(rule) else _ADVICE.get(rule.takes.name)
    return (
        f"{click}, or type the step." if click else f"Type the step, as in {rule.name} {rule.takes.example}."
    )


def step_of_click(session: Session, rule: Rule | None, literal: str, clause: str) -> Step:
    """For a literal, a clause, or a literal inside a clause."""
    derivation, state = session.derivation, session.trail_state
    if rule is None:
        raise InputError("pick a rule first")
    chosen = LITERAL.read(literal, derivation.names) if literal else None
    around = CLAUSE.read(clause, derivation.names) if clause else None
    if Role.EXPLAINS in rule.roles and around is not None:
        return _with_resolvent(derivation, Step(rule.name, None, around))
    if rule.takes is CLAUSE and around is not None:
        return Step(rule.name, around)
    if rule.takes is LITERAL and chosen:
        step = Step(rule.name, chosen)
        return _with_reason(derivation, step, step._replace(detail=around)) if rule.detail is CLAUSE else step
    if rule.takes is TRAIL and state and chosen in state.position and around is None:
        return Step(rule.name, state.prefix(state.position[chosen] + 1))
    raise _misplaced(rule)


def _with_resolvent(derivation: Derivation, step: Step) -> Step:
    """So that the list of steps shows it."""
    with suppress(CalculiError):
        trial = derivation.copy()
        trial.apply(step)
        return step._replace(argument=cast(TrailState, trial.state).analysed)
    return step


def applies_at_once(rule: Rule) -> bool:
    """Whether the rule needs nothing from the user."""
    return rule.takes is None or (rule.optional and rule.detail is None)


def has_parents(rule: Rule) -> bool:
    """Whether the rule makes a clause of others."""
    return rule.takes is CLAUSE and rule.detail is CLAUSES


def step_of_parents(derivation: Derivation, rule: Rule, *clicked: str) -> Step:
    """Proposes their resolvent. If they have none, the rule will say so."""
    first, second = (CLAUSE.read(text, derivation.names) for text in clicked)
    pivot = next((literal for literal in first if -literal in second), None)
    clause = resolvent(first, second, pivot) if pivot else tuple(dict.fromkeys(first + second))
    return Step(rule.name, clause, (first, second))


def step_to_level(rule: Rule | None, level: int) -> Step:
    if rule is None:
        raise InputError("pick a rule first")
    if not goes_to_level(rule):
        raise _misplaced(rule)
    return Step(rule.name, None, level)


def goes_to_level(rule: Rule) -> bool:
    """Whether a level is all that the rule needs."""
    return rule.optional and rule.detail is LEVEL


def _misplaced(rule: Rule) -> InputError:
    return InputError(f"{rule.name} cannot take that. {advice(rule)}")


def _with_reason(derivation: Derivation, bare: Step, with_clause: Step) -> Step:
    """The clause that was clicked is named only where it is a reason, and not the usual one."""
    with suppress(CalculiError):
        if derivation.judge(with_clause)[1].clause != derivation.judge(bare)[1].clause:
            return with_clause
    return bare
