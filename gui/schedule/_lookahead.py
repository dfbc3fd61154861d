"""What a move would do, worked out in a thread while the coils are still held."""

from typing import NamedTuple

from PySide6.QtCore import QObject, Signal, Slot

from ...model.editing._edit_schedule import Gap, Rearranged, moved
from ...model.editing._take_along import moved_with_steps
from ...model.schedule._jobs import CannotSchedule
from ..base._tasks import Task, unexpected
from ._board import Board


class Wish(NamedTuple):
    """A move that the planner has in mind."""

    board: Board
    jobs: tuple[int, ...]
    gap: Gap
    takes_along: bool  # the coils' other steps

    def outcome(self) -> Rearranged | CannotSchedule:
        move = moved_with_steps if self.takes_along else moved
        try:
            return move(self.board.schedule, self.jobs, self.gap)
        except CannotSchedule as reason:
            return reason


class Lookahead(QObject):
    """Works on one wish at a time. Its last outcome serves the drop too."""

    found = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._task: Task | None = None
        self._known: dict[Wish, Rearranged | CannotSchedule] = {}

    def soon(self, wish: Wish) -> Rearranged | CannotSchedule | None:
        """None until `found` is sent; then ask again."""
        if wish not in self._known and not (self._task and self._task.running):
            self._task = Task(lambda _job: {wish: wish.outcome()})
            self._task.succeeded.connect(self._take)
            self._task.failed.connect(unexpected)
            self._task.start()
        return self._known.get(wish)

    def now(self, wish: Wish) -> Rearranged | CannotSchedule:
        return self._known.pop(wish, None) or wish.outcome()

    @Slot(object)
    def _take(self, known: dict[Wish, Rearranged | CannotSchedule]) -> None:
        self._known = known
        self.found.emit()
