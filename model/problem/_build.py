"""From a valid project to a problem: the meaning of blanks, the netting of orders and the penalties."""

import datetime as dt
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from ..project._project import Family, Operation, Project, Settings
from ._lots import pins_of
from ._problem import Families, Floats, Ints, Items, Operations, Orders, Problem, Warehouses
from ._routing import Routing, Step
from ._stock import is_set_aside, set_aside, step_of, stock_of_items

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


def campaign_minimum(family: Family, line: Operation) -> float:
    return given(family.campaign_minimum, _need(line.hours) * _need(line.rate) / 3)


def build_problem(project: Project) -> Problem:
    """The project must have passed validation without errors."""
    settings = project.settings
    start, days = _need(settings.start), _need(settings.days)
    routing = Routing(project)
    items, tonnes = _items(project, routing, start, days)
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
        warehouses=Warehouses(
            names=tuple(row.warehouse for row in project.warehouses),
            room=np.array(room, dtype=float),
            set_aside=set_aside(project, start, days),
        ),
        families=_families(project),
        orders=Orders(
            names=tuple(order.order for order in project.orders),
            products=tuple(routing.rules.product(order) for order in project.orders),
            tonnes=tonnes,
            due=due,
            penalty=penalty,
            first=np.flatnonzero(items.step == 0),
            last=np.flatnonzero(items.is_last),
        ),
        items=items,
        purchasable=_purchasable(settings, days),
        lead_time=given(settings.lead_time, 0),
    )
    return replace(problem, pinned=pins_of(problem, project))


def _need(value: _T | None) -> _T:
    if value is None:
        raise ValueError("a required value is blank: validate the project first")
    return value


def _step_table(project: Project, routes: list[tuple[Step, ...]]) -> Floats:
    """(N, any) the fields of `_Step` for each item."""
    lines = {row.operation: index for index, row in enumerate(project.operations)}
    stores = {row.warehouse: index for index, row in enumerate(project.warehouses)}
    families = {(row.operation, row.family): index for index, row in enumerate(project.families)}

    def numbers(step: Step, is_last: bool) -> _Step:
        w = stores[step.leg.warehouse]
        store = project.warehouses[w]
        holding = given(step.holding_cost, given(store.holding_cost, 0.0))
        cooling = 0 if is_last else given(store.cooling_days, 0)
        if not step.ways:
            return _Step(-1, w, -1, np.inf, 1.0, holding, cooling)
        way = step.allowed[0]
        k = lines[way.operation]
        family = families[way.operation, way.family] if way.family else -1
        rate = given(way.rate, _need(project.operations[k].rate))
        ratio = given(project.operations[lines[step.leg.operation]].input_ratio, 1.0)
        return _Step(k, w, family, rate, ratio, holding, cooling)

    distinct = {id(route): route for route in routes}
    known = {key: [numbers(step, step is route[-1]) for step in route] for key, route in distinct.items()}
    return np.array([step for route in routes for step in known[id(route)]], dtype=float).reshape(
        -1, len(_Step._fields)
    )


def _items(project: Project, routing: Routing, start: dt.date, days: int) -> tuple[Items, Floats]:
    """The items, and the (O,) tonnes that the orders ask for."""
    routes = [routing.steps(order) for order in project.orders]
    lengths = np.array([len(route) for route in routes], dtype=np.int64)
    first = np.cumsum(lengths) - lengths
    operation, warehouse, family, rate, ratio, holding, cooling = _step_table(project, routes).T.copy()
    order = np.repeat(np.arange(len(lengths)), lengths)
    step = np.arange(len(order)) - first[order]

    orders = {row.order: index for index, row in enumerate(project.orders)}
    rows, held = [], np.zeros(len(order))
    for row in project.stock:
        if (o := orders.get(row.order)) is None:
            continue
        stores = [step.leg.warehouse for step in routes[o]]
        if not is_set_aside(row):
            rows.append((int(first[o]) + step_of(row, stores), row))
        elif row.warehouse in stores and step_of(row, stores) in range(len(stores)):  # a held coil may lie anywhere
            held[first[o] + step_of(row, stores)] += row.tonnes or 0.0
    stocked = stock_of_items(rows, cooling.astype(np.int64), start, days)

    by_step = [np.flatnonzero(step == s) for s in range(lengths.max(initial=0))]
    covered = np.zeros(len(lengths))
    for at in by_step:
        covered[order[at]] = covered[order[at]] / ratio[at] + stocked.owned[at]
    tonnes = _within_tolerance(project, covered)

    make, need = np.zeros(len(order)), tonnes.copy()
    for at in reversed(by_step):
        make[at] = np.maximum(0.0, need[order[at]] - stocked.owned[at])
        need[order[at]] = ratio[at] * make[at]

    items = Items(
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
        held=held,
        make=make,
        **stocked._asdict(),
    )
    return items, tonnes


def _within_tolerance(project: Project, covered: Floats) -> Floats:
    """(O,) each order's tonnes: those that its stock will give, if that is near enough to those ordered."""
    usual = given(project.settings.tolerance, 0.0)
    ordered = np.array([_need(order.tonnes) for order in project.orders], dtype=float)
    percent = np.array([given(order.tolerance, usual) for order in project.orders], dtype=float)
    return np.where(abs(covered - ordered) <= percent / 100 * ordered, covered, ordered)


def _purchasable(settings: Settings, days: int) -> Floats:
    most = np.full(days, given(settings.purchase_limit, np.inf), dtype=float)
    most[: given(settings.lead_time, 0)] = 0.0
    return most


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
