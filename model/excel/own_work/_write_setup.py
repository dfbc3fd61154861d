"""Putting the planner's set-up back on one of Coilplan's sheets: protection, columns, rules and the Excel table."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from typing import Any

from openpyxl.worksheet.filters import AutoFilter
from openpyxl.worksheet.table import Table, TableColumn, TableFormula

from ...base._issue import column_letter
from ...base._language import tr
from ...project._project import ColumnKey
from ._formulas import Renaming
from ._kept import ExcelTable, TableSetup


def set_up(sheet: Any, setup: TableSetup, keys: Sequence[ColumnKey], renaming: Renaming) -> None:
    """Before the first row is written."""
    if setup.state != "visible":
        sheet.sheet_state = setup.state
    if setup.protection:
        sheet.protection = setup.protection
    sheet.sheet_properties.tabColor = setup.tab_colour
    for place, key in enumerate(keys):
        if column := setup.columns.get(key):
            dimension = sheet.column_dimensions[column_letter(place)]
            column.outline.put_on(dimension)
            if column.width:
                dimension.width, dimension.bestFit = column.width, False
            if column.protection:
                dimension.protection = column.protection
    sheet.column_dimensions.max_outline = max((one.outline.level for one in setup.columns.values()), default=0) or None
    sheet.sheet_format.outlineLevelRow = setup.row_levels or None
    for condition in deepcopy(setup.conditions):
        for rule in condition.rules:
            renaming.condition(rule)
            sheet.conditional_formatting.add(str(condition.sqref), rule)
    for rule in deepcopy(setup.validations):
        renaming.validation(rule)
        sheet.data_validations.append(rule)


def table_headers(headers: Sequence[str]) -> list[str]:
    """The headers as an Excel table needs them: from the first on, none is blank and no two are alike."""
    result: list[str] = []
    for place, header in enumerate(headers):
        name = header or (tr("Column {letter}", letter=column_letter(place)) if any(result) else "")
        while name and name.casefold() in map(str.casefold, result):
            name += " 2"
        result.append(name)
    return result


def renamed_columns(table: ExcelTable, headers: Mapping[ColumnKey, str]) -> dict[str, str]:
    return {old.casefold(): headers[key] for key, old in table.headers.items() if headers.get(key, old) != old}


def add_excel_table(
    sheet: Any, kept: ExcelTable, keys: Sequence[ColumnKey], headers: Sequence[str], rows: int, renaming: Renaming
) -> None:
    """It takes in every column, or its buttons would sort only a part of each row."""
    columns: list[TableColumn] = []
    for key, header in zip(keys, headers, strict=True):
        if header:
            columns.append(column := TableColumn(id=len(columns) + 1, name=header))
            if key in kept.formulas:
                column.calculatedColumnFormula = TableFormula(attr_text=renaming.formula(kept.formulas[key]))
    first, last = column_letter(len(keys) - len(columns)), column_letter(len(keys) - 1)
    cells = f"{first}1:{last}{max(rows, 1) + 1}"  # a table has at least one row below its header
    table = Table(displayName=kept.name, ref=cells, tableColumns=columns, tableStyleInfo=kept.style)
    table.autoFilter = AutoFilter(ref=cells)
    sheet.tables.add(table)
