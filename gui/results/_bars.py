"""A short list of named bars, for the overview."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from ..base._theme import colours
from ._paint import LEFT, RIGHT, faded, fill, text_width, write
from ._picture import Picture

_ROW_HEIGHTS = (19, 32)  # the least and the most


@dataclass(frozen=True)
class Bar:
    name: str
    share: float  # of the full width
    figure: str
    strong: bool = False


class Bars(QWidget):
    clicked = Signal(int)

    def __init__(self, title: str) -> None:
        super().__init__()
        self.title = title
        self.bars: Sequence[Bar] = ()
        self.setAccessibleName(title)

    def scrolling(self) -> QScrollArea:
        area = QScrollArea(widgetResizable=True)
        area.setFrameShape(QScrollArea.Shape.NoFrame)
        area.setWidget(self)
        return area

    def show_bars(self, bars: Sequence[Bar]) -> None:
        self.bars = bars
        self.setMinimumHeight(_ROW_HEIGHTS[0] * len(bars))
        self.setAccessibleDescription("; ".join(f"{bar.name}: {bar.figure}" for bar in bars))
        self.update()

    def picture(self) -> Picture:
        return Picture(self.title, QSize(520, _ROW_HEIGHTS[1] * len(self.bars)), self._paint)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            fill(painter, QRectF(self.rect()), colours().surface)
            self._paint(painter, self.size())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        row = int(event.position().y() // self._row_height(self.size()))
        if event.button() == Qt.MouseButton.LeftButton and 0 <= row < len(self.bars):
            self.clicked.emit(row)

    def _row_height(self, size: QSize) -> int:
        return max(1, min(size.height() // max(1, len(self.bars)), _ROW_HEIGHTS[1]))

    def _paint(self, painter: QPainter, size: QSize) -> None:
        c, height = colours(), self._row_height(size)
        names = min(max((text_width(bar.name, 12, bold=True) for bar in self.bars), default=0), size.width() * 0.5)
        figures = max((text_width(bar.figure, 12, bold=True) for bar in self.bars), default=0)
        for row, bar in enumerate(self.bars):
            line = QRectF(10, row * height, size.width() - 22, height)
            write(painter, QRectF(line.left(), line.top(), names, height), bar.name, c.text, LEFT, 12, bold=bar.strong)
            write(painter, line, bar.figure, c.text, RIGHT, 12, bold=bar.strong)
            track = QRectF(line.left() + names + 10, line.center().y() - 5, line.width() - names - figures - 20, 10)
            fill(painter, track, faded(c.border, 0.45))
            track.setWidth(track.width() * min(max(bar.share, 0.0), 1.0))
            fill(painter, track, c.accent if bar.strong else faded(c.accent, 0.55))
