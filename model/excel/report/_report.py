"""The result sheets that an export puts in front of the project's own."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from openpyxl import Workbook

from ...base._language import tr
from ...plan._evaluate import Evaluation
from ...project._project import Project
from ...schedule._evaluate import Schedule
from ..formats._grid import part_of
from ._by_day import (
    write_inventory,
    write_line_load,
    write_order_inventory,
    write_production,
)
from ._lists import write_floor_list, write_order_status
from ._schedule import write_agreement, write_coil_lists
from ._sheet import Sheet
from ._summary import write_summary


def add_report(
    book: Workbook,
    *,
    project: Project,
    plan: Evaluation,
    schedule: Schedule | None,
    reasons: Mapping[int, Sequence[str]],
    progress: Callable[[float], None],
) -> None:
    """`reasons` holds the sentences on why each late order is late, by the order's index.

    `schedule` is the project's, unless that is out of date: old lists must not reach the floor.
    """
    sheets: list[tuple[str, Callable[[Sheet, Project, Evaluation], None], float]] = [  # with their shares of the time
        (tr("Summary"), partial(write_summary, schedule=schedule), 0.01),
        (tr("Production"), write_production, 0.01),
        (tr("Inventory"), write_inventory, 0.01),
        (tr("Inventory by order"), write_order_inventory, 0.4),
        (tr("Order status"), partial(write_order_status, reasons=reasons), 0.11),
        (tr("Line load"), write_line_load, 0.01),
        (tr("Floor list"), write_floor_list, 0.45),
    ]
    if schedule:
        sheets.append((tr("Plan and schedule"), lambda sheet, *_: write_agreement(sheet, schedule), 0.0))
        sheets.append((tr("Coil lists"), lambda sheet, *_: write_coil_lists(sheet, project, schedule), 0.0))
    done = 0.0
    for place, (title, write, share) in enumerate(sheets):
        write(Sheet(book, title, place, part_of(progress, done, done + share)), project, plan)
        done += share
