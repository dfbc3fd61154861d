"""The one reading of a table, which serves every sheet of a project, every import and every pasted list."""

import datetime as dt
import re
import statistics
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from ...base._issue import Issue, Severity, column_letter
from ...base._language import tr
from ...project._columns import Column, Kind, Table
from ...project._dates import DAY_FIRST, MONTH_FIRST
from ...project._headers import Match, key_of, match_header, match_headers
from ...project._numbers import name_of_unit, tonnes_in
from ...project._project import Cell, Origin
from ...project._schema import EMPTY_ROW
from ...project._values import Ambiguous, Style, Unreadable, is_blank, parse, plain, trimmed
from ..formats._grid import Progress, Sheet
from ._body import body_of
from ._list_body import tidy_list
from ._list_columns import known_columns
from ._list_headers import plain_header, unit_of
from ._mapping import Mapping, candidates, header_of
from ._style import date_order, date_order_in, decimal_mark
from ._units import (
    UnitColumn,
    names_unit,
    unit_column,
    unit_in_title,
    unit_places,
    units_of_others,
)

Fields = dict[str, Any]  # some fields of a row, and under "unread" its cells that could not be read

_HALF_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F) if chr(code).isalnum() or code == 0xFF0D}
_AMOUNTS = ("tonnes", "open", "delivered", "count")
_HEAVY = 10_000  # a typical order of this many tonnes is more likely one of kilograms


class TableReading:
    """The rows of a table, and what there is to say about reading them.

    A cell that cannot be read goes to its row's `unread`, where validation finds it.
    """

    def __init__(self, sheet: Sheet, mapping: Mapping, table: Table, is_ours: bool, near: dt.date | None) -> None:
        self.sheet, self.mapping, self.table, self.is_ours, self._near = sheet, mapping, table, is_ours, near
        self.headers, self.first = header_of(sheet, mapping.header_row, table, is_ours)
        self.body = body_of(sheet, self.first, table, mapping.columns, is_ours)
        if mapping.is_list and not is_ours:
            tidy_list(self.body, self.headers, table, mapping.columns)
        self.columns = known_columns(table) if mapping.is_list else table.columns
        self.rivals = candidates(sheet, self.headers, self.first, table, is_ours, mapping.is_list)
        self.notes: list[Issue] = []
        self.ambiguous: set[Kind] = set()
        self.numeric: set[str] = set()  # the names that are stored as numbers
        self.converted: set[int] = set()  # the columns that were in another unit than tonnes
        self.used = {mapping.columns[column.field] for column in table.columns if column.field in mapping.columns}
        self.own: dict[int, str] = {}  # the planner's own columns, with headers that are all different
        self.rows: tuple[Any, ...] = ()
        self.units: Sequence[Decimal | str] = ()  # for each row, the unit in which its tonnes were read

    def read(self, progress: Progress) -> "TableReading":
        values: list[Fields] = [{"unread": ()} for _ in self.body.rows]
        columns = [column for column in self.table.columns if column.field in self.mapping.columns]
        for done, column in enumerate(sorted(columns, key=lambda column: column.field)):
            progress(done / len(columns))
            place = self.mapping.columns[column.field]
            self._read_column(column, place, self._units(column, place) if column.weight else None, values)
        self._find_own_columns()
        letters = {field: column_letter(place) for field, place in self.mapping.columns.items()}
        rows = []
        for (index, cells), fields in zip(self.body.rows.items(), values, strict=True):
            filled = (place for place in self.own if place < len(cells) and not is_blank(cells[place]))
            own = tuple((self.own[place], plain(cells[place])) for place in filled)
            rows.append(self.table.row(**fields, own=own, origin=Origin(self.sheet.name, index + 1, letters)))
        self.rows = tuple(rows)
        return self

    def cells(self, place: int) -> list[Cell]:
        return [cells[place] if place < len(cells) else None for cells in self.body.rows.values()]

    def header(self, place: int) -> str:
        return self.headers[place] if place < len(self.headers) else ""

    def cell(self, row: Any, place: int) -> Cell:
        cells = self.body.rows[row.origin.row - 1]
        return cells[place] if place < len(cells) else None

    def match(self, column: Column, place: int) -> Match | None:
        """How the header at a place fits one of the table's columns."""
        known = next(known for known in self.columns if known.field == column.field)
        return match_header(plain_header(self.header(place)) if self.mapping.is_list else self.header(place), known)

    def read_at(self, column: Column, place: int, units: Sequence[Decimal | str] | None = None) -> list[Fields]:
        """The cells at any place, read as values of a column."""
        values: list[Fields] = [{"unread": ()} for _ in self.body.rows]
        self._read_column(column, place, units, values)
        return values

    def units_at(self, place: int) -> Sequence[Decimal | str] | None:
        """For each row the unit that the header or a column of units gives a quantity; None if neither does."""
        if stated := unit_of(self.header(place)):
            return [stated] * len(self.body.rows)
        beside = self._unit_column(place)
        return beside.units if beside else None

    def with_value(self, row: Any, field: str, fields: Fields, place: int) -> Any:
        """The row with a field from another column, at which its messages then point."""
        unread = tuple(sorted((*(entry for entry in row.unread if entry[0] != field), *fields["unread"])))
        origin = replace(row.origin, columns={**row.origin.columns, field: column_letter(place)})
        return replace(row, unread=unread, origin=origin, **{field: fields.get(field)})

    def forget(self, place: int) -> None:
        """Take a column that has had its effect from among the planner's own."""
        if header := self.own.pop(place, ""):
            self.rows = tuple(replace(row, own=tuple(o for o in row.own if o[0] != header)) for row in self.rows)

    def note(self, row: int, place: int, message: str, severity: Severity = Severity.WARNING) -> None:
        cell = f"{column_letter(place)}{max(row, 0) + 1}"
        self.notes.append(Issue(severity, self.table.key, None, "", self.sheet.name, cell, message))

    def _read_column(
        self, column: Column, place: int, units: Sequence[Decimal | str] | None, values: list[Fields]
    ) -> None:
        cells = self.cells(place)
        style = self._style(column, place, cells)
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
            if not order and place == self.mapping.columns.get("revised_due") != self.mapping.columns.get("due"):
                first = self.mapping.columns["due"]
                order = self._style(column, first, self.cells(first)).date_order
            return Style(date_order=order, epoch_1904=self.sheet.epoch_1904)
        if column.kind not in (Kind.NUMBER, Kind.WHOLE):
            return Style()
        if self.is_ours:  # its texts were saved unread, and say nothing about each other
            return Style(decimal=self.mapping.decimal)
        return Style(decimal=self.mapping.decimal or decimal_mark(cells) or self._decimal_of_sheet(cells))

    def _decimal_of_sheet(self, cells: list[Cell]) -> str:
        """The decimal mark by the other numbers of the table, or by the file's language and separator."""
        numbers = self.mapping.columns.keys() & {
            *_AMOUNTS,
            *(c.field for c in self.table.columns if c.kind is Kind.NUMBER),
        }
        others = [cell for field in numbers for cell in self.cells(self.mapping.columns[field])]
        if any(isinstance(cell, str) and "," in cell for cell in cells) and self.sheet.separator == ",":
            return decimal_mark(others) or "." * self._is_chinese()
        return decimal_mark(others) or "." * (self._is_chinese() or self.sheet.separator == ",")

    def _is_chinese(self) -> bool:
        return any(re.search("[一-鿿]", header) for header in self.headers)

    def _units(self, column: Column, place: int) -> Sequence[Decimal | str]:
        """For each row the tonnes in its unit, or the unit's name if it is no weight."""
        match, cells = self.match(column, place), self.cells(place)
        stated = match.unit if match else unit_of(self.header(place))
        beside = None
        if column.field == "tonnes" and not (self.is_ours and stated):
            beside = self._unit_column(place)
        units: Sequence[Decimal | str]
        if chosen := tonnes_in(self.mapping.unit):
            units = [chosen] * len(cells)
        elif beside and not stated:
            units = beside.units
            self.used.add(beside.place)  # not kept: the weights become tonnes, which it would misname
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
        if column.field == "tonnes":
            self.units = units
        return units

    def _unit_column(self, place: int) -> UnitColumn | None:
        rows, taken = list(self.body.rows.values()), set(self.mapping.columns.values())
        if self.mapping.is_list:
            amounts = [other for field in _AMOUNTS for other in self.rivals.get(field, ())]
            taken |= units_of_others(self.headers, rows, place, amounts)
        return unit_column(unit_places(self.headers, self.mapping.is_list), rows, place, taken)

    def _note_two_units(self, place: int, other: int) -> None:
        if other == place + 1 or len(self.rivals.get("tonnes", ())) < 2:  # else the units are those of another quantity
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


def _with_unit(text: str, unit: Decimal | str) -> str:
    """An unread weight keeps its unit, so that it is not taken for tonnes when it is corrected or reopened."""
    if isinstance(unit, str):
        return f"{text} {unit}"
    return text if unit == 1 or not text[-1:].isdigit() else f"{text} {name_of_unit(unit)}"
