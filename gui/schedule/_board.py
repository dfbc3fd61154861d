"""The schedule that the views show, with what several of them need of it, each worked out on first use."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...model.editing._edit_schedule import Gap
from ...model.problem._problem import Flags, Floats, Ints
from ...model.project._project import Project
from ...model.schedule._clock import Clock
from ...model.schedule._evaluate import Schedule
from ...model.schedule._links import LinkKind
from ...model.schedule._shop import DAY, SLACK_HOURS, Shop
from ...model.schedule._stored import is_out_of_date, is_proven_best
from ._sizes import Size, sizes_on

_MOST_HOURS = 10_000  # a job that lies further off is a slip, and is not drawn


@dataclass(frozen=True, eq=False)
class Board:
    """The arrays are by job. A job that the schedule lacks is in no sequence, and no view asks about it."""

    project: Project
    schedule: Schedule
    _sizes: dict[int, list[Size]] = field(default_factory=dict)
    _link_times: dict[int, tuple[float, float]] = field(default_factory=dict)

    @property
    def shop(self) -> Shop:
        return self.schedule.shop

    @property
    def lines(self) -> tuple[str, ...]:
        return self.shop.lines.names

    @cached_property
    def is_out_of_date(self) -> bool:
        return is_out_of_date(self.project, self.shop)

    @cached_property
    def is_best(self) -> bool:
        return is_proven_best(self.project, self.schedule)

    @cached_property
    def hours(self) -> int:
        """Up to the end of the last job."""
        last = float(np.nan_to_num(self.schedule.end).max(initial=1.0))
        return min(_MOST_HOURS, math.ceil(last - SLACK_HOURS))

    @property
    def days(self) -> int:
        """The Schedule days, and those into which work runs on."""
        return max(self.shop.days, math.ceil(self.hours / DAY))

    @cached_property
    def sequences(self) -> list[Ints]:
        return [np.array(sequence, dtype=np.int64) for sequence in self.schedule.sequences]

    @cached_property
    def place(self) -> Ints:
        """In the sequence of its line."""
        place = np.full(len(self.shop.jobs), -1)
        for jobs in self.sequences:
            place[jobs] = np.arange(len(jobs))
        return place

    @cached_property
    def free(self) -> Floats:
        """When the line has ended the job before."""
        free = np.zeros(len(self.shop.jobs))
        for jobs in self.sequences:
            free[jobs[1:]] = self.schedule.end[jobs[:-1]]
        return np.minimum(free, self.schedule.start)

    @cached_property
    def family(self) -> Ints:
        """Among those of its line; -1 for none."""
        return self.shop.options.family[self.shop.option_on[np.arange(len(self.shop.jobs)), self.schedule.line]]

    @cached_property
    def is_after_stop(self) -> Flags:
        """A changeover or a transition comes before the job."""
        stops = (LinkKind.CHANGEOVER, LinkKind.TRANSITION)
        return self.flags([job for job, link in self.schedule.links.items() if link.kind in stops])

    @cached_property
    def is_broken(self) -> Flags:
        return self.flags([each.job for each in self.schedule.broken if each.job >= 0])

    @cached_property
    def off_hours(self) -> list[list[tuple[float, float]]]:
        """Of each line."""
        return [list(Clock(self.shop.lines, line).off_hours(self.days)) for line in range(len(self.lines))]

    def link_times(self, job: int) -> tuple[float, float]:
        if job not in self._link_times:
            self._link_times[job] = self.schedule.link_times(job)
        return self._link_times[job]

    def sizes(self, line: int) -> list[Size]:
        if line not in self._sizes:
            self._sizes[line] = sizes_on(self.project, self.schedule, line)
        return self._sizes[line]

    def pinned(self, line: int) -> int:
        """How many first jobs of the line."""
        return min(len(self.shop.heads[line]), len(self.sequences[line]))

    def key(self, job: int) -> tuple[str, int]:
        """The coil and the step, which outlast a change of the data."""
        return self.shop.jobs.coil[job], int(self.shop.jobs.step[job])

    def job_with(self, key: tuple[str, int]) -> int | None:
        job = self.shop.jobs.index.get(key)
        return job if job is not None and self.schedule.line[job] >= 0 else None

    def order_name(self, job: int) -> str:
        return self.shop.orders[int(self.shop.jobs.order[job])]

    def lines_for(self, jobs: Sequence[int]) -> list[int]:
        """Those that may run them all."""
        lines: list[int] = np.flatnonzero((self.shop.option_on[list(jobs)] >= 0).all(axis=0)).tolist()
        return lines

    def way(self, job: int) -> list[int]:
        """All jobs of this job's coil, step by step."""
        jobs, way = self.shop.jobs, []
        while jobs.previous[job] >= 0:
            job = int(jobs.previous[job])
        while job >= 0:
            way.append(job)
            job = int(jobs.next[job])
        return [job for job in way if self.schedule.line[job] >= 0]

    def run_of_order(self, job: int) -> tuple[int, ...]:
        order = self.shop.jobs.order
        return self._run(job, lambda before, after: order[before] == order[after])

    def run_without_stop(self, job: int) -> tuple[int, ...]:
        return self._run(job, lambda _before, after: not self.is_after_stop[after])

    def gap_at(self, line: int, time: float) -> Gap:
        jobs = self.sequences[line]
        return Gap(line, int(np.searchsorted((self.schedule.start[jobs] + self.schedule.end[jobs]) / 2, time)))

    def time_of(self, gap: Gap) -> float:
        jobs = self.sequences[gap.line]
        if gap.place < len(jobs):
            return float(self.schedule.start[jobs[gap.place]])
        return float(self.schedule.end[jobs[-1]]) if len(jobs) else 0.0

    def find(self, text: str) -> list[int]:
        """The jobs of the coil or order of that name, or else of those with it in their names; the earliest first."""
        if not (wanted := text.strip().casefold()):
            return []
        jobs = np.argsort(self.schedule.start, kind="stable")[: len(self.schedule.links)].tolist()
        coils, orders = self.shop.jobs.coil, self.shop.jobs.order.tolist()
        names = {job: (coils[job].casefold(), self.shop.orders[orders[job]].casefold()) for job in jobs}
        exact = [job for job, both in names.items() if wanted in both]
        return exact or [job for job, (coil, order) in names.items() if wanted in coil or wanted in order]

    def flags(self, jobs: list[int]) -> Flags:
        flags = np.zeros(len(self.shop.jobs), dtype=bool)
        flags[jobs] = True
        return flags

    def _run(self, job: int, are_joined: Callable[[int, int], bool]) -> tuple[int, ...]:
        sequence = self.schedule.sequences[self.schedule.line[job]]
        first = last = int(self.place[job])
        while first > 0 and are_joined(sequence[first - 1], sequence[first]):
            first -= 1
        while last + 1 < len(sequence) and are_joined(sequence[last], sequence[last + 1]):
            last += 1
        return sequence[first : last + 1]
