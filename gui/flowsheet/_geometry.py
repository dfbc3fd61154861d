"""Rectangles on the drawing's grid, and the search for a free place."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from math import ceil
from typing import NamedTuple

from ...model.editing._edit_drawing import Point

GRID = 10
CLEARANCE = 20  # between two shapes side by side, so that an arrow can always pass


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def at(self, point: Point) -> "Box":
        """A box that is given around (0, 0), moved to a point."""
        x, y = point
        return Box(self.left + x, self.top + y, self.right + x, self.bottom + y)

    def grown(self, x: float, y: float) -> "Box":
        return Box(self.left - x, self.top - y, self.right + x, self.bottom + y)

    def holds(self, point: Point) -> bool:
        return self.left <= point[0] <= self.right and self.top <= point[1] <= self.bottom

    def meets(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )


def around(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def snapped(value: float) -> int:
    return GRID * int(value / GRID + 0.5 if value >= 0 else value / GRID - 0.5)


def snapped_up(value: float) -> int:
    return GRID * ceil(value / GRID)


def free_spot(room: Box, wish: Point, taken: Sequence[Box]) -> Point:
    """A centre near `wish` at which a shape that needs `room` keeps clear of the others."""
    wide = room.grown(CLEARANCE, 0)
    return next(spot for spot in _outwards(wish) if not any(map(wide.at(spot).meets, taken)))


def _outwards(centre: Point) -> Iterator[Point]:
    x, y = centre
    yield centre
    for ring in count(1):
        far = GRID * (ring + ring * ring // 16)  # ever faster, to get out of a crowd
        for dx, dy in ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)):
            yield x + dx * far, y + dy * far
