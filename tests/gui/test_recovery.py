import os
import subprocess
import sys
from pathlib import Path

import pytest

from coilplan.gui._recovery import abandoned_copies
from coilplan.gui.base._places import home
from coilplan.model.excel._read import read_project
from tests.gui.desk import until

EDIT_AND_WAIT = """
import sys, main
from pathlib import Path
from PySide6.QtWidgets import QApplication
from coilplan.gui.base._places import move_home
from coilplan.gui._window import Window
from tests.gui.desk import Desk

move_home(Path(sys.argv[1]))
app = QApplication([])
desk = Desk(Window(app))
desk.open(Path(sys.argv[2]))
desk.window.recovery._timer.setInterval(0)
desk.change_tonnes(125)
app.exec()
"""

SOLVE_AND_WAIT = """
import sys, main
from pathlib import Path
from coilplan.gui import _app
from coilplan.gui.base._places import move_home
from coilplan.solver.search._types import Options
from tests.gui.desk import Desk, until

def begin(window, path):
    desk = Desk(window)
    desk.open(path)
    desk.start_solving(Options(method="direct", gap_percent=0, time_limit=600))
    until(lambda: any(progress.cost for progress in window.run.history))
    print("there is a plan", flush=True)

move_home(Path(sys.argv[1]))
_app._begin, _app._compile_ahead = begin, lambda *_: None
_app.run(Path(sys.argv[2]))
"""


def copies():
    return list((home() / "recovery").glob("[!.]*.xlsx"))


@pytest.fixture
def killed(book):
    """The path of a book whose window was killed with an unsaved edit."""
    path = book("worked-example")
    with subprocess.Popen([sys.executable, "-c", EDIT_AND_WAIT, home(), path], cwd=Path(__file__).parents[2]) as other:
        try:
            until(lambda: copies() or other.poll() is not None)
            assert copies() and not abandoned_copies()  # its window is still alive
        finally:
            other.kill()
    return path


def test_unsaved_work_is_recovered_after_a_kill(desk, killed, answers):
    window = desk.window
    answers.will("Ask next time", "Recover")
    assert not window.opening.recover(window.recovery)
    assert window.opening.recover(window.recovery)
    assert killed.name in answers.texts[0]
    assert (desk.document.path, desk.document.project.orders[0].tonnes) == (killed, 125)
    assert window.isWindowModified() and copies()
    desk.press("Ctrl+S")
    until(lambda: not list((home() / "recovery").iterdir()), 30)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_a_plain_kill_keeps_the_best_plan_and_cleans_up(desk, book, tmp_path):
    (temporary := tmp_path / "temporary").mkdir()
    command = [sys.executable, "-c", SOLVE_AND_WAIT, home(), book("plant-14x140")]
    environment = os.environ | {"TMPDIR": str(temporary)}
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], env=environment, stdout=subprocess.PIPE) as other:
        assert other.stdout.readline()
        other.terminate()
    (copy,) = abandoned_copies()
    assert read_project(copy.book).project.plan
    assert not list(temporary.glob("coilplan-*"))


def test_a_recovery_copy_can_be_discarded(desk, killed, answers):
    answers.will("Discard")
    assert not desk.window.opening.recover(desk.window.recovery)
    assert not list((home() / "recovery").iterdir())


def test_work_that_was_given_up_is_not_offered_again(desk, book, answers):
    desk.open(book("worked-example"))
    desk.window.recovery._timer.setInterval(0)
    desk.change_tonnes(125)
    until(copies)
    answers.will("Don't save")
    assert desk.window.close()
    assert not copies()
