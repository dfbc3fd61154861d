"""Adding, copying and placing shapes, and setting the values behind them."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from ..base._language import mark, tr
from ..project._project import Node, Operation, Product, ProductStep, Project, Warehouse
from ..project._rows import Refused, free_name, mapped, with_values
from ._drawing import Key
from ._edit_plant import TABLES_OF, names

Point = tuple[float, float]

STEMS = {"operation": mark("Line"), "warehouse": mark("Warehouse"), "product": mark("Product")}
_ROWS: dict[str, Any] = {"operation": Operation, "warehouse": Warehouse, "product": Product}
_DESCRIBING = {
    "operation": ("operations", "families", "changeovers", "line_rules", "sequence_rules", "calendar"),
    "warehouse": ("warehouses",),
    "product": ("products", "product_steps"),
    "route": ("routes", "other_lines"),
}
_FARTHEST = 1e5  # a saved place beyond this is a typing error


def positions(project: Project) -> dict[Key, Point]:
    return {
        Key(row.kind, row.name): (row.x, row.y)
        for row in project.nodes
        if row.x is not None and row.y is not None and math.hypot(row.x, row.y) < _FARTHEST
    }


def place(project: Project, points: Mapping[Key, Point]) -> Project:
    """Save the centres of some shapes."""

    def moved(row: Node) -> Node:
        point = points.get(Key(row.kind, row.name))
        return row if point is None else with_values(row, x=float(point[0]), y=float(point[1]))

    saved = {(row.kind, row.name) for row in project.nodes}
    new = (Node(*key, float(x), float(y)) for key, (x, y) in points.items() if key not in saved)
    return replace(project, nodes=(*mapped(project.nodes, moved), *new))


def add(project: Project, kind: str, name: str = "") -> tuple[Project, Key]:
    """Add a line, warehouse or product, with its figures blank."""
    name = name or free_name(tr(STEMS[kind]), _mentioned(project, kind))
    table = TABLES_OF[kind][0]
    rows: dict[str, Any] = {table: (*getattr(project, table), _ROWS[kind](**{kind: name}))}
    return replace(project, **rows), Key(kind, name)


def duplicate(project: Project, key: Key) -> tuple[Project, Key]:
    """Copy a thing under a new name: a line with its families, rules and calendar, a product with its steps."""
    kind = key.kind
    if kind not in _DESCRIBING or key.name not in names(project, kind):
        raise Refused(tr("Only a line, warehouse, product or route can be duplicated."))
    stem, _, number = key.name.rpartition(" ")
    name = free_name(stem if stem and number.isdigit() else key.name, _mentioned(project, kind), 2)
    tables: dict[str, Any] = {}
    for table in _DESCRIBING[kind]:
        rows = getattr(project, table)
        if copies := [replace(row, origin=None, **{kind: name}) for row in rows if getattr(row, kind) == key.name]:
            tables[table] = (*rows, *copies)
    return replace(project, **tables), Key(kind, name)


def renamed(before: Project, after: Project, thing: Key) -> Key | None:
    """What a thing is called now, if the step from one project to the other changed its name."""
    old, new = (names(project, thing.kind) if thing.kind in TABLES_OF else [] for project in (before, after))
    if len(old) != len(new) or thing.name not in old or thing.name in new:
        return None
    return thing._replace(name=new[old.index(thing.name)])


def edit_row(project: Project, table: str, match: Mapping[str, Any], change: Callable[[Any], Any]) -> Project:
    """Change the first row that has the values of `match`. A product step has a row only while it says something."""
    rows, row = getattr(project, table), find(project, table, match)
    idle = ProductStep(**match) if table == "product_steps" else None
    if row is None:
        if idle is None:
            return project
        row, rows = idle, (*rows, idle)
    new = change(row)
    if new == idle:
        new = None  # which takes the row out
    changed: dict[str, Any] = {table: mapped(rows, lambda each: new if each is row else each)}
    return replace(project, **changed)


def find(project: Project, table: str, match: Mapping[str, Any]) -> Any:
    rows = getattr(project, table)
    return next((row for row in rows if all(getattr(row, key) == value for key, value in match.items())), None)


def _mentioned(project: Project, kind: str) -> set[str]:
    """A new thing must not take a name that other rows still refer to."""
    return {getattr(row, kind) for table in TABLES_OF[kind] for row in getattr(project, table) or ()}
