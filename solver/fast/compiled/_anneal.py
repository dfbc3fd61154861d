"""Simulated annealing on which family runs on which day. The parcels follow each trial, and so price it."""

from typing import NamedTuple

import numpy as np

from coilplan.model._problem import Flags, Floats, Ints
from coilplan.solver.fast._campaigns import CLOSED, OPEN
from coilplan.solver.fast.compiled._flow import (
    LOWER,
    MULTIPLIER,
    PRICE,
    TOLL,
    USE,
    Flow,
    Network,
    cell_cost,
    improve,
    reprice,
    save_row,
    settle,
)
from coilplan.solver.fast.compiled._jit import entry, inner
from coilplan.solver.fast.compiled._moves import MOVES, pick, propose


class Campaigns(NamedTuple):
    pattern: Ints  # (2, F, T) as it is, and as proposed
    first_day: int
    row: Ints  # (F,) of the family's output
    line: Ints  # (F,)
    start_up_cost: Floats  # (F,)
    minimum: Floats  # (F,)
    toll: Floats  # (F,) for a tonne on a closed day
    running: Flags  # (F,)
    reachable: Flags  # (F, T) the minimum can be made
    forced: Flags  # (F, T) it has a pinned lot
    rivals: Ints  # (F, any) the other families of its line, as many times as fill the row
    draws: Ints  # (any,) families, each as often as it should be tried
    starts: Ints  # (F + K + 1,) where the legs of each family, then of each line, begin in `members`
    members: Ints  # (any, 2) parcel and leg
    visits: Ints  # (any,) scratch
    memory: Floats
    stats: Floats
    knobs: Floats


@inner
def _keeps_going(plan: Campaigns, days: Ints, f: int, t: int) -> bool:
    return bool(t + 1 < len(days) and days[t] == OPEN and days[t + 1] != CLOSED and plan.reachable[f, t])


@inner
def start_up_cost(plan: Campaigns, days: Ints, f: int) -> float:
    count, warm = 0, plan.running[f]
    for t in range(plan.first_day, len(days)):
        count += days[t] != CLOSED and not warm
        warm = _keeps_going(plan, days, f, t)
    return float(count * plan.start_up_cost[f])


@inner
def _impose(flow: Flow, plan: Campaigns, f: int) -> tuple[float, int, int]:
    """Put the proposed days into the limits. Returns the change in cost, and the first and last day changed."""
    days, row = plan.pattern[1, f], flow.cells[0, plan.row[f]]
    change = start_up_cost(plan, days, f) - start_up_cost(plan, plan.pattern[0, f], f)
    first, last = len(days), -1
    for t in range(plan.first_day, len(days)):
        toll = plan.toll[f] if days[t] == CLOSED else 0.0
        lower = plan.minimum[f] if _keeps_going(plan, days, f, t) else -np.inf
        if toll != row[TOLL, t] or lower != row[LOWER, t]:
            save_row(flow, plan.row[f])
            change -= cell_cost(row, t)
            row[TOLL, t], row[LOWER, t], row[MULTIPLIER, t] = toll, lower, 0.0
            change += cell_cost(row, t)
            reprice(row, t, False)
            first, last = min(first, t), t
    return change, first, last


@inner
def _gather(flow: Flow, plan: Campaigns, group: int, first: int, last: int, idle: float, count: int) -> int:
    """Add to `visits` the group's parcels that pass within these days, and a share of those that never pass."""
    never = plan.pattern.shape[2]
    for i in range(plan.starts[group], plan.starts[group + 1]):
        p, s = plan.members[i, 0], plan.members[i, 1]
        for k in range(flow.count[0, p]):
            day = flow.days[0, p, k, s]
            if (np.random.random() < idle) if day == never else (first <= day <= last):
                plan.visits[count] = p
                count += 1
                break
    return count


@inner
def _visit(net: Network, flow: Flow, visits: Ints, count: int) -> float:
    change = 0.0
    for i in range(count):
        j = i + pick(count - i)
        visits[i], visits[j] = visits[j], visits[i]
        change += improve(net, flow, visits[i])
    return change


@inner
def _try(net: Network, flow: Flow, plan: Campaigns, f: int, rival: int, allowed: float) -> float:
    """Whether the proposal costs less than is allowed, once the parcels have followed it."""
    K = plan.knobs
    change, first, last = _impose(flow, plan, f)
    count = _gather(flow, plan, f, first - int(K[0]), last + int(K[1]), 1.0, 0)
    if rival != f:
        more, rival_first, rival_last = _impose(flow, plan, rival)
        if rival_last >= 0:
            count = _gather(flow, plan, rival, rival_first - int(K[0]), rival_last + int(K[1]), 1.0, count)
        change, first, last = change + more, min(first, rival_first), max(last, rival_last)
    if last < 0:
        return 0.0
    plan.stats[0, 0] += 1
    change += _visit(net, flow, plan.visits, count)
    gain = -_visit(net, flow, plan.visits, count)
    plan.stats[0, 1] += 2 * count
    change -= gain
    if change - allowed > K[2] * gain + K[3] * plan.start_up_cost[f]:
        return change
    line = len(plan.row) + plan.line[f]
    for _ in range(int(K[4])):
        count = _gather(flow, plan, line, first - int(K[5]), last + int(K[5]), K[6], 0)
        plan.stats[0, 2] += count
        gain = -_visit(net, flow, plan.visits, count)
        change -= gain
        if change < allowed or change - allowed > K[7] * gain:
            break
    return change


@inner
def _slot(plan: Campaigns, f: int, rival: int) -> int:
    """Where the proposal is remembered: a hash of the days that it changes, and of their surroundings."""
    pattern, days, key = plan.pattern, plan.pattern.shape[2], 0
    for g in (f, rival):
        first, last = days, -1
        for t in range(days):
            if pattern[0, g, t] != pattern[1, g, t]:
                first, last = min(first, t), t
        if last >= 0:
            key = key * 1_000_003 + g * 1009 + first + 1
            for t in range(max(0, first - 3), min(days, last + 4)):
                key = key * 31 + pattern[0, g, t] * 3 + pattern[1, g, t]
    return key % (len(plan.memory) - 15)


@entry
def anneal(
    net: Network, flow: Flow, plan: Campaigns, rounds: int, trials: int, heat: float, pull: Floats, seed: int
) -> float:
    """In each round, try some changes, let all parcels move, and pull the multipliers toward the prices.

    Returns the cost as the parcels see it.
    """
    np.random.seed(seed)
    pattern, cells, days = plan.pattern, flow.cells[0], plan.pattern.shape[2]
    for f in range(len(plan.row)):
        _impose(flow, plan, f)
    for _ in range(rounds):
        for r in range(len(cells)):
            for t in range(days):
                cells[r, MULTIPLIER, t] += pull[r] * (cells[r, PRICE, t] - cells[r, TOLL, t] - cells[r, MULTIPLIER, t])
                reprice(cells[r], t, net.is_level[r])
        for p in range(len(net.legs)):
            plan.visits[p] = p
        _visit(net, flow, plan.visits, len(net.legs))
        settle(flow, False)
        for _ in range(trials):
            f = plan.draws[pick(len(plan.draws))]
            rival = plan.rivals[f, pick(plan.rivals.shape[1])]
            move = pick(MOVES)
            if plan.minimum[f] > 0.0:
                propose(pattern[1], f, rival, plan.first_day + pick(days - plan.first_day), move)
            for t in range(days):
                if plan.minimum[f] == 0.0:  # it pays once, so it is open on all days or none
                    pattern[1, f, t] = OPEN if pattern[0, f, plan.first_day] == CLOSED else CLOSED
                for g in (f, rival):
                    if t < plan.first_day or plan.forced[g, t] and pattern[1, g, t] == CLOSED:
                        pattern[1, g, t] = CLOSED if t < plan.first_day else OPEN
            w = plan.stats[0, 1] + plan.stats[0, 2]
            allowed = -heat * plan.start_up_cost[f] ** plan.knobs[8] * np.log(1.0 - np.random.random())
            slot, accepted = _slot(plan, f, rival), False
            if plan.knobs[9] * plan.memory[slot] < allowed or np.random.random() > plan.knobs[10]:
                plan.memory[slot] = _try(net, flow, plan, f, rival, allowed)
                accepted = plan.memory[slot] < allowed
            plan.stats[1 + move, 0] += 1
            plan.stats[1 + move, 1] += accepted
            plan.stats[1 + move, 2] += plan.stats[0, 1] + plan.stats[0, 2] - w
            settle(flow, not accepted)
            source = int(accepted)
            for t in range(days):
                pattern[1 - source, f, t], pattern[1 - source, rival, t] = (
                    pattern[source, f, t],
                    pattern[source, rival, t],
                )
    total = 0.0
    for f in range(len(plan.row)):
        total += start_up_cost(plan, pattern[0, f], f)
    for r in range(len(cells)):
        for t in range(days):
            total += cell_cost(cells[r], t)
    for p in range(len(net.legs)):
        for k in range(flow.count[0, p]):
            for s in range(net.legs[p]):
                if flow.days[0, p, k, s] < days:
                    total += flow.shares[0, p, k] * net.cost[p, s, flow.days[0, p, k, s]]
    return total
