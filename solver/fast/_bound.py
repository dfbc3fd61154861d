"""Raising the lower bound: sets up the multipliers of `compiled/_ascent.py`, and chooses its steps."""

from collections.abc import Iterator

import numpy as np

from ..paths._parcels import Parcels
from ..paths._paths import added, total_value
from ..search._search import Search
from ._campaigns import most_output
from ._relax import Relaxed, breach_to_allow
from ._scales import scales_of
from .compiled._ascent import DRIFT, MEAN, VALUE, Multipliers, Relaxation, ascend
from .compiled._lines import lines_of
from .compiled._network import network_of, scratch_for
from .compiled._state import LAYERS
from .compiled._walks import Earnings, labels_for

# Each pass shortens its steps from the first length to the last, in units of `Scales.price`.
_PASSES = ((1500, 1.0, 0.02), (6000, 0.2, 0.003), (24000, 0.05, 0.001))
_STEPS_A_BOUND = 100
_MEMORY = 0.93  # of the subgradient, from one step to the next
_FLOW_PACE, _LEVEL_PACE = 4.0, 1.0


class Bound:
    def __init__(self, parcels: Parcels, relaxed: Relaxed) -> None:
        self._parcels, self._relaxed, self._net = parcels, relaxed, network_of(parcels)
        resources, families, mix = parcels.resources, parcels.problem.families, relaxed.mix
        scales = scales_of(parcels)
        self._unit = scales.price
        # With a breach, the bound pays for all of it at the dearest soft price, so that price must not rise.
        dearest = resources.dearest_soft(mix.prices) if relaxed.goal.breach else np.inf
        lines = lines_of(parcels)
        self._relaxation = Relaxation(
            family=np.where(parcels.is_surplus[:, None, None], -1, parcels.problem.ways.family[self._net.ways]),
            is_surplus=parcels.is_surplus,
            row=resources.output.copy(),
            start_up_cost=families.start_up_cost,
            minimum=families.minimum,
            most=most_output(parcels.problem),
            running=parcels.warm_at_first.copy(),
            base=resources.base,
            lower=resources.lower,
            upper=resources.upper,
            pace=np.where(resources.is_level, _LEVEL_PACE, _FLOW_PACE) / scales.tonnes,
            dearest=np.where([resources.soft_lower, resources.soft_upper], dearest, np.inf) * [[-1], [1]],
            lines=lines,
        )
        count, longest, choices = self._net.ways.shape
        days, table, kinds = parcels.days, resources.base.shape, len(families.names)
        self._at = Multipliers(
            prices=np.zeros((3, *table)),
            fees=np.zeros((count, longest, choices, 3, days)),
            rents=np.zeros((3, 2, kinds, days)),
            values=np.zeros(count),
            shares=np.where(parcels.is_surplus, 1e-3, 1.0),
            paths=np.zeros((count, longest), np.int64),
            cells=np.zeros((table[0], LAYERS, days + 1)),
            used=np.zeros(table),
            earn=Earnings(
                fees=np.zeros((kinds, days)),
                shared=np.zeros((kinds, days, days)),
                rents=np.zeros((kinds, days)),
                hour_prices=np.zeros(lines.capacity.shape),
            ),
            openings=np.zeros((kinds, days * (lines.families.shape[1] + 1), 2), np.int64),
            opening_count=np.zeros(kinds, np.int64),
            granted=np.zeros((2, kinds, days)),
            before=np.zeros(days, np.int64),
            opened=np.zeros(days),
            labels=labels_for(lines),
            scratch=scratch_for(self._net),
        )
        self._at.prices[VALUE] = mix.prices
        self._at.prices[DRIFT] = resources.usage(added(parcels, mix.paths, mix.shares))

    def step(self, length: float, breach: float, steps: int = _STEPS_A_BOUND) -> float:
        """Returns a bound that is proven for the plans with no more than this breach after the frozen days."""
        parcels, at = self._parcels, self._at
        families = ascend(self._net, self._relaxation, at, parcels.first_day, steps, length * self._unit, _MEMORY)
        refund = parcels.resources.refund(parcels.resources.allowed(at.prices[MEAN]), breach)
        return parcels.fixed_cost + families + total_value(parcels, at.values) - refund

    def raise_in(self, search: Search) -> Iterator[None]:
        """Yields after each bound, and ends when a whole pass has closed next to nothing of the gap."""
        best = -np.inf
        for steps, first, last in _PASSES:
            before = best
            for length in np.geomspace(first, last, steps // _STEPS_A_BOUND):
                best = max(best, self.step(length, breach_to_allow(search, self._parcels, self._relaxed)))
                search.raise_bound(best)
                yield
            if search.best and best - before < 0.01 * (search.best.cost - best):
                return
