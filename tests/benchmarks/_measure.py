"""One measured solve, in a process of its own so that its memory is its own."""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context

import main  # noqa: F401 - makes the checkout importable as `coilplan`, in that process too
from coilplan.model.plan._evaluate import gap, operating_gap
from coilplan.model.problem._problem import Problem
from coilplan.solver.running._solve import solve
from coilplan.solver.search._types import Options, Progress
from tests.benchmarks._processes import watched_memory


@dataclass(frozen=True)
class Run:
    options: Options
    stop: str
    seconds: float
    first_plan_seconds: float | None
    cost: float | None
    breach: float | None
    bound: float
    gap: float | None
    operating_gap: float | None
    peak_bytes: int  # resident, of the caller, the solver and its engines together; 0 where it cannot be read
    history: tuple[Progress, ...]

    @property
    def overrun(self) -> float:
        return max(0.0, self.seconds / self.options.time_limit - 1)


def measure(name: str, problem: Problem, options: Options) -> Run:
    print(f"{name}: {options.method} on {options.engine}", end=" ... ", file=sys.stderr, flush=True)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        run = pool.submit(_measure, problem, options).result()
    print(f"{run.stop} after {run.seconds:.1f} s, cost {run.cost}, bound {run.bound}", file=sys.stderr)
    return run


def _measure(problem: Problem, options: Options) -> Run:
    history: list[Progress] = []
    with watched_memory() as memory:
        result = solve(problem, options, history.append)
    if result.failure:
        print(result.failure, end=" ", file=sys.stderr)
    plan, valid = result.plan, result.plan if result.least_breach_proven else None
    return Run(
        options=options,
        stop="failed" if result.failure else result.stop,
        seconds=result.seconds,
        first_plan_seconds=result.first_plan_seconds if valid else None,
        cost=plan.cost if plan else None,
        breach=plan.breach if plan else None,
        bound=result.lower_bound,
        gap=gap(valid.cost, result.lower_bound) if valid else None,
        operating_gap=operating_gap(valid.costs, result.lower_bound) if valid else None,
        peak_bytes=max(memory),
        history=tuple(history),
    )
