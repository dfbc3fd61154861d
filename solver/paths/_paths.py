"""Paths of parcels: the cheapest at given prices, what they use, and the plan that they add up to."""

from dataclasses import dataclass

import numpy as np

from ...model.problem._problem import Flags, Floats, Ints
from ._limits import NOWHERE
from ._parcels import ROOM, Parcels


@dataclass(frozen=True, eq=False)
class Paths:
    parcel: Ints  # (C,)
    days: Ints  # (C, S) a column for each leg; T for never

    def __len__(self) -> int:
        return len(self.parcel)

    def __getitem__(self, index: Ints | Flags) -> "Paths":
        return Paths(self.parcel[index], self.days[index])

    def __add__(self, other: "Paths") -> "Paths":
        return Paths(np.concatenate([self.parcel, other.parcel]), np.concatenate([self.days, other.days]))

    def identities(self) -> Ints:
        """A hash of each path. A collision would only keep a path out of an LP, never spoil a plan or a bound."""
        identity = self.parcel.copy()
        for days in self.days.T:
            identity = identity * 1_000_003 + days
        return identity


@dataclass(frozen=True, eq=False)
class Mix:
    """Paths, each with a share of its parcel, and prices at which they are about the cheapest."""

    paths: Paths
    shares: Floats  # (C,)
    prices: Floats  # (R, T + 1)


def priced(parcels: Parcels, prices: Floats, cost: Floats) -> Floats:
    """(P, S, T) `cost` plus what each leg pays for the resources on each day."""
    ahead, total = parcels.limits.ahead(prices), cost.copy()
    has_price, column = np.count_nonzero(ahead, axis=1), np.arange(parcels.days)
    for s in range(total.shape[1]):
        count = int((parcels.legs > s).sum())
        for e in range(parcels.rows.shape[2]):
            rows = parcels.rows[:count, s, e]
            if has_price[rows].any():
                paid = ahead[rows, :-1]
                if e == ROOM:
                    shipped = parcels.shipped[:count, s]
                    paid -= ahead[rows, shipped][:, None]
                    paid *= column < shipped[:, None]
                paid *= parcels.amounts[:count, s, e, None]
                total[:count, s] += paid
    return total


def cheapest(parcels: Parcels, cost: Floats) -> tuple[Paths, Floats]:
    """Each parcel's cheapest path and its cost, by a running minimum backward over days and legs."""
    count, longest, days = cost.shape
    counts = [int((parcels.legs > s).sum()) for s in range(longest)]
    column = np.arange(days + 1)
    onward: list[Floats] = []  # for each leg from the last: the cost from it on, if it is done on each day
    best = np.zeros((0, days + 1))
    for s in reversed(range(longest)):
        value = np.zeros((counts[s], days + 1))
        value[:, :-1] = cost[: counts[s], s]
        cooling = parcels.cooling[: len(best), s]
        for wait in np.unique(cooling).tolist():
            at = np.flatnonzero(cooling == wait)
            value[at, : days + 1 - wait] += best[at, wait:]
        onward.append(value)
        best = np.minimum.accumulate(value[:, ::-1], axis=1)[:, ::-1]

    chosen, ready = np.full((count, longest), days), np.zeros(count, dtype=np.int64)
    for s, value in enumerate(reversed(onward)):
        value[column < ready[: counts[s], None]] = np.inf
        day = chosen[: counts[s], s] = days - value[:, ::-1].argmin(axis=1)  # the latest of equals
        ready = np.minimum(days, day + parcels.cooling[: counts[s], s])
    return Paths(np.arange(count), chosen), best[:, 0]


def path_costs(paths: Paths, cost: Floats) -> Floats:
    days = cost.shape[2]
    legs = cost[paths.parcel[:, None], np.arange(cost.shape[1]), paths.days.clip(max=days - 1)]
    total: Floats = np.where(paths.days < days, legs, 0.0).sum(axis=1)
    return total


def arrivals(parcels: Parcels, paths: Paths) -> tuple[Ints, Floats]:
    """(C, any) the flat cells of the limits to which each whole path adds, and the amounts."""
    width, rows, amounts = parcels.days + 1, parcels.rows[paths.parcel], parcels.amounts[paths.parcel]
    leaves = np.maximum(paths.days, parcels.shipped[paths.parcel])
    cells = np.dstack([rows * width + paths.days[:, :, None], rows[:, :, ROOM] * width + leaves])
    shape = len(paths), cells.shape[1] * cells.shape[2]
    return cells.reshape(shape), np.dstack([amounts, -amounts[:, :, ROOM]]).reshape(shape)


def added(parcels: Parcels, paths: Paths, shares: Floats) -> Floats:
    """(R, T + 1) what arrives in each cell."""
    cells, amounts = arrivals(parcels, paths)
    base = parcels.limits.base
    table = np.bincount(cells.ravel(), (amounts * shares[:, None]).ravel(), base.size).reshape(base.shape)
    table[NOWHERE] = table[:, -1] = 0
    return table.astype(np.float64)


def plan_of(parcels: Parcels, paths: Paths, shares: Floats) -> Floats:
    """(N, T) `made`."""
    items, width = len(parcels.frozen.made), parcels.days + 1
    cells = parcels.item[paths.parcel] * width + paths.days
    tonnes = parcels.tonnes[paths.parcel] * shares[:, None]
    made = np.bincount(cells.ravel(), tonnes.ravel(), items * width).reshape(items, width)[:, :-1]
    return np.where(made > 1e-8, made, 0.0) + parcels.frozen.made


def total_value(parcels: Parcels, values: Floats) -> float:
    """The least that all parcels together can cost, given the cost of each one's cheapest path."""
    pools = np.zeros(parcels.pool.max(initial=0) + 1)
    np.minimum.at(pools, parcels.pool, values)
    return float(pools.sum())
