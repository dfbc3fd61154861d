"""The parcels as the compiled loops see them, and the pricing of one parcel: `_paths.py` does it for all at once."""

from typing import NamedTuple

import numpy as np

from ....model.problem._problem import Flags, Floats, Ints
from ...paths._parcels import FEED, HOURS, OUTPUT, ROOM, SOURCE_FEED, SOURCE_ROOM, Parcels
from ._jit import tiny
from ._state import AHEAD


class Network(NamedTuple):
    """The arrays of `Parcels` and `Limits` that never change."""

    legs: Ints
    tonnes: Floats
    cooling: Ints
    shipped: Ints
    rows: Ints
    amounts: Floats
    cost: Floats
    is_level: Flags


def network_of(parcels: Parcels) -> Network:
    arrays = (getattr(parcels.limits if name == "is_level" else parcels, name) for name in Network._fields)
    return Network._make(map(np.ascontiguousarray, arrays))


@tiny
def leg_prices(net: Network, cells: Floats, p: int, s: int, out: Floats) -> None:
    """The leg's cost on each day, with what it pays for resources."""
    days, rows, amounts, cost = net.cost.shape[2], net.rows[p, s], net.amounts[p, s], net.cost[p, s]
    hours, output, feed = cells[rows[HOURS], AHEAD], cells[rows[OUTPUT], AHEAD], cells[rows[FEED], AHEAD]
    source, fed = cells[rows[SOURCE_ROOM], AHEAD], cells[rows[SOURCE_FEED], AHEAD]
    load, made, taken = amounts[HOURS], amounts[OUTPUT], amounts[SOURCE_ROOM]
    for t in range(days):
        out[t] = cost[t] + load * hours[t] + made * (output[t] + feed[t]) + taken * (source[t] + fed[t])
    room, shipped = cells[rows[ROOM], AHEAD], net.shipped[p, s]
    if room[0] != 0.0:
        for t in range(shipped):
            out[t] += made * (room[t] - room[shipped])
    for e in range(SOURCE_FEED + 1, len(rows)):
        for t in range(days):
            out[t] += amounts[e] * cells[rows[e], AHEAD, t]


@tiny
def cheapest_path(net: Network, p: int, work: Floats, path: Ints) -> float:
    """Given the legs' costs in `work[0]`."""
    days, legs = net.cost.shape[2], net.legs[p]
    for t in range(days + 1):
        work[1, legs, t] = 0.0
    for s in range(legs - 1, -1, -1):
        wait, least, cost, here, after = net.cooling[p, s], 0.0, work[0, s], work[1, s], work[1, s + 1]
        here[days] = 0.0
        for i in range(days):
            day = np.uint64(days - 1 - i)  # unsigned, to spare the test for a negative index
            value = cost[day] + after[np.uint64(min(days, days - 1 - i + wait))]
            least = value if value < least else least
            here[day] = least
    t = 0
    for s in range(legs):
        while t < days and work[1, s, t] == work[1, s, t + 1]:
            t += 1
        path[s] = t
        t = min(days, t + net.cooling[p, s])
    return float(work[1, 0, 0])
