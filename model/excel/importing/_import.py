"""Taking rows from another file into a project: orders, stock, both from one coil list, or any other table."""

import datetime as dt
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...base._issue import Issue, Severity, column_letter
from ...base._language import mark, tr
from ...base._sizes import MAX_ORDERS, MAX_ROWS
from ...checking._validate import validate
from ...editing._merge import apply_import
from ...project._columns import Kind, Table
from ...project._project import Order, Project, Stock
from ...project._schema import ORDERS, STOCK
from ..formats._grid import BadFile, Progress, Sheet, part_of
from ..formats._source import Source
from ..reading._doubts import note_doubts
from ..reading._mapping import Mapping, guess_mapping, is_complete, is_named
from ..reading._read_settings import read_settings
from ..reading._read_table import TableReading
from ..reading._spelling import with_known_names
from ._lists import Use, missing_columns
from ._read_list import ListReading

_CHECKED_TWICE = ("order", "tonnes", "warehouse")


@dataclass(frozen=True, kw_only=True)
class _Checked:
    issues: tuple[Issue, ...]  # an issue's `index` is its place in the new rows of its table
    asks_date_order: bool = False  # `Mapping.day_first` would settle some cells
    asks_decimal: bool = False  # and so would `Mapping.decimal`

    @property
    def errors(self) -> tuple[Issue, ...]:
        return tuple(issue for issue in self.issues if issue.is_error)


@dataclass(frozen=True)
class Imported(_Checked):
    rows: tuple[Any, ...]


@dataclass(frozen=True)
class ImportedList(_Checked):
    orders: tuple[Order, ...] | None  # None if the list is not imported as orders
    stock: tuple[Stock, ...] | None
    notes: tuple[Issue, ...]  # those of the issues that only reading the file can find


def import_list(
    project: Project, source: Source, mapping: Mapping, use: Use, progress: Progress | None = None
) -> ImportedList:
    """The orders, the stock or both, checked as if they had replaced the project's. Raises `BadFile`."""
    table = use.tables[0]

    def refused(issues: tuple[Issue, ...]) -> ImportedList:
        return ImportedList(
            () if ORDERS in use.tables else None, () if STOCK in use.tables else None, issues, issues=issues
        )

    if issues := _refusals(source, mapping, table, missing_columns(project, mapping, use)):
        return refused(issues)
    is_of_coils = STOCK in use.tables or "coil" in mapping.columns
    sheet = _whole_sheet(source, mapping, not is_of_coils, part_of(progress, 0, 0.5))
    reading = ListReading(project, sheet, mapping, use, source.is_ours, part_of(progress, 0.5, 0.9))
    if not reading.has_rows:
        return refused(_no_rows(mapping, table))
    if not (reading.orders or reading.stock):
        message = tr("No row of the list gives an order. Check that it holds the open orders, with their numbers.")
        return refused((*reading.notes, *_at_header(mapping, table, [message])))
    notes = (*reading.notes, *_other_sheets(source, mapping, table))
    imported = ImportedList(
        reading.orders,
        reading.stock,
        notes,
        issues=(),
        asks_date_order=Kind.DATE in reading.ambiguous,
        asks_decimal=bool(reading.ambiguous - {Kind.DATE}),
    )
    found = _validated(apply_list(project, imported), use.tables)
    return replace(imported, issues=without_repeats((*notes, *found)))


def apply_list(project: Project, imported: ImportedList, merge: bool = False) -> Project:
    for table, rows in ((ORDERS, imported.orders), (STOCK, imported.stock)):
        if rows is not None:
            project = apply_import(project, table, rows, merge)
    return project


def import_rows(
    project: Project, source: Source, mapping: Mapping, table: Table, progress: Progress | None = None
) -> Imported:
    """The rows of a file for any one table, checked as if they had replaced the project's. Raises `BadFile`."""
    if table in (ORDERS, STOCK):
        listed = import_list(project, source, mapping, Use(table.key), progress)
        asks = {"asks_date_order": listed.asks_date_order, "asks_decimal": listed.asks_decimal}
        return Imported(listed.orders or listed.stock or (), issues=listed.issues, **asks)
    missing = [column.title for column in table.columns if column.required and column.field not in mapping.columns]
    if issues := _refusals(source, mapping, table, missing):
        return Imported((), issues=issues)
    reading = read_mapped(source, mapping, table, project.settings.start, part_of(progress, 0, 0.9))
    if not reading.rows:
        return Imported((), issues=_no_rows(mapping, table))
    rows = with_known_names(project, reading)
    found = _validated(table.filled(project, rows), [table])
    return Imported(
        rows,
        issues=(*reading.notes, *_other_sheets(source, mapping, table), *found),
        asks_date_order=Kind.DATE in reading.ambiguous,
        asks_decimal=bool(reading.ambiguous - {Kind.DATE}),
    )


def read_mapped(
    source: Source, mapping: Mapping, table: Table, near: dt.date | None, progress: Progress
) -> TableReading:
    sheet = _whole_sheet(source, mapping, table.key == ORDERS.key, part_of(progress, 0, 0.6))
    reading = TableReading(sheet, mapping, table, source.is_ours, near).read(part_of(progress, 0.6, 1))
    note_doubts(reading)
    return reading


def without_repeats(issues: Iterable[Issue]) -> tuple[Issue, ...]:
    """A coil list is checked as it is read, as orders and as stock, but one error for each cell is enough."""
    told: set[tuple[str, str, str]] = set()
    kept = []
    for issue in issues:
        if issue.is_error and issue.field in _CHECKED_TWICE and issue.table in (ORDERS.key, STOCK.key):
            if (issue.sheet, issue.cell, issue.field) in told:
                continue
            told.add((issue.sheet, issue.cell, issue.field))
        kept.append(issue)
    return tuple(kept)


def no_headers(source: Source, table: Table) -> str:
    if not any(source.head(name).rows for name in source.names):
        return tr("The file is empty. Export or save it again.")
    return tr(
        "No row with the headers {headers} was found, nor with other usual names for them. Check that this is the "
        "right file, or add the headers.",
        headers=tr(", ").join(column.title for column in table.columns if column.required),
    )


def _whole_sheet(source: Source, mapping: Mapping, is_of_orders: bool, progress: Progress) -> Sheet:
    most = MAX_ORDERS * 6 // 5 if is_of_orders else MAX_ROWS  # with room for subtotals
    sheet = source.sheet(mapping.sheet, progress, most)
    if sheet.cut:
        raise BadFile(tr("There are more than {limit} orders. Leave out those due last.", limit=f"{MAX_ORDERS:,}"))
    return sheet


def _refusals(source: Source, mapping: Mapping, table: Table, missing: list[str]) -> tuple[Issue, ...]:
    read_settings(source)  # refuses a newer format
    if not mapping.columns:
        return _at_header(mapping, table, [no_headers(source, table)])
    if missing:
        text = mark("No column was found for “{column}”. Give one that header, or choose it in the import window.")
        return _at_header(mapping, table, [tr(text, column=title) for title in missing])
    shared = [place for place, count in Counter(mapping.columns.values()).items() if count > 1]
    text = mark("Column {letter} is chosen twice. Choose it once.")
    return _at_header(mapping, table, [tr(text, letter=column_letter(place)) for place in shared[:1]])


def _no_rows(mapping: Mapping, table: Table) -> tuple[Issue, ...]:
    message = tr("There are no rows below the header. Check that the list was exported in full.")
    return _at_header(mapping, table, [message])


def _at_header(mapping: Mapping, table: Table, messages: list[str]) -> tuple[Issue, ...]:
    cell = f"A{max(mapping.header_row, 0) + 1}"
    return tuple(Issue(Severity.ERROR, table.key, None, "", mapping.sheet, cell, message) for message in messages)


def _validated(project: Project, tables: Sequence[Table]) -> list[Issue]:
    keys = {table.key for table in tables}
    return [issue for issue in validate(replace(project, plan=None)) if issue.table in keys]


def _other_sheets(source: Source, mapping: Mapping, table: Table) -> list[Issue]:
    used = mapping.sheet
    if source.is_ours and is_named(used, table):
        return []
    text = mark("“{sheet}” has such a list too, but only “{used}” was read.")
    return [
        Issue(Severity.WARNING, table.key, None, "", name, "A1", tr(text, sheet=name, used=used))
        for name in source.names
        if name != used and is_complete(guess_mapping(source, table, sheet=name), table)
    ]
