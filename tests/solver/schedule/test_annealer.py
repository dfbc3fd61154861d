"""The hot loops against the evaluator."""

import random
from collections import Counter

import numpy as np
import pytest

from coilplan.model.schedule._jobs import CannotSchedule
from coilplan.model.schedule._timing import timed
from coilplan.solver.schedule._annealer import Annealer
from coilplan.solver.schedule._layout import tables_of
from tests.solver.schedule._searches import busy_starts, has_heads, random_start


def rounding(shop):
    """The most that a second more or less for each time can cost."""
    return (shop.jobs.delay_cost.sum() / 24 + shop.lines.idle_cost.sum()) / 3600 + 1e-6


def free_jobs(shop):
    return np.setdiff1d(np.arange(len(shop.jobs)), [job for head in shop.heads for job in head])


@pytest.mark.parametrize("pinned", [False, True])
def test_after_any_moves_the_loops_have_the_evaluators_cost(pinned):
    seen = Counter()
    for seed in range(60):
        start = random_start(seed, pinned=pinned)
        shop = start.shop
        if not len(shop.jobs):
            continue
        annealer = Annealer(tables_of(shop), start, seed)
        assert annealer.cost == pytest.approx(start.cost, abs=rounding(shop))
        for heat in (1e6, 100, 10, 0):
            annealer.work(free_jobs(shop), heat, 10_000)
            schedule = timed(shop, annealer.sequences())
            assert annealer.cost == pytest.approx(schedule.cost, abs=rounding(shop)), (seed, heat)
            assert has_heads(schedule) and not schedule.broken
            seen.update(kind for kind, cost in schedule.costs._asdict().items() if cost)
            seen["another line"] += (schedule.line != start.line).any()
            seen["off hours"] += (schedule.end - schedule.start > shop.options.hours.max() + 1).any()
    assert set(+seen) == {*start.costs._fields, "another line", "off hours"}


def test_without_heat_the_cost_never_rises():
    for start in busy_starts(10):
        annealer = Annealer(tables_of(start.shop), start, seed=0)
        costs = [annealer.cost]
        for _ in range(20):
            annealer.work(free_jobs(start.shop), 0, 1000)
            costs.append(annealer.cost)
        assert max(np.diff(costs)) < 1e-6 and costs[-1] < costs[0]


def test_the_loops_find_the_deadlocks_that_the_evaluator_finds():
    verdicts = set()
    for seed, start in enumerate(busy_starts(30)):
        rng, shop, sequences = random.Random(seed), start.shop, [list(jobs) for jobs in start.sequences]
        jobs = max(sequences, key=len)
        jobs.insert(0, jobs.pop(rng.randrange(len(jobs))))
        try:
            expected = timed(shop, sequences).cost
        except CannotSchedule:
            expected = np.inf
        annealer = Annealer(tables_of(shop), start, seed)
        assert annealer.adopt(sequences) == pytest.approx(expected, abs=rounding(shop))
        verdicts.add(expected == np.inf)
    assert verdicts == {False, True}
