"""Work in a thread, so that the window stays alive. The work gets plain data and touches no widget."""

import gc
import math
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar, cast

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer, Signal, Slot
from PySide6.QtWidgets import QApplication, QDialog, QProgressBar, QVBoxLayout, QWidget

from ...model.base._language import tr
from ._widgets import button, label

_T = TypeVar("_T")

_POLL_MS = 10
_POLLS_A_REPORT = 10  # progress is drawn at most ten times a second
_BUSY, _STUCK = 0.03, 0.5  # seconds without a poll, between which work gives way to the window
_QUIET_MS = 300  # shorter work shows no dialog

_running: set["Task"] = set()
_awaited: set["Task"] = set()


class Cancelled(Exception):
    """The planner stopped the work."""


class Job:
    """What the work sees of its task."""

    def __init__(self) -> None:
        self.cancel = threading.Event()
        self.latest: object = None
        self.polled = math.inf  # when the GUI thread last looked; infinite while it waits for the work

    def report(self, value: object) -> None:
        """Pass on any value. Only the latest is shown."""
        self.latest = value

    def step(self, fraction: float | None = None) -> None:
        """Report how far the work is, from 0 to 1, and raise `Cancelled` if it should stop."""
        while _BUSY < time.monotonic() - self.polled < _STUCK and not self.cancel.wait(0.005):
            pass  # the window is at work: leave the interpreter to it
        if self.cancel.is_set():
            raise Cancelled
        self.latest = fraction


class Task(QObject):
    """Runs `work(job)` in a thread. The GUI thread polls it, so every signal is sent from the GUI thread."""

    progressed = Signal(object)
    succeeded = Signal(object)
    failed = Signal(object)  # the exception; `Cancelled` is no failure
    finished = Signal()  # always, and last

    def __init__(self, work: Callable[[Job], object]) -> None:
        super().__init__()
        self.job = Job()
        self.result: Any = None
        self.error: BaseException | None = None
        self._thread = threading.Thread(target=self._run, args=(work,), daemon=True)
        self._polls = 0
        self._shown: object = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def running(self) -> bool:
        return self in _running

    def start(self) -> None:
        _running.add(self)
        self._thread.start()
        self._timer.start()

    def cancel(self) -> None:
        self.job.cancel.set()

    def wait(self) -> None:
        """Block until the work has ended and its signals are sent."""
        if self.running:
            self.job.polled = math.inf
            self._thread.join()
            self._poll()

    def _run(self, work: Callable[[Job], object]) -> None:
        try:
            self.result = work(self.job)
        except BaseException as error:
            self.error = error

    @Slot()
    def _poll(self) -> None:
        ended = not self._thread.is_alive()
        self._polls += 1
        self.job.polled = time.monotonic()
        if (ended or self._polls % _POLLS_A_REPORT == 0) and self.job.latest is not self._shown:
            self._shown = self.job.latest
            self.progressed.emit(self._shown)
        if ended and self.running:
            self._timer.stop()
            _running.discard(self)
            if self.error is None:
                self.succeeded.emit(self.result)
            elif not isinstance(self.error, Cancelled):
                self.failed.emit(self.error)
            self.finished.emit()


def unexpected(error: BaseException) -> None:
    """For `Task.failed`, where nothing should fail: the error is raised in the GUI thread, which reports it."""
    raise error


def stop_tasks() -> None:
    """Cancel all work and wait for it, so that nothing outlives the window."""
    while tasks := list(_running):
        for task in tasks:
            task.cancel()
        for task in tasks:
            task.wait()


def run_with_progress(parent: QWidget | None, text: str, work: Callable[[Job], _T]) -> _T:
    """Return the result of `work(job)` or raise its exception, which is `Cancelled` if `job.step` met a cancel.

    Meanwhile the window paints but takes no input. Longer work shows a dialog with a bar and a Cancel button.
    """
    task, loop = Task(work), QEventLoop()
    task.finished.connect(loop.quit)
    quiet = QTimer(singleShot=True, interval=_QUIET_MS)
    quiet.timeout.connect(loop.quit)
    quiet.start()
    task.start()
    _awaited.add(task)
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    quiet.stop()
    if task.running:
        dialog = _ProgressDialog(parent, text, task)
        dialog.exec()
        dialog.deleteLater()
    task.wait()
    _awaited.discard(task)
    if task.error is not None:
        raise task.error
    return cast(_T, task.result)


def is_waiting() -> bool:
    """Whether some caller is inside `run_with_progress`."""
    return bool(_awaited)


def is_free() -> bool:
    """False during a dialog, menu, drag or wait, whose code holds a project that must not be changed under it."""
    held = QApplication.activeModalWidget() or QApplication.activePopupWidget()
    return not (held or _awaited or QApplication.mouseButtons() != Qt.MouseButton.NoButton)


def when_free(callback: Callable[[], object]) -> None:
    """Call now or as soon as the window is free. A method of a QObject is dropped if that is deleted first."""
    if is_free():
        callback()
    else:
        owner = getattr(callback, "__self__", None)
        context = owner if isinstance(owner, QObject) else QApplication.instance()
        QTimer.singleShot(50, cast(QObject, context), lambda: when_free(callback))


class _ProgressDialog(QDialog):
    def __init__(self, parent: QWidget | None, text: str, task: Task) -> None:
        super().__init__(parent)
        self.setWindowTitle("Coilplan")
        self.setMinimumWidth(380)
        self._task, self._bar = task, QProgressBar(maximum=0)
        self._cancel = button(tr("Cancel"), self.reject)
        layout = QVBoxLayout(self)
        layout.setSpacing(12)
        layout.addWidget(label(text, wrap=True))
        layout.addWidget(self._bar)
        layout.addWidget(self._cancel, alignment=Qt.AlignmentFlag.AlignRight)
        task.progressed.connect(self._advance)
        task.finished.connect(self.accept)

    def reject(self) -> None:
        """The dialog stays until the work has really stopped."""
        self._cancel.setEnabled(False)
        self._task.cancel()

    @Slot(object)
    def _advance(self, fraction: object) -> None:
        if isinstance(fraction, float):
            self._bar.setMaximum(1000)
            self._bar.setValue(round(1000 * fraction))


def share_interpreter(parent: QObject) -> None:
    """Make threads safe for Qt: a collection that starts in a worker could destroy widgets there."""
    gc.disable()
    timer = QTimer(parent, interval=1000)
    timer.timeout.connect(_collect)
    timer.start()
    # Painting takes the interpreter's lock anew for each call into Python, and waits this long each time.
    sys.setswitchinterval(1e-4)


def _collect() -> None:
    counts, limits = gc.get_count(), gc.get_threshold()
    if counts[0] > limits[0]:
        gc.collect(max(generation for generation in range(3) if counts[generation] > limits[generation]))
