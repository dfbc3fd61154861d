"""A line with one family at a time, small enough to check by hand. See `rule_cases` for the plant around it."""

from dataclasses import replace
from functools import cache

import numpy as np

from coilplan.model.plan._evaluate import evaluate
from coilplan.model.plan._stored import with_plan
from coilplan.model.problem._build import build_problem
from coilplan.model.problem._problem import Change
from coilplan.model.project._project import Changeover, Family, LineRule, Lot, Operation, OtherLine, PlannedChangeover
from tests.benchmarks._random_plant import random_lines
from tests.rule_cases import day, plant
from tests.solver._runs import searched

A, B, C = range(3)


def coater(orders, *, days=3, changeovers=(), running="A", **parts):
    """`orders` are (family, tonnes, due). A changeover costs 100 and takes 1 h, unless `changeovers` says otherwise."""
    project = plant(
        orders=[(tonnes, due) for _, tonnes, due in orders],
        settings={"days": days, **parts.pop("settings", {})},
        line={"one_family": True, **parts.pop("line", {})},
        **parts,
    )
    return replace(
        project,
        families=tuple(Family("Mill", name, 100.0, None, name == running, 1.0) for name in "ABC"),
        changeovers=tuple(Changeover("Mill", *row) for row in changeovers),
        line_rules=tuple(LineRule("Mill", row[0], own=(("Order", f"O{o}"),)) for o, row in enumerate(orders)),
    )


def planned_coater():
    """Day 1 runs A, C and B. On day 2 the line only changes back to A, and a spare line makes the last order."""
    project = coater([("A", 10, 1), ("B", 20, 1), ("C", 30, 1), ("A", 40, 2)], changeovers=[("A", "C", 0.0, 0.5)])
    lots = []
    for order, line in zip(project.orders, ("Mill", "Mill", "Mill", "Spare"), strict=True):
        bought = Lot(order.due, order.order, 0, order.tonnes)
        lots += [bought, replace(bought, step=1, operation=line)]
    return replace(
        project,
        operations=(*project.operations, Operation("Spare", "", 10.0, 10.0)),
        other_lines=(OtherLine("R", 1, "Spare", 3.0),),
        plan=tuple(lots),
        changeover_plan=tuple(PlannedChangeover(day(n), "Mill", name) for n, name in ((1, "C"), (1, "B"), (2, "A"))),
    )


def bought_and_rolled(*by_order):
    """The lots of a plan that buys each order's tonnes on the days on which it rolls them."""
    return np.array(by_order, dtype=float).repeat(2, axis=0)


def changes(*days):
    """`changes("B", "", "CA")`: to B on day 1, and to C and then A on day 3."""
    return tuple(Change(column, "ABC".index(name)) for column, names in enumerate(days) for name in names)


def planned(project, lots, *days):
    """The project with these lots, and the changeovers of `changes(*days)`."""
    return with_plan(project, evaluate(build_problem(project), lots, changes(*days)))


def three_campaigns(**parts):
    """A runs for 8 h on day 1, B for 7 h on day 2 and C for 6 h on day 3. Going from C to B costs 400 and takes 2 h.

    The lots of O0, O1 and O2 on the Mill are the ways 1, 3 and 5. The Spare line may run O0 and O1, at 3 a tonne more
    and half the rate: those are the ways 6 and 7.
    """
    project = coater([("A", 80, 4), ("B", 70, 4), ("C", 60, 4)], days=4, changeovers=[("C", "B", 400.0, 2.0)], **parts)
    project = replace(
        project,
        operations=(*project.operations, Operation("Spare", "", 20.0, 5.0)),
        other_lines=(OtherLine("R", 1, "Spare", 3.0),),
        line_rules=(*project.line_rules, LineRule("Spare", allowed=False, own=(("Order", "O2"),))),
    )
    on_the_mill = bought_and_rolled([80, 0, 0, 0], [0, 70, 0, 0], [0, 0, 60, 0])
    return planned(project, np.vstack([on_the_mill, np.zeros((2, 4))]), "", "B", "C")


@cache
def randomly_planned(seed):
    """`random_lines` with a valid plan, which need not be the best."""
    project = random_lines(seed)
    return with_plan(project, searched(build_problem(project), gap_percent=50.0, time_limit=2).best)
