"""An order's properties, and what the Product rules and Line rules make of them.

A set of rules is held in the bits of a whole number, the first rule in the lowest bit. Each property gives the set
that its value leaves standing, so an order costs one look-up for each property, however many rules there are.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

from ..project._project import Cell, Order, Project, Row
from ..project._schema import ORDERS
from ._conditions import Condition, condition_of

_R = TypeVar("_R", bound=Row)

Properties = Mapping[str, Cell]

_FIELDS = {name: column.field for column in ORDERS.columns for name in (column.header, column.chinese)}


def properties_of(order: Order, product: str = "") -> dict[str, Cell]:
    """Each column of the order by its header, Coilplan's own in both languages. `product` fills a blank Product."""
    properties = dict(order.own)
    for name, field in _FIELDS.items():
        value = getattr(order, field)
        properties[name] = (value or product) if field == "product" else value
    return properties


class RuleTable(Generic[_R]):
    """Rows whose `own` cells are conditions."""

    def __init__(self, rules: Sequence[_R]) -> None:
        self.rules = rules
        self._all = (1 << len(rules)) - 1
        self._conditions: dict[str, dict[int, Condition]] = defaultdict(dict)  # property -> rule -> its condition
        for index, rule in enumerate(rules):
            for name, cell in rule.own:
                self._conditions[name][index] = condition_of(cell)
        self._standing: dict[tuple[str, type, Cell], int] = {}

    @property
    def reads(self) -> list[str]:
        """The properties on which any rule has a condition."""
        return list(self._conditions)

    def applying(self, properties: Properties) -> int:
        """The set of rules whose conditions are all met."""
        rules = self._all
        for name in self._conditions:
            rules &= self._left_standing(name, properties.get(name))
        return rules

    def where(self, test: Callable[[_R], object]) -> int:
        """The set of rules that pass a test."""
        return sum(1 << index for index, rule in enumerate(self.rules) if test(rule))

    def _left_standing(self, name: str, value: Cell) -> int:
        key = name, type(value), value
        if key not in self._standing:
            failed = sum(
                1 << index for index, condition in self._conditions[name].items() if not condition.holds(value)
            )
            self._standing[key] = self._all - failed
        return self._standing[key]


def first_of(rules: int) -> int | None:
    """The index of the first rule in a set."""
    return (rules & -rules).bit_length() - 1 if rules else None


class Deciding(NamedTuple):
    """The index of the line rule that gives each answer; None where no rule does."""

    family: int | None
    rate: int | None
    allowed: int | None


class Rules:
    """The two tables of rules of a project, which need not be valid."""

    def __init__(self, project: Project) -> None:
        self.of_products, self.of_lines = RuleTable(project.product_rules), RuleTable(project.line_rules)
        self._with_product = self.of_products.where(lambda rule: rule.product)
        self._with_answer = (
            self.of_lines.where(lambda rule: rule.family),
            self.of_lines.where(lambda rule: rule.rate is not None),
            self.of_lines.where(lambda rule: rule.allowed is not None),
        )
        self._of_line: dict[str, int] = defaultdict(int)
        for index, rule in enumerate(project.line_rules):
            self._of_line[rule.operation] |= 1 << index

    def product_rule(self, order: Order) -> int | None:
        """The index of the rule that gives the order its product; None if it has its own, or gets none."""
        if order.product or not self._with_product:
            return None
        return first_of(self.of_products.applying(properties_of(order)) & self._with_product)

    def product(self, order: Order) -> str:
        """The order's own, or else that of the rules; "" if it gets none."""
        rule = self.product_rule(order)
        return order.product if rule is None else self.of_products.rules[rule].product

    def line_rules(self, order: Order, product: str) -> int:
        """The set of line rules, of all lines, whose conditions the order meets."""
        return self.of_lines.applying(properties_of(order, product)) if self.of_lines.rules else 0

    def deciding(self, line_rules: int, operation: str) -> Deciding:
        here = line_rules & self._of_line[operation]
        return Deciding(*(first_of(here & answering) for answering in self._with_answer))

    def on_line(self, order: Order, operation: str) -> Deciding:
        return self.deciding(self.line_rules(order, self.product(order)), operation)


def properties_in_rules(project: Project) -> set[str]:
    """Those that any product, line or sequence rule reads."""
    conditions = {name for rule in (*project.product_rules, *project.line_rules) for name, _ in rule.own}
    return conditions | {rule.property for rule in project.sequence_rules}


def products_of(project: Project) -> dict[str, str]:
    """Each order's product by the order's name; "" where it gets none."""
    rules = Rules(project)
    return {order.order: rules.product(order) for order in project.orders}
