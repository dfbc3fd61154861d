"""Lowering the cost, run by run. The LP ends each run with the exact lots for its campaigns.

A run either sets out afresh, or refines a plan by spells of annealing. Refining soon finds the small gains. The large
ones need other campaigns on several lines at once, which only a fresh start finds.
"""

import time
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...model.plan._evaluate import Evaluation, as_little_breach
from ..paths._parcels import Parcels
from ..paths._paths import Mix
from ..search._search import Search
from . import _dive
from ._annealer import Annealer, Cooling, Part
from ._campaigns import pattern_of
from ._polish import Polished, polish
from ._relax import Relaxed
from ._spells import Shape, calm, some_part, spell


class _Effort(NamedTuple):
    """Of a fresh run."""

    dive: int  # rounds
    cooling: Cooling  # without a dive


# The first chain shows a good plan soon, and the others take more care.
_BRISK, _THOROUGH = _Effort(75, Cooling(200, 0.25, 4)), _Effort(190, Cooling(600, 0.25, 4))
_QUICK, _AFTER_A_DIVE = Cooling(12, 0.25, 4), Cooling(20, 0.05, 15)
_ODDS_OF_A_DIVE = 0.7
_TIME_TO_SET_OUT = 0.4  # of the time limit; a chain that begins with less joins the others
_FRESH_SHAPES = (Shape(1.0, 56), Shape(0.2, 56), Shape(1.0, 12))
_SHARE_OF_TIME = 0.3  # of that which is left, for a dive or a cooling
_SPELLS_A_RUN = 10  # with an iteration limit
_RUN_TIME, _LAST_CALL = 4, 1.3  # without one, in the times of an LP: a run's length, and what the last LP is left
_PATIENCE, _PATIENCE_BEHIND = 0.06, 0.03  # spells without a gain, for each family and day
_CATCHING_UP = 0.15  # of the distance to the best plan
_WORTH_GOING_ON, _BELIEVABLE = 1e-4, 2e-3  # of the operating cost: a gain, and the annealer's error


@dataclass(eq=False)
class Lead:
    """A plan that is being refined."""

    found: Polished
    fruitless: int = 0  # spells


class Improver:
    """What the chains share. Several may run at once, each on its own thread."""

    def __init__(self, search: Search, parcels: Parcels, relaxed: Relaxed, mix: Mix) -> None:
        """The search must have a plan. `mix` is that plan's, or near it."""
        assert search.best
        self.search, self.parcels, self.relaxed = search, parcels, relaxed
        self.best = Lead(Polished(search.best, mix))
        self.lp_seconds = relaxed.seconds

    def chain(self, number: int) -> Iterator[None]:
        """Yields often, and goes on for ever. Each run is an iteration."""
        return _Chain(self, number).runs()

    def polish(self, annealer: Annealer, rival: Evaluation | None) -> Polished | None:
        search, began = self.search, time.monotonic()
        found = polish(search, self.parcels, self.relaxed.goal, annealer.pattern, annealer.mix, rival)
        self.lp_seconds = (self.lp_seconds + time.monotonic() - began) / 2
        if not found:
            return None
        found = Polished(found.plan, replace(found.mix, prices=annealer.mix.prices))  # the LP's own may be wild
        if (saved := self.saving(self.best.found, found)) > 0 and found.plan is search.best:
            is_much = saved > _WORTH_GOING_ON * found.plan.costs.operating
            self.best = Lead(found, 0 if is_much else self.best.fruitless)
        return found

    def saving(self, old: Polished, new: Polished) -> float:
        """Less breach is worth any cost."""
        if not as_little_breach(old.plan.breach, new.plan.breach):
            return np.inf
        if not as_little_breach(new.plan.breach, old.plan.breach):
            return -np.inf
        return self.search.score(old.plan) - self.search.score(new.plan)


class _Chain:
    """Refines its own plan for as long as that is catching up, then the best plan, and then sets out afresh."""

    def __init__(self, shared: Improver, number: int) -> None:
        self._shared, self._search, self._parcels = shared, shared.search, shared.parcels
        self._is_first, self._random = number == 0, np.random.default_rng([shared.search.options.seed, number])
        self._effort = _BRISK if self._is_first else _THOROUGH
        self._annealer = Annealer(shared.parcels, shared.relaxed, self._random)
        self._can_dive = bool(_dive.dives_for(shared.parcels).any()) and not shared.search.steadiness
        self._at_hand: Polished | None = None  # the plan whose campaigns the annealer holds

    def runs(self) -> Iterator[None]:
        whole, own = self._annealer.whole, None
        size = int(whole.families.sum()) * len(whole.days)
        if self._is_first or self._search.remaining() > _TIME_TO_SET_OUT * self._search.options.time_limit:
            if self._is_first and not self._can_dive:
                yield from self._set_out(whole, _QUICK)
            own = yield from self._set_out(whole, None if self._can_dive else self._effort.cooling)
        while True:
            if own and own.fruitless < _PATIENCE_BEHIND * size:
                own = yield from self._refine(own)
            elif self._shared.best.fruitless < _PATIENCE * size:
                yield from self._refine(self._shared.best)
            else:
                part = some_part(self._annealer, _FRESH_SHAPES, self._random)
                dives = self._can_dive and self._random.random() < _ODDS_OF_A_DIVE
                own = yield from self._set_out(part, None if dives else self._effort.cooling)

    def _set_out(self, part: Part, cooling: Cooling | None) -> Generator[None, None, Lead | None]:
        """Choose a part of the best plan anew: by a cooling, or else by a dive. None if that gives the best plan."""
        annealer, parcels, best = self._annealer, self._parcels, self._shared.best.found
        pattern, mix = pattern_of(parcels, best.plan), best.mix
        if cooling is None:
            is_held = ~(part.families[:, None] & np.isin(np.arange(parcels.days), part.days))
            rounds, cooling = self._progresses(self._effort.dive), _AFTER_A_DIVE
            pattern, mix = yield from _dive.dive(parcels, self._shared.relaxed, pattern, is_held, rounds, self._random)
            annealer.begin(pattern, mix)
            yield from annealer.ease_in()
        else:
            annealer.begin(pattern, mix)
        annealer.forget()
        annealer.part = part
        for progress in self._progresses(annealer.rounds_for(cooling)):
            annealer.work(cooling, progress)
            yield
        yield from annealer.mend()
        found = yield from self._polish(None)
        yield from self._end_run()
        return Lead(found) if found and found is not self._shared.best.found else None

    def _refine(self, lead: Lead) -> Generator[None, None, Lead | None]:
        """Returns the lead, unless it has become the best plan."""
        shared, base = self._shared, lead.found
        if base is not self._at_hand:
            self._annealer.begin(pattern_of(self._parcels, base.plan), base.mix)
            self._at_hand = base
        began, spells, gain = time.monotonic(), 0, 0.0
        while self._has_time_for_a_spell(began, spells):
            gain += yield from spell(self._annealer, self._random)
            spells += 1
        lead.fruitless += spells
        worth_going_on = _WORTH_GOING_ON * base.plan.costs.operating
        if gain > worth_going_on and (found := (yield from self._polish(base.plan))):
            saved = shared.saving(base, found)
            if saved > 0:
                lead.found = found
            if saved > max(worth_going_on, _CATCHING_UP * shared.saving(base, shared.best.found)):
                lead.fruitless = 0
        yield from self._end_run()
        return None if lead.found is shared.best.found else lead

    def _polish(self, rival: Evaluation | None) -> Generator[None, None, Polished | None]:
        annealer = self._annealer
        annealer.part = annealer.whole
        expected = (yield from calm(annealer)).cost
        found = self._shared.polish(annealer, rival)
        agrees = found and abs(self._search.score(found.plan) - expected) < _BELIEVABLE * found.plan.costs.operating
        self._at_hand = found if agrees else None
        return found

    def _end_run(self) -> Iterator[None]:
        self._search.count_iteration()
        yield

    def _progresses(self, rounds: int) -> Iterator[float]:
        """From 0 to 1. Without an iteration limit, rounds that would take too much of the time left are skipped."""
        search, began, done = self._search, time.monotonic(), 0
        seconds = max(0.01, _SHARE_OF_TIME * search.remaining()) if search.options.iterations is None else np.inf
        while (progress := max(done / rounds, (time.monotonic() - began) / seconds)) < 1:
            yield progress
            done += 1

    def _has_time_for_a_spell(self, began: float, spells: int) -> bool:
        if self._search.options.iterations is not None:
            return spells < _SPELLS_A_RUN
        lp_seconds = self._shared.lp_seconds
        is_last_call = self._search.remaining() < _LAST_CALL * lp_seconds
        return not spells or not (is_last_call or time.monotonic() - began > _RUN_TIME * lp_seconds)
