"""One parcel moving toward its cheapest path, at prices that rise as limits are passed.

Parcel after parcel, this minimizes the augmented Lagrangian. It follows a change of campaigns in a fraction of a
millisecond, where an LP takes a hundred times longer, but it keeps the limits only roughly.
"""

import numpy as np

from ....model.problem._problem import Floats
from ...jit._jit import inner, tiny
from ._network import Network, cheapest_path, price_leg, way_and_day
from ._state import (
    CHANGE,
    LOWER,
    MULTIPLIER,
    STIFFNESS,
    TOLL,
    UPPER,
    USE,
    Whereabouts,
    save_parcel,
    save_row,
    set_price,
)

_MOST_SHIFTS = 6
# Left alone, a parcel frays into many thin paths, which slows everything. So a thin path counts as this thick when
# one is picked to be emptied, and a new path is opened only if the best one in use falls short by this much.
_LEAST_WEIGHT, _WORTH_A_PATH = 0.5, 0.7
_NEWTON_STEPS = 8
_REACH = 7  # days
_ROW, _DAY, _BENDING = range(3)  # of `Whereabouts.touched`
_OVER, _ABOVE_LOWER, _DELTA, _STIFFNESS = range(4)  # of `Whereabouts.bends`


@inner
def improve(net: Network, state: Whereabouts, p: int, first: int, last: int) -> float:
    """Move the parcel from its dearest paths toward its cheapest, while that pays. Returns the change in cost.

    It looks only at the days near its own paths and those from `first` to `last`.
    """
    legs, best, scratch = net.legs[p], state.best, state.scratch
    paths, shares, change = state.stops[0, p], state.shares[0, p], 0.0
    begin, end = _in_reach(net, state, p, first, last)
    for _ in range(_MOST_SHIFTS):
        for s in range(legs):
            price_leg(net, state.cells[0], p, s, scratch.stops[s], begin, end)
        least, count = cheapest_path(net, p, scratch, best, begin, end), state.path_count[0, p]

        # The source is the path in use with the most to gain. The target is the best path, old or new.
        source, most, target = -1, state.trifle, count
        cheapest_in_use, lowest = 0, np.inf
        for k in range(count):
            cost, is_best = 0.0, True
            for s in range(legs):
                cost += scratch.stops[s, paths[k, s]]
                is_best &= paths[k, s] == best[s]
            if is_best:
                target = k
            if cost < lowest:
                cheapest_in_use, lowest = k, cost
            gain = (cost - least) * max(shares[k], _LEAST_WEIGHT)
            if gain > most:
                source, most = k, gain
        if source < 0:
            break
        has_no_slot = target == len(shares)
        if has_no_slot or (lowest - least) * max(shares[source], _LEAST_WEIGHT) < most * _WORTH_A_PATH:
            target = cheapest_in_use

        save_parcel(state, p)
        if target == count:
            shares[target], count = 0.0, count + 1
            for s in range(legs):
                paths[target, s] = best[s]
        step = _shift(net, state, p, source, target)
        change += step

        emptied = source if shares[source] <= 0.0 else target
        if shares[emptied] <= 0.0:  # the last path takes its slot
            count -= 1
            shares[emptied] = shares[count]
            for s in range(legs):
                paths[emptied, s] = paths[count, s]
        state.path_count[0, p] = count
        if -step < 3 * state.trifle or (count == 1 and emptied == source):
            break
    return change


@tiny
def _in_reach(net: Network, state: Whereabouts, p: int, first: int, last: int) -> tuple[int, int]:
    """The first of those days, and their end."""
    never = net.cost.shape[1]
    for k in range(state.path_count[0, p]):
        for s in range(net.legs[p]):
            day = way_and_day(net, p, s, state.stops[0, p, k, s])[1]
            first, last = min(first, day), max(last, day)
    return max(0, first - _REACH), min(never, last + _REACH + 1)


@tiny
def _move_leg(net: Network, state: Whereabouts, way: int, tonnes: float, old: int, new: int, listed: int) -> int:
    """Note in the layer CHANGE what moving tonnes between two days of one way does. Returns the cells now listed."""
    cells, touched = state.cells[0], state.touched
    first, last = min(old, new), max(old, new)
    sooner = tonnes if new < old else -tonnes
    for e in range(net.takes[way]):
        row, amount = net.rows[way, e], net.amounts[way, e] * sooner
        if net.is_level[row]:
            for t in range(first, min(last, net.until[way, e])):
                cells[row, CHANGE, t] += amount
                touched[_ROW, listed], touched[_DAY, listed] = row, t
                listed += 1
        else:
            cells[row, CHANGE, first] += amount
            cells[row, CHANGE, last] -= amount
            touched[_ROW, listed], touched[_DAY, listed] = row, first
            touched[_ROW, listed + 1], touched[_DAY, listed + 1] = row, last
            listed += 2
    return listed


@tiny
def _differences(net: Network, state: Whereabouts, p: int, source: int, target: int) -> tuple[float, int]:
    """Note what moving the whole parcel would change. Returns its own cost, and how many cells it listed."""
    never, own, listed = net.cost.shape[1], 0.0, 0
    for s in range(net.legs[p]):
        old_stop, new_stop = state.stops[0, p, source, s], state.stops[0, p, target, s]
        if old_stop == new_stop:
            continue
        old_way, old = way_and_day(net, p, s, old_stop)
        new_way, new = way_and_day(net, p, s, new_stop)
        tonnes = net.tonnes[p, s]
        own += tonnes * net.cost[new_way, new] if new < never else 0.0
        own -= tonnes * net.cost[old_way, old] if old < never else 0.0
        if old_way != new_way:  # off the one line altogether, and from nowhere onto the other
            listed = _move_leg(net, state, old_way, tonnes, old, never, listed)
            old = never
        listed = _move_leg(net, state, new_way, tonnes, old, new, listed)
    return own, listed


@tiny
def _best_share(bends: Floats, bent: int, own: float, whole: float, trifle: float) -> float:
    """The slope of the cost is piecewise linear in the share: Newton's method, kept within a bracket."""
    low, high, share = 0.0, whole, whole
    for attempt in range(_NEWTON_STEPS):
        slope, curvature = own, 0.0
        for i in range(bent):
            delta, stiffness = bends[_DELTA, i], bends[_STIFFNESS, i]
            past = max(0.0, bends[_OVER, i] + share * delta) + min(0.0, bends[_ABOVE_LOWER, i] + share * delta)
            slope += stiffness * delta * past
            curvature += stiffness * delta * delta * (past != 0.0)
        if (attempt == 0 and slope * share <= trifle) or abs(slope) < trifle / 30:
            return share
        low, high = (low, share) if slope > 0.0 else (share, high)
        share -= slope / (curvature + 1e-30)
        if not low < share < high:
            share = (low + high) / 2
    return low


@tiny
def _shift(net: Network, state: Whereabouts, p: int, source: int, target: int) -> float:
    """Move the best share from one of the parcel's paths to another. Returns the change in cost.

    The cost is linear in the share, except in cells that are past a limit at some share. Those bend it.
    """
    cells, touched, deltas, bends = state.cells[0], state.touched, state.deltas, state.bends
    own, listed = _differences(net, state, p, source, target)
    count, bent, whole = 0, 0, state.shares[0, p, source]
    for i in range(listed):
        row, t = touched[_ROW, i], touched[_DAY, i]
        delta, cells[row, CHANGE, t] = cells[row, CHANGE, t], 0.0  # a cell that is listed twice counts once
        if abs(delta) <= 1e-9 or t == net.cost.shape[1]:
            continue
        touched[_ROW, count], touched[_DAY, count], deltas[count] = row, t, delta
        own += delta * cells[row, TOLL, t]
        amount = cells[row, USE, t] + cells[row, MULTIPLIER, t] / cells[row, STIFFNESS, t]
        over, above_lower = amount - cells[row, UPPER, t], amount - cells[row, LOWER, t]
        if over + max(0.0, whole * delta) > 0.0 or above_lower + min(0.0, whole * delta) < 0.0:
            bends[_OVER, bent], bends[_ABOVE_LOWER, bent] = over, above_lower
            bends[_DELTA, bent], bends[_STIFFNESS, bent] = delta, cells[row, STIFFNESS, t]
            touched[_BENDING, bent] = count
            bent += 1
        count += 1

    share = _best_share(bends, bent, own, whole, state.trifle)
    if share <= 0.0:
        return 0.0

    state.shares[0, p, source] -= share
    state.shares[0, p, target] += share
    for i in range(count):
        save_row(state, touched[_ROW, i])
        cells[touched[_ROW, i], USE, touched[_DAY, i]] += share * deltas[i]
    change = own * share
    for i in range(bent):
        row, t = touched[_ROW, touched[_BENDING, i]], touched[_DAY, touched[_BENDING, i]]
        more, stiffness = share * bends[_DELTA, i], bends[_STIFFNESS, i]
        before = max(0.0, bends[_OVER, i]) + min(0.0, bends[_ABOVE_LOWER, i])
        after = max(0.0, bends[_OVER, i] + more) + min(0.0, bends[_ABOVE_LOWER, i] + more)
        change += stiffness * (after * after - before * before) / 2
        set_price(cells[row], t, net.is_level[row], stiffness * after)
    return change
