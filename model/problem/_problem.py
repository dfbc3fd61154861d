"""A valid project as arrays: what the evaluator and the solvers work on.

Shapes: T days, K operations, W warehouses, F families, O orders, N items (an order at a step), M ways (an item on
one line that may make it). Column `t` of an array by days is day `t + 1` of the model. A plan's `lots` are an (M, T)
array of tonnes; added up by item they are the (N, T) array `made`.
"""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..project._project import Operation, Warehouse

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Operations:
    names: tuple[str, ...]
    rows: tuple[Operation, ...]  # for a rule that reads a column of its own
    hours: Floats  # (K, T) R
    rate: Floats  # (K,) v
    continuous: Flags  # (K,)
    cover: Floats  # (K, T) tonnes of feed required at the end of the day


@dataclass(frozen=True, eq=False)
class Warehouses:
    names: tuple[str, ...]
    rows: tuple[Warehouse, ...]  # for a rule that reads a column of its own
    room: Floats  # (W,) tonnes; infinite where there is no limit
    set_aside: Floats  # (W, T) tonnes that are held or have no order


@dataclass(frozen=True, eq=False)
class Families:
    names: tuple[str, ...]
    operation: Ints  # (F,)
    start_up_cost: Floats  # (F,)
    minimum: Floats  # (F,) tonnes a day that keep a campaign going
    running: Flags  # (F,)


@dataclass(frozen=True, eq=False)
class Orders:
    names: tuple[str, ...]
    products: tuple[str, ...]  # as entered, or by the rules
    tonnes: Floats  # (O,) D, after the tolerance
    due: Ints  # (O,) G; day 1 is the start date
    penalty: Floats  # (O,) M × priority, for a tonne and day; 0 if due after the horizon
    first: Ints  # (O,) the item of step 0
    last: Ints  # (O,) the item of the last step

    def items(self, order: int) -> slice:
        """In route order."""
        return slice(int(self.first[order]), int(self.last[order]) + 1)


@dataclass(frozen=True, eq=False)
class Items:
    order: Ints  # (N,)
    step: Ints  # (N,)
    is_last: Flags  # (N,)
    warehouse: Ints  # (N,)
    ratio: Floats  # (N,) r: tonnes of the item before, for each tonne of this one
    holding: Floats  # (N,) h
    cooling: Ints  # (N,) days; 0 at the last step
    opening: Floats  # (N,) b
    arriving: Floats  # (N, T) coils on their way, on the day of their arrival
    hot: Floats  # (N, T) what is still cooling of those two at the end of the day
    owned: Floats  # (N,) opening stock and all coils on their way, also those that arrive after the last day
    held: Floats  # (N,) the order's held coils; they play no part in a plan, but may be why it is late
    make: Floats  # (N,) tonnes still to make, net of what is owned

    @cached_property
    def present(self) -> Floats:
        """(N, T) the opening stock, and the coils that have arrived by the end of the day."""
        present: Floats = self.opening[:, None] + self.arriving.cumsum(axis=1)
        return present

    @cached_property
    def before(self) -> Ints:
        """(N,) the item that this one is made from; -1 for a purchase."""
        return np.where(self.step > 0, np.arange(len(self.step)) - 1, -1)

    @cached_property
    def after(self) -> Ints:
        """(N,) the item that is made from this one; -1 at the last step."""
        return np.where(self.is_last, -1, np.arange(len(self.step)) + 1)


@dataclass(frozen=True, eq=False)
class Ways:
    """Way `i` is item `i` on its first allowed line. The items' further lines follow after those N."""

    item: Ints  # (M,)
    operation: Ints  # (M,) -1 for the purchase
    family: Ints  # (M,) -1 for none
    rate: Floats  # (M,) tonnes an hour; infinite for the purchase
    extra_cost: Floats  # (M,) a tonne

    @cached_property
    def of_item(self) -> Ints:
        """(N, the most that any item has) each item's ways in order, then -1."""
        by_item = np.argsort(self.item, kind="stable")
        item = self.item[by_item]
        position = np.arange(len(item)) - np.searchsorted(item, item)
        table = np.full((item.max(initial=-1) + 1, position.max(initial=0) + 1), -1)
        table[item, position] = by_item
        return table

    def listed(self, item: int) -> Ints:
        """One item's ways."""
        ways: Ints = self.of_item[item]
        return ways[ways >= 0]

    def by_item(self, by_way: Floats) -> Floats:
        """Add an (M, T) array up to an (N, T) one."""
        count = len(self.of_item)
        if count == len(self.item):
            return by_way
        return by_way[:count] + sum_by(self.item[count:], by_way[count:], count)


@dataclass(frozen=True, eq=False)
class Problem:
    start: dt.date
    days: int
    ship_when_due: bool
    allow_surplus: bool
    overdue_penalty: float | None  # M1 as used; None if blank and no order needs it
    late_penalty: float | None  # M2, likewise
    operations: Operations
    warehouses: Warehouses
    families: Families
    orders: Orders
    items: Items
    ways: Ways
    purchasable: Floats  # (T,) the most that can be bought for each day; infinite where there is no limit
    lead_time: int  # the first days, for which nothing can be bought
    pinned: Floats | None = None  # (M, T) tonnes that a solver must keep; NaN where it is free
    promised: Floats | None = None  # (O, T) least finished tonnes F[t] that a solver must reach, opening included
    eased: Mapping[str, Floats] = field(default_factory=dict)  # a solver's own bounds, by the key of their rule

    def date(self, column: int) -> dt.date:
        return self.start + dt.timedelta(days=int(column))

    def empty_plan(self) -> Floats:
        return np.zeros((len(self.ways.item), self.days))

    @cached_property
    def frozen_days(self) -> int:
        """How many first days have every lot fixed."""
        return 0 if self.pinned is None else int(np.cumprod(~np.isnan(self.pinned).any(axis=0)).sum())

    @cached_property
    def order_index(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.orders.names)}


def sum_by(group: Ints, values: Floats, groups: int) -> Floats:
    """Add the rows of an array by days up by group, leaving out those of group -1."""
    days = values.shape[1]
    cells = ((group + 1) * days)[:, None] + np.arange(days)
    sums = np.bincount(cells.ravel(), values.ravel(), (groups + 1) * days)
    return sums.astype(np.float64).reshape(groups + 1, days)[1:]
