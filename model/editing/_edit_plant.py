"""Renaming and removing the things that other rows refer to by name.

A family's name holds only on its line, so the functions here take that line as `operation`.
"""

from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..base._language import list_names, mark, tr
from ..problem._routing import route_steps
from ..project._project import Changeover, Link, ProductStep, Project
from ..project._rows import Refused, mapped, with_values, without
from ..project._schema import (
    CHANGEOVER_PLAN,
    CHANGEOVERS,
    LINE_RULES,
    OTHER_LINES,
    PURCHASE_WORDS,
    SCHEDULE,
    SEQUENCE_RULES,
)
from ._differences import with_scenarios_changed
from ._edit_mentions import rename_mentions
from ._edit_routes import orders_of, remove_steps

# The table that defines each thing, then those that refer to it. In all of them the field is named after the thing;
# only a changeover has two families, as `source` and `target`.
TABLES_OF: dict[str, tuple[str, ...]] = {
    "operation": (
        *("operations", "routes", "other_lines", "families", "changeovers", "line_rules", "sequence_rules"),
        *("calendar", "plan", "changeover_plan", "schedule"),
    ),
    "warehouse": ("warehouses", "routes", "stock"),
    "route": ("routes", "other_lines", "products"),
    "product": ("products", "product_steps", "product_rules", "orders"),
    "family": ("families", "product_steps", "changeovers", "line_rules", "changeover_plan"),
    "order": ("orders", "stock", "plan", "schedule"),
}
# When a thing is removed, these rows lose its name, these keep it, and all others that refer to it are deleted.
# Without a product rule, its orders would pass to a later one unnoticed.
_BLANKED = {
    "warehouse": ("routes",),
    "route": ("products",),
    "product": ("product_rules",),
    "family": ("product_steps", "line_rules"),
}
_KEPT = {"warehouse": ("stock",), "product": ("orders",)}
_COUNTED = (OTHER_LINES, CHANGEOVERS, LINE_RULES, SEQUENCE_RULES, CHANGEOVER_PLAN, SCHEDULE)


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

    def renamed(row: Any) -> Any:
        if not meant(row):
            return row
        fields = ("source", "target") if kind == "family" and isinstance(row, Changeover) else (kind,)
        return with_values(row, **{field: new for field in fields if getattr(row, field) == old})

    def link(row: Link) -> Link:
        row = replace(row, source=new) if (row.source_kind, row.source) == (kind, old) else row
        return replace(row, target=new) if (row.target_kind, row.target) == (kind, old) else row

    def in_scenario(_name: str, scenario: Project) -> Project:
        with suppress(Refused):  # there the name belongs to something else
            return rename(scenario, kind, old, new, operation=operation)
        return scenario

    nodes = without(project.nodes, lambda row: (row.kind, row.name) == (kind, new))
    main = replace(
        rename_mentions(_change(project, TABLES_OF[kind], renamed), kind, old, new),
        nodes=mapped(nodes, lambda row: replace(row, name=new) if (row.kind, row.name) == (kind, old) else row),
        links=mapped(project.links, link),
    )
    return with_scenarios_changed(project, main, in_scenario)


def remove(project: Project, kind: str, name: str, *, operation: str = "") -> Project:
    """Delete a thing with what only describes it. Orders and real stock stay: validation names those left astray."""
    meant = _refers(project, kind, name, operation)
    if kind == "operation":
        for route, steps in route_steps(project).items():
            if places := [place for place, step in enumerate(steps) if meant(step)]:
                project = remove_steps(project, route, places)
    if kind in ("route", "product"):
        products = {row.product for row in project.products if meant(row)}
        project = without_results(project, orders_of(project, products))
    blanked, kept = _BLANKED.get(kind, ()), _KEPT.get(kind, ())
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


def without_results(project: Project, orders: Collection[str]) -> Project:
    """The project without the lots and the scheduled coils of these orders."""
    return _change(project, ("plan", "schedule"), lambda row: None if row.order in orders else row)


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
        orders = orders_of(project, {name})
        listed = [row.order for row in project.orders if row.order in orders]
        said.append((mark("These orders will need another product: {names}."), listed))
    elif kind == "family":
        said.append((mark("These products lose their family: {names}."), users("product_steps", "product")))
    sentences = [tr(text, names=list_names(found)) for text, found in said if found]
    if kind == "product" and (rules := users("product_rules", "product")):
        sentences.append(tr("Product rules that will need another product: {count}.", count=len(rules)))
    if kind == "family" and (rules := users("line_rules", "family")):
        sentences.append(tr("Line rules that lose their family: {count}.", count=len(rules)))
    return sentences + losses(project, remove(project, kind, name, operation=operation))


def losses(before: Project, after: Project) -> list[str]:
    """The rows that an edit deletes besides the thing itself, in sentences."""
    counts = (
        (mark("Rows of the calendar that are deleted: {count}."), before.calendar, after.calendar),
        (mark("Product steps that are deleted: {count}."), before.product_steps, after.product_steps),
        (mark("Rows of opening stock that are deleted: {count}."), before.stock, after.stock),
        (mark("Lots of the plan that are deleted: {count}."), before.plan or (), after.plan or ()),
    )
    sentences = [tr(text, count=len(old) - len(new)) for text, old, new in counts if len(new) < len(old)]
    for table in _COUNTED:
        if (count := len(table.rows(before)) - len(table.rows(after))) > 0:
            sentences.append(tr("Rows of “{sheet}” that are deleted: {count}.", sheet=table.title, count=count))
    return sentences


def _refers(project: Project, kind: str, name: str, operation: str) -> Callable[[Any], bool]:
    if kind != "family":
        return lambda row: bool(getattr(row, kind) == name)
    route = {row.product: row.route for row in project.products}
    on_line = {(row.route, row.step) for row in project.routes if row.operation == operation}

    def is_family(row: Any) -> bool:
        if isinstance(row, ProductStep):
            return row.family == name and (route.get(row.product), row.step) in on_line
        if isinstance(row, Changeover):
            return row.operation == operation and name in (row.source, row.target)
        return (row.operation, row.family) == (operation, name)

    return is_family


def _change(project: Project, tables: Iterable[str], change: Callable[[Any], Any]) -> Project:
    changed: dict[str, Any] = {table: (rows := getattr(project, table)) and mapped(rows, change) for table in tables}
    return replace(project, **changed)
