"""The tables of the project as models that can be edited. Each edit goes to the document, and comes back from it."""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor

from ...model.base._issue import Issue
from ...model.base._language import mark, tr
from ...model.editing._edit_tables import Entry, choices, set_cells, type_cell
from ...model.editing._own_columns import OwnColumn, own_column, own_headers
from ...model.plan._describe import format_cost
from ...model.problem._decisions import sheet_row
from ...model.project._columns import Column, Kind, Table
from ...model.project._in_use import columns_in_use
from ...model.project._project import Project, Row
from ...model.project._rows import Refused
from ...model.project._schema import PENALTIES, SETTINGS
from ...model.project._values import TYPED, Style, as_shown, cell_text, why_unread
from ..base._document import Document
from ..base._theme import colours
from ._model import ROOT, Field, Index, Note, RowsModel, plain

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
    if isinstance(column, OwnColumn):
        return dict(row.own).get(column.header)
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
        self.unfolded = False  # it also shows the optional columns that the project does not use
        self._in_use: list[Column] = []
        self._checked = document.analysis
        self._issues: dict[tuple[int, str], Issue] = {}

    def refresh(self) -> None:
        """Show the document's project."""
        raise NotImplementedError

    def show_columns(self) -> None:
        """Show the document's project, even if only the choice of columns has changed."""
        self.refresh()

    def unfold(self, unfolded: bool) -> None:
        self.unfolded = unfolded
        self.show_columns()

    def start_over(self) -> None:
        """Another file was opened."""
        self.show_all()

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

    def has_list(self, place: int, column: int) -> bool:
        schema = self.column_at(place, column)
        return schema is not None and (bool(schema.refers) or schema.kind is Kind.FLAG)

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

    def _unfolded_columns(self, rows: Sequence[Row]) -> list[Column]:
        """None is folded away under the planner's hands because its last cell was cleared."""
        kept = self._in_use if self.editing else []
        self._in_use = list({*kept, *columns_in_use(self.schema, rows)})
        return [column for column in self.schema.columns if self.unfolded or column in self._in_use]


class SheetModel(EditModel):
    """A table with the schema's columns, and after them the planner's own."""

    grows = True

    def __init__(self, document: Document, table: Table) -> None:
        super().__init__(document, table)
        self.columns: list[Column] = []  # those that are shown
        self._added: list[str] = []  # a further column is part of the project only once it has a filled cell

    @property
    def own_headers(self) -> list[str]:
        return [column.header for column in self.columns if isinstance(column, OwnColumn)]

    def refresh(self) -> None:
        if self.schema.rows(self.document.project) is not self.rows or not self.fields:
            self.show_columns()

    def show_columns(self) -> None:
        rows = self.schema.rows(self.document.project)
        self.columns = [*self._unfolded_columns(rows), *map(self._own_column, self._wanted_headers())]
        fields = self._fields()
        same = [field.header for field in fields] == [field.header for field in self.fields]
        arranged = self.sorting or self.search or self.hidden
        unmoved = len(rows) == len(self.rows) and not arranged
        keeps_places = len(rows) >= len(self.rows) if self.editing else unmoved
        if same and keeps_places:
            self.replace_rows(rows)  # as in Excel, an edited row neither jumps nor vanishes
        else:
            self.set_rows(rows, fields)

    def start_over(self) -> None:
        self._added, self.columns = [], []
        self.set_rows((), [])
        super().start_over()

    def add_column(self, header: str) -> None:
        if header not in self.own_headers:
            self._added.append(header)
        self.show_columns()

    def forget_column(self, header: str) -> None:
        """Stop showing a further column while it is empty."""
        self._added = [added for added in self._added if added != header]
        self.show_columns()

    def column_at(self, place: int, column: int) -> Column | None:
        return self.columns[column] if 0 <= column < len(self.columns) else None

    def changed(self, project: Project, changes: Iterable[Change]) -> Project:
        return set_cells(project, self.schema, map(self._entry, changes))

    def typed(self, project: Project, change: Change) -> Project:
        return type_cell(project, self.schema, self._entry(change))

    def cell_of(self, issue: Issue) -> tuple[int, int] | None:
        fields = [column.field for column in self.columns if column.field]
        return None if issue.index is None else (issue.index, fields.index(issue.field) if issue.field in fields else 0)

    def note(self, source: int, column: int) -> Note | None:
        schema = self.column_at(0, column)
        return self.fault(self.rows[source], schema, first=column == 0) if schema and schema.field else None

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.shown) + 1

    def data(self, index: Index, role: int = _TEXT) -> Any:
        if index.row() == len(self.shown) and index.column() == 0 and role in (_TEXT, _COLOUR):
            return tr("New row") if role == _TEXT else QColor(colours().muted)
        return super().data(index, role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _TEXT) -> Any:
        if orientation == Qt.Orientation.Vertical and role == _TEXT:
            return str(sheet_row(self.shown[section])) if section < len(self.shown) else "+"
        return super().headerData(section, orientation, role)

    def _entry(self, change: Change) -> Entry:
        past = change.place - len(self.shown)
        source = self.shown[change.place] if past < 0 else len(self.rows) + past
        return Entry(source, self.columns[change.column], change.text, change.style)

    def _fields(self) -> list[Field]:
        return [field_of(column) for column in self.columns]

    def _own_column(self, header: str) -> Column:
        return own_column(header, mark("A column of your own. It does not affect the plan."))

    def _wanted_headers(self) -> list[str]:
        """Columns keep their places, and none goes because its last cell was cleared."""
        shown, filled = self.own_headers, own_headers(self.document.project, self.schema)
        if self.editing:
            self._added += [header for header in shown if header not in (*filled, *self._added)]
        wanted = list(dict.fromkeys([*filled, *self._added]))
        if set(filled) - set(shown):
            return wanted
        return list(dict.fromkeys([*(header for header in shown if header in wanted), *wanted]))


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
        self.set_rows(self._unfolded_columns([document.project.settings]), fields)

    def refresh(self) -> None:
        columns = self._unfolded_columns([self.document.project.settings])
        if columns == self.rows:
            self.replace_rows(columns)
        else:
            self.set_rows(columns)

    def column_at(self, place: int, column: int) -> Column | None:
        return self.row_at(place) if column == self.VALUE else None

    def changed(self, project: Project, changes: Iterable[Change]) -> Project:
        return set_cells(
            project, SETTINGS, [Entry(0, self.row_at(each.place), each.text, each.style) for each in changes]
        )

    def data(self, index: Index, role: int = _TEXT) -> Any:
        if index.column() == self.VALUE and role in (_TEXT, _COLOUR) and (text := self._automatic(index.row())):
            return text if role == _TEXT else QColor(colours().muted)
        return super().data(index, role)

    def _automatic(self, place: int) -> str:
        """The value that a blank penalty takes, where some order needs it."""
        column, problem = self.row_at(place), self.document.analysis.problem
        if not (column and problem and column.field in PENALTIES):
            return ""
        value, is_blank = getattr(problem, column.field), cell_value(self.document.project.settings, column) is None
        return tr("{name} (automatic)", name=format_cost(value)) if is_blank and value is not None else ""

    def cell_of(self, issue: Issue) -> tuple[int, int] | None:
        return next(((i, self.VALUE) for i, column in enumerate(self.rows) if column.field == issue.field), None)

    def note(self, source: int, column: int) -> Note | None:
        return self.fault(self.document.project.settings, self.rows[source]) if column == self.VALUE else None
