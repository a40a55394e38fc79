"""What a derivation cost."""

from typing import NamedTuple

from calculi.analysis.locate import conflict_nodes
from calculi.kernel.derivation import Derivation
from calculi.states.trail import TrailState


class Statistics(NamedTuple):
    steps: int
    decisions: int
    """A split counts as one."""
    conflicts: int
    learned: int
    longest_jump: int
    """The most levels that one step takes off the trail."""


def statistics(derivation: Derivation) -> Statistics:
    decisions = learned = longest_jump = level = size = 0
    for visit in derivation.walk():
        state = visit.state
        decisions += bool(visit.effect and visit.effect.branches)
        if isinstance(state, TrailState):
            if visit.number:
                decisions += state.level > level
                learned += len(state.clauses) - len(state.lemmas) == size + 1 and bool(state.trail)
                longest_jump = max(longest_jump, level - state.level)
            level, size = state.level, len(state.clauses) - len(state.lemmas)
    conflicts = sum(1 for _ in conflict_nodes(derivation))
    return Statistics(len(derivation), decisions, conflicts, learned, longest_jump)
