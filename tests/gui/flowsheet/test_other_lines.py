"""Other lines and lines with one family at a time, on the sheet and in the side panel."""

import datetime as dt
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QPushButton

from coilplan.gui.base._document import Selection
from coilplan.model.editing._connect import connect
from coilplan.model.editing._drawing import Key
from coilplan.model.editing._edit_drawing import add
from coilplan.model.project._project import Lot, OtherLine, PlannedChangeover
from tests.gui.flowsheet.plants import plant

SHARED = plant("Yard Mill Bay Coat Out", "Yard Mill Bay Coat Out Paint Done")
WITH_SPARE, SPARE = add(SHARED, "operation", "Spare")
COATER, SECOND = Key("operation", "Coater"), Key("operation", "Coater 2")


@pytest.fixture
def mill(open_document):
    """The worked mill with a part of a plan: the coater changes to GA on day 1, and D runs on the other line."""
    project, first = open_document("worked-mill").project, dt.date(2027, 3, 1)
    lots = (Lot(first, "A", 2, 10, operation="Coater"), Lot(first, "D", 2, 20, operation=SECOND.name))
    return replace(project, plan=lots, changeover_plan=(PlannedChangeover(first, "Coater", "GA"),))


def test_a_line_that_is_dropped_on_another_can_run_its_steps(show):
    hand = show(WITH_SPARE)
    hand.drag("Spare", "Coat")
    hand.choose("All 2 steps: Spare in place of Coat")
    assert hand.state.project.other_lines == (OtherLine("R1", 2, "Spare"), OtherLine("R2", 2, "Spare"))
    sheet = hand.state.sheet
    assert sheet.drawing.other_arrows == {(hand.key_of("Bay"), SPARE), (SPARE, hand.key_of("Out"))}
    assert sheet.centres[SPARE][0] == sheet.centres[hand.key_of("Coat")][0]
    hand.fill("other_lines", extra_cost=3)
    assert [row.extra_cost for row in hand.state.project.other_lines] == [None, 3]
    hand.push("Remove other line")
    assert hand.state.project.other_lines == (OtherLine("R1", 2, "Spare"),)


def test_arrows_past_a_step_become_an_other_line_only_if_asked(show):
    hand = show(WITH_SPARE)
    hand.connect("Bay", "Spare", "Out")
    hand.choose("Keep the arrows for a new route")
    assert (len(hand.state.project.links), hand.state.project.other_lines) == (2, ())
    hand.state.document.history.undo()
    hand.connect("Spare", "Out")
    hand.choose("R2, step 2: Spare in place of Coat")
    assert (hand.state.project.links, hand.state.project.other_lines) == ((), (OtherLine("R2", 2, "Spare"),))
    hand.state.pick([], (SPARE, hand.key_of("Out")))
    hand.canvas.setFocus()
    hand.press(Qt.Key.Key_Delete)
    assert hand.state.project.other_lines == ()
    assert not any(SPARE in arrow for arrow in hand.state.sheet.wires)


def test_a_route_gets_an_other_line_from_its_panel(show):
    hand = show(WITH_SPARE)
    hand.pick_from_list("route", "R1")
    QApplication.processEvents()
    (menu,) = [each.menu() for each in hand.page.panel.form.findChildren(QPushButton) if each.menu()]
    menu.aboutToShow.emit()
    (steps,) = [action.menu() for action in menu.actions() if action.text() == "Spare"]
    steps.actions()[-1].trigger()
    assert hand.state.project.other_lines == (OtherLine("R1", 2, "Spare"),)
    assert SPARE in hand.state.look.light.shapes


def test_an_other_line_is_no_second_way_for_a_new_route():
    project = replace(WITH_SPARE, other_lines=(OtherLine("R1", 1, "Spare"),))
    for kind, name in (("operation", "Slit"), ("warehouse", "Strips"), ("product", "Strip")):
        project, _ = add(project, kind, name)
    way = [Key("warehouse", "Bay"), Key("operation", "Slit"), Key("warehouse", "Strips"), Key("product", "Strip")]
    for at in range(3):
        project = connect(project, *way[at : at + 2])
    route = project.products[-1].route
    assert [step.operation for step in project.routes if step.route == route] == ["Purchase", "Mill", "Slit"]


def test_an_order_lights_the_line_that_runs_it_and_the_day_shows_the_families(show, mill):
    hand = show(mill)
    for order, lit in (("A", {COATER}), ("D", {SECOND})):
        hand.state.document.select(Selection("order", order, 0))
        assert hand.state.look.light.shapes & {COATER, SECOND} == lit
        assert {key for arrow in hand.state.look.light.arrows for key in arrow} & {COATER, SECOND} == lit
    gauge = hand.state.day.gauges[COATER]
    assert gauge.families == ("GI", "GA")
    assert gauge.words[-2:] == ("Starts the day in GI: 10 t", "Changes to GA (2 h, cost 500): 0 t")
    hand.state.go_to_day(1)
    assert hand.state.day.gauges[COATER].families == ("GA",)
    centres = hand.state.sheet.centres
    assert centres[COATER][0] == centres[SECOND][0]
    assert centres[COATER][1] == centres[hand.key_of("Bay")][1]


def test_removing_an_other_line_asks_before_its_lots_go(show, mill, answers):
    hand = show(mill)
    hand.click(SECOND)
    answers.will("Cancel", "Remove")
    hand.push("Remove other line")
    assert hand.state.project is mill
    hand.push("Remove other line")
    assert "Lots of the plan that are deleted: 1." in answers.texts[-1]
    assert (hand.state.project.other_lines, hand.state.project.plan) == ((), mill.plan[:1])


def test_first_families_run_one_at_a_time_and_just_one_is_running(show):
    hand = show(SHARED)
    hand.click("Coat")
    hand.push("Add family")
    assert "“One family at a time” is now on" in hand.said
    assert hand.editor("operations.one_family").isChecked()
    hand.push("Add family")
    assert "families.campaign_minimum" not in [editor.objectName() for *_, editor in hand.page.panel.form.editors]
    for family in ("Family 1", "Family 2"):
        hand.fill("families", running=family)
        assert [row.family for row in hand.state.project.families if row.running] == [family]
    hand.state.document.history.setIndex(0)
    assert hand.state.project == SHARED


def test_the_panel_leads_to_the_lines_matrix(window, mill):
    window.document.reset(mill)
    page = window.workspace.pages.turn_to("plant")
    page.state.pick([COATER])
    (button,) = [each for each in page.panel.form.findChildren(QPushButton) if each.text() == "Changeovers"]
    button.click()
    grid = window.workspace.pages.currentWidget().editor.grid
    assert (grid.line, grid.matrix.names) == ("Coater", ["GI", "GA"])
