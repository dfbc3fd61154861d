"""Runs of annealing on all cores. Each starts from the best schedule, and heats only a part of the shop."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import count

import numpy as np

from ...model.schedule._evaluate import Schedule
from ...model.schedule._shop import Sequences
from ..search._cores import usable_cores
from ._annealer import Annealer
from ._layout import loosened, surcharged, tables_of
from ._recombine import recombined
from ._runs import Stage, draw_run
from ._search import ScheduleSearch
from .compiled._tables import Tables

_REPEATABLE_THREADS = 2  # what a run starts from depends on their number, so it must not depend on the machine


def improve(search: ScheduleSearch, is_proving: Callable[[], bool]) -> Iterator[None]:
    """Each run is an iteration. Yields after each, until the search stops. A proof that is under way keeps a core."""
    tables, is_repeatable = tables_of(search.shop), search.options.iterations is not None
    threads = _REPEATABLE_THREADS if is_repeatable else usable_cores()
    numbers, timer = count(), Annealer(tables, search.best, seed=0)
    running: deque[Future[Sequences]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        while not search.stop:
            while len(running) < max(1, threads - is_proving()):
                running.append(pool.submit(_run, search, tables, search.best, next(numbers)))
            done = running[0] if is_repeatable else wait(running, return_when=FIRST_COMPLETED).done.pop()
            running.remove(done)
            _take(search, timer, done.result())
            search.count_iteration()
            yield


def _run(search: ScheduleSearch, tables: Tables, start: Schedule, number: int) -> Sequences:
    random = np.random.default_rng([abs(search.options.seed), number])
    stages, surcharge, loose = draw_run(start, number, random)
    tables, seed = surcharged(tables, surcharge), int(random.integers(2**62))
    annealer = Annealer(tables, start, seed)
    if len(loose):
        leader = Annealer(loosened(tables, loose), start, seed)
        _cool(search, leader, stages.pop(0))
        annealer.adopt(leader.sequences())
    for stage in stages:
        _cool(search, annealer, stage)
    return annealer.sequences()


def _cool(search: ScheduleSearch, annealer: Annealer, stage: Stage) -> None:
    for heat in stage.heats:
        if not search.stop:
            annealer.work(stage.focus, heat, stage.work)


def _take(search: ScheduleSearch, timer: Annealer, found: Sequences) -> None:
    def judge(sequences: Sequences) -> float:
        cost = timer.adopt(sequences)
        return search.merit(cost, timer.on_plan)

    if better := recombined(search.best.sequences, found, judge):
        search.offer(better)
