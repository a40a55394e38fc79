"""An edge between two nodes that have their places: straight if it can be, else bent round the others."""

import math
from collections.abc import Sequence

from render.picture.geometry import Box, Path, Point, polyline, rim, samples

_BENDS = 0, 14, -14, 24, -24, 36, -36, 52, -52, 72, -72


def routed(
    tail: Box, head: Box, are_round: tuple[bool, bool], others: Sequence[Box], least: float = 0
) -> Path:
    """With `least` it bends at least so far, and to that side."""
    start, end = tail.centre, head.centre
    length = math.dist(start, end) or 1
    normal = Point((end.y - start.y) / length, (start.x - end.x) / length)
    reach = Box.around([start, end]).grown(max(_BENDS))
    near = [box.grown(2.5) for box in others if box not in (tail, head) and reach.meets(box)]

    def bent(bend: float) -> Path:
        if not bend:
            return polyline(rim(tail, end, are_round[0]), rim(head, start, are_round[1]))
        one, other = (
            start.towards(end, share).moved(normal.x * bend, normal.y * bend) for share in (0.33, 0.67)
        )
        return rim(tail, one, are_round[0]), one, other, rim(head, other, are_round[1])

    def hits(path: Path) -> int:
        return sum(box.holds(Box(point.x, point.y, 0, 0)) for point in samples(path, 24) for box in near)

    paths = [bent(bend) for bend in _BENDS if bend * least >= least * least]
    return next((path for path in paths if not hits(path)), None) or min(paths, key=hits)
