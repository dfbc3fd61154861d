"""The course of each arrow: level and upright stretches that go around the shapes, wherever those stand.

An A* search runs over the lines that pass just beside the shapes. It pays for length, bends and crossings. Arrows
from the same shape or to the same shape may run together; others avoid it, since one could not tell them apart.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from heapq import heappop, heappush
from itertools import pairwise

from coilplan.gui.flowsheet._geometry import GRID, Box
from coilplan.model._drawing import Arrow, Key
from coilplan.model._edit_drawing import Point

Wire = list[Point]  # its corners, from the edge of one room to the edge of the other
_Cell = tuple[int, int]

_BEND, _CROSSING, _OVERLAP, _THROUGH = 50.0, 260.0, 600.0, 1e5
_TOGETHER = 0.85  # the share of its length that a stretch costs where a related arrow runs already
_MOVES = ((1, 0), (0, 1), (-1, 0), (0, -1))  # the first is the direction in which arrows leave and arrive
_PATIENCE = 40_000  # steps of the search for a whole drawing, after which it takes good courses in place of the best


class Router:
    def __init__(self, rooms: Mapping[Key, Box], centres: Mapping[Key, Point]) -> None:
        self._rooms = {key: room.at(centres[key]) for key, room in rooms.items()}
        self._levels = {key: y for key, (_, y) in centres.items()}
        boxes = self._rooms.values()
        self._xs = sorted({x for box in boxes for far in (GRID, 2 * GRID) for x in (box.left - far, box.right + far)})
        beside = {y for box in boxes for far in (0, GRID) for y in (box.top - far, box.bottom + far)}
        self._ys = sorted(beside | set(self._levels.values()))
        # A stretch is named by its upper or left cell and by whether it is upright.
        self._blocked: set[tuple[int, int, int]] = set()
        for box in boxes:
            wide = box.grown(GRID, 0)
            left, right = bisect_right(self._xs, wide.left), bisect_left(self._xs, wide.right)
            top, bottom = bisect_right(self._ys, wide.top), bisect_left(self._ys, wide.bottom)
            self._blocked.update((i, j, 0) for i in range(left - 1, right) for j in range(top, bottom))
            self._blocked.update((i, j, 1) for i in range(left, right) for j in range(top - 1, bottom))
        self._stretches: dict[tuple[int, int, int], dict[Arrow, int]] = defaultdict(dict)  # -> each one's direction
        self._cells: dict[_Cell, set[Arrow]] = defaultdict(set)
        self._paths: dict[Arrow, list[_Cell]] = {}
        self._steps = 0

    def wires(self, arrows: Iterable[Arrow]) -> dict[Arrow, Wire]:
        """Short arrows choose first. Those that met another then get a second try."""
        ordered = sorted(arrows, key=self._awkwardness)
        for arrow in ordered:  # keep the doors free
            for cell in self._ends(arrow):
                self._cells[cell].add(arrow)
        for arrow in ordered:
            self._lay(arrow)
        for arrow in ordered:
            met = any(not related(arrow, other) for cell in self._paths[arrow] for other in self._cells[cell])
            if met and self._steps < _PATIENCE:
                self._lift(arrow)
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

    def _lay(self, arrow: Arrow) -> None:
        path = self._paths[arrow] = self._search(arrow)
        for cell in path:
            self._cells[cell].add(arrow)
        for a, b in pairwise(path):
            self._stretches[(*min(a, b), int(a[0] == b[0]))][arrow] = _MOVES.index((b[0] - a[0], b[1] - a[1]))

    def _lift(self, arrow: Arrow) -> None:
        for cell in self._paths[arrow]:
            self._cells[cell].discard(arrow)
        for a, b in pairwise(self._paths[arrow]):
            self._stretches[(*min(a, b), int(a[0] == b[0]))].pop(arrow, None)

    def _search(self, arrow: Arrow) -> list[_Cell]:
        xs, ys, blocked, stretches, cells = self._xs, self._ys, self._blocked, self._stretches, self._cells
        start, (goal_i, goal_j) = self._ends(arrow)
        goal_x, goal_y = xs[goal_i], ys[goal_j]
        haste = 1.0 if self._steps < _PATIENCE else 2.5
        done: dict[tuple[int, int, int], tuple[int, int, int] | None] = {}
        queue: list[tuple[float, float, tuple[int, int, int], tuple[int, int, int] | None]] = [
            (0, 0, (*start, 0), None)
        ]
        while True:
            _, saved, state, parent = heappop(queue)
            if state in done:
                continue
            done[state] = parent
            i, j, heading = state
            if i == goal_i and j == goal_j and heading != 2:
                break
            for turn in (heading, (heading + 1) % 4, (heading - 1) % 4):
                k, m = i + _MOVES[turn][0], j + _MOVES[turn][1]
                if not (0 <= k < len(xs) and 0 <= m < len(ys)) or (k, m, turn) in done:
                    continue
                stretch = (i, j, turn) if turn < 2 else (k, m, turn - 2)
                cost = abs(xs[k] - xs[i]) + abs(ys[m] - ys[j])
                company = stretches.get(stretch) or {}
                if company:
                    together = all(way == turn and related(arrow, other) for other, way in company.items())
                    cost = cost * _TOGETHER if together else cost + _OVERLAP
                if any(other not in company and not related(arrow, other) for other in cells.get((k, m), ())):
                    cost += _CROSSING
                cost += _BEND * (turn != heading) + _THROUGH * (stretch in blocked) - saved
                if m == goal_j:
                    bends = 4 if k > goal_i and turn == 0 else 0 if turn == 0 else 1
                else:
                    bends = 1 if turn % 2 and k <= goal_i else 2
                left = abs(goal_x - xs[k]) + abs(goal_y - ys[m]) + _BEND * bends
                heappush(queue, (cost + haste * left, -cost, (k, m, turn), state))
        self._steps += len(done)
        path = [state[:2]]
        while parent := done[state]:
            path.append(parent[:2])
            state = parent
        return path[::-1]

    def _corners(self, arrow: Arrow) -> Wire:
        source, target = arrow
        points = [
            (self._rooms[source].right, self._levels[source]),
            *((self._xs[i], self._ys[j]) for i, j in self._paths[arrow]),
            (self._rooms[target].left, self._levels[target]),
        ]
        turns = (b for a, b, c in zip(points, points[1:], points[2:], strict=False) if a[0] != c[0] and a[1] != c[1])
        return [points[0], *turns, points[-1]]


def related(one: Arrow, other: Arrow) -> bool:
    """Whether two arrows may run together."""
    return one[0] == other[0] or one[1] == other[1]
