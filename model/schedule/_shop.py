"""A plan's first days as coils and jobs: what the schedule's evaluator and its search work on.

Shapes: J jobs (a coil at a step), P options (a job on one line that may run it), K lines, R sequence rules, O orders.
A time is in hours from the start of day 1. A line's *working time* counts only the hours that it works.
"""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..problem._problem import Flags, Floats, Ints, SetUps

DAY = 24.0  # hours
SECONDS_IN_HOUR = 3600
SLACK_HOURS = 2e-3  # a time that is written to the second may miss a rule by this much
SLACK_TONNES = 0.01

Sequences = Sequence[Sequence[int]]  # for each line, its jobs in running order


@dataclass(frozen=True, eq=False)
class Jobs:
    """By order and step, so a job comes after its `previous`."""

    coil: tuple[str, ...]
    order: Ints  # (J,)
    step: Ints  # (J,)
    tonnes: Floats  # (J,) the output
    day: Ints  # (J,) the planned day, from 1
    planned_line: Ints  # (J,) where the plan makes the middle of the coil
    previous: Ints  # (J,) the coil's job at the step before; -1 if it comes from stock or is bought
    release: Floats  # (J,) the earliest start, whatever `previous` does
    transfer: Floats  # (J,) hours from the end of `previous`
    cooling: Ints  # (J,) days in the warehouse after `previous`
    delay_cost: Floats  # (J,) of each day by which it ends after its planned day

    def __len__(self) -> int:
        return len(self.coil)

    @cached_property
    def next(self) -> Ints:
        """(J,) the coil's job at the step after; -1 if the schedule has none."""
        following = np.full(len(self), -1)
        later = np.flatnonzero(self.previous >= 0)
        following[self.previous[later]] = later
        return following

    @cached_property
    def is_held_back(self) -> Flags:
        """(J,) its release is that of its coil, and later than the eve of its planned day."""
        is_later: Flags = self.release > DAY * (self.day - 2).clip(min=0)
        return is_later

    @cached_property
    def index(self) -> dict[tuple[str, int], int]:
        """By coil and step."""
        return {key: job for job, key in enumerate(zip(self.coil, self.step.tolist(), strict=True))}


@dataclass(frozen=True, eq=False)
class Options:
    first: Ints  # (J + 1,) job j has the options from first[j] up to first[j + 1]
    job: Ints  # (P,)
    line: Ints  # (P,)
    family: Ints  # (P,) a state of the line's `SetUps`; -1 for a job that leaves the state as it is
    hours: Floats  # (P,) of working time
    extra_cost: Floats  # (P,) for the whole coil


@dataclass(frozen=True, eq=False)
class Lines:
    names: tuple[str, ...]
    hours: Floats  # (K, any) the first hours of each day are worked, up to the last day that the calendar names
    usual_hours: Floats  # (K,) of every day after those
    set_ups: tuple[SetUps, ...]
    families: tuple[tuple[str, ...], ...]  # each line's, by state
    campaigns: tuple[tuple[tuple[int, int], ...], ...]  # each line's planned changeovers, as (day, state)
    transition_cost: Floats  # (K,)
    transition_hours: Floats  # (K,)
    idle_cost: Floats  # (K,) an hour; 0 unless the line is continuous
    longest_run: Floats  # (K,) tonnes; infinite where there is no limit


@dataclass(frozen=True, eq=False)
class SequenceRules:
    property: tuple[str, ...]
    line: Ints  # (R,)
    largest_rise: Floats  # (R,) infinite where there is no limit
    largest_fall: Floats  # (R,) likewise
    cost_of_rise: Floats  # (R,)
    cost_of_fall: Floats  # (R,)
    in_percent: Flags  # (R,)
    values: Floats  # (R, O) each order's property; NaN if it is blank or no number

    def of_line(self, line: int) -> list[int]:
        rules: list[int] = np.flatnonzero(self.line == line).tolist()
        return rules


@dataclass(frozen=True, eq=False)
class Shop:
    origin: dt.datetime  # time 0
    days: int  # the Schedule days
    orders: tuple[str, ...]
    jobs: Jobs
    options: Options
    lines: Lines
    rules: SequenceRules
    planned: Floats  # (K, days) the plan's tonnes
    heads: tuple[tuple[int, ...], ...]  # the pinned jobs with which each line begins; some schedule has them all

    @cached_property
    def option_on(self) -> Ints:
        """(J, K) the job's option on the line; -1 where it is not allowed."""
        table = np.full((len(self.jobs), len(self.lines.names)), -1)
        table[self.options.job, self.options.line] = np.arange(len(self.options.job))
        return table

    def lines_for(self, job: int) -> list[int]:
        lines: list[int] = self.options.line[self.options.first[job] : self.options.first[job + 1]].tolist()
        return lines

    def moment(self, time: float) -> dt.datetime:
        return self.origin + dt.timedelta(seconds=round(time * SECONDS_IN_HOUR))

    def date(self, day: int) -> dt.date:
        """On which that day of the mill begins."""
        return self.origin.date() + dt.timedelta(days=day - 1)

    def time(self, moment: dt.datetime) -> float:
        return (moment - self.origin).total_seconds() / SECONDS_IN_HOUR
