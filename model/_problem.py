"""A valid project as arrays: what the evaluator and the solvers work on.

Shapes: T days, K operations, W warehouses, F families, O orders, N items (an order at a step). An order's items
are neighbours, in route order. Column `t` of an array by days is day `t + 1` of the model. A plan is an (N, T)
array of tonnes, called `made`.
"""

import datetime as dt
import hashlib
from dataclasses import dataclass, fields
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
    tonnes: Floats  # (O,) D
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
    hot: Floats  # (N, T) opening stock that is still cooling at the end of the day
    make: Floats  # (N,) tonnes still to make, net of opening stock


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

    @cached_property
    def fingerprint(self) -> str:
        """Changes with any rule or cost, but not with names or pins."""
        digest = hashlib.sha256(repr((self.start, self.days, self.ship_when_due, self.allow_surplus)).encode())
        for part in (self.operations, self.warehouses, self.families, self.orders, self.items):
            for member in fields(part):
                if member.name != "names":
                    value = getattr(part, member.name)
                    # Single precision, because a spreadsheet keeps only 15 digits of a number.
                    digest.update(repr(value.shape).encode() + value.astype("<f4").tobytes())
        return digest.hexdigest()[:16]

    @cached_property
    def pins_fingerprint(self) -> str:
        """Changes with what pins and frozen days fix; empty if they fix nothing."""
        if self.pinned is None:
            return ""
        kilograms = np.nan_to_num(np.round(self.pinned * 1000), nan=-1.0).astype("<i8")
        return hashlib.sha256(kilograms.tobytes()).hexdigest()[:16]
