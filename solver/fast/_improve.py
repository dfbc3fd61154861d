"""Lowering the cost: anneal a part of the campaigns again, let the LP find their exact lots, and keep any gain.

The annealing sees costs only roughly, so one long run ends with a few mistakes, here and there. Many short runs,
each on a few lines or days and each judged by the LP, mend them one at a time.
"""

import time
from collections.abc import Iterator
from itertools import count

import numpy as np

from ...model.plan._evaluate import Evaluation
from ...model.problem._problem import Flags
from ..paths._parcels import Parcels
from ..paths._paths import Mix
from ..search._search import Search
from ._annealer import Annealer
from ._campaigns import has_choice, pattern_of
from ._polish import Polished, polish
from ._relax import Relaxed

# Trials for each family and day: in the first runs, which are on the whole plant, and in all later ones.
_FIRST_EFFORTS, _EFFORT = (6, 50), 30
_SHARE_OF_LINES, _WINDOW_DAYS = 0.25, 10
_PATIENCE, _WORTH_GOING_ON = 20, 1e-4  # runs without a gain of this share of the operating cost
_SOME_LINES, _SOME_DAYS, _EVERYTHING = range(3)  # what a run may change
_ODDS = (0.6, 0.3, 0.1)  # of each


class Improver:
    """Several chains may run at once, each on its own thread.

    A chain works on the best plan. When that has stopped getting better, the chain anneals the whole plant again, and
    works on the result instead, dearer as it may be, for as long as that improves.
    """

    def __init__(self, search: Search, parcels: Parcels, relaxed: Relaxed, mix: Mix) -> None:
        self._search, self._parcels, self._relaxed = search, parcels, relaxed
        self._mix = mix  # of the best plan, if that came from here
        self._polishing = relaxed.seconds  # the longest that an LP has taken

    def chain(self, number: int) -> Iterator[None]:
        """Yields often, and goes on for ever. Each run of annealing is an iteration."""
        search, parcels = self._search, self._parcels
        random = np.random.default_rng([search.options.seed, number])
        annealer = Annealer(parcels, self._relaxed, random)
        first, own, failures, to_beat = search.best, None, 0, np.inf
        for run in count(len(_FIRST_EFFORTS) - 1 if number else 0):
            if not (first and search.best):
                return
            if (score := search.score(search.best)) < to_beat:
                own, failures, to_beat = None, 0, score - _WORTH_GOING_ON * search.best.costs.operating
            is_afresh = failures >= _PATIENCE
            base = own or Polished(search.best, self._mix)
            is_whole = is_afresh or run < len(_FIRST_EFFORTS)
            families, days = self._part(random, _EVERYTHING if is_whole else random.choice(len(_ODDS), p=_ODDS))
            effort = _FIRST_EFFORTS[min(run, len(_FIRST_EFFORTS) - 1)] if is_whole else _EFFORT
            pattern = pattern_of(parcels, base.plan)
            annealer.begin(pattern, base.mix, families, days)
            yield from self._cool(annealer, effort * int(families.sum()) * len(days))
            failures += 1
            if not run or annealer.pattern.differs_from(pattern):
                rival = first if is_afresh else base.plan
                found = self._polish(annealer, rival)
                gain = _WORTH_GOING_ON * base.plan.costs.operating
                if found and (is_afresh or (own and search.score(found.plan) < search.score(own.plan) - gain)):
                    own, failures = found, 0
            search.count_iteration()
            yield

    def _part(self, random: np.random.Generator, kind: int) -> tuple[Flags, range]:
        parcels = self._parcels
        families, days = has_choice(parcels), range(parcels.first_day, parcels.days)
        if kind == _SOME_LINES:
            line = parcels.problem.families.operation
            is_chosen = random.random(line.max() + 1) < _SHARE_OF_LINES
            is_chosen[random.choice(line[families])] = True
            families &= is_chosen[line]
        elif kind == _SOME_DAYS:
            middle = int(random.integers(len(days)))
            days = days[max(0, middle - _WINDOW_DAYS // 2) : middle + _WINDOW_DAYS // 2]
        return families, days

    def _cool(self, annealer: Annealer, trials: int) -> Iterator[None]:
        """Without an iteration limit, a run that the time limit would cut short cools by the clock."""
        search, began, done = self._search, time.monotonic(), 0
        left = search.remaining()
        seconds = max(0.01, left / 3, left - self._polishing) if search.options.iterations is None else np.inf
        while (progress := max(done / trials, (time.monotonic() - began) / seconds)) < 1:
            done += annealer.work(progress)
            yield
        yield from annealer.mend()

    def _polish(self, annealer: Annealer, rival: Evaluation) -> Polished | None:
        search, began = self._search, time.monotonic()
        found = polish(search, self._parcels, self._relaxed.goal, annealer.pattern, annealer.mix, rival)
        self._polishing = max(self._polishing, time.monotonic() - began)
        if found and found.plan is search.best:
            self._mix = found.mix
        return found
