"""For each rule, a plant so small that its best plan can be checked by hand, and that it alone decides.

Unless a case says otherwise: three days; one line of 10 h at 10 t/h between a yard and a dispatch bay, which cost 1 and
2 a tonne and day; and one order of 100 t due on day 2, at 50 a tonne and day late. Each tonne made pays half a day's
holding, so buying and rolling on the due day costs 50 + 100.
"""

import datetime as dt
from dataclasses import replace
from typing import NamedTuple

from coilplan.model.project._project import (
    PURCHASE,
    CalendarDay,
    Family,
    LineRule,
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
from coilplan.model.rules._continuous import CONTINUOUS
from coilplan.model.rules._feed_cover import FEED_COVER
from coilplan.model.rules._hours import HOURS
from coilplan.model.rules._intake import INTAKE_LIMIT
from coilplan.model.rules._material import BALANCE, COOLING, SURPLUS
from coilplan.model.rules._purchase import PURCHASE_LIMIT
from coilplan.model.rules._room import ROOM


def day(number):
    return dt.date(2027, 3, 1) + dt.timedelta(number - 1)


def plant(*, settings=(), line=(), yard=(), dispatch=(), orders=((100, 2),), family=None, **tables):
    project = Project(
        settings=replace(Settings(day(1), 3, 80.0, 50.0), **dict(settings)),
        operations=(replace(Operation("Mill", "", 10.0, 10.0), **dict(line)),),
        warehouses=(
            replace(Warehouse("Yard", coil_weight=10.0, holding_cost=1.0), **dict(yard)),
            replace(Warehouse("Dispatch", coil_weight=10.0, holding_cost=2.0), **dict(dispatch)),
        ),
        routes=(RouteStep("R", 0, PURCHASE, "Yard"), RouteStep("R", 1, "Mill", "Dispatch")),
        products=(Product("P", "R"),),
        product_steps=(ProductStep("P", 1, "F"),) if family else (),
        families=(Family("Mill", "F", *family),) if family else (),
        orders=tuple(Order(f"O{o}", "", "P", t, day(due), *rest) for o, (t, due, *rest) in enumerate(orders)),
    )
    return replace(project, **tables)


class Case(NamedTuple):
    project: Project
    best: list  # the tonnes bought and rolled on each day, order by order
    cost: float
    breach: float = 0.0
    tempting: list | None = None  # a plan that breaks the rule
    broken: tuple | None = None  # its one violation: rule, column, tonnes


ON_DAY_2 = [[0, 100, 0], [0, 100, 0]]
CLOSED_ON_DAY_2 = (CalendarDay("Mill", day(2), 0.0),)
TWO_SMALL = ((40, 1), (40, 3))
TWO_SMALL_ON_TIME = [[40, 0, 0], [40, 0, 0], [0, 0, 40], [0, 0, 40]]

CASES = {
    "balance": Case(plant(), ON_DAY_2, 150, 0, [[0, 0, 100], [0, 100, 0]], (BALANCE, 1, 100)),
    "input ratio": Case(
        plant(line={"input_ratio": 1.5}),
        [[0, 150, 0], [0, 100, 0]],
        75 + 100,
        0,
        [[0, 100, 50], [0, 100, 0]],
        (BALANCE, 1, 50),
    ),
    "cooling": Case(
        plant(yard={"cooling_days": 1}), [[100, 0, 0], [0, 100, 0]], 150 + 100, 0, ON_DAY_2, (COOLING, 1, 100)
    ),
    "cooling of opening stock": Case(
        plant(yard={"cooling_days": 3}, stock=(Stock("O0", "Yard", 100.0, day(0)),)),
        [[0, 0, 0], [0, 0, 100]],
        250 + 100 + 5000,
        0,
        [[0, 0, 0], [0, 100, 0]],
        (COOLING, 1, 100),
    ),
    "no cooling at the last step": Case(plant(dispatch={"cooling_days": 2}), ON_DAY_2, 150),
    "hours": Case(
        plant(orders=((150, 2),)),
        [[50, 100, 0], [50, 100, 0]],
        225 + 100,
        0,
        [[0, 150, 0], [0, 150, 0]],
        (HOURS, 1, 50),
    ),
    "calendar": Case(
        plant(calendar=CLOSED_ON_DAY_2), [[100, 0, 0], [100, 0, 0]], 150 + 200, 0, ON_DAY_2, (HOURS, 1, 100)
    ),
    "a product's own rate and holding cost": Case(
        plant(product_steps=(ProductStep("P", 1, "", 8.0, 4.0),)), [[20, 80, 0], [20, 80, 0]], 50 + 200 + 80
    ),
    "surplus": Case(  # buying more for the first order would cover the feed without the second's terminal cost
        plant(line={"feed_cover": 1.0}, orders=((100, 1), (100, 2)), settings={"days": 1}),
        [[100], [100], [100], [0]],
        150 + 100 + 100,
        0,
        [[200], [100], [0], [0]],
        (SURPLUS, None, 100),
    ),
    "no surplus to fill a line": Case(
        plant(line={"continuous": True}, settings={"days": 1, "allow_surplus": True}, orders=((60, 1),)),
        [[60], [60]],
        90,
        40,
        [[100], [100]],
        (SURPLUS, None, 40),
    ),
    "surplus allowed": Case(
        plant(line={"feed_cover": 0.5}, settings={"allow_surplus": True}), [[50, 100, 0], [0, 100, 0]], 150 + 150
    ),
    "continuous": Case(
        plant(line={"continuous": True}, orders=((300, 9),), yard={"holding_cost": 0.0}),
        [[100, 100, 100], [100, 100, 100]],
        2 * (150 + 100 + 200 + 150) + 2 * 6 * 300,
        0,
        [[100, 100, 0], [100, 100, 0]],
        (CONTINUOUS, 2, 100),
    ),
    "feed cover": Case(  # asked on day 1 alone: after that no order is left that is not yet due
        plant(line={"feed_cover": 0.3}), [[30, 70, 0], [0, 100, 0]], 150 + 30, 0, ON_DAY_2, (FEED_COVER, 0, 30)
    ),
    "warehouse": Case(
        plant(calendar=CLOSED_ON_DAY_2, dispatch={"slots": 6.0}),
        [[60, 0, 40], [60, 0, 40]],
        150 + 120 + 2000,
        0,
        [[100, 0, 0], [100, 0, 0]],
        (ROOM, 0, 40),
    ),
    "least breach before least cost": Case(  # the full yard is cleared at once, though dispatch is dearer
        plant(yard={"slots": 1.0}, orders=((150, 3),), stock=(Stock("O0", "Yard", 150.0),)),
        [[0, 0, 0], [100, 40, 10]],
        (75 + 50 + 10) + 2 * (75 + 100 + 140),
        40,
    ),
    "no shipping": Case(plant(settings={"ship_when_due": False}), ON_DAY_2, 150 + 2 * (100 + 50)),
    "overdue": Case(plant(orders=((150, 0),)), [[100, 50, 0], [100, 50, 0]], 225 + 80 * 50),
    "priority": Case(
        plant(orders=((100, 1), (100, 1, 3.0))), [[0, 100, 0], [0, 100, 0], [100, 0, 0], [100, 0, 0]], 300 + 5000
    ),
    "terminal": Case(
        plant(orders=((100, 7),), stock=(Stock("O0", "Yard", 100.0),)), [[0, 0, 0], [0, 0, 0]], 300 + 4 * 100
    ),
    "opening stock beyond need": Case(plant(stock=(Stock("O0", "Dispatch", 130.0),)), [[0] * 3] * 2, 130 + 260 + 90),
    "start-up": Case(
        plant(family=(500.0, 50.0), orders=TWO_SMALL),
        [[40, 0, 0], [40, 0, 0], [10, 30, 0], [10, 30, 0]],
        120 + 100 + 500,
    ),
    "a campaign kept going": Case(
        plant(family=(500.0, 10.0), orders=TWO_SMALL),
        [[40, 0, 0], [40, 0, 0], [0, 10, 30], [0, 10, 30]],
        120 + 20 + 500,
    ),
    "a minimum of 0": Case(plant(family=(500.0, 0.0), orders=TWO_SMALL), TWO_SMALL_ON_TIME, 120 + 500),
    "a minimum out of reach": Case(plant(family=(70.0, 1e6), orders=TWO_SMALL), TWO_SMALL_ON_TIME, 120 + 140),
    "running": Case(plant(family=(500.0, 30.0, True)), [[30, 70, 0], [30, 70, 0]], 150 + 60),
    "lead time": Case(
        plant(settings={"lead_time": 2}), [[0, 0, 100], [0, 0, 100]], 150 + 5000, 0, ON_DAY_2, (PURCHASE_LIMIT, 1, 100)
    ),
    "purchase limit": Case(
        plant(settings={"purchase_limit": 60.0}),
        [[40, 60, 0], [0, 100, 0]],
        150 + 40,
        0,
        ON_DAY_2,
        (PURCHASE_LIMIT, 1, 40),
    ),
    "intake limit on a line's output": Case(
        plant(dispatch={"intake_limit": 70.0}),
        [[30, 70, 0], [30, 70, 0]],
        150 + 60,
        0,
        ON_DAY_2,
        (INTAKE_LIMIT, 1, 30),
    ),
    "intake limit on purchases": Case(
        plant(yard={"intake_limit": 60.0}), [[40, 60, 0], [0, 100, 0]], 150 + 40, 0, ON_DAY_2, (INTAKE_LIMIT, 1, 40)
    ),
    "a coil on its way": Case(
        plant(stock=(Stock("O0", "Yard", 30.0, arrives=day(3)),)),
        [[0, 70, 0], [0, 70, 30]],
        150 + 30 * 50,
        0,
        [[0, 70, 0], [0, 100, 0]],
        (BALANCE, 1, 30),
    ),
    "a coil that arrives after the last day": Case(
        plant(stock=(Stock("O0", "Dispatch", 30.0, arrives=day(9)),)), [[0, 70, 0], [0, 70, 0]], 105 + 2 * 30 * 50
    ),
    "held stock": Case(  # it fills the yard and is no feed, so the order is bought for the day on which it is rolled
        plant(yard={"slots": 4.0}, stock=(Stock("O0", "Yard", 50.0, held=True),)), ON_DAY_2, 150, 3 * 10
    ),
    "tolerance": Case(
        plant(settings={"tolerance": 5.0}, stock=(Stock("O0", "Yard", 96.0),)), [[0, 0, 0], [0, 96, 0]], 144 + 96
    ),
    "a line rule's rate": Case(
        plant(line_rules=(LineRule("Mill", rate=8.0, own=(("Tonnes", ">=100"),)),)),
        [[20, 80, 0], [20, 80, 0]],
        150 + 40,
    ),
}
