"""Seeded synthetic books of any size.

A book describes a plant in a steady state: each route carries a daily flow, lines and warehouses are sized for it,
the opening stock is its pipeline, and the orders take it up until well past the horizon. So no breach is needed.
"""

import datetime as dt
import math
import random
from collections import Counter
from dataclasses import replace
from typing import Literal, NamedTuple

from coilplan.model.project._project import (
    PURCHASE,
    CalendarDay,
    Family,
    Operation,
    Order,
    Product,
    ProductStep,
    Project,
    RouteStep,
    Settings,
    Stock,
    Warehouse,
)
from tests.benchmarks._shapes import SHAPES, Route, Shape

Kind = Literal["plant", "paper"]

START = dt.date(2027, 3, 1)
_DAYS_BEYOND = 17  # the last order is due this long after the horizon
_LOAD, _CONTINUOUS_LOAD = 0.9, 0.97  # the flow's share of a line's hours
_FINISHED_DAYS = 0.3  # of flow, in the opening stock of finished goods


class _Leg(NamedTuple):
    line: str
    bay: str
    flow: float  # tonnes a day that leave the step
    cooling: int
    stock: float  # tonnes that wait after it


def generate(
    days: int, orders: int, seed: int = 0, *, kind: Kind = "plant", shape: str = "mill", variants: int = 12
) -> Project:
    """A plant's book has stated penalties, campaign minimums and shipping; the paper's kind has the paper's settings.

    Each route has up to `variants` products. With fewer orders than a few for each route, a breach may be needed.
    """
    rng, plant, paper = random.Random(seed), SHAPES[shape], kind == "paper"
    if paper:
        bays = {key: bay if key == "HOT" else bay._replace(cooling=0) for key, bay in plant.bays.items()}
        plant = replace(plant, bays=bays)
    legs = {name: _legs(plant, route) for name, route in plant.routes.items()}
    operations = _operations(plant, legs)
    products, steps = _products(rng, plant, legs, operations, variants)
    book, stock = _orders(rng, plant, legs, products, days, orders, paper)
    used = {(legs[p.route][s.step or 0].line, s.family) for p in products for s in steps if s.product == p.product}
    return Project(
        settings=Settings(START, days, *((None, None, False, True) if paper else (30.0, 15.0, True, False))),
        operations=tuple(operations.values()),
        warehouses=_warehouses(plant, legs, products, book, days, paper),
        routes=tuple(RouteStep(name, s, *leg[:2]) for name in legs for s, leg in enumerate(legs[name])),
        products=products,
        product_steps=steps,
        families=_families(rng, plant, operations, used, paper),
        calendar=_calendar(rng, plant, days),
        orders=book,
        stock=stock,
    )


def _legs(plant: Shape, route: Route) -> list[_Leg]:
    *inner, (line, bay) = [(PURCHASE, "HOT"), *(step.split(">") for step in route.steps.split())]
    legs = [_Leg(line, bay, route.flow, 0, _FINISHED_DAYS * route.flow)]
    for line, bay in reversed(inner):
        following, cooling = plant.lines[legs[0].line], plant.bays[bay].cooling
        flow = legs[0].flow * following.ratio
        waiting = 0.2 + 1.3 * (following.cover or 0.0)  # days
        legs.insert(0, _Leg(line, bay, flow, cooling, flow * (cooling + waiting)))
    return legs


def _operations(plant: Shape, legs: dict[str, list[_Leg]]) -> dict[str, Operation]:
    rows = {}
    for key, line in plant.lines.items():
        flow = sum(leg.flow for route in legs.values() for leg in route if leg.line == key)
        rate = round(flow / line.hours / (_CONTINUOUS_LOAD if line.continuous else _LOAD))
        rows[key] = Operation(key, line.name, float(line.hours), float(rate), line.ratio, line.continuous, line.cover)
    return rows


def _products(
    rng: random.Random, plant: Shape, legs: dict[str, list[_Leg]], operations: dict[str, Operation], variants: int
) -> tuple[tuple[Product, ...], tuple[ProductStep, ...]]:
    products, steps, visits = [], [], Counter[str]()
    for route, (_, *made) in legs.items():
        seen = set()
        for variant in range(variants):
            # First products take a line's families in turn, so that even a small range shares lines between families.
            choices = [plant.lines[leg.line].families for leg in made]
            turn = tuple(own[visits[leg.line] % len(own)] for leg, own in zip(made, choices, strict=True))
            families = tuple(rng.choice(own) for own in choices) if variant else turn
            name = route if variants == 1 else f"{route} {'/'.join(families)}"
            if name in seen:
                continue
            seen.add(name)
            products.append(Product(name, route))
            for s, (leg, family) in enumerate(zip(made, families, strict=True), 1):
                rate = round((operations[leg.line].rate or 0.0) * rng.uniform(0.9, 1.1), 1)
                holding = round(plant.bays[leg.bay].holding_cost * rng.uniform(0.9, 1.15), 2)
                steps.append(ProductStep(name, s, family, rate, holding))
        visits.update(leg.line for leg in made)
    return tuple(products), tuple(steps)


def _families(
    rng: random.Random, plant: Shape, operations: dict[str, Operation], used: set[tuple[str, str]], paper: bool
) -> tuple[Family, ...]:
    rows = []
    for key, line in plant.lines.items():
        minimum = 0.0 if paper else round(line.hours * (operations[key].rate or 0.0) * rng.uniform(0.2, 0.4), -1)
        for at, family in enumerate(name for name in line.families if (key, name) in used):
            cost = round(line.start_up_cost * rng.uniform(0.75, 1.3), -2)
            rows.append(Family(key, family, cost, minimum, running=not at and not paper))
    return tuple(rows)


def _calendar(rng: random.Random, plant: Shape, days: int) -> tuple[CalendarDay, ...]:
    """About one day of maintenance in twenty. On the route of a continuous line it takes half the day."""
    routes = [[step.split(">")[0] for step in route.steps.split()] for route in plant.routes.values()]
    needed = {key for lines in routes if any(plant.lines[key].continuous for key in lines) for key in lines}
    return tuple(
        CalendarDay(key, START + dt.timedelta(day), line.hours / 2 if key in needed else 0.0)
        for key, line in plant.lines.items()
        for day in range(3, days, 4)
        if rng.random() < 0.2
    )


def _orders(
    rng: random.Random,
    plant: Shape,
    legs: dict[str, list[_Leg]],
    products: tuple[Product, ...],
    days: int,
    count: int,
    paper: bool,
) -> tuple[tuple[Order, ...], tuple[Stock, ...]]:
    routes = list(plant.routes)[:count]
    routes += rng.choices(list(plant.routes), [route.flow for route in plant.routes.values()], k=count - len(routes))
    numbers = rng.sample(range(1, count + 1), count)
    book, stock = [], []
    for route, size in Counter(routes).items():
        flow, own = plant.routes[route].flow, [row.product for row in products if row.route == route]
        weights = [rng.lognormvariate(0.0, 0.55) for _ in range(size)]
        scale, taken, orders = flow * (days + _DAYS_BEYOND) / sum(weights), 0.0, []
        for weight in weights:
            tonnes = float(max(1, round(weight * scale)))
            overdue = taken < 1.5 * flow and rng.random() < 0.35
            day = -rng.randint(1, 3) if overdue else round((taken + tonnes) / flow + rng.uniform(-3.5, 2.0))
            taken += tonnes
            product = rng.choices(own, [1 / rank for rank in range(1, len(own) + 1)])[0]
            priority = 2.0 if rng.random() < 0.05 and not paper else None
            name, customer = f"SO-{numbers.pop():05d}", f"Customer {rng.randint(1, 40):02d}"
            orders.append(Order(name, customer, product, tonnes, START + dt.timedelta(day), priority))
        book += orders
        stock += _pipeline(legs[route], orders)
    return tuple(sorted(book, key=lambda row: row.order)), tuple(sorted(stock, key=lambda row: row.order))


def _pipeline(legs: list[_Leg], orders: list[Order]) -> list[Stock]:
    """Give a route's usual stock to its first orders, the furthest along to the earliest."""
    rows, queue = [], [(order.order, order.tonnes or 0.0) for order in reversed(orders)]
    for s, leg in reversed(list(enumerate(legs))):
        ratio = leg.flow / legs[-1].flow
        step = s if sum(other.bay == leg.bay for other in legs) > 1 else None
        hot = [(START - dt.timedelta(ago), leg.flow) for ago in range(leg.cooling, 0, -1)]
        for since, left in [(None, leg.stock - leg.flow * leg.cooling), *hot]:
            while queue and left > 0.1:
                name, need = queue.pop()
                tonnes = min(left, math.ceil(need * ratio * 10) / 10)
                rows.append(Stock(name, leg.bay, round(tonnes, 1), since, step))
                left -= tonnes
                if need - tonnes / ratio > 0.1:
                    queue.append((name, need - tonnes / ratio))
    return rows


def _warehouses(
    plant: Shape,
    legs: dict[str, list[_Leg]],
    products: tuple[Product, ...],
    book: tuple[Order, ...],
    days: int,
    paper: bool,
) -> tuple[Warehouse, ...]:
    room = Counter[str]()
    route_of = {row.product: row.route for row in products}
    for route, (*inner, last) in legs.items():
        for leg in inner:
            room[leg.bay] += round((leg.stock + 0.5 * leg.flow) * (1 + plant.spare_room))
        # Finished goods wait for their due date, or to the end where nothing ships; a large order needs room to grow.
        largest = max((row.tonnes or 0.0 for row in book if route_of[row.product] == route), default=0.0)
        waiting = 1.15 * days + 1 if paper else 1.5 + 3 * plant.spare_room
        room[last.bay] += round(last.flow * waiting + largest / 2)
    return tuple(
        Warehouse(
            key, bay.name, float(math.ceil(room[key] / bay.coil_weight)), *map(float, bay[1:3]), bay.cooling or None
        )
        for key, bay in plant.bays.items()
    )
