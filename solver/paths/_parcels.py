"""Parcels: tonnes of one order that set out together and pass the same remaining steps, which are their legs.

A parcel follows a path: a day and a way for each leg, or "never" (column T) from some leg on. Any plan can be told as
shares of parcels on paths. Cost and the use of every resource are linear in those shares; only start-ups are not.

Shapes: P parcels, those with the most legs first; S legs at most.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...model.plan._evaluate import Evaluation
from ...model.problem._problem import Flags, Floats, Ints, Problem
from ...model.rules._limits import open_days
from ._resources import Resources


class Parts(NamedTuple):
    """The Q parcels of single orders that `_merging.py` took together, sorted by the parcel that they went into."""

    parcel: Ints  # (Q,)
    item: Ints  # (Q, S)
    share: Floats  # (Q,) of that parcel


@dataclass(frozen=True, eq=False)
class Parcels:
    problem: Problem
    standing: Evaluation  # the plan in which no parcel moves: the frozen days alone
    first_day: int  # the first column that is not frozen
    resources: Resources
    legs: Ints  # (P,)
    ready: Ints  # (P,) the first column for the first leg
    pool: Ints  # (P,) parcels of one pool need no more than one whole share between them
    is_surplus: Flags  # (P,) bought beyond the order; its size is only an upper limit
    item: Ints  # (P, S) past the last leg, that of the first
    tonnes: Floats  # (P, S) output of the leg if the whole parcel does it; 0 past the last leg
    cooling: Ints  # (P, S) days until the next leg may follow
    cost: Floats  # (M, T) of a tonne, against not making it; infinite where it cannot be made
    rebate: float = 0.0  # what `cost` charges every plan too much
    parts: Parts | None = None  # if parcels stand for several orders

    @property
    def days(self) -> int:
        return self.problem.days

    @property
    def size(self) -> Floats:
        return self.tonnes[:, 0]

    @property
    def fixed_cost(self) -> float:
        """Of the plan in which no parcel moves, with the start-ups of the frozen days."""
        return self.standing.cost - self.rebate

    @property
    def warm_at_first(self) -> Flags:
        """(F,) at the end of the frozen days."""
        return self.standing.warm[:, self.first_day - 1] if self.first_day else self.problem.families.running

    def choices(self) -> tuple[Ints, Ints, Ints]:
        """The parcel, leg and way of everything that a parcel may do."""
        ways = self.problem.ways.of_item[self.item]
        parcel, leg, choice = np.nonzero((ways >= 0) & (self.tonnes > 0)[:, :, None])
        return parcel, leg, ways[parcel, leg, choice]


def legs_from(problem: Problem, first: Ints, legs: Ints, size: Floats) -> tuple[Ints, Floats]:
    """(P, S) the items and tonnes of parcels whose first leg makes `size` tonnes of the item `first`."""
    items = problem.items
    item = np.repeat(first[:, None], legs.max(initial=1), axis=1)
    tonnes = np.zeros(item.shape)
    tonnes[:, 0] = size
    for s in range(1, item.shape[1]):
        at = np.flatnonzero(legs > s)
        item[at, s] = items.after[item[at, s - 1]]
        tonnes[at, s] = tonnes[at, s - 1] / items.ratio[item[at, s]]
    return item, tonnes


def tonne_costs(problem: Problem) -> Floats:
    """(M, T) what a tonne made adds to every cost but start-ups [1]."""
    items, days = problem.items, problem.days
    due = problem.orders.due[items.order, None]
    weight = np.ones((len(due), days))  # of a tonne in stock at the end of the day
    weight[:, -1] += np.maximum(0, due[:, 0] - days) - 0.5
    is_due = (np.arange(days) + 1 >= due) & items.is_last[:, None]
    daily = items.holding[:, None] * weight * ~(is_due & problem.ship_when_due)
    daily -= problem.orders.penalty[items.order, None] * is_due
    from_then_on = daily[:, ::-1].cumsum(axis=1)[:, ::-1]
    cost = from_then_on + items.holding[:, None] / 2
    drawing = np.flatnonzero(items.before >= 0)
    cost[drawing] -= items.ratio[drawing, None] * from_then_on[items.before[drawing]]
    by_way: Floats = cost[problem.ways.item] + problem.ways.extra_cost[:, None]
    return by_way


def open_costs(problem: Problem) -> Floats:
    """(M, T) the same, but infinite where no tonne may be made."""
    is_open = open_days(problem) if problem.pinned is None else open_days(problem) & (problem.pinned != 0)
    return np.where(is_open, tonne_costs(problem), np.inf)
