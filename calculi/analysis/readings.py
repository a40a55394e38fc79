"""All the conflict graphs of one situation: by conflict clause, by reasons and by the order of units."""

from collections.abc import Iterator, Sequence
from itertools import product

from calculi.analysis.conflict import Conflict
from calculi.analysis.graph import ImplicationGraph
from calculi.logic.clauses import Clause, Literal
from calculi.logic.cnf import Cnf
from calculi.logic.errors import WorkLimitError
from calculi.logic.names import Names
from calculi.states.linear_resolution import antecedents
from calculi.states.trail import TrailState

MOST_READINGS = 5000
MOST_ORDERS = 50_000


def readings(state: TrailState, names: Names) -> Iterator[Conflict]:
    """Each false clause with each choice of reasons, the usual one first. Raises WorkLimitError."""
    count = 0
    choices = [_choices(state, false) for false in state.false_clauses()]
    for false in state.false_clauses():
        yield Conflict(ImplicationGraph(state, names), false)
    for false, reasons in zip(state.false_clauses(), choices, strict=True):
        for chosen in product(*reasons.values()) if reasons else ():
            count += 1
            if count > MOST_READINGS:
                raise WorkLimitError(f"there are more than {MOST_READINGS:,} ways to choose the reasons")
            yield Conflict(ImplicationGraph(state, names, dict(zip(reasons, chosen, strict=True))), false)


def _choices(state: TrailState, false: Clause) -> dict[Literal, list[Clause]]:
    """The literals that may reach the conflict and have a choice of reasons, earliest first."""
    found, reached = {}, {-literal for literal in false}
    for literal in reversed(state.trail):
        if literal in reached and not state.is_decision(literal):
            reasons = list(
                {frozenset(state.clauses[id]): state.clauses[id] for id in state.reasons(literal)}.values()
            )
            reached.update(other for reason in reasons for other in antecedents(literal, reason))
            if len(reasons) > 1 or (reasons and state.reason(literal) is None):
                found[literal] = reasons
    return dict(reversed(found.items()))


def readings_after(formula: Cnf, decisions: Sequence[Literal]) -> Iterator[Conflict]:
    """The conflicts that these decisions meet when all units go first, in any order and by any reason."""
    state = TrailState(formula)
    seen: set[frozenset[tuple[Literal, int | None]]] = set()
    graphs = set()
    stack: list[tuple[tuple[Literal, int | None], ...]] = [()]
    while stack:
        trail = stack.pop()
        if frozenset(trail) in seen:
            continue
        seen.add(frozenset(trail))
        if len(seen) > MOST_ORDERS:
            raise WorkLimitError("the units can be ordered in too many ways; give the steps instead")
        _set_trail(state, trail)
        reduct = state.reduct
        units = [
            (unit, id)
            for unit in dict.fromkeys(reduct.units())
            for id in reduct.holding(unit)
            if state.is_unit(id, unit)
        ]
        stack += [(*trail, unit) for unit in reversed(units)]
        for false in state.false_clauses():
            graph = false, frozenset(Conflict(ImplicationGraph(state, formula.names), false).nodes.values())
            if graph not in graphs:
                graphs.add(graph)
                own = TrailState(formula)
                _set_trail(own, trail)
                yield Conflict(ImplicationGraph(own, formula.names), false)
        if not units and state.false_clause() is None and state.level < len(decisions):
            decision = decisions[state.level]
            if not state.is_assigned(decision):
                stack.append((*trail, (decision, None)))


def _set_trail(state: TrailState, trail: Sequence[tuple[Literal, int | None]]) -> None:
    state.keep(0)
    for literal, reason in trail:
        if reason is None:
            state.decide(literal)
        else:
            state.assign(literal, reason)
