"""News of the open file: another program has changed it, or its folder cannot be written to."""

from PySide6.QtCore import QFileSystemWatcher, QTimer, Slot
from PySide6.QtWidgets import QApplication

from ..model.base._files import check_writable
from ..model.base._language import tr
from ._saving import changed_on_disk, stamp_of
from .base._document import Document
from .base._tasks import is_waiting
from .base._widgets import Banner, button
from .solving._run import SolveRun

_SETTLE_MS = 300  # Excel saves in several steps


class DiskBanner(Banner):
    def __init__(self, document: Document, app: QApplication) -> None:
        reload = button(tr("Load it again"), lambda: document.requested.emit("reload"), "reload")
        ignore = button(tr("Not now"), lambda: self._ignore())
        super().__init__([reload, ignore])
        self._document, self._ignored = document, ""
        self._soon = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._soon.timeout.connect(self._look)
        self._watcher = QFileSystemWatcher(self)
        self._watcher.fileChanged.connect(self._look_soon)
        app.applicationStateChanged.connect(self._look_soon)  # a network drive may send no news
        document.replaced.connect(self._look)
        document.saved.connect(self._look)
        self._look_soon()

    @Slot()
    def _look_soon(self) -> None:
        self._soon.start()

    @Slot()
    def _look(self) -> None:
        if is_waiting():  # perhaps for our own save
            self._soon.start()
            return
        source = self._document.source
        if watched := self._watcher.files():
            self._watcher.removePaths(watched)
        stamp = stamp_of(source.path) if source.path else ""
        if stamp:
            self._watcher.addPath(str(source.path))  # anew, because a save puts another file in its place
        news = changed_on_disk(source) and stamp != self._ignored
        self.say(tr("Another program has changed “{name}”.", name=source.name) if news else "", "warning")

    def _ignore(self) -> None:
        self._ignored = stamp_of(self._document.path) if self._document.path else ""
        self.hide()


class FolderBanner(Banner):
    """Tells as a solve begins that its plan will need another place. The solve goes on meanwhile."""

    def __init__(self, document: Document, run: SolveRun) -> None:
        elsewhere = button(tr("Save elsewhere…"), lambda: document.requested.emit("save_as"))
        super().__init__([elsewhere, button(tr("Not now"), lambda: self.hide())])
        self._document, self._run = document, run
        run.changed.connect(self._look)
        document.replaced.connect(self.hide)
        document.saved.connect(self.hide)

    @Slot()
    def _look(self) -> None:
        source = self._document.source
        if not self._run.running or source.path is None or source.protected:  # Save asks for a place anyway
            return
        folder = source.path.resolve().parent
        try:
            check_writable(folder)
        except OSError:
            text = tr("The plan cannot be saved in “{folder}”, which cannot be written to.", folder=folder)
            self.say(text, "warning")
        else:
            self.hide()
