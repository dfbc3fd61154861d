"""The order book as parcels: tonnes that set out together and pass the same remaining steps.

An order has a parcel for each lot of opening stock and one for what is still to be bought. Any plan can be told
as shares of parcels that follow paths: a day for each leg, or "never" (column T) from some leg on. Cost and the
use of every resource are linear in those shares; only start-ups are not.

Shapes: P parcels, longest first; S legs at most; E resources that a leg touches.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...model.plan._evaluate import Evaluation, evaluate, still_cooling
from ...model.problem._problem import Flags, Floats, Ints, Problem
from ._limits import NOWHERE, Limits, build_limits

ROOM, HOURS, OUTPUT, FEED, SOURCE_ROOM, SOURCE_FEED = range(6)  # places along E; any further ones follow
_NOTHING = 1e-7  # tonnes


@dataclass(frozen=True, eq=False)
class Parcels:
    problem: Problem
    frozen: Evaluation  # the plan in which no parcel moves: the frozen days alone
    first_day: int  # the first column that is not frozen
    limits: Limits
    legs: Ints  # (P,)
    pool: Ints  # (P,) parcels of one pool need no more than one whole share between them
    is_surplus: Flags  # (P,) bought beyond the order; its size is only an upper limit
    item: Ints  # (P, S)
    family: Ints  # (P, S) -1 for none
    tonnes: Floats  # (P, S) output of the leg if the whole parcel does it; 0 past the last leg
    cooling: Ints  # (P, S) days until the next leg may follow
    shipped: Ints  # (P, S) the column from which the leg's output takes no room
    rows: Ints  # (P, S, E) rows of `limits`
    amounts: Floats  # (P, S, E) what the whole parcel adds to them
    cost: Floats  # (P, S, T) holding and lateness, against not doing the leg; infinite where it cannot be done

    @property
    def days(self) -> int:
        return self.problem.days

    @property
    def size(self) -> Floats:
        return self.tonnes[:, 0]

    @property
    def fixed_cost(self) -> float:
        """Of the plan in which no parcel moves, with the start-ups of the frozen days."""
        return self.frozen.cost

    @property
    def warm_at_first(self) -> Flags:
        """(F,) at the end of the frozen days."""
        return self.frozen.warm[:, self.first_day - 1] if self.first_day else self.problem.families.running


class _Source(NamedTuple):
    item: int  # of the first leg
    legs: int
    tonnes: float  # output of the first leg
    ready: int  # first column for it
    pool: int = -1  # for surplus: the first operation


def build_parcels(problem: Problem) -> Parcels:
    items, days = problem.items, problem.days
    first_day, made = problem.frozen_days, problem.empty_plan()
    if problem.pinned is not None:
        made[:, :first_day] = problem.pinned[:, :first_day]
    frozen = evaluate(problem, made)
    sources, capped = _sources(frozen, first_day) if first_day < days else ([], [])
    sources.sort(key=lambda source: -source.legs)
    limits = build_limits(frozen, first_day, np.array(capped, dtype=np.int64))

    table = np.array(sources, dtype=float).reshape(-1, 5)
    first, legs, ready, pool = table[:, [0, 1, 3, 4]].astype(np.int64).T.copy()
    position = np.arange(legs.max(initial=1))
    exists = position < legs[:, None]
    item = np.where(exists, first[:, None] + position, first[:, None])
    tonnes = table[:, 2:3] * items.ratio[first, None] / np.cumprod(items.ratio[item], axis=1) * exists

    cost = np.where(exists[:, :, None], _item_costs(problem)[item], np.inf) * np.where(exists, tonnes, 1.0)[:, :, None]
    cost[:, 0][np.arange(days) < ready[:, None]] = np.inf
    shipped = np.where(items.is_last & problem.ship_when_due, problem.orders.due[items.order] - 1, days).clip(0, days)
    rows, amounts = _item_resources(problem, limits)
    return Parcels(
        problem=problem,
        frozen=frozen,
        first_day=first_day,
        limits=limits,
        legs=legs,
        pool=np.where(pool < 0, np.arange(len(legs)), len(legs) + pool),
        is_surplus=pool >= 0,
        item=item,
        family=np.where(exists, items.family[item], -1),
        tonnes=tonnes,
        cooling=items.cooling[item].clip(max=days),
        shipped=shipped[item],
        rows=np.where(exists[:, :, None], rows[item], NOWHERE),
        amounts=amounts[item] * tonnes[:, :, None],
        cost=cost,
    )


def _sources(frozen: Evaluation, first_day: int) -> tuple[list[_Source], list[int]]:
    """The parcels, and the last steps whose total the sizes of the parcels do not limit.

    Within an order, tonnes are alike, so it loses nothing to let the first ready be the first to go on. The
    tonnes that finish are then those that netting picks, also where surplus is allowed. The exception is stock
    dated so late that new tonnes could overtake it; with surplus, any parcel of such an order may finish.
    """
    problem, items = frozen.problem, frozen.problem.items
    free = np.maximum(0.0, frozen.stock - still_cooling(problem, frozen.made.cumsum(axis=1)))[:, first_day:]
    released = np.diff(free, axis=1, prepend=0.0)
    lots: dict[int, list[tuple[int, float]]] = {}
    for i, t in np.argwhere((released > _NOTHING) & ~items.is_last[:, None]).tolist():
        lots.setdefault(i, []).append((first_day + t, float(released[i, t])))
    after_the_end = items.owned - items.present[:, -1]
    stock, ratio = (frozen.stock[:, -1].clip(min=0.0) + after_the_end).tolist(), items.ratio.tolist()
    left = (items.make - frozen.made.sum(axis=1)).clip(min=0.0).tolist()
    dated_late = (items.hot * (np.arange(problem.days) >= first_day + items.cooling[:, None])).sum(axis=1)
    dated_late += items.arriving[:, first_day:].sum(axis=1) + (after_the_end > _NOTHING)
    surplus = _surplus_sizes(problem)

    sources, capped = [], []
    for first, last in zip(problem.orders.first.tolist(), problem.orders.last.tolist(), strict=True):
        loose = problem.allow_surplus and bool(dated_late[first:last].any())
        need = left[last]
        for i in range(last - 1, first - 1, -1):
            wanted = need * ratio[i + 1]
            need = max(0.0, wanted - stock[i])
            for ready, tonnes in lots.get(i, ()):
                used = tonnes if loose else min(tonnes, wanted)
                wanted -= used
                sources.append(_Source(i + 1, last - i, used / ratio[i + 1], ready))
                if problem.allow_surplus:
                    sources.append(_Source(i + 1, last - i - 1, (tonnes - used) / ratio[i + 1], ready))
        if loose:
            capped.append(last)
            need = left[last] * float(np.prod(ratio[first : last + 1]))
        sources.append(_Source(first, last - first + 1, need, first_day))
        if first in surplus:
            sources.append(_Source(first, last - first, surplus[first], first_day, int(items.operation[first + 1])))
    return [source for source in sources if source.legs and source.tonnes > _NOTHING], capped


def _surplus_sizes(problem: Problem) -> dict[int, float]:
    """The purchases that may exceed their order, each with more tonnes than all surplus for its first line can use.

    Among orders that are made alike, the one due first holds surplus cheapest, so it stands for all of them.
    """
    items, orders, lines = problem.items, problem.orders, problem.operations
    if not problem.allow_surplus:
        return {}
    traits = np.column_stack([items.operation, items.warehouse, items.family, items.rate, items.holding])
    pins = np.zeros(len(orders.names)) if problem.pinned is None else ~np.isnan(problem.pinned)
    if problem.pinned is not None:
        pins = np.bincount(items.order, pins[:, ~pins.all(axis=0)].any(axis=1), len(orders.names))
    chosen: dict[bytes | int, int] = {}
    for o in np.argsort(orders.due, kind="stable").tolist():
        first, last = int(orders.first[o]), int(orders.last[o])
        if first < last:
            chosen.setdefault(o if pins[o] else traits[first : last + 1].tobytes(), first)
    firsts = np.array(sorted(chosen.values()), dtype=np.int64)
    intake = np.zeros(len(lines.names))
    np.maximum.at(intake, items.operation[firsts + 1], (items.rate * items.ratio)[firsts + 1])
    pinned = 0.0 if problem.pinned is None else float(np.nansum(problem.pinned[orders.first]))
    sizes = intake * lines.hours.sum(axis=1) + lines.cover.max(axis=1, initial=0.0) + pinned
    return dict(zip(firsts.tolist(), sizes[items.operation[firsts + 1]].tolist(), strict=True))


def _item_costs(problem: Problem) -> Floats:
    """(N, T) what a tonne made adds to every cost but start-ups [1]."""
    items, days = problem.items, problem.days
    due, column = problem.orders.due[items.order, None], np.arange(days)
    weight = np.ones((len(due), days))  # of a tonne in stock at the end of the day
    weight[:, -1] += np.maximum(0, due[:, 0] - days) - 0.5
    is_due = (column + 1 >= due) & items.is_last[:, None]
    daily = items.holding[:, None] * weight * ~(is_due & problem.ship_when_due)
    daily -= problem.orders.penalty[items.order, None] * is_due
    ahead = daily[:, ::-1].cumsum(axis=1)[:, ::-1]
    cost: Floats = ahead + items.holding[:, None] / 2
    made = np.flatnonzero(items.step > 0)
    cost[made] -= items.ratio[made, None] * ahead[made - 1]
    cost[made] = np.where(problem.operations.hours[items.operation[made]] > 0, cost[made], np.inf)
    cost[np.ix_(problem.orders.first, problem.purchasable == 0)] = np.inf
    if problem.pinned is not None:
        cost[problem.pinned == 0] = np.inf
    return cost


def _item_resources(problem: Problem, limits: Limits) -> tuple[Ints, Floats]:
    """(N, E) the rows that a tonne made touches, and by how much."""
    items, one = problem.items, np.ones(len(problem.items.order))
    room = limits.room[items.warehouse]
    load = np.where(items.step > 0, np.append(problem.operations.rate, 0.0)[items.operation] / items.rate, 1.0)
    entries = [
        (room, one),
        (limits.hours[items.operation], load),
        (limits.output[items.family], one),
        (limits.feed[np.roll(items.operation, -1)], one),
        (np.where(items.step > 0, np.roll(room, 1), NOWHERE), -items.ratio),
        (limits.feed[items.operation], -items.ratio),
        *((rows, one) for rows in (limits.pins, limits.finished) if rows.any()),
    ]
    return np.column_stack([rows for rows, _ in entries]), np.column_stack([amounts for _, amounts in entries])
