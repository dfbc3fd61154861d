"""The search for the earliest day by which a new order fits, and what stands in the way of the days before."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ...model.plan._evaluate import KILOGRAM
from ...model.problem._problem import Problem
from ..engines._interface import Engine
from ..paths._paths import Mix
from ._bottleneck import Bottleneck, bottleneck, changeover_bottleneck, route_bottleneck
from ._changing import Fit, days_to_open, fit_under, fit_with_changeovers
from ._fitting import Fitting, fitting_for, taken
from ._pieces import Pieces

_ROUNDS_FOR_BOTTLENECK = 40


class DateSearch:
    """The pieces' own problem has the new order due on the first day, and `due_on` gives that for any column."""

    def __init__(
        self, pieces: Pieces, due_on: Callable[[int], Problem], engine: Engine, should_stop: Callable[[], bool]
    ) -> None:
        self._pieces, self._engine, self._should_stop = pieces, engine, should_stop
        self._easiest, self._due_on = pieces.plan.problem, cache(due_on)
        self._may_open = days_to_open(pieces.plan)
        self._known = pieces.planned  # paths that were of use on one day help with the next
        self._obstacles: dict[int, Bottleneck] = {}
        self.plan = pieces.plan
        self.most_tonnes = float(self._easiest.orders.tonnes[-1])  # that may fit, as far as a last day has shown

    def earliest(self) -> Fit | None:
        easiest, days = self._easiest, self._easiest.days
        route = easiest.orders.items(len(easiest.orders.names) - 1)
        soonest = int(self._pieces.parcels.ready[self._pieces.new] + easiest.items.cooling[route].sum())
        if soonest >= days:
            self.most_tonnes = 0.0
        # Due on the first day, the order asks for no feed cover and leaves as soon as it is finished. What does not
        # fit even so does not fit on any earlier day, whatever its due date.
        hopeful = _first(soonest, days, lambda column: self._loose_fit(easiest, column) is not None)
        fit_on = cache(self._fit_on)
        for column in range(hopeful, days):
            if fit := self._loose_fit(self._due_on(column), column):
                if not easiest.one_family_lines:
                    return fit
                found = _first(column, days, lambda column: fit_on(column) is not None)
                return fit_on(found) if found < days else None
        return None

    def fits_on_last_day(self) -> bool:
        last = self._easiest.days - 1
        fit = self._fit_on(last) if self._easiest.one_family_lines else self._loose_fit(self._due_on(last), last)
        return fit is not None

    def in_planned_campaigns(self, first: int) -> int | None:
        """The earliest column from `first` on that needs no new changeover."""

        def fits(column: int) -> bool:
            return self._fitting(self._due_on(column), column).attempt(self._known).fits

        column = _first(first, self._easiest.days, fits)
        return column if column < self._easiest.days else None

    def obstacle(self, column: int) -> Bottleneck:
        """Of a day that was ruled out."""
        return self._obstacles.get(column) or route_bottleneck(self._pieces)

    def _fitting(self, problem: Problem, column: int) -> Fitting:
        return fitting_for(self._pieces, problem, column, self._engine, self._should_stop)

    def _loose_fit(self, problem: Problem, column: int) -> Fit | None:
        """As if further changeovers took no time."""
        fitting = self._fitting(problem, column)
        is_last_hope = problem is self._easiest and column == problem.days - 1
        attempt = fitting.attempt(self._known, _ROUNDS_FOR_BOTTLENECK if is_last_hope else 0, self._may_open)
        self._known = taken(attempt.mix)
        if attempt.fits:
            return Fit(fitting, attempt.mix)
        self._obstacles[column] = bottleneck(fitting, attempt)
        if is_last_hope:
            self.most_tonnes = fitting.tonnes - attempt.short
        return None

    def _fit_on(self, column: int) -> Fit | None:
        loose = self._loose_fit(self._due_on(column), column)
        if loose is None:
            return None
        fitting = loose.fitting
        fit = fit_under(fitting, fitting.changes, self._known) or fit_with_changeovers(fitting, self._known)
        if fit is None:
            self._obstacles[column] = changeover_bottleneck(self._easiest, self._lines_to_change(fitting, loose.mix))
        return fit

    def _lines_to_change(self, fitting: Fitting, mix: Mix) -> list[int]:
        plan = fitting.plan_with(mix)
        is_stray = ((plan.output > KILOGRAM) & ~plan.set_up).any(axis=1)
        return np.unique(plan.problem.families.operation[is_stray]).tolist() or plan.problem.one_family_lines


def _first(low: int, high: int, holds: Callable[[int], bool]) -> int:
    """The first of `range(low, high)` from which on `holds`; else `high`. It is likely to be near the start."""
    stride, end = 1, high
    while low < high:
        has_held = high < end
        tried = (low + high) // 2 if has_held else min(low + stride, end) - 1
        if holds(tried):
            high = tried
        else:
            low = tried + 1
        stride *= 3
    return min(low, end)
