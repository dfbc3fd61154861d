from pathlib import Path

from coilplan.model.excel._read import read_project
from coilplan.model.problem._build import build_problem
from coilplan.solver.running._methods import run_method
from coilplan.solver.search._search import Search
from coilplan.solver.search._types import Options

BOOKS = Path(__file__).parents[1] / "books"
ENGINES = ("cbc", "highs")
METHODS = ("fast", "paper", "direct")
NO_HURRY = 600.0  # seconds: something other than the clock must end the run


def book(name):
    return build_problem(read_project(BOOKS / f"{name}.xlsx").project)


def searched(problem, method="direct", engine="cbc", *, start=None, report=None, **options):
    """Run a method in this process, for its bound as it gave it."""
    usual = {"gap_percent": 0.0, "time_limit": NO_HURRY, "iterations": None if method == "direct" else 4}
    search = Search(problem, Options(method=method, engine=engine, **usual | options), report)
    if start:
        search.start_from(start.lots, start.changes)
    search.end(run_method(search))
    return search
