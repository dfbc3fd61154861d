"""Measure how long the window is blocked while a scheduler works on 5,000 jobs, with real mouse events.

    python -m tests.benchmarks._schedule_page [BOOK.xlsx] [--time-limit SECONDS]

Without a book it plans a synthetic mill of 14 days and 950 orders. It schedules as many days as give 5,000 jobs. The
exit code is 1 if a step blocks for more than 200 ms.
"""

import argparse
import sys
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.gui import _saving
from coilplan.gui.base._places import move_home
from coilplan.gui.schedule._bars import job_box
from coilplan.gui.schedule._options import set_time_limit
from coilplan.gui.solving._choices import save_options
from coilplan.model.excel.writing._write import write_project
from coilplan.model.schedule._build import build_shop
from coilplan.solver.search._types import Options
from tests.benchmarks._mills import generate_mill
from tests.benchmarks._stopwatch import settled_window, time_steps
from tests.gui.desk import LEFT, NONE, pause, until

JOBS = 5000
TURNS = 10  # of the wheel, or moves of the mouse, in one step


def steps(window, book, saved):
    """Pairs of a name and what the scheduler does. Each is carried out before the next is made."""
    document = window.document
    yield "Open", partial(window.opening.open, book)
    if document.project.plan is None:
        yield "Solve", partial(window.do, "solve")
    if (project := document.project).plan is None:
        sys.exit("The solver found no plan: raise --time-limit.")
    for days in range(1, project.settings.days + 1):
        longer = replace(project, settings=replace(project.settings, schedule_days=days))
        if (jobs := len(build_shop(longer, document.analysis_now().problem).jobs)) >= JOBS:
            break
    yield "Set the schedule's days", partial(document.edit, "Edit", longer)
    yield f"Schedule {jobs:,} jobs", partial(window.do, "make_schedule")
    yield "Save", partial(window.do, "save_as")
    yield "Open with the schedule", partial(window.opening.open, saved)
    yield "Page: schedule", partial(window.do, "schedule")
    page = window.workspace.pages.currentWidget()
    sequence = max(page.boards.now().schedule.sequences, key=len)
    yield from chart_steps(window, page, sequence)
    yield from list_steps(window, page)
    yield "Plan and schedule", partial(page.show_view, "agreement")
    yield "All lines", partial(page.show_view, "all_lines")
    slower = [replace(line, rate=0.9 * line.rate) for line in longer.operations]
    yield "Slow down all lines", partial(document.edit, "Edit", replace(document.project, operations=tuple(slower)))
    yield "Keep the order, with new times", page.editor.retime


def chart_steps(window, page, sequence):
    chart, board = page.all_lines.chart, page.boards.now()

    def point(place):
        return job_box(chart.timeline(), page.boards.board, sequence[place]).center().toPoint()

    yield "Find all orders", partial(page.search.setText, board.order_name(sequence[0])[0])
    yield "Find a coil", partial(page.search.setText, board.shop.jobs.coil[sequence[-1]])
    yield "Zoom in", partial(repeat, partial(chart.zoom, 0.5))
    yield "Scroll the chart", partial(scroll, chart.horizontalScrollBar())
    yield "Zoom out", chart.show_all
    yield from edit_steps(window, chart, point(len(sequence) // 8), point(len(sequence) // 4))


def list_steps(window, page):
    coils = page.one_line.coils
    yield "One line", partial(page.show_view, "one_line")
    yield "Scroll the list", partial(scroll, coils.verticalScrollBar())
    yield from edit_steps(window, coils, QPoint(100, 30), QPoint(100, 200))


def edit_steps(window, view, source, target):
    editor = window.workspace.pages.currentWidget().editor

    def drag():
        QTest.mousePress(view.viewport(), LEFT, NONE, source)
        for turn in range(1, TURNS + 1):
            QTest.mouseMove(view.viewport(), source + (target - source) * turn / TURNS)
            pause(100)
        until(lambda: view._drag.preview, 10)

    yield "Choose a coil", partial(QTest.mouseClick, view.viewport(), LEFT, NONE, source)
    yield "Drag it", drag
    yield "Drop it", partial(QTest.mouseRelease, view.viewport(), LEFT, NONE, target)
    yield "Pin up to it", editor.pin.trigger
    for _ in range(2):
        yield "Undo", partial(window.do, "undo")


def repeat(act):
    for _ in range(TURNS):
        act()
        pause(20)


def scroll(bar):
    bar.setValue(0)
    repeat(lambda: bar.setValue(bar.value() + bar.maximum() // (2 * TURNS)))


def run():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("book", nargs="?", type=Path)
    parser.add_argument("--time-limit", type=float, default=30)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        move_home(folder := Path(name))
        if not (book := arguments.book):
            write_project(generate_mill(14, 950), book := folder / "book.xlsx")
        saved = folder / "saved.xlsx"
        _saving.choose_to_save = lambda *_: saved
        save_options(Options(time_limit=arguments.time_limit))
        set_time_limit(arguments.time_limit)
        window = settled_window()
        code = time_steps(window, steps(window, book, saved))
        window.document.history.setClean()
        window.close()
    return code


if __name__ == "__main__":
    sys.exit(run())
