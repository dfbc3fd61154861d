"""A run of every hot loop on a plant of one line, which makes numba compile them."""

import datetime as dt

import numpy as np

from ...model.problem._build import build_problem
from ...model.project._project import (
    PURCHASE,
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
from ..paths._columns import unhindered
from ..paths._master import Goal
from ..paths._order_book import build_parcels
from ._annealer import Annealer, Cooling
from ._bound import Bound
from ._campaigns import pattern_of
from ._relax import Relaxed
from ._rough import rough_mix


def rehearse() -> None:
    start = dt.date(2000, 1, 1)
    project = Project(
        Settings(start, 2),
        operations=(Operation("line", hours=1, rate=1, one_family=True),),
        warehouses=(Warehouse("store"),),
        routes=(RouteStep("route", 0, PURCHASE, "store"), RouteStep("route", 1, "line", "store")),
        products=(Product("product", "route"),),
        product_steps=(ProductStep("product", 1, "family"),),
        families=(Family("line", "family", 1),),
        orders=(Order("order", product="product", tonnes=1, due=start),),
    )
    parcels = build_parcels(build_problem(project))
    relaxed = Relaxed(unhindered(parcels, parcels.cost), Goal(parcels.cost, 0.0, 1.0, 1.0))
    rough_mix(parcels, relaxed.mix, lambda: False)
    annealer = Annealer(parcels, relaxed, np.random.default_rng(0))
    annealer.begin(pattern_of(parcels, parcels.standing), relaxed.mix)
    annealer.work(Cooling(1, 1.0, 1.0), 0.0)
    annealer.rest()
    bound = Bound(parcels, relaxed, 0.0)
    bound.step(1.0, 0.0)
    bound.open_shares(1.0, np.zeros((1, parcels.days, 2)), 1)
