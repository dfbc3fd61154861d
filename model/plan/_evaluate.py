"""The one evaluator: every stock level, cost and broken rule that a planner sees comes from here."""

from dataclasses import astuple, dataclass
from enum import StrEnum

import numpy as np

from ..problem._problem import Families, Flags, Floats, Ints, Problem

KILOGRAM = 1e-3  # a family that makes no more than this in a day has not run
TONNES_ROUNDING = 0.01
HOURS_ROUNDING = 1e-4


class Rule(StrEnum):
    BALANCE = "balance"
    COOLING = "cooling"
    SURPLUS = "surplus"
    HOURS = "hours"
    CONTINUOUS = "continuous"
    FEED_COVER = "feed cover"
    WAREHOUSE = "warehouse"
    PURCHASE = "purchase"


SOFT_RULES = frozenset({Rule.CONTINUOUS, Rule.FEED_COVER, Rule.WAREHOUSE})


@dataclass(frozen=True, slots=True)
class Violation:
    rule: Rule
    place: int  # an item for balance, cooling and surplus; a warehouse for its rule; 0 for purchase; else an operation
    column: int | None  # None for surplus, which counts all days
    tonnes: float  # hours count at the operation's rate


@dataclass(frozen=True, slots=True)
class Costs:
    overdue: float
    late: float
    holding: float
    start_up: float
    terminal: float

    @property
    def total(self) -> float:
        return float(sum(astuple(self)))

    @property
    def operating(self) -> float:
        return self.holding + self.start_up + self.terminal


@dataclass(frozen=True, eq=False)
class Evaluation:
    problem: Problem
    made: Floats  # (N, T) x
    stock: Floats  # (N, T) I
    finished: Floats  # (O, T) F
    hours_used: Floats  # (K, T)
    feed: Floats  # (K, T)
    stored: Floats  # (W, T)
    output: Floats  # (F, T) X
    start_ups: Flags  # (F, T)
    warm: Flags  # (F, T) at the end of the day
    costs: Costs
    violations: tuple[Violation, ...]

    @property
    def cost(self) -> float:
        return self.costs.total

    @property
    def breach(self) -> float:
        return float(sum(broken.tonnes for broken in self.violations if broken.rule in SOFT_RULES))

    @property
    def keeps_hard_rules(self) -> bool:
        return all(broken.rule in SOFT_RULES for broken in self.violations)


def as_little_breach(breach: float, least: float) -> bool:
    return breach <= least + TONNES_ROUNDING + 1e-7 * least


def gap(cost: float, lower_bound: float) -> float:
    """The paper's gap, as a fraction."""
    return _share(cost - lower_bound, lower_bound, cost)


def operating_gap(costs: Costs, lower_bound: float) -> float:
    return _share(costs.total - lower_bound, costs.operating, costs.total)


def _share(excess: float, base: float, cost: float) -> float:
    if excess <= 1e-12 * abs(cost) + 1e-9:
        return 0.0
    return excess / base if base > 0 else float("inf")


def sum_by(group: Ints, values: Floats, groups: int) -> Floats:
    """Add the rows of an array by days up by group, leaving out those of group -1."""
    days = values.shape[1]
    cells = ((group + 1) * days)[:, None] + np.arange(days)
    sums = np.bincount(cells.ravel(), values.ravel(), (groups + 1) * days)
    return sums.astype(np.float64).reshape(groups + 1, days)[1:]


def campaigns(families: Families, output: Floats) -> tuple[Flags, Flags]:
    """The days on which each family starts up, and those at whose end it is warm [6, 7]."""
    runs, enough = output > KILOGRAM, output >= families.minimum[:, None] - TONNES_ROUNDING
    start_ups, warm, before = np.zeros_like(runs), np.zeros_like(runs), families.running
    for t in range(output.shape[1]):
        start_ups[:, t] = runs[:, t] & ~before
        before = warm[:, t] = (runs[:, t] | before) & enough[:, t]
    return start_ups, warm


def evaluate(problem: Problem, made: Floats) -> Evaluation:
    items, orders, lines = problem.items, problem.orders, problem.operations
    total = made.cumsum(axis=1)
    inner = np.flatnonzero(~items.is_last)
    stock = items.present + total
    finished = stock[orders.last]  # [3]
    stock[inner] -= items.ratio[inner + 1, None] * total[inner + 1]  # [2]
    is_due = np.arange(1, problem.days + 1) >= orders.due[:, None]
    if problem.ship_when_due:
        stock[orders.last] = np.where(is_due, np.maximum(0.0, finished - orders.tonnes[:, None]), finished)

    hours_used = sum_by(items.operation, made / items.rate[:, None], len(lines.names))
    feed = sum_by(items.operation[inner + 1], stock[inner], len(lines.names))
    stored = sum_by(items.warehouse, stock, len(problem.warehouses.names)) + problem.warehouses.set_aside
    output = sum_by(items.family, made, len(problem.families.names))
    start_ups, warm = campaigns(problem.families, output)

    lateness = orders.penalty * (np.maximum(0.0, orders.tonnes[:, None] - finished) * is_due).sum(axis=1)
    held = stock.sum(axis=1) + (items.present[:, -1] + total[:, -1] - stock[:, -1]) / 2
    days_beyond = np.maximum(0, orders.due - problem.days)[items.order]
    costs = Costs(  # [1]
        overdue=float(lateness[orders.due < 1].sum()),
        late=float(lateness[orders.due >= 1].sum()),
        holding=float((items.holding * held).sum()),
        start_up=float((problem.families.start_up_cost * start_ups.sum(axis=1)).sum()),
        terminal=float((days_beyond * items.holding * stock[:, -1]).sum()),
    )

    rate, idle = lines.rate[:, None], lines.hours - hours_used
    violations = (
        *_item_violations(problem, total, stock),
        *_violations(Rule.HOURS, -idle * rate, HOURS_ROUNDING * rate),  # [9]
        *_violations(Rule.CONTINUOUS, idle * rate * lines.continuous[:, None], HOURS_ROUNDING * rate),  # [8]
        *_violations(Rule.FEED_COVER, lines.cover - feed),  # [10]
        *_violations(Rule.WAREHOUSE, stored - problem.warehouses.room[:, None]),  # [11]
        *_violations(Rule.PURCHASE, made[orders.first].sum(axis=0, keepdims=True) - problem.purchasable),
    )
    return Evaluation(
        problem, made, stock, finished, hours_used, feed, stored, output, start_ups, warm, costs, violations
    )


def still_cooling(problem: Problem, total: Floats) -> Floats:
    """(N, T) tonnes that may not leave by the end of the day, given the running total of `made` [5]."""
    items = problem.items
    hot = items.hot.copy()
    for days in np.unique(items.cooling[items.cooling > 0]):
        at = np.flatnonzero(items.cooling == days)
        hot[at] += total[at]
        hot[at, days:] -= total[at, :-days]
    return hot


def _item_violations(problem: Problem, total: Floats, stock: Floats) -> list[Violation]:
    items = problem.items
    hot = still_cooling(problem, total)
    is_hot = hot > 1e-9
    surplus = (total[:, -1] - items.make) * (items.is_last | (not problem.allow_surplus))  # [4]
    return [
        *_violations(Rule.BALANCE, -stock * ~is_hot),  # [12]
        *_violations(Rule.COOLING, (hot - stock) * is_hot),
        *(Violation(Rule.SURPLUS, int(i), None, float(surplus[i])) for i in np.flatnonzero(surplus > TONNES_ROUNDING)),
    ]


def _violations(rule: Rule, excess: Floats, rounding: Floats | float = TONNES_ROUNDING) -> list[Violation]:
    return [Violation(rule, int(i), int(t), float(excess[i, t])) for i, t in np.argwhere(excess > rounding)]
