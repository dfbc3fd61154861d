"""Simulated annealing on which family runs on which day. The parcels follow each trial, and so price it."""

from typing import NamedTuple

import numpy as np

from ....model.problem._problem import Flags, Floats, Ints
from ...jit._jit import entry, inner
from ._codes import CLOSED, OPEN
from ._hunches import Hunches, learn, list_changes, odds_of_a_trial, slot_of, unlearn
from ._lines import Lines
from ._moves import pick, propose
from ._network import Network
from ._rounds import visit
from ._sequences import Sequences, copy_line, lay_out, propose_sequence
from ._state import (
    LOWER,
    MULTIPLIER,
    TOLL,
    USE,
    Whereabouts,
    added_strain,
    cell_cost,
    reprice,
    save_row,
    settle,
)

# A trial lets the family's parcels answer from this many days before and after it, and then those of the line.
_BEFORE, _AFTER, _BESIDE = 4, 6, 1
_LINE_PASSES = 3
_IDLE_SHARE = 0.3  # of the line's parcels that are not planned at all
# In start-ups: a trial that is this far off after one pass, a day that must be relieved, and a change that is none.
_HOPELESS, _SORE, _SLIGHT = 6.0, 3.0, 0.02
# A changed list shifts many campaigns. It may look hopeless at first and still pay, and hunches say less about it.
_LIST_ODDS = 0.12


class Campaigns(NamedTuple):
    pattern: Ints  # (2, F, T) as it is, and as proposed
    first_day: int
    row: Ints  # (F,) of the family's output
    line: Ints  # (F,)
    start_up_cost: Floats  # (F,) with one family at a time, that of a usual changeover
    minimum: Floats  # (F,) 0 for a family that pays once, and with one family at a time
    toll: Floats  # (F,) for a tonne on a closed day
    running: Flags  # (F,)
    reachable: Flags  # (F, T) the minimum can be made
    forced: Flags  # (F, T) it has a pinned lot
    rivals: Ints  # (F, any) the other families of its line, repeated to fill the row
    starts: Ints  # (F + K + 1,) where the legs of each family, then of each line, begin in `members`
    members: Ints  # (any, 2) parcel and leg
    visits: Ints  # (any,) parcels to improve
    hunches: Hunches
    lines: Lines
    sequences: Sequences  # the pattern of a line with one family at a time follows from its list
    changed: Ints  # (any,) the families of a trial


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
    change, first, last = 0.0, len(days), -1
    for t in range(plan.first_day, len(days)):
        toll = plan.toll[f] if days[t] == CLOSED else 0.0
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
def _impose_hours(state: Whereabouts, plan: Campaigns, k: int) -> tuple[float, int, int]:
    """The same for the hours of a line's changeovers."""
    taken, row = plan.sequences.taken, state.cells[0, plan.lines.row[k]]
    change, first, last = 0.0, taken.shape[2], -1
    for t in range(taken.shape[2]):
        if taken[1, k, t] != taken[0, k, t]:
            save_row(state, plan.lines.row[k])
            change -= cell_cost(row, t)
            row[USE, t] += taken[1, k, t] - taken[0, k, t]
            change += cell_cost(row, t)
            reprice(row, t, False)
            first, last = min(first, t), t
    return change, first, last


@inner
def _try(
    net: Network, state: Whereabouts, plan: Campaigns, families: Ints, own: float, allowed: float, doubt: float
) -> float:
    """What the proposal costs. The parcels follow it only until it is clear whether that is less than allowed.

    Tonnes past a limit cost more to undo than they are charged, so they count another `doubt` times.
    """
    line, count = plan.line[families[0]], 0
    change, first, last = _impose_hours(state, plan, line)
    change += own
    hopeless = np.inf if plan.lines.family_count[line] else _HOPELESS * plan.start_up_cost[families[0]]
    for f in families:
        more, its_first, its_last = _impose(state, plan, f)
        if its_last >= 0:
            count = _gather(state, plan, f, its_first - _BEFORE, its_last + _AFTER, 1.0, count)
            change, first, last = change + more, min(first, its_first), max(last, its_last)
    for done in range(2 + _LINE_PASSES if last >= 0 else 0):
        if done >= 2:
            count = _gather(state, plan, len(plan.row) + line, first - _BESIDE, last + _BESIDE, _IDLE_SHARE, 0)
        gain = visit(net, state, plan.visits, count, first, last)
        change -= gain
        if change - allowed > (min(done, 2) * gain if done else hopeless):
            return change
        if done >= 2 and change + doubt * max(0.0, added_strain(state)) < allowed:
            break
    return change + doubt * max(0.0, added_strain(state))


@inner
def _is_a_relief(state: Whereabouts, plan: Campaigns, families: Ints) -> bool:
    """Whether the proposal lifts a minimum or opens a day that, as it is, costs several start-ups."""
    for f in families:
        days, row = plan.pattern[1, f], state.cells[0, plan.row[f]]
        for t in range(plan.first_day, len(days)):
            burden = row[TOLL, t] * row[USE, t] if days[t] != CLOSED else 0.0
            if not _keeps_going(plan, days, f, t):
                burden -= row[MULTIPLIER, t] * plan.minimum[f]
            if burden > _SORE * plan.start_up_cost[f]:
                return True
    return False


@inner
def _propose_days(plan: Campaigns, f: int, day: int) -> tuple[int, float]:
    """For a family that keeps warm beside others. Returns how many are in `changed`, and the cost in start-ups."""
    pattern, rival = plan.pattern, plan.rivals[f, pick(plan.rivals.shape[1])]
    if plan.minimum[f]:
        propose(pattern[1], f, rival, day)
    else:  # it pays once, so it is open on all days or none
        for t in range(pattern.shape[2]):
            pattern[1, f, t] = OPEN if pattern[0, f, plan.first_day] == CLOSED else CLOSED
    plan.changed[0], plan.changed[1], count, cost = f, rival, 1 + (rival != f), 0.0
    for g in plan.changed[:count]:
        for t in range(pattern.shape[2]):
            if t < plan.first_day:
                pattern[1, g, t] = CLOSED
            elif plan.forced[g, t] and pattern[1, g, t] == CLOSED:
                pattern[1, g, t] = OPEN
        cost += plan.start_up_cost[g] * (_start_ups(plan, pattern[1, g], g) - _start_ups(plan, pattern[0, g], g))
    return count, cost


@inner
def _propose_changeovers(plan: Campaigns, f: int, day: int) -> tuple[int, float]:
    """The same for a line with one family at a time. A list that breaks a rule or a pin costs infinitely much."""
    lines, sequences, pattern, k = plan.lines, plan.sequences, plan.pattern, plan.line[f]
    listed, size = sequences.campaigns[1, k], sequences.size[1, k]
    sequences.size[1, k] = propose_sequence(listed, size, lines.position[f], day - plan.first_day)
    is_valid = lay_out(lines, sequences, pattern, 1, k, plan.first_day)
    for t in range(plan.first_day, pattern.shape[2]):
        is_valid &= not lines.is_fixed[k, t] or sequences.walk[1, k, t] == sequences.walk[0, k, t]
        is_valid &= sequences.taken[1, k, t] <= lines.capacity[k, t]
    for position in range(lines.family_count[k]):
        g = plan.changed[position] = lines.families[k, position]
        for t in range(plan.first_day, pattern.shape[2]):
            is_valid &= not plan.forced[g, t] or pattern[1, g, t] != CLOSED or pattern[0, g, t] == CLOSED
    return lines.family_count[k], sequences.cost[1, k] - sequences.cost[0, k] if is_valid else np.inf


@inner
def _trial(net: Network, state: Whereabouts, plan: Campaigns, f: int, day: int, heat: float, doubt: float) -> None:
    has_list = plan.lines.position[f] >= 0
    count, own = _propose_changeovers(plan, f, day) if has_list else _propose_days(plan, f, day)
    families, accepted = plan.changed[:count], False
    if own < np.inf:
        hunches, start_up, allowed = plan.hunches, plan.start_up_cost[f], -heat * np.log(1.0 - np.random.random())
        slot, changes = slot_of(hunches, plan.pattern, families, own), list_changes(hunches, plan.pattern, families)
        odds = max(odds_of_a_trial(hunches, slot, changes, own / start_up, allowed), _LIST_ODDS * has_list)
        if np.random.random() < odds or _is_a_relief(state, plan, families):
            cost = _try(net, state, plan, families, own, allowed * start_up, doubt) / start_up
            learn(hunches, slot, changes, own / start_up, cost)
            accepted = cost < allowed
            if accepted and (own or abs(cost) > _SLIGHT):
                unlearn(hunches, families, changes)
    settle(state, not accepted)
    kept = int(accepted)
    for g in families:
        for t in range(plan.pattern.shape[2]):
            plan.pattern[1 - kept, g, t] = plan.pattern[kept, g, t]
    if has_list:
        copy_line(plan.sequences, plan.line[f], kept)


@entry
def make_trials(net: Network, state: Whereabouts, plan: Campaigns, trials: Ints, heat: float, doubt: float) -> None:
    """`trials` has a family and a day in each row. `heat` is in start-ups of that family."""
    for i in range(len(trials)):
        _trial(net, state, plan, trials[i, 0], trials[i, 1], heat, doubt)


@entry
def campaign_cost(plan: Campaigns) -> float:
    """Of the start-ups and changeovers."""
    cost = 0.0
    for k in range(len(plan.lines.family_count)):
        cost += plan.sequences.cost[0, k]
    for f in range(len(plan.row)):
        if plan.lines.position[f] < 0:
            cost += plan.start_up_cost[f] * _start_ups(plan, plan.pattern[0, f], f)
    return cost
