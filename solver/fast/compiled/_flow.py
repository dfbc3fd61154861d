"""Parcels finding their paths when a resource gets dearer the further its limit is passed.

This is an augmented Lagrangian, minimized one parcel at a time. It follows a change of campaigns in microseconds,
where an LP takes tens of milliseconds, at the price of keeping the limits only roughly.
"""

from typing import NamedTuple

import numpy as np

from coilplan.model._problem import Flags, Floats, Ints
from coilplan.solver.fast._parcels import Parcels
from coilplan.solver.fast.compiled._jit import inner, tiny

_WORTH_MOVING = 1e-3  # cost a tonne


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
    arrays = [getattr(parcels, name) for name in Network._fields[:-1]]
    return Network(*map(np.ascontiguousarray, arrays), parcels.limits.is_level)


LAYERS = 9  # of `Flow.cells`
USE, PRICE, AHEAD, LOWER, UPPER, MULTIPLIER, TOLL, STIFFNESS, CHANGE = range(LAYERS)
CHANGING_LAYERS = 7  # the first ones, which an undo restores


class Flow(NamedTuple):
    """Where the parcels are. K is the number of paths that one can be spread over."""

    cells: Floats  # (2, R, layers, T + 1); the second half is for undoing
    count: Ints  # (2, P) paths in use
    days: Ints  # (2, P, K, S)
    shares: Floats  # (2, P, K)
    saved_rows: Ints  # (2, R + 1) a flag for each, and a list that begins with its length
    saved_parcels: Ints  # (2, P + 1) likewise
    work: Floats  # (2, S + 1, T + 1) the priced cost of each leg, and the least cost from each leg and day on
    best: Ints  # (S,) the cheapest path
    touched: Ints  # (2, any) rows and days
    deltas: Floats  # (any,)
    bends: Floats
    trifle: Floats


@tiny
def leg_prices(net: Network, cells: Floats, p: int, s: int, out: Floats) -> None:
    """The leg's cost on each day, with what it pays for resources."""
    days, rows, amounts, cost = net.cost.shape[2], net.rows[p, s], net.amounts[p, s], net.cost[p, s]
    hours, output, feed, source, fed = (
        cells[rows[1], AHEAD],
        cells[rows[2], AHEAD],
        cells[rows[3], AHEAD],
        cells[rows[4], AHEAD],
        cells[rows[5], AHEAD],
    )
    load, made, taken = amounts[1], amounts[2], amounts[4]
    for t in range(days):
        out[t] = cost[t] + load * hours[t] + made * (output[t] + feed[t]) + taken * (source[t] + fed[t])
    room, shipped = cells[rows[0], AHEAD], net.shipped[p, s]
    if room[0] != 0.0:
        for t in range(shipped):
            out[t] += made * (room[t] - room[shipped])
    for e in range(6, len(rows)):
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
            t = np.uint64(days - 1 - i)
            value = cost[t] + after[np.uint64(min(days, days - 1 - i + wait))]
            least = value if value < least else least
            here[t] = least
    t = 0
    for s in range(legs):
        while t < days and work[1, s, t] == work[1, s, t + 1]:
            t += 1
        path[s] = t
        t = min(days, t + net.cooling[p, s])
    return float(work[1, 0, 0])


@tiny
def excess(row: Floats, t: int, more: float) -> float:
    """How far the cell is past its limits, as the multiplier shifts them."""
    amount = row[USE, t] + more + row[MULTIPLIER, t] / row[STIFFNESS, t]
    return float(max(0.0, amount - row[UPPER, t]) + min(0.0, amount - row[LOWER, t]))


@tiny
def cell_cost(row: Floats, t: int) -> float:
    stiffness = row[STIFFNESS, t]
    penalty = (stiffness * excess(row, t, 0.0) ** 2 - row[MULTIPLIER, t] ** 2 / stiffness) / 2
    return float(penalty + row[TOLL, t] * row[USE, t])


@tiny
def set_price(row: Floats, t: int, is_level: bool, pressure: float) -> None:
    price = pressure + row[TOLL, t]
    if not is_level:
        row[AHEAD, t] = price
    elif price != row[PRICE, t]:
        rise = price - row[PRICE, t]
        for u in range(t + 1):
            row[AHEAD, u] += rise
    row[PRICE, t] = price


@inner
def reprice(row: Floats, t: int, is_level: bool) -> None:
    set_price(row, t, is_level, row[STIFFNESS, t] * excess(row, t, 0.0))


@tiny
def save_row(flow: Flow, r: int) -> None:
    if _is_new(flow.saved_rows, r):
        _copy_row(flow.cells[0, r], flow.cells[1, r])


@tiny
def _is_new(saved: Ints, index: int) -> bool:
    if saved[0, index]:
        return False
    saved[0, index] = 1
    saved[1, 0] += 1
    saved[1, saved[1, 0]] = index
    return True


@inner
def _copy_row(source: Floats, target: Floats) -> None:
    for layer in range(CHANGING_LAYERS):
        for t in range(source.shape[1]):
            target[layer, t] = source[layer, t]


@tiny
def _copy_paths(flow: Flow, p: int, source: int) -> None:
    flow.count[1 - source, p] = flow.count[source, p]
    for k in range(flow.count[source, p]):
        flow.shares[1 - source, p, k] = flow.shares[source, p, k]
        for s in range(flow.days.shape[3]):
            flow.days[1 - source, p, k, s] = flow.days[source, p, k, s]


@inner
def settle(flow: Flow, undo: bool) -> None:
    """Keep or undo all changes since the last call."""
    for i in range(flow.saved_rows[1, 0]):
        r = flow.saved_rows[1, i + 1]
        flow.saved_rows[0, r] = 0
        if undo:
            _copy_row(flow.cells[1, r], flow.cells[0, r])
    for i in range(flow.saved_parcels[1, 0]):
        p = flow.saved_parcels[1, i + 1]
        flow.saved_parcels[0, p] = 0
        if undo:
            _copy_paths(flow, p, 1)
    flow.saved_rows[1, 0] = flow.saved_parcels[1, 0] = 0


@inner
def improve(net: Network, flow: Flow, p: int) -> float:
    """Move the parcel from its dearest paths toward its cheapest, while that pays. Returns the change in cost."""
    days, legs, best = net.cost.shape[2], net.legs[p], flow.best
    paths, shares, change = flow.days[0, p], flow.shares[0, p], 0.0
    for _ in range(int(flow.trifle[1])):
        for s in range(legs):
            leg_prices(net, flow.cells[0], p, s, flow.work[0, s])
        least, count = cheapest_path(net, p, flow.work, best), flow.count[0, p]
        source, most, target, lowest, cheapest = -1, flow.trifle[0], count, np.inf, 0
        for k in range(count):
            cost, same = 0.0, True
            for s in range(legs):
                cost += flow.work[0, s, paths[k, s]]
                same &= paths[k, s] == best[s]
            target = k if same else target
            if cost < lowest:
                lowest, cheapest = cost, k
            gain = (cost - least) * max(shares[k], flow.trifle[4])
            if gain > most:
                source, most = k, gain
        if source < 0:
            break
        if target == len(shares) or (lowest - least) * max(shares[source], flow.trifle[4]) < most * flow.trifle[3]:
            target = cheapest
        if _is_new(flow.saved_parcels, p):
            _copy_paths(flow, p, 0)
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
        flow.count[0, p] = count
        if -step < flow.trifle[2] or (count == 1 and emptied == source):
            break
    return change


@tiny
def _shift(net: Network, flow: Flow, p: int, source: int, target: int) -> float:
    """Move the best share from one of the parcel's paths to another. Returns the change in cost."""
    cells, touched, deltas, days = flow.cells[0], flow.touched, flow.deltas, net.cost.shape[2]
    own, listed = 0.0, 0
    for s in range(net.legs[p]):
        old, new = flow.days[0, p, source, s], flow.days[0, p, target, s]
        if old == new:
            continue
        own += (net.cost[p, s, new] if new < days else 0.0) - (net.cost[p, s, old] if old < days else 0.0)
        for e in range(net.rows.shape[2]):
            r, amount = net.rows[p, s, e], net.amounts[p, s, e] * (1.0 if new < old else -1.0)
            if r == 0:
                continue
            first, last = min(old, new), max(old, new)
            if not net.is_level[r]:
                cells[r, CHANGE, first] += amount
                cells[r, CHANGE, last] -= amount
                touched[0, listed], touched[1, listed] = r, first
                touched[0, listed + 1], touched[1, listed + 1] = r, last
                listed += 2
                continue
            for t in range(first, min(last, net.shipped[p, s]) if e == 0 else last):
                cells[r, CHANGE, t] += amount
                touched[0, listed], touched[1, listed] = r, t
                listed += 1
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

    # The slope of the cost is piecewise linear in the share: Newton's method, kept within a bracket.
    low, high, share = 0.0, whole, whole
    for attempt in range(8):
        slope, curvature = own, 0.0
        for i in range(bent):
            delta = bends[2, i]
            over = max(0.0, bends[0, i] + share * delta) + min(0.0, bends[1, i] + share * delta)
            slope += bends[3, i] * delta * over
            curvature += bends[3, i] * delta * delta * (over != 0.0)
        if (attempt == 0 and slope * share <= flow.trifle[5]) or abs(slope) < _WORTH_MOVING * net.tonnes[p, 0]:
            break
        low, high = (low, share) if slope > 0.0 else (share, high)
        share -= slope / (curvature + 1e-30)
        if not low < share < high:
            share = (low + high) / 2
    else:
        share = low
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
