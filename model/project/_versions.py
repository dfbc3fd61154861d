"""The formats of the workbook: which one a project needs, and what the tables look like in an older one."""

from dataclasses import replace
from functools import cache

from ._columns import Table
from ._project import Project, Stock
from ._schema import ORDERS, PLAN, STOCK, TABLES

_LOT_LINE = PLAN.column("operation")
_REQUIRED_IN_FORMAT_1 = (ORDERS.column("product"), STOCK.column("order"))


def format_of(project: Project) -> int:
    """The format to write: the oldest that holds the project, but none older than its workbook had."""
    needed = [project.carried.format if project.carried else 1]
    needed += [format_of(scenario.own) for scenario in project.scenarios]
    needed += [_needed_by(table, project) for table in TABLES]
    if any(map(has_no_order, project.stock)):
        needed.append(2)
    return max(needed)


def has_no_order(row: Stock) -> bool:
    return not row.order and "order" not in dict(row.unread)


@cache
def in_format(table: Table, version: int) -> Table:
    """The table as that format knows it. Compare it with others by its key."""
    columns = [column for column in table.columns if column.since <= version]
    derived = table.derived
    if version == 1:
        for place, column in enumerate(columns):
            if column in _REQUIRED_IN_FORMAT_1:
                columns[place] = replace(column, required=True, blank="")
        if table is PLAN:
            product, warehouse = derived
            derived = (product, replace(_LOT_LINE, help=product.help, blank=""), warehouse)
    if tuple(columns) == table.columns:
        return table
    return replace(table, columns=tuple(columns), derived=derived)


def _needed_by(table: Table, project: Project) -> int:
    rows = table.rows(project)
    needed = table.since if rows else 1
    unread = {field for row in rows for field, _ in row.unread}
    for column in table.columns:
        # Without Other lines, a lot's line follows from its step.
        if column.since <= needed or column is _LOT_LINE:
            continue
        if column.field in unread or any(getattr(row, column.field) != column.empty for row in rows):
            needed = column.since
    return needed
