"""The plan of a project, for the tasks that cannot do without one."""

from ..base._language import tr
from ..plan._describe import describe_violation
from ..plan._evaluate import Evaluation
from ..plan._stored import stored_plan
from ..problem._build import build_problem
from ..project._project import Project
from ..project._rows import Refused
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


def require_feasible(plan: Evaluation) -> None:
    """Raises `Refused` if the plan breaks a rule that may never be broken."""
    if broken := next((each for each in plan.violations if not each.rule.is_soft), None):
        rule = describe_violation(plan.problem, broken)
        raise Refused(tr("The plan cannot be carried out as it is. Solve again first. {rule}", rule=rule))
