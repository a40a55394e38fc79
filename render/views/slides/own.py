"""A calculus's own view as the figure of its slides."""

from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module

from render.layout.panes import Pane
from render.picture.drawing import Drawing, Label, Node
from render.picture.geometry import Box, Size
from render.picture.ruled import ruled
from render.picture.table import Sheet, Table
from render.views import VIEWS, find_view
from render.views.context import Context
from render.views.slides.story import Slide

_UNFOLDED, _MARKS = 250, 22
_IN_PLACE_OF = {VIEWS["plot"].module: "breaks"}
"""A plot has fewer frames than steps."""


class OwnFigure:
    def __init__(self, context: Context, slides: Sequence[Slide]) -> None:
        self._context, self._slides = context, slides
        self._panes: dict[int, Pane] = {}
        self._warnings: dict[int, list[str]] = {}

    def size(self, room: Size) -> Size:
        width = round(room.width) - 2
        if width not in self._panes:
            self._panes[width] = self._made(width)
        return Size(*self._panes[width].bounds[2:])

    def pane(self, room: Size) -> Pane:
        """For a room that `size` was asked about."""
        self._context.warnings += self._warnings[round(room.width) - 2]
        pane = self._panes[round(room.width) - 2]
        return pane._replace(
            foci=[_with_parents(*each, room) for each in zip(pane.pages, pane.foci, strict=True)]
        )

    def _made(self, width: int) -> Pane:
        outer, last = self._context, self._slides[-1].step
        derivation = outer.derivation
        steps = (1, last) if 0 < last < len(derivation) else None
        options = replace(outer.options, title=None, why=False, steps=steps, limit=_UNFOLDED, width=width)
        context = Context(derivation, options, outer.ruler)
        context.is_slide = True
        view = find_view(
            derivation, None if derivation.calculus.views or derivation.calculus.branching else "table"
        )[1]
        picture = import_module(VIEWS.get(_IN_PLACE_OF.get(view.module, ""), view).module).view(context)
        self._warnings[width] = context.warnings
        count, head = picture.frame_count, None
        if isinstance(picture, Table):
            head, picture = _parted(picture)
        else:
            picture = replace(picture, labels=[each for each in picture.labels if each.of or each.is_local])
        frames = context.frames or {step: step + 1 for step in range(last + 1)}
        shown = [
            min(max((x for step, x in frames.items() if step <= slide.step), default=1), count)
            for slide in self._slides
        ]
        shown[-1] = count if self._slides[-1].outcome else shown[-1]
        pages = [picture.frame(frame) for frame in shown]
        return Pane(pages, list(map(_focus, [Drawing(), *pages], pages)), head)


def _parted(table: Table) -> tuple[Drawing, Drawing]:
    """The header, and the rows."""
    whole = ruled(replace(table, caption=()), [Sheet(table.rows, 1, table.frame_count)])
    labels = [each for each in whole.labels if each.text]
    header = [each for each in labels if each.box.top < table.header.height]
    return Drawing(lines=whole.lines[:2], labels=header), Drawing(
        regions=whole.regions, labels=labels[len(header) :]
    )


def _focus(before: Drawing, page: Drawing) -> Box | None:
    """What is new, or else what looks new."""
    items: list[Node | Label] = [*page.nodes, *page.labels]
    old = {(each.text, each.box): each.style for each in before.lettered()}
    new = [each for each in items if (each.text, each.box) not in old]
    new = [each for each in items if each.style == "chosen"] or new
    return (
        Box.around(corner for each in (new if old else new[:1]) for corner in each.box.corners)
        if new
        else None
    )


def _with_parents(page: Drawing, focus: Box | None, room: Size) -> Box | None:
    """As many of the nodes that lead into the focus as there is room for."""
    boxes = {node.name: node.box for node in page.nodes}
    for edge in [each for each in page.edges if focus and focus.holds(boxes[each.head])]:
        wider = Box.around([*(focus or boxes[edge.head]).corners, *boxes[edge.tail].corners])
        focus = wider if wider.width < room.width - _MARKS and wider.height < room.height - _MARKS else focus
    return focus
