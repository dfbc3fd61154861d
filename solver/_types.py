"""What goes into a solve and what comes out, the same for every method."""

from dataclasses import dataclass
from typing import Literal

from coilplan.model._evaluate import Evaluation

Method = Literal["fast", "paper", "direct"]
EngineName = Literal["cbc", "highs"]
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


@dataclass(frozen=True, kw_only=True)
class Progress:
    seconds: float
    iteration: int
    cost: float | None  # of the best plan; None before the first
    breach: float | None
    lower_bound: float
    gap: float | None  # fractions
    operating_gap: float | None


@dataclass(frozen=True, kw_only=True)
class Result:
    stop: Stop
    plan: Evaluation | None
    lower_bound: float  # proven for every valid plan
    least_breach_proven: bool
    seconds: float
    first_plan_seconds: float | None
    iterations: int
    failure: str | None = None  # why the solver ended early; the best plan until then is kept
