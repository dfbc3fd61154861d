import threading

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QPushButton

from coilplan.gui.base._tasks import Cancelled, Task, run_with_progress, stop_tasks


def until_cancelled(job):
    job.cancel.wait(60)
    job.step()


def test_signals_come_in_the_window_thread(qtbot):
    seen = []
    task = Task(lambda job: job.report("half") or threading.current_thread())
    task.progressed.connect(lambda value: seen.append((value, threading.current_thread())))
    with qtbot.waitSignal(task.succeeded) as done:
        task.start()
    assert done.args[0] is not threading.current_thread()
    assert seen == [("half", threading.current_thread())]


def test_a_failure_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        run_with_progress(None, "Dividing", lambda job: 1 / 0)


def test_long_work_can_be_cancelled_from_its_dialog(qtbot):
    def press_cancel():
        if dialog := QApplication.activeModalWidget():
            qtbot.mouseClick(dialog.findChild(QPushButton), Qt.MouseButton.LeftButton)

    timer = QTimer(interval=10, timeout=press_cancel)
    timer.start()
    with pytest.raises(Cancelled):
        run_with_progress(None, "Waiting", until_cancelled)
    timer.stop()


def test_stopping_leaves_no_thread(qtbot):
    task, before = Task(until_cancelled), threading.active_count()
    task.start()
    with qtbot.assertNotEmitted(task.failed), qtbot.waitSignal(task.finished):
        stop_tasks()
    assert threading.active_count() <= before
