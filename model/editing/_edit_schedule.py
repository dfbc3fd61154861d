"""Changes to a schedule by hand: moving coils, and pinning the head of a line."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..base._language import tr
from ..project._project import Project
from ..schedule._evaluate import Schedule
from ..schedule._heads import pinned_heads
from ..schedule._jobs import CannotSchedule
from ..schedule._stored import with_schedule
from ..schedule._timing import timed


class Gap(NamedTuple):
    """A place between two jobs in a line's sequence as it is now."""

    line: int
    place: int  # of the job after the gap; the length of the sequence for its end


class Rearranged(NamedTuple):
    schedule: Schedule
    pinned: list[int]  # the length of each line's head


def is_in_place(schedule: Schedule, jobs: Sequence[int], gap: Gap) -> bool:
    """Whether moving these neighbours to the gap would change nothing."""
    sequence = schedule.sequences[gap.line]
    if jobs[0] not in sequence:
        return False
    first = sequence.index(jobs[0])
    return first <= gap.place <= first + len(jobs)


def moved(schedule: Schedule, jobs: Sequence[int], gap: Gap) -> Rearranged:
    """Jobs that land inside a pinned head join it, and those that leave one are free. Raises `CannotSchedule`."""
    moving, heads = set(jobs), schedule.shop.heads
    sequences = [[job for job in sequence if job not in moving] for sequence in schedule.sequences]
    pinned = [sum(job not in moving for job in head) for head in heads]
    place = sum(job not in moving for job in schedule.sequences[gap.line][: gap.place])
    sequences[gap.line][place:place] = jobs
    stays_in_head = moving <= set(heads[gap.line]) and place == pinned[gap.line]
    if place < pinned[gap.line] or stays_in_head:
        pinned[gap.line] += len(jobs)
    return Rearranged(_timed_whole(schedule, sequences), pinned)


def retimed(schedule: Schedule) -> Rearranged:
    """The same order on every line, at its earliest times. Raises `CannotSchedule`."""
    return Rearranged(_timed_whole(schedule, schedule.sequences), [len(head) for head in schedule.shop.heads])


def with_rearranged(project: Project, change: Rearranged) -> tuple[Project, Schedule]:
    edited = with_schedule(project, change.schedule, pinned=change.pinned)
    return edited, _with_heads_of(edited, change.schedule)


def pin_head(project: Project, schedule: Schedule, line: int, length: int) -> tuple[Project, Schedule]:
    """Pin so many first jobs of the line, and no others. The rows keep their times, even if they are out of date."""
    name, jobs = schedule.shop.lines.names[line], schedule.shop.jobs
    head = set(schedule.sequences[line][:length])
    rows = []
    for row in project.schedule:
        is_pinned = jobs.index.get((row.coil, row.step or 0)) in head
        changes = row.operation == name and is_pinned != bool(row.pinned)
        rows.append(replace(row, pinned=is_pinned or None) if changes else row)
    edited = replace(project, schedule=tuple(rows))
    return edited, _with_heads_of(edited, schedule)


def _with_heads_of(project: Project, schedule: Schedule) -> Schedule:
    shop = schedule.shop
    return replace(schedule, shop=replace(shop, heads=pinned_heads(shop, project.schedule)))


def _timed_whole(schedule: Schedule, sequences: Sequence[Sequence[int]]) -> Schedule:
    if (schedule.line < 0).any():
        raise CannotSchedule(tr("The plan has coils that this schedule lacks. Press Schedule to bring them in."))
    return timed(schedule.shop, sequences)
