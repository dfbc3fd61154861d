"""All that the orders share, as one table: a row for each resource, and a cell for each of its days.

A resource is a place of a shared rule, the output of a family, a way with pinned lots, or an order's finished tonnes.
Everything counts in tonnes, and a line's hours at its rate.

Tables have shape (R, T + 1). The last column stands for "never" and row `NOWHERE` for "no resource". Neither has a
limit, so what goes there costs nothing. Shape E is the most resources that one way takes.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...model.plan._evaluate import Evaluation
from ...model.problem._problem import Flags, Floats, Ints, Problem
from ...model.rules._hours import HOURS
from ...model.rules._limits import Limit, limits_of
from ...model.rules._rule import Measure, Sense, SharedRule

NOWHERE = 0
_NOTHING = 1e-7  # tonnes


class Takes(NamedTuple):
    """(M, E) what one tonne on each way adds to the resources. Unused places come last, with the row NOWHERE."""

    rows: Ints
    amounts: Floats
    until: Ints  # in a level, the column from which the tonne is gone again; T if it stays


@dataclass(frozen=True, eq=False)
class Resources:
    base: Floats  # (R, T + 1) what is used before any parcel moves
    lower: Floats  # (R, T + 1)
    upper: Floats  # (R, T + 1)
    is_level: Flags  # (R,) an amount that stays from day to day, as stock does; else each day counts by itself
    soft_lower: Flags  # (R,) missing the limit is a breach
    soft_upper: Flags  # (R,)
    of_rule: dict[SharedRule, Ints]  # for each rule that binds, the row of each place; NOWHERE where it has no bound
    hours: Ints  # (K,) the row of each line's hours
    output: Ints  # (F,) the row of each family's output; with one family at a time, of its hours
    pins: Ints  # (M,) the row that holds the way's pinned lots
    finished: Ints  # (O,) the row that holds what an order has promised, or may finish at most
    takes: Takes
    wishes: Ints = field(default_factory=lambda: np.zeros(0, np.int64))  # the rows of `_steering.py`
    wish_price: float = 0.0  # for each tonne by which a wish is missed

    def ahead(self, prices: Floats) -> Floats:
        """The price of a tonne that arrives on a day: in a level, it pays for all the days to come."""
        return np.where(self.is_level[:, None], prices[:, ::-1].cumsum(axis=1)[:, ::-1], prices)

    def charges(self, prices: Floats) -> Floats:
        """(M, T) what a tonne on each way pays for its resources on each day."""
        ahead, days = self.ahead(prices), prices.shape[1] - 1
        paid = np.zeros((len(self.takes.rows), days))
        for rows, amounts, until in zip(*(table.T for table in self.takes), strict=True):
            price = ahead[rows, :-1]
            leaving = np.flatnonzero(until < days)
            price[leaving] -= ahead[rows[leaving], until[leaving], None]
            price[leaving] *= np.arange(days) < until[leaving, None]
            price *= amounts[:, None]
            paid += price
        return paid

    def usage(self, arrivals: Floats) -> Floats:
        return self.base + np.where(self.is_level[:, None], arrivals.cumsum(axis=1), arrivals)

    def allowed(self, prices: Floats) -> Floats:
        """The nearest prices with a meaning: positive against an upper limit, negative against a lower one."""
        return np.where(np.isfinite(np.where(prices > 0, self.upper, self.lower)), prices, 0.0)

    def refund(self, prices: Floats, breach: float) -> float:
        """The most that a plan with no more than this breach pays at these prices.

        Take that off the parcels' least cost at these prices, and a lower bound is left.
        """
        priced_limit = np.where(prices > 0, self.upper, np.where(prices < 0, self.lower, self.base))
        return float((prices * (priced_limit - self.base)).sum()) + breach * self.dearest_soft(prices)

    def dearest_soft(self, prices: Floats) -> float:
        return float(max(prices[self.soft_upper].max(initial=0.0), -prices[self.soft_lower].min(initial=0.0)))


def build_resources(standing: Evaluation, first_day: int, capped: Ints) -> Resources:
    """`standing` holds the lots that no parcel stands for. Nothing is limited before column `first_day`.

    The orders `capped` get a limit on their finished tonnes, which the sizes of their parcels do not keep.
    """
    problem, table = standing.problem, _Table(standing.problem)
    of_rule: dict[SharedRule, Ints] = {}
    for limits in _in_pairs(limits_of(problem)):
        rows = _add_rules(table, standing, limits)
        of_rule |= {limit.rule: np.where(np.isfinite(limit.bound).any(axis=1), rows, NOWHERE) for limit in limits}

    hours, output = of_rule.get(HOURS, np.zeros(0, np.int64)), _add_output(table, standing)
    pins, finished = _add_pins(table, standing, first_day), _add_finished(table, standing, capped)

    base, lower, upper, is_level, soft_lower, soft_upper = (
        np.concatenate(part) for part in zip(*table.blocks, strict=True)
    )
    base, lower, upper = (np.pad(part, ((0, 0), (0, 1))) for part in (base, lower, upper))
    for closed in (slice(0, first_day), problem.days):
        lower[:, closed], upper[:, closed] = -np.inf, np.inf
    return Resources(
        base, lower, upper, is_level, soft_lower, soft_upper, of_rule, hours, output, pins, finished, table.takes()
    )


def shipped_from(problem: Problem) -> Ints:
    """(N,) the column from which an item's tonnes leave at once; T if they never do."""
    items = problem.items
    ships = items.is_last & problem.ship_when_due
    return np.where(ships, problem.orders.due[items.order] - 1, problem.days).clip(0, problem.days)


class _Table:
    """The rows and what takes them, while they are put together."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.blocks: list[tuple[Floats, Floats, Floats, Flags, Flags, Flags]] = []
        self._taken: list[list[Floats]] = []  # way, row, until, amount
        self.add(np.zeros((1, problem.days)))

    def add(
        self,
        base: Floats,
        lower: Floats | float = -np.inf,
        upper: Floats | float = np.inf,
        *,
        is_level: bool = False,
        soft_lower: bool = False,
        soft_upper: bool = False,
    ) -> Ints:
        """Returns the new rows."""
        start, count = sum(len(block[0]) for block in self.blocks), len(base)
        least, most = np.broadcast_to(lower, base.shape), np.broadcast_to(upper, base.shape)
        self.blocks.append(
            (base, least, most, np.full(count, is_level), np.full(count, soft_lower), np.full(count, soft_upper))
        )
        return np.arange(start, start + count)

    def take(self, ways: Ints, rows: Ints, amounts: Floats | float, until: Ints | None = None) -> None:
        ends = self._problem.days if until is None else until
        self._taken.append(list(np.broadcast_arrays(ways, rows, ends, amounts)))

    def take_by_item(self, items: Ints, rows: Ints, amounts: Floats, until: Ints | None = None) -> None:
        """On every way of these items."""
        for ways in self._problem.ways.of_item[items].T:
            at = ways >= 0
            self.take(ways[at], rows[at], amounts[at], None if until is None else until[at])

    def takes(self) -> Takes:
        *keys, amounts = (np.concatenate(part) for part in zip(*self._taken, strict=True))
        count, days = len(self._problem.ways.item), self._problem.days
        shape = count, sum(len(block[0]) for block in self.blocks), days + 1
        # What a step draws from a warehouse and puts back into it is one entry.
        places, inverse = np.unique(
            np.ravel_multi_index([key.astype(np.int64) for key in keys], shape), return_inverse=True
        )
        ways, rows, until = np.unravel_index(places, shape)
        amounts = np.bincount(inverse, amounts, len(places))
        kept = (rows != NOWHERE) & (amounts != 0) & (until > 0)
        ways, rows, until, amounts = ways[kept], rows[kept], until[kept], amounts[kept]
        position = np.arange(len(ways)) - np.searchsorted(ways, ways)
        size = count, int(position.max(initial=0)) + 1
        takes = Takes(np.full(size, NOWHERE), np.zeros(size), np.full(size, days))
        for table, values in zip(takes, (rows, amounts, until), strict=True):
            table[ways, position] = values
        return takes


def _in_pairs(limits: list[Limit]) -> list[list[Limit]]:
    """A lower and an upper limit on one gauge share their rows."""
    groups: list[list[Limit]] = []
    for limit in limits:
        for group in groups:
            other = group[0].rule
            if len(group) == 1 and other.gauge is limit.rule.gauge and other.sense is not limit.rule.sense:
                group.append(limit)
                break
        else:
            groups.append([limit])
    return groups


def _add_rules(table: _Table, standing: Evaluation, limits: list[Limit]) -> Ints:
    problem, gauge = standing.problem, limits[0].rule.gauge
    unit = gauge.tonnes_per_unit(problem)
    bounds = {limit.rule.sense: limit.bound * unit[:, None] for limit in limits}
    soft = {limit.rule.sense for limit in limits if limit.rule.is_soft}
    upper = bounds.get(Sense.AT_MOST, np.inf)
    lower = np.minimum(bounds.get(Sense.AT_LEAST, -np.inf), upper)
    rows = table.add(
        standing.amount(gauge) * unit[:, None],
        lower,
        upper,
        is_level=gauge.measure is Measure.STOCK,
        soft_lower=Sense.AT_LEAST in soft,
        soft_upper=Sense.AT_MOST in soft,
    )
    rows[~(np.isfinite(lower) | np.isfinite(upper)).any(axis=1)] = NOWHERE

    terms, items = gauge.terms(problem), problem.items
    row, amount = rows[terms.place], terms.weight * unit[terms.place]
    if gauge.measure is Measure.MADE:
        table.take(terms.member, row, amount)
        return rows
    table.take_by_item(terms.member, row, amount, shipped_from(problem)[terms.member])
    drawing = items.after[terms.member]
    at = drawing >= 0
    table.take_by_item(drawing[at], row[at], -amount[at] * items.ratio[drawing[at]])
    return rows


def _add_output(table: _Table, standing: Evaluation) -> Ints:
    problem, ways = standing.problem, standing.problem.ways
    members = np.flatnonzero(ways.family >= 0)
    family, slowness = ways.family[members], problem.operations.rate[ways.operation[members]] / ways.rate[members]
    rows = table.add(standing.output)
    table.take(members, rows[family], np.where(problem.is_exclusive[family], slowness, 1.0))
    return rows


def _add_pins(table: _Table, standing: Evaluation, first_day: int) -> Ints:
    """A pin of 0 t needs no row: it closes the day to the parcels."""
    pinned, rows = standing.problem.pinned, np.full(len(standing.lots), NOWHERE)
    if pinned is not None:
        ways = np.flatnonzero((pinned[:, first_day:] > 0).any(axis=1))
        tonnes = pinned[ways]
        least, most = np.where(tonnes > 0, tonnes, -np.inf), np.where(tonnes > 0, tonnes, np.inf)
        rows[ways] = table.add(standing.lots[ways], least, most)
        table.take(ways, rows[ways], 1.0)
    return rows


def _add_finished(table: _Table, standing: Evaluation, capped: Ints) -> Ints:
    problem, last = standing.problem, standing.problem.orders.last
    least, most = np.full(standing.finished.shape, -np.inf), np.full(standing.finished.shape, np.inf)
    most[capped, -1] = (problem.items.present[:, -1] + problem.items.make)[last[capped]]
    if problem.promised is not None:
        # Finished tonnes only grow, so a promise needs a cell only on a day when more is owed than ever before.
        owed = np.maximum(0.0, problem.promised - standing.finished)
        owed_before = np.maximum.accumulate(np.pad(owed, ((0, 0), (1, 0))), axis=1)[:, :-1]
        least = np.where(owed > owed_before + _NOTHING, problem.promised, -np.inf)
    limited = np.flatnonzero((np.isfinite(least) | np.isfinite(most)).any(axis=1))
    rows = np.full(len(last), NOWHERE)
    rows[limited] = table.add(standing.finished[limited], least[limited], most[limited], is_level=True)
    table.take_by_item(last[limited], rows[limited], np.ones(len(limited)))
    return rows
