from dataclasses import replace

from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QComboBox, QMenu, QPushButton

from coilplan.gui.base._document import Selection
from coilplan.gui.base._theme import colours
from coilplan.gui.results._lots import LINE
from tests.changeover_cases import B, C, bought_and_rolled, coater, planned, three_campaigns
from tests.gui.results.test_editing import KEYS, LEFT, middle
from tests.gui.results.test_views import has_colour, texts
from tests.solver._runs import searched


def drag(qtbot, chart, source, target):
    qtbot.mousePress(chart.viewport(), LEFT, pos=middle(chart, *source))
    qtbot.mouseMove(chart.viewport(), middle(chart, *target))
    chart.viewport().repaint()
    qtbot.mouseRelease(chart.viewport(), LEFT, pos=middle(chart, *target))


def families(document):
    return [row.family for row in document.project.changeover_plan]


def line_of(document, order):
    (lot,) = (lot for lot in document.project.plan if (lot.order, lot.step) == (order, 1))
    return lot.operation, lot.date.day


def choose(chart, cell, text):
    chart.extend_menu(menu := QMenu(), cell, chart.grid().cell(*cell).center())
    actions = (action for each in (menu, *menu.findChildren(QMenu)) for action in each.actions())
    next(action for action in actions if action.text() == text).trigger()


def test_the_charts_and_the_overview_show_the_changeovers(show):
    _, page, overview = show("overview", three_campaigns())
    assert [part.whole for part in vars(overview.start_ups).values()] == ["2", "2 h, costing 200", "Changeovers"]
    assert {"Changeover cost", "Extra cost of other lines"} < {bar.name for bar in overview.costs.bars}
    told = "Changeover from A to B: 1 h, at a cost of 100"
    page.show_view("campaigns")
    chart = page.views["campaigns"].chart
    cell = chart.grid().cell(0, 1)
    morning = QPointF(cell.left() + 0.05 * cell.width(), cell.center().y())
    assert chart.tip(morning).splitlines()[1:] == [told, "8 h used of 10 h"]
    assert (
        chart.viewport().grab().toImage().pixelColor(morning.toPoint() - QPointF(0, 20).toPoint()).name()
        == colours().text
    )
    page.show_view("load")
    chart = page.views["load"].chart
    assert told in chart.tip(chart.grid().cell(0, 1).center())
    assert [has_colour(chart, (0, column), colours().text) for column in (1, 3)] == [True, False]


def test_a_campaign_dragged_onto_another_takes_its_turn(show, qtbot):
    document, page, view = show("campaigns", three_campaigns())
    drag(qtbot, view.chart, (0, 2), (0, 1))
    assert [change.family for change in document.analysis.plan.changes] == [C, B]
    assert "Changeovers: 2 at a cost of 500, where there were 2 at 200." in page.editor.banner.text.text()
    qtbot.mouseClick(page.editor.carry_button, LEFT)
    assert page.editor.banner.text.text().endswith("Every rule is kept.")
    document.history.undo()
    assert document.project == three_campaigns()


def test_a_day_s_lots_are_listed_in_running_order(show):
    project = planned(coater([("B", 20, 1), ("C", 20, 1)]), bought_and_rolled([20, 0, 0], [20, 0, 0]), "CB")
    view = show("campaigns", project)[2]
    view.chart.pick((0, 0))
    assert texts(view.table, 2) == ["C", "B"]


def test_a_new_running_order_is_pinned_for_the_solver(show, qtbot):
    document, page, view = show("campaigns", three_campaigns())
    choose(view.chart, (0, 1), "Run after the next campaign")
    with qtbot.waitSignal(document.requested) as asked:
        qtbot.mouseClick(page.editor.solve_button, LEFT)
    assert asked.args == ["solve"]
    assert searched(document.analysis.problem).best.changes[:2] == document.analysis.plan.changes
    assert families(document) == ["C", "B"]


def test_a_campaign_dragged_into_idle_days_moves_there(show, qtbot):
    document, _, view = show("campaigns", three_campaigns())
    drag(qtbot, view.chart, (0, 2), (0, 3))
    assert (line_of(document, "O2"), families(document)) == (("Mill", 4), ["B", "C"])


def test_a_campaign_is_dragged_to_another_line_only_where_it_is_allowed(show, qtbot):
    document, _, view = show("campaigns", three_campaigns())
    drag(qtbot, view.chart, (0, 2), (1, 2))
    assert document.project == three_campaigns()
    drag(qtbot, view.chart, (0, 1), (1, 3))
    assert (line_of(document, "O1"), families(document)) == (("Spare", 4), ["C"])


def test_the_order_s_chart_has_a_row_for_each_line(show, qtbot):
    document, _, view = show("orders", three_campaigns())
    document.select(Selection("order", "O1"))
    qtbot.wait(1)
    assert [heading.title for heading in view.chart.headings] == ["0  Purchase", "1  Mill", "1  Spare"]
    drag(qtbot, view.chart, (1, 1), (2, 1))
    assert line_of(document, "O1") == ("Spare", 2)


def test_lines_and_the_running_order_change_from_the_keyboard(show, qtbot):
    document, page, view = show("lots", three_campaigns())
    table = view.table
    table.go_to(table.lots.rows.index((5, 2)), LINE)
    qtbot.keyClick(table, Qt.Key.Key_L, KEYS.ControlModifier)
    assert "on no other line" in page.editor.banner.text.text()
    qtbot.keyClick(table, Qt.Key.Key_PageUp, KEYS.AltModifier)
    assert (families(document), table.current_row()) == (["C", "B"], (5, 1))
    table.go_to(table.lots.rows.index((1, 0)), LINE)
    qtbot.keyClick(table, Qt.Key.Key_L, KEYS.ControlModifier)
    assert (texts(table, LINE)[1], table.current_row()) == ("Spare", (6, 0))
    qtbot.keyClick(table, Qt.Key.Key_F2)
    qtbot.keyClick(table.viewport().findChild(QComboBox), Qt.Key.Key_Up)
    qtbot.waitUntil(lambda: line_of(document, "O0") == ("Mill", 1))


def test_a_pinned_campaign_holds_its_lots_and_its_changeover(show):
    document, _, view = show("campaigns", three_campaigns())
    choose(view.chart, (0, 1), "Pin")
    problem = document.analysis.problem
    assert (problem.fixed_days, problem.pinned[3, 1]) == ({(0, 1): (B,)}, 70)
    choose(view.chart, (0, 1), "Unpin this day's changeovers")
    assert (document.analysis.problem.fixed_days, document.analysis.problem.pinned[3, 1]) == ({}, 70)


def test_a_line_that_is_not_set_up_is_marked_and_mended(show, qtbot):
    document, page, overview = show("overview", replace(three_campaigns(), changeover_plan=()))
    assert [texts(overview.table, column)[0] for column in (0, 1, 5)] == ["Line not set up", "Mill", "Family B"]
    overview.table.setCurrentIndex(overview.table.model().index(0, 0))
    qtbot.keyClick(overview.table, Qt.Key.Key_Return)
    view = page.views["campaigns"]
    assert "not set up for that family" in view.chart.tip(view.chart.grid().cell(0, 1).center())
    assert view.mend.isVisible()
    qtbot.mouseClick(view.mend.findChild(QPushButton), LEFT)
    assert (families(document), view.chart.broken, view.mend.isVisible()) == (["B", "C"], {}, False)
