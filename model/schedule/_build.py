"""From a valid project and its plan to a shop."""

import datetime as dt
from collections import Counter
from dataclasses import replace

import numpy as np

from ..base._language import list_names, tr
from ..problem._blanks import given, required
from ..problem._changeovers import changes_from_rows
from ..problem._conditions import number_in
from ..problem._lots import lots_as_array
from ..problem._problem import Floats, Problem, sum_by
from ..problem._properties import properties_of
from ..project._project import Project
from ._heads import pinned_heads
from ._jobs import CannotSchedule, build_jobs
from ._shop import SECONDS_IN_HOUR, Jobs, Lines, SequenceRules, Shop

_SCHEDULE_DAYS = 3
_CALENDAR_DAYS = 3660  # a date further off is a slip, and must not cost memory


def build_shop(project: Project, problem: Problem) -> Shop:
    """`problem` is the project's. Raises `CannotSchedule`."""
    if project.plan is None:
        raise CannotSchedule(tr("There is no plan to schedule. Solve first."))
    settings = project.settings
    days = min(problem.days, given(settings.schedule_days, _SCHEDULE_DAYS))
    lots = lots_as_array(problem, project.plan)
    jobs, options = build_jobs(project, problem, lots, days)
    _check_names(jobs)
    day_start = dt.timedelta(seconds=round(given(settings.day_start, 0.0) * SECONDS_IN_HOUR))
    shop = Shop(
        origin=dt.datetime.combine(problem.start, dt.time()) + day_start,
        days=days,
        orders=problem.orders.names,
        jobs=jobs,
        options=options,
        lines=_lines(project, problem, days),
        rules=_sequence_rules(project, problem),
        planned=sum_by(problem.ways.operation, lots[:, :days], len(project.operations)),
        heads=(),
    )
    return replace(shop, heads=pinned_heads(shop, project.schedule))


def _check_names(jobs: Jobs) -> None:
    if len(jobs.index) < len(jobs):
        counts = Counter(zip(jobs.coil, jobs.step.tolist(), strict=True))
        names = list_names(coil for (coil, _), times in counts.items() if times > 1)
        text = tr(
            "Stock has coil names that the schedule also gives to coils without one: {names}. Rename them in Stock.",
            names=names,
        )
        raise CannotSchedule(text)


def _lines(project: Project, problem: Problem, days: int) -> Lines:
    rows, families = project.operations, problem.families
    usual = np.array([required(row.hours) for row in rows], dtype=float)
    campaigns: list[list[tuple[int, int]]] = [[] for _ in rows]
    for column, family in changes_from_rows(problem, project.changeover_plan):
        campaigns[families.operation[family]].append((column + 1, int(families.position[family])))
    return Lines(
        names=problem.operations.names,
        hours=_calendar(project, problem, usual, days),
        usual_hours=usual,
        set_ups=problem.set_ups,
        families=tuple(tuple(families.names[family] for family in line.families) for line in problem.set_ups),
        campaigns=tuple(map(tuple, campaigns)),
        transition_cost=np.array([given(row.transition_cost, 0.0) for row in rows], dtype=float),
        transition_hours=np.array([given(row.transition_hours, 0.0) for row in rows], dtype=float),
        idle_cost=np.array([given(row.idle_cost, 0.0) if row.continuous else 0.0 for row in rows], dtype=float),
        longest_run=np.array([given(row.longest_run, np.inf) for row in rows], dtype=float),
    )


def _calendar(project: Project, problem: Problem, usual: Floats, days: int) -> Floats:
    stated = {}
    for entry in project.calendar:
        column = (required(entry.date) - problem.start).days
        if 0 <= column < _CALENDAR_DAYS:
            stated[problem.operations.names.index(entry.operation), column] = required(entry.hours)
    length = max([days, *(column + 1 for _, column in stated)])
    hours = usual[:, None].repeat(length, axis=1)
    for place, value in stated.items():
        hours[place] = value
    return hours


def _sequence_rules(project: Project, problem: Problem) -> SequenceRules:
    rows = project.sequence_rules
    orders = [properties_of(order) for order in project.orders] if rows else []
    values = {name: [number_in(order.get(name)) for order in orders] for name in {row.property for row in rows}}
    return SequenceRules(
        property=tuple(row.property for row in rows),
        line=np.array([problem.operations.names.index(row.operation) for row in rows], dtype=np.int64),
        largest_rise=np.array([given(row.largest_rise, np.inf) for row in rows], dtype=float),
        largest_fall=np.array([given(row.largest_fall, np.inf) for row in rows], dtype=float),
        cost_of_rise=np.array([given(row.cost_of_rise, 0.0) for row in rows], dtype=float),
        cost_of_fall=np.array([given(row.cost_of_fall, 0.0) for row in rows], dtype=float),
        in_percent=np.array([bool(row.in_percent) for row in rows], dtype=bool),
        values=np.array([values[row.property] for row in rows], dtype=float).reshape(len(rows), len(project.orders)),
    )
