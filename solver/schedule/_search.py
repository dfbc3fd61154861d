"""What the schedule's methods work on: the best schedule and bound so far, and when to stop."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress

from ...model.schedule._evaluate import Schedule
from ...model.schedule._jobs import CannotSchedule
from ...model.schedule._shop import Sequences
from ...model.schedule._timing import timed
from ._merit import merit
from ._types import ScheduleOptions, ScheduleProgress, ScheduleStop

Report = Callable[[ScheduleProgress, Sequences | None], None]  # the sequences come along only when they are new


class ScheduleSearch:
    """Several threads may offer to it."""

    def __init__(
        self, first: Schedule, options: ScheduleOptions, report: Report | None = None, *, began: float | None = None
    ) -> None:
        self.shop, self.options, self.best = first.shop, options, first
        self.iterations = 0
        self._first_cost, self._has_delay_cost = first.cost, bool(self.shop.jobs.delay_cost.any())
        self._bound = 0.0  # no cost is negative
        self._report = report
        self._has_ended = False
        self._lock = threading.Lock()
        self._began = time.monotonic() if began is None else began

    def offer(self, sequences: Sequences) -> None:
        """Keep the schedule if the evaluator finds it the best so far."""
        with suppress(CannotSchedule):
            schedule = timed(self.shop, sequences)
            with self._lock:
                is_better = self.merit(schedule.cost, schedule.on_plan) < self.merit(self.best.cost, self.best.on_plan)
                if is_better and not schedule.broken:
                    self.best = schedule
                    self._changed(schedule.sequences)

    def merit(self, cost: float, on_plan: float) -> float:
        """Lower is better. The best never costs more than the first schedule, or than one that is proven cheapest."""
        if self._is_proven(cost) or not self._has_delay_cost:
            return cost
        return merit(cost, on_plan, self._first_cost)

    def raise_bound(self, value: float) -> None:
        with self._lock:
            if value > self._bound:
                self._bound = value
                self._changed()

    def count_iteration(self) -> None:
        with self._lock:
            self.iterations += 1
            self._changed()

    def end(self) -> None:
        """Make all threads stop."""
        self._has_ended = True

    @property
    def lower_bound(self) -> float:
        """The highest bound, but the cost of a schedule that only rounding sets apart from it."""
        cost = self.best.cost
        return cost if self._is_proven(cost) else self._bound

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def stop(self) -> ScheduleStop | None:
        if self.lower_bound == self.best.cost:
            return "optimal"
        if self.iterations == self.options.iterations:
            return "iterations"
        if self.seconds >= self.options.time_limit:
            return "time"
        return "cancelled" if self._has_ended else None

    def progress(self) -> ScheduleProgress:
        return ScheduleProgress(
            seconds=self.seconds,
            iteration=self.iterations,
            cost=self.best.cost,
            on_plan=self.best.on_plan,
            lower_bound=self.lower_bound,
        )

    def _is_proven(self, cost: float) -> bool:
        return self._bound >= cost - 1e-6 - 1e-9 * cost

    def _changed(self, sequences: Sequences | None = None) -> None:
        if self._report:
            self._report(self.progress(), sequences)
