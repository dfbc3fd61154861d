from dataclasses import replace

import openpyxl

from coilplan.model import open_workbook
from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project
from coilplan.solver import solve
from tests.solver.console.test_commands import EXACT, folder, run  # noqa: F401 - fixtures
from tests.solver.planning._plans import day, order, small_plant

ASK = ("quote", "plan.xlsx", "--product", "P", "--tonnes")


def summary(path):
    return {row[0]: row[1] for row in openpyxl.load_workbook(path)["Summary"].iter_rows(values_only=True)}


def test_an_accepted_quote_is_promised_and_shows_no_bound(run, folder):  # noqa: F811
    write_project(small_plant(order("A", 100, 1)), folder / "book.xlsx")
    run("solve", "book.xlsx", "-o", "plan.xlsx", *EXACT)
    code, answer, _ = run(*ASK, 150, "--accept", "N 1", "-o", "new.xlsx", "--json")
    assert (code, answer["date"], answer["file"]) == (0, day(3).isoformat(), "new.xlsx")
    new = read_project(folder / "new.xlsx").project.orders[-1]
    assert (new.order, new.due, new.promised) == ("N 1", day(3), day(3))
    code, checked, _ = run("check", "new.xlsx", "--json")
    figures = [checked["plan"][key] for key in ("lower_bound", "gap", "operating_gap", "broken_promises")]
    assert (code, figures) == (0, [None, None, None, []])
    sheet = summary("new.xlsx")
    assert not any(isinstance(sheet.get(name), int | float) for name in ("Lower bound", "Gap", "Operating gap"))
    assert "An order was accepted after the last solve. Solve again for a proven limit." in sheet

    code, out, _ = run("solve", "new.xlsx", "-o", "moved.xlsx", *EXACT, "--orders", "new.xlsx", "--json")
    assert (code, out["broken_promises"], out["gap"]) == (0, [], 0)
    assert read_project(folder / "moved.xlsx").project.orders[-1].promised == day(3)

    for flags in (("--accept", "N"), ("-o", "no.xlsx"), ("--accept", "A", "-o", "no.xlsx")):
        assert run(*ASK, 10, *flags)[0] == 2
    code, answer, _ = run(*ASK, 900, "--accept", "N", "-o", "no.xlsx", "--json")
    assert (code, answer["date"], answer["tonnes_that_fit"]) == (1, None, 400)
    assert "400 t would fit within the plan's days." in answer["text"]
    assert not (folder / "no.xlsx").exists()


def test_a_broken_promise_is_told_everywhere(run, folder):  # noqa: F811
    write_project(small_plant(replace(order("A", 150, 3), promised=day(1))), folder / "book.xlsx")
    code, answer, _ = run("solve", "book.xlsx", "-o", "plan.xlsx", *EXACT, "--json")
    broken = {"order": "A", "promised": day(1).isoformat(), "finished": day(3).isoformat(), "tonnes": 150}
    assert (code, answer["broken_promises"]) == (3, [broken])
    sentence = f"Order A is promised for {day(1)}, but 150 t are missing then. It is finished on {day(3)}."
    code, out, _ = run("check", "plan.xlsx")
    assert code == 3 and sentence in out
    assert sentence in summary("plan.xlsx")
    assert solve(open_workbook("book.xlsx"), method="direct").broken_promises == ("A",)
