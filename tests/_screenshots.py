"""Make the pictures of the manual, on a screen of 1366 x 768 that needs no display.

python -m tests._screenshots [FOLDER] [--book BOOK.xlsx] [--language en|zh] [--dark] [--scale 2] [--time-limit SECONDS]
"""

import argparse
import csv
import datetime as dt
import json
import os
import tempfile
from contextlib import chdir, contextmanager
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QApplication

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.gui._app import open_window
from coilplan.gui._manual import MANUAL
from coilplan.gui.base import _tasks
from coilplan.gui.base._document import Selection
from coilplan.gui.base._places import move_home
from coilplan.gui.base._preferences import prefer
from coilplan.gui.planning._changes import LineDownDialog
from coilplan.gui.planning._help import HelpDialog
from coilplan.gui.planning._quote import QuoteDialog
from coilplan.gui.planning._roll import RollDialog
from coilplan.gui.planning._solving import solve_scenario
from coilplan.gui.schedule._options import set_follows_solve, set_time_limit
from coilplan.gui.solving._choices import save_options
from coilplan.gui.tables._import_dialog import ImportDialog
from coilplan.model.base._language import LANGUAGES
from coilplan.model.editing._own_columns import own_headers
from coilplan.model.plan._status import order_status
from coilplan.model.project._schema import ORDERS
from coilplan.resources import SAMPLE
from coilplan.solver.planning._help import what_would_help
from coilplan.solver.search._types import Options
from tests.benchmarks._coil_list import coil_headers, coil_rows, write_list
from tests.gui.desk import in_dialog, pause, until

WINDOW = (1366, 700)  # what a title bar and a task bar leave of the screen


class Camera:
    def __init__(self, window, folder):
        self.window, self.document, self._folder = window, window.document, folder

    def page(self, name):
        return self.window.workspace.pages.turn_to(name)

    def take(self, name, dialog=None):
        pause(150)
        until(lambda: self.document.is_analysed and not _tasks._running)
        pause(150)
        assert self.window.size().toTuple() == WINDOW, f"{name} makes the window grow to {self.window.size()}"
        assert (dialog or self.window).grab().save(str(self._folder / f"{name}.png"))
        print(name, flush=True)
        if dialog:
            dialog.close()

    @contextmanager
    def edited(self, **tables):
        self.document.edit("", replace(self.document.project, **tables))
        yield
        self.document.history.undo()


def data(camera, scratch):
    project = camera.document.project
    camera.page("plant")
    camera.take("flowsheet")
    camera.document.select(Selection("product", project.products[-1].product))
    camera.take("flowsheet-route")
    camera.document.select(Selection("operation", project.operations[1].operation))
    camera.take("flowsheet-line")
    camera.document.select(None)

    tables, orders = camera.page("tables"), list(project.orders)
    orders[2] = replace(orders[2], product=project.products[0].product + "x")
    orders[5] = replace(orders[5], tonnes=-40.0)
    with camera.edited(orders=tuple(orders)):
        camera.window.workspace.show_problems()
        camera.window.workspace.show_issue(camera.document.analysis_now().errors[0])
        camera.take("tables-orders")
        camera.window.workspace.show_problems(False)
    for key in ("calendar", "settings"):
        tables.show_table(key)
        camera.take(f"tables-{key}")


def imports(camera, scratch):
    project = camera.document.project
    properties = own_headers(project, ORDERS)
    rows = [
        [row.order, round(row.tonnes * 1000), f"{row.due:%Y%m%d}", *map(dict(row.own).get, properties)]
        for row in project.orders[2:]
    ]
    rows[0][1] += 20_000
    rows += [[f"{4_500_001 + n}", *row[1:]] for n, row in enumerate(rows[:3])]
    with (path := scratch / "synthetic orders.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["Open orders"], ["Sales order", "Quantity (kg)", "Due date", *properties], *rows])
    in_dialog(ImportDialog, lambda dialog: camera.take("tables-import", dialog))
    camera.window.opening.import_table("orders", path)

    codes = {row.operation: f"C{number}02" for number, row in enumerate(project.operations, 1)}
    coils = [[*row[:2], codes.get(row[2], "0000"), *row[3:]] for row in coil_rows(project)]
    write_list(path := scratch / "synthetic coils.xlsx", coil_headers(project), coils)

    def map_codes(dialog):
        for line, code in list(codes.items())[:3]:
            dialog.values.chosen.emit("next_operation", [code], line)
        until(lambda: not dialog.reading.is_outdated)
        camera.take("tables-import-values", dialog)

    in_dialog(ImportDialog, map_codes)
    camera.window.opening.import_table("orders", path)


def rules(camera):
    tables = camera.page("tables")
    tables.show_table("orders").view.go_to(0, 2)
    camera.take("rules-order")
    tables.show_table("line_rules").view.go_to(2, 1)
    camera.take("rules")


def plan(camera):
    document = camera.document
    camera.window.do("solve")
    until(lambda: not camera.window.run.running, 3600)
    camera.take("solver")
    page, solved = camera.page("plan"), document.analysis_now().plan
    dearest = (order_status(solved).cost * (solved.problem.orders.due > 0)).argmax()
    for name in page.views:
        document.select(Selection("order", solved.problem.orders.names[dearest]) if name == "orders" else None)
        page.show_view(name)
        camera.take(f"plan-{name}")
    camera.page("plant").state.go_to_day(solved.problem.days // 2)
    camera.take("flowsheet-plan")


def schedule(camera):
    window, page = camera.window, camera.page("schedule")
    window.do("make_schedule")
    until(lambda: not window.scheduling.running, 3600)
    board = page.boards.now()
    page.choice.choose(max(board.schedule.links, key=lambda job: len(board.way(job))))
    camera.take("schedule-all-lines")


def daily_tasks(camera):
    window, document = camera.window, camera.document
    (roll := RollDialog(window, document)).show()
    camera.take("roll", roll)
    (quote := QuoteDialog(window, document)).show()
    quote.tonnes.setValue(200)
    quote.find_date()
    camera.take("quote", quote)
    plan = document.analysis.plan
    (helps := HelpDialog(window, what_would_help(document.project, plan), plan.problem)).show()
    camera.take("what-would-help", helps)

    down = LineDownDialog(window, document)
    down.line.setCurrentIndex((plan.hours_used.sum(axis=1) * ~plan.problem.operations.continuous).argmax())
    for field, day in ((down.first, 3), (down.last, 4)):
        field.set_value(document.project.settings.start + dt.timedelta(day))
    down.accept()
    solve_scenario(window, document, down.added)
    camera.page("scenarios")
    camera.take("scenarios")


def offscreen_application(scratch, scale):
    screen = {"name": "laptop", "width": 1366 * scale, "height": 768 * scale}
    (scratch / "screen.json").write_text(json.dumps({"screens": [screen]}))
    os.environ.update(QT_QPA_PLATFORM="offscreen:configfile=screen.json", QT_SCALE_FACTOR=str(scale))
    with chdir(scratch):  # the option cannot hold a path with a colon
        return QApplication([])


def run():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", nargs="?", type=Path, default=MANUAL / "images")
    parser.add_argument("--book", type=Path, default=SAMPLE)
    parser.add_argument("--language", choices=LANGUAGES, default="en")
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--scale", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=20)
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        move_home(scratch := Path(name))
        prefer("language", arguments.language)
        prefer("scheme", "dark" if arguments.dark else "light")
        save_options(Options(time_limit=arguments.time_limit, steady=True))
        set_time_limit(arguments.time_limit)
        set_follows_solve(False)
        window = open_window(offscreen_application(scratch, arguments.scale))
        window.showNormal()
        window.resize(*WINDOW)
        camera = Camera(window, arguments.folder)
        camera.take("welcome")
        window.opening.open(arguments.book)
        data(camera, scratch)
        imports(camera, scratch)
        rules(camera)
        plan(camera)
        schedule(camera)
        daily_tasks(camera)
        window.document.history.setClean()
        window.close()


if __name__ == "__main__":
    run()
