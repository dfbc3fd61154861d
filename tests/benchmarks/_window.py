"""Measure how long the window is blocked while a planner works on a large book.

    python -m tests.benchmarks._window [BOOK.xlsx] [--time-limit SECONDS]

Without a book it uses a synthetic one of 28 days and 5,000 orders. A timer asks to run every 5 ms; the longest gap
between two of its runs is the longest time in which the window could neither paint nor answer. Each step includes the
background work that it sets off. The exit code is 1 if a step blocks for more than 200 ms.
"""

import argparse
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.gui import _saving
from coilplan.gui._app import open_window
from coilplan.gui._pages import PAGES
from coilplan.gui.base import _tasks
from coilplan.gui.base._places import move_home
from coilplan.gui.base._preferences import prefer
from coilplan.gui.schedule._options import set_follows_solve, set_time_limit
from coilplan.gui.solving._choices import save_options
from coilplan.model.editing._edit_schedule import Gap
from coilplan.model.excel.writing._write import write_project
from coilplan.model.schedule._build import build_shop
from coilplan.solver.search._types import Options
from tests.benchmarks._generator import generate
from tests.gui.desk import pause, until

TARGET = 0.2  # seconds
JOBS = 5000


class Stopwatch:
    def __init__(self, window):
        self.worst, self._window = 0.0, window
        self._longest, self._last = 0.0, time.perf_counter()
        self._timer = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer, timeout=self._tick)
        self._timer.start()

    def measure(self, name, act):
        self._longest, self._last = 0.0, (began := time.perf_counter())
        act()
        pause(30)
        until(lambda: self._window.document.is_analysed and not self._is_working(), 3600)
        pause(30)
        self.worst = max(self.worst, self._longest)
        verdict = " over" if self._longest > TARGET else ""
        print(
            f"| {name:<32} | {time.perf_counter() - began:7.2f} | {1000 * self._longest:11.0f} |{verdict}", flush=True
        )

    def _is_working(self):
        return self._window.run.running or self._window.scheduling.running or _tasks._running

    def _tick(self):
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            print(box.text(), file=sys.stderr)
            box.defaultButton().click()
        now = time.perf_counter()
        self._longest, self._last = max(self._longest, now - self._last), now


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
    yield from schedule_steps(window)
    yield "Export", partial(window.do, "export")
    yield "Save", partial(window.do, "save_as")
    yield "Open with a plan", partial(window.opening.open, folder / "export.xlsx")
    yield "Page: schedule, opened", partial(window.do, "schedule")


def schedule_steps(window):
    """On as many days as give 5,000 jobs."""
    document, project = window.document, window.document.project
    for days in range(1, project.settings.days + 1):
        longer = replace(project, settings=replace(project.settings, schedule_days=days))
        if (jobs := len(build_shop(longer, document.analysis_now().problem).jobs)) >= JOBS:
            break
    yield "Set the schedule's days", partial(document.edit, "Edit", longer)
    yield f"Schedule {jobs:,} jobs", partial(window.do, "make_schedule")
    page = window.workspace.pages.currentWidget()
    chart, board = page.all_lines.chart, page.boards.now()
    line = max(range(len(board.lines)), key=lambda line: len(board.sequences[line]))
    last = board.schedule.sequences[line][-1]
    yield "Find a coil", partial(page.search.setText, board.shop.jobs.coil[last])
    yield "Zoom in", partial(chart.zoom, 6)
    yield "Scroll the chart", partial(chart.horizontalScrollBar().setValue, 0)
    yield "Zoom out", chart.show_all
    for name in ("all_lines", "one_line"):
        yield f"Schedule: {name}", partial(page.show_view, name)
        yield "Choose a coil", partial(page.choice.choose, board.schedule.sequences[line][0])
        yield "Drag it to the end", partial(page.editor.preview, Gap(line, len(board.sequences[line])))
        yield "Move it by one place", page.editor.later.trigger
        yield "Pin it", page.editor.pin.trigger
        for _ in range(2):
            yield "Undo", partial(window.do, "undo")
    yield "Schedule: agreement", partial(page.show_view, "agreement")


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
        set_time_limit(arguments.time_limit)
        set_follows_solve(False)
        prefer("language", "en")
        window = open_window(QApplication([]))
        window.showNormal()
        window.resize(1366, 730)
        window.workspace.pages.prepare()
        pause(3000)
        watch = Stopwatch(window)
        print(f"| {'Step':<32} | Seconds | Blocked, ms |\n|{'-' * 34}|--------:|------------:|")
        for step, act in steps(window, book, folder):
            watch.measure(step, act)
        window.close()
    print(f"\nLongest block: {1000 * watch.worst:.0f} ms, against a target of {1000 * TARGET:.0f} ms.")
    return int(watch.worst > TARGET)


if __name__ == "__main__":
    sys.exit(run())
