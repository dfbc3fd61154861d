"""Reading the tables of a workbook, each in the light of those before it."""

import datetime as dt
from dataclasses import replace

from ..base._issue import loosely
from ..problem._properties import properties_in_rules
from ..project._columns import Table
from ..project._headers import match_header
from ..project._project import Project
from ..project._schema import (
    FAMILIES,
    OPERATIONS,
    ORDERS,
    PLAN,
    PRODUCTS,
    ROUTES,
    WAREHOUSES,
)
from ..project._versions import in_format
from .formats._grid import Progress, part_of
from .formats._source import Source
from .importing._import import read_mapped
from .reading._lot_lines import LotLines
from .reading._mapping import (
    Mapping,
    headers_of,
    preview,
)
from .reading._older import set_columns_apart
from .reading._read_table import TableReading
from .reading._spelling import with_known_names

_SHARE = {"orders": 10, "stock": 15, "plan": 40, "schedule": 10}  # of the time to read; any other table has 1
_NAMING = (OPERATIONS, WAREHOUSES, ROUTES, PRODUCTS, FAMILIES)


def read_sheets(
    source: Source, mappings: dict[Table, Mapping], start: dt.date | None, version: int, progress: Progress | None
) -> dict[Table, TableReading]:
    """The tables that give names are read first, so that the others can be spelled as they are."""
    readings: dict[Table, TableReading] = {}
    project = Project()
    done, whole = 0, 1.15 * sum(_SHARE.get(table.key, 1) for table in mappings)
    for table in sorted(mappings, key=lambda table: table not in _NAMING):
        stage = part_of(progress, done / whole, (done := done + _SHARE.get(table.key, 1)) / whole)
        mapping = _leaving_properties(source, mappings[table], project) if table is ORDERS else mappings[table]
        reading = readings[table] = read_mapped(source, mapping, in_format(table, version), start, stage)
        set_columns_apart(reading, version)
        reading.rows = with_known_names(project, reading)
        if table is PLAN:
            reading.rows = tuple(map(LotLines(project).as_read, reading.rows))
        project = table.filled(project, reading.rows)
    return {table: readings[table] for table in mappings}


def _leaving_properties(source: Source, mapping: Mapping, project: Project) -> Mapping:
    """A column such as Grade may stand for Product. With rules, it is more likely a property."""
    headers, properties = headers_of(source, mapping), properties_in_rules(project)
    products = {loosely(row.product) for row in project.products}

    def is_property(field: str, place: int) -> bool:
        column = ORDERS.column(field)
        match = match_header(headers[place], column)
        if column.required or not match or match.rank < 1:
            return False
        if field == "product" and project.product_rules:
            cells = (row[place] for row in preview(source, mapping)[mapping.header_row + 1 :])
            return headers[place] in properties or products.isdisjoint(map(loosely, cells))
        return field != "product" and headers[place] in properties

    columns = {field: place for field, place in mapping.columns.items() if not is_property(field, place)}
    return replace(mapping, columns=columns)
