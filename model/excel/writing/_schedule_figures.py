"""What the sheet Schedule tells a reader beside each row: size, family, planned day, and what comes before the job."""

from ...base._language import tr
from ...checking._planned import scheduled
from ...checking._validate import validate
from ...problem._build import build_problem
from ...project._project import Cell, Project
from ...project._schema import SCHEDULE
from ...schedule._describe import describe_link, describe_wait, family_of
from ...schedule._evaluate import Schedule
from ...schedule._floor import sizes_of

_UNKNOWN: dict[str, Cell] = dict.fromkeys(column.field for column in SCHEDULE.derived)


def schedule_figures(project: Project) -> list[dict[str, Cell]]:
    """For each row, by field. They are blank while the data have errors."""
    rows = project.schedule
    if not rows or any(issue.is_error for issue in validate(project)):
        return [_UNKNOWN] * len(rows)
    schedule = scheduled(project, build_problem(project))
    if schedule is None:
        return [_UNKNOWN | {"remark": tr("Out of date")}] * len(rows)

    sizes = sizes_of(project)
    faults = {broken.row: broken.text() for broken in schedule.broken}
    figures = []
    for index, row in enumerate(rows):
        job = schedule.shop.jobs.index.get((row.coil, row.step or 0))
        of_job = _UNKNOWN if job is None or schedule.line[job] < 0 else _of_job(schedule, job, sizes)
        figures.append(of_job | {"remark": faults[index]} if index in faults else of_job)
    return figures


def _of_job(schedule: Schedule, job: int, sizes: dict[str, str]) -> dict[str, Cell]:
    shop = schedule.shop
    return {
        "size": sizes[shop.orders[shop.jobs.order[job]]] or None,
        "family": family_of(schedule, job) or None,
        "planned_day": shop.date(int(shop.jobs.day[job])),
        "link": describe_link(schedule, job) or None,
        "link_cost": round(schedule.links[job].cost, 6) or None,
        "remark": describe_wait(schedule, job) or None,
    }
