"""How far each of some orders could run ahead of the plan, if every other lot stayed where it is.

`lead[i, t]` is the most by which an item's running total could exceed the plan's, in finished tonnes. Each rule
says "this lead is at most that lead, plus what the plan leaves spare". The greatest leads are therefore shortest
paths, and the path to a day on which the order cannot be finished passes just the restraints that stand in its way.

Shape n: the items of the chosen orders. Shape m: the chosen orders.
"""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ...model.plan._evaluate import Evaluation
from ...model.problem._problem import Flags, Floats, Ints, Problem
from ...model.rules._rule import TONNES_ROUNDING, SharedRule
from ._reasons import Cause

_GAIN = 1e-7  # tonnes


class Against(Enum):
    """The other lead of a restraint, and so what the restraint limits."""

    DAY_BEFORE = auto()  # what the item can make more on the day
    DAY_AFTER = auto()  # what it can make less on the next day
    STEP_BEFORE = auto()  # what it can draw more from its input
    STEP_AFTER = auto()  # what it can have more in stock; after the last step there is no lead
    NOTHING = auto()  # what it can have made more by the day


@dataclass(frozen=True, eq=False)
class Restraint:
    """`lead[i, t] <= the other lead + spare[i, t]`. There is no lead outside the plan's days."""

    cause: Cause | SharedRule | None  # None if it needs no telling
    against: Against
    spare: Floats  # (n, T) the item's own tonnes; infinite where the restraint does not apply
    lag: Ints | int = 0  # (n,) days by which the step before must be ahead


class Obstacle(NamedTuple):
    restraint: Restraint
    item: int
    column: int


def tonnes_per_finished(problem: Problem) -> Floats:
    """(N,) the tonnes of an item that one finished tonne takes."""
    items = problem.items
    scale = np.ones(len(items.order))
    for step in reversed(range(items.step.max(initial=0))):
        at = np.flatnonzero((items.step == step) & ~items.is_last)
        scale[at] = (scale * items.ratio)[items.after[at]]
    return scale


class Advance:
    def __init__(self, plan: Evaluation, orders: Ints, scale: Floats) -> None:
        problem, items = plan.problem, plan.problem.items
        self.items = np.flatnonzero(np.isin(items.order, orders))
        self.scale = scale[self.items, None]
        self.last = np.flatnonzero(items.is_last[self.items])
        self.short = np.maximum(0.0, problem.orders.tonnes[orders, None] - plan.finished[orders])  # (m, T)
        self._plenty = problem.orders.tonnes[items.order[self.items], None] + 1.0
        self.lead = np.repeat(self._plenty, problem.days, axis=1)

        row_of = np.full(len(items.order) + 1, -1)
        row_of[self.items] = np.arange(len(self.items))
        self._before, self._after = row_of[items.before[self.items]], row_of[items.after[self.items]]
        self._restraints: list[tuple[Restraint, Floats]] = []  # each with its spare in finished tonnes
        self._others = np.empty((0, self.lead.size), dtype=np.int64)  # by restraint, each cell's other cell, or -1
        self._binding = np.full(self.lead.shape, -1)  # the restraint that last lowered each lead

    def finish(self) -> Ints:
        """(m,) the first column in which each order could be complete; T if none."""
        is_short = self.lead[self.last] < self.short - TONNES_ROUNDING
        return np.asarray(is_short.sum(axis=1), dtype=np.int64)

    def obey(self, *restraints: Restraint) -> None:
        """Add restraints, and lower the leads until all of them hold."""
        for restraint in restraints:
            self._others = np.vstack([self._others, self._other_cells(restraint).ravel()])
            self._restraints.append((restraint, np.clip(restraint.spare / self.scale, 0.0, self._plenty)))
        while sum(self._tighten(index) for index in range(len(self._restraints))):
            pass

    def obstacles(self, chosen: Flags) -> list[Obstacle]:
        """All that keeps the chosen orders from being complete a day sooner, from the end of the route back."""
        days, binding = self.lead.shape[1], self._binding.ravel()
        cells = (self.last * days + self.finish() - 1)[chosen]
        found: list[Obstacle] = []
        for _ in range(self.lead.size):
            cells = cells[(cells >= 0) & (binding[cells] >= 0)]
            if not len(cells):
                break
            restraints = [self._restraints[index][0] for index in binding[cells].tolist()]
            rows, columns = np.divmod(cells, days)
            found += map(Obstacle, restraints, self.items[rows].tolist(), columns.tolist())
            cells = self._others[binding[cells], cells]
        return found

    def _other_cells(self, restraint: Restraint) -> Ints:
        count, days = self.lead.shape
        own = np.arange(count)
        rows, shift = {
            Against.DAY_BEFORE: (own, -1),
            Against.DAY_AFTER: (own, 1),
            Against.STEP_BEFORE: (self._before, -restraint.lag),
            Against.STEP_AFTER: (self._after, 0),
            Against.NOTHING: (np.full(count, -1), 0),
        }[restraint.against]
        row, column = rows[:, None], np.arange(days) + np.reshape(shift, (-1, 1))
        return np.where((row >= 0) & (column >= 0) & (column < days), row * days + column, -1)

    def _tighten(self, index: int) -> bool:
        """Returns whether any lead fell. A restraint from day to day is followed over all days at once."""
        restraint, spare = self._restraints[index]
        if restraint.against is Against.DAY_BEFORE:
            so_far = spare.cumsum(axis=1)
            most = so_far + np.minimum.accumulate(np.minimum(0.0, self.lead - so_far), axis=1)
        elif restraint.against is Against.DAY_AFTER:
            so_far = spare.cumsum(axis=1) - spare
            most = np.minimum.accumulate((self.lead + so_far)[:, ::-1], axis=1)[:, ::-1] - so_far
        else:
            most = np.append(self.lead, 0.0)[self._others[index]].reshape(spare.shape) + spare
        is_lower = most < self.lead - _GAIN
        self.lead[is_lower], self._binding[is_lower] = most[is_lower], index
        return bool(is_lower.any())
