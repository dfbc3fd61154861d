"""`schedule`, `check` on a schedule, and the same from Python."""

import datetime as dt
import json
import signal
from dataclasses import replace

import openpyxl
import pytest

import main
from coilplan.model import BadInput, open_workbook
from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project
from coilplan.model.schedule._broken import Fault
from coilplan.model.schedule._describe import PROVEN_BEST
from coilplan.model.schedule._stored import with_schedule
from coilplan.model.schedule._timing import timed
from coilplan.solver import check_schedule, make_schedule, solve
from coilplan.solver.console._progress import ProgressBar
from tests.benchmarks._one_line import coil_costs, one_line_day
from tests.model.schedule._shops import PLANNED_MILL, by_order, planned_mill, scheduled_mill, shop_of
from tests.solver._runs import BOOKS, NO_HURRY

SHORT = ("--iterations", 1, "--time-limit", NO_HURRY)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def call(*words):
        code = main.main([str(word) for word in words])
        out = capsys.readouterr().out
        return code, json.loads(out) if "--json" in words else out

    return call


def test_a_schedule_is_made_and_checked_and_the_plan_stays(run):
    code, made = run("schedule", PLANNED_MILL, "-o", "out.xlsx", *SHORT, "--json")
    assert (code, made["jobs"], made["cost"], made["broken"]) == (0, 18, pytest.approx(690), [])
    assert 0 <= made["first_schedule_seconds"] <= made["seconds"]
    assert read_project("out.xlsx").project.plan == planned_mill().plan
    code, checked = run("check", "out.xlsx", "--json")
    assert (code, checked["problems"], checked["schedule"]["cost"]) == (0, [], made["cost"])
    assert run("check", PLANNED_MILL, "--json")[1]["schedule"] is None


def test_a_stop_keeps_the_best_schedule_with_its_pinned_head(run, monkeypatch):
    shop = shop_of(planned_mill())
    pinned = with_schedule(planned_mill(), timed(shop, by_order(shop, "DABC")), pinned=[0, 4, 0])
    write_project(pinned, "book.xlsx")
    monkeypatch.setattr(ProgressBar, "show_figures", lambda *_: signal.raise_signal(signal.SIGTERM))
    code, made = run("schedule", "book.xlsx", "-o", "book.xlsx", "--time-limit", NO_HURRY, "--json")
    heads = [[row.coil for row in each.schedule if row.pinned] for each in (pinned, read_project("book.xlsx").project)]
    assert (code, made["stop"], made["broken"], heads[1]) == (0, "cancelled", [], heads[0])


def test_an_edit_in_excel_is_named_by_its_cell(run):
    write_project(scheduled_mill(), "book.xlsx")
    book = openpyxl.load_workbook("book.xlsx")
    for cell in ("B3", "C3"):
        book["Schedule"][cell].value -= dt.timedelta(minutes=30)
    book.save("book.xlsx")
    code, text = run("check", "book.xlsx")
    (sentence,) = check_schedule(open_workbook("book.xlsx")).broken
    assert code == 3 and sentence in text
    assert sentence.startswith("Schedule!B3: ") and "30 min before the line is free" in sentence
    checked = run("check", "book.xlsx", "--json")[1]
    assert [(each["rule"], each["cell"]) for each in checked["schedule"]["broken"]] == [("line not free", "B3")]
    assert [(each["sheet"], each["cell"]) for each in checked["problems"]] == [("Schedule", "B3")]


def test_check_says_that_a_schedule_is_out_of_date(run):
    write_project(replace(scheduled_mill(), sequence_rules=()), "book.xlsx")
    code, checked = run("check", "book.xlsx", "--json")
    assert (code, checked["schedule"]["out_of_date"], checked["schedule"]["cost"]) == (0, True, pytest.approx(670))


def test_rows_that_an_edit_has_left_behind_are_named_and_a_new_schedule_drops_them(run):
    write_project(scheduled_mill(), "book.xlsx")
    book = openpyxl.load_workbook("book.xlsx")
    sheet, coil = book["Schedule"], scheduled_mill().schedule[0].coil
    next(cell for cell in sheet[2] if cell.value == coil).value = "Scrapped"
    sheet.append([cell.value for cell in sheet[3]])
    book.save("book.xlsx")
    code, checked = run("check", "book.xlsx", "--json")
    broken = {each["rule"]: (each["coil"], each["cell"][1:]) for each in checked["schedule"]["broken"]}
    twice = (scheduled_mill().schedule[1].coil, "20")
    expected = {Fault.NO_JOB.value: ("Scrapped", "2"), Fault.TWICE.value: twice, Fault.MISSING.value: (coil, "")}
    assert (code, broken, checked["schedule"]["proven_best"]) == (3, expected, False)
    code, made = run("schedule", "book.xlsx", "-o", "book.xlsx", *SHORT, "--json")
    assert (code, made["cost"], run("check", "book.xlsx")[0]) == (0, pytest.approx(690), 0)


def test_the_rows_of_a_cancelled_order_are_stale_but_no_obstacle(run):
    write_project(scheduled_mill(), "book.xlsx")
    book = openpyxl.load_workbook("book.xlsx")
    for sheet in (book["Orders"], book["Stock"], book["Plan"]):
        column = [cell.value for cell in sheet[1]].index("Order")
        for row in reversed([row[0].row for row in sheet.iter_rows() if row[column].value == "A"]):
            sheet.delete_rows(row)
    book.save("book.xlsx")
    code, checked = run("check", "book.xlsx", "--json")
    stale = [(Fault.NO_JOB.value, row.coil) for row in scheduled_mill().schedule if row.order == "A"]
    assert (code, checked["schedule"]["out_of_date"]) == (3, True)
    assert [(each["rule"], each["coil"]) for each in checked["schedule"]["broken"]] == stale
    code, made = run("schedule", "book.xlsx", "-o", "book.xlsx", *SHORT, "--json")
    assert (code, made["jobs"], made["broken"], made["out_of_date"]) == (0, 18 - len(stale), [], False)


def test_past_the_most_jobs_the_command_refuses_and_names_the_cure(run, tmp_path):
    orders = tuple(replace(order, coil_weight=0.001) for order in planned_mill().orders)
    write_project(replace(planned_mill(), orders=orders), "book.xlsx")
    code, made = run("schedule", "book.xlsx", "-o", "out.xlsx", "--json")
    assert (code, (tmp_path / "out.xlsx").exists()) == (2, False)
    assert "at most 50,000 jobs" in made["error"] and "Schedule days" in made["error"]


def test_a_proof_is_told_and_kept_in_the_workbook(run):
    write_project(one_line_day(coil_costs(12, 0)), "day.xlsx")
    code, text = run("schedule", "day.xlsx", "-o", "out.xlsx", "--time-limit", NO_HURRY)
    assert code == 0 and PROVEN_BEST in text and PROVEN_BEST in run("check", "out.xlsx")[1]


def test_a_workbook_without_a_plan_is_refused(run, tmp_path):
    code, made = run("schedule", BOOKS / "worked-mill.xlsx", "-o", "out.xlsx", "--json")
    assert (code, made["cost"], list(tmp_path.iterdir())) == (2, None, [])
    with pytest.raises(BadInput, match="Solve first"):
        make_schedule(open_workbook(BOOKS / "worked-mill.xlsx"))


def test_a_script_schedules_the_plan_of_a_format_1_workbook(tmp_path):
    workbook = open_workbook(BOOKS / "worked-example.xlsx")
    made = make_schedule(solve(workbook, method="direct", time_limit=NO_HURRY), iterations=1, time_limit=NO_HURRY)
    made.export(tmp_path / "out.xlsx")
    read = check_schedule(open_workbook(tmp_path / "out.xlsx"))
    assert (read.cost, read.on_plan, read.broken) == (pytest.approx(made.cost), made.on_plan, ())
    assert check_schedule(workbook) is None
