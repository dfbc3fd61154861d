"""Planned against scheduled tonnes for each line and day, and what each difference is due to.

A job's tonnes count on the day on which it ends.
"""

from collections import defaultdict
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

import numpy as np

from ..base._language import mark, tr
from ..plan._describe import format_tonnes
from ..problem._problem import Floats, Ints
from ._clock import Clock
from ._evaluate import Schedule, ready_times
from ._links import LinkKind
from ._shop import DAY, SLACK_HOURS, Shop

_UNSEEN = 0.05  # tonnes or hours that would be shown as none


class Cause(Enum):
    """Each has its sentence. The first six are those of coils that end late."""

    COIL_LATE = mark("{tonnes} t end later: their coils are not here and cool in time.")
    WAITING = mark("{tonnes} t end later: the line waits {hours} h for coils.")
    TRANSITIONS = mark("{tonnes} t end later: transitions take {hours} h.")
    CHANGEOVERS = mark("{tonnes} t end later: changeovers take {hours} h more than planned.")
    OTHER_WORK = mark("{tonnes} t end later: work of other days or lines takes {hours} h.")
    LINE_FULL = mark("{tonnes} t end later: whole coils do not fit in the day's hours.")
    MISSING = mark("{tonnes} t are missing from the schedule.")
    MOVED = mark("{tonnes} t run on another line.")
    EARLY = mark("{tonnes} t are made earlier.")
    CAUGHT_UP = mark("{tonnes} t are caught up from earlier days.")
    AHEAD = mark("{tonnes} t are made ahead for the next day.")
    TAKEN_OVER = mark("{tonnes} t are taken over from another line.")
    ROUNDED_DOWN = mark("{tonnes} t less, because coils run whole.")
    ROUNDED_UP = mark("{tonnes} t more, because coils run whole.")


_GAINS = (Cause.ROUNDED_UP, Cause.CAUGHT_UP, Cause.AHEAD, Cause.TAKEN_OVER)


class Reason(NamedTuple):
    cause: Cause
    tonnes: float
    hours: float = 0.0  # that the line lost to it on that day

    @property
    def change(self) -> float:
        """To the scheduled tonnes."""
        return self.tonnes if self.cause in _GAINS else -self.tonnes

    def text(self) -> str:
        return tr(self.cause.value, tonnes=format_tonnes(self.tonnes), hours=format_tonnes(self.hours))


@dataclass(frozen=True)
class LineDay:
    line: int
    day: int  # from 1; past the Schedule days only where work runs on
    planned: float  # 0 past the Schedule days
    scheduled: float
    late: float  # the tonnes planned here that end after this day, on whichever line
    reasons: tuple[Reason, ...]  # their changes add up to the difference; the late tonnes come first

    def text(self) -> str:
        return " ".join(reason.text() for reason in self.reasons if reason.tonnes >= _UNSEEN)


def agreement(schedule: Schedule) -> list[LineDay]:
    """By line and day."""
    shop, jobs = schedule.shop, schedule.shop.jobs
    days = [(line, day) for line in range(len(shop.lines.names)) for day in range(1, shop.days + 1)]
    due: dict[tuple[int, int], float] = dict.fromkeys(days, 0.0)
    scheduled: dict[tuple[int, int], float] = defaultdict(float, due)
    late: dict[tuple[int, int], float] = defaultdict(float)
    shares: dict[tuple[int, int], dict[Cause, float]] = defaultdict(lambda: defaultdict(float))
    lateness = _Lateness(schedule)
    end_days = np.ceil((np.nan_to_num(schedule.end) - SLACK_HOURS) / DAY).clip(min=1).astype(np.int64)
    planned_places = zip(jobs.planned_line.tolist(), jobs.day.tolist(), strict=True)
    places = zip(schedule.line.tolist(), end_days.tolist(), strict=True)
    for job, (tonnes, planned, place) in enumerate(zip(jobs.tonnes.tolist(), planned_places, places, strict=True)):
        due[planned] += tonnes
        if place[0] < 0:
            shares[planned][Cause.MISSING] += tonnes
            continue
        scheduled[place] += tonnes
        late[planned] += tonnes * (place[1] > planned[1])
        if place != planned:
            loss, gain = _causes(lateness, job, planned, place)
            shares[planned][loss] += tonnes
            shares[place][gain] += tonnes

    rows = []
    for line, day in sorted(scheduled):
        planned_tonnes = float(shop.planned[line, day - 1]) if day <= shop.days else 0.0
        share, rounding = shares[line, day], due.get((line, day), 0.0) - planned_tonnes
        share[Cause.ROUNDED_UP if rounding > 0 else Cause.ROUNDED_DOWN] = abs(rounding)
        lost = lateness.lost_hours(line, day) if late[line, day] else {}
        reasons = tuple(Reason(cause, share[cause], lost.get(cause, 0.0)) for cause in Cause if share[cause] > 1e-6)
        rows.append(LineDay(line, day, planned_tonnes, scheduled[line, day], late[line, day], reasons))
    return rows


def late_causes(schedule: Schedule) -> dict[int, Cause]:
    """For each job that ends after its planned day, on the line that runs it."""
    lateness, is_late = _Lateness(schedule), ~schedule.is_on_plan & (schedule.line >= 0)
    return {job: lateness.cause(job) for job in np.flatnonzero(is_late).tolist()}


def _causes(lateness: "_Lateness", job: int, planned: tuple[int, int], place: tuple[int, int]) -> tuple[Cause, Cause]:
    """For the line and day that lose the job, and for those that get it."""
    if place[0] != planned[0]:
        return Cause.MOVED, Cause.TAKEN_OVER
    if place[1] < planned[1]:
        return Cause.EARLY, Cause.AHEAD
    return lateness.cause(job), Cause.CAUGHT_UP


class _Lateness:
    """A job is late because of its coil if even a free line could not have done it in time.

    Otherwise it is due to whatever took most of the line's hours on that day, of what the plan did not foresee.
    """

    def __init__(self, schedule: Schedule) -> None:
        shop = schedule.shop
        self._schedule = schedule
        self._clocks = [Clock(shop.lines, line) for line in range(len(shop.lines.names))]
        self._ready = np.fmax(shop.jobs.release, ready_times(shop, schedule.end))
        self._lost: dict[tuple[int, int], dict[Cause, float]] = {}

    def cause(self, job: int) -> Cause:
        shop, line = self._schedule.shop, int(self._schedule.line[job])
        clock, day = self._clocks[line], int(shop.jobs.day[job])
        hours, closing = shop.options.hours[shop.option_on[job, line]], clock.worked(DAY * day) + SLACK_HOURS
        would_fit = clock.worked(DAY * (day - 2)) + hours <= closing
        if would_fit and clock.worked(self._ready[job]) + hours > closing:
            return Cause.COIL_LATE
        cause, most = max(self.lost_hours(line, day).items(), key=lambda loss: loss[1])
        return cause if most >= _UNSEEN else Cause.LINE_FULL

    def lost_hours(self, line: int, day: int) -> dict[Cause, float]:
        if (line, day) not in self._lost:
            self._lost[line, day] = self._add_up(line, day)
        return self._lost[line, day]

    def _add_up(self, line: int, day: int) -> dict[Cause, float]:
        schedule, shop, clock = self._schedule, self._schedule.shop, self._clocks[line]
        sequence = schedule.sequences[line]
        jobs: Ints = np.array(sequence, dtype=np.int64)
        opening, closing = clock.worked(DAY * (day - 1)), clock.worked(DAY * day)

        def on_the_day(start: Floats, end: Floats) -> Floats:
            hours: Floats = (end.clip(opening, closing) - start.clip(opening, closing)).clip(min=0.0)
            return hours

        begun = clock.worked_all(schedule.start[jobs])
        free = clock.worked_all(np.append(0.0, schedule.end[jobs]))
        links = [schedule.links[job] for job in sequence]
        set_up = free[:-1] + [link.hours for link in links]
        gaps = on_the_day(free[:-1], set_up)
        is_changeover = np.array([link.kind is LinkKind.CHANGEOVER for link in links], dtype=bool)
        is_other = (shop.jobs.day[jobs] != day) | (shop.jobs.planned_line[jobs] != line)
        return {
            Cause.WAITING: float(on_the_day(set_up, begun).sum()),
            Cause.TRANSITIONS: float(gaps[~is_changeover].sum()),
            Cause.CHANGEOVERS: float(gaps[is_changeover].sum()) - _planned_changeover_hours(shop, line, day),
            Cause.OTHER_WORK: float(on_the_day(begun, free[1:])[is_other].sum()),
        }


def _planned_changeover_hours(shop: Shop, line: int, day: int) -> float:
    set_ups = shop.lines.set_ups[line]
    state, hours = set_ups.first, 0.0
    for planned_day, target in shop.lines.campaigns[line]:
        if planned_day == day:
            hours += float(set_ups.hours[state, target])
        state = target
    return hours
