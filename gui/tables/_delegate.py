"""The editor that opens in a cell: a line of text or a drop-down, which turns red while what it holds is wrong."""

from PySide6.QtCore import QEvent, QObject, QStringListModel, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QListView,
    QMenuBar,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolButton,
    QWidget,
)

from ...model.base._language import tr
from ...model.editing._edit_tables import speller
from ...model.project._columns import Column
from ...model.project._values import Unreadable, as_shown, parse
from ..base._theme import colours
from ._model import Index
from ._sheet import EditModel

_COMMANDS = (QEvent.Type.Shortcut, QEvent.Type.MouseButtonPress, QEvent.Type.Close)


def fault_of(column: Column, text: str, known: list[str]) -> str:
    """What can be said against a text without looking at other cells. Validation has the last word."""
    try:
        value = parse(column, text)
    except Unreadable as reason:
        return str(reason)
    if column.refers and value and as_shown(column, value) not in known:
        return tr("“{name}” is not in the list. Choose a name from it, or add this one to its table.", name=value)
    if isinstance(value, int | float) and not column.allows(value):
        if value > column.most:
            return tr("Enter at most {most}.", most=f"{column.most:,.0f}")
        return tr("Enter more than 0.") if column.positive else tr("Enter at least {least}.", least=f"{column.least:g}")
    return ""


class CellDelegate(QStyledItemDelegate):
    judged = Signal(str)  # what is wrong with the text so far, or ""

    def __init__(self, model: EditModel, parent: QObject) -> None:
        super().__init__(parent)
        self._model = model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        cell = index.row(), index.column()
        column, known = self._model.column_at(*cell), self._model.choices(*cell)
        line = QLineEdit(parent)
        editor = self._drop_down(parent, line, known) if self._model.has_list(*cell) else line

        def judge(text: str) -> None:
            fault = fault_of(column, speller(self._model.document.project, column)(text), known) if column else ""
            editor.setStyleSheet(f"QLineEdit {{ background: {colours().danger_soft}; }}" if fault else "")
            self.judged.emit(fault)

        line.textChanged.connect(judge)
        _Finisher(editor, self)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        line = _line_of(editor)
        if not editor.property("filled"):  # Qt asks again whenever the marks are repainted
            editor.setProperty("filled", True)
            text = index.data(Qt.ItemDataRole.EditRole)
            if isinstance(editor, QComboBox):
                editor.setCurrentIndex(editor.findText(text))
            line.setText(text)
            line.selectAll()

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.state &= ~QStyle.StateFlag.State_HasFocus  # the view frames the current cell itself

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        editor.setGeometry(option.rect)

    def setModelData(self, editor: QWidget, model: object, index: Index) -> None:
        self._model.setData(index, _line_of(editor).text())

    def _drop_down(self, parent: QWidget, line: QLineEdit, known: list[str]) -> QComboBox:
        box = QComboBox(parent, insertPolicy=QComboBox.InsertPolicy.NoInsert, maxVisibleItems=15)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setView(QListView(uniformItemSizes=True))
        box.setLineEdit(line)
        # Sorted, a name comes before the longer ones that begin with it, so a whole name is never completed.
        box.setModel(QStringListModel(sorted(known, key=str.casefold), box))
        return box


class _Finisher(QObject):
    """Enters what is being typed before Save, Solve or another command runs. None of them takes the focus."""

    def __init__(self, editor: QWidget, delegate: CellDelegate) -> None:
        super().__init__(editor)
        self._editor, self._delegate = editor, delegate
        window = editor.window()
        window.installEventFilter(self)
        for kind in (QAction, QToolButton, QMenuBar):
            for each in window.findChildren(kind):
                each.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _COMMANDS and self._editor.isVisible():
            self._delegate.commitData.emit(self._editor)
            self._delegate.closeEditor.emit(self._editor, QStyledItemDelegate.EndEditHint.NoHint)
        return False


def _line_of(editor: QWidget) -> QLineEdit:
    line = editor.lineEdit() if isinstance(editor, QComboBox) else editor
    assert isinstance(line, QLineEdit)
    return line
