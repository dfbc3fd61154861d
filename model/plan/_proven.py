"""What is still proven of a project's plan after edits."""

from ..problem._problem import Problem
from ..project._project import Project
from ._evaluate import Evaluation, as_little_breach
from ._fingerprint import has_same_pins, is_record_of, promises_fingerprint
from ._promises import with_kept_promises


def is_solved(project: Project, problem: Problem) -> bool:
    """Whether the project's plan was solved for its present data, though it may have been edited since."""
    if project.solved is None or not is_record_of(project.solved, problem):
        return False
    # The fingerprint knows no names, and an order that is renumbered without its lots has lost them.
    return all(lot.order in problem.order_index for lot in project.plan or () if lot.order)


def proven_bound(project: Project, plan: Evaluation) -> float | None:
    """The last solve's lower bound, if it holds for the project as it is now; `plan` is the project's."""
    solved, problem = project.solved, plan.problem
    if solved is None or not is_record_of(solved, problem):
        return None
    if solved.lower_bound <= 0 < plan.cost:  # nothing was proven
        return None
    changed = [] if has_same_pins(solved, problem) else [solved.pins]
    if solved.promises != promises_fingerprint(with_kept_promises(plan)):
        changed.append(solved.promises)
    if changed:
        # The first pins or promises only take plans away, unless they force more breach: such plans may cost less.
        least = solved.breach if solved.least_breach_proven else 0.0
        if any(changed) or not (plan.keeps_hard_rules and as_little_breach(plan.breach, least)):
            return None
    # A plan can undercut the bound by breaking a rule. The bound then says nothing of it.
    return min(solved.lower_bound, plan.cost) if solved.lower_bound <= plan.cost * (1 + 1e-6) else None
