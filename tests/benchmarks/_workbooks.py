"""Time the reading, checking and writing of synthetic books, and see that ten times the rows cost about ten times more.

python -m tests.benchmarks._workbooks [--orders 500 5000 50000]

Each book has a lot for every order and step. Memory is Python's peak while the book opens, in a second run.
"""

import argparse
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.model.checking._validate import validate
from coilplan.model.checking._validate_plant import steps_of_products
from coilplan.model.excel._import_files import import_source
from coilplan.model.excel._read import read_project
from coilplan.model.excel.formats._source import open_source
from coilplan.model.excel.importing._lists import Use
from coilplan.model.excel.reading._opened import Opened
from coilplan.model.excel.writing._write import write_project
from coilplan.model.project._project import Lot
from tests.benchmarks._generator import generate

ALLOWED = 1.5  # times the growth in rows


def seconds(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began


def measure(orders: int, path: Path) -> list[float]:
    bare = generate(28, orders)
    steps = steps_of_products(bare)
    lots = tuple(Lot(bare.settings.start, o.order, step, o.tonnes) for o in bare.orders for step in steps[o.product])
    project = replace(bare, plan=lots)
    figures = [
        seconds(lambda: write_project(project, path)),
        seconds(lambda: read_project(path)),
        seconds(lambda: import_source(Opened(bare), open_source(path), Use.ORDERS)),
        seconds(lambda: validate(project)),
    ]
    tracemalloc.start()
    read_project(path)
    figures.append(tracemalloc.get_traced_memory()[1] / 2**20)
    tracemalloc.stop()
    print(f"| {orders:,} | {len(lots):,} | " + " | ".join(f"{figure:.2f}" for figure in figures) + " |", flush=True)
    return figures


def run() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--orders", nargs="+", type=int, default=[500, 5000, 50_000])
    sizes = parser.parse_args().orders
    print("| Orders | Lots | Save (s) | Open (s) | Import orders (s) | Validate (s) | Memory to open (MB) |")
    print("|--:|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        rows = [measure(orders, Path(folder) / "book.xlsx") for orders in sizes]
    growth = ALLOWED * sizes[-1] / sizes[0]
    return 0 if all(large <= growth * small for small, large in zip(rows[0], rows[-1], strict=True)) else 1


if __name__ == "__main__":
    sys.exit(run())
