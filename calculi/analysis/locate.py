"""Finds the conflicts of a derivation."""

from collections.abc import Iterator, Mapping

from calculi.analysis.conflict import Conflict
from calculi.analysis.graph import ImplicationGraph
from calculi.kernel.calculus import State
from calculi.kernel.derivation import Derivation
from calculi.kernel.tree import Visit
from calculi.logic.clauses import Clause, Literal
from calculi.logic.errors import InputError
from calculi.logic.phrase import counted
from calculi.states.trail import TrailState


def conflict_nodes(derivation: Derivation) -> Iterator[int]:
    """For each conflict, the last stop of the replay before it is left.

    Steps that go on in a conflict, as UNIT may, belong to it. A step that adds a clause answers it.
    """
    last: int | None = None
    answered = False
    size = (0, 0)
    for visit in derivation.walk():
        state = visit.state
        if not isinstance(state, TrailState):
            return
        is_false = state.false_clause() is not None
        goes_on = is_false and visit.number is not None and len(state.trail) >= size[0]
        if last is not None and not (goes_on and len(state.clauses) == size[1]):
            yield last
            last, answered = None, True
        answered = answered and goes_on
        if is_false and not answered:
            last = visit.node
        size = len(state.trail), len(state.clauses)
    if last is not None:
        yield last


def visit_at_conflict(derivation: Derivation, number: int = 1) -> Visit:
    """The replay, stopped at the conflict with that number, counted from 1."""
    count = 0
    for count, node in enumerate(conflict_nodes(derivation), 1):
        if count == number:
            return next(visit for visit in derivation.walk() if visit.node == node)
    if not count:
        raise InputError(
            "this derivation meets no conflict; other decisions (--decide, --no-pure) may lead to one"
        )
    raise InputError(f"there is no conflict {number}: the derivation has {counted(count, 'conflict')}")


def graph_of(
    derivation: Derivation, state: object, reasons: Mapping[Literal, Clause] | None = None
) -> ImplicationGraph:
    if not (isinstance(state, TrailState) and state.shows_trail):
        raise InputError(f"{derivation.calculus.name} keeps no trail, so it has no implication graph")
    return ImplicationGraph(state, derivation.names, reasons)


def conflict_of(
    derivation: Derivation,
    number: int = 1,
    clause: Clause | None = None,
    reasons: Mapping[Literal, Clause] | None = None,
) -> Conflict:
    graph_of(derivation, derivation.state)
    return Conflict(graph_of(derivation, visit_at_conflict(derivation, number).state, reasons), clause)


class AtState(Derivation):
    """For a figure of a state that no number of a step leads to, such as the cursor's in a tree."""

    def __init__(self, derivation: Derivation, state: State) -> None:
        vars(self).update(vars(derivation), state=state)

    def state_after(self, number: int) -> State:
        return self.state
