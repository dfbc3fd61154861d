"""What a planner has added to Coilplan's own sheets: kept with its row where that can be done, and else named."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from string import ascii_uppercase
from typing import Any

from openpyxl.utils import range_boundaries

from ...base._issue import column_letter
from ...base._language import tr
from ...project._columns import Table
from ...project._headers import match_headers
from ...project._project import Cell, ColumnKey, Extra, Row, Settings
from ...project._schema import SETTINGS
from ..formats._grid import Place, Sheet
from ..formats._marks import ColumnSetup, Outline
from ..reading._read_settings import SettingsReading
from ..reading._read_table import TableReading
from ._formulas import formulas_of_rules
from ._kept import ExcelTable, TableSetup

SETTINGS_COLUMNS: tuple[ColumnKey, ...] = (("setting", ""), ("value", ""), *(("", at) for at in ascii_uppercase[2:]))


class Keeper:
    """Gathers, sheet by sheet, what a save must put back and what it cannot."""

    def __init__(self) -> None:
        self.lost: list[str] = []
        self.layouts: dict[str, tuple[ColumnKey, ...]] = {}
        self.setups: dict[str, TableSetup] = {}
        self.formulas: list[str] = []
        self.excel_tables: dict[str, str] = {}  # each with its sheet
        self.renamed: list[str] = []  # the sheets that a save gives another name
        self.shifted: list[str] = []  # the sheets whose cells a save puts in other places

    def keep_table(self, reading: TableReading) -> tuple[Any, ...]:
        """The rows with their formulas, notes and colours."""
        sheet, table = reading.sheet, reading.table
        keys: dict[int, ColumnKey] = {place: (field, "") for field, place in reading.mapping.columns.items()}
        keys |= {places[0]: (field, "") for field, places in match_headers(reading.headers, table.derived).items()}
        keys |= {place: ("", header) for place, header in reading.own.items()}
        self.layouts[table.key] = tuple(keys.get(place, ("", "")) for place in range(max(keys, default=-1) + 1))
        if reading.converted or list(reading.body.rows) != list(range(1, len(reading.rows) + 1)):
            self.shifted.append(sheet.name)
        titles = [row for row in range(max(reading.mapping.header_row, 0)) if sheet.rows[row]]
        self._note_rest(sheet, [*titles, *reading.body.left_out])

        fields = {column.field for column in table.columns}
        by_row: dict[int, dict[Place, ColumnKey]] = defaultdict(dict)
        for place in (*sheet.formulas, *sheet.notes, *sheet.looks, *sheet.runs, *sheet.links):
            key = keys.get(place[1])
            if place[0] in reading.body.rows and key and (key[1] or key[0] in fields):
                by_row[place[0]][place] = key
        first = min(reading.mapping.columns.values())
        for row in sheet.setup.rows.keys() & reading.body.rows.keys():
            by_row[row][row, first] = keys[first]
        kept = {place for places in by_row.values() for place in places}
        ours = {(reading.mapping.header_row, place) for place, key in keys.items() if key[0] and reading.is_ours}
        self._note_notes(sheet, sorted(sheet.notes.keys() - kept - ours))
        self._note_links(sheet, sorted(sheet.links.keys() - kept))
        # A formula's references hold only if the header stays in row 1 and the numbers stay in their unit.
        in_place = reading.first == 1 and not reading.converted
        formulas = self._keep_formulas(sheet, kept, in_place)
        self.setups[table.key] = setup = self._keep_setup(sheet, table, keys, in_place)
        setup.excel_table = _excel_table(reading, keys, in_place)
        _unlock_columns(setup, sheet, keys, reading.body.rows)
        rows = zip(reading.body.rows, reading.rows, strict=True)
        return tuple(_with_extras(row, sheet, by_row[at], formulas) if at in by_row else row for at, row in rows)

    def keep_settings(self, reading: SettingsReading, is_ours: bool) -> Settings:
        sheet, places = reading.sheet, {place: key for key, place in reading.places.items()}
        self.layouts["settings"] = tuple(reading.places)
        in_place = list(places) == [(row, 1) for row in range(len(places))]
        if not in_place:
            self.shifted.append(sheet.name)
        self._note_rest(sheet, reading.left_out)
        values = {place: key for place, key in places.items() if key[1] or hasattr(reading.settings, key[0])}
        ours = {(row, 0) for row, _ in places} | {(0, 1)} if is_ours else set()
        self._note_notes(sheet, sorted(sheet.notes.keys() - values.keys() - ours))
        self._note_links(sheet, sorted(sheet.links.keys() - values.keys()))
        formulas = self._keep_formulas(sheet, values, in_place)
        columns = dict(enumerate(SETTINGS_COLUMNS)) if all(column == 1 for _, column in places) else {}
        self.setups["settings"] = self._keep_setup(sheet, SETTINGS, columns, in_place)
        settings: Settings = _with_extras(reading.settings, sheet, values, formulas)
        return settings

    def _keep_setup(self, sheet: Sheet, table: Table, keys: Mapping[int, ColumnKey], in_place: bool) -> TableSetup:
        """Rules know their cells by address, so they hold only if the table stays in place."""
        found = sheet.setup
        self.excel_tables |= {one.displayName: sheet.name for one in found.tables}
        self.renamed += [sheet.name] * (sheet.name.casefold() != table.title.casefold())
        self.lost += open_ranges_lost(sheet)
        columns = {key: found.columns[place] for place, key in keys.items() if place in found.columns}
        setup = TableSetup(found.state, found.tab_colour, found.protection, columns)
        setup.row_levels = max((row.level for row in found.rows.values()), default=0)
        free = {column.field for column in table.columns if column.is_text and not column.refers} | {""}
        guided = [place + 1 for place, key in keys.items() if key[0] not in free]  # these get Coilplan's drop-downs
        validations = [
            rule
            for rule in (*found.validations, *found.newer_validations)
            if not any(cells.min_col <= column <= cells.max_col for cells in rule.sqref.ranges for column in guided)
        ]
        if in_place:
            setup.conditions, setup.validations = found.conditions, validations
            self.formulas += formulas_of_rules(found.conditions, validations)
        elif found.conditions or (validations and keys):
            self.lost.append(tr("The conditional formats or drop-downs on “{sheet}”.", sheet=sheet.name))
        return setup

    def _note_rest(self, sheet: Sheet, rows: list[int]) -> None:
        if rows:
            listed = _listed([str(row + 1) for row in rows])
            self.lost.append(
                tr("The titles, totals or remarks on “{sheet}”: rows {rows}.", sheet=sheet.name, rows=listed)
            )
        if sheet.has_more:
            self.lost.append(more_lost(sheet.name))

    def _note_links(self, sheet: Sheet, places: list[Place]) -> None:
        if places:
            self.lost.append(tr("The links on “{sheet}” in {cells}.", sheet=sheet.name, cells=_cells(places)))

    def _note_notes(self, sheet: Sheet, places: list[Place]) -> None:
        if places:
            self.lost.append(tr("The notes on “{sheet}” in {cells}.", sheet=sheet.name, cells=_cells(places)))

    def _keep_formulas(self, sheet: Sheet, places: Collection[Place], in_place: bool) -> dict[Place, str]:
        spread = {at for at, array in sheet.arrays.items() if not array.is_one_cell}
        kept = {at: text for at, text in sheet.formulas.items() if in_place and at in places and at not in spread}
        self.formulas += kept.values()
        if others := sorted(sheet.formulas.keys() - kept.keys()):
            self.lost.append(
                tr(
                    "The formulas on “{sheet}” in {cells}, which a save turns into values.",
                    sheet=sheet.name,
                    cells=_cells(others),
                )
            )
        return kept


def _with_extras(row: Any, sheet: Sheet, places: dict[Place, ColumnKey], formulas: dict[Place, str]) -> Any:
    extras = []
    for at, key in places.items():
        outline = sheet.setup.rows.get(at[0], Outline())
        if sheet.setup.is_filtered:  # the filter is cleared, and so its rows must show
            outline = outline._replace(hidden=False)
        bare = Extra(key, at[0], held(row, key))
        extra = replace(
            bare,
            formula=formulas.get(at, ""),
            array=sheet.arrays.get(at),
            note=sheet.notes.get(at),
            look=sheet.looks.get(at),
            runs=sheet.runs.get(at, ""),
            link=sheet.links.get(at),
            outline=outline if any(outline) else None,
        )
        if extra != bare:
            extras.append(extra)
    return replace(row, extras=tuple(extras))


def _excel_table(reading: TableReading, keys: Mapping[int, ColumnKey], in_place: bool) -> ExcelTable | None:
    """The Excel table that starts where the rows' header does, if its formulas would find the same numbers."""
    for table in reading.sheet.setup.tables:
        left, top, _, _ = range_boundaries(table.ref)
        if (left, top) == (min(keys) + 1, reading.first) and table.headerRowCount and not reading.converted:
            columns = {keys[at]: column for at, column in enumerate(table.tableColumns, min(keys)) if at in keys}
            rules = {key: column.calculatedColumnFormula for key, column in columns.items()}
            formulas = {key: rule.text for key, rule in rules.items() if in_place and rule and not rule.array}
            headers = {key: column.name for key, column in columns.items()}
            return ExcelTable(table.displayName, table.tableStyleInfo, headers, formulas)
    return None


def _unlock_columns(setup: TableSetup, sheet: Sheet, keys: Mapping[int, ColumnKey], rows: Collection[int]) -> None:
    """Where every row's cell is unlocked, those of new rows are too."""
    for place, key in keys.items() if setup.protection and rows else ():
        looks = (sheet.looks.get((row, place)) for row in rows)
        locks = {look.protection if look else None for look in looks}
        if len(locks) == 1 and (lock := locks.pop()) and not lock.locked:
            setup.columns[key] = setup.columns.get(key, ColumnSetup())._replace(protection=lock)


def open_ranges_lost(sheet: Sheet) -> list[str]:
    if not sheet.setup.has_open_ranges:
        return []
    return [tr("The ranges that may be edited on “{sheet}” while it is protected.", sheet=sheet.name)]


def more_lost(sheet: str) -> str:
    return tr("The sparklines, newer conditional formats or what-if tables on “{sheet}”.", sheet=sheet)


def held(row: Row, key: ColumnKey) -> Cell:
    """What a row has for a column: its value, its unread text or the planner's own cell."""
    field, header = key
    if not field:
        return next((value for name, value in row.own if name == header), None)
    value: Cell = next((text for name, text in row.unread if name == field), getattr(row, field))
    return None if value == "" else value


def _cells(places: list[Place]) -> str:
    return _listed([f"{column_letter(column)}{row + 1}" for row, column in places[:6]])


def _listed(names: list[str]) -> str:
    return ", ".join(names[:5]) + (" …" if len(names) > 5 else "")
