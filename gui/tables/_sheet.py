"""The tables of the project as models that can be edited. Each edit goes to the document, and comes back from it."""

from collections.abc import Iterable
from operator import attrgetter
from typing import Any, NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor

from coilplan.gui._document import Document
from coilplan.gui._theme import colours
from coilplan.gui.tables._model import ROOT, Field, Index, Note, RowsModel, plain
from coilplan.model._edit_tables import Entry, choices, set_cells, type_cell
from coilplan.model._issue import Issue
from coilplan.model._language import tr
from coilplan.model._project import Project, Row
from coilplan.model._rows import Refused
from coilplan.model.excel._columns import Column, Kind, Table
from coilplan.model.excel._schema import SETTINGS
from coilplan.model.excel._values import TYPED, Style, as_shown, cell_text, why_unread

_ROLE = Qt.ItemDataRole
_TEXT, _EDIT, _COLOUR = int(_ROLE.DisplayRole), int(_ROLE.EditRole), int(_ROLE.ForegroundRole)
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable


class Change(NamedTuple):
    place: int  # past the last row that is shown, rows are added
    column: int
    text: str
    style: Style = TYPED


def heading(column: Column) -> str:
    unit = tr(column.unit) if column.unit else ""
    is_told = not unit or column.field == "tonnes" or unit in column.title.casefold().split()  # not "Days (days)"
    return column.title if is_told else f"{column.title} ({unit})"


def explanation(column: Column) -> str:
    if column.blank:
        return tr("{help} Blank: {meaning}.", help=tr(column.help), meaning=tr(column.blank))
    return tr(column.help)


def cell_value(row: Row, column: Column) -> object:
    if row.unread and column.field in dict(row.unread):
        return cell_text(row, column)
    return as_shown(column, getattr(row, column.field))


def field_of(column: Column) -> Field:
    numeric = column.kind in (Kind.NUMBER, Kind.WHOLE)
    return Field(heading(column), lambda row: cell_value(row, column), help=explanation(column), numeric=numeric)


class EditModel(RowsModel):
    """What the editors ask of a model. A subclass says which cell of the project each of its cells stands for."""

    refused = Signal(str)
    grows = False  # it ends in an empty line, for a new row

    def __init__(self, document: Document, table: Table) -> None:
        super().__init__([])
        self.document, self.schema = document, table
        self.editing = False  # the change under way is this model's own
        self._checked = document.analysis
        self._issues: dict[tuple[int, str], Issue] = {}

    def refresh(self) -> None:
        """Show the document's project."""
        raise NotImplementedError

    def column_at(self, place: int, column: int) -> Column | None:
        """None for a cell that cannot be edited."""
        raise NotImplementedError

    def changed(self, project: Project, changes: Iterable[Change]) -> Project:
        raise NotImplementedError

    def cell_of(self, issue: Issue) -> tuple[int, int] | None:
        """The source and column of an issue of this table."""
        raise NotImplementedError

    def typed(self, project: Project, change: Change) -> Project:
        return self.changed(project, [change])

    def choices(self, place: int, column: int) -> list[str]:
        schema = self.column_at(place, column)
        return choices(self.document.project, self.schema, self.row_at(place), schema) if schema else []

    def commit(self, description: str, project: Project) -> None:
        self.editing = True
        try:
            self.document.edit(description, project)
        finally:
            self.editing = False

    def take_issues(self) -> None:
        """Marks are kept by row object, so that they are right even while a newer project is being checked."""
        self._checked = self.document.analysis
        rows = self.schema.rows(self._checked.project)
        found = sorted(self._checked.issues, key=attrgetter("is_error"))
        self._issues = {
            (id(rows[issue.index]), issue.field): issue
            for issue in found
            if issue.table == self.schema.key and issue.index is not None
        }
        self.repaint()

    def fault(self, row: Row, column: Column, *, first: bool = False) -> Note | None:
        """The first cell of a row also bears what is wrong with the row as a whole."""
        issue = self._issues.get((id(row), column.field)) or (self._issues.get((id(row), "")) if first else None)
        if issue:
            return "danger" if issue.is_error else "warning", issue.message
        unread = row.unread and dict(row.unread).get(column.field)
        return ("danger", why_unread(column, unread)) if unread else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if self.column_at(index.row(), index.column()) else _FIXED

    def data(self, index: Index, role: int = _TEXT) -> Any:
        if role == _EDIT:
            row = self.row_at(index.row())
            return "" if row is None else plain(self.fields[index.column()].value(row))
        return super().data(index, role)

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        schema = self.column_at(index.row(), index.column())
        if schema is None or str(value) == self.data(index, _EDIT):
            return False
        try:
            project = self.typed(self.document.project, Change(index.row(), index.column(), str(value)))
        except Refused as reason:
            self.refused.emit(str(reason))
            return False
        self.commit(tr("Edit {name}", name=schema.title), project)
        return True


class SheetModel(EditModel):
    """A table with the schema's columns, and after them the planner's own, which are only shown."""

    grows = True

    def refresh(self) -> None:
        rows = self.schema.rows(self.document.project)
        if rows is self.rows and self.fields:
            return
        own = list(dict.fromkeys(header for row in rows for header, _ in row.own))
        fields = [*map(field_of, self.schema.columns), *map(_own_field, own)]
        same = [field.header for field in fields] == [field.header for field in self.fields]
        arranged = self.sorting or self.search or self.hidden
        if same and (len(rows) >= len(self.rows) if self.editing else len(rows) == len(self.rows) and not arranged):
            self.replace_rows(rows)  # as in Excel, an edited row neither jumps nor vanishes
        else:
            self.set_rows(rows, fields)

    def column_at(self, place: int, column: int) -> Column | None:
        return self.schema.columns[column] if 0 <= column < len(self.schema.columns) else None

    def changed(self, project: Project, changes: Iterable[Change]) -> Project:
        return set_cells(project, self.schema, map(self._entry, changes))

    def typed(self, project: Project, change: Change) -> Project:
        return type_cell(project, self.schema, self._entry(change))

    def cell_of(self, issue: Issue) -> tuple[int, int] | None:
        fields = [column.field for column in self.schema.columns]
        return None if issue.index is None else (issue.index, fields.index(issue.field) if issue.field in fields else 0)

    def note(self, source: int, column: int) -> Note | None:
        schema = self.column_at(0, column)
        return self.fault(self.rows[source], schema, first=column == 0) if schema else None

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.shown) + 1

    def data(self, index: Index, role: int = _TEXT) -> Any:
        if index.row() == len(self.shown) and index.column() == 0 and role in (_TEXT, _COLOUR):
            return tr("New row") if role == _TEXT else QColor(colours().muted)
        return super().data(index, role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _TEXT) -> Any:
        if orientation == Qt.Orientation.Vertical and role == _TEXT:  # numbered as in the workbook, under its header
            return str(self.shown[section] + 2) if section < len(self.shown) else "+"
        return super().headerData(section, orientation, role)

    def _entry(self, change: Change) -> Entry:
        past = change.place - len(self.shown)
        source = self.shown[change.place] if past < 0 else len(self.rows) + past
        return Entry(source, self.schema.columns[change.column], change.text, change.style)


def _own_field(header: str) -> Field:
    return Field(header, lambda row: dict(row.own).get(header), help=tr("A column of your own. Edit it in Excel."))


class SettingsModel(EditModel):
    """The one row of settings, turned on its side."""

    VALUE = 1

    def __init__(self, document: Document) -> None:
        super().__init__(document, SETTINGS)
        fields = [
            Field(tr("Setting"), heading),
            Field(tr("Value"), lambda column: cell_value(document.project.settings, column)),
            Field(tr("Meaning"), explanation),
        ]
        self.set_rows(SETTINGS.columns, fields)

    def refresh(self) -> None:
        self.replace_rows(SETTINGS.columns)

    def column_at(self, place: int, column: int) -> Column | None:
        return self.row_at(place) if column == self.VALUE else None

    def changed(self, project: Project, changes: Iterable[Change]) -> Project:
        return set_cells(
            project, SETTINGS, [Entry(0, self.row_at(each.place), each.text, each.style) for each in changes]
        )

    def cell_of(self, issue: Issue) -> tuple[int, int] | None:
        return next(((i, self.VALUE) for i, column in enumerate(self.rows) if column.field == issue.field), None)

    def note(self, source: int, column: int) -> Note | None:
        return self.fault(self.document.project.settings, self.rows[source]) if column == self.VALUE else None
