"""A MIP on CBC: its commands, the bounds in its log, and its solutions."""

import math
import re
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...model.problem._problem import Floats
from ._cbc_run import run_cbc
from ._interface import Program, Solution
from ._mps import write_mps

_NUMBER = r"(-?\d+(?:\.\d*)?(?:e[-+]?\d+)?)"
# Each message that holds a bound, and the significant digits to which it is rounded.
_BOUNDS = (
    (re.compile(rf"^Continuous objective value is {_NUMBER}"), 6),
    (re.compile(rf"^Cbc0013I .* objective from \S+ to {_NUMBER}"), 8),
    (re.compile(rf"^Cbc00(?:05|10)I .*best possible {_NUMBER}"), 8),
)
_NO_VALUE = 1e40


class BranchAndCut:
    def __init__(
        self,
        folder: Path,
        program: Program,
        should_stop: Callable[[], bool],
        on_bound: Callable[[float], None] | None,
        on_solution: Callable[[Floats], None] | None,
    ) -> None:
        self._folder, self._program, self._should_stop = folder, program, should_stop
        self._on_bound, self._on_solution = on_bound, on_solution
        self._unit = program.cost_unit
        self._x: Floats | None = None
        self._cost, self._bound = math.inf, -math.inf

    def solve(self, seconds: float, gap: float, nodes: int | None, start: Floats | None, seed: int) -> Solution:
        """CBC writes its solution only as it ends. To pass each one on, we end it there and start again from it."""
        deadline = time.monotonic() + seconds
        if start is not None:
            self._keep(start)
        options = f"-timeMode elapsed -allowableGap {gap / self._unit:.12g} -ratioGap 0"
        options += f" -randomCbcSeed {seed % 2**30 + 1}" + ("" if nodes is None else f" -maxNodes {nodes}")
        write_mps(self._folder / "in.mps", replace(self._program, cost=self._program.cost / self._unit))
        streaming = self._on_solution is not None
        while (left := deadline - time.monotonic()) > 0:
            commands = f"-import in.mps {options} -seconds {left:.3f} {self._write_start()}"
            commands += f" -maxSolutions {1 if self._x is None else 2}" * streaming
            commands += " -solve -printingOptions integer -solution verdict -saveSolution x"
            if not run_cbc(self._folder, commands.split(), self._should_stop, self._read_line):
                break
            with (self._folder / "verdict").open(encoding="ascii", errors="replace") as file:
                verdict = file.readline().lower()
            improved = self._keep(self._read_x())
            if improved and self._on_solution and self._x is not None:
                self._on_solution(self._x)
            # Out of time in its preprocessing, CBC says "infeasible".
            in_time = time.monotonic() < deadline
            if "infeasible" in verdict and self._x is None and in_time:
                return Solution("infeasible")
            if verdict.startswith("optimal") and self._x is not None and in_time:
                self._raise_bound(self._cost - gap)
                return Solution("optimal", self._x, min(self._bound, self._cost))
            if not streaming or (nodes is not None and not improved):
                break
            streaming = improved
        return Solution("stopped", self._x, min(self._bound, self._cost))

    def _write_start(self) -> str:
        if self._x is None or self._program.integer is None:
            return ""
        lines = (f"{j} c{j} {round(self._x[j])}\n" for j in np.flatnonzero(self._program.integer).tolist())
        (self._folder / "start").write_text("".join(lines), encoding="ascii")
        return "-mipstart start"

    def _read_x(self) -> Floats:
        """The file has two counts and the objective, then the rows' activities and duals, then the columns'."""
        data = (self._folder / "x").read_bytes()
        rows, columns = np.frombuffer(data, np.int32, 2).tolist()
        return np.frombuffer(data, np.float64, columns, 16 + 16 * rows).copy()

    def _keep(self, x: Floats) -> bool:
        cost = float(self._program.cost @ x)
        better = cost + 1e-12 * abs(cost) + 1e-9 < self._cost and self._program.admits(x)
        if better:
            self._x, self._cost = x, cost
        return better

    def _read_line(self, line: str) -> None:
        for pattern, digits in _BOUNDS:
            if (match := pattern.match(line)) and abs(value := float(match[1])) < _NO_VALUE:
                rounding = 0.5 * 10.0 ** (math.floor(math.log10(abs(value) or 1e-9)) + 1 - digits)
                self._raise_bound((value - rounding) * self._unit)

    def _raise_bound(self, bound: float) -> None:
        # A tree that seeks only plans better than ours proves nothing beyond its cost.
        if (bound := min(bound, self._cost)) > self._bound:
            self._bound = bound
            if self._on_bound:
                self._on_bound(bound)
