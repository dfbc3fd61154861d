"""The checks of Product rules and Line rules, and of what they make of each order."""

from ..base._issue import nearest
from ..base._language import list_names, tr
from ..problem._conditions import condition_of, text_in
from ..problem._properties import properties_of
from ..problem._routing import Routing, Step
from ..project._columns import Table
from ..project._schema import LINE_RULES, ORDERS, PRODUCT_RULES
from ..project._values import text_of
from ._validate_cells import Findings


def check_rules(found: Findings, routing: Routing) -> None:
    known = _filled_properties(found, routing)
    for table in (PRODUCT_RULES, LINE_RULES):
        _check_conditions(found, table, known)
    for index, rule in enumerate(found.project.line_rules):
        if rule.family:
            found.check_family(LINE_RULES, index, "family", rule.operation)
    for index, order in enumerate(found.project.orders):
        if not routing.rules.product(order) and "product" not in dict(order.unread):
            _no_product(found, index, routing)
        for step in routing.steps(order):
            if step.ways and not step.allowed:
                _no_line(found, index, step)


def _filled_properties(found: Findings, routing: Routing) -> set[str]:
    """The properties that any order has."""
    project = found.project
    known: set[str] = set()
    for order in project.orders if project.product_rules or project.line_rules else ():
        properties = properties_of(order, routing.rules.product(order))
        known.update(name for name, value in properties.items() if name not in known and text_in(value))
    return known


def _check_conditions(found: Findings, table: Table, known: set[str]) -> None:
    told = set()
    for index, rule in enumerate(table.rows(found.project)):
        for name, cell in rule.own:
            if found.project.orders and name not in known and name not in told:
                told.add(name)
                found.warn(table, index, "", _no_such_property(name, known))
            if condition_of(cell).looks_mistaken:
                message = tr(
                    "The condition “{condition}” on “{property}” may not mean what it says. Write values, <5, >=5 or "
                    "1..5, with commas between them.",
                    condition=text_of(cell),
                    property=name,
                )
                found.warn(table, index, "", message)


def _no_such_property(name: str, known: set[str]) -> str:
    message = tr(
        "No order has a value for “{property}”, so no rule with a condition on it applies. Correct the header, or add "
        "the column to Orders.",
        property=name,
    )
    near = nearest(name, known, 0.7)
    return tr("{problem} The nearest known name is “{nearest}”.", problem=message, nearest=near) if near else message


def _no_product(found: Findings, index: int, routing: Routing) -> None:
    if not found.project.product_rules:
        found.blank(ORDERS, index, ORDERS.column("product"))
        return
    properties = properties_of(found.project.orders[index])
    values = [f"{name} = {text_of(properties.get(name)) or tr('(blank)')}" for name in routing.rules.of_products.reads]
    message = tr(
        "No product rule fits this order ({values}). Add a rule, or enter the product.", values=list_names(values)
    )
    found.error(ORDERS, index, "product", message)


def _no_line(found: Findings, index: int, step: Step) -> None:
    cells = ("!".join(found.place(LINE_RULES, way.rules.allowed, "allowed")) for way in step.ways)
    message = tr(
        "No line is allowed to run step {step} of this order: {lines} ruled out by {rules}. Change a rule, or add "
        "another line for the step.",
        step=step.leg.step,
        lines=list_names(way.operation for way in step.ways),
        rules=list_names(cells),
    )
    found.error(ORDERS, index, "order", message)
