"""An unexpected error becomes a message and an entry in a local log."""

import contextlib
import datetime as dt
import logging
import platform
import sys
import threading
import time
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, QUrl, Signal, Slot, qVersion
from PySide6.QtGui import QDesktopServices, QFontDatabase, QTextCursor
from PySide6.QtWidgets import QApplication, QDialog, QHBoxLayout, QPlainTextEdit, QVBoxLayout, QWidget

from ...model.base._language import tr
from ._places import home
from ._widgets import ask, button, label

_LOG_BYTES = 1_000_000  # a longer log is set aside, in place of the one set aside before
_CALM_SECONDS = 5  # an error in painting comes back as soon as its message closes


def log_path() -> Path:
    return home() / "errors.log"


def log_error(error: BaseException | str) -> None:
    text = error if isinstance(error, str) else "".join(traceback.format_exception(error))
    now = dt.datetime.now().isoformat(" ", "seconds")
    path = log_path()
    with contextlib.suppress(OSError):  # a full disk must not turn one error into two
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LOG_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{now}  {platform.platform()}, Python {platform.python_version()}, Qt {qVersion()}\n{text}\n")


class _LogHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        log_error(self.format(record))


class ErrorReporter(QObject):
    """Takes over the exceptions that nothing caught, in any thread, and what the solver logs."""

    _caught = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._calm_until = 0.0
        # Queued, because the error may come from a worker or from the middle of a paint.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)
        logging.getLogger("coilplan").handlers = [_LogHandler(logging.WARNING)]
        sys.excepthook = self._catch
        threading.excepthook = lambda caught: self._catch(caught.exc_type, caught.exc_value, caught.exc_traceback)

    def _catch(self, _kind: type[BaseException], error: BaseException | None, _trace: TracebackType | None) -> None:
        if error is not None:
            log_error(error)
            self._caught.emit(error)

    @Slot(object)
    def _show(self, error: BaseException) -> None:
        if time.monotonic() < self._calm_until:
            return
        self._calm_until = float("inf")
        parent = QApplication.activeWindow()
        text = tr("Something went wrong that Coilplan did not expect.")
        more = tr("Your project is still open. Save it, and look at whether your last step was carried out.")
        details = "".join(traceback.format_exception_only(error))
        if ask(parent, text, [tr("Open the log"), tr("Close")], more=more, details=details, cancel=False) == 0:
            show_log(parent)
        self._calm_until = time.monotonic() + _CALM_SECONDS


def show_log(parent: QWidget | None) -> None:
    dialog = QDialog(parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle(tr("Error log"))
    dialog.resize(820, 480)
    view = QPlainTextEdit(readOnly=True, placeholderText=tr("No error has been logged."))
    view.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    with contextlib.suppress(OSError):
        view.setPlainText(log_path().read_text(encoding="utf-8", errors="replace"))
    view.moveCursor(QTextCursor.MoveOperation.End)
    row = QHBoxLayout()
    row.addWidget(label(str(log_path()), "muted", wrap=True), 1)
    row.addWidget(button(tr("Show folder"), lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(home()))))
    row.addWidget(button(tr("Close"), dialog.accept))
    layout = QVBoxLayout(dialog)
    layout.addWidget(view)
    layout.addLayout(row)
    dialog.show()
