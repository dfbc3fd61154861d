"""The cheapest tour through given stops, proven by branch and cut: the asymmetric travelling salesman's problem."""

import heapq
import math
from collections.abc import Iterator
from itertools import count

import numpy as np

from ...model.problem._problem import Floats, Ints
from ._tour_lp import Limit, TourLp

_WHOLE = 1e-6  # a flow as near as this to a whole number is one
_NEW_TRIALS, _OLD_TRIALS = 8, 3  # arcs on which both branches are tried, before one is chosen
_NODES_BETWEEN_DROPS = 20


class TourSearch:
    """`cost` is stop × stop, and never negative. `tour` begins at stop 0, and `bound` is proven for every tour."""

    def __init__(self, cost: Floats, tour: Ints) -> None:
        self.tour, self.cost, self.bound = tour, _length(cost, tour), 0.0
        self._all_costs = cost
        self._kind = _kinds(cost)
        self._is_whole = bool((cost == cost.round()).all())
        self._gains: dict[int, float] = {}

    def steps(self) -> Iterator[None]:
        """Yields after each node. At the end, `bound` is `cost`."""
        if self.cost > 0 and len(self.tour) > 2:
            yield from self._branch_and_cut()
        self.bound = self.cost

    def _branch_and_cut(self) -> Iterator[None]:
        _, first, visits = np.unique(self._kind, return_index=True, return_counts=True)
        lp = TourLp(self._all_costs[np.ix_(first, first)], visits, self.cost + 1)
        root = lp.bound(np.inf)
        with_arc = root + lp.reduced
        serial, nodes = count(), count()
        waiting: list[tuple[float, int, tuple[Limit, ...]]] = [(root, 0, ())]
        while waiting and waiting[0][0] <= self._cutoff():
            self.bound, _, limits = heapq.heappop(waiting)
            lp.open &= with_arc <= self._cutoff()
            lp.restrict(limits)
            value = lp.bound(self._cutoff())
            if value <= self._cutoff():
                self._round(lp.flow, lp.reduced)
            if value <= self._cutoff():
                if next(nodes) % _NODES_BETWEEN_DROPS == 0:
                    lp.drop_slack_cuts()
                for branch in self._branches(lp, limits, value):
                    heapq.heappush(waiting, (round(value, 6), -next(serial), branch))
            yield

    def _cutoff(self) -> float:
        """A node with a higher bound holds no better tour."""
        rounding = 1e-6 + 1e-9 * self.cost
        return self.cost - 1 + min(0.5, 1000 * rounding) if self._is_whole else self.cost - rounding

    def _branches(self, lp: TourLp, limits: tuple[Limit, ...], value: float) -> list[tuple[Limit, ...]]:
        flow = lp.flow.ravel()
        doubt = np.abs(flow - flow.round())
        arcs = np.flatnonzero(doubt > _WHOLE)
        arcs = arcs[np.argsort(-doubt[arcs], kind="stable")].tolist()
        new = [arc for arc in arcs if arc not in self._gains][:_NEW_TRIALS]
        known = sorted((arc for arc in arcs if arc in self._gains), key=lambda arc: -self._gains[arc])[:_OLD_TRIALS]
        best, choice = -1.0, []
        for arc in known + new:
            _, least, most = next((limit for limit in reversed(limits) if limit.arc == arc), (arc, 0.0, np.inf))
            below = math.floor(flow[arc])
            branches = [(*limits, Limit(arc, least, below)), (*limits, Limit(arc, below + 1, most))]
            gain = math.prod(max(1e-3, min(trial, self.cost) - value) for trial in lp.trials(branches))
            self._gains[arc] = gain
            if gain > best:
                best, choice = gain, branches
        return choice

    def _round(self, flow: Floats, reduced: Floats) -> None:
        """Make a tour that follows the flow, and keep it if it is the best."""
        if np.abs(flow - flow.round()).max() <= _WHOLE:
            tour = _stops_of(_walk(flow.round().astype(int)), self._kind)
        else:
            wish = np.where(flow > _WHOLE, -flow, reduced)[np.ix_(self._kind, self._kind)]
            tour = _shortened(self._all_costs, _greedy(wish))
        if (cost := _length(self._all_costs, tour)) < self.cost:
            self.tour, self.cost = tour, cost


def _length(cost: Floats, tour: Ints) -> float:
    return float(cost[tour, np.roll(tour, -1)].sum())


def _kinds(cost: Floats) -> Ints:
    """Stops with the same costs are one kind, which is visited several times. That spares trying them in each order."""
    seen: dict[bytes, int] = {b"": 0}
    keys = [cost[stop].tobytes() + cost[:, stop].tobytes() for stop in range(1, len(cost))]
    return np.array([0] + [seen.setdefault(key, len(seen)) for key in keys])


def _walk(uses: Ints) -> list[int]:
    """A round trip from kind 0 that uses each arc so often (Hierholzer)."""
    exits = [np.repeat(np.arange(len(uses)), row).tolist() for row in uses]
    path, done = [0], []
    while path:
        if exits[path[-1]]:
            path.append(exits[path[-1]].pop())
        else:
            done.append(path.pop())
    return done[:0:-1]


def _stops_of(kinds: list[int], kind: Ints) -> Ints:
    tour = np.empty(len(kind), int)
    tour[np.argsort(kinds, kind="stable")] = np.argsort(kind, kind="stable")
    return tour


def _greedy(wish: Floats) -> Ints:
    """Take arcs, the lowest wish first, unless they fork or close a loop."""
    stops = len(wish)
    after, has_before, other_end = [-1] * stops, [False] * stops, list(range(stops))
    for is_first in (True, False):
        tails, heads = np.flatnonzero(np.array(after) < 0), np.flatnonzero(~np.array(has_before))
        left = wish[np.ix_(tails, heads)]
        rows, columns = np.nonzero(left < 0 if is_first else left < np.inf)
        order = np.argsort(left[rows, columns], kind="stable")
        for tail, head in zip(tails[rows[order]].tolist(), heads[columns[order]].tolist(), strict=True):
            if after[tail] < 0 and not has_before[head] and other_end[tail] != head:
                after[tail], has_before[head] = head, True
                first, last = other_end[tail], other_end[head]
                other_end[first], other_end[last] = last, first
    after[after.index(-1)] = has_before.index(False)
    tour = [0]
    while after[tour[-1]]:
        tour.append(after[tour[-1]])
    return np.array(tour)


def _shortened(cost: Floats, tour: Ints) -> Ints:
    """Swap two neighbouring stretches, for as long as that saves anything by dropping one of the dearest arcs."""
    while True:
        following = np.roll(tour, -1)
        change = cost[np.ix_(tour, following)] - cost[tour, following][:, None]  # if place i goes on as j does now
        places = np.arange(len(tour))
        for one in np.argsort(-cost[tour, following], kind="stable")[:10].tolist():
            order = np.roll(places, -one)
            seconds = np.flatnonzero(change[one, order] < 0)
            gain = change[one, order[seconds]][:, None] + change[np.ix_(order[seconds], order)] + change[order, one]
            gain[places <= seconds[:, None]] = 0
            if gain.size and gain.min() < -1e-9:
                row, third = np.unravel_index(gain.argmin(), gain.shape)
                head, early, late, rest = np.split(tour[order], [1, seconds[row] + 1, third + 1])
                tour = np.concatenate([head, late, early, rest])
                break
        else:
            return np.roll(tour, -int(tour.argmin()))
