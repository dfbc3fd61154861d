import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from coilplan.gui.tables._page import TablesPage


class Planner:
    """Works the tables with key and mouse events."""

    def __init__(self, page, document):
        self.page, self.document = page, document

    @property
    def view(self):
        return self.page.editor.view

    def click(self, place, column, modifier=Qt.KeyboardModifier.NoModifier):
        index = self.view.model().index(place, column)
        self.view.scrollTo(index)
        QTest.mouseClick(
            self.view.viewport(), Qt.MouseButton.LeftButton, modifier, self.view.visualRect(index).center()
        )

    def select(self, first, last):
        self.click(*first)
        self.click(*last, Qt.KeyboardModifier.ShiftModifier)

    def press(self, *sequences):
        for keys in sequences:
            QTest.keySequence(QApplication.focusWidget(), keys)
            QApplication.processEvents()

    def type(self, text):
        for letter in text:
            if letter in "\t\n":
                self.press("Tab" if letter == "\t" else "Return")
            else:
                QTest.keyClicks(QApplication.focusWidget(), letter)

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V")

    def column(self, column):
        model = self.view.model()
        return [model.index(place, column).data() for place in range(len(model.shown))]


@pytest.fixture
def open_tables(qtbot):
    def opened(document, table="orders"):
        page = TablesPage(document)
        qtbot.addWidget(page)
        page.resize(1280, 640)
        with qtbot.waitActive(page):
            page.show()
            page.activateWindow()
        page.show_table(table)
        return Planner(page, document)

    yield opened
    QApplication.clipboard().clear()


@pytest.fixture
def planner(open_tables, open_document):
    """At the orders of the worked example: A and B of GI, and C of GA."""
    return open_tables(open_document("worked-example"))
