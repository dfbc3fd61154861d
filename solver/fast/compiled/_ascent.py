"""The lower bound with start-ups in it, and subgradient steps that raise it.

Besides the prices of the limits, each leg pays a fee `α[t] >= 0` for running on day t. Its family gets the fees
back if it is open then, but from each leg no more than the largest one, since a leg is done once at most. So a
family chooses its campaigns to collect fees, which is a shortest path over its open days, while the parcels choose
paths to avoid them. The two optima add up to a lower bound for any fees.

The family is credited with each rise of α from one open day to the next. That is at least the largest fee, so the
bound holds, and unlike the largest fee it adds up along the path. The families of a line with one at a time choose
together, in `_walks.py`.
"""

from typing import NamedTuple

from ....model.problem._problem import Flags, Floats, Ints
from ...jit._jit import entry, inner, tiny
from ._lines import Lines
from ._network import Network, cheapest_path, price_leg, way_and_day
from ._state import AHEAD, Scratch
from ._walks import DAY, NO_LABEL, PARENT, SOURCE, STATE, Earnings, Labels, cheapest_walk, rent_of

VALUE, DRIFT, MEAN = 0, 1, 2  # layers of a multiplier: itself, its smoothed subgradient, and its running mean
_MINIMUM, _CAPACITY = 0, 1  # what a rent is for
_AFRESH = -1  # in place of an earlier open day


class Relaxation(NamedTuple):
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
    lines: Lines


class Multipliers(NamedTuple):
    prices: Floats  # (3, R, T + 1)
    fees: Floats  # (P, S, W, 3, T)
    rents: Floats  # (3, 2, F, T) on making at least the minimum when warm, and no more than the capacity when open
    values: Floats  # (P,) of each parcel's cheapest path
    shares: Floats  # (P,) with which it counts in the subgradient
    paths: Ints  # (P, S) stops
    cells: Floats  # (R, layers, T + 1) for `price_leg`
    used: Floats  # (R, T + 1)
    earn: Earnings
    openings: Ints  # (F, any, 2) each day on which a family collects, and the earlier one since which fees must rise
    opening_count: Ints  # (F,)
    granted: Floats  # (2, F, T) the minimum that each family has taken on, and the capacity that it has sold
    before: Ints  # (T,) the open day before each open day
    opened: Floats  # (T,) the least cost of a family's days up to one on which it is open
    labels: Labels
    scratch: Scratch


@tiny
def _pay_fees(cost: Floats, fees: Floats, collected: Floats, shared: Floats) -> None:
    """Add a leg's fees to its cost on each day, and to what its family can collect."""
    first = len(fees)
    for t in range(len(fees)):
        fee = fees[t]
        if fee > 0.0:
            first = min(first, t)
            cost[t] += fee
            collected[t] += fee
            since = shared[t]
            for u in range(first, t + 1):
                since[u] += min(fee, fees[u])


@inner
def _route_parcels(net: Network, relaxed: Relaxation, at: Multipliers, layer: int) -> None:
    days = net.cost.shape[1]
    for r in range(len(at.used)):
        ahead = 0.0
        for t in range(days - 1, -1, -1):
            ahead = at.prices[layer, r, t] + (ahead if net.is_level[r] else 0.0)
            at.cells[r, AHEAD, t], at.used[r, t] = ahead, 0.0
    for f in range(len(relaxed.row)):
        for t in range(days):
            at.cells[relaxed.row[f], AHEAD, t] = at.rents[layer, _CAPACITY, f, t] - at.rents[layer, _MINIMUM, f, t]
            at.earn.fees[f, t], at.earn.rents[f, t] = 0.0, at.rents[layer, _CAPACITY, f, t]
            at.granted[_MINIMUM, f, t] = at.granted[_CAPACITY, f, t] = 0.0
            for u in range(t + 1):
                at.earn.shared[f, t, u] = 0.0
        at.opening_count[f] = 0
    for p in range(len(net.legs)):
        for s in range(net.legs[p]):
            cost = at.scratch.stops[s]
            price_leg(net, at.cells, p, s, cost)
            for choice in range(net.choices[p, s]):
                f = relaxed.family[p, s, choice]
                if f >= 0:
                    fees = at.fees[p, s, choice, layer]
                    _pay_fees(cost[choice * (days + 1) :], fees, at.earn.fees[f], at.earn.shared[f])
        at.values[p] = cheapest_path(net, p, at.scratch, at.paths[p])
        if relaxed.is_surplus[p] and layer == VALUE:
            # Its full size would swamp the subgradient. This share settles where surplus only just fails to pay.
            growth = 1.05 if at.values[p] < 0.0 else 0.995
            at.shares[p] = min(1.0, max(at.shares[p] * growth, 1e-5))
        for s in range(net.legs[p]):
            way, t = way_and_day(net, p, s, at.paths[p, s])
            for e in range(net.takes[way]):
                amount = net.amounts[way, e] * net.tonnes[p, s] * at.shares[p]
                at.used[net.rows[way, e], t] += amount
                at.used[net.rows[way, e], max(t, net.until[way, e])] -= amount


@tiny
def _note_opening(at: Multipliers, f: int, t: int, since: int) -> None:
    at.openings[f, at.opening_count[f], 0], at.openings[f, at.opening_count[f], 1] = t, since
    at.opening_count[f] += 1


@tiny
def _staying_warm(relaxed: Relaxation, at: Multipliers, f: int, t: int, layer: int) -> float:
    """What it costs a family to be open on the day after `t` too: the rent on its minimum, or else a start-up."""
    if relaxed.minimum[f] > relaxed.most[f, t]:
        return float(relaxed.start_up_cost[f])
    return float(min(relaxed.start_up_cost[f], at.rents[layer, _MINIMUM, f, t] * relaxed.minimum[f]))


@inner
def _open_days(relaxed: Relaxation, at: Multipliers, f: int, first_day: int, layer: int) -> float:
    """The cheapest campaigns of a family that keeps warm beside others, net of what it collects."""
    days, cost, start_up, before = len(at.opened), at.opened, relaxed.start_up_cost[f], at.before
    least, last = 0.0, _AFRESH
    for t in range(first_day, days):
        best, before[t] = 0.0 if t == first_day and relaxed.running[f] else start_up, _AFRESH
        for u in range(first_day, t):
            entering = _staying_warm(relaxed, at, f, u, layer) if u == t - 1 else start_up
            if cost[u] + entering + at.earn.shared[f, t, u] < best:
                best, before[t] = cost[u] + entering + at.earn.shared[f, t, u], u
        cost[t] = best - at.earn.fees[f, t] - at.earn.rents[f, t] * relaxed.most[f, t]
        if cost[t] < least:
            least, last = cost[t], t
    while last != _AFRESH:
        t, last = last, before[last]
        _note_opening(at, f, t, last)
        at.granted[_CAPACITY, f, t] = relaxed.most[f, t]
        if last != _AFRESH and last == t - 1 and _staying_warm(relaxed, at, f, last, layer) < start_up:
            at.granted[_MINIMUM, f, last] = relaxed.minimum[f]
    return least


@inner
def _change_over(lines: Lines, at: Multipliers, k: int, first_day: int, layer: int) -> float:
    """The same for all families of a line that has one at a time."""
    days, facts, sold = len(at.opened), at.labels.facts, at.granted[_CAPACITY]
    for t in range(days):
        at.earn.hour_prices[k, t] = at.prices[layer, lines.row[k], t]
    least, label = cheapest_walk(lines, at.earn, at.labels, k, first_day)
    end = days - 1
    while label != NO_LABEL and facts[label, STATE] < lines.family_count[k]:
        day, state, source, parent = facts[label, DAY], facts[label, STATE], facts[label, SOURCE], facts[label, PARENT]
        f = lines.families[k, state]
        for t in range(day + 1, end + 1):
            _note_opening(at, f, t, t - 1)
            sold[f, t] += lines.capacity[k, t]
        is_back = parent != NO_LABEL and facts[parent, SOURCE] == state
        _note_opening(at, f, day, facts[parent, DAY] if is_back else _AFRESH)
        if parent == NO_LABEL:
            sold[f, day] += lines.capacity[k, day]
        else:
            taken, has_source = lines.taken[k, source, state], source < lines.family_count[k]
            at.used[lines.row[k], day] += taken
            if not has_source or rent_of(lines, at.earn, k, state, day) > rent_of(lines, at.earn, k, source, day):
                sold[f, day] += lines.capacity[k, day] - taken
                taken = lines.capacity[k, day]
            if has_source:
                sold[lines.families[k, source], day] -= taken
        label, end = parent, day
    return least


@inner
def _step_prices(net: Network, relaxed: Relaxation, at: Multipliers, step: float, memory: float, weight: float) -> None:
    days, prices, rents = len(at.opened), at.prices, at.rents
    for r in range(len(at.used)):
        level = 0.0
        for t in range(days):
            level = at.used[r, t] + (level if net.is_level[r] else 0.0)
            price, lower, upper = prices[VALUE, r, t], relaxed.lower[r, t], relaxed.upper[r, t]
            amount = relaxed.base[r, t] + level
            drift = prices[DRIFT, r, t] = memory * prices[DRIFT, r, t] + (1 - memory) * amount
            pace = step * relaxed.pace[r]
            price = max(0.0, price + pace * (drift - upper)) + min(0.0, price + pace * (drift - lower))
            prices[VALUE, r, t] = price = min(max(price, relaxed.dearest[0, r]), relaxed.dearest[1, r])
            prices[MEAN, r, t] += weight * (price - prices[MEAN, r, t])
    for f in range(len(relaxed.row)):
        for t in range(days):
            made = at.used[relaxed.row[f], t]
            for kind in (_MINIMUM, _CAPACITY):
                slope = (made - at.granted[kind, f, t]) * (1 if kind == _CAPACITY else -1)
                drift = rents[DRIFT, kind, f, t] = memory * rents[DRIFT, kind, f, t] + (1 - memory) * slope
                rent = max(0.0, rents[VALUE, kind, f, t] + step * relaxed.pace[relaxed.row[f]] * drift)
                rents[VALUE, kind, f, t] = rent
                rents[MEAN, kind, f, t] += weight * (rent - rents[MEAN, kind, f, t])


@inner
def _step_fees(net: Network, relaxed: Relaxation, at: Multipliers, step: float, memory: float, weight: float) -> None:
    days = len(at.opened)
    for p in range(len(net.legs)):
        for s in range(net.legs[p]):
            for choice in range(net.choices[p, s]):
                f = relaxed.family[p, s, choice]
                if f < 0:
                    continue
                layers = at.fees[p, s, choice]
                fees, drift, mean = layers[VALUE], layers[DRIFT], layers[MEAN]
                paid_on = at.paths[p, s] - choice * (days + 1)
                if 0 <= paid_on < days:
                    drift[paid_on] += 1 - memory
                for i in range(at.opening_count[f]):
                    t, since = at.openings[f, i, 0], at.openings[f, i, 1]
                    if fees[t] > (0.0 if since == _AFRESH else fees[since]):
                        drift[t] -= 1 - memory
                        if since != _AFRESH:
                            drift[since] += 1 - memory
                pace = step * net.tonnes[p, s]
                for t in range(days):
                    fees[t] = max(0.0, fees[t] + pace * drift[t])
                    mean[t] += weight * (fees[t] - mean[t])
                    drift[t] *= memory


@entry
def ascend(
    net: Network, relaxed: Relaxation, at: Multipliers, first_day: int, steps: int, step: float, memory: float
) -> float:
    """Take some steps, and solve the relaxation at the mean of the points passed.

    Returns the families' part of its optimum. The parcels' part is left in `values`.
    """
    total = 0.0
    for done in range(steps + 1):
        layer = VALUE if done < steps else MEAN
        _route_parcels(net, relaxed, at, layer)
        total = 0.0
        for f in range(len(relaxed.row)):
            if relaxed.lines.position[f] < 0:
                total += _open_days(relaxed, at, f, first_day, layer)
        for k in range(len(relaxed.lines.family_count)):
            if relaxed.lines.family_count[k]:
                total += _change_over(relaxed.lines, at, k, first_day, layer)
        if done < steps:
            _step_prices(net, relaxed, at, step, memory, 1 / (done + 1))
            _step_fees(net, relaxed, at, step, memory, 1 / (done + 1))
    return total
