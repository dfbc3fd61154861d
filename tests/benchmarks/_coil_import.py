"""Time the import of a synthetic coil list as orders and stock, and of ten times that list.

python -m tests.benchmarks._coil_import [--coils 1000 10000]

Each list has 106 columns, as a mill's export may. The time is the processor's, from the file to the checked project.
"""

import argparse
import sys
import tempfile
from itertools import cycle, islice
from pathlib import Path

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.model.excel._import_files import import_source
from coilplan.model.excel._read import read_project
from coilplan.model.excel.formats._source import open_source
from coilplan.model.excel.importing._lists import Use
from coilplan.model.excel.reading._opened import Opened
from coilplan.resources import SAMPLE
from tests.benchmarks._coil_list import coil_headers, coil_rows, write_list
from tests.benchmarks._workbooks import ALLOWED, seconds

COLUMNS = 106
COILS_OF_AN_ORDER = 5


def measure(coils: int, path: Path) -> float:
    project = read_project(SAMPLE).project
    headers = coil_headers(project)
    further, rows = range(len(headers), COLUMNS), []
    for index, row in enumerate(islice(cycle(coil_rows(project)), coils)):
        row = [f"C{index}", *row[1:], *(f"K{index % place}" if place % 2 else index % place for place in further)]
        row[headers.index("Sales order")] += f"/{index // COILS_OF_AN_ORDER}"
        rows.append(row)
    write_list(path, [*headers, *(f"Field {place}" for place in further)], rows)
    results: list[Opened] = []
    taken = seconds(lambda: results.append(import_source(Opened(project), open_source(path), Use.BOTH)))
    imported = results[0].project
    if len(imported.stock) != coils or any(issue.is_error for issue in results[0].issues):
        sys.exit(f"The list of {coils} coils was not imported whole.")
    print(f"| {coils:,} | {len(imported.orders):,} | {taken:.2f} |", flush=True)
    return taken


def run() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--coils", nargs="+", type=int, default=[1000, 10_000])
    sizes = parser.parse_args().coils
    print("| Coils | Orders | Import (s) |\n|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        times = [measure(coils, Path(folder) / "coils.xlsx") for coils in sizes]
    return 0 if times[-1] <= ALLOWED * sizes[-1] / sizes[0] * times[0] else 1


if __name__ == "__main__":
    sys.exit(run())
