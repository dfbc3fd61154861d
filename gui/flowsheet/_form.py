"""A form of the side panel. Its fields take their title, unit, help and type from the schema.

A form looks its rows up anew at each refresh, so it stays in place, and keeps the keyboard, while they are edited.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QToolButton,
    QWidget,
)

from ...model.base._issue import Issue
from ...model.base._language import tr
from ...model.editing._drawing import Key
from ...model.editing._edit_drawing import edit_row, find
from ...model.project._columns import Column, Kind, Table
from ...model.project._in_use import is_optional
from ...model.project._schema import SETTINGS
from ...model.project._values import cell_text, with_cell
from ..base._theme import colours, icon
from ..base._widgets import Role, label, set_role, tooltip
from ._commands import Commands
from ._field_editors import editor_of
from ._paint import shape_icon

Match = Callable[[], Mapping[str, Any]]  # gives the values by which a field finds its row

_MOST_PROBLEMS = 6


def delete_button(text: str, delete: Callable[[], object]) -> QToolButton:
    made = QToolButton()
    made.setIcon(icon("trash-can-outline"))
    made.setToolTip(tooltip(text))
    made.setAccessibleName(text)
    made.clicked.connect(lambda: delete())
    return made


class Form(QWidget):
    def __init__(self, commands: Commands) -> None:
        super().__init__()
        self.commands, self.state = commands, commands.state
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(12, 4, 12, 12)
        self.grid.setVerticalSpacing(5)
        self.grid.setColumnStretch(1, 1)
        self.editors: list[tuple[Table, Column, Match, QWidget]] = []
        self.retired = False  # another form has taken its place, so its rows may be gone
        self._refreshers: list[Callable[[], object]] = []
        self._shown: Key | None = None
        self._unplaced: list[Issue] = []
        self._unfolded = False
        self._refresh_switch: Callable[[], object] = lambda: None  # after all the fields
        self._has_folded = False  # some optional field is hidden

    @property
    def name(self) -> str:
        return self.state.thing.name if self.state.thing else ""

    def refresh(self) -> None:
        if self._shown != self.state.thing:  # a half-typed text was not meant for this one
            self._shown = self.state.thing
            for line in self.findChildren(QLineEdit):
                line.setModified(False)
        self._has_folded = False
        self._unplaced = list(self.state.issues.get(self.state.thing, ())) if self.state.thing else []
        for each in self._refreshers:
            each()
        self._refresh_switch()

    def editor_for(self, issue: Issue) -> QWidget | None:
        return next(
            (e for table, column, match, e in self.editors if self._is_about(issue, table, column, match)), None
        )

    def wide(self, widget: QWidget) -> None:
        self.grid.addWidget(widget, self.grid.rowCount(), 0, 1, 2)

    def text(self, words: str | Callable[[], str], role: Role = "", beside: QWidget | None = None) -> QLabel:
        """A paragraph, which is hidden while it is empty."""
        made = label(role=role, wrap=True)
        made.setMinimumWidth(1)  # a long word must not widen the form
        made.setContentsMargins(0, 8 if role == "heading" else 0, 0, 0)
        if beside:
            pair = QHBoxLayout()
            self.grid.addLayout(pair, self.grid.rowCount(), 0, 1, 2)
            pair.addWidget(made, 1)
            pair.addWidget(beside)
        else:
            self.wide(made)

        def refresh() -> None:
            made.setText(words if isinstance(words, str) else words())
            made.setVisible(bool(made.text()))

        self._refreshers.append(refresh)
        return made

    def rule(self) -> None:
        line = QFrame()
        line.setFrameStyle(QFrame.Shape.HLine | QFrame.Shadow.Plain)
        line.setForegroundRole(QPalette.ColorRole.Mid)
        self.wide(line)

    def more_fields(self) -> None:
        """The switch for the optional fields that the thing does not use."""

        def switch() -> None:
            self._unfolded = not self._unfolded
            self.refresh()

        made = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        made.clicked.connect(switch)
        self.wide(made)

        def refresh() -> None:
            made.setText(tr("Fewer fields") if self._unfolded else tr("More fields"))
            made.setIcon(icon("chevron-up" if self._unfolded else "chevron-down"))
            made.setVisible(self._unfolded or self._has_folded)

        self._refresh_switch = refresh

    def day_figures(self) -> None:
        def words() -> str:
            day, thing = self.state.day, self.state.thing
            return "\n".join(day.gauges[thing].words) if day and thing in day.gauges else ""

        def breaches() -> str:
            day, thing = self.state.day, self.state.thing
            return "\n".join(day.breaches.get(thing, ())) if day and thing else ""

        self.text(words, "muted")
        self.text(breaches, "danger")

    def routes_here(self) -> None:
        def routes() -> list[str]:
            stops = self.state.sheet.drawing.stops
            others = {each.row.route for each in self.state.sheet.drawing.bypasses if each.line == self.state.thing}
            return [r for r in stops if r in others or any(stop.key == self.state.thing for stop in stops[r])]

        self.text(lambda: tr("Routes that pass here") if routes() else "", "heading")
        self.things("route", routes)

    def other_problems(self) -> None:
        """Those that belong to no field above."""

        def messages(*, errors: bool) -> str:
            return "\n".join([issue.message for issue in self._unplaced if issue.is_error == errors][:_MOST_PROBLEMS])

        self.text(lambda: messages(errors=True), "danger")
        self.text(lambda: messages(errors=False), "warning")

    def choice(
        self,
        table: Table,
        column: Column,
        choices: Callable[[], Sequence[str]],
        chosen: Callable[[], str],
        enter: Callable[[str], None],
    ) -> None:
        """A drop-down under a column's title, which stands for cells of several rows."""
        editor, show = editor_of(replace(column, kind=Kind.NAME), enter, choices, None)
        editor.setObjectName(f"{table.key}.{column.field}")
        editor.setAccessibleName(column.title)
        self._lay_row(column, label(column.title, wrap=True), editor, None)
        self._refreshers.append(lambda: show(chosen()))

    def things(self, kind: str, names: Callable[[], Iterable[str]]) -> None:
        """A list in which a click selects a route or a product."""
        made, pitch = QListWidget(), self.fontMetrics().height() + 12
        picture = shape_icon(kind) if kind == "product" else icon("vector-polyline", colours().accent)
        made.setObjectName(f"list.{kind}")
        made.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        made.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        for signal in (made.itemClicked, made.itemActivated):
            signal.connect(lambda item: self.state.pick([Key(kind, item.text())]))
        self.wide(made)

        def refresh() -> None:
            wanted = list(names())
            if wanted != [made.item(row).text() for row in range(made.count())]:
                made.clear()
                for name in wanted:
                    item = QListWidgetItem(picture, name, made)
                    item.setSizeHint(QSize(0, pitch))
                    item.setToolTip(tooltip(name))
            made.setFixedHeight(min(len(wanted), 12) * pitch + 4)
            made.setVisible(bool(wanted))

        self._refreshers.append(refresh)

    def field(
        self,
        table: Table,
        field: str,
        match: Match,
        *,
        choices: Callable[[], Sequence[str]] | None = None,
        blank: Callable[[], str] | None = None,
        enter: Callable[[str], None] | None = None,
        beside: QWidget | None = None,
        folds: bool = True,
    ) -> None:
        """`blank` gives what an empty field stands for; `enter` takes a new text, where setting the cell is not all."""
        column = table.column(field)

        def commit(text: str) -> None:
            if self.retired or text == self._text(table, column, match):
                return
            if enter:
                enter(text)
            else:
                project = edit_row(self.state.project, table.key, match(), lambda row: with_cell(row, column, text))
                self.commands.edit(tr("Change {field}", field=column.title), project)

        editor, show = editor_of(column, commit, choices, blank)
        editor.setObjectName(f"{table.key}.{field}")
        editor.setAccessibleName(column.title)
        title, problem = label(column.title, wrap=True), label(wrap=True)
        problem.setMinimumWidth(1)
        meaning = tr("If left blank: {meaning}", meaning=tr(column.blank)) if column.blank else ""
        for part in (title, editor):
            part.setToolTip(tooltip("\n".join(filter(None, (tr(column.help), meaning)))))
        parts = self._lay_row(column, title, editor, beside)
        self.wide(problem)
        self.editors.append((table, column, match, editor))

        def refresh() -> None:
            show(text := self._text(table, column, match))
            issues = [issue for issue in self._unplaced if self._is_about(issue, table, column, match)]
            self._unplaced = [issue for issue in self._unplaced if issue not in issues]
            if folds and is_optional(table, column):
                is_folded = not (self._unfolded or text or issues or editor.hasFocus())
                self._has_folded |= is_folded
                for part in parts:
                    part.setHidden(is_folded)
            problem.setText("\n".join(issue.message for issue in issues))
            set_role(problem, "danger" if any(issue.is_error for issue in issues) else "warning")
            set_role(title, "danger" if any(issue.is_error for issue in issues) else "")
            # An empty field says "required" itself, so that the rows do not jump while a new form is filled in.
            problem.setVisible(bool(issues) and not (column.required and not text and isinstance(editor, QLineEdit)))

        self._refreshers.append(refresh)

    def _lay_row(self, column: Column, title: QLabel, editor: QWidget, beside: QWidget | None) -> list[QWidget]:
        row, digit = self.grid.rowCount(), self.fontMetrics().horizontalAdvance("0")
        title.setFixedWidth(11 * digit)
        self.grid.addWidget(title, row, 0)
        if column.kind is Kind.TEXT or column.field == "product":  # such names are long
            self.wide(editor)
            return [title, editor]
        if column.unit:
            beside = label(tr(column.unit), "muted", wrap=True)
            beside.setFixedWidth(9 * digit)
        pair = QHBoxLayout()
        self.grid.addLayout(pair, row, 1)
        pair.addWidget(editor, 1)
        if beside:
            pair.addSpacing(6)
            pair.addWidget(beside)
        return [title, editor, beside] if beside else [title, editor]

    def _text(self, table: Table, column: Column, match: Match) -> str:
        project = self.state.project
        row = project.settings if table is SETTINGS else find(project, table.key, match())
        return cell_text(row, column) if row else ""

    def _is_about(self, issue: Issue, table: Table, column: Column, match: Match) -> bool:
        if (issue.table, issue.field) != (table.key, column.field) or issue.index is None:
            return False
        rows = table.rows(self.state.project)
        return issue.index < len(rows) and rows[issue.index] is find(self.state.project, table.key, match())
