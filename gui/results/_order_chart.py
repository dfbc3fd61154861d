"""One order through its steps and days: its lots, and the stock that waits between them.

A step has a row for each line that may run it. Its stock is drawn in the first.
"""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QMenu

from ...model.base._language import tr
from ...model.plan._describe import describe_arrival, format_cost, format_tonnes, line_name
from ...model.plan._evaluate import KILOGRAM
from ...model.plan._figures import family_name
from ..base._document import Selection
from ..base._theme import colours, icon
from . import _paint as paint
from ._chart import Cell
from ._dragging import Grip, LotChart
from ._grid import Grid, Heading


class OrderChart(LotChart):
    row_heights = (34, 72)
    readable_day = 24.0

    def prepare(self) -> None:
        problem, selection = self.shown.problem, self.document.selection
        self._ways: list[int] = self.shown.ways_of(selection).tolist()
        self._items: list[int] = problem.ways.item[self._ways].tolist()
        self.headings = [self._heading(way, selection) for way in self._ways] if selection else []
        if not selection or not self._items:
            return
        self.title = tr("Order {order}", order=selection.name)
        self._due = int(problem.orders.due[problem.items.order[self._items[0]]])
        for (way, column), violations in self.shown.faulty_lots.items():
            if way in self._ways:
                self.broken[self._ways.index(way), column] = violations
        self.keys = [(paint.swatch(colours().accent), tr("Lot (t)")), (_waiting, tr("In stock after this step"))]
        if 1 <= self._due <= problem.days:
            self.keys.append((_due_line, tr("End of the due date")))
        if any(way in self._ways for way, _ in self.shown.pinned):
            self.keys.append((paint.pin, tr("Pinned")))

    def chosen(self) -> tuple[int | None, int | None]:
        return None, super().chosen()[1]

    def paint_row(self, painter: QPainter, grid: Grid, row: int) -> None:
        c, plan, way, item = colours(), self.shown.plan, self._ways[row], self._items[row]
        most = max(float(plan.stock[self._items].max()), KILOGRAM)
        for column in grid.columns_in_sight:
            cell = grid.cell(row, column)
            if row == self._items.index(item) and (stock := float(plan.stock[item, column])) > KILOGRAM:
                height = max(2.0, (cell.height() - 8) * stock / most)
                _waiting(painter, QRectF(cell.left(), cell.bottom() - 1 - height, cell.width(), height))
            pinned = (way, column) in self.shown.pinned
            if (tonnes := float(plan.lots[way, column])) > KILOGRAM or pinned:
                paint.fill(painter, box := self._box(grid, (row, column)), c.accent)
                for text in (format_tonnes(tonnes), f"{tonnes:.0f}", f"{tonnes / 1000:.1f}k"):
                    if paint.text_width(text, 10, bold=True) <= box.width() + 2:
                        paint.write(painter, box, text, c.on_accent, paint.CENTRE, 10, bold=True)
                        break
                if pinned:
                    paint.pin(painter, QRectF(box.left() + 5, box.top() + 5, 0, 0), c.on_accent)
        if 1 <= self._due <= grid.days:
            _due_line(painter, grid.cell(row, self._due - 1).translated(grid.day_width / 2 - 1, 0))

    def explain(self, cell: Cell, point: QPointF) -> list[str]:
        plan, place = self.shown.plan, (self._items[cell[0]], cell[1])
        store = plan.problem.warehouses.names[int(plan.problem.items.warehouse[place[0]])]
        arriving = plan.problem.items.arriving[place]
        return [
            tr("Lot: {tonnes} t", tonnes=format_tonnes(plan.lots[self._ways[cell[0]], cell[1]])),
            *([describe_arrival(arriving)] if arriving else []),
            tr("In {place} at the end of the day: {tonnes} t", place=store, tonnes=format_tonnes(plan.stock[place])),
        ]

    def grips(self, cell: Cell, point: QPointF) -> list[Grip]:
        place = (self._ways[cell[0]], cell[1])
        if self.shown.plan.lots[place] > 0 or place in self.shown.pinned:
            return [Grip(tr("This lot"), [place], [self._box(self.grid(), cell)])]
        return []

    def line_of(self, row: int, grip: Grip) -> int | None:
        ways = self.shown.problem.ways
        return int(ways.operation[self._ways[row]]) if self._items[row] == ways.item[grip.places[0][0]] else None

    def extend_menu(self, menu: QMenu, cell: Cell, point: QPointF) -> None:
        place = (self._ways[cell[0]], cell[1])
        if self.grips(cell, point):
            self.editor.fill_menu(menu, [place])
        else:
            menu.addAction(icon("plus"), tr("Add a lot here…"), lambda: self.editor.ask_tonnes([place]))

    def _heading(self, way: int, selection: Selection) -> Heading:
        problem, items = self.shown.problem, self.shown.problem.items
        item, family = int(problem.ways.item[way]), int(problem.ways.family[way])
        store = problem.warehouses.names[int(items.warehouse[item])]
        note = tr("into {place}", place=store)
        if items.opening[item]:
            note = tr("into {place}; {tonnes} t there", place=store, tonnes=format_tonnes(items.opening[item]))
        if (on_the_way := items.owned[item] - items.opening[item]) > KILOGRAM:
            note = tr("{note}; {tonnes} t on the way", note=note, tonnes=format_tonnes(on_the_way))
        if way != item:  # a further line, whose stock the row above shows
            extra = problem.ways.extra_cost[way]
            cost = format_cost(extra, problem.currency)
            note = tr("another line; {cost} more a tonne", cost=cost) if extra else tr("another line")
        title = f"{items.step[item]}  {line_name(problem, way)}"
        return Heading(
            title, note, family_name(problem, family) if family >= 0 else "", Selection("order", selection.name)
        )

    def _box(self, grid: Grid, cell: Cell) -> QRectF:
        side = min(2.0, grid.day_width / 10)
        return grid.cell(*cell).adjusted(side, 7, -side, -8)


def _waiting(painter: QPainter, box: QRectF) -> None:
    paint.fill(painter, box, paint.faded(colours().muted, 0.25))


def _due_line(painter: QPainter, box: QRectF) -> None:
    painter.setPen(QPen(QColor(colours().warning), 2, Qt.PenStyle.DotLine))
    painter.drawLine(QPointF(box.center().x(), box.top()), QPointF(box.center().x(), box.bottom()))
