"""A copy of unsaved work, kept up to date in the background and offered again after a crash.

Each window has a workbook, a note of where it came from, and a lock. A copy whose lock is free has lost its window.
"""

import contextlib
import datetime as dt
import json
import time
import uuid
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal, Slot

from ..model.base._files import replacing
from ..model.excel.writing._write import write_project
from ..model.project._project import Project
from .base._document import Document, Source
from .base._errors import log_error
from .base._places import home
from .base._tasks import Job, Task, is_waiting

_DELAY_MS = 2000
_REST = 10  # times as long as the last copy took, so that a large book is not being copied all the time


@dataclass(frozen=True)
class Copy:
    """One window's recovery copy. Whoever holds this object holds its lock."""

    book: Path
    lock: QLockFile

    @classmethod
    def at(cls, book: Path) -> "Copy":
        lock = QLockFile(str(book.with_suffix(".lock")))
        lock.setStaleLockTime(0)  # only a dead process frees it
        return cls(book, lock)

    @property
    def written(self) -> dt.datetime:
        return dt.datetime.fromtimestamp(self.book.stat().st_mtime)

    def source(self) -> Source:
        try:
            note = json.loads(self.book.with_suffix(".json").read_bytes())
            return Source(Path(note["path"]) if note["path"] else None, note["stamp"], note["protected"])
        except (OSError, ValueError, KeyError, TypeError):
            return Source()

    def write(self, project: Project, source: Source, job: Job) -> None:
        note = {"path": str(source.path or ""), "stamp": source.stamp, "protected": source.protected}
        with replacing(self.book.with_suffix(".json")) as stream:
            stream.write(json.dumps(note).encode())
        write_project(project, self.book, progress=job.step)

    def discard(self) -> None:
        for path in self.book.parent.glob(f"*{self.book.stem}*"):  # with whatever a killed write left
            if path.suffix != ".lock":
                with contextlib.suppress(OSError):
                    path.unlink()
        self.lock.unlock()


def abandoned_copies() -> list[Copy]:
    """The latest first."""
    copies = [Copy.at(note.with_suffix(".xlsx")) for note in (home() / "recovery").glob("*.json")]
    found = [copy for copy in copies if copy.book.exists() and copy.lock.tryLock(0)]
    return sorted(found, key=lambda copy: copy.written, reverse=True)


class Recovery(QObject):
    failed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.copy = Copy.at(home() / "recovery" / f"{uuid.uuid4().hex}.xlsx")
        self._task: Task | None = None
        self._started = 0.0
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write)
        document.changed.connect(self._follow)
        document.history.cleanChanged.connect(self._follow)

    def adopt(self, copy: Copy) -> None:
        """Carry on with the copy that was recovered, so that the work is never without one."""
        self.close()
        self.copy = copy

    def close(self) -> None:
        """The work was saved, or given up."""
        self._timer.stop()
        if self._task:
            self._task.cancel()
            self._task.wait()
        self.copy.discard()

    def write_now(self) -> None:
        """Bring the copy up to date, and wait for it. No other may be being written."""
        if not self._document.history.isClean():
            self._start().wait()

    @Slot()
    def _follow(self) -> None:
        if not self._timer.isActive():
            self._timer.start()
        QTimer.singleShot(0, self, self._close_if_saved)  # later, once the undo stack has taken in this edit

    def _close_if_saved(self) -> None:
        if self._document.history.isClean():
            self.close()

    @Slot()
    def _write(self) -> None:
        if is_waiting() or (self._task and self._task.running):
            self._timer.start()
        else:
            self._start()

    def _start(self) -> Task:
        copy, project, source = self.copy, self._document.project, self._document.source
        with contextlib.suppress(OSError):  # the write will fail too, and tell
            copy.book.parent.mkdir(parents=True, exist_ok=True)
        if not copy.lock.isLocked():
            copy.lock.tryLock(0)
        self._started = time.monotonic()
        self._task = Task(lambda job: copy.write(project, source, job))
        self._task.succeeded.connect(self._rest)
        self._task.failed.connect(self._fail)
        self._task.start()
        return self._task

    @Slot()
    def _rest(self) -> None:
        self._timer.setInterval(max(_DELAY_MS, round(1000 * _REST * (time.monotonic() - self._started))))

    @Slot(object)
    def _fail(self, error: BaseException) -> None:
        log_error(error)
        self.failed.emit()
