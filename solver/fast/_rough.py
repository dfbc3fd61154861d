"""A start for the first LP of a large book. From no start, column generation needs very many rounds of large LPs."""

from collections.abc import Callable

import numpy as np

from ..paths._parcels import Parcels
from ..paths._paths import Mix
from ._placement import mix_at, nowhere_yet, place
from ._scales import scales_of
from .compiled import _state
from .compiled._network import network_of
from .compiled._rounds import move_all

_ROUNDS = 800
_STIFFNESS = (3, 300)  # from the first round to the last, as in `_annealer.py`
_PULL = 0.6
_TRIFLE = 1e-5  # of the start-ups that go with a day's throughput


def rough_mix(parcels: Parcels, start: Mix, should_stop: Callable[[], bool]) -> Mix:
    """Near the LP's optimum, and within the limits only roughly."""
    net, scales, resources = network_of(parcels), scales_of(parcels), parcels.resources
    at = nowhere_yet(net, _TRIFLE * scales.price * float(scales.tonnes[resources.hours].mean()))
    place(parcels, net, at, start)
    cells = at.cells[0]
    cells[:, _state.LOWER], cells[:, _state.UPPER] = resources.lower, resources.upper
    unit = scales.price / scales.tonnes * (1 + resources.is_level)
    pull, visits = np.full(len(unit), _PULL), np.zeros(len(parcels.legs), np.int64)
    for number, stiffness in enumerate(np.geomspace(*_STIFFNESS, _ROUNDS)):
        if should_stop():
            break
        cells[:, _state.STIFFNESS] = stiffness * unit[:, None]
        move_all(net, at, pull, visits, 0, parcels.days - 1, number)
    return mix_at(net, at)
