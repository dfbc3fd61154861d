"""One table of the project, with its buttons, its search box and a line that explains the current cell."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QSplitter, QToolButton, QVBoxLayout, QWidget

from ...model.base._issue import Issue
from ...model.base._language import tr
from ..base._document import Kind, Selection
from ..base._theme import icon
from ..base._widgets import Banner, label, set_role, tooltip
from ._edit_view import EditView
from ._sheet import EditModel, explanation

# What a row of each table selects in the other views; the field has the same name.
_SELECTS: dict[str, Kind] = {
    "orders": "order",
    "stock": "order",
    "products": "product",
    "product_steps": "product",
    "routes": "route",
    "operations": "operation",
    "families": "operation",
    "changeovers": "operation",
    "line_rules": "operation",
    "sequence_rules": "operation",
    "other_lines": "route",
    "calendar": "operation",
    "warehouses": "warehouse",
}


class Editor(QWidget):
    cell_wanted = Signal(str, int)  # the page should show this row of that table
    table_wanted = Signal(str)

    def __init__(self, model: EditModel, view_of: Callable[[Any], EditView] = EditView) -> None:
        super().__init__()
        self.model, self.document, self.view = model, model.document, view_of(model)
        self._kind = _SELECTS.get(model.schema.key)
        self.view.setAccessibleName(model.schema.title)
        self.banner, self.hint = Banner(), label(wrap=True)
        self.hint.setMinimumHeight(self.fontMetrics().height())
        self.tools = QHBoxLayout()
        self.tools.setSpacing(2)
        table = QWidget()
        table_layout = QVBoxLayout(table)
        table_layout.setContentsMargins(0, 0, 0, 0)
        table_layout.addWidget(self.view, 1)
        table_layout.addWidget(self.hint)
        self.panes = QSplitter(Qt.Orientation.Vertical)  # the table, and what is under it
        self.panes.addWidget(table)
        self.panes.setCollapsible(0, False)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 6, 10, 6)
        layout.addLayout(self.tools)
        layout.addWidget(self.banner)
        layout.addWidget(self.panes, 1)
        self.setFocusProxy(self.view)
        self.view.picked.connect(self._share)
        self.view.moved.connect(self._explain)
        self.view.said.connect(self._warn)
        self.view.cells.judged.connect(self._judge)
        self.document.changed.connect(self._changed)
        self.document.analysed.connect(self._analysed)
        self.document.selected.connect(self._follow)
        self.document.replaced.connect(model.start_over)

    def add_tools(self, *actions: QAction) -> None:
        for action in actions:
            tool = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            tool.setDefaultAction(action)
            tool.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            if keys := action.shortcut().toString():
                action.setToolTip(tooltip(f"{action.text()} ({keys})"))
            self.tools.addWidget(tool)

    def add_menu(self, text: str, icon_name: str) -> QMenu:
        tool = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        tool.setText(text)
        tool.setIcon(icon(icon_name))
        tool.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        tool.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        menu = QMenu(tool)
        tool.setMenu(menu)
        self.tools.addWidget(tool)
        return menu

    def unfold_action(self, text: str) -> QAction:
        """A switch that shows what the project does not use."""
        action = QAction(icon("unfold-more-vertical"), text, self, checkable=True)
        action.toggled.connect(self.model.unfold)
        return action

    def advice(self) -> str:
        """What to do first, while the table has nothing to show."""
        return ""

    def about_cell(self, place: int, column: int) -> str:
        """What there is to say of one cell, in place of its column's help."""
        return ""

    def show_issue(self, issue: Issue) -> bool:
        self.refresh()
        cell = self.model.cell_of(issue)
        if cell is None or cell[0] >= len(self.model.rows):
            return False
        self.view.go_to(*cell)
        return True

    def refresh(self) -> None:
        self.model.refresh()
        self.banner.say(self.advice())
        self._explain()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()
        self._analysed()
        self._follow()

    @Slot()
    def _changed(self) -> None:
        if self.isVisible() or self.model.editing:
            self.refresh()
        if self.model.editing and self.model.grows:
            self.view.fit_columns(only_wider=True)

    @Slot()
    def _analysed(self) -> None:
        if self.isVisible():
            self.model.take_issues()
            self._explain()

    @Slot(object)
    def _share(self, row: object) -> None:
        if self._kind and (name := getattr(row, self._kind)):
            self.document.select(Selection(self._kind, name))

    @Slot()
    def _follow(self) -> None:
        chosen = self.document.selection
        if not self.isVisible() or chosen is None or chosen.kind != self._kind:
            return
        if getattr(self.view.current_row(), chosen.kind, None) != chosen.name:
            rows = self.model.rows
            found = next((i for i in self.model.shown if getattr(rows[i], chosen.kind) == chosen.name), None)
            if found is not None:
                self.view.go_to(found)

    @Slot(str)
    def _warn(self, text: str) -> None:
        self.banner.say(text, "warning")

    @Slot(str)
    def _judge(self, fault: str) -> None:
        if fault:
            self._hint(fault, "danger")
        else:
            self._explain(marks=False)

    def _explain(self, *, marks: bool = True) -> None:
        """Tooltips need a mouse, so the same words stand under the table."""
        place, column = self.view.currentIndex().row(), self.view.currentIndex().column()
        schema = self.model.column_at(place, column)
        if (
            marks
            and schema
            and place < len(self.model.shown)
            and (note := self.model.note(self.model.shown[place], column))
        ):
            self._hint(note[1], note[0])
        elif about := self.about_cell(place, column):
            self._hint(about, "muted")
        elif schema:
            self._hint(tr("{name}: {help}", name=schema.title, help=explanation(schema)), "muted")
        else:
            self._hint(tr(self.model.schema.help), "muted")

    def _hint(self, text: str, role: str) -> None:
        self.hint.setText(text)
        set_role(self.hint, role)
