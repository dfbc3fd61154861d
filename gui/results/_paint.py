"""The marks that all charts share: text that fits its box, hatching, the sign of a broken rule, and a legend."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF
from PySide6.QtWidgets import QApplication

from ..base._theme import colours, icon

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter

Colour = str | QColor
Mark = Callable[[QPainter, QRectF], None]
Key = tuple[Mark, str]  # an entry of a legend


def font(size: int = 11, *, bold: bool = False) -> QFont:
    made = QApplication.font()
    made.setPixelSize(size)
    made.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return made


def text_width(text: str, size: int = 11, *, bold: bool = False) -> float:
    return QFontMetricsF(font(size, bold=bold)).horizontalAdvance(text) + 1


def write(
    painter: QPainter,
    box: QRectF,
    text: str,
    colour: Colour,
    align: Qt.AlignmentFlag = LEFT,
    size: int = 11,
    *,
    bold: bool = False,
) -> None:
    """One line, cut short with an ellipsis where the box is too narrow."""
    painter.setFont(face := font(size, bold=bold))
    painter.setPen(QColor(colour))
    fitted = QFontMetricsF(face).elidedText(" ".join(text.splitlines()), Qt.TextElideMode.ElideRight, box.width())
    painter.drawText(box, align | Qt.TextFlag.TextDontClip, fitted)


def faded(colour: Colour, opacity: float) -> QColor:
    made = QColor(colour)
    made.setAlphaF(opacity)
    return made


def fill(painter: QPainter, box: QRectF, colour: Colour) -> None:
    painter.fillRect(box, QColor(colour))


def outline(painter: QPainter, box: QRectF, colour: Colour, width: float = 1.0, *, dashed: bool = False) -> None:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    painter.setPen(QPen(QColor(colour), width, style, j=Qt.PenJoinStyle.MiterJoin))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(box)


def hatch(painter: QPainter, box: QRectF, colour: Colour) -> None:
    """Drawn as lines, because a brush's pattern is coarse on a fine screen and in a vector picture."""
    lines, height = [], box.height()
    for offset in range(-int(height) // 5 * 5, int(box.width()) + 1, 5):
        low, high = max(0.0, -offset), min(height, box.width() - offset)
        if low < high:
            x = box.left() + offset
            lines.append(QLineF(x + low, box.bottom() - low, x + high, box.bottom() - high))
    painter.setPen(QPen(QColor(colour), 1))
    painter.drawLines(lines)


def swatch(colour: Colour) -> Mark:
    return partial(fill, colour=colour)


def triangle(painter: QPainter, tip: QPointF, colour: Colour, half_width: float = 4.0) -> None:
    """Points down at `tip`."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawPolygon(QPolygonF([tip, tip + QPointF(-half_width, -7), tip + QPointF(half_width, -7)]))


def alert(painter: QPainter, box: QRectF) -> None:
    """The sign of a broken rule."""
    disc = QRectF(0, 0, 13, 13)
    disc.moveCenter(box.center())
    painter.setPen(QPen(QColor(colours().surface), 1))
    painter.setBrush(QColor(colours().danger))
    painter.drawEllipse(disc)
    write(painter, disc, "!", colours().surface, CENTRE, 10, bold=True)


def pin(painter: QPainter, box: QRectF, colour: Colour | None = None) -> None:
    square = QRectF(0, 0, 12, 12)
    square.moveCenter(box.center())
    icon("pin", QColor(colour or colours().text).name()).paint(painter, square.toRect())


def badge(painter: QPainter, box: QRectF, mark: Mark) -> None:
    """A mark on a disc of its own, so that it can be read on any ground."""
    painter.setPen(QPen(QColor(colours().text), 1))
    painter.setBrush(QColor(colours().surface))
    painter.drawEllipse(box.center(), 7, 7)
    mark(painter, box)


def changeover(painter: QPainter, box: QRectF) -> None:
    fill(painter, box, colours().text)


def legend(painter: QPainter, box: QRectF, keys: Sequence[Key], size: int = 11) -> None:
    """The keys in a row, as many as fit."""
    x = box.left()
    for mark, text in keys:
        if box.right() - x < 40:
            break
        mark(painter, QRectF(x, box.center().y() - 6, 12, 12))
        write(painter, QRectF(x + 17, box.top(), box.right() - x - 17, box.height()), text, colours().muted, LEFT, size)
        x += 31 + text_width(text, size)
