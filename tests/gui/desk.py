"""A planner at the main window: everything here goes through real mouse and key events."""

import time
from dataclasses import replace

from PySide6.QtCore import QEventLoop, QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication

from coilplan.gui.solving._choices import save_options
from coilplan.model.schedule._build import build_shop
from coilplan.model.schedule._stored import with_schedule
from coilplan.solver.schedule._dispatcher import dispatched
from coilplan.solver.search._types import Options

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
TO_THE_OPTIMUM = Options(method="direct", gap_percent=0, time_limit=600)


def pause(milliseconds):
    """Run the event loop. `QTest.qWait` would keep the interpreter from the worker threads."""
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def until(condition, seconds=300):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, "waited in vain"
        pause(10)


def push(parent, text):
    """Click the visible button with this text or accessible name."""
    QApplication.processEvents()
    buttons = [each for each in parent.findChildren(QAbstractButton) if each.isVisible() and each.isEnabled()]
    found = [each for each in buttons if text in (each.text().replace("&", ""), each.accessibleName())]
    assert found, f"no button {text!r} among {[each.text() for each in buttons]}"
    QTest.mouseClick(found[-1], LEFT)


def in_dialog(kind, act):
    """Call `act(dialog)` once a modal dialog of this class is open. A failure closes it, and fails the test."""

    def look():
        dialog = QApplication.activeModalWidget()
        if not isinstance(dialog, kind):
            QTimer.singleShot(10, look)
            return
        try:
            act(dialog)
        except BaseException:
            dialog.reject()
            raise

    QTimer.singleShot(0, look)


def activate(widget):
    """Without a window manager, nothing gives the keyboard back after a dialog."""
    QApplication.processEvents()
    if QApplication.activeWindow() is not widget.window():
        widget.activateWindow()
        until(lambda: QApplication.activeWindow() is widget.window(), 30)


def enter(field, text):
    activate(field)
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, str(text))
    QTest.keyClick(field, Qt.Key.Key_Tab)


class Desk:
    def __init__(self, window):
        self.window, self.document = window, window.document

    @property
    def page(self):
        return self.window.workspace.pages.currentWidget()

    @property
    def plan_state(self):
        return self.window.plan_state.text.text()

    def press(self, *sequences):
        for keys in sequences:
            activate(self.window)
            QTest.keySequence(QApplication.focusWidget() or self.window, keys)
            QApplication.processEvents()

    def type(self, text):
        activate(self.window)
        for letter in text:
            QTest.keyClicks(QApplication.focusWidget(), letter)

    def push(self, text):
        push(self.window, text)

    def choose(self, *texts):
        """Click through the menus, as in `choose("File", "Quit")`."""
        activate(self.window)
        menu = self.window.menuBar()
        for text in texts:
            (action,) = [each for each in menu.actions() if each.text().replace("&", "").startswith(text)]
            assert action.isEnabled()
            submenu = action.menu()
            QTest.mouseClick(menu, LEFT, NONE, menu.actionGeometry(action).center())
            if submenu:
                until(submenu.isVisible, 10)
            menu = submenu
        pause(1)

    def click_cell(self, view, row, column):
        activate(self.window)
        view.scrollTo(index := view.model().index(row, column))
        QTest.mouseClick(view.viewport(), LEFT, NONE, view.visualRect(index).center())

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V")
        QApplication.clipboard().clear()

    def drop(self, *paths):
        data, at = QMimeData(), QPointF(600, 350)
        data.setUrls([QUrl.fromLocalFile(path) for path in paths])
        how = (Qt.DropAction.CopyAction, data, LEFT, NONE)
        for event in (QDragEnterEvent(at, *how), QDropEvent(at, *how)):
            QApplication.sendEvent(self.window.windowHandle(), event)
            assert event.isAccepted()
        pause(1)

    def open(self, path):
        self.document.file_requested.emit(path)
        assert self.document.path == path

    def solve(self, options=TO_THE_OPTIMUM):
        self.start_solving(options)
        until(lambda: not self.window.run.running)

    def start_solving(self, options):
        save_options(options)
        self.press("F5")
        assert self.window.run.running

    def schedule(self):
        """With the dispatcher's rule, which needs no search."""
        project = self.document.project
        shop = build_shop(project, self.document.analysis_now().problem)
        self.document.edit("Schedule", with_schedule(project, dispatched(shop)))

    def change_tonnes(self, tonnes):
        """An edit of the first order, for tests that are about what follows from one."""
        first, *others = (project := self.document.project).orders
        self.document.edit("Change tonnes", replace(project, orders=(replace(first, tonnes=tonnes), *others)))
