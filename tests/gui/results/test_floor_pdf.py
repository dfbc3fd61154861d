import datetime as dt
import re
from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from coilplan.gui.results import _paper
from coilplan.gui.results._floor_pages import floor_pdf
from coilplan.gui.results._floor_pdf import export_floor_lists
from coilplan.gui.results._shown import Shown
from coilplan.model.checking._planned import evaluated
from coilplan.model.project._project import Lot
from tests.changeover_cases import planned_coater
from tests.model._hand_plan import hand_plan, priced, with_crumbs
from tests.solver.planning._plans import day, order

SOURCE = "monday.xlsx", dt.datetime(2027, 3, 1, 6, 45)


def pages(pdf):
    return len(re.findall(rb"/Type /Page\b", pdf))


def test_each_chosen_line_gets_its_page(show, answers, tmp_path):
    document, page, _ = show("overview")
    for choice, expected in ((0, 2), (2, 1)):

        def choose(choice=choice):
            dialog = QApplication.activeModalWidget()
            dialog.line.setCurrentIndex(choice)
            dialog.accept()

        QTimer.singleShot(0, choose)
        answers.will(path := tmp_path / f"车间 {choice}.pdf")
        assert export_floor_lists(page, document) == path
        assert pages(path.read_bytes()) == expected


def test_a_long_day_runs_on_over_pages():
    orders = tuple(order(f"O{number}", 2.0, 1) for number in range(120))
    project = replace(hand_plan(), orders=orders, plan=tuple(Lot(day(2), each.order, 1, 1.5) for each in orders))
    shown = Shown(project, priced(project))
    assert [pages(floor_pdf(shown, *SOURCE, range(1), days, float)) for days in (range(1), range(1, 2))] == [1, 3]


def test_changeovers_stand_between_the_campaigns(qapp, monkeypatch):
    written = []
    monkeypatch.setattr(_paper, "write", lambda _painter, _box, text, *_, **__: written.append(text))
    project = planned_coater()
    floor_pdf(Shown(project, evaluated(project)), *SOURCE, range(1), range(2), float)
    assert [text for text in written if text.startswith(("Changeover", "O", "No work"))] == [
        *("O0", "Changeover from A to C", "O2", "Changeover from C to B", "O1", "Changeover from B to A")
    ]


def test_without_a_plan_it_says_what_to_do(show, answers):
    document, page, _ = show("overview", replace(hand_plan(), plan=None))
    answers.will("OK")
    assert export_floor_lists(page, document) is None
    assert "Press Solve" in answers.texts[0]


def test_each_page_has_the_plans_name_and_the_time_and_no_row_for_each_crumb(qapp, monkeypatch):
    written = []
    monkeypatch.setattr(_paper, "write", lambda _painter, _box, text, *_, **__: written.append(text))
    pdf = floor_pdf(Shown(with_crumbs(), priced(with_crumbs())), *SOURCE, range(2), range(5), float)
    assert written.count("monday.xlsx") == written.count("Printed 2027-03-01 06:45") == pages(pdf) == 2
    assert [text for text in written if "K1" in text] == ["Under a tonne: K1, K2"] * 2
