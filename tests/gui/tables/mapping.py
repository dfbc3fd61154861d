"""The import dialog, worked with the mouse."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from coilplan.gui.tables._values_view import MEANS
from tests.gui.desk import LEFT, NONE


def shown(view):
    model = view.model()
    return [
        [model.index(row, column).data() for column in range(model.columnCount())] for row in range(model.rowCount())
    ]


def pick(text):
    """Click an entry of the menu that is open."""
    menu = QApplication.activePopupWidget()
    (action,) = [each for each in menu.actions() if each.text() == text]
    QTest.mouseClick(menu, LEFT, NONE, menu.actionGeometry(action).center())


def choose_column(dialog, header, title):
    """Click the letter above a header in the preview, and say what that column is."""
    place, letters = dialog.reading.headers.index(header), dialog.preview.horizontalHeader()
    dialog.preview.scrollTo(dialog.preview.model().index(0, place))
    QTest.mouseClick(letters.viewport(), LEFT, NONE, QPoint(letters.sectionViewportPosition(place) + 15, 8))
    pick(title)


def choose_meaning(dialog, column, values, meaning):
    """Select the values with Ctrl, and choose from the drop-down of the last."""
    view = dialog.values
    QApplication.processEvents()
    assert view.isVisible()
    rows = [[row[:2] for row in shown(view)].index([column, value]) for value in values]

    def click(row, place, modifier=NONE):
        view.scrollTo(index := view.model().index(row, place))
        QTest.mouseClick(view.viewport(), LEFT, modifier, view.visualRect(index).center())

    for row in rows:
        click(row, 1, NONE if row == rows[0] else Qt.KeyboardModifier.ControlModifier)
    click(rows[-1], MEANS)
    pick(meaning)
