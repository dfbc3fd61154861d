"""Many like problems as one message, for the command line and the window alike."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ._issue import Issue
from ._language import tr

_FEW = 10  # so many like problems are still listed one by one
_NAMED = 5  # the further cells that a folded message names
_QUOTED = re.compile(r"“[^”]*”")
_PARTICULARS = re.compile(rf"{_QUOTED.pattern}|-?\d+([-.,]\d+)*")


def folded(issues: Iterable[Issue]) -> list[Issue]:
    """The issues in their order, where the first of many like ones stands for them all."""
    issues = list(issues)
    kinds = [_kind(issue) for issue in issues]
    groups: dict[tuple[str, ...], list[Issue]] = {}
    for kind, issue in zip(kinds, issues, strict=True):
        groups.setdefault(kind, []).append(issue)
    many = {kind for kind, group in groups.items() if len(group) > _FEW}
    result = []
    for kind, issue in zip(kinds, issues, strict=True):
        if kind not in many:
            result.append(issue)
        elif group := groups.pop(kind, None):
            result.append(_as_one(group))
    return result


def _kind(issue: Issue) -> tuple[str, ...]:
    """Like problems stand in one column, and differ only in their names and numbers."""
    column = issue.cell.rstrip("0123456789")
    return issue.severity, issue.table, issue.field, issue.sheet, column, _PARTICULARS.sub("", issue.message)


def _as_one(group: Sequence[Issue]) -> Issue:
    """Cells with another name in their message are named first, because each may need a cure of its own."""
    first = group[0]
    usual = _QUOTED.findall(first.message)
    others: dict[str, str] = {}
    for issue in group:
        if name := next((name for name in _QUOTED.findall(issue.message) if name not in usual), None):
            others.setdefault(name, f"{issue.cell} {name}")
    cells = [*others.values()] or [issue.cell for issue in group[1:]]
    message = tr(
        "{problem} There are {count} like this, such as {cells}.",
        problem=first.message,
        count=f"{len(group):,}",
        cells=tr(", ").join(cells[:_NAMED]),
    )
    return replace(first, message=message)
