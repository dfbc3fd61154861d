"""Which part of the shop a run of annealing heats, how much, and for how long.

A line can hardly change its order while the lines around it fit the old one. So a run may first anneal a line as if it
were loose from them, and then have them follow.
"""

from typing import NamedTuple

import numpy as np

from ...model.problem._problem import Floats, Ints
from ...model.schedule._evaluate import Schedule
from ...model.schedule._shop import DAY
from ._merit import ON_PLAN_AIM

_WHOLE_RUNS = 2  # the first runs take the whole shop,
_MOST_JOBS_IN_WHOLE = 6000  # unless it is too large to cool in a few seconds
_LEAST_JOBS, _MOST_JOBS = 20, 600  # in the stretch of any other run
_FIRST_EFFORT, _MOST_EFFORT = 300, 2000  # work for each job at each heat
_COOLING = np.append(np.geomspace(1, 1 / 10, 17), np.geomspace(1 / 25, 1 / 1000, 3))
_NEAR_THE_AIM = ON_PLAN_AIM + 0.015

# First heats, as shares of the usual cost of an order's day on a line. More melts the campaigns, which then set badly.
_WHOLE_HEAT, _STRETCH_HEATS, _FOLLOWING_HEATS, _SETTLING_HEAT = 0.7, (0.1, 0.8), (0.4, 2.0), 0.2
_SURCHARGES = (0.1, 1.0)

_NO_JOBS = np.zeros(0, np.int64)


class Stage(NamedTuple):
    focus: Ints  # the jobs near which moves are tried
    heats: Floats
    work: int  # at each heat


class Run(NamedTuple):
    stages: list[Stage]
    surcharge: float  # the days of delay that a job pays for being late at all
    loose: Ints = _NO_JOBS  # the jobs that do not wait for their previous ones in the first stage


def draw_run(start: Schedule, number: int, random: np.random.Generator) -> Run:
    """Some job must be free to move."""
    parts, jobs = _Parts(start, number), start.shop.jobs
    surcharge = _between(random, *_SURCHARGES) if number % 2 and start.on_plan < _NEAR_THE_AIM else 0.0
    if number < _WHOLE_RUNS and len(parts.free) <= _MOST_JOBS_IN_WHOLE:
        return Run([parts.stage(parts.free, _WHOLE_HEAT)], surcharge)
    stretch, heat = parts.stretch(random), _between(random, *_STRETCH_HEATS)
    before, after = (linked[linked >= 0] for linked in (jobs.previous[stretch], jobs.next[stretch]))
    kind = random.choice(["alone", "together", "loose"], p=[0.25, 0.25, 0.5])
    if kind == "loose" and random.random() < 0.5:
        after = _NO_JOBS
    around = parts.around(np.append(before, after))
    if kind == "alone" or not around:
        return Run([parts.stage(stretch, heat)], surcharge)
    together = np.concatenate([stretch, *around])
    if kind == "together":
        return Run([parts.stage(together, heat)], surcharge)
    following = [parts.stage(each, _between(random, *_FOLLOWING_HEATS)) for each in around]
    stages = [parts.stage(stretch, heat), *following, parts.stage(together, _SETTLING_HEAT, share=0.5)]
    return Run(stages, surcharge, loose=np.append(stretch, after))


def _between(random: np.random.Generator, low: float, high: float) -> float:
    return float(low * (high / low) ** random.random())


class _Parts:
    """Of a schedule, without its pinned jobs."""

    def __init__(self, schedule: Schedule, number: int) -> None:
        self._schedule, self._costs = schedule, _job_costs(schedule)
        pinned = [job for head in schedule.shop.heads for job in head]
        by_start = np.argsort(schedule.start, kind="stable")
        self.free: Ints = by_start[~np.isin(by_start, pinned)]
        self._lines = schedule.line[self.free]
        sweeps = number * _MOST_JOBS / max(_MOST_JOBS, len(self.free))  # quick gains first, all over the shop
        self._effort = min(_MOST_EFFORT, _FIRST_EFFORT * (1 + sweeps / 2) ** 0.5)

    def stretch(self, random: np.random.Generator) -> Ints:
        """All or half of the work of a line, more often a costly one, and of the lines that can take its jobs."""
        costs, options = self._costs[self.free], self._schedule.shop.options
        weights = np.sqrt(np.bincount(self._lines, costs + 1e-3 * costs.mean() + 1e-9))
        line = random.choice(len(weights), p=weights / weights.sum())
        jobs = self.free[np.isin(self._lines, options.line[self._schedule.line[options.job] == line])]
        size = min(len(jobs), _MOST_JOBS, max(_LEAST_JOBS, len(jobs) // int(random.integers(1, 3))))
        first = np.clip(random.integers(len(jobs)) - size // 2, 0, len(jobs) - size)
        return jobs[first : first + size]

    def around(self, jobs: Ints) -> list[Ints]:
        """For each line that runs some of these jobs, its work from the first of them to the last."""
        is_given = np.isin(self.free, jobs)
        spans = []
        for line in np.unique(self._lines[is_given]):
            on_line = self._lines == line
            places = np.flatnonzero(is_given[on_line])
            spans.append(self.free[on_line][places[0] : places[-1] + 1])
        return spans

    def stage(self, focus: Ints, heat: float, share: float = 1.0) -> Stage:
        jobs = self._schedule.shop.jobs
        lots = np.unique(np.column_stack([jobs.order[focus], jobs.step[focus], jobs.day[focus]]), axis=0)
        usual_cost = self._costs[focus].sum() / len(lots)
        return Stage(focus, heat * usual_cost * _COOLING, int(share * self._effort * len(focus)))


def _job_costs(schedule: Schedule) -> Floats:
    shop, jobs = schedule.shop, np.arange(len(schedule.shop.jobs))
    costs: Floats = np.array([schedule.links[job].cost for job in jobs.tolist()], dtype=float)
    costs += shop.options.extra_cost[shop.option_on[jobs, schedule.line]]
    costs += schedule.waits * shop.lines.idle_cost[schedule.line]
    costs += shop.jobs.delay_cost * (schedule.end / DAY - shop.jobs.day).clip(min=0)
    return costs
