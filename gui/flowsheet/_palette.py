"""The buttons from which new shapes are dragged onto the canvas."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QToolButton

from ...model.base._language import mark, tr
from ...model.editing._edit_drawing import STEMS
from ..base._widgets import tooltip
from ._canvas import Canvas
from ._gestures import AddShape
from ._paint import shape_icon

_HELP = {
    "operation": mark("A line, or operation, such as the cold mill. Drag it onto the sheet, or click to add one."),
    "warehouse": mark("A place where coils wait, before or after a line. Drag it onto the sheet, or click to add one."),
    "product": mark("Something that can be ordered. Drag it onto the sheet, or click to add one."),
}


class PaletteButton(QToolButton):
    """It follows the mouse itself and not through the system's drag and drop, so the canvas can show the very shape."""

    def __init__(self, kind: str, canvas: Canvas) -> None:
        super().__init__()
        self._kind, self._canvas = kind, canvas
        self.setObjectName(f"palette.{kind}")
        self.setText(tr(STEMS[kind]))
        self.setIcon(shape_icon(kind))
        self.setIconSize(QSize(30, 22))
        self.setToolTip(tooltip(tr(_HELP[kind])))
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.clicked.connect(self._add_in_line)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        canvas = self._canvas
        if event.buttons() & Qt.MouseButton.LeftButton:
            point = canvas.point_at(canvas.mapFromGlobal(self.mapToGlobal(event.position())))
            canvas.gesture = canvas.gesture or AddShape(canvas, point, self._kind)
            canvas.gesture.drag(point)
            canvas.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, self._canvas.gesture = self._canvas.gesture, None
        self._canvas.update()
        super().mouseReleaseEvent(event)
        if gesture:
            gesture.drop()

    def _add_in_line(self) -> None:
        """To the right of the selected shape, or else of the whole drawing; but under a product."""
        canvas, sheet = self._canvas, self._canvas.state.sheet
        thing = canvas.state.thing
        last = thing if thing and thing in sheet.centres else max(sheet.centres, key=lambda key: sheet.centres[key][0])
        x, y = sheet.centres[last]
        canvas.add(self._kind, canvas.snap((x, y) if last.is_end else (sheet.room(last).right + 90, y)))
