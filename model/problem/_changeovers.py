"""What each line's changeovers cost and take, and a plan's changeovers as the planner's rows."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..project._project import PlannedChangeover, Project
from ._blanks import given, required
from ._problem import Change, Changes, FixedDays, Problem, SetUps


def build_set_ups(project: Project) -> tuple[SetUps, ...]:
    """One for each line."""
    return tuple(_set_ups(project, line.operation) for line in project.operations)


def _set_ups(project: Project, line: str) -> SetUps:
    families = [index for index, row in enumerate(project.families) if row.operation == line]
    rows = [project.families[index] for index in families]
    none = len(rows)
    cost, hours = np.zeros((none + 1, none)), np.zeros((none + 1, none))
    cost[:] = [required(row.start_up_cost) for row in rows]
    hours[:] = [given(row.start_up_hours, 0.0) for row in rows]
    state = {row.family: position for position, row in enumerate(rows)}
    for stated in project.changeovers:
        if stated.operation == line and stated.source in state and stated.target in state:
            pair = state[stated.source], state[stated.target]
            cost[pair], hours[pair] = given(stated.cost, cost[pair]), given(stated.hours, hours[pair])
    np.fill_diagonal(cost, 0.0)
    np.fill_diagonal(hours, 0.0)
    first = next((position for position, row in enumerate(rows) if row.running), none)
    return SetUps(np.array(families, dtype=np.int64), cost, hours, first)


def change_of(problem: Problem, row: PlannedChangeover) -> Change | None:
    """None if the problem has no such day, or no such family on a line with one family at a time."""
    family = problem.family_index.get((row.operation, row.family))
    if family is None or row.date is None or not problem.is_exclusive[family]:
        return None
    column = (row.date - problem.start).days
    return Change(column, family) if 0 <= column < problem.days else None


def in_running_order(problem: Problem, changes: Iterable[Change]) -> Changes:
    """By day and line. The changes of one line on one day keep their order."""
    line = problem.families.operation.tolist()
    return tuple(sorted(changes, key=lambda change: (change.column, line[change.family])))


def by_line_and_day(problem: Problem, changes: Iterable[Change]) -> dict[tuple[int, int], tuple[int, ...]]:
    """The families changed to, for each line and column that has any."""
    days: dict[tuple[int, int], tuple[int, ...]] = defaultdict(tuple)
    for column, family in changes:
        days[int(problem.families.operation[family]), column] += (family,)
    return dict(days)


def changes_from_rows(problem: Problem, rows: Iterable[PlannedChangeover]) -> Changes:
    """Rows that fit nowhere are left out: validation names them."""
    return in_running_order(problem, (change for row in rows if (change := change_of(problem, row))))


def fixed_days_of(problem: Problem, project: Project) -> FixedDays:
    """A frozen day fixes the changeovers of every line, and a pinned changeover those of its own line and day."""
    if project.plan is None:
        return {}
    frozen = range(min(problem.days, project.settings.frozen_days or 0))
    fixed = {(line, column) for line in problem.one_family_lines for column in frozen}
    pinned = changes_from_rows(problem, (row for row in project.changeover_plan if row.pinned))
    fixed.update(by_line_and_day(problem, pinned))
    planned = by_line_and_day(problem, changes_from_rows(problem, project.changeover_plan))
    return {day: planned.get(day, ()) for day in sorted(fixed)}


def fixed_changes(problem: Problem) -> Changes:
    days = problem.fixed_days.items()
    return in_running_order(problem, (Change(column, family) for (_, column), families in days for family in families))


def changes_as_rows(
    problem: Problem, changes: Changes, earlier: Iterable[PlannedChangeover] = ()
) -> tuple[PlannedChangeover, ...]:
    """A changeover that stays in place keeps its pin and the planner's work."""
    kept = {change_of(problem, row): row for row in earlier}
    families, rows = problem.families, []
    for change in in_running_order(problem, changes):
        line = problem.operations.names[families.operation[change.family]]
        row = PlannedChangeover(problem.date(change.column), line, families.names[change.family])
        old = kept.get(change)
        rows.append(replace(row, pinned=old.pinned, own=old.own, extras=old.extras) if old else row)
    return tuple(rows)
