"""The tables of the import dialog: the file as it is, and what importing it would change."""

from collections.abc import Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from PySide6.QtCore import QPoint, Qt, Signal, Slot
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QMenu

from ...model.base._issue import Issue, column_letter
from ...model.base._language import mark, tr
from ...model.editing._merge import Changes
from ...model.project._columns import Column, Kind, Table
from ...model.project._project import Row
from ..base._theme import colours
from ..base._widgets import Tone
from ._model import Field, Index, Note, RowsModel, plain
from ._reading import Reading
from ._request import places_of
from ._sheet import cell_value, heading
from ._view import TableView

NEW, CHANGED, GONE = mark("New"), mark("Changed"), mark("Gone")

_ROLE = Qt.ItemDataRole
_TONES: dict[str, Tone] = {NEW: "good", CHANGED: "accent", GONE: "warning"}


class PreviewModel(RowsModel):
    def __init__(self) -> None:
        super().__init__([])
        self._header_row = -1
        self._used: set[int] = set()
        self._notes: dict[str, Note] = {}  # by the cell's address

    def show_reading(self, reading: Reading) -> None:
        mapping, columns = reading.request.mapping, reading.request.columns
        places = places_of(mapping)
        titles = {places[column.field]: column.title for column in columns if column.field in places}
        width = len(reading.cells[0]) if reading.cells else 0
        headers = [" → ".join(filter(None, (column_letter(place), titles.get(place)))) for place in range(width)]
        self._header_row, self._used = mapping.header_row, set(titles)
        self._notes = {
            issue.cell: ("danger" if issue.is_error else "warning", issue.message) for issue in reading.imported.issues
        }
        self.set_rows(reading.cells, [Field(header, itemgetter(place)) for place, header in enumerate(headers)])

    def cell_at(self, address: str) -> tuple[int, int] | None:
        letters = address.rstrip("0123456789")
        known = [column_letter(place) for place in range(len(self.fields))]
        source = int(address[len(letters) :] or 0) - 1
        return (source, known.index(letters)) if letters in known and 0 <= source < len(self.rows) else None

    def note(self, source: int, column: int) -> Note | None:
        return self._notes.get(f"{column_letter(column)}{source + 1}")

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        if role == _ROLE.BackgroundRole and index.row() == self._header_row:
            return QColor(colours().accent_soft)
        if role == _ROLE.ForegroundRole and (index.row() < self._header_row or index.column() not in self._used):
            return QColor(colours().muted)
        return super().data(index, role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical and role == _ROLE.DisplayRole:
            return str(section + 1)
        return super().headerData(section, orientation, role)


class Preview(TableView):
    """The top of the file. A click on a column's letter says what that column is."""

    assigned = Signal(int, str)  # a column of the file, and its field or ""

    def __init__(self) -> None:
        self._file = PreviewModel()
        super().__init__(self._file)
        self._columns: Sequence[Column] = ()
        self.keep_order()
        self.verticalHeader().show()
        self.horizontalHeader().sectionClicked.connect(self._offer_fields)

    def show_reading(self, reading: Reading) -> None:
        self._columns = reading.request.columns
        self._file.show_reading(reading)

    @Slot(object)
    def show_issue(self, issue: Issue) -> None:
        if cell := self._file.cell_at(issue.cell):
            self.go_to(*cell)

    @Slot(int)
    def show_column(self, place: int) -> None:
        if 0 <= place < len(self._file.fields):
            self.selectColumn(place)
            self.scrollTo(self._file.index(max(0, self.rowAt(0)), place))

    @Slot(int)
    def _offer_fields(self, place: int) -> None:
        menu, header = QMenu(self), self.horizontalHeader()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for column in self._columns:
            menu.addAction(column.title).setData(column.field)
        menu.addSeparator()
        menu.addAction(tr("None of these")).setData("")
        menu.triggered.connect(lambda action: self.assigned.emit(place, action.data()))
        menu.popup(header.mapToGlobal(QPoint(max(0, header.sectionViewportPosition(place)), header.height())))


class Difference(NamedTuple):
    kind: str
    row: Row
    before: Row | None = None


class DifferencesView(TableView):
    def __init__(self) -> None:
        super().__init__(RowsModel([], self._note), whole_rows=True)
        self._columns: list[Column] = []

    def show_changes(self, table: Table, changes: Changes) -> None:
        """What is about to be lost comes first. Optional columns that no row fills are left out."""
        differences = [
            *(Difference(GONE, row) for row in changes.gone),
            *(Difference(CHANGED, new, old) for old, new in changes.changed),
            *(Difference(NEW, row) for row in changes.new),
        ]
        rows = [row for each in differences for row in (each.row, each.before) if row]
        self._columns = [
            column for column in table.columns if column.required or any(plain(cell_value(row, column)) for row in rows)
        ]
        kind = Field(tr("Change"), lambda each: tr(each.kind))
        self.table.set_rows(differences, [kind, *map(_field, self._columns)])
        self.fit_columns()

    def _note(self, difference: Difference, place: int) -> Note | None:
        marked = place == 0 or _was(difference, self._columns[place - 1]) is not None
        return (_TONES[difference.kind], "") if marked else None


def _value(row: Row, column: Column) -> object:
    """Tonnes that were worked out from coils are shown to the kilogram."""
    value = cell_value(row, column)
    return round(value, 3) if column.weight and isinstance(value, float) else value


def _was(difference: Difference, column: Column) -> str | None:
    """The old text of a cell, if it changes."""
    old = plain(_value(difference.before, column)) if difference.before else None
    return None if old == plain(_value(difference.row, column)) else old


def _field(column: Column) -> Field:
    def value(difference: Difference) -> object:
        old, new = _was(difference, column), _value(difference.row, column)
        return new if old is None else f"{old or tr('(blank)')} → {plain(new) or tr('(blank)')}"

    return Field(heading(column), value, numeric=column.kind in (Kind.NUMBER, Kind.WHOLE))
