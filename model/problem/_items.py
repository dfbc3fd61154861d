"""The items and ways of a valid project, with each order netted against its stock."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..project._project import Project, Stock
from ._blanks import given, required
from ._problem import Floats, Ints, Items, Ways
from ._routing import Step
from ._stock import is_set_aside, step_of, stock_of_items

Route = tuple[Step, ...]


class _ItemRow(NamedTuple):
    warehouse: int
    ratio: float
    holding: float
    cooling: int


class _WayRow(NamedTuple):
    operation: int
    family: int
    rate: float
    extra_cost: float


_PURCHASE = _WayRow(-1, -1, np.inf, 0.0)


def build_ways(project: Project, routes: list[Route]) -> Ways:
    """`routes` has the steps of each order."""
    lines = {row.operation: index for index, row in enumerate(project.operations)}
    families = {(row.operation, row.family): index for index, row in enumerate(project.families)}

    def ways_of(step: Step) -> list[_WayRow]:
        rows = []
        for way in step.allowed:
            line = lines[way.operation]
            family = families[way.operation, way.family] if way.family else -1
            rate = given(way.rate, required(project.operations[line].rate))
            rows.append(_WayRow(line, family, rate, way.extra_cost))
        return rows or [_PURCHASE]

    known = {id(route): [ways_of(step) for step in route] for route in _distinct(routes)}
    of_items = [rows for route in routes for rows in known[id(route)]]
    first = [(item, *rows[0]) for item, rows in enumerate(of_items)]
    further = [(item, *row) for item, rows in enumerate(of_items) for row in rows[1:]]
    item, operation, family, rate, extra_cost = _columns(first + further, 1 + len(_WayRow._fields))
    steps = enumerate(step for route in routes for step in route)
    barred = [(item, lines[way.operation]) for item, step in steps for way in step.ways if not way.is_allowed]
    return Ways(
        item=item.astype(np.int64),
        operation=operation.astype(np.int64),
        family=family.astype(np.int64),
        rate=rate,
        extra_cost=extra_cost,
        barred=np.array(barred, dtype=np.int64).reshape(-1, 2),
    )


def build_items(project: Project, routes: list[Route], start: dt.date, days: int) -> tuple[Items, Floats]:
    """The items, and the (O,) tonnes that the orders ask for."""
    lengths = np.array([len(route) for route in routes], dtype=np.int64)
    first = np.cumsum(lengths) - lengths
    order = np.repeat(np.arange(len(lengths)), lengths)
    step = np.arange(len(order)) - first[order]
    warehouse, ratio, holding, cooling = _item_columns(project, routes)
    usable, held = _stock_by_item(project, routes, first, len(order))
    stocked = stock_of_items(usable, cooling.astype(np.int64), start, days)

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
        warehouse=warehouse.astype(np.int64),
        ratio=ratio,
        holding=holding,
        cooling=cooling.astype(np.int64),
        held=held,
        make=make,
        **stocked._asdict(),
    )
    return items, tonnes


def _item_columns(project: Project, routes: list[Route]) -> Floats:
    """The fields of `_ItemRow`, each for all items."""
    lines = {row.operation: row for row in project.operations}
    stores = {row.warehouse: index for index, row in enumerate(project.warehouses)}

    def row_of(step: Step, is_last: bool) -> _ItemRow:
        store = project.warehouses[stores[step.leg.warehouse]]
        return _ItemRow(
            warehouse=stores[step.leg.warehouse],
            ratio=given(lines[step.leg.operation].input_ratio, 1.0) if step.ways else 1.0,
            holding=given(step.holding_cost, given(store.holding_cost, 0.0)),
            cooling=0 if is_last else given(store.cooling_days, 0),
        )

    known = {id(route): [row_of(step, step is route[-1]) for step in route] for route in _distinct(routes)}
    return _columns([row for route in routes for row in known[id(route)]], len(_ItemRow._fields))


def _stock_by_item(
    project: Project, routes: list[Route], first: Ints, count: int
) -> tuple[list[tuple[int, Stock]], Floats]:
    """The rows that a plan may use, each after its item; and the (N,) tonnes that are held."""
    orders = {row.order: index for index, row in enumerate(project.orders)}
    usable, held = [], np.zeros(count)
    for row in project.stock:
        if (order := orders.get(row.order)) is None:
            continue
        stores = [step.leg.warehouse for step in routes[order]]
        if not is_set_aside(row):
            usable.append((int(first[order]) + step_of(row, stores), row))
        elif row.warehouse in stores and step_of(row, stores) in range(len(stores)):  # a held coil may lie anywhere
            held[first[order] + step_of(row, stores)] += row.tonnes or 0.0
    return usable, held


def _within_tolerance(project: Project, covered: Floats) -> Floats:
    """(O,) each order's tonnes: those that its stock will give, if that is near enough to those ordered."""
    usual = given(project.settings.tolerance, 0.0)
    ordered = np.array([required(order.tonnes) for order in project.orders], dtype=float)
    percent = np.array([given(order.tolerance, usual) for order in project.orders], dtype=float)
    return np.where(abs(covered - ordered) <= percent / 100 * ordered, covered, ordered)


def _distinct(routes: list[Route]) -> list[Route]:
    """Orders that the rules treat alike share one object."""
    return list({id(route): route for route in routes}.values())


def _columns(rows: Sequence[tuple[float, ...]], width: int) -> Floats:
    return np.array(rows, dtype=float).reshape(-1, width).T.copy()
