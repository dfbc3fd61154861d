"""Looking for cheap campaigns: the state of `compiled/_anneal.py`, and its rounds."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.problem._problem import Flags, Floats
from ..paths._parcels import Parcels
from ..paths._paths import Mix
from ._campaign_arrays import campaigns_for, pattern_in, put_pattern
from ._campaigns import Pattern, has_choice, pays_once
from ._dive import dives_for
from ._placement import mix_at, nowhere_yet, place
from ._relax import Relaxed
from ._soft_limits import SoftLimits
from .compiled._anneal import campaign_cost, make_trials
from .compiled._network import network_of
from .compiled._rounds import appraise, move_all

_TRIALS_A_ROUND = 100
# Soft limits let campaigns slide past each other; stiff ones price them truly. So every cooling ends cold and stiff.
_LAST_HEAT, _LAST_STIFFNESS = 0.02, 30
_MINIMUM_STIFFNESS, _PULL = (10, 40), (0.25, 0.15)  # from a cooling's start to its end; see `SoftLimits`
_PULL_AT_REST = 0.5
_DOUBT = 1.0  # see `compiled/_anneal.py`; it pays only where campaign minimums rule, and harms with changeovers
_FADING = 0.985  # of the hunches, in a round
_TRIFLE, _TRIFLE_AT_REST = 1e-3, 2e-4  # start-ups
_NEAR = 28  # days before and after a part, on which the parcels follow it
_SOFTENING, _ROUNDS_OF_EASING = 0.05, 40
_HARDENING, _ROUNDS_OF_MENDING, _MENDS_A_ROUND = 10, 60, 8


class Part(NamedTuple):
    """What may change."""

    families: Flags  # (F,)
    days: range


class Cooling(NamedTuple):
    trials: int  # for each family and day
    heat: float  # in start-ups, at the start
    stiffness: float  # of the limits, likewise at the start


class Appraisal(NamedTuple):
    cost: float  # as the augmented Lagrangian sees it; near the LP's once there is no strain
    strain: float


class Snapshot(NamedTuple):
    pattern: Pattern
    state: list[NDArray[Any]]
    hunches: Floats


class Annealer:
    def __init__(self, parcels: Parcels, relaxed: Relaxed, random: np.random.Generator) -> None:
        self._parcels, self._net, self._random = parcels, network_of(parcels), random
        self._plan = plan = campaigns_for(parcels, relaxed.goal.breach_price)
        self.part = self.whole = Part(has_choice(parcels), range(parcels.first_day, parcels.days))
        self.start_up = float(plan.start_up_cost[self.whole.families].mean())
        self.line = plan.line  # (F,) as is the next
        self.odds = self.whole.families * np.sqrt(plan.start_up_cost) * np.where(pays_once(parcels.problem), 0.1, 1.0)
        self._doubt = _DOUBT * bool(dives_for(parcels).any())
        self._at = nowhere_yet(self._net, _TRIFLE * self.start_up)
        self._limits = SoftLimits(parcels, plan, self._at.cells[0], relaxed.mix)

    @property
    def pattern(self) -> Pattern:
        return pattern_in(self._parcels, self._plan)

    @property
    def mix(self) -> Mix:
        return mix_at(self._net, self._at)

    def begin(self, pattern: Pattern, mix: Mix) -> None:
        self.part = self.whole
        place(self._parcels, self._net, self._at, mix)
        put_pattern(self._parcels, self._plan, pattern)
        self._limits.begin(pattern, mix.prices)

    def forget(self) -> None:
        """What trials have taught does not hold for quite another pattern."""
        self._plan.hunches.of_proposal[:] = self._plan.hunches.of_day[:] = 0.0

    def fade(self, share: float) -> None:
        """Keep this share of what is known of the days of `part`."""
        families, days = self.part
        self._plan.hunches.of_day[families, days.start : days.stop] *= share

    def rounds_for(self, cooling: Cooling) -> int:
        families, days = self.part
        return max(1, cooling.trials * int(families.sum()) * len(days) // _TRIALS_A_ROUND)

    def work(self, cooling: Cooling, progress: float) -> None:
        """One round of trials on `part`, at a point of the cooling from 0 to 1."""
        random, (families, days) = self._random, self.part
        odds = self.odds * families
        tried = random.choice(len(odds), _TRIALS_A_ROUND, p=odds / odds.sum())
        trials = np.column_stack([tried, random.integers(days.start, days.stop, _TRIALS_A_ROUND)])
        stiffness = _between((cooling.stiffness, _LAST_STIFFNESS), progress)
        self._limits.stiffen(stiffness, _between(_MINIMUM_STIFFNESS, progress))
        self.fade(_FADING)
        self._limits.ease()
        self._move(self._limits.pull(_between(_PULL, progress)), _TRIFLE)
        make_trials(
            self._net, self._at, self._plan, trials, _between((cooling.heat, _LAST_HEAT), progress), self._doubt
        )

    def rest(self, hardening: float = 1.0) -> Appraisal:
        """One round without trials, in which parcels and prices come nearer to the LP's."""
        self._limits.stiffen(hardening * _LAST_STIFFNESS, hardening * _MINIMUM_STIFFNESS[1])
        pull = self._limits.pull(_PULL_AT_REST)
        self._move(pull, _TRIFLE_AT_REST)
        self._limits.press_on(self.start_up)
        cost, strain = appraise(self._net, self._at, pull)
        return Appraisal(self._parcels.fixed_cost + campaign_cost(self._plan) + cost, strain)

    def ease_in(self) -> Iterator[None]:
        """Parcels that begin far from their places would throw the prices off, if the limits were stiff at once."""
        for hardening in np.geomspace(_SOFTENING, 1, _ROUNDS_OF_EASING):
            self.rest(hardening)
            yield

    def mend(self) -> Iterator[None]:
        """Soft limits let through campaigns that do not quite fit. Stiffen them, and make trials where that hurts.

        This also leaves the LP less to do. Yields after each round.
        """
        plan, self.part = self._plan, self.whole
        for hardening in np.geomspace(1, _HARDENING, _ROUNDS_OF_MENDING):
            self.rest(hardening)
            sore = np.argwhere((self._limits.burdens() > plan.start_up_cost[:, None]) & self.whole.families[:, None])
            if len(sore):
                self.forget()
                trials = self._random.permutation(sore)[:_MENDS_A_ROUND]
                make_trials(self._net, self._at, plan, trials, _LAST_HEAT, self._doubt)
            yield

    def snapshot(self) -> Snapshot:
        return Snapshot(self.pattern, [array.copy() for array in self._state()], self._plan.hunches.of_proposal.copy())

    def go_back(self, snapshot: Snapshot, loss: float) -> None:
        """The proposals that were kept since then are remembered to cost this much."""
        hunches = self._plan.hunches.of_proposal
        hunches[(hunches != snapshot.hunches) & (hunches < 0)] = loss / self.start_up
        for array, former in zip(self._state(), snapshot.state, strict=True):
            array[:] = former

    def _state(self) -> list[NDArray[Any]]:
        at, plan = self._at, self._plan
        whereabouts = at.cells[0], at.path_count[0], at.stops[0], at.shares[0]
        return [plan.pattern, *plan.sequences, *whereabouts, self._limits.boost]

    @property
    def _near(self) -> tuple[int, int]:
        """The first and last day."""
        days = self.part.days
        return max(0, days.start - _NEAR), min(self._parcels.days, days.stop + _NEAR) - 1

    def _move(self, pull: Floats, trifle: float) -> None:
        at = self._at._replace(trifle=trifle * self.start_up)
        move_all(self._net, at, pull, self._plan.visits, *self._near, int(self._random.integers(2**31)))


def _between(ends: tuple[float, float], progress: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** progress)
