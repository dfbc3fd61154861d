"""The one evaluator: every stock level, cost and broken rule that a planner sees comes from here."""

from dataclasses import astuple, dataclass, field
from functools import cached_property

import numpy as np

from ..problem._problem import Families, Flags, Floats, Problem, sum_by
from ..rules._feed_cover import FEED
from ..rules._hours import HOURS_USED
from ..rules._limits import limits_of
from ..rules._material import BALANCE, COOLING, SURPLUS, has_no_surplus, still_cooling
from ..rules._room import STORED
from ..rules._rule import TONNES_ROUNDING, Gauge, Measure, Rule

KILOGRAM = 1e-3  # a family that makes no more than this in a day has not run


@dataclass(frozen=True, slots=True)
class Violation:
    rule: Rule
    place: int  # of the kind that `rule.place` says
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
    lots: Floats  # (M, T) x on each way
    made: Floats  # (N, T) x on all of an item's ways together
    stock: Floats  # (N, T) I
    finished: Floats  # (O, T) F
    output: Floats  # (F, T) X
    start_ups: Flags  # (F, T)
    warm: Flags  # (F, T) at the end of the day
    costs: Costs
    _amounts: dict[Gauge, Floats] = field(default_factory=dict, init=False, repr=False)

    def amount(self, gauge: Gauge) -> Floats:
        """(P, T) what the gauge reads at each place."""
        if gauge not in self._amounts:
            tonnes = self.lots if gauge.measure is Measure.MADE else self.stock
            self._amounts[gauge] = gauge.read(self.problem, tonnes)
        return self._amounts[gauge]

    @property
    def hours_used(self) -> Floats:
        """(K, T)"""
        return self.amount(HOURS_USED)

    @cached_property
    def lot_hours(self) -> Floats:
        """(M, T) the hours of each lot."""
        hours: Floats = self.lots / self.problem.ways.rate[:, None]
        return hours

    @property
    def feed(self) -> Floats:
        """(K, T)"""
        return self.amount(FEED)

    @property
    def stored(self) -> Floats:
        """(W, T) with what is set aside."""
        return self.amount(STORED)

    @property
    def cost(self) -> float:
        return self.costs.total

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        found = _material_violations(self)
        for limit in limits_of(self.problem):
            gauge = limit.rule.gauge
            unit = gauge.tonnes_per_unit(self.problem)[:, None]
            found += _violations(limit.rule, limit.excess(self.amount(gauge)) * unit, gauge.rounding * unit)
        return tuple(found)

    @cached_property
    def breach(self) -> float:
        return float(sum(broken.tonnes for broken in self.violations if broken.rule.is_soft))

    @property
    def keeps_hard_rules(self) -> bool:
        return all(broken.rule.is_soft for broken in self.violations)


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


def campaigns(families: Families, output: Floats) -> tuple[Flags, Flags]:
    """The days on which each family starts up, and those at whose end it is warm [6, 7]."""
    runs, enough = output > KILOGRAM, output >= families.minimum[:, None] - TONNES_ROUNDING
    start_ups, warm, before = np.zeros_like(runs), np.zeros_like(runs), families.running
    for t in range(output.shape[1]):
        start_ups[:, t] = runs[:, t] & ~before
        before = warm[:, t] = (runs[:, t] | before) & enough[:, t]
    return start_ups, warm


def evaluate(problem: Problem, lots: Floats) -> Evaluation:
    """`lots` are the (M, T) tonnes on each way."""
    items, orders = problem.items, problem.orders
    made = problem.ways.by_item(lots)
    total = made.cumsum(axis=1)
    stock = items.present + total
    finished = stock[orders.last]  # [3]
    drawing = np.flatnonzero(items.before >= 0)
    stock[items.before[drawing]] -= items.ratio[drawing, None] * total[drawing]  # [2]
    is_due = np.arange(1, problem.days + 1) >= orders.due[:, None]
    if problem.ship_when_due:
        stock[orders.last] = np.where(is_due, np.maximum(0.0, finished - orders.tonnes[:, None]), finished)

    output = sum_by(problem.ways.family, lots, len(problem.families.names))
    start_ups, warm = campaigns(problem.families, output)

    lateness = orders.penalty * (np.maximum(0.0, orders.tonnes[:, None] - finished) * is_due).sum(axis=1)
    tonne_days = stock.sum(axis=1) + (items.present[:, -1] + total[:, -1] - stock[:, -1]) / 2
    days_beyond = np.maximum(0, orders.due - problem.days)[items.order]
    costs = Costs(  # [1]
        overdue=float(lateness[orders.due < 1].sum()),
        late=float(lateness[orders.due >= 1].sum()),
        holding=float((items.holding * tonne_days).sum()),
        start_up=float((problem.families.start_up_cost * start_ups.sum(axis=1)).sum()),
        terminal=float((days_beyond * items.holding * stock[:, -1]).sum()),
    )
    return Evaluation(problem, lots, made, stock, finished, output, start_ups, warm, costs)


def _material_violations(plan: Evaluation) -> list[Violation]:
    problem, total = plan.problem, plan.made.cumsum(axis=1)
    hot = still_cooling(problem, total)
    is_hot = hot > 1e-9
    surplus = (total[:, -1] - problem.items.make) * has_no_surplus(problem)
    return [
        *_violations(BALANCE, -plan.stock * ~is_hot),
        *_violations(COOLING, (hot - plan.stock) * is_hot),
        *(Violation(SURPLUS, int(i), None, float(surplus[i])) for i in np.flatnonzero(surplus > TONNES_ROUNDING)),
    ]


def _violations(rule: Rule, excess: Floats, rounding: Floats | float = TONNES_ROUNDING) -> list[Violation]:
    return [Violation(rule, int(i), int(t), float(excess[i, t])) for i, t in np.argwhere(excess > rounding)]
