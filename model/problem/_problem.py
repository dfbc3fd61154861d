"""A valid project as arrays: what the evaluator and the solvers work on.

Shapes: T days, K operations, W warehouses, F families, O orders, N items (an order at a step), M ways (an item on
one line that may make it). Column `t` of an array by days is day `t + 1` of the model. A plan's `lots` are an (M, T)
array of tonnes; added up by item they are the (N, T) array `made`.
"""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..project._project import Operation, Warehouse

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


class Change(NamedTuple):
    """On this day, the family's line changes over to it. With its lots, a plan's changes say all about it."""

    column: int
    family: int


Changes = tuple[Change, ...]  # by day; those of one line in running order
FixedDays = Mapping[tuple[int, int], tuple[int, ...]]  # (line, column) -> the families changed to, perhaps none


@dataclass(frozen=True, eq=False)
class Operations:
    names: tuple[str, ...]
    rows: tuple[Operation, ...]  # for a rule that reads a column of its own
    hours: Floats  # (K, T) R
    rate: Floats  # (K,) v
    continuous: Flags  # (K,)
    cover: Floats  # (K, T) tonnes of feed required at the end of the day
    one_family: Flags  # (K,) at a time, so that it has changeovers in place of start-ups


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

    @cached_property
    def position(self) -> Ints:
        """(F,) among the families of its line."""
        return _positions(self.operation)


@dataclass(frozen=True, eq=False)
class SetUps:
    """The changeovers of a line with n families. Its state is the position of one of them, or n for none."""

    families: Ints  # (n,)
    cost: Floats  # (n + 1, n) from a state to another
    hours: Floats  # (n + 1, n)
    first: int  # the state in which it begins

    def family_in(self, state: int) -> int:
        """-1 for none."""
        return int(self.families[state]) if state < len(self.families) else -1


@dataclass(frozen=True, eq=False)
class Orders:
    names: tuple[str, ...]
    products: tuple[str, ...]  # as entered, or by the rules
    tonnes: Floats  # (O,) D, after the tolerance
    due: Ints  # (O,) G; day 1 is the start date
    promised: Ints  # (O,) the day by which it was promised, counted likewise; after the horizon if it was not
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
    barred: Ints  # (any, 2) an item, and a line that is listed for its step but not allowed for its order

    @cached_property
    def of_item(self) -> Ints:
        """(N, the most that any item has) each item's ways in order, then -1."""
        position = _positions(self.item)
        table = np.full((self.item.max(initial=-1) + 1, position.max(initial=0) + 1), -1)
        table[self.item, position] = np.arange(len(self.item))
        return table

    @cached_property
    def has_other_lines(self) -> Flags:
        """(N,) several lines are listed for the item's step, though its order may be allowed on only one."""
        listed = np.bincount(np.concatenate([self.item, self.barred[:, 0]]), minlength=len(self.of_item))
        return listed > 1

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
    set_ups: tuple[SetUps, ...]  # of each line
    orders: Orders
    items: Items
    ways: Ways
    purchasable: Floats  # (T,) the most that can be bought for each day; infinite where there is no limit
    lead_time: int  # the first days, for which nothing can be bought
    currency: str = ""  # only shown
    pinned: Floats | None = None  # (M, T) tonnes that a solver must keep; NaN where it is free
    fixed_days: FixedDays = field(default_factory=dict)  # the changeovers that a solver must keep
    promised: Floats | None = None  # (O, T) least finished tonnes F[t] that a solver must reach, opening included
    eased: Mapping[str, Floats] = field(default_factory=dict)  # a solver's own bounds, by the key of their rule

    def date(self, column: int) -> dt.date:
        return self.start + dt.timedelta(days=int(column))

    def empty_plan(self) -> Floats:
        return np.zeros((len(self.ways.item), self.days))

    @cached_property
    def frozen_days(self) -> int:
        """How many first days have every lot and changeover fixed."""
        if self.pinned is None:
            return 0
        is_fixed = ~np.isnan(self.pinned).any(axis=0)
        for line in self.one_family_lines:
            is_fixed &= np.array([(line, column) in self.fixed_days for column in range(self.days)])
        return int(np.cumprod(is_fixed).sum())

    @cached_property
    def is_exclusive(self) -> Flags:
        """(F,) the family's line has one family at a time."""
        return self.operations.one_family[self.families.operation]

    @cached_property
    def one_family_lines(self) -> list[int]:
        """Those that have families to change between."""
        return sorted(set(self.families.operation[self.is_exclusive].tolist()))

    @cached_property
    def family_index(self) -> dict[tuple[str, str], int]:
        """By the names of its line and itself."""
        lines = [self.operations.names[line] for line in self.families.operation.tolist()]
        return {names: index for index, names in enumerate(zip(lines, self.families.names, strict=True))}

    @cached_property
    def order_index(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.orders.names)}


def _positions(group: Ints) -> Ints:
    """For each member, how many before it are in its group."""
    by_group = np.argsort(group, kind="stable")
    positions = np.empty(len(group), np.int64)
    positions[by_group] = np.arange(len(group)) - np.searchsorted(group[by_group], group[by_group])
    return positions


def sum_by(group: Ints, values: Floats, groups: int) -> Floats:
    """Add the rows of an array by days up by group, leaving out those of group -1."""
    days = values.shape[1]
    cells = ((group + 1) * days)[:, None] + np.arange(days)
    sums = np.bincount(cells.ravel(), values.ravel(), (groups + 1) * days)
    return sums.astype(np.float64).reshape(groups + 1, days)[1:]
