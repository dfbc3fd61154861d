"""The planner's options for scheduling. They belong to the user, not to a project, and are kept between runs."""

from ...model.project._project import Project
from ...solver.schedule._types import ScheduleOptions
from ..base._places import settings


def time_limit() -> float:
    try:
        return ScheduleOptions(time_limit=float(str(settings().value("schedule/time_limit")))).time_limit
    except ValueError:
        return ScheduleOptions().time_limit


def set_time_limit(seconds: float) -> None:
    settings().setValue("schedule/time_limit", seconds)


def takes_along() -> bool:
    """Whether a coil that is moved by hand may take its other steps along."""
    return bool(settings().value("schedule/take_along", True, bool))


def set_takes_along(takes: bool) -> None:
    settings().setValue("schedule/take_along", takes)


def has_sequencing(project: Project) -> bool:
    """Whether the plant says anything of the order in which its coils should run."""
    return bool(project.sequence_rules) or any(line.one_family for line in project.operations)


def follows_solve(project: Project) -> bool:
    """Until the planner has chosen, the project decides. Families alone are no sign that anyone wants a schedule."""
    is_by_coil = bool(project.sequence_rules) or any(row.coil for row in project.stock)
    return bool(settings().value("schedule/after_solve", is_by_coil and has_sequencing(project), bool))


def set_follows_solve(follows: bool) -> None:
    settings().setValue("schedule/after_solve", follows)
