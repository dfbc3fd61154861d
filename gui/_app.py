"""Start the program's window."""

import gc
import os
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from ..solver.console._stopping import on_stop_signals
from ..solver.jit._cache import OWNERS
from ..solver.jit._compiling import compiling
from ._window import Window
from .base._errors import ErrorReporter
from .base._preferences import apply_language, apply_scheme, prefer
from .base._tasks import share_interpreter, stop_tasks
from .base._theme import add_chinese_font, app_icon


def run(path: Path | None = None, *, language: str | None = None) -> int:
    if language:
        prefer("language", language, keep=False)
    app = QApplication(["Coilplan"])
    ErrorReporter(app)
    window = open_window(app)
    QTimer.singleShot(50, window, lambda: _begin(window, path))  # after the first paint
    with ExitStack() as until_quit:
        until_quit.enter_context(on_stop_signals(lambda: QTimer.singleShot(0, window, lambda: _end_unasked(window))))
        QTimer.singleShot(100, window, lambda: _compile_ahead(window, until_quit))
        code = app.exec()
    stop_tasks()
    return code


def open_window(app: QApplication) -> Window:
    add_chinese_font(app)
    app.setWindowIcon(app_icon())
    apply_language(app)
    apply_scheme(app)
    share_interpreter(app)
    window = Window(app)
    window.appear()
    gc.freeze()  # the libraries never become garbage, and each full collection would walk through them
    return window


def _begin(window: Window, path: Path | None) -> None:
    if not window.opening.recover(window.recovery) and path:
        window.opening.open(path)
    window.workspace.pages.prepare()


def _end_unasked(window: Window) -> None:
    """After Ctrl+C, a kill or a closed terminal nobody answers a question, so the work waits for the next start."""
    try:
        window.run.finish()
        window.scheduling.finish()
        stop_tasks()
        window.recovery.write_now()
    finally:
        os._exit(1)  # an open dialog would carry on with what was stopped


def _compile_ahead(window: Window, until_quit: ExitStack) -> None:
    """On a new machine, get the solver's loops compiled while the planner looks around."""
    with suppress(OSError):  # the first solve tries again, and reports a failure
        _reap(window, until_quit, until_quit.enter_context(compiling(*OWNERS)))


def _reap(window: Window, compiler: ExitStack, is_compiling: Callable[[], bool]) -> None:
    if is_compiling():
        QTimer.singleShot(1000, window, lambda: _reap(window, compiler, is_compiling))
    else:
        compiler.close()
