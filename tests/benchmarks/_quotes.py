"""Time quotes and the reasons for lateness on a solved book.

    python -m tests.benchmarks._quotes [BOOK.xlsx ...] [--time-limit SECONDS]

Without a book it uses synthetic ones of 28 days with 220 and with 5,000 orders. A book without a plan is solved first.
"""

import argparse
import random
import statistics
import sys
import time
from pathlib import Path

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.model.checking._planned import plan_of
from coilplan.model.excel._read import read_project
from coilplan.model.problem._build import build_problem
from coilplan.model.project._project import Project
from coilplan.solver.planning._late import why_late
from coilplan.solver.planning._quote import quote
from coilplan.solver.running._record import with_result
from coilplan.solver.running._solve import solve
from coilplan.solver.search._types import Options
from tests.benchmarks._generator import generate

TONNES = (30, 200, 1000, 5000)
PRODUCTS = 5
TARGET_SECONDS, TARGET_ORDERS = 15, 220


def measure(name: str, project: Project, options: Options) -> bool:
    """Print a row of the table, and say whether the book keeps the target."""
    if project.plan is None:
        project = with_result(project, options, solve(build_problem(project), options))
    plan, began = plan_of(project), time.perf_counter()
    late = len(why_late(plan))
    explaining = time.perf_counter() - began
    seconds, dates = [], 0
    for row in random.Random(0).sample(project.products, min(PRODUCTS, len(project.products))):
        for tonnes in TONNES:
            began = time.perf_counter()
            dates += quote(project, row.product, tonnes).date is not None
            seconds.append(time.perf_counter() - began)
    times = f"{statistics.median(seconds):.1f} | {max(seconds):.1f}"
    print(f"| {name} | {len(seconds)} | {dates} | {times} | {late} | {explaining:.2f} |", flush=True)
    return len(project.orders) > TARGET_ORDERS or max(seconds) < TARGET_SECONDS


def run() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("books", nargs="*", type=Path)
    parser.add_argument("--time-limit", type=float, default=60.0, help="for solving a book that has no plan")
    arguments = parser.parse_args()
    books = {path.stem: read_project(path).project for path in arguments.books}
    books = books or {f"synthetic 28 × {orders}": generate(28, orders) for orders in (220, 5000)}
    print("| Book | Quotes | With a date | Median (s) | Slowest (s) | Late orders | Their reasons (s) |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    kept = [measure(name, project, Options(time_limit=arguments.time_limit)) for name, project in books.items()]
    return 0 if all(kept) else 1


if __name__ == "__main__":
    sys.exit(run())
