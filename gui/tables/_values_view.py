"""The mill's words for lines, holds, statuses and the like, each with a drop-down for what it means here."""

from collections.abc import Sequence
from operator import attrgetter

from PySide6.QtCore import QEvent, QItemSelectionModel, QModelIndex, QRect, Qt, Signal, Slot
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication, QMenu, QStyledItemDelegate, QStyleOptionViewItem

from ...model.base._language import tr
from ...model.excel.importing._choose_names import OTHER_VALUES
from ...model.excel.importing._list_values import ListValue, choices_of
from ...model.project._project import Project
from ..base._theme import icon
from ..base._widgets import menu_text
from ._model import Field, Index, Note, RowsModel
from ._view import TableView

MEANS = 3  # the column of the drop-downs

_ARROW = 16
_MEANS_WIDTH = 240
_OPENING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space, Qt.Key.Key_F2, Qt.Key.Key_F4)


def _theirs(value: ListValue) -> str:
    return tr("(any other value)") if value.theirs == OTHER_VALUES else value.theirs


def _means(value: ListValue) -> str:
    if value.is_known:
        return value.ours
    return tr("{meaning}, unless you choose", meaning=value.ours) if value.ours else tr("Choose…")


def _note(value: ListValue, column: int) -> Note | None:
    if column == MEANS and not value.is_known:
        return "warning", tr("Coilplan does not know this value. Choose what it means.")
    return None


class _Arrow(QStyledItemDelegate):
    """Paints a cell as a drop-down. Real ones would be slow where a list has thousands of values."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        cell = option.rect
        icon("chevron-down").paint(painter, QRect(cell.right() - _ARROW - 4, cell.top(), _ARROW, cell.height()))


class ValuesView(TableView):
    chosen = Signal(str, object, str)  # the field, some of the mill's values, and what they mean; "" to forget that

    def __init__(self) -> None:
        fields = [
            Field(tr("Column"), attrgetter("column.title")),
            Field(tr("Value in the file"), _theirs),
            Field(tr("Rows"), lambda value: value.rows or None, numeric=True),
            Field(tr("Means"), _means),
        ]
        super().__init__(RowsModel(fields, _note), whole_rows=True)
        self._project = Project()
        self.setAccessibleName(tr("Values"))
        self.setItemDelegateForColumn(MEANS, _Arrow(self))
        self.clicked.connect(self._clicked)

    def show_values(self, project: Project, values: Sequence[ListValue]) -> None:
        self._project = project
        if values != self.table.rows:  # or the selection would be lost
            self.table.set_rows(values)
            self.fit_columns(only_wider=True)
            self.setColumnWidth(MEANS, max(self.columnWidth(MEANS), _MEANS_WIDTH))

    def selectionCommand(self, index: Index, event: QEvent | None = None) -> QItemSelectionModel.SelectionFlag:
        """A click on the drop-down of a selected row keeps the selection, so that one choice serves all its rows."""
        is_plain_click = isinstance(event, QMouseEvent) and not event.modifiers()
        if is_plain_click and index.column() == MEANS and self.selectionModel().isSelected(index):
            return QItemSelectionModel.SelectionFlag.NoUpdate
        return super().selectionCommand(index, event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _OPENING_KEYS:
            self._drop_down()
        else:
            super().keyPressEvent(event)

    @Slot(QModelIndex)
    def _clicked(self, index: QModelIndex) -> None:
        if index.column() == MEANS and not QApplication.keyboardModifiers():
            self._drop_down()

    def _drop_down(self) -> None:
        if (value := self.current_row()) is None:
            return
        selected = [self.table.row_at(place) for place in self.selected()[0]]
        values = [each.theirs for each in selected if each.column.field == value.column.field] or [value.theirs]
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.setStyleSheet("QMenu { menu-scrollable: 1; }")
        menu.setMinimumWidth(self.columnWidth(MEANS))
        for ours in choices_of(self._project, value.column):
            action = menu.addAction(menu_text(ours))
            action.setData(ours)
            if ours == value.ours:
                menu.setActiveAction(action)
        if value.has_own_name:
            menu.addSeparator()
            menu.addAction(tr("Forget this meaning")).setData("")
        menu.triggered.connect(lambda action: self.chosen.emit(value.column.field, values, action.data()))
        cell = self.visualRect(self.table.index(self.currentIndex().row(), MEANS))
        menu.popup(self.viewport().mapToGlobal(cell.bottomLeft()))
