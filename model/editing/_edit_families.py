"""What follows from an edit of a line's families: one family at a time by default, and just one of them Running."""

from collections import Counter
from dataclasses import replace

from ..base._language import list_names, tr
from ..project._project import Family, Operation, Project
from ..project._rows import free_name, mapped, with_values
from ._edit_plant import names


def add_family(project: Project, operation: str) -> Project:
    name = free_name(tr("Family"), names(project, "family", operation=operation))
    return settle_families(project, replace(project, families=(*project.families, Family(operation, name))))


def settle_families(before: Project, after: Project) -> Project:
    """Complete an edit that the planner made to the Families table."""
    if after.families is before.families:
        return after
    return _with_one_running(before, _with_default_setting(before, after))


def one_family_lines(project: Project) -> set[str]:
    return {row.operation for row in project.operations if row.one_family}


def set_one_family(project: Project, line: str, is_on: bool) -> Project:
    def switched(row: Operation) -> Operation:
        return with_values(row, one_family=is_on) if row.operation == line else row

    return replace(project, operations=mapped(project.operations, switched))


def set_running(project: Project, line: str, family: str) -> Project:
    """No other family of the line stays Running. With "", none does."""

    def chosen(row: Family) -> Family:
        is_running = bool(family) and row.family == family
        if row.operation != line or bool(row.running) == is_running:
            return row
        return with_values(row, running=is_running or None)

    return replace(project, families=mapped(project.families, chosen))


def about_new_setting(before: Project, after: Project) -> str:
    """A sentence on the lines that got One family at a time with their first families, or ""."""
    switched = (one_family_lines(after) - one_family_lines(before)) & set(names(before, "operation"))
    if not switched or after.families is before.families:
        return ""
    return tr(
        "{lines}: “One family at a time” is now on. Turn it off if several families can run side by side.",
        lines=list_names(sorted(switched)),
    )


def _with_default_setting(before: Project, after: Project) -> Project:
    """A row of the opened workbook is no new family, even if its cells were cut and pasted back."""
    opened = {id(row.origin) for row in before.families if row.origin}
    lines = {row.operation for row in after.families if row.operation and id(row.origin) not in opened}
    lines -= {row.operation for row in before.families}
    for line in before.operations:
        if line.operation in lines and line.one_family is None:
            after = set_one_family(after, line.operation, True)
    return after


def _with_one_running(before: Project, after: Project) -> Project:
    """Where a paste makes several Running at once, validation asks which is meant."""
    were_running = {(row.operation, row.family) for row in before.families if row.running}
    started = [row for row in after.families if row.running and (row.operation, row.family) not in were_running]
    counts, lines = Counter(row.operation for row in started), one_family_lines(after)
    for row in started:
        if row.family and row.operation in lines and counts[row.operation] == 1:
            after = set_running(after, row.operation, row.family)
    return after
