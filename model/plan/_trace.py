"""Follow the material of some lots through their orders' other steps, first in, first out."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np

from ..problem._problem import Floats, Ints
from ._evaluate import Evaluation

Place = tuple[int, int]  # a lot's way and column

DUST = 1e-7  # tonnes that arithmetic leaves behind


def same_material(plan: Evaluation, places: Collection[Place]) -> dict[Place, float]:
    """The tonnes of every other lot that go into these lots, or are made from them."""
    chosen = np.array(list(places), dtype=np.int64).reshape(-1, 2)
    steps = plan.problem.items.step[plan.problem.ways.item[chosen[:, 0]]]
    ends = _ends(plan)
    found: dict[Place, float] = {}
    # Lots at one step hold different material, and add up. Lots at two steps may hold the same.
    for step in np.unique(steps):
        for place, tonnes in _follow(plan, ends, *chosen[steps == step].T).items():
            found[place] = max(tonnes, found.get(place, 0.0))
    known = set(places)
    return {place: tonnes for place, tonnes in sorted(found.items()) if place not in known}


def _ends(plan: Evaluation) -> Floats:
    """(M, T) all that the item has made by the end of each lot. A day's lots count in the order of their ways."""
    so_far = plan.made.cumsum(axis=1) - plan.made
    ends = np.zeros_like(plan.lots)
    for ways in plan.problem.ways.of_item.T:
        items = np.flatnonzero(ways >= 0)
        so_far[items] += plan.lots[ways[items]]
        ends[ways[items]] = so_far[items]
    return ends


def _follow(plan: Evaluation, ends: Floats, way: Ints, column: Ints) -> dict[Place, float]:
    """A lot is a span of all that its item has received, and, times the ratio, of what the item before has given."""
    items, ways = plan.problem.items, plan.problem.ways
    found: dict[Place, float] = defaultdict(float)

    def overlap(item: Ints, span: Floats, *, with_stock: bool) -> tuple[Ints, Ints, Floats]:
        """The item, column and span of each part of these items' lots that lies in the spans."""
        rows, position = np.nonzero(ways.of_item[item] >= 0)
        item, span = item[rows], span[:, rows, None]
        way = ways.of_item[item, position]
        end = ends[way] + items.present[item] if with_stock else ends[way]
        low, high = np.maximum(end - plan.lots[way], span[0]), np.minimum(end, span[1])
        rows, days = np.nonzero(high - low > DUST)
        parts = np.stack([low[rows, days], high[rows, days]])
        for each, day, tonnes in zip(way[rows].tolist(), days.tolist(), (parts[1] - parts[0]).tolist(), strict=True):
            found[each, day] += tonnes
        return item[rows], days, parts

    own = np.stack([ends[way, column] - plan.lots[way, column], ends[way, column]])  # (2, lots) from and to
    item, span = ways.item[way], own
    while (more := items.before[item] >= 0).any():
        drawn = span[:, more] * items.ratio[item[more]]
        item, days, span = overlap(items.before[item[more]], drawn, with_stock=True)
        span -= items.present[item, days]
    item, days, span = ways.item[way], column, own
    while (more := items.after[item] >= 0).any():
        received = (span + items.present[item, days])[:, more]
        item = items.after[item[more]]
        item, days, span = overlap(item, received / items.ratio[item], with_stock=False)
    return found
