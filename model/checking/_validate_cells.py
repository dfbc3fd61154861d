"""The checks that follow from the schema alone: each cell by itself, repeated names and unknown names."""

import math
from collections.abc import Collection
from functools import cached_property
from operator import attrgetter

from ..base._issue import Issue, Severity, column_letter, nearest
from ..base._language import mark, tr
from ..project._columns import Column, Kind, Table
from ..project._numbers import number_text
from ..project._project import Project
from ..project._schema import PRODUCT_STEPS, RESULTS, SETTINGS
from ..project._values import text_of, why_unread

_COMPARISONS = 20_000  # of names in search of the nearest; beyond them, a wrong file would take minutes
_UNKNOWN = {
    "operations": mark("There is no operation “{name}”. Correct the name, or add the operation."),
    "warehouses": mark("There is no warehouse “{name}”. Correct the name, or add the warehouse."),
    "routes": mark("There is no route “{name}”. Correct the name, or add the route."),
    "products": mark("There is no product “{name}”. Correct the name, or add the product."),
    "families": mark("There is no family “{name}”. Correct the name, or add the family."),
}
_NOT_OF_STEP = mark(
    "Family “{family}” belongs to “{other}”, but this step runs on “{operation}”. Choose a family of "
    "“{operation}”, or add this one to it."
)
_NOT_OF_LINE = mark(
    "Family “{family}” belongs to “{other}”, not to “{operation}”. Choose a family of “{operation}”, or add this one "
    "to it."
)
_UNKNOWN_NEAR = mark("{problem} The nearest known name is “{nearest}”.")


class Findings:
    """The issues of one project, as they are found."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.issues: list[Issue] = []
        self._unknown: dict[tuple[str, str], str] = {}
        self._comparisons = 0
        self._missing: set[tuple[str, str]] = set()

    def error(self, table: Table, index: int | None, field: str, message: str) -> None:
        self._add(Severity.WARNING if table in RESULTS else Severity.ERROR, table, index, field, message)

    def warn(self, table: Table, index: int | None, field: str, message: str) -> None:
        self._add(Severity.WARNING, table, index, field, message)

    def unknown(self, table: Table, index: int, field: str, known: Collection[str]) -> None:
        key, name = table.column(field).refers, getattr(table.rows(self.project)[index], field)
        if (key, name) not in self._unknown:
            message = tr(_UNKNOWN[key], name=name)
            self._comparisons += len(known)
            if self._comparisons <= max(_COMPARISONS, len(known)) and (near := nearest(name, known)):
                message = tr(_UNKNOWN_NEAR, problem=message, nearest=near)
            self._unknown[key, name] = message
        self.error(table, index, field, self._unknown[key, name])

    def blank(self, table: Table, index: int, column: Column) -> None:
        """A cell that must be filled in. A whole column that is missing is named once."""
        origin = table.rows(self.project)[index].origin
        if origin is None or column.field in origin.columns:
            self.error(table, index, column.field, tr("{column} is blank. Fill it in.", column=column.title))
        elif (table.key, column.field) not in self._missing:
            self._missing.add((table.key, column.field))
            message = (
                tr("The setting “{column}” is missing. Add it, with its value.", column=column.title)
                if table is SETTINGS
                else tr("The column “{column}” is missing. Add it, and fill it in on every row.", column=column.title)
            )
            self.error(table, index, column.field, message)

    def repeated(self, table: Table, index: int, first: int, fields: tuple[str, ...]) -> None:
        row = table.rows(self.project)[index]
        message = tr(
            "“{name}” is listed twice, first in cell {cell}. Change or delete one of the two rows.",
            name=", ".join(text_of(getattr(row, field)) for field in fields),
            cell=self.place(table, first, fields[-1])[1],
        )
        self.error(table, index, fields[-1], message)

    def check_family(self, table: Table, index: int, field: str, operation: str) -> None:
        """The cell must name a family of this operation."""
        name = getattr(table.rows(self.project)[index], field)
        lines = self._lines_of_families.get(name)
        if not lines:
            self.unknown(table, index, field, self._lines_of_families.keys() - {""})
        elif operation and operation not in lines:
            message = _NOT_OF_STEP if table is PRODUCT_STEPS else _NOT_OF_LINE
            self.error(table, index, field, tr(message, family=name, other=lines[0], operation=operation))

    @cached_property
    def _lines_of_families(self) -> dict[str, list[str]]:
        lines: dict[str, list[str]] = {}
        for family in self.project.families:
            lines.setdefault(family.family, []).append(family.operation)
        return lines

    def place(self, table: Table, index: int | None, field: str) -> tuple[str, str]:
        """The sheet and cell from which a value was read, or else to which it would be saved."""
        position = table.columns.index(table.column(field)) if field else 0
        origin = None if index is None else table.rows(self.project)[index].origin
        if table is SETTINGS:
            if origin:
                return origin.sheet, origin.columns.get(field, f"B{origin.row}")
            return table.title, f"B{position + 3}"  # below the header and the format
        if origin:
            return origin.sheet, f"{origin.columns.get(field, 'A')}{origin.row}"
        return table.title, f"{column_letter(position)}{(index or 0) + 2}"

    def _add(self, severity: Severity, table: Table, index: int | None, field: str, message: str) -> None:
        self.issues.append(Issue(severity, table.key, index, field, *self.place(table, index, field), message))


def check_cells(found: Findings, table: Table) -> None:
    rows = table.rows(found.project)
    for index, row in enumerate(rows):
        for field, text in row.unread:
            column = table.column(field)
            (found.warn if column.kind is Kind.TEXT else found.error)(table, index, field, why_unread(column, text))
    for column in table.columns:
        values = list(map(attrgetter(column.field), rows))
        for index, value in enumerate(values if column.required else ()):
            if value in (None, "") and column.field not in dict(rows[index].unread):
                found.blank(table, index, column)
        if column.kind in (Kind.NUMBER, Kind.WHOLE):
            for index, value in enumerate(values):
                if value is not None and not column.allows(value):
                    found.error(table, index, column.field, _out_of_range(column, value))


def check_repeats(found: Findings, table: Table) -> None:
    first: dict[tuple[object, ...], int] = {}
    for index, row in enumerate(table.rows(found.project) if table.identity else ()):
        key = tuple(getattr(row, field) for field in table.identity)
        if None not in key and "" not in key and first.setdefault(key, index) != index:
            found.repeated(table, index, first[key], table.identity)


def _out_of_range(column: Column, value: float) -> str:
    if not math.isfinite(value):
        return tr("{column} must be a finite number. Enter one.", column=column.title)
    if value > column.most:
        text, limit = mark("{column} is {value}. Enter at most {limit}."), column.most
    elif column.positive:
        text, limit = mark("{column} is {value}. Enter more than {limit}."), 0
    else:
        text, limit = mark("{column} is {value}. Enter at least {limit}."), column.least
    return tr(text, column=column.title, value=number_text(value), limit=f"{limit:,.0f}")
