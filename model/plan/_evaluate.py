"""The one evaluator: every stock level, cost and broken rule that a planner sees comes from here."""

from dataclasses import astuple, dataclass, field
from functools import cached_property

import numpy as np

from ..problem._problem import Changes, Families, Flags, Floats, Problem, sum_by
from ..rules._feed_cover import FEED
from ..rules._hours import HOURS_USED
from ..rules._limits import limits_of
from ..rules._material import BALANCE, COOLING, SURPLUS, has_no_surplus, still_cooling
from ..rules._one_family import (
    NOT_SET_UP,
    REPEATED_CHANGEOVER,
    PricedChangeover,
    arrivals_and_evenings,
    price_changeovers,
    set_up_days,
)
from ..rules._room import STORED
from ..rules._rule import TONNES_ROUNDING, Gauge, Measure, Rule

KILOGRAM = 1e-3  # a family that makes no more than this in a day has not run


@dataclass(frozen=True, slots=True)
class Violation:
    rule: Rule
    place: int  # of the kind that `rule.place` says
    column: int | None  # None for surplus, which counts all days
    tonnes: float  # hours count at the operation's rate
    family: int = -1  # for the rules of a line with one family at a time


@dataclass(frozen=True, slots=True)
class Costs:
    overdue: float
    late: float
    holding: float
    start_up: float  # with the changeovers
    terminal: float
    other_lines: float

    @property
    def total(self) -> float:
        return float(sum(astuple(self)))

    @property
    def operating(self) -> float:
        return self.holding + self.start_up + self.terminal + self.other_lines


@dataclass(frozen=True, eq=False)
class Evaluation:
    problem: Problem
    lots: Floats  # (M, T) x on each way
    changes: Changes
    made: Floats  # (N, T) x on all of an item's ways together
    stock: Floats  # (N, T) I
    finished: Floats  # (O, T) F
    output: Floats  # (F, T) X
    start_ups: Flags  # (F, T) or, with one family at a time, changeovers to the family
    warm: Flags  # (F, T) at the end of the day; with one family at a time, the line is then in the family
    changeovers: tuple[PricedChangeover, ...]  # one for each change
    costs: Costs
    _amounts: dict[Gauge, Floats] = field(default_factory=dict, init=False, repr=False)

    def amount(self, gauge: Gauge) -> Floats:
        """(P, T) what the gauge reads at each place."""
        if gauge not in self._amounts:
            tonnes = self.lots if gauge.measure is Measure.MADE else self.stock
            besides = self.changeover_hours if gauge.is_in_hours else 0.0
            self._amounts[gauge] = gauge.read(self.problem, tonnes) + besides
        return self._amounts[gauge]

    @property
    def hours_used(self) -> Floats:
        """(K, T) by lots and changeovers."""
        return self.amount(HOURS_USED)

    @cached_property
    def changeover_hours(self) -> Floats:
        """(K, T)"""
        hours = np.zeros_like(self.problem.operations.hours)
        for each in self.changeovers:
            hours[each.line, each.column] += each.hours
        return hours

    @cached_property
    def set_up(self) -> Flags:
        """(F, T) the days on which a family may run. On a line that keeps several warm, that is every day."""
        return set_up_days(self.problem, self.changes)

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
        found = _material_violations(self) + _set_up_violations(self)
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


def is_rounding(excess: float, cost: float) -> bool:
    """Whether a cost is as good as equal to one that is so much lower: no figure that a planner sees would differ."""
    return excess <= min(0.005, 1e-7 * abs(cost) + 1e-9) + 1e-14 * abs(cost)


def _share(excess: float, base: float, cost: float) -> float:
    if is_rounding(excess, cost):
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


def family_output(problem: Problem, lots: Floats) -> Floats:
    """(F, T) X"""
    return sum_by(problem.ways.family, lots, len(problem.families.names))


def evaluate(problem: Problem, lots: Floats, changes: Changes = ()) -> Evaluation:
    """`lots` are the (M, T) tonnes on each way, and `changes` those of the lines with one family at a time."""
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

    output, is_exclusive = family_output(problem, lots), problem.is_exclusive
    start_ups, warm = campaigns(problem.families, output)
    start_up_cost = (problem.families.start_up_cost * start_ups.sum(axis=1))[~is_exclusive].sum()
    arrivals, evenings = arrivals_and_evenings(problem, changes)
    start_ups[is_exclusive], warm[is_exclusive] = arrivals[is_exclusive], evenings[is_exclusive]
    changeovers = price_changeovers(problem, changes, output > KILOGRAM)

    lateness = orders.penalty * (np.maximum(0.0, orders.tonnes[:, None] - finished) * is_due).sum(axis=1)
    tonne_days = stock.sum(axis=1) + (items.present[:, -1] + total[:, -1] - stock[:, -1]) / 2
    days_beyond = np.maximum(0, orders.due - problem.days)[items.order]
    costs = Costs(  # [1]
        overdue=float(lateness[orders.due < 1].sum()),
        late=float(lateness[orders.due >= 1].sum()),
        holding=float((items.holding * tonne_days).sum()),
        start_up=float(start_up_cost + sum(each.cost for each in changeovers)),
        terminal=float((days_beyond * items.holding * stock[:, -1]).sum()),
        other_lines=float(problem.ways.extra_cost @ lots.sum(axis=1)),
    )
    return Evaluation(problem, lots, changes, made, stock, finished, output, start_ups, warm, changeovers, costs)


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


def _set_up_violations(plan: Evaluation) -> list[Violation]:
    line = plan.problem.families.operation.tolist()
    stray = np.argwhere((plan.output > KILOGRAM) & ~plan.set_up).tolist()
    repeats = (each for each in plan.changeovers if each.is_repeat)
    return [
        *(Violation(REPEATED_CHANGEOVER, each.line, each.column, 0.0, each.family) for each in repeats),
        *(Violation(NOT_SET_UP, line[family], t, float(plan.output[family, t]), family) for family, t in stray),
    ]


def _violations(rule: Rule, excess: Floats, rounding: Floats | float = TONNES_ROUNDING) -> list[Violation]:
    return [Violation(rule, int(i), int(t), float(excess[i, t])) for i, t in np.argwhere(excess > rounding)]
