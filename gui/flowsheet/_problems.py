"""Which thing on the flowsheet a problem of the project is about."""

from collections import defaultdict

from ...model.base._issue import Issue
from ...model.editing._drawing import Key
from ...model.project._project import Project
from ..base._analysis import Analysis

_KINDS = {
    "operations": "operation",
    "families": "operation",
    "changeovers": "operation",
    "warehouses": "warehouse",
    "routes": "route",
    "other_lines": "route",
    "products": "product",
    "product_steps": "product",
}


def thing_of(project: Project, issue: Issue) -> Key | None:
    kind = _KINDS.get(issue.table)
    if kind is None or issue.index is None or issue.index >= len(rows := getattr(project, issue.table)):
        return None
    name = getattr(rows[issue.index], kind)
    return Key(kind, name) if name else None


def issues_by_thing(analysis: Analysis) -> dict[Key, list[Issue]]:
    found = defaultdict(list)
    for issue in analysis.issues:
        if thing := thing_of(analysis.project, issue):
            found[thing].append(issue)
    return dict(found)
