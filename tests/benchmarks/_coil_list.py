"""Write the sample's synthetic coil list, in each language.

python -m tests.benchmarks._coil_list
"""

import datetime as dt
import random
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Font

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.model.base._language import LANGUAGES, set_language
from coilplan.model.editing._own_columns import own_headers
from coilplan.model.editing._sample import translate_sample
from coilplan.model.excel._read import read_project
from coilplan.model.problem._routing import Routing
from coilplan.model.problem._stock import step_of
from coilplan.model.project._project import Project
from coilplan.model.project._schema import ORDERS
from coilplan.resources import SAMPLE, sample_coils
from tests.benchmarks._mills import LEAD_TIME
from tests.benchmarks._sample import sample

_HEADERS = {
    "en": "Coil number, Weight (t), Next operation, On hold, Produced on, Arrives, "
    "Sales order, Order status, Customer, Due date",
    "zh": "材料号, 重量(吨), 下道工序, 封锁标志, 生产日期, 预计到货日期, 合同号, 合同状态, 客户, 交货期",
}
_WORDS = {"en": ("Finished", "yes", "no", "Open", "Closed"), "zh": ("成品", "是", "否", "执行", "关闭")}
_HELD_COILS = 6
_DAYS_ON_ORDER = 11  # so that the list's own orders keep the continuous lines busy to the plan's last day


def coil_headers(project: Project, language: str = "en") -> list[str]:
    return [*_HEADERS[language].split(", "), *own_headers(project, ORDERS)]


def coil_rows(project: Project, language: str = "en") -> Iterator[list[object]]:
    """The project's coils with their orders' properties. Then a few held coils, and as many of a closed order."""
    routing, properties = Routing(project), own_headers(project, ORDERS)
    finished, yes, no, is_open, closed = _WORDS[language]
    orders = {order.order: order for order in project.orders}
    long_ago = project.settings.start - dt.timedelta(10)
    rows = []
    for stock in project.stock:
        order = orders[stock.order]
        steps = routing.steps(order)
        following = steps[step_of(stock, [step.leg.warehouse for step in steps]) + 1 :]
        where = following[0].allowed[0].operation if following else finished
        since = None if stock.arrives else stock.since or long_ago
        about = [order.order, is_open, order.customer, order.due, *map(dict(order.own).get, properties)]
        rows.append([stock.tonnes, where, no, since, stock.arrives, *about])
    here = [row for row, stock in zip(rows, project.stock, strict=True) if not stock.arrives]
    held = [[*row[:2], yes, *row[3:]] for row in random.Random(1).sample(here, _HELD_COILS)]
    left_over = [[*row[:5], "SO-00000", closed, *row[7:]] for row in here[:_HELD_COILS]]
    for number, row in enumerate((*rows, *held, *left_over), 1):
        yield [f"C{270_000 + number}", *row]


def _with_coils_on_order(project: Project) -> Project:
    """The sample, and the hot coil that is on order for the days after its lead time."""
    first_day = project.settings.start + dt.timedelta(LEAD_TIME)
    later = (row for row in sample(_DAYS_ON_ORDER).stock if row.arrives and row.arrives >= first_day)
    return replace(project, stock=(*project.stock, *later))


def write_list(path: Path, headers: list[str], rows: list[list[object]]) -> None:
    book = Workbook()
    sheet = book.active
    sheet.title, sheet.freeze_panes = "Synthetic coils", "A2"
    for row in (headers, *rows):
        sheet.append(row)
    for cell in sheet[1]:
        cell.font = Font(bold=True)
        sheet.column_dimensions[cell.column_letter].width = 17
    book.save(path)


if __name__ == "__main__":
    for code in LANGUAGES:
        set_language(code)
        mill = translate_sample(_with_coils_on_order(read_project(SAMPLE).project))
        write_list(sample_coils(code), coil_headers(mill, code), list(coil_rows(mill, code)))
