"""A schedule on its way out of a project's rows, and back into them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..project._project import Project, ScheduledJob, ScheduleRecord
from ._broken import Broken, Fault
from ._evaluate import Schedule, evaluate_schedule
from ._fingerprint import heads_fingerprint, shop_fingerprint
from ._shop import SLACK_TONNES, Shop

_COST_NOISE = 1e-9  # as a share


def stored_schedule(project: Project, shop: Shop) -> Schedule | None:
    """The project's rows as they stand, with every rule that they break; None if there are none."""
    rows = project.schedule
    if not rows:
        return None
    jobs = shop.jobs
    lines = {name: line for line, name in enumerate(shop.lines.names)}
    sequences: list[list[int]] = [[] for _ in lines]
    start, end = np.full(len(jobs), np.nan), np.full(len(jobs), np.nan)
    row_of: dict[int, int] = {}
    broken = []
    for index, row in enumerate(rows):
        if row.start is None or row.end is None or row.step is None or not row.coil:
            continue  # validation names the blank cell, and the job is missing
        job, line = jobs.index.get((row.coil, row.step)), lines.get(row.operation)
        if job is None or job in row_of:
            broken.append(Broken(Fault.NO_JOB if job is None else Fault.TWICE, row.coil, row.step, row=index))
        elif line is None or shop.option_on[job, line] < 0:
            broken.append(Broken(Fault.WRONG_LINE, row.coil, row.step, row=index))
        else:
            row_of[job] = index
            sequences[line].append(job)
            start[job], end[job] = shop.time(row.start), shop.time(row.end)
            if (off := abs((row.tonnes or 0.0) - float(jobs.tonnes[job]))) > SLACK_TONNES:
                broken.append(Broken(Fault.TONNES, row.coil, row.step, off, job, index))
    schedule = evaluate_schedule(shop, [sorted(each, key=start.__getitem__) for each in sequences], start, end)
    broken += [replace(each, row=row_of.get(each.job)) for each in schedule.broken]
    return replace(schedule, broken=tuple(broken))


def is_out_of_date(project: Project, shop: Shop) -> bool:
    """The plan or the input has changed since the schedule was made. Rows that came without a record are not."""
    record = project.scheduled
    return bool(project.schedule) and record is not None and record.fingerprint != shop_fingerprint(shop)


def current_schedule(project: Project, shop: Shop) -> Schedule | None:
    """The stored schedule, unless it is out of date."""
    return None if is_out_of_date(project, shop) else stored_schedule(project, shop)


def is_proven_best(project: Project, schedule: Schedule) -> bool:
    """`schedule` is the project's. A proof that was made with pins holds only while they are the same."""
    record, shop = project.scheduled, schedule.shop
    if record is None or record.least_cost is None or schedule.broken or is_out_of_date(project, shop):
        return False
    return record.pins in ("", heads_fingerprint(shop)) and schedule.cost <= record.least_cost * (1 + _COST_NOISE)


def with_schedule(
    project: Project, schedule: Schedule, *, is_best: bool = False, pinned: Sequence[int] | None = None
) -> Project:
    """Each job keeps the planner's work. `pinned` is the length of each line's head; without it the shop's stay."""
    shop = schedule.shop
    record = ScheduleRecord(shop_fingerprint(shop))
    if is_best:
        record = replace(record, least_cost=schedule.cost, pins=heads_fingerprint(shop))
    elif project.scheduled and project.scheduled.fingerprint == record.fingerprint:
        record = project.scheduled
    lengths = [len(head) for head in shop.heads] if pinned is None else pinned
    return replace(project, schedule=_as_rows(schedule, lengths, project.schedule), scheduled=record)


def _as_rows(schedule: Schedule, pinned: Sequence[int], earlier: Sequence[ScheduledJob]) -> tuple[ScheduledJob, ...]:
    """By line, in running order."""
    shop, jobs = schedule.shop, schedule.shop.jobs
    kept = {(row.coil, row.step): row for row in earlier if row.own or row.extras}
    starts, ends = schedule.start.tolist(), schedule.end.tolist()
    orders, steps, tonnes = jobs.order.tolist(), jobs.step.tolist(), jobs.tonnes.tolist()
    rows = []
    for name, sequence, head in zip(shop.lines.names, schedule.sequences, pinned, strict=True):
        for place, job in enumerate(sequence):
            row = ScheduledJob(
                operation=name,
                start=shop.moment(starts[job]),
                end=shop.moment(ends[job]),
                coil=jobs.coil[job],
                order=shop.orders[orders[job]],
                step=steps[job],
                tonnes=tonnes[job],
                pinned=place < head or None,
            )
            old = kept.get((row.coil, row.step))
            rows.append(replace(row, own=old.own, extras=old.extras) if old else row)
    return tuple(rows)
