"""The main window. It keeps the document, and builds all else anew when the language or the colours change."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer, Slot
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QToolBar

from ..model.base._language import language, tr
from ..resources import SAMPLE
from ._commands import make_actions, name_history
from ._drops import FileDrops
from ._help import Help
from ._menus import MainBar, MenuBar, PageBar
from ._opening import Opening, new_project
from ._pages import PAGES
from ._recovery import Recovery
from ._saving import Saving
from ._status import PlanState, StatusBar
from ._workspace import Workspace
from .base._document import Document
from .base._errors import show_log
from .base._places import settings
from .base._preferences import apply_language, apply_scheme, wants_dark
from .base._tasks import is_waiting, stop_tasks, when_free
from .base._theme import is_dark
from .base._undo_keys import UndoKeys
from .base._widgets import ask, commit_typing
from .planning._actions import planning_actions
from .schedule._options import follows_solve
from .schedule._run import ScheduleRun
from .solving._run import SolveRun
from .solving._starting import start_solve

_SIZE = QSize(1600, 960)
_NEWS_MS = 8000


class Window(QMainWindow):
    def __init__(self, app: QApplication) -> None:
        super().__init__()
        self._app = app
        self.document = document = Document(new_project(), self)
        self.run, self.recovery = SolveRun(document, self), Recovery(document, self)
        self.scheduling = ScheduleRun(document, self)
        self.saving, self.opening = Saving(self, document), Opening(self, document, self._may_leave, self._tell_news)
        self.help = Help(self)
        UndoKeys(app, self)
        self._build("welcome")
        self.resize(self.screen().availableSize().boundedTo(_SIZE) * 0.92)
        if isinstance(geometry := settings().value("layout/window"), QByteArray):
            self.restoreGeometry(geometry)

        document.requested.connect(self.do)
        document.file_requested.connect(self.opening.open)
        document.replaced.connect(self._show_new_project)
        history = document.history
        for signal in (document.changed, document.saved, history.indexChanged, history.cleanChanged, self.run.changed):
            signal.connect(self._show_state)
        document.changed.connect(self._clear_news)
        self.run.changed.connect(self._tell_outcome)
        self.run.planned.connect(self._schedule_new_plan)
        self.scheduling.changed.connect(self._show_state)
        self.scheduling.changed.connect(self._tell_schedule)
        self.saving.written.connect(self._tell_written)
        self.recovery.failed.connect(self._tell_no_copy)
        FileDrops(self).dropped.connect(self.opening.take_dropped)
        app.styleHints().colorSchemeChanged.connect(self._follow_system)

    def appear(self) -> None:
        """On a small screen, the first start fills it."""
        is_small = self.screen().availableSize().width() < _SIZE.width()
        if is_small and not settings().contains("layout/window"):
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self.show()

    @Slot(str)
    def do(self, name: str) -> None:
        """Carry out one of the commands of the menus."""
        if name not in ("undo", "redo"):
            commit_typing()
        if name in PAGES:
            self.workspace.pages.turn_to(name)
        else:
            self._commands()[name]()

    def closeEvent(self, event: QCloseEvent) -> None:
        commit_typing()
        if is_waiting() or not self._may_leave():
            event.ignore()
            return
        settings().setValue("layout/window", self.saveGeometry())
        self.workspace.remember_layout()
        self.help.close()
        stop_tasks()
        self.recovery.close()
        event.accept()

    def _commands(self) -> dict[str, Callable[[], object]]:
        document, workspace = self.document, self.workspace
        return {
            "new": self.opening.new,
            "open": self.opening.choose,
            "sample": partial(self.opening.open, SAMPLE),
            "reload": self.opening.reload,
            "save": self.saving.save,
            "save_as": partial(self.saving.save, elsewhere=True),
            "template": self.saving.template,
            "import_orders": partial(self.opening.import_table, "orders"),
            "import_stock": partial(self.opening.import_table, "stock"),
            "export": self.saving.export,
            "floor_lists": self.saving.floor_lists,
            "coil_lists": workspace.print_coil_lists,
            "quit": self.close,
            "undo": document.history.undo,
            "redo": document.history.redo,
            "solve": self._solve,
            "make_schedule": self._make_schedule,
            "stop": self._stop,
            "problems": workspace.show_problems,
            "toggle_problems": partial(workspace.show_problems, not workspace.shows_problems),
            "manual": self.help.contents,
            "first_plan": self.help.first_plan,
            "log": partial(show_log, self),
            "about": self.help.about,
        }

    def _build(self, page: str) -> None:
        document = self.document
        self.workspace = Workspace(document, self.run, self.scheduling, self._app)
        self.commands = make_actions(self.workspace, document, self.do)
        planning = planning_actions(self.workspace, document)
        menus = MenuBar(self.commands, planning)
        menus.file_chosen.connect(document.file_requested)
        menus.look_chosen.connect(self._restyle_soon)
        self.plan_state = PlanState(document, self.run, self.scheduling)
        self.setMenuBar(menus)
        self.addToolBar(MainBar(self.commands, planning, self.plan_state))
        self.addToolBar(Qt.ToolBarArea.LeftToolBarArea, PageBar(self.commands))
        self.setStatusBar(StatusBar(document))
        self.setCentralWidget(self.workspace)
        self.workspace.pages.turned.connect(self._mark_page)
        self.workspace.pages.turn_to(page)
        self._show_state()

    @Slot()
    def _restyle_soon(self) -> None:
        QTimer.singleShot(0, self, lambda: when_free(self._restyle))  # not inside an event of what is deleted

    @Slot()
    def _follow_system(self) -> None:
        if wants_dark(self._app) != is_dark():
            self._restyle_soon()

    def _restyle(self) -> None:
        commit_typing()
        page, problems = self.workspace.pages.current, self.workspace.shows_problems
        self.workspace.remember_layout()
        self.help.close()
        for bar in self.findChildren(QToolBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
            self.removeToolBar(bar)
            bar.deleteLater()
        before = language()
        apply_language(self._app)
        if language() != before:
            self.document.reword()
        apply_scheme(self._app)
        self._build(page)
        self.workspace.show_problems(problems)

    def _may_leave(self) -> bool:
        if self.run.running:
            text = tr("The solver is still running. Its best plan so far will be put into the project.")
            if ask(self, text, [tr("Stop the solver")]) is None:
                return False
            self.run.finish()
        if self.scheduling.running:
            text = tr("The search for a schedule is still running. Its best so far will be put into the project.")
            if ask(self, text, [tr("Stop the search")]) is None:
                return False
            self.scheduling.finish()
        return self.saving.settle()

    def _solve(self) -> None:
        self.scheduling.finish()  # the solver needs the cores, and the schedule's plan is about to go
        start_solve(self, self.document, self.run)

    def _make_schedule(self) -> None:
        self.workspace.pages.turn_to("schedule")
        if not (self.run.running or self.scheduling.running):
            self.scheduling.start()

    def _stop(self) -> None:
        self.run.stop()
        self.scheduling.stop()

    @Slot()
    def _schedule_new_plan(self) -> None:
        if follows_solve(self.document.project):
            self.scheduling.start()

    @Slot()
    def _show_new_project(self) -> None:
        analysis = self.document.analysis
        if self.workspace.pages.current == "welcome" or analysis.plan is None:
            self.workspace.pages.turn_to("plan" if analysis.plan else "plant")
        self.workspace.show_problems(bool(analysis.errors and self.document.path))

    @Slot()
    def _show_state(self) -> None:
        document, commands = self.document, self.commands
        self.setWindowTitle(f"{document.source.name.replace('[*]', '[*][*]')}[*] – Coilplan")
        self.setWindowModified(not document.history.isClean())
        name_history(commands, document)
        commands["solve"].setEnabled(not self.run.running)
        is_searching = self.run.running or self.scheduling.running
        commands["make_schedule"].setEnabled(not is_searching and document.project.plan is not None)
        commands["stop"].setEnabled(is_searching)
        commands["coil_lists"].setEnabled(bool(document.project.schedule))
        commands["reload"].setEnabled(document.path is not None)
        for name in ("export", "floor_lists"):
            commands[name].setEnabled(document.project.plan is not None)

    @Slot(str)
    def _mark_page(self, name: str) -> None:
        self.commands[name].setChecked(True)

    @Slot()
    def _clear_news(self) -> None:
        self.statusBar().clearMessage()

    @Slot()
    def _tell_outcome(self) -> None:
        if self.workspace.pages.current != "solver":
            self.statusBar().showMessage(" ".join([*self.run.news()[0].splitlines(), self.run.verdict()[0]]))
        if self.run.outcome:
            self._app.alert(self)

    @Slot()
    def _tell_schedule(self) -> None:
        if self.scheduling.result:
            self._app.alert(self)
        verdict = "" if self.scheduling.running else self.scheduling.verdict()[0]
        if verdict and self.workspace.pages.current not in ("solver", "schedule"):
            self.statusBar().showMessage(verdict)

    @Slot(Path)
    def _tell_written(self, path: Path) -> None:
        self._tell_news(tr("Written: {path}", path=path))

    def _tell_news(self, text: str) -> None:
        self.statusBar().showMessage(text, _NEWS_MS)

    @Slot()
    def _tell_no_copy(self) -> None:
        self.statusBar().showMessage(tr("No recovery copy could be written. Save your work."))
