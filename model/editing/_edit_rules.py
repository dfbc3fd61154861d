"""Changing the order of a table's rules, of which the first that applies wins."""

from collections.abc import Collection, Sequence

from ..project._columns import Table
from ..project._project import Project


def move_rules(
    project: Project, table: Table, chosen: Collection[int], among: Sequence[int], *, up: bool
) -> tuple[Project, list[int]]:
    """Move each chosen rule past its neighbour in `among`, the rules in sight. Also gives where they then stand."""
    slots = list(among if up else reversed(among))
    order = list(slots)
    for place in range(1, len(order)):
        if order[place] in chosen and order[place - 1] not in chosen:
            order[place - 1], order[place] = order[place], order[place - 1]
    before = table.rows(project)
    rows = list(before)
    for slot, source in zip(slots, order, strict=True):
        rows[slot] = before[source]
    moved_to = sorted(slot for slot, source in zip(slots, order, strict=True) if source in chosen)
    return table.filled(project, rows), moved_to
