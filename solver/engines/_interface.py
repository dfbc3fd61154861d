"""The small interface that every engine offers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np
from numpy.typing import NDArray

from coilplan.model._problem import Flags, Floats, Ints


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
    """`should_stop` is polled while the engine works; once it is true the call returns at once, as "stopped"."""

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
