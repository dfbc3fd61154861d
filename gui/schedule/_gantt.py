"""The Gantt chart of all lines: its zoom and scrolling, and choosing and dragging coils in it."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal, Slot
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QToolTip

from ...model.base._language import tr
from ...model.editing._edit_schedule import Gap
from ..base._theme import colours
from ..base._widgets import tooltip
from ..results._paint import faded, fill, legend
from ..results._picture import Picture
from . import _bars as bars
from ._board import Board
from ._drag import Drag
from ._editor import ScheduleEditor
from ._timeline import AXIS_HEIGHT, HEADING_WIDTH, Timeline, paint_axis
from ._words import describe_job

_LEGEND, _MARGIN = 26, 8  # pixels
_ROW_HEIGHTS = (34, 72)  # the least and the most
_WIDEST_HOUR, _ZOOM_STEP, _WIDEST_PICTURE = 2400.0, 1.5, 14_000
_REACH = 3  # pixels beside a coil at which a click still takes it
_ALONG = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_ACROSS = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


class Gantt(QAbstractScrollArea):
    opened = Signal(int)  # the planner wants this line's list

    board: Board

    def __init__(self, editor: ScheduleEditor) -> None:
        super().__init__()
        self._editor, self._choice = editor, editor.choice
        self._drag = Drag(self, editor, self.gap_at, self.horizontalScrollBar())
        self._least_hour = 0.0  # pixels; 0 fits all the work into the width
        self._drawn: tuple[object, QPixmap] = None, QPixmap()  # what the chart last showed, and its pixels
        self.setAccessibleName(tr("All lines"))
        self.setFrameShape(QAbstractScrollArea.Shape.NoFrame)
        self.setMinimumHeight(AXIS_HEIGHT + _LEGEND + _ROW_HEIGHTS[0])
        self.addActions(editor.actions)
        self.viewport().setMouseTracking(True)

    def show_board(self, board: Board) -> None:
        self.board = board
        self._drag.cancel()
        self._fit_scroll_bars()

    @Slot()
    def show_choice(self) -> None:
        """Scroll as little as brings the present coil into sight."""
        if (job := self._choice.current) is not None:
            timeline = self.timeline()
            box, area = bars.job_box(timeline, self.board, job), timeline.area
            band = timeline.band(int(self.board.schedule.line[job]))
            for bar, before, after in (
                (self.verticalScrollBar(), band.top() - area.top(), band.bottom() - area.bottom()),
                (self.horizontalScrollBar(), box.left() - area.left(), box.right() - area.right()),
            ):
                bar.setValue(bar.value() + round(min(before, max(0.0, after))))
        self.viewport().update()

    def zoom(self, steps: float, x: float | None = None) -> None:
        """Keeps in its place the time at `x`, or else the present coil."""
        before, job = self.timeline(), self._choice.current
        if x is None:
            x = before.area.left() if job is None else bars.job_box(before, self.board, job).center().x()
            x = min(max(x, before.area.left()), before.area.right())
        self._least_hour = min(_WIDEST_HOUR, before.hour_width * _ZOOM_STEP**steps)
        self._fit_scroll_bars()
        bar = self.horizontalScrollBar()
        bar.setValue(bar.value() + round(self.timeline().x(before.time_at(x)) - x))

    def show_all(self) -> None:
        self._least_hour = 0.0
        if hasattr(self, "board"):
            self._fit_scroll_bars()

    def timeline(self, size: QSize | None = None) -> Timeline:
        """On the screen, or in a picture of this size."""
        scroll = QPointF() if size else QPointF(self.horizontalScrollBar().value(), self.verticalScrollBar().value())
        size, days, lines = size or self.viewport().size(), self.board.days, len(self.board.lines)
        area = QRectF(0, 0, size.width(), size.height()).adjusted(HEADING_WIDTH, AXIS_HEIGHT, -_MARGIN, -_LEGEND)
        row_height = min(max(area.height() // lines, _ROW_HEIGHTS[0]), _ROW_HEIGHTS[1])
        hour_width = max(area.width() / self.board.hours, self._least_hour, 0.01)
        return Timeline(area, area.topLeft() - scroll, hour_width, row_height, days, lines)

    def job_at(self, point: QPointF, *, with_lead: bool = False) -> int | None:
        """`with_lead` counts the changeover and the wait before a job as its own."""
        timeline, line = self.timeline(), self._line_at(point)
        if line is None or not timeline.area.contains(point) or not len(jobs := self.board.sequences[line]):
            return None
        time, schedule = timeline.time_at(point.x()), self.board.schedule
        start = self.board.free if with_lead else schedule.start
        distance = np.maximum(start[jobs] - time, time - schedule.end[jobs])
        return int(jobs[distance.argmin()]) if distance.min() * timeline.hour_width <= _REACH else None

    def gap_at(self, point: QPointF) -> Gap | None:
        line = self._line_at(point)
        return None if line is None else self.board.gap_at(line, self.timeline().time_at(point.x()))

    def picture(self) -> Picture:
        """The whole chart, at the present zoom."""
        seen = self.timeline()
        width = HEADING_WIDTH + _MARGIN + round(min(self.board.hours * seen.hour_width, _WIDEST_PICTURE))
        size = QSize(width, AXIS_HEIGHT + _LEGEND + round(seen.lines * seen.row_height))

        def paint(painter: QPainter, size: QSize) -> None:
            whole = self.timeline(size)
            self._paint(painter, replace(whole, hour_width=whole.area.width() / self.board.hours))

        return Picture(tr("Schedule"), size, paint)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.drawPixmap(0, 0, self._backdrop(timeline := self.timeline()))
            painter.setClipRect(timeline.area)
            self._paint_choice(painter, timeline)
            if gap := self._drag.gap:
                painter.setClipping(False)
                band, x = timeline.band(gap.line), timeline.x(self.board.time_of(gap))
                self._drag.paint(painter, QRectF(x - 1.5, band.top(), 3, band.height()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if hasattr(self, "board"):
            self._fit_scroll_bars()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            job = self.job_at(QPointF(event.pos()), with_lead=True)
            QToolTip.showText(event.globalPos(), "" if job is None else tooltip(describe_job(self.board, job)), self)
            return True
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._drag.press(self.job_at(event.position()), event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._drag.move(event):
            is_on_coil = self.job_at(event.position()) is not None
            self.viewport().setCursor(Qt.CursorShape.OpenHandCursor if is_on_coil else Qt.CursorShape.ArrowCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._drag.release()
            line = self._line_at(event.position())
            if line is not None and self._drag.was_click and event.position().x() < HEADING_WIDTH:
                self.opened.emit(line)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.job_at(event.position()) is not None:
            self._choice.widen()

    def wheelEvent(self, event: QWheelEvent) -> None:
        bar, turned = self.horizontalScrollBar(), event.angleDelta().y()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(turned / 120, event.position().x())
        elif turned and (
            event.modifiers() & Qt.KeyboardModifier.ShiftModifier or not self.verticalScrollBar().maximum()
        ):
            bar.setValue(bar.value() - turned)
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, job = Qt.Key(event.key()), self._choice.current
        if key == Qt.Key.Key_Escape:
            self._drag.escape()
        elif key in _ALONG:
            self._choice.step(_ALONG[key], extend=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        elif key in _ACROSS:
            self._choice.cross(_ACROSS[key])
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and job is not None:
            self.opened.emit(int(self.board.schedule.line[job]))
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self.zoom(-1 if key == Qt.Key.Key_Minus else 1)
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        is_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        self._editor.show_menu(self, event.globalPos(), self.job_at(QPointF(event.pos())) if is_mouse else None)

    def _line_at(self, point: QPointF) -> int | None:
        timeline = self.timeline()
        line = timeline.line_at(point.y())
        return line if timeline.area.top() <= point.y() <= timeline.area.bottom() and line < timeline.lines else None

    def _fit_scroll_bars(self) -> None:
        timeline = self.timeline()
        for bar, whole, seen in (
            (self.horizontalScrollBar(), self.board.hours * timeline.hour_width, timeline.area.width()),
            (self.verticalScrollBar(), timeline.lines * timeline.row_height, timeline.area.height()),
        ):
            bar.setPageStep(round(seen))
            bar.setSingleStep(24)
            bar.setMaximum(max(0, round(whole - seen)))
        self.viewport().update()

    def _backdrop(self, timeline: Timeline) -> QPixmap:
        """The chart without the choice. A drag repaints at each move of the mouse, and changes nothing of this."""
        ratio = self.devicePixelRatioF()
        shown = self.board, timeline, self._choice.line, colours(), ratio
        if shown != self._drawn[0]:
            pixels = QPixmap(self.viewport().size() * ratio)
            pixels.setDevicePixelRatio(ratio)
            pixels.fill(colours().surface)
            with QPainter(pixels) as painter:
                self._paint(painter, timeline)
            self._drawn = shown, pixels
        return self._drawn[1]

    def _paint(self, painter: QPainter, timeline: Timeline) -> None:
        board, area = self.board, timeline.area
        legend(painter, QRectF(10, area.bottom() + 2, area.right() - 10, _LEGEND - 2), bars.keys(board))
        painter.setClipRect(area.adjusted(0, -AXIS_HEIGHT, 0, 0))
        paint_axis(painter, timeline, board.shop)
        painter.setClipRect(area)
        for line in timeline.lines_in_sight:
            bars.paint_line(painter, timeline, board, line)
        painter.setClipRect(area.adjusted(-HEADING_WIDTH, 0, 0, 0))
        for line in timeline.lines_in_sight:
            bars.paint_heading(painter, timeline.band(line), board, line, line == self._choice.line)
        painter.setClipping(False)
        fill(painter, QRectF(0, area.top() - 1, area.right(), 1), colours().border)

    def _paint_choice(self, painter: QPainter, timeline: Timeline) -> None:
        board, choice = self.board, self._choice
        if self._drag.gap:
            for line in set(timeline.lines_in_sight).difference(board.lines_for(choice.jobs)):
                fill(painter, timeline.band(line), faded(colours().surface, 0.7))
        bars.paint_found(painter, timeline, board, choice.found)
        if choice.current is not None:
            bars.paint_way(painter, timeline, board, board.way(choice.current))
            first, last = (bars.job_box(timeline, board, job) for job in (choice.jobs[0], choice.jobs[-1]))
            bars.frame(painter, first | last, colours().accent)
