"""The header notes and drop-downs with which a whole plant can be entered in a spreadsheet."""

from collections.abc import Mapping
from typing import Any

from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.datavalidation import DataValidation

from ...base._language import tr
from ...project._columns import Column, Kind, in_language
from ...project._schema import BY_KEY, NO, ROUTES, YES


def explanation(column: Column) -> str:
    lines = [tr(column.help)]
    if column.unit:
        lines.append(tr("Unit: {unit}", unit=tr(column.unit)))
    if column.required:
        lines.append(tr("Required."))
    elif column.blank:
        lines.append(tr("If blank: {meaning}", meaning=tr(column.blank)))
    return "\n".join(lines)


def guide(sheet: Any, cells: str, column: Column, name_columns: Mapping[str, str]) -> None:
    """Offer or check what is typed into the cells. `name_columns` has the letter under which each table lists names."""
    rule: dict[str, Any]
    if column.refers:
        title, letter = quote_sheetname(BY_KEY[column.refers].title), name_columns[column.refers]
        names = f"OFFSET({title}!${letter}$1,1,0,MAX(1,COUNTA({title}!${letter}:${letter})-1),1)"
        error = tr("This name is not on the sheet “{sheet}” yet.", sheet=BY_KEY[column.refers].title)
        rule = {"type": "list", "formula1": names, "error": error}
    elif column.kind is Kind.FLAG:
        choices = f'"{in_language(*YES)},{in_language(*NO)}"'
        rule = {"type": "list", "formula1": choices, "error": tr("Choose yes or no.")}
    elif column.kind in (Kind.DATE, Kind.MOMENT):
        error = tr("Enter a date, such as 2027-03-02.")
        rule = {"type": "date", "operator": "greaterThan", "formula1": "25000", "error": error}
    elif not column.is_text:
        rule = {"type": "whole" if column.kind is Kind.WHOLE else "decimal", "error": explanation(column)[:250]}
        rule |= {"formula1": f"{column.least:.0f}", "formula2": f"{column.most:.0f}"}
    else:
        return
    # A warning and no refusal, because sheets are filled in any order. Purchase is on no list, and needs no warning.
    warns = column is not ROUTES.column("operation")
    rule |= {"sqref": cells, "allow_blank": True, "errorStyle": "warning", "showErrorMessage": warns}
    sheet.data_validations.append(DataValidation(**rule))
