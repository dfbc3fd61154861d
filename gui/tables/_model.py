"""Any sequence of rows as a table that sorts, filters and searches.

It keeps the order of the rows itself: Qt's proxy model would call into Python for each comparison.
"""

import datetime as dt
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor

from ...model.base._language import tr
from ..base._theme import colours, icon
from ..base._widgets import TONE_ICONS, Tone, tooltip

Index = QModelIndex | QPersistentModelIndex
Note = tuple[Tone, str]  # marks a cell with a colour and an icon; the sentence is its tooltip

ROOT = QModelIndex()
_ROLE = Qt.ItemDataRole
_TEXT, _ALIGNMENT, _TIP = int(_ROLE.DisplayRole), int(_ROLE.TextAlignmentRole), int(_ROLE.ToolTipRole)
_FILL, _ICON = int(_ROLE.BackgroundRole), int(_ROLE.DecorationRole)
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_DIGITS = re.compile(r"\d+")


def plain(value: object) -> str:
    """A value as it is copied, and as it is shown unless its field says otherwise."""
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else str(value)


@dataclass(frozen=True)
class Field:
    header: str
    value: Callable[[Any], Any]  # row -> text, number, date, bool or None; it is sorted and copied
    text: Callable[[Any], str] = plain  # value -> what is shown; not called for None
    help: str = ""
    numeric: bool = False


def _rank(value: object) -> tuple[int, Any]:
    """Numbers, dates, then texts with "A2" before "A10"."""
    if isinstance(value, int | float):
        return 0, value
    if isinstance(value, dt.date):
        return 1, value.isoformat()
    return 2, _DIGITS.sub(lambda digits: digits[0].zfill(20), str(value).casefold())


class RowsModel(QAbstractTableModel):
    """A `place` counts the lines that are shown, and a `source` counts `rows`."""

    arranged = Signal()  # other rows are shown, or in another order

    def __init__(
        self,
        fields: Sequence[Field],
        note: Callable[[Any, int], Note | None] | None = None,
        parent: QObject | None = None,
    ) -> None:
        super().__init__(parent)
        self.fields = list(fields)
        self.rows: Sequence[Any] = ()
        self.shown: list[int] = []
        self.sorting: tuple[int, bool] | None = None  # column, descending
        self.search = ""
        self.hidden: dict[int, frozenset[str]] = {}  # column -> the texts that its filter hides
        self._note = note
        self._texts: dict[int, list[str]] = {}

    def set_rows(self, rows: Sequence[Any], fields: Sequence[Field] | None = None) -> None:
        """The sorting and the filters stay, unless the columns are others."""
        self.beginResetModel()
        if fields is not None:
            if [field.header for field in fields] != [field.header for field in self.fields]:
                self.sorting, self.hidden = None, {}
            self.fields = list(fields)
        self.rows, self._texts = rows, {}
        self._finish_reset()

    def replace_rows(self, rows: Sequence[Any]) -> None:
        """Take changed rows, and perhaps more at the end, without sorting or filtering again."""
        added = range(len(self.rows), len(rows))
        if added:
            self.beginInsertRows(ROOT, self.rowCount(), self.rowCount() + len(added) - 1)
        self.rows, self.shown, self._texts = rows, [*self.shown, *added], {}
        if added:
            self.endInsertRows()
        self.repaint()

    def repaint(self) -> None:
        if self.rowCount() and self.fields:
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, len(self.fields) - 1))
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.rowCount() - 1)

    def sort_by(self, sorting: tuple[int, bool] | None) -> None:
        self.beginResetModel()
        self.sorting = sorting
        self._finish_reset()

    def set_search(self, text: str) -> None:
        """Show only the rows that hold every word of the text."""
        if text != self.search:
            self.beginResetModel()
            self.search = text
            self._finish_reset()

    def set_filter(self, column: int, hidden: frozenset[str]) -> None:
        self.beginResetModel()
        self.hidden = {key: texts for key, texts in (self.hidden | {column: hidden}).items() if texts}
        self._finish_reset()

    def show_all(self) -> None:
        self.beginResetModel()
        self.search, self.hidden = "", {}
        self._finish_reset()

    def row_at(self, place: int) -> Any:
        """None where no row is shown."""
        return self.rows[self.shown[place]] if 0 <= place < len(self.shown) else None

    def place_of(self, source: int) -> int | None:
        return self.shown.index(source) if source in self.shown else None

    def text(self, row: Any, column: int) -> str:
        field = self.fields[column]
        value = field.value(row)
        return "" if value is None else field.text(value)

    def texts(self, column: int) -> list[str]:
        if column not in self._texts:
            self._texts[column] = [self.text(row, column) for row in self.rows]
        return self._texts[column]

    def choices_to_filter(self, column: int) -> list[str]:
        """Each text of the column once, in the order of the values."""
        value = self.fields[column].value
        rows = dict(zip(self.texts(column), self.rows, strict=True))
        return sorted(rows, key=lambda text: _rank(value(rows[text])) if text else (3, ""))

    def note(self, source: int, column: int) -> Note | None:
        return self._note(self.rows[source], column) if self._note else None

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.fields)

    def data(self, index: Index, role: int = _TEXT) -> Any:
        place, column = index.row(), index.column()
        if not 0 <= place < len(self.shown):
            return None
        source = self.shown[place]
        if role == _TEXT:
            return self.text(self.rows[source], column)
        if role == _ALIGNMENT:
            return _RIGHT if self.fields[column].numeric else _LEFT
        if role in (_FILL, _ICON, _TIP) and (note := self.note(source, column)):
            tone, sentence = note
            if role == _FILL:
                return QColor(getattr(colours(), f"{tone}_soft"))
            if role == _ICON:
                return icon(TONE_ICONS[tone], getattr(colours(), tone))
            if sentence:
                return tooltip(sentence)
        if role == _TIP and len(text := self.text(self.rows[source], column)) > 20:
            return tooltip(text)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _TEXT) -> Any:
        if orientation == Qt.Orientation.Vertical or not 0 <= section < len(self.fields):
            return None
        field = self.fields[section]
        if role == _TEXT:
            return field.header
        if role == _TIP:
            return tooltip(field.help)
        if role == _ALIGNMENT:
            return _RIGHT if field.numeric else _LEFT
        return icon("filter", colours().accent) if role == _ICON and section in self.hidden else None

    def _finish_reset(self) -> None:
        shown = list(range(len(self.rows)))
        for column, hidden in self.hidden.items():
            texts = self.texts(column)
            shown = [source for source in shown if texts[source] not in hidden]
        if words := self.search.casefold().split():
            lines = [
                "\t".join(cells).casefold() for cells in zip(*map(self.texts, range(len(self.fields))), strict=True)
            ]
            for word in words:
                shown = [source for source in shown if word in lines[source]]
        if self.sorting:
            column, descending = self.sorting
            values = [self.fields[column].value(row) for row in self.rows]
            ranks = {value: _rank(value) for value in set(values) - {None, ""}}
            filled = [source for source in shown if values[source] in ranks]
            filled.sort(key=lambda source: ranks[values[source]], reverse=descending)
            shown = filled + [source for source in shown if values[source] not in ranks]  # blanks last, as in Excel
        self.shown = shown
        self.endResetModel()
        self.arranged.emit()
