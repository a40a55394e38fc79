"""The implication graph on each slide. A literal keeps its place for as long as it is on the trail."""

from collections.abc import Sequence
from itertools import accumulate

from render.layout import graph
from render.layout.divide import divided
from render.layout.grid import Grid
from render.layout.network import Network, Plan
from render.layout.panes import Pane
from render.layout.routes import routed
from render.picture.drawing import Drawing, Edge, Label, Line, Node
from render.picture.geometry import Box, Path, Point, Size
from render.views.context import Context
from render.views.slides.story import Entry, Slide
from render.views.trail.cut_picture import tints

_HEIGHT, _FRAME = 22.0, 28.0
_GAPS = Size(30, 11), Size(70, 36)
"""The least and the most between nodes."""


def _scene(slide: Slide) -> tuple[Entry, ...]:
    return (*slide.trail, *slide.undone, *filter(None, [slide.conflict]))


class GraphFigure:
    def __init__(self, context: Context, slides: Sequence[Slide]) -> None:
        self._context, self._slides = context, slides
        self._entries = list(dict.fromkeys(each for slide in slides for each in _scene(slide)))
        self._numbers = numbers = {entry: number for number, entry in enumerate(self._entries)}
        self._scenes = [frozenset(numbers[each] for each in _scene(slide)) for slide in slides]
        self._whole = list(self._scenes)
        """For each slide, the scene that it grows into or is left of."""
        for index in reversed(range(len(slides) - 1)):
            if self._whole[index] <= self._whole[index + 1] and not slides[index].undone:
                self._whole[index] = self._whole[index + 1]
        for index in (n for n, slide in enumerate(slides) if n and slide.undone):
            self._whole[index] = self._whole[index - 1]
        self._sides = [
            frozenset(numbers[each] for each in (slide.conflict, *slide.side))
            if slide.conflict and slide.side is not None
            else None
            for slide in slides
        ]
        self._tails = {numbers[entry]: [numbers[each] for each in entry.tails] for entry in self._entries}
        self._cells = Grid(
            self._tails,
            {number: entry.level for entry, number in numbers.items()},
            list(dict.fromkeys(self._whole)),
            [(side, scene) for side, scene in zip(self._sides, self._scenes, strict=True) if side],
            4 + (max(map(len, self._scenes)) > 12),
        ).cells
        say = context.text
        self._texts = [
            say.literal(x.literal, x.is_decision, x.level) if x.literal else say.conflict
            for x in self._entries
        ]
        self._widths = [
            max(context.ruler.size(text, "implied").width * 1.1 + 10, _HEIGHT + 2) for text in self._texts
        ]
        self._rows = sorted({row for _, row in self._cells.values()})
        self._columns = [
            max((self._widths[n] for n, cell in self._cells.items() if cell[0] == column), default=0)
            for column in range(max((column + 1 for column, _ in self._cells.values()), default=0))
        ]

    def _size(self, gap: Size) -> Size:
        return Size(
            sum(self._columns) + gap.width * (len(self._columns) - 1) + _FRAME,
            len(self._rows) * (_HEIGHT + gap.height) - gap.height + _FRAME,
        )

    def size(self, room: Size) -> Size:
        return self._size(_GAPS[0])

    def pane(self, room: Size) -> Pane:
        counts = max(len(self._columns) - 1, 1), max(len(self._rows) - 1, 1)
        spare = zip(room, self._size(Size(0, 0)), counts, *_GAPS, strict=True)
        gap = Size(
            *(
                min(max((length - 8 - used) / count, least), most)
                for length, used, count, least, most in spare
            )
        )
        lefts = [0, *accumulate(width + gap.width for width in self._columns)]
        boxes = {
            number: Box.at(
                Point(
                    lefts[column] + self._columns[column] / 2 + 40,
                    self._rows.index(row) * (_HEIGHT + gap.height),
                ),
                Size(self._widths[number], _HEIGHT),
            )
            for number, (column, row) in self._cells.items()
        }
        paths: dict[tuple[int, int], Path] = {}
        for head, tails in self._tails.items():
            others = [
                boxes[n] for n in frozenset().union(*(scene for scene in set(self._whole) if head in scene))
            ]
            paths |= {(tail, head): routed(boxes[tail], boxes[head], (True, True), others) for tail in tails}
        networks = {scene: self._network(scene, boxes, paths) for scene in dict.fromkeys(self._whole)}
        pages, foci = [], []
        for slide, scene, side in zip(self._slides, self._whole, self._sides, strict=True):
            pages.append(self._page(slide, *networks[scene], side or frozenset()))
            newest = slide.side[-1] if slide.side else slide.conflict or next(iter(slide.trail[-1:]), None)
            foci.append(boxes[self._numbers[newest]] if newest else None)
        return Pane(pages, foci)

    def _network(
        self, scene: frozenset[int], boxes: dict[int, Box], paths: dict[tuple[int, int], Path]
    ) -> tuple[Network | None, dict[frozenset[int], Path]]:
        """With a line for each of its cuts that one line can draw."""
        if not scene:
            return None, {}
        order, say = sorted(scene), self._context.text
        links = [link for link in paths if link[1] in scene]
        reasons = ((n, self._entries[n].reason) for n in order)
        sizes = {
            n: self._context.ruler.size(say.clause_name(id), "label").padded(0, -1)
            for n, id in reasons
            if id is not None
        }
        network = Network(
            Plan({n: graph.Vertex(Size(*boxes[n][2:]), "ellipse") for n in order}, links, sizes, {}),
            graph.Placement(
                {str(n): boxes[n] for n in order}, [graph.Route(paths[link], None) for link in links]
            ),
        )
        sides = list(
            dict.fromkeys(
                x for x, whole in zip(self._sides, self._whole, strict=True) if x and whole == scene
            )
        )
        if found := divided(network, sides):
            return found[0], dict(zip(sides, found[1], strict=True))
        return network, {side: own[1][0] for side in sides if (own := divided(network, [side]))}

    def _page(
        self, slide: Slide, network: Network | None, cuts: dict[frozenset[int], Path], side: frozenset[int]
    ) -> Drawing:
        if network is None:
            return Drawing()
        nodes, edges = [], []
        for entry in _scene(slide):
            head, is_undone = self._numbers[entry], entry in slide.undone
            style = "decided" if entry.is_decision else "shifted" if head in side else "implied"
            style = "faint" if is_undone else style if entry.literal else "conflict"
            nodes.append(Node(f"node-{head}", self._texts[head], network.boxes[head], style, "ellipse"))
            for tail in self._tails[head]:
                style = (
                    "faintedge" if is_undone else "cutedge" if head in side and tail not in side else "edge"
                )
                place = None if is_undone else network.labels.get((tail, head))
                label = place and Label(self._context.text.clause_name(entry.reason or 0), place)
                edges.append(
                    Edge(f"node-{tail}", f"node-{head}", network.paths[tail, head], style, True, label)
                )
        line = cuts.get(side)
        return (
            Drawing(nodes, edges, [Line(line, "cut")], tints(network.frame, line, line))
            if line
            else Drawing(nodes, edges)
        )
