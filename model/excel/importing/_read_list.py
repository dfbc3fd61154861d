"""From the rows of a list to orders, to stock, or to both."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ...base._issue import Issue, Severity, column_letter, loosely
from ...base._language import tr
from ...editing._merge import apply_import
from ...project._columns import Kind, Table
from ...project._project import Cell, Order, Origin, Project, Stock
from ...project._rows import Refused
from ...project._schema import ORDERS, STOCK
from ...project._values import is_blank, plain, trimmed
from ..formats._grid import Progress, Sheet, part_of
from ..reading._doubts import note_doubts
from ..reading._list_columns import STATUS
from ..reading._mapping import Mapping
from ..reading._read_table import TableReading
from ..reading._spelling import with_known_names
from ._coil_orders import read_by_rules, summed_orders
from ._erp import settle
from ._import_names import field_of, fields_by_place, named_headers, translate_reading
from ._lists import NEXT_OPERATION, Use, list_table, reading_table
from ._place_coils import Placer


class ListReading:
    """The sheet is read once for each table that it fills."""

    def __init__(
        self, project: Project, sheet: Sheet, mapping: Mapping, use: Use, is_ours: bool, progress: Progress
    ) -> None:
        self._sheet, self._mapping, self._is_ours = sheet, mapping, is_ours
        self._fields = {column.field for column in list_table(use).columns}
        self._readings: list[TableReading] = []
        self._as_orders: dict[int, Order] = {}  # each row of the sheet, for the Product rules to read
        self.orders: tuple[Order, ...] | None = None
        self.stock: tuple[Stock, ...] | None = None
        half = 0.5 if use is Use.BOTH else 0.0
        if ORDERS in use.tables:
            self.orders = self._read_orders(project, use, part_of(progress, 0, 1 - half))
            project = apply_import(project, ORDERS, self.orders)
        if STOCK in use.tables:
            placer = Placer(project)
            self.stock = self._read_stock(project, placer, part_of(progress, half, 1))
            if self.orders is not None:
                stock = apply_import(project, STOCK, self.stock).stock  # a coil that the planner has held stays held
                self.orders = self._as_finished(self.orders, placer.finished_tonnes(stock))

    @property
    def has_rows(self) -> bool:
        return bool(self._readings[0].rows)

    @property
    def ambiguous(self) -> set[Kind]:
        return {kind for reading in self._readings for kind in reading.ambiguous}

    @property
    def notes(self) -> tuple[Issue, ...]:
        """What both readings found is told once."""
        notes: dict[tuple[str, str], Issue] = {}
        for note in (note for reading in self._readings for note in reading.notes):
            notes.setdefault((note.cell, note.message), note)
        return tuple(notes.values())

    def _read(self, project: Project, table: Table, progress: Progress) -> tuple[TableReading, set[int]]:
        """The reading, and the sheet's rows that are closed."""
        layout = reading_table(table)
        reading = TableReading(self._sheet, self._mapping, layout, self._is_ours, project.settings.start)
        self._readings.append(reading)
        translate_reading(project, reading)
        reading.used |= {place for field, place in self._mapping.columns.items() if field in self._fields}
        reading.read(progress)
        for name in named_headers(project, reading.headers).values():  # the choice among them has been made
            reading.rivals.pop(field_of(name), None)
        note_doubts(reading)
        reading.rows = with_known_names(project, reading)
        closed = settle(reading, project)
        _keep_properties(project, reading)
        return reading, closed

    def _read_orders(self, project: Project, use: Use, progress: Progress) -> tuple[Order, ...]:
        reading, closed = self._read(project, ORDERS, progress)
        self._as_orders = {row.origin.row: row for row in reading.rows}
        rows = [row for row in reading.rows if row.origin.row not in closed]
        if use is Use.ORDERS and "coil" not in self._mapping.columns:
            return tuple(rows)
        if use is Use.ORDERS:
            _note_odd_coils(reading, closed)
        return summed_orders(project, reading, rows)

    def _read_stock(self, project: Project, placer: Placer, progress: Progress) -> tuple[Stock, ...]:
        reading, closed = self._read(project, STOCK, progress)
        coils = [replace(row, order="") if row.origin.row in closed else row for row in reading.rows]
        place = self._mapping.columns.get(NEXT_OPERATION.field)
        if place is None or not coils:
            return tuple(coils)
        letter = column_letter(place)  # the cell to which a problem with the warehouse or the step points
        letters = {"warehouse": letter, "step": letter} | dict(coils[0].origin.columns)
        for index, (coil, cell) in enumerate(zip(coils, reading.cells(place), strict=True)):
            row = coil.origin.row
            coils[index] = coil = replace(coil, origin=Origin(self._sheet.name, row, letters))
            try:
                coils[index] = self._placed(reading, placer, coil, trimmed(cell), row)
            except Refused as reason:
                origin = Origin(self._sheet.name, row, letters | {"warehouse": letter})
                coils[index] = replace(coil, warehouse="", origin=origin)
                where = STOCK.key, index, "warehouse", self._sheet.name, f"{letter}{row}"
                reading.notes.append(Issue(Severity.ERROR, *where, str(reason)))
        return tuple(coils)

    def _placed(self, reading: TableReading, placer: Placer, coil: Stock, next_operation: str, row: int) -> Stock:
        if not next_operation and coil.warehouse:
            return coil
        if not next_operation:
            raise Refused(tr("This coil has no next operation. Enter the line that it waits for, or Finished."))
        as_order = self._as_orders.get(row) or Order(coil.order, tonnes=coil.tonnes, own=coil.own)
        placed = placer.placed(coil, next_operation, as_order)
        if placed.order != coil.order:
            message = tr(
                "This coil goes another way than order “{order}”, whose route does not pass its next operation. It "
                "is counted as stock without an order.",
                order=coil.order,
            )
            reading.note(row - 1, self._mapping.columns[NEXT_OPERATION.field], message)
        if coil.warehouse not in ("", placed.warehouse):
            message = tr(
                "By its next operation this coil lies in “{warehouse}”, and it is counted there.",
                warehouse=placed.warehouse,
            )
            reading.note(row - 1, self._mapping.columns["warehouse"], message)
        return placed

    def _as_finished(self, orders: Iterable[Order], finished: dict[str, float]) -> tuple[Order, ...]:
        """Each order with the tonnes that its coils will give."""
        kept = []
        for order in orders:
            if order.order in finished or order.unread:
                is_sound = order.tonnes is not None and order.tonnes >= 0 and order.order in finished
                kept.append(replace(order, tonnes=finished[order.order]) if is_sound else order)
            elif order.origin:
                message = tr(
                    "All coils of order “{order}” are held, so the order is left out. They stay in the stock.",
                    order=order.order,
                )
                self._readings[0].note(order.origin.row - 1, self._mapping.columns["order"], message)
        return tuple(kept)


def _keep_properties(project: Project, reading: TableReading) -> None:
    """A status, and a mapped column that a rule reads by the mill's header, stay properties in the mill's words."""
    read, kept = read_by_rules(project), {}
    for place, field in fields_by_place(reading.mapping).items():
        header = reading.header(place)
        is_ours = any(header in (other.header, other.chinese) for other in reading.table.columns)
        if field == STATUS.field and place in reading.own:
            kept[place] = reading.own[place]
        elif loosely(header) in read and not is_ours and place not in reading.own:
            kept[place] = reading.own[place] = header

    def with_kept(row: Any) -> Any:
        cells: dict[str, Cell] = {name: reading.sheet.at(row.origin.row - 1, place) for place, name in kept.items()}
        filled = {name: plain(cell) for name, cell in cells.items() if not is_blank(cell)}
        return replace(row, own=tuple((dict(row.own) | filled).items()))

    if kept:
        reading.rows = tuple(map(with_kept, reading.rows))


def _note_odd_coils(reading: TableReading, closed: set[int]) -> None:
    """What validation finds in the stock, for a coil list that gives only orders."""
    place, first = reading.mapping.columns["coil"], dict[str, int]()
    for row, cell in zip(reading.rows, reading.cells(place), strict=True):
        number, coil = row.origin.row, trimmed(cell)
        if number in closed:
            continue
        if not row.order and "order" not in dict(row.unread):
            message = tr("This coil has no order, so it adds to none.")
            reading.note(number - 1, reading.mapping.columns["order"], message)
        elif coil and first.setdefault(coil, number) != number:
            message = tr(
                "“{name}” is listed twice, first in cell {cell}. Change or delete one of the two rows.",
                name=coil,
                cell=f"{column_letter(place)}{first[coil]}",
            )
            reading.note(number - 1, place, message, Severity.ERROR)
