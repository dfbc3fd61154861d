"""Parcels that differ only in their order and size, taken as one. No plan is lost, and a large book shrinks much."""

from dataclasses import replace

import numpy as np

from ...model.problem._problem import Flags, Floats, Ints
from ._parcels import Parcels, Parts

_DIGITS = 9  # to which the legs' shares of a parcel's tonnes must agree


def merged(parcels: Parcels, apart: Flags) -> Parcels:
    """Surplus stays as it is, and so does a parcel that may take one of the (M,) ways `apart`."""
    ways, count = parcels.problem.ways, len(parcels.legs)
    if not count:
        return parcels
    of_way = np.column_stack([parcels.cost, ways.operation, ways.family, ways.rate, *parcels.resources.takes])
    item_kind = _kinds(np.append(_kinds(of_way), -1)[ways.of_item])
    item_is_apart = np.asarray(np.append(apart, False)[ways.of_item].any(axis=1))
    is_apart = item_is_apart[parcels.item].any(axis=1) | parcels.is_surplus
    shares = (parcels.tonnes / parcels.size[:, None]).round(_DIGITS)
    own = np.where(is_apart, np.arange(count), -1)
    kind = _kinds(np.column_stack([own, parcels.ready, item_kind[parcels.item], shares, parcels.cooling]))

    kept = np.unique(kind, return_index=True)[1]
    size = np.bincount(kind, parcels.size)
    parts = np.argsort(kind, kind="stable")
    parts = parts[np.bincount(kind)[kind[parts]] > 1]
    return replace(
        parcels,
        legs=parcels.legs[kept],
        ready=parcels.ready[kept],
        pool=parcels.pool[kept],
        is_surplus=parcels.is_surplus[kept],
        item=parcels.item[kept],
        tonnes=parcels.tonnes[kept] * (size / parcels.size[kept])[:, None],
        cooling=parcels.cooling[kept],
        parts=Parts(kind[parts], parcels.item[parts], (parcels.size / size[kind])[parts]),
    )


def _kinds(table: Floats | Ints) -> Ints:
    """Equal rows get one number. The numbers come in the order of the rows' first appearance."""
    seen: dict[bytes, int] = {}
    return np.array([seen.setdefault(row.tobytes(), len(seen)) for row in table], np.int64)
