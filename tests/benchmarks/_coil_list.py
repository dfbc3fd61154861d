"""Write the sample's synthetic coil list, in each language.

python -m tests.benchmarks._coil_list
"""

import datetime as dt
import random
from collections.abc import Iterator
from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Font

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.model.base._language import LANGUAGES, set_language
from coilplan.model.editing._sample import translate_sample
from coilplan.model.excel._read import read_project
from coilplan.model.problem._routing import Routing
from coilplan.model.problem._stock import step_of
from coilplan.model.project._project import Project
from coilplan.resources import SAMPLE, sample_coils

HEADERS = {
    "en": "Coil number, Weight (t), Next operation, On hold, Produced on, Sales order, Order status, Customer, "
    "Product, Due date, Steel grade, Width (mm), Thickness (mm)",
    "zh": "材料号, 重量(吨), 下道工序, 封锁标志, 生产日期, 合同号, "
    "合同状态, 客户, 产品, 交货期, 牌号, 宽度(mm), 厚度(mm)",
}
WORDS = {"en": ("Finished", "yes", "no", "Open", "Closed"), "zh": ("成品", "是", "否", "执行", "关闭")}
COIL_WEIGHT = 24
HELD_COILS = 6


def coil_rows(project: Project, language: str = "en") -> Iterator[list[object]]:
    """The project's stock, cut into coils. Then a few more coils: held ones, and as many of a closed order."""
    chance, routing = random.Random(1), Routing(project)
    finished, yes, no, is_open, closed = WORDS[language]
    orders = {order.order: order for order in project.orders}
    sizes = {
        name: [chance.choice(("DC01", "DC04", "HC340")), chance.randrange(900, 1550, 50), chance.randrange(5, 20) / 10]
        for name in orders
    }
    long_ago = project.settings.start - dt.timedelta(10)
    rows = []
    for stock in project.stock:
        order = orders[stock.order]
        legs = [step.leg for step in routing.steps(order)]
        following = legs[step_of(stock, [leg.warehouse for leg in legs]) + 1 :]
        where = following[0].operation if following else finished
        shares = [chance.uniform(0.9, 1.1) for _ in range(max(1, round(stock.tonnes / COIL_WEIGHT)))]
        weights = [round(stock.tonnes * share / sum(shares), 2) for share in shares[1:]]
        about = [order.order, is_open, order.customer, order.product, order.due, *sizes[order.order]]
        for weight in (*weights, round(stock.tonnes - sum(weights), 3)):
            rows.append([weight, where, no, stock.since or long_ago, *about])
    held = [[*row[:2], yes, *row[3:]] for row in chance.sample(rows, HELD_COILS)]
    left_over = [[*row[:4], "SO-00000", closed, *row[6:]] for row in rows[:HELD_COILS]]
    for number, row in enumerate((*rows, *held, *left_over), 1):
        yield [f"C{270_000 + number}", *row]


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
        sample = translate_sample(read_project(SAMPLE).project)
        write_list(sample_coils(code), HEADERS[code].split(", "), list(coil_rows(sample, code)))
