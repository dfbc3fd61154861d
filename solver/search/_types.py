"""What goes into a solve and what comes out, the same for every method."""

from dataclasses import dataclass
from typing import Literal, get_args

from ...model.plan._evaluate import Evaluation
from ..engines._choose import EngineName

Method = Literal["fast", "paper", "direct"]
Stop = Literal["gap", "time", "iterations", "cancelled"]

OPERATING_GAP_TARGET = 0.005


@dataclass(frozen=True, kw_only=True)
class Options:
    method: Method = "fast"
    engine: EngineName = "cbc"
    time_limit: float = 60.0  # wall-clock seconds
    gap_percent: float | None = None  # the paper's gap at which to stop; None: at the operating gap's target
    iterations: int | None = None
    seed: int = 0
    steady: bool = False  # the next days of the plan to start from change only where that is clearly worth it

    def __post_init__(self) -> None:
        for value, known in ((self.method, get_args(Method)), (self.engine, get_args(EngineName))):
            if value not in known:
                raise ValueError(f"{value!r} is not one of {', '.join(known)}")
        if not self.time_limit > 0:
            raise ValueError("time_limit must be more than 0")
        if self.gap_percent is not None and not self.gap_percent >= 0:
            raise ValueError("gap_percent must be 0 or more, or None")
        if self.iterations is not None and self.iterations < 1:
            raise ValueError("iterations must be 1 or more, or None")


@dataclass(frozen=True, kw_only=True)
class Progress:
    seconds: float
    iteration: int
    cost: float | None  # of the best plan; None before the first
    breach: float | None
    lower_bound: float
    gap: float | None  # fractions; None too while a plan with more than the least breach costs less than the bound
    operating_gap: float | None
    least_breach_proven: bool = False


@dataclass(frozen=True, kw_only=True)
class Result:
    stop: Stop
    plan: Evaluation | None
    lower_bound: float  # proven for every valid plan
    least_breach_proven: bool
    seconds: float
    first_plan_seconds: float | None  # of the first plan with as little breach as the last
    iterations: int
    failure: str | None = None  # why the solver ended early; the best plan until then is kept
    conflict: tuple[tuple[int, int], ...] = ()  # (way, column) of pins that cannot all hold; `failure` names them
