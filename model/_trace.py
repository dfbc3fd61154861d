"""Follow the material of some lots through their orders' other steps, first in, first out."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np

from coilplan.model._evaluate import Evaluation
from coilplan.model._problem import Floats, Ints

Place = tuple[int, int]  # a lot's item and column

DUST = 1e-7  # tonnes that arithmetic leaves behind


def same_material(plan: Evaluation, places: Collection[Place]) -> dict[Place, float]:
    """The tonnes of every other lot that go into these lots, or are made from them."""
    chosen = np.array(list(places), dtype=np.int64).reshape(-1, 2)
    steps = plan.problem.items.step[chosen[:, 0]]
    found: dict[Place, float] = {}
    # Lots at one step hold different material, and add up. Lots at two steps may hold the same.
    for step in np.unique(steps):
        for place, tonnes in _follow(plan, *chosen[steps == step].T).items():
            found[place] = max(tonnes, found.get(place, 0.0))
    known = set(places)
    return {place: tonnes for place, tonnes in sorted(found.items()) if place not in known}


def _follow(plan: Evaluation, item: Ints, column: Ints) -> dict[Place, float]:
    """A lot is a span of its item's running total. Opening stock and the ratio map that span onto the next item's."""
    items = plan.problem.items
    end = plan.made[item].cumsum(axis=1)[np.arange(len(item)), column]
    own = np.stack([end - plan.made[item, column], end])  # (2, lots)
    found: dict[Place, float] = defaultdict(float)

    def add(at: Ints, span: Floats) -> None:
        total = plan.made[at].cumsum(axis=1)
        part = np.minimum(total, span[1, :, None]) - np.maximum(total - plan.made[at], span[0, :, None])
        rows, days = np.nonzero(part > DUST)
        for place, tonnes in zip(zip(at[rows].tolist(), days.tolist(), strict=True), part[rows, days], strict=True):
            found[place] += float(tonnes)

    at, span = item, own
    while (more := items.step[at] > 0).any():
        at = at[more] - 1
        span = np.maximum(0.0, span[:, more] * items.ratio[at + 1] - items.opening[at])
        add(at, span)
    at, span = item, own
    while (more := ~items.is_last[at]).any():
        at = at[more] + 1
        span = (span[:, more] + items.opening[at - 1]) / items.ratio[at]
        add(at, span)
    return found
