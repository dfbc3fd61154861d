"""Solving and scheduling from a script. Every start of the program imports this, so what is heavy comes late."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from ..model._public import BadInput, Workbook

if TYPE_CHECKING:
    from ..model.plan._evaluate import Evaluation
    from ..model.project._project import Project
    from ..model.schedule._evaluate import Schedule as EvaluatedSchedule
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
    def broken_promises(self) -> tuple[str, ...]:
        """The orders that are not finished by their promised dates."""
        from ..model.plan._promises import broken_promises

        names = self._evaluated.problem.orders.names
        return tuple(names[broken.order] for broken in broken_promises(self._evaluated))

    @property
    def stop(self) -> str:
        """Why the solver stopped: "gap", "time", "iterations" or "failed"."""
        return "failed" if self._result.failure else self._result.stop

    def export(self, path: str | os.PathLike[str]) -> None:
        """Write the workbook with this plan and its report. Raises `OSError`, and then no file has changed."""
        _export(self._workbook, self._solved, path)


class Schedule:
    """A plan's first days on the clock, coil by coil."""

    def __init__(self, workbook: Workbook, project: "Project", evaluated: "EvaluatedSchedule") -> None:
        self._workbook, self._project, self._evaluated = workbook, project, evaluated

    @property
    def cost(self) -> float:
        return self._evaluated.cost

    @property
    def on_plan(self) -> float:
        """The share of the tonnes that end by the end of their planned day."""
        return self._evaluated.on_plan

    @property
    def broken(self) -> tuple[str, ...]:
        """A sentence for each rule that it breaks, with its cell."""
        from ..model.checking._validate_schedule import broken_issues

        return tuple(issue.text() for issue in broken_issues(self._project, self._evaluated))

    def export(self, path: str | os.PathLike[str]) -> None:
        """Write the workbook with the plan and this schedule. Raises `OSError`, and then no file has changed."""
        _export(self._workbook, self._project, path)


def _export(book: Workbook, project: "Project", path: str | os.PathLike[str]) -> None:
    from ..model.base._files import CannotSave, is_same_file, stamp
    from ..model.base._language import tr
    from .planning._export import export_plan

    target = Path(path)
    is_source = is_same_file(target, book._path)
    is_list = any(is_same_file(target, path) for path in book._lists)
    if is_list or (is_source and book._opened.lost):
        raise CannotSave(tr("Coilplan leaves “{name}” as it is, so that nothing in it is lost.", name=target.name))
    if is_source and stamp(target) != book._stamp:
        raise CannotSave(tr("{path} has changed meanwhile, so it is left as it is.", path=target))
    export_plan(project, target)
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
    steady: bool = False,
) -> Plan:
    """Find the least breach and then the least cost, starting from the workbook's plan if it has one.

    Raises `BadInput` if its pins cannot all hold, `NoPlan`, and `ValueError` for an option that makes no sense.
    """
    from ..model.base._language import tr
    from ..model.problem._build import build_problem
    from .running import _record, _solve
    from .search import _types

    options = _types.Options(
        method=method,
        engine=engine,
        time_limit=time_limit,
        gap_percent=gap_percent,
        iterations=iterations,
        seed=seed,
        steady=steady,
    )
    project = workbook._opened.project
    problem = build_problem(project)
    result = _solve.solve(problem, options, start=_record.start_of(project, problem))
    if result.conflict:
        raise BadInput(result.failure)
    if result.plan is None:
        raise NoPlan(result.failure or tr("The solver had not found a plan yet. Give it more time."))
    return Plan(workbook, _record.with_result(project, options, result), result.plan, result)


def make_schedule(
    source: Workbook | Plan, *, time_limit: float = 30.0, iterations: int | None = None, seed: int = 0
) -> Schedule:
    """Schedule a plan, starting from the workbook's schedule if that still fits.

    Raises `BadInput` if there is no plan or it cannot be scheduled, and `ValueError` for an option that makes no sense.
    """
    from ..model.problem._build import build_problem
    from ..model.schedule import _build, _jobs, _stored
    from .running._schedule import find_schedule
    from .schedule._types import ScheduleOptions

    options = ScheduleOptions(time_limit=time_limit, iterations=iterations, seed=seed)
    if isinstance(source, Plan):
        workbook, project = source._workbook, source._solved
    else:
        workbook, project = source, source._opened.project
    try:
        shop = _build.build_shop(project, build_problem(project))
        result = find_schedule(shop, options, start=_stored.stored_schedule(project, shop))
    except _jobs.CannotSchedule as reason:
        raise BadInput(str(reason)) from None
    scheduled = _stored.with_schedule(project, result.schedule, is_best=result.stop == "optimal")
    return Schedule(workbook, scheduled, result.schedule)


def check_schedule(workbook: Workbook) -> Schedule | None:
    """The workbook's schedule as it stands, or None if it has none. Raises `BadInput` if it cannot be checked."""
    from ..model.problem._build import build_problem
    from ..model.schedule import _build, _jobs, _stored

    project = workbook._opened.project
    if not project.schedule:
        return None
    try:
        stored = _stored.stored_schedule(project, _build.build_shop(project, build_problem(project)))
    except _jobs.CannotSchedule as reason:
        raise BadInput(str(reason)) from None
    return Schedule(workbook, project, stored) if stored else None
