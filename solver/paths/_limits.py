"""What the orders share, as one table of limits: a row for each resource, a cell for each of its days.

Everything is counted in tonnes, hours at the operation's rate. Tables have shape (R, T + 1). Their last column
stands for "never", and row `NOWHERE` for "no resource"; neither has a limit, so both cost nothing.
"""

from dataclasses import dataclass

import numpy as np

from ...model.plan._evaluate import Evaluation
from ...model.problem._problem import Flags, Floats, Ints

NOWHERE = 0


@dataclass(frozen=True, eq=False)
class Limits:
    base: Floats  # (R, T + 1) what is used before any parcel moves
    lower: Floats  # (R, T + 1)
    upper: Floats  # (R, T + 1)
    is_level: Flags  # (R,) an amount that stays from day to day, and not a flow
    soft_lower: Flags  # (R,) missing the limit is a breach
    soft_upper: Flags  # (R,)
    hours: Ints  # (K + 1,) the row of each operation; the last entry, for -1, is that of the purchase
    feed: Ints  # (K + 1,) likewise, but the last entry is NOWHERE
    output: Ints  # (F + 1,) likewise, of each family
    room: Ints  # (W,)
    pins: Ints  # (N,) the row that holds the item's pinned lots
    finished: Ints  # (N,) the row that holds what a last step has promised, or may make at most

    def ahead(self, prices: Floats) -> Floats:
        """The price of a tonne that arrives on a day: in a level, it pays for all the days to come."""
        return np.where(self.is_level[:, None], prices[:, ::-1].cumsum(axis=1)[:, ::-1], prices)

    def usage(self, arrivals: Floats) -> Floats:
        return self.base + np.where(self.is_level[:, None], arrivals.cumsum(axis=1), arrivals)

    def allowed(self, prices: Floats) -> Floats:
        """The nearest prices with a meaning: positive against an upper limit, negative against a lower one."""
        return np.where(np.isfinite(np.where(prices > 0, self.upper, self.lower)), prices, 0.0)

    def binding(self, prices: Floats, usage: Floats) -> Floats:
        """The limit that each price stands for; for a price of 0, the nearest amount within the limits."""
        within = np.clip(usage, self.lower, self.upper)
        return np.where(prices > 0, self.upper, np.where(prices < 0, self.lower, within))

    def refund(self, prices: Floats, breach: float) -> float:
        """The most that a plan with no more than this breach pays at these prices."""
        worth = float((prices * (self.binding(prices, self.base) - self.base)).sum())
        return worth + breach * self.dearest_soft(prices)

    def dearest_soft(self, prices: Floats) -> float:
        return float(max(prices[self.soft_upper].max(initial=0.0), -prices[self.soft_lower].min(initial=0.0)))


def build_limits(frozen: Evaluation, first_day: int, capped: Ints) -> Limits:
    """`frozen` holds the lots before column `first_day`. The last steps `capped` get a limit on their total."""
    problem = frozen.problem
    lines, items, days = problem.operations, problem.items, problem.days
    blocks: list[tuple[Floats, Floats, Floats, Flags]] = []

    def add(base: Floats, lower: Floats | float, upper: Floats | float, *flags: bool) -> Ints:
        start = sum(len(block[0]) for block in blocks)
        limit = np.broadcast_to(lower, base.shape), np.broadcast_to(upper, base.shape)
        blocks.append((base, *limit, np.tile(flags, (len(base), 1))))
        return np.arange(start, start + len(base))

    add(np.zeros((1, days)), -np.inf, np.inf, False, False, False)
    rate = lines.rate[:, None]
    full = lines.hours * rate
    hours = add(frozen.hours_used * rate, np.where(lines.continuous[:, None], full, -np.inf), full, False, True, False)
    bought = frozen.made[problem.orders.first].sum(axis=0, keepdims=True)
    purchase = add(bought, -np.inf, problem.purchasable, False, False, False) * np.isfinite(problem.purchasable).any()
    output = add(frozen.output, -np.inf, np.inf, False, False, False)
    feed = add(frozen.feed, np.where(lines.cover > 0, lines.cover, -np.inf), np.inf, True, True, False)
    room = add(frozen.stored, -np.inf, problem.warehouses.room[:, None], True, False, True)
    feed[~(lines.cover > 0).any(axis=1)] = NOWHERE
    room[np.isinf(problem.warehouses.room)] = NOWHERE

    pins = np.full(len(items.order), NOWHERE)
    if problem.pinned is not None:
        pinned = np.flatnonzero((problem.pinned[:, first_day:] > 0).any(axis=1))
        tonnes = problem.pinned[pinned]  # a pin of 0 t needs no row: it closes the day to the parcels
        least, most = np.where(tonnes > 0, tonnes, -np.inf), np.where(tonnes > 0, tonnes, np.inf)
        pins[pinned] = add(frozen.made[pinned], least, most, False, False, False)

    last = problem.orders.last
    least, most = np.full((len(last), days), -np.inf), np.full((len(last), days), np.inf)
    most[items.order[capped], -1] = (items.present[:, -1] + items.make)[capped]
    if problem.promised is not None:
        owed = np.maximum(0.0, problem.promised - frozen.finished)
        before = np.maximum.accumulate(np.pad(owed, ((0, 0), (1, 0))), axis=1)[:, :-1]
        least = np.where(owed > before + 1e-7, problem.promised, -np.inf)
    limited = np.flatnonzero((np.isfinite(least) | np.isfinite(most)).any(axis=1))
    finished = np.full(len(items.order), NOWHERE)
    finished[last[limited]] = add(frozen.finished[limited], least[limited], most[limited], True, False, False)

    base, lower, upper, flags = (np.concatenate(part) for part in zip(*blocks, strict=True))
    base, lower, upper = (np.pad(table, ((0, 0), (0, 1))) for table in (base, lower, upper))
    for closed in (slice(0, first_day), days):
        lower[:, closed], upper[:, closed] = -np.inf, np.inf
    is_level, soft_lower, soft_upper = flags.astype(bool).T.copy()
    hours, feed, output = np.append(hours, purchase), np.append(feed, NOWHERE), np.append(output, NOWHERE)
    return Limits(base, lower, upper, is_level, soft_lower, soft_upper, hours, feed, output, room, pins, finished)
