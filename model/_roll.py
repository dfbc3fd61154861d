"""Start the plan at a later date. The lots before it count as done, and become opening stock."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from coilplan.model._describe import describe_violation, format_tonnes
from coilplan.model._evaluate import TONNES_ROUNDING, Evaluation, Rule, sum_by
from coilplan.model._language import tr
from coilplan.model._planned import plan_of
from coilplan.model._problem import Flags, Floats
from coilplan.model._project import Order, Project, Stock
from coilplan.model._rows import Refused, without

_DUST = 1e-4  # tonnes that an engine's rounding leaves behind
_DIGITS = 7
_CRUMB = 5 * TONNES_ROUNDING  # what an order that counts as finished may leave at earlier steps


@dataclass(frozen=True)
class Rolled:
    project: Project
    shipped: float  # tonnes
    finished: tuple[str, ...]  # the orders that are gone
    emptied: tuple[str, ...]  # shipped orders that stay at 0 t, because the rest of the plan uses their surplus
    left_over: float  # tonnes of stock that belong to the finished orders
    scenarios_left: tuple[str, ...] = ()  # those that keep their old start date

    def text(self) -> str:
        settings, names = self.project.settings, tr(", ").join
        lines = [tr("The plan now starts on {date}. Solve it to fill the new days at its end.", date=settings.start)]
        if settings.ship_when_due is False:
            lines.append(tr("Ship when due is off, so all orders stay, with their finished tonnes in stock."))
        else:
            shipped = format_tonnes(self.shipped)
            lines.append(tr("Shipped: {tonnes} t. Orders finished: {count}.", tonnes=shipped, count=len(self.finished)))
        if self.emptied:
            text = tr(
                "Shipped orders whose surplus the plan still uses stay, at 0 t: {count}.", count=len(self.emptied)
            )
            lines.append(text)
        if self.left_over:
            tonnes = format_tonnes(self.left_over)
            lines.append(tr("{tonnes} t of surplus stay in the stock list, without an order.", tonnes=tonnes))
        if self.scenarios_left:
            text = tr(
                "These scenarios do not fit the lots done, and stay as they were: {names}.",
                names=names(self.scenarios_left),
            )
            lines.append(text)
        return "\n".join(lines)


def roll(project: Project, to: dt.date) -> Rolled:
    """The project as it stands on the morning of `to`. Raises `Refused` with the reason if that cannot be told."""
    rolled = _roll(project, to)
    scenarios, left = [], []
    for scenario in project.scenarios:
        try:  # what was done is the main plan's, in every scenario
            scenarios.append(replace(scenario, project=_roll(replace(scenario.project, plan=project.plan), to).project))
        except Refused:
            scenarios.append(scenario)
            left.append(scenario.name)
    return replace(rolled, project=replace(rolled.project, scenarios=tuple(scenarios)), scenarios_left=tuple(left))


def _roll(project: Project, to: dt.date) -> Rolled:
    plan = plan_of(project)
    problem, orders = plan.problem, plan.problem.orders
    done = _days_done(plan, to)
    ships = (orders.due <= done) & problem.ship_when_due
    shipped = np.minimum(plan.finished[:, done - 1], orders.tonnes) * ships
    complete = ships & (orders.tonnes - shipped <= TONNES_ROUNDING)
    emptied = complete & _still_used(plan, done, complete)
    is_gone = complete & ~emptied
    gone = {orders.names[order]: None for order in np.flatnonzero(is_gone)}

    left = plan.stock[:, done - 1]
    left = np.where(is_gone[problem.items.order] & (left <= _CRUMB), 0.0, left)
    open_tonnes = np.where(complete, 0.0, orders.tonnes - shipped).round(_DIGITS).tolist()
    rows: list[Order] = [
        replace(row, tonnes=tonnes) if went else row
        for row, tonnes, went in zip(project.orders, open_tonnes, shipped > 0, strict=True)
        if row.order not in gone
    ]
    frozen = max(0, (project.settings.frozen_days or 0) - done) or None  # the same dates stay frozen
    warm = plan.warm[:, done - 1].tolist()
    rolled = replace(
        project,
        settings=replace(project.settings, start=to, frozen_days=frozen),
        families=tuple(replace(row, running=on) for row, on in zip(project.families, warm, strict=True)),
        calendar=without(project.calendar, lambda row: row.date is not None and row.date < to),
        orders=tuple(rows),
        stock=tuple(_stock(project, plan, done, left)),
        plan=without(project.plan or (), lambda lot: lot.order in gone or (lot.date is not None and lot.date < to)),
        solved=None,
    )
    kept = tuple(orders.names[order] for order in np.flatnonzero(emptied))
    return Rolled(rolled, float(shipped.sum()), tuple(gone), kept, float(left[is_gone[problem.items.order]].sum()))


def _days_done(plan: Evaluation, to: dt.date) -> int:
    problem = plan.problem
    done = (to - problem.start).days
    if not 1 <= done <= problem.days:
        first, last = problem.date(1), problem.date(problem.days)
        raise Refused(
            tr(
                "This plan cannot roll to {date}. Choose a date from {first} to {last}.",
                date=to,
                first=first,
                last=last,
            )
        )
    for broken in plan.violations:
        drawn = broken.rule in (Rule.BALANCE, Rule.COOLING) and broken.column == done - 1
        if drawn and plan.stock[broken.place, done - 1] < -TONNES_ROUNDING:
            rule = describe_violation(problem, broken)
            raise Refused(tr("The lots before that date cannot have been made. Mend the plan first. {rule}", rule=rule))
    return done


def _still_used(plan: Evaluation, done: int, complete: Flags) -> Flags:
    """(O,) whether an order has lots to come, or stock without which a line would be short of feed."""
    items, lines = plan.problem.items, plan.problem.operations
    used = plan.made[:, done:].sum(axis=1) > _CRUMB
    inner = np.flatnonzero(~items.is_last & complete[items.order] & (plan.stock[:, done - 1] > _CRUMB))
    fed = items.operation[inner + 1]
    without_them = plan.feed - sum_by(fed, plan.stock[inner], len(lines.names))
    needed = (without_them < lines.cover - _DUST) & (lines.cover > 0)
    used[inner] |= needed[fed, done:].any(axis=1)
    return np.bincount(items.order, used, len(complete)) > 0


def _stock(project: Project, plan: Evaluation, done: int, left: Floats) -> Iterator[Stock]:
    """First in, first out: what is left of an item is what came last, so its cooling carries on."""
    problem, items, orders = plan.problem, plan.problem.items, plan.problem.orders
    stores = [problem.warehouses.names[store] for store in items.warehouse.tolist()]
    arrivals: dict[int, list[Stock]] = defaultdict(list)
    for row in project.stock:
        if (order := problem.order_index.get(row.order)) is None:
            yield row
        else:
            first = int(orders.first[order])
            arrivals[stores.index(row.warehouse, first) if row.step is None else first + row.step].append(row)
    for item in np.flatnonzero(left > _DUST).tolist():
        order, rows = items.order[item], arrivals[item]
        twice = stores[orders.first[order] : orders.last[order] + 1].count(stores[item]) > 1
        step = int(items.step[item]) if twice else None
        for column in np.flatnonzero(plan.made[item, :done]).tolist():
            rows.append(Stock(orders.names[order], stores[item], plan.made[item, column], problem.date(column), step))
        rows.sort(key=lambda row: row.since or dt.date.min)
        used_up = sum(row.tonnes or 0.0 for row in rows) - left[item]
        for row in rows:
            tonnes = (row.tonnes or 0.0) - max(0.0, used_up)
            used_up -= row.tonnes or 0.0
            if tonnes > _DUST:
                yield replace(row, tonnes=round(float(tonnes), _DIGITS))
