from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import QApplication, QDateEdit, QInputDialog, QLineEdit, QMenu

from coilplan.gui.base._document import Selection
from coilplan.gui.results._lots import DATE, PINNED, TONNES
from tests.model._hand_plan import hand_plan, lots, with_crumbs

LEFT, KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier


def drag(qtbot, chart, point, days, keys=KEYS.NoModifier, *, escape=False):
    end = point + QPoint(round(days * chart.grid().day_width), 0)
    qtbot.mousePress(chart.viewport(), LEFT, keys, point)
    qtbot.mouseMove(chart.viewport(), end)
    chart.viewport().repaint()
    if escape:
        qtbot.keyClick(chart, Qt.Key.Key_Escape)
    qtbot.mouseRelease(chart.viewport(), LEFT, keys, end)


def middle(chart, row, column):
    return chart.grid().cell(row, column).center().toPoint()


def edit_cell(qtbot, table, row, column):
    table.setCurrentIndex(table.model().index(row, column))
    qtbot.keyClick(table, Qt.Key.Key_F2)
    return table.viewport().findChild(QDateEdit if column == DATE else QLineEdit)


def test_a_dragged_campaign_is_priced_at_once_and_can_carry_its_steps_in_one_undo_step(show, qtbot):
    document, page, view = show("campaigns")
    drag(qtbot, view.chart, middle(view.chart, 1, 1), 1)
    assert lots(document.project, "A") == {(0, 1): 100, (1, 2): 60, (1, 3): 40, (2, 3): 60, (2, 4): 40}
    assert page.editor.banner.text.text() == (
        "Now late: A (40 t, 1 d late). The plan now costs 5,140, which is 620 more.\nEvery rule is kept."
    )
    qtbot.mouseClick(page.editor.carry_button, LEFT)
    assert lots(document.project, "A") == {(0, 2): 100, (1, 3): 60, (1, 4): 40, (2, 3): 60, (2, 4): 40}
    assert not page.editor.carry_button.isVisible()
    qtbot.mouseClick(page.editor.undo_button, LEFT)
    assert document.project == hand_plan()
    assert not page.editor.banner.isVisible()


def test_shift_drags_one_day_and_a_broken_rule_shows_at_once(show, qtbot):
    document, page, view = show("campaigns")
    drag(qtbot, view.chart, middle(view.chart, 1, 1), -1, KEYS.ShiftModifier)
    assert {place for place in lots(document.project, "A") if place[0] == 2} == {(2, 1), (2, 3)}
    assert "2027-03-01: order A has drawn 60 t more from Bay" in page.editor.banner.text.text()
    assert list(view.chart.broken) == [(1, 0)]


def test_a_drag_is_dropped_by_escape_and_refused_past_the_last_day(show, qtbot):
    document, page, view = show("campaigns")
    drag(qtbot, view.chart, middle(view.chart, 1, 1), 1, escape=True)
    drag(qtbot, view.chart, middle(view.chart, 1, 1), 3)
    assert document.project == hand_plan()
    assert "outside the plan's days" in page.editor.banner.text.text()


def test_a_lot_is_dragged_in_its_orders_chart(show, qtbot):
    document, _, view = show("orders")
    document.select(Selection("order", "B"))
    QApplication.processEvents()
    drag(qtbot, view.chart, middle(view.chart, 0, 2), -2)
    assert lots(document.project, "B") == {(0, 1): 50, (1, 4): 50, (2, 4): 50}


def test_the_selected_orders_ring_drags_its_lot_alone(show, qtbot):
    document, _, view = show("campaigns")
    document.select(Selection("order", "A"))
    cell = view.chart.grid().cell(0, 2)  # 4 of the Mill's 10 hours, at the start of the day
    drag(qtbot, view.chart, QPoint(round(cell.left() + 0.2 * cell.width()), round(cell.bottom()) - 20), -1)
    assert {place: tonnes for place, tonnes in lots(document.project, "A").items() if place[0] == 1} == {(1, 2): 100}


def test_a_double_click_changes_the_tonnes_of_the_days_only_lot(show, qtbot):
    document, _, view = show("campaigns")

    def answer():
        dialog = QApplication.activeModalWidget()
        dialog.setDoubleValue(dialog.doubleValue() / 2)
        dialog.accept()

    QTimer.singleShot(0, answer)
    qtbot.mouseDClick(view.chart.viewport(), LEFT, pos=middle(view.chart, 1, 1))
    assert [lots(document.project, "A")[2, number] for number in (2, 3)] == [30, 40]


def test_a_campaign_is_pinned_from_its_menu(show):
    document, _, view = show("campaigns")
    view.chart.extend_menu(menu := QMenu(), (1, 1), view.chart.grid().cell(1, 1).center())
    next(action for action in menu.findChildren(QMenu)[0].actions() if action.text() == "Pin").trigger()
    assert [(lot.order, lot.step) for lot in document.project.plan if lot.pinned] == [("A", 2), ("A", 2)]


def test_a_click_lists_the_days_lots(show, qtbot):
    document, _, view = show("campaigns")
    qtbot.mouseClick(view.chart.viewport(), LEFT, pos=middle(view.chart, 1, 3))
    assert view.details.isVisible()
    view.table.selectAll()
    qtbot.keyClick(view.table, Qt.Key.Key_Right, KEYS.AltModifier)
    assert lots(document.project, "B")[2, 5] == 50
    assert view.table.lots.rows == []


def test_the_table_edits_tonnes_and_dates_from_the_keyboard(show, qtbot):
    document, page, view = show("lots")
    qtbot.keyClicks(editor := edit_cell(qtbot, view.table, 7, TONNES), "35.5")
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: lots(document.project, "B")[2, 4] == 35.5)
    editor = edit_cell(qtbot, view.table, 7, DATE)
    editor.setDate(editor.date().addDays(1))
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: lots(document.project, "B").get((2, 5)) == 35.5)
    assert view.table.current_row() == (5, 4)
    qtbot.keyClicks(editor := edit_cell(qtbot, view.table, 0, TONNES), "much")
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: "much" in page.editor.banner.text.text())
    assert document.history.count() == 2


def test_pins_and_frozen_days_reach_the_problem_and_can_be_undone(show, qtbot):
    document, page, view = show("lots")
    view.table.setCurrentIndex(view.table.model().index(7, PINNED))
    qtbot.keyClick(view.table, Qt.Key.Key_Space)
    qtbot.waitUntil(lambda: document.analysis.problem.pinned is not None)
    qtbot.keyClick(page.frozen, Qt.Key.Key_Up)
    pinned = document.analysis.problem.pinned
    assert (pinned[5, 3], pinned[0, 0], pinned[3, 0]) == (50, 100, 0)
    qtbot.keyClick(view.table, Qt.Key.Key_U, KEYS.ControlModifier)
    assert not any(lot.pinned for lot in document.project.plan)
    document.history.setIndex(0)
    assert (document.project, page.frozen.value()) == (hand_plan(), 0)


def test_several_lots_stay_selected_as_they_move(show, qtbot):
    document, _, view = show("lots")
    view.table.lots.set_search("Q")
    view.table.selectAll()
    for _ in range(2):
        qtbot.keyClick(view.table, Qt.Key.Key_Left, KEYS.AltModifier)
    assert lots(document.project, "B") == {(0, 1): 50, (1, 2): 50, (2, 2): 50}
    document.reset(hand_plan())
    assert (view.table.lots.rowCount(), view.table.chosen_lots()) == (8, [])


def test_a_double_click_on_several_lots_lists_them_and_edits_only_the_selected_orders(show, qtbot, monkeypatch):
    asked = []
    monkeypatch.setattr(QInputDialog, "getDouble", lambda _parent, _title, text, *_: asked.append(text) or (0, False))
    document, page, view = show("campaigns", with_crumbs())
    for click in (qtbot.mouseClick, qtbot.mouseDClick):
        click(view.chart.viewport(), LEFT, pos=middle(view.chart, 1, 3))
    assert (asked, view.table.lots.rowCount()) == ([], 3)
    document.select(Selection("order", "K2", 3))
    for click in (qtbot.mouseClick, qtbot.mouseDClick):
        click(view.chart.viewport(), LEFT, pos=middle(view.chart, 1, 3))
    page.editor.ask_tonnes([(2, 1), (2, 2)])
    assert asked[0] == "Order K2\nCoater, 2027-03-04\n\nTonnes of this lot:"
    assert asked[1].startswith("Orders: A\nCoater, 2027-03-02 to 2027-03-03\n\nTonnes of these 2 lots")
