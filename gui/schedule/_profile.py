"""A whole line's sizes from its first coil to its last. It is also a map of the list below it."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from ...model.base._language import tr
from ...model.project._numbers import number_text
from ...model.schedule._links import LinkKind
from ...model.schedule._shop import DAY
from ..base._theme import colours
from ..results._paint import LEFT, RIGHT, faded, fill, write
from ._bars import family_colour, transition_mark
from ._choice import Choice
from ._coil_list import CoilList
from ._sizes import Size
from ._words import short_day

_HEADING, _MARKS, _FAMILIES, _ROW, _DAYS = 130, 9, 6, 36, 14  # pixels
_MOST_ROWS = 3


class Profile(QWidget):
    def __init__(self, coils: CoilList, choice: Choice) -> None:
        super().__init__()
        self._coils, self._choice = coils, choice
        self._sizes: list[Size] = []
        self.setAccessibleName(tr("Profile of the line"))
        coils.verticalScrollBar().valueChanged.connect(self.update)

    def show_line(self) -> None:
        rows = self._coils.rows
        self._sizes = rows.board.sizes(rows.line)[:_MOST_ROWS] if rows.jobs else []
        self.setFixedHeight(_MARKS + _ROW * len(self._sizes) + _FAMILIES + _DAYS)
        self.setVisible(bool(self._sizes))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        c, rows = colours(), self._coils.rows
        with QPainter(self) as painter:
            fill(painter, QRectF(self.rect()), c.surface)
            fill(painter, self._stripe(self._coils.rows_in_sight), c.accent_soft)
            self._paint_families_and_stops(painter)
            self._paint_days(painter)
            for at, size in enumerate(self._sizes):
                self._paint_size(painter, size, _MARKS + at * _ROW)
            if self._choice.line == rows.line:
                fill(painter, self._stripe(self._choice.places), faded(c.accent, 0.4))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        jobs = self._coils.rows.jobs
        if event.buttons() & Qt.MouseButton.LeftButton:
            place = math.floor((event.position().x() - _HEADING) / self._coil_width())
            self._choice.choose(jobs[min(max(place, 0), len(jobs) - 1)])
            self._coils.setFocus()

    def _coil_width(self) -> float:
        return max(1, self.width() - _HEADING - 8) / len(self._coils.rows.jobs)

    def _stripe(self, places: range) -> QRectF:
        width = self._coil_width()
        return QRectF(_HEADING + places.start * width, 0, max(2.0, len(places) * width), self.height() - _DAYS)

    def _paint_days(self, painter: QPainter) -> None:
        """Each under the coils that start on it."""
        c, rows = colours(), self._coils.rows
        days = rows.board.schedule.start[list(rows.jobs)] // DAY
        for day, first, count in zip(*np.unique(days, return_index=True, return_counts=True), strict=True):
            stripe = self._stripe(range(first, first + count))
            fill(painter, QRectF(stripe.left(), stripe.bottom(), 1, _DAYS), c.muted)
            box = QRectF(stripe.left() + 4, stripe.bottom(), stripe.width() - 4, _DAYS)
            write(painter, box, short_day(rows.board, int(day) + 1), c.muted, LEFT, 10)

    def _paint_families_and_stops(self, painter: QPainter) -> None:
        c, board, jobs = colours(), self._coils.rows.board, self._coils.rows.jobs
        families, first = board.family[list(jobs)].tolist(), 0
        for place, job in enumerate(jobs):
            if place + 1 == len(jobs) or families[place + 1] != families[place]:
                strip = self._stripe(range(first, place + 1)).adjusted(0, self.height() - _DAYS - _FAMILIES, 0, 0)
                fill(painter, strip, family_colour(families[place]))
                first = place + 1
            if board.is_after_stop[job]:
                x = self._stripe(range(place, place)).left()
                is_changeover = board.schedule.links[job].kind is LinkKind.CHANGEOVER
                fill(
                    painter, QRectF(x, 0, 1, self.height() - _DAYS), c.text if is_changeover else faded(c.warning, 0.4)
                )
                if not is_changeover:
                    transition_mark(painter, QPointF(x + 0.5, _MARKS - 1))

    def _paint_size(self, painter: QPainter, size: Size, top: float) -> None:
        """Steps, with a corner only where the size changes. A blank size leaves a hole."""
        c, jobs, width = colours(), self._coils.rows.jobs, self._coil_width()
        write(painter, QRectF(10, top, _HEADING - 56, _ROW), size.name, c.text, LEFT, 12, bold=True)
        for value, y in ((size.most, top), (size.least, top + _ROW - 16)):
            write(painter, QRectF(_HEADING - 50, y, 44, 12), number_text(value), c.muted, RIGHT, 10)
        fill(painter, QRectF(10, top + _ROW - 2, self.width() - 18, 1), c.border)
        painter.setPen(QPen(QColor(c.accent), 1))
        values, points, first = size.values[list(jobs)].tolist(), [], 0
        for end, (value, following) in enumerate(zip(values, [*values[1:], math.nan], strict=True), 1):
            if value == following:
                continue
            if not math.isnan(value):
                y = top + 4 + (_ROW - 12) * (1 - size.share(jobs[first]))
                points += [QPointF(_HEADING + first * width, y), QPointF(_HEADING + end * width, y)]
            if math.isnan(following):
                painter.drawPolyline(QPolygonF(points))
                points = []
            first = end
