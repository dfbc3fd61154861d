"""Opening a project workbook."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from coilplan.model._issue import Issue, Severity, nearest
from coilplan.model._language import tr
from coilplan.model._project import Carried, Project, Settings
from coilplan.model.excel._columns import Kind, Table
from coilplan.model.excel._formulas import refers_to
from coilplan.model.excel._grid import BadFile, Progress, part_of
from coilplan.model.excel._import import import_orders, read_mapped
from coilplan.model.excel._keep import Keeper
from coilplan.model.excel._mapping import Mapping, guess_mapping, is_complete, is_named, required_in
from coilplan.model.excel._opened import Opened, validated
from coilplan.model.excel._own_sheets import take_own_sheets
from coilplan.model.excel._read_settings import read_settings
from coilplan.model.excel._record import Record, read_record
from coilplan.model.excel._schema import DRAWING, INPUTS, OPERATIONS, ORDERS, PLAN, RECORD_SHEET, ROUTES, TABLES
from coilplan.model.excel._source import Source, open_source
from coilplan.model.excel.formats._xlsx import Xlsx

_SHARE = {"orders": 10, "stock": 15, "plan": 40}  # of the time to read, against 1 for any other table


def read_project(path: Path | str, *, day_first: bool | None = None, progress: Progress | None = None) -> Opened:
    """Raises `BadFile` if the file is no project. Anything less is among the issues, and the project opens."""
    source = open_source(path)
    settings, record = read_settings(source, day_first), read_record(source)
    notes = list(settings.notes) if settings else []
    mappings = _find_tables(source, record, notes, {settings.sheet.name} if settings else set())
    if not (settings and settings.places.keys() & {("start", ""), ("days", "")}) and not mappings.keys() & {
        OPERATIONS,
        ROUTES,
    }:
        raise _no_project(source)

    keeper, numeric, asks = Keeper(), set(), bool(settings and settings.asks_date_order)
    tables: dict[str, Any] = {"settings": keeper.keep_settings(settings, source.is_ours) if settings else Settings()}
    done, whole = 0, 1.15 * sum(_SHARE.get(table.key, 1) for table in mappings)
    for table, mapping in mappings.items():
        stage = part_of(progress, done / whole, (done := done + _SHARE.get(table.key, 1)) / whole)
        reading = read_mapped(source, replace(mapping, day_first=day_first), table, tables["settings"].start, stage)
        tables[table.key] = keeper.keep_table(reading)
        notes += reading.notes if table in INPUTS else [replace(n, severity=Severity.WARNING) for n in reading.notes]
        numeric |= reading.numeric
        asks |= Kind.DATE in reading.ambiguous

    sheets = {table.key: mapping.sheet for table, mapping in mappings.items()}
    sheets |= {"settings": settings.sheet.name} if settings else {}
    ours = [*sheets.values(), *[RECORD_SHEET] * record.is_present]
    own = take_own_sheets(source, ours, record.result_sheets, part_of(progress, 0.9, 1))
    formulas = keeper.formulas + own.formulas
    # Formulas know a column by its letter, and a planner knows where they put their own.
    layouts = {key: keys for key, keys in keeper.layouts.items() if formulas or any(header for _, header in keys)}
    carried = Carried(own.book, own.results, layouts, settings.beside if settings else {}, sheets, frozenset(numeric))
    project = Project(**tables, solved=record.solved, scenarios=tuple(record.scenarios), carried=carried)

    damaged = [tr("The scenario “{name}” is damaged, and was left out.", name=name) for name in record.damaged]
    notes += [Issue(Severity.WARNING, "", None, "", RECORD_SHEET, "A1", message) for message in damaged]
    lost = [*_other_format(Path(path), source), *keeper.lost, *own.lost, *damaged]
    for sheet in (*keeper.shifted, *record.result_sheets):
        if refers_to(formulas, sheet):
            lost.append(
                tr("The references of formulas to “{sheet}”, whose cells a save moves or removes.", sheet=sheet)
            )
    return validated(project, notes, lost, asks)


def read_with_orders(book: Path, orders: Path | None, *, day_first: bool | None = None) -> Opened:
    """A project, with the orders of another file if one is given. The message of a `BadFile` names the file."""
    path = book
    try:
        opened = read_project(book, day_first=day_first)
        if orders is None:
            return opened
        opened = import_orders(opened, path := orders, day_first=day_first)
    except BadFile as reason:
        raise BadFile(str(reason) if path.name in str(reason) else f"{path}: {reason}") from None
    # An old plan is expected to have lots of orders that are gone.
    return replace(opened, issues=tuple(issue for issue in opened.issues if not issue.is_bad_lot))


def _find_tables(source: Source, record: Record, notes: list[Issue], taken: set[str]) -> dict[Table, Mapping]:
    """Each table by its sheet's name; failing that, by its headers, where it is needed or the name is near."""
    free = [name for name in source.names if name not in taken and name not in record.result_sheets]
    found: dict[Table, Mapping] = {}

    def note(table: Table, sheet: str, message: str, severity: Severity = Severity.WARNING) -> None:
        notes.append(Issue(severity, table.key, None, "", sheet, "A1", message))

    for table in TABLES[1:]:
        exact = (table.sheet.casefold(), table.chinese)
        named = sorted((name for name in free if is_named(name, table)), key=lambda name: name.casefold() not in exact)
        for name in named:
            if source.is_ours and name.casefold() not in exact and (table in found or table not in INPUTS):
                continue
            mapping = guess_mapping(source, table, sheet=name)
            fits = is_complete(mapping, table) or (table not in DRAWING and required_in(mapping, table) > 1)
            if fits and table not in found:
                found[table] = mapping
                free.remove(name)
            elif fits:
                note(table, name, tr("This sheet is not used in planning; “{used}” is.", used=found[table].sheet))
            elif source.head(name).rows and table not in found and table not in DRAWING:
                message = tr(
                    "This sheet was not read, because it lacks the headers {headers}. Add them, or give the sheet "
                    "another name.",
                    headers=tr(", ").join(column.title for column in table.columns if column.required),
                )
                note(table, name, message, Severity.WARNING if table is PLAN else Severity.ERROR)
    for table in (table for table in INPUTS[1:] if table not in found):
        for name in (name for name in free if table.required or nearest(name, [table.sheet, table.chinese], 0.7)):
            mapping = guess_mapping(source, table, sheet=name)
            is_telling = required_in(mapping, table) > 2 or nearest(name, [table.sheet, table.chinese], 0.7)
            if is_complete(mapping, table) and is_telling and found:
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
