"""The list of everything that is wrong with the project, or with a file that is being imported."""

from collections.abc import Iterable

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QStackedLayout, QWidget

from ...model.base._fold import folded
from ...model.base._issue import Issue
from ...model.base._language import tr
from ..base._document import Document
from ..base._widgets import label
from ._model import Field, Note, RowsModel
from ._view import TableView


def _severity(issue: Issue, column: int) -> Note | None:
    return ("danger" if issue.is_error else "warning", "") if column == 0 else None


class IssuesView(TableView):
    chosen = Signal(object)  # the issue that was clicked, or on which Enter was pressed

    def __init__(self) -> None:
        fields = [
            Field(tr("Kind"), lambda issue: tr("Error") if issue.is_error else tr("Warning")),
            Field(tr("Sheet"), lambda issue: issue.sheet),
            Field(tr("Cell"), lambda issue: issue.cell),
            Field(tr("Problem"), lambda issue: issue.message),
        ]
        super().__init__(RowsModel(fields, _severity), whole_rows=True)
        self.setAccessibleName(tr("Problems"))
        self.wrap_last_column()
        self.clicked.connect(self._choose)

    def set_issues(self, issues: Iterable[Issue]) -> None:
        ordered = sorted(folded(issues), key=lambda issue: not issue.is_error)
        if ordered != self.table.rows:
            self.table.set_rows(ordered)
            self.fit_columns()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose()
        else:
            super().keyPressEvent(event)

    @Slot()
    def _choose(self) -> None:
        if issue := self.current_row():
            self.chosen.emit(issue)


class ProblemsList(QWidget):
    chosen = Signal(object)  # an `Issue`, for the window to show in the flowsheet or the tables

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.view = document, IssuesView()
        self._none = label(tr("No problems: the data are ready to be solved."), "good")
        self._none.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._layout = QStackedLayout(self)
        self._layout.addWidget(self.view)
        self._layout.addWidget(self._none)
        self.setFocusProxy(self.view)
        self.view.chosen.connect(self.chosen)
        document.analysed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        if self.isVisible():
            issues = self._document.analysis.issues
            self.view.set_issues(issues)
            self._layout.setCurrentWidget(self.view if issues else self._none)
