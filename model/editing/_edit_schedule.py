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


class Move(NamedTuple):
    jobs: Sequence[int]
    gap: Gap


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
    """Raises `CannotSchedule`."""
    return rearranged(schedule, [Move(jobs, gap)])


def rearranged(schedule: Schedule, moves: Sequence[Move]) -> Rearranged:
    """At the earliest times. Jobs that land inside a pinned head join it, and those that leave one are free.

    Raises `CannotSchedule`.
    """
    require_whole(schedule)
    moving, heads = {job for move in moves for job in move.jobs}, schedule.shop.heads
    sequences = [[job for job in sequence if job not in moving] for sequence in schedule.sequences]
    pinned = [sum(job not in moving for job in head) for head in heads]
    for jobs, gap in sorted(moves, key=lambda move: move.gap, reverse=True):  # so the places before each stay put
        place = sum(job not in moving for job in schedule.sequences[gap.line][: gap.place])
        sequences[gap.line][place:place] = jobs
        stays_in_head = set(jobs) <= set(heads[gap.line]) and place == pinned[gap.line]
        if place < pinned[gap.line] or stays_in_head:
            pinned[gap.line] += len(jobs)
    return Rearranged(timed(schedule.shop, sequences), pinned)


def retimed(schedule: Schedule) -> Rearranged:
    """The same order on every line. Raises `CannotSchedule`."""
    return rearranged(schedule, [])


def without_schedule(project: Project) -> Project:
    return replace(project, schedule=(), scheduled=None)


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
    shop, heads = schedule.shop, pinned_heads(schedule.shop, project.schedule)
    return schedule if heads == shop.heads else replace(schedule, shop=replace(shop, heads=heads))


def require_whole(schedule: Schedule) -> None:
    if (schedule.line < 0).any():
        raise CannotSchedule(tr("The plan has coils that this schedule lacks. Press Schedule to bring them in."))
