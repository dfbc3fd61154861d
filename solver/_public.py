"""Solving and exporting from a script. Every start of the program imports this, so what is heavy comes late."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from ..model._public import BadInput, Workbook

if TYPE_CHECKING:
    from ..model.plan._evaluate import Evaluation
    from ..model.project._project import Project
    from .search._types import Result


class NoPlan(RuntimeError):
    """Time ran out, or the solver failed, before there was a plan."""


class Plan:
    """The best plan that `solve` found."""

    def __init__(self, workbook: Workbook, solved: "Project", evaluated: "Evaluation", result: "Result") -> None:
        self._workbook, self._solved, self._evaluated, self._result = workbook, solved, evaluated, result

    @property
    def cost(self) -> float:
        return self._evaluated.cost

    @property
    def lower_bound(self) -> float:
        """No plan with the least breach costs less."""
        from ..model.plan._proven import proven_bound

        return proven_bound(self._solved, self._evaluated) or self._result.lower_bound

    @property
    def breach(self) -> float:
        """The tonnes by which the plan misses continuous running, feed cover and the room in warehouses."""
        return self._evaluated.breach

    @property
    def stop(self) -> str:
        """Why the solver stopped: "gap", "time", "iterations" or "failed"."""
        return "failed" if self._result.failure else self._result.stop

    def export(self, path: str | os.PathLike[str]) -> None:
        """Write the workbook with this plan and its report. Raises `OSError`, and then no file has changed."""
        from ..model.base._files import CannotSave, is_same_file, stamp
        from ..model.base._language import tr
        from .planning._export import export_plan

        target, book = Path(path), self._workbook
        is_source = is_same_file(target, book._path)
        is_list = any(is_same_file(target, path) for path in book._lists)
        if is_list or (is_source and book._opened.lost):
            raise CannotSave(tr("Coilplan leaves “{name}” as it is, so that nothing in it is lost.", name=target.name))
        if is_source and stamp(target) != book._stamp:
            raise CannotSave(tr("{path} has changed meanwhile, so it is left as it is.", path=target))
        export_plan(self._solved, target)
        if is_source:
            book._stamp = stamp(target)


def solve(
    workbook: Workbook,
    *,
    method: Literal["fast", "paper", "direct"] = "fast",
    engine: Literal["cbc", "highs"] = "cbc",
    time_limit: float = 60.0,
    gap_percent: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
) -> Plan:
    """Find the least breach and then the least cost, starting from the workbook's plan if it has one.

    Raises `BadInput` if its pins cannot all hold, `NoPlan`, and `ValueError` for an option that makes no sense.
    """
    from ..model.base._language import tr
    from ..model.problem._build import build_problem
    from .running import _record, _solve
    from .search import _types

    options = _types.Options(
        method=method, engine=engine, time_limit=time_limit, gap_percent=gap_percent, iterations=iterations, seed=seed
    )
    project = workbook._opened.project
    problem = build_problem(project)
    result = _solve.solve(problem, options, start=_record.start_of(project, problem))
    if result.conflict:
        raise BadInput(result.failure)
    if result.plan is None:
        raise NoPlan(result.failure or tr("The solver had not found a plan yet. Give it more time."))
    return Plan(workbook, _record.with_result(project, options, result), result.plan, result)
