"""Run the methods side by side, and write the tables and the figure of docs/benchmarks.md.

    python -m tests.benchmarks._methods [PART ...]

Each part replaces its own section of the page. All of them, at their usual limits, take about two hours.
"""

import argparse
import os
import platform
import re
from contextlib import suppress
from pathlib import Path
from typing import get_args

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.solver.engines._choose import EngineName
from coilplan.solver.search._types import Method
from tests.benchmarks import _parts, _schedule_parts

PARTS = {
    "generated": _parts.generated,
    "plants": _parts.plants,
    "mills": _parts.mills,
    "shapes": _parts.shapes,
    "penalties": _parts.penalties,
    "paper-books": _parts.paper_books,
    "race": _parts.race,
    "scaling": _parts.scaling,
    "experiment": _parts.experiment,
    "schedules": _schedule_parts.schedules,
}

_TITLE = "# Benchmarks of the methods\n"


def run(words: list[str] | None = None) -> None:
    parser = _parser()
    given = parser.parse_args(words)
    if unknown := set(given.parts) - PARTS.keys():
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    if given.books and not given.books.is_dir():
        parser.error(f"no such folder: {given.books}")
    if missing := [str(path) for path in given.workbooks or () if not path.is_file()]:
        parser.error(f"no such workbook: {', '.join(missing)}")
    given.output.mkdir(parents=True, exist_ok=True)
    for name in given.parts or PARTS:
        heading = f"## {PARTS[name].__doc__}" + (" on HiGHS" if given.engine == "highs" else "")
        section = f"{heading}\n\n{PARTS[name](given)}\n\n`{_command(parser, given, name)}`, on {_hardware()}.\n"
        print(section)
        _put(given.output / "benchmarks.md", heading, section)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all)")
    add("--books", type=Path, help="take workbooks named like plant-14x140.xlsx, and reference.json, from this folder")
    add(
        "--workbooks",
        nargs="+",
        type=Path,
        metavar="BOOK",
        help="in place of the books of the parts mills and schedules",
    )
    add("--methods", nargs="+", choices=get_args(Method), help="in place of each part's own")
    add("--engine", choices=get_args(EngineName), default="cbc")
    add("--time-limit", type=float, help="seconds for every run, in place of each part's own")
    add("--most-days", type=int, default=180, help="leave out longer books")
    add("--most-orders", type=int, default=20_000, help="leave out larger books")
    add("--repeats", type=int, default=10, help="books for each size of the paper's experiment")
    add("--output", type=Path, default=Path(__file__).parents[2] / "docs", help="the folder of the page")
    return parser


def _command(parser: argparse.ArgumentParser, given: argparse.Namespace, part: str) -> str:
    words = ["python -m tests.benchmarks._methods", part]
    for name, value in vars(given).items():
        if name not in ("parts", "output") and value != parser.get_default(name):
            words.append(f"--{name.replace('_', '-')} {_shown(name, value)}")
    return " ".join(words)


def _shown(option: str, value: object) -> str:
    """An option's value, without the paths of this machine."""
    if isinstance(value, list):
        return " ".join(f"FOLDER/{each.name}" if isinstance(each, Path) else each for each in value)
    return "FOLDER" if option == "books" else str(value)


def _hardware() -> str:
    processor = platform.processor() or platform.machine()
    with suppress(OSError):
        if named := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text()):
            processor = named[1]
    return f"{os.cpu_count()} cores of {processor}, {platform.system()}, Python {platform.python_version()}"


def _put(page: Path, heading: str, section: str) -> None:
    first, *rest = re.split(r"\n(?=## )", page.read_text(encoding="utf-8") if page.exists() else _TITLE)
    sections = {text.partition("\n")[0]: text for text in rest} | {heading: section}
    page.write_text("\n".join([first, *sections.values()]), encoding="utf-8")


if __name__ == "__main__":
    run()
