"""Reading a file again behind the dialog, so that the planner can choose one value after another without waiting."""

from PySide6.QtCore import QObject, QTimer, Signal, Slot

from ..base._tasks import Task, unexpected
from ._reading import Reading, read
from ._request import Request

_PAUSE_MS = 400


class ReadLater(QObject):
    done = Signal(object)  # the reading of the latest request

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.request: Request | None = None  # the one that is still to be read
        self._tasks: list[Task] = []
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._start)

    def ask_for(self, request: Request) -> None:
        for task in self._tasks:
            task.cancel()
        self.request = request
        self._pause.start()

    def stop(self) -> None:
        """Drop the request, and leave the file to the next reader."""
        self.request = None
        self._pause.stop()
        for task in self._tasks:
            task.cancel()
            task.wait()

    @Slot()
    def _start(self) -> None:
        if request := self.request:
            task = Task(lambda job: read(request, job))
            task.succeeded.connect(self._take)
            task.failed.connect(unexpected)
            self._tasks = [*(each for each in self._tasks if each.running), task]
            task.start()

    @Slot(object)
    def _take(self, reading: Reading) -> None:
        if reading.request is self.request:
            self.request = None
            self.done.emit(reading)
