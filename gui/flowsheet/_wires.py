"""The course of each arrow: level and upright stretches that go around the shapes, wherever those stand.

Each arrow takes the cheapest path over the lines that pass just beside the shapes, and pays for length, bends and
crossings. Arrows from the same shape or to the same shape may run together; others avoid it, since one could not
tell them apart.

Arrays have the shape (4, X, Y): a heading, and the cell at which a move in that heading arrives.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from itertools import islice

import numpy as np

from ...model.editing._drawing import Arrow, Key
from ...model.editing._edit_drawing import Point
from ...model.problem._problem import Ints
from ._geometry import GRID, Box

Wire = list[Point]  # its corners, from the edge of one room to the edge of the other
_Cell = tuple[int, int]

# Costs are whole numbers, in tenths of the drawing's unit of length.
_ALONE, _TOGETHER, _OVERLAP = 10, 8, 100  # for each unit of length
_BEND, _CROSSING, _THROUGH, _NEVER = 500, 3000, 10**7, 10**15
_MOVES = ((1, 0), (0, 1), (-1, 0), (0, -1))  # the first is the heading in which arrows leave and arrive
_DETOUR = 400  # how far from its two ends an arrow first looks for a way
_SECOND_TRIES = 40


def related(one: Arrow, other: Arrow) -> bool:
    """Whether two arrows may run together."""
    return one[0] == other[0] or one[1] == other[1]


class Router:
    def __init__(self, rooms: Mapping[Key, Box], centres: Mapping[Key, Point]) -> None:
        self._rooms = {key: room.at(centres[key]) for key, room in rooms.items()}
        self._levels = {key: y for key, (_, y) in centres.items()}
        boxes = self._rooms.values()
        xs = sorted({x for box in boxes for far in (GRID, 2 * GRID) for x in (box.left - far, box.right + far)})
        beside = {y for box in boxes for far in (0, GRID) for y in (box.top - far, box.bottom + far)}
        ys = sorted(beside | set(self._levels.values()))
        self._xs, self._ys = xs, ys
        self._length, self._wall, self._along, self._against = np.zeros((4, 4, len(xs), len(ys)), dtype=np.int64)
        self._length[0, 1:] = self._length[2, :-1] = np.ceil(np.diff(xs))[:, None]
        self._length[1, :, 1:] = self._length[3, :, :-1] = np.ceil(np.diff(ys))
        self._length[2] *= 3  # against the flow
        for box in boxes:
            left, right = bisect_right(xs, box.left - GRID), bisect_left(xs, box.right + GRID)
            top, bottom = bisect_right(ys, box.top), bisect_left(ys, box.bottom)
            self._wall[:, left:right, top:bottom] = _THROUGH
            self._wall[0, right, top:bottom] = self._wall[1, left:right, bottom] = _THROUGH
            self._wall[2, left - 1, top:bottom] = self._wall[3, left:right, top - 1] = _THROUGH
        self._moves: dict[Arrow, Ints] = {}  # (3, n): the heading and cell of each move

    def wires(self, arrows: Iterable[Arrow]) -> dict[Arrow, Wire]:
        """Short arrows choose first. Those that met another then get a second try."""
        ordered = sorted(arrows, key=self._awkwardness)
        for arrow in ordered:  # keep the doors free
            self._moves[arrow] = np.array([(0, *cell) for cell in self._ends(arrow)]).T
            self._count(self._moves[arrow], 1)
        for arrow in ordered:
            self._lay(arrow)
        for arrow in islice(filter(self._meets_another, ordered), _SECOND_TRIES):
            self._lay(arrow)
        return {arrow: self._corners(arrow) for arrow in ordered}

    def _awkwardness(self, arrow: Arrow) -> tuple[bool, float, float]:
        source, target = arrow
        ahead = self._rooms[target].left - self._rooms[source].right
        return ahead < 0, abs(ahead), abs(self._levels[target] - self._levels[source])

    def _ends(self, arrow: Arrow) -> tuple[_Cell, _Cell]:
        source, target = arrow
        return (
            (bisect_left(self._xs, self._rooms[source].right + GRID), bisect_left(self._ys, self._levels[source])),
            (bisect_left(self._xs, self._rooms[target].left - GRID), bisect_left(self._ys, self._levels[target])),
        )

    def _kin(self, arrow: Arrow) -> Ints:
        """The share of `_along` that belongs to related arrows."""
        kin = np.zeros_like(self._along)
        for other, moves in self._moves.items():
            if related(arrow, other):
                kin[tuple(moves)] += 1
        return kin

    def _meets_another(self, arrow: Arrow) -> bool:
        _, i, j = self._moves[arrow]
        return bool((self._along[:, i, j] > self._kin(arrow)[:, i, j]).any())

    def _lay(self, arrow: Arrow) -> None:
        self._count(self._moves.pop(arrow), -1)
        start, goal = self._ends(arrow)
        kin, joins = self._kin(arrow), any(target == arrow[1] for _, target in self._moves)
        for detour in (_DETOUR, np.inf):
            across, down = (
                slice(bisect_left(line, line[min(ends)] - detour), bisect_right(line, line[max(ends)] + detour))
                for line, ends in ((self._xs, (start[0], goal[0])), (self._ys, (start[1], goal[1])))
            )
            near, corner = (slice(None), across, down), (across.start, down.start)
            strangers = self._along[near] > kin[near]
            overlap = strangers | (self._against[near] > 0)
            price = np.where(overlap, _OVERLAP, np.where(kin[near], _TOGETHER, _ALONE))
            if joins:  # arrows join just before their shape, where it is plain which one they feed
                level = price[0, :, goal[1] - corner[1]]
                np.maximum(level, _ALONE + 1, out=level)
            cost = self._length[near] * price + self._wall[near] + _CROSSING * strangers.any(axis=0)
            moves, total = _cheapest(cost, *((i - corner[0], j - corner[1]) for i, j in (start, goal)))
            if total < _THROUGH:
                break
        self._moves[arrow] = moves + np.array([0, *corner])[:, None]
        self._count(self._moves[arrow], 1)

    def _count(self, moves: Ints, change: int) -> None:
        heading, i, j = moves
        self._along[heading, i, j] += change
        self._against[(heading[1:] + 2) % 4, i[:-1], j[:-1]] += change

    def _corners(self, arrow: Arrow) -> Wire:
        source, target = arrow
        points = [
            (self._rooms[source].right, self._levels[source]),
            *((self._xs[i], self._ys[j]) for _, i, j in self._moves[arrow].T),
            (self._rooms[target].left, self._levels[target]),
        ]
        turns = (b for a, b, c in zip(points, points[1:], points[2:], strict=False) if a[0] != c[0] and a[1] != c[1])
        return [points[0], *turns, points[-1]]


def _cheapest(cost: Ints, start: _Cell, goal: _Cell) -> tuple[Ints, int]:
    """The moves of the cheapest path, and its cost. Each round lets the paths make two more bends."""
    best = np.full_like(cost, _NEVER)
    best[(0, *start)] = 0
    sums = [_facing(cost[heading], heading).cumsum(axis=0) for heading in range(4)]
    arrival = np.array([0, _BEND, _NEVER, _BEND])
    totals: list[int] = []
    while len(totals) < 3 or (len(totals) < 30 and not totals[-2] == totals[-1] < _THROUGH):
        for heading in (0, 2, 1, 3):
            turned = np.minimum(best[(heading + 1) % 4], best[heading - 1]) + _BEND
            ahead = _facing(best[heading], heading)
            entry = np.minimum(ahead, _facing(turned, heading)) - sums[heading]
            np.minimum(ahead[1:], sums[heading][1:] + np.minimum.accumulate(entry)[:-1], out=ahead[1:])
        totals.append(int((best[:, goal[0], goal[1]] + arrival).min()))
    heading, (i, j) = int((best[:, goal[0], goal[1]] + arrival).argmin()), goal
    moves = [(heading, i, j)]
    while best[heading, i, j]:
        i, j = i - _MOVES[heading][0], j - _MOVES[heading][1]
        ways = (heading, (heading + 1) % 4, (heading - 1) % 4)
        heading = min((best[way, i, j] + _BEND * bool(at), at, way) for at, way in enumerate(ways))[2]
        moves.append((heading, i, j))
    return np.array(moves[::-1]).T, totals[-1]


def _facing(grid: Ints, heading: int) -> Ints:
    """A view in which the heading runs along the first axis."""
    return (grid.T if heading % 2 else grid)[:: 1 if heading < 2 else -1]
