"""The drawing on the screen. It turns the mouse and the keys into gestures and commands."""

from PySide6.QtCore import QEvent, QPointF, Qt, Signal, Slot
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QApplication, QToolTip

from ...model.base._language import tr
from ...model.editing._drawing import Key
from ...model.editing._edit_drawing import STEMS, Point
from ..base._theme import colours
from ..base._widgets import tooltip
from ._board import Board
from ._commands import Commands
from ._geometry import GRID
from ._gestures import Connect, Frame, Gesture, MoveShapes, Pan
from ._paint import paint_sheet
from ._words import about_arrow, about_shape

_REACH = 10  # pixels around a port
_PAN_STEP = 40  # pixels for each press of an arrow key
_NUDGES: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


class Canvas(Board):
    menu_wanted = Signal(QPointF)  # by a right click, which has selected what lies at this pixel

    def __init__(self, commands: Commands) -> None:
        super().__init__(commands)
        self.gesture: Gesture | None = None
        self._pressed: QPointF | None = None  # until the mouse has moved far enough for a drag
        self._hover: Key | None = None
        self.state.updated.connect(self._follow_state)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setAccessibleName(tr("Flowsheet"))

    @Slot()
    def _follow_state(self) -> None:
        if self.gesture and self.gesture.look is not self.state.look and not isinstance(self.gesture, Pan):
            self.gesture = None  # an undo in the middle of a drag
        self.set_content(self.state.sheet.bounds)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        shown = self.gesture if self.gesture and not isinstance(self.gesture, Pan) else self.state
        with QPainter(self) as painter:
            self.prepare(painter, self.snaps)
            paint_sheet(painter, shown.sheet, shown.look, colours())
            if self.gesture:
                self.gesture.paint(painter)
            if not self.state.trace and not isinstance(self.gesture, MoveShapes | Frame):
                self._paint_ports(painter)

    def _paint_ports(self, painter: QPainter) -> None:
        """Those of the shape under the mouse, and those that no arrow has reached yet."""
        sheet = self.state.sheet
        used = {port for source, target in sheet.wires for port in ((source, 1), (target, -1))}
        painter.setPen(QPen(QColor(colours().accent), 1.6 / self.zoom))
        for key in sheet.centres:
            painter.setBrush(QColor(colours().accent if key == self._hover else colours().surface))
            for side in sheet.ports(key):
                if key == self._hover or (key, side) not in used:
                    radius = 4.5 / max(self.zoom, 0.8)
                    painter.drawEllipse(QPointF(*sheet.port(key, side)), radius, radius)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.name_editor.finish()
        point, state = self.point_at(event.position()), self.state
        key, port = state.sheet.shape_at(point), self._port_at(point)
        gesture: Gesture | None = None
        if event.button() != Qt.MouseButton.LeftButton or (state.trace and not key):
            gesture = Pan(self, point, selects=False)
        elif state.trace and key:
            badges = state.trace.light().badges(state.sheet)
            self.commands.click(key, next((stop.place for stop, box in badges if box.holds(point)), None))
        elif event.modifiers() & _ADDING and key:
            others = [thing for thing in state.picked if thing != key]
            state.pick(others if key in state.picked else [*others, key])
        elif event.modifiers() & _ADDING:
            gesture = Frame(self, point)
        elif port:
            gesture = Connect(self, *port)
        elif key:
            if key not in state.picked:
                state.pick([key])
            gesture = MoveShapes(self, point, key)
        else:
            gesture = Pan(self, point, selects=True)
        self.gesture, self._pressed = gesture, event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self.point_at(event.position())
        if self.gesture and event.buttons():
            far = QApplication.startDragDistance() / 2
            if self._pressed is None or (event.position() - self._pressed).manhattanLength() >= far:
                self._pressed = None
                self.gesture.drag(point)
                self.update()
            return
        key, port = self.state.sheet.shape_at(point), self._port_at(point)
        self.setCursor(self._cursor_over(key, is_port=port is not None))
        hover = port[0] if port else key
        if hover != self._hover:
            self._hover = hover
            self.update()

    def _cursor_over(self, key: Key | None, *, is_port: bool) -> Qt.CursorShape:
        if trace := self.state.trace:
            return Qt.CursorShape.PointingHandCursor if key and trace.offers(key) else Qt.CursorShape.ArrowCursor
        if is_port:
            return Qt.CursorShape.CrossCursor
        return Qt.CursorShape.SizeAllCursor if key else Qt.CursorShape.ArrowCursor

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, self.gesture = self.gesture, None
        self.unsetCursor()
        self.update()
        if gesture and self._pressed is None:
            gesture.drop()
        elif gesture and event.button() == Qt.MouseButton.RightButton and not self.state.trace:
            key = self.state.sheet.shape_at(gesture.start)
            if key is None:
                self.state.pick([], self.state.sheet.arrow_at(gesture.start, 5 / self.zoom))
            elif key not in self.state.picked:
                self.state.pick([key])
            self.menu_wanted.emit(event.position())
        elif gesture:
            gesture.click()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point, trace = self.point_at(event.position()), self.state.trace
        key = self.state.sheet.shape_at(point)
        if event.button() != Qt.MouseButton.LeftButton:
            self.mousePressEvent(event)
        elif trace:
            if key and key.kind == "warehouse":
                self.commands.finish()
        elif key:
            self.state.pick([key])
            self.rename()
        else:
            self.offer(list(STEMS), self.level_with_others(point))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, state = event.key(), self.state
        if key == Qt.Key.Key_Escape:
            if self.gesture or state.trace:
                self.gesture = None
                self.commands.cancel()
            else:
                state.pick([])
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            (self.commands.finish if state.trace else self.rename)()
        elif key == Qt.Key.Key_Backspace:
            (self.commands.back if state.trace else self.commands.delete)()
        elif key in _NUDGES:
            self._nudge(*_NUDGES[key])
        else:
            super().keyPressEvent(event)

    def _nudge(self, right: int, down: int) -> None:
        """MoveShapes the selected shapes by one step of the grid, or else the view."""
        state = self.state
        centres = {key: state.sheet.centres[key] for key in state.picked if key in state.sheet.centres}
        if centres and not state.trace:
            self.commands.move({key: (x + GRID * right, y + GRID * down) for key, (x, y) in centres.items()})
        else:
            self.pan(QPointF(right, down) * -_PAN_STEP)

    def leaveEvent(self, event: QEvent) -> None:
        self._hover = None
        self.update()

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ToolTip or not isinstance(event, QHelpEvent):
            return super().event(event)
        point, sheet = self.point_at(QPointF(event.pos())), self.state.sheet
        key, arrow = sheet.shape_at(point), sheet.arrow_at(point, 5 / self.zoom)
        lines = about_shape(self.state, key) if key else about_arrow(self.state, arrow) if arrow else []
        QToolTip.showText(event.globalPos(), tooltip("\n".join(lines)), self)
        return True

    def _port_at(self, point: Point) -> tuple[Key, int] | None:
        """Far out, the reach of a port must not swallow the shape."""
        return self.state.sheet.port_at(point, _REACH / max(self.zoom, 0.9))
