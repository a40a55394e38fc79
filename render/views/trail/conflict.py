"""The conflict graph, reduced or full."""

from render.picture.drawing import Drawing
from render.views.context import Context
from render.views.trail.graph import at_conflict
from render.views.trail.selection import chosen_conflict


def view(context: Context) -> Drawing:
    conflict, place = chosen_conflict(context)
    full = context.options.full
    return at_conflict(context, conflict, f"{'Full' if full else 'Reduced'} graph of {place}", full)
