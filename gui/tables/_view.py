"""The table view that all pages share: it sorts, filters and copies, by mouse or keyboard."""

from collections.abc import Callable, Collection
from typing import Any

from PySide6.QtCore import (
    QEvent,
    QItemSelectionModel,
    QItemSelectionRange,
    QKeyCombination,
    QPoint,
    Qt,
    QTimer,
    Signal,
    Slot,
)
from PySide6.QtGui import QAction, QContextMenuEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QMenu, QTableView

from ...model.base._language import tr
from ..base._theme import icon
from ._clipboard import copy_block
from ._filter import FilterPopup
from ._model import Index, RowsModel

Keys = str | QKeySequence.StandardKey

_ROWS_MEASURED = 60
_WIDEST = 320
_MARGIN, _ICON = 22, 22  # pixels beside a cell's text


class TableView(QTableView):
    picked = Signal(object)  # the row that the planner moved to; not sent for `go_to`

    def __init__(self, model: RowsModel, *, whole_rows: bool = False) -> None:
        super().__init__()
        self.table = model
        self._moving = False
        self._was_at = (-1, 0, 0)  # source, column and scroll position before a reset
        self._fitted: object = None
        self.setModel(model)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setStyleSheet("QTableView::item { padding: 0 4px; }")
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        if whole_rows:
            self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        header, side = self.horizontalHeader(), self.verticalHeader()
        for each in (header, side):  # a header that follows the selection asks about every selected cell
            each.setSelectionModel(QItemSelectionModel(model, self))
        side.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        side.setDefaultSectionSize(self.fontMetrics().height() + 10)
        side.hide()
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self._sort)
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(self._filter_at)
        model.modelAboutToBeReset.connect(self._remember)
        model.arranged.connect(self._restore)
        self.command(tr("Copy"), self.copy, QKeySequence.StandardKey.Copy, "content-copy")
        self.command(tr("Copy with headers"), lambda: self.copy(headers=True), "Ctrl+Shift+C")
        self.separate()
        self.sort_action = self.command(tr("Sort by this column"), self._sort_current, "Alt+Up", "sort")
        self.filter_action = self.command(tr("Filter this column…"), self.open_filter, "Ctrl+Shift+L", "filter-outline")
        self.all_action = self.command(tr("Show all rows"), model.show_all, "", "filter-off-outline")

    def command(self, text: str, run: Callable[[], object], keys: Keys = "", icon_name: str = "") -> QAction:
        """Add an entry to the context menu. Its keys work while the table has the focus."""
        action = QAction(text, self)
        action.setShortcuts([QKeySequence(keys)] if isinstance(keys, str) else keys)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        if icon_name:
            action.setIcon(icon(icon_name))
        action.triggered.connect(lambda: run())
        self.addAction(action)
        return action

    def separate(self) -> None:
        self.command("", lambda: None).setSeparator(True)

    def keep_order(self) -> None:
        """Offer no sorting and no filters. A click on a header then selects its column."""
        self.horizontalHeader().setSortIndicatorShown(False)
        self.horizontalHeader().sortIndicatorChanged.disconnect(self._sort)
        for action in (self.sort_action, self.filter_action, self.all_action):
            action.setVisible(False)

    def wrap_last_column(self) -> None:
        """For sentences. Only the rows in sight are measured, so that there can be thousands."""
        self.setWordWrap(True)
        self.horizontalHeader().setStretchLastSection(True)
        self.verticalHeader().setMinimumSectionSize(self.verticalHeader().defaultSectionSize())
        soon = QTimer(self, singleShot=True, interval=0)
        soon.timeout.connect(self._fit_rows)
        for signal in (
            self.table.arranged,
            self.horizontalHeader().sectionResized,
            self.verticalScrollBar().valueChanged,
            self.verticalScrollBar().rangeChanged,
        ):
            signal.connect(lambda *_: soon.start())

    def current_row(self) -> Any:
        return self.table.row_at(self.currentIndex().row())

    def ranges(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(i) for i in range(selection.count())]

    def selected(self) -> tuple[list[int], list[int]]:
        """The places and the columns that the selection touches."""
        ranges = self.ranges()
        places = {place for part in ranges for place in range(part.top(), part.bottom() + 1)}
        return sorted(places), sorted({column for part in ranges for column in range(part.left(), part.right() + 1)})

    def go_to(self, source: int, column: int | None = None) -> None:
        """Move to a row, even if a filter hides it."""
        if self.table.place_of(source) is None:
            self.table.show_all()
        self._move(source, max(0, self.currentIndex().column()) if column is None else column)
        self.scrollTo(self.currentIndex())

    def copy(self, *, headers: bool = False) -> None:
        places, columns = self.selected()
        fields = [self.table.fields[column] for column in columns]
        rows = (row for place in places if (row := self.table.row_at(place)) is not None)
        if block := [[field.value(row) for field in fields] for row in rows]:
            copy_block([[field.header for field in fields], *block] if headers else block)

    def open_filter(self, column: int | None = None) -> None:
        column = max(0, self.currentIndex().column()) if column is None else column
        header, popup = self.horizontalHeader(), FilterPopup(self, self.table, column)
        popup.adjustSize()
        left = min(header.sectionViewportPosition(column), header.width() - popup.width())
        popup.move(header.mapToGlobal(QPoint(max(0, left), header.height())))
        popup.show()

    def fit_columns(self, *, only_wider: bool = False) -> None:
        metrics, header = self.fontMetrics(), self.horizontalHeader()
        rows = [*self.table.rows[:: len(self.table.rows) // _ROWS_MEASURED + 1], self.current_row()]
        for column in range(len(self.table.fields)):
            texts = {self.table.text(row, column) for row in rows if row is not None}
            widest = max((metrics.horizontalAdvance(text[:80]) for text in texts), default=0) + 46
            least = self.columnWidth(column) if only_wider else header.sectionSizeHint(column)
            self.setColumnWidth(column, max(least, min(widest, _WIDEST)))

    def fit_to_width(self, stretching: Collection[int], with_icons: int) -> None:
        """For a table that must not scroll sideways: these columns share what the others leave, closely fitted."""
        metrics, header = self.fontMetrics(), self.horizontalHeader()
        rows = self.table.rows
        measured = [*rows[:_ROWS_MEASURED], *rows[:: -(len(rows) // _ROWS_MEASURED + 1)]]
        for column, field in enumerate(self.table.fields):
            if column in stretching:
                header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
            else:
                texts = {field.header, *(self.table.text(row, column) for row in measured)}
                widest = max(map(metrics.horizontalAdvance, texts)) + _MARGIN
                self.setColumnWidth(column, min(widest + _ICON * (column == with_icons), _WIDEST))

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if not self._moving and (row := self.table.row_at(current.row())) is not None:
            self.picked.emit(row)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and self._command_of(event):
            event.accept()  # the window may have the same keys, and then Qt would give them to neither
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if action := self._command_of(event):
            action.trigger()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self.actions())
        menu.popup(event.globalPos())

    def _command_of(self, event: QKeyEvent) -> QAction | None:
        keys = QKeySequence(
            QKeyCombination(event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier, Qt.Key(event.key()))
        )
        return next((action for action in self.actions() if action.isVisible() and keys in action.shortcuts()), None)

    def _move(self, source: int, column: int) -> None:
        if (place := self.table.place_of(source)) is not None:
            self._moving = True
            flags = QItemSelectionModel.SelectionFlag.ClearAndSelect
            if self.selectionBehavior() == QTableView.SelectionBehavior.SelectRows:
                flags |= QItemSelectionModel.SelectionFlag.Rows
            self.selectionModel().setCurrentIndex(self.table.index(place, column), flags)
            self._moving = False

    def _sort_current(self) -> None:
        """Up, then down, then as entered."""
        column = max(0, self.currentIndex().column())
        following = {(column, False): (column, True), (column, True): None}
        self.table.sort_by(following.get(self.table.sorting or (-1, False), (column, False)))

    @Slot(int, Qt.SortOrder)
    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        sorting = (column, order == Qt.SortOrder.DescendingOrder) if column >= 0 else None
        if sorting != self.table.sorting:
            self.table.sort_by(sorting)

    @Slot(QPoint)
    def _filter_at(self, point: QPoint) -> None:
        if self.filter_action.isVisible() and (column := self.horizontalHeader().logicalIndexAt(point)) >= 0:
            self.open_filter(column)

    @Slot()
    def _fit_rows(self) -> None:
        top = max(0, self.rowAt(0))
        for place in range(top, min(top + _ROWS_MEASURED, self.table.rowCount())):
            self.resizeRowToContents(place)

    @Slot()
    def _remember(self) -> None:
        current, shown = self.currentIndex(), self.table.shown
        source = shown[current.row()] if 0 <= current.row() < len(shown) else -1
        self._was_at = source, current.column(), self.verticalScrollBar().value()

    @Slot()
    def _restore(self) -> None:
        source, column, scrolled = self._was_at
        self._move(min(source, len(self.table.rows) - 1), column)
        self.verticalScrollBar().setValue(scrolled)
        column, descending = self.table.sorting or (-1, False)
        order = Qt.SortOrder.DescendingOrder if descending else Qt.SortOrder.AscendingOrder
        self.horizontalHeader().setSortIndicator(column, order)
        shape = [field.header for field in self.table.fields], bool(self.table.rows)
        if shape != self._fitted:
            self._fitted = shape
            self.fit_columns()
