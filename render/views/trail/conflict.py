"""The conflict graph, reduced or full."""

from render.picture.drawing import Drawing
from render.views.context import Context
from render.views.trail.excerpt import LIMIT, of_conflict
from render.views.trail.graph import growing
from render.views.trail.selection import chosen_conflict


def view(context: Context) -> Drawing:
    conflict, place = chosen_conflict(context)
    full = context.options.full
    excerpt = of_conflict(conflict, context.options.limit or LIMIT, full)
    kind = f"{'Full' if full else 'Reduced'} graph of {place}"
    return growing(context, excerpt, kind, faint=excerpt.nodes.keys() - conflict.nodes.keys())
