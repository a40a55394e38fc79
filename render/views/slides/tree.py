"""The search so far, with a node for each literal that has been on the trail."""

from collections.abc import Sequence
from itertools import pairwise

from calculi.kernel.calculus import SAT
from render.layout.panes import Pane
from render.picture.drawing import Drawing, Edge, Node
from render.picture.geometry import Box, Point, Size, polyline
from render.picture.text import Name
from render.views.context import Context
from render.views.slides.lists import status
from render.views.slides.story import Entry, Slide

_ROOT = Entry(0, 0, False, None, ())
_HEIGHT, _LEAST, _MOST = 16.0, 9.0, 34.0


class TreeFigure:
    """It grows downward where there is room, and else to the right."""

    def __init__(self, context: Context, slides: Sequence[Slide]) -> None:
        self._slides = slides
        self._parents = {
            child: parent for slide in slides for parent, child in pairwise((_ROOT, *slide.trail))
        }
        self._texts = {x: context.text.literal(x.literal, x.is_decision) for x in self._parents} | {
            _ROOT: (Name("F"),)
        }
        self._node = Size(
            max(context.ruler.size(x, "state").width for x in self._texts.values()) + 12, _HEIGHT
        )
        self._depths = {_ROOT: 0}
        for child, parent in self._parents.items():
            self._depths[child] = self._depths[parent] + 1
        inner = set(self._parents.values())
        leaves = [each for each in self._depths if each not in inner]
        self._lanes = {leaf: float(lane) for lane, leaf in enumerate(leaves)}
        for entry in (each for each in reversed(self._depths) if each in inner):
            lanes = [self._lanes[child] for child, parent in self._parents.items() if parent is entry]
            self._lanes[entry] = (min(lanes) + max(lanes)) / 2
        self._counts = len(leaves), max(self._depths.values()) + 1

    def _size(self, is_downward: bool) -> Size:
        counts = self._counts if is_downward else self._counts[::-1]
        return Size(
            *(count * (length + _LEAST) - _LEAST for count, length in zip(counts, self._node, strict=True))
        )

    def _is_downward(self, room: Size) -> bool:
        return min(
            (True, False),
            key=lambda way: max(1, *(a / b for a, b in zip(self._size(way), room, strict=True))),
        )

    def size(self, room: Size) -> Size:
        return self._size(self._is_downward(room))

    def pane(self, room: Size) -> Pane:
        way = 1 if self._is_downward(room) else -1
        sides = zip(room, self._node, self._counts[::way], strict=True)
        pitch = [
            node + min(max((length - node * n - 2) / max(n - 1, 1), _LEAST), _MOST)
            for length, node, n in sides
        ]
        places = {each: (self._lanes[each], depth)[::way] for each, depth in self._depths.items()}
        boxes = {
            each: Box.at(Point(x * pitch[0], y * pitch[1]), self._node) for each, (x, y) in places.items()
        }
        names = {each: f"node-{number}" for number, each in enumerate(self._depths)}
        seen, ends, pages, foci = {_ROOT: None}, {}, [], []
        for slide in self._slides:
            path, true = (_ROOT, *slide.trail), {each.literal for each in slide.trail}
            seen |= dict.fromkeys(path)
            is_false = any(status(clause, true) == "false" for clause in slide.clauses.values())
            if is_false or slide.outcome == SAT:
                ends[path[-1]] = "conflict" if is_false else "model"
            styles = {
                x: ends.get(x) or ("faint" if x not in path else "decided" if x.is_decision else "implied")
                for x in seen
            }
            edges = [
                Edge(
                    names[upper],
                    names[lower],
                    polyline(_end(boxes[upper], way, 1), _end(boxes[lower], way, -1)),
                    "edge" if lower in path else "faintedge",
                )
                for lower, upper in self._parents.items()
                if lower in seen
            ]
            pages.append(Drawing([Node(names[x], self._texts[x], boxes[x], styles[x]) for x in seen], edges))
            foci.append(boxes[path[-1]])
        return Pane(pages, foci)


def _end(box: Box, way: int, side: int) -> Point:
    return (
        box.centre.moved(0, side * box.height / 2) if way > 0 else box.centre.moved(side * box.width / 2, 0)
    )
