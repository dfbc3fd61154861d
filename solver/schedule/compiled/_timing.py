"""The earliest times and their cost, as `model/schedule/_timing.py` gives them, but only where a move changes them."""

import math

from ....model.problem._problem import Floats
from ...jit._jit import inner, tiny
from ._dice import WORK
from ._links import link
from ._tables import NEW_DAY, TRANSITION, Record, State, Tables

DAY = 24.0
SLACK_HOURS = 2e-3
NO_SLOT = 2**30
_NOISE = 1e-7  # hours; so little work does not wait for the next day
_SAME = 1e-9  # hours or tonnes


@tiny
def worked(calendar: Floats, number: int, line: Record, time: float) -> float:
    """The line's working time at this time."""
    day, last = int(time * (1 / DAY)), calendar.shape[1] - 1
    hour = time - day * DAY
    if day < last:
        return float(min(calendar[number, day] + hour, calendar[number, day + 1]))
    return float(calendar[number, last] + (day - last) * line.usual_hours + min(hour, line.usual_hours))


@tiny
def _end_at(calendar: Floats, number: int, line: Record, free: float, day: int) -> tuple[float, int]:
    """When this working time is reached, and the calendar's day, which is no sooner than `day`."""
    last = calendar.shape[1] - 1
    while day < last and calendar[number, day + 1] < free - _NOISE:
        day += 1
    hours = free - calendar[number, day]
    if day < last:
        return day * DAY + hours, day
    if line.usual_hours == 0:
        return math.inf, day
    further = int((hours - _NOISE) / line.usual_hours)
    return (day + further) * DAY + hours - further * line.usual_hours, day


@tiny
def mark_stale(track: Record, slot: int, end: int) -> None:
    track.stale = min(track.stale, slot)
    track.stale_end = max(track.stale_end, end)


@tiny
def _hand_on(tables: Tables, state: State, job: int, leaves: float) -> None:
    """The job's coil now comes at this time. That matters only if the job waited for it, or must now."""
    slot = state.slot_of[job]
    option, times = tables.options[state.slots[0, slot]], state.times[0, job]
    ready = worked(tables.calendar, option.line, tables.lines[option.line], leaves)
    if times.has_waited or ready > times.free - option.hours:
        mark_stale(state.tracks[0, option.line], slot, slot + 1)


@tiny
def _save(state: State, job: int) -> None:
    if not state.times[0, job].is_saved:
        totals = state.totals[0]
        state.times[1, job] = state.times[0, job]
        state.times[0, job].is_saved = 1
        state.saved_jobs[totals.saved_jobs] = job
        totals.saved_jobs += 1


@tiny
def _retime_line(tables: Tables, state: State, number: int, ceiling: float) -> bool:
    """From the first stale slot, until a job after the last one ends as it did before."""
    line, track, totals = tables.lines[number], state.tracks[0, number], state.totals[0]
    first, stale_end = track.stale, track.stale_end
    track.stale, track.stale_end = NO_SLOT, 0
    free, run, family, order, day = 0.0, 0.0, line.first_state, -1, 0
    planned_day = 0.0
    if first > line.first_slot:
        option = tables.options[state.slots[0, first - 1]]
        times = state.times[0, option.job]
        free, run, family, order = times.free, times.run, times.state, option.order
        planned_day = option.day
    link_costs, time_costs = totals.link_cost, totals.time_cost
    for slot in range(first, track.end):
        option = tables.options[state.slots[0, slot]]
        times = state.times[0, option.job]
        _save(state, option.job)
        state.dice[WORK] += 1
        link_cost, gap, seam = link(tables, line, family, order, option, run + option.tonnes)
        run = option.tonnes if seam >= TRANSITION else run + option.tonnes
        family, order = family if option.family < 0 else option.family, option.order
        seam, planned_day = seam if option.day == planned_day else max(seam, NEW_DAY), option.day
        ready = option.release
        if option.previous >= 0:
            ready = max(ready, worked(tables.calendar, number, line, state.times[0, option.previous].leaves))
        wait = max(0.0, ready - (free + gap))
        free = max(free + gap, ready) + option.hours
        time_cost = wait * line.idle_cost
        if free > option.due or option.next >= 0:
            end, day = _end_at(tables.calendar, number, line, free, day)
            if end == math.inf:
                return False
            time_cost += option.delay_cost * max(0.0, end * (1 / DAY) - option.day)
            time_cost += option.late_cost * (free > option.due + SLACK_HOURS)
            if option.next >= 0:
                leaves = end + option.transfer
                if option.cooling:
                    leaves = max(leaves, (math.ceil((end - SLACK_HOURS) / DAY) - 1 + option.cooling) * DAY)
                if abs(leaves - times.leaves) > _SAME:
                    times.leaves = leaves
                    _hand_on(tables, state, option.next, leaves)
        link_costs += link_cost + option.extra_cost - times.link_cost
        time_costs += time_cost - times.time_cost
        if time_costs > ceiling:
            return False
        is_same = abs(free - times.free) + abs(run - times.run) < _SAME and family == times.state
        times.free, times.run, times.state, times.seam, times.has_waited = free, run, family, seam, wait > 0
        times.link_cost, times.time_cost = link_cost + option.extra_cost, time_cost
        if is_same and slot >= stale_end - 1:
            free = state.times[0, tables.options[state.slots[0, track.end - 1]].job].free
            break
    last_idle = line.idle_cost * max(0.0, line.idle_until - free)
    totals.link_cost, totals.time_cost = link_costs, time_costs + last_idle - track.last_idle
    track.last_idle = last_idle
    return True


@inner
def retime(tables: Tables, state: State, ceiling: float, most_work: int) -> bool:
    """False if a line runs out of hours, or the cost of delay and idling passes `ceiling`.

    Where coils come back to a line, it is timed again until nothing changes. Lines that wait for each other would
    push each other's times on for ever, so more than `most_work` jobs also gives False.
    """
    work_limit = state.dice[WORK] + most_work
    place = 0
    while place < len(tables.lines):
        number = tables.upstream_first[place]
        place += 1
        if state.tracks[0, number].stale != NO_SLOT:
            if state.dice[WORK] > work_limit or not _retime_line(tables, state, number, ceiling):
                return False
            place = 0
    return True
