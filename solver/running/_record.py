"""A project on its way into a solve, and out of it."""

from dataclasses import replace

from ...model.plan._fingerprint import fingerprint, pins_fingerprint
from ...model.plan._proven import proven_bound
from ...model.problem._lots import lots_as_array, lots_as_rows
from ...model.problem._problem import Floats, Problem
from ...model.project._project import Project, SolveRecord
from ..search._types import Options, Result


def start_of(project: Project, problem: Problem) -> Floats | None:
    """The project's present plan, for `solve` to start from."""
    return None if project.plan is None else lots_as_array(problem, project.plan)


def with_result(project: Project, options: Options, result: Result) -> Project:
    """The project with the result's plan and what was proven of it; unchanged if there is no plan."""
    if result.plan is None:
        return project
    problem = result.plan.problem
    solved = SolveRecord(
        fingerprint=fingerprint(problem),
        method=options.method,
        engine=options.engine,
        stop="failed" if result.failure else result.stop,
        lower_bound=max(result.lower_bound, proven_bound(project, result.plan) or 0.0),  # an earlier one may be better
        least_breach_proven=result.least_breach_proven,
        seconds=result.seconds,
        pins=pins_fingerprint(problem),
        breach=result.plan.breach,
    )
    return replace(project, plan=lots_as_rows(problem, result.plan.lots, project.plan or ()), solved=solved)
