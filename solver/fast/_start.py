"""Where the search for cheaper plans sets out from."""

from dataclasses import dataclass, replace

import numpy as np

from ..paths._parcels import Parcels
from ..paths._paths import Mix
from ..paths._steering import steered
from ..search._search import Search
from ._campaigns import pattern_of
from ._first_plan import first_plan
from ._polish import polish
from ._relax import Relaxed


@dataclass(frozen=True, eq=False)
class Start:
    parcels: Parcels  # in a steady solve they are steered, and no use for a bound
    relaxed: Relaxed
    mix: Mix  # of the best plan, or near it


def set_out(search: Search, parcels: Parcels, relaxed: Relaxed) -> Start:
    """Offers a first plan with changeovers. In a steady solve, it offers the best lots for the present campaigns."""
    steadiness, mix = search.steadiness, None
    if steadiness:
        parcels = steered(parcels, steadiness)
        prices = np.pad(relaxed.mix.prices, ((0, len(parcels.resources.wishes)), (0, 0)))
        relaxed = replace(
            relaxed, mix=replace(relaxed.mix, prices=prices), goal=replace(relaxed.goal, cost=parcels.cost)
        )
        found = polish(search, parcels, relaxed.goal, pattern_of(parcels, steadiness.present), relaxed.mix, None)
        mix = found.mix if found else None
    if search.problem.one_family_lines and not (mix and search.least_breach_proven):
        mix = first_plan(search, parcels, relaxed)
    return Start(parcels, relaxed, mix or relaxed.mix)
