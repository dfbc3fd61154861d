"""The box in which a shape is renamed in place."""

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from ...model.base._language import tr
from ...model.editing._drawing import Key


class NameEditor(QLineEdit):
    named = Signal(object, str)  # the shape's key and its new name

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self.key: Key | None = None
        self._canvas = canvas
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setAccessibleName(tr("New name"))
        self.hide()

    def open(self, key: Key, centre: QPointF) -> None:
        self.key = key
        self.setText(key.name)
        self.resize(max(130, self.fontMetrics().horizontalAdvance(key.name) + 40), self.sizeHint().height())
        corner = centre.toPoint() - self.rect().center()
        self.move(max(0, min(corner.x(), self._canvas.width() - self.width())), max(0, corner.y()))
        self.selectAll()
        self.show()
        self.setFocus()

    def finish(self, keep: bool = True) -> None:
        key, self.key = self.key, None
        if key:
            if self.hasFocus():
                self._canvas.setFocus()
            self.hide()
            if keep and self.text() != key.name:
                self.named.emit(key, self.text())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape):
            self.finish(keep=event.key() != Qt.Key.Key_Escape)
        else:
            super().keyPressEvent(event)
        event.accept()  # or the canvas would move the shape with the up and down keys

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self.finish()
