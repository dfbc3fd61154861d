"""Plants small enough to check by hand, and plans for them and for the random plants."""

import datetime as dt
import random
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from coilplan.model.excel._read import read_project
from coilplan.model.plan._stored import with_plan
from coilplan.model.problem._build import build_problem
from coilplan.model.problem._lots import lots_as_rows
from coilplan.model.project._project import (
    PURCHASE,
    Family,
    LineRule,
    Operation,
    Order,
    OtherLine,
    Product,
    ProductRule,
    ProductStep,
    Project,
    RouteStep,
    Settings,
    Warehouse,
)
from coilplan.solver.engines._choose import make_engine
from coilplan.solver.formulation._mip import Formulation
from coilplan.solver.running._methods import run_method
from coilplan.solver.search._search import Search
from coilplan.solver.search._types import Options
from tests.benchmarks._generator import START
from tests.benchmarks._random_plant import random_plant

BOOKS = Path(__file__).parents[2] / "books"


def day(number):
    """Day 1 is the start."""
    return START + dt.timedelta(number - 1)


def order(name, tonnes, due, product="P", priority=None):
    return Order(name, "", product, tonnes, day(due), priority)


def small_plant(*orders, days=5, **tables):
    """Yard -> Mill -> Bay -> Coater -> Dispatch. Each line makes 100 t a day, and nothing else is limited."""
    legs = [(PURCHASE, "Yard"), ("Mill", "Bay"), ("Coater", "Dispatch")]
    plant = Project(
        Settings(START, days, 30.0, 15.0),
        (Operation("Mill", "", 10.0, 10.0), Operation("Coater", "", 10.0, 10.0)),
        tuple(Warehouse(store, holding_cost=1.0 + step) for step, (_, store) in enumerate(legs)),
        tuple(RouteStep("R", step, *leg) for step, leg in enumerate(legs)),
        (Product("P", "R"), Product("Q", "R")),
        orders=orders,
    )
    return replace(plant, **tables)


def mill_with_rules():
    """`small_plant` with an empty plan. Coating gives the product. Wide strip is slow, and the widest is forbidden."""
    orders = [
        replace(order(name, 10, 9, ""), own=(("Coating", coating), ("Width", width), ("Note", "any")))
        for name, coating, width in (("A1", "GI", 1250.0), ("A2", "GA", 900.0))
    ]
    return small_plant(
        *orders,
        plan=(),
        families=(Family("Coater", "Wide", 500.0),),
        product_rules=(ProductRule("P", own=(("Coating", "GI"),)), ProductRule("Q", own=(("Coating", "GA"),))),
        line_rules=(
            LineRule("Coater", "Wide", 5.0, own=(("Width", ">1300"),)),
            LineRule("Mill", allowed=False, own=(("Width", ">1800"),)),
        ),
    )


def coating_plant(*orders, cost=500.0, **tables):
    """The Coater is in GI, which P needs; Q needs GA. A changeover takes 2 of its 10 hours. The Mill is no limit."""
    project = small_plant(
        *orders,
        families=(Family("Coater", "GI", cost, None, True, 2.0), Family("Coater", "GA", cost, None, False, 2.0)),
        product_steps=(ProductStep("P", 2, "GI"), ProductStep("Q", 2, "GA")),
        **tables,
    )
    return changed(changed(project, "Coater", one_family=True), "Mill", rate=100.0)


def with_second_coater(project, *rules):
    """It makes 50 t a day, at 4 more a tonne."""
    lines = (*project.operations, Operation("Coater 2", "", 10.0, 5.0))
    return replace(project, operations=lines, other_lines=(OtherLine("R", 2, "Coater 2", 4.0),), line_rules=rules)


def changed(project, name, **values):
    """Set some cells of the line or warehouse of this name."""
    lines = tuple(replace(row, **values) if row.operation == name else row for row in project.operations)
    stores = tuple(replace(row, **values) if row.warehouse == name else row for row in project.warehouses)
    return replace(project, operations=lines, warehouses=stores)


def with_settings(project, **values):
    return replace(project, settings=replace(project.settings, **values))


def solved(project, gap_percent=0.0):
    """The project with its optimal plan."""
    search = Search(build_problem(project), Options(method="direct", gap_percent=gap_percent, time_limit=600))
    run_method(search)
    return with_plan(project, search.best)


def promised(plan):
    orders = plan.problem.orders
    is_due = np.arange(1, plan.problem.days + 1) >= orders.due[:, None]
    return np.minimum(plan.finished, orders.tonnes[:, None]) * is_due


def worked_example():
    return read_project(BOOKS / "worked-example.xlsx").project


@cache
def random_planned(seed, plant=random_plant):
    """A random plant with a plan of the least breach, whose cost may be good or bad, and perhaps with pins."""
    project, rng, engine = plant(seed), random.Random(seed), make_engine("highs")
    problem = build_problem(project)
    model = Formulation(problem)
    breach = engine.solve_lp(model.least_breach(), bool).bound
    program = replace(model.within(max(0.0, breach) + 1e-9), integer=None)
    if rng.random() < 0.5:
        noise = np.random.default_rng(seed).normal(0, 30, len(program.cost))
        program = replace(program, cost=program.cost + np.where(np.isfinite(program.upper), noise, abs(noise)))
    lots = lots_as_rows(problem, model.lots_in(engine.solve_lp(program, bool).x))
    share = rng.choice([0.0, 0.0, 0.3])
    lots = tuple(replace(lot, pinned=rng.random() < share or None) for lot in lots)
    return with_settings(replace(project, plan=lots), frozen_days=rng.choice([None, None, min(2, problem.days)]))
