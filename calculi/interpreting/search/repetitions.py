"""Plain lines of a search that say again what is done already."""

from contextlib import suppress

from calculi.interpreting.search.context import last_step
from calculi.interpreting.verdicts import excuse_verdict
from calculi.interpreting.work import Entry, Work
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import CASE, Step
from calculi.states.trail import TrailState


def excuse(work: Work, entry: Entry, refusal: Refusal) -> bool:
    """A plain line may repeat what a sentence has said, or the literal that a jump has asserted."""
    derivation, step = work.derivation, entry.step
    if excuse_verdict(work, entry, refusal):
        return True
    true = list(derivation.state.true_literals())
    if (
        work.plays(entry, Role.PROPAGATES)
        and true[-1:] == [step.argument]
        and work.plays(last_step(work), Role.JUMPS, Role.BACKTRACKS)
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
