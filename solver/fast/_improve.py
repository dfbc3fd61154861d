"""Lowering the cost: anneal the campaigns, let the LP find their exact lots, and begin again with more patience."""

import time
from collections.abc import Iterator

import numpy as np

from coilplan.model._evaluate import Evaluation
from coilplan.model._problem import Ints
from coilplan.solver._search import Search
from coilplan.solver.fast._annealer import O, Annealer
from coilplan.solver.fast._campaigns import fit, has_choice, pattern_of
from coilplan.solver.fast._parcels import Parcels
from coilplan.solver.fast._paths import Mix, plan_of
from coilplan.solver.fast._relax import Relaxed
from coilplan.solver.fast._scales import scales_of

_TRIALS_A_STEP = 60
_FIRST_TRIALS = 3  # for each family and day
_GROWTH, _MOST_TRIALS = 3, 243


def improve(search: Search, parcels: Parcels, relaxed: Relaxed, chain: int) -> Iterator[None]:
    """Yields often, and never ends. Each run of annealing is an iteration."""
    annealer, mix = Annealer(parcels, relaxed, [search.options.seed, chain]), relaxed.mix
    cells = int(has_choice(parcels).sum()) * (parcels.days - parcels.first_day)
    effort, polishing = _FIRST_TRIALS, 0.0
    while search.best:
        annealer.begin(pattern_of(parcels, search.best), mix)
        steps, began = max(10, effort * cells // _TRIALS_A_STEP), time.monotonic()
        # Without an iteration limit, the last run cools by the clock, so that it is done in time.
        seconds = max(0.1, search.remaining() - 2 * polishing) if search.options.iterations is None else np.inf
        for step in range(steps):
            if (progress := max(step / steps, (time.monotonic() - began) / seconds)) >= 1:
                break
            annealer.work(progress, 3)
            yield
        began = time.monotonic()
        annealer.work(1.0, 20, 0)
        _, mix = polish(search, parcels, relaxed, annealer.pattern, annealer.mix)
        polishing, effort = time.monotonic() - began, min(_MOST_TRIALS, effort * _GROWTH)
        search.count_iteration()
        yield


def polish(
    search: Search, parcels: Parcels, relaxed: Relaxed, pattern: Ints, mix: Mix
) -> tuple[Evaluation | None, Mix]:
    """Offer the best lots for the pattern. Where they depart from it, the start-up is paid anyway: solve again."""
    scales, plan = scales_of(parcels), None
    toll = O.get("pt", 300) * parcels.problem.families.start_up_cost / scales.tonnes[parcels.limits.output[:-1]]
    tolerance = 2e-5 * search.best.costs.operating if search.best else 0.0
    for _ in range(3):
        state = fit(parcels, pattern, toll, relaxed.goal, mix, tolerance, search.engine, search.should_stop)
        if state is None:
            break
        mix = state.answer.mix
        plan = search.offer(plan_of(parcels, mix.paths, mix.shares))
        pattern, planned = pattern_of(parcels, plan), pattern
        if not ((pattern > planned).any()):
            break
    return plan, mix
