from dataclasses import replace
from html import escape

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from coilplan.gui.base._document import Selection
from coilplan.model.project._project import ProductStep
from coilplan.model.project._schema import FAMILIES, OPERATIONS, WAREHOUSES
from tests.gui.desk import push


@pytest.fixture
def hand(show, open_document):
    return show(open_document("worked-example"))


def texts(hand):
    QApplication.processEvents()
    return [each.text() for each in hand.page.panel.form.findChildren(QLabel) if each.isVisible()]


@pytest.mark.parametrize(("shape", "table"), [("Coater", OPERATIONS), ("Bay", WAREHOUSES), ("Coater", FAMILIES)])
def test_every_column_has_a_field_with_its_unit_and_help(hand, shape, table):
    hand.click(shape)
    assert table.columns[-1].title not in texts(hand)
    push(hand.page, "More fields")
    for column in table.columns[table is FAMILIES :]:
        assert escape(column.help) in hand.editor(f"{table.key}.{column.field}").toolTip()
        assert {column.title, column.unit} - {""} <= set(texts(hand))


def test_tab_enters_a_field_and_keeps_the_keyboard_in_the_form(hand):
    hand.click("Mill")
    hand.editor("operations.operation").setFocus()
    for text in ("TCM", "Tandem mill", "21.5", "12"):
        hand.press(Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        QTest.keyClicks(QApplication.focusWidget(), text)
        hand.press(Qt.Key.Key_Tab)
    hand.fill("operations", continuous=True)
    line = hand.state.project.operations[0]
    assert (line.operation, line.name, line.hours, line.rate, line.continuous) == ("TCM", "Tandem mill", 21.5, 12, True)
    hand.state.document.history.setIndex(0)
    assert hand.editor("operations.hours").text() == "20"


def test_a_text_being_typed_goes_to_the_shape_that_it_was_typed_for(hand):
    hand.click("Mill")
    hand.editor("operations.name").setFocus()
    QTest.keyClicks(QApplication.focusWidget(), "Tandem")
    hand.click("Coater")
    assert [line.name for line in hand.state.project.operations] == ["Tandem", ""]


def test_a_wrong_value_is_kept_and_marked_and_its_problem_leads_back_to_it(hand):
    hand.click("Mill")
    hand.fill("operations", rate="fast")
    (issue,) = hand.state.document.analysis.errors
    assert issue.message in texts(hand)
    assert list(hand.state.look.problems) == [hand.key_of("Mill")]
    hand.click("Bay")
    assert hand.page.show_issue(issue)
    assert QApplication.focusWidget().text() == "fast"
    assert not hand.page.show_issue(replace(issue, table="orders"))


def test_a_product_step_has_a_row_only_while_it_says_something(hand):
    first = hand.state.project
    hand.click("GA")
    hand.fill("product_steps", nth=0, rate=7)
    assert hand.state.project.product_steps[-1] == ProductStep("GA", 1, rate=7.0)
    hand.fill("product_steps", nth=0, rate="")
    assert hand.state.project == first


def test_a_family_in_use_is_deleted_after_a_word(hand, answers):
    hand.click("Coater")
    answers.will("Delete")
    hand.push("Delete this family")
    assert "lose their family: GA" in answers.texts[0]
    assert [row.family for row in hand.state.project.product_steps] == ["GI", ""]


def test_a_line_that_only_a_route_names_can_be_added(hand):
    document = hand.state.document
    document.edit("", replace(document.project, operations=document.project.operations[1:]))
    hand.click("Mill")
    hand.push("Add it")
    assert [line.operation for line in document.project.operations] == ["Coater", "Mill"]


def test_one_of_many_products_is_reached_through_its_routes_ellipse(show, open_document):
    hand = show(open_document("plant-7x60"))
    hand.click("Full hard")
    hand.pick_from_list("product", "Full hard Narrow")
    assert hand.state.document.selection == Selection("product", "Full hard Narrow")
    assert hand.editor("product_steps.rate").text() == "211.6"
    assert hand.state.look.selected == {hand.key_of("Full hard")}


def test_the_purchase_has_its_lead_time(hand):
    hand.click("Purchase")
    push(hand.page, "More fields")
    QTest.keyClicks(hand.editor("settings.lead_time"), "2\r")
    push(hand.page, "Fewer fields")
    assert hand.state.project.settings.lead_time == 2
    assert {"Purchase lead time", "Purchase limit"} & set(texts(hand)) == {"Purchase lead time"}


def test_an_order_lights_the_route_that_the_rules_give_it(show, open_document):
    hand = show(open_document("worked-mill"))
    hand.state.document.select(Selection("order", "C"))
    assert hand.state.route == hand.state.project.products[0].route
    assert "Coater: Family GA (Line rules, row 3)" in "\n".join(texts(hand))
