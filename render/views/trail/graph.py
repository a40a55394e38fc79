"""The implication graph after a step."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from itertools import pairwise

from calculi.analysis.conflict import Conflict, Cut
from calculi.analysis.graph import CONFLICT_NODE
from calculi.kernel.roles import Role
from calculi.logic.clauses import Literal
from calculi.logic.errors import InputError
from calculi.logic.phrase import Phrase
from render.layout.captions import captioned, headed, narrated
from render.picture.drawing import Drawing
from render.picture.frames import Frames
from render.picture.text import Text, words
from render.views.context import Context
from render.views.trail.cut_picture import CutPicture
from render.views.trail.cuts import marked
from render.views.trail.excerpt import LIMIT, Excerpt, of_graph
from render.views.trail.graph_picture import GraphPicture
from render.views.trail.selection import chosen_conflict, chosen_graph, excerpt_of, taken_cuts


def view(context: Context) -> Drawing:
    options = context.options
    has_analysis = options.stepwise and context.derivation.calculus.rule_for(Role.EXPLAINS)
    if has_analysis or options.conflict_pair:
        # Without a conflict there is only the graph.
        with suppress(InputError):
            conflict, place = chosen_conflict(context)
            return at_conflict(context, conflict, f"Implication graph at {place}", full=True)
    graph, place = chosen_graph(context)
    kind = f"Implication graph {place}"
    if not graph.state.trail:
        note = f"The trail is empty {place}."
        context.warnings.append(f"the trail is empty {place}; choose another step")
        drawing = captioned(Drawing(alt=context.alt(kind, note)), context.ruler, words(note))
        return headed(drawing, context.ruler, context.title)
    return growing(context, of_graph(graph, context.options.limit or LIMIT), kind)


def at_conflict(context: Context, conflict: Conflict, kind: str, full: bool) -> Drawing:
    excerpt = excerpt_of(context, conflict, context.options.limit or LIMIT, full)
    faint = excerpt.nodes.keys() - conflict.nodes.keys() - {excerpt.twin}
    cuts = taken_cuts(conflict) if context.options.stepwise and not excerpt.left_out else []
    if 0 < len(cuts) <= len(conflict.state.pivots):
        context.warnings.append(
            "the cut stops where the resolution steps pass a literal of level 0, or leave the graph's order"
        )
    return growing(context, excerpt, kind, faint, cuts)


def growing(
    context: Context, excerpt: Excerpt, kind: str, faint: Collection[Literal] = (), cuts: Sequence[Cut] = ()
) -> Drawing:
    """The nodes appear in the order of the trail; then come the conflict, and the UIPs or the cuts."""
    order = [*excerpt.nodes, *[CONFLICT_NODE] * excerpt.has_conflict]
    frames = {literal: frame for frame, literal in enumerate(order, 1)}
    lines = [(_why(context, excerpt, literal), Frames(frame, frame)) for literal, frame in frames.items()]
    if cuts:
        marks = [marked(context, cut) for cut in cuts]
        cut_picture = CutPicture(context, excerpt)
        picture, drawing = cut_picture.graph, cut_picture.in_turn(marks, True, since=frames, faint=faint)
        for frame, (before, after) in enumerate(pairwise(cuts), len(order) + 2):
            (pivot,) = set(after.conflict_side) - set(before.conflict_side)
            told = context.text(Phrase("Resolve on {} with ", abs(pivot)))
            name = context.text.clause_name(excerpt.clauses[pivot][0])
            lines.append(((*told, *name, *words(".")), Frames(frame, frame)))
    else:
        count = len(order) + bool(excerpt.uips and context.options.uips)
        picture = GraphPicture(context, excerpt)
        drawing = picture.drawing(picture.arranged(), [()] * count, frames.__getitem__, count, faint)
    if context.options.why and context.options.stepwise:
        drawing = narrated(drawing, context.ruler, lines, "formula")
    elif context.options.why:
        context.warnings.append("a graph says why a literal is there only in step-by-step mode")
    return picture.finished(drawing, kind, note="Grey nodes do not lead to the conflict." * bool(faint))


def _why(context: Context, excerpt: Excerpt, literal: Literal) -> Text:
    node = excerpt.nodes.get(literal)
    if node is None and excerpt.twin:
        return context.text(Phrase("{} and {} clash.", -excerpt.twin, excerpt.twin))
    if node is None and literal not in excerpt.clauses:
        return words("A clause is false.")
    if node is None:
        return (*context.text.clause_name(excerpt.clauses[literal][0]), *words(" is false."))
    if node.reason is None:
        return context.text(Phrase("{} is decided." if node.is_decision else "{} has no reason.", literal))
    return (*context.text.clause_name(node.reason), *context.text(Phrase(" forces {}.", literal)))
