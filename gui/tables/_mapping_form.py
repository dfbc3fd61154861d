"""The controls that say how a file is read: its sheet, its header row, and which column is which."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QComboBox, QGridLayout, QSpinBox, QWidget

from coilplan.gui._widgets import label, tooltip
from coilplan.gui.tables._questions import DATE_ORDER, DECIMAL_MARK
from coilplan.gui.tables._sheet import explanation
from coilplan.model._issue import column_letter
from coilplan.model._language import tr
from coilplan.model.excel._columns import Table
from coilplan.model.excel._mapping import Mapping


def _box(texts: Sequence[str] = (), values: Sequence[Any] = ()) -> QComboBox:
    box = QComboBox(minimumContentsLength=10)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    for text, value in zip(texts, values, strict=True):
        box.addItem(text, value)
    return box


class MappingForm(QWidget):
    placed = Signal(str, object)  # another sheet, with None, or another header row: the columns must be guessed again
    changed = Signal()

    def __init__(self, table: Table, sheets: Sequence[str]) -> None:
        super().__init__()
        self._quiet = False
        found = tr("As the file shows")
        self.sheet = _box(sheets, sheets)
        self.header_row = QSpinBox(maximum=1_000_000)
        self.header_row.setSpecialValueText(tr("No header"))
        self.header_row.setKeyboardTracking(False)
        self.unit = _box([found, tr("Metric tonnes"), tr("Kilograms")], ["", "t", "kg"])
        self.dates = _box([found, *map(tr, DATE_ORDER.answers)], [None, True, False])
        self.decimal = _box([found, *map(tr, DECIMAL_MARK.answers)], ["", ".", ","])
        self.columns = {column.field: _box() for column in table.columns}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(3)
        self._grid.setRowMinimumHeight(2, 4)
        options = (
            (tr("Sheet"), self.sheet),
            (tr("Header row"), self.header_row),
            (tr("Weights"), self.unit),
            (tr("Dates"), self.dates),
            (tr("Decimal mark"), self.decimal),
        )
        for place, (title, control) in enumerate(options):
            self._add(0, place, title, control)
        for place, column in enumerate(table.columns):
            self.columns[column.field].setToolTip(tooltip(explanation(column)))
            self._add(3, place, f"{column.title} *" if column.required else column.title, self.columns[column.field])
        self.sheet.currentIndexChanged.connect(self._sheet_chosen)
        self.header_row.valueChanged.connect(self._row_chosen)
        for box in (self.unit, self.dates, self.decimal, *self.columns.values()):
            box.currentIndexChanged.connect(self._other_chosen)

    def show_mapping(self, mapping: Mapping, headers: Sequence[str]) -> None:
        self._quiet = True
        self.sheet.setCurrentIndex(self.sheet.findData(mapping.sheet))
        self.header_row.setValue(mapping.header_row + 1)
        self.unit.setCurrentIndex(max(0, self.unit.findData(mapping.unit)))
        self.dates.setCurrentIndex((None, True, False).index(mapping.day_first))
        self.decimal.setCurrentIndex(self.decimal.findData(mapping.decimal))
        names = [
            f"{column_letter(place)}: {' '.join(text.split())}".removesuffix(": ") for place, text in enumerate(headers)
        ]
        for field, box in self.columns.items():
            box.clear()
            box.addItems([tr("(not in the file)"), *names])
            box.setCurrentIndex(mapping.columns.get(field, -1) + 1)
        self._quiet = False

    def chosen(self, mapping: Mapping) -> Mapping:
        """The mapping with what the controls say, but for the sheet and the header row."""
        columns = {field: box.currentIndex() - 1 for field, box in self.columns.items() if box.currentIndex() > 0}
        unit, day_first, decimal = (box.currentData() for box in (self.unit, self.dates, self.decimal))
        return replace(mapping, columns=columns, unit=unit, day_first=day_first, decimal=decimal, chosen=True)

    def _add(self, row: int, place: int, title: str, control: QWidget) -> None:
        control.setAccessibleName(title)
        self._grid.addWidget(label(title, "muted"), row, place)
        self._grid.addWidget(control, row + 1, place)
        self._grid.setColumnStretch(place, 1)

    @Slot()
    def _sheet_chosen(self) -> None:
        if not self._quiet:
            self.placed.emit(self.sheet.currentData(), None)

    @Slot(int)
    def _row_chosen(self, row: int) -> None:
        if not self._quiet:
            self.placed.emit(self.sheet.currentData(), row - 1)

    @Slot()
    def _other_chosen(self) -> None:
        if not self._quiet:
            self.changed.emit()
