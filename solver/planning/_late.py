"""Why each late order is late, read from the plan itself.

The rules are laid on one after another, the most basic first. A rule is a reason only if it puts the order's
earliest finish back, past the due date, while all other orders stay as they are.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from ...model.plan._evaluate import Evaluation
from ...model.plan._status import order_status
from ...model.problem._problem import Ints
from ...model.rules._hours import HOURS
from ...model.rules._limits import limits_of
from ...model.rules._rule import Place, SharedRule
from ._advance import Advance, Against, Obstacle, tonnes_per_finished
from ._late_coils import awaited_coils, held_coils
from ._leeway import Leeway
from ._reasons import Cause, Reason
from ._restraints import Layers, cold_days

_CELLS = 10_000  # orders × days that are worked on together
_PRICED = (Cause.SET_UP, Cause.CAMPAIGN)  # their sentences say what the wait costs


class _Culprit(NamedTuple):
    cause: Cause
    place: int  # of the rule's kind; or a line, a family or an item, as the cause needs
    rule: SharedRule | None = None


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


class _Inquiry:
    def __init__(self, plan: Evaluation) -> None:
        problem = self._problem = plan.problem
        self._plan, self._scale, self._cold = plan, tonnes_per_finished(problem), cold_days(plan)
        self._dates = tuple(map(problem.date, range(problem.days)))
        self._leeways = {limit.rule: Leeway(plan, limit) for limit in limits_of(problem)}
        self._barred: dict[int, list[int]] = defaultdict(list)  # an item's lines that the line rules forbid
        for item, line in problem.ways.barred.tolist():
            self._barred[item].append(line)
        # Many orders wait for the same place on the same days, and share one reason.
        self._reason = cache(self._new_reason)
        self._culprits = cache(self._find_culprits)

    def reasons(self, orders: Ints, finish: Ints) -> Iterator[tuple[int, Reason]]:
        """`finish` is the column in which the plan finishes each order; T if it does not."""
        problem, advance = self._problem, Advance(self._plan, orders, self._scale)
        due = problem.orders.due[orders] - 1
        for order, column in zip(orders[due < 0].tolist(), due[due < 0].tolist(), strict=True):
            yield order, Reason(Cause.OVERDUE, (), (problem.date(column),))

        explained = np.maximum(due, 0)  # the column up to which each order's wait has its reasons
        penalty = problem.orders.penalty[orders, None] * (np.arange(problem.days) >= due[:, None])
        told: set[tuple[int, _Culprit]] = set()
        for layer in Layers(self._plan, advance).each(list(self._leeways.values())):
            if (explained >= finish).all():
                return
            could_be_ahead = np.minimum(advance.lead[advance.last], advance.short)
            waits = dict(zip(orders.tolist(), (penalty * could_be_ahead).sum(axis=1).tolist(), strict=True))
            advance.obey(*layer)
            earliest = advance.finish()
            is_put_back = earliest > explained
            explained = np.maximum(explained, earliest)
            put_back = dict(zip(orders[is_put_back].tolist(), earliest[is_put_back].tolist(), strict=True))
            obstacles = advance.obstacles(is_put_back)

            found = [*self._coil_reasons(obstacles, put_back), *self._place_reasons(obstacles)]
            for order, culprit, reason in found:
                if (order, culprit) not in told:
                    told.add((order, culprit))
                    yield order, replace(reason, wait=waits[order]) if reason.cause in _PRICED else reason
            if layer[0].cause is Cause.COOLING:
                yield from self._cooling_reasons(obstacles, put_back)

        for at in np.flatnonzero(explained < finish):
            days = slice(explained[at], finish[at])
            wait = float((penalty[at] * advance.short[at])[days].sum())
            yield int(orders[at]), Reason(Cause.COST, (), self._dates[days], wait=wait)

    def _coil_reasons(
        self, obstacles: list[Obstacle], earliest: dict[int, int]
    ) -> Iterator[tuple[int, _Culprit, Reason]]:
        problem = self._problem
        for item, reason in (*awaited_coils(problem, obstacles, earliest), *held_coils(problem, obstacles)):
            yield int(problem.items.order[item]), _Culprit(reason.cause, item), reason

    def _cooling_reasons(self, obstacles: list[Obstacle], earliest: dict[int, int]) -> Iterator[tuple[int, Reason]]:
        """One for each order, with all the warehouses on its route in which it cools."""
        items, names = self._problem.items, self._problem.warehouses.names
        places = defaultdict(list)
        for restraint, item, _ in reversed(obstacles):
            if restraint.cause is Cause.COOLING and items.cooling[items.before[item]]:
                places[int(items.order[item])].append(names[items.warehouse[items.before[item]]])
        for order, stores in places.items():
            date = self._dates[earliest[order] : earliest[order] + 1]
            yield order, Reason(Cause.COOLING, tuple(dict.fromkeys(stores)), date)

    def _place_reasons(self, obstacles: list[Obstacle]) -> Iterator[tuple[int, _Culprit, Reason]]:
        """One for each order and culprit, from the start of the route to its end."""
        days: dict[tuple[int, _Culprit], set[int]] = defaultdict(set)
        for restraint, item, column in reversed(obstacles):
            day = column + (restraint.against is Against.DAY_AFTER)
            culprits = self._culprits(restraint.cause, restraint.against, item, day)
            for culprit in culprits + self._forbidden_lines(culprits, item, day):
                days[int(self._problem.items.order[item]), culprit].add(day)
        for (order, culprit), columns in days.items():
            yield order, culprit, self._reason(culprit, tuple(sorted(columns)))

    def _find_culprits(self, cause: Cause | SharedRule | None, against: Against, item: int, day: int) -> list[_Culprit]:
        problem = self._problem
        if cause is None or cause is Cause.COOLING:
            return []
        ways = problem.ways.listed(item).tolist()
        if isinstance(cause, SharedRule):
            leeway = self._leeways[cause]
            in_stock = int(problem.items.before[item]) if against is Against.STEP_BEFORE else item
            places = leeway.place[[in_stock] if leeway.is_stock else ways, day].tolist()
            return [self._at_place(leeway, place, day) for place in places if place >= 0]
        if cause is Cause.PINNED and problem.pinned is not None:
            pinned = [way for way in ways if not np.isnan(problem.pinned[way, day])]
            return [_Culprit(cause, int(problem.ways.operation[way])) for way in pinned]
        families = [family for family in problem.ways.family[ways].tolist() if family >= 0]
        if cause is Cause.SET_UP:
            return [_Culprit(cause, family) for family in families if not self._plan.set_up[family, day]]
        return [_Culprit(cause, family) for family in families if self._cold[family, day]]

    def _forbidden_lines(self, culprits: list[_Culprit], item: int, day: int) -> list[_Culprit]:
        """Those that have hours to spare on a day on which the item's own lines hold it up."""
        if item not in self._barred or not any(each.rule is HOURS or each.cause in _PRICED for each in culprits):
            return []
        idle = self._leeways[HOURS].spare[:, day]
        return [_Culprit(Cause.NOT_ALLOWED, line) for line in self._barred[item] if idle[line]]

    def _at_place(self, leeway: Leeway, place: int, day: int) -> _Culprit:
        if leeway.rule.place is Place.PURCHASE and day < self._problem.lead_time:
            return _Culprit(Cause.LEAD_TIME, place)
        is_closed = not leeway.rule.is_soft and leeway.bound[place, day] <= 0
        return _Culprit(Cause.CLOSED if is_closed else Cause.RULE, place, leeway.rule)

    def _new_reason(self, culprit: _Culprit, columns: tuple[int, ...]) -> Reason:
        (cause, place, rule), problem = culprit, self._problem
        dates, lines = tuple(self._dates[column] for column in columns), problem.operations.names
        if rule is not None:
            return replace(self._leeways[rule].reason(place, list(columns)), cause=cause)
        if cause is Cause.NOT_ALLOWED:
            idle = self._leeways[HOURS].spare[place, list(columns)]
            return Reason(cause, (lines[place],), dates, spare=float(idle.sum()))
        if cause is Cause.SET_UP:
            return self._set_up_reason(place, list(columns))
        if cause is Cause.CAMPAIGN:
            families = problem.families
            line, cost = lines[families.operation[place]], float(families.start_up_cost[place])
            return Reason(cause, (line,), dates, family=families.names[place], start_up=cost)
        return Reason(cause, (lines[place],) if cause is Cause.PINNED and place >= 0 else (), dates)

    def _set_up_reason(self, family: int, columns: list[int]) -> Reason:
        problem, families = self._problem, self._problem.families
        line = int(families.operation[family])
        set_ups = problem.set_ups[line]
        states = np.flatnonzero(self._plan.set_up[set_ups.families][:, columns].any(axis=1)).tolist()
        costs = set_ups.cost[states or [set_ups.first], families.position[family]]
        return Reason(
            Cause.SET_UP,
            (problem.operations.names[line],),
            tuple(self._dates[column] for column in columns),
            family=families.names[family],
            others=tuple(families.names[set_ups.family_in(state)] for state in states),
            start_up=float(costs.min()),
        )
