"""The rules for arrows, and the routes that a finished chain of arrows spells out."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from ..base._language import list_names, tr
from ..project._project import PURCHASE, Link, Project, RouteStep
from ..project._rows import Refused, free_name, mapped, with_values, without
from ._drawing import ROUTELESS, START, Arrow, Drawing, Key, arrow_of, drawing_of, line_stop, maker
from ._edit_other_lines import open_steps, remove_other_lines
from ._edit_plant import names
from ._edit_routes import Leg, assign_route, legs_of, set_route

_MOST_TRIES = 5000  # in the search for a way; a drawing with more ways than these has no single one


class SeveralWays(Refused):
    """The arrows do not tell which route is meant."""


def why_not_next(source: Key, target: Key) -> str | None:
    """The reason why coils cannot go straight from one shape to the other, if there is one."""
    if target == START:
        return tr("Nothing flows into the purchase: hot coil starts there.")
    if source.is_end:
        return tr("A product is the end of its route, so nothing flows out of it.")
    if target == ROUTELESS:
        return tr("Select one of these products in the side panel, and give it a route there.")
    if source.kind == "warehouse":
        return tr("Coils go from one warehouse to another only through a line.") if target.kind == "warehouse" else None
    if target.kind == "warehouse":
        return None
    if source == START:
        return tr("Bought coil goes into a warehouse first, such as the hot coil yard.")
    if target.is_end:
        return tr("A product leaves from a warehouse. Put one between the line and the product.")
    return tr("A line's output goes into a warehouse first, even if it moves on the same day.")


def why_not_connect(drawing: Drawing, source: Key, target: Key) -> str | None:
    if (source, target) in drawing.arrows:
        return tr("These two are connected already.")
    return why_not_next(source, target)


def connect(project: Project, source: Key, target: Key) -> Project:
    """Draw an arrow. If that completes one clear way from the purchase to a product, it becomes the product's route."""
    drawing = drawing_of(project)
    if reason := why_not_connect(drawing, source, target):
        raise Refused(reason)
    if target.is_end and (target.kind == "route" or target.name in drawing.routes):
        if not leads_to(drawing, source):
            raise Refused(tr("No arrows lead from the purchase to {name} yet. Draw those first.", name=source.name))
        if (legs := _only_way(project, drawing, source)) is None:
            raise SeveralWays(tr("Several ways lead to {name}.", name=source.name))
        return give_route(project, target, legs)

    stores = names(project, "warehouse")

    def mend(row: RouteStep) -> RouteStep:  # a step whose warehouse was deleted
        return row if row.warehouse or maker(row.operation) != source else with_values(row, warehouse=target.name)

    routes = mapped(project.routes, mend) if target.name in stores else project.routes
    links = without(project.links, lambda row: target.is_end and arrow_of(row)[1] == target)
    project = replace(project, routes=routes, links=(*links, Link(*source, *target)))
    drawing = drawing_of(project)
    for (store, end), users in drawing.arrows.items():
        if end.is_end and not users and (legs := _only_way(project, drawing, store)):
            project = give_route(project, end, legs)
    return tidy(project)


def disconnect(project: Project, arrow: Arrow) -> Project:
    """An arrow that only other lines use goes with them."""
    drawing = drawing_of(project)
    if arrow in drawing.other_arrows:
        return remove_other_lines(project, [bypass.row for bypass in drawing.bypasses if arrow in bypass.arrows])
    if users := drawing.arrows.get(arrow):
        raise Refused(
            tr(
                "This arrow is part of: {routes}. Select a route to change its steps or delete it.",
                routes=list_names(users),
            )
        )
    return replace(project, links=without(project.links, lambda row: arrow_of(row) == arrow))


def steps_beside(project: Project, arrow: Arrow) -> tuple[str, list[RouteStep]]:
    """The line at one end of an arrow, and the steps that this arrow and another of the line's lead past."""
    line = next((key for key in arrow if key.kind == "operation"), None)
    if line is None:
        return "", []
    drawing, steps = drawing_of(project), []
    for step in open_steps(project, line.name):
        if found := line_stop(drawing.stops[step.route], step.step):
            before, _, after = found
            needed = (before, line), (line, after)
            if arrow in needed and all(each in drawing.arrows for each in needed):
                steps.append(step)
    return line.name, steps


def give_route(project: Project, end: Key, legs: Sequence[Leg]) -> Project:
    """Send a product, or all those of a route, along these steps. A route that has just these steps is reused."""
    if end.kind == "route":
        return tidy(set_route(project, end.name, legs))
    routes = names(project, "route")
    route = next((name for name in routes if legs_of(project, name) == list(legs)), None)
    if route is None:
        own = next((row.route for row in project.products if row.product == end.name), "")
        alone = own and all(row.product == end.name for row in project.products if row.route == own)
        route = own if alone else new_route_name(project)
        project = set_route(project, route, legs)
    return tidy(assign_route(project, end.name, route))


def new_route_name(project: Project) -> str:
    return free_name(tr("Route"), {row.route for row in project.routes} | {row.route for row in project.products})


def tidy(project: Project) -> Project:
    """Forget the drawn arrows that a route has taken over."""
    if not project.links:
        return project
    arrows = drawing_of(project).arrows
    return replace(project, links=without(project.links, lambda row: arrows.get(arrow_of(row)) != ()))


def legs_along(keys: Sequence[Key]) -> list[Leg]:
    """The steps of a way that starts at the purchase and takes warehouses and lines in turn."""
    return [(line.name or PURCHASE, store.name) for line, store in zip(keys[::2], keys[1::2], strict=False)]


def leads_to(drawing: Drawing, key: Key) -> bool:
    return key in _reach(drawing.arrows, START)


def _reach(arrows: Iterable[Arrow], start: Key) -> set[Key]:
    after = defaultdict(list)
    for source, target in arrows:
        after[source].append(target)
    seen, open_ends = {start}, [start]
    while open_ends:
        found = [key for key in after[open_ends.pop()] if key not in seen]
        seen.update(found)
        open_ends += found
    return seen


def _only_way(project: Project, drawing: Drawing, store: Key) -> list[Leg] | None:
    """The way to a warehouse that the planner must mean: the one that uses all the new arrows on the way there."""
    drawn = [arrow for arrow, users in drawing.arrows.items() if not users]
    joined = {key for arrow in drawn for key in arrow if key.kind == "operation"}
    aside = {arrow for arrow in drawing.other_arrows if joined.isdisjoint(arrow)}  # these make no second way
    sound = [arrow for arrow in drawing.arrows if arrow not in aside and not why_not_next(*arrow)]
    between = _reach(sound, START) & _reach(((target, source) for source, target in sound), store)
    arrows = [arrow for arrow in sound if between.issuperset(arrow)]
    new = {arrow for arrow in arrows if not drawing.arrows[arrow]}
    known = {
        tuple(legs_of(project, route)) for route, stops in drawing.stops.items() if stops and stops[-1].key == store
    }
    if known and not new:
        legs = list(known.pop())
        return legs if not known and legs[0][0] == PURCHASE else None
    ways: list[list[Key]] = []
    partial = [[START]]
    for _ in range(_MOST_TRIES):
        if not partial:
            return legs_along(ways[0]) if len(ways) == 1 else None
        way = partial.pop()
        if way[-1] != store:
            partial += [[*way, target] for source, target in arrows if source == way[-1] and target not in way]
        elif new.issubset(pairwise(way)):
            ways.append(way)
    return None
