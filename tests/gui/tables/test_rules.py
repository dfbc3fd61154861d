"""Writing rules in the window. In the worked mill, A, B and D are GI and C is GA; only B is wider than 1250."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QInputDialog, QMenu

from coilplan.gui.tables._caught_orders import CAUGHT
from coilplan.model.project._project import ProductRule
from tests.gui.desk import activate, in_dialog, push

PRODUCT = 2


@pytest.fixture
def mill(open_tables, open_document):
    return open_tables(open_document("worked-mill"))


def headers(planner):
    return [field.header for field in planner.view.model().fields]


def under(planner, header):
    return planner.column(headers(planner).index(header))


def tabs(planner):
    bar = planner.page.tabs
    return [bar.tabText(place) for place in range(bar.count()) if bar.isTabVisible(place)]


def choose(parent, text):
    """An entry in the menu of one of the buttons."""
    for menu in parent.findChildren(QMenu):
        menu.aboutToShow.emit()
        for action in menu.actions():
            if action.text() == text and action.isEnabled():
                return action.trigger()
    pytest.fail(f"no entry {text!r}")


def give_name(planner, entry, name):
    def answer(dialog):
        dialog.setTextValue(name)
        dialog.accept()

    in_dialog(QInputDialog, answer)
    choose(planner.page.editor, entry)
    activate(planner.page)


def listed(planner):
    return planner.page.editor.orders.model.texts(0)


def test_a_simple_plant_sees_only_what_it_uses(planner):
    assert not {"Product rules", "Changeovers", "Import names"} & set(tabs(planner))
    choose(planner.page, "Changeovers")
    assert "Changeovers" in tabs(planner)
    planner.page.show_table("stock")
    assert "Held" not in headers(planner)
    push(planner.page, "More columns")
    planner.click(0, headers(planner).index("Held"))
    planner.view.setFocus()
    planner.type("yes\n")
    push(planner.page, "More columns")
    assert planner.document.project.stock[0].held
    assert headers(planner)[-2:] == ["Step", "Held"]
    planner.document.history.undo()
    assert "Held" not in headers(planner)


def test_settings_unfold(planner):
    planner.page.show_table("settings")
    assert "Tolerance (%)" not in planner.column(0)
    push(planner.page, "More settings")
    planner.click(planner.column(0).index("Tolerance (%)"), 1)
    planner.view.setFocus()
    planner.type("5\n")
    assert planner.document.project.settings.tolerance == 5


def test_a_rule_is_written_by_choosing(mill):
    mill.document.reset(replace(mill.document.project, product_rules=()))
    mill.page.show_table("product_rules")
    assert listed(mill) == ["A", "B", "C", "D"]
    mill.click(0, 0)
    mill.type("galvanized\t")
    choose(mill.page.editor, "Coating")
    mill.press("Alt+Down")
    popup = QApplication.activePopupWidget()
    assert [popup.values.table.texts(column) for column in range(3)] == [["GA", "GI"], ["1", "3"], ["100.0", "120.0"]]
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Space):
        QTest.keyClick(popup.values, key)
    assert popup.count.text() == "Orders that meet it: 3, with 120 t"
    QTest.keyClick(popup.values, Qt.Key.Key_Return)
    assert mill.document.project.product_rules == (ProductRule("Galvanized", own=(("Coating", "GI"),)),)
    assert (under(mill, "Orders caught"), under(mill, "Tonnes caught"), listed(mill)) == (["3"], ["120.0"], ["C"])
    mill.document.history.undo()
    assert (under(mill, "Coating"), under(mill, "Orders caught"), listed(mill)) == ([""], ["4"], [])


def test_a_range_is_chosen_for_numbers(mill):
    mill.page.show_table("line_rules")
    mill.click(3, headers(mill).index("Width"))
    mill.press("Alt+Down")
    popup = QApplication.activePopupWidget()
    QTest.keyClicks(popup.least, "1100")
    QTest.keyClicks(popup.most, "1200.5\r")
    assert mill.document.project.line_rules[3].own == (("Width", "1100..1200.5"),)
    mill.page.editor.orders.tabs.setCurrentIndex(CAUGHT)
    assert listed(mill) == ["A", "D"]


def test_a_shadowed_rule_says_so_until_it_is_moved_up(mill):
    mill.page.show_table("line_rules")
    mill.click(0, headers(mill).index("Coating"))
    mill.press("Del")
    assert under(mill, "Orders caught") == ["4", "0", "1", "1"]
    assert under(mill, "Remark")[1] == "Shadowed: all 1 that meet it go by row 2."
    mill.click(1, 1)
    mill.press("Alt+Shift+Up", "Alt+Shift+Up")
    assert under(mill, "Family")[:2] == ["GA", "GI"]
    assert under(mill, "Orders caught")[:2] == ["1", "3"]
    assert (mill.view.current_row().family, mill.document.history.count()) == ("GA", 2)


def test_a_condition_column_stays_while_it_is_cleared_and_goes_when_deleted(mill):
    mill.page.show_table("line_rules")
    mill.click(3, headers(mill).index("Width"))
    mill.press("Del")
    assert "Width" in headers(mill)
    push(mill.page, "Delete this column")
    assert "Width" not in headers(mill)
    mill.document.history.undo()
    assert under(mill, "Width")[3] == ">1250"


def test_cells_offer_the_families_of_their_line_and_the_numeric_properties(mill):
    for table, offered in (("changeover_list", ["GA", "GI"]), ("sequence_rules", ["Tonnes", "Width"])):
        activate(mill.page)
        mill.page.show_table(table)
        mill.click(0, 1)
        mill.press("Alt+Down")
        box = mill.view.findChild(QComboBox)
        assert [box.itemText(place) for place in range(box.count())] == offered
        box.hidePopup()


def test_an_order_shows_its_product_and_leads_to_the_rules_that_decided(mill):
    assert mill.column(PRODUCT) == ["Galvanized"] * 4
    assert mill.view.model().index(0, PRODUCT).data(Qt.ItemDataRole.EditRole) == ""
    mill.click(2, 0)
    decisions = mill.page.editor.decisions
    decisions.go_to(decisions.table.texts(1).index("Family GA"))
    QTest.keyClick(decisions, Qt.Key.Key_Return)
    assert mill.view.current_row() is mill.document.project.line_rules[1]
    mill.page.show_table("orders")
    mill.document.edit("", replace(mill.document.project, product_rules=()))
    assert mill.column(PRODUCT) == [""] * 4


def test_a_property_is_added_filled_renamed_and_deleted(mill, answers):
    give_name(mill, "Add a property…", "tonnes")
    assert "is taken" in mill.page.editor.banner.text.text()
    give_name(mill, "Add a property…", "Gauge")
    mill.type("0.8\n")
    mill.paste("0.5\n007\n")
    assert [dict(order.own).get("Gauge") for order in mill.document.project.orders] == [0.8, 0.5, "007", None]
    mill.click(0, headers(mill).index("Width"))
    give_name(mill, "Rename this property…", "Breite")
    assert mill.document.project.line_rules[3].own == (("Breite", ">1250"),)
    answers.will("Delete")
    choose(mill.page.editor, "Delete this property")
    assert "Line rules, Sequence rules" in answers.texts[0]
    assert headers(mill)[-2:] == ["Coating", "Gauge"]
    for _ in range(2):
        mill.document.history.undo()
    assert headers(mill)[-3:] == ["Coating", "Width", "Gauge"]
