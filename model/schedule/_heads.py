"""The pinned head of each line: its jobs up to the last one that is marked Pinned."""

from collections import deque
from collections.abc import Sequence

from ..project._project import ScheduledJob
from ._shop import Shop


def pinned_heads(shop: Shop, rows: Sequence[ScheduledJob]) -> tuple[tuple[int, ...], ...]:
    """The rows may be out of date, so what is no longer a job on that line is left out."""
    if not any(row.pinned for row in rows):
        return ((),) * len(shop.lines.names)
    timed_rows = sorted((row for row in rows if row.start), key=lambda row: row.start or shop.origin)
    heads: list[list[int]] = []
    taken: set[int] = set()
    for line, name in enumerate(shop.lines.names):
        on_line = [row for row in timed_rows if row.operation == name]
        length = max((place for place, row in enumerate(on_line, 1) if row.pinned), default=0)
        heads.append([])
        for row in on_line[:length]:
            job = shop.jobs.index.get((row.coil, row.step or 0))
            if job is not None and job not in taken and line in shop.lines_for(job):
                heads[line].append(job)
                taken.add(job)
    return _without_deadlock(shop, heads)


def _without_deadlock(shop: Shop, heads: list[list[int]]) -> tuple[tuple[int, ...], ...]:
    """End a head before a job whose coil could not reach it, because the heads are in each other's way."""
    previous = shop.jobs.previous.tolist()
    waiting = [deque(head) for head in heads]
    unrun = {job for head in heads for job in head}

    def can_arrive(job: int) -> bool:
        while (job := previous[job]) >= 0 and job not in run:
            if job in unrun or all(waiting[line] for line in shop.lines_for(job)):
                return False
        return True

    run: set[int] = set()
    while unrun:
        before = len(run)
        for queue in waiting:
            while queue and can_arrive(queue[0]):
                unrun.remove(queue[0])
                run.add(queue.popleft())
        if len(run) == before:
            shortest = min(filter(None, waiting), key=len)
            unrun.difference_update(shortest)
            shortest.clear()
    return tuple(tuple(job for job in head if job in run) for head in heads)
