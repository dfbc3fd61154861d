"""A quick bound on start-ups: a family that runs at all starts at least once, unless it is running already.

Each parcel that uses the family is charged what it would lose by doing without, until one start-up is paid for.
Under the paper's rules no family starts twice, so this closes most of the gap that the LP leaves.
"""

import numpy as np

from ..paths._parcels import Parcels
from ..paths._paths import cheapest_days, leg_costs, total_value
from ..search._search import Search
from ._relax import Relaxed, bound_at, breach_to_allow


def charge_first_start_ups(search: Search, parcels: Parcels, relaxed: Relaxed) -> None:
    prices, start_up_cost = relaxed.mix.prices, parcels.problem.families.start_up_cost * ~parcels.problem.is_exclusive
    cost, _ = leg_costs(parcels, parcels.cost + parcels.resources.charges(prices))
    _, values = cheapest_days(parcels, cost)
    ways = parcels.problem.ways
    has_one_way = (ways.of_item >= 0).sum(axis=1) == 1
    needed = np.where(has_one_way[parcels.item] & (parcels.tonnes > 0), ways.family[parcels.item], -1)  # (P, S)
    for family in np.argsort(-start_up_cost, kind="stable").tolist():
        legs = (needed == family) & ~parcels.is_surplus[:, None]
        legs &= legs.cumsum(axis=1) == 1  # a route may visit the family twice
        if parcels.warm_at_first[family] or not (start_up_cost[family] and legs.any()) or search.should_stop():
            continue
        loss = cheapest_days(parcels, np.where(legs[:, :, None], np.inf, cost))[1] - values
        if loss.sum() > 0:
            charge = loss * min(1.0, start_up_cost[family] / loss.sum())
            cost += (legs * charge[:, None])[:, :, None]
            values = values + charge
    breach = breach_to_allow(search, parcels, relaxed)
    search.raise_bound(bound_at(parcels, prices, total_value(parcels, values), breach))
