"""An order that is only asked about, for a quote or a scenario: given by its product, its properties or both."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..base._issue import nearest
from ..base._language import tr
from ..plan._describe import format_tonnes
from ..problem._conditions import condition_of, number_in, text_in
from ..problem._properties import Rules, properties_of
from ..problem._routing import Routing
from ..project._project import Cell, Order, Project, Row
from ..project._rows import Refused
from ..project._schema import ORDERS
from ._validate import validate

_FIELDS = {name: column.field for column in ORDERS.columns for name in (column.header, column.chinese)}
_TEXT_FIELDS, _NUMBER_FIELDS = ("product", "customer"), ("priority", "coil_weight")  # the others are not for asking


def properties_to_ask(project: Project) -> dict[str, list[str]]:
    """The properties that the rules read, but for the product, each with the values that the orders have."""
    rules, orders = Rules(project), [properties_of(order) for order in project.orders]
    read = dict.fromkeys([*rules.of_products.reads, *rules.of_lines.reads])
    return {
        name: sorted({_shown(order.get(name)) for order in orders} - {""}, key=_numbers_first)
        for name in read
        if _can_be_given(name) and _FIELDS.get(name) != "product"
    }


def with_properties(project: Project, order: Order, properties: Mapping[str, str]) -> Order:
    """Names may be in any letter case, and blank values are left out. Raises `Refused` for a name that is unknown."""
    rows = (*project.orders, *project.product_rules, *project.line_rules)
    known = {name.casefold(): name for name in (*_FIELDS, *(name for row in rows for name, _ in row.own))}
    for typed, value in properties.items():
        name, value = known.get(typed.strip().casefold()), value.strip()
        if name is None:
            closest = nearest(typed, list(known.values())) or "-"
            text = tr("No order or rule has a property {name}. The nearest is {nearest}.", name=typed, nearest=closest)
            raise Refused(text)
        if not _can_be_given(name):
            raise Refused(tr("{name} cannot be given as a property here. Leave it out.", name=name))
        if value:
            order = _with_value(order, name, value)
    return order


def require_route(project: Project, order: Order) -> None:
    """Raises `Refused` unless the order has a product, and an allowed line for each step. The project is valid."""
    routing, products = Routing(project), [row.product for row in project.products]
    product = routing.rules.product(order)
    if not product and not project.product_rules:
        raise Refused(tr("Name a product: there are no Product rules that could give one."))
    if not product:
        text = tr("No product rule fits this order. Name a product, or give other properties.")
        raise _refusal(project, order, text)
    if product not in products:
        closest = nearest(product, products) or "-"
        raise Refused(tr("There is no product {name}. The nearest is {nearest}.", name=product, nearest=closest))
    for step in routing.steps(order):
        if step.ways and not step.allowed:
            text = tr(
                "No line is allowed to run step {step} of {product} for this order: "
                "Line rules {rules}, counted from the top, forbid {lines}.",
                step=step.leg.step,
                product=product,
                rules=tr(", ").join(str((way.rules.allowed or 0) + 1) for way in step.ways),
                lines=tr(", ").join(way.operation for way in step.ways),
            )
            raise _refusal(project, order, text)
    alone = replace(project, orders=(order,), stock=(), plan=None)
    if error := next((issue.message for issue in validate(alone) if issue.is_error), None):
        raise Refused(error)


def rule_note(project: Project, order: Order) -> str:
    """What the rules have made of the order; empty if they have no part in it."""
    routing, answers = Routing(project), []
    if not order.product:
        answers.append(tr("product {product}", product=routing.rules.product(order)))
    for way in (step.allowed[0] for step in routing.steps(order) if step.allowed):
        if way.rules.family is not None:
            answers.append(tr("family {family} on {line}", family=way.family, line=way.operation))
        if way.rules.rate is not None:
            answers.append(tr("{rate} t an hour on {line}", rate=format_tonnes(way.rate or 0.0), line=way.operation))
    return tr("By the rules: {answers}.", answers=tr(", ").join(answers)) if answers else ""


def treatment(project: Project, order: Order) -> object:
    """Equal for two orders that have the same product, lines, families and rates."""
    routing = Routing(project)
    ways = [(way.operation, way.family, way.rate) for step in routing.steps(order) for way in step.allowed]
    return routing.rules.product(order), ways


def missing_properties(project: Project, order: Order) -> list[str]:
    """The order's blank properties for which some value would bring in a rule that treats it otherwise."""
    properties = properties_of(order, Rules(project).product(order))
    usual = treatment(project, order)
    missing: list[str] = []

    def blanks(rule: Row) -> list[str]:
        return [name for name, _ in rule.own if not text_in(properties.get(name))]

    def could_apply(rule: Row) -> bool:
        return all(name in blanks(rule) or condition_of(cell).holds(properties[name]) for name, cell in rule.own)

    for table in ("product_rules", "line_rules"):
        rules = [rule for rule in getattr(project, table) if could_apply(rule)]
        applying = {index: rule for index, rule in enumerate(rules) if not blanks(rule)}
        for index, rule in enumerate(rules):
            if set(blanks(rule)) - set(missing):
                with_it = applying | {index: replace(rule, own=())}
                changes: dict[str, Any] = {table: tuple(with_it[index] for index in sorted(with_it))}
                if treatment(replace(project, **changes), order) != usual:
                    missing += blanks(rule)
    return [name for name in dict.fromkeys(missing) if _can_be_given(name)]


def missing_note(names: Sequence[str]) -> str:
    """Empty if nothing is missing."""
    text = tr(
        "Not given: {names}. With that, the rules may give another product, line, family or rate.",
        names=tr(", ").join(names),
    )
    return text if names else ""


def _refusal(project: Project, order: Order, text: str) -> Refused:
    return Refused(f"{text} {missing_note(missing_properties(project, order))}".strip())


def _can_be_given(name: str) -> bool:
    return _FIELDS.get(name) in (None, *_TEXT_FIELDS, *_NUMBER_FIELDS)


def _with_value(order: Order, name: str, text: str) -> Order:
    field, number = _FIELDS.get(name), number_in(text)
    if field is None:
        value = number if text_in(number) == text and math.isfinite(number) else text  # 007 stays text
        return replace(order, own=tuple((dict(order.own) | {name: value}).items()))
    if field in _NUMBER_FIELDS and math.isnan(number):
        raise Refused(tr("{name} must be a number, and “{text}” is none.", name=name, text=text))
    changes: dict[str, Any] = {field: number if field in _NUMBER_FIELDS else text}
    return replace(order, **changes)


def _shown(value: Cell) -> str:
    return value.strip() if isinstance(value, str) else text_in(value)


def _numbers_first(text: str) -> tuple[float, str]:
    number = number_in(text)
    return math.inf if math.isnan(number) else number, text.casefold()
