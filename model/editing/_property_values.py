"""The properties of an order book and their values, for a planner to choose conditions from."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..problem._catches import tonnes_of
from ..problem._conditions import condition_of, number_in, text_in
from ..problem._properties import Rules, properties_of
from ..project._columns import Table
from ..project._project import Cell, Order, Project
from ..project._schema import ORDERS
from ..project._values import text_of
from ._own_columns import is_reserved, own_headers

# A condition has no way to quote these, so a wildcard stands in for them.
_SYNTAX = re.compile(r"[,*]|^[<>]|(?<=\.)\.")


class Value(NamedTuple):
    cell: Cell
    orders: int
    tonnes: float

    @property
    def text(self) -> str:
        return text_of(self.cell).strip()

    @property
    def entry(self) -> str:
        """How a condition asks for this value."""
        return _SYNTAX.sub("?", text_in(self.cell) if isinstance(self.cell, bool) else self.text)


def property_names(project: Project) -> list[str]:
    """The further columns of Orders, and then those of Coilplan's own that say something."""
    rules = Rules(project)

    def is_filled(field: str) -> bool:
        if field == "product":
            return any(map(rules.product, project.orders))
        return any(getattr(order, field) not in (None, "") for order in project.orders)

    return [*own_headers(project, ORDERS), *(column.title for column in ORDERS.columns if is_filled(column.field))]


def condition_names(project: Project, table: Table) -> list[str]:
    """The properties that a table of rules can have a column for."""
    return [name for name in property_names(project) if not is_reserved(table, name)]


def numeric_properties(project: Project) -> list[str]:
    """Those whose values are all numbers. The order's own number is a name, whatever it looks like."""
    cells: dict[str, set[Cell]] = defaultdict(set)
    for order in project.orders:
        for name, cell in order.own:
            cells[name].add(cell)
    own = [name for name in own_headers(project, ORDERS) if all(map(is_number, cells[name]))]
    counted = (column for column in ORDERS.columns if not column.is_text)
    return own + [
        column.title for column in counted if any(is_number(getattr(row, column.field)) for row in project.orders)
    ]


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, bool) and not math.isnan(number_in(cell))


def values_of(project: Project, name: str) -> list[Value]:
    """Each value that a condition can tell from the others: numbers by size, then texts by the alphabet."""
    rules = Rules(project)
    cells: dict[tuple[float, str], Cell] = {}
    orders: dict[tuple[float, str], list[Order]] = defaultdict(list)
    for order in project.orders:
        cell = properties_of(order, rules.product(order)).get(name)
        if text := text_in(cell):
            key = (number_in(cell), "") if is_number(cell) else (math.inf, text)
            cells.setdefault(key, cell)
            orders[key].append(order)
    return [Value(cells[key], len(orders[key]), tonnes_of(orders[key])) for key in sorted(cells)]


def meeting(values: Iterable[Value], condition: str) -> list[Value]:
    holds = condition_of(condition).holds
    return [value for value in values if holds(value.cell)]


def range_entry(least: str, most: str) -> str:
    """The condition for a range with both ends included, of which either may be blank."""
    if least and most:
        return "..".join(sorted((least, most), key=float))
    return f">={least}" if least else f"<={most}" if most else ""


def with_value(condition: str, value: Value, values: Sequence[Value], *, wanted: bool) -> str:
    """The condition with one value more or less. An entry that covers too much gives way to the values it covers."""
    entries = [entry for part in condition.split(",") if (entry := part.strip())]
    if wanted:
        return ", ".join([*entries, value.entry])
    kept = []
    for entry in entries:
        if meeting([value], entry):
            kept += [other.entry for other in meeting(values, entry) if not meeting([value], other.entry)]
        else:
            kept.append(entry)
    return ", ".join(dict.fromkeys(kept))
