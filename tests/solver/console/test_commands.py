import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

import main
from coilplan.model.base._language import set_language
from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project
from coilplan.model.project._project import Lot, Order
from coilplan.solver.console import _solve
from tests.changeover_cases import planned_coater
from tests.rule_cases import CASES, day, plant
from tests.solver._runs import BOOKS, NO_HURRY
from tests.solver.planning._plans import mill_with_rules

EXACT = ("--method", "direct", "--gap", 0, "--time-limit", NO_HURRY)
PROGRAM = (sys.executable, main.__file__)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, with the worked example in it."""
    place = tmp_path / "Li Wei 计划"
    place.mkdir()
    shutil.copyfile(BOOKS / "worked-example.xlsx", place / "book.xlsx")
    monkeypatch.chdir(place)
    return place


@pytest.fixture
def run(folder, capsys):
    def call(*words):
        code = main.main([str(word) for word in words])
        out, err = capsys.readouterr()
        return code, json.loads(out) if "--json" in words else out, err

    yield call
    set_language("en")


def test_solve_check_quote_and_roll(run, folder):
    code, solved, _ = run("solve", "book.xlsx", "-o", "计划 1.xlsx", *EXACT, "--json")
    assert (code, solved["stop"], solved["breach"]) == (0, "gap", 0)
    assert (solved["cost"], solved["lower_bound"]) == pytest.approx((4770, 4770))
    assert 0 < solved["first_plan_seconds"] <= solved["seconds"]

    code, checked, _ = run("check", "计划 1.xlsx", "--json")
    assert (code, checked["problems"], checked["plan"]["cost"]) == (0, [], pytest.approx(4770))
    assert checked["orders"][0] == {"order": "A", "product": "GI", "tonnes": 120, "due": "2027-02-28"}

    for tonnes, date in ((30, "2027-03-02"), (5000, None)):
        code, quoted, _ = run("quote", "计划 1.xlsx", "--product", "GI", "--tonnes", tonnes, "--json")
        assert (code, quoted["date"]) == (0, date)

    before = (folder / "计划 1.xlsx").read_bytes()
    assert run("roll", "计划 1.xlsx", "--to", "2027-03-03", "-o", "next.xlsx")[0] == 0
    assert [order.order for order in read_project(folder / "next.xlsx").project.orders] == ["B", "C"]
    assert run("roll", "计划 1.xlsx", "--to", "2027-03-03", "-o", folder / "计划 1.xlsx")[0] == 2
    assert (folder / "计划 1.xlsx").read_bytes() == before


def test_a_quote_by_properties(run, folder):
    write_project(mill_with_rules(), folder / "rules.xlsx")
    ask = ("quote", "rules.xlsx", "--tonnes", 100, "--json")
    code, quoted, _ = run(*ask, "--property", "Width=1500", "--property", "Coating=GA")
    assert (code, quoted["product"], quoted["date"], quoted["missing"]) == (0, "Q", "2027-03-02", [])
    code, quoted, _ = run(*ask, "--product", "Q")
    assert (code, quoted["date"], quoted["missing"]) == (0, "2027-03-01", ["Width"])
    for more, reason in (((), "No product rule"), (("--property", "Width=1", "--property", "width=2"), "twice")):
        code, refused, _ = run(*ask, *more)
        assert code == 2 and reason in refused["error"]


def test_the_summary_is_readable_and_progress_stays_out_of_it(run):
    code, out, err = run("solve", "book.xlsx", "-o", "plan.xlsx", *EXACT)
    assert code == 0
    assert out.split()[:3] == ["Cost", "(currency)", "4,770"] and "No plan can be cheaper." in out
    assert "no plan yet" in err and "no plan yet" not in out


def test_each_breach_is_listed_and_the_exit_code_is_3(run, folder):
    write_project(CASES["least breach before least cost"].project, folder / "full.xlsx")
    code, out, _ = run("solve", "full.xlsx", "-o", "plan.xlsx", *EXACT)
    assert code == 3
    assert "2027-03-01: Yard holds 40 t more" in out and "No plan has less breach." in out
    code, checked, _ = run("check", "plan.xlsx", "--json")
    assert code == 3
    place = {"place": "Yard", "order": None, "family": None, "date": "2027-03-01"}
    assert checked["plan"]["breaches"] == [{"rule": "warehouse", "tonnes": pytest.approx(40), **place}]


def test_check_names_a_wrong_changeover_and_the_work_that_lacks_it(run, folder):
    project = planned_coater()
    to_c, *others = project.changeover_plan
    write_project(replace(project, changeover_plan=(replace(to_c, family="Z"), *others)), folder / "plan.xlsx")
    code, checked, _ = run("check", "plan.xlsx", "--json")
    assert code == 3
    assert [(each["sheet"], each["cell"]) for each in checked["problems"]][-1] == ("Changeover plan", "C2")
    assert [(each["rule"], each["family"]) for each in checked["plan"]["breaches"]] == [("family not set up", "C")]
    _, out, _ = run("check", "plan.xlsx")
    assert "changeovers: 2, taking 2 h" in out and "Extra cost of other lines" in out


@pytest.mark.parametrize("lot", [Lot(day(1), "O0", 1, 50.0), Lot(day(9), "O0", 0, 50.0)])
def test_check_exits_3_for_a_wrong_lot(run, folder, lot):
    write_project(plant(plan=(lot,)), folder / "edited.xlsx")
    assert run("check", "edited.xlsx")[0] == 3


@pytest.mark.parametrize("command", [("check",), ("solve", "-o", "plan.xlsx")])
def test_bad_input_names_each_cell_and_writes_nothing(run, folder, command):
    book = openpyxl.load_workbook(folder / "book.xlsx")
    book["Orders"]["B2"], book["Orders"]["C3"] = "GX", -5
    book.save(folder / "book.xlsx")
    code, data, err = run(command[0], "book.xlsx", *command[1:], "--json")
    assert code == 2 and not (folder / "plan.xlsx").exists()
    assert [(problem["sheet"], problem["cell"]) for problem in data["problems"]] == [("Orders", "B2"), ("Orders", "C3")]
    assert "Orders!B2" in err and "Orders!C3" in err


@pytest.mark.parametrize(
    "words",
    [
        ("check", "missing.xlsx"),
        ("check", "book.xlsx", "--orders", "missing.csv"),
        ("solve", "book.xlsx", "-o", "nowhere/plan.xlsx"),
        ("solve", "book.xlsx", "-o", "plan.csv"),
        ("solve", "book.xlsx", "--orders", "orders.xlsx", "-o", "orders.xlsx"),
        ("quote", "book.xlsx", "--product", "GI", "--tonnes", "30"),  # it has no plan
    ],
)
def test_refusals_are_one_json_object_and_exit_2(run, folder, words):
    shutil.copyfile(folder / "book.xlsx", folder / "orders.xlsx")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    code, data, err = run(*words, "--json")
    assert code == 2 and data["error"] in err
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize("flag", ["--time-limit=0", "--time-limit=nan", "--gap=-1", "--iterations=0", "--method=x"])
def test_a_wrong_flag_exits_2(run, flag):
    with pytest.raises(SystemExit) as caught:
        run("solve", "book.xlsx", "-o", "plan.xlsx", flag)
    assert caught.value.code == 2


def test_orders_from_another_file_and_the_flag_for_its_dates(run, folder):
    (folder / "new.csv").write_text("Order,Product,Tonnes,Due\n007,GA,40,03/04/2027\n", encoding="utf-8")
    code, _, err = run("check", "book.xlsx", "--orders", "new.csv")
    assert code == 2 and "--dates" in err
    code, data, _ = run("check", "book.xlsx", "--orders", "new.csv", "--dates", "month-first", "--json")
    assert (code, data["orders"]) == (0, [{"order": "007", "product": "GA", "tonnes": 40, "due": "2027-03-04"}])
    assert [problem["sheet"] for problem in data["problems"]] == ["Stock"]


def test_no_plan_in_time_exits_1_and_a_workbooks_plan_is_the_start(run, folder):
    hurry = ("-o", "plan.xlsx", "--time-limit", 0.001, "--json")
    code, data, _ = run("solve", "book.xlsx", *hurry)
    assert (code, data["stop"], data["cost"]) == (1, "time", None) and not (folder / "plan.xlsx").exists()
    write_project(plant(plan=(Lot(day(1), "O0", 0, 100.0), Lot(day(1), "O0", 1, 100.0))), folder / "early.xlsx")
    code, data, _ = run("solve", "early.xlsx", *hurry)
    assert (code, data["cost"]) == (0, 350)


def test_pins_that_cannot_hold_are_bad_input_with_their_cells(run, folder):
    lots = tuple(Lot(day(number), "O0", 1, 70.0, pinned=True) for number in (1, 2))
    write_project(plant(plan=lots), folder / "pinned.xlsx")
    code, data, err = run("solve", "pinned.xlsx", "-o", "plan.xlsx", *EXACT, "--json")
    assert code == 2 and "2027-03-02: 70 t of order O0" in err
    assert [(problem["sheet"], problem["cell"][1:]) for problem in data["problems"]] == [("Plan", "2"), ("Plan", "3")]


def test_a_book_can_be_solved_in_place_unless_that_would_lose_something(run, folder):
    shutil.copyfile(folder / "book.xlsx", folder / "copy.xlsx")
    assert run("solve", "copy.xlsx", "-o", "copy.xlsx", *EXACT)[0] == 0
    assert read_project(folder / "copy.xlsx").project.plan

    book = openpyxl.load_workbook(folder / "book.xlsx")
    book.create_chartsheet("Mine").add_chart(openpyxl.chart.BarChart())
    book.save(folder / "book.xlsx")
    before = (folder / "book.xlsx").read_bytes()
    assert run("solve", "book.xlsx", "-o", "book.xlsx", *EXACT)[0] == 2
    assert (folder / "book.xlsx").read_bytes() == before


@pytest.mark.parametrize("trouble", ["changed", "read-only"])
def test_a_plan_that_cannot_go_to_its_file_goes_beside_it(run, folder, monkeypatch, trouble):
    target, solve = folder / "plan.xlsx", _solve.solve
    target.write_text("old")

    def solve_while_in_use(*arguments, **more):
        if trouble == "changed":
            target.write_text("old, and edited")
        else:
            target.chmod(0o444)
        return solve(*arguments, **more)

    monkeypatch.setattr(_solve, "solve", solve_while_in_use)
    code, data, _ = run("solve", "book.xlsx", "-o", target, *EXACT, "--json")
    assert (code, Path(data["file"]).name) == (1, "plan (2).xlsx")
    assert target.read_text().startswith("old") and read_project(Path(data["file"])).project.plan


def test_a_workbook_written_in_chinese_opens_in_english(run):
    assert run("--language", "zh", "solve", "book.xlsx", "-o", "plan.xlsx", *EXACT)[0] == 0
    assert run("check", "plan.xlsx", "--json")[1]["plan"]["cost"] == pytest.approx(4770)


def test_the_self_test_passes_and_lists_versions(run):
    code, out, _ = run("self-test")
    assert code == 0
    assert "CBC       2." in out and out.count("Solved the sample") == 2
    assert "fast      The compiled loops ran." in out


def test_a_command_loads_no_qt_and_writes_any_name_whatever_the_code_page(folder):
    project = plant()
    write_project(replace(project, orders=(Order("甲", "", "冷轧\x1b[2J", 1.0, day(1)),)), folder / "odd.xlsx")
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252", "PYTHONPROFILEIMPORTTIME": "1"}
    done = subprocess.run([*PROGRAM, "check", "odd.xlsx"], env=environment, capture_output=True, check=False)
    err = done.stderr.decode("utf-8")
    assert done.returncode == 2 and "冷轧" in err and "\x1b" not in err
    assert "openpyxl" in err and "PySide6" not in err
