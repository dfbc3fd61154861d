"""What follows from a project: its problems, and its plan as the evaluator prices it."""

from dataclasses import dataclass

from ...model.base._issue import Issue
from ...model.checking._validate import validate
from ...model.plan._evaluate import Evaluation
from ...model.plan._proven import is_solved, proven_bound
from ...model.plan._stored import stored_plan
from ...model.problem._build import build_problem
from ...model.problem._problem import Problem
from ...model.project._project import Project


@dataclass(frozen=True, eq=False)
class Analysis:
    project: Project  # the one that it was made from
    issues: tuple[Issue, ...] = ()
    problem: Problem | None = None  # None while there is an error
    plan: Evaluation | None = None
    lower_bound: float | None = None  # only while it still holds
    out_of_date: bool = False  # there is a plan, but it was not solved for these data

    @property
    def errors(self) -> list[Issue]:
        return [issue for issue in self.issues if issue.is_error]


def analyse(project: Project) -> Analysis:
    issues = tuple(validate(project))
    if any(issue.is_error for issue in issues):
        return Analysis(project, issues, out_of_date=project.plan is not None)
    problem = build_problem(project)
    if project.plan is None:
        return Analysis(project, issues, problem)
    plan = stored_plan(project, problem)
    return Analysis(project, issues, problem, plan, proven_bound(project, plan), not is_solved(project, problem))
