"""A plan on its way out of a project's rows, and back into them."""

from dataclasses import replace

from ..problem._changeovers import changes_as_rows, changes_from_rows
from ..problem._lots import lots_as_array, lots_as_rows
from ..problem._problem import Problem
from ..project._project import Project
from ._evaluate import Evaluation, evaluate


def stored_plan(project: Project, problem: Problem) -> Evaluation:
    """The project's lots and changeovers; a plan that makes nothing if it has none."""
    if project.plan is None:
        return evaluate(problem, problem.empty_plan())
    return evaluate(problem, lots_as_array(problem, project.plan), changes_from_rows(problem, project.changeover_plan))


def with_plan(project: Project, plan: Evaluation) -> Project:
    """What stays in place keeps its pin and the planner's work."""
    return replace(
        project,
        plan=lots_as_rows(plan.problem, plan.lots, project.plan or ()),
        changeover_plan=changes_as_rows(plan.problem, plan.changes, project.changeover_plan),
    )
