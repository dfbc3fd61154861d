"""Synthetic days of one line in the manner of a galvanizing line: each pair of coils has its own cost."""

from itertools import permutations

import numpy as np

from coilplan.model.problem._problem import Floats
from coilplan.model.project._project import (
    PURCHASE,
    Changeover,
    Family,
    Lot,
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
from tests.benchmarks._generator import START

FORBIDDEN = 100_000.0  # the cost of a pair that must not be neighbours
_COIL = 20.0  # tonnes


def coil_costs(coils: int, seed: int) -> Floats:
    """Coil × coil, from their sizes. A step to a wider coil is dearer than one to a narrower."""
    rng = np.random.default_rng(seed)
    width, thickness = rng.uniform(900, 1500, coils), rng.uniform(0.5, 1.2, coils)
    rise, step = width - width[:, None], abs(thickness - thickness[:, None])
    cost = np.round(np.where(rise > 0, 3 * rise, -rise) + 1000 * step)
    return np.where((abs(rise) > 300) | (step > 0.35), FORBIDDEN, cost)


def one_line_day(cost: Floats) -> Project:
    """With its plan. Each coil is an order and a family of its own, and all fit in the day."""
    names = [f"K{number:03d}" for number in range(1, len(cost) + 1)]
    pairs = permutations(range(len(names)), 2)
    return Project(
        settings=Settings(START, 1),
        operations=(Operation("Line", hours=24.0, rate=_COIL * len(names) / 20, one_family=True),),
        warehouses=(Warehouse("Raw"), Warehouse("Done")),
        routes=(RouteStep("Only", 0, PURCHASE, "Raw"), RouteStep("Only", 1, "Line", "Done")),
        products=tuple(Product(name, "Only") for name in names),
        product_steps=tuple(ProductStep(name, 1, name) for name in names),
        families=tuple(Family("Line", name, 0.0) for name in names),
        changeovers=tuple(Changeover("Line", names[one], names[other], cost.item(one, other)) for one, other in pairs),
        orders=tuple(Order(name, product=name, tonnes=_COIL, due=START) for name in names),
        stock=tuple(Stock(name, "Raw", _COIL, coil=f"C-{name}") for name in names),
        plan=tuple(Lot(START, name, 1, _COIL) for name in names),
    )
