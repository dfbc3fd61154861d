"""When coils move on one line, their other steps may move too, so that no line stands and waits for them.

The places are estimated from the times before the move. The result is then timed, and kept only if it is cheaper.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from ..problem._problem import Floats
from ..schedule._evaluate import Schedule, ready_after
from ..schedule._jobs import CannotSchedule
from ..schedule._links import links_on
from ..schedule._shop import DAY, SLACK_HOURS
from ._edit_schedule import Gap, Move, Rearranged, moved, rearranged, require_whole


def moved_with_steps(schedule: Schedule, jobs: Sequence[int], gap: Gap) -> Rearranged:
    """Never dearer than `moved`, and no other pinned job moves. Raises `CannotSchedule`."""
    require_whole(schedule)
    move = Move(jobs, gap)
    along = [*_later_steps(schedule, move), *_earlier_steps(schedule, move)]
    others = [job for each in along for job in each.jobs]
    is_clear = len({*others, *jobs}) == len(others) + len(jobs)  # a coil that passes a line twice may be claimed twice
    together = None
    if along and is_clear:
        with suppress(CannotSchedule):
            together = rearranged(schedule, [move, *along])
    try:
        alone = moved(schedule, jobs, gap)
    except CannotSchedule:
        if together is None:
            raise
        return together
    return together if together and together.schedule.cost < alone.schedule.cost else alone


def _later_steps(schedule: Schedule, move: Move) -> Iterator[Move]:
    """Next steps that would start before their coils are there go back, by at most a day more than they must."""
    jobs, end = schedule.shop.jobs, _free_times(schedule, move.gap.line)[move.gap.place] + _hours(schedule, move.jobs)
    following = [job for job in jobs.next[list(move.jobs)].tolist() if job >= 0]
    ready = {job: _ready(schedule, job, end) for job in following}
    too_soon = [job for job in following if schedule.start[job] < ready[job] - SLACK_HOURS]
    for line, run in _unpinned_runs(schedule, too_soon).items():
        free = _free_times(schedule, line)
        first = min(int(np.searchsorted(free, max(ready[job] for job in run))), len(free) - 1)
        places = range(first, int(np.searchsorted(free, free[first] + DAY)))
        yield (step := _cheapest(schedule, run, line, places))
        yield from _later_steps(schedule, step)


def _earlier_steps(schedule: Schedule, move: Move) -> Iterator[Move]:
    """Previous steps that would end too late come forward, as far as their own coils and the pins allow."""
    jobs, wanted = schedule.shop.jobs, _free_times(schedule, move.gap.line)[move.gap.place]
    fed = [job for job in move.jobs if jobs.previous[job] >= 0]
    too_late = [job for job in fed if _ready(schedule, job, schedule.end[jobs.previous[job]]) > wanted + SLACK_HOURS]
    for line, run in _unpinned_runs(schedule, jobs.previous[too_late].tolist()).items():
        free, hours, present = (
            _free_times(schedule, line),
            _hours(schedule, run),
            schedule.sequences[line].index(run[0]),
        )
        first = max(int(np.searchsorted(free, jobs.release[run].max())), len(schedule.shop.heads[line]))
        if first >= present:
            continue
        arrival = partial(_ready, schedule, int(jobs.next[run[0]]))
        last = max((place for place in range(first, present) if arrival(free[place] + hours) <= wanted), default=first)
        places = range(last, max(first, int(np.searchsorted(free, free[last] - DAY))) - 1, -1)
        yield (step := _cheapest(schedule, run, line, places))
        yield from _earlier_steps(schedule, step)


def _cheapest(schedule: Schedule, run: list[int], line: int, places: range) -> Move:
    """By the links beside the run and by its own delay. Of equals, the first of the places."""
    shop, sequence, free = schedule.shop, schedule.sequences[line], _free_times(schedule, line)

    def neighbours(place: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
        return sequence[max(0, place - 1) : place], sequence[place : place + 1]

    def cost(place: int) -> float:
        before, after = neighbours(place)
        linked, unlinked = (
            links_on(shop, line, jobs)[len(before) :] for jobs in ([*before, *run, *after], before + after)
        )
        days_late = (free[place] / DAY - shop.jobs.day[run]).clip(min=0.0)
        delay = float(shop.jobs.delay_cost[run] @ days_late)
        return sum(link.cost for link in linked) - sum(link.cost for link in unlinked) + delay

    orders = shop.jobs.order.tolist()
    unlike: dict[tuple[int, ...], int] = {}  # between coils of the same two orders, a further place is no better
    for place in places:
        unlike.setdefault(tuple(orders[job] for side in neighbours(place) for job in side), place)
    return Move(run, Gap(line, min(unlike.values(), key=cost)))


def _unpinned_runs(schedule: Schedule, jobs: list[int]) -> dict[int, list[int]]:
    """By line, in running order."""
    runs: dict[int, list[int]] = {}
    for job in sorted(jobs, key=schedule.start.__getitem__):
        if job not in schedule.shop.heads[line := int(schedule.line[job])]:
            runs.setdefault(line, []).append(job)
    return runs


def _free_times(schedule: Schedule, line: int) -> Floats:
    """For each place on the line, when the job before it ends."""
    return np.concatenate([[0.0], schedule.end[list(schedule.sequences[line])]])


def _hours(schedule: Schedule, jobs: Sequence[int]) -> float:
    shop = schedule.shop
    return float(shop.options.hours[shop.option_on[list(jobs), schedule.line[list(jobs)]]].sum())


def _ready(schedule: Schedule, job: int, previous_end: float) -> float:
    jobs = schedule.shop.jobs
    return ready_after(previous_end, float(jobs.transfer[job]), int(jobs.cooling[job]))
