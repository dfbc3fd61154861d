"""Taking orders or stock from another file into a project."""

import datetime as dt
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from coilplan.model._issue import Issue, Severity, column_letter
from coilplan.model._language import mark, tr
from coilplan.model._limits import MAX_ORDERS, MAX_ROWS
from coilplan.model._project import Project
from coilplan.model._validate import validate
from coilplan.model.excel._columns import Kind, Table
from coilplan.model.excel._doubts import note_doubts
from coilplan.model.excel._erp import settle
from coilplan.model.excel._grid import BadFile, Progress, part_of
from coilplan.model.excel._mapping import Mapping, guess_mapping, is_complete, is_named, required_in
from coilplan.model.excel._merge import apply_import
from coilplan.model.excel._opened import Opened, validated
from coilplan.model.excel._read_settings import read_settings
from coilplan.model.excel._read_table import TableReading
from coilplan.model.excel._schema import ORDERS
from coilplan.model.excel._source import Source, open_source
from coilplan.model.excel._spelling import with_known_names


@dataclass(frozen=True)
class Imported:
    rows: tuple[Any, ...]
    issues: tuple[Issue, ...]  # an issue's `index` is its place in `rows`
    asks_date_order: bool = False  # `Mapping.day_first` would settle some cells
    asks_decimal: bool = False  # and so would `Mapping.decimal`

    @property
    def errors(self) -> tuple[Issue, ...]:
        return tuple(issue for issue in self.issues if issue.is_error)


def import_orders(opened: Opened, path: Path | str, *, day_first: bool | None = None) -> Opened:
    """The project with the orders of another file in place of its own. Raises `BadFile`."""
    source = open_source(path)
    mapping = replace(guess_mapping(source, ORDERS), day_first=day_first)
    if required_in(mapping, ORDERS) < 2:
        raise BadFile(_no_headers(source, ORDERS))
    imported = import_rows(opened.project, source, mapping, ORDERS)
    notes = [issue for issue in opened.notes if issue.table != ORDERS.key]
    notes += [issue for issue in imported.issues if issue.index is None]
    if not imported.rows:  # without orders, all stock and every lot would draw a warning as well
        others = [issue for issue in opened.issues if issue.table != ORDERS.key and issue not in notes]
        return replace(opened, project=replace(opened.project, orders=()), issues=(*notes, *others), notes=tuple(notes))
    project = apply_import(opened.project, ORDERS, imported.rows)
    if "priority" not in mapping.columns and any(order.priority is not None for order in project.orders):
        message = tr("The list has no priorities, so the orders that the workbook had before keep theirs.")
        notes.append(Issue(Severity.WARNING, ORDERS.key, None, "", mapping.sheet, "A1", message))
    return validated(project, notes, opened.lost, opened.asks_date_order or imported.asks_date_order)


def import_rows(
    project: Project, source: Source, mapping: Mapping, table: Table, progress: Progress | None = None
) -> Imported:
    """The rows of a file, checked as if they had replaced the project's. Raises `BadFile`."""
    read_settings(source)  # refuses a newer format

    def refused(messages: list[str]) -> Imported:
        cell = f"A{max(mapping.header_row, 0) + 1}"
        return Imported((), tuple(Issue(Severity.ERROR, table.key, None, "", mapping.sheet, cell, m) for m in messages))

    if not mapping.columns:
        return refused([_no_headers(source, table)])
    if missing := [column for column in table.columns if column.required and column.field not in mapping.columns]:
        text = mark("No column was found for “{column}”. Give one that header, or choose it in the import window.")
        return refused([tr(text, column=column.title) for column in missing])
    if shared := [place for place, count in Counter(mapping.columns.values()).items() if count > 1]:
        return refused([tr("Column {letter} is chosen twice. Choose it once.", letter=column_letter(shared[0]))])
    reading = read_mapped(source, mapping, table, project.settings.start, part_of(progress, 0, 0.9))
    if not reading.rows:
        return refused([tr("There are no rows below the header. Check that the list was exported in full.")])
    closed = settle(reading, project)
    if table.key == ORDERS.key:
        reading.rows = tuple(row for row in reading.rows if row.origin.row not in closed)
    else:
        reading.rows = tuple(replace(row, order="") if row.origin.row in closed else row for row in reading.rows)
    rows = with_known_names(project, reading)
    _note_other_sheets(source, reading)
    found = validate(table.filled(replace(project, plan=None), rows))
    issues = (*reading.notes, *(issue for issue in found if issue.table == table.key))
    return Imported(rows, issues, Kind.DATE in reading.ambiguous, bool(reading.ambiguous - {Kind.DATE}))


def read_mapped(
    source: Source, mapping: Mapping, table: Table, near: dt.date | None, progress: Progress
) -> TableReading:
    most = MAX_ORDERS * 6 // 5 if table.key == ORDERS.key else MAX_ROWS  # with room for subtotals
    sheet = source.sheet(mapping.sheet, part_of(progress, 0, 0.6), most)
    if sheet.cut:
        raise BadFile(tr("There are more than {limit} orders. Leave out those due last.", limit=f"{MAX_ORDERS:,}"))
    reading = TableReading(sheet, mapping, table, source.is_ours, near).read(part_of(progress, 0.6, 1))
    note_doubts(reading)
    return reading


def _note_other_sheets(source: Source, reading: TableReading) -> None:
    used, table = reading.sheet.name, reading.table
    if source.is_ours and is_named(used, table):
        return
    for name in source.names:
        if name != used and is_complete(guess_mapping(source, table, sheet=name), table):
            message = tr("“{sheet}” has such a list too, but only “{used}” was read.", sheet=name, used=used)
            reading.notes.append(Issue(Severity.WARNING, table.key, None, "", name, "A1", message))


def _no_headers(source: Source, table: Table) -> str:
    if not any(source.head(name).rows for name in source.names):
        return tr("The file is empty. Export or save it again.")
    return tr(
        "No row with the headers {headers} was found, nor with other usual names for them. Check that this is the "
        "right file, or add the headers.",
        headers=tr(", ").join(column.title for column in table.columns if column.required),
    )
