"""The master LP: the best mix of the paths found so far.

Each parcel has a key path, which it follows unless a column moves tonnes to another. A parcel without a rival
path is thus not in the LP at all, and a column holds only the few cells in which two paths differ.

Each cell with a limit has a row and three columns: the amount within the limits, and what lies over and under
them. In a level, these carry over to the row of the next such cell.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...model.problem._problem import Floats, Ints
from ..engines._interface import AT_LOWER, AT_UPPER, BASIC, Basis, Engine, Program
from ._parcels import Parcels
from ._paths import Mix, Paths, added, arrivals, cheapest, path_costs, total_value
from ._resources import Resources

_Entries = tuple[Ints, Ints, Floats]  # columns, rows, values; sorted by column
_PATIENCE = 4  # solves for which an unused column stays


@dataclass(frozen=True, eq=False)
class Goal:
    cost: Floats  # (M, T) of a tonne
    breach: float  # tonnes of breach that are free
    breach_price: float  # for each tonne more
    hard_price: float  # for each tonne by which a hard limit is missed
    minimum_price: Floats | float = 0.0  # (F, T) for each tonne under a campaign minimum

    def path_costs(self, parcels: Parcels, paths: Paths, cost: Floats) -> Floats:
        """(C,) `cost` is the goal's own, perhaps with charges. A goal may add what differs from parcel to parcel."""
        return path_costs(parcels, paths, cost)

    def cheapest(self, parcels: Parcels, cost: Floats) -> tuple[Paths, float]:
        """Each parcel's cheapest path by `path_costs`, and the least that all parcels together can cost."""
        paths, values = cheapest(parcels, cost)
        return paths, total_value(parcels, values)

    def miss_prices(self, resources: Resources) -> Floats:
        """(R, T + 1) for a tonne beyond a limit that is not soft."""
        prices = np.full(resources.base.shape, self.hard_price)
        prices[resources.output, :-1] = self.minimum_price
        prices[resources.wishes] = resources.wish_price
        return prices

    def capped(self, resources: Resources, prices: Floats) -> Floats:
        """No limit is worth more than it costs to miss it."""
        hard, sides = self.miss_prices(resources), (resources.soft_lower, resources.soft_upper)
        least, most = (np.where(soft[:, None], self.breach_price, hard) for soft in sides)
        return prices.clip(-least, most)


@dataclass(frozen=True, eq=False)
class Answer:
    mix: Mix
    objective: float
    breach: float
    missed: float  # tonnes, of hard limits


class Master:
    def __init__(self, parcels: Parcels, resources: Resources, mix: Mix) -> None:
        """`resources` may add campaign minimums to those of the parcels. `mix` needs a path for every parcel."""
        self.parcels, self.resources = parcels, resources
        by_share = np.lexsort((-mix.shares, mix.paths.parcel))
        self._keys = mix.paths[by_share[np.unique(mix.paths.parcel[by_share], return_index=True)[1]]]

        limited = np.isfinite(resources.lower) | np.isfinite(resources.upper)
        self._cells = np.flatnonzero(limited)
        count = len(self._cells)
        self._resource = self._cells // limited.shape[1]
        row = np.where(limited, np.cumsum(limited).reshape(limited.shape) - 1, count)
        later = np.minimum.accumulate(row[:, ::-1], axis=1)[:, ::-1]
        self._row = np.where(resources.is_level[:, None], later, row).ravel()  # `count` for none
        carries = (np.diff(self._resource) == 0) & resources.is_level[self._resource[1:]]
        self._carried = np.flatnonzero(carries)

        usage = resources.usage(added(parcels, self._keys, np.ones(len(self._keys)))).ravel()[self._cells]
        self._arriving = usage.copy()
        self._arriving[self._carried + 1] -= usage[self._carried]
        self._lower, self._upper = resources.lower.ravel()[self._cells], resources.upper.ravel()[self._cells]
        self._soft = np.concatenate([resources.soft_upper[self._resource], resources.soft_lower[self._resource]])
        self._own = self._own_entries()

        over, under = usage > self._upper, usage < self._lower
        within = np.where(over, AT_UPPER, np.where(under, AT_LOWER, BASIC))
        self._status = np.concatenate([within, np.where([*over, *under, True], BASIC, AT_LOWER)]).astype(np.int8)
        self._row_status = np.full(count + 1 + len(self._keys), BASIC, np.int8)
        self._row_status[:count], self._row_status[count] = AT_LOWER, AT_UPPER
        self._paths = mix.paths[np.zeros(0, np.int64)]
        self._idle = np.zeros(0, np.int64)
        self._entries: _Entries = (self._idle, self._idle, np.zeros(0))
        self.add(mix.paths)

    def known(self) -> Paths:
        return self._keys + self._paths

    def add(self, paths: Paths) -> int:
        """Returns how many were new."""
        identities, first = np.unique(paths.identities(), return_index=True)
        paths = paths[first[~np.isin(identities, self.known().identities())]]
        cells, amounts = arrivals(self.parcels, paths)
        key_cells, key_amounts = arrivals(self.parcels, self._keys[paths.parcel])
        rows, key_rows, count = self._row[cells], self._row[key_cells], len(self._cells)
        differs = np.tile((rows != key_rows) | (amounts != key_amounts), 2)
        rows, amounts = np.hstack([rows, key_rows]), np.hstack([amounts, -key_amounts])
        column, place = np.nonzero(differs & (rows < count))
        places, inverse = np.unique(column * count + rows[column, place], return_inverse=True)
        values = np.bincount(inverse, amounts[column, place] / self.parcels.size[paths.parcel[column]])
        kept = np.abs(values) > 1e-11
        column, row = np.divmod(places[kept], max(1, count))
        self._entries = _joined(self._entries, (column + len(self._paths), row, values[kept].astype(np.float64)))
        self._paths += paths
        self._idle = np.pad(self._idle, (0, len(paths)))
        self._status = np.pad(self._status, (0, len(paths)), constant_values=AT_LOWER)
        return len(paths)

    def solve(self, goal: Goal, engine: Engine, should_stop: Callable[[], bool]) -> Answer | None:
        """None if it was stopped."""
        count = len(self._cells)
        has_row = np.bincount(self._paths.parcel, minlength=len(self._keys)) > 1
        has_row |= self._row_status[count + 1 :] != BASIC
        rows = np.flatnonzero(np.concatenate([np.ones(count + 1, bool), has_row]))
        key_costs = goal.path_costs(self.parcels, self._keys, goal.cost)
        program = self._program(goal, key_costs, np.flatnonzero(has_row))
        basis = Basis(self._status, self._row_status[rows])
        solution = engine.solve_lp(program, should_stop, basis=basis, primal=True)
        if solution.x is None or solution.duals is None or solution.basis is None:
            return None
        self._status, self._row_status[rows] = solution.basis.columns, solution.basis.rows

        ahead, prices = -solution.duals[:count], np.zeros(self.resources.base.shape)
        prices.flat[self._cells] = ahead
        prices.flat[self._cells[self._carried]] -= ahead[self._carried + 1]
        mix = Mix(self.known(), self.shares_in(solution.x), self.resources.allowed(prices))
        outside = solution.x[count : 3 * count]
        may_miss = np.concatenate([self.resources.output, self.resources.wishes])
        is_hard = ~self._soft & ~np.isin(np.tile(self._resource, 2), may_miss)
        self._drop_idle()
        objective = solution.bound + float(key_costs.sum())
        return Answer(mix, objective, float(outside[self._soft].sum()), float(outside[is_hard].sum()))

    def program(self, goal: Goal) -> Program:
        """The LP as it stands, for a MIP to build on."""
        key_costs = goal.path_costs(self.parcels, self._keys, goal.cost)
        return self._program(goal, key_costs, np.unique(self._paths.parcel))

    def cells(self, resources: Ints) -> Ints:
        """(any, T) each cell's row in the program, and its column of the amount within the limits; -1 if none."""
        index = np.full(self.resources.base.shape, -1)
        index.flat[self._cells] = np.arange(len(self._cells))
        return index[resources, :-1]

    def shares_in(self, x: Floats) -> Floats:
        """The share of each known path in a solution of the program."""
        own, paths = 3 * len(self._cells) + 1, self._paths
        shares = x[own : own + len(paths)].clip(min=0.0) / self.parcels.size[paths.parcel]
        key_shares = (1 - np.bincount(paths.parcel, shares, len(self._keys))).clip(min=0.0)
        return np.concatenate([key_shares, shares])

    def _own_entries(self) -> _Entries:
        """Of the columns within, over and under for each cell, and of the one for breach beyond what is free."""
        count = len(self._cells)
        cell = np.concatenate([np.arange(count), self._carried])
        rows = np.concatenate([np.arange(count), self._carried + 1])
        values = np.where(cell == rows, -1.0, 1.0)
        breach = np.append(count + np.flatnonzero(self._soft), 3 * count)
        return _joined(
            (cell, rows, values),
            (cell + count, rows, values),
            (cell + 2 * count, rows, -values),
            (breach, np.full(len(breach), count), np.where(breach < 3 * count, 1.0, -1.0)),
        )

    def _program(self, goal: Goal, key_costs: Floats, shared: Ints) -> Program:
        """`shared` are the parcels whose columns need a row to keep them within the parcel's size."""
        count, paths, size = len(self._cells), self._paths, self.parcels.size
        own = 3 * count + 1
        outside = np.where(self._soft, 0.0, np.tile(goal.miss_prices(self.resources).ravel()[self._cells], 2))
        moving = (goal.path_costs(self.parcels, paths, goal.cost) - key_costs[paths.parcel]) / size[paths.parcel]
        can_miss = np.where(np.isfinite(np.concatenate([self._upper, self._lower])), np.inf, 0.0)

        sharing = np.flatnonzero(np.isin(paths.parcel, shared))
        columns, rows, values = _joined(
            self._own,
            (self._entries[0] + own, *self._entries[1:]),
            (sharing + own, count + 1 + np.searchsorted(shared, paths.parcel[sharing]), np.ones(len(sharing))),
        )
        return Program(
            cost=np.concatenate([np.zeros(count), outside, [goal.breach_price], moving]),
            lower=np.concatenate([self._lower, np.zeros(2 * count + 1 + len(paths))]),
            upper=np.concatenate([self._upper, can_miss, [np.inf], size[paths.parcel]]),
            row_lower=np.concatenate([-self._arriving, np.full(1 + len(shared), -np.inf)]),
            row_upper=np.concatenate([-self._arriving, [goal.breach], size[shared]]),
            starts=np.searchsorted(columns, np.arange(own + len(paths) + 1)),
            rows=rows,
            values=values,
        )

    def _drop_idle(self) -> None:
        own = len(self._status) - len(self._paths)
        self._idle = (self._idle + 1) * (self._status[own:] == AT_LOWER)
        kept = self._idle <= _PATIENCE
        columns, rows, values = self._entries
        stays = kept[columns]
        self._entries = (np.cumsum(kept)[columns[stays]] - 1, rows[stays], values[stays])
        self._status = np.concatenate([self._status[:own], self._status[own:][kept]])
        self._paths, self._idle = self._paths[kept], self._idle[kept]


def _joined(*parts: _Entries) -> _Entries:
    columns, rows, values = (np.concatenate(part) for part in zip(*parts, strict=True))
    order = np.argsort(columns, kind="stable")
    return columns[order], rows[order], values[order].astype(np.float64)
