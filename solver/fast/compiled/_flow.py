"""One parcel moving toward its cheapest path, at prices that rise as limits are passed.

Parcel after parcel, this minimizes the augmented Lagrangian. It follows a change of campaigns in a fraction of a
millisecond, where an LP takes a hundred times longer, but it keeps the limits only roughly.
"""

import numpy as np

from ....model.problem._problem import Floats
from ...paths._limits import NOWHERE
from ...paths._parcels import ROOM
from ._jit import inner, tiny
from ._network import Network, cheapest_path, leg_prices
from ._state import (
    CHANGE,
    LOWER,
    MULTIPLIER,
    STIFFNESS,
    TOLL,
    UPPER,
    USE,
    Flow,
    save_parcel,
    save_row,
    set_price,
)

_MOST_SHIFTS = 6
# Left alone, a parcel frays into many thin paths, which slows everything. So a thin path counts as this thick when
# one is picked to be emptied, and a new path is opened only if the best one in use falls short by this much.
_LEAST_WEIGHT, _WORTH_A_PATH = 0.5, 0.7


@inner
def improve(net: Network, flow: Flow, p: int) -> float:
    """Move the parcel from its dearest paths toward its cheapest, while that pays. Returns the change in cost."""
    legs, best = net.legs[p], flow.best
    paths, shares, change = flow.days[0, p], flow.shares[0, p], 0.0
    for _ in range(_MOST_SHIFTS):
        for s in range(legs):
            leg_prices(net, flow.cells[0], p, s, flow.work[0, s])
        least, count = cheapest_path(net, p, flow.work, best), flow.path_count[0, p]
        source, most, target, lowest, cheapest = -1, flow.trifle, count, np.inf, 0
        for k in range(count):
            cost, same = 0.0, True
            for s in range(legs):
                cost += flow.work[0, s, paths[k, s]]
                same &= paths[k, s] == best[s]
            target = k if same else target
            if cost < lowest:
                lowest, cheapest = cost, k
            gain = (cost - least) * max(shares[k], _LEAST_WEIGHT)
            if gain > most:
                source, most = k, gain
        if source < 0:
            break
        if target == len(shares) or (lowest - least) * max(shares[source], _LEAST_WEIGHT) < most * _WORTH_A_PATH:
            target = cheapest
        save_parcel(flow, p)
        if target == count:
            shares[target], count = 0.0, count + 1
            for s in range(legs):
                paths[target, s] = best[s]
        step = _shift(net, flow, p, source, target)
        change += step
        emptied = source if shares[source] <= 0.0 else target
        if shares[emptied] <= 0.0:
            count -= 1
            shares[emptied] = shares[count]
            for s in range(legs):
                paths[emptied, s] = paths[count, s]
        flow.path_count[0, p] = count
        if -step < 3 * flow.trifle or (count == 1 and emptied == source):
            break
    return change


@tiny
def _differences(net: Network, flow: Flow, p: int, source: int, target: int) -> tuple[float, int]:
    """Add to the layer CHANGE what a whole move would change. Returns its own cost, and how many cells it listed."""
    cells, touched, days = flow.cells[0], flow.touched, net.cost.shape[2]
    own, listed = 0.0, 0
    for s in range(net.legs[p]):
        old, new = flow.days[0, p, source, s], flow.days[0, p, target, s]
        if old == new:
            continue
        own += (net.cost[p, s, new] if new < days else 0.0) - (net.cost[p, s, old] if old < days else 0.0)
        for e in range(net.rows.shape[2]):
            r, amount = net.rows[p, s, e], net.amounts[p, s, e] * (1.0 if new < old else -1.0)
            if r == NOWHERE:
                continue
            first, last = min(old, new), max(old, new)
            if not net.is_level[r]:
                cells[r, CHANGE, first] += amount
                cells[r, CHANGE, last] -= amount
                touched[0, listed], touched[1, listed] = r, first
                touched[0, listed + 1], touched[1, listed + 1] = r, last
                listed += 2
                continue
            for t in range(first, min(last, net.shipped[p, s]) if e == ROOM else last):
                cells[r, CHANGE, t] += amount
                touched[0, listed], touched[1, listed] = r, t
                listed += 1
    return own, listed


@tiny
def _best_share(bends: Floats, bent: int, own: float, whole: float, trifle: float) -> float:
    """The slope of the cost is piecewise linear in the share: Newton's method, kept within a bracket."""
    low, high, share = 0.0, whole, whole
    for attempt in range(8):
        slope, curvature = own, 0.0
        for i in range(bent):
            delta = bends[2, i]
            over = max(0.0, bends[0, i] + share * delta) + min(0.0, bends[1, i] + share * delta)
            slope += bends[3, i] * delta * over
            curvature += bends[3, i] * delta * delta * (over != 0.0)
        if (attempt == 0 and slope * share <= trifle) or abs(slope) < trifle / 30:
            return share
        low, high = (low, share) if slope > 0.0 else (share, high)
        share -= slope / (curvature + 1e-30)
        if not low < share < high:
            share = (low + high) / 2
    return low


@tiny
def _shift(net: Network, flow: Flow, p: int, source: int, target: int) -> float:
    """Move the best share from one of the parcel's paths to another. Returns the change in cost."""
    cells, touched, deltas, days = flow.cells[0], flow.touched, flow.deltas, net.cost.shape[2]
    own, listed = _differences(net, flow, p, source, target)
    # Only cells that are past a limit at some share bend the cost.
    count, bent, whole, bends = 0, 0, flow.shares[0, p, source], flow.bends
    for i in range(listed):
        r, t = touched[0, i], touched[1, i]
        delta, cells[r, CHANGE, t] = cells[r, CHANGE, t], 0.0
        if abs(delta) > 1e-9 and t < days:
            touched[0, count], touched[1, count], deltas[count] = r, t, delta
            own += delta * cells[r, TOLL, t]
            amount = cells[r, USE, t] + cells[r, MULTIPLIER, t] / cells[r, STIFFNESS, t]
            over, under = amount - cells[r, UPPER, t], amount - cells[r, LOWER, t]
            if over + max(0.0, whole * delta) > 0.0 or under + min(0.0, whole * delta) < 0.0:
                bends[0, bent], bends[1, bent], bends[2, bent], bends[3, bent] = (
                    over,
                    under,
                    delta,
                    cells[r, STIFFNESS, t],
                )
                touched[2, bent] = count
                bent += 1
            count += 1

    share = _best_share(bends, bent, own, whole, flow.trifle)
    if share <= 0.0:
        return 0.0

    flow.shares[0, p, source] -= share
    flow.shares[0, p, target] += share
    for i in range(count):
        save_row(flow, touched[0, i])
        cells[touched[0, i], USE, touched[1, i]] += share * deltas[i]
    change = own * share
    for i in range(bent):
        r, t, more = touched[0, touched[2, i]], touched[1, touched[2, i]], share * bends[2, i]
        before = max(0.0, bends[0, i]) + min(0.0, bends[1, i])
        after = max(0.0, bends[0, i] + more) + min(0.0, bends[1, i] + more)
        change += bends[3, i] * (after * after - before * before) / 2
        set_price(cells[r], t, net.is_level[r], bends[3, i] * after)
    return change
