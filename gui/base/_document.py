"""The open project and its one undo history.

Changes go one way: gesture -> `Document.edit` -> a new frozen project -> `changed` -> the views. Tables that an
edit leaves alone are the same objects afterwards, so a view can tell with `is` whether it has work to do.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QObject, QTimer, Signal, Slot
from PySide6.QtGui import QUndoCommand, QUndoStack

from ...model.base._language import tr
from ...model.project._project import Project
from ...resources import SAMPLE
from ._analysis import Analysis, analyse
from ._tasks import Task, unexpected

Kind = Literal["purchase", "operation", "warehouse", "route", "product", "order"]

_SMALL = 4000  # rows; a project up to this size is analysed at once
_SETTLE_MS = 120  # a larger one waits until the views have painted the edit


@dataclass(frozen=True)
class Selection:
    kind: Kind
    name: str
    column: int | None = None  # the day, where the selection has one


@dataclass(frozen=True)
class Source:
    """The file that a project was read from or last saved to."""

    path: Path | None = None
    stamp: str = ""  # how it was then
    protected: bool = False  # it holds something that a save would lose, or is the sample: never write over it

    @property
    def is_sample(self) -> bool:
        return self.path == SAMPLE

    @property
    def name(self) -> str:
        return tr("Sample plant") if self.is_sample else self.path.name if self.path else tr("Untitled")

    @property
    def stem(self) -> str:
        return self.path.stem if self.path and not self.is_sample else self.name


class Document(QObject):
    changed = Signal()  # `project` is another
    analysed = Signal()  # `analysis` is that of `project`; for a large project this comes a moment after `changed`
    selected = Signal()  # `selection` is another
    replaced = Signal()  # another file was opened; comes before `changed`
    saved = Signal()  # `source` may be another
    requested = Signal(str)  # a view asks the window for one of its actions, by name, such as "solve"
    table_requested = Signal(str)  # or to show a table, by its key
    file_requested = Signal(Path)  # or to open a file

    def __init__(self, project: Project | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project or Project()
        self.analysis = analyse(self.project)
        self.source = Source()
        self.selection: Selection | None = None
        self.history = QUndoStack(self)
        self._task: Task | None = None
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._analyse_in_thread)

    @property
    def path(self) -> Path | None:
        return self.source.path

    @property
    def is_analysed(self) -> bool:
        return self.analysis.project is self.project

    def analysis_now(self) -> Analysis:
        """The analysis of the present project, even if that means waiting for it."""
        if self._task:
            self._task.wait()
        if not self.is_analysed:
            self._take(analyse(self.project))
        return self.analysis

    def reword(self) -> None:
        """Analyse anew after a change of language, since the issues hold their messages."""
        self.analysis_now()
        self._take(analyse(self.project))

    def reset(self, project: Project, source: Source | None = None, analysis: Analysis | None = None) -> None:
        """Show another project, with an empty history."""
        self.select(None)
        self.project, self.source, self.analysis = project, source or Source(), analysis or analyse(project)
        self.history.clear()
        self.replaced.emit()
        self._show(project)

    def edit(self, description: str, project: Project) -> None:
        """Make one undoable step."""
        if project != self.project:
            self.history.push(_Edit(self, description, project))

    def saved_to(self, source: Source) -> None:
        self.source = source
        self.history.setClean()
        self.saved.emit()

    def select(self, selection: Selection | None) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selected.emit()

    def _show(self, project: Project) -> None:
        self.project = project
        tables = project.stock, project.plan or (), project.changeovers, project.schedule
        rows = len(project.orders) * 4 + sum(map(len, tables))
        if not self.is_analysed and rows <= _SMALL:
            self.analysis = analyse(project)
        self.changed.emit()
        if self.is_analysed:
            self.analysed.emit()
        else:
            self._settle.start()

    @Slot()
    def _analyse_in_thread(self) -> None:
        if self._task and self._task.running:
            self._settle.start()
        elif not self.is_analysed:
            project = self.project
            self._task = Task(lambda _job: analyse(project))
            self._task.succeeded.connect(self._take)
            self._task.failed.connect(unexpected)
            self._task.start()

    @Slot(object)
    def _take(self, analysis: Analysis) -> None:
        if analysis.project is self.project:
            self.analysis = analysis
            self.analysed.emit()


class _Edit(QUndoCommand):
    def __init__(self, document: Document, description: str, project: Project) -> None:
        super().__init__(description)
        self._document, self._before, self._after = document, document.project, project

    def redo(self) -> None:
        self._document._show(self._after)

    def undo(self) -> None:
        self._document._show(self._before)
