"""A plan's changeovers under the planner's hand: they follow the lots, and can be pinned."""

from collections.abc import Collection
from dataclasses import replace

from ..plan._following import follow_lots
from ..plan._trace import Place
from ..problem._changeovers import change_of, changes_as_rows, changes_from_rows, in_running_order
from ..problem._lots import lots_as_array
from ..problem._problem import Change, FixedDays, Problem
from ..project._project import Project

LineDay = tuple[int, int]  # a line and a column


def with_changeovers_following(
    project: Project, problem: Problem, edited: Collection[Place], given: FixedDays
) -> Project:
    """After the lots at these places were edited. The lines and days of `given` take its changeovers.

    Other lines stay as they are, and so do the frozen days that the edit has not touched.
    """
    ways = problem.ways
    touched = {(int(ways.operation[way]), column) for way, column in edited}
    frozen_days = project.settings.frozen_days or 0
    held = {day: fixed for day, fixed in problem.fixed_days.items() if day[1] < frozen_days and day not in touched}
    lines = {line for line, _ in (*touched, *given)}
    return _followed(project, replace(problem, fixed_days=held | dict(given)), lines)


def mend_changeovers(project: Project, problem: Problem) -> Project:
    """Give every line the changeovers that its lots need."""
    return _followed(project, replace(problem, fixed_days={}), problem.one_family_lines)


def pin_changeovers(project: Project, problem: Problem, days: Collection[LineDay], pinned: bool = True) -> Project:
    """Have a solve keep the changeovers of these lines and days, or set them free."""
    rows = []
    for row in project.changeover_plan:
        change = change_of(problem, row)
        is_chosen = change is not None and _line_day(problem, change) in days
        rows.append(replace(row, pinned=pinned or None) if is_chosen else row)
    return replace(project, changeover_plan=tuple(rows))


def pinned_changeovers(project: Project, problem: Problem) -> set[LineDay]:
    pinned = changes_from_rows(problem, (row for row in project.changeover_plan if row.pinned))
    return {_line_day(problem, change) for change in pinned}


def _line_day(problem: Problem, change: Change) -> LineDay:
    return int(problem.families.operation[change.family]), change.column


def _followed(project: Project, problem: Problem, lines: Collection[int]) -> Project:
    if not set(lines) & set(problem.one_family_lines):
        return project
    old = changes_from_rows(problem, project.changeover_plan)
    begun = [change for change in old if _line_day(problem, change) not in problem.fixed_days]
    begun += [Change(column, family) for (_, column), fixed in problem.fixed_days.items() for family in fixed]
    followed = follow_lots(problem, lots_as_array(problem, project.plan or ()), in_running_order(problem, begun))
    new = [change for change in old if _line_day(problem, change)[0] not in lines]
    new += [change for change in followed if _line_day(problem, change)[0] in lines]

    # A changeover that has moved to another day takes its pin and the planner's own work with it.
    added, rows, strays = [change for change in new if change not in old], [], []
    for row in project.changeover_plan:
        change = change_of(problem, row)
        if change is None:
            strays.append(row)
        elif change in new:
            rows.append(row)
        elif others := [other for other in added if other.family == change.family]:
            nearest = min((abs(other.column - change.column), other) for other in others)[1]
            added.remove(nearest)
            rows.append(replace(row, date=problem.date(nearest.column)))
    return replace(project, changeover_plan=(*changes_as_rows(problem, tuple(new), rows), *strays))
