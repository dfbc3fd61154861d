"""The three kinds of editor: rows, the calendar's grid and the settings."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Slot
from PySide6.QtGui import QAction

from ...model.base._language import tr
from ...model.editing._edit_tables import delete_rows
from ...model.editing._own_columns import OwnColumn
from ...model.project._in_use import is_optional
from ...model.project._rows import Refused
from ...model.project._schema import ORDERS, STOCK
from ..base._document import Document
from ..base._tasks import run_with_progress
from ..base._widgets import ask, label
from ._calendar import CalendarModel
from ._edit_view import EditView
from ._editor import Editor
from ._filter import SearchBox
from ._sheet import SettingsModel, SheetModel

_SENTENCES_SHOWN = 8


class RowsEditor(Editor):
    def __init__(self, model: SheetModel, view_of: Callable[[Any], EditView] = EditView) -> None:
        super().__init__(model, view_of)
        self.sheet = model
        view = self.view
        view.verticalHeader().show()
        view.separate()
        self.add_tools(
            view.command(tr("Add a row"), self.add_row, "Ctrl+Return", "table-row-plus-after"),
            view.command(tr("Delete rows"), self.delete_rows, "Ctrl+Del", "table-row-remove"),
        )
        self.add_own_tools()
        self.count, self.search = label(role="muted"), SearchBox(view, self.model)
        self.tools.addStretch()
        self.add_tools(view.all_action)
        self.tools.addWidget(self.count)
        self.tools.addSpacing(8)
        self.tools.addWidget(self.search)
        self.model.arranged.connect(self._count)

    def add_own_tools(self) -> None:
        view, table = self.view, self.model.schema
        self.add_tools(view.fill_action, view.paste_action, view.filter_action)
        if table in (ORDERS, STOCK):
            request = partial(self.document.requested.emit, f"import_{table.key}")
            self.add_tools(view.command(tr("Import…"), request, "", "database-import-outline"))
        if any(is_optional(table, column) for column in table.columns):
            self.add_column_tools(self.unfold_action(tr("More columns")))

    def add_column_tools(self, unfold: QAction) -> None:
        self.add_tools(unfold)

    def refresh(self) -> None:
        super().refresh()
        self._count()

    def advice(self) -> str:
        if self.model.rows:
            return ""
        return tr("There are no rows yet. Type in the first line, or paste a block from Excel.")

    def add_row(self) -> None:
        last = self.model.index(len(self.model.shown), 0)
        self.view.setFocus()
        self.view.clearSelection()
        self.view.setCurrentIndex(last)
        self.view.edit(last)

    def add_own_column(self, header: str) -> None:
        """Show a further column, and go to its cell in the current row."""
        place = max(0, self.view.currentIndex().row())
        self.sheet.add_column(header)
        headers = [column.header for column in self.sheet.columns]
        self.view.setFocus()
        self.view.setCurrentIndex(self.sheet.index(place, headers.index(header)))
        self.view.scrollTo(self.view.currentIndex())

    def current_own_header(self) -> str:
        """That of the current cell's column, if it is a further one."""
        column = self.sheet.column_at(0, self.view.currentIndex().column())
        return column.header if isinstance(column, OwnColumn) else ""

    def delete_rows(self) -> None:
        shown, before, table = self.model.shown, self.document.project, self.model.schema
        sources = [shown[place] for place in self.view.selected()[0] if place < len(shown)]
        if not sources:
            return
        try:
            after, said = run_with_progress(self, tr("Delete rows"), lambda _job: delete_rows(before, table, sources))
        except Refused as reason:
            self.banner.say(str(reason), "warning")
            return
        if said:
            question = tr("Other data depend on what you are deleting. Delete it all the same?")
            details = "\n".join(said) if len(said) > _SENTENCES_SHOWN else ""
            if ask(self, question, [tr("Delete")], more="\n".join(said[:_SENTENCES_SHOWN]), details=details) is None:
                return
        self.view.commit_if_current(before, tr("Delete rows"), after)

    @Slot()
    def _count(self) -> None:
        shown, total = len(self.model.shown), len(self.model.rows)
        some = tr("Rows: {shown} of {total}", shown=shown, total=total)
        self.count.setText(some if shown < total else tr("Rows: {total}", total=total))
        self.view.all_action.setEnabled(bool(self.model.search or self.model.hidden))


class CalendarEditor(Editor):
    def __init__(self, document: Document) -> None:
        super().__init__(CalendarModel(document))
        view = self.view
        view.keep_order()
        view.types_into_selection = True
        view.verticalHeader().show()
        view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 18)
        view.horizontalHeader().setMinimumSectionSize(view.fontMetrics().horizontalAdvance("12.25") + 42)
        view.clear_action.setText(tr("Usual hours"))
        maintenance = tr("Mark as maintenance")
        self.add_tools(
            view.command(maintenance, lambda: view.fill(maintenance, "0"), "Ctrl+M", "wrench"),
            view.clear_action,
            view.paste_action,
        )
        self.tools.addStretch()
        self.tools.addWidget(label(tr("Select days, and type their hours. Grey days are after the plan."), "muted"))

    def advice(self) -> str:
        if not self.model.rows:
            return tr(
                "The calendar has a row for each line. Add the lines first, in the flowsheet or under Operations."
            )
        return "" if self.model.fields else tr("Enter the start date and the days under Settings first.")


class SettingsEditor(Editor):
    def __init__(self, document: Document) -> None:
        super().__init__(SettingsModel(document))
        view = self.view
        view.keep_order()
        view.fill_action.setVisible(False)
        view.wrap_last_column()
        view.fit_columns()
        view.setColumnWidth(SettingsModel.VALUE, 180)
        view.verticalHeader().setMinimumSectionSize(2 * view.fontMetrics().height() + 10)
        view.go_to(0, SettingsModel.VALUE)
        self.add_tools(self.unfold_action(tr("More settings")))
        self.tools.addStretch()
        self.model.arranged.connect(self._fit_names)

    @Slot()
    def _fit_names(self) -> None:
        self.view.resizeColumnToContents(0)
