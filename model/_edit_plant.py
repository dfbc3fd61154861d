"""Renaming and removing the things that other rows refer to by name.

A family's name holds only on its line, so the functions here take that line as `operation`.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from coilplan.model._edit_routes import remove_steps
from coilplan.model._language import list_names, mark, tr
from coilplan.model._project import Link, ProductStep, Project, Scenario
from coilplan.model._routing import route_steps
from coilplan.model._rows import Refused, mapped, with_values, without
from coilplan.model.excel._schema import PURCHASE_WORDS

# The table that defines each thing, then those that refer to it. In all of them the field is named after the thing.
TABLES_OF: dict[str, tuple[str, ...]] = {
    "operation": ("operations", "routes", "families", "calendar"),
    "warehouse": ("warehouses", "routes", "stock"),
    "route": ("routes", "products"),
    "product": ("products", "product_steps", "orders"),
    "family": ("families", "product_steps"),
    "order": ("orders", "stock", "plan"),
}


def names(project: Project, kind: str, *, operation: str = "") -> list[str]:
    """The names that are defined, each once, in the order of their table."""
    rows = getattr(project, TABLES_OF[kind][0])
    found = (getattr(row, kind) for row in rows if kind != "family" or row.operation == operation)
    return [name for name in dict.fromkeys(found) if name]


def rename(project: Project, kind: str, old: str, new: str, *, operation: str = "") -> Project:
    """Change a name in every table, the drawing and the scenarios. Raises `Refused` for a blank or taken name."""
    new = new.strip()
    if new == old:
        return project
    if not old or not new:
        raise Refused(tr("A name cannot be blank."))
    if new in names(project, kind, operation=operation):
        raise Refused(tr("The name “{name}” is taken. Choose another.", name=new))
    if kind == "operation" and new.capitalize() in PURCHASE_WORDS:
        raise Refused(tr("“{name}” stands for the purchase of hot coil. Give the line another name.", name=new))
    meant = _refers(project, kind, old, operation)

    def link(row: Link) -> Link:
        row = replace(row, source=new) if (row.source_kind, row.source) == (kind, old) else row
        return replace(row, target=new) if (row.target_kind, row.target) == (kind, old) else row

    def scenario(entry: Scenario) -> Scenario:
        with suppress(Refused):  # there the name belongs to something else
            return replace(entry, project=rename(entry.project, kind, old, new, operation=operation))
        return entry

    nodes = without(project.nodes, lambda row: (row.kind, row.name) == (kind, new))
    return replace(
        _change(project, TABLES_OF[kind], lambda row: with_values(row, **{kind: new}) if meant(row) else row),
        nodes=mapped(nodes, lambda row: replace(row, name=new) if (row.kind, row.name) == (kind, old) else row),
        links=mapped(project.links, link),
        scenarios=tuple(scenario(entry) for entry in project.scenarios),
    )


def remove(project: Project, kind: str, name: str, *, operation: str = "") -> Project:
    """Delete a thing with what only describes it. Orders and real stock stay: validation names those left astray."""
    meant = _refers(project, kind, name, operation)
    if kind == "operation":
        for route, steps in route_steps(project).items():
            if places := [place for place, step in enumerate(steps) if meant(step)]:
                project = remove_steps(project, route, places)
    if kind in ("route", "product"):
        products = {row.product for row in project.products if meant(row)}
        orders = {row.order for row in project.orders if row.product in products}
        project = replace(project, plan=project.plan and without(project.plan, lambda lot: lot.order in orders))
    blanked = {"warehouse": ("routes",), "route": ("products",), "family": ("product_steps",)}.get(kind, ())
    kept = {"warehouse": ("stock",), "product": ("orders",)}.get(kind, ())
    project = _change(project, blanked, lambda row: with_values(row, **{kind: ""}) if meant(row) else row)
    deleted = [table for table in TABLES_OF[kind] if table not in blanked + kept]
    ends = (kind, name)
    return replace(
        _change(project, deleted, lambda row: None if meant(row) else row),
        nodes=without(project.nodes, lambda row: (row.kind, row.name) == ends),
        links=without(
            project.links, lambda row: ends in ((row.source_kind, row.source), (row.target_kind, row.target))
        ),
    )


def dependents(project: Project, kind: str, name: str, *, operation: str = "") -> list[str]:
    """What `remove` would do to the rest of the project, in sentences. Empty if the thing is not in use."""
    meant = _refers(project, kind, name, operation)

    def users(table: str, field: str) -> list[str]:
        return [getattr(row, field) for row in getattr(project, table) if meant(row)]

    said: list[tuple[str, list[str]]] = []
    if kind == "operation":
        said.append((mark("These routes lose their step on this line: {names}."), users("routes", "route")))
        said.append((mark("Its families are deleted: {names}."), users("families", "family")))
    elif kind == "warehouse":
        said.append((mark("These routes will need another warehouse: {names}."), users("routes", "route")))
        said.append((mark("The stock of these orders will need another warehouse: {names}."), users("stock", "order")))
    elif kind == "route":
        said.append((mark("These products will need another route: {names}."), users("products", "product")))
    elif kind == "product":
        said.append((mark("These orders will need another product: {names}."), users("orders", "order")))
    elif kind == "family":
        said.append((mark("These products lose their family: {names}."), users("product_steps", "product")))
    sentences = [tr(text, names=list_names(found)) for text, found in said if found]
    return sentences + losses(project, remove(project, kind, name, operation=operation))


def losses(before: Project, after: Project) -> list[str]:
    """The rows that an edit deletes besides the thing itself, in sentences."""
    counts = (
        (mark("Rows of the calendar that are deleted: {count}."), before.calendar, after.calendar),
        (mark("Product steps that are deleted: {count}."), before.product_steps, after.product_steps),
        (mark("Rows of opening stock that are deleted: {count}."), before.stock, after.stock),
        (mark("Lots of the plan that are deleted: {count}."), before.plan or (), after.plan or ()),
    )
    return [tr(text, count=len(old) - len(new)) for text, old, new in counts if len(new) < len(old)]


def _refers(project: Project, kind: str, name: str, operation: str) -> Callable[[Any], bool]:
    if kind != "family":
        return lambda row: bool(getattr(row, kind) == name)
    route = {row.product: row.route for row in project.products}
    on_line = {(row.route, row.step) for row in project.routes if row.operation == operation}

    def is_family(row: Any) -> bool:
        if isinstance(row, ProductStep):
            return row.family == name and (route.get(row.product), row.step) in on_line
        return (row.operation, row.family) == (operation, name)

    return is_family


def _change(project: Project, tables: Iterable[str], change: Callable[[Any], Any]) -> Project:
    changed: dict[str, Any] = {table: (rows := getattr(project, table)) and mapped(rows, change) for table in tables}
    return replace(project, **changed)
