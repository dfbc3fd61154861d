"""Where the lines and hours of the Gantt chart lie, and its axis."""

import datetime as dt
import math
from dataclasses import dataclass
from typing import TypeVar

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from ...model.problem._problem import Floats
from ...model.schedule._shop import DAY, Shop
from ..base._dates import day_text
from ..base._theme import colours
from ..results._paint import LEFT, faded, fill, text_width, write

AXIS_HEIGHT, HEADING_WIDTH = 36, 150

_T = TypeVar("_T", float, Floats)

_TICKS = (1 / 12, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 12.0, DAY)  # hours
_TICK_ROOM = 44  # pixels
_ABOVE_BAR, _BELOW_BAR = 9, 7  # room for the marks of transitions, and for those of pins and delay


@dataclass(frozen=True)
class Timeline:
    area: QRectF  # the part of the picture that shows the lines
    origin: QPointF  # time 0 on the first line, which may be scrolled out of the area
    hour_width: float
    row_height: float
    days: int
    lines: int

    def x(self, time: _T) -> _T:
        return self.origin.x() + time * self.hour_width

    def time_at(self, x: float) -> float:
        return (x - self.origin.x()) / self.hour_width

    def line_at(self, y: float) -> int:
        return math.floor((y - self.origin.y()) / self.row_height)

    def band(self, line: int) -> QRectF:
        return QRectF(self.area.left(), self.origin.y() + line * self.row_height, self.area.width(), self.row_height)

    def bar(self, line: int, start: float, end: float) -> QRectF:
        """At least a pixel wide."""
        band = self.band(line)
        width = max(1.0, (end - start) * self.hour_width)
        return QRectF(self.x(start), band.top() + _ABOVE_BAR, width, band.height() - _ABOVE_BAR - _BELOW_BAR)

    @property
    def in_sight(self) -> tuple[float, float]:
        return self.time_at(self.area.left()), self.time_at(self.area.right())

    @property
    def days_in_sight(self) -> range:
        first, last = self.in_sight
        return range(max(0, math.floor(first / DAY)), min(self.days, math.ceil(last / DAY)))

    @property
    def lines_in_sight(self) -> range:
        return range(max(0, self.line_at(self.area.top())), min(self.lines, self.line_at(self.area.bottom()) + 1))


def paint_axis(painter: QPainter, timeline: Timeline, shop: Shop) -> None:
    """Days above times of the clock, with their lines down through the chart."""
    c, area = colours(), timeline.area
    top, height = area.top() - AXIS_HEIGHT, min(area.height(), timeline.lines * timeline.row_height)
    tick = next((hours for hours in _TICKS if hours * timeline.hour_width >= _TICK_ROOM), None)
    for day in timeline.days_in_sight:
        left, right = timeline.x(day * DAY), timeline.x((day + 1) * DAY)
        date = shop.origin.date() + dt.timedelta(day)
        box = QRectF(QPointF(max(left, area.left()) + 4, top + 2), QPointF(min(right, area.right()), top + 18))
        titles = (day_text(date), f"{date:%m-%d}", str(date.day))
        title = next((each for each in titles if text_width(each, bold=True) <= box.width()), "")
        write(painter, box, title, c.text if day < shop.days else c.muted, LEFT, bold=True)
        for number in range(round(DAY / tick)) if tick else ():
            time = day * DAY + number * (tick or 0.0)
            if area.left() - _TICK_ROOM <= (x := timeline.x(time)) <= area.right():
                fill(painter, QRectF(x, top + 22, 1, height + AXIS_HEIGHT - 22), faded(c.border, 0.6))
                write(painter, QRectF(x + 4, top + 19, _TICK_ROOM, 15), f"{shop.moment(time):%H:%M}", c.muted, LEFT, 10)
        fill(painter, QRectF(left, top + 2, 1, height + AXIS_HEIGHT - 2), faded(c.muted, 0.7))
