"""From the order of the jobs on each line to their earliest times, which are also the cheapest."""

import datetime as dt
import math

import numpy as np

from ..base._language import list_names, tr
from ..problem._problem import Floats
from ..project._dates import LATEST
from ._clock import Clock
from ._evaluate import Schedule, evaluate_schedule, ready_after
from ._jobs import CannotSchedule
from ._links import links_on
from ._shop import SECONDS_IN_HOUR, Sequences, Shop

_NOISE = 1e-3  # seconds
_LAST_MOMENT = dt.datetime.combine(LATEST, dt.time())  # that a workbook can hold


def timed(shop: Shop, sequences: Sequences) -> Schedule:
    """Each job must be in exactly one sequence. Raises `CannotSchedule` if no times can keep that order."""
    _check(shop, sequences)
    start, end = _earliest(shop, sequences)
    return evaluate_schedule(shop, sequences, _to_the_second(start), _to_the_second(end))


def _to_the_second(times: Floats) -> Floats:
    """Rounded down, or a line that never waits would be charged for part of an idle second."""
    return np.floor(times * SECONDS_IN_HOUR + _NOISE) / SECONDS_IN_HOUR


def _check(shop: Shop, sequences: Sequences) -> None:
    if sorted(job for sequence in sequences for job in sequence) != list(range(len(shop.jobs))):
        raise ValueError("each job must be in exactly one sequence")
    for line, sequence in enumerate(sequences):
        jobs = np.array(sequence, dtype=np.int64)
        if barred := [shop.jobs.coil[job] for job in jobs[shop.option_on[jobs, line] < 0]]:
            name = shop.lines.names[line]
            raise CannotSchedule(tr("{line} may not run {coils}.", line=name, coils=list_names(barred)))


class _Line:
    """A line on its way through its sequence."""

    def __init__(self, shop: Shop, line: int, sequence: list[int]) -> None:
        self.name = shop.lines.names[line]
        self.clock = Clock(shop.lines, line)
        gaps = [link.hours for link in links_on(shop, line, sequence)]
        hours = shop.options.hours[shop.option_on[np.array(sequence, dtype=np.int64), line]].tolist()
        self.to_do = list(zip(sequence, gaps, hours, strict=True))[::-1]
        self.free = 0.0  # in working time


def _earliest(shop: Shop, sequences: Sequences) -> tuple[Floats, Floats]:
    """Each line runs until its next coil is still on another line, and goes on when that line has done it."""
    jobs, latest = shop.jobs, shop.time(_LAST_MOMENT)
    previous, release = jobs.previous.tolist(), jobs.release.tolist()
    transfer, cooling = jobs.transfer.tolist(), jobs.cooling.tolist()
    start, end = [math.nan] * len(jobs), [math.nan] * len(jobs)
    running = [_Line(shop, line, list(sequence)) for line, sequence in enumerate(sequences)]
    waiting: dict[int, _Line] = {}  # by the job that it waits for
    while running:
        line = running.pop()
        while line.to_do:
            job, gap, hours = line.to_do[-1]
            ready, earlier = release[job], previous[job]
            if earlier >= 0:
                if math.isnan(end[earlier]):
                    waiting[earlier] = line
                    break
                ready = max(ready, ready_after(end[earlier], transfer[job], cooling[job]))
            begun = max(line.free + gap, line.clock.worked(ready))
            line.free = begun + hours
            start[job] = line.clock.start_at(begun)
            end[job] = max(start[job], line.clock.end_at(line.free))
            if end[job] > latest:
                raise CannotSchedule(_no_hours(line.name, jobs.coil[job]))
            line.to_do.pop()
            if job in waiting:
                running.append(waiting.pop(job))
    if waiting:
        raise CannotSchedule(_deadlock(shop, waiting))
    return np.array(start), np.array(end)


def _no_hours(line: str, coil: str) -> str:
    return tr("{line} has no working hours left for coil {coil}. Give it more in the calendar.", line=line, coil=coil)


def _deadlock(shop: Shop, waiting: dict[int, _Line]) -> str:
    """Names a line in the circle, since the others only wait for that."""
    line_of = {job: line for line in waiting.values() for job, _, _ in line.to_do}
    line, seen = next(iter(waiting.values())), set()
    while line not in seen:
        seen.add(line)
        line = line_of[shop.jobs.previous[line.to_do[-1][0]]]
    job = line.to_do[-1][0]
    return tr(
        "In this order {line} would wait for ever: coil {coil} must first pass {other}, where it is queued behind "
        "work that needs {line} to go on.",
        line=line.name,
        coil=shop.jobs.coil[job],
        other=line_of[shop.jobs.previous[job]].name,
    )
