"""Small random plants for property tests, with every rule and setting in play. Many need a breach."""

import datetime as dt
import random
from dataclasses import replace

from coilplan.model.project._project import (
    PURCHASE,
    CalendarDay,
    Changeover,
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
    Stock,
    Warehouse,
)
from tests.benchmarks._generator import START


def random_lines(seed: int) -> Project:
    """`random_mill` with lines as they really run: one family at a time, changeovers and other lines."""
    project, rng = random_mill(seed), random.Random(f"lines {seed}")
    pick, lines = rng.choice, [row.operation for row in project.operations]
    families, changeovers = [], []
    for line in lines:
        known = [row.family for row in project.families if row.operation == line]
        names = sorted({*known, *"ABCD"[: rng.randint(1, 4)]})
        running = pick([None, *names])
        for name in names:
            cost, hours = pick([0.0, 60.0, 300.0]), pick([None, 0.5, 2.0])
            families.append(Family(line, name, cost, pick([None, 15.0]), name == running, hours))
        pairs = [(source, target) for source in names for target in names if source != target and rng.random() < 0.5]
        changeovers += [Changeover(line, *pair, pick([None, 20.0, 900.0]), pick([None, 0.0, 3.0])) for pair in pairs]
    other_lines = [
        OtherLine(leg.route, leg.step, line, pick([None, 2.0]))
        for leg in project.routes
        for line in lines
        if leg.step and line != leg.operation and rng.random() < 0.3
    ]
    by_order = [
        LineRule(row.operation, row.family, own=(("Order", pick(project.orders).order),)) for row in 2 * families
    ]
    return replace(
        project,
        operations=tuple(replace(row, one_family=rng.random() < 0.75) for row in project.operations),
        families=tuple(families),
        changeovers=tuple(changeovers),
        other_lines=tuple(other_lines),
        line_rules=(*rng.sample(by_order, len(by_order)), *project.line_rules),
        product_steps=tuple(replace(row, family=pick(["", "", row.family])) for row in project.product_steps),
    )


def random_mill(seed: int) -> Project:
    """`random_plant` with what format 2 adds: rules, tolerance, hot coil, and stock that is held or on its way."""
    project, rng = random_plant(seed), random.Random(-seed - 1)
    pick, days = rng.choice, project.settings.days
    settings = replace(
        project.settings,
        tolerance=pick([None, 10.0, 40.0]),
        lead_time=pick([None, None, 1, 2]),
        purchase_limit=pick([None, 30.0, 90.0]),
    )
    orders = [replace(row, own=(("Width", pick([900.0, 1200.0, 1500.0])),)) for row in project.orders]
    product_rules = [ProductRule(row.product, own=(("Order", row.order),)) for row in orders]
    line_rules = [
        LineRule(row.operation, row.family, pick([None, 6.0, 13.0]), own=(("Width", pick(["<1000", "1000..1300"])),))
        for row in project.families
    ]
    routes = {row.product: row.route for row in project.products}
    stock = [
        Stock(
            pick([order.order] * 5 + [""]),
            leg.warehouse,
            rng.randint(5, 60) * 1.0,
            step=leg.step,
            coil=f"{order.order}-{leg.step}",
            arrives=pick([None, *(START + dt.timedelta(day) for day in range(-1, days + 2))]),
            held=rng.random() < 0.2,
        )
        for order in orders
        for leg in project.routes
        if leg.route == routes[order.product] and rng.random() < 0.3
    ]
    return replace(
        project,
        settings=settings,
        orders=tuple(replace(row, product=pick([row.product, ""])) for row in orders),
        product_rules=tuple(product_rules),
        line_rules=tuple(line_rules),
        warehouses=tuple(replace(row, intake_limit=pick([None, None, 70.0])) for row in project.warehouses),
        stock=(*project.stock, *stock),
    )


def random_plant(seed: int) -> Project:
    """At most 6 days, 3 lines and 6 orders: `direct` proves the optimum in a fraction of a second."""
    rng = random.Random(seed)
    pick, days = rng.choice, rng.randint(1, 6)

    def day(first: int, last: int) -> dt.date:
        return START + dt.timedelta(rng.randint(first, last) - 1)

    def amount(least: int, most: int) -> float:
        return rng.randint(10 * least, 10 * most) / 10

    lines = [f"L{k}" for k in range(rng.randint(1, 3))]
    bays = [f"W{w}" for w in range(rng.randint(1, 4))]
    operations = [
        Operation(line, "", amount(4, 12), amount(4, 15), pick([None, 1.05, 1.25]), rng.random() < 0.2, cover)
        for line, cover in zip(lines, rng.choices([None, 0.3, 1.0], [4, 1, 1], k=len(lines)), strict=True)
    ]
    warehouses = [
        Warehouse(bay, "", pick([None, None, 4.0, 12.0]), 20.0, pick([None, 0.5, 1.0, 3.0]), pick([None, None, 1, 2]))
        for bay in bays
    ]
    families = [
        Family(line, family, pick([0.0, 60.0, 300.0, 900.0]), pick([None, 0.0, 15.0, 40.0, 1e4]), rng.random() < 0.3)
        for line in lines
        for family in "AB"[: rng.randint(0, 2)]
    ]
    routes = {
        name: [RouteStep(name, s, pick(lines) if s else PURCHASE, pick(bays)) for s in range(pick([1, 2, 3, 3, 4]))]
        for name in ("R0", "R1")
    }
    products = {f"P{p}": pick(list(routes)) for p in range(3)}
    steps = [
        ProductStep(
            product,
            leg.step,
            pick(["", *(row.family for row in 2 * families if row.operation == leg.operation)]),
            pick([None, amount(4, 15)]) if leg.step else None,
            pick([None, None, amount(0, 4)]),
        )
        for product, route in products.items()
        for leg in routes[route]
    ]
    orders = [
        Order(f"O{o}", "", pick(list(products)), amount(10, 150), day(-1, days + 3), pick([None, None, 0.5, 3.0]))
        for o in range(rng.randint(1, 6))
    ]
    stock = [
        Stock(order.order, leg.warehouse, amount(1, 90), pick([None, day(-2, 0)]), leg.step)
        for order in orders
        for leg in 2 * routes[products[order.product]]
        if rng.random() < 0.15
    ]
    calendar = [CalendarDay(line, day(1, days + 1), pick([0.0, 3.0, 16.0])) for line in lines if rng.random() < 0.5]
    return Project(
        Settings(START, days, pick([None, 40.0]), pick([None, 5.0, 20.0]), rng.random() < 0.6, rng.random() < 0.4),
        tuple(operations),
        tuple(warehouses),
        tuple(leg for route in routes.values() for leg in route),
        tuple(Product(*row) for row in products.items()),
        tuple(steps),
        tuple(families),
        tuple(calendar),
        tuple(orders),
        tuple(stock),
    )
