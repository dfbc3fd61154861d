"""The natural units of a book, so that step sizes and penalties suit any plant and currency."""

from dataclasses import dataclass

import numpy as np

from ...model.problem._problem import Floats
from ...model.rules._rule import Place
from ..paths._parcels import Parcels
from ._campaigns import has_work, usual_start_up

_BUSY_DAY = 3  # average days' work; a line that stands idle much of the time runs in bursts


@dataclass(frozen=True, eq=False)
class Scales:
    tonnes: Floats  # (R,) a day's throughput at each resource
    price: float  # start-up costs, spread over a day's output


def scales_of(parcels: Parcels) -> Scales:
    problem, resources = parcels.problem, parcels.resources
    families, daily = problem.families, _daily_output(parcels)
    # Pins and promises concern one order, and are measured against an average one.
    tonnes = np.full(len(resources.base), max(1.0, float(problem.orders.tonnes.mean())))
    for rule, rows in resources.of_rule.items():
        bound = resources.upper[rows, :-1].max(axis=1)
        elsewhere = np.minimum(bound, daily.mean()).clip(min=daily.mean() / 10)
        tonnes[rows] = daily if rule.place is Place.LINE else elsewhere
    tonnes[resources.output] = daily[families.operation]
    in_use = has_work(parcels)
    price = usual_start_up(problem)[in_use].sum() / max(1.0, daily[families.operation][in_use].sum())
    return Scales(tonnes, float(price) or 1.0)


def _daily_output(parcels: Parcels) -> Floats:
    """(K,) tonnes at the line's own rate."""
    lines, ways = parcels.problem.operations, parcels.problem.ways
    parcel, leg, way = parcels.choices()
    on_line = (ways.operation[way] >= 0) & ~parcels.is_surplus[parcel]
    hours = parcels.tonnes[parcel, leg] / ways.rate[way]
    work = np.bincount(ways.operation[way[on_line]], hours[on_line], len(lines.names)) * lines.rate
    capacity = lines.hours.max(axis=1) * lines.rate
    daily: Floats = np.where(lines.continuous, capacity, np.minimum(capacity, _BUSY_DAY * work / parcels.days))
    return daily.clip(min=1.0)
