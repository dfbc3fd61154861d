"""The natural units of a book, so that step sizes and penalties suit any plant and currency."""

from dataclasses import dataclass

import numpy as np

from ...model.problem._problem import Floats
from ..paths._parcels import HOURS, Parcels


@dataclass(frozen=True, eq=False)
class Scales:
    tonnes: Floats  # (R,) a day's throughput at each resource
    price: float  # start-up costs, spread over a day's output


def scales_of(parcels: Parcels) -> Scales:
    problem, limits = parcels.problem, parcels.limits
    lines, families, ordered = problem.operations, problem.families, ~parcels.is_surplus
    rows, amounts = parcels.rows[ordered], parcels.amounts[ordered]
    work = np.bincount(rows[:, :, HOURS].ravel(), amounts[:, :, HOURS].ravel(), len(limits.base))[limits.hours[:-1]]
    capacity = lines.hours.max(axis=1) * lines.rate
    daily = np.where(lines.continuous, capacity, np.minimum(capacity, 3 * work / problem.days)).clip(min=1.0)
    # Pins and promises concern one order, and are measured against an average one.
    tonnes = np.full(len(limits.base), max(1.0, float(problem.orders.tonnes.mean())))
    tonnes[limits.hours[:-1]] = tonnes[limits.feed[:-1]] = daily
    tonnes[limits.output[:-1]] = daily[families.operation]
    tonnes[limits.room] = np.minimum(problem.warehouses.room, daily.mean()).clip(min=daily.mean() / 10)
    in_use = np.isin(np.arange(len(families.names)), parcels.family)
    price = families.start_up_cost[in_use].sum() / max(1.0, daily[families.operation][in_use].sum())
    return Scales(tonnes, float(price) or 1.0)
