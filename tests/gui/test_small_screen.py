"""What a planner must have in sight on a screen of 1366 x 768."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QLabel

from coilplan.model.base._language import set_language
from coilplan.model.excel._read import read_project
from tests.gui.conftest import BOOKS
from tests.gui.desk import pause, until


@pytest.fixture(params=["en", "zh"])
def unplanned(desk, request):
    """The Plan page of a mill whose orders are all short."""
    set_language(request.param)
    project = replace(read_project(BOOKS / "plant-14x140.xlsx").project, plan=())
    desk.document.reset(project)
    desk.press("Ctrl+4")
    pause(10)
    return desk.page


def test_an_order_opened_from_the_overview_shows_all_steps_columns_and_reasons(desk, unplanned):
    table, view = unplanned.views["overview"].table, unplanned.views["orders"]
    orders = desk.document.analysis.problem.orders
    longest = max((row for row in table.table.rows if isinstance(row, int)), key=(orders.last - orders.first).item)
    assert (table.horizontalScrollBar().maximum(), table.columnWidth(5) > 150) == (0, True)
    table.go_to(table.table.rows.index(longest))
    table.activated.emit(table.currentIndex())
    until(lambda: view.reasons is not None)
    pause(10)
    assert len(view.chart.headings) >= 5
    assert view.chart.verticalScrollBar().maximum() == view.table.horizontalScrollBar().maximum() == 0
    assert min(view.table.columnWidth(column) for column in (8, 9)) > 100  # the product and the customer
    assert view.why.isVisible() and all(reason in view.why.text() for reason in view.reasons[longest])


def test_another_book_is_shown_from_the_top(desk, unplanned):
    bar = unplanned.views["overview"].table.verticalScrollBar()
    bar.setValue(20)
    assert bar.value() == 20
    desk.document.reset(replace(desk.document.project, stock=()))
    pause(10)
    assert (bar.value(), bar.maximum() > 20) == (0, True)


def test_the_solver_page_has_one_percentage_until_more_is_asked_for(desk, book):
    desk.open(book("worked-example"))
    desk.solve()
    page = desk.page

    def in_sight():
        return {each.text() for each in page.findChildren(QLabel) if each.isVisible()}

    folded = {"Gap", "Operating gap", "Engine", "Seed"}
    assert {"Could be cheaper by", "Best cost (currency)"} <= in_sight() and not folded & in_sight()
    assert "Another method or limit is set here." in in_sight()
    desk.push("Advanced")
    assert folded <= in_sight()
