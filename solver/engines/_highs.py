"""HiGHS, a library. It works in a thread of its own, so that the caller can give up on it at any moment."""

import queue
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import highspy
import numpy as np

from ...model.base._language import tr
from ...model.problem._problem import Floats
from ._interface import (
    AT_LOWER,
    AT_UPPER,
    BASIC,
    POLL_SECONDS,
    Basis,
    EngineError,
    Program,
    Solution,
    solve_empty,
)

_Status, _State = highspy.HighsModelStatus, highspy.HighsBasisStatus
_INFEASIBLE = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible)
_LIMITS = (_Status.kTimeLimit, _Status.kSolutionLimit, _Status.kIterationLimit, _Status.kInterrupt)
_STATES = {BASIC: _State.kBasic, AT_LOWER: _State.kLower, AT_UPPER: _State.kUpper}
_PRIMAL_SIMPLEX, _DUAL_SIMPLEX = 4, 1

_Calls = queue.SimpleQueue[Callable[[], None] | None]  # for the caller's thread to make; None ends them


class Highs:
    def solve_lp(
        self, program: Program, should_stop: Callable[[], bool], *, basis: Basis | None = None, primal: bool = False
    ) -> Solution:
        if not len(program.values):
            return solve_empty(program)
        strategies = (_PRIMAL_SIMPLEX, _DUAL_SIMPLEX) if primal else (_DUAL_SIMPLEX, _PRIMAL_SIMPLEX)
        # A poor basis can end in numerical trouble, so the other simplex method then tries from nothing.
        for start, strategy in zip((basis, None), strategies, strict=True):
            highs = _load(program, whole=False, solver="simplex", simplex_strategy=strategy)
            if start:
                _set_basis(highs, start)
            if not _run(highs, should_stop, _Calls()):
                return Solution("stopped")
            if highs.getModelStatus() in _INFEASIBLE:
                return Solution("infeasible")
            if highs.getModelStatus() == _Status.kOptimal:
                solution = highs.getSolution()
                x, duals = np.array(solution.col_value), np.array(solution.row_dual) * program.cost_unit
                return Solution("optimal", x, float(program.cost @ x), duals, _get_basis(highs))
        raise _failure(highs)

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
    ) -> Solution:
        if program.integer is None or not program.integer.any() or not len(program.values):
            solution = self.solve_lp(program, should_stop)
            if on_solution and solution.x is not None:
                on_solution(solution.x)
            return solution
        unit, calls = program.cost_unit, _Calls()
        best = start if start is not None and program.admits(start) else None
        bound = -np.inf

        def keep(x: Floats) -> None:
            nonlocal best
            if (best is None or program.cost @ x < program.cost @ best) and program.admits(x):
                best = x
                if on_solution:
                    on_solution(x)

        def raise_bound(value: float) -> None:
            nonlocal bound
            if bound < value * unit < np.inf:
                bound = value * unit
                if on_bound:
                    on_bound(bound)

        highs = _load(
            program,
            whole=True,
            time_limit=max(0.0, float(seconds)),
            mip_rel_gap=0.0,
            mip_abs_gap=absolute_gap / unit,
            mip_max_nodes=2**31 - 1 if nodes is None else max(1, nodes),
            random_seed=seed % 2**30,
        )
        if best is not None:
            highs.setSolution(len(best), np.arange(len(best), dtype=np.int32), best)
        highs.cbMipImprovingSolution += lambda event: calls.put(partial(keep, np.array(event.data_out.mip_solution)))
        if on_bound:
            highs.cbMipInterrupt += lambda event: calls.put(partial(raise_bound, event.data_out.mip_dual_bound))
        if not _run(highs, should_stop, calls):
            return Solution("stopped", best, bound)
        status = highs.getModelStatus()
        if status in _INFEASIBLE:
            return Solution("infeasible") if best is None else Solution("stopped", best, bound)
        if status != _Status.kOptimal and status not in _LIMITS:
            raise _failure(highs)
        if highs.getSolution().value_valid:
            keep(np.array(highs.getSolution().col_value))
        raise_bound(highs.getInfo().mip_dual_bound)
        return Solution("optimal" if status == _Status.kOptimal and best is not None else "stopped", best, bound)


def _load(program: Program, *, whole: bool, **options: object) -> Any:
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        highs.setOptionValue(name, value)
    columns = len(program.cost)
    integer = program.integer if whole and program.integer is not None else np.zeros(columns)
    status = highs.passModel(
        *(columns, len(program.row_lower), len(program.values)),
        *(int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize), 0.0),
        *(program.cost / program.cost_unit, program.lower, program.upper, program.row_lower, program.row_upper),
        *(program.starts.astype(np.int32), program.rows.astype(np.int32), program.values, integer.astype(np.int32)),
    )
    if status == highspy.HighsStatus.kError:
        raise _failure(highs)
    return highs


def _run(highs: Any, should_stop: Callable[[], bool], calls: _Calls) -> bool:
    """True if HiGHS ran to its end, false if it was stopped."""

    def work() -> None:
        try:
            highs.run()
        finally:
            calls.put(None)

    if should_stop():
        return False
    threading.Thread(target=work, name="HiGHS").start()
    try:
        while not should_stop():
            with suppress(queue.Empty):
                call = calls.get(timeout=POLL_SECONDS)
                if call is None:
                    return True
                call()
        return False
    finally:
        # HiGHS ends at its next look at the clock. Its interrupt callback would take the GIL at every pivot.
        highs.setOptionValue("time_limit", 0.0)


def _set_basis(highs: Any, basis: Basis) -> None:
    start = highspy.HighsBasis()
    start.col_status = [_STATES[state] for state in basis.columns.tolist()]
    start.row_status = [_STATES[state] for state in basis.rows.tolist()]
    start.alien = True  # HiGHS repairs it if need be
    highs.setBasis(start)


def _get_basis(highs: Any) -> Basis:
    found = highs.getBasis()
    ours = np.full(len(_State.__members__), AT_LOWER, np.int8)
    ours[int(_State.kBasic)], ours[int(_State.kUpper)] = BASIC, AT_UPPER
    return Basis(*(ours[[state.value for state in states]] for states in (found.col_status, found.row_status)))


def _failure(highs: Any) -> EngineError:
    reason = highs.modelStatusToString(highs.getModelStatus())
    return EngineError(tr("The HiGHS engine failed ({reason}). Try the CBC engine.", reason=reason))
