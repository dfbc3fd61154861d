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
    needed: int  # of the steps; the rest raise the bound by a few tenths of a percent
    # Shares of the time that is left. With less time than its steps take, a pass shortens them sooner.
    usual_time: float
    most_time: float  # for the needed steps

    def progress(self, done: int, time_used: float) -> float:
        hurried = min(time_used / self.usual_time, done / self.needed)
        return max(done / self.steps, hurried, time_used / self.most_time)


_PASSES = (_Pass(600, 0.4, 0.004, 600, 0.06, 0.06), _Pass(15_000, 0.45, 0.001, 4500, 0.3, 0.92))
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
        for each in _PASSES:
            seconds = max(search.remaining(), 0.01) if search.options.iterations is None else np.inf
            began, done = time.monotonic(), 0
            while (progress := each.progress(done, (time.monotonic() - began) / seconds)) < 1:
                breach = breach_to_allow(search, self._parcels, self._relaxed)
                search.raise_bound(self.step(each.first * (each.last / each.first) ** progress, breach))
                done += _STEPS_A_BOUND
                yield
