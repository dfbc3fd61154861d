"""What a list is imported as, and the columns that it then may have and must have."""

from dataclasses import replace
from enum import Enum
from functools import cache

from ...base._language import mark
from ...project import _aliases as aliases
from ...project._columns import Column, Kind, Table
from ...project._project import Project
from ...project._schema import BY_KEY, ORDERS, STOCK
from ..reading._list_columns import list_columns
from ..reading._mapping import Mapping

FINISHED = ("Finished", "成品")  # the next operation of a coil that has passed its last step

NEXT_OPERATION = Column(
    "next_operation",
    "Next operation",
    "下道工序",
    Kind.NAME,
    mark("The line that the coil waits for, or Finished. That decides its step and its warehouse."),
    aliases=aliases.NEXT_OPERATION,
)
_MORE_ALIASES = {"coil": aliases.COIL, "held": aliases.HELD, "tonnes": aliases.COIL_WEIGHT}


class Use(Enum):
    ORDERS = "orders"
    STOCK = "stock"
    BOTH = "both"

    @property
    def tables(self) -> tuple[Table, ...]:
        return (ORDERS, STOCK) if self is Use.BOTH else (BY_KEY[self.value],)


@cache
def list_table(use: Use) -> Table:
    """A table with every column that such a list can have. It serves to find and offer them, and holds no rows."""
    columns: dict[str, Column] = {}
    for table in use.tables:
        for column in table.columns:
            columns.setdefault(column.field, column)
    columns.setdefault("coil", STOCK.column("coil"))
    if STOCK in use.tables:
        columns["warehouse"] = replace(columns["warehouse"], required=False)
        columns["order"] = replace(columns["order"], required=True)  # so that a title is not taken for the header
        columns[NEXT_OPERATION.field] = NEXT_OPERATION
    for field in columns.keys() & _MORE_ALIASES:
        columns[field] = replace(columns[field], aliases=columns[field].aliases + _MORE_ALIASES[field])
    return replace(use.tables[0], columns=tuple(columns.values()))


@cache
def reading_table(table: Table) -> Table:
    """The table as the reader needs it for a list: a row with a weight but no order, coil or place may be a total."""
    if table is not STOCK:
        return table
    columns = (replace(c, required=True) if c.field in ("order", "coil") else c for c in table.columns)
    return replace(table, columns=tuple(columns))


def column_of(field: str) -> Column:
    return next(column for column in list_columns(list_table(Use.BOTH)) if column.field == field)


def missing_columns(project: Project, mapping: Mapping, use: Use) -> list[str]:
    """The titles of the columns without which the list cannot be used."""
    needed = [STOCK.column("tonnes")]
    if ORDERS in use.tables:
        needed = [c for c in ORDERS.columns if c.required or (c.field == "product" and not project.product_rules)]
    titles = [column.title for column in needed if column.field not in mapping.columns]
    if STOCK in use.tables and not mapping.columns.keys() & {"warehouse", NEXT_OPERATION.field}:
        titles.append(STOCK.column("warehouse").title + " / " + NEXT_OPERATION.title)
    return titles
