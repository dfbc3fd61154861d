"""The flow of material as a PuLP model: lots, stock, the rules on them and their cost. The paper's equations in [ ]."""

import numpy as np

from ...model.plan._evaluate import sum_by
from ...model.problem._problem import Flags, Floats, Ints, Problem
from ._model import NONE, Model


class Flow:
    """Each item has a lot and a level for each day.

    Before the last step the level is the stock that has cooled, so its lower limit of 0 is the cooling rule [5] too.
    At the last step it is the tonnes still to finish, so its lower limit is the surplus rule [4].
    """

    def __init__(self, model: Model, problem: Problem) -> None:
        self._model, self._problem = model, problem
        items, orders = problem.items, problem.orders
        days = np.arange(1, problem.days + 1)
        due = orders.due[items.order, None]
        shipped = problem.ship_when_due & items.is_last[:, None] & (days >= due)  # [3]

        # I = fixed + sign * level + the lots that are still cooling
        ordered = orders.tonnes[items.order, None]
        complete = items.present + items.make[:, None]  # F, if all that is to be made were made
        at_end = np.where(shipped, np.maximum(0.0, complete - ordered), complete)
        self._fixed: Floats = np.where(items.is_last[:, None], at_end, items.hot)
        self._sign: Floats = np.where(items.is_last[:, None], -1.0, 1.0) * ~shipped

        holding = items.holding[:, None]
        stock_cost = holding * np.where(days < problem.days, 1.0, 0.5 + np.maximum(0, due - problem.days))  # [1]
        lateness = orders.penalty[items.order, None] * (items.is_last[:, None] & (days >= due))
        lot_cost = holding / 2 + np.zeros_like(stock_cost)
        for lag in range(min(problem.days, items.cooling.max(initial=0))):
            lot_cost[:, : problem.days - lag] += stock_cost[:, lag:] * (items.cooling > lag)[:, None]
        still_on_its_way = np.maximum(0.0, ordered - complete)
        fixed_cost = stock_cost * self._fixed + lateness * still_on_its_way
        self.constant = float(fixed_cost.sum() + items.holding @ items.present[:, -1] / 2)

        self.lots = self._add_lots(lot_cost)  # (N, T) columns
        self._levels = self._add_levels(stock_cost * self._sign + lateness)  # (N, T) columns
        self._add_balances()
        self.slacks: list[int] = []  # columns: the tonnes by which a soft rule is missed
        self._add_hours()
        for t in np.flatnonzero(np.isfinite(problem.purchasable)).tolist():
            model.constraint([(lot, 1.0) for lot in self.lots[orders.first, t].tolist()], "<=", problem.purchasable[t])
        following = np.where(items.is_last, NONE, np.roll(items.operation, -1))
        cover = np.where(problem.operations.cover > 0, problem.operations.cover, np.inf)
        self._add_stock_limits(following, cover, ">=")  # [10]
        room = problem.warehouses.room[:, None] - problem.warehouses.set_aside
        self._add_stock_limits(items.warehouse, room, "<=")  # [11]

    def _add_lots(self, cost: Floats) -> Ints:
        problem = self._problem
        lots = np.full(cost.shape, NONE)
        pinned = np.full(cost.shape, np.nan) if problem.pinned is None else problem.pinned
        for i, t in np.argwhere((possible_lots(problem) & np.isnan(pinned)) | (pinned > 0)).tolist():
            pin = float(pinned[i, t])
            lots[i, t] = self._model.variable(float(cost[i, t]), *((pin, pin) if pin > 0 else ()))
        return lots

    def _add_levels(self, cost: Floats) -> Ints:
        problem, items = self._problem, self._problem.items
        most = np.full(cost.shape, np.inf)
        if problem.promised is not None:
            last = problem.orders.last
            most[last] = items.present[last] + items.make[last, None] - np.nan_to_num(problem.promised)
        # A level is needed once there can be stock; at the last step, wherever something is to be made.
        begun = np.maximum.accumulate(self.lots != NONE, axis=1) | (items.present > 0)
        levels = np.full(cost.shape, NONE)
        for i, t in np.argwhere(begun | items.is_last[:, None]).tolist():
            upper = max(0.0, float(most[i, t])) if most[i, t] < np.inf else None
            levels[i, t] = self._model.variable(float(cost[i, t]), 0.0, upper)
        return levels

    def _add_balances(self) -> None:
        problem, items, add = self._problem, self._problem.items, self._model.constraint
        cooled = np.diff(items.present - items.hot, axis=1, prepend=0.0)
        for i, (lots, levels) in enumerate(zip(self.lots.tolist(), self._levels.tolist(), strict=True)):
            before = [NONE, *levels]
            if items.is_last[i]:
                for t, (lot, level) in enumerate(zip(lots, levels, strict=True)):  # [3]
                    add([(level, 1.0), (before[t], -1.0), (lot, 1.0)], "==", 0.0 if t else items.make[i])
                continue
            arriving, ratio = [NONE] * min(items.cooling[i], problem.days) + lots, float(items.ratio[i + 1])
            for t, (level, leaving) in enumerate(zip(levels, self.lots[i + 1].tolist(), strict=True)):
                if level != NONE or leaving != NONE:  # [2]
                    add([(level, 1.0), (before[t], -1.0), (arriving[t], -1.0), (leaving, ratio)], "==", cooled[i, t])
            if not problem.allow_surplus and max(lots) != NONE:
                add([(lot, 1.0) for lot in lots], "<=", items.make[i])  # [4]

    def _add_hours(self) -> None:
        items, lines = self._problem.items, self._problem.operations
        for k, rate in enumerate(lines.rate.tolist()):
            on_line = np.flatnonzero(items.operation == k)
            hours = (1 / items.rate[on_line]).tolist()
            for t in range(self._problem.days):
                terms = list(zip(self.lots[on_line, t].tolist(), hours, strict=True))
                if lines.continuous[k]:  # [8]
                    self._model.constraint([*terms, (self._slack(), 1 / rate)], "==", lines.hours[k, t])
                else:  # [9]
                    self._model.constraint(terms, "<=", lines.hours[k, t])

    def _add_stock_limits(self, place: Ints, limits: Floats, sense: str) -> None:
        """Limit the stock of the items at each place, on each day whose limit is finite."""
        cooling = self._problem.items.cooling
        fixed = sum_by(place, self._fixed, len(limits))
        for p, t in np.argwhere(np.isfinite(limits)).tolist():
            here = np.flatnonzero(place == p)
            terms = list(zip(self._levels[here, t].tolist(), self._sign[here, t].tolist(), strict=True))
            for lag in range(min(t + 1, cooling[here].max(initial=0))):
                terms += [(lot, 1.0) for lot in self.lots[here[cooling[here] > lag], t - lag].tolist()]
            terms.append((self._slack(), 1.0 if sense == ">=" else -1.0))
            self._model.constraint(terms, sense, limits[p, t] - fixed[p, t])

    def _slack(self) -> int:
        self.slacks.append(self._model.variable())
        return self.slacks[-1]


def possible_lots(problem: Problem) -> Flags:
    """(N, T) whether a lot has hours, can have input that has cooled, and is wanted."""
    items, days = problem.items, np.arange(problem.days)
    hours = np.vstack([problem.operations.hours, problem.purchasable])  # the last row is the purchase's
    wanted = (items.make > 0) | (problem.allow_surplus & ~items.is_last)
    possible: Flags = (hours[items.operation] > 0) & wanted[:, None]
    for step in range(1, items.step.max(initial=0) + 1):
        before = np.flatnonzero(items.step == step) - 1
        first = np.where(possible[before].any(axis=1), possible[before].argmax(axis=1), problem.days)
        from_stock = items.present[before] > items.hot[before]
        possible[before + 1] &= from_stock | (days >= (first + items.cooling[before])[:, None])
    return possible
