"""The small interface that every engine offers."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np
from numpy.typing import NDArray

from ...model.problem._problem import Flags, Floats, Ints

POLL_SECONDS = 0.02  # between two calls of `should_stop`
_DEAREST = 1e8


class EngineError(Exception):
    """The engine could not start, died or gave no readable answer."""


@dataclass(frozen=True, eq=False)
class Program:
    """Minimize `cost · x` for `row_lower <= A x <= row_upper` and `lower <= x <= upper`; A is stored by columns."""

    cost: Floats  # (n,)
    lower: Floats  # (n,)
    upper: Floats  # (n,)
    row_lower: Floats  # (m,)
    row_upper: Floats  # (m,)
    starts: Ints  # (n + 1,) where each column begins in `rows` and `values`
    rows: Ints
    values: Floats
    integer: Flags | None = None  # (n,)

    def activity(self, x: Floats) -> Floats:
        """(m,) `A x`."""
        terms = self.values * np.repeat(x, np.diff(self.starts))
        return np.bincount(self.rows, terms, len(self.row_lower)).astype(np.float64)

    def admits(self, x: Floats, rounding: float = 1e-4) -> bool:
        """Whether `x` keeps every row, bound and whole number. An engine's word for it is not always good."""
        activity = self.activity(x)
        whole = x[:0] if self.integer is None else x[self.integer]
        misses = (self.lower - x, x - self.upper, self.row_lower - activity, activity - self.row_upper)
        return all(bool((miss <= rounding).all()) for miss in (*misses, abs(whole - whole.round())))

    @property
    def cost_unit(self) -> float:
        """The power of two by which engines divide the costs: their tolerances are absolute, and fail on huge ones."""
        return float(2 ** math.ceil(math.log2(max(1.0, abs(self.cost).max(initial=0.0) / _DEAREST))))


BASIC, AT_LOWER, AT_UPPER = 0, 1, 2


@dataclass(frozen=True, eq=False)
class Basis:
    columns: NDArray[np.int8]  # (n,) BASIC, AT_LOWER or AT_UPPER
    rows: NDArray[np.int8]  # (m,) likewise, for the row's activity


@dataclass(frozen=True, eq=False)
class Solution:
    status: Literal["optimal", "infeasible", "stopped"]
    x: Floats | None = None  # only if it keeps every row
    bound: float = -np.inf  # proven for this program
    duals: Floats | None = None  # (m,) of an optimal LP: reduced costs are `cost - duals · A`
    basis: Basis | None = None  # of an optimal LP


class Engine(Protocol):
    """`should_stop` is polled while the engine works; once it is true the call returns at once, as "stopped".

    An engine keeps no state, so threads may share one, and the same call gives the same answer unless time ends it.
    A MIP that `seconds` or `nodes` end is "stopped" too, with its best `x`. The callbacks run in the caller's thread.
    """

    def solve_lp(
        self, program: Program, should_stop: Callable[[], bool], *, basis: Basis | None = None, primal: bool = False
    ) -> Solution: ...

    def solve_mip(
        self,
        program: Program,
        should_stop: Callable[[], bool],
        *,
        seconds: float,
        absolute_gap: float = 0.0,
        nodes: int | None = None,
        start: Floats | None = None,
        seed: int = 0,
        on_bound: Callable[[float], None] | None = None,
        on_solution: Callable[[Floats], None] | None = None,
    ) -> Solution: ...


def solve_empty(program: Program) -> Solution:
    """The answer to a program without a single coefficient, which engines turn down."""
    nearest_zero = np.clip(0.0, program.lower, program.upper)
    x = np.where(program.cost < 0, program.upper, np.where(program.cost > 0, program.lower, nearest_zero))
    if not program.admits(x):
        return Solution("infeasible")
    rows = len(program.row_lower)
    basis = Basis(np.where(x > program.lower, AT_UPPER, AT_LOWER).astype(np.int8), np.full(rows, BASIC, np.int8))
    return Solution("optimal", x, float(program.cost @ x), np.zeros(rows), basis)
