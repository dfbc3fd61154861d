"""The checks of Sequence rules, and the rules that a stored schedule breaks, each with its cell."""

import math
from dataclasses import replace

from ..base._issue import Issue, nearest
from ..base._language import list_names, tr
from ..problem._conditions import number_in, text_in
from ..problem._properties import properties_of
from ..problem._routing import Routing
from ..project._project import Project
from ..project._schema import SCHEDULE, SEQUENCE_RULES
from ..schedule._evaluate import Schedule
from ._validate_cells import Findings


def check_sequence_rules(found: Findings, routing: Routing) -> None:
    """One warning for each property, however many rules read it and however many orders lack it."""
    project = found.project
    rules = [(index, rule) for index, rule in enumerate(project.sequence_rules) if rule.property]
    if not rules or not project.orders:
        return
    orders = [properties_of(order) for order in project.orders]
    lines_of = [{way.operation for step in routing.steps(order) for way in step.allowed} for order in project.orders]
    first = {rule.property: index for index, rule in reversed(rules)}
    for name, index in first.items():
        if not any(text_in(order.get(name)) for order in orders):
            known = {header for order in orders for header, value in order.items() if text_in(value)}
            found.warn(SEQUENCE_RULES, index, "property", _no_such_property(name, known))
            continue
        ruled = {rule.operation for _, rule in rules if rule.property == name}
        lacking = [
            row.order
            for row, order, lines in zip(project.orders, orders, lines_of, strict=True)
            if lines & ruled and math.isnan(number_in(order.get(name)))
        ]
        if lacking:
            found.warn(SEQUENCE_RULES, index, "property", _no_number(name, lacking))


def _no_such_property(name: str, known: set[str]) -> str:
    message = tr(
        "No order has a value for “{property}”, so this rule has no effect. Correct the name, or add the column to "
        "Orders.",
        property=name,
    )
    near = nearest(name, known, 0.7)
    return tr("{problem} The nearest known name is “{nearest}”.", problem=message, nearest=near) if near else message


def _no_number(name: str, orders: list[str]) -> str:
    return tr(
        "“{property}” is blank or no number for these orders: {orders}. Beside a coil that has one, their coils exceed "
        "any largest rise or fall. Enter the numbers in Orders.",
        property=name,
        orders=list_names(orders),
    )


def broken_issues(project: Project, schedule: Schedule) -> list[Issue]:
    """`schedule` is the project's. A job that is missing has no row, and so no cell."""
    found = Findings(project)
    for broken in schedule.broken:
        found.warn(SCHEDULE, broken.row, broken.field, broken.text())
    return [issue if issue.index is not None else replace(issue, cell="") for issue in found.issues]
