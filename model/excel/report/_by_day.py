"""The result sheets with a column a day: production, stock and load."""

import datetime as dt
from collections.abc import Mapping, Sequence

import numpy as np

from ...base._language import tr
from ...plan._describe import step_name
from ...plan._evaluate import KILOGRAM, Evaluation
from ...plan._figures import family_name, line_load, runs
from ...problem._problem import Floats, sum_by
from ...project._project import Project
from ...rules._continuous import CONTINUOUS
from ...rules._hours import HOURS
from ...rules._room import ROOM
from ...rules._rule import Rule
from ._charts import Level, Part, add_level_charts
from ._sheet import SHARE, TONNES, WHOLE, ByDay, Column, Look, Sheet, blank_if_nothing


def write_production(sheet: Sheet, project: Project, plan: Evaluation) -> None:
    """Each line's total stands above its families, and the purchases' above their products."""
    problem, items, work = plan.problem, plan.problem.items, runs(plan)
    products = {row.product: at for at, row in enumerate(project.products)}
    product = np.array([products[name] for name in problem.orders.products], dtype=np.int64)[items.order]
    bought = sum_by(np.where(items.step == 0, product, -1), plan.made, len(products))
    groups = [
        (name, {family_name(problem, int(work.family[row])): work.tonnes[row] for row in work.rows_of(line)})
        for line, name in enumerate(problem.operations.names)
    ]
    groups.append((tr("Purchase"), {name: bought[at] for name, at in products.items() if bought[at].any()}))
    rows: list[tuple[str, str, float]] = []
    tonnes: list[Floats] = []
    looks: dict[int, Look] = {}
    for name, parts in groups:
        looks[len(rows)] = "total"
        for part, by_day in [(tr("Total"), sum(parts.values(), np.zeros(problem.days))), *parts.items()]:
            rows.append((name, part, float(by_day.sum())))
            tonnes.append(by_day)
    columns = [Column(tr("Line")), Column(tr("Family or product")), Column(tr("All days (t)"), TONNES)]
    sheet.table(columns, rows, ByDay(_dates(plan), blank_if_nothing(np.array(tonnes)), TONNES), frozen=2, looks=looks)


def write_inventory(sheet: Sheet, project: Project, plan: Evaluation) -> None:
    room = plan.problem.warehouses.room
    peak = plan.stored.max(axis=1) / np.where(room > 0, room, np.inf)
    places = [
        (row.warehouse, row.name, float(peak[w]) if 0 < room[w] < np.inf else None)
        for w, row in enumerate(project.warehouses)
    ]
    columns = [Column(tr("Warehouse")), Column(tr("Name")), Column(tr("Highest fill"), SHARE)]
    limits = np.broadcast_to(room[:, None], plan.stored.shape)
    _write_levels(
        sheet,
        plan,
        columns,
        places,
        {tr("Stock (t)"): plan.stored, tr("Room (t)"): limits},
        {ROOM},
        tr("Tonnes"),
        {},
    )


def write_line_load(sheet: Sheet, project: Project, plan: Evaluation) -> None:
    places = [
        (row.operation, row.name, float(load)) for row, load in zip(project.operations, line_load(plan), strict=True)
    ]
    columns = [Column(tr("Line")), Column(tr("Name")), Column(tr("Load"), SHARE)]
    figures = {tr("Hours used"): plan.hours_used, tr("Hours available"): plan.problem.operations.hours}
    name = tr("Of those, changeovers")
    parts = {line: Part(name, plan.changeover_hours[line]) for line in plan.problem.one_family_lines}
    _write_levels(sheet, plan, columns, places, figures, {HOURS, CONTINUOUS}, tr("Hours"), parts)


def write_order_inventory(sheet: Sheet, project: Project, plan: Evaluation) -> None:
    """Only the steps at which an order ever has stock."""
    problem, items = plan.problem, plan.problem.items
    listed = np.flatnonzero((np.abs(plan.stock) > KILOGRAM).any(axis=1) | (items.opening > 0))
    rows = [
        (
            problem.orders.names[items.order.item(item)],
            items.step.item(item),
            step_name(problem, item),
            problem.warehouses.names[items.warehouse.item(item)],
            items.opening.item(item) or None,
        )
        for item in listed.tolist()
    ]
    columns = [
        Column(tr("Order")),
        Column(tr("Step"), WHOLE),
        Column(tr("Line")),
        Column(tr("Warehouse")),
        Column(tr("Opening stock (t)"), TONNES),
    ]
    sheet.table(columns, rows, ByDay(_dates(plan), blank_if_nothing(plan.stock[listed]), TONNES), frozen=4)


def _write_levels(
    sheet: Sheet,
    plan: Evaluation,
    columns: list[Column],
    places: Sequence[tuple[str, str, float | None]],
    figures: dict[str, Floats],
    rules: set[Rule],
    unit: str,
    parts: Mapping[int, Part],
) -> None:
    """For each place a row of the first figure and, where it is finite, one of the second: its limit.

    A place that has one of the `parts` gets a row for it between the two.
    """
    (value_name, values), (limit_name, limits) = figures.items()
    rows: list[tuple[object, ...]] = []
    by_day, levels, value_rows = [], [], []
    looks: dict[int, Look] = {}
    for at, (place, name, share) in enumerate(places):
        value_rows.append(len(rows))
        rows.append((place, name, share, value_name))
        by_day.append(values[at])
        if part := parts.get(at):
            rows.append((place, name, None, part.name))
            by_day.append(part.values)
        limited = bool(np.isfinite(limits[at]).all())
        if limited:
            looks[len(rows)] = "limit"
            rows.append((place, name, None, limit_name))
            by_day.append(limits[at])
        title = f"{place} · {name}" if name else place
        levels.append(Level(title, values[at], limits[at] if limited else None, part))
    table = np.array(by_day).reshape(len(rows), plan.problem.days)
    alerts = np.zeros(table.shape, dtype=bool)
    for broken in plan.violations:
        if broken.rule in rules:
            alerts[value_rows[broken.place], broken.column] = True
    sheet.table(
        [*columns, Column(tr("Figure"))], rows, ByDay(_dates(plan), table, TONNES, alerts), frozen=4, looks=looks
    )
    add_level_charts(sheet, levels, plan.problem.days, (value_name, limit_name), unit)


def _dates(plan: Evaluation) -> list[dt.date]:
    return [plan.problem.date(column) for column in range(plan.problem.days)]
