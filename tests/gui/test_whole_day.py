import datetime as dt
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from coilplan.gui.planning._changes import LineDownDialog
from coilplan.gui.planning._quote import QuoteDialog
from coilplan.gui.planning._roll import RollDialog
from coilplan.gui.tables._import_dialog import ImportDialog
from coilplan.model.excel._read import read_project
from coilplan.model.plan._status import order_status
from coilplan.model.problem._build import build_problem
from coilplan.solver.planning._export import export_plan
from coilplan.solver.planning._late import why_late
from coilplan.solver.running._record import with_result
from coilplan.solver.running._solve import solve
from tests.gui.desk import LEFT, NONE, TO_THE_OPTIMUM, enter, in_dialog, push, until

TODAY = dt.date(2027, 3, 2)


@pytest.fixture
def yesterday(book, tmp_path):
    """The exported plan of the worked example over eight days."""
    project = read_project(book("worked-example")).project
    project = replace(project, settings=replace(project.settings, days=8))
    result = solve(build_problem(project), TO_THE_OPTIMUM)
    export_plan(with_result(project, TO_THE_OPTIMUM, result), path := tmp_path / "昨天 plan.xlsx")
    return path


def first_days(document):
    return {
        (lot.date, lot.order, lot.step): lot.tonnes
        for lot in document.project.plan
        if lot.date < TODAY + dt.timedelta(2)
    }


def test_a_whole_day(desk, answers, yesterday, tmp_path):
    document, untouched = desk.document, yesterday.read_bytes()

    # Open yesterday's plan.
    answers.will(yesterday)
    desk.press("Ctrl+O")
    assert desk.window.workspace.pages.current == "plan"
    assert not document.analysis.out_of_date

    # Roll it to today, and import the new orders.
    def roll(dialog):
        dialog.date.set_value(TODAY)
        push(dialog, "Roll forward")

    (orders := tmp_path / "new orders.csv").write_text(
        "Order,Product,Tonnes,Due\nD,GA,90,2027-03-03\nE,GI,60,2027-03-08\n"
    )
    in_dialog(RollDialog, roll)
    in_dialog(ImportDialog, lambda dialog: push(dialog, "Merge"))
    answers.will("Import orders…", orders)
    desk.push("Roll forward")
    assert document.project.settings.start == TODAY
    assert [order.order for order in document.project.orders] == list("ABCDE")
    assert desk.plan_state == "The plan is out of date"

    # Freeze two days, and solve the rest.
    desk.push("Solver")
    enter(desk.page.options.frozen_days, 2)
    frozen = first_days(document)
    desk.solve()
    assert frozen and first_days(document) == pytest.approx(frozen)
    assert {desk.page.moves.model.index(row, 0).data() for row in range(len(desk.page.moves.model.rows))} >= {"D", "E"}

    # D is due within the frozen days, which make none of it. Read why it is late.
    desk.push("See the plan")
    tabs, view = desk.page.tabs, desk.page.views["orders"]
    QTest.mouseClick(tabs, LEFT, NONE, tabs.tabRect(list(desk.page.views).index("orders")).center())
    until(lambda: view.reasons is not None)
    listed = [view.model.index(row, 0).data() for row in range(view.model.rowCount())]
    desk.click_cell(view.table, listed.index("D"), 0)
    reasons = why_late(document.analysis.plan)[document.analysis.problem.order_index["D"]]
    assert view.why.isVisible() and reasons[0].text() in view.why.text()

    # What if the mill is down on the first two free days?
    def take_mill_down(dialog):
        dialog.last.set_value(TODAY + dt.timedelta(3))
        push(dialog, "Add and solve")

    main = document.analysis.plan
    desk.push("Scenarios")
    in_dialog(LineDownDialog, take_mill_down)
    desk.page.new.actions()[0].trigger()
    until(lambda: (shown := desk.page.comparison.shown) and shown.scenario is document.project.scenarios[0])
    assert desk.page.comparison.shown.figures[0].change > 0
    assert desk.page.comparison.shown.orders
    assert document.analysis.plan.cost == main.cost

    # Promise a date, and accept the order.
    def ask_and_accept(dialog):
        enter(dialog.tonnes, 30)
        push(dialog, "Find the date")
        QTest.keyClicks(dialog.number, "Q-1")
        QTest.keyClick(dialog.number, Qt.Key.Key_Return)

    in_dialog(QuoteDialog, ask_and_accept)
    desk.push("Promise a date")
    plan, quoted = document.analysis.plan, document.project.orders[-1]
    status = order_status(plan)
    assert (quoted.order, quoted.tonnes) == ("Q-1", 30)
    assert plan.keeps_hard_rules and not status.is_late[-1]
    assert (status.days_late[:-1] <= order_status(main).days_late).all()

    # Export, and open the export.
    final = document.project
    answers.will(today := tmp_path / "今天 plan.xlsx")
    desk.push("Export plan")
    answers.will(today, "Don't save")
    desk.press("Ctrl+O")
    assert document.path == today
    assert document.analysis.plan.cost == pytest.approx(plan.cost, rel=1e-9)
    assert (document.project.orders, document.project.settings) == (final.orders, final.settings)
    assert [scenario.name for scenario in document.project.scenarios] == [final.scenarios[0].name]
    assert yesterday.read_bytes() == untouched
