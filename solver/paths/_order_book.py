"""The whole order book as parcels: one for each lot of stock, one for what is still to buy, and some for surplus."""

from typing import NamedTuple

import numpy as np

from ...model.plan._evaluate import Evaluation, evaluate
from ...model.problem._changeovers import fixed_changes
from ...model.problem._problem import Problem
from ...model.rules._material import still_cooling
from ._parcels import Parcels, legs_from, open_costs
from ._resources import build_resources

_NOTHING = 1e-7  # tonnes


class Source(NamedTuple):
    item: int  # of the first leg
    legs: int
    tonnes: float  # output of the first leg
    ready: int  # first column for it
    pool: int = -1  # for surplus


def build_parcels(problem: Problem) -> Parcels:
    first_day, lots = problem.frozen_days, problem.empty_plan()
    if problem.pinned is not None:
        lots[:, :first_day] = problem.pinned[:, :first_day]
    frozen = (change for change in fixed_changes(problem) if change.column < first_day)
    standing = evaluate(problem, lots, tuple(frozen))
    sources, capped = _sources(standing, first_day) if first_day < problem.days else ([], [])
    sources.sort(key=lambda source: -source.legs)
    return parcels_from(standing, sources, capped)


def parcels_from(standing: Evaluation, sources: list[Source], capped: list[int]) -> Parcels:
    """One for each source, which come with the most legs first. `capped` is as for `build_resources`."""
    problem, first_day = standing.problem, standing.problem.frozen_days
    table = np.array(sources, dtype=float).reshape(-1, len(Source._fields))
    first, legs, _, ready, pool = table.astype(np.int64).T.copy()
    item, tonnes = legs_from(problem, first, legs, table[:, Source._fields.index("tonnes")])
    return Parcels(
        problem=problem,
        standing=standing,
        first_day=first_day,
        resources=build_resources(standing, first_day, np.array(capped, dtype=np.int64)),
        legs=legs,
        ready=ready,
        pool=np.where(pool < 0, np.arange(len(legs)), len(legs) + pool),
        is_surplus=pool >= 0,
        item=item,
        tonnes=tonnes,
        cooling=problem.items.cooling[item].clip(max=problem.days),
        cost=open_costs(problem),
    )


def _sources(standing: Evaluation, first_day: int) -> tuple[list[Source], list[int]]:
    """The parcels, and the orders whose finished tonnes the sizes of the parcels do not limit.

    Within an order, tonnes are alike, so it loses nothing to let the first ready be the first to go on. The
    tonnes that finish are then those that netting picks, also where surplus is allowed. The exception is stock
    that comes so late that new tonnes could overtake it; with surplus, any parcel of such an order may finish.
    """
    problem, items = standing.problem, standing.problem.items
    cooled = np.maximum(0.0, standing.stock - still_cooling(problem, standing.made.cumsum(axis=1)))
    released = np.diff(cooled[:, first_day:], axis=1, prepend=0.0)
    releases: dict[int, list[tuple[int, float]]] = {}
    for i, t in np.argwhere((released > _NOTHING) & ~items.is_last[:, None]).tolist():
        releases.setdefault(i, []).append((first_day + t, float(released[i, t])))

    after_the_end = items.owned - items.present[:, -1]
    dated_late = items.hot * (np.arange(problem.days) >= first_day + items.cooling[:, None])
    comes_late = dated_late.any(axis=1) | items.arriving[:, first_day:].any(axis=1) | (after_the_end > _NOTHING)
    may_overtake = np.bincount(items.order, comes_late & ~items.is_last, len(problem.orders.names)) > 0
    may_overtake &= problem.allow_surplus

    stock = (standing.stock[:, -1].clip(min=0.0) + after_the_end).tolist()
    left = (items.make - standing.made.sum(axis=1)).clip(min=0.0).tolist()
    ratio, before = items.ratio.tolist(), items.before.tolist()
    sources = surplus_sources(problem, first_day)
    for last, is_loose in zip(problem.orders.last.tolist(), may_overtake.tolist(), strict=True):
        item, legs, need = last, 1, left[last]
        while before[item] >= 0:
            wanted = need * ratio[item]
            need = wanted if is_loose else max(0.0, wanted - stock[before[item]])
            for ready, tonnes in releases.get(before[item], ()):
                used = tonnes if is_loose else min(tonnes, wanted)
                wanted -= used
                sources.append(Source(item, legs, used / ratio[item], ready))
                if problem.allow_surplus:
                    sources.append(Source(item, legs - 1, (tonnes - used) / ratio[item], ready))
            item, legs = before[item], legs + 1
        sources.append(Source(item, legs, need, first_day))
    kept = [source for source in sources if source.legs and source.tonnes > _NOTHING]
    return kept, np.flatnonzero(may_overtake).tolist()


def surplus_sources(problem: Problem, first_day: int) -> list[Source]:
    """The purchases that may exceed their order, each with more tonnes than all surplus for its first lines can use.

    Among orders that are made alike, the one due first holds surplus cheapest, so it stands for all of them.
    """
    items, ways, orders, lines = problem.items, problem.ways, problem.orders, problem.operations
    if not problem.allow_surplus:
        return []
    of_way = np.column_stack([ways.operation, ways.family, ways.rate, ways.extra_cost])
    of_ways = np.where(ways.of_item[:, :, None] >= 0, of_way[ways.of_item], -1).reshape(len(items.order), -1)
    traits = np.column_stack([of_ways, items.warehouse, items.holding, items.ratio])
    has_pins, pinned_purchases = np.zeros(len(orders.names), bool), 0.0
    if problem.pinned is not None:
        is_pinned = ~np.isnan(problem.pinned[:, first_day:]).all(axis=1)
        has_pins = np.bincount(items.order[ways.item], is_pinned, len(orders.names)) > 0
        pinned_purchases = float(np.nansum(problem.pinned[orders.first]))
    chosen: dict[bytes | int, int] = {}
    for o in np.argsort(orders.due, kind="stable").tolist():
        if orders.first[o] != orders.last[o]:
            chosen.setdefault(o if has_pins[o] else traits[orders.items(o)].tobytes(), o)

    first_ways = {o: ways.listed(items.after[orders.first[o]]) for o in sorted(chosen.values())}
    fastest_intake = np.zeros(len(lines.names))
    for listed in first_ways.values():
        np.maximum.at(fastest_intake, ways.operation[listed], ways.rate[listed] * items.ratio[ways.item[listed]])
    can_use = fastest_intake * lines.hours.sum(axis=1) + lines.cover.max(axis=1, initial=0.0)
    pools: dict[frozenset[int], int] = {}
    sources = []
    for o, listed in first_ways.items():
        first_lines = ways.operation[listed]
        pool = pools.setdefault(frozenset(first_lines.tolist()), len(pools))
        tonnes = float(can_use[first_lines].sum()) + pinned_purchases
        sources.append(Source(int(orders.first[o]), int(items.step[orders.last[o]]), tonnes, first_day, pool))
    return sources
