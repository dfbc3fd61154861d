"""The result sheets that are lists: how each order fares, and what each line runs each day."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...base._language import tr
from ...plan._describe import with_unit
from ...plan._evaluate import Evaluation
from ...plan._figures import status_name
from ...plan._floor import FloorCampaign, FloorChangeover, floor_days
from ...plan._status import order_status
from ...project._project import Project
from ._sheet import COST, DATE, HOURS, TONNES, WHOLE, Column, Look, Sheet

_KILOGRAMS = f"[=0]{TONNES};[<0.1]0.000_);{TONNES}"  # a few of them must not read as 0.0


def write_order_status(sheet: Sheet, project: Project, plan: Evaluation, reasons: Mapping[int, Sequence[str]]) -> None:
    """The late orders come first, the dearest at the top."""
    status = order_status(plan)
    listed = [*status.late_by_cost.tolist(), *np.flatnonzero(~status.is_late).tolist()]
    columns = [
        Column(tr("Order")),
        Column(tr("Status")),
        Column(tr("Customer")),
        Column(tr("Product")),
        Column(tr("Tonnes"), TONNES),
        Column(tr("Due"), DATE),
        Column(tr("Finish date"), DATE),
        Column(tr("Days late"), WHOLE),
        Column(tr("Tonnes late"), _KILOGRAMS),
        Column(tr("Tonnes short"), _KILOGRAMS),
        Column(with_unit(tr("Penalty"), plan.problem), COST),
        Column(tr("Why late"), width=70),
    ]
    rows = [
        (
            order.order,
            status_name(status, at),
            order.customer,
            plan.problem.orders.products[at],
            order.tonnes,
            order.due,
            plan.problem.date(status.finish[at]) if status.finish[at] >= 0 else None,
            int(status.days_late[at]),
            float(status.tonnes_late[at]),
            float(status.tonnes_short[at] * status.is_due[at]),
            float(status.cost[at]),
            " ".join(reasons.get(at, ())),
        )
        for at, order in ((at, project.orders[at]) for at in listed)
    ]
    sheet.table(columns, rows, alerts={(at, 1) for at in range(status.is_late.sum())})


def write_floor_list(sheet: Sheet, project: Project, plan: Evaluation) -> None:
    """Each day's total stands above its lots and changeovers, and each line starts a printed page."""
    columns = [
        Column(tr("Line")),
        Column(tr("Date"), DATE),
        Column(tr("Campaign")),
        Column(tr("Start-up")),
        Column(tr("Order")),
        Column(tr("Product")),
        Column(tr("Due"), DATE),
        Column(tr("From")),
        Column(tr("To")),
        Column(tr("Tonnes"), _KILOGRAMS),
        Column(tr("Hours"), HOURS),
    ]
    rows: list[tuple[object, ...]] = []
    looks: dict[int, Look] = {}
    run_on = set()
    for day in floor_days(project, plan):
        head = plan.problem.operations.names[day.line], plan.problem.date(day.column)
        if day.column == 0 and day.line:
            sheet.break_page(len(rows) + 1)
        looks[len(rows)] = "total"
        rows.append((*head, tr("Total") if day.work else tr("No work"), *[None] * 6, day.tonnes, day.hours))
        for each in day.work:
            if isinstance(each, FloorChangeover):
                looks[len(rows)] = "changeover"
                rows.append((*head, each.title, *[None] * 7, each.hours))
            else:
                rows += [(*head, *cells) for cells in _lot_rows(each)]
                if each.crumbs:
                    run_on.add(len(rows) - 1)
    sheet.cells.page_setup.orientation = "portrait"
    sheet.table(columns, rows, frozen=2, looks=looks, run_on=run_on)


def _lot_rows(campaign: FloorCampaign) -> Iterator[tuple[object, ...]]:
    start_up = tr("yes") if campaign.starts_up else None
    for order, product, source, target, tonnes, hours in campaign.lots:
        yield campaign.title, start_up, order.order, product, order.due, source, target, tonnes, hours
        start_up = None
    if crumbs := campaign.crumbs:
        yield campaign.title, start_up, crumbs.text, *[None] * 4, crumbs.tonnes, crumbs.hours
