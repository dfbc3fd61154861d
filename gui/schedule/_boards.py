"""Keeps the board in step with the document. It works only when asked, and for a large project in a thread."""

from collections import deque
from collections.abc import Callable
from dataclasses import fields, replace
from functools import partial

from PySide6.QtCore import QObject, Signal, Slot

from ...model.problem._problem import Problem
from ...model.project._project import Project
from ...model.schedule._build import build_shop
from ...model.schedule._evaluate import Schedule
from ...model.schedule._heads import pinned_heads
from ...model.schedule._jobs import CannotSchedule
from ...model.schedule._shop import Shop
from ...model.schedule._stored import stored_schedule
from ..base._document import Document
from ..base._tasks import Task, unexpected
from ._board import Board

_SMALL = 500  # rows of a schedule that are worked out at once
_KEPT = 8  # recent boards, so that undo and redo need no work
_NOT_IN_A_SHOP = ("schedule", "scheduled", "nodes", "links", "scenarios")

Built = tuple[Project, Board | None, str]  # with the reason why there is no board


class Boards(QObject):
    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._task: Task | None = None
        self._project: Project | None = None  # of which the next two speak
        self.board: Board | None = None
        self._recent: deque[Board] = deque(maxlen=_KEPT)
        self.obstacle = ""  # why the project's schedule cannot be shown

    @property
    def is_current(self) -> bool:
        return self._project is self._document.project

    @Slot()
    def update(self) -> None:
        document, project = self._document, self._document.project
        if self.is_current or (self._task and self._task.running):
            return
        if not project.schedule or project.plan is None:
            self._take((project, None, ""))
        elif known := next((board for board in self._recent if board.project is project), None):
            self._take((project, known, ""))
        elif self.board and _has_same_shop(self.board.project, project):
            self._build(project, partial(_in_shop, project, self.board.shop))
        elif document.is_analysed:
            self._build(project, partial(_built, project, document.analysis.problem))

    def now(self) -> Board | None:
        """The board of the present project, even if that means waiting for it."""
        self._document.analysis_now()
        while not self.is_current:
            self.update()
            if self._task:
                self._task.wait()
        return self.board

    def forget(self) -> None:
        self._project, self.board, self.obstacle = None, None, ""
        self._recent.clear()

    def edit(self, step: str, project: Project, schedule: Schedule) -> None:
        """An edit of the document whose schedule is already timed."""
        if project != self._document.project:
            self._project, self.board = project, Board(project, schedule)
            self._recent.append(self.board)
            self._document.edit(step, project)
            self.changed.emit()

    def _build(self, project: Project, build: Callable[[], Built]) -> None:
        if len(project.schedule) <= _SMALL:
            self._take(build())
            return
        self._task = Task(lambda _job: build())
        self._task.succeeded.connect(self._take)
        self._task.failed.connect(unexpected)
        self._task.start()

    @Slot(object)
    def _take(self, built: Built) -> None:
        if built[0] is self._document.project:
            self._project, self.board, self.obstacle = built
            if self.board and self.board not in self._recent:
                self._recent.append(self.board)
            self.changed.emit()
        else:
            self.update()


def _has_same_shop(one: Project, other: Project) -> bool:
    names = (field.name for field in fields(Project) if field.name not in _NOT_IN_A_SHOP)
    return all(getattr(one, name) is getattr(other, name) for name in names)


def _built(project: Project, problem: Problem | None) -> Built:
    try:
        return project, _board(project, build_shop(project, problem)) if problem else None, ""
    except CannotSchedule as reason:
        return project, None, str(reason)


def _in_shop(project: Project, shop: Shop) -> Built:
    return project, _board(project, replace(shop, heads=pinned_heads(shop, project.schedule))), ""


def _board(project: Project, shop: Shop) -> Board | None:
    schedule = stored_schedule(project, shop)
    return Board(project, schedule) if schedule else None
