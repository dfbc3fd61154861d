"""Shops for the tests of the search, and a search in this process. All are synthetic."""

import random
from dataclasses import replace

from coilplan.model.schedule._timing import timed
from coilplan.solver.schedule._method import run
from coilplan.solver.schedule._search import ScheduleSearch
from coilplan.solver.schedule._types import ScheduleOptions
from tests.model.schedule._shops import random_planned, random_sequences, shop_of
from tests.solver._runs import NO_HURRY


def random_start(seed, *, pinned=False):
    """Any valid schedule of a random shop, in which some lines may have a pinned head."""
    shop, rng = shop_of(random_planned(seed)), random.Random(seed)
    sequences = random_sequences(shop, rng)
    if pinned:
        shop = replace(shop, heads=tuple(tuple(jobs[: rng.randint(0, len(jobs) // 2)]) for jobs in sequences))
    return timed(shop, sequences)


def busy_starts(count, *, pinned=False):
    """Of the first random shops that have enough jobs to give the search a choice."""
    starts = (random_start(seed, pinned=pinned) for seed in range(1000))
    busy = (start for start in starts if len(start.shop.jobs) >= 20)
    return [next(busy) for _ in range(count)]


def has_heads(schedule):
    return all(jobs[: len(head)] == head for jobs, head in zip(schedule.sequences, schedule.shop.heads, strict=True))


def searched(start, report=None, **options):
    search = ScheduleSearch(start, ScheduleOptions(time_limit=NO_HURRY, **options), report)
    run(search)
    return search
