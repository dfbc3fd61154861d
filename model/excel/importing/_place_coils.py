"""Where a coil stands on its route, by its next operation, and what it will weigh when it is finished."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ...base._issue import loosely, nearest
from ...base._language import tr
from ...problem._properties import Rules, products_of
from ...problem._routing import route_steps
from ...project._project import Order, Project, RouteStep, Stock
from ...project._rows import Refused
from ...project._schema import OPERATIONS
from ._lists import FINISHED

_FINISHED = {loosely(word) for word in FINISHED}


class Placer:
    """For a project that has the list's orders already, and that need not be valid."""

    def __init__(self, project: Project) -> None:
        self._rules, self._products = Rules(project), products_of(project)
        self._routes = route_steps(project)
        self._route_of = {row.product: row.route for row in project.products if row.route in self._routes}
        self._lines = OPERATIONS.names(project)
        self._spelled = {loosely(name): name for name in self._lines} | {name: name for name in self._lines}
        self._ratios = {row.operation: row.input_ratio or 1.0 for row in project.operations}
        self._other_lines = {(row.route, row.step, row.operation) for row in project.other_lines}
        self._unknown: dict[str, str] = {}

    def placed(self, coil: Stock, next_operation: str, as_order: Order) -> Stock:
        """The coil with its warehouse, and its step where that is needed. Raises `Refused`.

        `as_order` is the coil's own row, for the Product rules to read if the coil has no order. A coil also
        loses its order if it fits the route of its own row, but not that of most of the order's tonnes.
        """
        line = self._line(next_operation)
        route = self._route_of.get(self._products.get(coil.order, ""))
        own_route = self._route_of.get(self._rules.product(as_order))
        if route is not None and not coil.held:
            if self._waiting_at(route, line) or own_route is None or not self._waiting_at(own_route, line):
                return self._on_route_of_order(coil, line, route)
            coil = replace(coil, order="")
        for legs in (self._waiting_at(name, line) for name in (route, own_route, *self._routes) if name is not None):
            if legs:
                return self._at(coil, _as_stated(coil, legs)[0])
        raise Refused(tr("No route passes “{line}”. Add it to a route, or correct the next operation.", line=line))

    def finished_tonnes(self, stock: Sequence[Stock]) -> dict[str, float]:
        """What the coils that are not held will give, for each order that has any."""
        tonnes: dict[str, float] = defaultdict(float)
        for coil in (coil for coil in stock if coil.order and not coil.held):
            legs = self._routes.get(self._route_of.get(self._products.get(coil.order, ""), ""), [])
            done = [
                at for at, leg in enumerate(legs) if leg.warehouse == coil.warehouse and coil.step in (None, leg.step)
            ]
            weight = max(coil.tonnes or 0.0, 0.0)
            for leg in legs[done[0] + 1 :] if done else ():
                weight /= self._ratios.get(leg.operation, 1.0)
            tonnes[coil.order] += weight
        return tonnes

    def _line(self, text: str) -> str:
        """The plant's name for it; "" for a finished coil."""
        if line := self._spelled.get(text) or self._spelled.get(loosely(text)):
            return line
        if loosely(text) in _FINISHED:
            return ""
        if text not in self._unknown:
            message = tr(
                "There is no operation “{name}”. Say which line it means, or Finished, in the import window or in the "
                "sheet Import names.",
                name=text,
            )
            if near := nearest(text, self._lines, cutoff=0.7):
                message = tr("{problem} The nearest known name is “{nearest}”.", problem=message, nearest=near)
            self._unknown[text] = message
        raise Refused(self._unknown[text])

    def _on_route_of_order(self, coil: Stock, line: str, route: str) -> Stock:
        legs = _as_stated(coil, self._waiting_at(route, line))
        names = {"product": self._products[coil.order], "line": line}
        if not legs:
            message = tr(
                "The route of “{product}” does not pass “{line}”. Correct the next operation, or the order's product.",
                **names,
            )
            raise Refused(message)
        if len(legs) > 1:
            message = tr(
                "The route of “{product}” passes “{line}” more than once. Give the coil's warehouse, or its step: "
                "{steps}.",
                steps=", ".join(str(leg.step) for leg in legs),
                **names,
            )
            raise Refused(message)
        return self._at(coil, legs[0])

    def _waiting_at(self, route: str, line: str) -> list[RouteStep]:
        """The steps after which a coil waits for the line. Those where it is the route's own come first."""
        legs = self._routes[route]
        if not line:
            return legs[-1:]
        pairs = list(pairwise(legs))
        own = [leg for leg, following in pairs if following.operation == line]
        return own or [leg for leg, following in pairs if (route, following.step, line) in self._other_lines]

    def _at(self, coil: Stock, leg: RouteStep) -> Stock:
        visits = sum(other.warehouse == leg.warehouse for other in self._routes[leg.route])
        return replace(coil, warehouse=leg.warehouse, step=leg.step if visits > 1 and coil.order else None)


def _as_stated(coil: Stock, legs: list[RouteStep]) -> list[RouteStep]:
    """Of several steps, those that agree with the list's own Step or Warehouse."""
    by_step = [leg for leg in legs if leg.step == coil.step]
    return by_step or [leg for leg in legs if leg.warehouse == coil.warehouse] or legs
