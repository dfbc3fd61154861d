"""Why each late order is late, read from the plan itself.

The rules are laid on one after another, the most basic first. A rule is a reason only if it puts the order's
earliest finish back, past the due date, while all other orders stay as they are.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ...model.plan._evaluate import KILOGRAM, Evaluation, campaigns
from ...model.plan._status import order_status
from ...model.problem._problem import Flags, Floats, Ints
from ...model.rules._material import still_cooling
from ...model.rules._rule import HOURS_ROUNDING, TONNES_ROUNDING
from ._advance import Advance, Limit, tonnes_per_finished
from ._reasons import MOST_NAMES, Cause, Reason

_CELLS = 10_000  # orders × days that are worked on together

Obstacles = list[tuple[Limit, int, int]]  # each with its item and column


def why_late(plan: Evaluation) -> dict[int, list[Reason]]:
    """At least one reason for each late or short order, by the order's index."""
    status, inquiry = order_status(plan), _Inquiry(plan)
    late = np.flatnonzero(status.is_late)
    finish = np.where(status.finish < 0, plan.problem.days, status.finish)
    size = max(1, _CELLS // plan.problem.days)
    reasons: dict[int, list[Reason]] = {order: [] for order in late.tolist()}
    for first in range(0, len(late), size):
        orders = late[first : first + size]
        for order, reason in inquiry.reasons(orders, finish[orders]):
            reasons[order].append(reason)
    return reasons


def _spare(amount: Floats, rounding: float = TONNES_ROUNDING) -> Floats:
    return np.where(amount > rounding, amount, 0.0)


class _Inquiry:
    def __init__(self, plan: Evaluation) -> None:
        problem = self.problem = plan.problem
        self.plan, self.scale = plan, tonnes_per_finished(problem)
        self.dates = [problem.date(column) for column in range(problem.days)]
        self.cooled = plan.stock - still_cooling(problem, plan.made.cumsum(axis=1))
        self.idle = _spare(problem.operations.hours - plan.hours_used, HOURS_ROUNDING)
        self.to_buy = _spare(problem.purchasable - plan.made[problem.orders.first].sum(axis=0))
        self.room = _spare(problem.warehouses.room[:, None] - plan.stored)
        self.feed = np.where(problem.operations.cover > 0, _spare(plan.feed - problem.operations.cover), np.inf)
        warm_before = np.column_stack([problem.families.running, plan.warm[:, :-1]])
        self.cold = (plan.output <= KILOGRAM) & ~warm_before
        self._shared: dict[tuple[Cause, int, tuple[int, ...]], Reason] = {}

    def reasons(self, orders: Ints, finish: Ints) -> Iterator[tuple[int, Reason]]:
        problem, advance = self.problem, Advance(self.plan, orders, self.scale)
        due = problem.orders.due[orders] - 1
        for order, column in zip(orders[due < 0].tolist(), due[due < 0].tolist(), strict=True):
            yield order, Reason(Cause.OVERDUE, (), (problem.date(column),))
        explained = np.maximum(due, 0)
        price = problem.orders.penalty[orders, None] * (np.arange(problem.days) >= due[:, None])
        told: set[tuple[int, Cause, int]] = set()
        for limits in self._limits(advance):
            if (explained >= finish).all():
                return
            before = np.minimum(advance.lead[advance.last], advance.short)
            advance.obey(*limits)
            earliest = advance.finish()
            is_put_back = earliest > explained
            obstacles = advance.obstacles(is_put_back)
            ends = zip(problem.orders.last[orders[is_put_back]].tolist(), earliest[is_put_back].tolist(), strict=True)
            for order, place, reason in (*self._awaited(obstacles, ends), *self._held(obstacles)):
                if (order, reason.cause, place) not in told:
                    told.add((order, reason.cause, place))
                    yield order, reason
            found = self._group(obstacles)
            explained = np.maximum(explained, earliest)
            if limits[0].cause is Cause.COOLING:
                yield from self._cooling(found, dict(zip(orders.tolist(), earliest.tolist(), strict=True)))
                continue
            waits = dict(zip(orders.tolist(), (price * before).sum(axis=1).tolist(), strict=True))
            for (order, cause, place), columns in found.items():
                if cause is not Cause.COOLING and (order, cause, place) not in told:
                    told.add((order, cause, place))
                    reason = self._reason(cause, place, tuple(sorted(columns)))
                    yield order, replace(reason, wait=waits[order]) if cause is Cause.CAMPAIGN else reason
        for at in np.flatnonzero(explained < finish):
            days = slice(explained[at], finish[at])
            wait = float((price[at] * advance.short[at])[days].sum())
            yield int(orders[at]), Reason(Cause.COST, (), tuple(self.dates[days]), wait=wait)

    def _limits(self, advance: Advance) -> Iterator[list[Limit]]:
        problem, items, at = self.problem, self.problem.items, advance.items
        made, line, is_last = self.plan.made[at], items.operation[at], items.is_last[at, None]

        def only(applies: Flags, spare: Floats | float = 0.0) -> Floats:
            return np.broadcast_to(np.where(applies, spare, np.inf), made.shape)

        def next_day(spare: Floats) -> Floats:
            return np.column_stack([spare[:, 1:], np.full(len(at), np.inf)])

        on_line, ratio = line[:, None] >= 0, items.ratio[at, None]
        yield [
            Limit(Cause.COOLING, only(on_line, self.cooled[at - 1] / ratio), -1, -items.cooling[at - 1]),
            Limit(None, only(is_last | (not problem.allow_surplus), items.make[at, None] - made.cumsum(axis=1)), None),
            Limit(None, next_day(made), 0, 1),  # only what is made later can be brought forward
        ]
        if np.isfinite(self.to_buy).any():
            yield [Limit(Cause.PURCHASE_LIMIT, only(~on_line, self.to_buy), 0, -1)]
        if on_line.any():
            rate = np.where(on_line, items.rate[at, None], 0.0)
            yield [Limit(Cause.LINE_FULL, only(on_line, self.idle[line] * rate), 0, -1)]
        if problem.pinned is not None:
            fixed = only(~np.isnan(problem.pinned[at]))
            yield [Limit(Cause.PINNED, fixed, 0, -1), Limit(Cause.PINNED, next_day(fixed), 0, 1)]
        if on_line.any():
            yield [Limit(Cause.FEED, only(on_line, self.feed[line] / ratio), -1)]
        room = self.room[items.warehouse[at]]
        ships = problem.ship_when_due & (np.arange(problem.days) + 1 >= problem.orders.due[items.order[at], None])
        yield [
            Limit(Cause.WAREHOUSE_FULL, only(~is_last, room), 1),
            Limit(Cause.WAREHOUSE_FULL, only(is_last & ~ships, room), None),
        ]
        if (items.family[at] >= 0).any():
            yield [Limit(Cause.CAMPAIGN, only(self.cold[items.family[at]] & self._starts_more(advance)), 0, -1)]

    def _starts_more(self, advance: Advance) -> Flags:
        """(n, 1) whether running as far ahead as the order can would cost the item's family one more start-up."""
        families, items, at = self.problem.families, self.problem.items, advance.items
        family = items.family[at]
        change = np.diff(advance.lead * advance.scale, axis=1, prepend=0.0)
        _, visits = np.unique(items.order[at] * (len(families.names) + 1) + family, return_inverse=True)
        together = np.zeros_like(change)  # a route may run in one family twice
        np.add.at(together, visits, change)
        each = replace(families, minimum=families.minimum[family], running=families.running[family])
        start_ups, _ = campaigns(each, self.plan.output[family] + together[visits])
        more = start_ups.sum(axis=1) > self.plan.start_ups.sum(axis=1)[family]
        return np.asarray(more & (family >= 0) & (families.start_up_cost[family] > 0))[:, None]

    def _awaited(self, obstacles: Obstacles, ends: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int, Reason]]:
        """The order, item and reason for coils that come too late. `ends` has last items and their earliest finish."""
        items = self.problem.items
        too_late = list(ends)
        for limit, item, column in obstacles:
            if limit.cause is Cause.COOLING:
                too_late.append((item - 1, max(0, column - int(items.cooling[item - 1]) + 1)))
        for item, column in too_late:
            tonnes = items.owned[item] - (items.present[item, column - 1] if column else items.opening[item])
            if tonnes > TONNES_ROUNDING:
                is_in_time = items.owned[item] - items.present[item, -1] <= TONNES_ROUNDING
                days = column + np.flatnonzero(items.arriving[item, column:] * is_in_time)
                dates = tuple(self.dates[day] for day in days)
                store = self.problem.warehouses.names[items.warehouse[item]]
                yield int(items.order[item]), item, Reason(Cause.ON_ITS_WAY, (store,), dates, tonnes=float(tonnes))

    def _held(self, obstacles: Obstacles) -> Iterator[tuple[int, int, Reason]]:
        """The order, item and reason for held coils that are already past an obstacle."""
        items, orders = self.problem.items, self.problem.orders
        passed = set()
        for limit, item, _ in obstacles:
            if limit.cause is Cause.COOLING:
                if items.cooling[item - 1] or items.owned[item - 1] > items.opening[item - 1]:
                    passed.add(item - 1)
            elif limit.cause is Cause.WAREHOUSE_FULL:
                passed |= set() if items.is_last[item] else {item + 1}
            elif limit.cause is not None:
                passed.add(item)
        for item in sorted(passed):
            order = int(items.order[item])
            for held in range(item, orders.last[order] + 1):
                if items.held[held] > TONNES_ROUNDING:
                    store = self.problem.warehouses.names[items.warehouse[held]]
                    yield order, held, Reason(Cause.HELD, (store,), (), tonnes=float(items.held[held]))

    def _group(self, obstacles: Obstacles) -> dict[tuple[int, Cause, int], set[int]]:
        """The columns, by order, cause and place, from the start of the route to its end."""
        items = self.problem.items
        found: dict[tuple[int, Cause, int], set[int]] = defaultdict(set)
        for limit, item, column in reversed(obstacles):
            cause, place = limit.cause, items.operation[item]
            if cause is None or (cause is Cause.COOLING and not items.cooling[item - 1]):
                continue
            if cause is Cause.COOLING:
                place = items.warehouse[item - 1]
            elif cause is Cause.WAREHOUSE_FULL:
                place = items.warehouse[item]
            elif cause is Cause.CAMPAIGN:
                place = items.family[item]
            elif cause is Cause.PINNED:
                column += limit.days == 1
            elif cause is Cause.LINE_FULL and not self.problem.operations.hours[place, column]:
                cause = Cause.LINE_DOWN
            elif cause is Cause.PURCHASE_LIMIT and column < self.problem.lead_time:
                cause = Cause.LEAD_TIME
            found[int(items.order[item]), cause, int(place)].add(column)
        return found

    def _cooling(
        self, found: dict[tuple[int, Cause, int], set[int]], earliest: dict[int, int]
    ) -> Iterator[tuple[int, Reason]]:
        places = defaultdict(list)
        for order, _, place in found:
            places[order].append(self.problem.warehouses.names[place])
        for order, names in places.items():
            yield order, Reason(Cause.COOLING, tuple(names), tuple(self.dates[earliest[order] : earliest[order] + 1]))

    def _reason(self, cause: Cause, place: int, columns: tuple[int, ...]) -> Reason:
        """Many orders wait for the same place on the same days, and share one reason."""
        if (cause, place, columns) not in self._shared:
            self._shared[cause, place, columns] = self._look_at(cause, place, list(columns))
        return self._shared[cause, place, columns]

    def _look_at(self, cause: Cause, place: int, columns: list[int]) -> Reason:
        problem, items, dates = self.problem, self.problem.items, tuple(self.dates[column] for column in columns)
        if cause is Cause.CAMPAIGN:
            families = problem.families
            line, cost = problem.operations.names[families.operation[place]], float(families.start_up_cost[place])
            return Reason(cause, (line,), dates, family=families.names[place], start_up=cost)
        if cause is Cause.WAREHOUSE_FULL:
            at = np.flatnonzero(items.warehouse == place)
            full = Reason(cause, (problem.warehouses.names[place],), dates, spare=self.room[place, columns].max())
            full = replace(full, set_aside=problem.warehouses.set_aside[place, columns].max())
            return self._filled(full, at, self.plan.stock[at[:, None], columns].sum(axis=1), TONNES_ROUNDING)
        reason = Reason(cause, problem.operations.names[place : place + 1] if place >= 0 else (), dates)
        if cause is Cause.FEED:
            return replace(reason, spare=self.feed[place, columns].max())
        if cause is Cause.PURCHASE_LIMIT:
            at = problem.orders.first
            bought = self.plan.made[at[:, None], columns].sum(axis=1)
            return self._filled(replace(reason, spare=self.to_buy[columns].sum()), at, bought, TONNES_ROUNDING)
        if cause is Cause.LINE_FULL:
            at = np.flatnonzero(items.operation == place)
            hours = self.plan.made[at[:, None], columns].sum(axis=1) / items.rate[at]
            return self._filled(replace(reason, spare=self.idle[place, columns].sum()), at, hours, HOURS_ROUNDING)
        return reason

    def _filled(self, reason: Reason, items: Ints, amounts: Floats, rounding: float) -> Reason:
        taken = np.bincount(self.problem.items.order[items], amounts)
        orders = np.flatnonzero(taken > rounding)
        largest = orders[np.argsort(-taken[orders], kind="stable")[:MOST_NAMES]]
        names = tuple(self.problem.orders.names[order] for order in largest)
        return replace(reason, orders=names, more_orders=len(orders) - len(names))
