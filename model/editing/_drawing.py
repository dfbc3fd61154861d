"""What a project's flowsheet shows. The arrows are worked out from the routes, so the two cannot disagree."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ..base._language import tr
from ..problem._routing import route_steps
from ..project._project import PURCHASE, Link, OtherLine, Project, RouteStep
from ._edit_plant import names

MOST_PRODUCTS = 10  # with more than these, one ellipse stands for all the products of a route


class Key(NamedTuple):
    kind: str  # "purchase", "operation", "warehouse", "route" or "product"
    name: str

    @property
    def is_end(self) -> bool:
        return self.kind in ("product", "route")


START = Key("purchase", "")
ROUTELESS = Key("route", "")  # the ellipse for products without a route, where they are many
Arrow = tuple[Key, Key]
_FLOWS = {("purchase", "warehouse"), ("warehouse", "operation"), ("operation", "warehouse"), ("warehouse", "product")}


class Stop(NamedTuple):
    key: Key
    place: int  # of its step among the route's rows
    step: int


class Bypass(NamedTuple):
    """The way over another line, past a step's own."""

    row: OtherLine
    before: Key
    after: Key
    own: Stop  # of the step's own line

    @property
    def line(self) -> Key:
        return Key("operation", self.row.operation)

    @property
    def arrows(self) -> tuple[Arrow, Arrow]:
        return (self.before, self.line), (self.line, self.after)


@dataclass(frozen=True)
class Shape:
    key: Key
    title: str
    caption: str = ""
    number: int = 0  # of a line
    products: int = 0  # for which a route's ellipse stands
    missing: bool = False  # a route names it, but its table does not
    one_family: bool = False  # a line with one at a time, which is shown under it


@dataclass(frozen=True)
class Drawing:
    shapes: dict[Key, Shape]
    arrows: dict[Arrow, tuple[str, ...]]  # -> the routes that use it; none if it is only drawn
    stops: dict[str, list[Stop]]  # route -> its lines and warehouses, in order
    ellipses: dict[str, Key]  # product -> the shape that shows it
    routes: dict[str, str]  # product -> its route, if that exists
    ends: dict[str, list[Key]]  # route -> its ellipses
    bypasses: list[Bypass]
    other_arrows: set[Arrow]  # those that routes use only to reach or leave an other line

    def shapes_of(self, thing: Key) -> list[Key]:
        """A product may be shown by its route's ellipse, and a route by those of its products."""
        if thing in self.shapes:
            return [thing]
        if thing.kind == "product" and thing.name in self.ellipses:
            return [self.ellipses[thing.name]]
        return self.ends[thing.name] if thing.kind == "route" and thing.name in self.stops else []

    def route_of(self, thing: Key | None) -> str:
        """The route that a product takes or a route is; "" for anything else."""
        if thing is None or not thing.is_end:
            return ""
        return self.routes.get(thing.name, "") if thing.kind == "product" else thing.name * (thing.name in self.stops)


def drawing_of(project: Project) -> Drawing:
    """Takes any project, however wrong or unfinished."""
    shapes = {START: Shape(START, tr("Purchase"), tr("Hot coil"))}
    for number, line in enumerate(project.operations, 1):
        key = Key("operation", line.operation)
        if line.operation:
            shapes.setdefault(key, Shape(key, line.operation, line.name, number, one_family=bool(line.one_family)))
    for store in project.warehouses:
        key = Key("warehouse", store.warehouse)
        if store.warehouse:
            shapes.setdefault(key, Shape(key, store.warehouse, store.name))

    stops = {route: _stops(steps) for route, steps in route_steps(project).items() if route}
    routes = {row.product: row.route for row in reversed(project.products) if row.product and row.route in stops}
    ellipses, ends = _ellipses(project, routes, list(stops), shapes)
    arrows: dict[Arrow, dict[str, None]] = defaultdict(dict)
    for route, visits in stops.items():
        keys = [stop.key for stop in visits]
        for key in keys:
            shapes.setdefault(key, Shape(key, key.name, tr("not defined"), missing=True))
        to_products = [(keys[-1], end) for end in ends[route]] if keys else []
        for source, target in (*pairwise(keys), *to_products):
            if source != target and target != START:
                arrows[source, target][route] = None
    bypasses, own_arrows = _bypasses(project, stops), set(arrows)
    for bypass in bypasses:
        shapes.setdefault(bypass.line, Shape(bypass.line, bypass.line.name, tr("not defined"), missing=True))
        for arrow in bypass.arrows:
            arrows[arrow][bypass.row.route] = None
    other_arrows = set(arrows) - own_arrows
    for source, target in map(arrow_of, project.links):
        sensible = (source.kind, target.kind) in _FLOWS and not (target.is_end and target.name in routes)
        if sensible and source in shapes and target in shapes:
            arrows.setdefault((source, target), {})
    users = {arrow: tuple(found) for arrow, found in arrows.items()}
    return Drawing(shapes, users, stops, ellipses, routes, ends, bypasses, other_arrows)


def line_stop(stops: list[Stop], step: int | None) -> tuple[Key, Stop, Key] | None:
    """A step's line among a route's stops, between the warehouses before and after it. None if one is missing."""
    for before, own, after in zip(stops, stops[1:], stops[2:], strict=False):
        if own.step == step and own.key.kind == "operation" and before.key.kind == after.key.kind == "warehouse":
            return before.key, own, after.key
    return None


def arrow_of(link: Link) -> Arrow:
    return Key(link.source_kind, link.source), Key(link.target_kind, link.target)


def maker(operation: str) -> Key:
    """The shape that carries out a step."""
    return START if operation == PURCHASE else Key("operation", operation)


def _bypasses(project: Project, stops: dict[str, list[Stop]]) -> list[Bypass]:
    bypasses = []
    for row in project.other_lines:
        if found := line_stop(stops.get(row.route, []), row.step):
            before, own, after = found
            if row.operation not in ("", PURCHASE, own.key.name):
                bypasses.append(Bypass(row, before, after, own))
    return bypasses


def _stops(steps: list[RouteStep]) -> list[Stop]:
    return [
        Stop(key, place, place if row.step is None else row.step)
        for place, row in enumerate(steps)
        for key in (maker(row.operation), Key("warehouse", row.warehouse))
        if key.name or key == START
    ]


def _ellipses(
    project: Project, routes: dict[str, str], all_routes: list[str], shapes: dict[Key, Shape]
) -> tuple[dict[str, Key], dict[str, list[Key]]]:
    """Add the ellipses to `shapes`. Gives the ellipse of each product, and those of each route."""
    members: dict[str, list[str]] = {route: [] for route in (*all_routes, "")}
    for product in names(project, "product"):
        members[routes.get(product, "")].append(product)
    ellipses: dict[str, Key] = {}
    ends: dict[str, list[Key]] = {}
    for route, products in members.items():
        grouped = (len(routes) if route else len(products)) > MOST_PRODUCTS
        if grouped or (route and not products):
            key, count = Key("route", route), len(products)
            counted = tr("1 product") if count == 1 else tr("{count} products", count=count)
            shapes[key] = Shape(key, route or tr("No route"), counted if count else tr("no product"), products=count)
            ends[route] = [key]
            ellipses.update(dict.fromkeys(products, key))
        else:
            ends[route] = [Key("product", product) for product in products]
            shapes.update({key: Shape(key, key.name) for key in ends[route]})
            ellipses.update({key.name: key for key in ends[route]})
    return ellipses, ends
