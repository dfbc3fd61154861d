"""From a valid project to a problem: the meaning of blanks, and the penalties."""

import datetime as dt
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ..project._project import Family, Operation, Project, Row, Settings
from ._blanks import given, required
from ._changeovers import build_set_ups, fixed_days_of
from ._items import build_items, build_ways
from ._lots import pins_of
from ._problem import Families, Floats, Ints, Items, Operations, Orders, Problem, Warehouses, Ways
from ._routing import Routing
from ._stock import set_aside

_R = TypeVar("_R", bound=Row)


def campaign_minimum(family: Family, line: Operation) -> float:
    return given(family.campaign_minimum, required(line.hours) * required(line.rate) / 3)


def build_problem(project: Project) -> Problem:
    """The project must have passed validation without errors."""
    settings = project.settings
    start, days = required(settings.start), required(settings.days)
    routing = Routing(project)
    routes = [routing.steps(order) for order in project.orders]
    (items, tonnes), ways = build_items(project, routes, start, days), build_ways(project, routes)
    due = np.array([(required(order.due) - start).days + 1 for order in project.orders], dtype=np.int64)
    promises = [(order.promised - start).days + 1 if order.promised else days + 1 for order in project.orders]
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
        operations=_operations(project, items, ways, due, start, days),
        warehouses=Warehouses(
            names=tuple(row.warehouse for row in project.warehouses),
            rows=_bare(project.warehouses),
            room=np.array(room, dtype=float),
            set_aside=set_aside(project, start, days),
        ),
        families=_families(project),
        set_ups=build_set_ups(project),
        orders=Orders(
            names=tuple(order.order for order in project.orders),
            products=tuple(routing.rules.product(order) for order in project.orders),
            tonnes=tonnes,
            due=due,
            promised=np.array(promises, dtype=np.int64),
            penalty=penalty,
            first=np.flatnonzero(items.step == 0),
            last=np.flatnonzero(items.is_last),
        ),
        items=items,
        ways=ways,
        purchasable=_purchasable(settings, days),
        lead_time=given(settings.lead_time, 0),
        currency=settings.currency,
    )
    pinned, fixed_days = pins_of(problem, project), fixed_days_of(problem, project)
    return replace(problem, pinned=pinned, fixed_days=fixed_days, promised=_promised_tonnes(problem.orders, days))


def _promised_tonnes(orders: Orders, days: int) -> Floats | None:
    """No plan can do anything about a promise that lies before the first day."""
    day = orders.promised[:, None]
    tonnes: Floats = orders.tonnes[:, None] * ((day >= 1) & (day <= np.arange(1, days + 1)))
    return tonnes if tonnes.any() else None


def _bare(rows: tuple[_R, ...]) -> tuple[_R, ...]:
    """Without what ties them to a workbook, since a problem travels to the solver's process."""
    return tuple(replace(row, own=(), origin=None, extras=()) for row in rows)


def _purchasable(settings: Settings, days: int) -> Floats:
    most = np.full(days, given(settings.purchase_limit, np.inf), dtype=float)
    most[: given(settings.lead_time, 0)] = 0.0
    return most


def _operations(project: Project, items: Items, ways: Ways, due: Ints, start: dt.date, days: int) -> Operations:
    lines = project.operations
    index = {row.operation: k for k, row in enumerate(lines)}
    hours = np.array([required(row.hours) for row in lines], dtype=float)[:, None].repeat(days + 1, axis=1)
    for entry in project.calendar:
        if 0 <= (t := (required(entry.date) - start).days) <= days:
            hours[index[entry.operation], t] = required(entry.hours)
    rate = np.array([required(row.rate) for row in lines], dtype=float)
    cover = (np.array([given(row.feed_cover, 0.0) for row in lines]) * rate)[:, None] * hours[:, 1:]
    if not project.settings.allow_surplus:
        # No more feed is asked than the orders not yet due can give, or a thin book would hold due orders back.
        on_line = ways.operation >= 0
        made = ways.item[on_line]
        by_due = np.zeros((len(lines), days + 2))
        place = (ways.operation[on_line], np.clip(due[items.order[made]], 0, days + 1))
        np.add.at(by_due, place, (items.ratio * items.make)[made])
        cover = np.minimum(cover, by_due[:, ::-1].cumsum(axis=1)[:, ::-1][:, 2:])
    continuous = np.array([bool(row.continuous) for row in lines], dtype=bool)
    one_family = np.array([bool(row.one_family) for row in lines], dtype=bool)
    return Operations(tuple(index), _bare(lines), hours[:, :days].copy(), rate, continuous, cover, one_family)


def _families(project: Project) -> Families:
    index = {row.operation: k for k, row in enumerate(project.operations)}
    rows = project.families
    minimum = [campaign_minimum(row, project.operations[index[row.operation]]) for row in rows]
    return Families(
        names=tuple(row.family for row in rows),
        operation=np.array([index[row.operation] for row in rows], dtype=np.int64),
        start_up_cost=np.array([required(row.start_up_cost) for row in rows], dtype=float),
        minimum=np.array(minimum, dtype=float),
        running=np.array([bool(row.running) for row in rows], dtype=bool),
    )


def _penalties(project: Project, items: Items, tonnes: Floats, due: Ints) -> tuple[float | None, float | None]:
    """M1 and M2. A blank one takes the least value that the paper allows."""
    settings, days = project.settings, required(project.settings.days)
    ratio = max((given(row.input_ratio, 1.0) for row in project.operations), default=1.0)
    unit = len(project.operations) * (float(items.holding.max(initial=0.0)) or 1.0) * ratio
    overdue, late = settings.overdue_penalty, settings.late_penalty
    within = (due >= 1) & (due <= days)
    if late is None and within.any():
        late = unit * float(tonnes[within].max()) * max(1, days - int(due[within].min()))
    if overdue is None and (due < 1).any():
        overdue = max(unit * float(tonnes[due < 1].max()) * max(1, days - 1), (late or 0.0) * bool(within.any()))
    return overdue, late
