"""All that a script may rely on. Add to it if need be; never change or remove a name, an argument or a default."""

import inspect
import re
import shutil
import subprocess
import sys
from dataclasses import asdict, replace
from pathlib import Path

import openpyxl
import pytest

import main
import run
from coilplan import model, solver
from coilplan.model import BadInput, open_workbook
from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project
from coilplan.model.project._project import Lot
from coilplan.solver import NoPlan, solve
from coilplan.solver.schedule._types import ScheduleOptions
from coilplan.solver.search._types import Options
from tests.solver._runs import NO_HURRY

ROOT = Path(main.__file__).parent
EXACT = {"method": "direct", "gap_percent": 0, "time_limit": NO_HURRY}


@pytest.fixture
def book(tmp_path):
    return Path(shutil.copy(ROOT / "tests" / "books" / "worked-example.xlsx", tmp_path / "plant.xlsx"))


def arguments(function):
    signature = inspect.signature(function)
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
    return str(signature.replace(parameters=bare, return_annotation=signature.empty))


def members(kind):
    return [name for name in dir(kind) if not name.startswith("_")]


def python(code, folder):
    script = f"import sys; sys.path.insert(0, {str(ROOT)!r}); import main\n{code}"
    return subprocess.run([sys.executable, "-c", script], cwd=folder, capture_output=True, text=True, check=True).stdout


def test_the_names_and_arguments():
    assert model.__all__ == ["BadInput", "Workbook", "open_workbook"]
    assert solver.__all__ == ["NoPlan", "Plan", "Schedule", "check_schedule", "make_schedule", "solve"]
    assert main.__all__ == run.__all__ == ["main"]
    assert members(model.Workbook) == ["warnings"]
    assert members(solver.Plan) == ["breach", "broken_promises", "cost", "export", "lower_bound", "stop"]
    assert issubclass(BadInput, ValueError) and issubclass(NoPlan, RuntimeError)
    assert arguments(main.main) == "(argv=None)"
    assert arguments(open_workbook) == "(path, *, orders=None, stock=None, day_first=None)"
    assert arguments(solver.Plan.export) == "(self, path)"
    assert arguments(solve) == (
        "(workbook, *, method='fast', engine='cbc', time_limit=60.0, gap_percent=None, iterations=None, seed=0, "
        "steady=False)"
    )
    assert solve.__kwdefaults__ == asdict(Options())
    assert members(solver.Schedule) == ["broken", "cost", "export", "on_plan"]
    assert arguments(solver.Schedule.export) == "(self, path)"
    assert arguments(solver.check_schedule) == "(workbook)"
    assert arguments(solver.make_schedule) == "(source, *, time_limit=30.0, iterations=None, seed=0)"
    assert solver.make_schedule.__kwdefaults__ == asdict(ScheduleOptions())


def test_every_other_module_is_private():
    paths = [path for part in ("model", "solver", "gui", "packaging") for path in (ROOT / part).rglob("*.py")]
    assert [path for path in paths if not path.name.startswith("_")] == []


def test_importing_loads_no_library(tmp_path):
    loaded = python("import coilplan.model, coilplan.solver; print(*sys.modules)", tmp_path).split()
    assert "coilplan.solver" in loaded
    assert not {"numpy", "openpyxl", "pulp", "PySide6"} & set(loaded)


def test_the_example_in_the_manual(book):
    code = re.search(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    assert python(code.replace("time_limit=30", f"**{EXACT}"), book.parent).split() == ["4770", "4770", "0", "gap"]
    assert read_project(book.parent / "plan.xlsx").project.solved.lower_bound == pytest.approx(4770)


def test_orders_from_another_file_which_is_never_written_over(book):
    orders = book.with_name("orders.csv")
    orders.write_text(text := "Order,Product,Tonnes,Due\nN,GI,10,03/04/2027\n")
    with pytest.raises(BadInput, match=r"orders\.csv!D2"):
        open_workbook(book, orders=orders)
    workbook = open_workbook(book, orders=orders, day_first=False)
    assert any("no order “A”" in warning for warning in workbook.warnings)
    with pytest.raises(OSError, match="nothing in it is lost"):
        solve(workbook, **EXACT).export(orders)
    assert orders.read_text() == text


def test_the_source_is_written_over_unless_that_would_lose_something(book):
    plan = solve(open_workbook(book), **EXACT)
    plan.export(book)
    plan.export(book)
    changed = openpyxl.load_workbook(book)
    changed["Summary"]["G1"] = "mine"
    changed.save(book)
    with pytest.raises(OSError, match="changed meanwhile"):
        plan.export(book)
    with pytest.raises(OSError, match="nothing in it is lost"):
        solve(open_workbook(book), **EXACT).export(book)


def test_what_stands_in_the_way_is_raised(book):
    with pytest.raises(BadInput, match="no file"):
        open_workbook(book.with_name("missing.xlsx"))
    with pytest.raises(NoPlan):
        solve(open_workbook(book), time_limit=1e-3)
    project = read_project(book).project
    write_project(replace(project, plan=(Lot(project.settings.start, "B", 2, 5000.0, True),)), book)
    with pytest.raises(BadInput, match="cannot all hold"):
        solve(open_workbook(book), **EXACT)
