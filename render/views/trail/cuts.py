"""Which cuts of a conflict are drawn: one, those of the UIPs together, or many as small multiples."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from calculi.analysis.conflict import Conflict, Cut
from calculi.analysis.learning import Scheme
from calculi.logic.phrase import listed
from render.picture.drawing import Drawing, side_by_side
from render.picture.text import NEWLINE, Text, join, plain, words
from render.views.context import Context
from render.views.trail.cut_picture import CutPicture, Marked
from render.views.trail.excerpt import LIMIT, touched
from render.views.trail.selection import chosen_conflict, excerpt_of, given_cut, taken_cuts, without_scheme

_MOST_PANELS, _MOST_NODES_IN_PANELS = 16, 240
_MOST_LINES = 8
_MOST_FRAMES = 60
_SLIDE = 16 / 9


def view(context: Context) -> Drawing:
    conflict, place = chosen_conflict(context)
    options = context.options
    if options.cuts == "learned":
        return _one(context, conflict, f"A cut of {place}")
    if options.cuts == "uips":
        return _uips(context, conflict, f"The UIP cuts of {place}")
    return _many(context, conflict, conflict.cuts() if options.cuts == "all" else conflict.shifts(), place)


def _one(context: Context, conflict: Conflict, kind: str) -> Drawing:
    options = context.options
    given = given_cut(context, conflict)
    taken = [] if given or options.scheme != Scheme() else taken_cuts(conflict)
    found = given or (taken[-1] if taken else options.scheme.cut(conflict))
    cut = found or conflict.last_cut()
    note = "" if found else f"{without_scheme(context, conflict)} This is its last cut."
    final = marked(context, cut)
    if not given and (learned := options.scheme.shorten(conflict, cut.clause)) != cut.clause:
        shorter = (*words("shortened to "), *context.text.shortened(learned))
        final = final._replace(text=join((final.text, shorter), NEWLINE))
    excerpt = excerpt_of(context, conflict, options.limit or LIMIT, cuts=[cut])
    marks = [final]
    if options.stepwise and not excerpt.merged:
        side = conflict.state.pivots[: len(taken) - 1] if taken else cut.conflict_side
        counts = range(len(side))[-_MOST_FRAMES:]
        marks[:0] = [marked(context, conflict.cut(side[:count])) for count in counts]
        note += f" The first {counts.start:,} shifts are left out." * bool(counts.start)
    picture = CutPicture(context, excerpt)
    drawing = picture.in_turn(marks, steady=bool(given) or len(marks) > 1)
    return picture.graph.finished(drawing, kind, _spoken(context, final), note=note.strip())


def _uips(context: Context, conflict: Conflict, kind: str) -> Drawing:
    limit = context.options.limit or LIMIT
    found = filter(None, map(conflict.uip_cut, range(1, len(conflict.uips) + 1)))
    cuts, has_more = _fitting(found, _MOST_LINES, limit)
    if not cuts:
        return _one(context, conflict, kind)
    note = _cut_short(context, len(cuts), "UIP cuts") if has_more else ""
    marks = [marked(context, cut) for cut in cuts]
    picture = CutPicture(context, excerpt_of(context, conflict, limit, cuts=cuts))
    are_nested = all(inner.side < outer.side for inner, outer in pairwise(marks))
    drawing = picture.together(marks) if are_nested else _panels(picture, marks)
    return picture.graph.finished(drawing, kind, *(_spoken(context, each) for each in marks), note=note)


def _many(context: Context, conflict: Conflict, found: Iterable[Cut], place: str) -> Drawing:
    """Here the limit counts cuts."""
    size = min(len(conflict.nodes), LIMIT) or 1
    most = context.options.limit or min(_MOST_PANELS, _MOST_NODES_IN_PANELS // size)
    cuts, has_more = _fitting(found, most, LIMIT)
    note = _cut_short(context, len(cuts), "cuts") if has_more else ""
    marks = [marked(context, cut) for cut in cuts]
    picture = CutPicture(context, excerpt_of(context, conflict, LIMIT, cuts=cuts))
    spoken = (_spoken(context, each) for each in marks)
    return picture.graph.finished(_panels(picture, marks), f"Cuts of {place}", *spoken, note=note)


def _fitting(found: Iterable[Cut], most: int, most_nodes: int) -> tuple[list[Cut], bool]:
    """The first cuts that fit into one figure, and whether there are more."""
    cuts, nodes = list(islice(found, most + 1)), set()
    for count, cut in enumerate(cuts):
        nodes |= touched(cut)
        if count == most or (count and len(nodes) > most_nodes):
            return cuts[:count], True
    return cuts, False


def _cut_short(context: Context, count: int, what: str) -> str:
    context.warnings.append(f"the list of {what} is cut short after {count:,}")
    return f"The list of {what} is cut short after {count:,}: there are more."


def _panels(picture: CutPicture, marks: Sequence[Marked]) -> Drawing:
    panels = [
        picture.in_turn([mark], steady=True, names_sides=False).since(frame)
        for frame, mark in enumerate(marks, 1)
    ]
    width, height = panels[0].bounds[2:]

    def slide_width(columns: int) -> float:
        return max(columns * width, _SLIDE * math.ceil(len(panels) / columns) * height)

    columns = min(range(1, len(panels) + 1), key=slide_width)
    return replace(side_by_side(panels, columns, gap=14), alt="")


def marked(context: Context, cut: Cut) -> Marked:
    kind: Text = words(f"{cut.uip}UIP clause ") if cut.uip and context.options.uips else ()
    return Marked(cut, (*kind, *context.text.shortened(cut.clause)))


def _spoken(context: Context, mark: Marked) -> str:
    side = plain(context.text(listed(["the conflict node", *mark.cut.conflict_side], LIMIT)))
    clause = plain(mark.text).replace("\n", ", ")
    return f"The cut with {side} on its conflict side gives {clause}."
