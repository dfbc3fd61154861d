"""From a plan's lots to the jobs of its first days, and the lines that may run each."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..base._language import tr
from ..base._sizes import MAX_JOBS
from ..problem._blanks import given
from ..problem._problem import Floats, Ints, Problem
from ..problem._stock import arrival_of, is_set_aside, step_of
from ..project._project import Project, Stock
from ._coils import LONG_AGO, Coil, Stage, turns, waiting_coils
from ._shop import DAY, Jobs, Options

_COIL_WEIGHT = 20.0  # tonnes, where neither the order nor the warehouse gives one
_DELAY_TO_HOLDING = 10.0


class CannotSchedule(Exception):
    """Its text says why, and what to do about it."""


class _JobRow(NamedTuple):
    item: int
    tonnes: float
    day: int
    way: int
    previous: int
    arrival: int


def build_jobs(project: Project, problem: Problem, lots: Floats, days: int) -> tuple[Jobs, Options]:
    names, rows = _list_jobs(project, problem, lots, days)
    table = np.array(rows, dtype=float).reshape(-1, len(_JobRow._fields)).T
    item, _, day, way, previous, arrival = table.astype(np.int64, order="C")
    tonnes, items = table[1].copy(), problem.items
    order, cooling = items.order[item], items.cooling[item - 1]
    cooled = np.where(previous < 0, arrival + cooling - 1, 0)
    transfer = np.array([given(row.transfer_hours, 0.0) for row in project.warehouses], dtype=float)
    priority = np.array([given(row.priority, 1.0) for row in project.orders], dtype=float)
    jobs = Jobs(
        coil=tuple(names),
        order=order,
        step=items.step[item],
        tonnes=tonnes,
        day=day,
        planned_line=problem.ways.operation[way],
        previous=previous,
        release=DAY * np.maximum(cooled, day - 2).clip(min=0),
        transfer=transfer[items.warehouse[item - 1]],
        cooling=cooling,
        delay_cost=_delay_cost(project, problem) * priority[order] * tonnes,
    )
    return jobs, _options(problem, item, tonnes)


def _delay_cost(project: Project, problem: Problem) -> float:
    dearest = float(problem.items.holding.max(initial=0.0)) or 1.0
    return given(project.settings.delay_cost, given(project.settings.late_penalty, _DELAY_TO_HOLDING * dearest))


def _list_jobs(project: Project, problem: Problem, lots: Floats, days: int) -> tuple[list[str], list[_JobRow]]:
    """Each job's coil, and the rest of it."""
    stock = defaultdict(list)
    for row in project.stock:
        if not is_set_aside(row):
            stock[row.order].append(row)
    names: list[str] = []
    rows: list[_JobRow] = []
    room = MAX_JOBS
    for order in _orders_at_work(problem, lots, days):
        name, first = problem.orders.names[order], int(problem.orders.first[order])
        stages = list(_stages(project, problem, lots, order, stock[name]))
        waiting = waiting_coils(name, stages)
        made: list[Coil] = []
        for step in range(1, len(stages)):
            queue = list(islice(turns(stages[step], waiting[step - 1], made, days), room + 1))
            room -= len(queue)
            if room < 0:
                raise CannotSchedule(_too_many(days))
            ways, made = problem.ways.listed(first + step).tolist(), []
            for coil, tonnes, day, way, is_needed in queue:
                if is_needed:
                    made.append(Coil(day, tonnes, coil.name, len(rows)))
                    names.append(coil.name)
                    rows.append(_JobRow(first + step, tonnes, day, ways[way], coil.job, coil.day))
    return names, rows


def _too_many(days: int) -> str:
    return tr(
        "A schedule holds at most {most} jobs, and these {days} days have more. "
        "Lower Schedule days in the settings, or check the coil weights.",
        most=f"{MAX_JOBS:,}",
        days=days,
    )


def _orders_at_work(problem: Problem, lots: Floats, days: int) -> list[int]:
    runs = (problem.ways.operation >= 0) & lots[:, :days].any(axis=1)
    orders: list[int] = np.unique(problem.items.order[problem.ways.item[runs]]).tolist()
    return orders


def _stages(project: Project, problem: Problem, lots: Floats, order: int, stock: list[Stock]) -> Iterator[Stage]:
    items, span = problem.items, problem.orders.items(order)
    stores = [project.warehouses[store] for store in items.warehouse[span].tolist()]
    path = [store.warehouse for store in stores]
    lying = defaultdict(list)
    for row in stock:
        arrival = arrival_of(row)
        day = (arrival - problem.start).days + 1 if arrival else LONG_AGO
        lying[step_of(row, path)].append(Coil(day, row.tonnes or 0.0, row.coil))
    for step, item in enumerate(range(span.start, span.stop)):
        weight = project.orders[order].coil_weight or stores[step].coil_weight or _COIL_WEIGHT
        planned = lots[problem.ways.listed(item)]
        yield Stage(lying[step], weight, float(items.ratio[item]), float(items.make[item]), planned)


def _options(problem: Problem, item: Ints, tonnes: Floats) -> Options:
    ways = problem.ways
    listed = ways.of_item[item]
    job, place = np.nonzero(listed >= 0)
    way = listed[job, place]
    state = np.append(problem.families.position, -1)  # so that no family, -1, stays -1
    return Options(
        first=np.searchsorted(job, np.arange(len(item) + 1)),
        job=job.copy(),
        line=ways.operation[way],
        family=state[ways.family[way]],
        hours=tonnes[job] / ways.rate[way],
        extra_cost=tonnes[job] * ways.extra_cost[way],
    )
