"""The flow of material as a PuLP model: lots, stock, the rules on them and their cost. The paper's equations in [ ]."""

import numpy as np

from ...model.problem._problem import Flags, Floats, Ints, Problem
from ...model.rules._limits import Limit, limits_of, open_days
from ...model.rules._material import has_no_surplus
from ...model.rules._rule import Measure, Sense
from ._model import NONE, Model, Terms, each
from ._set_ups import SetUpRows


class FlowRows:
    """Each way has a lot for each day, and each item a level.

    Before the last step the level is the stock that has cooled, so its lower limit of 0 is the cooling rule [5] too.
    At the last step it is the tonnes still to finish, so its lower limit is the surplus rule [4].
    """

    def __init__(self, model: Model, problem: Problem, set_ups: SetUpRows) -> None:
        self._model, self._problem, self._set_ups = model, problem, set_ups
        items, orders, ways = problem.items, problem.orders, problem.ways
        days = np.arange(1, problem.days + 1)
        due = orders.due[items.order, None]
        is_due = items.is_last[:, None] & (days >= due)
        shipped = problem.ship_when_due & is_due  # [3]

        # I = fixed + sign * level + the lots that are still cooling
        ordered = orders.tonnes[items.order, None]
        complete = items.present + items.make[:, None]  # F, if all that is to be made were made
        at_end = np.where(shipped, np.maximum(0.0, complete - ordered), complete)
        self._fixed: Floats = np.where(items.is_last[:, None], at_end, items.hot)
        self._sign: Floats = np.where(items.is_last[:, None], -1.0, 1.0) * ~shipped

        holding = items.holding[:, None]
        stock_cost = holding * np.where(days < problem.days, 1.0, 0.5 + np.maximum(0, due - problem.days))  # [1]
        lateness = orders.penalty[items.order, None] * is_due
        lot_cost = holding / 2 + np.zeros_like(stock_cost)
        for lag in range(min(problem.days, items.cooling.max(initial=0))):
            lot_cost[:, : problem.days - lag] += stock_cost[:, lag:] * (items.cooling > lag)[:, None]
        still_on_its_way = np.maximum(0.0, ordered - complete)
        fixed_cost = stock_cost * self._fixed + lateness * still_on_its_way
        self.constant = float(fixed_cost.sum() + items.holding @ items.present[:, -1] / 2)

        self.lots = self._add_lots(lot_cost[ways.item] + ways.extra_cost[:, None])  # (M, T) columns
        self._of_item = lots_by_item(problem, self.lots)
        self._levels = self._add_levels(stock_cost * self._sign + lateness)  # (N, T) columns
        self._add_balances()
        self.slacks: list[int] = []  # columns: the tonnes by which a soft rule is missed
        for limit in limits_of(problem):
            self._add_limit(limit)

    def _add_lots(self, cost: Floats) -> Ints:
        problem = self._problem
        lots = np.full(cost.shape, NONE)
        pinned = np.full(cost.shape, np.nan) if problem.pinned is None else problem.pinned
        for way, t in np.argwhere((possible_lots(problem) & np.isnan(pinned)) | (pinned > 0)).tolist():
            pin = float(pinned[way, t])
            lots[way, t] = self._model.variable(float(cost[way, t]), *((pin, pin) if pin > 0 else ()))
        return lots

    def _add_levels(self, cost: Floats) -> Ints:
        problem, items = self._problem, self._problem.items
        most = np.full(cost.shape, np.inf)
        if problem.promised is not None:
            last = problem.orders.last
            most[last] = items.present[last] + items.make[last, None] - np.nan_to_num(problem.promised)
        # A level is needed once there can be stock; at the last step, wherever something is to be made.
        has_lot = (self._of_item != NONE).any(axis=2)
        begun = np.maximum.accumulate(has_lot, axis=1) | (items.present > 0)
        levels = np.full(cost.shape, NONE)
        for i, t in np.argwhere(begun | items.is_last[:, None]).tolist():
            upper = max(0.0, float(most[i, t])) if most[i, t] < np.inf else None
            levels[i, t] = self._model.variable(float(cost[i, t]), 0.0, upper)
        return levels

    def _add_balances(self) -> None:
        problem, items, add = self._problem, self._problem.items, self._model.constraint
        cooled = np.diff(items.present - items.hot, axis=1, prepend=0.0)
        is_limited = has_no_surplus(problem)
        for i, levels in enumerate(self._levels.tolist()):
            lots, cooling = self._of_item[i], int(items.cooling[i])
            for t, level in enumerate(levels):
                rise = [(level, 1.0), (levels[t - 1] if t else NONE, -1.0)]
                if items.is_last[i]:
                    add(rise + each(lots[t], 1.0), "==", 0.0 if t else items.make[i])  # [3]
                    continue
                ready = each(lots[t - cooling], -1.0) if t >= cooling else []
                drawn = each(self._of_item[items.after[i], t], items.ratio[items.after[i]])
                if level != NONE or drawn:
                    add(rise + ready + drawn, "==", cooled[i, t])  # [2]
            if is_limited[i] and not items.is_last[i] and (total := each(lots, 1.0)):
                add(total, "<=", items.make[i])  # [4]

    def _add_limit(self, limit: Limit) -> None:
        rule, problem = limit.rule, self._problem
        terms, unit = rule.gauge.terms(problem), rule.gauge.tonnes_per_unit(problem)
        is_stock = rule.gauge.measure is Measure.STOCK
        fixed = rule.gauge.read(problem, self._fixed if is_stock else problem.empty_plan())
        for place, t in np.argwhere(np.isfinite(limit.bound)).tolist():
            here = terms.place == place
            members, weights = terms.member[here], terms.weight[here]
            row = self._stock(members, weights, t) if is_stock else each(self.lots[members, t], weights)
            if rule.gauge.is_in_hours:
                row += self._set_ups.hours(place, t)
            if rule.is_soft:
                self.slacks.append(self._model.variable())
                row.append((self.slacks[-1], -rule.sense / unit[place]))
            sense = "<=" if rule.sense is Sense.AT_MOST else ">="
            self._model.constraint(row, sense, limit.bound[place, t] - fixed[place, t])

    def _stock(self, items: Ints, weights: Floats, t: int) -> Terms:
        """The weighted stock of some items at the end of a day, less its fixed part."""
        cooling = self._problem.items.cooling[items]
        row = each(self._levels[items, t], weights * self._sign[items, t])
        for lag in range(min(t + 1, cooling.max(initial=0))):
            is_hot = cooling > lag
            row += each(self._of_item[items[is_hot], t - lag], weights[is_hot, None])
        return row


def lots_by_item(problem: Problem, lots: Ints) -> Ints:
    """(N, T, any) the columns of each item's lots, given the (M, T) columns by way."""
    ways = problem.ways.of_item
    return np.where(ways[:, :, None] >= 0, lots[ways], NONE).swapaxes(1, 2)


def possible_lots(problem: Problem) -> Flags:
    """(M, T) whether a lot has an open day, can have input that has cooled, and is wanted."""
    items, ways, days = problem.items, problem.ways, np.arange(problem.days)
    wanted = (items.make > 0) | ~has_no_surplus(problem)
    is_open = open_days(problem)
    possible = (ways.by_item(is_open.astype(float)) > 0) & wanted[:, None]
    for step in range(1, items.step.max(initial=0) + 1):
        at = np.flatnonzero(items.step == step)
        before = items.before[at]
        first = np.where(possible[before].any(axis=1), possible[before].argmax(axis=1), problem.days)
        from_stock = items.present[before] > items.hot[before]
        possible[at] &= from_stock | (days >= (first + items.cooling[before])[:, None])
    found: Flags = possible[ways.item] & is_open
    return found
