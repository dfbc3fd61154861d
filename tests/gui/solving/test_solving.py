import tempfile
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QDialog

from coilplan.gui.solving._choices import saved_options
from coilplan.gui.solving._plot import ProgressPlot
from coilplan.model.editing._edit_plan import pin
from coilplan.model.excel._read import read_project
from coilplan.model.project._project import CalendarDay
from coilplan.solver.running._child import Child
from coilplan.solver.search._types import Options, Progress
from tests.gui.desk import TO_THE_OPTIMUM, enter, pause, until

ENDLESS = Options(method="direct", gap_percent=0, time_limit=3600)  # on plant-14x140


@pytest.fixture
def workers(monkeypatch):
    """The solver's processes, as they start."""
    started, follow = [], Child.follow
    monkeypatch.setattr(Child, "follow", lambda watch, worker: started.append(worker) or follow(watch, worker))
    return started


@pytest.fixture
def solving(desk, book, workers):
    """In the middle of a long solve, which has a plan."""
    desk.open(book("plant-14x140"))
    desk.start_solving(ENDLESS)
    until(lambda: any(point.cost for point in desk.window.run.history))
    return desk


def test_open_solve_stop_export_and_reopen(desk, answers, book, tmp_path, monkeypatch):
    (scratch := tmp_path / "临时 files").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    answers.will(book("plant-14x140"))
    desk.push("Open a workbook")
    desk.push("Solver")
    page = desk.page
    desk.push("Advanced")
    page.options.method.setFocus()
    desk.type("D")
    enter(page.options.time_limit, 3600)
    assert (saved_options().method, saved_options().time_limit) == ("direct", 3600)

    desk.push("Solve")
    until(lambda: page.plot.cost.yData is not None and len(page.plot.cost.yData))
    shown = page.plot.cost.yData[-1]
    desk.push("Stop")
    until(lambda: not desk.window.run.running)
    plan = desk.document.analysis_now().plan
    assert desk.window.run.outcome.result.stop == "cancelled"
    assert plan.keeps_hard_rules
    assert plan.cost == pytest.approx(page.plot.cost.yData[-1]) and shown in page.plot.cost.yData
    assert "stopped by hand" in page.banner.text.text()

    answers.will(tmp_path / "计划 1")
    desk.press("Ctrl+E")
    answers.will(tmp_path / "计划 1.xlsx", "Don't save")
    desk.press("Ctrl+O")
    reopened = desk.document.analysis
    assert desk.document.path.name == "计划 1.xlsx"
    assert reopened.plan.cost == pytest.approx(plan.cost, rel=1e-9)
    assert not reopened.out_of_date
    assert not list(scratch.iterdir())


def test_an_edit_puts_the_plan_out_of_date_and_one_history_takes_both_back(desk, book):
    desk.open(book("worked-example"))
    desk.solve()
    assert desk.plan_state == "Plan cost 4,770"
    desk.change_tonnes(130)
    assert desk.plan_state == "The plan is out of date"
    assert desk.page.tiles.labels["bound"].text() == "–"
    desk.press("Ctrl+Z")
    assert desk.plan_state == "Plan cost 4,770"
    assert desk.page.tiles.labels["bound"].text() == "4,770"
    desk.press("Ctrl+Z")
    assert desk.document.project.plan is None
    assert not desk.window.isWindowModified()
    desk.press("Ctrl+Y")
    assert desk.plan_state == "Plan cost 4,770"


def test_solve_says_what_stands_in_its_way_and_leads_there(desk, book, answers):
    desk.open(book("worked-example"))
    desk.change_tonnes(-5)
    answers.will("Show the problems")
    desk.press("F5")
    assert not desk.window.run.running
    assert desk.document.analysis.errors[0].message in answers.texts[0]
    desk.click_cell(desk.window.workspace.problems.focusProxy().view, 0, 3)
    assert desk.page.editor.view.currentIndex().data() == "-5"


def test_frozen_days_stay_and_the_rest_is_listed_as_moved(desk, book):
    desk.open(book("worked-example"))
    desk.solve()
    before = desk.document.analysis.plan.made
    enter(desk.page.options.frozen_days, 2)
    project = desk.document.project
    desk.document.edit("More", replace(project, orders=(*project.orders[:2], replace(project.orders[2], tonnes=130))))
    desk.solve()
    after = desk.document.analysis.plan.made
    assert after[:, :2] == pytest.approx(before[:, :2])
    assert "frozen days are taken as given" in desk.page.banner.text.text()
    moves = desk.page.moves.model.rows
    assert moves and all(column >= 2 for move in moves for _, column in move.places)
    assert desk.page.tabs.tabText(2) == f"Lots ({len(moves)} moved)"


def test_an_edit_during_a_solve_is_kept(solving):
    solving.change_tonnes(999)
    solving.press("Shift+F5")
    until(lambda: not solving.window.run.running)
    analysis = solving.document.analysis_now()
    assert analysis.project.orders[0].tonnes == 999
    assert analysis.plan and analysis.out_of_date and analysis.lower_bound is None


def test_a_plan_edited_during_a_solve_is_not_replaced_unasked(desk, book):
    desk.open(book("worked-example"))
    desk.solve()
    desk.window.do("solve")
    desk.document.edit("Pin", pin(desk.document.project, desk.document.analysis.problem, [(0, 0)]))
    edited = desk.document.project
    until(lambda: not desk.window.run.running)
    assert desk.document.project is edited
    desk.push("Use the solver's plan")
    assert not any(lot.pinned for lot in desk.document.project.plan)


def test_a_plan_waits_until_an_open_dialog_has_closed(desk, book):
    desk.open(book("worked-example"))
    desk.start_solving(TO_THE_OPTIMUM)
    dialog = QDialog(desk.window, modal=True)
    dialog.show()
    desk.window.run._task.wait()
    pause(100)
    assert desk.document.project.plan is None
    dialog.close()
    until(lambda: desk.document.project.plan)


def test_opening_another_file_stops_the_solver_and_saves_its_plan(solving, book, answers):
    first, other = solving.document.path, book("worked-example")
    answers.will(other, "Cancel")
    solving.press("Ctrl+O")
    assert solving.window.run.running
    answers.will(other, "Stop the solver", "Save")
    solving.press("Ctrl+O")
    pause(100)
    assert solving.document.path == other and solving.document.project.plan is None
    assert read_project(first).project.plan


def test_closing_during_a_solve_leaves_no_process(solving, workers, answers):
    answers.will("Stop the solver", "Don't save")
    solving.press("Ctrl+Q")
    assert not solving.window.isVisible()
    assert [worker.poll() is not None for worker in workers] == [True]


def test_when_the_solver_dies_its_best_plan_stays(solving, workers):
    workers[0].kill()
    until(lambda: not solving.window.run.running)
    solving.document.analysis_now()
    assert "ended unexpectedly" in solving.page.banner.text.text()
    assert solving.document.analysis.plan.keeps_hard_rules


def test_the_plot_stays_readable_after_a_first_plan_that_cost_a_thousand_times_more(qtbot):
    history = [
        Progress(
            seconds=second,
            iteration=0,
            cost=cost,
            breach=0,
            lower_bound=bound,
            gap=cost / bound - 1,
            operating_gap=None,
        )
        for second, (cost, bound) in enumerate([(1e9, 1e3), (2e6, 9e5), (1e6, 9.8e5)])
    ]
    qtbot.addWidget(plot := ProgressPlot())
    plot.show_history(history, 3)
    low, high = plot.costs.viewRange()[1]
    assert low < 9.8e5 < 1e6 < high
    assert (1e6 - 9.8e5) / (high - low) > 0.1
    plot.whole.click()
    assert 10 ** plot.costs.viewRange()[1][1] > 1e9


def test_the_gap_shows_only_the_decimals_that_count(desk, book):
    desk.open(book("worked-example"))
    desk.push("Solver")
    desk.push("Advanced")
    options = desk.page.options
    options.own_gap.setChecked(True)
    for typed in ("10", "0.0005", "0"):
        enter(options.gap, typed)
        assert (options.gap.text(), saved_options().gap_percent) == (typed, float(typed))


def test_a_solve_brings_its_changeovers_into_the_project(desk, book):
    desk.open(book("worked-mill"))
    desk.document.edit("Clear", replace(desk.document.project, plan=None, changeover_plan=()))
    desk.solve()
    assert desk.document.project.changeover_plan
    assert desk.document.analysis_now().plan.keeps_hard_rules


def test_a_solve_is_steady_until_the_planner_says_otherwise(desk, book):
    desk.open(book("planned-mill"))
    desk.push("Solver")
    options = desk.page.options
    assert options.steady.isChecked() and saved_options().steady and not options.from_plan.isEnabled()
    desk.push("Keep the next 3 days steady")
    assert not saved_options().steady and options.from_plan.isEnabled()


def test_a_solve_leads_with_the_orders_and_tells_what_share_moved(desk, book):
    desk.open(book("worked-example"))
    desk.solve()
    page, steady = desk.page, replace(TO_THE_OPTIMUM, steady=True)
    assert not page.news_banner.isVisible()
    desk.solve(steady)
    assert page.news_banner.text.text().splitlines() == [
        "No order became late or recovered.",
        "The lines' lots of 2027-03-01 to 2027-03-03 stay as they were.",
    ]
    project = desk.document.project
    down = CalendarDay("Coater", desk.document.analysis.problem.date(2), 0.0)
    desk.document.edit("Down", replace(project, calendar=(*project.calendar, down)))
    desk.solve(steady)
    lines = page.news_banner.text.text().splitlines()
    assert lines[0].startswith("Now late: ") and lines[-1].endswith("% moved.")
    assert all(row.order in lines[0] for row in page.news.model.rows if row.turn.is_major)
    assert page.tabs.tabText(1) == f"Orders ({len(page.news.model.rows)} changed)"
