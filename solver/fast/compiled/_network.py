"""The parcels as the compiled loops see them, and the pricing of one parcel: `paths/_paths.py` does all at once.

Here a leg's day and way are one number, its stop: `choice * (T + 1) + day`, where the choice counts the item's ways.
Stop T is "never". Shape W is the most ways of any item.
"""

from typing import NamedTuple

import numpy as np

from ....model.problem._problem import Flags, Floats, Ints
from ...jit._jit import tiny
from ...paths._parcels import Parcels
from ...paths._paths import Paths
from ._state import AHEAD, Scratch


class Network(NamedTuple):
    """The arrays of `Parcels`, `Takes` and `Resources` that never change."""

    legs: Ints
    ready: Ints
    tonnes: Floats
    cooling: Ints
    choices: Ints  # (P, S) how many ways the leg has
    ways: Ints  # (P, S, W)
    cost: Floats
    takes: Ints  # (M,) how many resources the way takes
    rows: Ints
    amounts: Floats
    until: Ints
    is_level: Flags


def network_of(parcels: Parcels) -> Network:
    ways, resources = parcels.problem.ways.of_item[parcels.item], parcels.resources
    of_parcels = parcels.legs, parcels.ready, parcels.tonnes, parcels.cooling, (ways >= 0).sum(axis=2), ways
    of_ways = parcels.cost, np.count_nonzero(resources.takes.amounts, axis=1), *resources.takes
    return Network._make(map(np.ascontiguousarray, (*of_parcels, *of_ways, resources.is_level)))


def scratch_for(net: Network) -> Scratch:
    (_, longest, choices), width = net.ways.shape, net.cost.shape[1] + 1
    return Scratch(np.zeros((longest, choices * width)), np.zeros((longest + 1, width)))


def stops_of(net: Network, paths: Paths) -> Ints:
    """(C, S)"""
    choice = (net.ways[paths.parcel] == paths.ways[:, :, None]).argmax(axis=2)
    stops: Ints = choice * (net.cost.shape[1] + 1) + paths.days
    return stops


def paths_at(net: Network, parcel: Ints, stops: Ints) -> Paths:
    choice, days = np.divmod(stops, net.cost.shape[1] + 1)
    return Paths(parcel, days, net.ways[parcel[:, None], np.arange(stops.shape[1]), choice])


@tiny
def way_and_day(net: Network, p: int, s: int, stop: int) -> tuple[int, int]:
    choice, width = 0, net.cost.shape[1] + 1
    while stop >= width:
        choice, stop = choice + 1, stop - width
    return net.ways[p, s, choice], stop


@tiny
def price_leg(net: Network, cells: Floats, p: int, s: int, out: Floats, begin: int, end: int) -> None:
    """The leg's cost at each stop on these days, with what it pays for resources."""
    days, tonnes = net.cost.shape[1], net.tonnes[p, s]
    for choice in range(net.choices[p, s]):
        way, cost = net.ways[p, s, choice], out[choice * (days + 1) + begin :]
        own = net.cost[way, begin:]
        for t in range(end - begin):
            cost[t] = tonnes * own[t]
        for e in range(net.takes[way]):
            ahead, amount, until = cells[net.rows[way, e], AHEAD], tonnes * net.amounts[way, e], net.until[way, e]
            price, spared = ahead[begin:], ahead[until]
            for t in range(min(end, until) - begin):
                cost[t] += amount * (price[t] - spared)


@tiny
def cheapest_path(net: Network, p: int, scratch: Scratch, path: Ints, begin: int, end: int) -> float:
    """On these days, given the cost of each of their stops in `scratch`."""
    never, legs, onward = net.cost.shape[1], net.legs[p], scratch.onward
    for t in range(begin, end + 1):
        onward[legs, t] = 0.0
    for s in range(legs - 1, -1, -1):
        wait, cost, here, after = net.cooling[p, s], scratch.stops[s], onward[s], onward[s + 1]
        if net.choices[p, s] > 1:
            for t in range(begin, end):
                here[t] = cost[_best_stop(net, p, s, scratch, t)]
            cost = here
        least, here[end] = 0.0, 0.0
        for i in range(end - begin):
            day = np.uint64(end - 1 - i)  # unsigned, to spare the test for a negative index
            value = cost[day] + after[np.uint64(min(end, end - 1 - i + wait))]
            least = value if value < least else least
            here[day] = least
    t = ready = min(end, max(begin, net.ready[p]))
    for s in range(legs):
        while t < end and onward[s, t] == onward[s, t + 1]:
            t += 1
        path[s] = _best_stop(net, p, s, scratch, t) if t < end else never
        t = min(end, t + net.cooling[p, s])
    return float(onward[0, ready])


@tiny
def _best_stop(net: Network, p: int, s: int, scratch: Scratch, day: int) -> int:
    best, width = day, net.cost.shape[1] + 1
    for choice in range(1, net.choices[p, s]):
        stop = choice * width + day
        best = stop if scratch.stops[s, stop] < scratch.stops[s, best] else best
    return best
