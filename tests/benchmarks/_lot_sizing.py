"""Seeded synthetic books in the manner of the pigment sequencing problem: one line makes one unit a day."""

import datetime as dt
import random
from itertools import permutations

from coilplan.model.project._project import (
    PURCHASE,
    Changeover,
    Family,
    Operation,
    Order,
    Product,
    ProductStep,
    Project,
    RouteStep,
    Settings,
    Warehouse,
)
from tests.benchmarks._generator import START

_PENALTY = 10_000.0  # so dear that no good plan is late
_HOLDING_COST = 10.0
_CHANGEOVER_COSTS = (100, 200)  # no detour is cheaper than the dearest of them
_MOST_DAYS_EARLY = 8


def generate_lot_sizing(days: int, orders: int, seed: int = 0, *, families: int = 5) -> Project:
    """Each order is given a day of its own on or before its due date, so that none need be late."""
    rng = random.Random(seed)
    names = [f"P{number}" for number in range(1, families + 1)]
    products = (names + rng.choices(names, k=orders))[:orders]
    book = []
    for number, (product, day) in enumerate(zip(products, rng.sample(range(days), orders), strict=True), 1):
        due = START + dt.timedelta(min(days - 1, day + rng.randint(0, _MOST_DAYS_EARLY)))
        book.append(Order(f"{product}-{number}", product=product, tonnes=1.0, due=due))
    return Project(
        settings=Settings(START, days, _PENALTY, _PENALTY),
        operations=(Operation("Line", hours=1.0, rate=1.0, one_family=True),),
        warehouses=(Warehouse("Raw", holding_cost=0.0), Warehouse("Done", holding_cost=_HOLDING_COST)),
        routes=(RouteStep("Only", 0, PURCHASE, "Raw"), RouteStep("Only", 1, "Line", "Done")),
        products=tuple(Product(name, "Only") for name in names),
        product_steps=tuple(ProductStep(name, 1, name) for name in names),
        families=tuple(Family("Line", name, 0.0) for name in names),
        changeovers=tuple(
            Changeover("Line", *pair, float(rng.randint(*_CHANGEOVER_COSTS))) for pair in permutations(names, 2)
        ),
        orders=tuple(book),
    )
