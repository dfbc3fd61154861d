"""The parcels on their paths, as `compiled/_state.py` holds them."""

import numpy as np

from ..paths._parcels import Parcels
from ..paths._paths import Mix, added
from .compiled import _state
from .compiled._network import Network, paths_at, scratch_for, stops_of
from .compiled._state import Whereabouts


def nowhere_yet(net: Network, trifle: float) -> Whereabouts:
    (count, longest), kinds = net.tonnes.shape, net.rows.shape[1]
    rows, width = len(net.is_level), net.cost.shape[1] + 1
    slots, entries = min(2 * width, max(8, 20_000 // count)), 2 * longest * kinds * (width + 1)
    return Whereabouts(
        cells=np.zeros((2, rows, _state.LAYERS, width)),
        path_count=np.zeros((2, count), np.int64),
        stops=np.full((2, count, slots, longest), width - 1, np.int64),
        shares=np.zeros((2, count, slots)),
        saved_rows=np.zeros((2, rows + 1), np.int64),
        saved_parcels=np.zeros((2, count + 1), np.int64),
        scratch=scratch_for(net),
        best=np.zeros(longest, np.int64),
        touched=np.zeros((3, entries), np.int64),
        deltas=np.zeros(entries),
        bends=np.zeros((4, entries)),
        trifle=trifle,
    )


def place(parcels: Parcels, net: Network, at: Whereabouts, mix: Mix) -> None:
    """Put each parcel on as many of its thickest paths as it has slots for, and note what they use."""
    order = np.lexsort((-mix.shares, mix.paths.parcel))
    slot = np.arange(len(order)) - np.searchsorted(mix.paths.parcel[order], mix.paths.parcel[order])
    kept = (slot < at.shares.shape[2]) & (mix.shares[order] > 1e-9)
    paths, shares, slot = mix.paths[order[kept]], mix.shares[order[kept]], slot[kept]
    shares /= np.bincount(paths.parcel, shares)[paths.parcel]
    at.path_count[0] = np.bincount(paths.parcel)
    at.stops[0, paths.parcel, slot], at.shares[0, paths.parcel, slot] = stops_of(net, paths), shares
    at.cells[0, :, _state.USE] = parcels.resources.usage(added(parcels, paths, shares))


def mix_at(net: Network, at: Whereabouts) -> Mix:
    parcel, slot = np.nonzero(np.arange(at.shares.shape[2]) < at.path_count[0, :, None])
    prices = at.cells[0, :, _state.PRICE] - at.cells[0, :, _state.TOLL]
    return Mix(paths_at(net, parcel, at.stops[0, parcel, slot]), at.shares[0, parcel, slot], prices)
