"""Many parcels moving, one after another, and what they cost where they are."""

import numpy as np

from ....model.problem._problem import Floats, Ints
from ...jit._jit import entry, inner, tiny
from ._flow import improve
from ._moves import pick
from ._network import Network, way_and_day
from ._state import MULTIPLIER, PRICE, TOLL, Whereabouts, cell_cost, cell_strain, reprice, settle


@inner
def visit(net: Network, state: Whereabouts, visits: Ints, count: int, first: int, last: int) -> float:
    """Improve these parcels in a random order, on days near their own and near these. Returns the gain."""
    gain = 0.0
    for i in range(count):
        j = i + pick(count - i)
        visits[i], visits[j] = visits[j], visits[i]
        gain -= improve(net, state, visits[i], first, last)
    return gain


@entry
def move_all(net: Network, state: Whereabouts, pull: Floats, visits: Ints, first: int, last: int, seed: int) -> None:
    """Pull each row's multipliers of these days toward their prices, and let all parcels of these days move."""
    np.random.seed(seed)
    cells, count = state.cells[0], 0
    for r in range(len(cells)):
        for t in range(net.cost.shape[1]):
            if first <= t <= last:
                cells[r, MULTIPLIER, t] += pull[r] * (cells[r, PRICE, t] - cells[r, TOLL, t] - cells[r, MULTIPLIER, t])
            reprice(cells[r], t, net.is_level[r])
    for p in range(len(net.legs)):
        if _is_about(net, state, p, first, last):
            visits[count] = p
            count += 1
    visit(net, state, visits, count, first, last)
    settle(state, False)


@tiny
def _is_about(net: Network, state: Whereabouts, p: int, first: int, last: int) -> bool:
    """Whether these days overlap the time from the parcel's first stop to its last. "Never" counts as the last day."""
    earliest, latest = net.cost.shape[1] - 1, 0
    for k in range(state.path_count[0, p]):
        earliest = min(earliest, way_and_day(net, p, 0, state.stops[0, p, k, 0])[1])
        latest = max(latest, way_and_day(net, p, net.legs[p] - 1, state.stops[0, p, k, net.legs[p] - 1])[1])
    return earliest <= last and latest >= first


@entry
def appraise(net: Network, state: Whereabouts, pull: Floats) -> tuple[float, float]:
    """The augmented Lagrangian without start-ups and changeovers, and the strain on the rows that have a pull."""
    cost, strain, days = 0.0, 0.0, net.cost.shape[1]
    for p in range(len(net.legs)):
        for k in range(state.path_count[0, p]):
            for s in range(net.legs[p]):
                way, day = way_and_day(net, p, s, state.stops[0, p, k, s])
                cost += state.shares[0, p, k] * net.tonnes[p, s] * net.cost[way, day] if day < days else 0.0
    for r in range(len(net.is_level)):
        for t in range(days):
            cost += cell_cost(state.cells[0, r], t)
            strain += cell_strain(state.cells[0, r], t) if pull[r] else 0.0
    return cost, strain
