"""How an order passes through the plant: its steps, and for each the lines that may do it, with family and rate."""

from collections import defaultdict
from typing import NamedTuple

from ..project._project import Order, OtherLine, ProductStep, Project, RouteStep
from ._properties import Deciding, Rules


class Way(NamedTuple):
    """One line that is listed for a step."""

    operation: str
    family: str  # "" for none
    rate: float | None  # None for the operation's
    extra_cost: float
    is_allowed: bool
    rules: Deciding  # those that gave the values above; none where Product steps gave one


class Step(NamedTuple):
    leg: RouteStep
    holding_cost: float | None  # None for the warehouse's
    ways: tuple[Way, ...]  # the route's own line first; none for the purchase

    @property
    def allowed(self) -> list[Way]:
        return [way for way in self.ways if way.is_allowed]


def route_steps(project: Project) -> dict[str, list[RouteStep]]:
    """Each route's rows, in the order of their steps."""
    routes: dict[str, list[RouteStep]] = defaultdict(list)
    for row in sorted(project.routes, key=lambda row: row.step or 0):
        routes[row.route].append(row)
    return dict(routes)


class Routing:
    """For a project that need not be valid. Orders that the rules treat alike share one tuple of steps."""

    def __init__(self, project: Project) -> None:
        self.rules = Rules(project)
        routes = route_steps(project)
        self._legs = {row.product: routes.get(row.route, []) for row in project.products}
        self._product_steps = {(row.product, row.step): row for row in project.product_steps}
        self._other_lines: dict[tuple[str, int | None], list[OtherLine]] = defaultdict(list)
        for row in project.other_lines:
            self._other_lines[row.route, row.step].append(row)
        self._known: dict[tuple[str, int], tuple[Step, ...]] = {}

    def steps(self, order: Order) -> tuple[Step, ...]:
        """No steps if the order has no product with a route."""
        product = self.rules.product(order)
        line_rules = self.rules.line_rules(order, product)
        key = product, line_rules
        if key not in self._known:
            self._known[key] = tuple(self._step(product, leg, line_rules) for leg in self._legs.get(product, ()))
        return self._known[key]

    def _step(self, product: str, leg: RouteStep, line_rules: int) -> Step:
        own = self._product_steps.get((product, leg.step), ProductStep())
        if not leg.step:
            return Step(leg, own.holding_cost, ())
        ways = [self._way(leg.operation, line_rules, own, 0.0)]
        for other in self._other_lines[leg.route, leg.step]:
            ways.append(self._way(other.operation, line_rules, ProductStep(), other.extra_cost or 0.0))
        return Step(leg, own.holding_cost, tuple(ways))

    def _way(self, operation: str, line_rules: int, own: ProductStep, extra_cost: float) -> Way:
        rules, deciding = self.rules.of_lines.rules, self.rules.deciding(line_rules, operation)
        if own.family:
            deciding = deciding._replace(family=None)
        if own.rate is not None:
            deciding = deciding._replace(rate=None)
        return Way(
            operation=operation,
            family=own.family if deciding.family is None else rules[deciding.family].family,
            rate=own.rate if deciding.rate is None else rules[deciding.rate].rate,
            extra_cost=extra_cost,
            is_allowed=deciding.allowed is None or bool(rules[deciding.allowed].allowed),
            rules=deciding,
        )
