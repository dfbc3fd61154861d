"""The lower bound with start-ups in it, and subgradient steps that raise it.

Besides the prices of the limits, each leg pays a fee `α[t] >= 0` for running on day t. Its family gets the fees
back if it is open then, but from each leg no more than the largest one, since a leg is done once at most. So a
family chooses its campaigns to collect fees, which is a shortest path over its open days, while the parcels choose
paths to avoid them. The two optima add up to a lower bound for any fees.

The family is credited with each rise of α from one open day to the next. That is at least the largest fee, so the
bound holds, and unlike the largest fee it adds up along the path.
"""

from typing import NamedTuple

from ....model.problem._problem import Flags, Floats, Ints
from ._jit import entry, inner, tiny
from ._network import Network, cheapest_path, price_leg, way_and_day
from ._state import AHEAD, Scratch

VALUE, DRIFT, MEAN = 0, 1, 2  # layers of a multiplier: itself, its smoothed subgradient, and its running mean


class Lines(NamedTuple):
    """The families, and what else the bound needs and `Network` lacks."""

    family: Ints  # (P, S, W) -1 where the leg pays no fee
    is_surplus: Flags  # (P,)
    row: Ints  # (F,)
    start_up_cost: Floats  # (F,)
    minimum: Floats  # (F,)
    most: Floats  # (F, T) tonnes that the family can make
    running: Flags  # (F,)
    base: Floats  # (R, T + 1), as are the next two
    lower: Floats
    upper: Floats
    pace: Floats  # (R,) of a price, for a tonne of subgradient
    dearest: Floats  # (2, R) limits on the prices


class Multipliers(NamedTuple):
    prices: Floats  # (3, R, T + 1)
    fees: Floats  # (P, S, W, 3, T)
    rents: Floats  # (3, 2, F, T) on making at least the minimum when warm, and at most `most` when open
    values: Floats  # (P,) of each parcel's cheapest path
    shares: Floats  # (P,) with which it counts in the subgradient
    paths: Ints  # (P, S) stops
    cells: Floats  # (R, layers, T + 1) for `price_leg`
    used: Floats  # (R, T + 1)
    rises: Floats  # (F, T, T + 1) the credit for opening on day t after day u - 1; u = 0 for none
    before: Ints  # (F, T + 1) the open day before each open day, and before the end; -1 for none
    warm: Floats  # (F, T) 1 where the family keeps going
    opened: Floats  # (T,) the least cost of a family's days up to one on which it is open
    scratch: Scratch


@tiny
def _pay_fees(cost: Floats, fees: Floats, rises: Floats) -> None:
    """Add a leg's fees to its cost on each day, and to what its family can collect."""
    for t in range(len(fees)):
        fee = fees[t]
        if fee > 0.0:
            cost[t] += fee
            credit = rises[t]
            credit[0] += fee
            for u in range(t):
                credit[u + 1] += max(0.0, fee - fees[u])


@inner
def _route_parcels(net: Network, lines: Lines, at: Multipliers, layer: int) -> None:
    days = net.cost.shape[1]
    for r in range(len(at.used)):
        ahead = 0.0
        for t in range(days - 1, -1, -1):
            ahead = at.prices[layer, r, t] + (ahead if net.is_level[r] else 0.0)
            at.cells[r, AHEAD, t], at.used[r, t] = ahead, 0.0
    for f in range(len(lines.row)):
        for t in range(days):
            at.cells[lines.row[f], AHEAD, t] = at.rents[layer, 1, f, t] - at.rents[layer, 0, f, t]
            for u in range(t + 1):
                at.rises[f, t, u] = 0.0
    for p in range(len(net.legs)):
        for s in range(net.legs[p]):
            cost = at.scratch.stops[s]
            price_leg(net, at.cells, p, s, cost)
            for choice in range(net.choices[p, s]):
                f = lines.family[p, s, choice]
                if f >= 0:
                    _pay_fees(cost[choice * (days + 1) :], at.fees[p, s, choice, layer], at.rises[f])
        at.values[p] = cheapest_path(net, p, at.scratch, at.paths[p])
        if lines.is_surplus[p] and layer == VALUE:
            # Its full size would swamp the subgradient. This share settles where surplus only just fails to pay.
            growth = 1.05 if at.values[p] < 0.0 else 0.995
            at.shares[p] = min(1.0, max(at.shares[p] * growth, 1e-5))
        for s in range(net.legs[p]):
            way, t = way_and_day(net, p, s, at.paths[p, s])
            for e in range(net.takes[way]):
                amount = net.amounts[way, e] * net.tonnes[p, s] * at.shares[p]
                at.used[net.rows[way, e], t] += amount
                at.used[net.rows[way, e], max(t, net.until[way, e])] -= amount


@inner
def _open_days(lines: Lines, at: Multipliers, f: int, first_day: int, layer: int) -> float:
    """The family's cheapest campaigns, net of what it collects."""
    days, cost, start_up, before = at.warm.shape[1], at.opened, lines.start_up_cost[f], at.before[f]
    least, before[days] = 0.0, -1
    for t in range(first_day, days):
        rises = at.rises[f, t]
        best, before[t] = (0.0 if t == first_day and lines.running[f] else start_up) - rises[0], -1
        for u in range(first_day, t):
            entering = start_up
            if u == t - 1:
                keeping = at.rents[layer, 0, f, u] * lines.minimum[f]
                at.warm[f, u] = lines.minimum[f] <= lines.most[f, u] and keeping < start_up
                entering = keeping if at.warm[f, u] else start_up
            if cost[u] + entering - rises[u + 1] < best:
                best, before[t] = cost[u] + entering - rises[u + 1], u
        cost[t] = best - at.rents[layer, 1, f, t] * lines.most[f, t]
        if cost[t] < least:
            least, before[days] = cost[t], t
    return least


@inner
def _step_prices(net: Network, lines: Lines, at: Multipliers, step: float, memory: float, weight: float) -> None:
    days, prices, rents = at.warm.shape[1], at.prices, at.rents
    for r in range(len(at.used)):
        level = 0.0
        for t in range(days):
            level = at.used[r, t] + (level if net.is_level[r] else 0.0)
            price, lower, upper = prices[VALUE, r, t], lines.lower[r, t], lines.upper[r, t]
            amount = lines.base[r, t] + level
            drift = prices[DRIFT, r, t] = memory * prices[DRIFT, r, t] + (1 - memory) * amount
            pace = step * lines.pace[r]
            price = max(0.0, price + pace * (drift - upper)) + min(0.0, price + pace * (drift - lower))
            prices[VALUE, r, t] = price = min(max(price, lines.dearest[0, r]), lines.dearest[1, r])
            prices[MEAN, r, t] += weight * (price - prices[MEAN, r, t])
    for f in range(len(lines.row)):
        open_day, later = at.before[f, days], days + 1
        for t in range(days - 1, -1, -1):
            is_open, made = t == open_day, at.used[lines.row[f], t]
            short = (lines.minimum[f] * at.warm[f, t] if is_open and later == t + 1 else 0.0) - made
            for kind in range(2):
                slope = made - lines.most[f, t] * is_open if kind else short
                drift = rents[DRIFT, kind, f, t] = memory * rents[DRIFT, kind, f, t] + (1 - memory) * slope
                rent = max(0.0, rents[VALUE, kind, f, t] + step * lines.pace[lines.row[f]] * drift)
                rents[VALUE, kind, f, t] = rent
                rents[MEAN, kind, f, t] += weight * (rent - rents[MEAN, kind, f, t])
            if is_open:
                open_day, later = at.before[f, t], t


@inner
def _step_fees(net: Network, lines: Lines, at: Multipliers, step: float, memory: float, weight: float) -> None:
    days = at.warm.shape[1]
    for p in range(len(net.legs)):
        for s in range(net.legs[p]):
            for choice in range(net.choices[p, s]):
                f = lines.family[p, s, choice]
                if f < 0:
                    continue
                layers = at.fees[p, s, choice]
                fees, drift, mean = layers[VALUE], layers[DRIFT], layers[MEAN]
                paid_on = at.paths[p, s] - choice * (days + 1)
                if 0 <= paid_on < days:
                    drift[paid_on] += 1 - memory
                t = at.before[f, days]
                while t >= 0:
                    u = at.before[f, t]
                    if fees[t] > (fees[u] if u >= 0 else 0.0):
                        drift[t] -= 1 - memory
                        if u >= 0:
                            drift[u] += 1 - memory
                    t = u
                pace = step * net.tonnes[p, s]
                for t in range(days):
                    fees[t] = max(0.0, fees[t] + pace * drift[t])
                    mean[t] += weight * (fees[t] - mean[t])
                    drift[t] *= memory


@entry
def ascend(
    net: Network, lines: Lines, at: Multipliers, first_day: int, steps: int, step: float, memory: float
) -> float:
    """Take some steps, and solve the relaxation at the mean of the points passed.

    Returns the families' part of its optimum. The parcels' part is left in `values`.
    """
    total = 0.0
    for done in range(steps + 1):
        layer = VALUE if done < steps else MEAN
        _route_parcels(net, lines, at, layer)
        total = 0.0
        for f in range(len(lines.row)):
            total += _open_days(lines, at, f, first_day, layer)
        if done < steps:
            _step_prices(net, lines, at, step, memory, 1 / (done + 1))
            _step_fees(net, lines, at, step, memory, 1 / (done + 1))
    return total
