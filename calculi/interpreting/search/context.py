"""What the acts of a search ask of the work so far, and of the lines to come."""

from calculi.interpreting import states
from calculi.interpreting.work import Mention, Work
from calculi.kernel.roles import Role
from calculi.kernel.step import CASE, Step
from calculi.logic.clauses import Clause, Literal
from calculi.reading.findings import Finding
from calculi.states.trail import TrailState


def cited_clauses(work: Work, finding: Finding) -> list[Clause]:
    return work.clauses_of(finding, work.derivation.state.clause_list())


def last_step(work: Work) -> Step | None:
    """Aside from learning, which may come after the jump."""
    steps = (
        step
        for step in reversed(work.derivation.branch.steps)
        if not work.plays(step, Role.LEARNS) or work.plays(step, Role.JUMPS)
    )
    return next(steps, None)


def take(work: Work, mention: Mention, step: Step) -> None:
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


def is_previewed(work: Work, mention: Mention, *roles: Role, atom: Literal = 0) -> bool:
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


def is_unit(work: Work, literal: Literal) -> bool:
    state = work.derivation.state
    is_unit = not isinstance(state, TrailState) or state.unit_clause(literal) is not None
    return is_unit and work.allows(Step(work.rule_for(Role.PROPAGATES), literal))
