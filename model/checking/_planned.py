"""The plan and the schedule of a project, for the tasks that cannot do without them."""

from ..base._language import tr
from ..plan._describe import describe_violation
from ..plan._evaluate import Evaluation
from ..plan._stored import stored_plan
from ..problem._build import build_problem
from ..problem._problem import Problem
from ..project._project import Project
from ..project._rows import Refused
from ..schedule._build import build_shop
from ..schedule._evaluate import Schedule
from ..schedule._jobs import CannotSchedule
from ..schedule._stored import current_schedule
from ._validate import validate


def plan_of(project: Project) -> Evaluation:
    """Raises `Refused` if the project has an error or no plan."""
    if error := next((issue.message for issue in validate(project) if issue.is_error), None):
        raise Refused(tr("The data have an error that must be mended first. {error}", error=error))
    if project.plan is None:
        raise Refused(tr("There is no plan yet. Solve first, or open an exported plan."))
    return evaluated(project)


def evaluated(project: Project) -> Evaluation:
    """The plan of a project that has passed validation without errors."""
    return stored_plan(project, build_problem(project))


def scheduled(project: Project, problem: Problem) -> Schedule | None:
    """The schedule of a project without errors; None if it has none, or one that is out of date."""
    try:
        return current_schedule(project, build_shop(project, problem)) if project.schedule else None
    except CannotSchedule:
        return None


def require_feasible(plan: Evaluation) -> None:
    """Raises `Refused` if the plan breaks a rule that may never be broken."""
    if broken := next((each for each in plan.violations if not each.rule.is_soft), None):
        rule = describe_violation(plan.problem, broken)
        raise Refused(tr("The plan cannot be carried out as it is. Solve again first. {rule}", rule=rule))
