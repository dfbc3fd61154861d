"""Paths of parcels: the cheapest at given prices, what they use, and the lots that they add up to."""

from dataclasses import dataclass

import numpy as np

from ...model.problem._problem import Flags, Floats, Ints
from ._parcels import Parcels, Parts
from ._resources import NOWHERE

_DUST = 1e-8  # tonnes


@dataclass(frozen=True, eq=False)
class Paths:
    parcel: Ints  # (C,)
    days: Ints  # (C, S) a column for each leg; T for never
    ways: Ints  # (C, S) for a leg that is never done, its item's first way

    def __len__(self) -> int:
        return len(self.parcel)

    def __getitem__(self, index: Ints | Flags) -> "Paths":
        return Paths(self.parcel[index], self.days[index], self.ways[index])

    def __add__(self, other: "Paths") -> "Paths":
        return Paths(
            np.concatenate([self.parcel, other.parcel]),
            np.concatenate([self.days, other.days]),
            np.concatenate([self.ways, other.ways]),
        )

    def identities(self) -> Ints:
        """A hash of each path. A collision would only keep a path out of an LP, never spoil a plan or a bound."""
        identity = self.parcel.copy()
        for part in (*self.days.T, *self.ways.T):
            identity = identity * 1_000_003 + part
        return identity


@dataclass(frozen=True, eq=False)
class Mix:
    """Paths, each with a share of its parcel, and prices at which they are about the cheapest."""

    paths: Paths
    shares: Floats  # (C,)
    prices: Floats  # (R, T + 1)


def cheapest(parcels: Parcels, cost: Floats) -> tuple[Paths, Floats]:
    """Each parcel's cheapest path and its cost, given the (M, T) cost of a tonne."""
    by_leg, best_way = leg_costs(parcels, cost)
    days, values = cheapest_days(parcels, by_leg)
    is_done = days < parcels.days
    ways = np.where(is_done, best_way[parcels.item, days * is_done], parcels.item)
    return Paths(np.arange(len(days)), days, ways), values


def leg_costs(parcels: Parcels, cost: Floats) -> tuple[Floats, Ints]:
    """The (P, S, T) cost of each whole leg on its cheapest way of the day, and that way for each (N, T) item."""
    of_item = parcels.problem.ways.of_item
    least = cost[of_item[:, 0]]
    best_way = np.repeat(of_item[:, :1], parcels.days, axis=1)
    for ways in of_item.T[1:]:
        at = np.flatnonzero(ways >= 0)
        is_cheaper = cost[ways[at]] < least[at]
        least[at] = np.where(is_cheaper, cost[ways[at]], least[at])
        best_way[at] = np.where(is_cheaper, ways[at, None], best_way[at])
    by_leg = least[parcels.item]
    by_leg *= np.where(parcels.tonnes > 0, parcels.tonnes, 1.0)[:, :, None]
    return by_leg, best_way


def cheapest_days(parcels: Parcels, by_leg: Floats) -> tuple[Ints, Floats]:
    """The (P, S) days of each parcel's cheapest path and its cost, by a running minimum backward over days and legs.

    Leaving a leg undone is free, unless `by_leg` has a column for "never" too.
    """
    (count, longest, width), days = by_leg.shape, parcels.days
    with_leg = [int((parcels.legs > s).sum()) for s in range(longest)]
    column = np.arange(days + 1)
    onward: list[Floats] = []  # for each leg from the last: the cost from it on, if it is done on each day
    least = np.zeros((0, days + 1))  # the same, if it is done on each day or later
    for s in reversed(range(longest)):
        value = np.zeros((with_leg[s], days + 1))
        value[:, :width] = by_leg[: with_leg[s], s]
        cooling = parcels.cooling[: len(least), s]
        for wait in np.unique(cooling).tolist():
            at = np.flatnonzero(cooling == wait)
            value[at] += least[at][:, np.minimum(column + wait, days)]
        onward.append(value)
        least = np.minimum.accumulate(value[:, ::-1], axis=1)[:, ::-1]
    values = least[np.arange(count), parcels.ready]

    chosen, ready = np.full((count, longest), days), parcels.ready
    for s, value in enumerate(reversed(onward)):
        value[column < ready[: with_leg[s], None]] = np.inf
        day = days - value[:, ::-1].argmin(axis=1)  # the latest of equals
        chosen[: with_leg[s], s] = day
        ready = np.minimum(days, day + parcels.cooling[: with_leg[s], s])
    return chosen, values


def path_costs(parcels: Parcels, paths: Paths, cost: Floats) -> Floats:
    """(C,) of each whole path, given the (M, T) cost of a tonne."""
    is_done = paths.days < parcels.days
    of_a_tonne = np.where(is_done, cost[paths.ways, paths.days * is_done], 0.0)
    total: Floats = (of_a_tonne * parcels.tonnes[paths.parcel]).sum(axis=1)
    return total


def arrivals(parcels: Parcels, paths: Paths) -> tuple[Ints, Floats]:
    """(C, any) the flat cells of the resources to which each whole path adds, and the amounts."""
    width, takes = parcels.days + 1, parcels.resources.takes
    rows = takes.rows[paths.ways]
    amounts = takes.amounts[paths.ways] * parcels.tonnes[paths.parcel, :, None]
    cells = rows * width + paths.days[:, :, None]
    # Only finished tonnes leave a level by themselves, so only the last leg can take something away again.
    last = np.arange(len(paths)), parcels.legs[paths.parcel] - 1
    leaving = rows[last] * width + np.maximum(paths.days[last][:, None], takes.until[paths.ways[last]])
    shape = len(paths), cells.shape[1] * cells.shape[2]
    return np.hstack([cells.reshape(shape), leaving]), np.hstack([amounts.reshape(shape), -amounts[last]])


def added(parcels: Parcels, paths: Paths, shares: Floats) -> Floats:
    """(R, T + 1) what arrives in each cell."""
    cells, amounts = arrivals(parcels, paths)
    base = parcels.resources.base
    table = np.bincount(cells.ravel(), (amounts * shares[:, None]).ravel(), base.size).reshape(base.shape)
    table[NOWHERE] = table[:, -1] = 0
    return table.astype(np.float64)


def lots_on(parcels: Parcels, paths: Paths, shares: Floats) -> Floats:
    """(M, T) the lots of the plan in which the parcels follow these paths."""
    count, width = len(parcels.standing.lots), parcels.days + 1
    if parcels.parts is not None:
        paths, shares = _by_part(parcels, parcels.parts, paths, shares)
    cells = paths.ways * width + paths.days
    tonnes = parcels.tonnes[paths.parcel] * shares[:, None]
    lots = np.bincount(cells.ravel(), tonnes.ravel(), count * width).reshape(count, width)[:, :-1]
    return np.where(lots > _DUST, lots, 0.0) + parcels.standing.lots


def _by_part(parcels: Parcels, parts: Parts, paths: Paths, shares: Floats) -> tuple[Paths, Floats]:
    """The paths on the ways of single orders. A parcel's parts fill its paths one by one, so that few are split."""
    is_merged = np.isin(paths.parcel, parts.parcel) & (shares > 0)
    in_turn = np.lexsort((*paths.days.T, paths.parcel))
    in_turn = in_turn[is_merged[in_turn]]
    part, path, taken = _overlaps(parts.parcel, parts.share, paths.parcel[in_turn], shares[in_turn])
    pieces, of_item = paths[in_turn[path]], parcels.problem.ways.of_item
    choice = (of_item[parcels.item[pieces.parcel]] == pieces.ways[:, :, None]).argmax(axis=2)
    pieces = Paths(pieces.parcel, pieces.days, of_item[parts.item[part], choice])
    return paths[~is_merged] + pieces, np.concatenate([shares[~is_merged], taken])


def _overlaps(group: Ints, share: Floats, other_group: Ints, other_share: Floats) -> tuple[Ints, Ints, Floats]:
    """Two lists, sorted by group, each cut a group's whole into shares. Returns the pairs that overlap, and how far."""
    ends, other_ends = _ends(group, share), _ends(other_group, other_share)
    cuts = np.unique(np.concatenate([ends, other_ends, 2.0 * group]))
    one, other = np.searchsorted(ends, cuts[1:]), np.searchsorted(other_ends, cuts[1:])
    is_shared = np.append(group, -1)[one] == cuts[:-1] // 2
    is_shared &= np.append(other_group, -1)[other] == cuts[:-1] // 2
    return one[is_shared], other[is_shared], np.diff(cuts)[is_shared]


def _ends(group: Ints, share: Floats) -> Floats:
    """Of the shares, laid end to end. Group g begins at 2g, so that rounding never carries one into the next."""
    total = share.cumsum()
    ends: Floats = 2 * group + total - (total - share)[np.searchsorted(group, group)]
    return ends


def total_value(parcels: Parcels, values: Floats) -> float:
    """The least that all parcels together can cost, given the cost of each one's cheapest path."""
    pools = np.zeros(parcels.pool.max(initial=0) + 1)
    np.minimum.at(pools, parcels.pool, values)
    return float(pools.sum())
