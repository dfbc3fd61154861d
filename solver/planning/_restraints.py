"""The rules as restraints on the leads of some orders, in layers from the most basic on.

Shape C: an item's ways, in order.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...model.plan._evaluate import KILOGRAM, Evaluation, campaigns
from ...model.problem._problem import Flags, Floats
from ...model.rules._material import has_no_surplus, still_cooling
from ...model.rules._rule import Sense, SharedRule
from ..paths._resources import shipped_from
from ._advance import Advance, Against, Restraint
from ._leeway import Leeway
from ._reasons import Cause


class Layers:
    """An item can make more on a day what its ways can together. So each layer narrows what the last left of them."""

    def __init__(self, plan: Evaluation, advance: Advance) -> None:
        self._plan, self._problem, self._advance = plan, plan.problem, advance
        self._ways = plan.problem.ways.of_item[advance.items]  # (n, C)
        # (n, C, T) the tonnes that each way can take besides the plan's, and those that it can do without
        self._more = self._less = _none_where(self._ways[:, :, None] < np.zeros(plan.problem.days))

    def each(self, leeways: list[Leeway]) -> Iterator[list[Restraint]]:
        """The advance must obey each layer before it asks for the next."""
        yield self._material()
        yield from ([self._shared(leeway)] for leeway in leeways if not leeway.rule.is_soft)
        if self._problem.pinned is not None:
            change = _none_where(~np.isnan(self._problem.pinned[self._ways]))
            yield [self._allow(Cause.PINNED, change), self._keep(Cause.PINNED, change)]
        yield from ([self._shared(leeway)] for leeway in leeways if leeway.rule.is_soft)
        family = self._problem.ways.family[self._ways]
        if self._problem.one_family_lines:
            is_set_up = self._plan.set_up[family] | (family < 0)[:, :, None]
            yield [self._allow(Cause.SET_UP, _none_where(~is_set_up))]
        if (family >= 0).any():
            yield [self._allow(Cause.CAMPAIGN, _none_where(self._needs_start_up()))]

    def _material(self) -> list[Restraint]:
        plan, items, at = self._plan, self._problem.items, self._advance.items
        total, before = plan.made.cumsum(axis=1), items.before[at]
        cooled = (plan.stock - still_cooling(self._problem, total))[before] / items.ratio[at, None]
        to_make = np.where(has_no_surplus(self._problem)[at, None], items.make[at, None] - total[at], np.inf)
        return [
            Restraint(
                Cause.COOLING,
                Against.STEP_BEFORE,
                np.where(before[:, None] >= 0, cooled, np.inf),
                items.cooling[before],
            ),
            Restraint(None, Against.NOTHING, to_make),
            self._keep(None, plan.lots[self._ways]),  # only what is made later can be brought forward
        ]

    def _shared(self, leeway: Leeway) -> Restraint:
        rule, items, at = leeway.rule, self._problem.items, self._advance.items
        if leeway.is_stock and rule.sense is Sense.AT_MOST:
            is_shipped = np.arange(self._problem.days) >= shipped_from(self._problem)[at, None]
            return Restraint(rule, Against.STEP_AFTER, np.where(is_shipped, np.inf, leeway.tonnes[at]))
        if leeway.is_stock:
            to_draw = leeway.tonnes[items.before[at]] / items.ratio[at, None]
            return Restraint(rule, Against.STEP_BEFORE, np.where(items.before[at, None] >= 0, to_draw, np.inf))
        tonnes = leeway.tonnes[self._ways]
        if rule.sense is Sense.AT_LEAST:
            return self._keep(rule, tonnes)
        restraint = self._allow(rule, tonnes)
        # Ways that all count at one place have its spare only once between them.
        exists, place = self._ways[:, :, None] >= 0, leeway.place[self._ways]
        is_one_place = ((place == place[:, :1]) | ~exists).all(axis=1)
        once = np.where(is_one_place, np.where(exists, tonnes, 0.0).max(axis=1), np.inf)
        return replace(restraint, spare=np.minimum(once, restraint.spare))

    def _allow(self, cause: Cause | SharedRule, can_gain: Floats) -> Restraint:
        before, self._more = self._more, np.minimum(self._more, can_gain)
        return Restraint(cause, Against.DAY_BEFORE, _where_narrower(self._more, before))

    def _keep(self, cause: Cause | SharedRule | None, can_lose: Floats) -> Restraint:
        before, self._less = self._less, np.minimum(self._less, can_lose)
        next_day = np.pad(_where_narrower(self._less, before)[:, 1:], ((0, 0), (0, 1)), constant_values=np.inf)
        return Restraint(cause, Against.DAY_AFTER, next_day)

    def _needs_start_up(self) -> Flags:
        """(n, C, T) the way's family is cold, and running as far ahead as the order can would cost it a start-up."""
        plan, families, advance = self._plan, self._problem.families, self._advance
        family = self._problem.ways.family[self._ways]
        item, choice = np.nonzero((family >= 0) & (self._ways >= 0))
        family = family[item, choice]

        change = np.diff(advance.lead * advance.scale, axis=1, prepend=0.0)[item]
        order = self._problem.items.order[advance.items[item]]
        _, visit = np.unique(order * len(families.names) + family, return_inverse=True)
        together = np.zeros_like(change)  # a route may run in one family twice
        np.add.at(together, visit, change)
        each = replace(families, minimum=families.minimum[family], running=families.running[family])
        start_ups, _ = campaigns(each, plan.output[family] + together[visit])
        costs_more = families.start_up_cost[family] * (start_ups.sum(axis=1) - plan.start_ups.sum(axis=1)[family]) > 0

        is_closed = np.zeros(self._more.shape, bool)
        is_closed[item, choice] = cold_days(plan)[family] & costs_more[:, None]
        return is_closed


def _none_where(is_barred: Flags) -> Floats:
    return np.where(is_barred, 0.0, np.inf)


def _where_narrower(tonnes: Floats, before: Floats) -> Floats:
    """(n, T) the sum over the ways; infinite where it is as before, so that an earlier layer keeps the blame."""
    total = tonnes.sum(axis=1)
    return np.where(total < before.sum(axis=1), total, np.inf)


def cold_days(plan: Evaluation) -> Flags:
    """(F, T) a lot on the day would need a start-up that the plan does not have."""
    warm_before = np.column_stack([plan.problem.families.running, plan.warm[:, :-1]])
    is_cold: Flags = (plan.output <= KILOGRAM) & ~warm_before & ~plan.problem.is_exclusive[:, None]
    return is_cold
