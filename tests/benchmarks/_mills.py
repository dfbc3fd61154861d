"""Seeded synthetic books of mills as they really run, of any size.

    python -m tests.benchmarks._mills {mill,tinplate} DAYS ORDERS BOOK.xlsx [--seed N]

A mill is in a steady state. Each route carries a daily flow, which its orders take up until well past the horizon. The
named coils in stock and on their way are that flow's pipeline, and lines and bays are sized for it.
"""

import argparse
import datetime as dt
import math
import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.model.excel.writing._write import write_project
from coilplan.model.project._project import (
    PURCHASE,
    CalendarDay,
    Order,
    OtherLine,
    Product,
    ProductRule,
    Project,
    RouteStep,
    SequenceRule,
    Settings,
    Stock,
    Warehouse,
)
from tests.benchmarks import _mill_plant as plant
from tests.benchmarks._generator import START
from tests.benchmarks._mill_designs import DESIGNS, Design, Route

LEAD_TIME = 3  # days
_DAYS_BEYOND = 17  # the orders last this long after the horizon
_TOLERANCE = 5  # percent
_COIL_SCATTER = 0.03  # within the tolerance
_PURCHASE_LIMIT = 1.35  # times the flow of hot coil
_TONNES_PER_MM = 0.019  # a coil's weight, by its width
_LEAST_ORDER = 8  # tonnes
# In days of flow:
_WAITING, _FINISHED = 0.7, 0.5  # the opening stock before a line, besides its feed cover, and in dispatch
_SPARE_ROOM, _DISPATCH_ROOM = 2.0, 7.0


class _Leg(NamedTuple):
    line: str
    bay: str
    flow: float  # tonnes a day that leave the step
    waiting: float  # days of that flow in stock after it, and ready to go on


def generate_mill(
    days: int,
    orders: int,
    seed: int = 0,
    *,
    design: str = "mill",
    scale: float = 1.0,
    slack: float = 0.0,
    days_on_order: int = LEAD_TIME,
) -> Project:
    """`scale` multiplies all flows, `slack` delays all due dates, and hot coil is on its way for `days_on_order`.

    With fewer than about five orders for each route, a breach may be needed.
    """
    rng, mill = random.Random(seed), DESIGNS[design]
    legs = {name: _legs(mill, route, scale) for name, route in mill.routes.items()}
    book = _order_book(rng, mill, legs, days + _DAYS_BEYOND, orders, slack)
    coils = [coil for name in book for coil in _pipeline(rng, mill, legs[name], book[name], days_on_order)]
    rates = _rates(mill, legs, book)
    hot_coil = sum(route[0].flow for route in legs.values())
    steps = [RouteStep(name, step, leg.line, leg.bay) for name in legs for step, leg in enumerate(legs[name])]
    twins = [(row, mill.twins[row.operation]) for row in steps if row.operation in mill.twins]
    lines = mill.lines.items()
    return Project(
        settings=Settings(
            *(START, days, 30.0, 15.0, True, False),
            tolerance=_TOLERANCE,
            lead_time=LEAD_TIME,
            purchase_limit=round(_PURCHASE_LIMIT * hot_coil, -1),
        ),
        operations=tuple(plant.operation(key, line, rates[key]) for key, line in lines),
        warehouses=tuple(_warehouses(mill, legs, book)),
        routes=tuple(steps),
        other_lines=tuple(OtherLine(row.route, row.step, twin.line, twin.extra_cost) for row, twin in twins),
        products=tuple(Product(name, name) for name in legs),
        product_rules=tuple(ProductRule(name, own=tuple(route.rule.items())) for name, route in mill.routes.items()),
        families=tuple(row for key, line in lines for row in plant.families(key, line, rates[key])),
        changeovers=tuple(row for key, line in lines for row in plant.changeovers(key, line)),
        line_rules=tuple(row for key in mill.lines for row in plant.line_rules(mill, key, rates[key])),
        sequence_rules=tuple(SequenceRule(key, *jump) for key, line in lines for jump in line.jumps),
        calendar=tuple(_maintenance(rng, mill, days)),
        orders=tuple(sorted((order for own in book.values() for order in own), key=lambda row: row.order)),
        stock=tuple(replace(coil, coil=f"C{270_000 + number}") for number, coil in enumerate(coils, 1)),
    )


def _legs(mill: Design, route: Route, scale: float) -> list[_Leg]:
    *inner, (line, bay) = [(PURCHASE, "HOT"), *(step.split(">") for step in route.steps.split())]
    legs = [_Leg(line, bay, route.flow * scale, _FINISHED)]
    for line, bay in reversed(inner):
        following = mill.lines[legs[0].line]
        legs.insert(0, _Leg(line, bay, legs[0].flow * following.ratio, _WAITING + (following.cover or 0.0)))
    return legs


def _order_book(
    rng: random.Random, mill: Design, legs: dict[str, list[_Leg]], span: int, count: int, slack: float
) -> dict[str, list[Order]]:
    """Each route's orders, in the order in which its flow serves them."""
    routes = list(legs)[:count]
    routes += rng.choices(list(legs), [route[-1].flow for route in legs.values()], k=count - len(routes))
    numbers = rng.sample(range(1, count + 1), count)
    book: dict[str, list[Order]] = {name: [] for name in legs}
    for name, size in Counter(routes).items():
        flow, served = legs[name][-1].flow, 0.0
        weights = [rng.lognormvariate(0.0, 0.5) for _ in range(size)]
        tonnes_per_weight = flow * span / sum(weights)
        for weight in weights:
            tonnes = float(max(_LEAST_ORDER, round(weight * tonnes_per_weight)))
            is_overdue = served + tonnes < 2 * flow and rng.random() < 0.3
            served += tonnes
            day = -rng.randint(1, 3) if is_overdue else round(served / flow + slack + rng.uniform(-3.0, 2.0))
            book[name].append(_order(rng, mill, mill.routes[name], numbers.pop(), tonnes, day))
    return book


def _order(rng: random.Random, mill: Design, route: Route, number: int, tonnes: float, day: int) -> Order:
    width = float(rng.choice(mill.widths))
    drawn = [(name, rng.choices(list(mix), list(mix.values()))[0]) for name, mix in route.properties.items()]
    return Order(
        order=f"SO-{number:05d}",
        customer=f"Customer {rng.randint(1, 40):02d}",
        tonnes=tonnes,
        due=START + dt.timedelta(day),
        priority=2.0 if rng.random() < 0.05 else None,
        coil_weight=float(round(width * _TONNES_PER_MM)),
        own=(("Width", width), ("Thickness", rng.choice(mill.thicknesses)), *drawn),
    )


def _pipeline(
    rng: random.Random, mill: Design, legs: list[_Leg], orders: list[Order], days_on_order: int
) -> Iterator[Stock]:
    """Give a route's usual stock to its first orders, coil by coil, the furthest along to the earliest."""
    coils = ((order, tonnes) for order in orders for tonnes in _coils(order))
    wanted = 0.0  # finished tonnes
    for leg, days, since, arrives in _places(mill, legs, days_on_order):
        wanted += days * legs[-1].flow
        while wanted > 0 and (coil := next(coils, None)):
            order, tonnes = coil
            wanted -= tonnes
            weight = tonnes * leg.flow / legs[-1].flow * (1 + rng.uniform(-_COIL_SCATTER, _COIL_SCATTER))
            yield Stock(order.order, leg.bay, round(weight, 2), since, arrives=arrives)


def _coils(order: Order) -> list[float]:
    count = max(1, round(order.tonnes / order.coil_weight))
    return [order.tonnes / count] * count


def _places(
    mill: Design, legs: list[_Leg], days_on_order: int
) -> Iterator[tuple[_Leg, float, dt.date | None, dt.date | None]]:
    """From dispatch back to the coils on their way: the days of flow that lie there, since when, or their arrival."""
    for leg in reversed(legs):
        yield leg, leg.waiting, None, None
        for ago in range(mill.bays[leg.bay].cooling, 0, -1):
            yield leg, 1.0, START - dt.timedelta(ago), None
    for day in range(days_on_order):
        yield legs[0], 1.0, None, START + dt.timedelta(day)


def _rates(mill: Design, legs: dict[str, list[_Leg]], book: dict[str, list[Order]]) -> dict[str, float]:
    work = Counter[str]()  # tonnes a day, as if all were of middling thickness
    for name, orders in book.items():
        slowed = sum(order.tonnes / plant.speed(mill, dict(order.own)["Thickness"]) for order in orders)
        slowness = slowed / sum(order.tonnes for order in orders) if orders else 1.0
        for leg in legs[name][1:]:
            work[leg.line] += leg.flow * slowness
    for key, twin in mill.twins.items():
        work[twin.line] = twin.share * work[key]
        work[key] -= work[twin.line]
    return {key: round(work[key] / line.hours / line.load, 1) for key, line in mill.lines.items()}


def _warehouses(mill: Design, legs: dict[str, list[_Leg]], book: dict[str, list[Order]]) -> Iterator[Warehouse]:
    room = Counter[str]()
    for name, (*inner, last) in legs.items():
        for leg in inner:
            room[leg.bay] += leg.flow * (leg.waiting + mill.bays[leg.bay].cooling + _SPARE_ROOM)
        largest = max((order.tonnes for order in book[name]), default=0.0)  # it waits whole for its due date
        room[last.bay] += last.flow * _DISPATCH_ROOM + largest / 2
    coil_weight = float(round(_TONNES_PER_MM * sum(mill.widths) / len(mill.widths)))
    for key, bay in mill.bays.items():
        slots = float(math.ceil(room[key] / coil_weight))
        transfer_hours = None if key == "HOT" else 1.0
        yield Warehouse(key, bay.name, slots, coil_weight, bay.holding_cost, bay.cooling or None, transfer_hours)


def _maintenance(rng: random.Random, mill: Design, days: int) -> Iterator[CalendarDay]:
    """Half a day, about once in four weeks on each line."""
    for key, line in mill.lines.items():
        for day in range(3, days, 4):
            if rng.random() < 0.15:
                yield CalendarDay(key, START + dt.timedelta(day), line.hours / 2)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("design", choices=DESIGNS)
    parser.add_argument("days", type=int)
    parser.add_argument("orders", type=int)
    parser.add_argument("book", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    write_project(generate_mill(given.days, given.orders, given.seed, design=given.design), given.book)
