import json
import shutil
from dataclasses import replace

import pytest

import main
from coilplan.model import BadInput, open_workbook
from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project
from coilplan.solver import solve
from tests.model.excel._files import xlsx
from tests.model.excel.importing.test_coil_lists import FOUR, PLANT, listed
from tests.solver._runs import NO_HURRY


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_project(replace(PLANT, other_lines=()), tmp_path / "plant.xlsx")
    xlsx(tmp_path, [line.split(",") for line in FOUR.split("\n")] + [["5", "", "FH", 8, "Finished"]], name="coils.xlsx")

    def call(line):
        code = main.main([*line.split(), "--json"])
        return code, json.loads(capsys.readouterr().out)

    return call


def test_one_list_gives_orders_stock_and_a_plan(run):
    shutil.copyfile("coils.xlsx", "copy.xlsx")
    code, checked = run("check plant.xlsx --orders coils.xlsx --stock copy.xlsx")
    assert (code, checked["orders"]) == (0, [{"order": "A", "product": "Coated", "tonnes": 27, "due": "2027-03-04"}])
    assert checked["stock"][3:] == [
        {"coil": "4", "order": "A", "warehouse": "Yard", "tonnes": 30, "held": True},
        {"coil": "5", "order": None, "warehouse": "Shed", "tonnes": 8, "held": False},
    ]
    lists = "--orders coils.xlsx --stock coils.xlsx"
    code, solved = run(f"solve plant.xlsx {lists} -o plan.xlsx --method direct --time-limit {NO_HURRY}")
    assert (code, solved["costs"]["late"]) == (0, 0)
    assert {lot.step for lot in read_project("plan.xlsx").project.plan} == {1, 2}  # nothing has to be bought
    assert run("check plan.xlsx")[1]["stock"] == checked["stock"]


def test_the_stock_may_come_from_another_file_and_the_tolerance_shows_in_the_tonnes(run, tmp_path):
    (tmp_path / "orders.csv").write_text("Order,Product,Tonnes,Due,Tolerance (%)\nA,Coated,28,2027-03-04,5")
    code, checked = run("check plant.xlsx --orders orders.csv --stock coils.xlsx")
    assert (code, checked["orders"][0]["tonnes"], len(checked["stock"])) == (0, 27, 5)
    code, refused = run("solve plant.xlsx --orders orders.csv --stock coils.xlsx -o coils.xlsx")
    assert (code, "is the file of stock" in refused["error"]) == (2, True)
    code, refused = run("check plant.xlsx --orders orders.csv --stock orders.csv")
    assert (code, "Warehouse / Next operation" in refused["problems"][0]["message"]) == (2, True)

    plan = solve(open_workbook("plant.xlsx", orders="orders.csv", stock="coils.xlsx"), method="direct")
    with pytest.raises(OSError, match="coils"):
        plan.export("coils.xlsx")


def test_a_thousand_unknown_codes_are_one_problem(run, tmp_path):
    (tmp_path / "odd.csv").write_text(listed(*(f"{number},A,FH,5,H04{number % 2},," for number in range(1000))))
    code, checked = run("check plant.xlsx --orders odd.csv --stock odd.csv")
    (problem,) = checked["problems"]
    assert (code, problem["cell"]) == (2, "E2")
    assert problem["message"].endswith("There are 1,000 like this, such as E3 “H041”.")
    with pytest.raises(BadInput) as refusal:
        open_workbook("plant.xlsx", orders="odd.csv", stock="odd.csv")
    assert str(refusal.value) == f"odd.csv!E2: {problem['message']}"
