"""Points, boxes and Bézier paths, in typographic points. y grows downward."""

import math
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from typing import NamedTuple, TypeAlias


class Point(NamedTuple):
    x: float
    y: float

    def moved(self, dx: float, dy: float) -> "Point":
        return Point(self.x + dx, self.y + dy)

    def towards(self, other: "Point", share: float) -> "Point":
        return self.moved((other.x - self.x) * share, (other.y - self.y) * share)


class Size(NamedTuple):
    width: float
    height: float

    def padded(self, x: float, y: float) -> "Size":
        return Size(self.width + 2 * x, self.height + 2 * y)


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @classmethod
    def at(cls, centre: Point, size: Size) -> "Box":
        return cls(centre.x - size.width / 2, centre.y - size.height / 2, *size)

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def centre(self) -> Point:
        return Point(self.left + self.width / 2, self.top + self.height / 2)

    @property
    def corners(self) -> tuple[Point, Point]:
        return Point(self.left, self.top), Point(self.right, self.bottom)

    def moved(self, dx: float, dy: float) -> "Box":
        return Box(self.left + dx, self.top + dy, self.width, self.height)

    def holds(self, other: "Box") -> bool:
        is_across = self.left <= other.left and other.right <= self.right
        return is_across and self.top <= other.top and other.bottom <= self.bottom

    def meets(self, other: "Box") -> bool:
        is_across = self.left < other.right and other.left < self.right
        return is_across and self.top < other.bottom and other.top < self.bottom

    def grown(self, gap: float) -> "Box":
        return Box(self.left - gap, self.top - gap, self.width + 2 * gap, self.height + 2 * gap)


Path: TypeAlias = tuple[Point, ...]
"""A start, then two control points and an end for each cubic segment."""


def polyline(*points: Point) -> Path:
    path = [points[0]]
    for start, end in pairwise(points):
        path += [start.towards(end, 1 / 3), start.towards(end, 2 / 3), end]
    return tuple(path)


def segments(path: Path) -> Iterator[Path]:
    return (path[index : index + 4] for index in range(0, len(path) - 1, 3))


def is_straight(segment: Path) -> bool:
    start, *controls, end = segment
    dx, dy = end.x - start.x, end.y - start.y
    length = (dx * dx + dy * dy) ** 0.5
    return all(abs((x - start.x) * dy - (y - start.y) * dx) < 0.05 * length for x, y in controls)


def samples(path: Path, per_segment: int = 16) -> Iterator[Point]:
    """Points on the curve, with both ends."""
    for (x0, y0), (x1, y1), (x2, y2), (x3, y3) in segments(path):
        for step in range(per_segment + 1):
            t = step / per_segment
            s = 1 - t
            a, b, c, d = s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t
            yield Point(a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3)


def traced(path: Path) -> list[Point]:
    """Points on the curve, about one typographic point apart."""
    points = [path[0]]
    for segment in segments(path):
        length = sum(math.dist(a, b) for a, b in pairwise(segment))
        points += islice(samples(segment, math.ceil(length) or 1), 1, None)
    return points


_ARROW_LENGTH, _ARROW_WIDTH = 6.0, 4.5


def bubble(path: Path) -> Point:
    """The centre of the circle that touches the path's end."""
    return next((point for point in reversed(traced(path)) if math.dist(point, path[-1]) > 2.4), path[0])


def arrow(path: Path) -> tuple[Path, Path]:
    """The shaft, cut short so that it does not blunt the tip, and the corners of the head."""
    tip = path[-1]
    behind = next((point for point in reversed(path) if math.dist(point, tip) > 1), tip.moved(-1, 0))
    distance = math.dist(behind, tip)
    x, y = (behind.x - tip.x) / distance, (behind.y - tip.y) / distance
    base = tip.moved(x * _ARROW_LENGTH, y * _ARROW_LENGTH)
    wing = Point(-y * _ARROW_WIDTH / 2, x * _ARROW_WIDTH / 2)
    control = path[-2] if math.dist(path[-2], tip) > _ARROW_LENGTH else base
    return (*path[:-2], control, base), (tip, base.moved(*wing), base.moved(-wing.x, -wing.y))


def extremes(path: Path) -> Iterator[Point]:
    """Enough points of the curve to find the box around it."""
    for segment in segments(path):
        yield from segment[::3] if is_straight(segment) else samples(segment)


def rim(box: Box, target: Point, is_round: bool) -> Point:
    """Where the line from the centre to the target leaves the box, or the ellipse in it."""
    x, y = (target.x - box.centre.x) / box.width, (target.y - box.centre.y) / box.height
    return box.centre.towards(target, 0.5 / ((math.hypot(x, y) if is_round else max(abs(x), abs(y))) or 1))


def number(value: float) -> str:
    """Two decimals at most, and never -0."""
    return f"{round(value, 2) + 0.0:.2f}".rstrip("0").rstrip(".")
