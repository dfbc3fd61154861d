"""Simulated annealing on which family runs on which day. The parcels follow each trial, and so price it."""

from typing import NamedTuple

import numpy as np

from ....model.problem._problem import Flags, Floats, Ints
from ._codes import CLOSED, OPEN
from ._flow import improve
from ._jit import entry, inner
from ._moves import pick, propose
from ._network import Network
from ._state import (
    LOWER,
    MULTIPLIER,
    PRICE,
    TOLL,
    Whereabouts,
    cell_cost,
    reprice,
    save_row,
    settle,
)

# A trial lets the family's parcels answer from this many days before and after it, and then those of the line.
_BEFORE, _AFTER, _BESIDE = 4, 6, 1
_LINE_PASSES = 3
_IDLE_SHARE = 0.3  # of the line's parcels that are not planned at all
# A proposal that cost far too much last time is mostly passed over.
_TRUST, _PASS_OVER = 0.6, 0.9


class Campaigns(NamedTuple):
    pattern: Ints  # (2, F, T) as it is, and as proposed
    first_day: int
    row: Ints  # (F,) of the family's output
    line: Ints  # (F,)
    start_up_cost: Floats  # (F,)
    minimum: Floats  # (F,) 0 for a family that pays once
    toll: float  # for a tonne on a closed day
    running: Flags  # (F,)
    reachable: Flags  # (F, T) the minimum can be made
    forced: Flags  # (F, T) it has a pinned lot
    rivals: Ints  # (F, any) the other families of its line, repeated to fill the row
    starts: Ints  # (F + K + 1,) where the legs of each family, then of each line, begin in `members`
    members: Ints  # (any, 2) parcel and leg
    visits: Ints  # (any,) parcels to improve
    memory: Floats  # (any,) what proposals cost, by their hash


@inner
def _keeps_going(plan: Campaigns, days: Ints, f: int, t: int) -> bool:
    return bool(t + 1 < len(days) and days[t] == OPEN and days[t + 1] != CLOSED and plan.reachable[f, t])


@inner
def _start_ups(plan: Campaigns, days: Ints, f: int) -> int:
    count, warm = 0, plan.running[f]
    for t in range(plan.first_day, len(days)):
        count += days[t] != CLOSED and not warm
        warm = _keeps_going(plan, days, f, t)
    return count


@inner
def _impose(state: Whereabouts, plan: Campaigns, f: int) -> tuple[float, int, int]:
    """Put the proposed days into the limits. Returns the change in cost, and the first and last day changed."""
    days, row = plan.pattern[1, f], state.cells[0, plan.row[f]]
    change = plan.start_up_cost[f] * (_start_ups(plan, days, f) - _start_ups(plan, plan.pattern[0, f], f))
    first, last = len(days), -1
    for t in range(plan.first_day, len(days)):
        toll = plan.toll if days[t] == CLOSED else 0.0
        lower = plan.minimum[f] if plan.minimum[f] and _keeps_going(plan, days, f, t) else -np.inf
        if toll != row[TOLL, t] or lower != row[LOWER, t]:
            save_row(state, plan.row[f])
            change -= cell_cost(row, t)
            row[TOLL, t], row[LOWER, t], row[MULTIPLIER, t] = toll, lower, 0.0
            change += cell_cost(row, t)
            reprice(row, t, False)
            first, last = min(first, t), t
    return change, first, last


@inner
def _gather(state: Whereabouts, plan: Campaigns, group: int, first: int, last: int, idle: float, count: int) -> int:
    """Add to `visits` the group's parcels that pass within these days, and a share of those that never pass."""
    never = plan.pattern.shape[2]
    for i in range(plan.starts[group], plan.starts[group + 1]):
        p, s = plan.members[i, 0], plan.members[i, 1]
        for k in range(state.path_count[0, p]):
            day = state.stops[0, p, k, s] % (never + 1)
            if (np.random.random() < idle) if day == never else (first <= day <= last):
                plan.visits[count] = p
                count += 1
                break
    return count


@inner
def _visit(net: Network, state: Whereabouts, visits: Ints, count: int) -> float:
    """Improve these parcels in a random order. Returns the gain."""
    gain = 0.0
    for i in range(count):
        j = i + pick(count - i)
        visits[i], visits[j] = visits[j], visits[i]
        gain -= improve(net, state, visits[i])
    return gain


@inner
def _try(net: Network, state: Whereabouts, plan: Campaigns, f: int, rival: int, allowed: float) -> float:
    """What the proposal costs. The parcels follow it only until it is clear whether that is less than allowed."""
    change, first, last, count = 0.0, plan.pattern.shape[2], -1, 0
    for g in (f, rival):
        more, its_first, its_last = _impose(state, plan, g)
        if its_last >= 0:
            count = _gather(state, plan, g, its_first - _BEFORE, its_last + _AFTER, 1.0, count)
            change, first, last = change + more, min(first, its_first), max(last, its_last)
    for done in range(2 + _LINE_PASSES if last >= 0 else 0):
        if done >= 2:
            count = _gather(state, plan, len(plan.row) + plan.line[f], first - _BESIDE, last + _BESIDE, _IDLE_SHARE, 0)
        gain = _visit(net, state, plan.visits, count)
        change -= gain
        if (done >= 1 and change - allowed > min(done, 2) * gain) or (done >= 2 and change < allowed):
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
    return key % len(plan.memory)


@inner
def _trial(net: Network, state: Whereabouts, plan: Campaigns, f: int, day: int, heat: float) -> None:
    pattern, rival = plan.pattern, plan.rivals[f, pick(plan.rivals.shape[1])]
    if plan.minimum[f]:
        propose(pattern[1], f, rival, day)
    for t in range(pattern.shape[2]):
        if not plan.minimum[f]:  # it pays once, so it is open on all days or none
            pattern[1, f, t] = OPEN if pattern[0, f, plan.first_day] == CLOSED else CLOSED
        for g in (f, rival):
            if t < plan.first_day:
                pattern[1, g, t] = CLOSED
            elif plan.forced[g, t] and pattern[1, g, t] == CLOSED:
                pattern[1, g, t] = OPEN
    allowed = -heat * plan.start_up_cost[f] * np.log(1.0 - np.random.random())
    slot, accepted = _slot(plan, f, rival), False
    if _TRUST * plan.memory[slot] < allowed or np.random.random() > _PASS_OVER:
        plan.memory[slot] = _try(net, state, plan, f, rival, allowed)
        accepted = plan.memory[slot] < allowed
    settle(state, not accepted)
    kept = int(accepted)
    for g in (f, rival):
        for t in range(pattern.shape[2]):
            pattern[1 - kept, g, t] = pattern[kept, g, t]


@entry
def anneal(
    net: Network, state: Whereabouts, plan: Campaigns, pull: Floats, trials: Ints, heat: float, seed: int
) -> None:
    """One round: pull each row's multipliers toward its prices, let all parcels move, and make the trials.

    `trials` has a family and a day in each row. `heat` is in start-ups of that family.
    """
    np.random.seed(seed)
    cells = state.cells[0]
    for r in range(len(cells)):
        for t in range(plan.pattern.shape[2]):
            cells[r, MULTIPLIER, t] += pull[r] * (cells[r, PRICE, t] - cells[r, TOLL, t] - cells[r, MULTIPLIER, t])
            reprice(cells[r], t, net.is_level[r])
    for p in range(len(net.legs)):
        plan.visits[p] = p
    _visit(net, state, plan.visits, len(net.legs))
    settle(state, False)
    for i in range(len(trials)):
        _trial(net, state, plan, trials[i, 0], trials[i, 1], heat)
