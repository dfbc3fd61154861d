"""The two tables of the import dialog: the file as it is, and what importing it would change."""

from operator import itemgetter
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from coilplan.gui._theme import colours
from coilplan.gui._widgets import Tone
from coilplan.gui.tables._model import Field, Index, Note, RowsModel, plain
from coilplan.gui.tables._reading import CHANGED, GONE, NEW, Difference, Reading
from coilplan.gui.tables._sheet import cell_value, heading
from coilplan.model._issue import column_letter
from coilplan.model._language import tr
from coilplan.model.excel._columns import Column, Kind, Table

_ROLE = Qt.ItemDataRole
_TONES: dict[str, Tone] = {NEW: "good", CHANGED: "accent", GONE: "warning"}


class PreviewModel(RowsModel):
    def __init__(self, table: Table) -> None:
        super().__init__([])
        self._table, self._header_row = table, -1
        self._used: set[int] = set()
        self._notes: dict[str, Note] = {}  # by the cell's address

    def show_reading(self, reading: Reading) -> None:
        titles = {place: self._table.column(field).title for field, place in reading.mapping.columns.items()}
        width = len(reading.cells[0]) if reading.cells else 0
        headers = [" → ".join(filter(None, (column_letter(place), titles.get(place)))) for place in range(width)]
        self._header_row, self._used = reading.mapping.header_row, set(titles)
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


def differences_model(table: Table) -> RowsModel:
    """A changed cell reads "old → new"."""

    def was(difference: Difference, column: Column) -> str | None:
        old = plain(cell_value(difference.before, column)) if difference.before else None
        return None if old == plain(cell_value(difference.row, column)) else old

    def field(column: Column) -> Field:
        def value(difference: Difference) -> object:
            old, new = was(difference, column), cell_value(difference.row, column)
            return new if old is None else f"{old or tr('(blank)')} → {plain(new) or tr('(blank)')}"

        return Field(heading(column), value, numeric=column.kind in (Kind.NUMBER, Kind.WHOLE))

    def note(difference: Difference, place: int) -> Note | None:
        marked = place == 0 or was(difference, table.columns[place - 1]) is not None
        return (_TONES[difference.kind], "") if marked else None

    return RowsModel([Field(tr("Change"), lambda each: tr(each.kind)), *map(field, table.columns)], note)
