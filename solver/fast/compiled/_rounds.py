"""Many parcels moving, one after another."""

import numpy as np

from ....model.problem._problem import Floats, Ints
from ...jit._jit import entry, inner
from ._flow import improve
from ._moves import pick
from ._network import Network
from ._state import MULTIPLIER, PRICE, TOLL, Whereabouts, reprice, settle


@inner
def visit(net: Network, state: Whereabouts, visits: Ints, count: int, first: int, last: int) -> float:
    """Improve these parcels in a random order, on days near their own and near these. Returns the gain."""
    gain = 0.0
    for i in range(count):
        j = i + pick(count - i)
        visits[i], visits[j] = visits[j], visits[i]
        gain -= improve(net, state, visits[i], first, last)
    return gain


@entry
def move_all(net: Network, state: Whereabouts, pull: Floats, visits: Ints, seed: int) -> None:
    """Pull each row's multipliers toward its prices, and let all parcels move."""
    np.random.seed(seed)
    cells, days = state.cells[0], net.cost.shape[1]
    for r in range(len(cells)):
        for t in range(days):
            cells[r, MULTIPLIER, t] += pull[r] * (cells[r, PRICE, t] - cells[r, TOLL, t] - cells[r, MULTIPLIER, t])
            reprice(cells[r], t, net.is_level[r])
    for p in range(len(net.legs)):
        visits[p] = p
    visit(net, state, visits, len(net.legs), 0, days - 1)
    settle(state, False)
