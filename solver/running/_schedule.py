"""Search for a schedule in a child process, and keep the best of what it reports."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ...model.schedule._evaluate import Schedule
from ...model.schedule._jobs import CannotSchedule
from ...model.schedule._shop import Sequences, Shop
from ...model.schedule._timing import timed
from ..schedule._dispatcher import dispatched
from ..schedule._search import ScheduleSearch
from ..schedule._types import ScheduleOptions, ScheduleProgress, ScheduleResult
from ._child import Child
from ._worker import End, Send


def find_schedule(
    shop: Shop,
    options: ScheduleOptions,
    on_progress: Callable[[ScheduleProgress], None] | None = None,
    cancel: threading.Event | None = None,
    *,
    start: Schedule | None = None,
) -> ScheduleResult:
    """This blocks, and calls `on_progress` in the caller's thread. Each line begins with its head in `shop.heads`.

    If `start` has this shop's jobs and heads and breaks no rule, the result is no worse. Raises `CannotSchedule` if
    a line runs out of hours. A search that fails raises nothing: the result gives the reason, with the best until then.
    """
    began = time.monotonic()
    search = ScheduleSearch(_first_schedule(shop, start), options, began=began)
    first_seconds = search.seconds
    progress = search.progress()
    best: Sequences | None = None

    def take(update: tuple[ScheduleProgress, Sequences | None] | None) -> None:
        nonlocal progress, best
        if update:
            progress, best = update[0], update[1] or best
        if on_progress:
            on_progress(replace(progress, seconds=search.seconds))

    take(None)
    end = End("gap")
    if search.stop != "optimal":
        end = Child(take, began, options.time_limit, cancel).run(partial(_search, search.best, options, began))
    search.raise_bound(progress.lower_bound)
    if best:
        search.offer(best)
    return ScheduleResult(
        stop="optimal" if end.stop == "gap" or search.stop == "optimal" else end.stop,
        schedule=search.best,
        lower_bound=search.lower_bound,
        seconds=search.seconds,
        first_seconds=first_seconds,
        iterations=progress.iteration,
        failure=end.failure,
    )


def _first_schedule(shop: Shop, start: Schedule | None) -> Schedule:
    present: list[Schedule] = []
    if start and _has_jobs_and_heads(shop, start.sequences):
        if start.shop is shop and not start.broken:  # its times, rounded in another way, may cost a little less
            present.append(start)
        with suppress(CannotSchedule):
            present.append(timed(shop, start.sequences))
    try:
        present.append(dispatched(shop))
    except CannotSchedule:
        if not present:
            raise
    return min(present, key=lambda schedule: schedule.cost)


def _has_jobs_and_heads(shop: Shop, sequences: Sequences) -> bool:
    if len(sequences) != len(shop.heads) or sum(map(len, sequences)) != len(shop.jobs):
        return False
    has_all = {job for sequence in sequences for job in sequence} == set(range(len(shop.jobs)))
    return has_all and all(tuple(jobs[: len(head)]) == head for jobs, head in zip(sequences, shop.heads, strict=True))


def _search(first: Schedule, options: ScheduleOptions, began: float, send: Send) -> End:
    """The child's task."""
    from ..schedule._method import run

    search = ScheduleSearch(first, options, lambda *update: send(update), began=began)
    run(search)
    stop = search.stop or "iterations"
    return End("gap" if stop == "optimal" else stop)
