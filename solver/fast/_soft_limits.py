"""The limits as the annealing has them: their bounds, their first multipliers, and how stiff they are."""

import numpy as np

from ...model.problem._problem import Floats
from ..paths._parcels import Parcels
from ..paths._paths import Mix, added
from ._campaigns import Pattern, changeover_load, minimums
from ._scales import scales_of
from .compiled._anneal import Campaigns
from .compiled._codes import CLOSED
from .compiled._state import AHEAD, LOWER, MULTIPLIER, PRICE, STIFFNESS, TOLL, UPPER, USE

_MINIMUM_PULL = 0.3
# An LP's prices are not unique, and a wild one would make trials look far better than they are.
_DEAREST_MINIMUM = 2  # start-ups, for a whole minimum
_FAR_OFF = 1000  # `Scales.price`, from those of the first LP, which are then used instead
# A cell is stuck if it keeps this share of its excess in a round, and strains by this share of a start-up.
_STUCK, _FELT = 0.95, 0.002
_BOOST, _EASING, _MOST_BOOST = 1.5, 0.7, 1000  # of its stiffness: in such a round, in any other, and in all


class SoftLimits:
    """They work on the (R, layers, T + 1) `cells` of `Whereabouts`. `first` is the first LP's solution."""

    def __init__(self, parcels: Parcels, plan: Campaigns, cells: Floats, first: Mix) -> None:
        self._parcels, self._plan, self._cells, self._scales = parcels, plan, cells, scales_of(parcels)
        self._first_prices = first.prices
        self.boost, self._excess = np.ones(first.prices.shape), np.zeros(first.prices.shape)
        # Where a breach cannot be avoided, the parcels may keep the one that the LP chose.
        resources = parcels.resources
        usage = resources.usage(added(parcels, first.paths, first.shares))
        self._lower, self._upper = np.minimum(resources.lower, usage), np.maximum(resources.upper, usage)
        self._lower[resources.wishes] = resources.lower[resources.wishes]

    def begin(self, pattern: Pattern, prices: Floats) -> None:
        """The parcels must have been placed."""
        parcels, plan, cells = self._parcels, self._plan, self._cells
        self.boost[:], self._excess[:] = 1.0, 0.0
        least, is_closed = minimums(parcels.problem, pattern.days), pattern.days[:, plan.first_day :] == CLOSED
        cells[:, USE] += changeover_load(parcels, pattern.changes)
        cells[:, LOWER], cells[:, UPPER] = self._lower, self._upper
        cells[plan.row, LOWER, :-1] = np.where(least > 0, least, -np.inf)
        cells[plan.row, TOLL, plan.first_day : -1] = plan.toll[:, None] * is_closed

        is_far_off = np.abs(prices - self._first_prices).max() > _FAR_OFF * self._scales.price
        dearest = _DEAREST_MINIMUM * plan.start_up_cost[:, None] / np.where(least > 0, least, np.inf)
        cells[:, MULTIPLIER] = self._first_prices if is_far_off else prices
        cells[plan.row, MULTIPLIER, :-1] = prices[plan.row, :-1].clip(-dearest, 0.0)
        cells[:, PRICE] = cells[:, MULTIPLIER] + cells[:, TOLL]
        cells[:, AHEAD] = parcels.resources.ahead(cells[:, PRICE])

    def stiffen(self, of_limits: float, of_minimums: float) -> None:
        """`of_limits` is in `Scales.price`, for a day's throughput past a limit; a warehouse or feed pays twice that.

        `of_minimums` is twice the start-ups that it costs to make none of a campaign minimum.
        """
        plan, scales, resources = self._plan, self._scales, self._parcels.resources
        stiffness = of_limits * scales.price / scales.tonnes * (1 + resources.is_level)
        minimum = np.maximum(plan.minimum, scales.tonnes[plan.row] / 20)
        stiffness[plan.row] = np.maximum(stiffness[plan.row], of_minimums * plan.start_up_cost / minimum**2)
        # A wish may be missed, so its price must stay near what that costs.
        stiffness[resources.wishes] = resources.wish_price / self._lower[resources.wishes].max(axis=1)
        self._cells[:, STIFFNESS] = stiffness[:, None] * self.boost

    def pull(self, usual: float) -> Floats:
        """(R,) the share of the way by which a round moves each multiplier toward its price."""
        pull = np.full(len(self._cells), usual)
        pull[self._plan.row], pull[self._parcels.resources.wishes] = _MINIMUM_PULL, 0.0
        return pull

    def press_on(self, start_up: float) -> None:
        """Stiffen the cells that are stuck. A few tonnes that cannot be made then soon show their true cost."""
        cells = self._cells
        pressure = cells[:, PRICE] - cells[:, TOLL] - cells[:, MULTIPLIER]
        excess = pressure / cells[:, STIFFNESS]
        is_stuck = (excess * self._excess > _STUCK * self._excess**2) & (pressure * excess > _FELT * start_up)
        is_stuck[self._parcels.resources.wishes] = False
        self.boost *= np.where(is_stuck, _BOOST, _EASING)
        self.boost.clip(1.0, _MOST_BOOST, out=self.boost)
        self._excess = excess

    def ease(self) -> None:
        """During trials, which would be blocked by a cell that stayed stiff."""
        np.maximum(1.0, self.boost * _EASING, out=self.boost)

    def burdens(self) -> Floats:
        """(F, T) what being closed, or having to make the minimum, costs each day."""
        output = self._cells[self._plan.row, :, :-1]
        burdens: Floats = output[:, TOLL] * output[:, USE] - output[:, MULTIPLIER] * self._plan.minimum[:, None]
        return burdens
