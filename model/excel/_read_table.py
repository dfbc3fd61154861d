"""The one reading of a table, which serves every sheet of a project, every import and every pasted list."""

import datetime as dt
import re
import statistics
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from coilplan.model._issue import Issue, Severity, column_letter
from coilplan.model._language import tr
from coilplan.model._project import Cell, Origin
from coilplan.model.excel._body import body_of
from coilplan.model.excel._columns import Column, Kind, Table
from coilplan.model.excel._dates import DAY_FIRST, MONTH_FIRST
from coilplan.model.excel._grid import Progress, Sheet
from coilplan.model.excel._headers import key_of, match_header, match_headers
from coilplan.model.excel._mapping import Mapping, header_of
from coilplan.model.excel._numbers import name_of_unit, tonnes_in
from coilplan.model.excel._schema import EMPTY_ROW
from coilplan.model.excel._style import date_order, date_order_in, decimal_mark
from coilplan.model.excel._units import names_unit, unit_column, unit_in_title
from coilplan.model.excel._values import Ambiguous, Style, Unreadable, is_blank, parse, plain, trimmed

_HALF_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F) if chr(code).isalnum() or code == 0xFF0D}
_HEAVY = 10_000  # a typical order of this many tonnes is more likely one of kilograms


class TableReading:
    """The rows of a table, and what there is to say about reading them.

    A cell that cannot be read goes to its row's `unread`, where validation finds it.
    """

    def __init__(self, sheet: Sheet, mapping: Mapping, table: Table, is_ours: bool, near: dt.date | None) -> None:
        self.sheet, self.mapping, self.table, self.is_ours, self._near = sheet, mapping, table, is_ours, near
        self.headers, self.first = header_of(sheet, mapping.header_row, table, is_ours)
        self.body = body_of(sheet, self.first, table, mapping.columns, is_ours)
        self.notes: list[Issue] = []
        self.ambiguous: set[Kind] = set()
        self.numeric: set[str] = set()  # the names that are stored as numbers
        self.converted: set[int] = set()  # the columns that were in another unit than tonnes
        self.used = set(mapping.columns.values())
        self.own: dict[int, str] = {}  # the planner's own columns, with headers that are all different
        self.rows: tuple[Any, ...] = ()

    def read(self, progress: Progress) -> "TableReading":
        values: list[dict[str, Any]] = [{"unread": ()} for _ in self.body.rows]
        columns = [column for column in self.table.columns if column.field in self.mapping.columns]
        for done, column in enumerate(sorted(columns, key=lambda column: column.field)):
            progress(done / len(columns))
            self._read_column(column, values)
        self._find_own_columns()
        letters = {field: column_letter(place) for field, place in self.mapping.columns.items()}
        rows = []
        for (index, cells), fields in zip(self.body.rows.items(), values, strict=True):
            own = tuple((self.own[p], plain(cells[p])) for p in self.own if p < len(cells) and not is_blank(cells[p]))
            rows.append(self.table.row(**fields, own=own, origin=Origin(self.sheet.name, index + 1, letters)))
        self.rows = tuple(rows)
        return self

    def cells(self, place: int) -> list[Cell]:
        return [cells[place] if place < len(cells) else None for cells in self.body.rows.values()]

    def header(self, place: int) -> str:
        return self.headers[place] if place < len(self.headers) else ""

    def note(self, row: int, place: int, message: str, severity: Severity = Severity.WARNING) -> None:
        cell = f"{column_letter(place)}{max(row, 0) + 1}"
        self.notes.append(Issue(severity, self.table.key, None, "", self.sheet.name, cell, message))

    def _read_column(self, column: Column, values: list[dict[str, Any]]) -> None:
        place = self.mapping.columns[column.field]
        cells = self.cells(place)
        style = self._style(column, place, cells)
        units = self._units(column, place, cells) if column.weight else None
        for position, (cell, fields) in enumerate(zip(cells, values, strict=True)):
            if cell is None or cell in EMPTY_ROW:
                continue
            if column.is_text:
                cell = self._text(column, cell)
            unit = units[position] if units else style.unit
            try:
                if isinstance(unit, str) and not is_blank(cell):
                    raise Unreadable
                in_unit = replace(style, unit=unit) if isinstance(unit, Decimal) and unit != style.unit else style
                fields[column.field] = parse(column, cell, in_unit)
            except Unreadable as reason:
                if isinstance(reason, Ambiguous):
                    self.ambiguous.add(column.kind)
                fields["unread"] += ((column.field, _with_unit(trimmed(cell), unit)),)

    def _text(self, column: Column, cell: Cell) -> Cell:
        """Texts that look the same are made the same."""
        if type(cell) is float and cell.is_integer() and abs(cell) < 1e15 and column.kind is Kind.NAME:
            self.numeric.add(trimmed(cell))
        if not isinstance(cell, str) or cell.isascii() or self.is_ours:
            return cell
        text = unicodedata.normalize("NFC", cell).replace("\xa0", " ")
        return text.translate(_HALF_WIDTH) if column.kind is Kind.NAME else text

    def _style(self, column: Column, place: int, cells: list[Cell]) -> Style:
        if column.kind is Kind.DATE:
            chosen = {None: "", True: DAY_FIRST, False: MONTH_FIRST}[self.mapping.day_first]
            order = chosen or date_order_in(self.header(place)) or date_order(cells, self._near)
            return Style(date_order=order, epoch_1904=self.sheet.epoch_1904)
        if column.kind not in (Kind.NUMBER, Kind.WHOLE):
            return Style()
        if self.is_ours:  # its texts were saved unread, and say nothing about each other
            return Style(decimal=self.mapping.decimal)
        return Style(decimal=self.mapping.decimal or decimal_mark(cells) or self._decimal_of_sheet(cells))

    def _decimal_of_sheet(self, cells: list[Cell]) -> str:
        """The decimal mark by the other numbers of the table, or by the file's language and separator."""
        numbers = (c.field for c in self.table.columns if c.kind is Kind.NUMBER and c.field in self.mapping.columns)
        others = [cell for field in numbers for cell in self.cells(self.mapping.columns[field])]
        if any(isinstance(cell, str) and "," in cell for cell in cells) and self.sheet.separator == ",":
            return decimal_mark(others) or "." * self._is_chinese()
        return decimal_mark(others) or "." * (self._is_chinese() or self.sheet.separator == ",")

    def _is_chinese(self) -> bool:
        return any(re.search("[一-鿿]", header) for header in self.headers)

    def _units(self, column: Column, place: int, cells: list[Cell]) -> Sequence[Decimal | str]:
        """For each row the tonnes in its unit, or the unit's name if it is no weight."""
        match = match_header(self.header(place), column)
        stated = match.unit if match else _unit_of_header(self.header(place))
        beside = None
        if column.field == "tonnes" and not (self.is_ours and stated):
            beside = unit_column(self.headers, list(self.body.rows.values()), place, self.used)
        units: Sequence[Decimal | str]
        if chosen := tonnes_in(self.mapping.unit):
            units = [chosen] * len(cells)
        elif beside and not stated:
            units = [tonnes_in(text) or text or "?" for text in beside.texts]
            self.used.add(beside.place)  # beside tonnes, it would be untrue
        else:
            titled = unit_in_title(self.sheet, self.mapping.header_row)
            unit = stated or titled
            units = [unit or Decimal(1)] * len(cells)
            if beside and any(tonnes_in(text) not in (None, stated) for text in beside.texts):
                self._note_two_units(place, beside.place)
            elif titled not in (None, unit):
                message = tr(
                    "The header “{header}” names one unit, and the title above it another. The header's was used.",
                    header=self.header(place),
                )
                self.note(self.mapping.header_row, place, message)
            elif unit is None and column.field == "tonnes":
                self._note_no_unit(column, place, cells)
        if any(unit != 1 for unit in units):
            self.converted.add(place)
        return units

    def _note_two_units(self, place: int, other: int) -> None:
        rivals = match_headers(self.headers, self.table.columns).get("tonnes", ())
        if other == place + 1 or len(rivals) < 2:  # else the units are those of another quantity
            message = tr(
                "The header “{header}” names one unit, and column {column} another. Correct one of them.",
                header=self.header(place),
                column=column_letter(other),
            )
            self.note(self.mapping.header_row, place, message, Severity.ERROR)

    def _note_no_unit(self, column: Column, place: int, cells: list[Cell]) -> None:
        style, weights = self._style(column, place, cells), []
        for cell in (cell for cell in cells[:1000] if not names_unit(cell)):
            try:
                weights.append(parse(column, cell, style))
            except Unreadable:
                continue
        numbers = [weight for weight in weights if isinstance(weight, float)]
        if numbers and statistics.median(numbers) >= _HEAVY:
            message = tr(
                "“{header}” names no unit, and its numbers are too large for tonnes. Add (kg) or (t) to the header.",
                header=self.header(place) or column_letter(place),
            )
            self.note(self.mapping.header_row, place, message, Severity.ERROR)
        elif numbers and not self.mapping.chosen:
            message = tr("“{header}” names no unit, so its numbers were read as tonnes.", header=self.header(place))
            self.note(self.mapping.header_row, place, message)

    def _find_own_columns(self) -> None:
        derived = match_headers(self.headers, self.table.derived).values()
        self.used |= {places[0] for places in derived}
        columns = (*self.table.columns, *self.table.derived)
        taken = {key_of(name) for column in columns for name in (column.header, column.chinese)}
        filled = {place for cells in self.body.rows.values() for place, cell in enumerate(cells) if not is_blank(cell)}
        for place in sorted((filled | {p for p, header in enumerate(self.headers) if header}) - self.used):
            name = base = self.header(place) or tr("Column {letter}", letter=column_letter(place))
            for count in range(2, len(self.own) + 4):
                if key_of(name) in taken or name in self.own.values():
                    name = f"{base} {count}"
            self.own[place] = name


def _unit_of_header(header: str) -> Decimal | None:
    """The unit in a header that the schema does not know, but that the planner has mapped."""
    words = re.findall(r"[A-Za-z]{2,}|万吨|千克|公斤|吨", header)
    return next((unit for word in reversed(words) if word != "to" and (unit := tonnes_in(word))), None)


def _with_unit(text: str, unit: Decimal | str) -> str:
    """An unread weight keeps its unit, so that it is not taken for tonnes when it is corrected or reopened."""
    if isinstance(unit, str):
        return f"{text} {unit}"
    return text if unit == 1 or not text[-1:].isdigit() else f"{text} {name_of_unit(unit)}"
