"""What is still proven of a project's plan after edits."""

from coilplan.model._evaluate import Evaluation
from coilplan.model._project import Project


def proven_bound(project: Project, plan: Evaluation) -> float | None:
    """The last solve's lower bound, if it holds for the project as it is now; `plan` is the project's."""
    solved, problem = project.solved, plan.problem
    if solved is None or solved.fingerprint != problem.fingerprint or solved.pins not in ("", problem.pins_fingerprint):
        return None
    # A plan can undercut the bound by breaking a rule. The bound then says nothing of it.
    return min(solved.lower_bound, plan.cost) if solved.lower_bound <= plan.cost * (1 + 1e-6) else None
