"""The worked mill's best schedule costs 690: the coater runs B1, A1, A2, A3, and then changes over for C's coils."""

import datetime as dt
from dataclasses import replace
from functools import partial

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from coilplan.gui._saving import stamp_of
from coilplan.gui.base._document import Source
from coilplan.gui.base._places import settings
from coilplan.gui.results import _paper
from coilplan.gui.results._floor_pdf import FloorChoice
from coilplan.gui.schedule import _boards, _run
from coilplan.gui.schedule._bars import job_box
from coilplan.gui.schedule._options import follows_solve
from coilplan.model.excel._read import read_project
from coilplan.solver.schedule._types import ScheduleOptions
from coilplan.solver.search._types import Options
from tests.gui.desk import LEFT, NONE, in_dialog, pause, until
from tests.model.schedule._shops import planned_mill

MILL, COATER, SECOND_COATER = range(3)
COATED = ["B1", "A1", "A2", "A3", "C/1", "C/2", "C/3", "C/4", "C/5"]


class Scheduler:
    def __init__(self, desk):
        self.page, self.chart = desk.page, desk.page.all_lines.chart

    @property
    def board(self):
        return self.page.boards.board

    @property
    def news(self):
        return self.page.news.text.text()

    @property
    def cost(self):
        return self.page.figures.values["cost"].whole

    def coils(self, line):
        return [self.board.shop.jobs.coil[job] for job in self.board.schedule.sequences[line]]

    def point(self, line, coil):
        """Just inside the start of its bar."""
        QApplication.processEvents()
        job = self.board.schedule.sequences[line][self.coils(line).index(coil)]
        box = job_box(self.chart.timeline(), self.board, job)
        return QPoint(round(box.left()) + 1, round(box.center().y()))

    def click(self, line, coil, keys=NONE):
        QTest.mouseClick(self.chart.viewport(), LEFT, keys, self.point(line, coil))

    def drag(self, view, source, target):
        """Returns what the view said before the coil was let go."""
        QTest.mousePress(view.viewport(), LEFT, NONE, source)
        QTest.mouseMove(view.viewport(), target)
        until(lambda: view._drag.preview, 10)
        said = view._drag.preview
        view.grab()
        QTest.mouseRelease(view.viewport(), LEFT, NONE, target)
        return said


@pytest.fixture
def hand(desk, book):
    desk.document.reset(planned_mill(), Source(path := book("worked-mill"), stamp_of(path)))
    desk.schedule()
    desk.press("Ctrl+5")
    made = Scheduler(desk)
    assert (made.coils(COATER), made.cost) == (COATED, "690")
    return made


@pytest.fixture
def one_round(monkeypatch):
    monkeypatch.setattr(_run, "ScheduleOptions", partial(ScheduleOptions, iterations=1))


def test_a_drag_tells_its_cost_and_can_be_undone(desk, hand):
    said = hand.drag(hand.chart, hand.point(COATER, "A1"), hand.point(COATER, "B1"))
    assert hand.coils(COATER)[:3] == ["A1", "B1", "A2"]
    assert hand.page.figures.values["transitions"].whole == "300"
    change = f"+{hand.board.schedule.cost - 690:,.2f}".removesuffix(".00")
    assert said.text.endswith(change) and f"({change})" in hand.news
    first = next(row for row in desk.document.project.schedule if row.operation == "Coater")
    assert (first.coil, first.start) == ("A1", dt.datetime(2027, 3, 1, 6))
    desk.press("Ctrl+Z")
    assert (hand.coils(COATER), hand.cost) == (COATED, "690")
    assert hand.page.all_lines.way.whole.startswith("Coil A1")


def test_a_coil_takes_its_other_steps_along_until_the_planner_says_no(desk, hand):
    said = hand.drag(hand.chart, hand.point(MILL, "C/1"), hand.point(MILL, "D/1") + QPoint(30, 0))
    assert hand.coils(MILL)[-1] == hand.coils(COATER)[-1] == "C/1"
    assert "also moves on Coater" in said.text and "moved too, on Coater." in hand.news
    assert hand.board.schedule.cost == pytest.approx(778, abs=1)
    desk.press("Ctrl+Z")
    assert hand.coils(COATER) == COATED
    desk.push("Other steps follow")
    hand.drag(hand.chart, hand.point(MILL, "C/1"), hand.point(MILL, "D/1") + QPoint(30, 0))
    assert hand.coils(COATER) == COATED and hand.board.schedule.cost == pytest.approx(1628, abs=1)
    desk.push("Other steps follow")


def test_a_drag_says_that_the_line_would_wait(hand):
    said = hand.drag(hand.chart, hand.point(MILL, "D1"), hand.point(MILL, "C/1"))
    assert "the line waits 10 h" in said.text and "The line waits 10 h for the coil to arrive" in hand.news


def test_the_chart_is_drawn_anew_after_a_move_and_after_undo(desk, hand):
    def seen():
        hand.page.choice.choose(None)
        return hand.chart.viewport().grab(hand.chart.timeline().band(COATER).toRect()).toImage()

    hand.click(COATER, "A1")
    desk.press("Alt+Left")
    after_one = seen()
    hand.click(COATER, "C/1")
    desk.press("Alt+Left")
    assert seen() != after_one
    desk.press("Ctrl+Z")
    assert seen() == after_one


def test_a_schedule_that_is_out_of_date_can_be_removed(desk, hand):
    project = desk.document.project
    desk.document.edit("Dearer", replace(project, settings=replace(project.settings, delay_cost=99.0)))
    desk.push("Remove the schedule")
    assert not desk.document.project.schedule and hand.page.empty.isVisible()
    desk.press("Ctrl+Z")
    assert "This schedule is out of date" in hand.news


def test_a_line_that_is_not_allowed_is_refused(desk, hand):
    before = desk.document.project
    said = hand.drag(hand.chart, hand.point(COATER, "A1"), hand.point(MILL, "C/3"))
    assert not said.is_allowed
    assert hand.news == "Nothing was changed. Mill may not run A1."
    assert desk.document.project is before


def test_escape_drops_nothing(desk, hand):
    before, target = desk.document.project, hand.point(COATER, "B1")
    QTest.mousePress(hand.chart.viewport(), LEFT, NONE, hand.point(COATER, "A2"))
    QTest.mouseMove(hand.chart.viewport(), target)
    desk.press("Esc")
    QTest.mouseRelease(hand.chart.viewport(), LEFT, NONE, target)
    assert desk.document.project is before


def test_a_run_moves_by_the_keyboard(desk, hand):
    hand.click(COATER, "A2")
    desk.press("Ctrl+A", "Alt+Left")
    assert hand.coils(COATER)[:4] == ["A1", "A2", "A3", "B1"]
    desk.press("Right", "Ctrl+X", "Left", "Ctrl+V")
    assert hand.coils(COATER)[:4] == ["A2", "A1", "A3", "B1"]
    first, second = hand.coils(SECOND_COATER)
    hand.click(SECOND_COATER, first)
    hand.click(SECOND_COATER, second, Qt.KeyboardModifier.ShiftModifier)
    desk.press("Ctrl+L")
    assert hand.coils(SECOND_COATER) == [] and {first, second} < set(hand.coils(COATER))
    assert hand.page.figures.values["other_lines"].whole == "0"


def test_the_list_shows_sizes_and_reasons_and_takes_a_drag(desk, hand):
    hand.click(COATER, "A1")
    desk.press("Return")
    view = hand.page.one_line
    coils, rows = view.coils, view.coils.rows

    def cell(row, header):
        return rows.index(row, [column.header for column in rows.columns].index(header))

    assert [cell(1, header).data() for header in ("Coil", "Width", "Cost")] == ["A1", "1200", "20"]
    assert cell(4, "Before this coil").data() == "Changeover from GI to GA"
    assert view.summary.whole.startswith("Changeovers: 1 · Transitions: 0 · Cost between coils: 520")
    assert view.profile.isVisible() and coils.selectionModel().isRowSelected(1)
    hand.drag(coils, coils.visualRect(cell(1, "Coil")).center(), coils.visualRect(cell(0, "Coil")).topLeft())
    assert "Width rises from 1200 to 1400" in cell(1, "Before this coil").data()
    desk.press("Shift+Down", "Ctrl+C")
    assert [line.split("\t")[1] for line in QApplication.clipboard().text().splitlines()] == ["Coil", "A1", "B1"]
    QApplication.clipboard().clear()

    view.lines.setCurrentIndex(SECOND_COATER)
    tab = coils.viewport().mapFromGlobal(view.lines.mapToGlobal(view.lines.tabRect(COATER).center()))
    hand.drag(coils, coils.visualRect(cell(0, "Coil")).center(), tab)
    assert rows.line == COATER and len(hand.coils(SECOND_COATER)) == 1


def test_finding_a_coil_shows_its_way(desk, hand):
    hand.chart.zoom(8)
    desk.press("Ctrl+F")
    desk.type("c/5")
    assert hand.page.matches.text() == "1 of 2"
    desk.press("Return")
    assert hand.page.choice.line == COATER
    assert hand.chart.timeline().area.contains(hand.point(COATER, "C/5"))
    assert "Mill Mon" in hand.page.all_lines.way.whole and "→  Coater" in hand.page.all_lines.way.whole
    desk.type("x")
    assert hand.page.matches.text() == "Not in the schedule"


def test_a_pinned_head_outlasts_the_search_and_a_save(desk, hand, one_round):
    hand.click(COATER, "A1")
    desk.press("Alt+Left", "Right", "Ctrl+P", "F6")
    assert desk.plan_state.startswith("Scheduling")
    desk.press("Alt+Right")
    assert "still running" in hand.news
    until(lambda: not desk.window.scheduling.running)
    assert hand.coils(COATER)[:2] == ["A1", "B1"]
    assert "Pinned coils are taken as given." in hand.news
    desk.press("Ctrl+S")
    assert [row.coil for row in read_project(desk.document.path).project.schedule if row.pinned] == ["A1", "B1"]
    hand.click(COATER, "B1")
    desk.press("Ctrl+U")
    assert hand.board.pinned(COATER) == 1


def test_stop_keeps_the_best_so_far(desk, book):
    desk.open(book("plant-7x60"))
    desk.solve(Options(gap_percent=1000))
    desk.press("Ctrl+5")
    assert "no sequence rules" in desk.page.empty.text.text()
    desk.press("F6")
    until(lambda: desk.window.scheduling.progress)
    desk.press("Shift+F5")
    until(lambda: not desk.window.scheduling.running, 20)
    board = desk.page.boards.now()
    assert len(board.schedule.links) == len(board.shop.jobs) > 0 and not board.schedule.broken


def test_changed_data_make_it_out_of_date(desk, hand, monkeypatch):
    monkeypatch.setattr(_boards, "_SMALL", 0)  # as a large one is read, in a thread
    project = desk.document.project
    mill, *others = project.operations
    desk.document.edit("Slower", replace(project, operations=(replace(mill, rate=mill.rate / 2), *others)))
    until(lambda: hand.page.boards.is_current)
    assert "This schedule is out of date" in hand.news and hand.board.schedule.broken
    desk.push("Keep the order, with new times")
    assert hand.coils(COATER) == COATED
    assert not hand.board.is_out_of_date and not hand.board.schedule.broken

    desk.document.edit("Delete", replace(desk.document.project, schedule=desk.document.project.schedule[1:]))
    until(lambda: hand.page.boards.is_current)
    for name in ("one_line", "agreement", "all_lines"):
        hand.page.show_view(name)
        hand.page.grab()
    assert "is missing" in hand.news
    hand.click(COATER, "A1")
    desk.press("Alt+Left")
    assert "Press Schedule" in hand.news


def test_a_shortfall_has_its_reason_and_leads_to_its_coil(desk, hand):
    hand.page.show_view("agreement")
    table = hand.page.agreement
    late = [row for row in range(table.rowCount()) if table.item(row, 5).text()]
    assert {table.item(row, 0).text() for row in late} == {"Coater 2"}
    assert "20 t end later" in table.item(late[0], 6).text()
    desk.click_cell(table, late[0], 0)
    desk.press("Return")
    assert "It ends" in hand.page.one_line.reason.whole


def test_the_printed_list_has_each_coil_with_its_size_and_time(desk, hand, answers, tmp_path, monkeypatch):
    written = []
    monkeypatch.setattr(_paper, "write", lambda _painter, _box, text, *_, **__: written.append(text))
    in_dialog(FloorChoice, lambda dialog: (dialog.line.setCurrentIndex(1 + COATER), dialog.accept()))
    answers.will(path := tmp_path / "lists.pdf")
    desk.push("Coil lists as PDF…")
    assert path.read_bytes().startswith(b"%PDF")
    assert [text for text in written if text in COATED] == COATED
    at = written.index("B1")
    assert written[at - 1 : at + 3] == ["06:00", "B1", "B", "1400"]
    assert any(text.startswith("Changeover from GI to GA") for text in written)
    assert desk.document.path.name in written and any(text.startswith("Printed 20") for text in written)


def test_one_press_plans_and_schedules_until_the_planner_says_no(desk, book, one_round):
    settings().remove("schedule/after_solve")
    desk.open(book("worked-example"))
    assert not follows_solve(desk.document.project)
    desk.open(book("worked-mill"))
    desk.solve()
    until(lambda: not desk.window.scheduling.running)
    assert desk.document.project.schedule
    assert desk.page.schedule_banner.text.text().startswith("The schedule costs")
    box = desk.page.options.then_schedule
    QTest.mouseClick(box, LEFT, NONE, QPoint(6, box.height() // 2))
    desk.solve()
    pause(10)
    assert not desk.window.scheduling.running and not desk.window.scheduling.result
