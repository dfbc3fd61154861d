"""The size of each shape and the lines of its text. Measures are around its centre, the level of its ports."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QGuiApplication, QPainterPath, QPolygonF, QTextLayout, QTextOption

from ...model.editing._drawing import Key, Shape
from ._geometry import Box, snapped_up

TITLE, SMALL = 14, 12  # font sizes
TITLE_LINE, SMALL_LINE = 16, 14
STRIP = 20  # above a line or warehouse, for its step numbers or the day's tonnes
_TRIANGLE = Box(-31, -30, 31, 22)
_COIL = Box(-20, -20, 20, 20)


@dataclass(frozen=True)
class Outline:
    body: Box
    room: Box  # with the texts above and below: no arrow and no other shape comes in here
    port: float  # from the centre to where an arrow touches
    title: tuple[str, ...]
    caption: tuple[str, ...]


@cache
def font(size: int, bold: bool = False) -> QFont:
    made = QFont(QGuiApplication.font())
    made.setPixelSize(size)
    made.setBold(bold)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)  # the same widths at every zoom
    return made


def rect(box: Box) -> QRectF:
    return QRectF(box.left, box.top, box.width, box.height)


def body_path(kind: str, body: Box) -> QPainterPath:
    path = QPainterPath()
    if kind == "operation":
        path.addRoundedRect(rect(body), 3, 3)
    elif kind == "warehouse":
        apex = QPointF((body.left + body.right) / 2, body.top)
        path.addPolygon(QPolygonF([apex, QPointF(body.right, body.bottom), QPointF(body.left, body.bottom)]))
        path.closeSubpath()
    else:
        path.addEllipse(rect(body))
    return path


def outlines_of(shapes: Iterable[Shape]) -> dict[Key, Outline]:
    """The ellipses all get the width of the widest."""
    listed = list(shapes)
    half = max((_ellipse_half(shape) for shape in listed if shape.key.is_end), default=0)
    return {shape.key: _ellipse(shape, half) if shape.key.is_end else _outline(shape) for shape in listed}


def _ellipse_half(shape: Shape) -> int:
    whole = _width(shape.title, font(SMALL, True))
    needed = whole if shape.caption or whole < 110 else max(whole * 0.62, _longest_word(shape.title, font(SMALL, True)))
    return min(90, max(50, snapped_up(max(needed, _width(shape.caption, font(SMALL))) / 2 + 12)))


def _ellipse(shape: Shape, half: int) -> Outline:
    title = _wrapped(shape.title, font(SMALL, True), 2 * half - 24, 1 if shape.caption else 2)
    caption = _wrapped(shape.caption, font(SMALL), 2 * half - 24, 1)
    return Outline(Box(-half, -24, half, 24), Box(-half - 10, -30, half + 10, 30), half, title, caption)


@lru_cache(maxsize=1024)
def _outline(shape: Shape) -> Outline:
    bold, small = font(TITLE, True), font(SMALL)
    is_line = shape.key.kind == "operation"
    margin = 16 if is_line else 0
    needed = max(_longest_word(shape.title, bold), _width(shape.title, bold) * 0.42) + margin
    half = min(70, max(40, snapped_up(max(needed, _longest_word(shape.caption, small) - 4) / 2)))
    title = _wrapped(shape.title, bold, 2 * half - margin, 3)
    caption = _wrapped(shape.caption, small, 2 * half + 6, 3)
    if is_line:
        tall = 20 + len(title) * TITLE_LINE / 2
        body = Box(3 - half, -tall, half - 3, tall)
        port, bottom = body.right, body.bottom
    else:
        body = _TRIANGLE if shape.key.kind == "warehouse" else _COIL
        port = body.right * -body.top / body.height if body is _TRIANGLE else body.right
        bottom = body.bottom + len(title) * TITLE_LINE
    bottom += SMALL_LINE * shape.one_family
    room = Box(-half, -snapped_up(STRIP - body.top), half, snapped_up(bottom + len(caption) * SMALL_LINE + 8))
    return Outline(body, room, port, title, caption)


def _width(text: str, face: QFont) -> float:
    return QFontMetricsF(face).horizontalAdvance(text) + 1


def _longest_word(text: str, face: QFont) -> float:
    """Chinese can break anywhere, and does not count."""
    words = text.replace("-", "- ").split()
    return max((_width(word, face) for word in words if max(word) < "\u2e80" or len(word) <= 5), default=0)


def _wrapped(text: str, face: QFont, width: float, most: int) -> tuple[str, ...]:
    option = QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    rest, lines = " ".join(text.split()), list[str]()
    while rest and len(lines) < most - 1:
        layout = QTextLayout(rest, face)
        layout.setTextOption(option)
        layout.beginLayout()
        line = layout.createLine()
        line.setLineWidth(width)
        head = rest.encode("utf-16-le")[: 2 * line.textLength()].decode("utf-16-le")  # Qt counts in UTF-16
        layout.endLayout()
        lines.append(head.strip())
        rest = rest[len(head) :]
    if rest:
        lines.append(QFontMetricsF(face).elidedText(rest, Qt.TextElideMode.ElideRight, width))
    return tuple(lines)
