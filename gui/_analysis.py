"""What follows from a project: its problems, and its plan as the evaluator prices it."""

from dataclasses import dataclass

from coilplan.model._build import build_problem
from coilplan.model._evaluate import Evaluation, evaluate
from coilplan.model._lots import made_of
from coilplan.model._problem import Problem
from coilplan.model._project import Project

try:
    from coilplan.model._validate import Issue, validate
except ModuleNotFoundError:
    Issue = validate = None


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
        return [issue for issue in self.issues if issue.severity == "error"]


def analyse(project: Project) -> Analysis:
    if validate is None:
        return Analysis(project)
    issues = tuple(validate(project))
    if any(issue.severity == "error" for issue in issues):
        return Analysis(project, issues, out_of_date=project.plan is not None)
    problem = build_problem(project)
    if project.plan is None:
        return Analysis(project, issues, problem)
    plan, solved = evaluate(problem, made_of(problem, project.plan)), project.solved
    if solved is None or solved.fingerprint != problem.fingerprint:
        return Analysis(project, issues, problem, plan, out_of_date=True)
    # A plan edited by hand can undercut the bound, by breaking a rule or by moving a pinned lot.
    holds = solved.lower_bound <= plan.cost * (1 + 1e-6)
    return Analysis(project, issues, problem, plan, min(solved.lower_bound, plan.cost) if holds else None)
