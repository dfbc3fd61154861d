"""A valid project as arrays: what the evaluator and the solvers work on.

Shapes: T days, K operations, W warehouses, F families, O orders, N items (an order at a step). An order's items
are neighbours, in route order. Column `t` of an array by days is day `t + 1` of the model. A plan is an (N, T)
array of tonnes, called `made`.
"""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Operations:
    names: tuple[str, ...]
    hours: Floats  # (K, T) R
    rate: Floats  # (K,) v
    continuous: Flags  # (K,)
    cover: Floats  # (K, T) tonnes of feed required at the end of the day


@dataclass(frozen=True, eq=False)
class Warehouses:
    names: tuple[str, ...]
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


@dataclass(frozen=True, eq=False)
class Items:
    order: Ints  # (N,)
    step: Ints  # (N,)
    is_last: Flags  # (N,)
    operation: Ints  # (N,) -1 for the purchase
    warehouse: Ints  # (N,)
    family: Ints  # (N,) -1 for none
    rate: Floats  # (N,) tonnes an hour; infinite for the purchase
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
    purchasable: Floats  # (T,) the most that can be bought for each day; infinite where there is no limit
    lead_time: int  # the first days, for which nothing can be bought
    pinned: Floats | None = None  # (N, T) tonnes that a solver must keep; NaN where it is free
    promised: Floats | None = None  # (O, T) least finished tonnes F[t] that a solver must reach, opening included

    def date(self, column: int) -> dt.date:
        return self.start + dt.timedelta(days=int(column))

    def empty_plan(self) -> Floats:
        return np.zeros((len(self.items.order), self.days))

    @cached_property
    def frozen_days(self) -> int:
        """How many first days have every lot fixed."""
        return 0 if self.pinned is None else int(np.cumprod(~np.isnan(self.pinned).any(axis=0)).sum())

    @cached_property
    def order_index(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.orders.names)}
