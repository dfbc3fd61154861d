"""A project on its way into a solve, and out of it."""

from dataclasses import replace

from ...model.plan._evaluate import Evaluation
from ...model.plan._fingerprint import fingerprint, pins_fingerprint, promises_fingerprint
from ...model.plan._promises import with_kept_promises
from ...model.plan._proven import proven_bound
from ...model.plan._stored import stored_plan, with_plan
from ...model.problem._problem import Problem
from ...model.project._project import Project, SolveRecord
from ..search._types import Options, Result


def start_of(project: Project, problem: Problem) -> Evaluation | None:
    """The project's present plan, for `solve` to start from."""
    return None if project.plan is None else stored_plan(project, problem)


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
        promises=promises_fingerprint(with_kept_promises(result.plan)),
    )
    return replace(with_plan(project, result.plan), solved=solved)
