"""The open project and its one undo history.

Changes go one way: gesture -> `Document.edit` -> a new frozen project -> `changed` -> the views. Tables that an
edit leaves alone are the same objects afterwards, so a view can tell with `is` whether it has work to do.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from coilplan.model._project import Project

Kind = Literal["purchase", "operation", "warehouse", "route", "product", "order"]


@dataclass(frozen=True)
class Selection:
    kind: Kind
    name: str
    column: int | None = None  # the day, where the selection has one


class Document(QObject):
    changed = Signal()  # `project` is another
    selected = Signal()  # `selection` is another

    def __init__(self, project: Project | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project or Project()
        self.path: Path | None = None
        self.selection: Selection | None = None
        self.history = QUndoStack(self)

    def reset(self, project: Project, path: Path | None = None) -> None:
        """Show another project, with an empty history."""
        self.history.clear()
        self.path = path
        self.select(None)
        self._show(project)

    def edit(self, description: str, project: Project) -> None:
        """Make one undoable step."""
        if project != self.project:
            self.history.push(_Edit(self, description, project))

    def select(self, selection: Selection | None) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selected.emit()

    def _show(self, project: Project) -> None:
        self.project = project
        self.changed.emit()


class _Edit(QUndoCommand):
    def __init__(self, document: Document, description: str, project: Project) -> None:
        super().__init__(description)
        self._document, self._before, self._after = document, document.project, project

    def redo(self) -> None:
        self._document._show(self._after)

    def undo(self) -> None:
        self._document._show(self._before)
