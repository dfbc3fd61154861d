"""The method `fast`: one LP for a first plan and bound, then the bound on one core and annealing on the rest."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from itertools import chain

import numpy as np

from ..engines._interface import POLL_SECONDS
from ..jit._compiling import compiling
from ..paths._columns import unhindered
from ..paths._merging import merged
from ..paths._order_book import build_parcels
from ..paths._parcels import Parcels
from ..paths._paths import Mix
from ..search._cores import usable_cores
from ..search._search import Search
from ._campaigns import has_choice
from ._charges import charge_first_start_ups
from ._relax import Relaxed, breach_to_allow, relax
from ._start import Start, set_out
from ._thinning import thin_out

# Books up to these sizes, in items × days, go to the MIP at once, or when the bound has stopped rising.
_TINY, _SMALL = 1000, 2000
_ITEMS_A_PAIR = 3  # each pair of families on a line weighs on the MIP like this many items
_FIRST_NODES = 200
_LARGE = 6e6  # legs × days², from which the first LP is worth a head start


def run(search: Search) -> None:
    """The LP is the first iteration, and each run of `_improve.py` one more."""
    problem = search.problem
    pairs = sum(problem.set_ups[line].cost.size for line in problem.one_family_lines)
    size = (len(problem.items.order) + _ITEMS_A_PAIR * pairs) * problem.days
    with compiling("fast") as is_compiling:
        present = search.steadiness.lots if search.steadiness else problem.empty_plan()
        parcels = merged(build_parcels(problem), apart=np.asarray(present.any(axis=1)))
        if not (relaxed := relax(search, parcels, _head_start(search, parcels, is_compiling))):
            return
        start = set_out(search, parcels, relaxed)
        if search.best:
            charge_first_start_ups(search, parcels, relaxed)
        search.count_iteration()
        if not (search.best and has_choice(parcels).any()):
            _take_turns(search, _hand_over(search))
            return
        if size <= _TINY:
            _take_turns(search, _hand_over(search, _FIRST_NODES))
        if search.options.iterations is None:  # else the plan would depend on whether the loops were compiled already
            _take_turns(search, thin_out(search, start.parcels, start.relaxed, is_compiling))
        _wait(search, is_compiling)
    if not search.should_stop():
        _close_in(search, parcels, relaxed, start, size <= _SMALL)


def _head_start(search: Search, parcels: Parcels, is_compiling: Callable[[], bool]) -> Mix | None:
    if parcels.legs.sum() * parcels.days**2 < _LARGE:
        return None
    if search.options.iterations is not None:  # the plan must not depend on whether the loops were compiled already
        _wait(search, is_compiling)
    if is_compiling():
        return None
    from ._rough import rough_mix

    return rough_mix(parcels, unhindered(parcels, parcels.cost), search.should_stop)


def _wait(search: Search, is_compiling: Callable[[], bool]) -> None:
    while is_compiling() and not search.should_stop():
        time.sleep(POLL_SECONDS)


def _close_in(search: Search, parcels: Parcels, relaxed: Relaxed, start: Start, is_small: bool) -> None:
    from ._bound import Bound
    from ._improve import Improver

    improver = Improver(search, start.parcels, start.relaxed, start.mix)
    plans, bounds = (
        improver.chain(0),
        Bound(parcels, relaxed, breach_to_allow(search, parcels, relaxed)).raise_in(search),
    )
    if search.options.iterations is not None:
        _take_turns(search, plans, bounds)  # on one core, so that the result does not depend on which is ahead
        return
    afterwards = _hand_over(search) if is_small else improver.chain(1)
    work = [plans, chain(bounds, afterwards), *map(improver.chain, range(2, usable_cores()))]
    with ThreadPoolExecutor(len(work)) as pool:
        tasks = [pool.submit(_take_turns, search, task) for task in work]
        try:
            for task in wait(tasks, return_when=FIRST_EXCEPTION).done:
                task.result()
        finally:
            search.end(search.stop or "cancelled")


def _hand_over(search: Search, nodes: int | None = None) -> Iterator[None]:
    from ..whole._direct import branch_and_cut

    branch_and_cut(search, nodes=nodes)
    yield


def _take_turns(search: Search, *tasks: Iterator[None]) -> None:
    """Advance each task in turn, until all have ended or the search stops."""
    waiting = deque(tasks)
    while waiting and not search.should_stop():
        task = waiting.popleft()
        for _ in task:
            waiting.append(task)
            break
