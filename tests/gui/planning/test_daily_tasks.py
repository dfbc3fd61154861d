from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from coilplan.gui.base._analysis import analyse
from coilplan.gui.base._document import Document, Source
from coilplan.gui.planning._actions import planning_actions
from coilplan.gui.planning._changes import LineDownDialog, MoreSlotsDialog, RushOrderDialog
from coilplan.gui.planning._comparison import compare
from coilplan.gui.planning._editor import ScenarioEditor
from coilplan.gui.planning._help import HelpDialog
from coilplan.gui.planning._page import ScenariosPage
from coilplan.gui.planning._quote import QuoteDialog
from coilplan.gui.planning._roll import RollDialog
from coilplan.gui.solving._choices import save_options
from coilplan.model.editing._differences import project_of
from coilplan.model.editing._scenarios import put_scenario, with_order
from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project
from coilplan.model.problem._build import build_problem
from coilplan.model.project._project import Scenario
from coilplan.solver.running._record import with_result
from coilplan.solver.running._solve import solve
from coilplan.solver.search._types import Options
from tests.solver.planning._plans import (
    coating_plant,
    day,
    mill_with_rules,
    order,
    small_plant,
    solved,
    with_second_coater,
    with_settings,
    worked_example,
)

EXACT = Options(method="direct", gap_percent=0.0, time_limit=600)


@pytest.fixture(scope="module")
def example():
    project = worked_example()
    return with_result(project, EXACT, solve(build_problem(project), EXACT))


@pytest.fixture
def document(example):
    save_options(EXACT)
    return Document(example)


@pytest.fixture
def page(qtbot, document):
    made = ScenariosPage(document)
    qtbot.addWidget(made)
    made.show()
    return made


@pytest.fixture
def in_dialog():
    """`in_dialog(Class, act)` calls `act(dialog)` once such a dialog is open, and closes it if that fails."""
    waiting, errors, timer = [], [], QTimer(interval=5)

    def act(dialog, action):
        try:
            action(dialog)
        except BaseException as error:
            errors.append(error)
            dialog.done(0)

    def look():
        dialog = QApplication.activeModalWidget()
        if waiting and isinstance(dialog, waiting[0][0]):
            action = waiting.pop(0)[1]
            QTimer.singleShot(0, lambda: act(dialog, action))

    timer.timeout.connect(look)
    timer.start()
    yield lambda *step: waiting.append(step)
    timer.stop()
    assert (errors, waiting) == ([], [])


def trigger(parent: QWidget, document, name):
    next(action for action in planning_actions(parent, document) if action.objectName() == name).trigger()


def new_scenario(page, text):
    next(action for action in page.new.actions() if action.text() == text).trigger()


def compared(qtbot, page):
    qtbot.waitUntil(
        lambda: page.comparison.shown is not None and page.comparison.shown.scenario is page.scenario, timeout=60_000
    )
    return page.comparison.shown


def type_into(qtbot, field, text):
    field.selectAll()
    qtbot.keyClicks(field, text)


def test_roll_is_one_undo_step_and_guards_the_source(page, document, example, in_dialog, answers):
    document.source, requests = Source(Path("yesterday.xlsx")), []
    document.requested.connect(requests.append)
    in_dialog(RollDialog, lambda dialog: (dialog.date.set_value(day(3)), dialog.ok.click()))
    answers.will("Import orders…")
    trigger(page, document, "roll_forward")
    assert document.project.settings.start == day(3)
    assert "Shipped: 120 t" in answers.texts[0]
    assert (requests, document.source.protected) == (["import_orders"], True)
    document.history.undo()
    assert document.project == example


@pytest.mark.parametrize("name", ["roll_forward", "promise_a_date", "show_what_would_help"])
def test_a_task_without_a_plan_offers_to_solve(page, example, answers, name):
    document, requests = Document(replace(example, plan=None)), []
    document.requested.connect(requests.append)
    answers.will("Solve")
    trigger(page, document, name)
    assert requests == ["solve"]


def test_a_quote_from_the_keyboard(qtbot, page, document):
    dialog = QuoteDialog(page, document)
    dialog.show()
    type_into(qtbot, dialog.tonnes, "5000")
    qtbot.keyClick(dialog.tonnes, Qt.Key.Key_Return)
    assert "Coater" in dialog.details.text()
    assert not dialog.ok.isEnabled()
    type_into(qtbot, dialog.tonnes, "30")
    assert dialog.offer is None
    qtbot.keyClick(dialog.tonnes, Qt.Key.Key_Return)
    assert dialog.headline.text() == "30 t of GI can be finished on 2027-03-02."
    type_into(qtbot, dialog.number, "A")
    qtbot.keyClick(dialog.number, Qt.Key.Key_Return)
    assert "in use" in dialog.banner.text.text()
    type_into(qtbot, dialog.number, "<b>D</b>")
    qtbot.keyClick(dialog.number, Qt.Key.Key_Return)
    assert not dialog.isVisible()
    assert (document.project.orders[-1].order, document.history.count()) == ("<b>D</b>", 1)
    assert document.analysis.plan.cost == pytest.approx(4770 + dialog.offer.extra_cost)
    assert (document.analysis.out_of_date, document.analysis.lower_bound) == (False, None)
    assert document.project.orders[-1].promised == document.project.orders[-1].due


def test_an_unknown_product_is_named(page, document):
    dialog = QuoteDialog(page, document)
    dialog.product.setCurrentText("GII")
    dialog.search.click()
    assert "The nearest is GI" in dialog.banner.text.text()


def test_a_quote_by_the_properties_that_the_rules_read(page):
    document = Document(mill_with_rules())
    dialog = QuoteDialog(page, document)
    coating, width = dialog.fields.boxes.values()
    assert [width.itemText(index) for index in range(width.count())] == ["", "900", "1250"]
    dialog.search.click()
    assert "No product rule" in dialog.banner.text.text()
    coating.setCurrentText("GA")
    dialog.search.click()
    assert dialog.headline.text() == "100 t of Q can be finished on 2027-03-01."
    assert "Not given: Width" in dialog.banner.text.text()
    width.setCurrentText("1500")
    assert dialog.offer is None
    dialog.search.click()
    assert (dialog.offer.date, dialog.banner.text.text()) == (day(2), "")
    dialog.ok.click()
    assert document.project.orders[-1].own == (("Coating", "GA"), ("Width", 1500))


def test_a_rush_order_by_its_properties(page):
    document = Document(mill_with_rules())
    dialog = RushOrderDialog(page, document)
    dialog.fields.boxes["Coating"].setCurrentText("GA")
    assert "Not given: Width" in dialog.banner.text.text()
    dialog.fields.boxes["Width"].setCurrentText("2000")
    dialog.ok.click()
    assert "No line is allowed" in dialog.banner.text.text()
    dialog.fields.boxes["Width"].setCurrentText("1500")
    dialog.ok.click()
    (scenario,) = document.project.scenarios
    assert scenario.name == "Rush order: 100 t of Q"
    assert build_problem(project_of(document.project, scenario)).ways.rate[-1] == 5


def test_a_line_down_is_solved_compared_and_made_the_main_plan(qtbot, page, document, example, in_dialog):
    def fill(dialog):
        dialog.line.setCurrentText("Coater")
        dialog.first.set_value(day(4))
        dialog.ok.click()

    in_dialog(LineDownDialog, fill)
    new_scenario(page, "A line down…")
    shown = compared(qtbot, page)
    assert (page.scenario.name, shown.differences) == ("Coater down from 2027-03-04", ["Calendar"])
    assert shown.figures[0].base == pytest.approx(4770)
    assert shown.figures[0].change > 0
    assert "more" in page.comparison.banner.text.text()
    assert [change.verdict() for change in shown.orders] == ["Loses"]
    page.make_main.click()
    assert document.analysis.plan.cost == pytest.approx(shown.figures[0].other)
    assert not document.analysis.out_of_date
    assert (project_of(document.project, page.scenario), compared(qtbot, page).orders[0].verdict()) == (
        example,
        "Gains",
    )
    page.delete.click()
    assert document.project.scenarios == ()


def test_a_scenario_carries_changeovers_and_other_lines(qtbot, page, document, in_dialog, tmp_path):
    def fill(dialog):
        dialog.line.setCurrentText("Coater")
        dialog.last.set_value(day(5))
        dialog.ok.click()

    main = solved(with_second_coater(coating_plant(order("A", 40, 1, "Q"), cost=50.0)))
    document.reset(main)
    in_dialog(LineDownDialog, fill)
    new_scenario(page, "A line down…")
    figures = {figure.name: (figure.base, figure.other) for figure in compared(qtbot, page).figures}
    assert figures["Number of changeovers"] == (1, 0)
    assert figures["Extra cost of other lines"] == pytest.approx((0, 160))
    page.make_main.click()
    write_project(document.project, tmp_path / "saved.xlsx")
    saved = read_project(tmp_path / "saved.xlsx").project
    assert saved.changeover_plan == ()
    assert analyse(saved).plan.costs.other_lines == pytest.approx(160)
    assert analyse(project_of(saved, saved.scenarios[0])).plan.changes == analyse(main).plan.changes


def test_an_accepted_quote_brings_its_changeover(page, document):
    document.reset(solved(coating_plant(order("A", 40, 1))))
    dialog = QuoteDialog(page, document)
    dialog.product.setCurrentText("Q")
    dialog.search.click()
    assert "More changeovers on Coater: 1" in dialog.details.text()
    dialog.ok.click()
    assert [row.family for row in document.project.changeover_plan] == ["GA"]
    assert document.analysis_now().plan.keeps_hard_rules


def test_a_cheaper_scenario_is_not_called_good_if_it_is_less_punctual_or_cannot_be_run(example):
    lenient = with_settings(example, late_penalty=0.0)
    late = with_result(lenient, EXACT, solve(build_problem(lenient), EXACT))
    shown = compare(analyse(example), Scenario("Late", late))
    assert (shown.figures[0].change < 0, shown.tone) == (True, "accent")
    unbought = replace(example, plan=tuple(lot for lot in example.plan if lot.step))
    assert compare(analyse(example), Scenario("Edited", unbought)).tone == "danger"


def test_changes_can_build_on_each_other(page, document):
    RushOrderDialog(page, document).accept()
    slots = MoreSlotsDialog(page, document)
    slots.origin.setCurrentIndex(1)
    slots.accept()
    assert page.scenario.name == "Rush order: 100 t of GI + Yard: +10 slots"
    assert (
        len(project_of(document.project, page.scenario).orders),
        project_of(document.project, page.scenario).warehouses[0].slots,
    ) == (4, 60)
    assert len(document.project.orders) == 3


def test_any_change_in_the_ordinary_editors(qtbot, page, document, in_dialog):
    document.edit("blank", with_settings(document.project, late_penalty=None))

    def edit(editor):
        view = editor.tables.show_table("orders").view
        tonnes = [field.header.startswith("Tonnes") for field in view.table.fields].index(True)
        view.table.setData(view.table.index(2, tonnes), "40")
        type_into(qtbot, editor.name, "Less GA")
        qtbot.keyClick(editor.name, Qt.Key.Key_Return)
        editor.solve.click()

    in_dialog(ScenarioEditor, edit)
    new_scenario(page, "Any other change…")
    assert (page.scenario.name, project_of(document.project, page.scenario).orders[2].tonnes) == ("Less GA", 40)
    assert project_of(document.project, page.scenario).settings.late_penalty is None
    assert document.project.orders[2].tonnes == 100
    assert "less" in compared(qtbot, page).verdict


def test_closing_the_editor_asks_before_changes_are_lost(page, document, example, answers):
    document.edit("add", put_scenario(example, "One", example))
    editor = ScenarioEditor(page, document, page.scenario)
    editor.document.edit("rush", with_order(example, order("R", 5, 1, "GI")))
    answers.will("Keep")
    editor.reject()
    assert len(project_of(document.project, page.scenario).orders) == 4


def test_an_order_is_not_dropped_without_a_question(qtbot, page, document, example, answers):
    document.edit("add", put_scenario(example, "Less", replace(example, orders=example.orders[1:])))
    compared(qtbot, page)
    answers.will("Cancel")
    page.make_main.click()
    assert document.project.orders == example.orders
    answers.will("Make it the main plan")
    page.make_main.click()
    assert document.project.orders == example.orders[1:]


def test_a_scenario_with_errors_says_so(qtbot, page, document, example, answers):
    document.edit("add", put_scenario(example, "Bad", with_order(example, order("R", 5, 1, "No such"))))
    assert "No such" in compared(qtbot, page).verdict
    answers.will("OK")
    page.solve.click()
    assert "No such" in answers.texts[0]


def test_one_click_tries_what_would_help(qtbot, page, document, in_dialog):
    project = small_plant(order("A", 150, 1))
    document.reset(
        solved(replace(project, operations=(replace(project.operations[0], rate=50.0), project.operations[1])))
    )
    in_dialog(HelpDialog, lambda dialog: dialog.tries[0].click())
    trigger(page, document, "show_what_would_help")
    assert page.scenario.name == "One more hour for Coater on 2027-03-01"
    assert compared(qtbot, page).figures[0].change == pytest.approx(-150)
