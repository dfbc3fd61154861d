"""Changes to routes. Many rows name a step by its number, so they are renumbered with it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from typing import TypeVar

from ..base._language import tr
from ..problem._properties import products_of
from ..problem._routing import route_steps
from ..project._project import (
    PURCHASE,
    Lot,
    OtherLine,
    ProductStep,
    Project,
    RouteStep,
    ScheduledJob,
    Stock,
)
from ..project._rows import Refused, mapped, with_values, without

Leg = tuple[str, str]  # a step's operation and warehouse
_Steps = Sequence[RouteStep]
_Work = TypeVar("_Work", Lot, ScheduledJob)


def steps_of(project: Project, route: str) -> list[RouteStep]:
    return route_steps(project).get(route, []) if route else []


def legs_of(project: Project, route: str) -> list[Leg]:
    return [(step.operation, step.warehouse) for step in steps_of(project, route)]


def orders_of(project: Project, products: Collection[str]) -> set[str]:
    return {order for order, product in products_of(project).items() if product in products}


def set_route(project: Project, route: str, legs: Sequence[Leg]) -> Project:
    """Make a route, or draw it anew. A step that stays on its line keeps its product data, stock and lots."""
    if not legs or legs[0][0] != PURCHASE:
        raise Refused(tr("A route starts with the purchase of hot coil into a warehouse."))
    old = steps_of(project, route)
    new = [RouteStep(route, step, *leg) for step, leg in enumerate(legs)]
    sources = {after: before for before, after in _matched(old, new).items()}
    return _rewrite(project, route, [(sources.get(place), leg) for place, leg in enumerate(legs)])


def insert_step(project: Project, route: str, after: int, leg: Leg) -> Project:
    """`after` and the `place` of the functions below count the route's rows from 0, in the order of their steps."""
    steps = _numbered(project, route)
    steps.insert(after + 1, (None, leg))
    return _rewrite(project, route, steps)


def change_step(project: Project, route: str, place: int, leg: Leg) -> Project:
    steps = _numbered(project, route)
    steps[place] = (place, leg)
    return _rewrite(project, route, steps)


def remove_steps(project: Project, route: str, places: Sequence[int]) -> Project:
    steps = _numbered(project, route)
    if 0 in places and steps[0][1][0] == PURCHASE and len(places) < len(steps):
        raise Refused(tr("Every route starts with the purchase, so step 0 can be changed but not removed."))
    return _rewrite(project, route, [step for step in steps if step[0] not in places])


def assign_route(project: Project, product: str, route: str) -> Project:
    """Put a product on another route. What it has at the lines that both routes share goes along."""
    before = next((row.route for row in project.products if row.product == product), "")
    old, new = steps_of(project, before), steps_of(project, route)
    products = mapped(project.products, lambda row: with_values(row, route=route) if row.product == product else row)
    project = replace(project, products=products)
    return _carry(project, {product}, old, new, _matched(old, new)) if old and new and before != route else project


def _numbered(project: Project, route: str) -> list[tuple[int | None, Leg]]:
    return list(enumerate(legs_of(project, route)))


def _matched(old: _Steps, new: _Steps) -> dict[int, int]:
    """Old place -> new place of the steps that stay on their line; best those that keep their warehouse too."""

    def stops(steps: _Steps) -> list[tuple[bool, str]]:
        return [stop for step in steps for stop in ((True, step.operation), (False, step.warehouse))]

    blocks = SequenceMatcher(None, stops(old), stops(new), autojunk=False).get_matching_blocks()
    places = {(a + i) // 2: (b + i) // 2 for a, b, size in blocks for i in range(size) if (a + i) % 2 == 0}
    for before, step in enumerate(old):  # lines that only changed their order
        free = (i for i, other in enumerate(new) if other.operation == step.operation and i not in places.values())
        if before not in places and (after := next(free, None)) is not None:
            places[before] = after
    return places


def _rewrite(project: Project, route: str, steps: Sequence[tuple[int | None, Leg]]) -> Project:
    """Give the route these steps, each with the place that it had before, if any."""
    old = steps_of(project, route)
    first = 1 if steps and steps[0][1][0] not in (PURCHASE, "") else 0  # a route that still lacks its purchase
    new = [
        with_values(RouteStep(route) if source is None else old[source], step=step, operation=line, warehouse=store)
        for step, (source, (line, store)) in enumerate(steps, first)
    ]
    at = next((i for i, row in enumerate(project.routes) if row.route == route), len(project.routes))
    others = without(project.routes, lambda row: row.route == route)
    products = {row.product for row in project.products if row.route == route}
    places = {source: place for place, (source, _) in enumerate(steps) if source is not None}
    project = replace(project, routes=(*others[:at], *new, *others[at:]))
    if not old:
        return project
    successor = _successors(old, new, places)

    def other_line(row: OtherLine) -> OtherLine | None:
        if row.route != route or row.step not in successor:
            return row
        step = successor[row.step]
        return None if step is None or step.operation == row.operation else with_values(row, step=step.step)

    project = replace(project, other_lines=mapped(project.other_lines, other_line))
    return _carry(project, products, old, new, places)


def _successors(old: _Steps, new: _Steps, places: Mapping[int, int]) -> dict[int | None, RouteStep | None]:
    """For the number of each old step, the step that it has become."""
    return {step.step: new[places[place]] if place in places else None for place, step in enumerate(old)}


def _carry(project: Project, products: set[str], old: _Steps, new: _Steps, places: Mapping[int, int]) -> Project:
    orders, successor = orders_of(project, products), _successors(old, new, places)
    other_lines = {(row.route, row.step, row.operation) for row in project.other_lines}
    lines = {step.step: step.operation for step in old}
    families = {(row.operation, row.family) for row in project.families}
    visits = [step.warehouse for step in new]

    def product_step(row: ProductStep) -> ProductStep | None:
        if row.product not in products or row.step not in successor:
            return row
        if (step := successor[row.step]) is None:
            return None
        if step.operation != lines[row.step]:  # a rate and a family belong to the old line
            row = with_values(row, rate=None, family=row.family if (step.operation, row.family) in families else "")
        return with_values(row, step=step.step)

    def work(row: _Work) -> _Work | None:
        if row.order not in orders or row.step not in successor:
            return row
        if (step := successor[row.step]) is None:
            return None
        keeps_line = not row.operation or (step.route, step.step, row.operation) in other_lines
        return with_values(row, step=step.step, operation=row.operation if keeps_line else step.operation)

    def stock(row: Stock) -> Stock:
        if row.order not in orders:
            return row
        here = [step.step for step in old if step.warehouse == row.warehouse and row.step in (None, step.step)]
        if len(here) != 1:
            return row
        step = successor[here[0]]
        if step is None or (step.warehouse != row.warehouse and (row.warehouse in visits or not step.warehouse)):
            return with_values(row, step=None)  # real coils are never dropped: validation names those that fit nowhere
        needs_step = row.step is not None or visits.count(step.warehouse) > 1
        return with_values(row, warehouse=step.warehouse, step=step.step if needs_step else None)

    return replace(
        project,
        product_steps=mapped(project.product_steps, product_step),
        stock=mapped(project.stock, stock),
        plan=project.plan and mapped(project.plan, work),
        schedule=mapped(project.schedule, work),
    )
