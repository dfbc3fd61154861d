"""Which orders each rule catches, and which orders no rule does. The project need not be valid."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ..project._project import LineRule, Order, Project
from ._properties import Deciding, Rules, first_of, properties_of
from ._routing import Routing


@dataclass
class Catch:
    """What one rule does. Orders are given by their place in the order book."""

    met: set[int] = field(default_factory=set)  # those that it is asked about, and that meet its conditions
    caught: set[int] = field(default_factory=set)  # those of them for which it gives at least one answer
    shadowed_by: set[int] = field(default_factory=set)  # the earlier rules that answer for the others
    is_overruled: bool = False  # Product steps answer for some of the others


@dataclass(frozen=True)
class Catches:
    rules: list[Catch]
    uncaught: dict[str, list[int]]  # by line, for each line that has rules; Product rules have only the key ""
    without_family: dict[str, list[int]] = field(default_factory=dict)  # for each line whose rules give families


def tonnes_of(orders: Iterable[Order]) -> float:
    return sum(order.tonnes or 0.0 for order in orders)


def product_catches(project: Project) -> Catches:
    """Product rules are asked only about the orders whose Product is blank."""
    rules = Rules(project)
    alike: dict[int, list[int]] = defaultdict(list)
    for place, order in enumerate(project.orders):
        if not order.product:
            alike[rules.of_products.applying(properties_of(order))].append(place)
    catches, uncaught = [Catch() for _ in project.product_rules], []
    for applying, places in alike.items():
        deciding = rules.product_rule(project.orders[places[0]])
        if deciding is None:
            uncaught += places
        for index in _members(applying):
            _count(catches[index], index, places, [deciding] if project.product_rules[index].product else [])
    return Catches(catches, {"": sorted(uncaught)})


def line_catches(project: Project) -> Catches:
    """A line's rules are asked about the orders that have a step which the line is listed for."""
    routing, rows = Routing(project), project.line_rules
    rules = routing.rules
    alike: dict[tuple[str, int], list[int]] = defaultdict(list)
    for place, order in enumerate(project.orders):
        product = rules.product(order)
        alike[product, rules.line_rules(order, product)].append(place)
    lines = dict.fromkeys(rule.operation for rule in rows if rule.operation)
    catches = [Catch() for _ in rows]
    uncaught: dict[str, set[int]] = {line: set() for line in lines}
    without_family: dict[str, set[int]] = {rule.operation: set() for rule in rows if rule.family}
    for (_, applying), places in alike.items():
        met = list(_members(applying))
        ways = (way for step in routing.steps(project.orders[places[0]]) for way in step.ways)
        for way in (way for way in ways if way.operation in lines):
            here = [index for index in met if rows[index].operation == way.operation]
            if not here:
                uncaught[way.operation].update(places)
            if way.operation in without_family and way.is_allowed and not way.family:
                without_family[way.operation].update(places)
            for index in here:
                _count(catches[index], index, places, _answering(rows[index], way.rules))
    return Catches(catches, _in_order(uncaught), _in_order(without_family))


def has_answer(rule: LineRule) -> bool:
    return bool(_answering(rule, Deciding(None, None, None)))


def _answering(rule: LineRule, deciding: Deciding) -> list[int | None]:
    """For each answer that the rule offers, the rule whose answer is taken."""
    offers = (bool(rule.family), rule.rate is not None, rule.allowed is not None)
    return [index for index, is_offered in zip(deciding, offers, strict=True) if is_offered]


def _count(catch: Catch, index: int, places: list[int], answering: list[int | None]) -> None:
    catch.met.update(places)
    if index in answering:
        catch.caught.update(places)
    else:
        catch.shadowed_by.update(other for other in answering if other is not None)
        catch.is_overruled |= None in answering


def _in_order(by_line: dict[str, set[int]]) -> dict[str, list[int]]:
    return {line: sorted(places) for line, places in by_line.items()}


def _members(rules: int) -> Iterator[int]:
    while (index := first_of(rules)) is not None:
        yield index
        rules ^= 1 << index
