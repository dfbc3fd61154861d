"""A window on the drawing, which can be moved and zoomed."""

import math

from PySide6.QtCore import QPointF, QRectF, Signal
from PySide6.QtGui import QColor, QPainter, QPen, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from ...model.editing._edit_drawing import Point
from ..base._theme import colours
from ._geometry import GRID, Box
from ._outline import rect
from ._paint_arrows import blend

_LEAST, _MOST, _MOST_FITTED = 0.05, 4.0, 1.2
_MARGIN = 10  # pixels


class Viewport(QWidget):
    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.zoom = 1.0
        self._origin = QPointF()  # the pixel of the drawing's (0, 0)
        self._content = Box(0, 0, 1, 1)
        self._fits = True  # the planner has not chosen a view, so the whole drawing stays in sight

    def point_at(self, pixel: QPointF) -> Point:
        point = (pixel - self._origin) / self.zoom
        return point.x(), point.y()

    def pixel_at(self, point: Point) -> QPointF:
        return QPointF(*point) * self.zoom + self._origin

    def seen(self) -> Box:
        return Box(*self.point_at(QPointF()), *self.point_at(QPointF(self.width(), self.height())))

    def set_content(self, content: Box) -> None:
        """Keep a growing drawing in sight, with as little change to the view as will do."""
        self._content, seen = content, self.seen()
        if not self._fits or rect(seen).contains(rect(content)):
            return
        if content.width <= seen.width and content.height <= seen.height:
            self.reveal(content)
            self._fits = True
        else:
            self.fit()

    def fit(self) -> None:
        box = self._content
        across, down = (self.width() - 2 * _MARGIN) / box.width, (self.height() - 2 * _MARGIN) / box.height
        self.zoom = max(_LEAST, min(_MOST_FITTED if box.width > 200 else 1.0, across, down))
        self._origin = QRectF(self.rect()).center() - rect(box).center() * self.zoom
        if box.width <= 200:  # a new plant grows to the right
            self._origin.setX(3 * _MARGIN - box.left * self.zoom)
        self._show(fits=True)

    def zoom_by(self, factor: float, pixel: QPointF | None = None) -> None:
        pixel = QRectF(self.rect()).center() if pixel is None else pixel
        fixed = self.point_at(pixel)
        self.zoom = max(_LEAST, min(_MOST, self.zoom * factor))
        self._origin = pixel - QPointF(*fixed) * self.zoom
        self._show(fits=False)

    def pan(self, pixels: QPointF) -> None:
        self._origin += pixels
        self._show(fits=False)

    def reveal(self, box: Box) -> None:
        """Move the view just so far that all of a box is in sight."""
        seen = self.seen()
        right = max(0, seen.left - box.left) or min(0, seen.right - box.right)
        down = max(0, seen.top - box.top) or min(0, seen.bottom - box.bottom)
        if right or down:
            self.pan(QPointF(right, down) * self.zoom)

    def prepare(self, painter: QPainter, grid: bool) -> None:
        """Paint the background, and set the painter to the drawing's measures."""
        painter.fillRect(self.rect(), QColor(colours().surface))
        if grid:
            pitch, seen = 2 * GRID * 2 ** max(0, math.ceil(math.log2(1.1 / self.zoom))), self.seen()
            xs = range(math.ceil(seen.left / pitch) * pitch, int(seen.right) + 1, pitch)
            ys = range(math.ceil(seen.top / pitch) * pitch, int(seen.bottom) + 1, pitch)
            painter.setPen(QPen(blend(colours().border, colours().surface, 0.6), 2))
            painter.drawPoints([self.pixel_at((x, y)) for x in xs for y in ys])
        painter.translate(self._origin)
        painter.scale(self.zoom, self.zoom)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._fits:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        if abs(turn.x()) > abs(turn.y()):
            self.pan(QPointF(turn.x() / 2, 0))
        else:
            self.zoom_by(1.15 ** (turn.y() / 120), event.position())

    def _show(self, fits: bool) -> None:
        self._fits = fits
        self.update()
        self.moved.emit()
