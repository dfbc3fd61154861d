"""Planned against scheduled tonnes for each line and day, with the reason for each difference."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, QTimer, Signal, Slot
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTableWidget, QTableWidgetItem

from ...model.base._language import tr
from ...model.plan._describe import format_column
from ...model.schedule._agreement import LineDay, agreement
from ...model.schedule._shop import DAY
from ..base._dates import day_text
from ..base._theme import colours
from ..results._paint import LEFT, RIGHT
from ..tables._clipboard import copy_block
from ._board import Board

_DIFFERENCE, _LATE = 4, 5  # columns
_PADDING = 16  # pixels, on both sides together


class _RoomyRows(QStyledItemDelegate):
    """Qt measures a wrapped text without the cell's padding, and then cuts its last words off."""

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        narrower = QStyleOptionViewItem(option)
        narrower.rect = option.rect.adjusted(0, 0, -_PADDING, 0)
        return super().sizeHint(narrower, index)


class AgreementView(QTableWidget):
    opened = Signal(int)  # the planner wants to see this job

    def __init__(self) -> None:
        self._headers = [
            *(tr("Line"), tr("Day"), tr("Planned (t)"), tr("Scheduled (t)")),
            *(tr("Difference (t)"), tr("Ends later (t)"), tr("Why")),
        ]
        super().__init__(0, len(self._headers))
        self._rows: list[LineDay] = []
        self._wrapping = QTimer(self, singleShot=True, interval=0)  # once, however many columns were resized
        self._wrapping.timeout.connect(self.resizeRowsToContents)
        self.setHorizontalHeaderLabels(self._headers)
        self.setAccessibleName(tr("Plan and schedule"))
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setStyleSheet("QTableView::item { padding: 2px 6px; }")
        self.setItemDelegateForColumn(len(self._headers) - 1, _RoomyRows(self))
        self.verticalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setSectionsClickable(False)
        self.horizontalHeader().setDefaultAlignment(LEFT)
        self.horizontalHeader().sectionResized.connect(self._wrap_reasons)
        self.activated.connect(self._open)

    def show_board(self, board: Board) -> None:
        self._board = board
        self._rows = [row for row in agreement(board.schedule) if row.planned or row.scheduled or row.reasons]
        self.setRowCount(len(self._rows))
        lines = list(dict.fromkeys(row.line for row in self._rows))
        for at, row in enumerate(self._rows):
            for column, value in enumerate(self._cells(row)):
                is_gain = column == _DIFFERENCE and isinstance(value, float) and value > 0
                item = QTableWidgetItem("+" * is_gain + self._text(value))
                item.setTextAlignment(RIGHT if isinstance(value, float) else LEFT)
                if lines.index(row.line) % 2:
                    item.setBackground(QColor(colours().stripe))
                if column == _LATE and value:
                    item.setForeground(QColor(colours().danger))
                self.setItem(at, column, item)
        for column in range(self.columnCount() - 1):
            self.resizeColumnToContents(column)
        self._wrapping.start()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            copy_block([self._headers, *map(self._cells, self._rows)])
        else:
            super().keyPressEvent(event)

    def _cells(self, row: LineDay) -> list[object]:
        """Past the Schedule days there is no plan to compare with."""
        shop = self._board.shop
        is_planned = row.day <= shop.days
        planned, difference = (round(tonnes, 1) for tonnes in (row.planned, row.scheduled - row.planned))
        return [
            shop.lines.names[row.line],
            day_text(shop.date(row.day)),
            planned if is_planned else None,
            round(row.scheduled, 1),
            difference if is_planned else None,
            round(row.late, 1) or None,
            row.text(),
        ]

    def _text(self, value: object) -> str:
        return format_column(value) if isinstance(value, float) else str(value or "")

    @Slot(int)
    def _wrap_reasons(self, column: int) -> None:
        if column == self.columnCount() - 1:
            self._wrapping.start()

    @Slot(QModelIndex)
    def _open(self, index: QModelIndex) -> None:
        """At the first of the day's coils that ends late, or else at the day's first coil."""
        board, row = self._board, self._rows[index.row()]
        if len(jobs := board.sequences[row.line]):
            late = jobs[(board.shop.jobs.day[jobs] == row.day) & ~board.schedule.is_on_plan[jobs]]
            place = min(board.gap_at(row.line, DAY * (row.day - 1)).place, len(jobs) - 1)
            self.opened.emit(int(late[0] if len(late) else jobs[place]))
