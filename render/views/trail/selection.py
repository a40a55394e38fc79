"""The state, the conflict and the cut that the options pick."""

from collections.abc import Sequence
from contextlib import suppress

import calculi
from calculi.analysis.conflict import Conflict, Cut
from calculi.analysis.graph import ImplicationGraph
from calculi.kernel.kinds import CLAUSE, LITERAL
from calculi.logic.errors import InputError
from render.views.context import Context
from render.views.trail.excerpt import Excerpt, of_conflict, paired


def chosen_graph(context: Context) -> tuple[ImplicationGraph, str]:
    """The graph, with words that tell which it is."""
    derivation, options = context.derivation, context.options
    if options.conflict is not None or options.clause is not None:
        conflict, place = chosen_conflict(context)
        return conflict.graph, f"at {place}"
    graph = calculi.implication_graph(derivation, options.step, options.reasons)
    return graph, f"after step {len(derivation) if options.step is None else options.step:,}"


def chosen_conflict(context: Context) -> tuple[Conflict, str]:
    """The conflict, with words that tell which it is."""
    derivation, options = context.derivation, context.options
    if options.step is None:
        number = options.conflict or 1
        return calculi.analyze(derivation, number, options.clause, options.reasons), f"conflict {number:,}"
    clause = None if options.clause is None else CLAUSE.read(options.clause, derivation.names)
    graph = calculi.implication_graph(derivation, options.step, options.reasons)
    return Conflict(graph, clause), f"the conflict after step {options.step:,}"


def excerpt_of(
    context: Context, conflict: Conflict, limit: int, full: bool = False, cuts: Sequence[Cut] = ()
) -> Excerpt:
    excerpt = of_conflict(conflict, limit, full, cuts)
    return paired(excerpt, conflict) if context.options.conflict_pair else excerpt


def taken_cuts(conflict: Conflict) -> list[Cut]:
    """Where the analysis was made of steps: the cut before each resolution, and after the last."""
    pivots, cuts = conflict.state.pivots, list[Cut]()
    with suppress(InputError):
        for count in range(len(pivots) + 1) if conflict.state.analysed is not None else ():
            # Resolving in another order than the graph's gives clauses of no cut.
            cuts.append(conflict.cut(pivots[:count]))
    return cuts


def given_cut(context: Context, conflict: Conflict) -> Cut | None:
    side = context.options.cut
    if side is None:
        return None
    return conflict.cut(LITERAL.read(str(literal), conflict.names) for literal in side)


def without_scheme(context: Context, conflict: Conflict) -> str:
    """Why the learning scheme has no cut here."""
    if not conflict.uips:
        return "No decision leads to this conflict, so it has no UIP."
    return f"No cut of this conflict gives a {context.options.learn} clause."
