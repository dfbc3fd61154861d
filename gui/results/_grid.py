"""Where the rows and days of a chart lie, and its dates, headings and alerts."""

import math
from dataclasses import dataclass
from itertools import groupby, pairwise

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from ...model.base._language import tr
from ..base._dates import locale
from ..base._document import Selection
from ..base._theme import colours
from ._paint import CENTRE, LEFT, RIGHT, alert, faded, fill, text_width, write
from ._shown import Shown

AXIS_HEIGHT, HEADING_WIDTH = 46, 184


@dataclass(frozen=True)
class Heading:
    title: str
    note: str
    figure: str
    selection: Selection  # what a click on the row selects


@dataclass(frozen=True)
class Grid:
    area: QRectF  # the part of the picture that shows cells
    origin: QPointF  # the corner of the first cell, which may be scrolled out of the area
    day_width: float
    row_height: float
    days: int
    rows: int

    def x(self, column: float) -> float:
        return self.origin.x() + column * self.day_width

    def cell(self, row: int, column: int) -> QRectF:
        return QRectF(self.x(column), self.origin.y() + row * self.row_height, self.day_width, self.row_height)

    def band(self, row: int) -> QRectF:
        """The row, as far as its days are in sight."""
        return QRectF(self.area.left(), self.cell(row, 0).top(), self.area.width(), self.row_height)

    def stripe(self, column: int, days: int = 1) -> QRectF:
        return QRectF(self.x(column), self.origin.y(), days * self.day_width, self.rows * self.row_height)

    def column_at(self, x: float) -> int:
        return math.floor((x - self.origin.x()) / self.day_width)

    def row_at(self, y: float) -> int:
        return math.floor((y - self.origin.y()) / self.row_height)

    @property
    def columns_in_sight(self) -> range:
        return range(max(0, self.column_at(self.area.left())), min(self.days, self.column_at(self.area.right()) + 1))

    @property
    def rows_in_sight(self) -> range:
        return range(max(0, self.row_at(self.area.top())), min(self.rows, self.row_at(self.area.bottom()) + 1))


def paint_days(painter: QPainter, grid: Grid, shown: Shown) -> None:
    """What lies behind the cells: weekends, frozen days, and a line for each day, week or month as room allows."""
    c = colours()
    for column in grid.columns_in_sight:
        date, stripe = shown.problem.date(column), grid.stripe(column)
        if date.weekday() >= 5 and grid.day_width >= 6:
            fill(painter, stripe, c.stripe)
        major = date.weekday() == 0 if grid.day_width >= 6 else date.day == 1
        if major or grid.day_width >= 20:
            stripe.setWidth(1)
            fill(painter, stripe, faded(c.border, 1.0 if major else 0.4))
    fill(painter, grid.stripe(0, shown.frozen_days), faded(c.accent, 0.08))


def paint_axis(painter: QPainter, grid: Grid, shown: Shown, chosen: int | None) -> None:
    """Months above days. Where days are narrow only Mondays are numbered, and then none."""
    c, names, top, width = colours(), locale(), grid.area.top() - AXIS_HEIGHT, grid.day_width
    if shown.frozen_days:
        fill(painter, QRectF(grid.x(0), top + 17, shown.frozen_days * width, AXIS_HEIGHT - 17), c.accent_soft)
    for _, month in groupby(grid.columns_in_sight, lambda column: shown.problem.date(column).month):
        columns = list(month)
        left, right = max(grid.x(columns[0]), grid.area.left()), min(grid.x(columns[-1] + 1), grid.area.right())
        date = shown.qt_date(columns[0])
        titles = [
            tr("{month} {year}", month=names.toString(date, "MMM"), year=date.year()),
            names.toString(date, "MMM"),
        ]
        if title := next((each for each in titles if text_width(each, bold=True) <= right - left - 5), ""):
            write(painter, QRectF(left + 4, top + 2, right - left, 15), title, c.text, LEFT, bold=True)
    for column in grid.columns_in_sight:
        date, box = shown.qt_date(column), QRectF(grid.x(column), top + 17, width, AXIS_HEIGHT - 18)
        if column == chosen:
            fill(painter, box, c.accent)
        if width >= 17:
            weekday = names.toString(date, "ddd")
            if text_width(weekday, 10) > width:
                weekday = names.dayName(date.dayOfWeek(), names.FormatType.NarrowFormat)
            strong, weak = (c.on_accent, c.on_accent) if column == chosen else (c.text, c.muted)
            write(painter, box.adjusted(0, 0, 0, -13), str(date.day()), strong, CENTRE)
            write(painter, box.adjusted(0, 14, 0, 0), weekday, weak, CENTRE, 10)
        elif date.dayOfWeek() == 1 and width >= 2.6:
            fill(painter, QRectF(box.left(), box.bottom() - 5, 1, 6), c.muted)
            write(painter, QRectF(box.left() - 2, box.top() + 6, 20, 16), str(date.day()), c.muted, LEFT, 10)


def paint_heading(painter: QPainter, band: QRectF, head: Heading, chosen: bool) -> None:
    c, box = colours(), QRectF(0, band.top(), HEADING_WIDTH, band.height())
    if chosen:
        fill(painter, box, c.accent_soft)
        fill(painter, QRectF(0, box.top(), 3, box.height()), c.accent)
    fill(painter, QRectF(0, band.bottom() - 1, band.right(), 1), c.border)
    line = QRectF(10, box.center().y() - (16 if head.note else 8), HEADING_WIDTH - 18, 16)
    figure = min(text_width(head.figure), line.width() * 0.6)
    write(painter, line.adjusted(0, 0, -figure - 4, 0), head.title, c.text, LEFT, 13, bold=True)
    write(painter, line.adjusted(line.width() - figure, 0, 0, 0), head.figure, c.text, RIGHT)
    write(painter, line.translated(0, 16), head.note, c.muted)


def paint_alerts(painter: QPainter, grid: Grid, row: int, columns: list[int]) -> None:
    """Where days are narrow, a stretch of them has one sign, and signs never overlap."""
    free = 0.0
    for before, column in pairwise([-2, *columns]):
        cell = grid.cell(row, column)
        fill(painter, QRectF(cell.left(), cell.top(), cell.width(), 2), colours().danger)
        if grid.day_width >= 15 or (before < column - 1 and cell.left() >= free):
            alert(painter, sign := QRectF(max(cell.left(), cell.right() - 15), cell.top() + 1, 14, 14))
            free = sign.right()
