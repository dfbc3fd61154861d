"""What decided an order's product, and its family and rate on each line, in a planner's words."""

from typing import NamedTuple

from ..base._language import tr
from ..project._columns import Table
from ..project._project import Order, Project
from ..project._schema import LINE_RULES, OPERATIONS, ORDERS, PRODUCT_RULES, PRODUCT_STEPS
from ..project._values import text_of
from ._routing import Routing, Step, Way


class Decision(NamedTuple):
    line: str  # "" for the product
    answer: str
    table: Table | None  # where the answer comes from
    source: int | None  # the row there
    conditions: str = ""

    @property
    def origin(self) -> str:
        if self.table is None or self.source is None:
            return ""
        return tr("{table}, row {row}", table=self.table.title, row=sheet_row(self.source))

    @property
    def sentence(self) -> str:
        answer = tr("{place}: {message}", place=self.line, message=self.answer) if self.line else self.answer
        return tr("{answer} ({origin})", answer=answer, origin=self.origin) if self.origin else answer


def sheet_row(source: int) -> int:
    """A row's number in the saved workbook, where row 1 is the header."""
    return source + 2


def decisions(project: Project, order: Order) -> list[Decision]:
    routing = Routing(project)
    product, rule = routing.rules.product(order), routing.rules.product_rule(order)
    if not product:
        return [Decision("", tr("No product: no rule catches this order"), None, None)]
    answer = tr("Product {product}", product=product)
    if rule is None:
        source = next((place for place, row in enumerate(project.orders) if row is order), None)
        found = [Decision("", answer, ORDERS, source)]
    else:
        found = [_by_rule(project, PRODUCT_RULES, rule, "", answer)]
    for step in routing.steps(order):
        for way in step.ways:
            found += _on_line(project, product, step, way)
    return found


def _on_line(project: Project, product: str, step: Step, way: Way) -> list[Decision]:
    line = way.operation if way is step.ways[0] else tr("or {line}", line=way.operation)

    def decided(rule: int | None, answer: str) -> Decision:
        if rule is not None:
            return _by_rule(project, LINE_RULES, rule, line, answer)
        places = {(row.product, row.step): place for place, row in enumerate(project.product_steps)}
        return Decision(line, answer, PRODUCT_STEPS, places[product, step.leg.step])

    if not way.is_allowed:
        return [decided(way.rules.allowed, tr("Not allowed"))]
    found = [] if way.rules.allowed is None else [decided(way.rules.allowed, tr("Allowed"))]
    if way.family:
        found.append(decided(way.rules.family, tr("Family {family}", family=way.family)))
    if way.rate is not None:
        return [*found, decided(way.rules.rate, _rate_text(way.rate))]
    for place, row in enumerate(project.operations):
        if row.operation == way.operation and row.rate is not None:
            return [*found, Decision(line, _rate_text(row.rate), OPERATIONS, place)]
    return found


def _rate_text(rate: float) -> str:
    return tr("Rate {rate} t/h", rate=text_of(float(rate)))


def _by_rule(project: Project, table: Table, index: int, line: str, answer: str) -> Decision:
    cells = table.rows(project)[index].own
    conditions = "; ".join(tr("{field}: {value}", field=name, value=text_of(cell)) for name, cell in cells)
    return Decision(line, answer, table, index, conditions or tr("any order"))
