"""The controls that say how a file is read: its sheet, its header row, and which column is which."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QFormLayout, QFrame, QHBoxLayout, QScrollArea, QSpinBox, QWidget

from ...model.base._issue import column_letter
from ...model.base._language import tr
from ...model.excel.importing._lists import Use
from ...model.excel.reading._mapping import Mapping
from ...model.project._columns import Column
from ..base._widgets import button, label, tooltip
from ._questions import DATE_ORDER, DECIMAL_MARK
from ._reading import Reading
from ._request import places_of, use_title, with_places
from ._sheet import explanation

_WIDTH = 350
_WIDEST_LIST = 520


class Choice(QComboBox):
    """A drop-down that the wheel scrolls past, so that no choice changes unseen."""

    def __init__(self, texts: Sequence[str] = (), values: Sequence[Any] = ()) -> None:
        super().__init__(minimumContentsLength=10, maxVisibleItems=20)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setStyleSheet("QComboBox { combobox-popup: 0; }")  # a list that scrolls, not one as high as the screen
        for text, value in zip(texts, values, strict=True):
            self.addItem(text, value)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def showPopup(self) -> None:
        self.view().setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, _WIDEST_LIST))
        super().showPopup()


class MappingForm(QScrollArea):
    placed = Signal(str, object)  # another sheet, with None, or another header row: the columns must be guessed again
    changed = Signal()
    use_chosen = Signal(object)
    pointed = Signal(int)  # the file's column that is highlighted in an open drop-down

    def __init__(self, sheets: Sequence[str]) -> None:
        super().__init__(widgetResizable=True)
        self._quiet, self._unfolded = False, False
        self._usual: set[str] = set()  # the fields that show while the rest are folded away
        self._headers: list[str] | None = None
        found = tr("As the file shows")
        self.use = Choice([use_title(use) for use in Use], list(Use))
        self.sheet = Choice(sheets, sheets)
        self.header_row = QSpinBox(maximum=1_000_000)
        self.header_row.setSpecialValueText(tr("No header"))
        self.header_row.setKeyboardTracking(False)
        self.unit = Choice([found, tr("Metric tonnes"), tr("Kilograms")], ["", "t", "kg"])
        self.dates = Choice([found, *map(tr, DATE_ORDER.answers)], [None, True, False])
        self.decimal = Choice([found, *map(tr, DECIMAL_MARK.answers)], ["", ".", ","])
        self.columns: dict[str, Choice] = {}
        self.more = button("", self._fold)
        self.more.setAutoDefault(False)
        self._lay_out()
        self.use.currentIndexChanged.connect(self._use_chosen)
        self.sheet.currentIndexChanged.connect(self._sheet_chosen)
        self.header_row.valueChanged.connect(self._row_chosen)
        for box in (self.unit, self.dates, self.decimal):
            box.currentIndexChanged.connect(self._other_chosen)

    def _lay_out(self) -> None:
        self._form = QFormLayout(inside := QWidget())
        self._form.setContentsMargins(0, 0, 6, 0)
        self._form.setVerticalSpacing(3)
        self._add(tr("Import as"), self.use)
        self._add(tr("Sheet"), self.sheet)
        self._add(tr("Header row"), self.header_row)
        self._add(tr("Weights"), self.unit)
        self._add(tr("Dates"), self.dates)
        self._add(tr("Decimal mark"), self.decimal)
        heading = QHBoxLayout()
        heading.setContentsMargins(0, 6, 0, 2)
        heading.addWidget(label(tr("Columns"), "strong"), 1)
        heading.addWidget(self.more)
        self._form.addRow(heading)
        self.setTabOrder(self.decimal, self.more)
        self.setWidget(inside)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedWidth(_WIDTH)

    def show_reading(self, reading: Reading) -> None:
        request, mapping = reading.request, reading.request.mapping
        self._quiet = True
        self.use.setCurrentIndex(list(Use).index(request.use) if request.use else -1)
        self._form.setRowVisible(self.use, request.use is not None)
        self.sheet.setCurrentIndex(self.sheet.findData(mapping.sheet))
        self.header_row.setValue(mapping.header_row + 1)
        self.unit.setCurrentIndex(max(0, self.unit.findData(mapping.unit)))
        self.dates.setCurrentIndex((None, True, False).index(mapping.day_first))
        self.decimal.setCurrentIndex(self.decimal.findData(mapping.decimal))
        self._offer(request.columns)
        if reading.headers != self._headers:
            self._list_headers(reading)
        for field, box in self.columns.items():
            box.setCurrentIndex(places_of(mapping).get(field, -1) + 1)
        self._usual |= request.usual_fields  # a row that was in use stays, though its column is taken away
        self._show_rows()
        self._quiet = False

    def chosen(self, mapping: Mapping) -> Mapping:
        """The mapping with what the controls say, but for the sheet and the header row."""
        columns = {field: box.currentIndex() - 1 for field, box in self.columns.items() if box.currentIndex() > 0}
        unit, day_first, decimal = (box.currentData() for box in (self.unit, self.dates, self.decimal))
        return replace(with_places(mapping, columns), unit=unit, day_first=day_first, decimal=decimal, chosen=True)

    def assign(self, place: int, field: str) -> None:
        """Make a column of the file this field and no other. With no field it is left as the mill's own."""
        self._quiet = True
        for other, box in self.columns.items():
            if other == field:
                box.setCurrentIndex(place + 1)
            elif box.currentIndex() == place + 1:
                box.setCurrentIndex(0)
        self._quiet = False
        self.changed.emit()

    def _offer(self, columns: Sequence[Column]) -> None:
        if [column.field for column in columns] == list(self.columns):
            return
        for box in self.columns.values():
            self._form.removeRow(box)
        self.columns = {column.field: Choice() for column in columns}
        self._headers, self._usual = None, set()
        before: QWidget = self.more
        for column in columns:
            box = self.columns[column.field]
            box.setToolTip(tooltip(explanation(column)))
            box.currentIndexChanged.connect(partial(self._column_chosen, column.field))
            box.highlighted.connect(lambda index: self.pointed.emit(index - 1))
            self._add(f"{column.title} *" if column.required else column.title, box)
            self.setTabOrder(before, box)
            before = box

    def _list_headers(self, reading: Reading) -> None:
        self._headers = reading.headers
        names = [f"{column_letter(place)}: {' '.join(text.split())}" for place, text in enumerate(reading.headers)]
        for box in self.columns.values():
            box.clear()
            box.addItems([tr("(not in the file)"), *(name.removesuffix(": ") for name in names)])

    def _show_rows(self) -> None:
        for field, box in self.columns.items():
            self._form.setRowVisible(box, self._unfolded or field in self._usual)
        self.more.setText(tr("Fewer columns") if self._unfolded else tr("More columns"))
        self.more.setVisible(not self._usual.issuperset(self.columns) or self._unfolded)

    def _fold(self) -> None:
        self._unfolded = not self._unfolded
        self._show_rows()

    def _add(self, title: str, control: QWidget) -> None:
        control.setAccessibleName(title)
        name = label(title, "muted")
        name.setMinimumHeight(control.sizeHint().height())  # level with its control
        self._form.addRow(name, control)

    def _column_chosen(self, field: str, index: int) -> None:
        if not self._quiet:
            self.assign(index - 1, field)

    @Slot(int)
    def _use_chosen(self, place: int) -> None:
        if not self._quiet:
            self.use_chosen.emit(list(Use)[place])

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
