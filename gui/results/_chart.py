"""A chart of rows by days, with fixed headings, zoom, tooltips and the shared selection."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QMenu, QToolTip

from ...model.base._language import tr
from ...model.plan._describe import describe_violation
from ...model.plan._evaluate import Violation
from ..base._document import Document, Selection
from ..base._theme import colours
from ..base._widgets import tooltip
from ._grid import (
    AXIS_HEIGHT,
    HEADING_WIDTH,
    Grid,
    Heading,
    paint_alerts,
    paint_axis,
    paint_days,
    paint_heading,
)
from ._paint import Key, alert, faded, fill, legend, outline, swatch
from ._picture import Picture, add_picture_actions, copy_picture
from ._shown import Shown

Cell = tuple[int, int]  # row and column

_LEGEND, _WIDEST_DAY, _ZOOM_STEP = 26, 480.0, 1.4
_ARROWS = {Qt.Key.Key_Left: (0, -1), Qt.Key.Key_Right: (0, 1), Qt.Key.Key_Up: (-1, 0), Qt.Key.Key_Down: (1, 0)}


class DayChart(QAbstractScrollArea):
    """A subclass fills `headings`, `keys` and `broken` in `prepare`, and draws and explains its cells."""

    picked = Signal()  # the planner has chosen a cell here

    row_heights = (50, 130)  # the least and the most
    readable_day = 2.0  # the narrowest day, until the planner zooms out

    shown: Shown

    def __init__(self, document: Document, title: str) -> None:
        super().__init__()
        self.document, self.title = document, title
        self.headings: Sequence[Heading] = ()
        self.keys: list[Key] = []
        self.broken: dict[Cell, list[Violation]] = {}
        self._least_day = self.readable_day
        self._scrolled_to: Selection | None = None
        self.setAccessibleName(title)
        self.setFrameShape(QAbstractScrollArea.Shape.NoFrame)
        self.setMinimumHeight(AXIS_HEIGHT + _LEGEND + self.row_heights[0])

    def prepare(self) -> None:
        raise NotImplementedError

    def paint_row(self, painter: QPainter, grid: Grid, row: int) -> None:
        raise NotImplementedError

    def explain(self, cell: Cell, point: QPointF) -> list[str]:
        raise NotImplementedError

    def extend_menu(self, menu: QMenu, cell: Cell, point: QPointF) -> None:
        """Add what can be done at this point."""

    def show_plan(self, shown: Shown) -> None:
        self.shown, self.broken = shown, {}
        self.prepare()
        if self.broken:
            self.keys.append((alert, tr("Broken rule")))
        if shown.frozen_days:
            self.keys.append((swatch(colours().accent_soft), tr("Frozen days")))
        self._fit_scroll_bars()
        self._scroll_to_selection()

    def height_for_all_rows(self) -> int:
        return (
            AXIS_HEIGHT
            + _LEGEND
            + len(self.headings) * self.row_heights[0]
            + self.horizontalScrollBar().sizeHint().height()
        )

    def chosen(self) -> tuple[int | None, int | None]:
        """The row and the day of the shared selection, as far as this chart has them."""
        if not (selection := self.document.selection) or not self.headings:
            return None, None
        rows = (row for row, head in enumerate(self.headings) if head.selection == replace(selection, column=None))
        in_range = selection.column is not None and selection.column < self.shown.problem.days
        return next(rows, None), selection.column if in_range else None

    def _scroll_to_selection(self) -> None:
        row, column = self.chosen()
        if self.headings and self._scrolled_to != self.document.selection:
            self._scrolled_to = self.document.selection
            grid = self.grid()
            cell, area = grid.cell(row or 0, column or 0), grid.area
            for known, bar, before, after in (
                (row, self.verticalScrollBar(), cell.top() - area.top(), cell.bottom() - area.bottom()),
                (column, self.horizontalScrollBar(), cell.left() - area.left(), cell.right() - area.right()),
            ):
                if known is not None:
                    bar.setValue(bar.value() + round(min(before, max(0.0, after))))

    def pick(self, cell: Cell) -> None:
        self.document.select(replace(self.headings[cell[0]].selection, column=cell[1]))
        self.picked.emit()

    def zoom(self, steps: float, x: float | None = None) -> None:
        """Widen or narrow the days, keeping the day at `x` in its place."""
        if self.headings:
            before = self.grid()
            x = before.area.left() if x is None else x
            self.set_day_width(min(_WIDEST_DAY, before.day_width * _ZOOM_STEP**steps))
            day, bar = (x - before.origin.x()) / before.day_width, self.horizontalScrollBar()
            bar.setValue(bar.value() + round(self.grid().x(day) - x))

    def set_day_width(self, least: float) -> None:
        """0 fits all the days into the width."""
        self._least_day = least
        self._fit_scroll_bars()

    def grid(self, size: QSize | None = None) -> Grid:
        """On the screen, or in a picture of this size."""
        scroll = QPointF() if size else QPointF(self.horizontalScrollBar().value(), self.verticalScrollBar().value())
        size, days, rows = size or self.viewport().size(), self.shown.problem.days, len(self.headings)
        area = QRectF(
            HEADING_WIDTH, AXIS_HEIGHT, size.width() - HEADING_WIDTH - 8, size.height() - AXIS_HEIGHT - _LEGEND
        )
        height = min(max(area.height() // max(1, rows), self.row_heights[0]), self.row_heights[1])
        return Grid(area, area.topLeft() - scroll, max(area.width() / days, self._least_day, 0.5), height, days, rows)

    def cell_at(self, point: QPointF) -> Cell | None:
        if not self.headings or not (grid := self.grid()).area.contains(point):
            return None
        row, column = grid.row_at(point.y()), grid.column_at(point.x())
        return (row, column) if row < grid.rows and column < grid.days else None

    def tip(self, point: QPointF) -> str:
        if not (cell := self.cell_at(point)):
            head = self._heading_at(point)
            return f"{head.title}\n{head.note}".strip() if head else ""
        broken = [describe_violation(self.shown.problem, each) for each in self.broken.get(cell, [])[:4]]
        return "\n".join(
            [f"{self.headings[cell[0]].title} · {self.shown.day(cell[1])}", *self.explain(cell, point), *broken]
        )

    def picture(self) -> Picture:
        """The whole chart, at the present zoom."""
        grid = self.grid()
        width = HEADING_WIDTH + 8 + round(min(grid.days * grid.day_width, 14_000))
        size = QSize(width, AXIS_HEIGHT + _LEGEND + round(grid.rows * grid.row_height))

        def paint(painter: QPainter, size: QSize) -> None:
            whole = self.grid(size)
            self._paint(painter, replace(whole, day_width=whole.area.width() / whole.days), None, None)

        return Picture(self.title, size, paint)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            fill(painter, QRectF(self.viewport().rect()), colours().surface)
            if self.headings:
                self._paint(painter, self.grid(), *self.chosen())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll_bars()
        self._scrolled_to = None
        self._scroll_to_selection()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), tooltip(self.tip(QPointF(event.pos()))), self)
            return True
        return super().viewportEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            if cell := self.cell_at(event.position()):
                self.pick(cell)
            elif head := self._heading_at(event.position()):
                self.document.select(head.selection)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(event.angleDelta().y() / 120, event.position().x())
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.headings and (step := _ARROWS.get(Qt.Key(event.key()))):
            row, column = (0 if at is None else at + by for at, by in zip(self.chosen(), step, strict=True))
            self.pick((min(max(row, 0), len(self.headings) - 1), min(max(column, 0), self.shown.problem.days - 1)))
        elif self.headings and event.matches(QKeySequence.StandardKey.Copy):
            copy_picture(self.picture())
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.headings:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            point, (row, column) = QPointF(event.pos()), self.chosen()
            if event.reason() == QContextMenuEvent.Reason.Keyboard and row is not None and column is not None:
                point = self.grid().cell(row, column).center()
            if cell := self.cell_at(point):
                self.extend_menu(menu, cell, point)
                menu.addSeparator()
            add_picture_actions(menu, self, self.picture())
            menu.popup(event.globalPos())

    def _heading_at(self, point: QPointF) -> Heading | None:
        inside = self.headings and point.x() < HEADING_WIDTH and point.y() > AXIS_HEIGHT
        row = self.grid().row_at(point.y()) if inside else -1
        return self.headings[row] if 0 <= row < len(self.headings) else None

    def _fit_scroll_bars(self) -> None:
        if self.headings:
            grid = self.grid()
            for bar, whole, seen in (
                (self.horizontalScrollBar(), grid.days * grid.day_width, grid.area.width()),
                (self.verticalScrollBar(), grid.rows * grid.row_height, grid.area.height()),
            ):
                bar.setPageStep(round(seen))
                bar.setSingleStep(24)
                bar.setMaximum(max(0, round(whole - seen)))
        self.viewport().update()

    def _paint(self, painter: QPainter, grid: Grid, chosen_row: int | None, chosen_day: int | None) -> None:
        c, area = colours(), grid.area
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        legend(painter, QRectF(10, area.bottom() + 2, area.right() - 10, _LEGEND - 2), self.keys)
        painter.setClipRect(area.adjusted(0, -AXIS_HEIGHT, 0, 0))
        paint_axis(painter, grid, self.shown, chosen_day)
        painter.setClipRect(area)
        paint_days(painter, grid, self.shown)
        if chosen_day is not None:
            fill(painter, grid.stripe(chosen_day), faded(c.accent, 0.12))
        for row in grid.rows_in_sight:
            broken = [column for column in grid.columns_in_sight if (row, column) in self.broken]
            for column in broken:
                fill(painter, grid.cell(row, column), faded(c.danger, 0.15))
            self.paint_row(painter, grid, row)
            paint_alerts(painter, grid, row, broken)
        if chosen_row is not None and chosen_day is not None:
            outline(painter, grid.cell(chosen_row, chosen_day).adjusted(1, 1, -1, -1), c.accent, 2)
        painter.setClipRect(area.adjusted(-HEADING_WIDTH, -1, 0, 0))
        for row in grid.rows_in_sight:
            paint_heading(painter, grid.band(row), self.headings[row], row == chosen_row)
        painter.setClipping(False)
        fill(painter, QRectF(0, area.top() - 1, area.right(), 1), c.border)
