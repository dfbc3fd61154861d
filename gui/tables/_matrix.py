"""One line's changeovers as a grid, with From down and To across."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont

from ...model.base._issue import Issue
from ...model.base._language import mark, tr
from ...model.editing._edit_families import one_family_lines
from ...model.editing._edit_matrix import COST, HOURS, Matrix, PairEntry, set_changeovers
from ...model.project._columns import Column
from ...model.project._project import Project
from ...model.project._schema import CHANGEOVERS
from ..base._document import Document
from ..base._theme import colours
from ..base._widgets import tooltip
from ._model import Field, Index, Note, plain
from ._sheet import Change, EditModel, cell_value

_ROLE = Qt.ItemDataRole
_TEXT, _TIP, _FILL = int(_ROLE.DisplayRole), int(_ROLE.ToolTipRole), int(_ROLE.BackgroundRole)
_COLOUR, _FONT = int(_ROLE.ForegroundRole), int(_ROLE.FontRole)
_LONGEST_NAME = 24
_DETOUR = {
    COST: mark("{source} → {middle} → {target} costs {detour}, and the direct changeover {direct}."),
    HOURS: mark("{source} → {middle} → {target} takes {detour} h, and the direct changeover {direct} h."),
}
_BLANK = {
    COST: mark("{source} → {target}: blank, so the start-up cost of {target} counts."),
    HOURS: mark("{source} → {target}: blank, so the start-up hours of {target} count."),
}
_STATED = {
    COST: mark("{source} → {target} costs {figure}."),
    HOURS: mark("{source} → {target} takes {figure} h."),
}


class MatrixModel(EditModel):
    """Its rows are the positions of the line's families."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, CHANGEOVERS)
        self.line, self.measure = "", COST
        self.matrix = Matrix(Project(), self.line, self.measure)
        self.has_one_family = False
        self._read_from: tuple[object, ...] = ()
        self._slanted = QFont()
        self._slanted.setItalic(True)

    def refresh(self) -> None:
        project, names = self.document.project, self.matrix.names
        self.has_one_family = self.line in one_family_lines(project)
        source = (project.families, project.changeovers, self.line, self.measure)
        if source != self._read_from:
            self._read_from, self.matrix = source, Matrix(project, self.line, self.measure)
        places = range(len(self.matrix.names))
        if names == self.matrix.names:
            self.replace_rows(places)
        else:
            self.set_rows(places, [self._field(target) for target in places])

    def column_at(self, place: int, column: int) -> Column | None:
        count = len(self.matrix.names)
        return self.measure if place != column and 0 <= place < count and 0 <= column < count else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        """Typing for a whole selection may begin on the diagonal."""
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def changed(self, project: Project, changes: Iterable[Change]) -> Project:
        names = self.matrix.names
        entries = (PairEntry(names[each.place], names[each.column], each.text, each.style) for each in changes)
        return set_changeovers(project, self.line, self.measure, entries)

    def cell_of(self, issue: Issue) -> tuple[int, int] | None:
        if issue.index is None or issue.field != self.measure.field:
            return None
        return self.matrix.cell_of(self.document.project.changeovers[issue.index])

    def stated(self, source: int, target: int) -> object:
        """None for a blank."""
        row = self.matrix.rows.get((source, target))
        return cell_value(row, self.measure) if row else None

    def text(self, row: Any, column: int) -> str:
        if row == column:
            return "–"
        stated = self.stated(row, column)
        return plain(self.matrix.usual[column] if stated is None else stated)

    def about(self, source: int, target: int) -> str:
        if not self.column_at(source, target):
            return tr("A family needs no changeover to itself.") if source == target >= 0 else ""
        names, stated = self.matrix.names, self.stated(source, target)
        sentence = (_BLANK if stated is None else _STATED)[self.measure]
        return tr(sentence, source=names[source], target=names[target], figure=plain(stated))

    def note(self, source: int, column: int) -> Note | None:
        matrix = self.matrix
        row = matrix.rows.get((source, column))
        if row and (fault := self.fault(row, self.measure) or self.fault(row, CHANGEOVERS.column("target"))):
            return fault
        middle = int(matrix.middles[source, column])
        if middle < 0 or not self.has_one_family:
            return None
        figures = matrix.figures
        detour = tr(
            _DETOUR[self.measure],
            source=matrix.names[source],
            middle=matrix.names[middle],
            target=matrix.names[column],
            detour=plain(float(figures[source, middle] + figures[middle, column])),
            direct=plain(float(figures[source, column])),
        )
        return "warning", tr("{detour} A plan takes the detour only if it makes that family too.", detour=detour)

    def data(self, index: Index, role: int = _TEXT) -> Any:
        source, target = index.row(), index.column()
        if role in (_COLOUR, _FONT):  # slanted too, for those who cannot tell grey from black
            if self.stated(source, target) is not None:
                return None
            return QColor(colours().muted) if role == _COLOUR else self._slanted
        if role == _FILL and source == target:
            return QColor(colours().window)
        if role == _TIP:
            return super().data(index, role) or tooltip(self.about(source, target))
        return super().data(index, role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _TEXT) -> Any:
        if role not in (_TEXT, _TIP) or not 0 <= section < len(self.matrix.names):
            return super().headerData(section, orientation, role)
        name = self.matrix.names[section]
        if role == _TIP:
            is_source = orientation == Qt.Orientation.Vertical
            return tooltip(tr("From {family}", family=name) if is_source else tr("To {family}", family=name))
        return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"

    def _field(self, target: int) -> Field:
        return Field(self.matrix.names[target], lambda source: self.stated(source, target), numeric=True)
