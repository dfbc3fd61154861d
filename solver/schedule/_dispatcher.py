"""The first schedule, by a dispatcher's rule.

Each line follows the plan's campaigns. Of the coils at hand it takes the one that waits least, then the earliest
planned, then the one with the cheapest link, then the widest. Every job stays on its planned line.
"""

import heapq
import math
from collections import Counter, defaultdict, deque

import numpy as np

from ...model.problem._problem import Ints
from ...model.schedule._clock import Clock
from ...model.schedule._evaluate import Schedule, ready_after
from ...model.schedule._shop import Shop
from ...model.schedule._timing import timed
from ._pairs import pair_links

_NEVER = 1e9  # hours: the time on a line that has none left, which `timed` then refuses


def dispatched(shop: Shop) -> Schedule:
    """Raises `CannotSchedule` if a line runs out of working hours."""
    jobs = shop.jobs
    home = jobs.planned_line.copy()
    for number, head in enumerate(shop.heads):
        home[list(head)] = number
    lines = [_Line(shop, number, np.flatnonzero(home == number).tolist()) for number in range(len(shop.heads))]
    for job in np.flatnonzero(jobs.previous < 0).tolist():
        lines[home[job]].expect(job, jobs.release.item(job))
    for _ in range(len(jobs)):
        line = min(lines, key=lambda line: line.next_start)
        if line.next_start == math.inf:
            line = _free_a_job(shop, lines)
        job, end = line.run_next()
        if (after := jobs.next.item(job)) >= 0:
            ready = ready_after(end, jobs.transfer.item(after), jobs.cooling.item(after))
            lines[home[after]].expect(after, max(ready, jobs.release.item(after)))
    return timed(shop, [line.sequence for line in lines])


def _free_a_job(shop: Shop, lines: list["_Line"]) -> "_Line":
    """The lines wait for each other, so one job leaves its campaign, or the line on which a pinned head blocks it."""
    for line in lines:
        for job in line.expected():
            for other in (line, *(lines[number] for number in shop.lines_for(job))):
                if not other.head:
                    ready = line.give_up(job)
                    other.head.append(job)
                    other.expect(job, ready)
                    return other
    raise ValueError("no schedule has these pinned heads")


class _Line:
    def __init__(self, shop: Shop, number: int, jobs: list[int]) -> None:
        self.sequence: list[int] = []
        self.head = deque(shop.heads[number])  # the jobs that must come next
        self.next_start = math.inf
        self._shop, self._number, self._clock = shop, number, Clock(shop.lines, number)
        self._free, self._run, self._state = 0.0, 0.0, shop.lines.set_ups[number].first
        self._ready: dict[int, float] = {}  # in working time, like `_free`
        pinned = set(self.head)
        self._campaign = {job: self._campaign_of(job) for job in jobs if job not in pinned}
        self._left = Counter(self._campaign.values())
        self._coming: dict[int, list[tuple[float, int]]] = defaultdict(list)  # a heap for each campaign
        self._here: dict[int, dict[tuple[int, int], deque[int]]] = {}  # by planned day, then by order and step
        widths = [rule for rule in shop.rules.of_line(number) if shop.rules.property[rule].casefold() == "width"]
        self._widths = np.nan_to_num(shop.rules.values[widths[0]]) if widths else np.zeros(len(shop.orders))

    def expect(self, job: int, ready: float) -> None:
        self._ready[job] = self._clock.worked(ready)
        if job in self._campaign:
            heapq.heappush(self._coming[self._campaign[job]], (self._ready[job], job))
        self._look_ahead()

    def expected(self) -> list[int]:
        return [
            job for campaign in sorted(self._coming) for _, job in self._coming[campaign][: None if self.head else 1]
        ]

    def give_up(self, job: int) -> float:
        """Returns the time at which it is ready."""
        coming = self._coming[self._campaign[job]]
        coming.remove((self._ready[job], job))
        heapq.heapify(coming)
        self._tick_off(job)
        self._look_ahead()
        return min(_NEVER, self._clock.start_at(self._ready[job]))

    def run_next(self) -> tuple[int, float]:
        """Returns the job and its end."""
        job = self.head.popleft() if self.head else self._choose()
        option = self._shop.option_on[job, self._number]
        self._free = max(self._free + self._prepare(job), self._ready[job]) + self._shop.options.hours.item(option)
        self.sequence.append(job)
        self._look_ahead()
        return job, min(_NEVER, self._clock.end_at(self._free))

    def _campaign_of(self, job: int) -> int:
        """The last of its family that begins by the job's day, or else the first."""
        shop, line = self._shop, self._number
        campaigns = [(0, shop.lines.set_ups[line].first), *shop.lines.campaigns[line]]
        family = shop.options.family[shop.option_on[job, line]]
        fitting = [place for place, (_, state) in enumerate(campaigns) if family in (state, -1)]
        begun = [place for place in fitting if campaigns[place][0] <= shop.jobs.day[job]]
        return begun[-1] if begun else min(fitting, default=len(campaigns) - 1)

    def _look_ahead(self) -> None:
        if self.head:
            ready = self._ready.get(self.head[0])
        elif self._here:
            ready = self._free
        else:
            coming = self._coming[min(self._left, default=0)]
            ready = coming[0][0] if coming else None
        self.next_start = math.inf if ready is None else min(_NEVER, self._clock.start_at(max(ready, self._free)))

    def _choose(self) -> int:
        jobs, coming = self._shop.jobs, self._coming[min(self._left)]
        now = self._free if self._here else max(self._free, coming[0][0])
        while coming and coming[0][0] <= now:
            job = heapq.heappop(coming)[1]
            self._here.setdefault(jobs.day.item(job), {}).setdefault(self._kind(job), deque()).append(job)
        day = min(self._here)
        kinds = self._here[day]
        kind = self._kind(self.sequence[-1]) if self.sequence else None
        if kind not in kinds:
            firsts = np.array([queue[0] for queue in kinds.values()])
            costs = pair_links(self._shop, self._number, self._last(), np.array(self._state), firsts).cost
            kind = self._kind(firsts[np.lexsort((-self._widths[jobs.order[firsts]], costs))[0]])
        job = kinds[kind].popleft()
        if not kinds[kind]:
            del kinds[kind]
        if not kinds:
            del self._here[day]
        self._tick_off(job)
        return job

    def _prepare(self, job: int) -> float:
        """The hours of the changeover or transition before the job."""
        shop, line = self._shop, self._number
        family, tonnes = shop.options.family.item(shop.option_on[job, line]), shop.jobs.tonnes.item(job)
        is_new = not self.sequence or self._kind(job) != self._kind(self.sequence[-1])
        self._run += tonnes
        if is_new and (link := pair_links(shop, line, self._last(), np.array(self._state), np.array(job))).is_break:
            self._run, self._state = tonnes, self._state if family < 0 else family
            return float(link.hours)
        if self.sequence and self._run > shop.lines.longest_run[line]:
            self._run = tonnes
            return shop.lines.transition_hours.item(line)
        return 0.0

    def _tick_off(self, job: int) -> None:
        campaign = self._campaign.pop(job)
        self._left[campaign] -= 1
        if not self._left[campaign]:
            del self._left[campaign]

    def _last(self) -> Ints:
        return np.array(self.sequence[-1] if self.sequence else -1)

    def _kind(self, job: int) -> tuple[int, int]:
        return self._shop.jobs.order.item(job), self._shop.jobs.step.item(job)
