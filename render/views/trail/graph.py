"""The implication graph after a step."""

from collections.abc import Collection

from calculi.analysis.graph import CONFLICT_NODE
from calculi.logic.clauses import Literal
from calculi.logic.phrase import Phrase
from render.layout.captions import captioned, headed, narrated
from render.picture.drawing import Drawing
from render.picture.frames import Frames
from render.picture.text import Text, words
from render.views.context import Context
from render.views.trail.excerpt import LIMIT, Excerpt, of_graph
from render.views.trail.graph_picture import GraphPicture
from render.views.trail.selection import chosen_graph


def view(context: Context) -> Drawing:
    graph, place = chosen_graph(context)
    kind = f"Implication graph {place}"
    if not graph.state.trail:
        note = f"The trail is empty {place}."
        context.warnings.append(f"the trail is empty {place}; choose another step")
        drawing = captioned(Drawing(alt=context.alt(kind, note)), context.ruler, words(note))
        return headed(drawing, context.ruler, context.title)
    return growing(context, of_graph(graph, context.options.limit or LIMIT), kind)


def growing(context: Context, excerpt: Excerpt, kind: str, faint: Collection[Literal] = ()) -> Drawing:
    """The nodes appear in the order of the trail; then come the conflict and the UIPs."""
    order = [*excerpt.nodes, *[CONFLICT_NODE] * excerpt.has_conflict]
    frames = {literal: frame for frame, literal in enumerate(order, 1)}
    count = len(order) + bool(excerpt.uips and context.options.uips)
    picture = GraphPicture(context, excerpt)
    drawing = picture.drawing(picture.arranged(), [()] * count, frames.__getitem__, count, faint)
    if context.options.why and context.options.stepwise:
        lines = [(_why(context, excerpt, literal), Frames(frame, frame)) for literal, frame in frames.items()]
        drawing = narrated(drawing, context.ruler, lines, "formula")
    elif context.options.why:
        context.warnings.append("a graph says why a literal is there only in step-by-step mode")
    return picture.finished(drawing, kind, note="Grey nodes do not lead to the conflict." * bool(faint))


def _why(context: Context, excerpt: Excerpt, literal: Literal) -> Text:
    node = excerpt.nodes.get(literal)
    if node is None:
        return (*context.text.clause_name(excerpt.clauses[literal][0]), *words(" is false."))
    if node.reason is None:
        return context.text(Phrase("{} is decided." if node.is_decision else "{} has no reason.", literal))
    return (*context.text.clause_name(node.reason), *context.text(Phrase(" forces {}.", literal)))
