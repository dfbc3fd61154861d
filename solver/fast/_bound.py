"""Raising the lower bound: sets up the multipliers of `compiled/_ascent.py`, and chooses its steps."""

import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model.problem._problem import Floats
from ..paths._parcels import Parcels
from ..paths._paths import total_value
from ..search._search import Search
from ._multipliers import fee_weights, multipliers_at, paces_of, relaxation_of, work_for
from ._relax import Relaxed, breach_to_allow
from ._scales import scales_of
from .compiled._ascent import ascend, begin, tally
from .compiled._network import network_of
from .compiled._relaxation import MEAN, VALUE


class _Pass(NamedTuple):
    """Its steps shorten from the first length to the last, in units of `Scales.price`."""

    steps: int
    first: float
    last: float
    share_of_time: float  # of that which is left; with less time than its steps need, it shortens them sooner


_PASSES = (_Pass(600, 0.4, 0.004, 0.08), _Pass(15_000, 0.5, 0.001, 0.9))
_STEPS_A_BOUND = 50


class Bound:
    def __init__(self, parcels: Parcels, relaxed: Relaxed, breach: float) -> None:
        """For the plans with no more than this breach after the frozen days."""
        self._parcels, self._relaxed, self._net = parcels, relaxed, network_of(parcels)
        scales = scales_of(parcels)
        self._unit = scales.price
        # With a breach, the bound pays for all of it at the dearest soft price, so that price must not rise.
        dearest = parcels.resources.dearest_soft(relaxed.mix.prices) if relaxed.goal.breach else np.inf
        self._relaxation = relaxation = relaxation_of(parcels, self._net, breach, dearest)
        self._paces = paces_of(parcels, relaxation, scales)
        self._at = multipliers_at(parcels, relaxation, relaxed.mix)
        self._offers, self._answers, self._room = work_for(self._net, relaxation)
        begin(self._net, relaxation, self._at, fee_weights(parcels, relaxation, scales), self._answers, self._room)

    def step(self, length: float, breach: float, steps: int = _STEPS_A_BOUND) -> float:
        """Returns a proven bound. `breach` may be less than it was at first."""
        parcels, at, work = self._parcels, self._at, (self._offers, self._answers, self._room)
        campaigns = ascend(self._net, self._relaxation, at, *work, self._paces, steps, length * self._unit)
        refund = parcels.resources.refund(parcels.resources.allowed(at.prices[MEAN]), breach)
        return parcels.fixed_cost + campaigns + total_value(parcels, self._answers.values) - refund

    def open_shares(self, length: float, lure: Floats, steps: int) -> Floats:
        """(F, T, 2) the share of the steps in which a day ends a campaign, or keeps it going, at this lure for each."""
        shares, work = np.zeros(lure.shape), (self._offers._replace(lure=lure), self._answers, self._room)
        tally(self._net, self._relaxation, self._at, *work, self._paces, steps, length * self._unit, shares)
        return shares

    @property
    def prices(self) -> Floats:
        return self._parcels.resources.allowed(self._at.prices[VALUE])

    def raise_in(self, search: Search) -> Iterator[None]:
        """Yields after each bound."""
        for steps, first, last, share_of_time in _PASSES:
            seconds = share_of_time * search.remaining() if search.options.iterations is None else np.inf
            began, done = time.monotonic(), 0
            while (progress := max(done / steps, (time.monotonic() - began) / max(seconds, 0.01))) < 1:
                breach = breach_to_allow(search, self._parcels, self._relaxed)
                search.raise_bound(self.step(first * (last / first) ** progress, breach))
                done += _STEPS_A_BOUND
                yield
