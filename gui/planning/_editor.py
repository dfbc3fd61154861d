"""A scenario in the ordinary editors: the tables, the flowsheet and the plan, on a document of its own."""

from PySide6.QtCore import QSize, Qt, Slot
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QDialog, QHBoxLayout, QLineEdit, QTabWidget, QToolButton, QVBoxLayout, QWidget

from ...model.base._issue import Issue
from ...model.base._language import tr
from ...model.editing._differences import project_of
from ...model.editing._scenarios import put_scenario, with_base_penalties, without_base_penalties
from ...model.project._project import Scenario
from ...model.project._rows import Refused
from ..base._dialogs import choose_to_open
from ..base._document import Document
from ..base._theme import icon
from ..base._widgets import Banner, ask, button, commit_typing, label
from ..flowsheet._page import FlowsheetPage
from ..results._page import ResultsPage
from ..tables._import import import_file
from ..tables._page import TablesPage
from ..tables._problems import ProblemsList


class ScenarioEditor(QDialog):
    """All that is done here becomes one step of the main history. `kept` is then the scenario's name."""

    def __init__(self, parent: QWidget, main: Document, scenario: Scenario) -> None:
        super().__init__(
            parent, Qt.WindowType.Dialog | Qt.WindowType.WindowMaximizeButtonHint | Qt.WindowType.WindowCloseButtonHint
        )
        self.setWindowTitle(tr("Scenario"))
        self._main, self._scenario, base = main, scenario, main.analysis_now().problem
        self._whole = project_of(main.project, scenario)
        self._shown = with_base_penalties(self._whole, base) if base else self._whole
        self.kept, self.wants_solve = "", False
        self.document = document = Document(self._shown, self)
        self.name, self.banner, self.tabs = QLineEdit(scenario.name), Banner(), QTabWidget()
        self.tables, problems = TablesPage(document), ProblemsList(document)
        self.pages: dict[str, QWidget] = {
            "tables": self.tables,
            "plant": FlowsheetPage(document),
            "plan": ResultsPage(document),
            "problems": problems,
        }
        for page, title in zip(self.pages.values(), (tr("Data"), tr("Plant"), tr("Plan"), tr("Problems")), strict=True):
            self.tabs.addTab(page, title)
        self.solve = button(tr("Keep and solve"), self._keep_and_solve, "play", primary=True)
        self.keep = button(tr("Keep"), self.accept)
        self._lay_out()
        problems.chosen.connect(self._show_issue)
        document.requested.connect(self._do)
        self.resize(self.screen().availableSize().boundedTo(QSize(1400, 900)) - QSize(60, 70))

    def accept(self) -> None:
        commit_typing()
        main, name = self._main, self.name.text().strip()
        edited = without_base_penalties(self.document.project, self._shown, self._whole)
        try:
            main.edit(
                tr("Change scenario {name}", name=name), put_scenario(main.project, name, edited, self._scenario.name)
            )
        except Refused as reason:
            self.banner.say(str(reason), "danger")
            self.wants_solve = False
            return
        self.kept = name
        super().accept()

    def reject(self) -> None:
        commit_typing()
        choice: int | None = 1
        if not self.document.history.isClean():
            choice = ask(self, tr("Keep the changes to this scenario?"), [tr("Keep"), tr("Discard")])
        if choice == 0:
            self.accept()
        elif choice == 1:
            super().reject()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter and Escape belong to the editors: they must not close the dialog."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape):
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        history, top, caption = self.document.history, QHBoxLayout(), label(tr("Scenario name"))
        caption.setBuddy(self.name)
        top.addWidget(caption)
        top.addWidget(self.name, 1)
        for action, icon_name, keys in (
            (history.createUndoAction(self, tr("Undo")), "undo", "Ctrl+Z"),
            (history.createRedoAction(self, tr("Redo")), "redo", "Ctrl+Y; Ctrl+Shift+Z"),
        ):
            action.setIcon(icon(icon_name))
            action.setShortcuts(QKeySequence.listFromString(keys))
            tool = QToolButton()
            tool.setDefaultAction(action)
            top.addWidget(tool)
        top.addStretch(1)
        self.solve.setShortcut(QKeySequence("F5"))
        self.keep.setShortcut(QKeySequence("Ctrl+S"))
        for each in (self.solve, self.keep, button(tr("Cancel"), self.reject)):
            each.setAutoDefault(False)
            top.addWidget(each)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(self.banner)
        layout.addWidget(self.tabs, 1)

    def _keep_and_solve(self) -> None:
        self.wants_solve = True
        self.accept()

    @Slot(object)
    def _show_issue(self, issue: Issue) -> None:
        self._do("tables")
        self.tables.show_issue(issue)

    @Slot(str)
    def _do(self, request: str) -> None:
        if request in self.pages:
            self.tabs.setCurrentWidget(self.pages[request])
        elif request == "solve":
            self._keep_and_solve()
        elif request.startswith("import_") and (path := choose_to_open(self, tr("Import"), tr("All files") + " (*)")):
            import_file(self, self.document, path, request.removeprefix("import_"))
