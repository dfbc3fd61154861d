"""Opening a project workbook."""

import datetime as dt
from dataclasses import replace
from pathlib import Path
from typing import Any

from coilplan.model._issue import Issue, Severity, nearest
from coilplan.model._language import tr
from coilplan.model._project import Carried, Project, Settings
from coilplan.model._properties import properties_in_rules
from coilplan.model.excel._columns import Kind, Table
from coilplan.model.excel._formulas import refers_to
from coilplan.model.excel._grid import BadFile, Progress, part_of
from coilplan.model.excel._headers import match_header
from coilplan.model.excel._import import read_mapped
from coilplan.model.excel._keep import Keeper
from coilplan.model.excel._lot_lines import LotLines
from coilplan.model.excel._mapping import Mapping, guess_mapping, headers_of, is_complete, is_named, required_in
from coilplan.model.excel._older import notes_on_sheets, set_columns_apart, with_old_meaning
from coilplan.model.excel._opened import Opened, validated
from coilplan.model.excel._own_sheets import free_title, take_own_sheets
from coilplan.model.excel._read_settings import read_settings
from coilplan.model.excel._read_table import TableReading
from coilplan.model.excel._record import Record, read_record
from coilplan.model.excel._schema import (
    DRAWING,
    FAMILIES,
    INPUTS,
    OPERATIONS,
    ORDERS,
    PLAN,
    PRODUCTS,
    RECORD_SHEET,
    RESULTS,
    ROUTES,
    TABLES,
    WAREHOUSES,
)
from coilplan.model.excel._source import Source, open_source
from coilplan.model.excel._spelling import with_known_names
from coilplan.model.excel._versions import in_format
from coilplan.model.excel.formats._xlsx import Xlsx

_SHARE = {"orders": 10, "stock": 15, "plan": 40, "schedule": 10}  # of the time to read; any other table has 1
_NAMING = (OPERATIONS, WAREHOUSES, ROUTES, PRODUCTS, FAMILIES)


def read_project(path: Path | str, *, day_first: bool | None = None, progress: Progress | None = None) -> Opened:
    """Raises `BadFile` if the file is no project. Anything less is among the issues, and the project opens."""
    source = open_source(path)
    settings, record = read_settings(source, day_first), read_record(source)
    notes = list(settings.notes) if settings else []
    version = settings.format if settings else 1
    mappings = _find_tables(source, record, notes, {settings.sheet.name} if settings else set(), version)
    if not (settings and settings.places.keys() & {("start", ""), ("days", "")}) and not mappings.keys() & {
        OPERATIONS,
        ROUTES,
    }:
        raise _no_project(source)

    sheets = {table.key: mapping.sheet for table, mapping in mappings.items()}
    sheets |= {"settings": settings.sheet.name} if settings else {}
    ours = [*sheets.values(), *[RECORD_SHEET] * record.is_present]
    titles = _new_titles(source, [*ours, *record.result_sheets])
    notes += notes_on_sheets(titles, version)

    mappings = {table: replace(mapping, day_first=day_first) for table, mapping in mappings.items()}
    readings = _read_tables(source, mappings, settings.settings.start if settings else None, version, progress)
    keeper, numeric, asks = Keeper(), set(), bool(settings and settings.asks_date_order)
    tables: dict[str, Any] = {"settings": keeper.keep_settings(settings, source.is_ours) if settings else Settings()}
    for table, reading in readings.items():
        tables[table.key] = keeper.keep_table(reading)
        notes += reading.notes if table in INPUTS else [replace(n, severity=Severity.WARNING) for n in reading.notes]
        numeric |= reading.numeric
        asks |= Kind.DATE in reading.ambiguous

    own = take_own_sheets(source, ours, record.result_sheets, keeper, part_of(progress, 0.9, 1))
    formulas = keeper.formulas + own.formulas
    # Formulas know a column by its letter, and a planner knows where they put their own.
    has_formulas = bool(formulas) or any(setup.conditions or setup.excel_table for setup in keeper.setups.values())
    layouts = {key: keys for key, keys in keeper.layouts.items() if has_formulas or any(header for _, header in keys)}
    carried = Carried(own.book, own.results, layouts, settings.beside if settings else {}, sheets, frozenset(numeric))
    carried = replace(carried, format=version, kept=own.kept)
    project = Project(**tables, solved=record.solved, scenarios=tuple(record.scenarios), carried=carried)
    project = with_old_meaning(project, version)

    damaged = [tr("The scenario “{name}” is damaged, and was left out.", name=name) for name in record.damaged]
    notes += [Issue(Severity.WARNING, "", None, "", RECORD_SHEET, "A1", message) for message in damaged]
    lost = [*_other_format(Path(path), source), *keeper.lost, *own.lost, *damaged]
    for sheet in (*keeper.shifted, *record.result_sheets):
        if refers_to(formulas, sheet):
            lost.append(
                tr("The references of formulas to “{sheet}”, whose cells a save moves or removes.", sheet=sheet)
            )
    return validated(project, notes, lost, asks)


def _read_tables(
    source: Source, mappings: dict[Table, Mapping], start: dt.date | None, version: int, progress: Progress | None
) -> dict[Table, TableReading]:
    """The tables that give names come first, so that each table is read in the light of those before it."""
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
    """A column such as Grade may stand for Product, but not where the rules read it or can give the product."""
    headers = headers_of(source, mapping)
    properties = properties_in_rules(project)
    columns = dict(mapping.columns)
    for field, place in mapping.columns.items():
        column = ORDERS.column(field)
        match = match_header(headers[place], column)
        is_guess = match and match.rank >= 1 and not column.required
        if is_guess and (project.product_rules if field == "product" else headers[place] in properties):
            del columns[field]
    return replace(mapping, columns=columns)


def _new_titles(source: Source, ours: list[str]) -> dict[str, str]:
    """The sheets of the planner's own that must make way for a table's."""
    titles = {name: free_title(name, source.names) for name in source.names if name not in ours}
    return {name: title for name, title in titles.items() if title != name}


def _find_tables(
    source: Source, record: Record, notes: list[Issue], taken: set[str], version: int
) -> dict[Table, Mapping]:
    """Each table by its sheet's name; failing that, by its headers, where it is needed or the name is near."""
    free = [name for name in source.names if name not in taken and name not in record.result_sheets]
    found: dict[Table, Mapping] = {}

    def note(table: Table, sheet: str, message: str, severity: Severity = Severity.WARNING) -> None:
        notes.append(Issue(severity, table.key, None, "", sheet, "A1", message))

    known = {table: in_format(table, version) for table in TABLES[1:] if table.since <= version}
    for table, layout in known.items():
        exact = (table.sheet.casefold(), table.chinese)
        named = sorted((name for name in free if is_named(name, table)), key=lambda name: name.casefold() not in exact)
        for name in named:
            if source.is_ours and name.casefold() not in exact and (table in found or table not in INPUTS):
                continue
            mapping = guess_mapping(source, layout, sheet=name, is_list=False)
            fits = is_complete(mapping, layout) or (table not in DRAWING and required_in(mapping, layout) > 1)
            if fits and table not in found:
                found[table] = mapping
                free.remove(name)
            elif fits:
                note(table, name, tr("This sheet is not used in planning; “{used}” is.", used=found[table].sheet))
            elif source.head(name).rows and table not in found and table not in DRAWING:
                message = tr(
                    "This sheet was not read, because it lacks the headers {headers}. Add them, or give the sheet "
                    "another name.",
                    headers=tr(", ").join(column.title for column in layout.columns if column.required),
                )
                note(table, name, message, Severity.WARNING if table in RESULTS else Severity.ERROR)
    for table, layout in known.items():
        if table in found or table not in INPUTS or table.has_conditions:  # one header is too little to know rules by
            continue
        for name in (name for name in free if table.required or nearest(name, [table.sheet, table.chinese], 0.7)):
            mapping = guess_mapping(source, layout, sheet=name, is_list=False)
            is_telling = required_in(mapping, layout) > 2 or nearest(name, [table.sheet, table.chinese], 0.7)
            if is_complete(mapping, layout) and is_telling and found:
                found[table] = mapping
                free.remove(name)
                note(table, name, tr("There is no sheet “{sheet}”, so this one was read as it.", sheet=table.title))
                break
    return {table: found[table] for table in TABLES if table in found}


def _no_project(source: Source) -> BadFile:
    if is_complete(guess_mapping(source, ORDERS), ORDERS):
        return BadFile(
            tr("This file is a list of orders, and no project. Open a project, and import the list into it.")
        )
    return BadFile(
        tr(
            "This file is no Coilplan project: it has no sheets Settings, Operations and Routes with their headers. "
            "Start from the template or the sample."
        )
    )


def _other_format(path: Path, source: Source) -> list[str]:
    if not isinstance(source.content, Xlsx):
        return [
            tr("The file's format, with its formulas, notes, colours and charts. Coilplan saves the values as xlsx.")
        ]
    return [] if path.suffix.lower() == ".xlsx" else [tr("The file's format. Coilplan saves as xlsx.")]
