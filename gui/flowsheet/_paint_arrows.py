"""Painting the arrows."""

import math
from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from ...model.editing._drawing import Arrow
from ...model.editing._edit_drawing import Point
from ...model.rules._rule import TONNES_ROUNDING
from ..base._theme import Colours
from ._look import Look
from ._sheet import Sheet

_WIDEST = 13.0  # the arrow of the plan's largest flow
_THIN, _CORNER, _HEAD = 1.6, 9.0, 8.0
_OTHER_LINE, _DOT = "#b455a6", 2.5  # a purple that stands out on the light sheet and on the dark one


def blend(colour: str, background: str, share: float) -> QColor:
    """A paler colour that is still opaque, so that arrows which run together do not add up to a darker one."""
    a, b = QColor(colour), QColor(background)
    parts = ((a.red(), b.red()), (a.green(), b.green()), (a.blue(), b.blue()))
    red, green, blue = (round(x * share + y * (1 - share)) for x, y in parts)
    return QColor(red, green, blue)


def paint_arrows(painter: QPainter, sheet: Sheet, look: Look, colours: Colours) -> None:
    lit = set(look.light.arrows if look.light else ())

    def pen(arrow: Arrow) -> tuple[float, QPen]:
        """With its rank: those that matter most are painted last."""
        rank, colour, share, width = 1, colours.muted, 0.85, _THIN
        is_other = arrow in sheet.drawing.other_arrows
        if look.day:
            tonnes = look.day.flows.get(arrow, 0.0)
            if tonnes > TONNES_ROUNDING:
                rank, colour, share = 2, colours.accent, 0.62
                width = 2 + (_WIDEST - 2) * min(1.0, tonnes / look.day.widest)
            else:
                share, width = 0.4, 1.0
        if arrow in lit or arrow == look.arrow:
            rank, colour, share = 3, colours.accent, 1.0
            width = max(width, 2.0 if look.day else 3.0)
        elif look.light:
            rank, colour, share = 0, colours.muted, 0.28
        if is_other:
            colour, width = _OTHER_LINE, max(width, 2.2)
        made = QPen(blend(colour, colours.surface, share), width)
        if is_other:  # dots of one length at every width
            made.setDashPattern([_DOT / width, _DOT / width])
            return rank - 0.5, made
        if not sheet.drawing.arrows[arrow] and arrow not in lit:
            made.setDashPattern([3, 2])
        return rank, made

    pens = [(*pen(arrow), arrow) for arrow in sheet.wires]
    for _, made, arrow in sorted(pens, key=lambda entry: entry[0]):
        paint_arrow(painter, sheet.wires[arrow], made)
    for wire in look.drafts:
        paint_arrow(painter, wire, QPen(QColor(colours.accent), 2.5, Qt.PenStyle.DashLine))


def paint_arrow(painter: QPainter, wire: Sequence[Point], pen: QPen) -> None:
    points = [QPointF(*point) for point in wire]
    tip, head = points[-1], _HEAD + pen.widthF() / 4
    back = _towards(tip, points[-2], 1.0) - tip
    points[-1] = tip + back * (head - 1)
    path = QPainterPath(points[0])
    for before, corner, after in zip(points, points[1:], points[2:], strict=False):
        radius = min(_CORNER, _distance(corner, before) / 2, _distance(corner, after) / 2)
        path.lineTo(_towards(corner, before, radius))
        path.quadTo(corner, _towards(corner, after, radius))
    path.lineTo(points[-1])
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    painter.strokePath(path, pen)
    heads = [(tip, back)]
    for start, end in pairwise(points[1:-1]):  # against the flow, an arrow shows its direction on the way too
        if start.x() - end.x() > 60:
            heads.append(((start + end) / 2, QPointF(1, 0)))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(pen.color())
    for tip, back in heads:
        side = QPointF(back.y(), -back.x()) * (3.4 + pen.widthF() / 2)
        painter.drawPolygon(QPolygonF([tip, tip + back * head + side, tip + back * head - side]))


def _distance(a: QPointF, b: QPointF) -> float:
    return math.hypot(a.x() - b.x(), a.y() - b.y())


def _towards(start: QPointF, end: QPointF, far: float) -> QPointF:
    return start + (end - start) * (far / (_distance(start, end) or 1.0))
