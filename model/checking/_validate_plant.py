"""The checks of the plant that span several cells or tables."""

from collections import defaultdict

from ..base._language import tr
from ..project._project import PURCHASE, Project, RouteStep
from ..project._schema import OPERATIONS, PRODUCT_STEPS, PURCHASE_WORDS, ROUTES, WAREHOUSES
from ._validate_cells import Findings

Steps = dict[str, dict[int, RouteStep]]  # product -> step -> the row of its route


def steps_of_products(project: Project) -> Steps:
    """The steps of each product whose route is known."""
    routes: Steps = defaultdict(dict)
    for leg in project.routes:
        if leg.step is not None and leg.route:
            routes[leg.route].setdefault(leg.step, leg)
    return {row.product: routes[row.route] for row in project.products if row.route in routes}


def no_such_step(product: str, step: int, steps: Steps) -> str:
    return tr(
        "The route of “{product}” has no step {step}. Enter a step from 0 to {last}.",
        product=product,
        step=step,
        last=max(steps[product]),
    )


def check_plant(found: Findings, steps: Steps) -> None:
    for index, line in enumerate(found.project.operations):
        if line.operation.capitalize() in PURCHASE_WORDS:
            message = tr("“{name}” stands for step 0 of every route. Give the line another name.", name=line.operation)
            found.error(OPERATIONS, index, "operation", message)
    for index, store in enumerate(found.project.warehouses):
        if store.slots is not None and not store.coil_weight and "coil_weight" not in dict(store.unread):
            message = tr("A warehouse with slots needs a coil weight above 0. Enter it, or clear the slots.")
            found.error(WAREHOUSES, index, "coil_weight", message)
    _check_route_operations(found)
    _check_route_steps(found)
    _check_product_steps(found, steps)


def _check_route_operations(found: Findings) -> None:
    lines = set(OPERATIONS.names(found.project))
    for index, leg in enumerate(found.project.routes):
        if leg.step == 0 and leg.operation not in ("", PURCHASE):
            message = tr("Step 0 buys the hot coil. Enter Purchase here, and number the lines from step 1.")
            found.error(ROUTES, index, "operation", message)
        elif leg.step and leg.operation == PURCHASE:
            message = tr("Only step 0 can be a purchase. Enter the line that does this step.")
            found.error(ROUTES, index, "operation", message)
        elif leg.operation not in ("", PURCHASE) and leg.operation not in lines:
            found.unknown(ROUTES, index, "operation", lines)


def _check_route_steps(found: Findings) -> None:
    routes: dict[str, dict[int, int]] = defaultdict(dict)  # route -> step -> row
    unnumbered = {leg.route for leg in found.project.routes if leg.step is None or leg.step < 0}
    for index, leg in enumerate(found.project.routes):
        if leg.route and leg.step is not None and leg.route not in unnumbered:
            routes[leg.route].setdefault(leg.step, index)
    for route, rows in routes.items():
        for step, index in rows.items():
            if step and step - 1 not in rows:
                message = tr(
                    "Route “{route}” has no step {step}. Add it, or number the steps 0, 1, 2 and so on, without a gap.",
                    route=route,
                    step=max((other + 1 for other in rows if other < step), default=0),
                )
                found.error(ROUTES, index, "step", message)
        if list(rows) == [0]:
            message = tr("Route “{route}” only buys coil. Add the steps that work on it, if any do.", route=route)
            found.warn(ROUTES, rows[0], "step", message)


def _check_product_steps(found: Findings, steps: Steps) -> None:
    for index, row in enumerate(found.project.product_steps):
        leg = None
        if row.product in steps and row.step is not None and row.step >= 0:
            leg = steps[row.product].get(row.step)
            if leg is None:
                found.error(PRODUCT_STEPS, index, "step", no_such_step(row.product, row.step, steps))
        if row.step == 0 and row.rate is not None:
            message = tr("A purchase takes no time, so this rate is not used. Clear it, or correct the step.")
            found.warn(PRODUCT_STEPS, index, "rate", message)
        if not row.family:
            continue
        if row.step == 0:
            message = tr("A purchase has no family. Clear it, or correct the step.")
            found.error(PRODUCT_STEPS, index, "family", message)
        else:
            found.check_family(PRODUCT_STEPS, index, "family", leg.operation if leg else "")
