"""Opening a project workbook."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from ..base._issue import Issue, Severity
from ..base._language import tr
from ..editing._differences import scenario_of
from ..project._columns import Kind
from ..project._project import Carried, Project, Settings
from ..project._schema import (
    INPUTS,
    OPERATIONS,
    ORDERS,
    RECORD_SHEET,
    ROUTES,
)
from ._read_sheets import read_sheets
from .formats._grid import BadFile, Progress, part_of
from .formats._source import Source, open_source
from .formats._xlsx import Xlsx
from .own_work._formulas import refers_to
from .own_work._keep import Keeper
from .own_work._own_sheets import free_title, take_own_sheets
from .reading._find_tables import find_tables
from .reading._mapping import guess_mapping, is_complete
from .reading._older import notes_on_sheets, with_old_meaning
from .reading._opened import Opened, validated
from .reading._read_settings import read_settings
from .reading._record import read_record


def read_project(path: Path | str, *, day_first: bool | None = None, progress: Progress | None = None) -> Opened:
    """Raises `BadFile` if the file is no project. Anything less is among the issues, and the project opens."""
    source = open_source(path)
    settings, record = read_settings(source, day_first), read_record(source)
    notes = list(settings.notes) if settings else []
    version = settings.format if settings else 1
    mappings = find_tables(source, record, notes, {settings.sheet.name} if settings else set(), version)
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
    readings = read_sheets(source, mappings, settings.settings.start if settings else None, version, progress)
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
    project = with_old_meaning(replace(project, scheduled=record.scheduled if project.schedule else None), version)
    # Older workbooks hold a scenario whole. From now on it follows the main data.
    following = (one if one.replaced else scenario_of(project, one.name, one.own) for one in project.scenarios)
    project = replace(project, scenarios=tuple(following))

    damaged = [tr("The scenario “{name}” is damaged, and was left out.", name=name) for name in record.damaged]
    notes += [Issue(Severity.WARNING, "", None, "", RECORD_SHEET, "A1", message) for message in damaged]
    lost = [*_other_format(Path(path), source), *keeper.lost, *own.lost, *damaged]
    for sheet in (*keeper.shifted, *record.result_sheets):
        if refers_to(formulas, sheet):
            lost.append(
                tr("The references of formulas to “{sheet}”, whose cells a save moves or removes.", sheet=sheet)
            )
    return validated(project, notes, lost, asks)


def _new_titles(source: Source, ours: list[str]) -> dict[str, str]:
    """The sheets of the planner's own that must make way for a table's."""
    titles = {name: free_title(name, source.names) for name in source.names if name not in ours}
    return {name: title for name, title in titles.items() if title != name}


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
