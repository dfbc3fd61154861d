"""One line's coils in running order, as a list in which they can be chosen and dragged."""

from collections.abc import Callable

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QAction, QContextMenuEvent, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from ...model.base._language import tr
from ...model.editing._edit_schedule import Gap
from ..base._theme import icon
from ..tables._clipboard import copy_block
from ._board import Board
from ._coil_rows import CoilDelegate, CoilRows
from ._drag import Drag
from ._editor import ScheduleEditor

_SIZE_WIDTH, _WIDEST, _PADDING = 84, 190, 18  # pixels
_MEASURED_ROWS = 60


class CoilList(QTableView):
    """The page's choice is the only selection: gestures change that, and the table follows it."""

    def __init__(self, editor: ScheduleEditor, line_at: Callable[[QPoint], int | None]) -> None:
        """`line_at` gives the line whose tab lies at a point of the screen."""
        super().__init__()
        self._editor, self._choice, self._line_at = editor, editor.choice, line_at
        self.rows = CoilRows()
        self._drag = Drag(self, editor, self.gap_at, self.verticalScrollBar())
        self._fitted: object = None
        self.setModel(self.rows)
        self.setItemDelegate(CoilDelegate(self.rows))
        self.setAccessibleName(tr("One line"))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setAutoScroll(False)
        self.setStyleSheet("QTableView::item { padding: 0 4px; }")
        header, side = self.horizontalHeader(), self.verticalHeader()
        header.setSelectionModel(QItemSelectionModel(self.rows, self))  # else it asks about every selected cell
        header.setStretchLastSection(True)
        header.setSectionsClickable(False)
        side.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        side.setDefaultSectionSize(self.fontMetrics().height() + 6)
        side.hide()
        copy = QAction(icon("content-copy"), tr("Copy"), self)
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        copy.triggered.connect(lambda: self.copy(self._chosen_rows()))
        self.addActions([*editor.actions, copy])

    @property
    def rows_in_sight(self) -> range:
        last = self.rowAt(self.viewport().height() - 1)
        return range(max(0, self.rowAt(0)), self.rows.rowCount() if last < 0 else last + 1)

    def show_line(self, board: Board, line: int) -> None:
        self._drag.cancel()
        top = self.verticalScrollBar().value() if line == self.rows.line else 0
        self.rows.show_line(board, line)
        if self._fitted != (fitted := (line, board.shop.jobs)):
            self._fitted = fitted
            self._fit_columns()
        self.updateGeometries()
        self.verticalScrollBar().setValue(top)

    def show_choice(self) -> None:
        rows, model, selection = self._chosen_rows(), self.rows, self.selectionModel()
        if not rows or self._choice.current is None:
            selection.clear()
            return
        current = model.index(int(model.board.place[self._choice.current]), max(0, self.columnAt(0)))
        chosen = QItemSelection(model.index(rows[0], 0), model.index(rows[-1], model.columnCount() - 1))
        selection.setCurrentIndex(current, QItemSelectionModel.SelectionFlag.NoUpdate)
        selection.select(chosen, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        is_far = not self.rows_in_sight.start - 1 <= current.row() <= self.rows_in_sight.stop
        hint = QTableView.ScrollHint
        self.scrollTo(current, hint.PositionAtCenter if is_far else hint.EnsureVisible)

    def copy(self, rows: range) -> None:
        """Without any rows, the whole list."""
        copy_block(self.rows.block(rows or range(self.rows.rowCount())))

    def gap_at(self, point: QPointF) -> Gap | None:
        line = self._line_at(self.viewport().mapToGlobal(point.toPoint()))
        if line is not None and line != self.rows.line:
            return self._editor.same_time_on(line)
        if not 0 <= point.x() <= self.viewport().width():
            return None
        y = min(max(point.y(), 0), self.viewport().height())
        row = self.rowAt(round(y + self.verticalHeader().defaultSectionSize() / 2))
        return Gap(self.rows.line, self.rows.rowCount() if row < 0 else row)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if gap := self._drag.gap:
            y = self.rowViewportPosition(0) + gap.place * self.verticalHeader().defaultSectionSize()
            mark = QRectF(0, y - 2, self.viewport().width(), 4) if gap.line == self.rows.line else QRectF()
            with QPainter(self.viewport()) as painter:
                self._drag.paint(painter, mark)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._drag.press(self._job_at(event.position().y()), event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._drag.move(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._drag.release()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._choice.widen()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, page, count = Qt.Key(event.key()), len(self.rows_in_sight) - 1, self.rows.rowCount()
        steps = {
            **{Qt.Key.Key_Up: -1, Qt.Key.Key_PageUp: -page, Qt.Key.Key_Home: -count},
            **{Qt.Key.Key_Down: 1, Qt.Key.Key_PageDown: page, Qt.Key.Key_End: count},
        }
        if key == Qt.Key.Key_Escape:
            self._drag.escape()
        elif key in steps and self._chosen_rows():
            self._choice.step(steps[key], extend=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        elif key in steps:
            self._choice.choose(self._job_at(0))
        elif key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            bar = self.horizontalScrollBar()
            bar.setValue(bar.value() + (_SIZE_WIDTH if key == Qt.Key.Key_Right else -_SIZE_WIDTH))
        else:
            event.ignore()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        is_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        self._editor.show_menu(self, event.globalPos(), self._job_at(event.pos().y()) if is_mouse else None)

    def _chosen_rows(self) -> range:
        return self._choice.places if self._choice.line == self.rows.line else range(0)

    def _job_at(self, y: float) -> int | None:
        row = self.rowAt(int(y))
        return None if row < 0 else self.rows.jobs[row]

    def _fit_columns(self) -> None:
        """By a sample of the rows, as a line may have thousands."""
        jobs, metrics = self.rows.jobs, self.fontMetrics()
        sample = jobs[:: len(jobs) // _MEASURED_ROWS + 1] + jobs[-1:]
        for at, column in enumerate(self.rows.columns[:-1]):
            texts = {column.header, column.widest, *map(column.text, sample)}
            width = min(_WIDEST, max(map(metrics.horizontalAdvance, texts)) + _PADDING)
            self.setColumnWidth(at, max(width, _SIZE_WIDTH) if column.size else width + _PADDING * (at == 0))
