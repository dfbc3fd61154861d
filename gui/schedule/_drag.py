"""Dragging the chosen coils to another place, the same in the chart and in the list."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QPointF, QRectF, Qt, QTimer, Slot
from PySide6.QtGui import QMouseEvent, QPainter
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QScrollBar

from ...model.editing._edit_schedule import Gap
from ..base._theme import colours
from ..results._paint import CENTRE, fill, text_width, write
from ._editor import Preview, ScheduleEditor

_REST_MS = 60  # the pointer rests this long before the whole mill is timed for it
_EDGE, _SCROLL_MS = 20, 40  # near an edge the view scrolls


class Drag(QObject):
    def __init__(
        self,
        view: QAbstractScrollArea,
        editor: ScheduleEditor,
        gap_at: Callable[[QPointF], Gap | None],
        scroll_bar: QScrollBar,
    ) -> None:
        super().__init__(view)
        self._view, self._editor, self._gap_at, self._scroll_bar = view, editor, gap_at, scroll_bar
        self._held: int | None = None  # the job under the press
        self._pressed = self._point = QPointF()
        self.was_click = True  # since the last press, nothing was dragged
        self.gap: Gap | None = None
        self.preview: Preview | None = None
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._look_ahead)
        editor.lookahead.found.connect(self._look_ahead)
        self._scrolling = QTimer(self, interval=_SCROLL_MS)
        self._scrolling.timeout.connect(self._scroll)

    def press(self, job: int | None, event: QMouseEvent) -> None:
        """A press among the chosen coils leaves them chosen, so that they can be dragged together."""
        choice, self.was_click = self._editor.choice, True
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier and job is not None:
            choice.choose(job, extend=True)
            return
        if job not in choice.jobs:
            choice.choose(job)
        self._held, self._pressed = job, event.position()

    def move(self, event: QMouseEvent) -> bool:
        """Whether a coil is held."""
        if self._held is None:
            return False
        self._point = event.position()
        if not self.was_click or (self._point - self._pressed).manhattanLength() >= QApplication.startDragDistance():
            self.was_click = False
            if not self._scrolling.isActive():
                self._scrolling.start()
            self._aim()
        return True

    def release(self) -> None:
        held, gap = self._held, self.gap
        self.cancel()
        if gap:
            self._editor.move(gap)
        elif held is not None and self.was_click:
            self._editor.choice.choose(held)

    def cancel(self) -> None:
        self._held = self.gap = self.preview = None
        self._rest.stop()
        self._scrolling.stop()
        self._view.viewport().update()

    def escape(self) -> None:
        if self._held is None:
            self._editor.choice.choose(None)
        self.cancel()

    def paint(self, painter: QPainter, mark: QRectF) -> None:
        """The place where the coils would go, and beside the pointer what that would do."""
        c, preview = colours(), self.preview
        is_refused = preview is not None and not preview.is_allowed
        fill(painter, mark, c.danger if is_refused else c.text)
        if preview:
            room = QRectF(self._view.viewport().rect())
            tag = QRectF(0, 0, min(text_width(preview.text, bold=True) + 14, room.width()), 20)
            tag.moveLeft(max(0.0, min(self._point.x() + 12, room.right() - tag.width())))
            tag.moveTop(max(0.0, min(self._point.y() - 40, room.bottom() - tag.height())))
            fill(painter, tag, c.danger if is_refused else c.text)
            write(painter, tag, preview.text, c.surface, CENTRE, bold=True)

    def _aim(self) -> None:
        if (gap := self._gap_at(self._point)) != self.gap:
            self.gap, self.preview = gap, None
            self._rest.start()
        self._view.viewport().update()

    @Slot()
    def _look_ahead(self) -> None:
        if self.gap and not self._rest.isActive():
            self.preview = self._editor.preview(self.gap)
            self._view.viewport().update()

    @Slot()
    def _scroll(self) -> None:
        bar, size = self._scroll_bar, self._view.viewport().size()
        is_across = bar.orientation() == Qt.Orientation.Horizontal
        at, end = (self._point.x(), size.width()) if is_across else (self._point.y(), size.height())
        is_on_other_line = self.gap is not None and not is_across and self.gap.line != self._editor.choice.line
        if (way := (at > end - _EDGE) - (at < _EDGE)) and not is_on_other_line:
            bar.setValue(bar.value() + way * bar.singleStep())
            self._aim()
