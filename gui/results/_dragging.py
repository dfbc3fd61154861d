"""A chart whose lots can be dragged to another day."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QMenu

from ...model.plan._trace import Place
from ..base._document import Document
from ..base._theme import colours
from ._chart import Cell, DayChart
from ._editor import PlanEditor
from ._paint import CENTRE, faded, fill, outline, text_width, write
from ._shown import Shown


@dataclass(frozen=True)
class Grip:
    """Lots that move together."""

    name: str
    places: list[Place]
    boxes: list[QRectF]


class LotChart(DayChart):
    def __init__(self, document: Document, title: str, editor: PlanEditor) -> None:
        super().__init__(document, title)
        self.editor = editor
        self._grip: Grip | None = None
        self._clicked: Grip | None = None
        self._pressed = QPointF()
        self._days: int | None = None  # how far the drag has gone; None before it starts
        self.viewport().setMouseTracking(True)

    def grips(self, cell: Cell, point: QPointF) -> list[Grip]:
        """What can be taken hold of here. A drag takes the first, or with Shift the last."""
        raise NotImplementedError

    def holds_lot(self, cell: Cell, point: QPointF) -> bool:
        return bool(self.grips(cell, point))

    def extend_menu(self, menu: QMenu, cell: Cell, point: QPointF) -> None:
        for grip in self.grips(cell, point):
            self.editor.fill_menu(menu.addMenu(grip.name), grip.places)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._days, self._pressed = None, event.position()
        self._grip = self._grip_at(event) if event.button() == Qt.MouseButton.LeftButton else None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        # The first click may have opened a list below the chart, and so moved the rows.
        if event.button() == Qt.MouseButton.LeftButton and (grip := self._clicked or self._grip_at(event)):
            self.editor.ask_tonnes(grip.places)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if self._grip is None:
            holds = (cell := self.cell_at(point)) and self.holds_lot(cell, point)
            self.viewport().setCursor(Qt.CursorShape.OpenHandCursor if holds else Qt.CursorShape.ArrowCursor)
        elif self._days is not None or abs(point.x() - self._pressed.x()) >= QApplication.startDragDistance():
            grid = self.grid()
            source = grid.column_at(self._pressed.x())
            days = round((point.x() - self._pressed.x()) / grid.day_width)
            self._days = min(max(source + days, 0), grid.days - 1) - source
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        grip, days = self._grip, self._days
        self._let_go()
        if grip and days is not None:
            self.editor.shift(grip.places, days)
        else:
            super().mouseReleaseEvent(event)
            self._clicked = grip

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._grip:
            self._let_go()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._grip and self._days is not None:
            c, grid = colours(), self.grid()
            with QPainter(self.viewport()) as painter:
                for box in self._grip.boxes:
                    fill(painter, box, faded(c.surface, 0.7))
                for box in (box.translated(self._days * grid.day_width, 0) for box in self._grip.boxes):
                    fill(painter, box, faded(c.accent, 0.45))
                    outline(painter, box, c.text, dashed=True)
                column = grid.column_at(self._pressed.x()) + self._days
                tag = QRectF(0, 0, text_width(day := self.shown.day(column), bold=True) + 12, 18)
                tag.moveCenter(QPointF(grid.x(column + 0.5), self._grip.boxes[0].top() - 11))
                tag.moveRight(min(tag.right(), grid.area.right()))
                fill(painter, tag, c.text)
                write(painter, tag, day, c.surface, CENTRE, bold=True)

    def _grip_at(self, event: QMouseEvent) -> Grip | None:
        cell = self.cell_at(event.position())
        grips = self.grips(cell, event.position()) if cell else []
        return grips[-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 0] if grips else None

    def _let_go(self) -> None:
        self._grip = self._clicked = self._days = None
        self.viewport().update()

    def show_plan(self, shown: Shown) -> None:
        self._let_go()  # the lots in hand may be gone
        super().show_plan(shown)
