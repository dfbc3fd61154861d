"""How far each of some orders could run ahead of the plan, if every other lot stayed where it is.

`lead[i, t]` is the most by which an item's running total could exceed the plan's, in finished tonnes. Each rule
says "this lead is at most that lead, plus what the plan leaves spare". The greatest leads are therefore shortest
paths, and the path to a day on which the order cannot be finished passes just the limits that stand in its way.

Shape n: the items of the chosen orders. Shape m: the chosen orders.
"""

from dataclasses import dataclass

import numpy as np

from ...model.plan._evaluate import Evaluation
from ...model.problem._problem import Flags, Floats, Ints, Problem
from ...model.rules._rule import TONNES_ROUNDING
from ._reasons import Cause

_GAIN = 1e-7  # tonnes


@dataclass(frozen=True, eq=False)
class Limit:
    """`lead[i, t] <= lead[i + step, t + days[i]] + spare[i, t]`. There is no lead before the first day."""

    cause: Cause | None  # None for a limit that needs no telling
    spare: Floats  # (n, T) the item's own tonnes; infinite where the limit does not apply
    step: int | None = 0  # None: the lead is at most `spare`
    days: Ints | int = 0


def tonnes_per_finished(problem: Problem) -> Floats:
    """(N,) the tonnes of an item that one finished tonne takes."""
    items = problem.items
    scale = np.ones(len(items.order))
    for step in reversed(range(items.step.max(initial=0))):
        at = np.flatnonzero((items.step == step) & ~items.is_last)
        scale[at] = scale[at + 1] * items.ratio[at + 1]
    return scale


class Advance:
    def __init__(self, plan: Evaluation, orders: Ints, scale: Floats) -> None:
        problem = plan.problem
        self.items = np.flatnonzero(np.isin(problem.items.order, orders))
        self.scale = scale[self.items, None]
        self.last = np.flatnonzero(problem.items.is_last[self.items])
        self.short = np.maximum(0.0, problem.orders.tonnes[orders, None] - plan.finished[orders])  # (m, T)
        self._plenty = problem.orders.tonnes[problem.items.order[self.items], None] + 1.0
        self.lead = np.repeat(self._plenty, problem.days, axis=1)
        self._limits: list[tuple[Limit, Floats]] = []
        self._origins = np.empty((0, self.lead.size), dtype=np.int64)  # by limit, each cell's other cell, or -1
        self._binding = np.full(self.lead.shape, -1)

    def finish(self) -> Ints:
        """(m,) the first column in which each order could be complete; T if none."""
        return np.asarray((self.lead[self.last] < self.short - TONNES_ROUNDING).sum(axis=1), dtype=np.int64)

    def obey(self, *limits: Limit) -> None:
        """Add limits, and lower the leads until all limits hold."""
        count, days = self.lead.shape
        rows, columns = np.arange(count)[:, None], np.arange(days)
        for limit in limits:
            row, column = rows + (limit.step or 0), columns + np.reshape(limit.days, (-1, 1))
            inside = (limit.step is not None) & (column >= 0) & (column < days) & (row < count)
            origin = np.where(inside & (row >= 0), row * days + column, -1)
            self._origins = np.vstack([self._origins, origin.ravel()])
            self._limits.append((limit, np.clip(limit.spare / self.scale, 0.0, self._plenty)))
        while sum(self._tighten(index) for index in range(len(self._limits))):
            pass

    def obstacles(self, chosen: Flags) -> list[tuple[Limit, int, int]]:
        """The limit, item and column of all that keeps the chosen orders from being complete a day sooner."""
        days = self.lead.shape[1]
        cells = (self.last * days + self.finish() - 1)[chosen]
        found: list[tuple[Limit, int, int]] = []
        for _ in range(self.lead.size):
            cells = cells[(cells >= 0) & (self._binding.ravel()[cells] >= 0)]
            if not len(cells):
                break
            binding = self._binding.ravel()[cells]
            limits = [self._limits[index][0] for index in binding.tolist()]
            found += zip(limits, self.items[cells // days].tolist(), (cells % days).tolist(), strict=True)
            cells = self._origins[binding, cells]
        return found

    def _tighten(self, index: int) -> bool:
        limit, spare = self._limits[index]
        if limit.step != 0:
            most = np.append(self.lead, 0.0)[self._origins[index]].reshape(spare.shape) + spare
        elif limit.days == -1:  # a limit from day to day is followed over all days at once
            total = spare.cumsum(axis=1)
            most = total + np.minimum.accumulate(np.minimum(0.0, self.lead - total), axis=1)
        else:
            total = spare.cumsum(axis=1) - spare
            most = np.minimum.accumulate((self.lead + total)[:, ::-1], axis=1)[:, ::-1] - total
        lower = most < self.lead - _GAIN
        self.lead[lower], self._binding[lower] = most[lower], index
        return bool(lower.any())
