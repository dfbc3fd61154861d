"""From a valid project to a problem: the meaning of blanks, the netting of orders and the penalties."""

import datetime as dt
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from coilplan.model._lots import pins_of
from coilplan.model._problem import Families, Floats, Ints, Items, Operations, Orders, Problem, Warehouses
from coilplan.model._project import Family, Operation, ProductStep, Project, RouteStep

_T = TypeVar("_T")


class _Step(NamedTuple):
    operation: int
    warehouse: int
    family: int
    rate: float
    ratio: float
    holding: float
    cooling: int


def given(value: _T | None, blank: _T) -> _T:
    return blank if value is None else value


def route_steps(project: Project) -> dict[str, list[RouteStep]]:
    """Each route's rows, in the order of their steps."""
    routes: dict[str, list[RouteStep]] = defaultdict(list)
    for row in sorted(project.routes, key=lambda row: given(row.step, 0)):
        routes[row.route].append(row)
    return dict(routes)


def campaign_minimum(family: Family, line: Operation) -> float:
    return given(family.campaign_minimum, _need(line.hours) * _need(line.rate) / 3)


def build_problem(project: Project) -> Problem:
    """The project must have passed validation without errors."""
    settings = project.settings
    start, days = _need(settings.start), _need(settings.days)
    items = _items(project, start, days)
    tonnes = np.array([_need(order.tonnes) for order in project.orders], dtype=float)
    due = np.array([(_need(order.due) - start).days + 1 for order in project.orders], dtype=np.int64)
    priority = np.array([given(order.priority, 1.0) for order in project.orders], dtype=float)
    overdue, late = _penalties(project, items, tonnes, due)
    penalty = priority * np.where(due < 1, overdue or 0.0, np.where(due <= days, late or 0.0, 0.0))
    room = [np.inf if row.slots is None else row.slots * given(row.coil_weight, 0.0) for row in project.warehouses]
    problem = Problem(
        start=start,
        days=days,
        ship_when_due=given(settings.ship_when_due, True),
        allow_surplus=given(settings.allow_surplus, False),
        overdue_penalty=overdue,
        late_penalty=late,
        operations=_operations(project, items, due, start, days),
        warehouses=Warehouses(tuple(row.warehouse for row in project.warehouses), np.array(room, dtype=float)),
        families=_families(project),
        orders=Orders(
            names=tuple(order.order for order in project.orders),
            tonnes=tonnes,
            due=due,
            penalty=penalty,
            first=np.flatnonzero(items.step == 0),
            last=np.flatnonzero(items.is_last),
        ),
        items=items,
    )
    return replace(problem, pinned=pins_of(problem, project))


def _need(value: _T | None) -> _T:
    if value is None:
        raise ValueError("a required value is blank: validate the project first")
    return value


def _product_steps(project: Project) -> dict[str, list[_Step]]:
    lines = {row.operation: index for index, row in enumerate(project.operations)}
    stores = {row.warehouse: index for index, row in enumerate(project.warehouses)}
    families = {(row.operation, row.family): index for index, row in enumerate(project.families)}
    special = {(row.product, row.step): row for row in project.product_steps}
    routes, plain = route_steps(project), ProductStep()

    def step(product: str, leg: RouteStep) -> _Step:
        own, w = special.get((product, leg.step), plain), stores[leg.warehouse]
        store = project.warehouses[w]
        holding = given(own.holding_cost, given(store.holding_cost, 0.0))
        cooling = 0 if leg is routes[leg.route][-1] else given(store.cooling_days, 0)
        if not leg.step:
            return _Step(-1, w, -1, np.inf, 1.0, holding, cooling)
        k = lines[leg.operation]
        line = project.operations[k]
        family = families[leg.operation, own.family] if own.family else -1
        return _Step(k, w, family, given(own.rate, _need(line.rate)), given(line.input_ratio, 1.0), holding, cooling)

    return {row.product: [step(row.product, leg) for leg in routes[row.route]] for row in project.products}


def _items(project: Project, start: dt.date, days: int) -> Items:
    products = _product_steps(project)
    lengths = np.array([len(products[order.product]) for order in project.orders], dtype=np.int64)
    first = np.cumsum(lengths) - lengths
    steps = [step for order in project.orders for step in products[order.product]]
    operation, warehouse, family, rate, ratio, holding, cooling = np.array(steps, dtype=float).reshape(-1, 7).T.copy()
    order = np.repeat(np.arange(len(lengths)), lengths)
    step = np.arange(len(steps)) - first[order]

    opening, hot = np.zeros(len(steps)), np.zeros((len(steps), days))
    orders = {row.order: index for index, row in enumerate(project.orders)}
    stores = {row.warehouse: index for index, row in enumerate(project.warehouses)}
    for lot in project.stock:
        if (o := orders.get(lot.order)) is None:
            continue
        visited = [leg.warehouse for leg in products[project.orders[o].product]]
        item = first[o] + (visited.index(stores[lot.warehouse]) if lot.step is None else lot.step)
        opening[item] += _need(lot.tonnes)
        if lot.since and cooling[item]:
            hot[item, : max(0, (lot.since - start).days + int(cooling[item]))] += _need(lot.tonnes)

    make, need = np.zeros(len(steps)), np.array([_need(row.tonnes) for row in project.orders], dtype=float)
    for s in reversed(range(lengths.max(initial=0))):
        at = np.flatnonzero(step == s)
        make[at] = np.maximum(0.0, need[order[at]] - opening[at])
        need[order[at]] = ratio[at] * make[at]

    return Items(
        order=order,
        step=step,
        is_last=step == lengths[order] - 1,
        operation=operation.astype(np.int64),
        warehouse=warehouse.astype(np.int64),
        family=family.astype(np.int64),
        rate=rate,
        ratio=ratio,
        holding=holding,
        cooling=cooling.astype(np.int64),
        opening=opening,
        hot=hot,
        make=make,
    )


def _operations(project: Project, items: Items, due: Ints, start: dt.date, days: int) -> Operations:
    lines = project.operations
    index = {row.operation: k for k, row in enumerate(lines)}
    hours = np.array([_need(row.hours) for row in lines], dtype=float)[:, None].repeat(days + 1, axis=1)
    for entry in project.calendar:
        if 0 <= (t := (_need(entry.date) - start).days) <= days:
            hours[index[entry.operation], t] = _need(entry.hours)
    rate = np.array([_need(row.rate) for row in lines], dtype=float)
    cover = (np.array([given(row.feed_cover, 0.0) for row in lines]) * rate)[:, None] * hours[:, 1:]
    if not project.settings.allow_surplus:
        # No more feed is asked than the orders not yet due can give, or a thin book would hold due orders back.
        made = items.operation >= 0
        by_due = np.zeros((len(lines), days + 2))
        place = (items.operation[made], np.clip(due[items.order[made]], 0, days + 1))
        np.add.at(by_due, place, (items.ratio * items.make)[made])
        cover = np.minimum(cover, by_due[:, ::-1].cumsum(axis=1)[:, ::-1][:, 2:])
    continuous = np.array([bool(row.continuous) for row in lines], dtype=bool)
    return Operations(tuple(index), hours[:, :days].copy(), rate, continuous, cover)


def _families(project: Project) -> Families:
    index = {row.operation: k for k, row in enumerate(project.operations)}
    rows = project.families
    minimum = [campaign_minimum(row, project.operations[index[row.operation]]) for row in rows]
    return Families(
        names=tuple(row.family for row in rows),
        operation=np.array([index[row.operation] for row in rows], dtype=np.int64),
        start_up_cost=np.array([_need(row.start_up_cost) for row in rows], dtype=float),
        minimum=np.array(minimum, dtype=float),
        running=np.array([bool(row.running) for row in rows], dtype=bool),
    )


def _penalties(project: Project, items: Items, tonnes: Floats, due: Ints) -> tuple[float | None, float | None]:
    """M1 and M2. A blank one takes the least value that the paper allows."""
    settings, days = project.settings, _need(project.settings.days)
    ratio = max((given(row.input_ratio, 1.0) for row in project.operations), default=1.0)
    unit = len(project.operations) * (float(items.holding.max(initial=0.0)) or 1.0) * ratio
    overdue, late = settings.overdue_penalty, settings.late_penalty
    within = (due >= 1) & (due <= days)
    if late is None and within.any():
        late = unit * float(tonnes[within].max()) * max(1, days - int(due[within].min()))
    if overdue is None and (due < 1).any():
        overdue = max(unit * float(tonnes[due < 1].max()) * max(1, days - 1), (late or 0.0) * bool(within.any()))
    return overdue, late
