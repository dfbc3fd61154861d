"""What the sheet Changeover plan tells a reader beside each row: the family that is left, the hours and the cost."""

from collections import defaultdict, deque
from dataclasses import replace

from ...checking._planned import evaluated
from ...checking._validate import validate
from ...problem._changeovers import change_of
from ...problem._problem import Change
from ...project._project import Cell, Project
from ...rules._one_family import PricedChangeover

_UNKNOWN: dict[str, Cell] = dict.fromkeys(("source", "hours", "cost"))


def changeover_figures(project: Project) -> list[dict[str, Cell]]:
    """For each row, by field. They are blank for a row that fits nowhere, and while the data have errors."""
    rows, without_lots = project.changeover_plan, replace(project, plan=())
    if not rows or any(issue.is_error for issue in validate(without_lots)):
        return [_UNKNOWN] * len(rows)
    plan = evaluated(without_lots)
    priced: dict[Change | None, deque[PricedChangeover]] = defaultdict(deque)  # several, if a row is repeated
    for change, each in zip(plan.changes, plan.changeovers, strict=True):
        priced[change].append(each)
    figures: list[dict[str, Cell]] = []
    for row in rows:
        if waiting := priced[change_of(plan.problem, row)]:
            each = waiting.popleft()
            source = plan.problem.families.names[each.source] if each.source >= 0 else None
            figures.append({"source": source, "hours": each.hours, "cost": each.cost})
        else:
            figures.append(_UNKNOWN)
    return figures
