"""The search for a schedule, in this process: tours where they may prove one the best, and annealing for the rest."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import islice

from ..engines._interface import POLL_SECONDS
from ..jit._compiling import compiling
from ._exact import solve_tours, suits_tours
from ._search import ScheduleSearch

# Most days of one line are proven within this head start of the tours, and then need no compiled code.
_HEAD_START_SECONDS, _HEAD_START_NODES = 2.0, 300
_NODES_AN_ITERATION = 10


def run(search: ScheduleSearch) -> None:
    if sum(map(len, search.shop.heads)) == len(search.shop.jobs):  # all is pinned, and the earliest times are cheapest
        search.raise_bound(search.best.cost)
        return
    tours = solve_tours(search) if suits_tours(search.best) else iter(())
    if search.options.iterations is not None:  # they take turns, so that the result does not depend on which is ahead
        _advance(search, islice(tours, _HEAD_START_NODES))
        for _ in _anneal(search, lambda: False):
            _advance(search, islice(tours, _NODES_AN_ITERATION))
        return
    with ThreadPoolExecutor(1) as pool:
        proof = pool.submit(_advance, search, tours)
        try:
            wait([proof], _HEAD_START_SECONDS)
            _advance(search, _anneal(search, proof.running))
        finally:
            search.end()
        proof.result()


def _anneal(search: ScheduleSearch, is_proving: Callable[[], bool]) -> Iterator[None]:
    if search.stop:
        return
    with compiling("schedule") as is_compiling:
        while is_compiling() and not search.stop:
            time.sleep(POLL_SECONDS)
    if not search.stop:
        from ._improve import improve

        yield from improve(search, is_proving)


def _advance(search: ScheduleSearch, steps: Iterator[None]) -> None:
    for _ in steps:
        if search.stop:
            return
