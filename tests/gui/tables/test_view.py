import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from coilplan.gui.tables._filter import FilterPopup, SearchBox
from coilplan.gui.tables._model import Field, RowsModel
from coilplan.gui.tables._view import TableView

ROWS = [("A10", 5.0), ("=1+1", None), ("a2", 30.0), ("<b>x</b>", 0.1 + 0.2), ("007", 5.0)]


@pytest.fixture
def view(qtbot):
    model = RowsModel([Field("Name", lambda row: row[0]), Field("Tonnes", lambda row: row[1], numeric=True)])
    made = TableView(model)
    model.set_rows(ROWS)
    qtbot.addWidget(made)
    made.show()
    yield made
    QApplication.clipboard().clear()


def names(view):
    return [view.table.row_at(place)[0] for place in range(view.table.rowCount())]


def test_a_header_sorts_up_then_down_then_not_at_all(view):
    header, seen = view.horizontalHeader(), []
    for _ in range(3):
        point = QPoint(header.sectionViewportPosition(1) + 20, 8)
        QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=point)
        seen.append(names(view))
    assert seen[0] == ["<b>x</b>", "A10", "007", "a2", "=1+1"]
    assert seen[1] == ["a2", "A10", "007", "<b>x</b>", "=1+1"]
    assert seen[2] == [name for name, _ in ROWS]


def test_numbers_in_names_sort_by_size(view):
    view.table.sort_by((0, False))
    assert names(view)[-2:] == ["a2", "A10"]


def test_filter_and_search_combine(view, qtbot):
    view.open_filter(1)
    popup = view.findChild(FilterPopup)
    QTest.keyClicks(popup.search, "5")
    QTest.keyClick(popup.search, Qt.Key.Key_Return)
    assert names(view) == ["A10", "007"]
    search = SearchBox(view, view.table)
    qtbot.addWidget(search)
    QTest.keyClicks(search, "5 a")
    assert names(view) == ["A10"]
    view.all_action.trigger()
    assert (len(names(view)), search.text()) == (5, "")


def test_a_value_is_unticked_with_the_space_bar(view):
    view.open_filter(1)
    popup = view.findChild(FilterPopup)
    popup.values.setCurrentIndex(popup.values.model().index(1))
    QTest.keyClick(popup.values, Qt.Key.Key_Space)
    popup.accept()
    assert names(view) == ["=1+1", "a2", "<b>x</b>"]


def test_text_stays_text_on_the_clipboard(view):
    view.selectAll()
    QTest.keyClick(view, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    mime = QApplication.clipboard().mimeData()
    assert mime.text() == "A10\t5\n'=1+1\t\na2\t30\n<b>x</b>\t0.3\n007\t5\n"
    for text in ("=1+1", "&lt;b&gt;x&lt;/b&gt;", "007"):
        assert f'<td class="t" sdnum="1033;0;@">{text}</td>' in mime.html()
