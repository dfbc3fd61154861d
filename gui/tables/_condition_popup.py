"""Where a condition is chosen from the values that the order book has for one property."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QRegularExpression, Qt, Signal, Slot
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import QDialog, QHBoxLayout, QHeaderView, QLineEdit, QVBoxLayout, QWidget

from ...model.base._language import tr
from ...model.editing._property_values import Value, is_number, meeting, range_entry, with_value
from ...model.plan._describe import format_column, format_tonnes
from ..base._widgets import button, card, label, set_role
from ._filter import SearchBox
from ._model import Field, Index, RowsModel
from ._view import TableView

_TICK = int(Qt.ItemDataRole.CheckStateRole)
_NUMBER = QRegularExpression(r"-?[0-9]+(\.[0-9]+)?")


class _Values(RowsModel):
    """A value is ticked while it meets the condition."""

    ticked = Signal(object, bool)

    def __init__(self, name: str, values: Sequence[Value]) -> None:
        fields = [
            Field(name, lambda value: value.cell if isinstance(value.cell, float) else value.text),
            Field(tr("Orders"), lambda value: value.orders, numeric=True),
            Field(tr("Tonnes"), lambda value: value.tonnes, format_column, numeric=True),
        ]
        super().__init__(fields)
        self.met: set[Value] = set()
        self.set_rows(values)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsUserCheckable if index.column() == 0 else flags

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == _TICK and index.column() == 0:
            return Qt.CheckState.Checked if self.row_at(index.row()) in self.met else Qt.CheckState.Unchecked
        return super().data(index, role)

    def setData(self, index: Index, value: Any, role: int = _TICK) -> bool:
        row = self.row_at(index.row())
        self.ticked.emit(row, row not in self.met)
        return True


class ConditionPopup(QDialog):
    """The ticks and the range only write the text of the condition, which may also be typed."""

    chosen = Signal(str)

    def __init__(self, parent: QWidget, name: str, values: Sequence[Value], condition: str) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._values, self._model = values, _Values(name, values)
        self._model.setParent(self)
        self.condition = QLineEdit(placeholderText=tr("any order"), clearButtonEnabled=True, maxLength=2**30)
        self.condition.setAccessibleName(tr("Condition"))
        self.values = TableView(self._model, whole_rows=True)
        self.values.fit_columns()
        self.values.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.count = label(wrap=True)
        self.least, self.most = QLineEdit(), QLineEdit()
        apply = button(tr("OK"), self.accept, primary=True)
        search = SearchBox(self.values, self._model)
        search.setMaximumWidth(self.maximumWidth())
        frame, around = card(), QVBoxLayout(self)
        around.setContentsMargins(0, 0, 0, 0)
        around.addWidget(frame)
        layout = QVBoxLayout(frame)
        layout.addWidget(self.condition)
        if numbers := [value for value in values if is_number(value.cell)]:
            layout.addLayout(self._range(numbers[0].text, numbers[-1].text))
        layout.addWidget(search)
        layout.addWidget(self.values, 1)
        foot = QHBoxLayout()
        foot.addWidget(self.count, 1)
        foot.addWidget(apply)
        layout.addLayout(foot)
        apply.setDefault(True)
        self._model.ticked.connect(self._tick)
        self.condition.setText(condition)
        self.condition.textChanged.connect(self._show_met)
        self._show_met()
        self.resize(380, 420)
        self.values.go_to(0, 0)
        self.values.setFocus()

    def accept(self) -> None:
        self.chosen.emit(self.condition.text())
        super().accept()

    def _range(self, least: str, most: str) -> QHBoxLayout:
        row = QHBoxLayout()
        for title, end, line in ((tr("At least"), least, self.least), (tr("At most"), most, self.most)):
            line.setPlaceholderText(end)
            line.setAccessibleName(title)
            line.setValidator(QRegularExpressionValidator(_NUMBER, line))
            line.textEdited.connect(self._write_range)
            row.addWidget(label(title))
            row.addWidget(line, 1)
        return row

    @Slot()
    def _write_range(self) -> None:
        ends = (line.text().strip(".") if line.text() != "-" else "" for line in (self.least, self.most))
        self.condition.setText(range_entry(*ends))

    @Slot(object, bool)
    def _tick(self, value: Value, wanted: bool) -> None:
        self.condition.setText(with_value(self.condition.text(), value, self._values, wanted=wanted))

    @Slot()
    def _show_met(self) -> None:
        condition = self.condition.text().strip()
        met = meeting(self._values, condition)
        self._model.met = set(met)
        self._model.repaint()
        orders, tonnes = sum(value.orders for value in met), format_tonnes(sum(value.tonnes for value in met))
        some = tr("Orders that meet it: {count}, with {tonnes} t", count=orders, tonnes=tonnes)
        self.count.setText(some if condition else tr("With no condition, every order meets it."))
        set_role(self.count, "warning" if condition and not met else "muted")
