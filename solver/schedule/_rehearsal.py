"""A run of every hot loop on a shop of one coil, which makes numba compile them."""

import datetime as dt
from dataclasses import replace

import numpy as np

from ...model.problem._build import build_problem
from ...model.problem._lots import lots_as_rows
from ...model.project._project import PURCHASE, Operation, Order, Product, Project, RouteStep, Settings, Warehouse
from ...model.schedule._build import build_shop
from ._annealer import Annealer
from ._dispatcher import dispatched
from ._layout import tables_of


def rehearse() -> None:
    start = dt.date(2000, 1, 1)
    project = Project(
        Settings(start, 1),
        operations=(Operation("line", hours=1, rate=1),),
        warehouses=(Warehouse("store"),),
        routes=(RouteStep("route", 0, PURCHASE, "store"), RouteStep("route", 1, "line", "store")),
        products=(Product("product", "route"),),
        orders=(Order("order", product="product", tonnes=1, due=start),),
    )
    problem = build_problem(project)
    shop = build_shop(replace(project, plan=lots_as_rows(problem, problem.empty_plan() + 1)), problem)
    Annealer(tables_of(shop), dispatched(shop), seed=0).work(np.arange(1), heat=1.0, work=1)
