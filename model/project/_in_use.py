"""What a project does not use of the later formats. The window folds that away until it is asked for."""

from collections.abc import Sequence

from ._columns import Column, Table
from ._project import Project, Row


def is_optional(table: Table, column: Column) -> bool:
    """Whether the column came with a later format than its table."""
    return column.since > table.since


def columns_in_use(table: Table, rows: Sequence[Row]) -> list[Column]:
    """All but the optional columns that none of these rows fills."""
    unread = {field for row in rows for field, _ in row.unread}

    def is_filled(column: Column) -> bool:
        field, empty = column.field, column.empty
        return field in unread or any(getattr(row, field) != empty for row in rows)

    return [column for column in table.columns if not is_optional(table, column) or is_filled(column)]


def is_in_use(project: Project, table: Table) -> bool:
    return table.since == 1 or bool(table.rows(project))
