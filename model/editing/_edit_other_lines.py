"""Giving steps another line that may run them, and taking it away."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from ..problem._properties import products_of
from ..problem._routing import route_steps
from ..project._project import PURCHASE, Lot, OtherLine, Project, RouteStep, ScheduledJob
from ..project._rows import without


def open_steps(project: Project, line: str) -> list[RouteStep]:
    """The steps for which this line is not listed yet, route by route."""
    listed = {(row.route, row.step) for row in project.other_lines if row.operation == line}
    return [
        step
        for route, steps in route_steps(project).items()
        for step in steps
        if route and step.step and step.operation not in ("", PURCHASE, line) and (route, step.step) not in listed
    ]


def add_other_line(project: Project, line: str, steps: Iterable[RouteStep]) -> Project:
    new = (OtherLine(step.route, step.step, line) for step in steps)
    return replace(project, other_lines=(*project.other_lines, *new))


def remove_other_lines(project: Project, rows: Collection[OtherLine]) -> Project:
    """The lots and the scheduled coils that ran there go too."""
    staying = without(project.other_lines, lambda row: any(row is going for going in rows))
    gone = {(row.route, row.step, row.operation) for row in rows if row.operation}
    gone -= {(row.route, row.step, row.operation) for row in staying}
    gone -= {(step.route, step.step, step.operation) for step in project.routes}
    route_of_product = {row.product: row.route for row in project.products}
    route_of = {order: route_of_product.get(product, "") for order, product in products_of(project).items()}

    def ran_there(row: Lot | ScheduledJob) -> bool:
        return (route_of.get(row.order, ""), row.step, row.operation) in gone

    plan = project.plan and without(project.plan, ran_there)
    return replace(project, other_lines=staying, plan=plan, schedule=without(project.schedule, ran_there))
