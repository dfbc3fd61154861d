"""Measure how long the window is blocked while a planner works on a large book.

    python -m tests.benchmarks._window [BOOK.xlsx] [--time-limit SECONDS]

Without a book it uses a synthetic one of 28 days and 5,000 orders. The exit code is 1 if a step blocks for more than
200 ms.
"""

import argparse
import sys
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.gui import _saving
from coilplan.gui._pages import PAGES
from coilplan.gui.base._places import move_home
from coilplan.gui.solving._choices import save_options
from coilplan.model.excel.writing._write import write_project
from coilplan.solver.search._types import Options
from tests.benchmarks._generator import generate
from tests.benchmarks._stopwatch import settled_window, time_steps


def steps(window, book, folder):
    """Pairs of a name and what the planner does. Each is carried out before the next is made."""
    document, pages = window.document, window.workspace.pages

    def edit():
        first, *others = document.project.orders
        document.edit("Edit", replace(document.project, orders=(replace(first, tonnes=first.tonnes + 1), *others)))

    def work_on(name, view):
        for column in range(3):
            yield f"Sort {name}, column {column + 1}", partial(view.sortByColumn, column, Qt.SortOrder.DescendingOrder)
        yield f"Filter {name}", partial(view.table.set_search, "1")
        yield f"Show all {name}", view.table.show_all
        yield f"Scroll {name}", view.scrollToBottom

    yield "Open", partial(window.opening.open, book)
    yield "Solve", partial(window.do, "solve")
    if document.project.plan is None:
        sys.exit("The solver found no plan: raise --time-limit.")
    for name in PAGES:
        yield f"Page: {name}", partial(window.do, name)
    yield "Page: tables, again", partial(window.do, "tables")
    for key in ("stock", "calendar", "orders"):
        yield f"Table: {key}", partial(pages.currentWidget().show_table, key)
    yield from work_on("orders", pages.currentWidget().editor.view)
    yield "Edit an order", edit
    yield "Undo", partial(window.do, "undo")
    yield "Page: plan, again", partial(window.do, "plan")
    plan = pages.currentWidget()
    for name in plan.views:
        yield f"Plan: {name}", partial(plan.show_view, name)
    yield from work_on("lots", plan.views["lots"].table)
    yield "Export", partial(window.do, "export")
    yield "Save", partial(window.do, "save_as")
    yield "Open with a plan", partial(window.opening.open, folder / "export.xlsx")


def run():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("book", nargs="?", type=Path)
    parser.add_argument("--time-limit", type=float, default=60)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        move_home(folder := Path(name))
        if not (book := arguments.book):
            write_project(generate(28, 5000, 0), book := folder / "book.xlsx")
        targets = iter([folder / "export.xlsx", folder / "saved.xlsx"])
        _saving.choose_to_save = lambda *_: next(targets)
        save_options(Options(time_limit=arguments.time_limit))
        window = settled_window()
        code = time_steps(window, steps(window, book, folder))
        window.close()
    return code


if __name__ == "__main__":
    sys.exit(run())
