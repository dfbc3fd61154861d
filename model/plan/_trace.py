"""Follow the material of some lots through their orders' other steps, first in, first out."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np

from ..problem._problem import Floats, Ints
from ._evaluate import Evaluation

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
    """A lot is a span of all that its item has received, and, times the ratio, of what the item before has given."""
    items = plan.problem.items
    total = plan.made.cumsum(axis=1)
    found: dict[Place, float] = defaultdict(float)

    def overlap(at: Ints, span: Floats, ends: Floats) -> tuple[Ints, Ints, Floats]:
        """The item, column and span of each part of these items' lots that lies in the spans. Lots end at `ends`."""
        low, high = np.maximum(ends - plan.made[at], span[0, :, None]), np.minimum(ends, span[1, :, None])
        rows, days = np.nonzero(high - low > DUST)
        parts = np.stack([low[rows, days], high[rows, days]])
        for place, tonnes in zip(zip(at[rows].tolist(), days.tolist(), strict=True), parts[1] - parts[0], strict=True):
            found[place] += float(tonnes)
        return at[rows], days, parts

    own = np.stack([total[item, column] - plan.made[item, column], total[item, column]])  # (2, lots) of `total`
    at, span = item, own
    while (more := items.step[at] > 0).any():
        at = at[more] - 1
        at, days, span = overlap(at, span[:, more] * items.ratio[at + 1], total[at] + items.present[at])
        span -= items.present[at, days]
    at, days, span = item, column, own
    while (more := ~items.is_last[at]).any():
        received = (span + items.present[at, days])[:, more]
        at = at[more] + 1
        at, days, span = overlap(at, received / items.ratio[at], total[at])
    return found
