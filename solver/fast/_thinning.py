"""Cheaper plans without the compiled loops, for the first solve on a machine: close the days with small lots."""

from collections.abc import Callable, Iterator

import numpy as np

from ..paths._parcels import Parcels
from ..search._search import Search
from ._campaigns import has_choice, pattern_of, with_changes
from ._polish import polish
from ._relax import Relaxed
from .compiled._codes import CLOSED, OPEN

_PATIENCE = 8  # LPs without a gain


def thin_out(search: Search, parcels: Parcels, relaxed: Relaxed, goes_on: Callable[[], bool]) -> Iterator[None]:
    """Yields after each LP. The first changes all families, and each later one a few."""
    random, mix, share = np.random.default_rng(search.options.seed), relaxed.mix, 1.0
    minimum = parcels.problem.families.minimum[:, None]
    failures = 0
    while failures < _PATIENCE and goes_on() and (best := search.best):
        pattern = pattern_of(parcels, best).days
        is_small = best.output < minimum * random.uniform(0.3, 1.2)
        thinned = np.where(is_small | (pattern == CLOSED), CLOSED, OPEN)
        # A gap of one day is bridged, if the family has the work for it.
        has_work = best.output.sum(axis=1, keepdims=True) > minimum * ((thinned == OPEN).sum(axis=1, keepdims=True) + 1)
        thinned[:, 1:-1][(thinned[:, :-2] == OPEN) & (thinned[:, 2:] == OPEN) & has_work] = OPEN
        chosen = has_choice(parcels) & (random.random(len(pattern)) < share)
        trial = with_changes(parcels, np.where(chosen[:, None], thinned, pattern), best.changes)
        found = polish(search, parcels, relaxed.goal, trial, mix, best)
        mix, failures = (found.mix, 0) if found and found.plan is search.best else (mix, failures + 1)
        share = 0.25
        yield
