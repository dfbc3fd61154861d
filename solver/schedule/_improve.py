"""Runs of annealing on all cores. Each starts from the best schedule, and heats only a part of the shop."""

import os
from collections import deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import count

import numpy as np

from ...model.schedule._evaluate import Schedule
from ...model.schedule._shop import Sequences
from ._annealer import Annealer
from ._layout import tables_of
from ._runs import draw_run
from ._search import ScheduleSearch
from .compiled._tables import Tables

_MOST_THREADS = 8
_REPEATABLE_THREADS = 2  # what a run starts from depends on their number, so it must not depend on the machine
_GAIN = 1e-6  # a smaller share of the cost is rounding

Outcome = tuple[Schedule, Sequences | None]  # what a run started from, and its sequences if they are better


def improve(search: ScheduleSearch) -> Iterator[None]:
    """Each run is an iteration. Yields after each, until the search stops."""
    tables, is_repeatable = tables_of(search.shop), search.options.iterations is not None
    threads = _REPEATABLE_THREADS if is_repeatable else min(_MOST_THREADS, _cores())
    numbers = count()
    running: deque[Future[Outcome]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        while not search.stop:
            while len(running) < threads:
                running.append(pool.submit(_run, search, tables, search.best, next(numbers)))
            done = running[0] if is_repeatable else wait(running, return_when=FIRST_COMPLETED).done.pop()
            running.remove(done)
            _take(search, *done.result())
            search.count_iteration()
            yield


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _run(search: ScheduleSearch, tables: Tables, start: Schedule, number: int) -> Outcome:
    random = np.random.default_rng([abs(search.options.seed), number])
    annealer = Annealer(tables, start, int(random.integers(2**62)))
    run, to_beat = draw_run(start, number, random), annealer.cost * (1 - _GAIN)
    for heat in run.heats:
        if search.stop:
            break
        annealer.work(run.focus, heat, run.work)
    return start, annealer.sequences() if annealer.cost < to_beat else None


def _take(search: ScheduleSearch, start: Schedule, found: Sequences | None) -> None:
    """Another run may have improved other lines meanwhile, and then both gains can often be had."""
    if found is None:
        return
    best = search.best
    if best is not start:
        merged = [
            new if new != old else now for new, old, now in zip(found, start.sequences, best.sequences, strict=True)
        ]
        if sorted(job for sequence in merged for job in sequence) == list(range(len(start.shop.jobs))):
            search.offer(merged)
    search.offer(found)
