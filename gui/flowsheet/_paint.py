"""Painting a sheet, the same on the screen and in an exported file."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QIcon, QPainter, QPainterPath, QPen, QPixmap

from ...model.base._language import tr
from ...model.editing._drawing import Shape
from ..base._theme import Colours
from ..base._theme import colours as themed
from ._day import Gauge
from ._geometry import CLEARANCE, Box
from ._look import Look
from ._outline import SMALL, SMALL_LINE, TITLE, TITLE_LINE, Outline, body_path, font, rect
from ._paint_arrows import blend, paint_arrows
from ._sheet import Sheet

_DIM = 0.38


def inks(kind: str, colours: Colours) -> tuple[str, str]:
    """The colours of a kind of shape: its edge and its inside."""
    return {
        "operation": (colours.accent, colours.accent_soft),
        "warehouse": (colours.warning, colours.warning_soft),
        "purchase": (colours.muted, colours.stripe),
    }.get(kind, (colours.good, colours.good_soft))


def shape_icon(kind: str) -> QIcon:
    pixmap = QPixmap(90, 66)
    pixmap.fill(Qt.GlobalColor.transparent)
    edge, inside = inks(kind, themed())
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(edge), 5))
        painter.setBrush(QColor(inside))
        painter.drawPath(body_path(kind, Box(13, 8, 77, 60) if kind == "warehouse" else Box(7, 10, 83, 58)))
    return QIcon(pixmap)


def paint_sheet(painter: QPainter, sheet: Sheet, look: Look, colours: Colours) -> None:
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    paint_arrows(painter, sheet, look, colours)
    for key, shape in sheet.drawing.shapes.items():
        painter.save()
        painter.translate(*sheet.centres[key])
        painter.setOpacity(_DIM if look.is_dim(key) else 1.0)
        _ShapePainter(painter, shape, sheet.outlines[key], look, colours).paint()
        painter.restore()
    for stop, box in look.light.badges(sheet) if look.light else ():
        _badge(painter, box, str(stop.step), colours.accent, colours.on_accent)


class _ShapePainter:
    def __init__(self, painter: QPainter, shape: Shape, outline: Outline, look: Look, colours: Colours) -> None:
        self.painter, self.shape, self.outline, self.look, self.colours = painter, shape, outline, look, colours
        self.kind, self.body = shape.key.kind, outline.body
        self.path = body_path(self.kind, self.body)
        self.gauge = look.day.gauges.get(shape.key) if look.day else None
        self.breached = bool(look.day and shape.key in look.day.breaches)
        self.edge, self.inside = inks(self.kind, colours)
        if self.breached or shape.missing:
            self.edge, self.inside = colours.danger, colours.danger_soft

    def paint(self) -> None:
        self._body()
        self._texts()
        if self.gauge and not self.shape.key.is_end:
            self._figures(self.gauge)
        if self.breached or self.shape.key in self.look.problems:
            x = self.body.right - 3 if self.kind == "operation" else self.body.right * 0.72
            y = self.body.top + (-2 if self.kind == "operation" else 9 if self.kind == "warehouse" else 5)
            self.painter.setOpacity(1.0)
            _badge(self.painter, Box(x - 8, y - 8, x + 8, y + 8), "!", self.colours.danger, self.colours.surface)

    def _body(self) -> None:
        painter, colours = self.painter, self.colours
        unfinished = self.shape.missing or (self.kind == "route" and not self.shape.products)
        pen = QPen(QColor(self.edge), 3.0 if self.breached else 1.6)
        pen.setStyle(Qt.PenStyle.DashLine if unfinished else Qt.PenStyle.SolidLine)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        if self.shape.key in self.look.selected:
            halo = QPen(blend(colours.accent, colours.surface, 0.45), 9)
            halo.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
            painter.strokePath(self.path, halo)
        if self.shape.products > 1:  # a pile of ellipses
            painter.setPen(QPen(QColor(self.edge), 1.0))
            painter.drawArc(rect(self.body.at((0, 4))), 0, -180 * 16)
        is_tank = self.gauge is not None and self.kind == "warehouse"
        painter.fillPath(self.path, QColor(colours.surface if is_tank or unfinished else self.inside))
        if self.gauge and is_tank:
            level = QPainterPath()
            level.addRect(rect(self.body._replace(top=self.body.top + self.body.height * (1 - self.gauge.level))))
            painter.fillPath(self.path.intersected(level), blend(self.edge, self.inside, 0.42))
        painter.strokePath(self.path, pen)
        if self.kind == "purchase":
            turns = [(4 + at * 0.2, at * math.pi / 12) for at in range(61)]
            coil = QPainterPath(QPointF(4, 0))
            for radius, angle in turns:
                coil.lineTo(radius * math.cos(angle), radius * math.sin(angle))
            painter.strokePath(coil, QPen(QColor(self.edge), 1.4))

    def _texts(self) -> None:
        title, caption, colours = self.outline.title, self.outline.caption, self.colours
        tall = len(title) * TITLE_LINE
        if self.shape.key.is_end:
            if self.gauge and caption:
                caption = (_tonnes(self.gauge.tonnes),)
            top = -(tall + len(caption) * SMALL_LINE) / 2
            self._lines(title, top, TITLE_LINE, font(SMALL, True), colours.text)
            self._lines(caption, top + tall, SMALL_LINE, font(SMALL), colours.muted)
            return
        below = self.body.bottom + 3
        inside = self.kind == "operation"
        self._lines(title, -tall / 2 + 1 if inside else below, TITLE_LINE, font(TITLE, True), colours.text)
        self._lines(caption, below if inside else below + tall, SMALL_LINE, font(SMALL), colours.muted)
        if self.shape.number:
            tab = Box(0, 0, 18 if self.shape.number < 100 else 26, 16).at(self.body[:2])
            corner = QPainterPath(rect(tab).topRight())
            corner.lineTo(tab.right, tab.bottom)
            corner.lineTo(tab.left, tab.bottom)
            self.painter.strokePath(corner, QPen(QColor(self.edge), 1.0))
            _write(self.painter, rect(tab), str(self.shape.number), font(SMALL, True), self.edge)

    def _figures(self, gauge: Gauge) -> None:
        body, colours, light = self.body, self.colours, self.look.light
        if not (light and self.shape.key in light.shapes):  # the step numbers stand there
            self._lines([_tonnes(gauge.tonnes)], body.top - 20, TITLE_LINE, font(SMALL), colours.text)
        share = tr("down") if gauge.stopped else "" if gauge.share is None else f"{min(gauge.share, 9.99):.0%}"
        if self.kind == "warehouse":
            self._lines([share], body.bottom - 16, SMALL_LINE, font(SMALL, True), colours.text)
        elif self.kind == "operation":
            corner = Box(body.left + 20, body.top + 2, body.right - 4, body.top + 16)
            _write(self.painter, rect(corner), share, font(SMALL, True), colours.text)
            bar = Box(body.left + 5, body.bottom - 13, body.right - 5, body.bottom - 5)
            self.painter.fillRect(rect(bar), QColor(colours.surface))
            self.painter.fillRect(rect(bar._replace(right=bar.left + bar.width * gauge.level)), QColor(self.edge))
            self.painter.setPen(QPen(QColor(self.edge), 0.8))
            self.painter.setBrush(Qt.BrushStyle.NoBrush)
            self.painter.drawRect(rect(bar))
            self._families(gauge.families)

    def _families(self, names: Sequence[str]) -> None:
        """As many of the day's last families as fit, under the line."""
        metrics, width = QFontMetricsF(font(SMALL, True)), self.outline.room.width + CLEARANCE
        texts = ["→".join(["…", *names[skipped:]] if skipped else names) for skipped in range(len(names))]
        if texts:
            text = next((text for text in texts if metrics.horizontalAdvance(text) <= width), texts[-1])
            text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, width)
            top = self.body.bottom + 3 + len(self.outline.caption) * SMALL_LINE
            self._lines([text], top, SMALL_LINE, font(SMALL, True), self.edge)

    def _lines(self, lines: Sequence[str], top: float, pitch: float, face: QFont, colour: str) -> None:
        for at, line in enumerate(lines):
            _write(self.painter, QRectF(0, top + at * pitch, 0, pitch), line, face, colour)


def _tonnes(tonnes: float) -> str:
    return tr("{tonnes} t", tonnes=f"{round(tonnes):,}")


def _badge(painter: QPainter, box: Box, text: str, fill: str, ink: str) -> None:
    painter.fillPath(body_path("product", box), QColor(fill))
    _write(painter, rect(box), text, font(SMALL, True), ink)


def _write(painter: QPainter, centred_in: QRectF, text: str, face: QFont, colour: str) -> None:
    metrics, centre = QFontMetricsF(face), centred_in.center()
    painter.setFont(face)
    painter.setPen(QColor(colour))
    painter.drawText(centre + QPointF(-metrics.horizontalAdvance(text) / 2, metrics.capHeight() / 2), text)
