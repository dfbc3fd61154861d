"""Time the longest block of the window's thread.

A timer asks to run every 5 ms; the longest gap between two of its runs is the longest time in which the window could
neither paint nor answer. Each step includes the background work that it sets off.
"""

import sys
import time

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from coilplan.gui._app import open_window
from coilplan.gui.base import _tasks
from coilplan.gui.base._preferences import prefer
from coilplan.gui.schedule._options import set_follows_solve
from tests.gui.desk import pause, until

TARGET = 0.2  # seconds


def settled_window():
    set_follows_solve(False)
    prefer("language", "en")
    window = open_window(QApplication([]))
    window.showNormal()
    window.resize(1366, 730)
    window.workspace.pages.prepare()
    pause(3000)
    return window


def time_steps(window, steps):
    """Print a row for each pair of a name and an act. Returns the exit code: 1 if a step blocks for too long."""
    watch = _Stopwatch(window)
    print(f"| {'Step':<32} | Seconds | Blocked, ms | Own CPU, ms |\n|{'-' * 34}|--------:|{'------------:|' * 2}")
    worst = max(watch.measure(name, act) for name, act in steps)
    print(f"\nLongest block: {1000 * worst:.0f} ms, against a target of {1000 * TARGET:.0f} ms.")
    return int(worst > TARGET)


class _Stopwatch:
    """The thread's own CPU time in a gap leaves out its waits for a worker thread and for other programs."""

    def __init__(self, window):
        self._window = window
        self._restart()
        self._timer = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer, timeout=self._tick)
        self._timer.start()

    def measure(self, name, act):
        self._restart()
        began = time.perf_counter()
        act()
        pause(30)
        until(lambda: self._window.document.is_analysed and not self._is_working(), 3600)
        pause(30)
        blocked, busy = self._longest
        figures = f"{time.perf_counter() - began:7.2f} | {1000 * blocked:11.0f} | {1000 * busy:11.0f}"
        print(f"| {name:<32} | {figures} |{' over' if blocked > TARGET else ''}", flush=True)
        return blocked

    def _restart(self):
        self._longest, self._last = (0.0, 0.0), _clocks()

    def _is_working(self):
        return self._window.run.running or self._window.scheduling.running or _tasks._running

    def _tick(self):
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            print(box.text(), file=sys.stderr)
            box.defaultButton().click()
        now = _clocks()
        gaps = (time - last for time, last in zip(now, self._last, strict=True))
        self._longest, self._last = tuple(map(max, self._longest, gaps)), now


def _clocks():
    return time.perf_counter(), time.thread_time()
