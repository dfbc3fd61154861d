"""The sheet of each table."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any

from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.hyperlink import Hyperlink

from ...base._issue import column_letter
from ...base._language import text_width
from ...base._sizes import MAX_ROWS
from ...project._columns import Column, Kind, Table, in_language
from ...project._project import PURCHASE, Carried, Cell, ColumnKey, Extra, Lot, Project, Row
from ...project._schema import (
    CHANGEOVER_PLAN,
    EMPTY_ROW,
    INPUTS,
    PLAN,
    PURCHASE_WORDS,
    ROUTES,
    SCHEDULE,
    SETTING,
    SETTINGS,
    TABLES,
    VALUE,
    VERSION,
)
from ...project._values import text_of
from ...project._versions import format_of, in_format
from ..formats._grid import Progress
from ..formats._marks import Array, Link, Look, Note, Outline
from ..own_work._cells import DATE_FORMAT, cell_for, header_cell, is_simple, note_of, restored_note
from ..own_work._finish import Touches
from ..own_work._formulas import Renaming, moved, tables_in
from ..own_work._keep import SETTINGS_COLUMNS, held
from ..own_work._kept import TableSetup, kept_in
from ..own_work._write_setup import add_excel_table, renamed_columns, set_up, table_headers
from ..reading._lot_lines import LotLines
from ._changeover_figures import changeover_figures
from ._guidance import explanation, guide
from ._schedule_figures import schedule_figures

_MEASURED_ROWS = 500
_PURCHASE_COLUMNS = (ROUTES.column("operation"), PLAN.column("operation"), *in_format(PLAN, 1).derived)


class TableWriter:
    def __init__(self, project: Project) -> None:
        self._project, self._carried = project, project.carried or Carried()
        self.format = format_of(project)
        self._layouts = {table.key: _layout(table, project, self._carried, self.format) for table in TABLES}
        self._name_columns = {
            table.key: column_letter(self._layouts[table.key].index((table.name_field, "")))
            for table in INPUTS
            if table.identity and table.since <= self.format
        }
        self._lines = LotLines(project)
        self._figures = {CHANGEOVER_PLAN: changeover_figures(project), SCHEDULE: schedule_figures(project)}
        self._kept = kept_in(self._carried)
        sheets = self._carried.sheets
        # The name that each sheet is saved with, by the one that it was opened with.
        self.titles = {sheets[table.key]: table.title for table in TABLES if table.key in sheets} | self._kept.titles
        self.renaming = self._renaming()
        self.touches: dict[str, Touches] = defaultdict(Touches)  # by sheet

    def write(self, sheet: Any, table: Table, progress: Progress) -> None:
        sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
        sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
        if table is SCHEDULE:
            sheet.page_setup.orientation = "landscape"
        if table is SETTINGS:
            self._write_settings(sheet)
            return
        keys, rows, setup = self._layouts[table.key], table.rows(self._project), self._setup(table)
        written = in_format(table, self.format)
        columns, headers = self._columns(table), self._headers(table)
        sample = [self._values(table, index, row, keys) for index, row in enumerate(rows[:_MEASURED_ROWS])]
        for place, column in enumerate(columns):
            letter = column_letter(place)
            _fit(sheet, letter, headers[place], (values[place] for values in sample))
            if column and column not in written.derived:
                guide(sheet, f"{letter}2:{letter}{MAX_ROWS}", column, self._name_columns)
                if column.is_text or column.kind is Kind.DATE:  # so that 0041 stays as it is typed
                    sheet.column_dimensions[letter].number_format = "@" if column.is_text else DATE_FORMAT
            elif table.has_conditions:  # so that 1,2 stays a list
                sheet.column_dimensions[letter].number_format = "@"
        self._set_up(sheet, setup, keys)
        if setup.excel_table:
            add_excel_table(sheet, setup.excel_table, keys, headers, len(rows), self.renaming)
        else:
            sheet.auto_filter.ref = f"A1:{column_letter(len(keys) - 1)}{len(rows) + 1}"
        locks = {
            keys.index(key): one.protection for key, one in setup.columns.items() if one.protection and key in keys
        }
        sheet.append([_noted(header_cell(sheet, text), column) for text, column in zip(headers, columns, strict=True)])
        for index, row in enumerate(rows, 1):
            if index % 250 == 0:
                progress(index / len(rows))
            values = self._values(table, index - 1, row, keys)
            if all(value is None for value in values):
                values[keys.index((table.columns[0].field, ""))] = in_language(*EMPTY_ROW)
            stored = [self._stored(value, column) for value, column in zip(values, columns, strict=True)]
            # In a row with notes all are cells: openpyxl would repeat a note on the bare value after it.
            is_plain = not (row.extras or locks)
            cells: list[Any] = [value if is_plain and is_simple(value) else _cell(sheet, value) for value in stored]
            for place, lock in locks.items():
                cells[place].protection = lock
            for extra in row.extras:
                if extra.column in keys:
                    place = keys.index(extra.column)
                    cells[place] = self._restored(sheet, table, row, extra, cells[place], (index, place))
            sheet.append(cells)

    def _setup(self, table: Table) -> TableSetup:
        return self._kept.setups.get(table.key, TableSetup())

    def _set_up(self, sheet: Any, setup: TableSetup, keys: Sequence[ColumnKey]) -> None:
        set_up(sheet, setup, keys, self.renaming)
        if setup.conditions or setup.validations or setup.excel_table:
            self.touches.setdefault(sheet.title, Touches())  # their formulas may refer to a sheet that is absent

    def _columns(self, table: Table) -> list[Column | None]:
        written = in_format(table, self.format)
        known = {column.field: column for column in (*written.columns, *written.derived)}
        return [known.get(field) for field, _ in self._layouts[table.key]]

    def _headers(self, table: Table) -> list[str]:
        columns = zip(self._columns(table), self._layouts[table.key], strict=True)
        headers = [column.title if column else key[1] for column, key in columns]
        return table_headers(headers) if self._setup(table).excel_table else headers

    def _renaming(self) -> Renaming:
        """A formula may also know a sheet that was absent when the workbook was opened."""
        absent = (table for table in TABLES if table.key not in self._carried.sheets)
        titles = {name: table.title for table in absent for name in (table.sheet, table.chinese)} | self.titles
        columns = {}
        for table in TABLES:
            if excel_table := self._setup(table).excel_table:
                headers = dict(zip(self._layouts[table.key], self._headers(table), strict=True))
                columns[excel_table.name.casefold()] = renamed_columns(excel_table, headers)
        return Renaming({old.casefold(): new for old, new in titles.items()}, columns)

    def _write_settings(self, sheet: Any) -> None:
        settings, beside = self._project.settings, self._carried.beside
        columns = {column.field: column for column in (SETTING, VERSION, *SETTINGS.columns)}
        extras = {extra.column: extra for extra in settings.extras}
        sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 24, 16
        sheet.column_dimensions["A"].bestFit = sheet.column_dimensions["B"].bestFit = True
        self._set_up(sheet, self._setup(SETTINGS), SETTINGS_COLUMNS)
        for index, key in enumerate(self._layouts[SETTINGS.key]):
            column = columns.get(key[0])
            if column is SETTING:
                cells = [_noted(header_cell(sheet, one.title), one) for one in (SETTING, VALUE)]
            else:
                value = _cell(sheet, self._stored(self.format if column is VERSION else held(settings, key), column))
                if key in extras:
                    value = self._restored(sheet, SETTINGS, settings, extras[key], value, (index, 1))
                cells = [_noted(cell_for(sheet, column.title if column else key[1]), column), value]
            if column in SETTINGS.columns:
                guide(sheet, f"B{index + 1}", column, {})
            sheet.append([*cells, *(cell_for(sheet, cell) for cell in beside.get(key, ()))])

    def _values(self, table: Table, index: int, row: Any, keys: Sequence[ColumnKey]) -> list[Cell]:
        derived: Mapping[str, Cell] = {}
        if table is PLAN:
            derived = self._of_lot(row)
        elif table in self._figures:
            derived = self._figures[table][index]
        return [derived[key[0]] if key[0] in derived else held(row, key) for key in keys]

    def _of_lot(self, lot: Lot) -> dict[str, Cell]:
        product, step = self._lines.products.get(lot.order), self._lines.step(lot.order, lot.step)
        derived: dict[str, Cell] = {"product": product or None, "warehouse": step.warehouse or None}
        if not held(lot, ("operation", "")):
            derived["operation"] = self._lines.only_line(lot) or None
        return derived

    def _stored(self, value: Cell, column: Column | None) -> Cell:
        if column and isinstance(value, bool):
            return text_of(value)
        if value == PURCHASE and column in _PURCHASE_COLUMNS:
            return in_language(*PURCHASE_WORDS)
        if value in self._carried.numeric and column and column.kind is Kind.NAME:
            return int(str(value))  # a look-up tells the number 41 from the text
        return value

    def _restored(self, sheet: Any, table: Table, row: Row, extra: Extra, cell: Any, place: tuple[int, int]) -> Any:
        """The cell with what the planner had added to it."""
        is_unchanged = held(row, extra.column) == extra.value
        address = f"{column_letter(place[1])}{place[0] + 1}"
        has_its_tables = tables_in(extra.formula) <= self._kept.tables
        if extra.formula and is_unchanged and has_its_tables and table.key in self._carried.layouts:
            self._put_formula(sheet, cell, address, moved(extra.formula, place[0] - extra.row), extra)
        elif extra.runs and is_unchanged and cell.value == extra.value:
            self.touches[sheet.title].runs[address] = extra.runs
        if isinstance(note := extra.note, Note):
            cell.comment = restored_note(note)
            if note.runs:
                self.touches[sheet.title].note_runs[address] = note.runs
        if isinstance(link := extra.link, Link) and cell.value is not None:
            cell._hyperlink = Hyperlink(address, link.location, link.tooltip, target=link.target)
            self.renaming.link(cell.hyperlink)
        if isinstance(outline := extra.outline, Outline):
            outline.put_on(sheet.row_dimensions[place[0] + 1])
        if isinstance(look := extra.look, Look):
            if extra.column[1] and is_unchanged and look.number_format != "General":
                cell.number_format = look.number_format
            if look.fill:
                cell.fill = look.fill
            if look.font:
                cell.font = look.font
            if look.protection:
                cell.protection = look.protection
        return cell

    def _put_formula(self, sheet: Any, cell: Any, address: str, formula: str, extra: Extra) -> None:
        touches, formula = self.touches[sheet.title], self.renaming.formula(formula)
        is_flag = isinstance(extra.value, bool) and extra.column[0]
        touches.results[address] = text_of(extra.value) if is_flag else extra.value
        cell.value, cell.quotePrefix = ArrayFormula(address, formula) if extra.array else formula, False
        cell.number_format = "General" if cell.number_format == "@" else cell.number_format
        if isinstance(extra.array, Array) and extra.array.is_dynamic:
            touches.dynamic.add(address)


def _layout(table: Table, project: Project, carried: Carried, version: int) -> list[ColumnKey]:
    """The columns in the order in which they were opened, if that matters, and then any others."""
    first = (SETTING, VERSION) if table is SETTINGS else ()
    written = in_format(table, version)
    ours = [(column.field, "") for column in (*first, *written.columns, *written.derived)]
    keys = list(carried.layouts.get(table.key, ()))
    if table is SETTINGS:
        own_settings = dict(project.settings.own)
        still_there = [(field, header) for field, header in keys if field or header in own_settings]
        keys = [ours[0], *(key for key in still_there if key != ours[0])]
    own = [("", header) for header in _own_headers(table.rows(project))]
    return keys + [key for key in (*ours, *own) if key not in keys]


def _own_headers(rows: Iterable[Row]) -> list[str]:
    """In an order that agrees with every row's, although a row lists only those that it has filled."""
    orders = dict.fromkeys(tuple(header for header, _ in row.own) for row in rows if row.own)
    sorter: TopologicalSorter[str] = TopologicalSorter({header: () for order in orders for header in order})
    for order in orders:
        for before, after in pairwise(order):
            sorter.add(after, before)
    try:
        return list(sorter.static_order())
    except CycleError:
        return list(dict.fromkeys(header for order in orders for header in order))


def _cell(sheet: Any, value: Cell) -> Any:
    cell = cell_for(sheet, value)
    if isinstance(value, str) and value.isdecimal():
        cell.number_format = "@"  # or 0041 would become 41 when the cell is next edited
    return cell


def _noted(cell: Any, column: Column | None) -> Any:
    if column:
        cell.comment = note_of(explanation(column))
    return cell


def _fit(sheet: Any, letter: str, header: str, values: Iterable[Cell]) -> None:
    widths = (min(text_width(text_of(value)), 11 if isinstance(value, float) else 45) for value in values)
    sheet.column_dimensions[letter].width = max(12, text_width(header) + 5, max(widths, default=0) + 2)
    sheet.column_dimensions[letter].bestFit = True  # Excel takes this mark away when the planner sets the width
