"""A chart whose lots can be dragged to another day or line."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QMenu

from ...model.base._language import tr
from ...model.editing._edit_plan import lines_for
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
    campaign: tuple[int, int] | None = None  # if they are a whole one: the line, and the place in its running order


@dataclass(frozen=True)
class Drop:
    """What letting go would do."""

    boxes: list[QRectF]
    text: str
    x: float  # where the text stands
    run: Callable[[], None]
    is_allowed: bool = True


class LotChart(DayChart):
    def __init__(self, document: Document, title: str, editor: PlanEditor) -> None:
        super().__init__(document, title)
        self.editor = editor
        self._grip: Grip | None = None
        self._clicked: list[Place] | None = None  # the lots that the first half of a double-click meant
        self._pressed = QPointF()
        self._drop: Drop | None = None  # None before the drag starts
        self.viewport().setMouseTracking(True)

    def grips(self, cell: Cell, point: QPointF) -> list[Grip]:
        """What can be taken hold of here. A drag takes the first, or with Shift the last."""
        raise NotImplementedError

    def line_of(self, row: int, grip: Grip) -> int | None:
        """The line that a row stands for as a target of these lots; None if it is no target."""
        raise NotImplementedError

    def other_line_at(self, grip: Grip, source: Cell, point: QPointF) -> int | None:
        """Lots that have only one line stay on it, however far the pointer strays."""
        row = self.grid().row_at(point.y())
        has_choice = len(lines_for(self.shown.problem, grip.places)) > 1
        return self.line_of(row, grip) if has_choice and row != source[0] and 0 <= row < len(self.headings) else None

    def drop(self, grip: Grip, source: Cell, point: QPointF, days: int) -> Drop:
        grid, line = self.grid(), self.other_line_at(grip, source, point)
        text, rows = self.shown.day(source[1] + days), 0
        is_allowed = line is None or line in lines_for(self.shown.problem, grip.places)
        if line is not None:
            name, rows = self.shown.problem.operations.names[line], grid.row_at(point.y()) - source[0]
            text = f"{name} · {text}" if is_allowed else tr("Not allowed on {line}", line=name)
        if any(not 0 <= column + days < grid.days for _, column in grip.places):
            text, is_allowed = tr("Outside the plan's days"), False
        boxes = [box.translated(days * grid.day_width, rows * grid.row_height) for box in grip.boxes]
        run = partial(self.editor.shift, grip.places, days, line)
        return Drop(boxes, text, grid.x(source[1] + days + 0.5), run, is_allowed)

    def holds_lot(self, cell: Cell, point: QPointF) -> bool:
        return bool(self.grips(cell, point))

    def extend_menu(self, menu: QMenu, cell: Cell, point: QPointF) -> None:
        for grip in self.grips(cell, point):
            self.editor.fill_menu(menu.addMenu(grip.name), grip.places, grip.campaign)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._drop, self._pressed = None, event.position()
        self._grip = self._grip_at(event) if event.button() == Qt.MouseButton.LeftButton else None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        # The first click may have opened a list below the chart, and so moved the rows.
        lots = self._lots_at(event.position()) if self._clicked is None else self._clicked
        if event.button() == Qt.MouseButton.LeftButton and len(lots) == 1:  # several are listed, to choose from
            self.editor.ask_tonnes(lots)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if self._grip is None:
            holds = (cell := self.cell_at(point)) and self.holds_lot(cell, point)
            self.viewport().setCursor(Qt.CursorShape.OpenHandCursor if holds else Qt.CursorShape.ArrowCursor)
        elif self._drop or (point - self._pressed).manhattanLength() >= QApplication.startDragDistance():
            grid = self.grid()
            row, column = grid.row_at(self._pressed.y()), grid.column_at(self._pressed.x())
            days = round((point.x() - self._pressed.x()) / grid.day_width)
            days = min(max(column + days, 0), grid.days - 1) - column
            self._drop = self.drop(self._grip, (row, column), point, days)
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        lots, drop = self._lots_at(event.position()), self._drop
        self._let_go()
        if drop:
            drop.run()
        else:
            super().mouseReleaseEvent(event)
            self._clicked = lots

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._grip:
            self._let_go()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._grip and (drop := self._drop):
            c, area = colours(), self.grid().area
            with QPainter(self.viewport()) as painter:
                painter.setClipRect(area.adjusted(0, -area.top(), 0, 0))
                for box in self._grip.boxes:
                    fill(painter, box, faded(c.surface, 0.7))
                for box in drop.boxes:
                    fill(painter, box, faded(c.accent if drop.is_allowed else c.danger, 0.45))
                    outline(painter, box, c.text, dashed=True)
                tag = QRectF(0, 0, text_width(drop.text, bold=True) + 12, 18)
                tag.moveCenter(QPointF(drop.x, drop.boxes[0].top() - 11))
                tag.moveLeft(max(area.left(), min(tag.left(), area.right() - tag.width())))
                fill(painter, tag, c.text if drop.is_allowed else c.danger)
                write(painter, tag, drop.text, c.surface, CENTRE, bold=True)

    def _lots_at(self, point: QPointF) -> list[Place]:
        """Those of the day under the pointer. If the selected order is among them, its own."""
        cell = self.cell_at(point)
        grips = self.grips(cell, point) if cell else []
        lots = [lot for lot in grips[-1].places if lot[1] == cell[1]] if cell and grips else []
        own = self.shown.ways_of(self.document.selection).tolist()
        return [lot for lot in lots if lot[0] in own] or lots

    def _grip_at(self, event: QMouseEvent) -> Grip | None:
        cell = self.cell_at(event.position())
        grips = self.grips(cell, event.position()) if cell else []
        return grips[-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 0] if grips else None

    def _let_go(self) -> None:
        self._grip = self._clicked = self._drop = None
        self.viewport().update()

    def show_plan(self, shown: Shown) -> None:
        self._let_go()  # the lots in hand may be gone
        super().show_plan(shown)
