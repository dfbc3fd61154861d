"""The list of ticks that filters one column, and the box that searches all of them."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractListModel, QObject, Qt, Slot
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QHBoxLayout, QLineEdit, QListView, QTableView, QVBoxLayout, QWidget

from ...model.base._language import tr
from ..base._theme import colours, icon
from ..base._widgets import button
from ._model import ROOT, Index, RowsModel


class SearchBox(QLineEdit):
    """Ctrl+F in the table comes here; Enter goes back, and Esc clears the search."""

    def __init__(self, view: QTableView, model: RowsModel) -> None:
        super().__init__(placeholderText=tr("Search"), clearButtonEnabled=True)
        self.setAccessibleName(tr("Search"))
        self.setMaximumWidth(240)
        self.addAction(icon("magnify", colours().muted), QLineEdit.ActionPosition.LeadingPosition)
        self._model = model
        self.textChanged.connect(model.set_search)
        self.returnPressed.connect(view.setFocus)
        model.arranged.connect(self._follow)
        here = Qt.ShortcutContext.WidgetShortcut
        QShortcut(QKeySequence.StandardKey.Find, view, context=here).activated.connect(self.setFocus)
        QShortcut(QKeySequence(Qt.Key.Key_Escape), self, context=here).activated.connect(self.clear)

    @Slot()
    def _follow(self) -> None:
        if self.text() != self._model.search:
            self.setText(self._model.search)


class _Ticks(QAbstractListModel):
    def __init__(self, texts: Sequence[str], hidden: frozenset[str], parent: QObject) -> None:
        super().__init__(parent)
        self._texts, self._listed, self._unticked = texts, texts, set(hidden)

    def hidden(self) -> frozenset[str]:
        """As in Excel, what the search leaves out is hidden too."""
        return frozenset(self._texts) - (set(self._listed) - self._unticked)

    def narrow(self, search: str) -> None:
        self.beginResetModel()
        self._listed = [text for text in self._texts if search.casefold() in text.casefold()]
        self.endResetModel()

    def tick_all(self, ticked: bool) -> None:
        self.beginResetModel()
        (self._unticked.difference_update if ticked else self._unticked.update)(self._listed)
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._listed)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsUserCheckable

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        text = self._listed[index.row()]
        if role == Qt.ItemDataRole.CheckStateRole:
            return Qt.CheckState.Unchecked if text in self._unticked else Qt.CheckState.Checked
        return text or tr("(blank)") if role == Qt.ItemDataRole.DisplayRole else None

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        self._unticked ^= {self._listed[index.row()]}
        self.dataChanged.emit(index, index)
        return True


class FilterPopup(QDialog):
    def __init__(self, parent: QWidget, model: RowsModel, column: int) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._model, self._column = model, column
        self._ticks = _Ticks(model.choices_to_filter(column), model.hidden.get(column, frozenset()), self)
        self.search = QLineEdit(placeholderText=tr("Search"))
        self.search.textChanged.connect(self._ticks.narrow)
        self.values = QListView(uniformItemSizes=True, layoutMode=QListView.LayoutMode.Batched)
        self.values.setModel(self._ticks)
        apply = button(tr("Filter"), self.accept, primary=True)
        buttons = QHBoxLayout()
        buttons.addWidget(button(tr("All"), lambda: self._ticks.tick_all(True)))
        buttons.addWidget(button(tr("None"), lambda: self._ticks.tick_all(False)))
        buttons.addWidget(apply)
        layout = QVBoxLayout(self)
        layout.addWidget(self.search)
        layout.addWidget(self.values)
        layout.addLayout(buttons)
        apply.setDefault(True)
        self.search.setFocus()

    def accept(self) -> None:
        self._model.set_filter(self._column, self._ticks.hidden())
        super().accept()
