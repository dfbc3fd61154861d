"""The inside of the window: the pages, the list of problems under them, and the way from a problem to its place."""

from PySide6.QtCore import QByteArray, Qt, Slot
from PySide6.QtWidgets import QApplication, QHBoxLayout, QSplitter, QToolButton, QVBoxLayout, QWidget

from ..model.base._issue import Issue
from ..model.base._language import tr
from ._disk_banner import DiskBanner, FolderBanner
from ._pages import Pages
from .base._document import Document
from .base._places import settings
from .base._theme import icon
from .schedule._run import ScheduleRun
from .solving._run import SolveRun

_DRAWN = ("operations", "warehouses", "routes")  # tables that are first of all edited on the flowsheet


class Workspace(QWidget):
    def __init__(self, document: Document, run: SolveRun, scheduling: ScheduleRun, app: QApplication) -> None:
        super().__init__()
        self._document = document
        self.pages, self.disk_banner = Pages(document, run, scheduling), DiskBanner(document, app)
        self.folder_banner = FolderBanner(document, run)
        self.problems: QWidget | None = None
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._splitter.addWidget(self.pages)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.disk_banner)
        layout.addWidget(self.folder_banner)
        layout.addWidget(self._splitter, 1)
        document.table_requested.connect(self._show_table)

    @property
    def shows_problems(self) -> bool:
        return self.problems is not None and not self.problems.isHidden()

    def show_problems(self, shown: bool = True) -> None:
        if shown and self.problems is None:
            self.problems = self._problems_panel()
            self._splitter.addWidget(self.problems)
            self._splitter.setStretchFactor(0, 1)
            self._splitter.setSizes([max(self.height(), 600) - 170, 170])
            if isinstance(state := settings().value("layout/problems"), QByteArray):
                self._splitter.restoreState(state)
        if self.problems:
            self.problems.setVisible(shown)
            (self.problems if shown else self.pages).setFocus()

    def print_coil_lists(self) -> None:
        self.pages.page("schedule").print_lists()  # type: ignore[attr-defined]

    def remember_layout(self) -> None:
        self.pages.remember_layout()
        if self.shows_problems:
            settings().setValue("layout/problems", self._splitter.saveState())

    @Slot(object)
    def show_issue(self, issue: Issue) -> None:
        on_drawing = issue.table in _DRAWN and self.pages.current != "tables"
        for name in ("plant", "tables") if on_drawing else ("tables",):
            if self.pages.turn_to(name).show_issue(issue):  # type: ignore[attr-defined]
                return

    @Slot(str)
    def _show_table(self, key: str) -> None:
        self.pages.turn_to("tables").show_table(key)  # type: ignore[attr-defined]

    def _problems_panel(self) -> QWidget:
        from .tables._problems import ProblemsList

        problems, close = ProblemsList(self._document), QToolButton()
        close.setIcon(icon("close"))
        problems.chosen.connect(self.show_issue)
        close.setToolTip(tr("Hide the problems"))
        close.setAccessibleName(close.toolTip())
        close.clicked.connect(lambda: self.show_problems(False))
        panel = QWidget()
        panel.setFocusProxy(problems)
        layout = QHBoxLayout(panel)
        layout.setContentsMargins(8, 0, 4, 6)
        layout.setSpacing(2)
        layout.addWidget(problems, 1)
        layout.addWidget(close, alignment=Qt.AlignmentFlag.AlignTop)
        return panel
