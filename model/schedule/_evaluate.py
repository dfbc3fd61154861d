"""The one evaluator of schedules. Every cost and broken rule that a planner sees comes from here."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..problem._problem import Flags, Floats, Ints
from ._broken import Broken, Fault
from ._clock import Clock
from ._links import Link, LinkKind, links_on
from ._shop import DAY, SLACK_HOURS, Sequences, Shop


class Costs(NamedTuple):
    changeovers: float
    transitions: float
    jumps: float
    idle: float
    other_lines: float
    delay: float


@dataclass(frozen=True, eq=False)
class Schedule:
    shop: Shop
    sequences: tuple[tuple[int, ...], ...]  # for each line, its jobs in running order
    line: Ints  # (J,) -1 for a job that is missing
    start: Floats  # (J,) NaN for a job that is missing
    end: Floats  # (J,) likewise
    links: dict[int, Link]  # by the job that each leads to
    waits: Floats  # (J,) the working hours for which the line stands before the job
    costs: Costs
    broken: tuple[Broken, ...]

    @property
    def cost(self) -> float:
        return sum(self.costs)

    @cached_property
    def is_on_plan(self) -> Flags:
        """(J,) the job ends by the end of its planned day."""
        return self.end <= DAY * self.shop.jobs.day + SLACK_HOURS

    @property
    def on_plan(self) -> float:
        """The share of the tonnes; 1 if there are no jobs."""
        tonnes = self.shop.jobs.tonnes
        return float(tonnes[self.is_on_plan].sum() / tonnes.sum()) if len(tonnes) else 1.0

    def count(self, kind: LinkKind) -> int:
        return sum(link.kind is kind for link in self.links.values())

    def link_times(self, job: int) -> tuple[float, float]:
        """From when to when the changeover or transition before a job runs: as soon as the line is free."""
        link, clock = self.links[job], Clock(self.shop.lines, int(self.line[job]))
        free = clock.worked(self.end[link.before]) if link.before >= 0 else 0.0
        start = min(clock.start_at(free), float(self.start[job]))
        return start, min(max(start, clock.end_at(free + link.hours)), float(self.start[job]))


def ready_after(end: float, transfer: float, cooling: int) -> float:
    """When a coil whose job ended then can start its next."""
    day = math.ceil((end - SLACK_HOURS) / DAY)
    return max(end + transfer, (day - 1 + cooling) * DAY)


def evaluate_schedule(shop: Shop, sequences: Sequences, start: Floats, end: Floats) -> Schedule:
    """Each job may be in one sequence at most, of a line that may run it. The times are those of all jobs."""
    jobs = shop.jobs
    line_of, waits = np.full(len(jobs), -1), np.zeros(len(jobs))
    links: dict[int, Link] = {}
    misfit = np.zeros(len(jobs))  # hours by which a job's time differs from what it needs
    idle = other_lines = 0.0
    for line, sequence in enumerate(sequences):
        clock, on_line = Clock(shop.lines, line), np.array(sequence, dtype=np.int64)
        line_links = links_on(shop, line, sequence)
        options = shop.option_on[on_line, line]
        hours, gaps = shop.options.hours[options], np.array([link.hours for link in line_links])
        begun = clock.worked_all(start[on_line])
        free = clock.worked_all(np.append(0.0, end[on_line]))
        line_of[on_line] = line
        links.update(zip(on_line.tolist(), line_links, strict=True))
        waits[on_line] = begun - free[:-1] - gaps
        misfit[on_line] = abs(free[1:] - begun - hours)
        other_lines += float(shop.options.extra_cost[options].sum())
        until = max(free[-1], clock.worked(DAY * (shop.days - 1)))
        idle += float(shop.lines.idle_cost[line] * max(0.0, until - hours.sum() - gaps.sum()))

    start, end = np.where(line_of < 0, np.nan, start), np.where(line_of < 0, np.nan, end)
    spent = dict.fromkeys(LinkKind, 0.0)
    for link in links.values():
        spent[link.kind] += link.cost
    delay = float(jobs.delay_cost @ np.fmax(0.0, end / DAY - jobs.day))
    costs = Costs(
        spent[LinkKind.CHANGEOVER], spent[LinkKind.TRANSITION], spent[LinkKind.JUMP], idle, other_lines, delay
    )
    excesses = {
        Fault.MISSING: (line_of < 0).astype(float),
        Fault.DURATION: misfit,
        Fault.LINE_NOT_FREE: -waits,
        Fault.TOO_EARLY: jobs.release - start,
        Fault.NOT_READY: ready_times(shop, end) - start,
    }
    in_order = tuple(tuple(map(int, sequence)) for sequence in sequences)
    broken = tuple(_broken(shop, excesses))
    return Schedule(shop, in_order, line_of, start, end, links, waits.clip(min=0.0), costs, broken)


def ready_times(shop: Shop, end: Floats) -> Floats:
    """(J,) when each job's coil is ready from its previous job; NaN if it has none, or that is missing."""
    jobs = shop.jobs
    ended = np.where(jobs.previous < 0, np.nan, end[jobs.previous])
    coils = zip(ended.tolist(), jobs.transfer.tolist(), jobs.cooling.tolist(), strict=True)
    return np.array([math.nan if math.isnan(coil[0]) else ready_after(*coil) for coil in coils])


def _broken(shop: Shop, excesses: dict[Fault, Floats]) -> Iterator[Broken]:
    for fault, excess in excesses.items():
        for job in np.flatnonzero(excess > SLACK_HOURS).tolist():
            yield Broken(fault, shop.jobs.coil[job], int(shop.jobs.step[job]), float(excess[job]), job)
