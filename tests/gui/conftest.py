import gc
import shutil
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QListView, QMessageBox

from coilplan.gui.base._document import Document
from coilplan.gui.base._places import move_home
from coilplan.gui.base._preferences import prefer
from coilplan.gui.base._tasks import stop_tasks
from coilplan.gui.base._theme import apply_theme
from coilplan.gui.schedule._options import set_follows_solve
from coilplan.model.base._language import set_language

BOOKS = Path(__file__).parents[1] / "books"


@pytest.fixture(scope="session")
def themed(qapp):
    qapp.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    apply_theme(qapp, dark=False)


@pytest.fixture(autouse=True)
def isolated(themed, tmp_path_factory):
    """Settings, logs and recovery copies go to a folder of the test's own, and no worker collects garbage."""
    move_home(tmp_path_factory.mktemp("home"))
    gc.disable()
    yield
    stop_tasks()
    set_language("en")
    gc.collect(0)
    gc.enable()


@pytest.fixture
def open_document():
    """`open_document("worked-example")` is a Document with that book of tests/books."""
    from coilplan.model.excel._read import read_project

    return lambda name: Document(read_project(BOOKS / f"{name}.xlsx").project)


@pytest.fixture
def window(qapp, qtbot, answers):
    """The main window, in English and light, at the size of a small laptop."""
    from coilplan.gui._window import Window

    prefer("language", "en")
    set_follows_solve(False)
    made = Window(qapp)
    made.resize(1366, 700)
    with qtbot.waitActive(made):
        made.show()
        made.activateWindow()
    yield made
    made.run.finish()
    made.scheduling.finish()
    made.document.history.setClean()
    assert made.close()
    made.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def desk(window):
    from tests.gui.desk import Desk

    return Desk(window)


@pytest.fixture
def book(tmp_path):
    """`book("worked-example")` is the path of a copy, whose name has a space and Chinese characters."""
    return lambda name: Path(shutil.copyfile(BOOKS / f"{name}.xlsx", tmp_path / f"冷轧 {name}.xlsx"))


class Answers:
    """Clicks the buttons of real message boxes. `texts` holds what each box said."""

    def __init__(self):
        self.texts, self.waiting, self.unexpected = [], [], []

    def will(self, *buttons):
        self.waiting += buttons

    def answer(self):
        box = QApplication.activeModalWidget()
        if isinstance(box, QFileDialog):
            wanted = self.waiting.pop(0) if self.waiting else None
            if isinstance(wanted, Path):
                box.setOption(QFileDialog.Option.DontConfirmOverwrite)
                box.findChild(QListView, "listView").clearSelection()
                box.findChild(QLineEdit, "fileNameEdit").setText(str(wanted))
                box.accept()
                return
            if wanted != "Cancel":
                self.unexpected.append((wanted, box.windowTitle()))
            box.reject()
        elif isinstance(box, QMessageBox):
            self.texts.append("\n".join(filter(None, [box.text(), box.informativeText(), box.detailedText()])))
            wanted = self.waiting.pop(0) if self.waiting else None
            found = [each for each in box.buttons() if each.text().replace("&", "") == wanted]
            if not found:
                self.unexpected.append((wanted, self.texts[-1]))
            (found[0] if found else box.escapeButton() or box.buttons()[-1]).click()


@pytest.fixture
def answers(qapp):
    """`answers.will("Delete", "OK")` answers two message boxes, a Path a file dialog. Any other fails the test."""
    made, timer = Answers(), QTimer(interval=5)
    timer.timeout.connect(made.answer)
    timer.start()
    yield made
    timer.stop()
    assert not made.unexpected
    assert not made.waiting
