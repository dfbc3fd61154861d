"""What goes into the search for a schedule, and what comes out."""

from dataclasses import dataclass
from typing import Literal

from ...model.schedule._evaluate import Schedule

ScheduleStop = Literal["optimal", "time", "iterations", "cancelled"]


@dataclass(frozen=True, kw_only=True)
class ScheduleOptions:
    time_limit: float = 30.0  # wall-clock seconds
    iterations: int | None = None  # with this limit, a seed always gives the same schedule
    seed: int = 0

    def __post_init__(self) -> None:
        if not self.time_limit > 0:
            raise ValueError("time_limit must be more than 0")
        if self.iterations is not None and self.iterations < 1:
            raise ValueError("iterations must be 1 or more, or None")


@dataclass(frozen=True, kw_only=True)
class ScheduleProgress:
    seconds: float
    iteration: int
    cost: float  # of the best schedule
    on_plan: float
    lower_bound: float


@dataclass(frozen=True, kw_only=True)
class ScheduleResult:
    stop: ScheduleStop
    schedule: Schedule
    lower_bound: float  # proven for every schedule with the pinned heads; 0 where nothing is known
    seconds: float
    first_seconds: float  # until the first schedule
    iterations: int
    failure: str | None = None  # why the search ended early; the best schedule until then is kept
