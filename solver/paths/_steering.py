"""Parcels that prefer the present lots of the next days, for a steady solve.

For a lot x and its present tonnes w, |x - w| = x - w + 2 max(0, w - x). So each near tonne pays the toll, and each
present lot is a *wish*: a lower limit that may be missed, at twice the toll.
"""

from dataclasses import replace

import numpy as np

from ...model.problem._problem import Floats
from ..search._steadiness import Steadiness
from ._parcels import Parcels
from ._resources import NOWHERE, Resources, Takes


def steered(parcels: Parcels, steadiness: Steadiness) -> Parcels:
    """Their cost is a plan's own with the charge, so it bounds nothing. The wishes are the last resources."""
    toll = steadiness.toll
    return replace(
        parcels,
        resources=_with_wishes(parcels.resources, steadiness.lots, 2 * toll),
        cost=parcels.cost + toll * steadiness.is_near,
        rebate=toll * float(steadiness.lots.sum()),
    )


def _with_wishes(resources: Resources, lots: Floats, price: float) -> Resources:
    ways = np.flatnonzero(lots.any(axis=1))
    rows = len(resources.base) + np.arange(len(ways))
    wished = np.pad(lots[ways], ((0, 0), (0, 1)))

    unused = (NOWHERE, 0.0, lots.shape[1])
    tables = zip(resources.takes, unused, strict=True)
    takes = Takes(*(np.pad(table, ((0, 0), (0, 1)), constant_values=value) for table, value in tables))
    place = np.count_nonzero(takes.amounts[ways], axis=1)
    takes.rows[ways, place], takes.amounts[ways, place] = rows, 1.0
    return replace(
        resources,
        base=np.vstack([resources.base, np.zeros(wished.shape)]),
        lower=np.vstack([resources.lower, np.where(wished > 0, wished, -np.inf)]),
        upper=np.vstack([resources.upper, np.full(wished.shape, np.inf)]),
        is_level=np.pad(resources.is_level, (0, len(rows))),
        soft_lower=np.pad(resources.soft_lower, (0, len(rows))),
        soft_upper=np.pad(resources.soft_upper, (0, len(rows))),
        takes=takes,
        wishes=rows,
        wish_price=price,
    )
